"""Translations, from the gettext catalogs in `xlram/locale`."""

import json
import re
from functools import cache
from pathlib import Path

from xlram.words.phrases import Text

LANGUAGES = ("en", "ko")
LOCALE = Path(__file__).parents[1] / "locale"
_STRINGS = r'((?:".*"\s*)+)'
_LINE_BREAK = re.compile(r'"\s*\n\s*"')
_ENTRY = re.compile(rf"^(?:msgctxt {_STRINGS})?msgid {_STRINGS}msgstr {_STRINGS}", re.MULTILINE)


@cache
def translations(language: str) -> dict[tuple[str, str], str]:
    """By context and English. The .po file itself is read, so no compiled copy can go stale."""
    entries = _ENTRY.findall((LOCALE / f"{language}.po").read_text(encoding="utf-8"))
    said = {
        (_joined(context), _joined(english)): _joined(said) for context, english, said in entries
    }
    del said["", ""]  # the catalog's header
    return said


def translate(text: Text, language: str) -> str:
    if language == "en":
        return text.english
    return translations(language).get((text.context, text.english)) or text.english


def _joined(strings: str) -> str:
    inside = strings.rstrip()[1:-1]
    if "\n" in inside:
        inside = _LINE_BREAK.sub("", inside)
    return str(json.loads(f'"{inside}"')) if "\\" in inside else inside
