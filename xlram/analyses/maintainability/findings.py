"""What the maintainability analysis refuses, concludes and remarks on."""

import math
from collections.abc import Iterator

from xlram.analyses.maintainability.model import Replacement
from xlram.analyses.maintainability.spec import OLDEST
from xlram.study.checking import exactly_one
from xlram.study.fields import MOST_STEP_ROWS
from xlram.study.findings import Finding
from xlram.study.problems import Problem
from xlram.study.results import Results
from xlram.words import Either, Phrase, Ref, Text

LEAST_COST_RATIO = 1e-9  # below it, 1 - R has too few digits left to price a failure


def _table_fits(values: Results) -> Iterator[Problem]:
    if values.has("maintainability_scale") == values.has("maintainability_mtbf"):
        return
    item, step = Replacement.of(values), values["maintainability_step"]
    if item.planned < item.unplanned * LEAST_COST_RATIO:
        yield Problem(
            "maintainability_planned_cost",
            Text("It is less than a billionth of the unplanned cost."),
            Text("Give both costs in the same unit."),
        )
    elif step is None:
        return
    elif item.shape * math.log(step / item.scale) > math.log(OLDEST.default):
        yield Problem(
            "maintainability_step",
            Text(
                "Nothing survives the first step: the Weibull scale is {scale} hours.",
                scale=item.scale,
            ),
            Text("Use a step of about {step} hours.", step=float(f"{item.scale / 200:.1g}")),
        )
    elif (optimum := item.optimum()) and optimum[0] / step > MOST_STEP_ROWS - 2:
        yield Problem(
            "maintainability_step",
            Text(
                "The optimum, {hours:.0f} hours, lies in row {row:.0f}, but a step table holds at "
                "most {most:.0f} rows.",
                hours=optimum[0],
                row=math.ceil(optimum[0] / step),
                most=MOST_STEP_ROWS,
            ),
            Text("Use a step of about {step} hours.", step=float(f"{optimum[0] / 1000:.1g}")),
        )


RULES = (exactly_one("maintainability_mtbf", "maintainability_scale"), _table_fits)


def verdict(values: Results) -> Phrase:
    years = Ref("maintainability_interval_years")
    return Either(
        years,
        Text(
            "Maintenance costs least with an overhaul every {years:.2f} years ({hours:.0f} hours), "
            "{saving:.0%} less than running to failure.",
            years=years,
            hours=Ref("maintainability_interval_hours"),
            saving=Ref("maintainability_saving"),
        ),
        Either(
            Ref("maintainability_no_optimum"),
            Text("No interval costs less than running to failure."),
            Text("Interval: {status}.", status=years),
        ),
    )


def findings(values: Results) -> Iterator[Finding]:
    exact = Ref("maintainability_exact_hours")
    yield Finding(
        "no_optimum",
        Either(
            Ref("maintainability_may_pay"),
            Text("A planned overhaul saves under one part in a million, so run to failure."),
            Text(
                "A planned overhaul pays only if the Weibull shape is above 1 and a failure costs "
                "more than the overhaul. That is not so here, so run to failure."
            ),
        ),
        when=Ref("maintainability_no_optimum"),
    )
    yield Finding(
        "methods_differ",
        Text(
            "The maintainability optimum is {exact:.0f} hours by the {method} method, and "
            "{other:.0f} hours by the other. The published method takes the failure rate per "
            "million hours as the Weibull scale; the standard one reads the MTBF as the mean life.",
            exact=exact,
            method=Ref("maintainability_method"),
            other=Ref("maintainability_other_method_hours"),
        ),
        when=Ref("maintainability_methods_differ"),
    )
    yield Finding(
        "coarse_step",
        Text(
            "The step is coarse: the table's best row is {hours} hours, and the exact optimum "
            "{exact} hours. A smaller step brings them together.",
            hours=Ref("maintainability_interval_hours"),
            exact=exact,
        ),
        when=Ref("maintainability_coarse"),
    )
    yield Finding(
        "flat_optimum",
        Text(
            "The maintainability optimum saves only {saving:.2%} against running to failure, so "
            "it is weak evidence for any interval.",
            saving=Ref("maintainability_saving"),
        ),
        when=Ref("maintainability_flat"),
    )
