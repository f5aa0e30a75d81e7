"""Resolving a formula's braces to cells, and turning a phrase into a formula."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import field
from functools import cache

from xlsxwriter.utility import quote_sheetname

from xlram.document.blocks import OFF_TABLE, cell
from xlram.document.conditions import as_formula, as_number
from xlram.document.document import WritingError
from xlram.excel.write.functions import PLAIN, PREFIXED
from xlram.excel.write.source import Area, Source
from xlram.excel.write.worksheet import column_letters
from xlram.frozen import frozen
from xlram.study.fields import NONE
from xlram.words import Either, Expression, Join, Phrase, Ref, Text
from xlram.words.numbers import Shape
from xlram.words.phrases import is_live
from xlram.words.wording import is_number

MOST_LITERAL_CHARACTERS = 240  # Excel allows 255 in one string of a formula
MOST_CELL_CHARACTERS = 32_767
# Stands for a row, by its distance from this one, until a formula is filled down.
# No literal can hold the marks.
RELATIVE_ROW = re.compile("\x01(-?\\d+)\x02")

_TOKEN = re.compile(
    r'(?P<literal>"[^"]*")|\{(?P<braces>[^{}]*)\}'
    r"|(?P<function>[A-Z][A-Z0-9.]*)(?=\()|(?P<name>\b[a-z][a-z0-9_]*)"
)
_OTHER_TABLE = re.compile(r"(\w+)(?:(@)|\[(\d+)(?::(\d+))?\]\.|\.)(\w+)(?::(\w+))?")
_BRACKET = re.compile(r'"[^"]*"|[A-Z0-9.]*\(|\)')
CONTROL = re.compile("[\x00-\x08\x0b-\x1f\ufffe\uffff]")
quoted_sheet = cache(quote_sheetname)


def literal(text: str) -> str:
    text = CONTROL.sub(" ", text)
    starts = range(0, len(text) or 1, MOST_LITERAL_CHARACTERS)
    pieces = (text[start : start + MOST_LITERAL_CHARACTERS].replace('"', '""') for start in starts)
    return "&".join(f'"{piece}"' for piece in pieces)


def relative_row(offset: int = 0) -> str:
    return f"\x01{offset}\x02"


def filled_down(formula: str, rows: range) -> list[str]:
    """The formula as it stands in each of some rows, counted from 0."""
    offsets = [int(offset) + 1 for offset in RELATIVE_ROW.findall(formula)]
    if not offsets:
        return [formula] * len(rows)
    pattern = RELATIVE_ROW.sub("%d", formula.replace("%", "%%"))
    numbers = (range(rows.start + offset, rows.stop + offset) for offset in offsets)
    return [pattern % each for each in zip(*numbers, strict=True)]


def area_range(area: Area, first: str, last: str, start: int, stop: int, sheet: str = "") -> str:
    """Rows `start` up to `stop` of some columns, as seen from `sheet`."""
    begin = f"${column_letters(area.columns[first])}${area.top + start + 1}"
    end = f"${column_letters(area.columns[last])}${area.top + stop}"
    return _sheet_prefix(area, sheet) + (begin if begin == end else f"{begin}:{end}")


def _sheet_prefix(area: Area, sheet: str) -> str:
    return "" if area.sheet == sheet else f"{quoted_sheet(area.sheet)}!"


@frozen
class Resolver:
    """Resolves the formulas of one cell or column. `area` is the table that it belongs to."""

    source: Source
    sheet: str
    area: Area | None = None
    missing: Phrase = NONE
    words: Mapping[str, Phrase] = field(default_factory=dict)

    def resolve(self, formula: str) -> str:
        if not formula.startswith("="):
            raise WritingError(f"{formula} does not start with =")
        try:
            return _TOKEN.sub(self._token, formula)
        except WritingError as error:
            raise WritingError(f"On {self.sheet}, in {formula}: {error}") from None

    def sentence(self, phrase: object) -> str | None:
        """The formula that words `phrase`, or None where it is the same whatever is edited."""
        return "=" + self._expression(phrase, "") if is_live(phrase) else None

    def _token(self, found: re.Match[str]) -> str:
        text = found.group()
        match found.lastgroup:
            case "braces":
                cells = self._braces(found["braces"])
                # SUMPRODUCT takes a blank or text for 0 in a range, but is an error on a lone one.
                return f"N({cells})" if ":" not in cells and _is_factor(found) else cells
            case "function" if text in PREFIXED:
                return f"_xlfn.{text}"
            case "function" if text not in PLAIN:
                raise WritingError(f"{text} is not among the functions that a result may use")
            case "name" if text not in self.source.scalars:
                raise WritingError(f"{text} is on no sheet")
        return text

    def _braces(self, inside: str) -> str:
        words = {"none": self.missing, "off_table": OFF_TABLE, **self.words}
        if inside in words:
            return self._expression(words[inside], "")
        which, _, name = inside.rpartition(".")
        if (
            self.area
            and which in ("", "previous", "next", "upto", "above")
            and name in self.area.columns
        ):
            letter: str = column_letters(self.area.columns[name])
            if which == "above":
                return f"{letter}${self.area.top}:{letter}{relative_row(-1)}"
            if which == "upto":
                return f"{letter}${self.area.top + 1}:{letter}{relative_row()}"
            return letter + relative_row({"": 0, "previous": -1, "next": 1}[which])
        found = _OTHER_TABLE.fullmatch(inside)
        area = self.source.areas.get(found[1]) if found else None
        if not found or not area or not {found[5], found[6] or found[5]} <= set(area.columns):
            raise WritingError(f"{{{inside}}} is on no sheet")
        _, same_row, row, end, first, last = found.groups()
        if same_row and self.area:
            letter = column_letters(area.columns[first])
            return (
                f"{_sheet_prefix(area, self.sheet)}{letter}{relative_row(area.top - self.area.top)}"
            )
        # The row just past the end may be named, to see whether a user has typed in it.
        start, stop = (int(row), int(end or int(row) + 1)) if row else (0, area.rows)
        if not start < stop <= area.rows + 1:
            raise WritingError(f"{{{inside}}} is past the end of its table")
        return area_range(area, first, last or first, start, stop, self.sheet)

    def _expression(self, phrase: object, spec: str) -> str:
        if not is_live(phrase):
            return literal(self.source.wording.say(phrase, spec))
        match phrase:
            case Text():
                return "&".join(self._pieces(phrase))
            case Ref():
                return self._quoted(phrase, spec)
            case Expression():
                number = self.resolve(f"={as_number(phrase, self.source.declared)}")[1:]
                return _shown_as(number, self.source.wording.shape(spec, self.source.shown(phrase)))
            case Either():
                test = self.resolve(f"={as_formula(phrase.when, self.source.declared)}")[1:]
                yes, no = (self._expression(each, spec) for each in (phrase.yes, phrase.no))
                return f"IF({test},{yes},{no})"
            case Join():
                return self._joined(phrase, spec)
            case list() | tuple():
                return '&", "&'.join(self._expression(part, spec) for part in phrase)
        raise WritingError(f"{phrase!r} is not a phrase")

    def _pieces(self, text: Text) -> Iterator[str]:
        pending = ""
        for part, spec in self.source.wording.parts(text):
            if is_live(part):
                if pending:
                    yield literal(pending)
                yield self._expression(part, spec)
                pending = ""
            else:
                pending += self.source.wording.say(part, spec)
        if pending:
            yield literal(pending)

    def _joined(self, join: Join, spec: str) -> str:
        """Each part that is not empty brings a separator along; the first one is then cut off."""
        say = self.source.wording.say
        separator = say(join.separator)
        if not separator:
            return "&".join(self._expression(part, spec) for part in join.parts)

        def led(part: Phrase) -> Phrase:
            if isinstance(part, Either):
                return Either(part.when, led(part.yes), led(part.no))
            return Join([separator, part], "") if is_live(part) or say(part) else ""

        chain = "&".join(self._expression(led(part), spec) for part in join.parts)
        return f"MID({chain},{len(separator) + 1},{MOST_CELL_CHARACTERS})"

    def _reference(self, ref: Ref) -> str:
        return self.resolve(f"={cell(ref)}")[1:]

    def _quoted(self, ref: Ref, spec: str) -> str:
        reference, value, field = self._reference(ref), self.source.at(ref), self.source.field(ref)
        if not field.numeric and not is_number(value):
            return f'{reference}&""'
        shape = self.source.wording.shape(spec, value if is_number(value) else 0)
        if not field.optional:
            return _shown_as(reference, shape)
        otherwise = f'{reference}&""'
        if self.source.may_be_blank(ref):
            otherwise = self._expression(field.missing, "")
        return f"IF(ISNUMBER({reference}),{_shown_as(reference, shape)},{otherwise})"


def _is_factor(token: re.Match[str]) -> bool:
    """Whether a token is a whole argument of SUMPRODUCT."""
    before, after = token.string[: token.start()], token.string[token.end() :]
    if "SUMPRODUCT(" not in before or before[-1] not in "(," or after[:1] not in (",", ")"):
        return False
    calls: list[str] = []
    for bracket in _BRACKET.finditer(before):
        if bracket[0] == ")":
            calls.pop()
        elif bracket[0].endswith("("):
            calls.append(bracket[0])
    return calls[-1:] == ["SUMPRODUCT("]


def _shown_as(reference: str, shape: Shape) -> str:
    # FIXED, unlike TEXT, needs no format string, which would depend on the reader's locale.
    scaled = reference
    if shape.shift:
        scaled += f"{'*' if shape.shift > 0 else '/'}10^{abs(shape.shift)}"
    if shape.trimmed:
        return f'ROUND({scaled},{shape.decimals})&""'
    suffix = f"&{literal(shape.suffix)}" if shape.suffix else ""
    return f"FIXED({scaled},{shape.decimals}){suffix}"
