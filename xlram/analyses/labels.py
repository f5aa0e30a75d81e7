"""Rows that share a name, such as a failure mode or a system's number."""

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

UNKNOWN = "unknown"


class Named(NamedTuple):
    names: list[str]  # as each was first spelled, in the order of the rows
    of_row: NDArray[np.intp]  # each row's place among them

    def rows(self) -> list[NDArray[np.intp]]:
        """The rows of each name."""
        ends = np.cumsum(np.bincount(self.of_row, minlength=len(self.names)))
        return np.split(np.argsort(self.of_row, kind="stable"), ends[:-1])[: len(self.names)]


def by_name(cells: NDArray[Any]) -> Named:
    """Case does not tell names apart, and a blank is "unknown".

    >>> by_name(np.array(["Seal", None, "seal"])).names
    ['Seal', 'unknown']
    """
    typed = cells.tolist()
    names: list[str] = []
    places: dict[str, int] = {}
    place_of = {}
    for cell in dict.fromkeys(typed):
        place_of[cell] = places.setdefault((cell or UNKNOWN).casefold(), len(names))
        names += [cell or UNKNOWN] * (len(places) > len(names))
    return Named(names, np.fromiter(map(place_of.__getitem__, typed), np.intp, len(typed)))
