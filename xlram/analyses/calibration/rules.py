"""What the calibration analysis refuses."""

import math
from collections.abc import Iterator

from xlram.analyses.calibration.spec import MOST_ARRIVALS, Equipment, Inputs
from xlram.study.fields import MOST_STEP_ROWS
from xlram.study.problems import Problem
from xlram.study.rules import CodedRule, Rule
from xlram.words import Ref, Text

LEAST_CV = 0.01
WIDEST_UNIFORM = 1 / math.sqrt(3) + 1e-9  # from 0 to twice the mean


def _spread_fits(distribution: Ref, cv: Ref) -> list[Rule]:
    needs_cv = ~distribution.is_("exponential") & ~distribution.is_("fixed")
    return [
        Rule(
            cv,
            needs_cv & cv.blank,
            Text("The {name} distribution needs a coefficient of variation.", name=distribution),
            Text("Enter the standard deviation divided by the mean, such as 0.3."),
        ),
        Rule(
            cv,
            needs_cv & (cv < LEAST_CV),
            Text("These times hardly vary."),
            Text("Enter at least {least}, or choose fixed times.", least=LEAST_CV),
        ),
        Rule(
            cv,
            distribution.is_("uniform") & (cv > WIDEST_UNIFORM),
            Text("Uniform times that vary this much would fall below 0."),
            Text("Enter at most 0.577, or choose gamma or lognormal times."),
        ),
    ]


def _simulation_fits(study: Inputs) -> Iterator[Problem]:
    table = study.equipment
    each = float(study.arrivals) * study.runs
    kinds = zip(table.cycle_distribution, table.turnaround_distribution, strict=True)
    loops = sum(set(pair) != {"exponential"} for pair in kinds)
    if (arrivals := each * len(table)) > MOST_ARRIVALS:
        yield Problem(
            Inputs.arrivals.name,
            Text(
                "Instruments × runs × arrivals comes to {count:.0f}, and the limit is {most:.0f}.",
                count=min(arrivals, 1e300),
                most=MOST_ARRIVALS,
            ),
            Text("Lower calibration_arrivals or calibration_runs."),
        )
    elif (cycles := each * loops * (study.max_spares + 1)) > MOST_ARRIVALS:
        yield Problem(
            Inputs.arrivals.name,
            Text(
                "Where times are not exponential, each purchase is simulated for runs × arrivals "
                "cycles. That comes to {count:.0f}, and the limit is {most:.0f}.",
                count=cycles,
                most=MOST_ARRIVALS,
            ),
            Text("Lower calibration_arrivals, calibration_runs or calibration_max_spares."),
        )


def _tables_fit(study: Inputs) -> Iterator[Problem]:
    count = len(study.equipment)
    most = MOST_STEP_ROWS // max(count, 1)
    for size, limit in ((Inputs.runs, most), (Inputs.max_spares, most - 1)):
        if study.context.holds(size > limit):
            yield Problem(
                size.name,
                Text("Its table would have more than {most:.0f} rows.", most=MOST_STEP_ROWS),
                Text("For this list of equipment, enter at most {most:.0f}.", most=limit),
            )


RULES: list[Rule | CodedRule[Inputs]] = [
    *_spread_fits(Equipment.cycle_distribution, Equipment.cycle_cv),
    *_spread_fits(Equipment.turnaround_distribution, Equipment.turnaround_cv),
    Rule(
        Inputs.warmup,
        Inputs.warmup >= Inputs.arrivals,
        Text("The warm-up takes all {arrivals:.0f} arrivals of a run.", arrivals=Inputs.arrivals),
        Text("Lower it, or raise calibration_arrivals."),
    ),
    CodedRule(_simulation_fits, rests_on=[]),
    CodedRule(_tables_fit, rests_on=[]),
]
