"""The cases side by side."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from xlram import document as doc
from xlram.analyses.what_if.model import headline, rows_by_case
from xlram.analyses.what_if.spec import CaseResults, Cases, Figures, Inputs, Outputs
from xlram.study.addresses import parse_address
from xlram.study.fields import Field
from xlram.study.links import linked_cells
from xlram.study.results import Results
from xlram.study.units import YEAR_LABEL
from xlram.words import Join, Phrase, Ref, Text

CASES_A_TABLE = 4
MOST_FIGURES = 20
MOST_IN_VERDICT = 4
STUDY = Text("The study")
METHOD = Text(
    "Each case is the whole study, run again with that case's values in place of its own."
)


def _label(base: Results, ref: Ref) -> Phrase:
    field = base.field(ref)
    unit = "" if field.unit.readable else field.unit.say(base.wording)
    return Text("{label} ({unit})", label=base.label(ref), unit=unit) if unit else base.label(ref)


def _figure(results: Outputs, refs: Sequence[Ref], case: int, at: int) -> doc.Calc:
    """One headline figure in one case, in the format and the words of the study's own."""
    cell, field = Figures.value[case * len(refs) + at], results.context.field(refs[at])
    return doc.Calc(
        f"=IF(ISNUMBER({doc.cell(cell)}),{doc.cell(cell)},{{none}})",
        results.context.at(cell),
        field,
    )


def verdict(study: Inputs, results: Outputs) -> Phrase:
    base, refs, count = study.context, headline(study.context), len(results.cases)
    if not refs or count > MOST_IN_VERDICT:
        return Text("{count} cases stand beside the study on the What-if sheet.", count=count)
    field = base.field(refs[0])

    def said(value: object) -> Phrase:
        if value is None or value in field.captions:
            return field.missing if value is None else field.caption(value)
        spec = field.unit_spec or ("" if field.digits is None else f".{field.digits}f")
        return field.unit.after(base.wording.say(value, spec), base.wording)

    cases = [
        Join([Cases.case[n], said(base.at(Figures.value[n * len(refs)]))], ": ")
        for n in range(count)
    ]
    return Text(
        "{label} in each case. {cases}.", label=base.label(refs[0]), cases=Join(cases, "; ")
    )


def _side_by_side(results: Outputs, refs: Sequence[Ref]) -> Iterator[doc.Block]:
    base = results.context
    for start in range(0, len(results.cases) if refs else 0, CASES_A_TABLE):
        cases = range(start, min(start + CASES_A_TABLE, len(results.cases)))
        rows: list[list[doc.Cell]] = [
            [_label(base, ref), ref, *(_figure(results, refs, case, at) for case in cases)]
            for at, ref in enumerate(refs[:MOST_FIGURES])
        ]
        header: list[doc.Cell] = [Text("Figure"), STUDY, *(Cases.case[case] for case in cases)]
        yield doc.Matrix(Text("The cases side by side"), header, rows)


def _chart(results: Outputs, refs: Sequence[Ref]) -> Iterator[doc.Chart]:
    """Of the first headline figure that some case changes."""
    changes = results.figures.change.reshape(len(results.cases), len(refs))
    if moved := [at for at in range(len(refs)) if (abs(changes[:, at]) > 0).any()]:
        at, base = moved[0], results.context
        most = int(np.nanargmax(abs(changes[:, at])))
        lowest = min(base.at(refs[at]), np.nanmin(results.figures.value[at :: len(refs)]))
        names: list[doc.Cell] = [STUDY, *(Cases.case[case] for case in range(len(changes)))]
        figures: list[doc.Cell] = [
            refs[at],
            *(_figure(results, refs, case, at) for case in range(len(changes))),
        ]
        yield doc.Chart(
            Text(
                "{label}: the greatest change comes with {case}",
                label=base.label(refs[at]),
                case=Cases.case[most],
            ),
            doc.Axis(Cases.case),
            doc.Axis(replace(base.field(refs[at]), captions={}), low=None if lowest < 0 else 0),
            [doc.Series(base.label(refs[at]), names, figures)],
            kind="bars",
            rows=min(8 + len(names), 24),
            show_values=True,
        )


def _readable(typed: str, field: Field) -> str:
    """A bare number as its unit is shown, with all its digits. Other text stays as typed."""
    if not re.fullmatch(r"-?\d+(\.\d+)?", typed) or not field.numeric or field.unit == YEAR_LABEL:
        return typed
    number = float(typed)
    return f"{100 * number:.12g}%" if field.unit.symbol == "fraction" else f"{number:,.15g}"


def _descriptions(study: Inputs, results: Outputs) -> Iterator[doc.Block]:
    base = study.context

    def change(row: int) -> Phrase:
        address = parse_address(study.changes.input[row])
        cells = linked_cells(base, str(address)) if address and base.has(address.name) else []
        label = (
            _label(base, cells[0])
            if cells
            else base.study.glossary.inputs[address.name if address else ""].label
        )
        typed = study.changes.value[row]
        if typed and cells:
            typed = _readable(typed, base.field(cells[0]))
        return Join([label, typed or Text("blank")], ": ")

    for case, rows in enumerate(rows_by_case(study.changes).values()):
        yield doc.Heading(Cases.case[case])
        yield doc.Paragraph(Join([change(row) for row in rows], "; "), "note", gap=False)
        warned = bool(results.cases.warnings[case])
        yield doc.Paragraph(Cases.answer[case], gap=not warned)
        if warned:
            yield doc.Paragraph(Text("Warning: {message}", message=Cases.warnings[case]))


def report(study: Inputs, results: Outputs) -> doc.Report:
    base = study.context
    refs, title = headline(base), Text("What-if cases")
    inputs = [
        Ref(each.name)
        for analysis in base.study.analyses
        for each in (*analysis.common, *analysis.inputs)
    ]
    blocks: list[doc.Block] = [doc.Paragraph(verdict(study, results), "lead")]
    blocks += [
        *_side_by_side(results, refs),
        *_chart(results, refs),
        *_descriptions(study, results),
    ]

    def grid(table: Ref, *columns: Ref) -> doc.Grid:
        return doc.Grid(
            table,
            [
                doc.Column(each, rests_on=inputs, mixed=each.column in ("value", "change"))
                for each in columns
            ],
        )

    tables = [
        grid(
            Outputs.results,
            CaseResults.case,
            CaseResults.output,
            CaseResults.value,
            CaseResults.change,
        ),
        grid(Outputs.figures, Figures.case, Figures.output, Figures.value, Figures.change),
        grid(Outputs.cases, Cases.case, Cases.answer, Cases.warnings),
    ]
    pages = [
        doc.Page(Text("What-if"), title, blocks),
        doc.Page(Text("What-if figures"), title, tables, printed=False),
    ]
    return doc.Report(pages=pages, method=[METHOD])
