"""Dates as typed in Korean, ISO and English forms."""

import re
from datetime import date

from xlram.excel.read import DateCell
from xlram.intake.spelling import folded
from xlram.patterns import pattern
from xlram.study.problems import ValueProblem
from xlram.words import Text

YEARS = range(1900, 2201)
_MONTHS = "january february march april may june july august september october november december"
_MONTH_NUMBERS = {
    name[:length]: number for number, name in enumerate(_MONTHS.split(), 1) for length in (3, 4, 9)
}
_TIME_OF_DAY = pattern(
    r"[ t](?:오전 |오후 )?\d{1,2}:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:[ap]m|z|utc|kst|[+-]\d\d:?\d*)?$"
)
_WEEKDAY = pattern(r" ?\(\w{1,3}\)| \w요일|^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*,? ")
_YEAR = pattern(r"(?:fy ?)?([0-9]{4}) ?(?:년도?|\.0*)?")
_YEAR_FIRST = pattern(r"(\d{4}) ?[-./년 ] ?(\d{1,2})(?: ?[-./월 ] ?(\d{1,2}))? ?[.월일]?", re.A)
_COMPACT = pattern(r"(\d{4})(\d\d)(\d\d)", re.A)
_COMPACT_MONTH = pattern(r"((?:19|20)(?:1[3-9]|[2-9]\d))(\d\d)", re.A)  # 200112 may be a day
_TWO_YEARS = pattern(r"(?:fy ?)?(\d{4}) ?[-/–~] ?(\d\d|\d{4})", re.A)
# Something must mark two digits as the year: '21.3.4, FY21 or 21년 3월.
_SHORT_YEAR = pattern(r"^(?:['’‘`](?=\d\d(?!\d))|fy ?(?=\d\d$)|(?=\d\d ?년 ?\d))(\d\d)", re.A)
_YEAR_LAST = pattern(r"(\d{1,2})[-./] ?(\d{1,2})[-./] ?(\d{4})", re.A)
_NAMED = (
    pattern(r"(?P<day>\d\d?)(?:st|nd|rd|th)?[-. ]*(?P<month>[a-z]+)[-., ]*(?P<year>\d{4})"),
    pattern(r"(?P<month>[a-z]+)[-. ]+(?:(?P<day>\d\d?)(?:st|nd|rd|th)?[-, ]+)?(?P<year>\d{4})"),
)


def in_one_order(cells: list[object]) -> list[object]:
    """A column's 03/04/2022 as an ISO date, if its other dates show which part is the day."""
    parts = {
        cell: match.groups()
        for cell in {cell for cell in cells if isinstance(cell, str)}
        if (match := _YEAR_LAST.fullmatch(_date_part(cell)))
    }
    days = {at for groups in parts.values() for at in (0, 1) if int(groups[at]) > 12}
    if len(days) != 1:
        return cells
    day = days.pop()
    iso = {cell: f"{groups[2]}-{groups[1 - day]}-{groups[day]}" for cell, groups in parts.items()}
    return [iso.get(cell, cell) if isinstance(cell, str) else cell for cell in cells]


def fiscal_years(cells: list[object]) -> dict[str, int]:
    """The year in which each label such as 2005/06 ends, unless the column may hold months."""
    ends = {}
    for cell in cells:
        if isinstance(cell, date):
            return {}
        if isinstance(cell, str) and cell.strip() and cell not in ends:
            match = _TWO_YEARS.fullmatch(folded(cell))
            if not match or not str(int(match[1]) + 1).endswith(match[2]):
                return {}
            ends[cell] = int(match[1]) + 1
    return ends if len(ends) > 1 or any(end % 100 > 12 for end in ends.values()) else {}


def parse_date(raw: object) -> date | int:
    """A date, or a year alone. A month alone is its first day."""
    if isinstance(raw, DateCell) and raw.serial in YEARS:
        return int(raw.serial)
    if isinstance(raw, date):
        return _date(raw.year, raw.month, raw.day)
    if isinstance(raw, float) and not raw.is_integer():  # 2022.1 is January, or October
        raise _not_a_date()
    text = _date_part(str(raw).removesuffix(".0") if isinstance(raw, float) else str(raw))
    text = _SHORT_YEAR.sub(lambda year: ("19" if year[1] >= "70" else "20") + year[1], text)
    if (match := _YEAR.fullmatch(text)) and int(match[1]) in YEARS:
        return int(match[1])
    if match := _YEAR_FIRST.fullmatch(text) or _COMPACT.fullmatch(text):
        return _date(int(match[1]), int(match[2]), int(match[3] or 1))
    if match := _COMPACT_MONTH.fullmatch(text):
        return _date(int(match[1]), int(match[2]), 1)
    if match := _YEAR_LAST.fullmatch(text):
        month, day = sorted((int(match[1]), int(match[2])))
        if month != day <= 12:
            raise ValueProblem(
                Text("Either the day or the month could come first."),
                Text("Type a date such as 2024-03-15, or a year."),
            )
        return _date(int(match[3]), month, day)
    for form in _NAMED:
        if (match := form.fullmatch(text)) and match["month"] in _MONTH_NUMBERS:
            return _date(int(match["year"]), _MONTH_NUMBERS[match["month"]], int(match["day"] or 1))
    raise _not_a_date()


def _date_part(text: str) -> str:
    return _WEEKDAY.sub("", _TIME_OF_DAY.sub("", folded(text)))


def _date(year: int, month: int, day: int) -> date:
    # A small number in a date format shows as a day in the first years of the last century.
    if not 1910 <= year < YEARS.stop:
        raise _not_a_date()
    try:
        return date(year, month, day)
    except ValueError:
        raise _not_a_date() from None


def _not_a_date() -> ValueProblem:
    return ValueProblem(
        Text("This is not a date."), Text("Type a date such as 2024-03-15, or a year.")
    )
