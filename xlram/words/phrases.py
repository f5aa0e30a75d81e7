"""What a sentence is made of."""

from __future__ import annotations

import re
from collections.abc import Mapping, Sequence
from copy import copy
from functools import cache
from string import Formatter
from typing import Any, TypeAlias

from xlram.frozen import frozen
from xlram.words.expressions import Expression, Ref

_NUMBER_FORMAT = re.compile(r"|money|\.[0-9]{1,2}[f%]")


@cache
def pieces(text: str) -> list[tuple[str, str | None, str]]:
    """Each literal, with the key and the number format of the argument that follows it."""
    found = []
    for literal, key, spec, conversion in Formatter().parse(text):
        if conversion or not _NUMBER_FORMAT.fullmatch(spec or ""):
            raise ValueError(
                f"{key} in {text!r} has a format that a sheet cannot follow. Use .2f, .1%, money "
                "or none; thousands are separated without being asked for."
            )
        found.append((literal, key, spec or ""))
    return found


class Text:
    """A catalog entry with its arguments: `Text("Every {n:.2f} years", n=Ref("x_years"))`.

    The first argument is always a literal, so that a test can find it and demand a translation.
    An argument is a phrase, a number, a sum of references, or a list of these.
    Number formats: `.2f`, `.1%`, `money`,
    or none for a short exact form such as 6 or 5.5.
    """

    __slots__ = ("args", "context", "english")

    def __init__(self, english: str, /, *, context: Any = "", **args: object) -> None:
        if ":" in english or "!" in english:
            pieces(english)  # a wrong format fails here, and not only when it is first said
        self.english = english
        self.context: str = context  # tells apart two meanings of the same English
        self.args = args

    def with_args(self, args: Mapping[str, object]) -> Text:
        other = copy(self)
        other.args = dict(args)
        return other

    def __repr__(self) -> str:
        return f"Text({self.english!r}, **{self.args!r})"


@frozen
class Either:
    """`yes` while the condition `when` holds, otherwise `no`."""

    when: Expression
    yes: Phrase
    no: Phrase = ""


@frozen
class Join:
    """The phrases that are not empty, with a separator between them."""

    parts: Sequence[Phrase]
    separator: Text | str = " "


# A plain string is the user's own text, or a name. It is never translated.
Phrase: TypeAlias = Text | Ref | Either | Join | str


def is_live(phrase: object) -> bool:
    """Whether an edit in the workbook can change what the phrase says."""
    match phrase:
        case Text():
            return any(map(is_live, phrase.args.values()))
        case Join():
            return any(map(is_live, phrase.parts))
        case list() | tuple():
            return any(map(is_live, phrase))
    return isinstance(phrase, Expression | Either)
