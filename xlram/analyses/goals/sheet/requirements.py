"""Table 14 on the sheet: the scenarios side by side, and the values to require."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xlram.analyses.goals.names import folded, rows_by_name, rows_by_pair
from xlram.analyses.goals.outputs import (
    AVAILABILITY,
    BY_MEASURE,
    DASH,
    MAINTAINABILITY,
    MCTBF_ROW,
    METRICS,
    NEEDS,
    REQUIREMENT_LABELS,
    REQUIREMENTS,
    VALUES,
)
from xlram.analyses.goals.sheet.parts import COUNT, UNKNOWN, if_number, or_none, scenario_row
from xlram.document.blocks import (
    Block,
    Calc,
    Cell,
    Check,
    Column,
    Figure,
    Grid,
    Matrix,
    Paragraph,
    cell,
)
from xlram.study.columns import row_count
from xlram.study.fields import Field
from xlram.study.results import Results
from xlram.words import Either, Phrase, Ref, Text

MOST_SCENARIOS_SHOWN = 5
MOST_MEASURES_SHOWN = 8
# The Summary and the mission charts are arranged by these names as they were run.
_ARRANGEMENT = ("goals_usage.scenario", "goals_usage.metric", "goals_scenarios.scenario")
_GROUPS = {
    "ao": Text("Availability"),
    "mctbf": Text("Reliability"),
    "mttr": Text("Maintainability"),
}


def _chosen(name: str, otherwise: str) -> str:
    return f"=IF(LEN({name})=0,{otherwise},{scenario_row(name)})"


_MISSIONS = "{goals_scenarios.missions}"
_LAST_WITH_MISSIONS = f"SUMPRODUCT(MAX(({_MISSIONS}>0)*{{goals_times.row}}))"
WORKINGS = (
    Figure("goals_strictest", "=AND(NOT(goals_published),LEN(goals_mission_scenario)=0)"),
    Figure("goals_maintenance_row", _chosen("goals_maintenance_scenario", "1"), words=UNKNOWN),
    Figure(
        "goals_mission_row",
        _chosen(
            "goals_mission_scenario",
            f"IF(MAX({_MISSIONS})>0,{_LAST_WITH_MISSIONS},ROWS({_MISSIONS}))",
        ),
        words=UNKNOWN,
    ),
)


def _last_row(among: str, rows: str) -> str:
    return f"SUMPRODUCT(MAX({among}*{rows}))"


def _strictest_row(needs: str, own: str, rows: str, unmet_first: bool = True) -> str:
    """The last row that cannot be met, or else the last that needs the most."""
    most = f"{own}ISNUMBER({needs})*({needs}>={{greatest}}/(1+goals_sum_tolerance))"
    if unmet_first:
        unmet = f"{own}ISTEXT({needs})"
        return f"IF(SUMPRODUCT(1*{unmet})>0,{_last_row(unmet, rows)},{_last_row(most, rows)})"
    return f"IF(SUMPRODUCT({most})>0,{_last_row(most, rows)},{{none}})"


def _formulas(key: str) -> tuple[str, str | None, str | None, str | None]:
    """A requirement's value, scenario, greatest need and row."""
    if key == "ao":
        return "=goals_ao_used", None, None, None
    needs = f"{{{(METRICS if key in BY_MEASURE else VALUES).name}.{key}}}"
    value = or_none(f"INDEX({needs},{{row}})", f"INDEX({needs},{{row}})")
    scenario = if_number("{row}", "INDEX({goals_times.scenario},{row})")
    if key in (*AVAILABILITY, *MAINTAINABILITY):
        return value, scenario, None, "=goals_maintenance_row"
    if key == "mctbf":
        strictest = _strictest_row(needs, "", "{goals_times.row}")
        row = f"=IF(goals_strictest,{strictest},goals_mission_row)"
        return value, scenario, f"=MAX({needs})", row
    own, rows = "({goals_metrics.metric}={metric})*", "{goals_metrics.row}"
    strictest = _strictest_row(needs, own, rows, unmet_first=key == "mean_between_failures")
    in_mission = f"{own}({{goals_metrics.scenario_row}}=goals_mission_row)"
    named = f"IF(SUMPRODUCT({in_mission})=1,SUMPRODUCT({in_mission}*{rows}),{{none}})"
    of_row = if_number("{row}", "INDEX({goals_metrics.scenario},{row})")
    of_mission = if_number("goals_mission_row", "INDEX({goals_times.scenario},goals_mission_row)")
    return (
        value,
        f"=IF(goals_strictest,{of_row[1:]},{of_mission[1:]})",
        f"=SUMPRODUCT(MAX({own}{{{NEEDS.name}.{key}}}))",
        f"=IF(goals_strictest,{strictest},{named})",
    )


NEEDS_GRID = Grid(NEEDS.name, [Column(key, f"=N({{goals_metrics@{key}}})") for key in BY_MEASURE])


