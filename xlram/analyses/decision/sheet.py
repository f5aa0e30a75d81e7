"""The page and checks of the decision."""

from collections.abc import Sequence

from xlram.analyses.decision import formulas
from xlram.analyses.decision.chart import evidence_chart
from xlram.analyses.decision.sources import cost_table, evidence
from xlram.analyses.decision.spec import ALTERNATIVES, NPV, OTHER_ALTERNATIVES, RULES, SOURCES
from xlram.analyses.decision.verdict import YEARS, verdict
from xlram.analyses.sources import KIM, LEE_SON
from xlram.document.blocks import (
    Block,
    Calc,
    Cell,
    Check,
    EndOfPrint,
    Figures,
    Matrix,
    Page,
    Paragraph,
    Report,
)
from xlram.study.columns import row_count
from xlram.study.offers import Evidence
from xlram.study.results import Results
from xlram.words import Either, Join, Phrase, Ref, Text

AS_PUBLISHED = Ref("decision_as_published")
OTHER_YEARS = Ref("decision_other_method_years")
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


def _near_cheapest(values: Results, rule: int) -> Phrase:
    """The intervals that cost about the least, as in "6 or 8"."""
    table = (ALTERNATIVES, OTHER_ALTERNATIVES)[rule].name
    intervals = [
        Either(Ref(table, row, "near_cheapest"), Ref(table, row, "interval_years"))
        for row in range(row_count(values[table]))
    ]
    return Either(Ref(RULES.name, rule, "cheapest_npv"), Join(intervals, Text(" or ")), NPV.missing)


def _recommended(values: Results, published: bool) -> Calc:
    order = (YEARS, OTHER_YEARS) if published else (OTHER_YEARS, YEARS)
    return Calc(
        f"=IF({AS_PUBLISHED.name},{order[0].name},{order[1].name})",
        values.at(order[not values.at(AS_PUBLISHED)]),
        values.field(YEARS),
    )


def _table_12(values: Results, offered: Sequence[Evidence]) -> Matrix:
    left_out = Text("not counted")
    rows: list[list[Cell]] = [
        [
            each.label,
            Either(Ref(SOURCES.name, row, "is_limit"), Text("limit"), Text("optimum")),
            left_out if each.only == "published" else Ref(SOURCES.name, row, "years"),
            left_out if each.only == "standard" else Ref(SOURCES.name, row, "published_years"),
        ]
        for row, each in enumerate(offered)
    ]
    if values.has("decision_limit_years"):
        stated = Ref("decision_limit_years")
        rows.append([values.label(stated), Text("limit"), stated, stated])
    if row_count(values[ALTERNATIVES.name]):
        chosen, other = _near_cheapest(values, 0), _near_cheapest(values, 1)
        by_method = [Either(AS_PUBLISHED, other, chosen), Either(AS_PUBLISHED, chosen, other)]
        rows.append([Text("Near the cheapest"), "", *by_method])
    rows.append([values.label(YEARS), "", _recommended(values, False), _recommended(values, True)])
    return Matrix(
        Text("What each basis gives, in years"),
        [Text("Basis"), Text("Kind"), Text("Standard rule"), Text("Published rule")],
        rows,
        strong=[len(rows) - 1],
    )


def report(values: Results) -> Report:
    offered, source = evidence(values), cost_table(values)
    decided, has_float = values.has(YEARS.name), values.has("decision_fleet_size")
    chart = evidence_chart(values, offered) if decided else None
    rule = Either(
        AS_PUBLISHED,
        Text("This is the published rule: limits and optima count alike, as in a vote."),
        Text("This is the standard rule: a limit is never outvoted."),
    )
    shown: list[tuple[Block | None, bool]] = [
        (Paragraph(verdict(values), "lead", lines=3, gap=False), True),
        (Paragraph(rule, "note"), True),
        (Figures(Text("Result"), formulas.RESULTS), True),
        (formulas.FLOAT, has_float),
        (chart, decided),
        (_table_12(values, offered), True),
        (formulas.options(values), values["decision_has_options"]),
    ]
    blocks = [
        *(block for block, printed in shown if block and printed),
        EndOfPrint(),
        *(block for block, printed in shown if block and not printed),
        formulas.basis(values),
        formulas.rules(),
        formulas.alternatives(source, 0),
        formulas.alternatives(source, 1),
        formulas.sources(values, offered),
        Figures(Text("Workings"), formulas.workings(values)),
        formulas.CHANCES,
    ]
    longest = Ref(RULES.name, 0, "longest")
    limit = Check(Text("the recommendation is within the limit"), YEARS, longest, "at_most")
    has_more_to_show = len(offered) > 1 or values["decision_has_options"]
    return Report(
        pages=[Page(Text("Decision"), Text("Decision"), blocks)],
        checks=[limit] if values.at(longest) else [],
        chart=chart if has_more_to_show else None,
        method=[*METHOD, FLOAT_METHOD] if has_float else METHOD,
        sources=[LEE_SON, KIM],
    )
