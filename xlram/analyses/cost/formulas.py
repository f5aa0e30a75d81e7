"""The tables of the cost analysis, as formulas.

The yearly tables number their own rows, so that an edit to the operating life reshapes them.
"""

from xlram.analyses.cost.spec import (
    ELEMENTS,
    Breakdown,
    Calendar,
    Flows,
    LevelFlows,
    OtherFlows,
    Outputs,
    Payback,
    Ranking,
    Totals,
)
from xlram.document import Column, Figure, Figures, Grid
from xlram.words import Text

_OF_OPTION = "--({cost_calendar.option}={option})"


def _if_it_fits(formula: str) -> str:
    return f"=IF(cost_fits,{formula},{{off_table}})"


def calendar(spare_rows: int) -> Grid:
    new_option = "{previous.elapsed}+1>=cost_years"
    next_option = 'IF({previous.option}<ROWS({cost_ranking.option}),{previous.option}+1,"")'
    due = "{standard_age}+1>={interval_years}"
    return Grid(
        Outputs.calendar,
        [
            Column(
                Calendar.option,
                f'=IF({{previous.option}}="","",IF({new_option},{next_option},{{previous.option}}))',
                first="",
            ),
            Column(Calendar.interval_years, "=INDEX({cost_totals.interval_years},{option})"),
            Column(Calendar.elapsed, "=IF({option}={previous.option},{previous.elapsed}+1,0)"),
            Column(
                Calendar.standard_age,
                "=IF({elapsed}=0,cost_start_age,"
                "IF({previous.overhaul}=1,0,{previous.standard_age}+1))",
            ),
            Column(
                Calendar.overhaul,
                f"=IF(AND({{interval_years}}>0,{due},"
                f"cost_years-1-{{elapsed}}>=cost_min_years_left),1,0)",
            ),
            Column(Calendar.overhauls, "=IF({elapsed}=0,0,{previous.overhauls})+{overhaul}"),
            Column(
                Calendar.published_age,
                "=IF(OR({elapsed}=0,{overhaul}=1),0,{previous.published_age}+1)",
            ),
            Column(
                Calendar.wear,
                "=(1+cost_frequency_growth)^IF(cost_as_published,{published_age},{standard_age})",
            ),
            Column(Calendar.wages, "=(1+cost_labor_growth)^{elapsed}"),
            Column(Calendar.prices, "=(1+cost_material_growth)^{elapsed}"),
            Column(
                Calendar.overhaul_discount,
                "=IF(cost_as_published,(1+cost_discount_rate)^(-{overhauls}),{discount})",
            ),
            Column(Calendar.discount, "=(1+cost_discount_rate)^(-{elapsed})"),
        ],
        highlight="={overhaul}=1",
        spare_rows=spare_rows,
    )


_OVERHAUL_MATERIAL = "cost_system_price*INDEX({cost_ranking.material_ratio},{cost_calendar@option})"


def other_flows(spare_rows: int) -> Grid:
    def of_year(column: str) -> str:
        return f"{{cost_calendar@{column}}}"

    age = f"IF(cost_as_published,{of_year('standard_age')},{of_year('published_age')})"
    labor = f"(cost_repair_labor*{{wear}}+cost_planned_labor)*{of_year('wages')}"
    material = f"{of_year('overhaul')}*{_OVERHAUL_MATERIAL}"
    support = "(1+cost_sustaining_rate)*(1+cost_indirect_support_rate)"
    return Grid(
        Outputs.other_flows,
        [
            Column(OtherFlows.option, f"={of_year('option')}"),
            Column(OtherFlows.wear, f"=(1+cost_frequency_growth)^{age}"),
            Column(
                OtherFlows.levels,
                f"={labor}*(1+cost_overhead_rate)+"
                f"cost_repair_material*{{wear}}*{of_year('prices')}",
            ),
            Column(
                OtherFlows.planned_depot,
                "=IF(cost_is_flat,{cost_flows@planned_depot},"
                "{cost_flows@planned_labor}+{cost_flows@planned_overhead}+"
                f"{material}*IF(cost_as_published,{of_year('prices')},1))",
            ),
            Column(
                OtherFlows.overhaul_discount,
                f"=IF(cost_as_published,{of_year('discount')},"
                f"(1+cost_discount_rate)^(-{of_year('overhauls')}))",
            ),
            Column(
                OtherFlows.npv,
                f"=({{levels}}*{support}+{{cost_flows@operating}})*{of_year('discount')}+"
                "{planned_depot}*{overhaul_discount}",
            ),
        ],
        spare_rows=spare_rows,
    )


