"""Reading workbooks and CSV files. Knows no analysis.

The XML is read directly, because openpyxl cannot open Strict or Hancom files, takes Korean date
formats for numbers, and cannot give a formula and its stored value in one pass.
"""

from xlram.workbook.read.book import Book, Name, open_book
from xlram.workbook.read.cells import DateCell, Dressed, ErrorCell, Look, Uncomputed
from xlram.workbook.read.csv_file import read_csv
from xlram.workbook.read.references import Area, BadReference, Constant, cell_address
from xlram.workbook.read.sheet import Sheet

__all__ = [
    "Area",
    "BadReference",
    "Book",
    "Constant",
    "DateCell",
    "Dressed",
    "ErrorCell",
    "Look",
    "Name",
    "Sheet",
    "Uncomputed",
    "cell_address",
    "open_book",
    "read_csv",
]
