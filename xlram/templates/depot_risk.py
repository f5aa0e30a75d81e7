"""The UAV study of the depot-interval sample, with made-up ranges on its uncertain inputs."""

from dataclasses import replace

from xlram.templates import depot_interval
from xlram.templates.template import MADE_UP, Sourced
from xlram.words import Join, Text

_FREQUENCY = Join(["cost_levels[level=", depot_interval.UNPLANNED, "].frequency"], "")
_RANGES = [
    ("reliability_recovery_ratio", "99.88%", "99.94%", "triangular"),
    ("maintainability_shape", "1.6", "2.6", "triangular"),
    ("maintainability_unplanned_cost", "12,000,000,000", "20,000,000,000", "pert"),
    ("cost_frequency_growth", "2.5%", "5%", "triangular"),
    ("cost_labor_growth", "2.5%", "5%", "triangular"),
    ("cost_material_growth", "3.5%", "6.5%", "triangular"),
    ("cost_discount_rate", "1%", "4.5%", "uniform"),
    ("cost_overhaul_cost", "9,000,000,000", "14,000,000,000", "pert"),
    (_FREQUENCY, "70", "110", "triangular"),
]

TEMPLATE = replace(
    depot_interval.TEMPLATE,
    name="depot-risk",
    purpose=Text("How sure is the recommended overhaul interval, given uncertain inputs?"),
    variant=True,
    sample={
        **depot_interval.TEMPLATE.sample,
        "study_title": Sourced(Text("UAV planned depot maintenance interval, with risk")),
        "study_author": Sourced(
            Text("Sample after Lee & Son 2023; masked inputs are stand-ins, and ranges are made up")
        ),
        "risk_inputs": [
            ["input", "low", "high", "distribution", "source"],
            *([*row, MADE_UP] for row in _RANGES),
        ],
        "risk_correlations": [
            ["input", "other", "correlation", "note"],
            ["cost_labor_growth", "cost_material_growth", 0.6, MADE_UP],
        ],
    },
)
