"""Telling a totals row from a row of data, by its formula, its arithmetic and its label."""

import math
import re
from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Sequence
from enum import IntEnum
from functools import cached_property, lru_cache
from itertools import pairwise
from typing import Any, Literal

from xlram.frozen import frozen
from xlram.intake.by_column import Column, column_at
from xlram.intake.spelling import folded
from xlram.intake.values import is_blank, value_or_none
from xlram.patterns import pattern
from xlram.study.fields import REMARKS, Field, Table

_WORDS = (
    r"(?:grand ?|sub[- ]?)?totals?|sum|총 ?합 ?계?|총 ?액|합 ?산|[合小總累]?計"
    r"|(?:[합총소누월연년일중]|연간|월간|중간|분기|반기) ?계"
)
_LABEL = pattern(rf"[\[(<]? ?(?:{_WORDS}|계|average|평 ?균) ?[\])>]? ?(?::|\(.*\))?")
_ENDING = pattern(rf"(?:(?:\b|(?<=\d))(?:{_WORDS}|계)|[합총]계) ?[\])>:]?$")
_WITHIN = pattern(
    r"\b(?:(?:sub)?totals?|sum|overall|all|ytd|cumulative|forward|b/f|balance)\b"
    r"|^총|합계|전체|이월|[Σ∑σ]"
)
_PART = pattern(r"\W*(?:of which|o/w|thereof|[그이] ?중)\b")
_HINT = pattern(
    "total|sum|average|all|ytd|cumul|forward|b/f|balance|which|o/w|thereof|[계총균중計Σ∑]|합산|전체|이월",
    re.IGNORECASE,
)
_PARTS = 10_000  # sums are kept in whole ten-thousandths, so that equal ones are equal

Verdict = Literal["total", "doubtful"]


class Label(IntEnum):
    """How far a text reads as a total."""

    NONE = 0
    FAINT = 1  # 산소계
    WITHIN = 2  # Total station
    ENDING = 3  # Repairs total
    EXACT = 4  # Total


@frozen
class _Signs:
    """What, besides its figures, marks a row as a total."""

    label: Label = Label.NONE
    aside: bool = False  # the label stands in a note, or in a column that is not read
    lacking: tuple[Field, ...] = ()

    @property
    def incomplete(self) -> bool:
        return any(column.required for column in self.lacking)


def find_totals(
    table: Table,
    positions: dict[str, int],
    rows: Sequence[Sequence[Any]],
    totaling: Collection[int],
    currency: str,
) -> dict[int, Verdict]:
    """The rows that are totals or may be. `totaling` are those whose formula says so."""
    return _Finder(table, positions, rows, currency).find(totaling) if len(rows) > 1 else {}


@lru_cache(maxsize=4096)
def label_of(text: str) -> Label:
    text = folded(text)
    if _LABEL.fullmatch(text):
        return Label.EXACT
    if _ENDING.search(text):
        return Label.ENDING
    if _WITHIN.search(text):
        return Label.WITHIN
    return Label.FAINT if text.endswith("계") else Label.NONE


