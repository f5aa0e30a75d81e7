"""Tables in words and layouts that no list foresaw. Each value is worked by hand from its text."""

from datetime import date

import pytest

from tests.intake.support import BUDGET, MTBF, Workbook, codes, read
from xlram.analyses import GLOSSARY
from xlram.excel.read import FormattedNumber, Look
from xlram.intake import ValueProblem, read_scalar
from xlram.study.entries import Entry, Nearby

LEDGER, RECORDS, REPAIRS, SPARES, BLOCKS, DELIVERIES, SALVAGE = (
    GLOSSARY.inputs[name]
    for name in (
        *("ledger_entries", "life_data_records", "recurrence_events", "spares_items"),
        *("blocks_items", "fleet_plan_deliveries", "economic_life_salvage"),
    )
)
HEAD = ["date", "category", "cost"]
FIRST, SECOND = [[2021, "a", 120], [2021, "b", 340]], [[2022, "a", 150], [2022, "b", 410]]
COSTS = [120, 340, 150, 410]
REFUSED = None


def column(rows, table, name):
    result = read(rows, table)
    return REFUSED if result.problems else result.columns[name]


def times(factor, *numbers):
    return factor and pytest.approx([factor * each for each in numbers])


@pytest.mark.parametrize(
    ("caption", "factor"),
    [
        ("Spend FY21-23 ₩M", 1e6),
        ("(W bn)", 1e9),
        ("Table 2 KRW million", 1e6),
        ("K9 백만원", 1e6),
        ("Milions of won", 1e6),
        ("수백만원 절감", 1),
        ("Figures in brackets", 1),
        ("Values in K", 1e3),
        ("Unit: k", 1e3),
        ("in mio. KRW", 1e6),
        ("Purchases over 1 million won", 1),
        ("ILS cost ledger", 1),
        ("Exchange rate: 1 USD = 1,300 KRW", 1),
        ("Doc no. 2024-000", 1),
        ("In thousands of won rounded to the nearest thousand", REFUSED),
        ("단위: 천원 이하 절사", REFUSED),
        ("Multiply by 1,000", REFUSED),
        ("three zeros omitted", REFUSED),
        ("끝 세 자리 생략", REFUSED),
        ("Scale 1:1000", REFUSED),
        ("Leading zeros omitted", 1),
        ("소수점 자리 생략", 1),
        ("Zero entries omitted", 1),
        ("Values in M", REFUSED),
        ("FY24$K", REFUSED),
        ("Amounts in Turkish lira", REFUSED),
        ("달러화 기준", REFUSED),
    ],
)
def test_captions_over_money(caption, factor):
    assert column([[caption], HEAD, *FIRST], LEDGER, "cost") == times(factor, 120, 340)


@pytest.mark.parametrize(
    ("rest", "factor"),
    [
        ("constant 2020 KRW", 1),
        ("incl. 10% VAT", 1),
        ("before tax", 1),
        ("net mn", REFUSED),
        ("누적", REFUSED),
    ],
)
def test_what_a_heading_may_add_to_money(rest, factor):
    assert column([["date", f"Cost ({rest})"], [2021, 7]], LEDGER, "cost") == times(factor, 7)


def test_a_numbered_title_is_no_legend():
    rows = [["Sheet 1: censored"], ["hours", "failed"], [7, 1], [8, 0]]
    assert column(rows, RECORDS, "state") == ["failure", "suspension"]


def test_a_threshold_does_not_hide_the_unit_beside_it():
    rows = [["단위: 백만원 소수점 이하 반올림"], HEAD, *FIRST]
    assert column(rows, LEDGER, "cost") in (REFUSED, [120e6, 340e6])


@pytest.mark.parametrize(
    ("heading", "factor"),
    [
        ("Time (total revs)", REFUSED),
        ("사용시간(누적 일수)", REFUSED),
        ("Age (mileage at failure)", REFUSED),
        ("Hours (since last failure)", REFUSED),
        ("Hours (h, in tenths)", REFUSED),
        ("Hours (cumulative, at removal)", 1),
    ],
)
def test_one_harmless_word_does_not_clear_a_heading(heading, factor):
    assert column([[heading, "state"], [7, "F"]], RECORDS, "hours") == times(factor, 7)


@pytest.mark.parametrize(
    ("heading", "factor"),
    [("(per 1000 h)", 1e3), ("(/h)", 1e6), ("(×10^-6/h)", 1), ("(%/1000h)", 10)],
)
def test_failure_rates_are_per_million_hours(heading, factor):
    rows = [["item", "price", "site_repair_fraction", f"Failure rate {heading}"], ["a", 1, 0, 7]]
    assert column(rows, SPARES, "failure_rate") == times(factor, 7)
    assert (
        column([["Failure rates in FIT"], [*rows[0][:3], "failure_rate"], rows[1]], SPARES, "item")
        is REFUSED
    )


