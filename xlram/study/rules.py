"""Rules across inputs. One declaration gives both the refusal and the workbook's check."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from typing import Any, Generic, TypeVar

import numpy as np

from xlram.frozen import frozen
from xlram.study.problems import Problem
from xlram.words import Expression, Join, Phrase, Ref, Text
from xlram.words.evaluation import Known, truth

Inputs = TypeVar("Inputs")


@frozen
class Rule:
    """Refuses the input `at` while `broken` holds. Where `at` is a column, each such row.

    The cause and the remedy may quote inputs; a column there stands for its cell in that row.
    """

    at: Ref
    broken: Expression
    cause: Phrase
    remedy: Phrase

    def problems(self, values: Known) -> Iterator[Problem]:
        broken = truth(self.broken, values)
        rows: list[int | None] = [self.at.row] * bool(np.any(broken))
        if self.at.is_column and np.ndim(broken):
            rows = list(np.flatnonzero(broken).tolist())
        for row in rows:
            cause, remedy = (
                _quoting(each, values.lookup, row) for each in (self.cause, self.remedy)
            )
            yield Problem(self.at.name, cause, remedy, row=row, column=self.at.column)


@frozen
class CodedRule(Generic[Inputs]):
    """A rule that no condition can state, such as that a tree has no loop.

    The workbook asks for a new run once an input in `rests_on` is edited, unless `formula` gives
    it a test that is TRUE or above 0 while the rule is broken. A limit of xlram's own, such as
    the rows of a step table, needs neither.
    """

    problems: Callable[[Inputs], Iterable[Problem]]
    rests_on: Sequence[Ref]
    formula: str | None = None


def _quoting(phrase: Any, lookup: Callable[[Ref], Any], row: int | None) -> Any:
    """The phrase with each reference replaced by its value."""
    match phrase:
        case Ref():
            return lookup(phrase[row] if phrase.is_column and row is not None else phrase)
        case Text():
            args = {key: _quoting(arg, lookup, row) for key, arg in phrase.args.items()}
            return phrase.with_args(args)
        case Join():
            return Join([_quoting(part, lookup, row) for part in phrase.parts], phrase.separator)
    return phrase
