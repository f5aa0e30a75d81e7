"""A value that cannot be read."""

from xlram.words import Phrase


class ValueProblem(Exception):
    def __init__(self, cause: Phrase, remedy: Phrase) -> None:
        super().__init__(cause, remedy)
        self.cause = cause
        self.remedy = remedy
