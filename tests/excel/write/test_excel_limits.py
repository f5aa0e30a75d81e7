"""What LibreOffice forgives and Excel does not."""

import re
import zipfile
from html import unescape

import pytest
import xlsxwriter

import xlram
from tests.support.uav import uav
from tests.support.workbooks import Workbook, formula_cells, result_of
from xlram.document import blocks
from xlram.document.document import Document, WritingError
from xlram.excel.write.book import write_book
from xlram.study.fields import Field, Table
from xlram.words import Text

X, Y = Field("x", Text("Value"), missing="-"), Field("y", Text("Value"), missing="-")
PAIRS = Table("xlram_pairs", Text("Value"), [X, Y])


def saved(folder, *content, **options):
    page = blocks.Page(Text("Summary"), "A title", content)
    path = folder / "book.xlsx"
    path.write_bytes(write_book(Document([page], **options)))
    return path


def grid(**data):
    return blocks.Grid(PAIRS, [blocks.Column("x"), blocks.Column("y")], data=data)


def parts(path, prefix):
    with zipfile.ZipFile(path) as package:
        return [package.read(n).decode() for n in package.namelist() if n.startswith(prefix)]


def plotted(workbook):
    """What every numeric range of every chart holds, as recalculated."""
    ranges = re.compile(r"<c:(?:xVal|yVal|val)><c:\w+><c:f>'?(.+?)'?!(.+?)</c:f>")
    for chart in parts(workbook.path, "xl/charts/chart"):
        for sheet, area in ranges.findall(chart):
            first, *_, last = area.replace("$", "").split(":") * 2
            yield from (workbook.computed(c) for (c,) in workbook.book[sheet][f"{first}:{last}"])


@pytest.mark.parametrize("marking", ["CONFIDENTIAL - T&G only", "&[Picture] &[Page]", "&" * 80])
def test_a_marking_heads_and_foots_every_page_whatever_it_holds(marking, tmp_path):
    path = tmp_path / "result.xlsx"
    study = {"decision_evidence": [["basis", "years"], ["maker", 5]], "study_title": "&" * 30}
    xlram.run(study | {"study_marking": marking}).save(path)
    for sheet in parts(path, "xl/worksheets/sheet"):
        margins = [unescape(text) for text in re.findall(r"<odd(?:Header|Footer)>(.*?)<", sheet)]
        assert len(margins) == 2
        assert all(marking.replace("&", "&&") in text and len(text) <= 255 for text in margins)


def test_a_warning_from_xlsxwriter_is_an_error(tmp_path, monkeypatch):
    monkeypatch.setattr(
        xlsxwriter.worksheet.Worksheet, "set_paper", lambda sheet, _: sheet.set_zoom(1)
    )
    with pytest.raises(WritingError, match="Zoom"):
        saved(tmp_path, blocks.Heading("A heading"))


def test_an_answer_that_leaves_its_table_leaves_no_text_in_a_chart(tmp_path):
    workbook = result_of(uav("reliability"), tmp_path)
    assert all(isinstance(value, int | float) for value in plotted(workbook))
    workbook.edit("reliability_recovery_ratio", 0.99999)
    assert "off the table" in workbook.text("Summary")
    assert not [value for value in plotted(workbook) if isinstance(value, str)]


@pytest.mark.parametrize("kind, numbers", [("xy", [1, 3, 4, 6]), ("columns", [4, 0, 6])])
def test_a_chart_never_reads_words_from_a_table(kind, numbers, tmp_path):
    series = blocks.Series("a", blocks.Span(PAIRS.name, "x"), blocks.Span(PAIRS.name, "y"))
    chart = blocks.Chart("A chart", blocks.Axis(X), blocks.Axis(Y), [series], kind=kind)
    workbook = Workbook(saved(tmp_path, grid(x=[1, 2, 3], y=[4, None, 6]), chart))
    assert list(plotted(workbook)) == numbers
    (six,) = (c for c in workbook.book["Summary"]["B"] if c.value == 6)
    workbook.type_in(six, "-")
    assert list(plotted(workbook))[-1]["kind"] == "error"


def test_a_long_name_wraps_in_a_column_that_excel_allows(tmp_path):
    path = saved(tmp_path, blocks.Matrix(None, ["a", "long " * 200, "x" * 900], [["b", 1, 2]]))
    (sheet,) = parts(path, "xl/worksheets/sheet")
    assert max(map(float, re.findall(r'<col [^>]*width="([\d.]+)"', sheet))) < 60


@pytest.mark.parametrize(
    "rows, formula",
    [(1, "SUMPRODUCT(N($A$5),N($B$5),ABS($A$5))"), (2, "SUMPRODUCT($A$5:$A$6,$B$5:$B$6,ABS(")],
)
def test_sumproduct_is_never_given_a_lone_cell_that_may_be_blank(rows, formula, tmp_path):
    total = blocks.Calc("=SUMPRODUCT({xlram_pairs.x},{xlram_pairs.y},ABS({xlram_pairs.x}))", 0)
    path = saved(tmp_path, grid(x=[1] * rows, y=[""] * rows), blocks.Paragraph(total))
    assert formula_cells(path)["Summary"][0][1].startswith(formula)
