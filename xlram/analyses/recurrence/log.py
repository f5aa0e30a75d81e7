"""The repair log as arrays: when each system was observed, and when it failed."""

from functools import cached_property

import numpy as np

from xlram.analyses.labels import by_name
from xlram.analyses.power_law import Likelihood, Spans
from xlram.analyses.recurrence.spec import Events
from xlram.study.columns import Floats


class Log:
    def __init__(self, events: Events) -> None:
        self.events = events
        self.systems, self.system_of_row = by_name(events.system)
        self.failed = (events.event == "failure") & (events.count > 0)
        self.ages, self.counts = events.hours[self.failed], events.count[self.failed]
        self.failures = np.bincount(self.system_of_row[self.failed], self.counts, len(self.systems))
        self.start = np.nan_to_num(self._age_at("start"))
        self.stated_end = self._age_at("end")
        self.unended = np.isnan(self.stated_end)
        last = self.start.copy()
        np.maximum.at(last, self.system_of_row[self.failed], self.ages)
        self.end = np.where(self.unended, last, self.stated_end)

    def _age_at(self, event: str) -> Floats:
        """By system: the age in its first row of this event, or NaN."""
        ages, rows = np.full(len(self.systems), np.nan), np.flatnonzero(self.events.event == event)
        systems, first = np.unique(self.system_of_row[rows], return_index=True)
        ages[systems] = self.events.hours[rows[first]]
        return ages

    @property
    def left_out(self) -> Floats:
        """A failure that ends a system's log says nothing of the trend."""
        return np.where(self.unended & (self.failures > 0), 1.0, 0.0)

    @cached_property
    def likelihood(self) -> Likelihood:
        seen = self.end > self.start
        return Likelihood(
            Spans(self.start[seen], self.end[seen], np.ones(seen.sum())), self.ages, self.counts
        )
