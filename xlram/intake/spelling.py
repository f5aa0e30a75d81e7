"""Comparing words as people type them."""

import unicodedata
from collections.abc import Iterable
from functools import lru_cache

from xlram.patterns import pattern
from xlram.words import LANGUAGES, Text, Wording

_INVISIBLE = pattern("[\u00ad\u200b-\u200f\u202a-\u202e\u2060\ufeff]")
_WORDINGS = [Wording(language) for language in LANGUAGES]
_SEPARATORS = pattern(r"[\s_.\-]+")


def trimmed(text: str) -> str:
    if text.isascii():
        return text.strip()
    return unicodedata.normalize("NFC", text).strip().strip("\u200b\ufeff").strip()


def folded(text: str) -> str:
    """In lowercase, with ordinary digits, signs and single spaces."""
    if not text.isascii():
        text = unicodedata.normalize("NFKC", _INVISIBLE.sub("", text))
    return " ".join(text.casefold().split())


@lru_cache(maxsize=4096)
def squeezed(text: str) -> str:
    """Folded, and without the spaces, underscores, dots and hyphens between words."""
    return _SEPARATORS.sub("", folded(text))


def in_every_language(text: Text | None) -> list[str]:
    return [wording.say(text) for wording in _WORDINGS] if text else []


def near_miss(word: str, candidates: Iterable[str], most_slips: int | None = None) -> str | None:
    """The candidate that `word` most likely misspells: by one slip, or by two in a long word."""
    word = squeezed(word)
    near = []
    for candidate in candidates:
        target = squeezed(candidate)
        allowed = (len(target) >= 4) + (len(target) >= 9) if most_slips is None else most_slips
        if abs(len(word) - len(target)) <= allowed and len(set(word) ^ set(target)) <= 2 * allowed:
            slips = _slips(word, target)
            if slips <= allowed:
                near.append((slips, candidate))
    return min(near)[1] if near else None


def suggestion(word: str, candidates: Iterable[str]) -> str | None:
    """A looser guess, for a word that is already known to be wrong."""
    from difflib import get_close_matches

    return next(iter(get_close_matches(folded(word)[:100], list(candidates), 1, 0.7)), None)


def _slips(one: str, other: str) -> int:
    """Letters added, dropped, changed or swapped: the optimal string alignment distance."""
    before: list[int] = []
    last = list(range(len(other) + 1))
    for i, letter in enumerate(one, 1):
        row = [i]
        for j, wanted in enumerate(other, 1):
            row.append(min(last[j] + 1, row[-1] + 1, last[j - 1] + (letter != wanted)))
            if i > 1 and j > 1 and letter == other[j - 2] and one[i - 2] == wanted:
                row[-1] = min(row[-1], before[j - 2] + 1)
        before, last = last, row
    return last[-1]
