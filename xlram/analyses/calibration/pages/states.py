"""The closed queue on the sheet, with a row for each number of units away."""

import numpy as np

from xlram.analyses.calibration.closed_queue import states
from xlram.analyses.calibration.pages.layout import DISTRIBUTIONS, RANGE, Layout, given, rows
from xlram.analyses.calibration.spec import Equipment, Options
from xlram.document import Calc, Check, Column, Grid
from xlram.study.columns import Columns
from xlram.study.fields import Field, Table
from xlram.study.units import Unit
from xlram.words import Ref, Text

_A_DAY = Unit(Text("units a day"), "count")
STATES = Table(
    "calibration_states",
    Text("States of the closed queue"),
    [
        Options.equipment.field,
        Options.units.field,
        Field("away", Text("Units away"), kind="whole"),
        Field("due_rate", Text("Rate of falling due"), _A_DAY, digits=5),
        Field("return_rate", Text("Rate of return"), _A_DAY, digits=5),
        Field("log_weight", Text("Logarithm of the weight"), digits=4),
        Field("weight", Text("Weight, over the largest"), scientific=True),
    ],
    note=Text("A state's probability is its weight over the sum of the weights of that purchase."),
)


_WEIGHT, _LOG_WEIGHT = (Ref(STATES.name, column=name) for name in ("weight", "log_weight"))


def shortage(layout: Layout, row: int, spares: int) -> str | None:
    """The weight of the states with more units away than there are spares, over that of all."""
    if (first := layout.first_state.get((row, spares))) is None:
        return None
    required = layout.instruments[row].required
    short = rows(_WEIGHT, first + spares + 1, required)
    return f"=SUM({short})/SUM({rows(_WEIGHT, first, required + spares + 1)})"


def data(layout: Layout) -> Columns:
    parts = []
    for row, each in enumerate(layout.instruments):
        if (row, 0) in layout.first_state:
            found = states(each, layout.options - 1, bool(layout.study.spares_age))
            possible = found["away"] <= found["units"]
            names = np.array([each.name] * possible.sum(), dtype=object)
            parts.append({"equipment": names} | {k: v[possible] for k, v in found.items()})
    return {name: np.concatenate([part[name] for part in parts]) for name in parts[0]}


def grid(layout: Layout, cells: Columns) -> Grid:
    due: list[str] = []
    back: list[str] = []
    logarithm: list[str | None] = []
    weight: list[str] = []
    for (row, spares), first in layout.first_state.items():
        size = layout.instruments[row].required + spares + 1
        in_use = f"MIN({given(Equipment.required, row)},{{units}}-{{away}})"
        ageing = f"IF(calibration_spares_age,{{units}}-{{away}},{in_use})"
        due += [f"={ageing}/{given(Equipment.cycle_days, row)}"] * size
        back += [
            f"=MIN({{away}},{given(Equipment.servers, row)})"
            f"/{given(Equipment.turnaround_days, row)}"
        ] * size
        step = "={previous.log_weight}+LN({previous.due_rate}/{return_rate})"
        logarithm += [None, *[step] * (size - 1)]
        weight += [f"=EXP({{log_weight}}-MAX({rows(_LOG_WEIGHT, first, size)}))"] * size
    return Grid(
        STATES,
        [
            Column("equipment"),
            Column("units", rests_on=[*RANGE, *DISTRIBUTIONS]),
            Column("away"),
            Column("due_rate", due),
            Column("return_rate", back),
            Column("log_weight", logarithm),
            Column("weight", weight),
        ],
        data=cells,
    )


def balance(cells: Columns) -> Check:
    def flow(rate: str) -> Calc:
        formula = f"=SUMPRODUCT({{{STATES.name}.weight}},{{{STATES.name}.{rate}}})"
        return Calc(formula, cells["weight"] @ cells[rate])

    label = Text("in the closed queue, units return as fast as they fall due")
    return Check(label, flow("due_rate"), flow("return_rate"))
