"""Each goal beside its estimate, as the first page of a RAM-C report has them."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from xlram.document import Block, Calc, Cell, Matrix, Paragraph, cell
from xlram.study.goals import Estimate, Goal, Measure
from xlram.study.results import Results
from xlram.words import Either, Ref, Text

LABELS: Mapping[Measure, Text] = {
    "ao": Text("Operational availability (Ao)"),
    "mtbf": Text("MTBF (hours)"),
    "mttr": Text("MTTR (hours)"),
    "mission_reliability": Text("Mission reliability"),
    "readiness": Text("Chance that enough are ready, in the worst year"),
}
LESS_IS_BETTER = ("mttr",)
LEAST_GOALS = 2  # a single one is said by its own analysis


def goals_table(results: Results) -> Iterator[Block]:
    goals, estimates = (_last(results, results.offered(kind)) for kind in (Goal, Estimate))
    measures = [measure for measure in LABELS if measure in goals and measure in estimates]
    if len(measures) >= LEAST_GOALS:
        header: list[Cell] = [Text("Measure"), Text("Goal"), Text("Estimate"), Text("Margin"), ""]
        rows = [_row(results, each, goals[each], estimates[each]) for each in measures]
        yield Matrix(Text("Goals and estimates"), header, rows)
        if "ao" in measures and (earlier := superseded_estimates(results)):
            note = Text(
                "The estimated Ao counts the wait for spares. The design alone gives {ao:.1%}.",
                ao=earlier[0],
            )
            yield Paragraph(note, "note")


def superseded_estimates(results: Results) -> list[Ref]:
    """The design's Ao, where the spares analysis carries it further."""
    offered = [each.value for each in results.offered(Estimate) if each.measure == "ao"]
    return [each for each in offered if results.at(each) is not None][:-1]


def _last(results: Results, offers: Sequence[Goal | Estimate]) -> dict[Measure, Ref]:
    return {each.measure: each.value for each in offers if results.at(each.value) is not None}


def _row(results: Results, measure: Measure, goal: Ref, estimate: Ref) -> list[Cell]:
    high, low = (goal, estimate) if measure in LESS_IS_BETTER else (estimate, goal)
    like = replace(results.field(estimate), missing="-")
    shown = [
        Calc(f"=IF(ISNUMBER({cell(each)}),{cell(each)},{{none}})", results.at(each), like)
        for each in (goal, estimate)
    ]
    both = f"COUNT({cell(high)},{cell(low)})=2"
    margin = Calc(
        f"=IF({both},{cell(high)}-{cell(low)},{{none}})", results.at(high) - results.at(low), like
    )
    verdict = Either(high.short_of(low), Text("missed"), Either(high & low, Text("met")))
    return [LABELS[measure], *shown, margin, verdict]
