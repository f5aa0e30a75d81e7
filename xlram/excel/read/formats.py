"""What a number format says about the number: a date, a duration, a percentage, a unit."""

import re
from collections.abc import Callable, Iterator
from datetime import datetime, timedelta
from functools import partial
from xml.etree.ElementTree import Element

from xlram.excel.read.cells import DateCell, FormattedNumber, Look
from xlram.patterns import pattern

Reading = Callable[[float], object]

EPOCH_1900 = datetime(1899, 12, 30)
EPOCH_1904 = datetime(1904, 1, 1)
_SECONDS_A_DAY = 86_400

# ECMA-376 part 1, 18.8.30. Formats 27 to 36 and 50 to 58 are the East Asian ones.
_BUILT_IN = {
    **dict.fromkeys((9, 10), "0%"),
    **dict.fromkeys((*range(14, 18), 22, *range(27, 32), *range(34, 37), *range(50, 59)), "y"),
    **dict.fromkeys((*range(18, 22), 32, 33, 45, 47), "h"),
    46: "[h]",
}
# These show the computer's own currency. Excel spells them out; a library leaves them as numbers.
_OWN_CURRENCY = ("5", "6", "7", "8", "42", "44")
_KOREAN_FONTS = ("malgun", "gulim", "dotum", "batang")
_DIGIT = ("0", "#", "?", "general", "g/표준")
_TOKEN = pattern(r'"[^"]*"|\\.|[_*].|\[[^\]]*\]|general|g/표준|e[+-]|.', re.IGNORECASE)


def readings(styles: Element | None, epoch: datetime) -> dict[str, Reading]:
    """By a cell's `s` attribute, how to read its number. Plain formats are left out."""
    if styles is None:
        return {}
    codes = {str(number): code for number, code in _BUILT_IN.items()}
    fonts = (name.get("val", "") for name in styles.iterfind("{*}fonts//{*}name"))
    if not any(map(_is_korean_font, fonts)):
        codes |= dict.fromkeys(_OWN_CURRENCY, "$0")
    for entry in styles.iterfind("{*}numFmts//{*}numFmt"):
        codes[entry.get("numFmtId", "")] = entry.get("formatCode", "")
    by_id = {number: reading_of(code, epoch) for number, code in codes.items()}
    return {
        index: reading
        for index, entry in _entries(styles, "cellXfs", "xf")
        if (reading := by_id.get(entry.get("numFmtId", "0")))
    }


def _is_korean_font(name: str) -> bool:
    in_hangul = any("가" <= letter <= "힣" for letter in name)
    return in_hangul or any(each in name.lower() for each in _KOREAN_FONTS)


def struck_styles(styles: Element | None) -> set[str]:
    """The `s` attributes of cells whose font is struck through."""
    if styles is None:
        return set()
    fonts = {
        index
        for index, font in _entries(styles, "fonts", "font")
        if any(each.get("val") not in ("0", "false") for each in font.iterfind("{*}strike"))
    }
    return {index for index, xf in _entries(styles, "cellXfs", "xf") if xf.get("fontId") in fonts}


def _entries(styles: Element, group: str, tag: str) -> Iterator[tuple[str, Element]]:
    for index, child in enumerate(styles.iterfind(f"{{*}}{group}/*")):
        # Hancom wraps some entries in AlternateContent, which holds one for each kind of reader.
        entry = child if child.tag.endswith(f"}}{tag}") else child.find(f".//{{*}}{tag}")
        if entry is not None:
            yield str(index), entry


def reading_of(code: str, epoch: datetime) -> Reading | None:
    sections: list[list[str]] = [[]]
    for token in _TOKEN.findall(code):
        sections.append([]) if token == ";" else sections[-1].append(token)
    tokens = sections[0]
    lowered = {token.lower() for token in tokens}
    if any(re.fullmatch(r"\[(h+|m+|s+)\]", token) for token in lowered):
        return _duration
    if lowered & {"y", "d", "m", "h", "s"} and not lowered & {"#", "general"}:
        if lowered & {"h", "s"} and not lowered & {"y", "d"}:
            return lambda number: _duration(number) if 0 <= number < 1 else date_of(number, epoch)
        return partial(date_of, epoch=epoch)
    look = _look(tokens)
    if any(token.startswith(("[<", "[>", "[=")) for token in tokens):
        # Whichever section shows a number, all the numbers are held in one unit.
        looks = [_look(section) for section in sections]
        look = next((each for each in looks if each.shift), look)
    return partial(_dressed, look=look) if any(look) else None


def _look(tokens: list[str]) -> Look:
    digits = [i for i, token in enumerate(tokens) if token.lower() in _DIGIT]
    if not digits:
        return Look()
    inside, after = tokens[digits[0] : digits[-1] + 1], tokens[digits[-1] + 1 :]
    shift = 2 * tokens.count("%") - 3 * after.count(",")
    literals = [i for i, token in enumerate(inside) if token[0] in '"\\']
    if literals:
        # 0"."0,"만" shows ten thousands, by a point that only looks like a decimal point.
        if [_words([inside[i]]) for i in literals] != ["."]:
            return Look()
        shift -= len(inside) - literals[0] - 1
    padded = len(inside) if len(inside) > 1 and set(inside) == {"0"} else 0
    return Look(shift, _words(tokens[: digits[0]]), _words(after), padded)


def _words(tokens: list[str]) -> str:
    """What these tokens print. `[$₩-412]` prints its sign."""
    printed = (
        token[2:-1].partition("-")[0] if token.startswith("[$") else token.strip('"\\')
        for token in tokens
        if token[0] not in "_*[,." or token.startswith("[$")
    )
    return "".join(printed).strip()


def date_of(serial: float, epoch: datetime) -> object:
    # Excel counts a 29 February 1900 that never was.
    days = serial + 1 if epoch == EPOCH_1900 and serial < 60 else serial
    try:
        moment = epoch + timedelta(seconds=round(days * _SECONDS_A_DAY))
    except (OverflowError, ValueError):
        return serial
    cell = DateCell.combine(moment.date(), moment.time())
    cell.serial = serial
    return cell


def _duration(days: float) -> object:
    try:
        return timedelta(seconds=round(days * _SECONDS_A_DAY, 3))
    except (OverflowError, ValueError):
        return days


def _dressed(number: float, look: Look) -> FormattedNumber:
    cell = FormattedNumber(number)
    cell.look = look
    return cell
