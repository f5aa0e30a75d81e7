"""The equivalent annual cost method (Kim et al. 2024, Eqs. 1 to 3)."""

import math
from functools import cache

import numpy as np

from xlram.analyses.economic_life.spec import (
    MARK,
    BothMethods,
    Inputs,
    Lives,
    Outputs,
    Salvage,
    Search,
    Steps,
    YearlyCosts,
)
from xlram.frozen import frozen
from xlram.study.columns import Floats
from xlram.study.records import stacked

GROWTH_SEARCHED = (-0.9, 9.0)
BISECTIONS = 30


@frozen
class CostSource:
    name: str
    costs: Floats  # of years 1, 2, ...
    rows: list[int]  # for each year, the row of its input table
    yearly: bool  # it comes from the table of costs year by year
    horizon: int  # its own, which a salvage table that stops may have shortened


def recovery_factor(rate: float, years: Floats) -> Floats:
    """A(n) = i (1+i)^n / ((1+i)^n - 1), or 1/n at i = 0, for i above -1 (Kim et al., Eq. 1).

    >>> recovery_factor(0.1, np.array([1.0, 5.0])).round(4).tolist()
    [1.1, 0.2638]
    """
    if 1 + rate == 1:
        return 1 / years
    return -rate / np.expm1(-years * math.log1p(rate))


def growing(cost: float, growth: float, years: int) -> Floats:
    return cost * (1 + growth) ** np.arange(years, dtype=float)


def rows_by_source(costs: YearlyCosts) -> list[list[int]]:
    """The rows of each source in the table of yearly costs, in order of year."""
    groups: dict[str, list[int]] = {}
    for row, name in enumerate(costs.source):
        groups.setdefault(name.casefold(), []).append(row)
    return [sorted(rows, key=costs.year.item) for rows in groups.values()]


def salvage_end(listed: Salvage | None) -> int | None:
    """The last year whose salvage value is known. None if all are: a last value of 0 stays 0."""
    return int(listed.year.max()) if listed and listed.value[listed.year.argmax()] else None


def salvage_values(listed: Salvage | None, investment: float, year: Floats) -> list[Floats]:
    """The listed year before, that after, and the value on a straight line between them.

    Year 0 is listed with the investment.

    >>> salvage_values(Salvage(year=[4, 2], value=[0, 60]), 100, np.arange(1.0, 6))[-1].tolist()
    [80.0, 60.0, 30.0, 0.0, 0.0]
    """
    if listed is None:
        return [np.zeros(len(year))] * 3
    order = np.argsort(listed.year)
    years, amounts = np.r_[0, listed.year[order]], np.r_[investment, listed.value[order]]
    after = np.searchsorted(years, year)
    return [years[after - 1], years.take(after, mode="clip"), np.interp(year, years, amounts)]


def cost_sources(study: Inputs) -> list[CostSource]:
    sources, horizon, end = [], int(study.horizon_years), salvage_end(study.salvage)
    if flat := study.sources:
        for row, name in enumerate(flat.source):
            costs = growing(flat.annual_cost[row], flat.growth[row], horizon)[:end]
            sources.append(CostSource(name, costs, [row] * len(costs), False, horizon))
    if yearly := study.costs:
        for rows in rows_by_source(yearly):
            name, known = yearly.source[rows[0]], rows[:end]
            sources.append(CostSource(name, yearly.cost[known], known, True, len(rows)))
    return sources


def annual_costs(study: Inputs, source: CostSource, costs: Floats) -> BothMethods:
    """EAC(n) = (investment - salvage / (1+i)^n) A(n) + EC(n), with C(j) paid as year j ends.

    Standard: EC(n) = A(n) Σ C(j) / (1+i)^j (Kim et al., Eq. 2). Published: Σ A(j) C(j) / (1+i)^j,
    as their Table 2 is computed.
    """
    rate, year = study.interest_rate, np.arange(1.0, len(costs) + 1)
    before, after, salvage = salvage_values(study.salvage, study.investment, year)
    discount, factor = (1 + rate) ** -year, recovery_factor(rate, year)
    recovery = (study.investment - salvage * discount) * factor
    present_cost = np.cumsum(costs * discount)
    standard, published = factor * present_cost, np.cumsum(factor * costs * discount)
    return BothMethods(
        source=lambda: np.full(len(year), source.name, dtype=object),
        year=year,
        input_row=lambda: np.add(source.rows, 1),
        cost=costs,
        listed_before=before,
        listed_after=after,
        salvage=salvage,
        discount=discount,
        factor=factor,
        present_cost=present_cost,
        recovery=recovery,
        published_ec=published,
        standard_ec=standard,
        published_eac=recovery + published,
        standard_eac=recovery + standard,
    )


