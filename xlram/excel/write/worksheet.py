"""XlsxWriter's worksheet, with its own way of storing and writing numbers and formulas.

XlsxWriter searches every formula for functions to rename, rounds a number to 16 digits, and stores
a text result of "" or "#N/A" as no result or as an error. Here a formula is written as given, and
every value reads back exactly. It uses XlsxWriter's internals, so pyproject.toml caps the version.
"""

from collections import Counter
from collections.abc import Sequence
from functools import cache
from itertools import chain
from typing import Any

from xlsxwriter.utility import xl_col_to_name
from xlsxwriter.worksheet import (
    CellBlankTuple,
    CellFormulaTuple,
    CellNumberTuple,
    CellStringTuple,
    Worksheet,
)

column_letters = cache(xl_col_to_name)


def _escaped(text: str) -> str:
    if "&" in text or "<" in text or ">" in text:
        return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return text


class ExactWorksheet(Worksheet):  # type: ignore[misc]
    def store_column(
        self,
        top: int,
        column: int,
        values: Sequence[Any],
        formulas: Sequence[str | None],
        formula_style: Any,
        number_style: Any,
    ) -> int:
        """Formulas with their values, or else finite numbers. Returns -1 past the sheet's edge."""
        bottom = top + len(values) - 1
        if self._check_dimensions(top, column) or self._check_dimensions(bottom, column):
            return -1
        table, new = self.table, tuple.__new__  # twice as fast as a named tuple's own
        for row, value, formula in zip(range(top, bottom + 1), values, formulas, strict=True):
            table[row][column] = (
                new(CellFormulaTuple, (formula[1:], formula_style, value))
                if formula
                else new(CellNumberTuple, (value, number_style))
            )
        return 0

    def counts(self) -> tuple[int, int, int]:
        """How many cells are filled, how many hold a formula, and how many charts there are."""
        kinds = Counter(map(type, chain.from_iterable(map(dict.values, self.table.values()))))
        return kinds.total() - kinds[CellBlankTuple], kinds[CellFormulaTuple], len(self.charts)

    def store_margins_text(self, header: str, footer: str) -> None:
        """XlsxWriter would take the escaped ampersand of "T&&G" for a picture, and drop it all."""
        self.header, self.footer, self.header_footer_changed = header, footer, True

    def _write_rows(self) -> None:
        """Only the cells that are there are visited, and a row has no `spans`, which are a hint."""
        write, letters = self.fh.write, list(map(column_letters, range(self.dim_colmax + 1)))
        for row in sorted(self.table.keys() | self.row_info.keys()):
            number = str(row + 1)
            if row in self.row_info:
                self._write_row(row, None, self.row_info[row])
            else:
                write(f'<row r="{number}">')
            for column, cell in sorted(self.table[row].items()):
                if type(cell) is CellFormulaTuple:
                    formula, style, value = cell
                    formula = f"<f>{_escaped(formula)}</f>"
                elif type(cell) is CellNumberTuple:
                    formula, (value, style) = "", cell
                else:
                    self._write_cell(row, column, cell)
                    continue
                if type(value) is bool:
                    kind, value = ' t="b"', int(value)
                elif isinstance(value, str):
                    kind, value = ' t="str"', _escaped(value)
                else:
                    kind, value = "", repr(value).removesuffix(".0")
                place, index = letters[column] + number, style.xf_index or style._get_xf_index()
                write(f'<c r="{place}" s="{index}"{kind}>{formula}<v>{value}</v></c>')
            write("</row>")

    def _write_cell(self, row: int, column: int, cell: Any) -> None:
        if type(cell) not in (CellStringTuple, CellBlankTuple) or not cell.format:
            super()._write_cell(row, column, cell)
            return
        start = f'<c r="{column_letters(column)}{row + 1}" s="{cell.format._get_xf_index()}"'
        is_text = type(cell) is CellStringTuple
        self.fh.write(f'{start} t="s"><v>{cell.string}</v></c>' if is_text else f"{start}/>")
