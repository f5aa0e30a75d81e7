"""Changing cells of someone else's workbook, and nothing else in it. Knows no analysis.

A library that loads and saves a workbook drops what it does not understand, so the cells are
replaced in the bytes of their sheet, and every other part is copied.
"""

from xlram.excel.edit.editor import Edited, Editor, Obstacle
from xlram.excel.edit.markup import Cell, Value

__all__ = ["Cell", "Edited", "Editor", "Obstacle", "Value"]
