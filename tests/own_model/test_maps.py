"""Inputs read through a map. Expected values are worked out in support.py or beside each test."""

import openpyxl
import pytest
from openpyxl.packaging.relationship import Relationship
from openpyxl.workbook.external_link.external import ExternalBook, ExternalLink

from tests.own_model.support import INPUT_LINES, INPUTS, Case, Styled, block, workbook
from tests.support.command import xlram
from tests.support.workbooks import rewritten

WITHOUT_MTBPM = [line for line in INPUT_LINES if "mtbpm" not in line]
TASKS = [["task", "frequency"], ["oil", 4], ["filter", 6]]  # 10 a year: one in 100 hours


def mtbpm(case, *options):
    return case.json("run", *options)["values"]["reliability_mtbpm_used"]


def codes(case):
    return [finding["code"] for finding in case.json("check")["findings"]]


def test_the_result_says_where_each_input_came_from(tmp_path):
    case = Case(tmp_path, {"B2": 0.1}, ["reliability_mtbpm,Out!B2,1000"], base=WITHOUT_MTBPM)
    assert mtbpm(case) == 100
    book = openpyxl.load_workbook(tmp_path / "model.result.xlsx")
    words = {cell for sheet in book for row in sheet.values for cell in row}
    assert {"In!A2", "Out!B2 × 1,000", "model.xlsx, map.csv"} <= words


def test_a_setting_wins_over_the_map_and_the_map_over_a_name(tmp_path):
    case = Case(tmp_path, {"A1": 7}, names={"reliability_mtbpm": "=Out!$A$1"})
    assert mtbpm(case) == 100
    assert mtbpm(case, "--set", "reliability_mtbpm=50") == 50


@pytest.mark.parametrize(
    "reference", ["PM", "=pm", "'Out'!$A$1", "out'!a1", "Constant", "[Model.xlsx]Out!A1"]
)
def test_forms_of_reference(tmp_path, reference):
    names = {"PM": "=Out!$A$1", "Constant": "=70"}
    lines = [f"Reliability_MTBPM,{reference}"]
    assert mtbpm(Case(tmp_path, {"A1": 70}, lines, base=WITHOUT_MTBPM, names=names)) == 70


def test_a_mapped_name_that_resembles_ours_is_no_misspelling(tmp_path):
    names = {"reliability_mtbpm_h": "=Out!$A$1"}
    lines = ["reliability_mtbpm,reliability_mtbpm_h"]
    assert mtbpm(Case(tmp_path, {"A1": 70}, lines, base=WITHOUT_MTBPM, names=names)) == 70


@pytest.mark.parametrize(
    ("cell", "scale", "value"),
    [
        (1.1, "1e6", 1_100_000),
        (1.1, '"1,000"', 1100),
        (2, "million", 2e6),
        (2, "백만", 2e6),
        ("1,500", "0.1", 150),
        (Styled(3, '0"k"'), "1000", 3000),
        (-5, "-1", 5),
    ],
)
def test_scale_multiplies_the_cell(tmp_path, cell, scale, value):
    lines = [f"reliability_mtbpm,Out!A1,{scale}"]
    assert mtbpm(Case(tmp_path, {"A1": cell}, lines, base=WITHOUT_MTBPM)) == value


def test_a_scale_that_repeats_the_format_is_reported(tmp_path):
    lines = ["reliability_conversion_factor,Out!A1,0.01"]
    assert "scale_and_format" in codes(Case(tmp_path, {"A1": Styled(0.8, "0%")}, lines))


@pytest.mark.parametrize(
    "line",
    [
        "reliability_conversion_factor,Out!A1",
        "reliability_tasks,Out!A1:B9",
        "reliability_tasks.frequency,Out!A1:A9",
    ],
)
def test_blank_cells_do_not_bring_the_default_in_silence(tmp_path, line):
    assert "bound_cell_blank" in codes(Case(tmp_path, {}, [line]))