def lowest(eac: Floats, investment: float) -> tuple[float, float, float]:
    """The lowest cost, what still ties with it, and the first year that does; NaN if the last.

    >>> lowest(np.array([9.0, 7.0, 7.0, 8.0]), 9)[-1], lowest(np.array([9.0, 8.0]), 9)[-1]
    (2.0, nan)
    """
    least = float(eac.min())
    tie = least + Outputs.rounding.default * (abs(least) + investment)
    return least, tie, math.nan if eac[-1] <= tie else float(np.argmax(eac <= tie) + 1)


def growth_for_life(study: Inputs, source: CostSource, life: float) -> tuple[float, float] | None:
    """The range of cost growth over which Eq. 2 gives `life`, if there is one.

    The life moves in whole years, so this bisects for a step; there is no root for SciPy to find.
    """

    def life_at(growth: float) -> float:
        costs = growing(source.costs[0], growth, len(source.costs))
        return lowest(annual_costs(study, source, costs).standard_eac, study.investment)[-1]

    def least_growth(years: float) -> float:
        low, high = GROWTH_SEARCHED
        for _ in range(BISECTIONS):
            middle = (low + high) / 2
            low, high = (low, middle) if life_at(middle) <= years else (middle, high)
        return high

    low, high = least_growth(life), least_growth(life - 1)
    bracketed = high < GROWTH_SEARCHED[1] and not life_at(GROWTH_SEARCHED[0]) <= life
    return (low, high) if bracketed and life_at((low + high) / 2) == life else None


def _search(study: Inputs, sources: list[CostSource], tables: list[BothMethods]) -> Search:
    published = np.transpose([lowest(each.published_eac, study.investment) for each in tables])
    standard = np.transpose([lowest(each.standard_eac, study.investment) for each in tables])
    lives = (published if study.method == "published" else standard)[-1]
    lengths = np.array([len(source.costs) for source in sources])
    return Search(
        source=np.array([source.name for source in sources], dtype=object),
        first=lengths.cumsum() - lengths + 1,
        tabled=lengths,
        horizon=np.array([source.horizon for source in sources]),
        last=lengths.cumsum(),
        published_eac=published[0],
        published_limit=published[1],
        published_years=published[2],
        standard_eac=standard[0],
        standard_limit=standard[1],
        standard_years=standard[2],
        unbounded=np.isnan(lives),
        evidence=lives,
        differs=np.nan_to_num(published[2]) != np.nan_to_num(standard[2]),
        repeats=np.zeros(len(sources)),
    )


def _steps(both: BothMethods, search: Search, published: bool) -> Steps:
    return Steps(
        source=both.source,
        year=both.year,
        capital_recovery=both.recovery,
        equivalent_cost=both.published_ec if published else both.standard_ec,
        eac=both.published_eac if published else both.standard_eac,
        mark=np.where(both.year == search.evidence.repeat(search.tabled.astype(int)), MARK, ""),
    )


def compute(study: Inputs) -> Outputs:
    sources, published = cost_sources(study), study.method == "published"
    tables = [annual_costs(study, source, source.costs) for source in sources]
    search, both = _search(study, sources, tables), cache(lambda: stacked(BothMethods, tables))
    last_year = int(search.tabled.max())
    listed = study.salvage.year if study.salvage else np.zeros(0)
    spanned = min(last_year, listed.max(initial=0))
    return Outputs(
        results=Lives(
            source=search.source,
            years=search.evidence,
            eac=search.published_eac if published else search.standard_eac,
            published_years=search.published_years,
            standard_years=search.standard_years,
        ),
        steps=lambda: _steps(both(), search, published),
        as_published=published,
        salvage_end=salvage_end(study.salvage),
        last_year=last_year,
        skipped_years=int(spanned - np.sum(listed <= spanned)),
        both=both,
        search=search,
    )
