"""Reading workbooks and CSV files. Knows no analysis.

The XML is read directly, because openpyxl cannot open Strict or Hancom files, takes Korean date
formats for numbers, and cannot give a formula and its stored value in one pass.
"""

from xlram.excel.read.book import Book, Name, open_book
from xlram.excel.read.cells import DateCell, ErrorCell, FormattedNumber, Look, Uncomputed
from xlram.excel.read.csv_file import read_csv
from xlram.excel.read.references import Area, BadReference, Constant, cell_address
from xlram.excel.read.sheet import Sheet

__all__ = [
    "Area",
    "BadReference",
    "Book",
    "Constant",
    "DateCell",
    "ErrorCell",
    "FormattedNumber",
    "Look",
    "Name",
    "Sheet",
    "Uncomputed",
    "cell_address",
    "open_book",
    "read_csv",
]
