"""Each rule for a result workbook, over every sample."""

import re
import zipfile
from collections import Counter

import pytest
from openpyxl.utils import range_boundaries

import xlram
from tests.support.workbooks import ROOT, Workbook, assert_sound, formula_cells, result_of, same
from xlram.analyses import GLOSSARY
from xlram.excel.write.theme import VALUE_FILL
from xlram.study.fields import Field
from xlram.templates import TEMPLATES

BARRED = (
    "NOW TODAY RAND RANDBETWEEN OFFSET INDIRECT CELL INFO FILTER SORT UNIQUE SEQUENCE XLOOKUP LET "
    "LAMBDA TEXTJOIN CONCAT IFS MINIFS MAXIFS SWITCH HYPERLINK"
)
MOST_PRINTED_ROWS = 160


class Sample:
    def __init__(self, name, folder):
        study = xlram.load(ROOT / "samples" / f"{name}.xlsx")
        study["study_marking"] = "RESTRICTED"
        self.results = xlram.run(study)
        self.results.save(folder / "result.xlsx")
        self.workbook = Workbook(folder / "result.xlsx")
        self.book = self.workbook.book
        self.formulas = formula_cells(self.workbook.path)
        self.stored = {
            (sheet, at): value for sheet, cells in self.formulas.items() for at, _, value in cells
        }
        with zipfile.ZipFile(self.workbook.path) as package:
            self.parts = {part: package.read(part) for part in package.namelist()}

    def value(self, cell):
        return self.stored.get((cell.parent.title, cell.coordinate), cell.value)

    def printed(self, sheet):
        left, top, right, bottom = range_boundaries(sheet.print_area.rpartition("!")[2])
        return list(sheet.iter_rows(top, bottom, left, right))


@pytest.fixture(scope="module", params=TEMPLATES)
def sample(request, tmp_path_factory):
    return Sample(request.param, tmp_path_factory.mktemp("sample"))


def test_every_stored_value_is_what_its_formula_gives(sample):
    assert_sound(sample.workbook)


def test_the_sheets_and_their_order(sample):
    names = sample.book.sheetnames
    assert names[:2] + names[-2:] == ["Summary", "Inputs", "Checks", "About"]
    assert {sheet.sheet_state for sheet in sample.book} == {"visible"}


def test_the_summary_is_one_page_with_a_live_sentence_and_a_chart(sample):
    summary = sample.book["Summary"]
    assert summary.sheet_properties.pageSetUpPr.fitToPage
    assert summary.page_setup.fitToHeight in (None, 1) and not summary.row_breaks
    assert any(
        isinstance(value, str) and re.search(r"\d.*\.$", value)
        for _, _, value in sample.formulas["Summary"]
    )
    assert summary._charts


def test_the_result_is_a_valid_input_that_gives_the_same_numbers(sample):
    again = xlram.run(sample.workbook.path)
    assert list(again) == list(sample.results)
    for name, value in sample.results.items():
        assert value.equals(again[name]) if hasattr(value, "columns") else value == again[name], (
            name
        )


def test_every_output_is_named_and_is_a_formula_or_a_marked_value(sample):
    for name, value in sample.results.items():
        declared, cells = GLOSSARY.outputs[name], sample.workbook.cells(name)
        if isinstance(declared, Field):
            assert value is None or same(sample.value(cells[0][0]), value), name
            calculated = [cells[0][0]]
        else:
            header = [cell.value for cell in cells[0]]
            assert set(value.columns) <= set(header)
            figures = [
                f.name
                for f in declared.public_columns
                if f.kind == "number" and f.name not in declared.key
            ]
            calculated = [
                cells[len(value)][header.index(column)] for column in figures if len(value)
            ]
        for cell in calculated:
            assert cell.data_type == "f" or cell.fill.fgColor.rgb.endswith(VALUE_FILL[1:]), (
                name,
                cell,
            )


