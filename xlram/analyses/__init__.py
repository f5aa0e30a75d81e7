"""The list of analyses. Each is a folder here that defines `ANALYSIS`."""

from importlib import import_module

# First, since deep among other imports CPython would grow and free its stack 1,600 times.
import numpy  # noqa: F401

from xlram.study.glossary import Glossary

NAMES = (
    "life_data",
    "recurrence",
    "reliability",
    "maintainability",
    "cost",
    "calibration",
    "goals",
    "blocks",
    "demonstration",
    "spares",
    "ledger",
    "economic_life",
    "corrosion",
    "decision",
    "fleet_plan",
    "what_if",
    "risk",
)
# The Summary's order: what a study may be about, then what supports it, then the rest as above.
QUESTIONS = ("fleet_plan", "decision", "spares", "calibration", "blocks", "goals", "demonstration")
SUPPORT = (
    "economic_life",
    "cost",
    "corrosion",
    "recurrence",
    "life_data",
    "maintainability",
    "reliability",
    "risk",
)

GLOSSARY = Glossary(
    [import_module(f"{__name__}.{name}").ANALYSIS for name in NAMES], QUESTIONS, SUPPORT
)
