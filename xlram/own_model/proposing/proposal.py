"""The lines of a proposed map. A wrong line is worse than a missing one, so doubt comments out."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from xlram.excel.edit.rewriting import quoted
from xlram.excel.read import Book
from xlram.frozen import frozen
from xlram.intake import ValueProblem, parse_value, read_scalar
from xlram.intake.areas import AreaReader
from xlram.intake.later_names import stated_value
from xlram.intake.maps.map_file import MapLine
from xlram.intake.measures import currencies_in, is_unit, measure_of
from xlram.intake.spelling import folded, in_every_language
from xlram.intake.validation import read_study
from xlram.own_model.mapped import entries_by_map
from xlram.own_model.pointers import factor_between
from xlram.own_model.proposing.labels import Likeness, Meaning, ideas_in
from xlram.own_model.proposing.searching import (
    Found,
    FoundTable,
    labeled_values,
    tables_like,
    whole_tables,
)
from xlram.study.analysis import Analysis
from xlram.study.common import ANNUAL_HOURS
from xlram.study.entries import Entries, Entry
from xlram.study.fields import Declaration, Field, Table
from xlram.study.glossary import Glossary
from xlram.study.problems import Place, Refusal
from xlram.study.usage import USAGE_UNIT, USAGES, counts_usage
from xlram.words import Phrase, Text

MOST_ALTERNATIVES = 3
LEAST_COLUMNS = 2


@frozen
class Line:
    name: str
    reference: str = ""
    scale: float = 1.0
    label: str = ""  # as found in the model
    value: object = None
    doubt: Phrase | None = None  # why it is commented out

    @property
    def input(self) -> str:
        return self.name.partition(".")[0]

    @classmethod
    def at(cls, name: str, found: Found, scale: float, doubt: Phrase | None) -> "Line":
        sheet = found.area.sheet
        prefix = f"{sheet}!" if sheet.isidentifier() else quoted(sheet)
        return cls(name, prefix + found.area.address, scale, found.label.text, found.value, doubt)


class Proposal:
    def __init__(self, book: Book, analyses: Sequence[Analysis], glossary: Glossary) -> None:
        self.book, self.analyses, self.glossary = book, analyses, glossary
        self.sheets = [book.sheet(title) for title in book.sheet_parts]
        self.values = [found for sheet in self.sheets for found in labeled_values(sheet)]
        self.currency = self._currency()

    def lines(self) -> list[Line]:
        """In hours, unless more of the model's figures ask for another unit than are without it."""
        if stated := stated_value(self.book, self.glossary, USAGE_UNIT.name):
            return self._lines_counting(str(stated))
        in_hours = self._lines_counting("hours")
        sure = self._sure_of_usage(in_hours)
        for lines in map(self._lines_counting, self._usages_mentioned()):
            if len(self._sure_of_usage(lines) - sure) > len(sure):
                return lines
        return in_hours

    def _sure_of_usage(self, lines: list[Line]) -> set[str]:
        sure = {line.input for line in lines if not line.doubt}
        return {name for name in sure if counts_usage(self.glossary.inputs[name])}

    def _lines_counting(self, usage: str) -> list[Line]:
        counted = self.glossary.counting(usage)
        names = [each.name for analysis in self.analyses for each in analysis.inputs]
        names += [ANNUAL_HOURS.name] * any(ANNUAL_HOURS in each.common for each in self.analyses)
        inputs = [counted.inputs[name] for name in names]
        tables = [line for each in inputs if isinstance(each, Table) for line in self._table(each)]
        scalars = [
            line
            for each in inputs
            if isinstance(each, Field) and each.numeric
            for line in self._scalar(each)
        ]
        lines = self._without_rivals(scalars + tables)
        lines += [Line("study_currency", self.currency)] * (self.currency != "KRW")
        lines += [Line(USAGE_UNIT.name, usage)] * (usage in USAGES)
        lines = self._without_strays(self._without_refused(self._without_strays(lines), counted))
        order = [USAGE_UNIT.name, ANNUAL_HOURS.name, "study_currency", *names]
        return sorted([*lines, *self._missing(lines)], key=lambda line: order.index(line.input))

    def _texts(self) -> Iterator[str]:
        return (
            c
            for s in self.sheets
            for r in list(s.rows.values())[:500]
            for c in r.values()
            if isinstance(c, str)
        )

    def _usages_mentioned(self) -> list[str]:
        words = {word for text in self._texts() for word in re.findall(r"\w+", folded(text))}
        return [name for name, usage in USAGES.items() if words.intersection(usage.spellings)]

    def _currency(self) -> str:
        units = [unit for found in self.values for unit in found.label.units]
        named = {
            each.upper()
            for text in (*units, *filter(is_unit, map(folded, self._texts())))
            for each in currencies_in(folded(text))
        }
        return (
            named.pop()
            if len(named) == 1 and len(next(iter(named))) == 3
            else "USD"
            if named == {"$"}
            else "KRW"
        )

    def _scalar(self, field: Field) -> Iterator[Line]:
        owner = self.glossary.owner.get(field.name)
        meaning = Meaning.of(field, field.name, f"{owner.name}_" if owner else "")
        alike = [(meaning.likeness(found.label), found) for found in self.values]
        sure = [found for likeness, found in alike if likeness == Likeness.SURE]
        if owner and len(sure) > 1:  # two MTBFs, each under the heading of its analysis
            titles = [ideas_in(title) for title in in_every_language(owner.title)]
            sure = [
                f for f in sure if any(title <= ideas_in(f.section) for title in titles)
            ] or sure
        sure = [found for found in sure if not found.set_aside] or sure
        sure = [found for found in sure if found.alone] or sure
        if len({found.value for found in sure}) == 1:  # the typed cell, and not one that repeats it
            sure = [min(sure, key=lambda found: found.calculated)]
        similar = [
            found for likeness, found in alike if likeness == Likeness.DOUBTFUL and found.alone
        ]
        for found in (sure or similar)[:MOST_ALTERNATIVES]:
            scale, doubt = self._scale(field, found)
            if not sure and doubt:
                continue
            if not sure:
                doubt = Text("The label is only similar to {label}.", label=field.label)
            elif len(sure) > 1:
                doubt = Text("Several cells have this label. Keep one of them.")
            elif found.set_aside:
                doubt = Text("Its sheet or its heading suggests that it is not for this study.")
            elif not found.alone:
                doubt = Text("Other figures stand beside it. Choose the right one.")
            yield Line.at(field.name, found, scale, doubt)

    def _scale(
        self, field: Field, found: Found, is_column: bool = False
    ) -> tuple[float, Phrase | None]:
        """By the units in its label, or else by the captions that the reader finds around it."""
        try:
            measures = [
                measure_of(folded(unit), field.unit, self.currency) for unit in found.label.units
            ]
            if measures and isinstance(found.value, float):
                value = parse_value(field, found.value, self.currency, measures[0])
            elif is_column:
                return 1.0, None
            else:
                entry = AreaReader(self.book, self.glossary, Entries()).read(field, found.area)
                value = (
                    read_scalar(field, entry, self.currency)[0]
                    if isinstance(entry, Entry)
                    else None
                )
        except ValueProblem as problem:
            return 1.0, problem.cause
        if not isinstance(value, int | float) or not field.admits(value):
            return 1.0, Text("It is out of range ({allowed}).", allowed=field.allowed)
        if not isinstance(found.value, float) or not found.value:
            return 1.0, None
        return factor_between(field, found.value, value) or 1.0, None

    def _table(self, table: Table) -> Iterator[Line]:
        # Under "censored", 1 means what the heading says, so the heading must be read too.
        if any(column.yes_no_headings for column in table.columns):
            whole = [found for sheet in self.sheets for found in whole_tables(table, sheet)]
            for each in whole[:MOST_ALTERNATIVES]:
                rival = Text("Another table has the same headings.") if whole[1:] else None
                yield Line.at(table.name, each, 1.0, rival)
            if whole:
                return
        yield from self._columns(table)

    def _columns(self, table: Table) -> Iterator[Line]:
        needed = {column.name for column in table.columns if column.required}
        least = min(LEAST_COLUMNS, len(table.columns)) if len(needed) > 1 else 1

        def merit(found: FoundTable) -> tuple[bool, int]:
            return needed <= found.sure, len(found.sure)

        alike = (found for sheet in self.sheets for found in tables_like(table, sheet))
        found = sorted((each for each in alike if len(each.sure) >= least), key=merit, reverse=True)
        if not found or 2 * len(needed & set(found[0].columns)) <= len(needed):
            return
        doubt: Phrase | None = None
        if lacking := sorted(needed - found[0].sure):
            doubt = Text("The table also needs these columns: {columns}.", columns=lacking)
        elif len(found) > 1 and merit(found[1]) == merit(found[0]):
            doubt = Text("Another table has the same headings.")
        elif len(found[0].sure) <= LEAST_COLUMNS and found[0].others and not table.required:
            doubt = Text("Few of its headings are those of {label}.", label=table.label)
        for name, (likeness, column) in found[0].columns.items():
            field = table.by_name[name]
            scale, unread = (
                self._scale(field, column, is_column=True) if field.numeric else (1.0, None)
            )
            similar = Text("The label is only similar to {label}.", label=field.label)
            yield Line.at(
                f"{table.name}.{name}",
                column,
                scale,
                unread or (doubt if likeness == Likeness.SURE else similar),
            )

    def _without_rivals(self, lines: list[Line]) -> list[Line]:
        """Cells that are surely one input are no other of that analysis, nor a doubtful one."""
        owner = self.glossary.owner
        sure = [line for line in lines if not line.doubt]
        kept = []
        for line in lines:
            rivals = [
                each for each in sure if each.reference == line.reference and each.name != line.name
            ]
            if line.doubt and rivals:
                continue
            if same := [
                each.name for each in rivals if owner.get(each.input) is owner.get(line.input)
            ]:
                line = replace(line, doubt=Text("These cells could also be {names}.", names=same))
            kept.append(line)
        return kept

    def _without_strays(self, lines: list[Line]) -> list[Line]:
        """One input would wake its whole analysis, so that needs most of what it requires."""
        found = {line.input for line in lines if not line.doubt}
        for analysis in self.analyses:
            required = {each.name for each in analysis.inputs if each.required}
            if 2 * len(required & found) < len(required):
                doubt = Text("Too few of the inputs of {title} were found.", title=analysis.title)
                names = {each.name for each in analysis.inputs}
                lines = [
                    replace(x, doubt=x.doubt or doubt) if x.input in names else x for x in lines
                ]
        return lines

    def _without_refused(self, lines: list[Line], counted: Glossary) -> list[Line]:
        """The map is read as a run would read it, and a line that is refused is commented out."""
        sure = [line for line in lines if not line.doubt]
        try:
            place = Place(self.book.path.name)
            mapped = [MapLine(line.name, line.reference, line.scale, place) for line in sure]
            _, problems = read_study(entries_by_map(self.book, mapped, counted), self.glossary)
        except Refusal as refusal:
            problems = list(refusal.problems)
        doubts = {problem.name.partition(".")[0]: problem.cause for problem in reversed(problems)}
        return [replace(line, doubt=line.doubt or doubts.get(line.input)) for line in lines]

    def _missing(self, lines: list[Line]) -> Iterator[Line]:
        named = {name for line in lines for name in (line.name, line.input)}
        needed: dict[str, Declaration] = {}
        for analysis in self.analyses:
            needed |= {
                each.name: each
                for each in (*analysis.common, *analysis.inputs)
                if each.required or each in analysis.common
            }
        for table in (
            each
            for each in self.glossary.inputs.values()
            if isinstance(each, Table) and any(x.name.startswith(f"{each.name}.") for x in lines)
        ):
            needed |= {f"{table.name}.{each.name}": each for each in table.columns if each.required}
        for name, declared in needed.items():
            if name not in named and not self.book.named(name):
                yield Line(
                    name, doubt=Text("Required, and not found: {label}.", label=declared.label)
                )
