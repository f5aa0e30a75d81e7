"""Inputs and outputs of the what-if cases."""

from xlram.study.records import EachRow, Record, Rows, Value, field, table

MOST_CHANGES = 500
MOST_CASES = 30


class Changes(Rows):
    case: EachRow[str] = field("Case", example="High usage")
    input: EachRow[str] = field(
        "Input", note="The name of an input, or table[key=value].column.", example="annual_hours"
    )
    value: EachRow[str | None] = field(
        "Value in this case", note="As you would type it on its own sheet.", example="1500"
    )


class Inputs(Record, analysis="what_if", since=2):
    changes: Value[Changes] = table(
        "What each case changes",
        key=["case", "input"],
        most_rows=MOST_CHANGES,
        note="A case may have several rows. Each case starts from the study's own values.",
    )


class CaseResults(Rows):
    case: EachRow[str] = field("Case")
    output: EachRow[str] = field("Output")
    value: EachRow[float | None] = field("Value")
    change: EachRow[float | None] = field("Change from the study", missing="-")


class Figures(CaseResults):
    """The headline figures, of which some are cells of tables."""


class Cases(Rows):
    case: EachRow[str] = field("Case")
    answer: EachRow[str] = field("Answer")
    warnings: EachRow[str] = field("Warnings that the study does not have")


class Outputs(Record, analysis="what_if", since=2):
    results: Value[CaseResults] = table("Every figure in every case", key=["case", "output"])
    figures: Value[Figures] = table("Headline figures in every case", working=True)
    cases: Value[Cases] = table("The answer in every case", working=True)
