"""The page and checks of the decision."""

from collections.abc import Sequence

from xlram import document as doc
from xlram.analyses.decision import formulas
from xlram.analyses.decision.chart import evidence_chart
from xlram.analyses.decision.sources import evidence
from xlram.analyses.decision.spec import Inputs, Options, Outputs, Rules, Sources
from xlram.analyses.decision.verdict import STATED, YEARS, verdict
from xlram.analyses.sources import KIM, LEE_SON
from xlram.study.fields import NONE
from xlram.study.offers import Evidence
from xlram.words import Either, Join, Phrase, Text

METHOD = (
    Text(
        "The papers decide by judgment (Lee & Son 2023, Table 12; Kim et al. 2024, Table 9). Both "
        "rules here are xlram's own. A limit says by when the system must be overhauled; an "
        "optimum says when that costs least. An option is a costed interval with an overhaul, and "
        "it is near the cheapest if within the cost tolerance of the cheapest one allowed."
    ),
    Text(
        "The standard rule allows options up to the earliest limit. It takes the near-cheapest "
        "one closest to the lower median of the optima: the shorter on a tie, the cheapest if "
        "there is no optimum. If no limit falls in service and every option costs more than no "
        "overhaul by over the tolerance, it advises none. With no option, it takes the lesser of "
        "that median, rounded, and the limit, rounded down."
    ),
    Text(
        "The published rule counts limits and optima alike. It takes the near-cheapest option "
        "closest to their median or, with no option, that median to the nearest year. Only the "
        "stated limit binds it."
    ),
)
FLOAT_METHOD = Text(
    "The mean number away is fleet × months / (12 × interval). The float is that number rounded "
    "up if overhauls are evenly scheduled, and its Poisson quantile if they come at random."
)


def _near_cheapest(results: Outputs, rule: int) -> Phrase:
    """The intervals that cost about the least, as in "6 or 8"."""
    table, rows = formulas.BY_RULE[rule], range(len(results.alternatives))
    intervals = [Either(table.near_cheapest[row], table.interval_years[row]) for row in rows]
    return Either(Rules.cheapest_npv[rule], Join(intervals, Text(" or ")), NONE)


def _recommended(results: Outputs, published: bool) -> doc.Calc:
    both = (YEARS, Outputs.other_method_years)[:: 1 if published else -1]
    formula = f"=IF(decision_as_published,{both[0].name},{both[1].name})"
    return doc.Calc(formula, results.context.at(both[not results.as_published]), YEARS)


def _table_12(study: Inputs, results: Outputs, offered: Sequence[Evidence]) -> doc.Matrix:
    left_out, published = Text("not counted"), Outputs.as_published
    rows: list[list[doc.Cell]] = [
        [
            each.label,
            Either(Sources.kind[row].is_("limit"), Text("limit"), Text("optimum")),
            left_out if each.only == "published" else Sources.years[row],
            left_out if each.only == "standard" else Sources.published_years[row],
        ]
        for row, each in enumerate(offered)
    ]
    if study.limit_years:
        rows.append([STATED.label, Text("limit"), STATED, STATED])
    if results.alternatives:
        chosen, other = _near_cheapest(results, 0), _near_cheapest(results, 1)
        rows.append(
            [
                Options.near_cheapest.label,
                "",
                Either(published, other, chosen),
                Either(published, chosen, other),
            ]
        )
    rows.append([YEARS.label, "", _recommended(results, False), _recommended(results, True)])
    header = [
        Sources.basis.label,
        Sources.kind.label,
        Sources.years.label,
        Sources.published_years.label,
    ]
    return doc.Matrix(Text("What each basis gives, in years"), header, rows, strong=[len(rows) - 1])


def report(study: Inputs, results: Outputs) -> doc.Report:
    offered = evidence(study)
    chart = evidence_chart(results, offered) if results.recommended_years else None
    rule = Either(
        Outputs.as_published,
        Text("This is the published rule: limits and optima count alike, as in a vote."),
        Text("This is the standard rule: a limit is never outvoted."),
    )
    shown: list[tuple[doc.Block | None, object]] = [
        (doc.Paragraph(verdict(study, results), "lead", lines=3, gap=False), True),
        (doc.Paragraph(rule, "note"), True),
        (doc.Figures(Text("Result"), formulas.RESULTS), True),
        (formulas.FLOAT, study.fleet_size),
        (chart, True),
        (_table_12(study, results, offered), True),
        (formulas.options(results), results.options),
    ]
    blocks = [
        *(block for block, printed in shown if block and printed),
        doc.EndOfPrint(),
        *(block for block, printed in shown if block and not printed),
        formulas.basis(results),
        formulas.rules(),
        formulas.alternatives(study, 0),
        formulas.alternatives(study, 1),
        formulas.sources(study, offered),
        formulas.workings(study),
        formulas.CHANCES,
    ]
    longest = Rules.longest[0]
    limit = doc.Check(
        Text("the recommendation is within the limit that its rule keeps to"),
        YEARS,
        longest,
        "at_most",
    )
    return doc.Report(
        pages=[doc.Page(Text("Decision"), Text("Decision"), blocks)],
        checks=[] if results.context.at(longest) is None else [limit],
        chart=chart if len(offered) > 1 or results.options else None,
        method=[*METHOD, FLOAT_METHOD] if study.fleet_size else METHOD,
        sources=[LEE_SON, KIM],
    )
