"""A whole document: its pages, and every named value that they show."""

from collections.abc import Mapping, Sequence
from dataclasses import KW_ONLY, field
from datetime import date, datetime
from typing import Any

from xlram.document.blocks import Page
from xlram.frozen import frozen
from xlram.study.fields import Declaration
from xlram.study.results import DAY_ZERO, Results


class WritingError(Exception):
    """A page is described wrongly. This is a defect in xlram, never in the user's input."""


@frozen
class Document:
    pages: Sequence[Page]
    declared: Mapping[str, Declaration] = field(default_factory=dict)
    values: Mapping[str, Any] = field(default_factory=dict)
    _: KW_ONLY
    language: str = "en"
    currency: str = "KRW"
    usage: str = "hours"
    title: str = ""
    author: str = ""
    marking: str = ""  # printed at the head and foot of every page
    created: datetime | None = None  # by default, when it is written
    day_zero: date = DAY_ZERO

    @classmethod
    def of_study(cls, results: Results, pages: Sequence[Page]) -> "Document":
        """Pages about a study, which carry its title, author and marking."""
        return cls(
            pages,
            results.study.glossary.declared,
            results,
            language=results.wording.language,
            currency=results.wording.currency,
            usage=results.study.usage,
            title=results["study_title"] or "",
            author=results["study_author"] or "",
            day_zero=results.day_zero,
            marking=results["study_marking"] or "",
        )
