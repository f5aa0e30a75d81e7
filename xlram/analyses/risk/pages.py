"""The risk analysis on paper. The trials' figures are values, which the printed tables quote."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlram import document as doc
from xlram.analyses.risk import charts
from xlram.analyses.risk.findings import STALE, fit_is_drawn, verdict
from xlram.analyses.risk.plan import Named, Plan
from xlram.analyses.risk.spec import (
    DISTRIBUTIONS,
    Choices,
    Drawn,
    Inputs,
    Outputs,
    Percentiles,
    Ranges,
    Swings,
)
from xlram.study.common import ANNUAL_HOURS
from xlram.study.records import FieldRef
from xlram.study.results import Results
from xlram.study.units import NO_UNIT
from xlram.words import Either, Ref, Text
from xlram.words.numbers import money_power

MOST_CHARTED, MOST_PRINTED = 6, 3
MOST_CHECKED = 3
MOST_DIGITS = 5
METHOD = (
    Text(
        "A swing sets one input to its low or high value and leaves the others at the study's "
        "values. A trial draws every listed input and runs the study again. Each distribution "
        "holds the stated share between low and high, with equal tails. PERT is a beta "
        "distribution with mean (least + 4 × peak + greatest) / 6. A whole-number input is "
        "rounded, and a value that the input does not allow is drawn again. Trials are Latin "
        "hypercube samples, given their rank correlations by the Iman-Conover method."
    ),
    Text(
        "P80 is the least value that 80% of trials do not exceed. Means and percentiles are over "
        "the trials in which that output has a value. Shares of recommendations are over all "
        "trials. An input is taken as certain unless it has a range, or is linked to a fit that "
        "the trials draw."
    ),
)
_UNIT = Text("Unit")


def _in_unit(
    context: Results, of: Named, refs: Sequence[Ref], typed: bool = False
) -> list[doc.Cell]:
    """A unit, and then one row's figures in the format of the field that they are values of."""
    field, numbers = context.field(of.ref), [context.at(ref) for ref in refs]
    known = [number for number in numbers if number is not None]
    power = money_power(max(map(abs, known), default=0)) if field.unit.symbol == "money" else 0
    like = replace(field, kind="number", captions={})
    if field.unit.symbol == "money":
        like = replace(like, unit=NO_UNIT, digits=1 if power else field.digits)
    if typed:
        scale = 100 if field.unit.symbol == "fraction" else 1000.0**-power
        like = replace(like, digits=_decimals_typed([number * scale for number in known]))
    cells: list[doc.Cell] = [field.unit.say(context.wording, power)]
    for ref, number in zip(refs, numbers, strict=True):
        scaled = f"={doc.cell(ref)}" + (f"/10^{3 * power}" if power else "")
        cells.append(
            field.missing if number is None else doc.Calc(scaled, number / 1000**power, like)
        )
    return cells


def _decimals_typed(numbers: Sequence[float]) -> int:
    """A range such as 99.89% to 99.93% must not be shown as 99.9% to 99.9%."""
    exact = (d for d in range(MOST_DIGITS) if all(round(n, d) == round(n, 9) for n in numbers))
    return next(exact, MOST_DIGITS)


def _spread(context: Results, plan: Plan) -> doc.Matrix:
    columns = [
        Percentiles.study,
        Percentiles.mean,
        Percentiles.p10,
        Percentiles.p50,
        Percentiles.p80,
        Percentiles.p90,
    ]
    rows = [
        [
            output.label,
            *_in_unit(context, output, [column[row] for column in columns]),
            Percentiles.base_percentile[row],
        ]
        for row, output in enumerate(plan.outputs)
    ]
    labels = [column.label for column in (*columns, Percentiles.base_percentile)]
    return doc.Matrix(Outputs.percentiles.label, [Text("Output"), _UNIT, *labels], rows)


def _ranges(context: Results, plan: Plan) -> doc.Matrix:
    columns = [Drawn.low, Drawn.peak, Drawn.high]
    rows = [
        [
            each.label,
            *_in_unit(context, each, [each.ref, *(column[row] for column in columns)], typed=True),
            Drawn.coverage[row],
            DISTRIBUTIONS[plan.ranges[row].distribution],
        ]
        for row, each in enumerate(plan.inputs)
    ]
    labels = [
        column.label
        for column in (Percentiles.study, *columns, Drawn.coverage, Ranges.distribution)
    ]
    return doc.Matrix(Inputs.inputs.label, [Text("Input"), _UNIT, *labels], rows)


