"""Inputs as analysts type and save them, turned into plain values."""

from xlram.intake.mapping import from_mapping
from xlram.intake.scalars import read_scalar
from xlram.intake.settings import apply_settings
from xlram.intake.table_values import ReadTable
from xlram.intake.tables import read_table
from xlram.intake.values import parse_value
from xlram.intake.workbook import from_book, from_workbook
from xlram.study.problems import ValueProblem

__all__ = [
    "ReadTable",
    "ValueProblem",
    "apply_settings",
    "from_book",
    "from_mapping",
    "from_workbook",
    "parse_value",
    "read_scalar",
    "read_table",
]
