"""Typed values. Each expected figure is worked out by hand from what was typed."""

import json
import math
from datetime import date, datetime, timedelta
from decimal import Decimal

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from tests.intake.support import say
from xlram.excel.read import ErrorCell
from xlram.intake import ValueProblem, parse_value
from xlram.intake.values import as_found
from xlram.study import units
from xlram.study.fields import Field
from xlram.words import Text


def field(unit=units.NO_UNIT, **options):
    return Field("x", Text("x"), unit, **options)


PLAIN, MONEY, SHARE = field(), field(units.MONEY), field(units.FRACTION)
HOURS, AOR, DAYS = field(units.HOURS), field(units.HOURS_A_YEAR), field(units.DAYS)
YEARS, MONTHS, TIMES = field(units.YEARS), field(units.MONTHS), field(units.TIMES_A_YEAR)
WAGE, MM, MPA = field(units.MONEY_AN_HOUR), field(units.MILLIMETERS), field(units.MEGAPASCALS)
CELSIUS, YEAR = field(units.CELSIUS), field(units.YEAR_LABEL, kind="whole")
SALT = field(units.Unit(Text("mg/m²/day"), "mg/m²/day"))
RATE = field(units.Unit(Text("per million hours"), "fpmh"))
WHOLE, TEXT, DATE, YES_NO = (field(kind=kind) for kind in ("whole", "text", "date", "yes_no"))
CHOICE = field(kind="choice", choices={"run_to_failure": ("사후 정비",), "C1": (), "1.5": ()})
FIELDS = [value for value in list(globals().values()) if isinstance(value, Field)]

READ = {
    PLAIN: {
        **dict.fromkeys(["1,095", "1 095", "1\u00a0095", "1'095", "１，０９５", "+1095."], 1095),
        **dict.fromkeys(["1.5E+10", "1,5e10", "1.5×10^10", "1.5 x 10¹⁰", "15 billion"], 1.5e10),
        **dict.fromkeys(["1.234,5", "1,234.5", "1 234,5", "1234,50"], 1234.5),
        **dict.fromkeys(["−5", "(5)", "- 5", "\u200b-5 "], -5),
        **{"0,9991": 0.9991, "0,999": 0.999, ".5": 0.5, "1.095": 1.095, "1.234.567": 1234567},
        **{np.float32(0.1): 0.1, np.int64(7): 7, Decimal("2.5"): 2.5},
    },
    SHARE: {"99.91 %": 0.9991, "８０％": 0.8, "4,5%": 0.045, "80퍼센트": 0.8, "-2%": -0.02},
    MONEY: {
        **dict.fromkeys(
            ["₩5,000", "￦5000", "\\5,000", "KRW 5,000", "5천원", "5k", "5 천 원"], 5e3
        ),
        **dict.fromkeys(["154억 원", "15,400 million KRW", "15,400백만원", "₩15.4bn"], 154e8),
        **dict.fromkeys(["-₩5,000", "₩-5,000", "(₩5,000)", "₩ (5,000)"], -5000),
        **{"53만 9천원": 539e3, "1조 2,000억": 1.2e12, "3천5백만": 35e6, "1억 5천만 원": 15e7},
        **{"1.5억": 15e7, "1만 2345": 12345, "1억 2345만 6789원": 123456789},
    },
    WAGE: {"82,000원/시간": 82000, "82,000 KRW an hour": 82000, "8.2만 원/h": 82000},
    HOURS: {"25.6시간": 25.6, "90 min": 1.5, "1시간 30분": 1.5, "1h30min": 1.5, "21:30": 21.5},
    AOR: dict.fromkeys(["1,095 hours", "1095 h/yr", "1095 hours a year", "연 1,095시간"], 1095),
    DAYS: {
        **{"3 weeks": 21, "6주": 42, "4 months": 120, "12개월": 365, "18 months": 545},
        **{
            "24 months": 730,
            "1년 6개월": 545,
            "1년6개월": 545,
            "48 h": 2,
            timedelta(hours=36): 1.5,
        },
    },
    YEARS: {"18 months": 1.5, "730 days": 2, "6년": 6, "2 years 3 months": 2.25},
    MONTHS: {"2 years": 24, "545 days": 18},
    TIMES: {"12회": 12, "12회/년": 12, "12 per year": 12, "12 times a year": 12},
    MM: {"230 µm": 0.23, "1.2 cm": 12, "0.5 in": 12.7, "3㎜": 3},
    MPA: {"0.2 GPa": 200, "250 N/mm²": 250},
    CELSIUS: {"14.5℃": 14.5, "-40 °F": -40, "300 K": 26.85},
    SALT: {"90 mg/m²/day": 90, "90 mg/m2/day": 90},
    RATE: {"800 per million hours": 800},
    YEAR: {"2028년": 2028, "FY2028": 2028},
    WHOLE: {"12대": 12, 0.1 * 30: 3, "1,000": 1000},
    TEXT: {5.0: "5", "=1+1": "=1+1", "  a b ": "a b", datetime(2024, 1, 2): "2024-01-02"},
    CHOICE: {" Run to failure": "run_to_failure", "사후정비": "run_to_failure", "c-1": "C1"},
    YES_NO: {"예": True, "아니오": False, "TRUE": True, 0: False, np.True_: True, " No": False},
    DATE: {
        **dict.fromkeys(
            [
                *("2022-03-14", "2022. 3. 14.", "2022/3/14", "2022년 3월 14일 (월)", 20220314.0),
                *("2022-03-14T09:30:00+09:00", "14/03/2022", "3/14/2022", "14-Mar-2022"),
                *("March 14, 2022", pd.Timestamp("2022-03-14 08:00"), np.datetime64("2022-03-14")),
            ],
            date(2022, 3, 14),
        ),
        **{"2022년": 2022, 2022.0: 2022, "FY2022": 2022, "2022년 3월": date(2022, 3, 1)},
    },
}
REFUSED = {
    PLAIN: [
        *("XX.XX", "1234,567", "1,23,4", "5~7", "5-7", "5 7", "1/2", "1½", "10²", "<5", "--5"),
        *("nan", "inf", "1e999", math.inf, 10**400, True, date(2024, 1, 1), ErrorCell("#N/A")),
        *("=1+1", "1_000", "5 hours", "-", "~5", "5?", [1], "1.2.3", "0x10", "△5"),
    ],
    MONEY: ["$5", "5 USD", "5%", "1억 5천", "5만 3억", "5 hours", "5원/년", "5만 20000", "5만 6만"],
    WAGE: ["82,000원/일"],
    HOURS: ["50.4 km", "2 years", "30 days", "5 m", "₩5", "5 h 5 h", "5 per hour"],
    AOR: ["3 hours/day"],
    YEARS: ["1000 h"],
    TIMES: ["12회/월", "12 per 1000 hours"],
    SALT: ["90 g/m²/day"],
    RATE: ["800 per hour", "800 per billion hours"],
    WHOLE: [2.5, "2.5"],
    TEXT: [ErrorCell("#REF!"), "#DIV/0!", {"a": 1}],
    CHOICE: ["run", "15"],
    YES_NO: ["maybe", 2],
    DATE: ["03/04/2022", "2022-02-30", "22.3.4", 2022.1, 45000, True, "soon"],
}


