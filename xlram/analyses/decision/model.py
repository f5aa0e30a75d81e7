"""The decision: both rules on the study's evidence and costs, and what sets the answer."""

from collections.abc import Callable, Sequence
from functools import cache, cached_property, partial
from typing import Any

import numpy as np

from xlram.analyses.decision.maintenance_float import float_figures
from xlram.analyses.decision.rule import (
    SLACK,
    Advice,
    by_vote,
    is_past,
    lowest,
    npv_without_overhaul,
    within_limits,
)
from xlram.analyses.decision.sources import cost_table, evidence, is_published, reason_of
from xlram.analyses.decision.spec import EMPTY, OVERRUN, PRICE, RULES
from xlram.study.columns import Columns, Floats, as_array, row_count
from xlram.study.results import Results
from xlram.words import Wording

FAR = 2  # times
NO_COSTS: Columns = dict.fromkeys(("interval_years", "npv"), np.empty(0))


def _floats(figures: Sequence[float | None]) -> Floats:
    return np.array(figures, dtype=float)


def _known(figures: Sequence[float | None]) -> list[float]:
    return [each for each in figures if each is not None]


class Decision:
    """Lists have an entry for each piece of evidence, None where it does not count that way."""

    def __init__(self, values: Results) -> None:
        self.values = values
        self.evidence = evidence(values)
        self.published = is_published(values)
        self.years = [values.at(each.years) for each in self.evidence]
        self.published_years = [
            values.at(each.published_years) if each.published_years else years
            for each, years in zip(self.evidence, self.years, strict=True)
        ]
        self.limits, self.optima = self._of_kind("limit"), self._of_kind("optimum")
        self.votes = [
            None if each.only == "standard" else years
            for each, years in zip(self.evidence, self.published_years, strict=True)
        ]
        self.stated_limit = values["decision_limit_years"]
        self.limit = min(_known([*self.limits, self.stated_limit]), default=None)
        self.has_fleet_ages = "cost_totals" in values
        self.retirement = (
            values["cost_start_age"] + values["cost_years"] if self.has_fleet_ages else None
        )
        self.limit_in_service = self.limit is not None and (
            self.retirement is None or is_past(self.retirement, self.limit)
        )
        source = cost_table(values)
        self.costs = values[source] if source else NO_COSTS
        self.chosen = self.advise(self.published)

    def _of_kind(self, kind: str) -> list[float | None]:
        return [
            years if each.kind == kind and each.only != "published" else None
            for each, years in zip(self.evidence, self.years, strict=True)
        ]

    def advise(self, published: bool) -> Advice:
        tolerance = self.values["decision_cost_tolerance"]
        if published:
            return by_vote(self.costs, _known(self.votes), self.stated_limit, tolerance)
        optima = _known(self.optima)
        return within_limits(self.costs, optima, self.limit, self.limit_in_service, tolerance)

    @cached_property
    def other(self) -> Advice:
        return self.advise(not self.published)

    @cached_property
    def counted(self) -> list[float | None]:
        """The evidence as the chosen method counts it."""
        if self.published:
            return self.votes
        return [limit or optimum for limit, optimum in zip(self.limits, self.optima, strict=True)]

    @cached_property
    def sources(self) -> Columns:
        values = self.values
        language, currency = values["study_language"], values.study.currency
        say = Wording(language, currency, values.shown, values.holds).say
        left_out = "standard" if self.published else "published"
        counts = np.array([each.only != left_out for each in self.evidence], dtype=bool)
        return {
            "basis": np.array([each.basis for each in self.evidence], dtype=object),
            "kind": np.array([each.kind for each in self.evidence], dtype=object),
            "in_standard": [each.only != "published" for each in self.evidence],
            "in_published": [each.only != "standard" for each in self.evidence],
            "years": _floats(self.years),
            "published_years": _floats(self.published_years),
            "is_limit": [each.kind == "limit" for each in self.evidence],
            "limit": _floats(self.limits),
            "optimum": _floats(self.optima),
            "vote": _floats(self.votes),
            "counts": counts,
            "number": counts.cumsum(),
            "counted": _floats(self.counted),
            "empty": counts & np.isnan(_floats(self.counted)),
            "overrun": [is_past(self.chosen.years, limit) for limit in self.limits],
            "reason": [say(reason_of(values, each)) for each in self.evidence],
        }

    def basis(self) -> Columns:
        table, counts = self.sources, self.sources["counts"]
        return {
            "basis": table["basis"][counts],
            "years": table["counted"][counts],
            "kind": table["kind"][counts],
        }

    def options(self) -> Columns:
        weighed = self.chosen.weighed
        rows = np.argsort(weighed["option"])[: np.count_nonzero(~np.isnan(weighed["option"]))]
        return {name: weighed[name][rows] for name in ("interval_years", "npv", "near_cheapest")}

    def rules(self) -> Columns:
        both = (self.chosen, self.other)
        return {f.name: as_array(f, [getattr(a, f.name) for a in both]) for f in RULES.columns}

    def reason(self, figures: list[float | None], years: float | None) -> str | None:
        """The clause of the first piece of evidence that gives `years`."""
        if years is None or years not in figures:
            return None
        return str(self.sources["reason"][figures.index(years)])


