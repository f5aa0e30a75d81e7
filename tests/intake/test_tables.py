"""An untidy table gives what the tidy one gives, or a fault."""

from dataclasses import replace
from datetime import date

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.intake.support import (
    BUDGET,
    CLEAN,
    DATA,
    HEADER,
    LEDGER,
    MTBF,
    PARTS,
    codes,
    filled,
    read,
    say,
)

UNTIDY = {
    "case, order and labels": [
        [" Repair Days", "PART NAME", "Unit price (KRW)"],
        [3, "pump ", 100],
        [4, "valve", "250원"],
    ],
    "a total on top": [HEADER, ["계", 350, 7], *DATA],
    "a title": [["Share"], [None], HEADER, *DATA],
    "blank rows": [HEADER, [None] * 3, DATA[0], ["", " "], DATA[1], []],
    "labels over keys": [["Part name", "Unit price", "Repair time (days)"], HEADER, *DATA],
    "a row of units": [HEADER, ["-", "(₩)", "days"], *DATA],
    "a rule under the header": [HEADER, [None, "-", "---"], *DATA],
    "a split heading": [["part", "Figures", None], [None, "price", "repair_days"], *DATA],
    "the header again": [HEADER, DATA[0], HEADER, DATA[1]],
    "a total": [HEADER, *DATA, ["Total", 350, 7]],
    "a total of one column": [HEADER, *DATA, ["합 계", 999, None]],
    "a loosely named total": [HEADER, *DATA, ["Total cost", 350, None]],
    "subtotals": [HEADER, DATA[0], ["소계", 100, 3], DATA[1], ["소계", 250, 4], ["총계", 350, 7]],
    "a total in the margin": [["No", *HEADER], [1, *DATA[0]], [2, *DATA[1]], ["계", None, 350]],
    "extra columns": [[*HEADER, "owner", None], [*DATA[0], "total", 1], [*DATA[1], "Total", 2]],
}


@pytest.mark.parametrize("rows", UNTIDY.values(), ids=UNTIDY)
def test_untidy_is_read_as_tidy(rows):
    assert filled(rows) == CLEAN


def test_what_is_left_out_is_reported():
    assert codes(read(UNTIDY["a total"])) == ["totals_row"]
    assert codes(read(UNTIDY["extra columns"])) == ["columns_ignored"]
    assert codes(read([HEADER, *DATA])) == []


def test_a_name_with_total_in_it_is_data():
    rows = [HEADER, *DATA, ["Total station", 5, 7], ["산소계", 355, 1]]
    assert filled(rows)["price"] == [100, 250, 5, 355]
    assert filled([HEADER, ["Total", 5, 1]])["price"] == [5]


@pytest.mark.parametrize(
    ("top", "price"),
    [
        ([["part", "price (million KRW)", "repair_days"]], 100e6),
        ([["part", "Unit price [단위: 천원]", "repair_days"]], 100e3),
        ([["part", "price (100 million KRW)", "repair_days"]], 100e8),
        ([["part", "price_million_krw", "repair_days"]], 100e6),
        ([["(단위: 백만 원, 일)"], HEADER], 100e6),
        ([["Prices in thousands of KRW"], HEADER], 100e3),
        ([["Parts (million KRW)"], HEADER], 100e6),
        ([["Parts (2024)"], HEADER], 100),
        ([["Unit: 1st Wing"], HEADER], 100),
        ([HEADER, [None, "억원", None]], 100e8),
        ([["Part name", "Unit price (million KRW)", "Repair time"], HEADER], 100e6),
    ],
)
def test_a_unit_above_a_column_is_honored(top, price):
    columns = filled([*top, DATA[0], ["valve", "2만 원", 4]])
    assert columns["price"] == [price, 20_000]
    assert columns["repair_days"] == [3, 4]


def test_a_caption_is_reported_and_may_give_a_time():
    result = read([["단위: 주"], HEADER, *DATA])
    assert (result.columns["repair_days"], codes(result)) == ([21, 28], ["unit_from_caption"])


