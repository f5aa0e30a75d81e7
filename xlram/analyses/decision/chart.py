"""All the evidence on one axis of years, with limits as lines."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlram.analyses.decision.spec import ALTERNATIVES, INTERVAL, NEAR, SOURCES
from xlram.analyses.decision.verdict import LIMIT, YEARS
from xlram.document.blocks import Axis, Calc, Cell, Chart, Series, cell
from xlram.study.fields import Field
from xlram.study.offers import Evidence
from xlram.study.results import Results
from xlram.words import Ref, Text

MOST_LABELED = 12
MOST_DRAWN = 200
DISTANT = 6  # times the answer; a limit further out would squeeze the rest into a corner
LIMIT_LINE = {"line": {"color": "#C55A11", "width": 2}}


def _cost_series(values: Results) -> Iterator[Series]:
    table = values[ALTERNATIVES.name]
    if not values["decision_has_options"]:
        return

    def points(test: str, column: str, kept: Sequence[object]) -> list[Cell]:
        """A point that does not belong falls on the cheapest, which always does."""
        otherwise = "IF(decision_has_options,decision_cheapest_years,NA())"
        return [
            Calc(
                f"=IF({test}({cell(Ref(ALTERNATIVES.name, row, column))}),"
                f"{cell(Ref(ALTERNATIVES.name, row, INTERVAL.name))},{otherwise})",
                table[INTERVAL.name][row] if belongs else values["decision_cheapest_years"],
            )
            for row, belongs in enumerate(kept)
        ]

    options = points("ISNUMBER", "option", table["option"] > 0)
    near = points("AND", NEAR.name, table[NEAR.name])
    marker = {"type": "triangle", "size": 9, "fill": {"color": "#548235"}, "border": {"none": True}}
    yield Series(NEAR.label, near, [2] * len(near), "points", {"marker": marker})
    yield Series(Text("Costed option"), options, [1] * len(options), "hollow")


def _counted(row: int) -> Ref:
    return Ref(SOURCES.name, row, "counted")


def _evidence_series(
    values: Results, evidence: Sequence[Evidence], rows: Sequence[int], top: int
) -> Iterator[Series]:
    if len(rows) > MOST_LABELED:
        heights = [top - 1 - (MOST_LABELED - 1) * place / len(rows) for place in range(len(rows))]
        yield Series(Text("Evidence"), list(map(_counted, rows)), heights, "points")
        return
    for place, row in enumerate(rows):
        years, height = _counted(row), top - 1 - place
        # Labels point away from the line of the recommendation.
        side = "left" if values.at(years) < values[YEARS.name] else "right"
        look = {"data_labels": {"series_name": True, "value": False, "position": side}}
        if evidence[row].kind == "limit":
            yield Series("", [years, years], [height - 0.4, height + 0.4], "unseen", LIMIT_LINE)
            look["marker"] = {"type": "none"}
        name = Text("{basis}: {years:.2f}", basis=evidence[row].label, years=years)
        yield Series(name, [years], [height], "labeled", look)


def evidence_chart(values: Results, evidence: Sequence[Evidence]) -> Chart:
    sources, years = values[SOURCES.name], values[YEARS.name]
    reach = DISTANT * max(years, values[LIMIT.name] or 0)
    distant = np.array(sources["is_limit"], dtype=bool) & (sources["counted"] > reach)
    known = np.flatnonzero(~np.isnan(sources["counted"]) & ~distant)
    rows = sorted(known[np.argsort(sources["counted"][known])[:MOST_DRAWN]].tolist())
    by_cost = list(_cost_series(values))
    top = 1 + len(by_cost) + min(len(rows), MOST_LABELED)
    # An unseen line stretches the axis, so that the labels have room wherever an edit moves them.
    drawn = [YEARS, *map(_counted, rows)]
    latest = max(drawn, key=values.at)
    stretched = Calc(f"=MAX({YEARS.name},{cell(latest)})*3/2", values.at(latest) * 3 / 2)
    limit = Text("Earliest limit: {years:.2f} years", years=LIMIT)
    series = [
        Series(Text("Recommended: {years} years", years=YEARS), [YEARS, YEARS], [0, top], "guide"),
        Series(limit, [LIMIT, LIMIT], [0, top], "guide", LIMIT_LINE),
        *by_cost,
        *_evidence_series(values, evidence, rows, top),
        Series("", [0, stretched], [0, 0], "unseen"),
    ]
    title = (
        Text("The evidence and the costs on one axis")
        if by_cost
        else Text("The evidence on one axis")
    )
    if left_out := int(distant.sum()) + len(known) - len(rows):
        title = Text("{title} ({count} more off to the right)", title=title, count=left_out)
    plain = {
        "label_position": "none",
        "major_gridlines": {"visible": False},
        "major_tick_mark": "none",
    }
    return Chart(
        title,
        Axis(INTERVAL, low=0),
        Axis(Field("basis", Text("Basis")), low=0, high=top, options=plain),
        series,
        rows=10 + top,
    )
