"""Whatever stands in or near a heading is applied, harmless, or refused. Factors are by hand."""

from dataclasses import replace

import pytest

from tests.intake.support import (
    BUDGET,
    DATA,
    HEADER,
    MTBF,
    PARTS,
    Workbook,
    codes,
    read,
    say,
)
from xlram.analyses import GLOSSARY
from xlram.intake import ValueProblem, read_scalar
from xlram.study.fields import Field
from xlram.words import Text

LEDGER, RECORDS = GLOSSARY.inputs["ledger_entries"], GLOSSARY.inputs["life_data_records"]
ENTRIES = [[2021, "수리부속", 7], [2022, "Repairs", 9]]
REFUSED = None

MONEY = {
    1e3: [
        *(
            "(단위 천원)",
            "<단위:천원>",
            "단위천원",
            "천원 단위",
            "[천 원]",
            "단위 : 1,000원",
            "1천원 단위",
        ),
        *(
            "KRW '000",
            "₩000s",
            "(000s)",
            "x1000",
            "kKRW",
            "(單位: 千圓)",
            "Values in thou.",
            "KRW k",
            "× 10³ KRW",
            "In thousands",
        ),
        *("※ 금액은 천원 단위임", "All figures in thousands of Korean won", "(단위: 건, 천원)"),
        *(
            "정비비 집행 현황(천원)",
            "2021~2022 costs in KRW thousands",
            "단위: 천원/대",
            "Unit: 1000",
        ),
    ],
    1e6: [
        "(2023년 불변가, 백만원)",
        "KRW mn",
        "(KRW in mil.)",
        "₩M",
        "MKRW",
        "Constant 2023 KRW million",
        "(100만원)",
    ],
    1e8: ["(억원)", "Unit: 100 million KRW", "in hundreds of millions of won"],
    1: [
        *(
            "천안함 정비 지원 원가",
            "만기 도래 조달 내역",
            "K9 자주포 (1000 series)",
            "Unit: 1st Wing",
        ),
        *(
            "천원 미만 절사",
            "예산 35억원",
            "Budget: $4.5 million",
            "환율: 1,300원/USD",
            "(단위: 원)",
        ),
        *(
            "100만원 이상 지출",
            "Currency: KRW",
            "5 year summary",
            "단위: 제1전투비행단",
            "M1A2 (km)",
        ),
        *("USD 결제분을 원화로 환산", "Printed 2024-03-01 10:00", "F-15K 정비", "No. 000-123"),
    ],
    REFUSED: [
        *(
            "Currency: USD",
            "Currency: zloty",
            "$000",
            "in TEUR",
            "(KRW grand)",
            "(단위: 달러)",
            "in € million",
            "단위: 냥",
        ),
        *("2022년부터 천원 단위", "수리부속은 천원 단위", "(천원, 백만원)", "Payments in dollars"),
        "Repairs in thousands, spares in millions",
    ],
}
HOURS = {
    1e3: [
        "in thousands of hours",
        "Hours (x 1000)",
        "(단위: 천 시간)",
        "(1,000 hours)",
        "'000 h",
        "(thousands)",
    ],
    1 / 60: ["(단위: 분)", "Times in minutes"],
    1: [
        "1000 hour inspection",
        "Life cycle data",
        "Pump(s)",
        "Fleet (10 years)",
        "(단위: 시간, km)",
        "(천원)",
    ],
    REFUSED: [
        "(단위: km)",
        "Miles to failure",
        "in days",
        "단위: 발",
        "(cycles)",
        "Days to failure",
    ],
}


def cases(by_factor):
    return [(text, factor) for factor, texts in by_factor.items() for text in texts]


def factor_of(result, column):
    return REFUSED if result.problems else pytest.approx(result.columns[column][0] / 7)


@pytest.mark.parametrize(("text", "factor"), cases(MONEY))
def test_a_caption_over_money(text, factor):
    result = read([[text], ["date", "category", "cost"], *ENTRIES], LEDGER)
    assert factor_of(result, "cost") == factor
    assert codes(result) == ([] if factor in (1, REFUSED) else ["unit_from_caption"])


@pytest.mark.parametrize(("text", "factor"), cases(HOURS))
def test_a_caption_over_ages(text, factor):
    assert factor_of(read([[text], ["Time", "state"], [7, "F"]], RECORDS), "hours") == factor


