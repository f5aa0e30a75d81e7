"""Cell addresses, areas and constants, as formulas write them."""

import re
from functools import cache

from xlram.frozen import frozen
from xlram.patterns import pattern
from xlram.words import Phrase

LAST_ROW = 1_048_576
LAST_COLUMN = 16_384

_CORNER = pattern(r"\$?([A-Za-z]{1,3})?\$?([0-9]{1,7})?")
_SHEET_PREFIX = pattern(r"(?:'((?:[^']|'')+)'|([^'!\"(),+*/&]+))!(.+)", re.DOTALL)
_LITERAL = r'"(?:[^"]|"")*"|[+-]?(?:\d+\.?\d*|\.\d+)(?:E[+-]?\d+)?%?|TRUE|FALSE'
_ARRAY = pattern(rf"\{{(?:{_LITERAL})(?:[,;](?:{_LITERAL}))*\}}", re.IGNORECASE)


class BadReference(Exception):
    def __init__(self, cause: Phrase) -> None:
        super().__init__(cause)
        self.cause = cause


@frozen
class Area:
    """A rectangle of cells. Rows and columns count from 1, and both ends are included."""

    sheet: str
    top: int
    left: int
    bottom: int
    right: int

    @property
    def rows(self) -> range:
        return range(self.top, self.bottom + 1)

    @property
    def columns(self) -> range:
        return range(self.left, self.right + 1)

    @property
    def address(self) -> str:
        first, last = cell_address(self.top, self.left), cell_address(self.bottom, self.right)
        return first if first == last else f"{first}:{last}"

    def overlaps(self, other: "Area") -> bool:
        return (
            self.sheet == other.sheet
            and self.top <= other.bottom
            and other.top <= self.bottom
            and self.left <= other.right
            and other.left <= self.right
        )


@frozen
class Constant:
    """What a name holds in place of a reference. A single value is one row of one cell."""

    rows: list[list[object]]


@cache
def column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**i for i, letter in enumerate(reversed(letters.upper())))


def column_letters(number: int) -> str:
    rest, last = divmod(number - 1, 26)
    return (column_letters(rest) if rest else "") + chr(65 + last)


def cell_address(row: int, column: int) -> str:
    return f"{column_letters(column)}{row}"


def absolute(area: Area) -> str:
    return re.sub(r"([A-Z]+)([0-9]+)", r"$\1$\2", area.address)


def split_sheet(reference: str) -> tuple[str | None, str]:
    """`'My sheet'!A1` as the sheet's name and the rest."""
    if match := _SHEET_PREFIX.fullmatch(reference):
        return (match[1].replace("''", "'") if match[1] else match[2]), match[3]
    return None, reference


def parse_area(sheet: str, address: str) -> Area | None:
    """`B2`, `$B$2:$D$9`, `B:D` or `2:9`."""
    matches = [_CORNER.fullmatch(corner) for corner in address.split(":")]
    corners = [match for match in matches if match and (match[1] or match[2])]
    if len(corners) != len(matches) or len(corners) > 2:
        return None
    rows = sorted(int(corner[2]) for corner in corners if corner[2])
    columns = sorted(column_number(corner[1]) for corner in corners if corner[1])
    if (len(rows), len(columns)) not in ((1, 1), (2, 2), (2, 0), (0, 2)):
        return None
    if len(rows) == 1 and len(corners) == 2:
        return None
    rows, columns = rows or [1, LAST_ROW], columns or [1, LAST_COLUMN]
    if rows[0] < 1 or rows[-1] > LAST_ROW or columns[-1] > LAST_COLUMN:
        return None
    return Area(sheet, rows[0], columns[0], rows[-1], columns[-1])


def parse_constant(formula: str) -> Constant | None:
    if not (_ARRAY.fullmatch(formula) or re.fullmatch(_LITERAL, formula, re.IGNORECASE)):
        return None
    rows: list[list[object]] = [[]]
    for token in re.findall(f"{_LITERAL}|;", formula, re.IGNORECASE):
        if token == ";":
            rows.append([])
        else:
            rows[-1].append(_literal(token))
    return Constant(rows)


def _literal(token: str) -> object:
    if token.startswith('"'):
        return token[1:-1].replace('""', '"')
    if token.isalpha():
        return token.upper() == "TRUE"
    return float(token[:-1]) / 100 if token.endswith("%") else float(token)
