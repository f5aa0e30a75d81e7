"""The system's MTBF, mission reliability and availability, from its parts."""

from collections.abc import Callable
from functools import cached_property
from itertools import accumulate

import numpy as np

from xlram.analyses.blocks import redundancy
from xlram.analyses.blocks.layout import lay_out
from xlram.analyses.blocks.redundancy import State
from xlram.analyses.blocks.spec import Drivers, Inputs, ItemResults, Outputs, Places, Tree
from xlram.frozen import frozen
from xlram.study.columns import Floats

MOST_DRIVERS = 8


@frozen
class States:
    copies: list[State]
    rows: list[State]
    joint: list[State]  # the row together with those before it in its assembly


class System:
    """Every array is in the order of the layout, and holds 0 where an assembly has no figure."""

    def __init__(self, study: Inputs) -> None:
        self.study, self.layout = study, lay_out(study.items)
        items, rows = study.items, self.layout.rows
        self.names, self.standby = items.item[rows], items.standby[rows].astype(bool)
        self.needs_any, self.fixed = items.logic[rows] == "any", items.fixed[rows].astype(bool)
        self.quantity = items.quantity[rows].astype(int)
        self.required = np.where(np.isnan(items.required), items.quantity, items.required)[
            rows
        ].astype(int)
        self.is_part = np.array([not parts for parts in self.layout.parts])
        self.mtbf, self.mttr = items.mtbf[rows], np.nan_to_num(items.mttr[rows])
        self.rate = np.nan_to_num(items.duty[rows] / self.mtbf)
        delay = np.nan_to_num(items.delay_hours[rows], nan=study.delay_hours)
        self.down_hours = self.is_part * (self.mttr + delay)

    @cached_property
    def count(self) -> Floats:
        """The product of the quantities on each item's path."""
        count = self.quantity.astype(float)
        for place, parent in enumerate(self.layout.parents):
            count[place] *= 1 if parent is None else count[parent]
        return count

    @cached_property
    def failures(self) -> Floats:
        """N x rate, for each operating hour. Copies on cold standby do not age."""
        aging = np.where(self.standby, self.required / self.quantity, 1)
        return np.asarray(self.count * aging * self.rate)

    def chances(self, of_copy: Floats, of_standby: Callable[[int], float]) -> tuple[Floats, Floats]:
        """The chance that one copy works, and that the row does, from the parts upward."""
        copies, rows = of_copy.copy(), of_copy.copy()
        for place in reversed(range(len(rows))):
            if parts := self.layout.parts[place]:
                below = rows[parts.start : parts.stop]
                copies[place] = 1 - (1 - below).prod() if self.needs_any[place] else below.prod()
            if self.standby[place]:
                rows[place] = of_standby(place)
            else:
                rows[place] = redundancy.at_least(*self.k_and_n(place), copies[place])
        return copies, rows

    def k_and_n(self, place: int) -> tuple[int, int]:
        return int(self.required[place]), int(self.quantity[place])

    @cached_property
    def reliability(self) -> tuple[Floats, Floats]:
        """With no repair, one copy survives the mission with exp(-rate x hours)."""
        expected = self.rate * (self.study.mission_hours or 0)
        return self.chances(
            np.exp(-expected),
            lambda at: redundancy.standby_reliability(*self.k_and_n(at), expected[at]),
        )

    @cached_property
    def inherent(self) -> tuple[Floats, Floats]:
        """Always operating, and with no delays."""
        return self.chances(
            1 / (1 + self.rate * self.mttr),
            lambda at: redundancy.standby(*self.k_and_n(at), self.rate[at], self.mttr[at]).up,
        )

    @cached_property
    def states(self) -> States:
        """With repair, and with delays, from the parts upward."""
        rates = (self.rate * self.study.operating_share).tolist()
        copies = list(map(redundancy.repaired, rates, self.down_hours.tolist()))
        rows, joint = list(copies), list(copies)

        def join(parts: range, needs_any: bool) -> State:
            step = redundancy.either if needs_any else redundancy.both
            joint[parts.start : parts.stop] = accumulate(rows[parts.start : parts.stop], step)
            return joint[parts.stop - 1]

        for place in reversed(range(len(rows))):
            if parts := self.layout.parts[place]:
                copies[place] = join(parts, self.needs_any[place])
            if self.standby[place]:
                rows[place] = redundancy.standby(
                    *self.k_and_n(place), rates[place], self.down_hours[place]
                )
            else:
                rows[place] = redundancy.k_of_n(*self.k_and_n(place), copies[place])
        join(self.layout.top, False)
        return States(copies, rows, joint)

    @property
    def whole(self) -> State:
        return self.states.joint[self.layout.top.stop - 1]

    @cached_property
    def stop_share(self) -> Floats:
        """The share of the system's stops that a failure within each row sets off."""
        shares = np.zeros(len(self.names))
        for place, parent in enumerate(self.layout.parents):
            row = self.states.rows[place]
            above = self.whole if parent is None else self.states.copies[parent]
            in_any = parent is not None and self.needs_any[parent]
            others = (above.down, row.down) if in_any else (above.up, row.up)
            if min(above.stops, others[1]) >= Outputs.least_stops.default:
                share = others[0] / others[1] * row.stops / above.stops
                shares[place] = share * (1 if parent is None else shares[parent])
        return shares

    @cached_property
    def down_share(self) -> Floats:
        down_time = self.stop_share * self.down_hours
        return np.asarray(down_time / (down_time.sum() or 1))

    @cached_property
    def allocation_factor(self) -> float | None:
        """On each MTBF that is not fixed: their failures over those that the goal leaves them."""
        if self.study.target_mtbf is None:
            return None
        fixed, free = self.failures[self.fixed].sum(), self.failures[~self.fixed].sum()
        allowed = 1 / self.study.target_mtbf - fixed
        return float(free / allowed) if allowed > 0 else None

    @property
    def allocated_mtbf(self) -> Floats:
        if self.allocation_factor is None:
            return np.full(len(self.names), np.nan)
        return np.asarray(self.mtbf * np.where(self.fixed, 1, self.allocation_factor))

    def order_by(self, shares: Floats) -> Floats:
        """A key that no two parts share: on a tie, the earlier row comes first."""
        tie_break = 1 / (np.array(self.layout.rows) + 2)
        return np.asarray(
            self.is_part * (np.floor(shares * Outputs.rank_scale.default + 0.5) + tie_break)
        )


