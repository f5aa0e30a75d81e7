"""The risk analysis on paper. The trials' figures are values, which the printed tables quote."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlram.analyses.risk import charts
from xlram.analyses.risk.findings import STALE, STALE_WORDS, verdict, wording_of
from xlram.analyses.risk.model import ACCOUNT, Account
from xlram.analyses.risk.spec import CHOICES, CURVES, PERCENTILES, SHAPES, SWINGS
from xlram.document.blocks import (
    Block,
    Calc,
    Cell,
    Chart,
    Check,
    Column,
    EndOfPrint,
    Figure,
    Figures,
    Grid,
    Matrix,
    Page,
    Paragraph,
    Report,
    cell,
)
from xlram.study.columns import row_count
from xlram.study.common import ANNUAL_HOURS
from xlram.study.fields import Field, Table
from xlram.study.results import Results
from xlram.study.units import NO_UNIT
from xlram.words import Either, Ref, Text
from xlram.words.numbers import money_power

MOST_CHARTED = 6
MOST_CHECKED = 3
MOST_DIGITS = 5
TITLE = Text("How sure is the answer?")
METHOD = (
    Text(
        "A swing sets one input to an end of its range and leaves the others at the study's "
        "values. A trial draws every listed input and runs the study again. Triangular and PERT "
        "ranges peak at the study's value; PERT is a beta distribution with mean (low + 4 × peak "
        "+ high) / 6. A whole-number input is rounded. Trials are Latin hypercube samples, given "
        "their rank correlations by the Iman-Conover method."
    ),
    Text(
        "P80 is the least value that 80% of trials do not exceed. Means and percentiles are over "
        "the trials in which that output has a value. Shares of recommendations are over all "
        "trials. Every input that has no range is taken as certain."
    ),
)
_UNIT = Text("Unit")


def _in_unit(
    values: Results, field: Field, refs: Sequence[Ref], typed: bool = False
) -> tuple[str, list[Cell]]:
    """One row's figures in the format of the field that they are values of, and their unit."""
    numbers = [values.at(ref) for ref in refs]
    largest = max((abs(number) for number in numbers if number is not None), default=0)
    power = money_power(largest) if field.unit.symbol == "money" else 0
    like = replace(field, kind="number", captions={})
    if field.unit.symbol == "money":
        like = replace(like, unit=NO_UNIT, digits=1 if power else field.digits)
    if typed:
        scale = 100 if field.unit.symbol == "fraction" else 1000.0**-power
        like = replace(like, digits=_decimals_typed([number * scale for number in numbers]))
    cells: list[Cell] = []
    for ref, number in zip(refs, numbers, strict=True):
        scaled = f"={cell(ref)}/10^{3 * power}" if power else f"={cell(ref)}"
        cells.append(field.missing if number is None else Calc(scaled, number / 1000**power, like))
    return field.unit.say(wording_of(values), power), cells


def _spread(values: Results) -> Matrix:
    columns = ("study", "mean", "p10", "p50", "p80", "p90")
    rows = []
    for row, output in enumerate(values[ACCOUNT].outputs):
        refs = [Ref(PERCENTILES.name, row, column) for column in columns]
        unit, cells = _in_unit(values, values.field(output.ref), refs)
        rows.append([output.label, unit, *cells, Ref(PERCENTILES.name, row, "base_percentile")])
    labels = [PERCENTILES.by_name[column].label for column in (*columns, "base_percentile")]
    return Matrix(PERCENTILES.label, [Text("Output"), _UNIT, *labels], rows)


def _ranges(values: Results) -> Matrix:
    account: Account = values[ACCOUNT]
    swings = list(values[SWINGS.name]["input"])
    rows = []
    for named, each in zip(account.inputs, account.ranges, strict=True):
        low, high = (Ref(SWINGS.name, swings.index(named.address), end) for end in ("low", "high"))
        unit, cells = _in_unit(values, values.field(named.ref), [low, named.ref, high], typed=True)
        rows.append([named.label, unit, *cells, SHAPES[each.distribution]])
    header = [Text("Lowest value"), Text("In the study"), Text("Highest value")]
    return Matrix(
        Text("Uncertain inputs"), [Text("Input"), _UNIT, *header, Text("Distribution")], rows
    )


