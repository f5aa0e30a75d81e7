"""Workbooks as people leave them."""

import sys
from datetime import date

import pytest

from tests.intake.support import (
    BUDGET,
    CLEAN,
    DATA,
    GLOSSARY,
    HEADER,
    LEDGER,
    Workbook,
    codes,
    filled,
    read,
    say,
)
from xlram.excel.read import open_book
from xlram.intake import ValueProblem, from_book, parse_value
from xlram.study.problems import Place


@pytest.fixture
def book(tmp_path):
    return Workbook(tmp_path)


def value(given, name):
    assert given.problems == []
    return parse_value(GLOSSARY.inputs[name], given.by_name[name].value, "KRW")


def only_fault(given):
    [fault] = given.problems
    return f"{fault.name} {say(fault.cause)}"


def test_names_of_every_kind(book):
    book.put(1, [[21.5, None, "a"], [None], [None, 7]])
    book.define_name("In!DEMO_MTBF", "=In!$A$1")
    book.define_name("demo_target", "=0.9")
    book.define_name("mine", "=In!$B:$B")
    book.define_name("demo_budget", "=mine")
    book.define_name("junk", "=OFFSET(#REF!,1,1)")
    book.sheet.merge_range("C1:D2", "Title")
    given = book.given(study_title="$C$1:$D$2", study_author="$Z$9", demo_life="$A$1")
    names = ["demo_mtbf", "demo_target", "demo_budget", "study_title", "study_author"]
    assert [value(given, name) for name in names] == [21.5, 0.9, 7, "Title", None]
    assert given.by_name["demo_budget"].place == Place("In", "B3")
    assert given.findings == []


@pytest.mark.parametrize(
    ("names", "words"),
    [
        ({"demo_mtbf": "#REF!"}, "deleted"),
        ({"demo_mtbf": "$A$1:$B$1"}, "several values"),
        ({"demo_mtbf": "$A$1*2"}, "formula"),
        ({"demo_mtbf": "$A$1,In!$B$1"}, "several areas"),
        ({"demo_mtbf": "$A$1", "In!demo_mtbf": "$B$1"}, "another value"),
        ({"demo_traget": "$A$1"}, "demo_traget This name is close to demo_target"),
    ],
)
def test_is_refused(book, names, words):
    book.put(1, [[1, 2]])
    assert words in only_fault(book.given(**names))


def test_a_name_of_ones_own_beside_ours(book):
    book.put(1, [[1, 2]])
    given = book.given(demo_budget="$A$1", demo_budget2="$B$1")
    assert (value(given, "demo_budget"), codes(given)) == (1, ["similar_name"])


def test_an_unwanted_sheet_may_be_deleted(book):
    book.define_name("other_size", "=#REF!$B$4")
    given = book.given(demo_mtbf="$A$1")
    assert (given.problems, codes(given)) == ([], ["sheet_deleted"])


@pytest.mark.parametrize(
    ("name", "code", "readable"),
    [
        ("demo_mtbf", "0%", False),
        ("demo_mtbf", 31, False),
        ("demo_mtbf", 'yyyy"년"', False),
        ("demo_mtbf", '0.0" years"', False),
        ("demo_mtbf", '#,##0.0" hours";[Red]-0', True),
        ("demo_mtbf", "0.00E+00", True),
        ("demo_target", "0.0%", True),
        ("demo_mtbf", '0" rounds"', False),
        ("demo_budget", '"$"#,##0', False),
        ("demo_budget", "#,##0 [$€-407]", False),
        ("demo_budget", 7, False),
        ("demo_budget", "[$₩-412]#,##0", True),
        ("demo_budget", '0"."0,"만원"', True),
        ("demo_budget", '#,##0,,"백만원"', True),
        ("demo_budget", '#,##0.0,,," billion USD"', False),
        ("demo_budget", '_-"₩"* #,##0_-;\\-"₩"* #,##0_-', True),
    ],
)
def test_a_format_may_not_show_another_quantity(book, name, code, readable):
    book.sheet.write("A1", 0.5, book.add_format({"num_format": code}))
    given = book.given(**{name: "$A$1"})
    if readable:
        assert value(given, name) == 0.5
    else:
        with pytest.raises(ValueProblem):
            value(given, name)


