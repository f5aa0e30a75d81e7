"""What the maintainability analysis refuses, concludes and remarks on."""

import math
from collections.abc import Iterator

from xlram.analyses.maintainability.model import Replacement
from xlram.analyses.maintainability.spec import Inputs, Outputs
from xlram.analyses.paired_inputs import exactly_one
from xlram.study.fields import MOST_STEP_ROWS
from xlram.study.findings import Finding, methods_differ
from xlram.study.problems import Problem
from xlram.study.rules import CodedRule, Rule
from xlram.study.units import USAGE
from xlram.words import Either, Phrase, Text

LEAST_COST_RATIO = 1e-9  # below it, 1 - R has too few digits left to price a failure


def _step_suits_the_scale(study: Inputs) -> Iterator[Problem]:
    if study.has(Inputs.scale) == study.has(Inputs.mtbf) or study.step is None:
        return
    item, step = Replacement.of(study), study.step
    if item.planned < item.unplanned * LEAST_COST_RATIO:
        return
    if item.shape * math.log(step / item.scale) > math.log(Outputs.oldest.default):
        cause = Text(
            "Nothing survives the first step: the Weibull scale is {scale} {unit}.",
            scale=item.scale,
            unit=USAGE.label,
        )
        better = item.scale / 200
    elif (optimum := item.optimum()) and optimum[0] / step > MOST_STEP_ROWS - 2:
        cause = Text(
            "The optimum, {hours:.0f} {unit}, lies in row {row:.0f}, but a step table holds at "
            "most {most:.0f} rows.",
            hours=optimum[0],
            row=math.ceil(optimum[0] / step),
            most=MOST_STEP_ROWS,
            unit=USAGE.label,
        )
        better = optimum[0] / 1000
    else:
        return
    remedy = Text(
        "Use a step of about {step} {unit}.", step=float(f"{better:.1g}"), unit=USAGE.label
    )
    yield Problem(Inputs.step.name, cause, remedy)


RULES: list[Rule | CodedRule[Inputs]] = [
    *exactly_one(Inputs.mtbf, Inputs.scale),
    Rule(
        Inputs.planned_cost,
        Inputs.planned_cost < Inputs.unplanned_cost * LEAST_COST_RATIO,
        Text("It is less than a billionth of the unplanned cost."),
        Text("Give both costs in the same unit."),
    ),
    # A step that is too small needs no formula: the answer is then off the table.
    CodedRule(
        _step_suits_the_scale,
        rests_on=[Inputs.step],
        formula="=maintainability_shape*LN(maintainability_step_used/maintainability_scale_used)>LN(maintainability_oldest)",
    ),
]

VERDICT: Phrase = Either(
    Outputs.interval_years,
    Text(
        "Maintenance costs least with an overhaul every {years:.2f} years ({hours:.0f} {unit}), "
        "{saving:.0%} less than running to failure.",
        years=Outputs.interval_years,
        hours=Outputs.interval_hours,
        saving=Outputs.saving,
        unit=USAGE.label,
    ),
    Either(
        Outputs.no_optimum,
        Text("No interval costs less than running to failure."),
        Text("Interval: {status}.", status=Outputs.interval_years),
    ),
)

_PUBLISHED = Inputs.method.is_("published")
_IN_TABLE, _EXACT = Outputs.interval_hours, Outputs.exact_hours
_MARGIN = _EXACT * Outputs.margin
FINDINGS = [
    Finding(
        "no_optimum",
        Either(
            Outputs.may_pay,
            Text("A planned overhaul saves under one part in a million, so run to failure."),
            Text(
                "A planned overhaul pays only if the Weibull shape is above 1 and a failure costs "
                "more than the overhaul. That is not so here, so run to failure."
            ),
        ),
        when=Outputs.no_optimum,
    ),
    *methods_differ(
        Text(
            "Maintenance costs least at {standard:.0f} {unit} by the standard method, which reads "
            "the MTBF as the mean life. The published method takes the failure rate per million "
            "hours as the Weibull scale, and gives {published:.0f} {unit}.",
            standard=Either(_PUBLISHED, Outputs.other_method_hours, _EXACT),
            published=Either(_PUBLISHED, _EXACT, Outputs.other_method_hours),
            unit=USAGE.label,
        ),
        _EXACT & ~Outputs.standard_scale.equals(Outputs.published_scale),
        _PUBLISHED,
    ),
    Finding(
        "coarse_step",
        Text(
            "The step is coarse: the table's best row is {hours} {unit}, and the exact optimum "
            "{exact} {unit}. A smaller step brings them together.",
            hours=_IN_TABLE,
            exact=_EXACT,
            unit=USAGE.label,
        ),
        when=(_IN_TABLE > _EXACT + _MARGIN) | (_IN_TABLE < _EXACT - _MARGIN),
    ),
    Finding(
        "flat_optimum",
        Text(
            "The maintainability optimum saves only {saving:.2%} against running to failure, so "
            "it is weak evidence for any interval.",
            saving=Outputs.saving,
        ),
        when=Outputs.saving < Outputs.margin,
    ),
]