def flows(spare_rows: int) -> Grid:
    built_up = "=IF(cost_is_flat,0,{cost_calendar@overhaul}*"
    maintenance = "{labor}+{material}+{overhead}"
    return Grid(
        Outputs.flows,
        [
            Column(Flows.interval_years, "={cost_calendar@interval_years}"),
            Column(Flows.year, "=cost_first_year+{cost_calendar@elapsed}"),
            Column(
                Flows.labor,
                "=(cost_repair_labor*{cost_calendar@wear}+"
                "cost_planned_labor)*{cost_calendar@wages}",
            ),
            Column(
                Flows.material, "=cost_repair_material*{cost_calendar@wear}*{cost_calendar@prices}"
            ),
            Column(Flows.overhead, "=cost_overhead_rate*{labor}"),
            Column(
                Flows.planned_labor,
                built_up + "cost_overhaul_hours*cost_overhaul_labor_rate*{cost_calendar@wages})",
            ),
            Column(
                Flows.planned_material,
                f"{built_up}{_OVERHAUL_MATERIAL}*IF(cost_as_published,1,{{cost_calendar@prices}}))",
            ),
            Column(Flows.planned_overhead, "=cost_overhead_rate*{planned_labor}"),
            Column(
                Flows.planned_depot,
                "=IF(cost_is_flat,"
                "{cost_calendar@overhaul}*cost_overhaul_cost*{cost_calendar@prices},"
                "{planned_labor}+{planned_material}+{planned_overhead})",
            ),
            Column(
                Flows.operating,
                "=(cost_operator_cost+cost_fuel_cost)*(1+"
                "cost_operating_growth)^{cost_calendar@elapsed}",
            ),
            Column(Flows.sustaining, f"=cost_sustaining_rate*({maintenance})"),
            Column(
                Flows.indirect_support,
                f"=cost_indirect_support_rate*({maintenance}+{{sustaining}})",
            ),
            Column(
                Flows.total,
                f"={maintenance}+{{planned_depot}}+{{operating}}+{{sustaining}}+"
                f"{{indirect_support}}",
            ),
            Column(
                Flows.npv,
                "=({total}-{planned_depot})*{cost_calendar@discount}+"
                "{planned_depot}*{cost_calendar@overhaul_discount}",
            ),
            Column(
                Flows.cumulative_npv,
                "=IF({cost_calendar@elapsed}=0,0,{previous.cumulative_npv})+{npv}",
            ),
        ],
        spare_rows=spare_rows,
    )


def level_flows(spare_rows: int) -> Grid:
    def year(column: str) -> str:
        return f"INDEX({{cost_calendar.{column}}},{{calendar_row}})"

    def level(column: str) -> str:
        return f"INDEX({{cost_levels.{column}}},{{level_row}})"

    next_year = (
        'IF({previous.calendar_row}<COUNT({cost_calendar.option}),{previous.calendar_row}+1,"")'
    )
    same_year = "{previous.level_row}<cost_level_count"
    return Grid(
        Outputs.level_flows,
        [
            Column(
                LevelFlows.calendar_row,
                f'=IF({{previous.calendar_row}}="","",IF({same_year},{{previous.calendar_row}},{next_year}))',
                first="",
            ),
            Column(
                LevelFlows.level_row,
                "=IF({calendar_row}={previous.calendar_row},{previous.level_row}+1,1)",
            ),
            Column(LevelFlows.option, f"={year('option')}"),
            Column(LevelFlows.interval_years, f"={year('interval_years')}"),
            Column(LevelFlows.year, f"=cost_first_year+{year('elapsed')}"),
            Column(LevelFlows.level, f"={level('level')}"),
            Column(LevelFlows.actions, f"={level('frequency')}*{year('wear')}"),
            Column(
                LevelFlows.labor,
                f"=({{actions}}*{level('repair_hours')}+"
                f"{level('planned_hours')})*{level('labor_rate')}*{year('wages')}",
            ),
            Column(
                LevelFlows.material,
                f"=cost_system_price*{level('material_ratio')}*{{actions}}*{year('prices')}",
            ),
            Column(LevelFlows.overhead, "=cost_overhead_rate*{labor}"),
            Column(LevelFlows.total, "={labor}+{material}+{overhead}"),
            Column(LevelFlows.npv, f"={{total}}*{year('discount')}"),
        ],
        spare_rows=spare_rows,
    )


