"""xlram's sheets inside the analyst's own workbook. The expected figures are worked out by hand."""

import json
import shutil
from datetime import date

import openpyxl
import pytest
import xlsxwriter

import xlram as api
from tests.own_model.support import INPUT_LINES, INPUTS, block, parts, workbook
from tests.support.command import xlram
from tests.support.workbooks import ROOT, Workbook, rewritten

NAMES = {line.split(",")[0]: f"=In!$A${line[-1]}" for line in INPUT_LINES}


def run(path, *options):
    """The result that lies beside the input, and the JSON."""
    before = set(path.parent.iterdir())
    done = xlram("run", path, "--json", *options)
    assert done.exit_code == 0, done.output
    (result,) = set(path.parent.iterdir()) - before
    return result, json.loads(done.stdout)


def mapped(folder, sheets, lines, **more):
    (folder / "map.csv").write_text("\n".join(["name,reference,scale", *lines]), encoding="utf-8")
    model = workbook(folder / "model.xlsx", sheets, **more)
    return run(model, "--map", folder / "map.csv", "--keep-sheets")[0]


def edited(path, change):
    """As a program that keeps no stored value would save it."""
    book = openpyxl.load_workbook(path)
    change(book)
    book.save(path)
    return path


def typed(path, sheet, address, value):
    return edited(path, lambda book: book[sheet].__setitem__(address, value))


def codes(report):
    return {finding["code"]: finding["message"] for finding in report["findings"]}


def sound(path):
    book = Workbook(path)
    assert [each for each in book.wrong_stored_values() if each[3] is not None] == []
    return book


@pytest.fixture
def joined(tmp_path):
    """The year's hours are in thousands, and the MTBPM is the model's own formula."""
    sheets = {"In": INPUTS | {"A1": 1, "A3": ("=B3*2", 100), "B3": 50}, "Summary": {"A1": "mine"}}
    return mapped(tmp_path, sheets, [INPUT_LINES[0] + ",1000", *INPUT_LINES[1:]])


def test_the_model_drives_the_recommendation(joined):
    book = sound(joined)
    assert book.book.sheetnames[:4] == ["In", "Summary", "Summary (xlram)", "Inputs"]
    assert book.cell("annual_hours").value == "='In'!$A$1*1000"
    book.type_in(book.book["In"]["B3"], 500)
    assert (book["reliability_interval_years"], book["decision_recommended_years"]) == (4, 4)
    assert book["xlram_failed"] is False
    book.type_in(book.book["In"]["A2"], None)
    assert book["xlram_failed"] is True


def test_the_analysts_parts_are_the_same_bytes(joined):
    old, new = parts(joined.with_name("model.xlsx")), parts(joined)
    listings = {
        "[Content_Types].xml",
        "xl/workbook.xml",
        "xl/_rels/workbook.xml.rels",
        "xl/styles.xml",
    }
    assert {name for name in old if old[name] != new[name]} == listings


def test_it_runs_again_with_no_flag_and_no_map_and_does_not_grow(joined):
    second, _ = run(joined)
    third, report = run(second)
    assert report["values"]["reliability_interval_years"] == 0.4 and not codes(report).keys() & {
        "not_kept"
    }
    assert {n: len(c) for n, c in parts(second).items()}.keys() == parts(joined).keys()
    assert parts(third)["xl/styles.xml"] == parts(joined)["xl/styles.xml"]
    assert abs(third.stat().st_size - second.stat().st_size) < 30
    fourth, report = run(typed(third, "In", "A1", 2))
    assert report["values"]["reliability_interval_years"] == 0.2
    assert sound(fourth).cell("annual_hours").value == "='In'!$A$1*1000"


def test_a_value_typed_over_a_pointer_wins_and_the_others_go_on_pointing(joined):
    cell = Workbook(joined).cell("annual_hours")
    result, report = run(typed(joined, cell.parent.title, cell.coordinate, 200))
    assert report["values"]["reliability_interval_years"] == 2
    assert Workbook(result).cell("reliability_mtbf").value == "='In'!$A$2"