def test_a_caption_for_some_columns_leaves_the_others():
    head, row = ["item", "price", "mtbf", "site_repair_fraction"], ["Pump", 9, 7, 0]
    found = read([["MTBF in thousands"], head, row], SPARES).columns
    assert (found["price"], found["mtbf"]) == ([9], [7000])
    assert read(
        [["Repair times in minutes"], ["item", "mtbf", "mttr"], ["a", 9, 7]], BLOCKS
    ).problems


def test_units_of_issue_are_no_scale():
    head = ["item", "price", "단위", "site_repair_fraction"]
    assert column([head, ["a", 9, "조", 0], ["b", 7, "조", 0]], SPARES, "price") == [9, 7]
    assert column([head, ["a", 9, "EA", 0], ["b", 7, "M", 0]], SPARES, "price") == [9, 7]
    assert read([["item", "Price (per pack of 10)", head[3]], ["a", 9, 0]], SPARES).problems


@pytest.mark.parametrize(
    ("look", "factor"),
    [
        (Look(prefix="천원"), 1e3),
        (Look(suffix=",000"), 1e3),
        (Look(suffix="천불"), REFUSED),
        (Look(prefix="฿"), REFUSED),
    ],
)
def test_formats(look, factor):
    cell = FormattedNumber(7)
    cell.look = look
    assert column([HEAD, [2021, "a", cell]], LEDGER, "cost") == times(factor, 7)


@pytest.mark.parametrize(
    ("above", "heading", "cells"),
    [
        ([], "status (1=failed, 0=censored)", [1, 0]),
        ([], "Censored (1 = failure)", [1, 0]),
        ([], "고장여부(0:고장, 1:정상)", [0, 1]),
        ([["1 = failure, 0 = censored"]], "censored", [1.0, 0.0]),
        ([], "고장여부", ["O", "X"]),
        ([], "고장 유무", ["유", "무"]),
    ],
)
def test_a_legend_wins_over_the_name_of_the_heading(above, heading, cells):
    rows = [*above, ["hours", heading], *([7, cell] for cell in cells)]
    assert column(rows, RECORDS, "state") == ["failure", "suspension"]


@pytest.mark.parametrize(
    ("rows", "expected"),
    [
        ([["□ 2021년"], *FIRST, ["Engine"], *SECOND, [None, "-----"], ["4 rows selected."]], COSTS),
        (
            [
                *FIRST,
                ["TTL", None, 460],
                *SECOND,
                ["TTL", None, 560],
                [2023, "a", 9],
                ["TTL", None, 9],
            ],
            [*COSTS, 9],
        ),
        ([*FIRST, [2022, "전기이월", 460], *SECOND], REFUSED),
        ([*FIRST, [2021, "so far", 460], *SECOND, [2022, "so far", 1020], [2023, "a", 9]], REFUSED),
        ([*FIRST, [2021, "of which engines", 200], *SECOND], REFUSED),
        ([["date", "category", "Plan"], *FIRST], REFUSED),
    ],
)
def test_rows_that_are_no_entries(rows, expected):
    assert column([HEAD, *rows], LEDGER, "cost") == expected


def test_ages_and_years_of_their_own_add_up_only_by_chance():
    log = [["A", 100], ["A", 250], ["A", 350], ["B", 120], ["B", 300], ["B", 420]]
    assert column([["system", "hours"], *log], REPAIRS, "hours") == [age for _, age in log]
    values = [[1, 600], [2, 300], [3, 200], [4, 100]]
    assert column([["year", "value"], *values], SALVAGE, "value") == [600, 300, 200, 100]


def test_deliveries_have_a_total_without_a_year_and_are_not_cumulative():
    head, rows = ["year", "systems"], [[2020, 10], [2021, 10], [2022, 20], [2023, 40]]
    assert column([head, *rows, [None, 80]], DELIVERIES, "systems") == [10, 10, 20, 40]
    assert read([["연도별 누적 보유 현황"], head, *rows], DELIVERIES).problems
    assert read([["year", "Systems (cumulative)"], *rows], DELIVERIES).problems


@pytest.mark.parametrize(
    ("remark", "amount", "warned"),
    [("취소", 7, True), ("Cr", 7, True), ("Cr", -7, False), ("Paid", 7, False)],
)
def test_a_remark_that_would_change_its_row_is_reported(remark, amount, warned):
    result = read([[*HEAD, "Status"], *FIRST, [2022, "a", amount, remark]], LEDGER)
    assert codes(result) == ["remark_not_applied"] * warned


def test_headings_that_only_look_like_ours():
    rows = [["N", "hours", "state"], *([n, 7 * n, "F"] for n in range(1, 6))]
    assert column(rows, RECORDS, "count") == [None] * 5
    rows = [["연도", "일자", "금액"], [2021, date(2021, 3, 2), 7]]
    assert column(rows, LEDGER, "date") == [date(2021, 3, 2)]
    log = read([["System", "Serial number", "hours"], ["K9", "A", 7]], REPAIRS)
    assert codes(log) == ["columns_ignored"]