def test_a_caption_in_days_over_hours_is_refused():
    table = replace(PARTS, columns=[PARTS.columns[0], MTBF])
    [fault] = read([["(단위: 일)"], ["part", "demo_mtbf"], ["pump", 2]], table).problems
    assert "not calendar time" in say(fault.cause)


CELLS = [
    *HEADER,
    "share (%)",
    "note",
    "Total",
    "(억원)",
    "Unit: USD",
    "-",
    "1,5",
    "a",
    None,
    2,
    0.5,
]


@settings(derandomize=True, max_examples=300, deadline=None)
@given(st.lists(st.lists(st.sampled_from(CELLS), max_size=5), max_size=6))
def test_any_grid_gives_columns_of_one_length(rows):
    result = read(rows)
    assert {len(cells) for cells in result.columns.values()} == {len(result.row_indexes)}


def test_a_unit_over_some_of_several_columns_is_refused():
    table = replace(PARTS, columns=[*PARTS.columns, BUDGET])
    rows = [[None, "Buying (million KRW)"], [*HEADER, "demo_budget"], [*DATA[0], 1]]
    assert [fault.column for fault in read(rows, table).problems] == ["price", "demo_budget"]


def test_weeks_and_percent_in_headings():
    rows = [
        ["part", "price", "repair_days (weeks)", "share (%)"],
        ["a", 1, 3, 40],
        ["b", 1, "2일", "5%"],
    ]
    assert filled(rows)["repair_days"] == [21, 2]
    assert filled(rows)["share"] == [0.4, 0.05]


@pytest.mark.parametrize(
    ("rows", "column", "words"),
    [
        ([["part", "price"], ["pump", 1]], "repair_days", "lacks"),
        ([[*HEADER, "quantty"], [*DATA[0], 2]], "quantity", "close to quantity"),
        ([[*HEADER, "Quantity fitted"], [*DATA[0], 2]], "quantity", "close to quantity"),
        ([[*HEADER, "Price"], [*DATA[0], 2]], "price", "Two headings"),
        ([["part", "price (USD)", "repair_days"], *DATA], "price", "USD"),
        ([["Unit: million USD"], HEADER, *DATA], "price", "USD"),
        ([["part", "price", "repair_days (km)"], *DATA], "repair_days", "km"),
        ([[*HEADER, "share (%)"], [*DATA[0], 0.5]], "share", "50%"),
        ([HEADER, ["a", "1,5", 1], ["b", "1,095", 1]], "price", "two ways"),
        ([HEADER, *DATA, ["Total", 1, 1]], None, "is a total"),
        (DATA, None, "no header"),
    ],
)
def test_is_refused(rows, column, words):
    [fault] = read(rows).problems
    assert fault.column == column
    assert words in say(fault.cause)


def test_a_bad_cell_keeps_its_row_and_a_link_its_name():
    result = read([HEADER, [None], ["a", "=Demo_Life", 1], ["demo_life", "soon", 1]])
    assert result.columns["price"] == ["demo_life", None]
    assert [(fault.row, fault.column, fault.found) for fault in result.problems] == [
        (1, "price", "soon")
    ]
    assert result.raw(1, "price") == "soon"


@pytest.mark.parametrize("rows", [[], [[None]], [HEADER], [["part"], [None]]])
def test_no_data_is_no_fault(rows):
    assert filled(rows) == {}


def test_one_date_shows_the_order_of_the_others():
    def dates(*typed):
        return read([["date", "cost"], *([text, "5-"] for text in typed)], LEDGER).columns

    assert dates("4/3/2022", "19/7/2022") == {
        "date": [date(2022, 3, 4), date(2022, 7, 19)],
        "cost": [-5, -5],
        "note": [None, None],
    }
    assert dates("4/3/2022", "7/19/2022")["date"][0] == date(2022, 4, 3)
    assert dates("4/3/2022", "7/19/2022", "19/7/2022")["date"][0] is None
