"""Usage on the sheet: the means between failures, the mission curves, and Figs. 8 to 13."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice

import numpy as np

from xlram.analyses.goals.missions import points_a_curve
from xlram.analyses.goals.names import folded
from xlram.analyses.goals.outputs import CANNOT_BE_MET, Metrics, Missions, Outputs, RamValues, Times
from xlram.analyses.goals.pages.parts import UNKNOWN, if_number, or_none, scenario_row
from xlram.analyses.goals.spec import Inputs, Scenarios
from xlram.document import (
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
    cell,
    span,
)
from xlram.study.columns import Floats
from xlram.study.records import FieldRef
from xlram.words import Either, Join, Phrase, Ref, Text

MOST_CURVES_A_CHART = 6  # as many as there are kinds of line
MOST_CHARTS = 40
MOST_ROWS_ABOVE_CHARTS = 30  # a longer table fills a page of its own
WIDEST_SPREAD = 30  # of the means on one chart; a shorter curve would hug the axis


def _of_scenario(column: Ref) -> str:
    return f"INDEX({cell(column)},{{scenario_row}})"


def _of_measure(column: str) -> str:
    return f"INDEX({{goals_metrics.{column}}},{{usage_row}})"


_FAILURES = _of_scenario(RamValues.failures)
_MISSIONS = _of_scenario(Scenarios.missions)
_STEP = "{curve_mean}/goals_steps_a_mean*(1-goals_rounding)"
_MEAN, _MISSION_MEAN = "{mean_between_failures}", "{mission_mean_between_failures}"
METRICS = Grid(
    Outputs.metrics,
    [
        Column(Metrics.scenario, if_number("{scenario_row}", _of_scenario(Times.scenario))),
        Column(Metrics.metric, "={goals_usage@metric}"),
        Column(Metrics.amount, "={goals_usage@amount}"),
        Column(Metrics.mean_between_failures, if_number(_FAILURES, f"{{amount}}/{_FAILURES}")),
        Column(Metrics.per_mission, f"=IF({_MISSIONS}>0,{{amount}}/{_MISSIONS},{{none}})"),
        Column(
            Metrics.mission_mean_between_failures,
            or_none("{per_mission}", "-{per_mission}/LN(goals_mission_reliability)"),
        ),
        Column(
            Metrics.curve_mean,
            f"=IF(ISNUMBER({_MISSION_MEAN}),{_MISSION_MEAN},IF(ISNUMBER({_MEAN}),{_MEAN},{{none}}))",
            beside=True,
        ),
        Column(
            Metrics.curve_step,
            f"=IF(N({{curve_mean}})>0,ROUNDUP({_STEP},-INT(LOG10({_STEP}))),{{none}})",
            beside=True,
        ),
        Column(
            Metrics.scenario_row,
            f"={scenario_row('{goals_usage@scenario}')}",
            words=UNKNOWN,
            beside=True,
        ),
        Column(Metrics.row, "={previous.row}+1", first="", beside=True),
    ],
)
CURVES = Grid(
    Outputs.missions,
    [
        Column(Missions.scenario, f"={_of_measure('scenario')}"),
        Column(Missions.metric, f"={_of_measure('metric')}"),
        Column(
            Missions.usage,
            if_number(_of_measure("curve_step"), f"{{point}}*{_of_measure('curve_step')}"),
        ),
        Column(
            Missions.reliability,
            if_number("{usage}", f"EXP(-{{usage}}/{_of_measure('curve_mean')})"),
        ),
        Column(Missions.success, if_number("{usage}", "goals_ao_used*{reliability}")),
        Column(Missions.point),
        Column(Missions.usage_row),
    ],
)


def _alike_in_size(rows: Sequence[int], means: Floats) -> list[list[int]]:
    groups: list[list[int]] = []
    for row in sorted(rows, key=lambda row: -means[row]):
        last = groups[-1] if groups else []
        if 0 < len(last) < MOST_CURVES_A_CHART and means[last[0]] <= WIDEST_SPREAD * means[row]:
            last.append(row)
        else:
            groups.append([row])
    return [sorted(group) for group in groups]


def _one_mission(study: Inputs, results: Outputs, rows: Sequence[int], column: Ref) -> Series:
    """The point of each curve at which the required mission reliability applies."""
    amounts = results.metrics.per_mission
    usage = [Metrics.per_mission[row] for row in rows if not np.isnan(amounts[row])]
    goal: Cell = Inputs.mission_reliability
    if column == Missions.success:
        success = results.ao_used * study.mission_reliability
        goal = Calc("=goals_ao_used*goals_mission_reliability", success)
    return Series(Text("Goal for one mission"), usage, [goal] * len(usage), "mark")


def _titles(results: Outputs, rows: Sequence[int]) -> dict[FieldRef, Phrase]:
    """What a pair of charts says of one of its curves: the first that has missions, if any."""
    row = min(rows, key=lambda row: bool(np.isnan(results.metrics.per_mission[row])))
    usage, mean, goal = (
        Metrics.per_mission[row],
        Metrics.curve_mean[row],
        Inputs.mission_reliability,
    )
    names = {"scenario": Metrics.scenario[row], "metric": Metrics.metric[row]}
    reliability = Either(
        usage,
        Text(
            "In {scenario}, {goal:.1%} of missions of {usage:.1f} {metric} must end without a "
            "failure",
            goal=goal,
            usage=usage,
            **names,
        ),
        Either(
            mean,
            Text(
                "In {scenario}, a unit must average {mean:.1f} {metric} between failures",
                mean=mean,
                **names,
            ),
            Join([names["scenario"], CANNOT_BE_MET], ": "),
        ),
    )
    success = Either(
        usage,
        Text(
            "In {scenario}, {success:.1%} of missions find the unit up and end without a failure",
            success=Outputs.ao_used * goal,
            scenario=names["scenario"],
        ),
        Text(
            "In {scenario}, mission success is at most the Ao of {ao:.1%}",
            ao=Outputs.ao_used,
            scenario=names["scenario"],
        ),
    )
    return {Missions.reliability: reliability, Missions.success: success}


def _chart_pairs(
    study: Inputs, results: Outputs, rows: Sequence[int], named_by: Ref, unit: Phrase
) -> Iterator[Chart]:
    """Reliability and success, with one curve for each of these rows of goals_metrics."""
    points = points_a_curve(len(results.metrics))
    usage = Missions.usage
    across = Axis(usage, Text("{label} ({unit})", label=usage.label, unit=unit), low=0)

    def curve(row: int, column: Ref) -> Series:
        name, ends = named_by[row], (row * points, (row + 1) * points)
        unmet = Join([name, CANNOT_BE_MET], ": ")
        return Series(
            Either(Metrics.curve_mean[row], name, unmet),
            span(Missions.usage, *ends),
            span(column, *ends),
        )

    for some in _alike_in_size(rows, results.metrics.curve_mean):
        for column, title in _titles(results, some).items():
            series = [
                *(curve(row, column) for row in some),
                _one_mission(study, results, some, column),
            ]
            yield Chart(title, across, Axis(column, low=0, high=1), series, rows=15)


def _charts(study: Inputs, results: Outputs) -> Iterator[Chart]:
    """The scenarios side by side in the first measure, then the other measures of each scenario."""
    means = results.metrics
    drawn = np.flatnonzero(~np.isnan(means.curve_step)).tolist()
    first = means.metric[0]
    alike = [row for row in drawn if folded(means.metric[row]) == folded(first)]
    if len(alike) > 1:
        yield from _chart_pairs(study, results, alike, Metrics.scenario, first)
        drawn = sorted(set(drawn) - set(alike))
    by_scenario = defaultdict(list)
    for row in drawn:
        by_scenario[means.scenario[row]].append(row)
    for rows in by_scenario.values():
        yield from _chart_pairs(
            study, results, rows, Metrics.metric, Text("each measure's own unit")
        )


def pages(study: Inputs, results: Outputs) -> list[Page]:
    charts = list(islice(_charts(study, results), MOST_CHARTS + 1))
    blocks: list[Block] = [*charts[:MOST_CHARTS]]
    if len(charts) > MOST_CHARTS:
        cut = Text(
            "The first {count} charts are drawn; the Mission curves sheet holds every curve.",
            count=MOST_CHARTS,
        )
        blocks.insert(0, Paragraph(cut, "note"))
    if np.isnan(results.metrics.curve_step).any():
        left_out = Text(
            "A measure that had no mean between failures at the run is not drawn. If an edit "
            "gives it one, run xlram again to draw it."
        )
        blocks.insert(0, Paragraph(left_out, "note"))
    table = Page(Text("Usage measures"), Text("Goals for each usage measure"), [METRICS])
    printed = [table, Page(Text("Mission charts"), Outputs.missions.label, blocks)]
    if len(results.metrics) <= MOST_ROWS_ABOVE_CHARTS:
        printed = [replace(table, blocks=[METRICS, *blocks])]
    return [
        *printed,
        Page(Text("Mission curves"), Text("Points of the mission charts"), [CURVES], printed=False),
    ]