def grid(values: Results) -> Grid:
    value, scenario, greatest, row = zip(
        *map(_formulas, values[REQUIREMENTS.name]["requirement"]), strict=True
    )
    return Grid(
        REQUIREMENTS.name,
        [
            Column("requirement"),
            Column("metric", rests_on=_ARRANGEMENT if values.has("goals_usage") else ()),
            Column("value", value),
            Column("scenario", scenario),
            Column("greatest", greatest),
            Column("row", row),
        ],
    )


def check(values: Results) -> Check:
    found = "COUNT(goals_maintenance_row,goals_mission_row)"
    wanted, count = "2", 2
    if values.has("goals_usage"):
        found += "+COUNT({goals_metrics.scenario_row})"
        wanted += "+ROWS({goals_usage.scenario})"
        count += row_count(values["goals_usage"])
    return Check(
        Text("each scenario that the choices and the usage name is found"),
        Calc(f"={found}", count, COUNT),
        Calc(f"={wanted}", count, COUNT) if count > 2 else count,
    )


def _shown_scenarios(values: Results) -> list[int]:
    """The first few, which always include those that set the requirements."""
    for_mctbf = int(values[REQUIREMENTS.name]["row"][MCTBF_ROW])
    chosen = [values["goals_maintenance_row"] - 1, for_mctbf - 1, values["goals_mission_row"] - 1]
    rows = dict.fromkeys([*chosen, *range(row_count(values[VALUES.name]))])
    return sorted(list(rows)[:MOST_SCENARIOS_SHOWN])


def _shown_measures(values: Results) -> set[str]:
    """The first few, with those of the scenario that sets reliability ahead of the others."""
    means = values[METRICS.name]
    others_last = np.argsort(means["scenario_row"] != values["goals_mission_row"], kind="stable")
    return set(list(rows_by_name(means["metric"][others_last]))[:MOST_MEASURES_SHOWN])


def _format_of(values: Results, key: str) -> Field:
    """A field of the row's own, since the rows differ in unit and size."""
    field = (METRICS if key in BY_MEASURE else VALUES).by_name["aa" if key == "ao" else key]
    if key in AVAILABILITY and values["goals_ao_used"] > 0.99:
        return replace(field, digits=3 if values["goals_ao_used"] < 0.9999 else 6)
    return replace(field)


def _basis(key: str, row: int) -> Phrase:
    if key == "ao":
        return Either(Ref("goals_ao"), Text("at least; as set"), Text("at least; readiness"))
    scenario = Ref(REQUIREMENTS.name, row, "scenario")
    if key in MAINTAINABILITY:
        return Text("at most; {scenario}", scenario=scenario)
    return Text("at least; {scenario}", scenario=scenario)


def _rows(values: Results, scenarios: list[int]) -> Iterator[list[Cell]]:
    required, measures = values[REQUIREMENTS.name], _shown_measures(values)
    names, usage_rows = (
        values[VALUES.name]["scenario"],
        rows_by_pair(values[METRICS.name], "metric"),
    )

    def source(key: str, metric: str | None, scenario: int) -> Ref | None:
        if key not in BY_MEASURE:
            return Ref("goals_ao_used") if key == "ao" else Ref(VALUES.name, scenario, key)
        row = usage_rows.get((folded(names[scenario]), folded(metric)))
        return None if row is None else Ref(METRICS.name, row, key)

    for row, (key, metric) in enumerate(
        zip(required["requirement"], required["metric"], strict=True)
    ):
        if metric and folded(metric) not in measures:
            continue
        label: Phrase = REQUIREMENT_LABELS[key]
        if metric:
            label = Text("{label} ({unit})", label=label, unit=metric)
        like = _format_of(values, key)
        refs = [
            *(source(key, metric, each) for each in scenarios),
            Ref(REQUIREMENTS.name, row, "value"),
        ]
        figures = [Calc(f"={cell(ref)}", values.shown(ref), like) if ref else DASH for ref in refs]
        yield [_GROUPS.get(key), label, *figures, _basis(key, row)]


def summary(values: Results) -> list[Block]:
    scenarios = _shown_scenarios(values)
    header: list[Cell] = [
        Text("RAM element"),
        Text("RAM measure"),
        *(Ref(VALUES.name, row, "scenario") for row in scenarios),
        Text("Requirement"),
        Text("Basis of the requirement"),
    ]
    rows = list(_rows(values, scenarios))
    blocks: list[Block] = [Matrix(Text("RAM values and requirements"), header, rows)]
    if len(rows) < row_count(values[REQUIREMENTS.name]) or len(scenarios) < row_count(
        values[VALUES.name]
    ):
        more = Text("Further scenarios and measures are on the sheets that follow.")
        blocks.append(Paragraph(more, "note"))
    return blocks
