"""The administrative and logistics delay, from a decision tree (Lee & Choi, section 4.1)."""

from collections import defaultdict
from functools import cached_property

import numpy as np

from xlram.analyses.goals.names import first_rows, folded, rows_by_pair, scenario_rows
from xlram.analyses.goals.outputs import Echelons, Paths, Steps
from xlram.analyses.goals.spec import Delays, Inputs
from xlram.study.columns import Floats
from xlram.study.records import no_rows

TOP, UNKNOWN = -1, -2
ARROW, CUT = " > ", "…"
MOST_PATH_CHARACTERS = 200


class Tree:
    """The trees of all scenarios. Rows are those of the input table, counted from 0."""

    def __init__(self, study: Inputs) -> None:
        self.delays = delays = study.delays or no_rows(Delays)
        # Each scenario is spelled as in its own row, so that the outputs join by name.
        self.names = study.scenarios.scenario[scenario_rows(delays.scenario, study.scenarios)]
        rows = rows_by_pair(delays.scenario, delays.step)
        self.parents: list[int] = []
        # The branches under each step, or at the top of each scenario.
        self.branches: dict[tuple[str, int], list[int]] = defaultdict(list)
        self._scenarios = list(map(folded, delays.scenario))
        for row, (scenario, after) in enumerate(zip(self._scenarios, delays.after, strict=True)):
            parent = rows.get((scenario, folded(after)), UNKNOWN) if after else TOP
            self.parents.append(parent)
            self.branches[scenario, parent].append(row)

    def _under(self, row: int) -> list[int]:
        return self.branches.get((self._scenarios[row], row), [])

    @cached_property
    def order(self) -> list[int]:
        """The rows that can be reached from a top, each ahead of those under it."""
        tops = [rows for (_, parent), rows in self.branches.items() if parent == TOP]
        waiting, order = [row for rows in tops for row in rows][::-1], []
        while waiting:
            order.append(row := waiting.pop())
            waiting += reversed(self._under(row))
        return order

    @cached_property
    def ends(self) -> list[int]:
        """The last step of each path."""
        return [row for row in self.order if not self._under(row)]

    def loops(self) -> list[list[int]]:
        """The rows of each circle of steps, from its first row, each followed by its parent."""
        seen, loops = set(self.order), []
        for row in range(len(self.parents)):
            trail = []
            while row >= 0 and row not in seen:
                seen.add(row)
                trail.append(row)
                row = self.parents[row]
            if row in trail:
                loop = trail[trail.index(row) :]
                first = loop.index(min(loop))
                loops.append(loop[first:] + loop[:first])
        return loops

    @cached_property
    def branch_sums(self) -> Floats:
        """For each step, the probabilities of it and its siblings together."""
        sums = np.empty(len(self.parents))
        for rows in self.branches.values():
            sums[rows] = self.delays.probability[rows].sum()
        return sums

    @cached_property
    def walked(self) -> tuple[Floats, Floats]:
        """For each step, the probability of reaching it and the hours from the top to its end."""
        reach, elapsed = self.delays.probability.copy(), self.delays.hours.copy()
        for row in self.order:
            if (parent := self.parents[row]) != TOP:
                reach[row] *= reach[parent]
                elapsed[row] += elapsed[parent]
        return reach, elapsed

    @cached_property
    def weighted_hours(self) -> Floats:
        """Path hours x path probability. ALDT is their sum."""
        reach, elapsed = self.walked
        return reach[self.ends] * elapsed[self.ends]

    @cached_property
    def _path_names(self) -> dict[int, str]:
        names: dict[int, str] = {}
        for row in self.order:
            name = self.delays.step[row]
            if (parent := self.parents[row]) != TOP:
                before = names[parent] if len(names[parent]) <= MOST_PATH_CHARACTERS else CUT
                name = before + ARROW + name
            names[row] = name
        return names

    @cached_property
    def _places(self) -> dict[int, int]:
        """Each step's row in the table of steps, counted from 1."""
        return {TOP: 0} | {row: place for place, row in enumerate(self.order, 1)}

    def steps(self) -> Steps:
        order, (reach, elapsed) = self.order, self.walked
        return Steps(
            scenario=self.names[order],
            path=[self._path_names[row] for row in order],
            hours=self.delays.hours[order],
            reach=reach[order],
            elapsed=elapsed[order],
            branch_sum=self.branch_sums[order],
            parent=[self._places[self.parents[row]] for row in order],
            branch=self.delays.probability[order],
        )

    def paths(self) -> Paths:
        ends, (reach, elapsed) = self.ends, self.walked
        keys = [(self._scenarios[row], folded(self.delays.echelon[row])) for row in ends]
        places = {key: place for place, key in enumerate(first_rows(keys), 1)}
        return Paths(
            scenario=self.names[ends],
            step=self.delays.step[ends],
            echelon=self.delays.echelon[ends],
            path=[self._path_names[row] for row in ends],
            hours=elapsed[ends],
            probability=reach[ends],
            weighted_hours=self.weighted_hours,
            step_row=[self._places[row] for row in ends],
            echelon_row=np.array([places[key] for key in keys], dtype=int),
        )


def echelons(paths: Paths) -> Echelons:
    """The probability-weighted mean delay of the paths that end at each echelon (Table 5)."""
    groups = paths.echelon_row - 1
    firsts = list(first_rows(groups).values())
    probability = np.bincount(groups, paths.probability)
    weighted = np.bincount(groups, paths.weighted_hours)
    return Echelons(
        scenario=paths.scenario[firsts],
        echelon=paths.echelon[firsts],
        aldt_hours=weighted / np.where(probability > 0, probability, np.nan),
        probability=probability,
        weighted_hours=weighted,
    )