@pytest.mark.parametrize(
    ("rows", "cell"),
    [
        ([["Budget", 154, None, "억원"]], "$B$1"),
        ([["Budget", 154, "contract", "억원"]], "$B$1"),
        ([["Budget", 100, 154, 200, "억원"]], "$C$1"),
        ([["Budget (억원)", 1, 2, 3, 4, 154]], "$F$1"),
        ([["Budget", 154, "억원 단위, 2023년 기준"]], "$B$1"),
        ([["Budget"], [154], ["(억원)"]], "$A$2"),
        ([["Budget", 154], ["Fuel", 3], ["※ 금액 단위: 억원"]], "$B$1"),
    ],
)
def test_a_single_cell_finds_its_unit(tmp_path, rows, cell):
    book = Workbook(tmp_path)
    book.put(1, rows)
    entry = book.given(demo_budget=cell).by_name["demo_budget"]
    assert read_scalar(BUDGET, entry, "KRW")[0] == 15_400_000_000


def test_a_scale_for_amounts_leaves_hours_alone():
    entry = Entry(200.0, nearby=[Nearby("All amounts in thousands", None)])
    assert read_scalar(MTBF, entry, "KRW")[0] == 200


@pytest.mark.parametrize(
    ("name", "label"),
    [
        ("annual_hours", "월 운용시간"),
        ("cost_fuel_cost", "Monthly fuel"),
        ("decision_overhaul_months", "Turnaround days"),
    ],
)
def test_a_label_that_gives_away_another_unit_is_refused(name, label):
    with pytest.raises(ValueProblem):
        read_scalar(
            GLOSSARY.inputs[name], Entry(30.0, nearby=[Nearby(label, None, "label", 0)]), "KRW"
        )


def test_a_template_that_lost_its_names_and_gained_a_column_is_still_read(tmp_path):
    book = Workbook(tmp_path)
    book.put(
        1,
        [
            ["Item", "Checked", "Value", "Unit", "Source", "Note", "Name"],
            ["Mean time between failures", 1, 420, "hours", None, None, "demo_mtbf"],
        ],
    )
    assert book.given().by_name["demo_mtbf"].value == 420


@pytest.mark.parametrize(
    ("name", "unit"),
    [("annual_hours", "hours a year"), ("calibration_operating_days", "days a year")],
)
def test_a_year_after_a_unit_is_a_rate(name, unit):
    entry = Entry(250.0, nearby=[Nearby(unit, None, "label", 0)])
    assert read_scalar(GLOSSARY.inputs[name], entry, "KRW")[0] == 250


@pytest.mark.parametrize(
    ("typed", "dates"),
    [
        (["2005/06", "2006/07"], [2006, 2007]),
        (["FY2019-20", "2020-2021"], [2020, 2021]),
        (["2005/06", "2005/07"], [date(2005, 6, 1), date(2005, 7, 1)]),
        (["2005-06", "2005-06"], [date(2005, 6, 1), date(2005, 6, 1)]),
        (["'98.3.14", "21년 3월"], [date(1998, 3, 14), date(2021, 3, 1)]),
        (["FY21", "FY22"], [2021, 2022]),
        (["21.03.14", "22.03.14"], REFUSED),
    ],
)
def test_fiscal_years_and_short_years(typed, dates):
    assert column([HEAD, *([each, "a", 7] for each in typed)], LEDGER, "date") == dates


@pytest.mark.parametrize(
    ("legend", "states"),
    [
        ("S = still running, F = failed in service", ["suspension", "failure"]),
        ("S = shelved, F = failed", ["suspension", "failure"]),
        ("S = broken, F = functioning", ["failure", "suspension"]),
        ("S = scrapped, F = functioning", REFUSED),
        ("S = scrapped, F = fine", REFUSED),
    ],
)
def test_a_legend_may_give_the_usual_letters_another_sense(legend, states):
    rows = [[legend], ["hours", "state"], [10, "S"], [20, "F"]]
    assert column(rows, RECORDS, "state") == states


@pytest.mark.parametrize(
    ("typed", "state"),
    [
        ("Still running", ["suspension"]),
        ("가동 중", ["suspension"]),
        ("not working", ["failure"]),
        ("not in service", REFUSED),
    ],
)
def test_a_unit_out_of_use_need_not_have_failed(typed, state):
    assert column([["hours", "state"], [10, typed]], RECORDS, "state") == state


@pytest.mark.parametrize(
    ("rest", "prices"), [("each", [90]), ("total", REFUSED), ("총액", REFUSED)]
)
def test_a_total_is_no_unit_price(rest, prices):
    rows = [["item", f"Price ({rest})", "mtbf", "site_repair_fraction"], ["pump", 90, 500, 0]]
    assert column(rows, SPARES, "price") == prices


@pytest.mark.parametrize(
    ("names", "warned"),
    [(["fuel", None, "parts", None], True), (["fuel", None, "parts", "fuel"], False)],
)
def test_a_category_named_only_in_its_first_row_is_reported(names, warned):
    rows = [[2021 + at % 2, name, 100 + 7 * at] for at, name in enumerate(names)]
    assert codes(read([HEAD, *rows], LEDGER)) == ["blanks_under_names"] * warned
