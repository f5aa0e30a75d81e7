"""What the sheets show where there are too many records to give each its own formulas."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from xlram.analyses.life_data.spec import RANKS, RECORDS, TERMS
from xlram.document.blocks import MOST_LIVE_ROWS, Calc, Column, Grid, Paragraph
from xlram.study.columns import row_count
from xlram.study.results import Results
from xlram.words import Ref, Text

MOST_POINTS = 200
DRAWN_RANKS = replace(
    RANKS, name="life_data_drawn_ranks", label=Text("The failures that the charts show")
)
_HOURS, _ENTRY, _COUNT, _STATE = (
    f"{{{RECORDS.name}.{column}}}" for column in ("hours", "entry_hours", "count", "state")
)
_UNITS = f"({_HOURS}>{_ENTRY})*{_COUNT}"
TOTALS = {
    "units": f"=SUMPRODUCT({_UNITS})",
    "failures": f'=SUMPRODUCT(({_STATE}="failure")*{_COUNT})',
    "exponential_mean": f"=SUMPRODUCT({_UNITS}*({_HOURS}-{_ENTRY}))/life_data_failures",
}


def are_long(values: Results) -> bool:
    return row_count(values[RECORDS.name]) > MOST_LIVE_ROWS


def drawn_rows(values: Results) -> list[int]:
    """Every failure age, or of very many those that lie apart on the plot."""
    y = values[RANKS.name]["y"]
    if len(y) <= MOST_POINTS:
        return list(range(len(y)))
    by_height = np.searchsorted(y, np.linspace(y[0], y[-1], MOST_POINTS // 2))
    by_count = np.linspace(0, len(y) - 1, MOST_POINTS // 2).astype(int)
    return [int(row) for row in np.union1d(by_height, by_count)]


def drawn_cells(values: Results, column: str) -> Iterator[Ref]:
    for number, row in enumerate(drawn_rows(values)):
        yield (
            Ref(DRAWN_RANKS.name, number, column)
            if are_long(values)
            else Ref(RANKS.name, row, column)
        )


def notice(values: Results) -> Paragraph:
    text = Text(
        "With {rows:.0f} records, more than {most:.0f}, the log-likelihoods and ranks are marked "
        "values, not formulas for each record. The fit uses every record.",
        rows=row_count(values[RECORDS.name]),
        most=MOST_LIVE_ROWS,
    )
    return Paragraph(text, "note")


def drawn_ranks(values: Results) -> Grid:
    rows = drawn_rows(values)
    return Grid(
        DRAWN_RANKS,
        [Column(field.name, rests_on=[RECORDS.name]) for field in RANKS.columns],
        data={name: cells[rows] for name, cells in values[RANKS.name].items()},
    )


def expected_failures(values: Results) -> Calc:
    def hazard(age: str) -> str:  # 0 in a row that was not observed, whatever its age
        return f"(({_UNITS}>0)*{age}/life_data_scale)^life_data_shape"

    return Calc(
        f"=SUMPRODUCT({_COUNT}*({hazard(_HOURS)}-{hazard(_ENTRY)}))",
        float(values[TERMS.name]["expected"].sum()),
        TERMS.by_name["expected"],
    )