def test_text_with_a_unit_points_too_and_other_text_is_flagged(tmp_path):
    book = sound(mapped(tmp_path, {"In": INPUTS | {"A3": "100 h"}}, INPUT_LINES))
    book.type_in(book.book["In"]["A3"], 200)
    assert (book["reliability_interval_hours"], book["xlram_failed"]) == (800, False)
    book.type_in(book.book["In"]["A3"], "300 h")
    assert book["xlram_failed"] is True


def test_names_that_clash_stay_the_analysts(tmp_path):
    names = NAMES | {"reliability_interval_hours": "=In!$C$1"}
    model = workbook(tmp_path / "model.xlsx", {"In": INPUTS | {"C1": 7}}, names)
    result, _ = run(run(model, "--keep-sheets")[0])
    book = sound(result)
    assert (book["reliability_interval_hours"], book["xlram_reliability_interval_hours"]) == (
        7,
        400,
    )
    book.edit("reliability_mtbpm", 50)
    assert book["xlram_reliability_interval_hours"] == 200


def test_a_template_joins_and_its_new_rows_are_noticed_and_then_read(tmp_path):
    shutil.copy(ROOT / "tests/frozen/format-1/depot-interval.xlsx", tmp_path / "uav.xlsx")
    small = ["--set=maintainability_step=500", "--set=cost_years=12"]
    result, first = run(tmp_path / "uav.xlsx", "--keep-sheets", *small)
    book = sound(result)
    below = book.cell("cost_alternatives", 5, "interval_years").offset(1, 0)
    book.type_in(below, 4)
    assert book["xlram_failed"] is True
    _, again = run(typed(result, below.parent.title, below.coordinate, 4))
    assert len(again["tables"]["cost_totals"]) == len(first["tables"]["cost_totals"]) + 1
    assert (
        again["values"]["maintainability_interval_hours"]
        == first["values"]["maintainability_interval_hours"]
    )


