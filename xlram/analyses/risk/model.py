"""Swings and Monte Carlo trials of any study, through the interface that all analyses share."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from xlram.analyses.risk.plan import Named, Plan
from xlram.analyses.risk.sampling import Range, draw
from xlram.analyses.risk.spec import CHOICES, CURVES, PERCENTILES, RANGES, SWINGS
from xlram.study.columns import Columns, Floats, as_array
from xlram.study.fields import Table
from xlram.study.problems import Problem, Refusal
from xlram.study.progress import progress
from xlram.study.results import Results
from xlram.study.what_if import WhatIf
from xlram.words import Ref, Text

SHARES = (0.1, 0.5, 0.8, 0.9)
CURVE_SHARES = np.linspace(0, 1, 101)
MOST_CHOICES = 25
ROUNDING = 1e-12
# Kept among the values for the findings and the sheet. It is no figure, so it is not declared.
ACCOUNT = "risk_account"


@dataclass(frozen=True)
class Account:
    """What the tables alone do not say about a run."""

    inputs: Sequence[Named]
    ranges: Sequence[Range]
    outputs: Sequence[Named]
    choice: Ref | None
    idle: Sequence[Named]  # inputs that move nothing, at either end of their range
    refused_ends: Sequence[Named]
    first_refusal: Problem | None


class Trials:
    """Runs the study again and again, keeping count of what is refused."""

    def __init__(self, values: Results, plan: Plan, wanted: Sequence[Ref]) -> None:
        self._what_if = WhatIf(values, list(plan.rows), wanted)
        self._kinds = [int if each.whole else float for each in plan.ranges]
        self._nothing = [np.nan] * len(wanted)
        self.refused = 0
        self.first_refusal: Problem | None = None

    def run(self, numbers: Sequence[float]) -> list[float]:
        try:
            return self._what_if.run([k(n) for k, n in zip(self._kinds, numbers, strict=True)])
        except Refusal as refusal:
            self.refused += 1
            self.first_refusal = self.first_refusal or refusal.problems[0]
            return self._nothing


def differs(numbers: Floats, study: float | Floats) -> Any:
    """Where a figure is not the study's, beyond rounding error. Having none may be the same."""
    return ~np.isclose(numbers, study, rtol=ROUNDING, atol=0, equal_nan=True)


def percentiles(found: Floats, shares: Sequence[float] | Floats) -> Floats:
    """The least value that at least each share of trials does not exceed.

    >>> percentiles(np.array([5, 6, 6, 8.0]), [0.25, 0.5, 0.8]).tolist()
    [5.0, 6.0, 8.0]
    """
    rows = np.ceil(np.asarray(shares) * len(found) * (1 - ROUNDING)).astype(int) - 1
    return np.asarray(np.sort(found)[np.maximum(rows, 0)])


def choices(recommended: Floats) -> Columns:
    """Each interval's share of all trials. The last row, with no interval, holds the rest."""
    for digits in (12, 2, 1):  # an interval under a year need not be round
        exact, where = np.unique(recommended, return_inverse=True)
        rounded = np.array([n if n.is_integer() else float(f"{n:.{digits}g}") for n in exact])
        intervals, counts = np.unique(rounded[where], return_counts=True)
        if len(intervals) <= MOST_CHOICES:
            break
    return {"interval_years": intervals, "probability": counts / max(len(recommended), 1)}


def _table(table: Table, rows: Sequence[Sequence[Any]]) -> Columns:
    return {
        field.name: as_array(field, [row[index] for row in rows])
        for index, field in enumerate(table.columns)
    }


def _summary(output: Named, trials: Floats, study: float, rerun: float) -> list[Any]:
    found = trials[~np.isnan(trials)]
    figures = [np.nan] * (len(SHARES) + 2)
    if len(found):
        below = np.mean((found <= study) | ~differs(found, study)) if study == study else np.nan
        mean = np.clip(found.mean(), found.min(), found.max())
        figures = [mean, *percentiles(found, SHARES), below]
    return [output.address, *figures, study, rerun, len(trials) - len(found)]


