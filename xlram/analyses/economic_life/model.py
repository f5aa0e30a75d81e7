"""The equivalent annual cost method (Kim et al. 2024, Eqs. 1 to 3)."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any

import numpy as np

from xlram.analyses.economic_life.spec import FLAGS, MARK, ROUNDING
from xlram.study.columns import Columns, Floats

METHODS = ("published", "standard")
GROWTH_SEARCHED = (-0.9, 9.0)
BISECTIONS = 30


@dataclass(frozen=True)
class CostSource:
    name: str
    costs: Floats  # of years 1, 2, ...
    rows: list[int]  # for each year, the row of its input table
    yearly: bool  # it comes from the table of costs year by year
    horizon: int  # its own, which a salvage table that stops may have shortened


def recovery_factor(rate: float, years: Floats) -> Floats:
    """A(n) = i (1+i)^n / ((1+i)^n - 1), or 1/n at i = 0 (Eq. 1).

    >>> recovery_factor(0.1, np.array([1.0, 5.0])).round(4).tolist()
    [1.1, 0.2638]
    """
    if 1 + rate == 1:
        return 1 / years
    return -rate / np.expm1(-years * math.log1p(rate))


def growing(cost: float, growth: float, years: int) -> Floats:
    return cost * (1 + growth) ** np.arange(years, dtype=float)


def rows_by_source(costs: Columns) -> list[list[int]]:
    """The rows of each source in the table of yearly costs, in order of year."""
    groups: dict[str, list[int]] = {}
    for row, name in enumerate(costs["source"]):
        groups.setdefault(name.casefold(), []).append(row)
    return [sorted(rows, key=lambda row: costs["year"][row]) for rows in groups.values()]


def salvage_end(listed: Columns | None) -> int | None:
    """The last year whose salvage value is known. None if all are: a last value of 0 stays 0."""
    if listed is None:
        return None
    last = listed["year"].argmax()
    return int(listed["year"][last]) if listed["value"][last] else None


def salvage_values(listed: Columns | None, investment: float, year: Floats) -> Columns:
    """On straight lines between the listed years, from the investment at year 0.

    >>> listed = {"year": np.array([4.0, 2.0]), "value": np.array([0.0, 60.0])}
    >>> salvage_values(listed, 100, np.arange(1.0, 6))["salvage"].tolist()
    [80.0, 60.0, 30.0, 0.0, 0.0]
    """
    if listed is None:
        return dict.fromkeys(("listed_before", "listed_after", "salvage"), np.zeros(len(year)))
    order = np.argsort(listed["year"])
    years, amounts = np.r_[0, listed["year"][order]], np.r_[investment, listed["value"][order]]
    after = np.searchsorted(years, year)
    return {
        "listed_before": years[after - 1],
        "listed_after": years[np.minimum(after, len(years) - 1)],
        "salvage": np.interp(year, years, amounts),
    }


def cost_sources(given: Mapping[str, Any]) -> list[CostSource]:
    sources, horizon = [], int(given["economic_life_horizon_years"])
    end = salvage_end(given["economic_life_salvage"])
    if (flat := given["economic_life_sources"]) is not None:
        for row, name in enumerate(flat["source"]):
            costs = growing(flat["annual_cost"][row], flat["growth"][row], horizon)[:end]
            sources.append(CostSource(name, costs, [row] * len(costs), False, horizon))
    if (yearly := given["economic_life_costs"]) is not None:
        for rows in rows_by_source(yearly):
            name, known = yearly["source"][rows[0]], rows[:end]
            sources.append(CostSource(name, yearly["cost"][known], known, True, len(rows)))
    return sources


def annual_costs(given: Mapping[str, Any], costs: Floats) -> dict[str, Floats]:
    """Tables 1 to 3 for one source, by both methods. Costs are paid at the end of their year."""
    rate, year = given["economic_life_interest_rate"], np.arange(1.0, len(costs) + 1)
    investment = given["economic_life_investment"]
    worth = salvage_values(given["economic_life_salvage"], investment, year)
    discount, factor = (1 + rate) ** -year, recovery_factor(rate, year)
    recovery = (investment - worth["salvage"] * discount) * factor
    present_cost = np.cumsum(costs * discount)
    standard, published = factor * present_cost, np.cumsum(factor * costs * discount)
    return {
        "year": year,
        "cost": costs,
        **worth,
        "discount": discount,
        "factor": factor,
        "present_cost": present_cost,
        "recovery": recovery,
        "published_ec": published,
        "standard_ec": standard,
        "published_eac": recovery + published,
        "standard_eac": recovery + standard,
    }


def tie_limit(lowest: Any, investment: float) -> Any:
    return lowest + ROUNDING.default * (abs(lowest) + investment)


def economic_life(eac: Floats, investment: float) -> float:
    """The first year with the lowest cost, allowing for rounding error; NaN if the last has it.

    >>> economic_life(np.array([9.0, 7.0, 7.0, 8.0]), 9), economic_life(np.array([9.0, 8.0]), 9)
    (2.0, nan)
    """
    at_lowest = eac <= tie_limit(eac.min(), investment)
    return math.nan if at_lowest[-1] else float(at_lowest.argmax() + 1)


def growth_for_life(
    given: Mapping[str, Any], source: CostSource, life: float
) -> tuple[float, float] | None:
    """The range of cost growth over which Eq. 2 gives `life`, if there is one."""

    def life_at(growth: float) -> float:
        costs = growing(source.costs[0], growth, len(source.costs))
        eac = annual_costs(given, costs)["standard_eac"]
        return economic_life(eac, given["economic_life_investment"])

    def least_growth(years: float) -> float:
        low, high = GROWTH_SEARCHED
        for _ in range(BISECTIONS):
            middle = (low + high) / 2
            low, high = (low, middle) if life_at(middle) <= years else (middle, high)
        return high

    low, high = least_growth(life), least_growth(life - 1)
    bracketed = high < GROWTH_SEARCHED[1] and not life_at(GROWTH_SEARCHED[0]) <= life
    return (low, high) if bracketed and life_at((low + high) / 2) == life else None


def compute(given: Mapping[str, Any]) -> dict[str, Any]:
    sources, method = cost_sources(given), given["economic_life_method"]
    investment = given["economic_life_investment"]
    tables = [annual_costs(given, source.costs) for source in sources]
    names = np.array([source.name for source in sources], dtype=object)
    lengths = np.array([len(source.costs) for source in sources])
    horizons = np.array([source.horizon for source in sources])
    lowest = {m: np.array([table[f"{m}_eac"].min() for table in tables]) for m in METHODS}
    lives = {
        m: np.array([economic_life(table[f"{m}_eac"], investment) for table in tables])
        for m in METHODS
    }

    @cache
    def both() -> Columns:
        return {
            "source": np.repeat(names, lengths),
            "input_row": np.concatenate([source.rows for source in sources]) + 1,
            **{name: np.concatenate([table[name] for table in tables]) for name in tables[0]},
        }

    @cache
    def search() -> Columns:
        published, standard = (np.nan_to_num(lives[m]) for m in METHODS)
        return {
            "source": names,
            "first": lengths.cumsum() - lengths + 1,
            "tabled": lengths,
            "horizon": horizons,
            "shortened": lengths < horizons,
            "last": lengths.cumsum(),
            **{f"{m}_limit": tie_limit(lowest[m], investment) for m in METHODS},
            **{f"{m}_years": lives[m] for m in METHODS},
            **{f"{m}_eac": lowest[m] for m in METHODS},
            "unbounded": np.isnan(lives[method]),
            "evidence": lives[method],
            "differs": published != standard,
            "only_published": (published > 0) & (standard == 0),
        }

    return {
        "economic_life_results": {
            "source": names,
            "years": lives[method],
            "eac": lowest[method],
            **{f"{m}_years": lives[m] for m in METHODS},
        },
        "economic_life_steps": lambda: {
            "source": both()["source"],
            "year": both()["year"],
            "capital_recovery": both()["recovery"],
            "equivalent_cost": both()[f"{method}_ec"],
            "eac": both()[f"{method}_eac"],
            "mark": np.where(both()["year"] == np.repeat(lives[method], lengths), MARK, ""),
        },
        "economic_life_as_published": method == "published",
        "economic_life_salvage_end": salvage_end(given["economic_life_salvage"]),
        "economic_life_both": both,
        "economic_life_search": search,
        **{name: count for flag in FLAGS for name, count in flag.counted(search).items()},
    }
