"""Inputs as analysts type and save them, turned into plain values."""

from xlram.study.reading.bad_value import BadValue
from xlram.study.reading.mapping import from_mapping
from xlram.study.reading.scalars import read_scalar
from xlram.study.reading.settings import apply_settings
from xlram.study.reading.tables import ReadTable, read_table
from xlram.study.reading.values import parse_value
from xlram.study.reading.workbook import from_book, from_workbook

__all__ = [
    "BadValue",
    "ReadTable",
    "apply_settings",
    "from_book",
    "from_mapping",
    "from_workbook",
    "parse_value",
    "read_scalar",
    "read_table",
]