@pytest.mark.parametrize("command", ["run", "check", "compare", "fill"])
def test_a_bad_map_is_refused_in_the_language_of_the_study(tmp_path, command):
    case = Case(tmp_path, {"A1": "ko"}, ["nonsense,Out!A2"], names={"study_language": "=Out!$A$1"})
    assert "결과값은 없습니다" in case.refusal(command)
    assert "No input or output" in case.refusal(command, "--set", "study_language=en")


@pytest.mark.parametrize(
    ("line", "words"),
    [
        ("reliability_mtbff,Out!A1", ["map.csv!A7", "Did you mean reliability_mtbf?"]),
        ("reliability_mtbf,Out!A1", ["map.csv!A7", "already binds", "map.csv!A3"]),
        ("reliability_rounding,Out!A1", ["No input or output"]),
        ("reliability_pm_count,Gone!A1", ["no sheet Gone"]),
        ("reliability_pm_count,A1", ["sheet is not given"]),
        ("reliability_pm_count,", ["map.csv!B7", "blank"]),
        ("reliability_pm_count,Out!A1,0", ["map.csv!C7", "other than 0"]),
        ("reliability_pm_count,Out!A1,lots", ["other than 0"]),
        ("reliability_pm_count,Out!A1,1,000,000", ["split"]),
        ("reliability_steps.hour,Out!A1", ["no column hour"]),
        ("reliability_steps,Out!A1:E9,1000", ["money columns"]),
        ("study_title,Out!A1,10", ["A scale applies"]),
        ("reliability_conversion_factor,Out!A1:A3", ["several cells"]),
        ("reliability_conversion_factor,Out!A2,1000", ["Out!A2", "unit of its own"]),
        ("reliability_conversion_factor,Out!A3,1000", ["Out!A3", "error"]),
        ("reliability_pm_count,[other.xlsx]Out!A1", ["another workbook"]),
        ("reliability_tasks,Out!A1:B2", ["bind each of them as reliability_tasks.COLUMN"]),
        ("reliability_tasks.task,Out!A1:B2", ["several rows and several columns"]),
    ],
)
def test_a_bad_line_is_refused(tmp_path, line, words):
    cells = {"A2": "3 thousand", "A3": ("=1/0", "#DIV/0!")}
    message = Case(tmp_path, cells, [line]).refusal("check")
    assert [word for word in words if word not in message] == []


@pytest.mark.parametrize(
    ("header", "words"), [("name,reference,scal", "close to scale"), ("a,b", "no header row")]
)
def test_a_bad_header_is_refused(tmp_path, header, words):
    case = Case(tmp_path)
    case.map.write_text("\n".join([header, *INPUT_LINES]))
    assert words in case.refusal("check")


def test_a_map_in_korean_with_semicolons(tmp_path):
    case = Case(tmp_path)
    lines = ["이름;참조;비고", "# 입력", *(line.replace(",", ";") for line in INPUT_LINES)]
    case.map.write_text("\r\n".join(lines), encoding="cp949")
    assert mtbpm(case) == 100


def test_a_map_on_a_sheet_of_the_model_may_point_with_formulas(tmp_path):
    rows = [[name, (f"={cell}", 1)] for name, cell in (line.split(",") for line in INPUT_LINES)]
    cells = {"A1": "My map"} | block("B3", [["Name", "Reference"], *rows])
    case = Case(tmp_path)
    case.map = workbook(case.model, {"In": INPUTS, "Map": cells})
    assert mtbpm(case) == 100


@pytest.mark.parametrize("formula", ["=[1]In!$A$3", "='[1]In'!A3", "=[1]!PM", '="In!A"&3'])
def test_a_map_workbook_may_point_into_the_model(tmp_path, formula):
    """The cell is read from the model, and not from what the link last stored."""
    case = Case(tmp_path, names={"PM": "=In!$A$3"})
    book = openpyxl.Workbook()
    for row in [["name", "reference"], *(line.split(",") for line in WITHOUT_MTBPM)]:
        book.active.append(row)
    book.active.append(["reliability_mtbpm", formula])
    link = ExternalLink(externalBook=ExternalBook(id="rId1"))
    target = "file:///D:\\My%20work\\model.xlsx"
    link.file_link = Relationship(type="externalLinkPath", Target=target, TargetMode="External")
    book._external_links.append(link)
    book.save(saved := tmp_path / "saved.xlsx")
    stored = ' t="str">\\1<v>In!A3</v>' if "&" in formula else ">\\1<v>7</v>"
    case.map = tmp_path / "map.xlsx"
    case.map.write_bytes(
        rewritten(saved, "xl/worksheets/sheet1.xml", ">(<f>.*</f>)<v ?/?>(?:</v>)?", stored)
    )
    assert mtbpm(case) == 100


