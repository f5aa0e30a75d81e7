"""What the calibration analysis refuses."""

import math
from collections.abc import Iterator

from xlram.analyses.calibration.instruments import OWN_CV
from xlram.analyses.calibration.spec import EQUIPMENT, MOST_ARRIVALS
from xlram.study.columns import row_count
from xlram.study.fields import MOST_STEP_ROWS
from xlram.study.problems import Problem
from xlram.study.results import Results
from xlram.words import Text

LEAST_CV = 0.01
WIDEST_UNIFORM = 1 / math.sqrt(3) + 1e-9  # from 0 to twice the mean


def _spreads_fit(values: Results) -> Iterator[Problem]:
    table = values[EQUIPMENT.name]
    for what in ("cycle", "turnaround"):
        column = f"{what}_cv"
        for row, (name, cv) in enumerate(
            zip(table[f"{what}_distribution"], table[column], strict=True)
        ):
            if name in OWN_CV:
                continue
            if math.isnan(cv):
                cause = Text("The {name} distribution needs a coefficient of variation.", name=name)
                remedy = Text("Enter the standard deviation divided by the mean, such as 0.3.")
            elif cv < LEAST_CV:
                cause = Text("These times hardly vary.")
                remedy = Text("Enter at least {least}, or choose fixed times.", least=LEAST_CV)
            elif name == "uniform" and cv > WIDEST_UNIFORM:
                cause = Text("Uniform times that vary this much would fall below 0.")
                remedy = Text("Enter at most 0.577, or choose gamma or lognormal times.")
            else:
                continue
            yield Problem(EQUIPMENT.name, cause, remedy, row=row, column=column)


def _warmup_ends(values: Results) -> Iterator[Problem]:
    if values["calibration_warmup"] >= values["calibration_arrivals"]:
        yield Problem(
            "calibration_warmup",
            Text(
                "The warm-up takes all {arrivals:.0f} arrivals of a run.",
                arrivals=values["calibration_arrivals"],
            ),
            Text("Lower it, or raise calibration_arrivals."),
        )


def _simulation_fits(values: Results) -> Iterator[Problem]:
    table = values[EQUIPMENT.name]
    each = float(values["calibration_arrivals"]) * values["calibration_runs"]
    kinds = zip(table["cycle_distribution"], table["turnaround_distribution"], strict=True)
    loops = sum(set(pair) != {"exponential"} for pair in kinds)
    if (arrivals := each * row_count(table)) > MOST_ARRIVALS:
        yield Problem(
            "calibration_arrivals",
            Text(
                "Instruments × runs × arrivals comes to {count:.0f}, and the limit is {most:.0f}.",
                count=min(arrivals, 1e300),
                most=MOST_ARRIVALS,
            ),
            Text("Lower calibration_arrivals or calibration_runs."),
        )
    elif (cycles := each * loops * (values["calibration_max_spares"] + 1)) > MOST_ARRIVALS:
        yield Problem(
            "calibration_arrivals",
            Text(
                "Where times are not exponential, each purchase is simulated for runs × arrivals "
                "cycles. That comes to {count:.0f}, and the limit is {most:.0f}.",
                count=cycles,
                most=MOST_ARRIVALS,
            ),
            Text("Lower calibration_arrivals, calibration_runs or calibration_max_spares."),
        )


def _tables_fit(values: Results) -> Iterator[Problem]:
    count = row_count(values[EQUIPMENT.name])
    most = MOST_STEP_ROWS // max(count, 1)
    for name, limit in (("calibration_runs", most), ("calibration_max_spares", most - 1)):
        if values[name] > limit:
            yield Problem(
                name,
                Text("Its table would have more than {most:.0f} rows.", most=MOST_STEP_ROWS),
                Text("For this list of equipment, enter at most {most:.0f}.", most=limit),
            )


RULES = (_spreads_fit, _warmup_ends, _simulation_fits, _tables_fit)