def item_results(system: System) -> ItemResults:
    places = np.argsort(system.layout.rows)
    reliability = system.reliability[1] * (1 if system.study.mission_hours else np.nan)
    return ItemResults(
        item=system.names[places],
        count=system.count[places],
        failure_share=np.where(system.is_part, system.failures / system.failures.sum(), np.nan)[
            places
        ],
        reliability=reliability[places],
        availability=[system.states.rows[place].up for place in places],
        allocated_mtbf=system.allocated_mtbf[places],
    )


def item_places(system: System) -> Places:
    places = np.argsort(system.layout.rows)
    return Places(
        item=system.names[places], place=places + 1, is_part=system.is_part[places].astype(int)
    )


def tree(system: System) -> Tree:
    states = system.states
    copies, rows, joint = (np.array(each).T for each in (states.copies, states.rows, states.joint))
    return Tree(
        item=system.names,
        row=np.array(system.layout.rows) + 1,
        quantity=system.quantity,
        required=system.required,
        standby=system.standby,
        in_any=[at is not None and bool(system.needs_any[at]) for at in system.layout.parents],
        count=system.count,
        rate=system.rate,
        mttr=system.mttr,
        down_hours=system.down_hours,
        failures=system.failures,
        fixed_failures=system.failures * system.fixed,
        copy_reliability=system.reliability[0],
        reliability=system.reliability[1],
        copy_ai=system.inherent[0],
        ai=system.inherent[1],
        copy_up=copies[0],
        copy_down=copies[1],
        copy_stops=copies[2],
        up=rows[0],
        down=rows[1],
        stops=rows[2],
        joint_up=joint[0],
        joint_down=joint[1],
        joint_stops=joint[2],
        stop_share=system.stop_share,
        down_time=system.stop_share * system.down_hours,
        failure_order=system.order_by(system.failures / system.failures.sum()),
        down_order=system.order_by(system.down_share),
    )


def drivers(system: System) -> Drivers:
    shares = system.failures / system.failures.sum()
    places = np.argsort(-system.order_by(shares))[: min(system.is_part.sum(), MOST_DRIVERS)]
    return Drivers(
        item=system.names[places],
        failure_share=shares[places],
        down_share=system.down_share[places],
        allocated_mtbf=system.allocated_mtbf[places],
        mtbf=system.mtbf[places],
        place=places + 1,
        rank=np.arange(len(places)) + 1,
    )


def compute(study: Inputs) -> Outputs:
    """MTBF = 1 / sum(N x rate). Ao = up x (1 - preventive share). MTBCF = s x up / stops."""
    system = System(study)
    top, failures = slice(system.layout.top.stop), system.failures
    fixed = float(failures[system.fixed].sum())

    def mtbcf() -> float | None:
        up, _, stops = system.whole
        return None if stops < Outputs.least_stops.default else study.operating_share * up / stops

    def down_driver() -> int:
        return int(system.order_by(system.down_share).argmax())

    return Outputs(
        mtbf=1 / failures.sum(),
        mttr=(failures * system.mttr).sum() / failures.sum(),
        mission_reliability=lambda: (
            system.reliability[1][top].prod() if study.mission_hours else None
        ),
        ao=lambda: system.whole.up * (1 - study.preventive_share),
        mtbcf=mtbcf,
        ai=lambda: system.inherent[1][top].prod(),
        results=lambda: item_results(system),
        allocation_factor=lambda: system.allocation_factor,
        fixed_mtbf=1 / fixed if fixed else None,
        all_down_time=lambda: (system.stop_share * system.down_hours).sum() or 1.0,
        down_driver=lambda: system.names[down_driver()],
        down_driver_share=lambda: system.down_share[down_driver()],
        tree=lambda: tree(system),
        places=lambda: item_places(system),
        drivers=lambda: drivers(system),
    )
