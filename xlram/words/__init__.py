"""Every label and message, as a phrase that is worded late: in a language, or as a formula."""

from xlram.words.catalog import LANGUAGES
from xlram.words.expressions import Expression, Ref
from xlram.words.phrases import Either, Join, Phrase, Text
from xlram.words.wording import Wording

__all__ = ["LANGUAGES", "Either", "Expression", "Join", "Phrase", "Ref", "Text", "Wording"]
