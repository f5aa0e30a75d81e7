"""Findings: what a careful colleague would say about a result."""

from dataclasses import dataclass
from typing import Any, Literal

from xlram.frozen import frozen
from xlram.words import Expression, Phrase

Level = Literal["info", "warning"]


@frozen
class Finding:
    """With `when`, it is reported only while that holds, and follows edits in the workbook.

    Without, it is always reported, and the workbook calls it out of date after any edit.
    """

    code: str
    message: Phrase
    level: Level = "warning"
    when: Expression | None = None
    on_summary: bool = True
    leads: bool = False  # it overturns the answer, so it comes before every other finding


def methods_differ(message: Phrase, when: Expression, published: Expression) -> list[Finding]:
    """A study by the standard method is not about the paper, so there it is only a note."""
    return [
        Finding("methods_differ", message, "warning", when & published),
        Finding("methods_differ", message, "info", when & ~published, on_summary=False),
    ]


@dataclass(frozen=True)
class WordedFinding:
    """A finding as the API and the JSON give it."""

    analysis: str
    code: str
    level: Level
    message: str

    def __getitem__(self, key: str) -> Any:
        return vars(self)[key]