def test_dates_of_the_1904_system(tmp_path):
    book = xlsxwriter.Workbook(
        tmp_path / "model.xlsx", {"date_1904": True, "default_date_format": "yyyy-mm-dd"}
    )
    rows = [
        ["date", "category", "cost"],
        *([date(2020 + n // 2, 1 + 11 * (n % 2), 1), "a", 10 + n] for n in range(6)),
    ]
    rows[3][0] = "2021-01-01"
    sheet = book.add_worksheet("Log")
    for number, row in enumerate(rows):
        sheet.write_row(number, 0, row)
    book.define_name("ledger_entries", "=Log!$A$1:$C$7")
    book.close()
    result, _ = run(tmp_path / "model.xlsx", "--keep-sheets")
    assert [(row["year"], row["cost"]) for row in sound(result)["ledger_years"]] == [
        (2020, 21),
        (2021, 25),
        (2022, 29),
    ]


def test_references_to_a_result_stay_on_their_figures(tmp_path):
    study = {"decision_costs": [["interval_years", "npv"], [0, 90], [4, 80], [6, 70]]}
    api.run(study).save(tmp_path / "x.result.xlsx")
    old = Workbook(tmp_path / "x.result.xlsx")

    def at(cell):
        return f"'{cell.parent.title}'!{cell.coordinate}"

    def add_sheet(book):
        sheet = book.create_sheet("Mine", 1)
        sheet["A1"], sheet["A2"] = (
            "=decision_recommended_years",
            f"={at(old.cell('decision_recommended_years'))}*2",
        )
        sheet["A3"], sheet["A4"] = (
            f"={at(old.cell('decision_options', row, 'npv'))}" for row in (1, 0)
        )
        book.defined_names["mine"] = openpyxl.workbook.defined_name.DefinedName(
            "mine", attr_text=at(old.cell("decision_options", 1, "npv"))
        )
        book["Summary"]["Z9"] = "ask the depot"

    (tmp_path / "costs.csv").write_text("interval_years,npv\n0,90\n2,99\n3,98\n6,75\n7,60")
    more = [
        f"--set={name}={value}"
        for name, value in {
            "annual_hours": 1000,
            "decision_costs": f"@{tmp_path / 'costs.csv'}",
        }.items()
    ]
    result, report = run(edited(old.path, add_sheet), *more)
    new = sound(result)
    assert [new.computed(new.book["Mine"][f"A{row}"]) for row in (1, 2, 3)] == [7, 14, 75]
    assert new["mine"] == 75 and new.book["Mine"]["A4"].value == "=#REF!"
    assert (
        "#REF!" in codes(report)["references_lost"] and "Z9 of Summary" in codes(report)["not_kept"]
    )


def test_a_formula_typed_into_an_input_goes_on_pointing_at_the_added_sheet(tmp_path):
    result, _ = run(workbook(tmp_path / "model.xlsx", {"In": INPUTS}, NAMES))
    cell = Workbook(result).cell("reliability_mtbpm")

    def add_sheet(book):
        book.create_sheet("Mine")["B2"] = 30
        book[cell.parent.title][cell.coordinate] = "=Mine!B2*2"

    second, report = run(edited(result, add_sheet))
    assert report["values"]["reliability_interval_hours"] == 240
    assert sound(second).cell("reliability_mtbpm").value == "=Mine!B2*2"


def test_a_table_of_the_map_is_read_again_with_its_inserted_rows(tmp_path):
    rows = block("A1", [["Years", "NPV"], [0, 9], [4, 8], [None, None], [6, 7]])
    lines = ["decision_costs.interval_years,In!A2:A5", "decision_costs.npv,In!B2:B5,1000"]
    result = mapped(tmp_path, {"In": {at: v for at, v in rows.items() if v is not None}}, lines)
    assert sound(result).cell("decision_costs", 2, "npv").value == "='In'!$B$5*1000"
    _, report = run(typed(typed(result, "In", "A4", 5), "In", "B4", 6))
    assert report["values"]["decision_recommended_years"] == 5


def test_without_the_flag_a_note_names_the_sheets_left_behind(tmp_path):
    result, report = run(
        workbook(tmp_path / "model.xlsx", {"In": INPUTS, "Secret": {"A1": 1}}, NAMES)
    )
    assert "Secret" in codes(report)["sheets_left_behind"]
    assert not any(b"Secret" in content for content in parts(result).values())


def test_a_macro_workbook_stays_one(tmp_path):
    (tmp_path / "macros.bin").write_bytes(b"made up")
    model = workbook(
        tmp_path / "model.xlsm",
        {"In": INPUTS},
        NAMES,
        lambda book: book.add_vba_project(str(tmp_path / "macros.bin")),
    )
    second, _ = run(run(model, "--keep-sheets")[0])
    assert second.name == "model.result-2.xlsm" and parts(second)["xl/vbaProject.bin"] == b"made up"
    assert "ends in .xlsm" in xlram("run", model, "--keep-sheets", "-o", tmp_path / "a.xlsx").stderr


@pytest.mark.parametrize(
    ("old", "new", "remedy"),
    [
        (
            "schemas.openxmlformats.org/spreadsheetml/2006",
            "purl.oclc.org/ooxml/spreadsheetml",
            "save it as",
        ),
        ("<calcPr ", '<calcPr fullPrecision="0" ', "precision as displayed"),
    ],
)
def test_what_cannot_be_joined_is_refused(tmp_path, old, new, remedy):
    model = workbook(tmp_path / "model.xlsx", {"In": INPUTS}, NAMES)
    model.write_bytes(rewritten(model, "xl/workbook.xml", old, new))
    done = xlram("run", model, "--keep-sheets")
    assert done.exit_code == 2 and remedy in done.stderr and len(list(tmp_path.iterdir())) == 1
