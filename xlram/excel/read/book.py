"""A workbook: its names and tables at once, and each sheet only when it is asked for."""

import hashlib
import re
from collections import Counter
from collections.abc import Collection, Iterator
from dataclasses import replace
from functools import cached_property
from pathlib import Path
from typing import Any
from xml.etree.ElementTree import Element

from xlram.excel.read.calculation import calculate
from xlram.excel.read.cells import Uncomputed
from xlram.excel.read.formats import (
    EPOCH_1900,
    EPOCH_1904,
    Reading,
    date_of,
    readings,
    struck_styles,
)
from xlram.excel.read.package import Package
from xlram.excel.read.references import (
    Area,
    BadReference,
    Constant,
    column_letters,
    parse_area,
    parse_constant,
    split_sheet,
)
from xlram.excel.read.sheet import Sheet, parse_sheet, parse_strings
from xlram.frozen import frozen
from xlram.words import Text

_MOST_ALIASES = 20
_STRUCTURED = re.compile(r"([^\[\]]+)\[(.*)\]")
_COLUMN_ITEM = re.compile(r"(?<!')\[((?:'.|[^][])*)\]")
_NOTED_CELL = re.compile(r"""(?:(?:'.*'|[^!()]+)!)?[$A-Z0-9]+\+N\("((\w+)\[.*)"\)""", re.DOTALL)
_BARE_NAME = re.compile(r"[+@]?\s*(?:_xlfn\.SINGLE\()?([\w.]+)\)?")


@frozen
class Name:
    """A defined name, or an Excel table."""

    name: str
    formula: str  # what it refers to, without the "="
    scope: str | None = None  # the sheet, if it is not the workbook's
    table: Area | None = None  # a table's header and data, without its totals row
    columns: tuple[str, ...] = ()
    has_header: bool = True  # a table's header row may be switched off
    totals_rows: int = 0


