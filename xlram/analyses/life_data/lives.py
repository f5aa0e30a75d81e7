"""Life records as arrays, whole or split by failure mode or group."""

from dataclasses import replace
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from xlram.analyses.labels import by_name
from xlram.analyses.life_data.spec import Inputs, Records
from xlram.analyses.power_law import Likelihood, Spans
from xlram.frozen import frozen
from xlram.study.columns import Floats


@frozen
class Lives:
    """Each row's `units` worked from `entry` to `good`, and `failures` had failed by `hours`."""

    hours: Floats
    entry: Floats
    good: Floats
    units: Floats  # 0 in a row that was watched for no time
    failures: Floats

    @classmethod
    def of(cls, records: Records) -> "Lives":
        hours, entry, count = records.hours, records.entry_hours, records.count
        failures = count * (records.state == "failure")
        inspected = (records.last_good_hours < hours) & (failures > 0)
        good = np.where(inspected, records.last_good_hours, hours) if inspected.any() else hours
        return cls(hours, entry, good, count * (hours > entry), failures)

    def rows(self, kept: NDArray[Any]) -> "Lives":
        return Lives(
            *(each[kept] for each in (self.hours, self.entry, self.good, self.units, self.failures))
        )

    def failing_only(self, rows: NDArray[np.intp]) -> "Lives":
        """With the failures of all other rows as suspensions."""
        good, failures = self.hours.copy(), np.zeros(len(self.hours))
        good[rows], failures[rows] = self.good[rows], self.failures[rows]
        return replace(self, good=good, failures=failures)

    @cached_property
    def observed(self) -> "Lives":
        return self if self.units.all() else self.rows(self.units > 0)

    @property
    def late(self) -> Floats:
        """The units that were already in use when observation began."""
        return np.where(self.entry > 0, self.units, 0.0)

    @cached_property
    def inspected(self) -> NDArray[np.bool_]:
        """The rows whose failures were found at an inspection."""
        return self.good < self.hours

    @cached_property
    def likelihood(self) -> Likelihood:
        counted = (self.units > 0) & (self.good > self.entry)
        watched = slice(None) if counted.all() else np.flatnonzero(counted)
        exact, found = np.flatnonzero((self.failures > 0) & ~self.inspected), self.inspected
        # Many units are inspected at the same ages.
        spans, span_of_row = np.unique(
            self.good[found] + 1j * self.hours[found], return_inverse=True
        )
        return Likelihood(
            Spans(self.entry[watched], self.good[watched], self.units[watched]),
            self.hours[exact],
            self.failures[exact],
            Spans(
                spans.real,
                spans.imag,
                np.bincount(span_of_row, self.failures[found]).astype(np.float64),
            ),
        )


def failures_by_mode(records: Records, lives: Lives) -> dict[str, NDArray[np.intp]]:
    """The rows of each mode. A suspension has none."""
    failed = np.flatnonzero(lives.failures)
    modes = by_name(records.mode[failed])
    return {name: failed[rows] for name, rows in zip(modes.names, modes.rows(), strict=True)}


def headline_lives(study: Inputs) -> Lives:
    """The records as the headline fit counts them."""
    lives = Lives.of(study.records)
    if study.mode is None:
        return lives
    modes = {name.casefold(): rows for name, rows in failures_by_mode(study.records, lives).items()}
    return lives.failing_only(modes.get(study.mode.casefold(), np.empty(0, np.intp)))
