"""Noticing edits in the result: the inputs as they were run, and the values that rest on them."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from xlram.document.blocks import (
    OUT_OF_DATE,
    Block,
    Calc,
    Column,
    Figures,
    Grid,
    Page,
    Paragraph,
)
from xlram.document.document import WritingError
from xlram.frozen import frozen
from xlram.report.inputs import shown_inputs
from xlram.report.table_copies import TableCopy
from xlram.study.columns import row_count
from xlram.study.fields import Field, Table
from xlram.study.results import Results
from xlram.words import Either, Join, Phrase, Ref, Text

LABELS_ONLY = ("study_title", "study_author", "xlram_format")
AS_RUN = Table(
    "xlram_as_run",
    Text("Inputs as they were run"),
    [
        Field("input", Text("Input"), kind="text"),
        Field("value", Text("Value, or rows, as run")),
        Field("edited", Text("Edited cells"), kind="whole"),
        Field("invalid", Text("Invalid cells"), kind="whole"),
    ],
)
MARKED = Table(
    "xlram_marked",
    Text("Values that the sheet cannot recompute"),
    [
        Field("figure", Text("Figure"), kind="text"),
        Field("stale", Text("Inputs edited"), kind="yes_no"),
        Field("status", Text("Status")),
    ],
)


@frozen
class _Watched:
    input: str
    value: Any
    edited: str
    invalid: str


class Edits:
    def __init__(self, results: Results) -> None:
        self.results = results
        self.tables: list[Table] = []
        self.copies: list[TableCopy] = []
        self.watched: list[_Watched] = []
        self.marks: list[tuple[Phrase, str]] = []  # a label, and the test for being out of date
        for _, declared in shown_inputs(results):
            for each in declared:
                if isinstance(each, Table):
                    self.tables.append(each)
                    self.watched += self._watch_table(each)
                elif each.name not in LABELS_ONLY:
                    self.watched.append(self._watch_scalar(each))

    def marked(self, page: Page) -> Page:
        """The page with room, ahead of each block of marked values, to say that they are stale."""
        blocks: list[Block] = []
        for block in page.blocks:
            labels, rests_on = self._marked_in(block)
            if labels:
                label = Text("{first} and others", first=labels[0]) if labels[1:] else labels[0]
                stale = self.mark(Join([page.name, label], ": "), rests_on)
                words = Text("{figures}: {status}.", figures=label, status=OUT_OF_DATE)
                blocks.append(Paragraph(Either(stale, words), "status", gap=False))
            blocks.append(block)
        return replace(page, blocks=blocks)

    def mark(self, label: Phrase, rests_on: Sequence[str]) -> Ref:
        """The cell that turns TRUE once one of some inputs, or `table.column`s, is edited."""
        mark = (label, self._test(rests_on))
        if rests_on and mark not in self.marks:
            self.marks.append(mark)
        return Ref(MARKED.name, self.marks.index(mark) if rests_on else None, "stale")

    def _marked_in(self, block: Block) -> tuple[list[Text], list[str]]:
        declared: Any = self.results.study.glossary.declared
        found: list[tuple[Field, Sequence[Ref | str]]] = []
        if isinstance(block, Figures):
            found = [(declared.get(each.name, each.of), each.rests_on) for each in block.figures]
        elif isinstance(block, Grid):
            table = declared.get(block.name, block.table)
            found = [(table.by_name[column.name], column.rests_on) for column in block.columns]
        paths = [n if isinstance(n, str) else n.path for _, names in found for n in names]
        return [field.label for field, names in found if names], paths

    def _test(self, rests_on: Sequence[str]) -> str:
        if unknown := {n.partition(".")[0] for n in rests_on} - set(
            self.results.study.glossary.inputs
        ):
            raise WritingError(f"{unknown} are not inputs")
        wanted = {*rests_on}
        resized = {name.partition(".")[0] for name in rests_on}
        flags = [
            f"{{{AS_RUN.name}[{row}].edited}}"
            for row, each in enumerate(self.watched)
            if each.input in wanted | resized or each.input.partition(".")[0] in wanted
        ]
        return f"={'+'.join(flags) or 0}>0"

    def marked_blocks(self) -> Iterator[Block]:
        if self.marks:
            stale = [Ref(MARKED.name, row, "stale") for row in range(len(self.marks))]
            data = {
                "figure": [label for label, _ in self.marks],
                "stale": [False] * len(stale),
                "status": [Either(ref, OUT_OF_DATE, Text("up to date")) for ref in stale],
            }
            tests = Column("stale", [test for _, test in self.marks])
            yield Grid(MARKED, [Column("figure"), tests, Column("status", mixed=True)], data=data)

    def stale_count(self) -> Calc:
        formula = f"=SUMPRODUCT(--({{{MARKED.name}.stale}}=TRUE))"
        return Calc(formula, 0, AS_RUN.by_name["edited"])

    def first_stale(self) -> str:
        return f"INDEX({{{MARKED.name}.figure}},MATCH(TRUE,{{{MARKED.name}.stale}},0))"

    def as_run_blocks(self) -> Iterator[Block]:
        watched = self.watched
        data = {
            "input": [each.input for each in watched],
            "value": ["" if each.value is None else each.value for each in watched],
            "edited": [0] * len(watched),
            "invalid": [0] * len(watched),
        }
        columns = [
            Column("input"),
            Column("value", mixed=True),
            Column("edited", [each.edited for each in watched]),
            Column("invalid", [each.invalid for each in watched]),
        ]
        yield Grid(AS_RUN, columns, data=data)
        for copy in self.copies:
            yield from copy.blocks()

    def _watch_scalar(self, field: Field) -> _Watched:
        name = field.name
        same = f"AND({name}={{value}},ISBLANK({name})=ISBLANK({{value}}))"
        invalid = _invalid(field, name)
        if link := self.results.study.links.get(Ref(name)):
            # A recalculated link differs in its last digits.
            same = f"ABS({name}-{{value}})<=xlram_tolerance*ABS({{value}})"
            if field.takes_null_link and "[" not in link:
                same = f"ABS(N({name})-N({{value}}))<=xlram_tolerance*ABS(N({{value}}))"
                invalid = f"=IF(AND(ISTEXT({name}),{name}={link}),0,{invalid[1:]})"
        return _Watched(name, self.results[name], f"=IFERROR(IF({same},0,1),1)", invalid)

    def _watch_table(self, table: Table) -> Iterator[_Watched]:
        count = row_count(self.results[table.name])
        first, last = table.columns[0].name, table.columns[-1].name
        below = f"{{{table.name}[{count}].{first}:{last}}}"
        resized = f"=IFERROR(ABS(ROWS({{{table.name}.{first}}})-{{value}})+SIGN(COUNTA({below})),1)"
        yield _Watched(table.name, count, resized, "={edited}")
        linked = {ref.column for ref in self.results.study.links if ref.name == table.name}
        self.copies.append(
            copy := TableCopy(table, self.results[table.name], linked, self.results.day_zero)
        )
        for field in table.columns:
            name = f"{table.name}.{field.name}"
            yield _Watched(name, None, copy.edited(field), _invalid(field, f"{{{name}}}"))


def _invalid(field: Field, cells: str) -> str:
    """A formula that counts the cells that xlram would refuse. Pasting gets past validation."""
    tests = []
    if field.numeric or field.kind == "date":
        bounds = {">=": field.at_least, ">": field.above, "<=": field.at_most, "<": field.below}
        tests = [f"ISNUMBER({cells})"]
        tests += [
            f"({cells}{sign}{bound:.15G})" for sign, bound in bounds.items() if bound is not None
        ]
        if field.kind == "whole":
            tests.append(f"({cells}=INT({cells}))")
    elif field.kind == "choice":
        tests = ["(" + "+".join(f'({cells}="{choice}")' for choice in field.choices) + ")"]
    elif field.kind == "yes_no":
        tests = [f"(ISLOGICAL({cells})+ISNUMBER({cells})>0)"]
    valid = f"SUMPRODUCT(1*{'*'.join(tests)})" if tests else f"COUNTA({cells})"
    expected = f"COUNTA({cells})" if field.optional else f"ROWS({cells})"
    return f"=IFERROR({expected}-{valid},1)"
