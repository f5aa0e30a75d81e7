"""All the evidence on one axis of years, with limits as lines."""

from collections.abc import Iterator, Sequence

import numpy as np

from xlram.analyses.decision.spec import Alternatives, Basis, Options, Outputs, Sources
from xlram.analyses.decision.verdict import LIMIT, YEARS, past
from xlram.document import Axis, Calc, Cell, Chart, Series, cell
from xlram.study.offers import Evidence
from xlram.words import Either, Phrase, Ref, Text

MOST_LABELED = 12
MOST_DRAWN = 200
DISTANT = 6  # times the answer; a limit further out would squeeze the rest into a corner
LIMIT_COLOR, NEAR_COLOR = 1, 2


def _cost_series(results: Outputs) -> list[Series]:
    def points(test: str, column: Ref, kept: Sequence[object]) -> list[Cell]:
        """A point that does not belong falls on the cheapest, which always does."""
        return [
            Calc(
                f"=IF({test}({cell(column[row])}),{cell(Alternatives.interval_years[row])},decision_cheapest_years)",
                table.interval_years[row] if belongs else results.cheapest_years,
            )
            for row, belongs in enumerate(kept)
        ]

    table = results.alternatives
    options = points("ISNUMBER", Alternatives.option, list(table.option > 0))
    near = points("AND", Alternatives.near_cheapest, list(table.near_cheapest))
    return [
        Series(Options.near_cheapest.label, near, [2] * len(near), "points", color=NEAR_COLOR),
        Series(Text("Costed option"), options, [1] * len(options), "hollow"),
    ]


def _evidence_series(
    results: Outputs, evidence: Sequence[Evidence], rows: Sequence[int], top: int
) -> Iterator[Series]:
    if len(rows) > MOST_LABELED:
        heights = [top - 1 - (MOST_LABELED - 1) * place / len(rows) for place in range(len(rows))]
        yield Series(Text("Evidence"), [Sources.counted[row] for row in rows], heights, "points")
        return
    for place, row in enumerate(rows):
        years, height = Sources.counted[row], top - 1 - place
        name = Text("{basis}: {years:.2f}", basis=evidence[row].label, years=years)
        # Labels point away from the line of the recommendation.
        early = results.context.at(years) < results.recommended_years
        if evidence[row].kind == "limit":
            stroke = [height, height + 0.4, height - 0.4]
            yield Series(
                name,
                [years] * 3,
                stroke,
                "thin",
                label_at="left" if early else "right",
                color=LIMIT_COLOR,
            )
        else:
            yield Series(name, [years], [height], "labeled", label_at="left" if early else "right")


def _title(left_out: int) -> Phrase:
    within = Either(
        LIMIT,
        Text("An interval of {years} years keeps to every limit", years=YEARS),
        Text("No limit stands against an interval of {years} years", years=YEARS),
    )
    passes = Text("An interval of {years} years exceeds the earliest limit", years=YEARS)
    title = Either(
        past(YEARS, LIMIT), passes, Either(YEARS, within, Text("No interval is recommended"))
    )
    return (
        Text("{title} ({count} more off to the right)", title=title, count=left_out)
        if left_out
        else title
    )


def evidence_chart(results: Outputs, evidence: Sequence[Evidence]) -> Chart:
    counted, at = results.sources.counted, results.context.at
    reach = DISTANT * max(at(YEARS), at(LIMIT) or 0)
    distant = (results.sources.kind == "limit") & (counted > reach)
    known = np.flatnonzero(~np.isnan(counted) & ~distant)
    rows = sorted(known[np.argsort(counted[known])[:MOST_DRAWN]].tolist())
    by_cost = _cost_series(results) if results.options else []
    top = 1 + len(by_cost) + min(len(rows), MOST_LABELED)
    # An unseen line stretches the axis, so that the labels have room wherever an edit moves them.
    latest = max([YEARS, *(Sources.counted[row] for row in rows)], key=at)
    stretched = Calc(f"=MAX({YEARS.name},{cell(latest)})*3/2", at(latest) * 3 / 2)
    limit = Text("Earliest limit: {years:.2f} years", years=LIMIT)
    series = [
        Series(Text("Recommended: {years} years", years=YEARS), [YEARS, YEARS], [0, top], "guide"),
        Series(limit, [LIMIT, LIMIT], [0, top], color=LIMIT_COLOR),
        *by_cost,
        *_evidence_series(results, evidence, rows, top),
        Series("", [0, stretched], [0, 0], "unseen"),
    ]
    axes = Axis(Options.interval_years, low=0), Axis(Basis.basis, low=0, high=top, ticks=False)
    return Chart(_title(int(distant.sum()) + len(known) - len(rows)), *axes, series, rows=10 + top)