class _Finder:
    def __init__(
        self, table: Table, positions: dict[str, int], rows: Sequence[Sequence[Any]], currency: str
    ) -> None:
        self.rows = rows
        self.currency = currency
        self.columns = {positions[c.name]: c for c in table.columns if c.name in positions}
        self.named = any(table.by_name[key].kind == "text" for key in table.key)
        # Ages on a clock do not add up, and a total has no year of its own.
        self.ages = not table.key and all(c.unit.symbol != "money" for c in table.columns)
        self.years = [
            at
            for at, c in self.columns.items()
            if c.unit.symbol == "calendar year" or (c.numeric and c.name in table.key)
        ]
        self.note = positions.get(REMARKS.name)
        self.summed = {
            at: c for at, c in self.columns.items() if c.numeric and at not in self.years
        }

    def find(self, totaling: Collection[int]) -> dict[int, Verdict]:
        found: dict[int, Verdict] = dict.fromkeys(totaling, "total")
        signs = {row: each for row, each in self._signs().items() if row not in found}
        if signs:
            runs = self._runs(range(len(self.rows)), signs, found)
            # Korean tables often put a total above its rows.
            for row, below in self._runs(range(len(self.rows))[::-1], signs, found).items():
                runs[row] = max(runs[row], below, key=lambda run: (sum(map(bool, run)), run))
            found |= self._judged(signs, runs)
        found |= dict.fromkeys(self._parts(), "doubtful")
        rest = [row for row in range(len(self.rows)) if row not in found]
        if not self._states_mark_data and not self._years_mark_data(rest):
            closing = self._closing_groups(rest)
            if found:  # one group's total may have been found, and another's not
                closing |= self._closing_groups(list(range(len(self.rows))))
            found |= dict.fromkeys(closing - set(found), "doubtful")
        return found

    @cached_property
    def _states_mark_data(self) -> bool:
        """A total has no state, so a row that has one is data."""
        return any(c.kind == "choice" and c.required for c in self.columns.values())

    def _years_mark_data(self, rows: list[int]) -> bool:
        """Whether every row has a year, and none that of the row before it."""
        for at in self.years:
            cells = column_at(self.rows, at)
            years = [value_or_none(self.columns[at], cells[row], "") for row in rows]
            if None not in years and all(one != other for one, other in pairwise(years)):
                return True
        return False

    def _parts(self) -> Iterator[int]:
        """Rows such as "of which engines", whose amount the row above them holds already."""
        for at in (at for at, column in self.columns.items() if column.kind == "text"):
            cells = Column.of(column_at(self.rows, at))
            if parts := {t for t in cells.words if _HINT.search(t) and _PART.match(folded(t))}:
                yield from (row for row, c in enumerate(cells) if isinstance(c, str) and c in parts)

    @cached_property
    def _figures(self) -> dict[int, list[int]]:
        return {
            at: [self._figure(column, cell) for cell in column_at(self.rows, at)]
            for at, column in self.summed.items()
        }

    def _figure(self, column: Field, cell: object) -> int:
        if type(cell) is not float:
            cell = value_or_none(column, cell, self.currency)
        if not isinstance(cell, int | float) or not abs(cell) < 1e30:
            return 0
        parts = round(cell * _PARTS)
        # Tiny figures keep so few digits that they would add up by chance.
        return parts if abs(parts) >= 1000 or math.isclose(parts, cell * _PARTS) else 0

    def _signs(self) -> dict[int, _Signs]:
        labels: dict[int, tuple[Label, bool]] = {}
        lacking: dict[int, list[Field]] = defaultdict(list)
        for at in range(max(map(len, self.rows))):
            column, cells = self.columns.get(at), column_at(self.rows, at)
            if set(map(type, cells)) <= {int, float} and math.isfinite(sum(cells)):
                continue
            texts = {cell for cell in cells if isinstance(cell, str)}
            named = {text: label_of(text) for text in texts if _HINT.search(text)}
            if column and column.kind == "choice":  # "all" may be one of its choices
                named = {t: v for t, v in named.items() if value_or_none(column, t, "") is None}
            aside = column is None and (at > min(self.columns) or at == self.note)
            least = Label.FAINT if column else Label.ENDING
            named = {text: label for text, label in named.items() if label >= least}
            for row, cell in enumerate(cells) if named else ():
                if isinstance(cell, str) and cell in named:
                    labels[row] = max(labels.get(row, (Label.NONE, aside)), (named[cell], aside))
            # A row that has its own name may do without an optional text, such as its parent.
            if column and (
                column.required or at in self.years or not (column.numeric or self.named)
            ):
                void = {t for t in texts if self._holds_nothing(column, t, t in named)}
                for row, cell in enumerate(cells):
                    if cell in void if isinstance(cell, str) else is_blank(cell):
                        lacking[row].append(column)
        signs = {
            row: _Signs(*labels.get(row, (Label.NONE, False)), tuple(lacking.get(row, ())))
            for row in sorted({*labels, *lacking})
        }
        if self._states_mark_data:
            return {row: each for row, each in signs.items() if each.incomplete}
        return signs

    def _holds_nothing(self, column: Field, text: str, labeled: bool) -> bool:
        if not text.strip("-– ") or (column.kind != "text" and (labeled or not text[0].isdigit())):
            return not text.strip("-– ") or value_or_none(column, text, self.currency) is None
        return False

    def _runs(
        self, order: Iterable[int], signs: dict[int, _Signs], totals: Collection[int]
    ) -> dict[int, list[int]]:
        """For each figure of a marked row, how many rows just before it add up to it."""
        figures = list(self._figures.values())
        sums, count = [0] * len(figures), 0
        starts: list[dict[int, int]] = [{0: 0} for _ in figures]
        group = [(0, list(sums))]  # where the table, and the latest group, began
        runs: dict[int, list[int]] = {}
        for row in order:
            is_total = row in totals
            if marks := signs.get(row):
                run = runs[row] = []
                for at, column in enumerate(figures):
                    if figure := column[row]:
                        start = starts[at].get(sums[at] - figure, count)
                        if start == count and marks.label >= Label.ENDING:
                            start = _rounded_from(group, at, sums[at] - figure, figure, count)
                        run.append(count - start)
                plain = marks.label == Label.EXACT and not marks.aside
                is_total = plain or _adds_up(marks, run)
            if is_total:
                group[1:] = [(count, list(sums))]
                continue
            count += 1
            for at, column in enumerate(figures):
                sums[at] += column[row]
                starts[at].setdefault(sums[at], count)
        return runs

    def _judged(self, signs: dict[int, _Signs], runs: dict[int, list[int]]) -> dict[int, Verdict]:
        """Rows with the same signs are judged together: where most do not add up, none counts."""
        alike: dict[_Signs, list[int]] = defaultdict(list)
        for row, marks in signs.items():
            alike[marks].append(row)
        found: dict[int, Verdict] = {}
        for marks, rows in alike.items():
            adding = {row for row in rows if _adds_up(marks, runs[row])}
            if marks.lacking and len(adding) > 1:  # the total of a group of one
                adding |= {row for row in rows if runs[row] and all(runs[row])}
            plain = marks.label == Label.EXACT and not marks.aside
            if marks.incomplete and marks.label >= Label.ENDING:
                found |= dict.fromkeys(rows, "total")
            elif plain and len(rows) < len(self.rows):
                found |= {row: "total" if row in adding else "doubtful" for row in rows}
            elif len(rows) == len(self.rows):
                continue
            elif (
                marks.label < Label.ENDING
                and not marks.lacking
                and not any(map(self._telling, adding))
            ):
                if marks.label == Label.WITHIN and len(adding) == len(rows):
                    found |= dict.fromkeys(adding, "doubtful")
                elif marks.label == Label.WITHIN:
                    found |= {r: "doubtful" for r in rows if self._money_adds_up(r, runs[r])}
            elif len(adding) == len(rows) or marks.incomplete:
                sure = marks.label >= Label.ENDING or marks.lacking or len(adding) > 1
                found |= {
                    row: "total" if sure or self._beyond_chance(row, runs[row]) else "doubtful"
                    for row in adding
                }
            elif adding and (marks.label >= Label.WITHIN or 2 * len(adding) >= len(rows)):
                found |= dict.fromkeys(adding, "doubtful")
            elif marks.label >= Label.WITHIN:
                found |= {row: "doubtful" for row in rows if self._money_adds_up(row, runs[row])}
        return found

    def _telling(self, row: int) -> bool:
        return any(_is_telling(c, self._figures[at][row]) for at, c in self.summed.items())

    def _beyond_chance(self, row: int, run: list[int]) -> bool:
        return len(run) > 1 or row in (0, len(self.rows) - 1)

    def _money_adds_up(self, row: int, run: list[int]) -> bool:
        filled = [column for at, column in self.summed.items() if self._figures[at][row]]
        return any(c.unit.symbol == "money" and n > 1 for c, n in zip(filled, run, strict=True))

    def _closing_groups(self, rows: list[int]) -> set[int]:
        """Rows that close one group after another with its sum, whatever they are called."""
        for at, column in self.summed.items():
            if self.ages and column.kind != "whole":
                continue
            alone = column.unit.symbol == "money" or len(self.summed) == 1
            for order in (rows, rows[::-1]) if column.unit.symbol != "fraction" else ():
                figures = list(map(self._figures[at].__getitem__, order))
                closers = _closers(figures) or _running_totals(figures) * (order is rows)
                telling = all(_is_telling(column, figures[each]) for each in closers)
                lone = len(closers) == 1 and alone and not self._too_small(order, closers[0])
                if telling and (lone or len(closers) > 1):
                    return {order[each] for each in closers}
        return set()

    def _too_small(self, rows: list[int], closer: int) -> bool:
        """Whether one of a row's figures is neither a sum nor an average of those before it."""
        return any(
            0 < figures[rows[closer]] < min(figures[row] for row in rows[:closer])
            for figures in self._figures.values()
        )


