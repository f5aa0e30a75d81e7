"""A table held by column is read as the same table given by row."""

import pandas as pd
import pytest

from xlram.analyses import GLOSSARY
from xlram.intake import from_mapping, read_table

RECORDS = GLOSSARY.table("life_data_records")
HEADER, PLAIN = ["hours", "state"], [[5.0, "F"], [7.0, "S"], [9.0, "F"]]


def read(table):
    rows = from_mapping({RECORDS.name: table}, GLOSSARY).by_name[RECORDS.name]
    found = read_table(RECORDS, rows, GLOSSARY, "KRW")
    return found.columns, list(found.row_indexes), [(p.row, p.found) for p in found.problems]


@pytest.mark.parametrize(
    ("more", "hours"),
    [
        ([], [5, 7, 9]),
        ([[None, None], [11.0, "ditto"]], [5, 7, 9, 11]),
        ([HEADER, ["48 hours", "S"]], [5, 7, 9, 48]),
        ([["soon", "S"]], [5, 7, 9, None]),
    ],
)
def test_frames_columns_and_rows_read_alike(more, hours):
    frame = pd.DataFrame([*PLAIN, *more], columns=HEADER)
    assert read(frame) == read(frame.to_dict("list")) == read([HEADER, *PLAIN, *more])
    assert read(frame)[0]["hours"] == hours