def _sum_for_option(column: str) -> str:
    return f"SUMIF({{cost_calendar.option}},{{cost_ranking@option}},{{{column}}})"


TOTALS = Grid(
    Outputs.totals,
    [
        Column(
            Totals.interval_years,
            "=INDEX({cost_alternatives.interval_years},{cost_ranking@option}-1)",
            first="",
        ),
        Column(Totals.overhauls, _if_it_fits(_sum_for_option("cost_calendar.overhaul"))),
        Column(Totals.total, _if_it_fits(_sum_for_option("cost_flows.total"))),
        Column(Totals.npv, _if_it_fits(_sum_for_option("cost_flows.npv"))),
        Column(Totals.saving, _if_it_fits("{cost_totals[0].npv}-{npv}")),
    ],
    highlight="={interval_years}=cost_best_interval_years",
)


def _if_lowest(npv: str, column: str) -> str:
    lowest = f"AND(ISNUMBER({npv}),{npv}<=MIN({{{column}}})*(1+cost_tie))"
    return f'=IF({lowest},{{cost_totals@interval_years}},"")'


def _in_last_year(column: str) -> str:
    return (
        f"SUMIFS({{cost_calendar.{column}}},{{cost_calendar.option}},{{option}},"
        f"{{cost_calendar.elapsed}},cost_years-1)"
    )


def _for_a_new_fleet(formula: str) -> str:
    return _if_it_fits(f"IF(cost_start_age>0,{{none}},{formula})")


RANKING = Grid(
    Outputs.ranking,
    [
        Column(Ranking.option),
        Column(
            Ranking.material_ratio,
            "=N(INDEX({cost_alternatives.material_ratio},{option}-1))",
            first="",
        ),
        Column(Ranking.other_npv, _for_a_new_fleet(_sum_for_option("cost_other_flows.npv"))),
        Column(Ranking.cheapest, _if_lowest("{cost_totals@npv}", "cost_totals.npv")),
        Column(Ranking.other_cheapest, _if_lowest("{other_npv}", "cost_ranking.other_npv")),
        Column(Ranking.wasted, f"={_in_last_year('overhaul')}>0"),
        Column(Ranking.last_cycle, f"={_in_last_year('standard_age')}+1"),
        Column(
            Ranking.overhauled, '=IF(N({cost_totals@overhauls})>0,{cost_totals@interval_years},"")'
        ),
        Column(Ranking.overhauled_npv, '=IF(ISNUMBER({overhauled}),{cost_totals@npv},"")'),
        Column(
            Ranking.cheapest_overhauled,
            _if_lowest("{overhauled_npv}", "cost_ranking.overhauled_npv"),
        ),
        Column(
            Ranking.extra_npv,
            _if_it_fits("IF(ISNUMBER({cheapest}),0,{cost_totals@npv}-cost_best_npv)"),
        ),
    ],
)


def _element_sum(column: str, factor: str = "") -> str:
    of_level = (
        f"SUMIFS({{cost_level_flows.{column}}},{{cost_level_flows.option}},{{option}},"
        f"{{cost_level_flows.level_row}},{{element_row}})"
    )
    yearly = f"INDEX({{cost_flows.planned_depot:indirect_support}},0,{_PAST_LEVELS})"
    return _if_it_fits(
        f"IF({{element_row}}<=cost_level_count,{of_level},SUMPRODUCT({_OF_OPTION},"
        f"{yearly}{factor}))"
    )


