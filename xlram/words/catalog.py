"""Translations, from the gettext catalogs in `xlram/locale`."""

import json
import re
from functools import cache
from pathlib import Path

from xlram.words.phrases import Text

LANGUAGES = ("en", "ko")
LOCALE = Path(__file__).parents[1] / "locale"
_LINE_BREAK = '"\n"'  # within a string, as an editor may wrap it
_ENTRY = re.compile(r'\nmsg(?:ctxt "(.*)"\nmsg)?id "(.*)"\nmsgstr "(.*)"')


@cache
def translations(language: str) -> dict[tuple[str, str], str]:
    """By context and English. The .po file itself is read, so no compiled copy can go stale."""
    text = (LOCALE / f"{language}.po").read_text(encoding="utf-8")
    entries = _ENTRY.findall(text.replace(_LINE_BREAK, ""))
    return {
        (context, _unescaped(english)): _unescaped(said)
        for context, english, said in entries
        if english  # the catalog's header has none
    }


def translate(text: Text, language: str) -> str:
    if language == "en":
        return text.english
    return translations(language).get((text.context, text.english)) or text.english


def _unescaped(inside: str) -> str:
    return str(json.loads(f'"{inside}"')) if "\\" in inside else inside