@pytest.mark.parametrize(
    ("name", "code", "expected"),
    [
        ("demo_budget", '#,##0"억원"', 40e8),
        ("demo_target", '0"%"', 0.4),
        ("demo_mtbf", '0"분"', 2 / 3),
    ],
)
def test_a_unit_in_a_format_counts_as_if_typed(book, name, code, expected):
    book.sheet.write("A1", 40, book.add_format({"num_format": code}))
    assert value(book.given(**{name: "$A$1"}), name) == pytest.approx(expected)


def test_a_table_one_row_too_long_is_refused_unparsed(book, monkeypatch):
    monkeypatch.setattr("xlram.intake.areas.MOST_TABLE_ROWS", 1)
    book.put(1, [HEADER, *DATA])
    assert "more rows" in only_fault(book.given(demo_parts="$A$1:$C$3"))
    opened = open_book(book.path)
    monkeypatch.setattr(opened, "sheet", None)
    assert not opened.holds_more_numbers_than(opened.resolve("In!A:C"), 2)


def test_a_duration_is_its_hours(book):
    book.sheet.write("A1", 1.5, book.add_format({"num_format": "[h]:mm"}))
    assert value(book.given(demo_mtbf="$A$1"), "demo_mtbf") == 36


@pytest.mark.parametrize(("date_1904", "serial"), [(False, 44197), (True, 42735)])
def test_dates_in_both_systems(tmp_path, date_1904, serial):
    book = Workbook(tmp_path, date_1904=date_1904)
    book.put(1, [["date", "cost"], [None, 1], [None, 1], [serial, 1]])
    book.sheet.write_column("A2", [serial, 2022], book.add_format({"num_format": 31}))
    rows = book.given(demo_ledger="$A:$B").by_name["demo_ledger"]
    assert filled(rows, LEDGER)["date"] == [date(2021, 1, 1), 2022, date(2021, 1, 1)]


@pytest.mark.parametrize("stored", ["", 0])
def test_a_formula_with_no_value_is_computed_or_refused(book, monkeypatch, stored):
    pytest.importorskip("cellrune")
    book.sheet.write_formula("A1", "=B1*2", value=stored)
    book.sheet.write_formula("B1", "=3+4", value=stored)
    assert value(book.given(demo_budget="$A$1"), "demo_budget") == 14
    monkeypatch.setitem(sys.modules, "cellrune", None)
    entry = from_book(open_book(book.path), GLOSSARY).by_name["demo_budget"]
    with pytest.raises(ValueProblem) as refusal:
        parse_value(BUDGET, entry.value, "KRW")
    assert "no stored value" in say(refusal.value.cause)


def test_links_are_names_and_other_formulas_values(book):
    book.put(3, [HEADER, DATA[0]])
    for cell, formula in {"A1": "=demo_life", "B4": "=Demo_Life", "B1": "=demo_life*2"}.items():
        book.sheet.write_formula(cell, formula, value=5)
    given = book.given(demo_mtbf="$A$1", demo_budget="$B$1", demo_parts="$A$3:$C$4")
    assert given.by_name["demo_mtbf"].value == "demo_life"
    assert filled(given.by_name["demo_parts"])["price"] == ["demo_life"]
    assert (value(given, "demo_budget"), codes(given)) == (5, ["formula_not_a_link"])


def test_a_sheet_without_inputs_is_not_parsed(book, monkeypatch):
    book.add_worksheet("Steps").write_row("A1", ["demo_mtbf", 1, 2])
    book.given(demo_mtbf="$A$1")
    opened, asked = open_book(book.path), set()
    sheet = opened.sheet
    monkeypatch.setattr(opened, "sheet", lambda name: asked.add(name) or sheet(name))
    from_book(opened, GLOSSARY)
    assert asked == {"In"}


@pytest.mark.parametrize(
    ("address", "reported"),
    [
        ("$B:$D", []),
        ("$B$3:$D$4", []),
        ("$B$2:$D$3", ["range_extended"]),
        ("$B$2:$C$4", ["range_extended"]),
        ("$C$2:$D$2", ["range_extended"]),
    ],
)
def test_a_range_that_falls_short(book, address, reported):
    book.put(2, [HEADER, *DATA], column=1)
    given = book.given(demo_parts=address)
    assert (filled(given.by_name["demo_parts"]), codes(given)) == (CLEAN, reported)
    assert read(given.by_name["demo_parts"]).place(1, "price") == Place("In", "C4")


