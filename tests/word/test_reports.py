"""The Word and Hangul reports, read back as their own libraries and as plain XML."""

import hashlib
import re
import zipfile
from io import BytesIO

import docx
import openpyxl
import pytest
from hwpx import HwpxDocument

import xlram
from tests.support.command import xlram as command
from tests.support.workbooks import ROOT
from xlram.excel.write.number_formats import SEPARATED_IF_LARGE, displayed

SAMPLE = ROOT / "samples" / "depot-interval.xlsx"
AWKWARD = '=1+1 <b>&amp; {PAGE} "http://example.org"'


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    study, folder = xlram.load(SAMPLE), tmp_path_factory.mktemp("reports")
    study.update(study_title=AWKWARD + "\x07", study_marking="T&E <only>")
    study["cost_levels"].loc[0, "level"] = AWKWARD
    results = xlram.run(study)
    for ending in ("docx", "hwpx"):
        results.save(folder / f"report.{ending}")
    return folder


def parts(path, pattern):
    with zipfile.ZipFile(path) as package:
        return [package.read(name) for name in package.namelist() if re.fullmatch(pattern, name)]


def styled(file, style):
    return [each for each in file.paragraphs if each.style.name == style]


def test_the_chapters_and_the_answer(folder):
    file = docx.Document(folder / "report.docx")
    chapters = [each.text for each in styled(file, "Heading 1")]
    assert chapters[:3] + chapters[-3:] == [
        "Summary",
        "Inputs",
        "Reliability",
        "Checks",
        "References",
        "This run",
    ]
    assert [each.text for each in styled(file, "Heading 2")].count("Method") == 4
    assert styled(file, "Conclusion")[0].text.startswith("Overhaul every 6 years.")
    cells = [cell.text for table in file.tables for row in table.rows for cell in row.cells]
    assert hashlib.sha256(SAMPLE.read_bytes()).hexdigest() in cells
    assert {"99.91%", "6,170", "0.7999"} <= set(cells)  # Lee & Son 2023, Tables 3, 7 and 4
    assert not re.search(r"[a-z]_[a-z]|TRUE|FALSE", " ".join(cells))


def test_tables_and_figures_are_numbered_by_fields_and_headers_repeat(folder):
    file = docx.Document(folder / "report.docx")
    for kind, count in (("Table", len(file.tables)), ("Figure", len(file.inline_shapes))):
        numbers = file.element.xpath(f"//w:fldSimple[contains(@w:instr, 'SEQ {kind}')]//w:t/text()")
        assert count > 3 and numbers == [str(n + 1) for n in range(count)]
    (form,) = [
        t for t in file.tables if any("Recovery ratio" in c.text for c in t.columns[0].cells)
    ]
    assert form._tbl.xpath("w:tr[1]/w:trPr/w:tblHeader") and form.cell(0, 0).text == "Item"


def test_each_chart_holds_the_data_of_its_workbook(folder):
    charts = parts(folder / "report.docx", r"word/charts/\w+\.xml")
    books = parts(folder / "report.docx", r"word/embeddings/.*")
    assert charts
    for chart, book in zip(charts, books, strict=True):
        sheet = openpyxl.load_workbook(BytesIO(book), data_only=True)["Data"]
        runs = re.findall(r"<c:numRef><c:f>Data!([^<]*)</c:f>(.*?)</c:numRef>", chart.decode())
        assert runs and b"<c:externalData" in chart
        # Runs of unequal length make LibreOffice draw false points at the origin.
        assert len({re.search(r'ptCount val="(\d+)', cache)[1] for _, cache in runs}) == 1
        for area, cache in runs:
            found = sheet[area.replace("$", "")]
            cells = [row[0].value for row in found] if isinstance(found, tuple) else [found.value]
            drawn = list(map(float, re.findall("<c:v>(.*?)</c:v>", cache)))
            assert drawn == pytest.approx([cell for cell in cells if cell is not None])


def test_users_text_stays_text(folder):
    file = docx.Document(folder / "report.docx")
    assert styled(file, "Title")[0].text.strip() == AWKWARD
    assert file.sections[0].header.paragraphs[0].text == "T&E <only>"
    assert "hyperlink" not in file.element.xml
    books = parts(folder / "report.docx", r"word/embeddings/.*")
    sheets = [openpyxl.load_workbook(BytesIO(book))["Data"] for book in books]
    assert {c.data_type for sheet in sheets for c in sheet[1] if c.value == AWKWARD} == {"s"}


def test_the_hangul_report_is_valid_and_has_the_same_tables_and_charts(folder):
    path, word = folder / "report.hwpx", docx.Document(folder / "report.docx")
    file = HwpxDocument.open(path)
    assert not file.validate().issues
    assert file.paragraphs[0].text.strip() == AWKWARD
    (section,) = parts(path, r"Contents/section0\.xml")
    assert section.count(b'numType="TABLE"') == section.count(b"<hp:tbl ") == len(word.tables)
    assert (
        section.count(b'numType="PICTURE"')
        == len(parts(path, r"Chart/.*"))
        == len(word.inline_shapes)
    )
    assert b'repeatHeader="1"' in section and b"T&amp;E &lt;only&gt;" in section
    assert b"fixture" not in b"".join(parts(path, r".*\.(hpf|xml|txt)"))


def test_the_command_takes_settings_and_keeps_an_edited_report(tmp_path):
    target = tmp_path / "보고서.docx"
    target.write_text("someone's work")
    done = command("report", SAMPLE, "-o", target, "--lang", "ko", "--set", "study_title=시험")
    assert done.exit_code == 0 and "보고서.kept.docx" in done.output
    assert (tmp_path / "보고서.kept.docx").read_text() == "someone's work"
    file = docx.Document(target)
    assert styled(file, "Title")[0].text == "시험" and styled(file, "Caption")[0].text.startswith(
        "표 "
    )


@pytest.mark.parametrize(
    ("name", "ending"), [("report", "pdf"), ("report", "xlsx"), ("run", "docx")]
)
def test_another_ending_is_refused(tmp_path, name, ending):
    assert command(name, SAMPLE, "-o", tmp_path / f"x.{ending}").exit_code == 2
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize(
    ("value", "code", "shown"),
    [
        (0.881, "#,##0.0###%", "88.1%"),
        (781_249_000_000, "#,##0.0,,,", "781.2"),
        (2.5, "#,##0", "3"),
        (-0.5, SEPARATED_IF_LARGE, "-0.5"),
        (1095, SEPARATED_IF_LARGE, "1,095"),
        (2028, "0", "2028"),
        (1.87e-7, "0.00E+00", "1.87E-07"),
    ],
)
def test_numbers_read_as_on_the_sheet(value, code, shown):
    assert displayed(value, code) == shown
