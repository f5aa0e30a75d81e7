"""Every unit that may be typed, against its definition."""

from decimal import Decimal

import pytest

from xlram.intake import measures
from xlram.study import units

# Exact by definition: the inch and the pound of 1959, and standard gravity.
INCH_MM, POUND_KG, GRAVITY = 25.4, 0.45359237, 9.80665
PSI_MPA = POUND_KG * GRAVITY / INCH_MM**2  # a newton on a square millimeter is a megapascal
DAY_HOURS = 24

DEFINED = {
    units.MILLIMETERS: {
        "mm 밀리미터": 1,
        "μm um micron microns 마이크로미터": 1 / 1000,
        "cm": 10,
        "m": 1000,
        "in inch inches": INCH_MM,
        "mil mils": INCH_MM / 1000,
    },
    units.MEGAPASCALS: {
        "mpa n/mm2": 1,
        "pa": 1 / 10**6,
        "kpa": 10**3 / 10**6,
        "gpa": 10**9 / 10**6,
        "bar": 10**5 / 10**6,
        "psi": PSI_MPA,
        "ksi": 1000 * PSI_MPA,
        "kgf/mm2": GRAVITY,
        "kgf/cm2": GRAVITY / 10**2,
    },
    units.FRACTION: {"% percent pct 퍼센트 프로": 1 / 100, "‰": 1 / 1000, "fraction 비율": 1},
    units.CLOCK_HOURS: {
        "s sec secs second seconds 초": 1 / 60 / 60,
        "min mins minute minutes 분": 1 / 60,
        "h hr hrs hour hours 시간 operatinghours 운용시간 flighthours 비행시간 fh": 1,
        "manhours man-hours mh m/h 인시": 1,
        "d day days 일 일간": DAY_HOURS,
        "w wk wks week weeks 주 주일 주간": 7 * DAY_HOURS,
        "mo mos month months 개월 달 월": 30 * DAY_HOURS,
        "y yr yrs year years annum 년 연 년간 년차": 365 * DAY_HOURS,
    },
    units.MONEY: {
        "thousand thousands 천 k": 10**3,
        "만": 10**4,
        "십만": 10 * 10**4,
        "million millions 백만 m mn mil": 100 * 10**4,
        "천만": 1000 * 10**4,
        "억": 10**8,
        "billion billions 십억 b bn": 10 * 10**8,
        "백억": 100 * 10**8,
        "천억": 1000 * 10**8,
        "trillion trillions 조": 10**12,
    },
}
WORDS = [
    (unit, word, factor)
    for unit, factors in DEFINED.items()
    for words, factor in factors.items()
    for word in words.split()
]


def converted(amount, word, unit):
    return float(measures.measure_of(word, unit, "KRW").convert(Decimal(amount), unit))


def test_each_unit_is_what_its_definition_says():
    found = {(unit.symbol, word): converted(1, word, unit) for unit, word, _ in WORDS}
    wanted = {(unit.symbol, word): factor for unit, word, factor in WORDS}
    assert found == pytest.approx(wanted, rel=1e-12, abs=0)


def test_no_factor_lacks_a_definition_above():
    tested = {(unit.symbol, round(factor, 9)) for unit, _, factor in WORDS}
    for symbol, table in measures._FACTORS.items():
        factors = {round(float(factor), 9) for factor in table.values()} - {1}
        assert {(symbol or "fraction", factor) for factor in factors} <= tested


@pytest.mark.parametrize(
    "amount, word, unit, wanted",
    [
        (212, "°f", units.CELSIUS, 100),  # water boils
        (-40, "°f", units.CELSIUS, -40),
        (0, "k", units.CELSIUS, -273.15),
        (18, "months", units.YEARS, 1.5),
        (2, "years", units.MONTHS, 24),
        (13, "months", units.DAYS, 365 + 30),
        (395, "days", units.MONTHS, 13),
    ],
)
def test_scales_that_are_no_plain_factor(amount, word, unit, wanted):
    assert converted(amount, word, unit) == pytest.approx(wanted, rel=1e-12)
