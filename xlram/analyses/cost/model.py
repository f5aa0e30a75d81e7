"""The costs of each alternative, laid out as tables, and the cheapest of them."""

from functools import cache
from typing import Any

import numpy as np

from xlram.analyses.cost.costs import Costs, cheapest
from xlram.analyses.cost.schedule import published_ages, standard_ages
from xlram.analyses.cost.spec import (
    ELEMENTS,
    MOST_YEARS,
    Breakdown,
    Calendar,
    Flows,
    Inputs,
    LevelFlows,
    OtherFlows,
    Outputs,
    Payback,
    Ranking,
    Totals,
)
from xlram.study.columns import Floats
from xlram.study.fields import MOST_STEP_ROWS


def sheet_years(study: Inputs) -> int:
    """How many years the sheet has room for, should the operating life be edited."""
    rows_a_year = (len(study.alternatives) + 1) * len(study.levels)
    return min(2 * study.years, MOST_YEARS, MOST_STEP_ROWS // rows_a_year)


def _by_year(costs: Costs, **columns: Any) -> dict[str, Any]:
    """One row for each alternative and year."""
    return {n: np.broadcast_to(cells, costs.overhaul.shape).ravel() for n, cells in columns.items()}


def _numbers(costs: Costs) -> Any:
    return np.arange(1, len(costs.intervals) + 1)


def _shortest(intervals: Floats) -> int | None:
    found = np.fmin.reduce(intervals)
    return None if np.isnan(found) else int(found)


def totals(costs: Costs) -> Totals:
    return Totals(
        interval_years=costs.intervals,
        overhauls=costs.overhaul.sum(axis=1),
        total=costs.yearly[0].sum(axis=1),
        npv=costs.npv,
        saving=costs.npv[0] - costs.npv,
    )


def ranking(costs: Costs, other: Costs) -> Ranking:
    # The published method cannot cost a fleet in service.
    other_npv = other.npv * (np.nan if costs.study.start_age else 1)
    intervals, npv = np.where(costs.overhaul.any(axis=1), [costs.intervals, costs.npv], np.nan)
    tied = cheapest(costs.intervals, costs.npv)
    return Ranking(
        option=_numbers(costs),
        material_ratio=costs.material_ratios,
        other_npv=other_npv,
        cheapest=tied,
        other_cheapest=cheapest(costs.intervals, other_npv),
        wasted=costs.overhaul[:, -1],
        last_cycle=standard_ages(costs.overhaul, int(costs.study.start_age))[:, -1] + 1,
        overhauled=intervals,
        overhauled_npv=npv,
        cheapest_overhauled=cheapest(intervals, npv),
        extra_npv=np.where(np.isnan(tied), costs.npv - costs.npv.min(), 0),
    )


def calendar(costs: Costs) -> Calendar:
    columns = _by_year(
        costs,
        option=_numbers(costs)[:, None],
        interval_years=costs.intervals[:, None],
        elapsed=costs.elapsed,
        standard_age=standard_ages(costs.overhaul, int(costs.study.start_age)),
        overhaul=costs.overhaul.astype(int),
        overhauls=costs.overhaul.cumsum(axis=1),
        published_age=published_ages(costs.overhaul),
        wear=costs.wear,
        wages=costs.wages,
        prices=costs.prices,
        overhaul_discount=costs.overhaul_discount,
        discount=costs.discount,
    )
    return Calendar(**columns)


def other_flows(other: Costs) -> OtherFlows:
    columns = _by_year(
        other,
        option=_numbers(other)[:, None],
        wear=other.wear,
        levels=other.maintenance.total,
        planned_depot=other.elements["planned_depot"],
        overhaul_discount=other.overhaul_discount,
        npv=other.yearly[1],
    )
    return OtherFlows(**columns)


def flows(costs: Costs) -> Flows:
    total, npv = costs.yearly
    columns = _by_year(
        costs,
        interval_years=costs.intervals[:, None],
        year=costs.study.first_year + costs.elapsed,
        **costs.maintenance._asdict(),
        **{f"planned_{name}": cells for name, cells in costs.overhaul_work._asdict().items()},
        **costs.elements,
        total=total,
        npv=npv,
        cumulative_npv=npv.cumsum(axis=1),
    )
    return Flows(**columns)


def level_flows(costs: Costs) -> LevelFlows:
    repairs, work = costs.by_level
    option, elapsed, level = np.indices(repairs.shape).reshape(3, -1)
    return LevelFlows(
        calendar_row=option * len(costs.elapsed) + elapsed + 1,
        level_row=level + 1,
        option=option + 1,
        interval_years=costs.intervals[option],
        year=costs.study.first_year + elapsed,
        level=costs.study.levels.level[level],
        actions=repairs.ravel(),
        labor=work.labor.ravel(),
        material=work.material.ravel(),
        overhead=work.overhead.ravel(),
        total=work.total.ravel(),
        npv=(work.total * costs.discount[:, None]).ravel(),
    )


def breakdown(costs: Costs) -> Breakdown:
    levels = costs.by_level[1].total
    sums, npvs = [levels.sum(axis=1)], [(levels * costs.discount[:, None]).sum(axis=1)]
    for name in ELEMENTS:
        cost = np.broadcast_to(costs.elements[name], costs.overhaul.shape)
        discount = costs.overhaul_discount if name == "planned_depot" else costs.discount
        sums.append(cost.sum(axis=1))
        npvs.append((cost * discount).sum(axis=1))
    total, npv = np.column_stack(sums), np.column_stack(npvs)
    option, element = np.indices(total.shape).reshape(2, -1)
    return Breakdown(
        interval_years=costs.intervals[option],
        element=np.array([*costs.study.levels.level, *ELEMENTS], dtype=object)[element],
        total=total.ravel(),
        npv=npv.ravel(),
        share=(npv / costs.npv[:, None]).ravel(),
        option=option + 1,
        element_row=element + 1,
    )


def payback(costs: Costs, interval: int | None) -> Payback:
    """An interval against no overhaul. Rows past the last year repeat it, and add no point."""
    elapsed = np.minimum(np.arange(sheet_years(costs.study)), costs.elapsed[-1])
    so_far = costs.yearly[1].cumsum(axis=1)
    saving = so_far[0] - so_far[np.argmax(costs.intervals == interval)]
    return Payback(elapsed=elapsed, year=costs.study.first_year + elapsed, saving=saving[elapsed])


def compute(study: Inputs) -> Outputs:
    costs = Costs(study, study.method == "published")
    other = cache(lambda: Costs(study, not costs.published))
    ranked = cache(lambda: ranking(costs, other()))
    repair_labor, planned_labor, repair_material = costs.first_year
    return Outputs(
        best_interval_years=_shortest(cheapest(costs.intervals, costs.npv)),
        best_npv=costs.npv.min(),
        other_method_interval_years=lambda: _shortest(ranked().other_cheapest),
        totals=lambda: totals(costs),
        breakdown=lambda: breakdown(costs),
        flows=lambda: flows(costs),
        level_flows=lambda: level_flows(costs),
        calendar=lambda: calendar(costs),
        other_flows=lambda: other_flows(other()),
        ranking=ranked,
        payback=lambda: payback(costs, _shortest(ranked().cheapest_overhauled)),
        level_count=len(study.levels),
        repair_labor=repair_labor,
        planned_labor=planned_labor,
        repair_material=repair_material,
        as_published=costs.published,
        is_flat=study.overhaul_cost is not None,
        fits=True,
        best_option_years=lambda: _shortest(ranked().cheapest_overhauled),
        best_saving=lambda: costs.npv[0] - costs.npv.min(),
    )