@pytest.mark.parametrize(
    ("below", "names", "reported"),
    [
        ([["Source: made up"]], {}, ["row_not_read"]),
        ([[], ["hose", 1, 2]], {}, ["row_not_read"]),
        ([[], [], ["Next section"]], {}, []),
        ([["hose", 1, 2]], {"hose_price": "$B$4"}, ["row_not_read"]),
        ([["MTBF", 5]], {"demo_mtbf": "$B$4"}, []),
    ],
)
def test_what_lies_below_a_table(book, below, names, reported):
    book.put(1, [HEADER, *DATA, *below])
    given = book.given(demo_parts="$A$1:$C$3", **names)
    assert (filled(given.by_name["demo_parts"]), codes(given)) == (CLEAN, reported)


def test_an_excel_table_with_totals_and_a_hidden_row(book):
    columns = [{"header": name, "total_function": "sum"} for name in HEADER]
    options = {"name": "demo_parts", "columns": columns, "data": DATA, "total_row": True}
    book.sheet.add_table("A1:C4", options)
    book.sheet.set_row(1, options={"hidden": True})
    given = book.given()
    assert (filled(given.by_name["demo_parts"]), codes(given)) == (CLEAN, ["hidden_rows"])


def test_merged_cells_a_caption_and_an_unlabeled_sum(book):
    book.put(1, [[None, None, "(단위: 천원)"], HEADER, DATA[0], ["valve", 250]])
    book.sheet.merge_range("C3:C4", 3)
    book.sheet.write_formula("B5", "=SUM(B3:B4)", value=350)
    given = book.given(demo_parts="$A$2:$C$5")
    assert filled(given.by_name["demo_parts"]) == CLEAN | {
        "price": [100_000, 250_000],
        "repair_days": [3, 3],
    }
    assert codes(given) == ["merged_numbers"]
    assert codes(read(given.by_name["demo_parts"])) == ["totals_row", "unit_from_caption"]


def template(book, mtbf=None, unit="hours", data=(), price="Unit price (KRW)"):
    book.put(
        1,
        [
            ["Mean time between failures", mtbf, unit, "Trial", "Made up", "demo_mtbf"],
            ["Parts", None, None, None, None, "demo_parts"],
            ["One row for each part."],
            ["Part name", price, "Repair time (days)", "Source or note"],
            [*HEADER, "note"],
            *data,
        ],
    )
    book.put(12, [["Ledger", None, None, None, None, "demo_ledger"], ["date", "cost", "note"]])


@pytest.mark.parametrize("names", [{}, {"demo_mtbf": "$B$1"}, {"demo_parts": "$A$5:$D$9"}])
@pytest.mark.parametrize("inline_strings", [False, True])
def test_a_template_that_lost_its_names(tmp_path, names, inline_strings):
    book = Workbook(tmp_path, constant_memory=inline_strings)
    template(book, 21.5, data=[DATA[0], [], [], DATA[1]])
    book.add_worksheet("Checks").write_row("A1", ["Other", 99, "", "", "", "demo_mtbf"])
    given = book.given(**names)
    assert (value(given, "demo_mtbf"), filled(given.by_name["demo_parts"])) == (21.5, CLEAN)
    entry = given.by_name["demo_mtbf"]
    assert (entry.source, entry.note, codes(given)) == ("Trial", "Made up", ["names_lost"])
    assert filled(given.by_name["demo_ledger"], LEDGER) == {}


@pytest.mark.parametrize("names", [{}, {"demo_mtbf": "$B$1", "demo_parts": "$A$5:$D$9"}])
def test_a_blank_template_is_quiet(book, names):
    template(book)
    given = book.given(**names)
    assert set(given.by_name) == {"demo_mtbf", "demo_parts", "demo_ledger"}
    assert given.problems == given.findings == []


@pytest.mark.parametrize("names", [{}, {"demo_mtbf": "$B$1", "demo_parts": "$A$5:$D$9"}])
def test_a_unit_typed_over_the_templates_own(book, names):
    template(book, 90, "minutes", DATA, price="Unit price (million KRW)")
    given = book.given(**names)
    assert value(given, "demo_mtbf") == 1.5
    assert filled(given.by_name["demo_parts"])["price"] == [100e6, 250e6]