def _swings(context: Results, results: Outputs, plan: Plan, row: int) -> doc.Matrix | None:
    rows = [
        [
            label,
            *_in_unit(
                context,
                plan.outputs[row],
                [Swings.at_low[n], Percentiles.study[row], Swings.at_high[n]],
            ),
        ]
        for n, label in charts.widest_swings(results, plan, row).items()
    ]
    ends = [Swings.at_low.label, Percentiles.study.label, Swings.at_high.label]
    title = Text("{label}, with each input at its low and its high", label=plan.outputs[row].label)
    headings = [Text("Input"), Text("Unit of the output"), *ends]
    return doc.Matrix(title, headings, rows) if rows else None


def _detail(study: Inputs, results: Outputs, plan: Plan) -> Iterator[doc.Page]:
    """A page of charts for each of the first outputs that move.

    Paper gets the first output, and those that the most inputs move.
    """
    moved_by = [len(charts.widest_swings(results, plan, row)) for row in range(len(plan.outputs))]
    printed = sorted(range(len(moved_by))[:MOST_CHARTED], key=lambda row: (row > 0, -moved_by[row]))
    number = 0
    status = doc.Paragraph(Either(Outputs.stale, STALE), "note", gap=False)
    for row, output in enumerate(plan.outputs):
        drawn = (
            charts.tornado(study, results, plan, row),
            _swings(study.context, results, plan, row),
            charts.s_curve(study, results, plan, row),
        )
        blocks = [block for block in drawn if block]
        if blocks and (number := number + 1) <= MOST_CHARTED:
            name, title = (
                Text("Risk {number}", number=number),
                Text("Risk: {label}", label=output.label),
            )
            yield doc.Page(
                name,
                title,
                [status, *blocks],
                one_page=True,
                printed=row in printed[:MOST_PRINTED] or number == 1,
            )


def _data(context: Results) -> list[doc.Page]:
    declared = [
        ANNUAL_HOURS,
        *(each for analysis in context.study.analyses for each in analysis.inputs),
    ]
    everything = [Ref(each.name) for each in declared]

    def grid(table: FieldRef) -> doc.Grid:
        fields = context.study.glossary.table(table.name).columns
        columns = [
            doc.Column(Ref(table.name, None, f.name), rests_on=everything * f.numeric)
            for f in fields
        ]
        return doc.Grid(table, columns)

    counts = [
        doc.Figure(Outputs.refused, rests_on=everything),
        doc.Figure(Outputs.stale, "=xlram_edited"),
    ]
    trials: list[doc.Block] = [
        *map(grid, (Outputs.choices, Outputs.percentiles, Outputs.drawn)),
        doc.Figures(Text("Workings"), counts),
    ]
    return [
        doc.Page(Text("Risk data"), Text("Figures from the trials"), trials, printed=False),
        doc.Page(
            Text("Risk swings"),
            Text("Figures from the swings"),
            [grid(Outputs.swings), grid(Outputs.curves)],
            printed=False,
        ),
    ]


def _checks(context: Results, results: Outputs, plan: Plan) -> Iterator[doc.Check]:
    for row, output in enumerate(plan.outputs[:MOST_CHECKED]):
        rerun = Percentiles.rerun[row]
        yield doc.Check(
            Text("a trial at the study's values gives the sheet's {label}", label=output.label),
            doc.Calc(f"={doc.cell(rerun)}", context.at(rerun), context.field(output.ref)),
            output.ref,
        )
    if results.choices:
        total = float(results.choices.probability.sum())
        shares = doc.Calc(f"=SUM({doc.cell(Choices.probability)})", total, Choices.probability)
        yield doc.Check(
            Text("the shares of the recommendations account for every trial"), shares, 1
        )


def report(study: Inputs, results: Outputs) -> doc.Report:
    plan, context = Plan(study), study.context
    detail = list(_detail(study, results, plan))
    choices = [charts.choices_chart(results)] if results.choices else []
    drawn = [*choices, *(b for page in detail for b in page.blocks if isinstance(b, doc.Chart))]
    blocks: list[doc.Block] = [
        doc.Paragraph(verdict(study, results), "lead"),
        *choices,
        _spread(context, plan),
    ]
    blocks += [_ranges(context, plan)] if plan.inputs else []
    blocks += [doc.Paragraph(fit_is_drawn(fit), "note") for fit in plan.fits]
    return doc.Report(
        pages=[
            doc.Page(Text("Risk"), Text("How sure is the answer?"), blocks),
            *detail,
            *_data(context),
        ],
        checks=list(_checks(context, results, plan)),
        chart=next(iter(drawn), None),
        method=METHOD,
    )
