"""Where the decision finds its evidence, its costs and its method."""

from functools import partial
from typing import NamedTuple

from xlram.analyses.decision.spec import FurtherEvidence, Inputs, OtherCosts
from xlram.study.offers import Evidence, LifeCycleCosts, MethodChoice
from xlram.study.records import Record
from xlram.words import Either, Phrase, Ref, Text


class CostColumns(NamedTuple):
    interval_years: Ref
    npv: Ref
    overhauls: Ref  # above 0 where the alternative has one


def _typed_reason(row: int, years: Phrase) -> Phrase:
    basis = FurtherEvidence.basis[row]
    return Either(
        FurtherEvidence.kind[row].is_("limit"),
        Text("the limit from {basis} is {years} years", basis=basis, years=years),
        Text("the optimum from {basis} is {years} years", basis=basis, years=years),
    )


def evidence(study: Inputs) -> list[Evidence]:
    """What the other analyses offer, then what was typed."""
    basis, years = FurtherEvidence.basis, FurtherEvidence.years
    typed = [
        Evidence(basis[row], basis[row], years[row], kind, partial(_typed_reason, row))
        for row, kind in enumerate(study.evidence.kind if study.evidence else ())
    ]
    return [*study.context.offered(Evidence), *typed]


def in_a_sentence(study: Record, years: Ref) -> Phrase:
    """One decimal, unless that would hide on which side of a whole year the figure lies."""
    figure = study.context.at(years)
    if figure is None or round(figure, 1) == round(figure):
        return years
    return Text("{years:.1f}", years=years)


def reason_of(study: Inputs, each: Evidence) -> Phrase:
    """What one piece of evidence says, as a clause."""
    years = in_a_sentence(study, each.years)
    clause = Text("the evidence of {basis} gives {years} years", basis=each.label, years=years)
    return Either(each.years, each.reason(years) if each.reason else clause)


def fleet_costs(study: Inputs) -> LifeCycleCosts | None:
    return next(iter(study.context.offered(LifeCycleCosts)), None)


def cost_columns(study: Inputs) -> CostColumns | None:
    """Costs from elsewhere take the place of those that an analysis offers."""
    if study.costs:
        return CostColumns(OtherCosts.interval_years, OtherCosts.npv, OtherCosts.interval_years)
    fleet = fleet_costs(study)
    return CostColumns(fleet.interval_years, fleet.npv, fleet.overhauls) if fleet else None


def followed_methods(study: Inputs) -> list[Ref]:
    """The inputs that a blank method follows."""
    return [each.method for each in study.context.offered(MethodChoice)]


def is_published(study: Inputs) -> bool:
    methods = [Inputs.method] if study.method else followed_methods(study)
    return "published" in map(study.context.at, methods)