@pytest.mark.parametrize(
    ("field", "typed", "value"), [(f, *pair) for f, pairs in READ.items() for pair in pairs.items()]
)
def test_is_read(field, typed, value):
    found = parse_value(field, typed, "KRW")
    assert found == value
    assert type(found) is (float if field.kind == "number" else type(value))


@pytest.mark.parametrize(("field", "typed"), [(f, t) for f, all in REFUSED.items() for t in all])
def test_is_refused(field, typed):
    with pytest.raises(ValueProblem):
        parse_value(field, typed, "KRW")
    json.dumps(as_found(typed), allow_nan=False)


@pytest.mark.parametrize("blank", [None, "", " \u3000", math.nan, pd.NA, pd.NaT, np.float32("nan")])
def test_blanks(blank):
    assert {parse_value(each, blank, "KRW") for each in FIELDS} == {None}


def test_the_currency_is_the_studys():
    assert parse_value(MONEY, "$1.5M", "USD") == parse_value(MONEY, "1500000 zł", "zł") == 1.5e6
    with pytest.raises(ValueProblem) as refusal:
        parse_value(MONEY, "154억 원", "USD")
    assert "study_currency" in say(refusal.value.remedy)


PIECES = [*"0159,.- %()e/:^$₩만억천년²hm'", "000", "hours", "per ", "million", "2022", "\ud800"]


@settings(derandomize=True, max_examples=600, deadline=None)
@given(st.text() | st.lists(st.sampled_from(PIECES), max_size=9).map("".join))
def test_any_text_gives_a_value_or_a_message(text):
    for each in FIELDS:
        try:
            value = parse_value(each, text, "KRW")
        except ValueProblem as bad:
            assert say(bad.cause) and say(bad.remedy)
        else:
            assert not isinstance(value, float) or math.isfinite(value)


@settings(derandomize=True)
@given(st.integers(0, 10**15))
def test_a_number_survives_each_way_of_writing_it(n):
    groups = [(n // 10**power % 10**4, word) for power, word in ((12, "조"), (8, "억"), (4, "만"))]
    korean = " ".join(f"{count}{word}" for count, word in groups) + f" {n % 10**4}원"
    european = f"{n:,}".replace(",", ".") + ",00"
    for text in (f"{n:,}", f"{n:_}".replace("_", " "), european, f"{n:.16e}", korean):
        assert parse_value(MONEY, text, "KRW") == n


@pytest.mark.parametrize("currency", ["백만원", "million KRW"])
def test_a_currency_that_is_itself_scaled(currency):
    assert parse_value(MONEY, f"1,540 {currency}", currency) == 1540
    for typed in ("5억", "5 billion", "5원"):
        with pytest.raises(ValueProblem):
            parse_value(MONEY, typed, currency)
