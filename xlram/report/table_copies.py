"""What a result keeps of an input table as it was run, so that it can notice an edit.

A short table is copied. Of a long one, each stretch of rows leaves a checksum for each column of
numbers, dates or choices. Free text has no exact checksum on a sheet, and so is still copied.
"""

from collections.abc import Collection, Iterator
from dataclasses import replace
from datetime import date
from typing import Any

import numpy as np

from xlram.document.blocks import Column, Grid
from xlram.study.columns import Columns, Floats, plain_cells, row_count
from xlram.study.fields import MOST_LIVE_ROWS, Field, Table
from xlram.words import Text

STRETCH_ROWS = 1000
# Above the rounding error of adding up one stretch, in whatever order a program adds.
CHECKSUM_TOLERANCE = 1e-12
WEIGHT = Field("weight", Text("Weight in a checksum"), digits=4)
CHECKSUMS = (
    Field("column", Text("Input"), kind="text"),
    Field("first", Text("From row"), kind="whole"),
    Field("then", Text("Checksum as run"), digits=4),
    Field("size", Text("Sum of the terms' sizes"), digits=0),
    Field("now", Text("Checksum now"), digits=4),
    Field("edited", Text("Edited"), kind="whole"),
)


class TableCopy:
    def __init__(
        self, table: Table, cells: Columns, linked: Collection[str | None], day_zero: date
    ) -> None:
        self.table, self.cells, self.linked = table, cells, linked
        self.count = row_count(cells)
        self.starts = range(0, self.count, STRETCH_ROWS)
        self.copy_name = f"xlram_as_run_{table.name}"
        self.sums_name = f"xlram_checksums_{table.name}"
        self.weights_name = f"xlram_weights_{table.name}"
        self.empty: list[Field] = []
        self.summed: dict[Field, Floats] = {}
        self.copied: list[Field] = []
        for field in table.columns:
            if self.count <= MOST_LIVE_ROWS or field.name in linked:
                self.copied.append(field)
            elif (terms := _terms(field, cells[field.name], day_zero)) is not None:
                self.summed[field] = terms
            elif any(cell is not None for cell in cells[field.name]):
                self.copied.append(field)
            else:
                self.empty.append(field)

    def edited(self, field: Field) -> str:
        """A formula that counts the cells, or stretches, of a column that are not as run."""
        now, then = f"{{{self.table.name}.{field.name}}}", f"{{{self.copy_name}.{field.name}}}"
        if field in self.empty:
            return f"=COUNTA({now})"
        if field in self.summed:
            top = list(self.summed).index(field) * len(self.starts)
            return f"=SUM({{{self.sums_name}[{top}:{top + len(self.starts)}].edited}})"
        differs = f"({now}<>{then})+(ISBLANK({now})<>ISBLANK({then}))>0"
        if field.name in self.linked:  # a recalculated link differs in its last digits
            differs = f"ABS({now}-{then})>xlram_tolerance*ABS({then})"
        return f"=IFERROR(SUMPRODUCT(--({differs})),1)"

    def _checksum_blocks(self) -> Iterator[Grid]:
        if not self.summed:
            return
        # No sum of whole multiples of these weights is 0, so edits do not cancel out.
        weights = np.sqrt(np.arange(STRETCH_ROWS) + np.pi)
        rows, formulas = [], []
        for field, terms in self.summed.items():
            for start in self.starts:
                stretch = terms[start : start + STRETCH_ROWS]
                weighted = stretch * weights[: len(stretch)]
                total = float(weighted.sum())
                rows.append((field.name, start + 1, total, float(abs(weighted).sum()), total, 0))
                formulas.append(self._checksum(field, start, start + len(stretch)))
        differs = f"=IFERROR(IF(ABS({{now}}-{{then}})>{CHECKSUM_TOLERANCE:G}*{{size}},1,0),1)"
        live: dict[str, Any] = {"now": formulas, "edited": differs}
        yield Grid(
            Table(self.sums_name, Text("{label}, as run", label=self.table.label), CHECKSUMS),
            [Column(field.name, live.get(field.name)) for field in CHECKSUMS],
            data={field.name: [row[n] for row in rows] for n, field in enumerate(CHECKSUMS)},
            note=Text(
                "The table is too long to copy, so each {rows:.0f} rows of a column leave a "
                "checksum. It may miss a change below a ten-millionth of their mean size, or of 1.",
                rows=STRETCH_ROWS,
            ),
        )
        table = Table(self.weights_name, Text("Weights of the checksums"), [WEIGHT])
        yield Grid(table, [Column(WEIGHT.name)], data={WEIGHT.name: weights})

    def blocks(self) -> Iterator[Grid]:
        yield from self._checksum_blocks()
        if fields := [replace(field, missing="") for field in self.copied]:
            yield Grid(
                Table(self.copy_name, Text("{label}, as run", label=self.table.label), fields),
                [Column(field.name) for field in fields],
                data={f.name: plain_cells(f, self.cells[f.name]) for f in fields},
            )

    def _checksum(self, field: Field, start: int, stop: int) -> str:
        cells = f"{{{self.table.name}[{start}:{stop}].{field.name}}}"
        weights = f"{{{self.weights_name}[0:{stop - start}].{WEIGHT.name}}}"
        if field.kind == "choice":
            terms = "+".join(f'{n}*({cells}="{each}")' for n, each in enumerate(field.choices, 1))
        else:
            terms = f"{cells}+PI()*ISNUMBER({cells})"  # a blank then differs from a 0
        return f"=SUMPRODUCT(({terms})*{weights})"


def _terms(field: Field, cells: Any, day_zero: date) -> Floats | None:
    """Each cell as the number that the sheet's checksum takes it for; None for other kinds."""
    if field.kind == "choice":
        numbers = {choice: n for n, choice in enumerate(field.choices, 1)}
        return np.array([numbers.get(cell, 0) for cell in cells], dtype=float)
    if field.kind == "date":
        cells = [(c - day_zero).days if isinstance(c, date) else c for c in cells]
    elif not field.numeric:
        return None
    return np.asarray(np.nan_to_num(np.asarray(cells, dtype=float) + np.pi))
