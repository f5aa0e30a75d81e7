"""Where the decision finds its evidence, its costs and its method."""

from functools import partial

from xlram.analyses.decision.spec import EVIDENCE
from xlram.study.analysis import Analysis
from xlram.study.offers import Evidence, LifeCycleCosts, MethodChoice
from xlram.study.results import Results
from xlram.words import Either, Phrase, Ref, Text


def informs_the_decision(analysis: Analysis) -> bool:
    return Evidence in analysis.offers or LifeCycleCosts in analysis.offers


def typed_evidence(values: Results) -> list[Evidence]:
    if (typed := values[EVIDENCE.name]) is None:
        return []
    return [
        Evidence(
            basis,
            Ref(EVIDENCE.name, row, "basis"),
            Ref(EVIDENCE.name, row, "years"),
            kind=kind,
            reason=partial(_typed_reason, row),
        )
        for row, (basis, kind) in enumerate(zip(typed["basis"], typed["kind"], strict=True))
    ]


def _typed_reason(row: int, years: Phrase) -> Phrase:
    basis = Ref(EVIDENCE.name, row, "basis")
    return Either(
        Ref(EVIDENCE.name, row, "kind").is_("limit"),
        Text("the limit from {basis} is {years} years", basis=basis, years=years),
        Text("the optimum from {basis} is {years} years", basis=basis, years=years),
    )


def evidence(values: Results) -> list[Evidence]:
    return [*values.offered(Evidence), *typed_evidence(values)]


def in_a_sentence(values: Results, years: Ref) -> Phrase:
    """One decimal, unless that would hide on which side of a whole year the figure lies."""
    figure = values.at(years)
    if figure is None or round(figure, 1) == round(figure):
        return years
    return Text("{years:.1f}", years=years)


def reason_of(values: Results, each: Evidence) -> Phrase:
    """What one piece of evidence says, as a clause."""
    years = in_a_sentence(values, each.years)
    if each.reason:
        return Either(each.years, each.reason(years))
    clause = Text("the evidence of {basis} gives {years} years", basis=each.label, years=years)
    return Either(each.years, clause)


def cost_table(values: Results) -> str | None:
    return next((name for name in ("decision_costs", "cost_totals") if values.has(name)), None)


def followed_methods(values: Results) -> list[str]:
    """The inputs that a blank decision_method follows."""
    return [each.method.name for each in values.offered(MethodChoice)]


def is_published(values: Results) -> bool:
    names = ["decision_method"] if values["decision_method"] else followed_methods(values)
    return any(values[name] == "published" for name in names)
