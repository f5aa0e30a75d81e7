"""What the risk analysis refuses, concludes and remarks on."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import compress

import numpy as np

from xlram.analyses.risk.model import differs
from xlram.analyses.risk.plan import Named, Plan
from xlram.analyses.risk.ranges import PEAKED
from xlram.analyses.risk.spec import Choices, Inputs, Outputs
from xlram.document.blocks import OUT_OF_DATE
from xlram.study.findings import Finding
from xlram.study.offers import FitUncertainty
from xlram.study.rules import CodedRule
from xlram.words import Either, Join, Phrase, Text

ENOUGH_TRIALS = 1000
MOST_NAMED = 3
STALE = Text("The trials are {status}.", status=OUT_OF_DATE)

# Any edit puts the trials out of date, so this rule needs no check of its own.
RULES: list[CodedRule[Inputs]] = [CodedRule(lambda study: Plan(study).problems, rests_on=[])]


def with_unit(study: Inputs, output: Named, number: float) -> Phrase:
    field, wording = study.context.field(output.ref), study.context.wording
    spec = field.unit_spec or (
        "" if field.digits is None or abs(number) < 1 else f".{field.digits}f"
    )
    return field.unit.after(wording.say(number, spec), wording).strip()


def verdict(study: Inputs, results: Outputs) -> Phrase:
    plan = Plan(study)
    return Either(
        Outputs.stale, STALE, _of_choices(study, results, plan) or _of_spread(study, results, plan)
    )


def _of_choices(study: Inputs, results: Outputs, plan: Plan) -> Phrase:
    """The most frequent recommendation, and then the study's own or the runner-up."""
    intervals, trials = results.choices.interval_years, study.trials
    if not plan.choice or np.isnan(intervals).all() or not (plan.ranges or plan.fits):
        return ""
    # The row with no interval holds the refused trials, and those that advise no overhaul.
    counts = np.rint(results.choices.probability * trials) - np.isnan(intervals) * results.refused
    first, *others = (int(row) for row in np.argsort(-counts, kind="stable") if counts[row] > 0)
    recommended = study.context.at(plan.choice) or np.nan
    in_study = [row for row in others if not differs(intervals[row], recommended)]

    def sentence(row: int) -> Phrase:
        years, share = Choices.interval_years[row], Choices.probability[row]
        if np.isnan(intervals[row]):
            return Text(
                "In {share:.1%} of {trials:.0f} trials, the advice is not to overhaul.",
                share=counts[row] / trials,
                trials=trials,
            )
        if row == first:
            return Text(
                "The {years}-year interval is recommended in {share:.1%} of {trials:.0f} trials.",
                years=years,
                share=share,
                trials=trials,
            )
        if in_study:
            return Text(
                "The study's own {years}-year interval has {share:.1%}.", years=years, share=share
            )
        return Text(
            "Next is the {years}-year interval, with {share:.1%}.", years=years, share=share
        )

    return Join([sentence(row) for row in (first, *(in_study or others)[:1])])


def _of_spread(study: Inputs, results: Outputs, plan: Plan) -> Phrase:
    spread, moved = results.percentiles, set(results.curves.output)
    for row, output in enumerate(plan.outputs):
        if output.address in moved:
            return Text(
                "In the middle 80% of {trials:.0f} trials, '{label}' runs from {low} to {high}.",
                label=output.label,
                trials=study.trials - spread.without[row],
                low=with_unit(study, output, spread.p10[row]),
                high=with_unit(study, output, spread.p90[row]),
            )
    return Text("No watched output takes more than one value in the trials.")


def fit_is_drawn(fit: FitUncertainty) -> Text:
    return Text(
        "Each trial draws the {fit} from the fit's own uncertainty. The swings leave that out.",
        fit=fit.label,
    )


def _few(phrases: Sequence[Phrase]) -> Phrase:
    if not phrases:
        return ""
    named, more = Join(phrases[:MOST_NAMED], "; "), len(phrases) - MOST_NAMED
    return Text("{named}; and {count:.0f} more", named=named, count=more) if more > 0 else named


def findings(study: Inputs, results: Outputs) -> Iterator[Finding]:
    """All but the last are about the trials as they were run, so any edit outdates them."""
    plan, reason = Plan(study), results.first_refusal or ""
    if results.refused:
        refused = Text(
            "{count:.0f} of {trials:.0f} trials drew inputs that an analysis refuses, and are not "
            "in the percentiles. The first was {reason}",
            count=results.refused,
            trials=study.trials,
            reason=reason,
        )
        yield Finding("trials_refused", refused)
    if counts := _few(list(_without_a_value(study, results, plan))):
        without = Text(
            "Of {trials:.0f} trials, some have no optimum or no value, and are not in that "
            "output's percentiles: {counts}.",
            trials=study.trials,
            counts=counts,
        )
        yield Finding("trials_without_optimum", without)
    yield from _of_ranges(study, results, plan)
    for fit in plan.fits:
        yield Finding("fit_uncertainty", fit_is_drawn(fit), "info")
    few = Text(
        "With fewer than {enough:.0f} trials, another seed may give quite different shares.",
        enough=ENOUGH_TRIALS,
    )
    yield Finding("few_trials", few, when=Inputs.trials < ENOUGH_TRIALS)


def _of_ranges(study: Inputs, results: Outputs, plan: Plan) -> Iterator[Finding]:
    def inputs(flags: Iterable[object]) -> Phrase:
        return _few([each.label for each in compress(plan.inputs, flags)])

    if not study.inputs:
        return
    drawn = results.drawn
    if names := inputs(drawn.refused):
        ends = Text(
            "An analysis refuses one end of these ranges, so that swing has no value: {names}.",
            names=names,
        )
        yield Finding(
            "swing_refused", Join([ends, "" if results.refused else results.first_refusal or ""])
        )
    shares = [
        Text("{label} ({share:.1%} of draws)", label=each.label, share=share)
        for each, share in zip(plan.inputs, drawn.redrawn, strict=True)
        if round(share * study.trials)
    ]
    if shares:
        again = Text(
            "Values that an input does not allow were drawn again, which moves its trials away "
            "from that limit: {names}.",
            names=_few(shares),
        )
        yield Finding("redrawn", again)
    typed = np.array([study.context.at(each.ref) for each in plan.inputs], dtype=float)
    if names := inputs(differs(np.clip(typed, drawn.low, drawn.high), typed)):
        outside = Text(
            "The study's own value lies outside these ranges, so the study and the trials assume "
            "different things: {names}.",
            names=names,
        )
        yield Finding("outside_range", outside)
    if names := inputs(
        likely and each.distribution not in PEAKED
        for likely, each in zip(study.inputs.likely, plan.ranges, strict=True)
    ):
        unused = Text(
            "Only triangular and PERT ranges have a peak, so the most likely value is not used "
            "for: {names}.",
            names=names,
        )
        yield Finding("unused_input", unused)
    if names := inputs(drawn.idle):
        yield Finding(
            "no_effect",
            Text("Taken alone, these ranges move no watched output: {names}.", names=names),
            "info",
        )


def _without_a_value(study: Inputs, results: Outputs, plan: Plan) -> Iterator[Phrase]:
    counts = [*zip((each.label for each in plan.outputs), results.percentiles.without, strict=True)]
    if plan.choice and plan.choice not in (each.ref for each in plan.outputs):
        share = results.choices.probability[np.isnan(results.choices.interval_years)].sum()
        counts.append((study.context.label(plan.choice), round(share * study.trials)))
    for label, without in counts:
        if count := without - results.refused:
            yield Text("{label} ({count:.0f})", label=label, count=count)