_PAST_LEVELS = "{element_row}-cost_level_count"
_ELEMENT_NAMES = ",".join(f'"{name}"' for name in ELEMENTS)
_WHOLE_NPV = "INDEX({cost_totals.npv},{option})"
BREAKDOWN = Grid(
    Outputs.breakdown,
    [
        Column(Breakdown.interval_years, "=INDEX({cost_totals.interval_years},{option})"),
        Column(
            Breakdown.element,
            f"=IF({{element_row}}<=cost_level_count,INDEX({{cost_levels.level}},{{element_row}}),"
            f"CHOOSE({_PAST_LEVELS},{_ELEMENT_NAMES}))",
        ),
        Column(Breakdown.total, _element_sum("total")),
        # The overhaul, first of the four, takes the first of the two discount columns.
        Column(
            Breakdown.npv,
            _element_sum(
                "npv",
                f",INDEX({{cost_calendar.overhaul_discount:discount}},0,MIN({_PAST_LEVELS},2))",
            ),
        ),
        Column(Breakdown.share, _if_it_fits(f"IF({_WHOLE_NPV}=0,{{none}},{{npv}}/{_WHOLE_NPV})")),
        Column(Breakdown.option),
        Column(Breakdown.element_row),
    ],
)

RESULTS = Figures(
    Text("Result"),
    [
        Figure(Outputs.best_interval_years, _if_it_fits("MIN({cost_ranking.cheapest})")),
        Figure(Outputs.best_npv, _if_it_fits("MIN({cost_totals.npv})")),
        Figure(Outputs.best_saving, _if_it_fits("MAX({cost_totals.saving})")),
        Figure(
            Outputs.other_method_interval_years,
            _for_a_new_fleet("MIN({cost_ranking.other_cheapest})"),
        ),
    ],
)

_CHEAPEST_OPTION = "MATCH(N(cost_best_option_years),{cost_totals.interval_years},0)"
PAYBACK = Grid(
    Outputs.payback,
    [
        Column(Payback.elapsed, "=MIN({previous.elapsed}+1,cost_years-1)", first=""),
        Column(Payback.year, "=cost_first_year+{elapsed}"),
        Column(
            Payback.saving,
            f"=INDEX({{cost_flows.cumulative_npv}},{{elapsed}}+1)-INDEX({{cost_flows.cumulative_npv}},({_CHEAPEST_OPTION}-1)*cost_years+{{elapsed}}+1)",
        ),
    ],
)

_OPTIONS = "{cost_ranking.overhauled}"
WORKINGS = Figures(
    Text("Workings"),
    [
        Figure(Outputs.level_count, "=ROWS({cost_levels.level})"),
        Figure(
            Outputs.repair_labor,
            "=SUMPRODUCT({cost_levels.frequency},{cost_levels.repair_hours},"
            "{cost_levels.labor_rate})",
        ),
        Figure(
            Outputs.planned_labor,
            "=SUMPRODUCT({cost_levels.planned_hours},{cost_levels.labor_rate})",
        ),
        Figure(
            Outputs.repair_material,
            "=cost_system_price*SUMPRODUCT({cost_levels.frequency},{cost_levels.material_ratio})",
        ),
        Figure(Outputs.as_published, '=cost_method="published"'),
        Figure(
            Outputs.best_option_years,
            f"=IF(COUNT({_OPTIONS})>0,MIN({{cost_ranking.cheapest_overhauled}}),{{none}})",
        ),
        Figure(Outputs.is_flat, "=ISNUMBER(cost_overhaul_cost)"),
        Figure(
            Outputs.fits,
            "=COUNT({cost_level_flows.option})=ROWS({cost_ranking.option})*cost_years*cost_level_count",
        ),
        Figure(Outputs.tie),
    ],
)
