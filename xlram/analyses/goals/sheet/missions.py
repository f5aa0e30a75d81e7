"""Usage on the sheet: the means between failures, the mission curves, and Figs. 8 to 13."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from xlram.analyses.goals.missions import points_a_curve
from xlram.analyses.goals.names import folded
from xlram.analyses.goals.outputs import CANNOT_BE_MET, METRICS, MISSIONS
from xlram.analyses.goals.sheet.parts import UNKNOWN, if_number, or_none, scenario_row
from xlram.document.blocks import (
    Axis,
    Block,
    Calc,
    Cell,
    Chart,
    Column,
    Grid,
    Page,
    Paragraph,
    Series,
    Span,
)
from xlram.study.columns import Floats, row_count
from xlram.study.results import Results
from xlram.words import Either, Join, Phrase, Ref, Text

MOST_CURVES_A_CHART = 6  # as many as there are kinds of line
MOST_CHARTS = 40
WIDEST_SPREAD = 30  # of the means on one chart; a shorter curve would hug the axis


def _of_scenario(column: str) -> str:
    return f"INDEX({{{column}}},{{scenario_row}})"


def _of_measure(column: str) -> str:
    return f"INDEX({{goals_metrics.{column}}},{{usage_row}})"


_FAILURES = _of_scenario("goals_values.failures")
_MISSIONS = _of_scenario("goals_scenarios.missions")
_STEP = "{curve_mean}/goals_steps_a_mean*(1-goals_rounding)"
_MEAN, _MISSION_MEAN = "{mean_between_failures}", "{mission_mean_between_failures}"
_METRICS = Grid(
    METRICS.name,
    [
        Column("scenario", if_number("{scenario_row}", _of_scenario("goals_times.scenario"))),
        Column("metric", "={goals_usage@metric}"),
        Column("amount", "={goals_usage@amount}"),
        Column("mean_between_failures", if_number(_FAILURES, f"{{amount}}/{_FAILURES}")),
        Column("per_mission", f"=IF({_MISSIONS}>0,{{amount}}/{_MISSIONS},{{none}})"),
        Column(
            "mission_mean_between_failures",
            or_none("{per_mission}", "-{per_mission}/LN(goals_mission_reliability)"),
        ),
        Column(
            "curve_mean",
            f"=IF(ISNUMBER({_MISSION_MEAN}),{_MISSION_MEAN},IF(ISNUMBER({_MEAN}),{_MEAN},{{none}}))",
        ),
        Column(
            "curve_step", f"=IF(N({{curve_mean}})>0,ROUNDUP({_STEP},-INT(LOG10({_STEP}))),{{none}})"
        ),
        Column("scenario_row", f"={scenario_row('{goals_usage@scenario}')}", words=UNKNOWN),
        Column("row", "={previous.row}+1", first=""),
    ],
)
_CURVES = Grid(
    MISSIONS.name,
    [
        Column("scenario", f"={_of_measure('scenario')}"),
        Column("metric", f"={_of_measure('metric')}"),
        Column(
            "usage", if_number(_of_measure("curve_step"), f"{{point}}*{_of_measure('curve_step')}")
        ),
        Column("reliability", if_number("{usage}", f"EXP(-{{usage}}/{_of_measure('curve_mean')})")),
        Column("success", if_number("{usage}", "goals_ao_used*{reliability}")),
        Column("point"),
        Column("usage_row"),
    ],
)


def grids(values: Results) -> list[Block]:
    return [_METRICS, _CURVES]


def _alike_in_size(rows: Sequence[int], means: Floats) -> list[list[int]]:
    groups: list[list[int]] = []
    for row in sorted(rows, key=lambda row: -means[row]):
        last = groups[-1] if groups else []
        if 0 < len(last) < MOST_CURVES_A_CHART and means[last[0]] <= WIDEST_SPREAD * means[row]:
            last.append(row)
        else:
            groups.append([row])
    return [sorted(group) for group in groups]


def _one_mission(values: Results, rows: Sequence[int], column: str) -> Series:
    """The point of each curve at which the required mission reliability applies."""
    amounts = values[METRICS.name]["per_mission"]
    usage = [Ref(METRICS.name, row, "per_mission") for row in rows if not np.isnan(amounts[row])]
    goal: Cell = Ref("goals_mission_reliability")
    if column == "success":
        success = values["goals_ao_used"] * values["goals_mission_reliability"]
        goal = Calc("=goals_ao_used*goals_mission_reliability", success)
    return Series(Text("Goal for one mission"), usage, [goal] * len(usage), "mark")


def _chart_pairs(
    values: Results, subject: str, rows: Sequence[int], named_by: str, unit: Phrase
) -> Iterator[Chart]:
    """Reliability and success, with one curve for each of these rows of goals_metrics."""
    points = points_a_curve(row_count(values[METRICS.name]))
    usage = MISSIONS.by_name["usage"]
    across = Axis(usage, Text("{label} ({unit})", label=usage.label, unit=unit), low=0)

    def curve(row: int, column: str) -> Series:
        name, ends = Ref(METRICS.name, row, named_by), (row * points, (row + 1) * points)
        unmet = Join([name, CANNOT_BE_MET], ": ")
        return Series(
            Either(Ref(METRICS.name, row, "curve_mean"), name, unmet),
            Span(MISSIONS.name, "usage", *ends),
            Span(MISSIONS.name, column, *ends),
        )

    for some in _alike_in_size(rows, values[METRICS.name]["curve_mean"]):
        for column in ("reliability", "success"):
            field = MISSIONS.by_name[column]
            # A lone curve has no legend, so the title names it.
            about = [subject, values[METRICS.name][named_by][some[0]]][: 1 + (len(some) == 1)]
            yield Chart(
                Join([field.label, Join(about, ", ")], ": "),
                across,
                Axis(field, low=0, high=1),
                [*(curve(row, column) for row in some), _one_mission(values, some, column)],
                rows=18,
            )


def _charts(values: Results) -> Iterator[Chart]:
    """The scenarios side by side in the first measure, then the other measures of each scenario."""
    means = values[METRICS.name]
    drawn = np.flatnonzero(~np.isnan(means["curve_step"])).tolist()
    first = means["metric"][0]
    alike = [row for row in drawn if folded(means["metric"][row]) == folded(first)]
    if len(alike) > 1:
        yield from _chart_pairs(values, first, alike, "scenario", first)
        drawn = sorted(set(drawn) - set(alike))
    by_scenario = defaultdict(list)
    for row in drawn:
        by_scenario[means["scenario"][row]].append(row)
    for scenario, rows in by_scenario.items():
        yield from _chart_pairs(values, scenario, rows, "metric", Text("each measure's own unit"))


def pages(values: Results) -> list[Page]:
    charts = list(islice(_charts(values), MOST_CHARTS + 1))
    blocks: list[Block] = [*charts[:MOST_CHARTS]]
    if len(charts) > MOST_CHARTS:
        cut = Text(
            "The first {count} charts are drawn; goals_missions holds every curve.",
            count=MOST_CHARTS,
        )
        blocks.insert(0, Paragraph(cut, "note"))
    if np.isnan(values[METRICS.name]["curve_step"]).any():
        left_out = Text(
            "A measure that had no mean between failures at the run is not drawn. If an edit gives "
            "it one, run xlram again to draw it."
        )
        blocks.insert(0, Paragraph(left_out, "note"))
    return [
        Page(Text("Usage measures"), Text("Goals for each usage measure"), [_METRICS]),
        Page(Text("Mission charts"), MISSIONS.label, blocks),
        Page(Text("Mission curves"), Text("Points of the mission charts"), [_CURVES]),
    ]