def test_the_map_is_never_overwritten(tmp_path):
    case = Case(tmp_path)
    rows = [["name", "reference"], *(line.split(",") for line in INPUT_LINES)]
    case.map = workbook(tmp_path / "map.xlsx", {"Map": block("A1", rows)})
    assert "never overwritten" in case.refusal("run", "-o", case.map)
    assert "no such file" in xlram("check", case.model, "--map", tmp_path / "no.csv").stderr


def own_table(book):
    columns = [{"header": "Job"}, {"header": "Per year"}]
    table = {"name": "Jobs", "columns": columns, "data": TASKS[1:]}
    book.get_worksheet_by_name("Out").add_table("H1:I3", table)


@pytest.mark.parametrize(
    "lines",
    [
        ["reliability_tasks,Out!A1:B3"],
        ["reliability_tasks,Out!A6:C7"],
        ["reliability_tasks.task,Out!A2:A3", "reliability_tasks.frequency,Out!B2:B3"],
        ["reliability_tasks.task,Out!A6:C6", "reliability_tasks.frequency,Out!A7:C7"],
        ["reliability_tasks.task,Out!6:6", "reliability_tasks.frequency,Out!7:7"],
        ["reliability_tasks.task,Jobs[Job]", "reliability_tasks.frequency,Jobs[Per year]"],
        ["reliability_tasks.frequency,Out!E1:E2,10", "reliability_tasks,Out!A1:B3"],
        [
            "reliability_tasks[task=a].frequency,Out!B2",
            "reliability_tasks[task=b].frequency,Out!B3",
        ],
        ["reliability_tasks,Out!A1:B3", "reliability_tasks[task=OIL].frequency,Out!E2,5"],
    ],
)
def test_ways_to_bind_a_table(tmp_path, lines):
    cells = block("A1", TASKS) | block("A6", zip(*TASKS, strict=True)) | {"E1": 0.2, "E2": 0.8}
    assert mtbpm(Case(tmp_path, cells, lines, base=WITHOUT_MTBPM, then=own_table)) == 100


@pytest.mark.parametrize(
    ("lines", "words"),
    [
        (
            ["reliability_tasks.task,Out!A2:A3", "reliability_tasks.frequency,Out!B2:B4"],
            "one length",
        ),
        (["reliability_tasks.task,Out!A2:A3", "reliability_tasks.frequency,Out!E1:E2"], "Out!E2"),
        (["reliability_tasks,Out!A1:B3", "reliability_tasks.frequency,Out!E1"], "has 2 rows"),
        (["reliability_tasks,Out!A1:B3", "reliability_tasks.task,Out!F1:F2"], "not in its order"),
        (["reliability_tasks,Out!A1:B3", "reliability_tasks[task=x].frequency,Out!E1"], "0 rows"),
    ],
)
def test_columns_that_do_not_line_up_are_refused(tmp_path, lines, words):
    cells = block("A1", TASKS) | block("E1", [[1, "filter"], [-1, "oil"]])
    assert words in Case(tmp_path, cells, lines, base=WITHOUT_MTBPM).refusal("check")


def test_a_row_just_past_the_ranges_is_reported(tmp_path):
    lines = ["reliability_tasks.task,Out!A2:A3", "reliability_tasks.frequency,Out!B2:B3"]
    cells = block("A1", [*TASKS, ["belt", 1]])
    assert "row_not_read" in codes(Case(tmp_path, cells, lines, base=WITHOUT_MTBPM))
