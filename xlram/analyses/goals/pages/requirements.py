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
    REQUIREMENT_LABELS,
    Metrics,
    Needs,
    Outputs,
    RamValues,
    Requirements,
)
from xlram.analyses.goals.pages.parts import UNKNOWN, if_number, or_none, scenario_row
from xlram.analyses.goals.spec import Inputs, Scenarios, Usage
from xlram.document import Block, Calc, Cell, Column, Figure, Grid, Matrix, Paragraph, cell
from xlram.study.fields import Field
from xlram.study.records import FieldRef
from xlram.words import Either, Phrase, Ref, Text

MOST_SCENARIOS_SHOWN = 5
MEASURES_ON_SUMMARY = 1  # more would leave no room for its chart
# The Summary and the mission charts are arranged by these names as they were run.
_ARRANGEMENT = (Usage.scenario, Usage.metric, Scenarios.scenario)
_GROUPS = {
    "ao": Text("Availability"),
    "mctbf": Text("Reliability"),
    "mttr": Text("Maintainability"),
}


def _chosen(choice: Ref, otherwise: str) -> str:
    return f"=IF(LEN({choice.name})=0,{otherwise},{scenario_row(choice.name)})"


_MISSIONS = "{goals_scenarios.missions}"
_LAST_WITH_MISSIONS = f"SUMPRODUCT(MAX(({_MISSIONS}>0)*{{goals_times.row}}))"
WORKINGS = (
    Figure(Outputs.strictest, "=AND(NOT(goals_published),LEN(goals_mission_scenario)=0)"),
    Figure(Outputs.maintenance_row, _chosen(Inputs.maintenance_scenario, "1"), words=UNKNOWN),
    Figure(
        Outputs.mission_row,
        _chosen(
            Inputs.mission_scenario,
            f"IF(MAX({_MISSIONS})>0,{_LAST_WITH_MISSIONS},ROWS({_MISSIONS}))",
        ),
        words=UNKNOWN,
    ),
)


def _source(key: str) -> FieldRef:
    """The column that a requirement is taken from."""
    column: FieldRef = getattr(Metrics if key in BY_MEASURE else RamValues, key)
    return column


def _last_row(among: str, rows: str) -> str:
    return f"SUMPRODUCT(MAX({among}*{rows}))"


def _strictest_row(needs: str, same: str, rows: str, unmet_first: bool = True) -> str:
    """The last row that cannot be met, or else the last that needs the most."""
    most = f"{same}ISNUMBER({needs})*({needs}>={{greatest}}/(1+goals_sum_tolerance))"
    if unmet_first:
        unmet = f"{same}ISTEXT({needs})"
        return f"IF(SUMPRODUCT(1*{unmet})>0,{_last_row(unmet, rows)},{_last_row(most, rows)})"
    return f"IF(SUMPRODUCT({most})>0,{_last_row(most, rows)},{{none}})"


def _formulas(key: str) -> tuple[str, str | None, str | None, str | None]:
    """A requirement's value, scenario, greatest need and row."""
    if key == "ao":
        return "=goals_ao_used", None, None, None
    needs = cell(_source(key))
    value = or_none(f"INDEX({needs},{{row}})", f"INDEX({needs},{{row}})")
    scenario = if_number("{row}", "INDEX({goals_times.scenario},{row})")
    if key in (*AVAILABILITY, *MAINTAINABILITY):
        return value, scenario, None, "=goals_maintenance_row"
    if key == "mctbf":
        strictest = _strictest_row(needs, "", "{goals_times.row}")
        row = f"=IF(goals_strictest,{strictest},goals_mission_row)"
        return value, scenario, f"=MAX({needs})", row
    same, rows = "({goals_metrics.metric}={metric})*", "{goals_metrics.row}"
    strictest = _strictest_row(needs, same, rows, unmet_first=key == "mean_between_failures")
    in_mission = f"{same}({{goals_metrics.scenario_row}}=goals_mission_row)"
    named = f"IF(SUMPRODUCT({in_mission})=1,SUMPRODUCT({in_mission}*{rows}),{{none}})"
    of_row = if_number("{row}", "INDEX({goals_metrics.scenario},{row})")
    of_mission = if_number("goals_mission_row", "INDEX({goals_times.scenario},goals_mission_row)")
    return (
        value,
        f"=IF(goals_strictest,{of_row[1:]},{of_mission[1:]})",
        f"=SUMPRODUCT(MAX({same}{{goals_needs.{key}}}))",
        f"=IF(goals_strictest,{strictest},{named})",
    )


