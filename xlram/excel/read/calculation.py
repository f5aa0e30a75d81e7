"""Formulas with no stored value, computed by the optional extra `calc`."""

from collections.abc import Collection
from typing import Any

from xlram.excel.read.cells import ErrorCell
from xlram.excel.read.references import cell_address
from xlram.excel.read.sheet import Position

_BATCH = 1_000  # cellrune takes 1,024 targets at a time


def calculate(content: bytes, sheet: str, cells: Collection[Position]) -> dict[Position, object]:
    """The value of each cell that could be computed: none of them, without the extra."""
    try:
        import cellrune
    except ImportError:
        return {}
    positions = {cell_address(*cell): cell for cell in sorted(cells)}
    targets: list[Any] = [{"sheet": sheet, "start": address} for address in positions]
    values: dict[Position, object] = {}
    try:
        with cellrune.Workbook.from_bytes(content) as book:
            for first in range(0, len(targets), _BATCH):
                answers: Any = book.calculate_targets(targets[first : first + _BATCH])["cells"]
                for answer in answers:
                    if value := answer["result"].get("value"):
                        held = value.get("value")
                        position = positions[answer["cell"]["address"]]
                        values[position] = ErrorCell(held) if value["kind"] == "error" else held
    except cellrune.CellRuneError:
        return {}
    return values