class Book:
    def __init__(self, package: Package) -> None:
        self.package = package
        self.path = package.path
        part = package.workbook_part()
        root = package.xml(part)
        relations = package.relations(part)
        self._parts = dict(relations.values())
        self.sheet_parts: dict[str, str] = {}  # worksheets only, in order
        self.titles = titles = list[str]()  # of every sheet, chart sheets too
        for sheet in root.iterfind("{*}sheets/{*}sheet"):
            titles.append(sheet.get("name", ""))
            link = next((value for key, value in sheet.items() if key.endswith("}id")), "")
            kind, target = relations.get(link, ("", ""))
            if kind == "worksheet":
                self.sheet_parts[titles[-1]] = target
        scopes = {str(index): title for index, title in enumerate(titles)}
        self.names = [
            Name(each.get("name", ""), each.text or "", scopes.get(each.get("localSheetId", "")))
            for each in root.iterfind("{*}definedNames/{*}definedName")
        ]
        self.names += self._tables()
        settings = {
            key: value
            for tag in ("{*}workbookPr", "{*}calcPr")
            for element in root.iterfind(tag)
            for key, value in element.items()
        }
        self.epoch = EPOCH_1904 if settings.get("date1904") in ("1", "true") else EPOCH_1900
        self.calculates_manually = settings.get("calcMode") == "manual"
        # Libraries that cannot calculate store 0, and ask Excel to recalculate on opening.
        self._distrust_0 = settings.get("fullCalcOnLoad") in ("1", "true")
        self._sheets: dict[str, Sheet] = {}

    @cached_property
    def digest(self) -> str:
        return hashlib.sha256(self.package.content).hexdigest()

    def sheet(self, name: str) -> Sheet:
        if name not in self._sheets:
            chunks = self.package.chunks(self.sheet_parts[name])
            with self.package.refusing_damage():
                self._sheets[name] = parse_sheet(
                    name,
                    chunks,
                    self._strings,
                    self._readings,
                    self._distrust_0,
                    self._struck_styles,
                )
        return self._sheets[name]

    @cached_property
    def _readings(self) -> dict[str, Reading]:
        return readings(self._styles, self.epoch)

    @cached_property
    def _struck_styles(self) -> set[str]:
        return struck_styles(self._styles)

    def named(self, name: str) -> list[Name]:
        """Every name and table so called, the workbook's own before those of its sheets."""
        return self._by_name.get(name.strip().casefold(), [])

    def use_names(self, names: list[Name]) -> None:
        """From now on, read the workbook as if these were its names."""
        self.names = names
        vars(self).pop("_by_name", None)

    def resolve(self, reference: str | Name, sheet: str | None = None) -> Area | Constant:
        """What a reference, a name, a table or `Table[column]` stands for, seen from `sheet`."""
        for _ in range(_MOST_ALIASES):
            if isinstance(reference, Name):
                if reference.table:
                    return reference.table
                sheet, reference = reference.scope, reference.formula
            found = self._follow(reference.strip().removeprefix("=").strip(), sheet)
            if not isinstance(found, Name):
                return found
            reference = found
        raise BadReference(Text("The name refers to itself."))

    def read(self, area: Area, keep: Collection[str] = ()) -> Sheet:
        """The area's sheet, with a value or an `Uncomputed` in each formula cell of the area.

        A formula that is just one of the names in `keep` is given as that name. So is one
        cell of a table in `keep`, whose formula carries its address: `Goals!C9+N("table[...].x")`.
        """
        sheet = self.sheet(area.sheet)
        pending = []
        for (row, column), formula in sheet.formulas_in(area).items():
            bare = _BARE_NAME.fullmatch(formula.strip())
            if bare and bare[1].lower() in keep:
                sheet.rows.setdefault(row, {})[column] = bare[1].lower()
            elif keep and (noted := _NOTED_CELL.fullmatch(formula.strip())) and noted[2] in keep:
                sheet.rows.setdefault(row, {})[column] = noted[1].replace('""', '"')
            elif (row, column) in sheet.pending:
                pending.append((row, column))
        computed = calculate(self.package.content, area.sheet, pending) if pending else {}
        for row, column in pending:
            sheet.pending.remove((row, column))
            uncomputed = Uncomputed(f"={sheet.formulas[row, column]}")
            sheet.rows[row][column] = computed.get((row, column), uncomputed)
        return sheet

    def date_of(self, serial: float) -> object:
        return date_of(serial, self.epoch)

    def sheets_showing(self, words: Collection[str]) -> list[str]:
        """The sheets where a cell may hold one of these lowercase words. Parses none of them."""
        if self._strings:
            marks = [
                str(i) for i, text in enumerate(self._strings) if text.strip().lower() in words
            ]
            pattern = rf't="s"[^>]*>\s*<(?:\w+:)?v>(?:{"|".join(marks)})<'
        else:
            marks = [re.escape(word) for word in words]
            pattern = rf">\s*(?i:{'|'.join(marks)})\s*</(?:\w+:)?[tv]>"
        return [
            name
            for name in self.sheet_parts
            if name in self._sheets or (marks and any(self._matches(name, pattern)))
        ]

    def holds_more_than(self, area: Area, most_rows: int) -> bool:
        """Whether the area's first column alone is too long. Quick, as it parses nothing."""
        if len(area.rows) <= most_rows:
            return False
        pattern = rf'<c r="{column_letters(area.left)}(\d+)"[^>/]*><(?:v>[^<]|is>)'
        inside = (1 for row in self._matches(area.sheet, pattern) if int(row) in area.rows)
        return any(count > most_rows for count, _ in enumerate(inside, 1))

    def holds_more_numbers_than(self, area: Area, most_rows: int) -> bool:
        """Whether one of its columns has too many typed numbers, which no title or header is."""
        if len(area.rows) <= most_rows + 1:
            return False
        counts: Counter[bytes] = Counter()
        pattern = r'<c r="([A-Z]+)(\d+)"(?: s="\d+")?(?: t="n")?><v>'
        letters = {column_letters(column).encode() for column in area.columns}
        for column, row in self._matches(area.sheet, pattern):
            if column in letters and area.top <= int(row) <= area.bottom:
                counts[column] += 1
                if counts[column] > most_rows:
                    return True
        return False

    def _matches(self, sheet: str, pattern: str) -> Iterator[Any]:
        search = re.compile(pattern.encode())
        rest = b""
        for chunk in self.package.chunks(self.sheet_parts[sheet]):
            whole, end, rest = (rest + chunk).rpartition(b"row>")
            yield from search.findall(whole + end)

    def _follow(self, formula: str, sheet: str | None) -> Area | Constant | Name:
        if constant := parse_constant(formula):
            return constant
        if "#REF!" in formula.upper():
            raise BadReference(Text("The cells that it referred to have been deleted."))
        if (match := _STRUCTURED.fullmatch(formula)) and (
            area := self._table_part(*match.groups())
        ):
            return area
        prefix, rest = split_sheet(formula)
        if prefix is not None:
            sheet = self._sheet_called(prefix)
        if sheet in self.sheet_parts and (area := parse_area(sheet, rest)):
            return area
        names = self.named(rest)
        for scope in (sheet, None):
            if found := [name for name in names if name.scope == scope]:
                return found[0]
        if len(names) == 1 and prefix is None:
            return names[0]
        if (match := _STRUCTURED.fullmatch(rest)) and (area := self._table_part(*match.groups())):
            return area
        if re.fullmatch(r"[\w.$:\\]+", rest):
            raise BadReference(Text("The workbook has no such name, or the sheet is not given."))
        raise BadReference(Text("It refers to a formula or to several areas, not to one range."))

    def _sheet_called(self, name: str) -> str | None:
        if name == "[0]":  # this workbook
            return None
        if "[" in name:
            raise BadReference(Text("It refers to another workbook."))
        for title in self.sheet_parts:
            if title.casefold() == name.casefold():
                return title
        raise BadReference(Text("The workbook has no sheet {sheet}.", sheet=name))

    def _table_part(self, name: str, part: str) -> Area | None:
        table = next((each for each in self.named(name) if each.table), None)
        if table is None or table.table is None:
            return None
        headers = [header.casefold() for header in table.columns]
        # Excel escapes a bracket in a column's name with an apostrophe. People leave that out.
        items = [
            re.sub(r"'([][#'@])", r"\1", item).casefold()
            for item in _COLUMN_ITEM.findall(part) or [part]
            if item
        ]
        for whole in (part, part[1:-1], re.sub(r"'([][#'@])", r"\1", part)):
            if whole.casefold() in headers and not set(items) <= set(headers):
                items = [whole.casefold()]
        wanted = [item for item in items if item not in ("#all", "#data", "#headers")]
        if not set(wanted) <= set(headers) or ("#headers" in items and "#data" not in items):
            return None
        area = table.table
        if table.has_header and not {"#all", "#headers"} & set(items):
            area = replace(area, top=area.top + 1)
        columns = [area.left + headers.index(item) for item in wanted] or [area.left, area.right]
        return replace(area, left=min(columns), right=max(columns))

    def _tables(self) -> Iterator[Name]:
        for sheet, sheet_part in self.sheet_parts.items():
            for kind, part in self.package.relations(sheet_part).values():
                if kind != "table":
                    continue
                table = self.package.xml(part)
                if area := parse_area(sheet, table.get("ref", "")):
                    totals = int(table.get("totalsRowCount", "0") != "0")
                    columns = table.iterfind("{*}tableColumns/{*}tableColumn")
                    yield Name(
                        table.get("displayName") or table.get("name", ""),
                        f"{sheet}!{area.address}",
                        table=replace(area, bottom=area.bottom - totals),
                        columns=tuple(column.get("name", "") for column in columns),
                        has_header=table.get("headerRowCount") != "0",
                        totals_rows=totals,
                    )

    @cached_property
    def _by_name(self) -> dict[str, list[Name]]:
        by_name: dict[str, list[Name]] = {}
        for name in sorted(self.names, key=lambda each: each.scope is not None):
            by_name.setdefault(name.name.strip().casefold(), []).append(name)
        return by_name

    @cached_property
    def _strings(self) -> list[str]:
        part = self._parts.get("sharedStrings", "")
        with self.package.refusing_damage():
            return parse_strings(self.package.chunks(part)) if part in self.package else []

    @cached_property
    def _styles(self) -> Element | None:
        part = self._parts.get("styles", "")
        return self.package.xml(part) if part in self.package else None


def open_book(path: Path) -> Book:
    """Raises `Refusal`, which says what the file is, if it cannot be read."""
    return Book(Package(path))