def _decimals_typed(numbers: Sequence[float]) -> int:
    """A range such as 99.89% to 99.93% must not be shown as 99.9% to 99.9%."""
    exact = (d for d in range(MOST_DIGITS) if all(round(n, d) == round(n, 9) for n in numbers))
    return next(exact, MOST_DIGITS)


def _swings(values: Results, row: int) -> Matrix | None:
    account: Account = values[ACCOUNT]
    output, labels = account.outputs[row], {each.address: each.label for each in account.inputs}
    swings = charts.moving_swings(values, row)[: charts.MOST_BARS]
    study, rows = Ref(PERCENTILES.name, row, "study"), []
    for swing in swings:
        low, high = (Ref(SWINGS.name, swing, end) for end in ("at_low", "at_high"))
        unit, cells = _in_unit(values, values.field(output.ref), [low, study, high])
        rows.append([labels[values[SWINGS.name]["input"][swing]], unit, *cells])
    ends = [Text("Output at the lowest"), Text("In the study"), Text("Output at the highest")]
    return Matrix(None, [Text("Input"), Text("Unit of the output"), *ends], rows) if rows else None


def _detail(values: Results) -> Iterator[Page]:
    """A page of charts for each of the first outputs that move."""
    number = 0
    for row, output in enumerate(values[ACCOUNT].outputs):
        drawn = (charts.tornado(values, row), _swings(values, row), charts.s_curve(values, row))
        blocks = [block for block in drawn if block]
        if blocks and (number := number + 1) <= MOST_CHARTED:
            status = Paragraph(Either(STALE, STALE_WORDS), "note", gap=False)
            name = Text("Risk {number}", number=number)
            yield Page(name, Text("Risk: {label}", label=output.label), [status, *blocks], True)


def _data(values: Results) -> list[Page]:
    everything = [each.name for analysis in values.study.analyses for each in analysis.inputs]
    everything.append(ANNUAL_HOURS.name)

    def grid(table: Table) -> Grid:
        columns = [Column(f.name, rests_on=everything * f.numeric) for f in table.columns]
        return Grid(table.name, columns)

    counts = [Figure("risk_refused", rests_on=everything), Figure(STALE.name, "=xlram_edited")]
    trials: list[Block] = [grid(CHOICES), grid(PERCENTILES), Figures(Text("Workings"), counts)]
    more = Paragraph(Text("The points of the S-curves follow on this sheet."), "note")
    # Apart, since the swings' long input names would widen the percentiles and shrink their print.
    swings: list[Block] = [grid(SWINGS), more, EndOfPrint(), grid(CURVES)]
    return [
        Page(Text("Risk data"), Text("Figures from the trials"), trials),
        Page(Text("Risk swings"), Text("Figures from the swings"), swings),
    ]


def _checks(values: Results) -> Iterator[Check]:
    for row, output in enumerate(values[ACCOUNT].outputs[:MOST_CHECKED]):
        rerun = Ref(PERCENTILES.name, row, "rerun")
        yield Check(
            Text("a trial at the study's values gives the sheet's {label}", label=output.label),
            Calc(f"={cell(rerun)}", values.at(rerun), values.field(output.ref)),
            output.ref,
        )
    if row_count(values[CHOICES.name]):
        total = float(values[CHOICES.name]["probability"].sum())
        shares = Calc("=SUM({risk_choices.probability})", total, CHOICES.by_name["probability"])
        yield Check(Text("the shares of the recommendations account for every trial"), shares, 1)


def report(values: Results) -> Report:
    detail = list(_detail(values))
    choices = [charts.choices_chart(values)] if row_count(values[CHOICES.name]) else []
    drawn = [*choices, *(b for page in detail for b in page.blocks if isinstance(b, Chart))]
    lead = Paragraph(verdict(values), "lead")
    return Report(
        pages=[
            Page(Text("Risk"), TITLE, [lead, *choices, _spread(values), _ranges(values)]),
            *detail,
            *_data(values),
        ],
        checks=list(_checks(values)),
        chart=next(iter(drawn), None),
        method=METHOD,
    )
