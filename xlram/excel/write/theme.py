"""Fonts, colors and cell styles, and how much room text takes in them."""

import math
from contextvars import ContextVar
from functools import lru_cache
from typing import Any
from unicodedata import east_asian_width

NAVY, GRAY, RULE = "#1F3864", "#595959", "#BFBFBF"
INPUT_FILL, VALUE_FILL, ANSWER_FILL, ALERT = "#FFF8DC", "#E7E6E6", "#DDEBF7", "#C00000"
REQUIRED_FILL = "#FFE699"
FONTS = {"en": "Calibri", "ko": "Malgun Gothic"}
# Latin letters and digits are wider in the Korean font. `book` sets this for one workbook.
LATIN_WIDTHS = {"en": 1.0, "ko": 1.18}
latin_width: ContextVar[float] = ContextVar("latin_width", default=1.0)
FONT_SIZE = 10  # and no less in print, since a page may be shrunk to four fifths
ROW_POINTS = 15.0
GAP_POINTS = 9.0
TALLEST_ROW = 409.0
POINTS_A_PIXEL = 0.75

_RULED = {"bottom": 1, "bottom_color": "#E3E3E3"}
_WRAPPED = {"text_wrap": True}
_DIVIDED = {"left": 1, "left_color": "#8497B0"}  # so that two headings do not read as one
STYLES: dict[str, dict[str, Any]] = {
    "title": {"bold": True, "font_size": 16, "font_color": NAVY, **_WRAPPED},
    "heading": {"bold": True, "font_size": 11, "font_color": NAVY, "valign": "bottom", **_WRAPPED},
    "lead": {"bold": True, "font_size": 12, "bg_color": ANSWER_FILL, "indent": 1, **_WRAPPED},
    "body": {"valign": "top", **_WRAPPED},
    "point": {**_RULED, **_WRAPPED},
    "note": {"font_color": GRAY, "valign": "top", **_WRAPPED},
    "status": {"font_color": ALERT, "bold": True, **_WRAPPED},
    "byline": {"font_color": GRAY, **_WRAPPED},
    "header": {"bold": True, "font_color": "white", "bg_color": NAVY, **_DIVIDED, **_WRAPPED},
    "key": {"font_size": 9, "font_color": GRAY},
    "key_header": {"shrink": True, "font_color": GRAY, "bg_color": "#F2F2F2"},
    "text": {"align": "left", **_RULED, **_WRAPPED},
    "aside": {"font_color": GRAY, "align": "left", **_RULED, **_WRAPPED},
    "number": {"align": "right", **_RULED},
    "value": {"align": "right", "italic": True, "bg_color": VALUE_FILL, **_RULED},
    "answer": {"bold": True, "bg_color": ANSWER_FILL},
    "input": {"font_color": "#0000C0", "bg_color": INPUT_FILL, "border": 1, "border_color": RULE},
}


def font_size(style: str) -> float:
    return float(STYLES[style].get("font_size", FONT_SIZE))


def text_width(text: str, style: str = "text") -> float:
    """In column-width units, erring on the wide side, since fonts differ between machines."""
    return _width(text, style, latin_width.get())


@lru_cache(maxsize=8192)
def _width(text: str, style: str, latin: float) -> float:
    wide = 0 if text.isascii() else sum(east_asian_width(letter) in "WF" for letter in text)
    units = 2.2 * wide + (len(text) - wide + 0.25 * sum(map(str.isupper, text))) * latin
    bold = 1.05 if STYLES[style].get("bold") else 1
    return units * 0.086 * font_size(style) * bold


def line_count(text: str, width: float, style: str) -> int:
    return _line_count(text, width, style, latin_width.get())


@lru_cache(maxsize=8192)
def _line_count(text: str, width: float, style: str, latin: float) -> int:
    room, space = max(width - 1, 1), _width(" ", style, latin) * 0.6
    lines = 0
    for paragraph in text.split("\n"):
        lines, used = lines + 1, 0.0
        for word in paragraph.split(" "):
            size = _width(word, style, latin)
            if used and used + size > room:
                lines, used = lines + 1, 0.0
            lines += max(math.ceil(size / room) - 1, 0)
            used += (size if size <= room else size % room) + space
    return lines


def height(lines: int, style: str, language: str) -> float:
    spacing = 1.5 if language == "ko" else 1.28
    padding = 12 if style == "lead" else 2
    return min(lines * font_size(style) * spacing + padding, TALLEST_ROW)


def whole_pixels(points: float) -> float:
    return int(points / POINTS_A_PIXEL) * POINTS_A_PIXEL
