"""Joining tables by the names that the analyst typed. Like a sheet, a join ignores case."""

from collections.abc import Hashable, Iterable
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from xlram.analyses.goals.spec import Scenarios

Key = TypeVar("Key", bound=Hashable)


def folded(name: str | None) -> str:
    return (name or "").lower()


def first_rows(keys: Iterable[Key]) -> dict[Key, int]:
    """The row in which each key first stands, in the order of those rows."""
    rows: dict[Key, int] = {}
    for row, key in enumerate(keys):
        rows.setdefault(key, row)
    return rows


def rows_by_name(names: Iterable[str]) -> dict[str, int]:
    return first_rows(map(folded, names))


def rows_by_pair(scenarios: Iterable[str], names: Iterable[str]) -> dict[tuple[str, str], int]:
    """Rows by their scenario and one more name."""
    return first_rows(zip(map(folded, scenarios), map(folded, names), strict=True))


def scenario_rows(names: Iterable[str], scenarios: Scenarios) -> NDArray[np.intp]:
    """The row of the scenario of each name; -1 if there is no such scenario."""
    rows = rows_by_name(scenarios.scenario)
    return np.array([rows.get(folded(name), -1) for name in names], dtype=np.intp)
