"""A template: which analyses it holds, and the sample that fills it."""

from collections.abc import Mapping, Sequence
from typing import Any

from xlram.frozen import frozen
from xlram.words import Text

MADE_UP = Text("Made up, for illustration")


@frozen
class Sourced:
    """A sample's scalar, with where it comes from."""

    value: Any
    source: Text | None = None


@frozen(kw_only=True)
class Template:
    name: str
    title: Text
    purpose: Text  # the question that it answers
    analyses: Sequence[str]
    # By input name. A table is a list of rows, its header first; its `note` column gives sources.
    sample: Mapping[str, Sourced | Sequence[Sequence[Any]]]
    variant: bool = False  # only its sample differs from another template