@pytest.mark.parametrize(
    ("heading", "factor"),
    cases(
        {
            1e3: [
                *("금액(천원, VAT포함)", "Cost, KRW '000", "금액\n(천원)(부가세 별도)", "금액천원"),
                *("Cost (KRW) (thousands)", "cost (k)", "(천원) 금액", "Amount in thousands"),
            ],
            1: ["Cost (actual)", "금액(부가세 별도)", "Cost (KRW, 2023 prices)"],
            REFUSED: ["Cost ($K)", "Cost (grand)", "Cost (/1000)", "금액(천원, 백만원)"],
        }
    ),
)
def test_no_part_of_a_heading_is_dropped(heading, factor):
    assert factor_of(read([["date", "category", heading], *ENTRIES], LEDGER), "cost") == factor


@pytest.mark.parametrize(
    "heading", ["hours (thousands)", "hours (1000s)", "Hours x1000", "hours (kh)"]
)
def test_thousands_are_not_seconds(heading):
    assert read([[heading, "state"], [7, "F"]], RECORDS).columns["hours"] == [7000]


def test_a_heading_that_contradicts_the_caption_is_refused():
    [fault] = read([["(단위: 천원)"], ["date", "category", "금액(원)"], *ENTRIES], LEDGER).problems
    assert "different units" in say(fault.cause)


def test_a_footnote_may_give_the_unit():
    rows = [["date", "category", "cost"], *ENTRIES, ["※ 단위: 천원"]]
    result = read(rows, LEDGER)
    assert result.columns["cost"] == [7000, 9000]
    assert read([*rows, [2023, "Repairs", 5]], LEDGER).problems


def test_a_caption_may_name_its_column():
    table = replace(PARTS, columns=[*PARTS.columns, BUDGET])
    rows = [["price: 천원, Budget: 백만원"], [*HEADER, "Budget"], [*DATA[0], 2]]
    columns = read(rows, table).columns
    assert (columns["price"], columns["demo_budget"]) == ([100e3], [2e6])


@pytest.mark.parametrize(
    ("heading", "units", "costs"),
    [
        ("단위", ["천원", "원"], [7000, 9]),
        (None, ["백만원", "〃"], [7e6, 9e6]),
        ("비고", ["천원", "천원"], [7000, 9000]),
        ("통화", ["KRW", None], [7, 9]),
        ("비고", ["천원", None], REFUSED),
        ("Paid in", ["KRW", "EUR"], REFUSED),
        ("Currency", ["KRW", "THB"], REFUSED),
    ],
)
def test_a_unit_beside_a_number_counts_as_if_typed(heading, units, costs):
    rows = [[*entry, unit] for entry, unit in zip(ENTRIES, units, strict=True)]
    result = read([["date", "category", "cost", heading], *rows], LEDGER)
    assert (REFUSED if result.problems else result.columns["cost"]) == costs


def test_a_field_declares_its_qualifiers_and_units():
    low = Field("low", Text("Low"), kind="text", qualifiers=["P10"])
    unit = replace(MTBF.unit, label=Text("km"), symbol="km", spellings=(("miles", 1.609344),))
    table = replace(PARTS, columns=[low, replace(MTBF, unit=unit)], key=())
    result = read([["(miles)"], ["low (P10)", "demo_mtbf"], ["a", 1000]], table)
    assert (result.qualifiers, result.columns["demo_mtbf"]) == ({"low": "P10"}, [1609.344])
    assert read([["low (P20)", "demo_mtbf"], ["a", 1]], table).problems


@pytest.mark.parametrize(
    ("rows", "cell", "expected"),
    [
        ([["Budget (million KRW)", 7]], "$B$1", 7e6),
        ([["Budget", 7, "천원"]], "$B$1", 7e3),
        ([["(단위: 억원)"], ["Fleet", 40], ["Budget", 7]], "$B$3", 7e8),
        ([["항목", "금액(천원)"], ["Fleet", 40], ["Budget", 7]], "$B$3", 7e3),
        ([["(단위: 억원)"], ["Budget", 7, "원"]], "$B$2", 7),
        ([["Price", 40, "천원"], ["Budget", 7]], "$B$2", 7),
        ([["Budget (million KRW)", "7천원"]], "$B$1", 7e3),
        ([["Budget", 7, "USD"]], "$B$1", REFUSED),
        ([["(단위: 억원)"], ["Fleet", 40], [], ["Budget", 7]], "$B$4", REFUSED),
    ],
)
def test_a_single_cell_is_read_with_its_labels(tmp_path, rows, cell, expected):
    book = Workbook(tmp_path)
    book.put(1, rows)
    entry = book.given(demo_budget=cell).by_name["demo_budget"]
    try:
        value, assumed = read_scalar(BUDGET, entry, "KRW")
    except ValueProblem:
        value, assumed = REFUSED, []
    assert value == expected
    assert bool(assumed) == (entry.value == 7 and expected not in (7, REFUSED))
