"""One finding for all the rows of a table that share a fault, which follows edits."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from xlram.document.blocks import OUT_OF_DATE, Figure
from xlram.study.columns import Columns
from xlram.study.fields import Field, Table
from xlram.study.results import Results
from xlram.words import Either, Join, Phrase, Ref, Text

MOST_NAMED = 10  # a formula that names more would be too long
# For a page whose formulas rest on a grouping of rows that stands, marked, on another page.
STALE_NOTE = Either(Ref("xlram_stale"), Text("Some figures are {status}.", status=OUT_OF_DATE))


@dataclass(frozen=True)
class FlaggedRows:
    """The rows of a working table in which a yes/no column holds."""

    table: Table
    column: str

    @property
    def name(self) -> str:
        return f"{self.table.name}_{self.column}"

    @property
    def field(self) -> Field:
        """The working that counts them. It is null when there are none."""
        return Field(self.name, self.table.by_name[self.column].label, kind="whole", optional=True)

    @property
    def some(self) -> Ref:
        return Ref(self.name)

    @property
    def figure(self) -> Figure:
        count = f"SUMPRODUCT(--({{{self.table.name}.{self.column}}}=TRUE))"
        return Figure(self.name, f"=IF({count}=0,{{none}},{count})")

    def counted(self, rows: Callable[[], Columns]) -> dict[str, Callable[[], int | None]]:
        """The count, for a model to return."""
        return {self.name: lambda: int(np.count_nonzero(rows()[self.column])) or None}

    def named(self, values: Results, describe: Callable[[int], Phrase]) -> Phrase:
        """The flagged rows in words. In a long table, the first few and how many there are."""
        flags = np.asarray(values[self.table.name][self.column], dtype=bool)
        rows = sorted(np.argsort(~flags, kind="stable")[:MOST_NAMED].tolist())
        parts: list[Phrase] = [
            Either(Ref(self.table.name, row, self.column), describe(row)) for row in rows
        ]
        if len(flags) <= MOST_NAMED:
            return Join(parts, ", ")
        return Text("{rows} ({count:.0f} in all)", rows=Join(parts, ", "), count=self.some)