def test_formulas_are_plain_excel_2016_with_no_decimal_constants(sample):
    shapes = {
        re.sub(r'"(?:[^"]|"")*"|(?<=[A-Z$])\d+', "", formula)
        for sheet, cells in sample.formulas.items()
        if sheet != "Checks"  # which repeats each input's allowed range
        for _, formula, _ in cells
    }
    functions = {name for shape in shapes for name in re.findall(r"([A-Z][A-Z.]*)\(", shape)}
    assert "IF" in functions and not functions & set(BARRED.split())
    assert [shape for shape in shapes if re.search(r"\d\.\d|\[|\{", shape)] == []
    assert not [part for part in sample.parts if re.search("vba|externalLink|metadata", part)]
    assert not any(b't="array"' in part or b"<hyperlink" in part for part in sample.parts.values())


def test_long_tables_have_one_formula_a_column(sample):
    for name, table in sample.results.items():
        if hasattr(table, "columns") and len(table) > 110:
            for column in zip(*sample.workbook.cells(name)[2:], strict=True):
                shapes = Counter(
                    re.sub(r"\d+", "", cell.value) for cell in column if cell.data_type == "f"
                )
                assert len(shapes) <= 3, (name, shapes)  # a run's first row may differ


def test_charts_have_titled_axes_and_alt_text(sample):
    charts = [
        part for name, part in sample.parts.items() if re.fullmatch(r"xl/charts/\w+\.xml", name)
    ]
    assert charts and all(part.count(b"<c:title>") == 3 for part in charts)
    drawings = b"".join(
        part for name, part in sample.parts.items() if name.startswith("xl/drawings/d")
    )
    assert len(re.findall(rb'descr="[^"]{20,}"', drawings)) == len(charts)


def test_every_sheet_is_set_up_to_print(sample):
    for sheet in sample.book:
        assert sheet.page_setup.paperSize == 9 and sheet.freeze_panes
        assert sheet.print_title_rows or len(sample.printed(sheet)) == 1
        assert (
            "RESTRICTED" in sheet.oddHeader.center.text
            and "RESTRICTED" in sheet.oddFooter.center.text
        )
        assert len(sample.printed(sheet)) <= MOST_PRINTED_ROWS, sheet.title


def test_large_numbers_have_separators_and_room(sample):
    for sheet in sample.book:
        widths = {
            n: each.width
            for each in sheet.column_dimensions.values()
            for n in range(each.min, each.max + 1)
        }
        for cell in (cell for row in sample.printed(sheet) for cell in row):
            value, code = sample.value(cell), cell.number_format
            if (
                type(value) in (int, float)
                and abs(value) >= 10_000
                and "E+" not in code
                and "yy" not in code
            ):
                assert "#,##0" in code, cell
                shown = value / 1000 ** (len(code) - len(code.rstrip(",")))
                assert len(f"{shown:,.0f}") < widths[cell.column], cell


def test_no_number_format_hides_a_minus_sign(sample):
    """LibreOffice shows -5 as 5 under [>=1000]#,##0;General, in a cell and on an axis."""
    codes = re.findall(r'formatCode="(\[&gt;[^"]*)"', str(sample.parts))
    assert codes
    assert [code for code in codes if ";[&lt;0]-" not in code] == []


def test_about_identifies_the_run(sample):
    about = sample.workbook.text("About")
    assert f"xlram {xlram.__version__}" in about
    assert re.search("[0-9a-f]{64}", about) and "Random seed" in about and "Color key" in about


def test_a_linked_input_shows_only_its_leading_digits(tmp_path):
    workbook = result_of(xlram.load(ROOT / "samples" / "life-data.xlsx"), tmp_path)
    assert workbook.cell("maintainability_shape").number_format == "0.0###"


def test_no_name_or_instruction_is_in_a_print_area(sample):
    shown = [
        value
        for sheet in sample.book
        for row in sample.printed(sheet)
        for cell in row
        if isinstance(value := sample.value(cell), str)
        and not sheet.row_dimensions[cell.row].hidden
        and not cell.number_format.startswith((";;;", "0;-0;0;"))  # unseen, or under a caption
    ]
    assert len(shown) > 50
    assert [text for text in shown if text in GLOSSARY.declared or "shaded cell" in text] == []


def test_a_sheet_for_the_screen_has_nothing_in_its_print_area(sample):
    unprinted = [sheet for sheet in sample.book if not sheet.print_title_rows]
    assert all(cell.value is None for s in unprinted for row in sample.printed(s) for cell in row)
    assert not {"Summary", "Inputs", "About"} & {sheet.title for sheet in unprinted}
