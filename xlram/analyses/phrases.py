"""Parts of sentences that several analyses use."""

from collections.abc import Callable, Sequence
from functools import reduce
from operator import add

import numpy as np

from xlram.document.blocks import OUT_OF_DATE
from xlram.study.records import Record
from xlram.words import Either, Expression, Join, Phrase, Ref, Text
from xlram.words.evaluation import truth
from xlram.words.expressions import in_row

MOST_NAMED = 10  # a formula that names more would be too long
# For a page whose formulas rest on a grouping of rows that stands, marked, on another page.
STALE_NOTE = Either(Ref("xlram_stale"), Text("Some figures are {status}.", status=OUT_OF_DATE))


def named_rows(
    results: Record,
    flagged: Expression,
    name: Ref | Callable[[int], Phrase],
    unlikely: Sequence[int] = (),
) -> Phrase:
    """The rows of a table in which a condition holds. In a long one, the first few and how many.

    Room for names goes last to the `unlikely` rows, which no edit is expected to flag.
    """
    flags = truth(flagged, results.context)
    rows = sorted(np.lexsort((np.isin(range(len(flags)), unlikely), ~flags))[:MOST_NAMED].tolist())
    names = [
        Either(in_row(flagged, row), name[row] if isinstance(name, Ref) else name(row))
        for row in rows
    ]
    if len(flags) <= MOST_NAMED:
        return Join(names, ", ")
    # An edit may flag rows that are not listed, and the count then gives them away.
    listed = reduce(add, (in_row(flagged, row).in_any_row for row in rows))
    counted = Either(flagged.total > listed, Text("({count:.0f} in all)", count=flagged.total))
    return Join([Join(names, ", "), counted])