def _curve(output: Named, trials: Floats) -> list[list[Any]]:
    found = trials[~np.isnan(trials)]
    if not len(found) or not differs(found, found[0]).any():
        return []
    shares, figures = CURVE_SHARES, percentiles(found, CURVE_SHARES)
    steps, counts = np.unique(found, return_counts=True)
    if 2 * len(steps) <= len(CURVE_SHARES):  # few enough to draw each step exactly
        reached = np.concatenate([[0], np.cumsum(counts)]) / len(found)
        shares, figures = np.repeat(reached, 2)[1:-1], np.repeat(steps, 2)
    return [[output.address, *point] for point in zip(shares, figures, strict=True)]


def _swings(output: Named, plan: Plan, ends: Floats, study: float) -> list[list[Any]]:
    """One output's rows, the widest swing first. `ends` has a row of two for each input."""
    reach = np.column_stack([ends, np.full(len(ends), study)])
    width = np.nan_to_num(np.fmax.reduce(reach, axis=1) - np.fmin.reduce(reach, axis=1))
    inputs, ranges = plan.inputs, plan.ranges
    return [
        [output.address, inputs[i].address, ranges[i].low, ranges[i].high, *ends[i]]
        for i in np.argsort(-width, kind="stable")
    ]


def _simulate(values: Results, plan: Plan, trials: Trials) -> Floats:
    count, batches = values["risk_trials"], []
    with progress(Text("Risk trials"), count) as advance:
        for drawn in draw(plan.ranges, plan.correlations, count, values["risk_seed"]):
            found = []
            for numbers in drawn.tolist():
                found.append(trials.run(numbers))
                advance(1)
            batches.append(np.array(found))
    return np.concatenate(batches)


def compute(values: Results) -> dict[str, Any]:
    plan = Plan(values)
    if plan.problems:
        raise Refusal(*plan.problems)
    inputs, outputs = plan.inputs, plan.outputs
    if not outputs:
        cause = Text("The study has no headline figure for these ranges to move.")
        remedy = Text("Fill in another analysis, or name an output in risk_outputs.")
        raise Refusal(Problem(RANGES.name, cause, remedy))
    choice = next((Ref(each.choice) for each in values.study.analyses if each.choice), None)
    wanted = [*(output.ref for output in outputs), *([choice] if choice else [])]
    study = np.array([values.at(ref) for ref in wanted], dtype=float)
    modes = [values.at(each.ref) for each in inputs]

    singly, ends, refused_ends = Trials(values, plan, wanted), [], []
    rerun = singly.run(modes)
    for i, each in enumerate(plan.ranges):
        before = singly.refused
        ends.append(
            [singly.run([*modes[:i], end, *modes[i + 1 :]]) for end in (each.low, each.high)]
        )
        if singly.refused > before:
            refused_ends.append(inputs[i])
    at_ends = np.array(ends)  # by input, end and output
    idle = [each for each, at in zip(inputs, at_ends, strict=True) if not differs(at, study).any()]

    together = Trials(values, plan, wanted)
    found = _simulate(values, plan, together)
    swings, summaries, curves = [], [], []
    for i, output in enumerate(outputs):
        swings += _swings(output, plan, at_ends[:, :, i], study[i])
        summaries.append(_summary(output, found[:, i], study[i], rerun[i]))
        curves += _curve(output, found[:, i])
    refusal = together.first_refusal or singly.first_refusal
    return {
        SWINGS.name: _table(SWINGS, swings),
        PERCENTILES.name: _table(PERCENTILES, summaries),
        CHOICES.name: choices(found[:, -1] if choice else np.empty(0)),
        CURVES.name: _table(CURVES, curves),
        "risk_refused": together.refused,
        "risk_stale": False,
        ACCOUNT: Account(inputs, plan.ranges, outputs, choice, idle, refused_ends, refusal),
    }