NEEDS = Grid(
    Outputs.needs,
    [Column(getattr(Needs, key), f"=N({{goals_metrics@{key}}})") for key in BY_MEASURE],
)


def grid(study: Inputs, results: Outputs) -> Grid:
    value, scenario, greatest, row = zip(
        *map(_formulas, results.requirements.requirement), strict=True
    )
    return Grid(
        Outputs.requirements,
        [
            Column(Requirements.requirement),
            Column(Requirements.metric, rests_on=_ARRANGEMENT if study.usage else ()),
            Column(Requirements.value, value),
            Column(Requirements.scenario, scenario),
            Column(Requirements.greatest, greatest),
            Column(Requirements.row, row),
        ],
    )


def _shown_scenarios(results: Outputs) -> list[int]:
    """The first few, which always include those that set the requirements."""
    for_mctbf = int(results.requirements.row[MCTBF_ROW])
    chosen = [results.maintenance_row - 1, for_mctbf - 1, results.mission_row - 1]
    rows = dict.fromkeys([*chosen, *range(len(results.values))])
    return sorted(list(rows)[:MOST_SCENARIOS_SHOWN])


def _shown_measures(results: Outputs, most: int | None) -> set[str]:
    """The first few, with those of the scenario that sets reliability ahead of the others."""
    means = results.metrics
    others_last = np.argsort(means.scenario_row != results.mission_row, kind="stable")
    return set(list(rows_by_name(means.metric[others_last]))[:most])


def _format_of(results: Outputs, key: str) -> Field:
    """A field of the row's own, since the rows differ in unit and size."""
    field = _source("aa" if key == "ao" else key).field
    if key in AVAILABILITY and results.ao_used > 0.99:
        return replace(field, digits=3 if results.ao_used < 0.9999 else 6)
    return replace(field)


def _basis(key: str, row: int) -> Phrase:
    if key == "ao":
        return Either(Inputs.ao, Text("at least; as set"), Text("at least; readiness"))
    scenario = Requirements.scenario[row]
    if key in MAINTAINABILITY:
        return Text("at most; {scenario}", scenario=scenario)
    return Text("at least; {scenario}", scenario=scenario)


def _label(key: str, metric: str | None) -> Phrase:
    label = REQUIREMENT_LABELS[key]
    return Text("{label} ({unit})", label=label, unit=metric) if metric else label


def _shown(results: Outputs, ref: Ref, like: Field) -> Calc:
    return Calc(f"={cell(ref)}", results.context.shown(ref), like)


def _rows(results: Outputs, scenarios: list[int], measures: set[str]) -> Iterator[list[Cell]]:
    required = results.requirements
    names, usage_rows = (
        results.values.scenario,
        rows_by_pair(results.metrics.scenario, results.metrics.metric),
    )

    def source(key: str, metric: str | None, scenario: int) -> Ref | None:
        if key not in BY_MEASURE:
            return Outputs.ao_used if key == "ao" else _source(key)[scenario]
        row = usage_rows.get((folded(names[scenario]), folded(metric)))
        return None if row is None else _source(key)[row]

    for row, (key, metric) in enumerate(zip(required.requirement, required.metric, strict=True)):
        if metric and folded(metric) not in measures:
            continue
        like = _format_of(results, key)
        refs = [*(source(key, metric, each) for each in scenarios), Requirements.value[row]]
        figures = [_shown(results, ref, like) if ref else DASH for ref in refs]
        yield [_GROUPS.get(key), _label(key, metric), *figures, _basis(key, row)]


def to_require(results: Outputs, most_measures: int | None = None) -> Matrix:
    """Each row has its own number format, which one column of a grid cannot give."""
    scenarios = _shown_scenarios(results)
    header: list[Cell] = [
        Text("RAM element"),
        Text("RAM measure"),
        *(RamValues.scenario[row] for row in scenarios),
        Text("Requirement"),
        Text("Basis of the requirement"),
    ]
    rows = list(_rows(results, scenarios, _shown_measures(results, most_measures)))
    return Matrix(Text("RAM values and requirements"), header, rows)


def summary(results: Outputs) -> list[Block]:
    table = to_require(results, MEASURES_ON_SUMMARY)
    if len(table.rows) < len(results.requirements) or len(results.values) > MOST_SCENARIOS_SHOWN:
        more = Text("The pages that follow give every scenario and usage measure.")
        return [table, Paragraph(more, "note")]
    return [table]
