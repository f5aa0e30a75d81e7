"""The decision: both rules on the study's evidence and costs, and what sets the answer."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import cast

import numpy as np

from xlram.analyses.decision import sources
from xlram.analyses.decision.maintenance_float import float_at_random, mean_away, poisson_rows
from xlram.analyses.decision.rule import (
    SLACK,
    Advice,
    Costs,
    by_vote,
    is_past,
    lowest,
    within_limits,
)
from xlram.analyses.decision.spec import (
    Basis,
    Inputs,
    Options,
    OtherAlternatives,
    Outputs,
    Rules,
    Sources,
)

Years = list[float | None]  # for each piece of evidence; None where it does not count that way


def _known(figures: Sequence[float | None]) -> list[float]:
    return [each for each in figures if each is not None]


def _capitalized(clause: str | None) -> str | None:
    return clause[0].upper() + clause[1:] if clause else None


class Decision:
    """Risk trials ask for the recommendation alone, so the rest is worked out on demand."""

    def __init__(self, study: Inputs) -> None:
        self.study, at = study, study.context.at
        self.evidence, self.published = sources.evidence(study), sources.is_published(study)
        self.years: Years = [at(each.years) for each in self.evidence]
        self.published_years: Years = [at(e.published_years or e.years) for e in self.evidence]
        self.limits, self.optima = self._of_kind("limit"), self._of_kind("optimum")
        self.votes = [
            None if each.only == "standard" else years
            for each, years in zip(self.evidence, self.published_years, strict=True)
        ]
        self.limit = min(_known([*self.limits, study.limit_years]), default=None)
        self.fleet = fleet = sources.fleet_costs(study)
        self.retirement = at(fleet.start_age) + at(fleet.service_years) if fleet else None
        self.limit_in_service = is_past(self.retirement or math.inf, self.limit)
        columns = sources.cost_columns(study)
        self.costs = Costs(*(map(study.context.lookup, columns) if columns else np.empty((3, 0))))
        self.chosen = self.advise(self.published)

    def _of_kind(self, kind: str) -> Years:
        return [
            years if each.kind == kind and each.only != "published" else None
            for each, years in zip(self.evidence, self.years, strict=True)
        ]

    def advise(self, published: bool) -> Advice:
        tolerance = self.study.cost_tolerance
        if published:
            return by_vote(self.costs, _known(self.votes), self.study.limit_years, tolerance)
        return within_limits(
            self.costs, _known(self.optima), self.limit, self.limit_in_service, tolerance
        )

    @cached_property
    def other(self) -> Advice:
        return self.advise(not self.published)

    @cached_property
    def counted(self) -> Years:
        """The evidence as the chosen method counts it."""
        standard = [b if a is None else a for a, b in zip(self.limits, self.optima, strict=True)]
        return self.votes if self.published else standard

    @cached_property
    def table(self) -> Sources:
        say, left_out = (
            self.study.context.wording.say,
            "standard" if self.published else "published",
        )
        counts = np.array([each.only != left_out for each in self.evidence], dtype=bool)
        return Sources(
            basis=[say(each.basis) for each in self.evidence],
            kind=[each.kind for each in self.evidence],
            in_standard=[each.only != "published" for each in self.evidence],
            in_published=[each.only != "standard" for each in self.evidence],
            years=self.years,
            published_years=self.published_years,
            limit=self.limits,
            optimum=self.optima,
            vote=self.votes,
            counts=counts,
            number=counts.cumsum(),
            counted=self.counted,
            overrun=[is_past(self.chosen.years, limit) for limit in self.limits],
            reason=[say(sources.reason_of(self.study, each)) for each in self.evidence],
        )

    def basis(self) -> Basis:
        table, counts = self.table, self.table.counts
        return Basis(
            basis=table.basis[counts], years=table.counted[counts], kind=table.kind[counts]
        )

    def options(self) -> Options:
        weighed = self.chosen.weighed
        rows = np.argsort(weighed.option)[: np.count_nonzero(~np.isnan(weighed.option))]
        return Options(
            interval_years=weighed.interval_years[rows],
            npv=weighed.npv[rows],
            near_cheapest=weighed.near_cheapest[rows],
        )

    def rules(self) -> Rules:
        both = [vars(self.chosen), vars(self.other)]
        return Rules(
            **{name: [each[name] for each in both] for name in both[0] if name != "weighed"}
        )

    @cached_property
    def npv(self) -> float | None:
        """Of the recommendation, if it is a costed option."""
        return lowest(self.costs.npv[self.chosen.weighed.option == self.chosen.years])

    @cached_property
    def rival_saving(self) -> float | None:
        """What the cheapest alternative of all would save, allowed or not."""
        least = lowest(self.costs.npv)
        return (
            self.npv - least
            if self.npv and least is not None and is_past(self.npv, least)
            else None
        )

    def overhaul_extra(self) -> float | None:
        cheapest, without = self.chosen.cheapest_npv, self.costs.without_overhaul
        return cheapest / without - 1 if cheapest and without else None

    def last_cycle(self) -> float | None:
        if self.fleet is None:
            return None
        column = self.study.context.lookup
        return lowest(
            column(self.fleet.last_cycle_years)[
                column(self.fleet.interval_years) == self.chosen.years
            ]
        )

    def _reason(self, figures: Years, years: float | None) -> str | None:
        """The clause of the first piece of evidence that gives `years`."""
        return self.table.reason[figures.index(years)] if years in _known(figures) else None

    def limit_reason(self) -> str | None:
        return self._reason(self.limits, self.limit)

    def optimum_reason(self) -> str | None:
        return self._reason(self.optima, (self.other if self.published else self.chosen).middle)


def compute(study: Inputs) -> Outputs:
    decision = Decision(study)
    chosen, (intervals, npv, _) = decision.chosen, decision.costs
    counted, optima = _known(decision.counted), _known(decision.optima)
    limits = _known([*decision.limits, study.limit_years])
    away = mean_away(study.fleet_size, study.overhaul_months, chosen.years)
    return Outputs(
        recommended_years=chosen.years,
        other_method_years=lambda: decision.other.years,
        earliest_limit_years=decision.limit,
        earliest_years=min(counted, default=None),
        latest_years=max(counted, default=None),
        median_years=chosen.middle,
        float_mean=away,
        float_scheduled=None if away is None else math.ceil(away * (1 - SLACK)),
        float_random=lambda: (
            None if away is None else float_at_random(away, study.float_confidence)
        ),
        basis=decision.basis,
        options=decision.options,
        sources=lambda: decision.table,
        rules=decision.rules,
        alternatives=chosen.weighed,
        other_alternatives=lambda: cast(OtherAlternatives, decision.other.weighed),
        poisson=lambda: poisson_rows(away, study.float_confidence),
        as_published=decision.published,
        unknown=False,
        cheapest_npv=chosen.cheapest_npv,
        cheapest_years=lambda: lowest(intervals[chosen.weighed.option_npv == chosen.cheapest_npv]),
        without_npv=lambda: decision.costs.without_overhaul,
        recommended_npv=lambda: decision.npv,
        overhaul_extra=decision.overhaul_extra,
        rival_years=lambda: lowest(intervals[npv == lowest(npv)]),
        rival_saving=lambda: decision.rival_saving,
        rival_share=lambda: (
            decision.rival_saving / decision.npv if decision.rival_saving and decision.npv else None
        ),
        # A distant limit contradicts nothing, so the standard rule looks at the optima alone.
        latest_aim_years=max(counted if decision.published else optima, default=None),
        retirement_years=decision.retirement,
        limit_in_service=decision.limit_in_service,
        last_cycle_years=decision.last_cycle,
        # Of a vote among many, only the median can be told.
        by_median=decision.published and bool(counted) and max(len(optima), len(limits)) > 1,
        limit_from_evidence=decision.limit in _known(decision.limits),
        optimum_count=len(optima),
        limit_reason=decision.limit_reason,
        limit_opening=lambda: _capitalized(decision.limit_reason()),
        optimum_reason=decision.optimum_reason,
        optimum_opening=lambda: _capitalized(decision.optimum_reason()),
    )
