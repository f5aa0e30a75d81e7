"""Totals, states and short forms among a table's rows. Sums are worked by hand."""

import pytest

from tests.intake.support import codes, read, say
from xlram.analyses import GLOSSARY

LEDGER, RECORDS = GLOSSARY.inputs["ledger_entries"], GLOSSARY.inputs["life_data_records"]
FIRST = [[2021, "Repairs", 310], [2021, "Spares", 145]]
SECOND = [[2022, "Repairs", 280], [2022, "Spares", 99], [2022, "Fuel", 64]]
COSTS = [310, 145, 280, 99, 64]
REFUSED = None


def costs(*rows):
    result = read([["date", "category", "cost"], *rows], LEDGER)
    return REFUSED if result.problems else result.columns["cost"]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([*FIRST, [2021, "월계", 455], *SECOND, [2022, "월계", 443], [2022, "누계", 898]], COSTS),
        ([*FIRST, [2021, "2021년 계", 456], *SECOND], COSTS),  # rounded
        ([*FIRST, [None, "마감", 455], *SECOND], COSTS),
        ([*FIRST, [2021, None, 455], *SECOND], COSTS),
        ([*FIRST, ["FY21 close", "Both", 455], *SECOND], COSTS),
        ([[None, "All", 898], [2021, "소계", 455], *FIRST, [2022, "소계", 443], *SECOND], COSTS),
        ([*FIRST, [2021, "묶음", 455], *SECOND, [2022, "Closing", 443]], REFUSED),
        ([[2021, "묶음", 455], *FIRST, [2022, "Closing", 443], *SECOND], REFUSED),
        ([*FIRST, *SECOND, [2022, "Everything", 898]], REFUSED),
        ([*FIRST, [2021, "소계", 700], *SECOND], REFUSED),
        ([*FIRST, [2021, "Freight", 455], *SECOND], [310, 145, 455, 280, 99, 64]),
        ([[2021, "Rent", 5]] * 6, [5] * 6),
        ([[2021, "Total", 5], [2022, "Total", 5]], [5, 5]),
    ],
)
def test_totals(rows, expected):
    assert costs(*rows) == expected


def test_a_common_blank_is_no_sign_of_a_total():
    rows = [*FIRST, [2021, None, 455], [2021, None, 12], [2021, None, 31], *SECOND]
    assert costs(*rows) == [310, 145, 455, 12, 31, 280, 99, 64]


@pytest.mark.parametrize(
    ("typed", "amount"),
    [("₩50,000.-", 50e3), ("금 50,000원정", 50e3), ("△1,234", -1234), ("₩50,000-", REFUSED)],
)
def test_amounts_as_on_a_receipt(typed, amount):
    assert costs([2021, "Repairs", typed]) == (amount and [amount])


@pytest.mark.parametrize(
    ("heading", "cells"),
    [
        ("Status", ["F", "C"]),
        ("상태", ["고장", "미고장"]),
        ("state", ["failed", "did not fail"]),
        ("Failed?", [1, 0]),
        ("고장 여부", ["예", "아니오"]),
        ("censored", [False, True]),
    ],
)
def test_the_ways_to_write_a_state(heading, cells):
    result = read([["hours", heading], *([7, cell] for cell in cells)], RECORDS)
    assert result.columns["state"] == ["failure", "suspension"]


def test_one_or_zero_needs_a_heading_that_says_which():
    assert read([["hours", "Status"], [7, 1], [8, 0]], RECORDS).problems


@pytest.mark.parametrize(
    ("heading", "cells", "warned"),
    [("Fleet", [4, 1, 50], True), ("Line", [1, 2, 3], False), ("S/N", [7, 3, 9], False)],
)
def test_unread_numbers_are_warned_of(heading, cells, warned):
    result = read([["hours", "state", heading], *([7, "F", cell] for cell in cells)], RECORDS)
    assert codes(result) == ["columns_ignored"] * warned
    assert all("count" in say(remark.message) for remark in result.findings)


def test_ditto_marks_stand_for_the_cell_above():
    result = read([["date", "category", "cost"], FIRST[0], ["〃", '"', 5]], LEDGER)
    assert (result.columns["date"], result.columns["category"]) == ([2021] * 2, ["Repairs"] * 2)