def _spread(decision: Decision) -> dict[str, Any]:
    """How far the evidence lies apart. A distant limit contradicts nothing."""
    counted, years = _known(decision.counted), decision.chosen.years
    earliest = min(counted, default=None)
    aim = max(counted if decision.published else _known(decision.optima), default=None)
    return {
        "decision_earliest_years": earliest,
        "decision_latest_years": max(counted, default=None),
        "decision_latest_aim_years": aim,
        "decision_disagrees": is_past(aim, earliest and FAR * earliest),
        "decision_outside": bool(
            years and aim and (is_past(years, FAR * aim) or is_past(earliest, FAR * years))
        ),
    }


def _price(decision: Decision) -> dict[str, Any]:
    """The recommendation against the cheapest alternative of all, allowed or not."""
    chosen, costs = decision.chosen, decision.costs
    intervals, npv = costs["interval_years"], costs["npv"]
    tolerance, cheapest = decision.values["decision_cost_tolerance"], chosen.cheapest_npv
    without, least = npv_without_overhaul(costs), lowest(npv)
    rival = None if least is None else lowest(intervals[npv == least])
    own = lowest(npv[chosen.weighed["option"] == (chosen.years or np.nan)])
    amount = own - least if own and least is not None and is_past(own, least) else None
    passes = decision.limit_in_service if rival == 0 else is_past(rival, chosen.longest)
    return {
        "decision_has_options": cheapest is not None,
        "decision_cheapest_npv": cheapest,
        "decision_cheapest_years": lowest(intervals[chosen.weighed["option_npv"] == cheapest]),
        "decision_without_npv": without,
        "decision_recommended_npv": own,
        "decision_does_not_pay": is_past(cheapest, without),
        "decision_overhaul_extra": cheapest / without - 1 if cheapest and without else None,
        "decision_rival_years": rival,
        "decision_rival_is_none": rival == 0,
        "decision_rival_saving": amount,
        "decision_rival_share": amount / own if amount and own else None,
        "decision_rival_barred": chosen.longest is not None and passes,
        "decision_rival_near": amount is not None
        and own is not None
        and own <= (least or 0) * (1 + tolerance + SLACK),
        "decision_costs_unused": row_count(costs) > 0 and cheapest is None,
    }


def _ages(decision: Decision) -> dict[str, Any]:
    """Where the fleet's own ages pass a limit, whatever the interval."""
    values, years = decision.values, decision.chosen.years
    age = values["cost_start_age"] if decision.has_fleet_ages else 0
    overdue = is_past(age, decision.limit)

    @cache
    def last_cycle() -> float | None:
        if not decision.has_fleet_ages or years is None:
            return None
        costed = values["cost_totals"]["interval_years"] == years
        return lowest(values["cost_ranking"]["last_cycle"][costed])

    return {
        "decision_retirement_years": decision.retirement,
        "decision_limit_in_service": decision.limit_in_service,
        "decision_overdue": overdue,
        "decision_due_now": age > 0 and not overdue and is_past(age + 1, decision.limit),
        "decision_last_cycle_years": last_cycle,
        "decision_last_cycle_overruns": lambda: (
            is_past(last_cycle(), decision.limit) and is_past(last_cycle(), years)
        ),
    }


def _reasons(decision: Decision) -> dict[str, Any]:
    """What the verdict quotes. Of a vote among many, only the median can be told."""
    optima, limits = _known(decision.optima), _known([*decision.limits, decision.stated_limit])
    by_median = decision.published and len(_known(decision.votes)) > 0
    by_median = by_median and max(len(optima), len(limits)) > 1

    def limit_reason() -> str | None:
        return decision.reason(decision.limits, decision.limit)

    def optimum_reason() -> str | None:
        standard = decision.other if decision.published else decision.chosen
        return decision.reason(decision.optima, standard.middle)

    def capitalized(clause: str | None) -> str | None:
        return clause and clause[0].upper() + clause[1:]

    return {
        "decision_by_median": by_median,
        "decision_limit_from_evidence": decision.limit is not None
        and decision.limit in decision.limits,
        "decision_has_optimum": bool(optima),
        "decision_optimum_count": len(optima) if len(optima) > 1 else None,
        "decision_limit_reason": limit_reason,
        "decision_limit_opening": lambda: capitalized(limit_reason()),
        "decision_optimum_reason": optimum_reason,
        "decision_optimum_opening": lambda: capitalized(optimum_reason()),
    }


def compute(values: Results) -> dict[str, Any]:
    decision = Decision(values)
    chosen = decision.chosen
    # Risk trials ask for the recommendation alone, so its price is worked out only on demand.
    price = cache(lambda: _price(decision))
    return {
        "decision_recommended_years": chosen.years,
        "decision_other_method_years": lambda: decision.other.years,
        "decision_earliest_limit_years": decision.limit,
        "decision_median_years": chosen.middle,
        "decision_basis": decision.basis,
        "decision_options": decision.options,
        "decision_sources": lambda: decision.sources,
        "decision_rules": decision.rules,
        "decision_alternatives": chosen.weighed,
        "decision_other_alternatives": lambda: decision.other.weighed,
        "decision_as_published": decision.published,
        "decision_unknown": False,
        "decision_no_basis": chosen.years is None and not chosen.no_overhaul,
        "decision_yearly": chosen.years == 1,
        "decision_methods_differ": lambda: chosen.years != decision.other.years,
        **{field.name: partial(_item, price, field.name) for field in PRICE},
        **_spread(decision),
        **_ages(decision),
        **_reasons(decision),
        **OVERRUN.counted(lambda: decision.sources),
        **EMPTY.counted(lambda: decision.sources),
        **float_figures(values, chosen.years),
    }


def _item(figures: Callable[[], dict[str, Any]], name: str) -> Any:
    return figures()[name]