def _is_telling(column: Field, figure: int) -> bool:
    """Small counts add up by chance: 1, 1, 2."""
    return bool(figure) and (column.unit.symbol == "money" or abs(figure) >= 10 * _PARTS)


def _adds_up(marks: _Signs, run: list[int]) -> bool:
    """The plainer the other signs, the less the figures have to show."""
    if marks.label >= Label.ENDING:
        least = 2 if marks.aside and not marks.lacking else 1
        return any(length >= least for length in run)
    least = 1 if marks.label and marks.lacking else 2
    return bool(run) and all(length >= least for length in run)


def _rounded_from(
    groups: list[tuple[int, list[int]]], at: int, before: int, figure: int, count: int
) -> int:
    """Where the group began, if the figure is its sum but for the rounding of each row."""
    for start, sums in groups:
        if abs(sums[at] - before) <= min((count - start) * _PARTS, abs(figure) / 200):
            return start
    return count


def _running_totals(figures: list[int]) -> list[int]:
    """Rows that time and again hold the sum of all the entries above them."""
    found: list[int] = []
    total = entries = 0
    for row, figure in enumerate(figures):
        if figure and figure == total and entries > 1:
            found.append(row)
            entries = 0
        else:
            total, entries = total + figure, entries + 1
    return found if len(found) > 1 else []


def _closers(figures: list[int]) -> list[int]:
    """The longest chain of sums from the top, if it takes in most of the table."""
    total, last = 0, -1
    opened = {0: -1}  # by the running sum, the row after which a group may begin
    before: dict[int, int] = {}
    for row, figure in enumerate(figures):
        previous = opened.get(total - figure) if figure else None
        total += figure
        if previous is not None and previous < row - 1:
            before[row], last = previous, row
            opened.setdefault(total, row)
    chain = []
    while last >= 0:
        chain.append((last, sum(map(bool, figures[before[last] + 1 : last]))))
        last = before[last]
    several = sum(length > 1 for _, length in chain)
    if len(chain) == 1:  # one coincidence is an entry, unless it is the sum of a whole table
        return [chain[0][0]] if chain[0][0] == len(figures) - 1 and chain[0][1] > 2 else []
    covers = bool(chain) and 2 * (chain[0][0] + 1) > len(figures)
    closes_all = bool(chain) and chain[0][0] == len(figures) - 1 and chain[-1][1] > 2
    enough = (several > 1 or closes_all) and 2 * several >= len(chain)
    return [row for row, _ in chain] if covers and enough else []
