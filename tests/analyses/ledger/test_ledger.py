"""The ledger: totals worked out by hand or by pandas, findings, links and edits."""

from datetime import date

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy import stats

import xlram
from tests.support.workbooks import assert_follows, assert_sound, result_of

ROWS = [
    ["2020-01-01", "supply", 60],
    ["2020-12-31", "*", 40],
    [2021, "Supply", 110],
    ["2023-01-05", ">5", 150],
    ["2023-12-31", "007", -16.9],
]


def ledger(rows):
    return {"ledger_entries": [["date", "category", "cost"], *map(list, rows)]}


def messages(rows, code):
    return [each.message for each in xlram.run(ledger(rows)).findings if each.code == code]


def monthly(year, months):
    return [[date(year, month, 15), "a", 10] for month in months]


def test_totals_mean_and_growth():
    results = xlram.run(ledger(ROWS))  # 100, 110 and, two years on, 133.1
    assert results["ledger_years"].year.tolist() == [2020, 2021, 2023]
    assert results["ledger_annual_cost"] == pytest.approx(343.1 / 3)
    assert results["ledger_growth"] == pytest.approx(0.1)
    supply = results["ledger_categories"].query("category == 'supply'")
    assert supply.cost.tolist() == [60, 110, 0]
    assert "2022" in messages(ROWS, "missing_year")[0]


def test_a_year_that_credits_cancel_stays_out_of_the_trend(tmp_path):
    rows = [*ROWS, [2022, "a", 0.1], [2022, "a", 0.2], [2022, "a", -0.3]]
    assert xlram.run(ledger(rows))["ledger_growth"] == pytest.approx(0.1)
    assert "2022" in messages(rows, "year_not_positive")[0]
    assert_sound(result_of(ledger(rows), tmp_path))


@pytest.mark.parametrize("rows", [[[2024, None, 5]], [[2024, "a", -5], [2025, "a", 0]]])
def test_under_two_positive_years_give_no_growth(tmp_path, rows):
    assert xlram.run(ledger(rows))["ledger_growth"] is None
    assert messages(rows, "no_trend")
    assert_sound(result_of(ledger(rows), tmp_path))


@pytest.mark.parametrize(
    ("rows", "years"),
    [
        (monthly(2022, range(1, 13)) + monthly(2023, range(1, 13)), []),
        (monthly(2022, range(1, 13)) + monthly(2023, range(1, 12)), [2023]),  # skips no month
        (monthly(2022, [1, 6, 12]) + monthly(2023, [1, 10]), []),
        (monthly(2022, [1, 6, 12]) + monthly(2023, [1, 9]), [2023]),
        (monthly(2022, range(7, 13)) + monthly(2023, range(1, 7)), [2022, 2023]),
        (monthly(2022, [12]) + monthly(2023, [12]), []),  # booked once a year
    ],
)
def test_partial_years_do_not_count(tmp_path, rows, years):
    results = xlram.run(ledger(rows))
    assert results["ledger_years"].query("not counts").year.tolist() == years
    assert bool(messages(rows, "partial_year")) == bool(years)
    assert (results["ledger_annual_cost"] is None) == (len(years) == 2)
    assert_sound(result_of(ledger(rows), tmp_path))


def test_years_that_count_but_look_incomplete_are_named():
    assert "span 4" in messages(monthly(2022, range(1, 5)), "partial_year")[0]
    assert "2024" in messages([[2022, "a", 100], [2023, "a", 110], [2024, "a", 20]], "low_year")[0]


def test_a_flat_ledger_in_october_fiscal_years_does_not_grow(tmp_path):
    rows = [row for y in (2020, 2021, 2022) for row in monthly(y, [10]) + monthly(y + 1, [1, 4, 7])]
    study = ledger([*rows, [2024, "a", 40]]) | {"ledger_fiscal_start_month": 10}
    result = result_of(study, tmp_path)
    assert_sound(result)
    assert [(row["year"], row["cost"]) for row in result["ledger_years"]] == [
        (year, 40) for year in range(2021, 2025)
    ]
    assert not xlram.run(study).findings
    assert_follows(result, study, {"ledger_fiscal_start_month": 7}, ["ledger_annual_cost"])


def basis(*rows):
    return {"ledger_basis": [["year", "systems", "price_index"], *map(list, rows)]}


@pytest.mark.parametrize("scale", [1, 100])
def test_neither_a_growing_fleet_nor_inflation_looks_like_aging(tmp_path, scale):
    study = ledger([[2020, "a", 100], [2021, "a", 220], [2022, "a", 363]])
    study |= basis([2022, 3, 1.21 * scale], [2020, 1, scale], [2021, 2, 1.1 * scale])
    result = result_of(study, tmp_path)
    assert_sound(result)
    assert result["ledger_annual_cost"] == pytest.approx(100)
    assert result["ledger_growth"] == pytest.approx(0, abs=1e-12)
    result.edit("ledger_basis", 2019, row=1, column="year")
    assert result["ledger_annual_cost"] == "off the table"


@pytest.mark.parametrize(
    ("rows", "words"),
    [([[2020, 1, 1]], "no row for 2021"), ([[2020, 1, None], [2021, 1, 103]], "all like 103")],
)
def test_a_basis_with_a_gap_is_refused(rows, words):
    with pytest.raises(xlram.InputError, match=words):
        xlram.run(ledger([[2020, "a", 1], [2021, "a", 1]]) | basis(*rows))


def test_the_interval_is_that_of_scipy():
    years, costs = range(2019, 2025), [220, 400, 410, 380, 400, 430]
    results = xlram.run(ledger([year, "a", cost] for year, cost in zip(years, costs, strict=True)))
    line = stats.linregress(years, np.log(costs))
    ends = np.expm1(stats.t.interval(0.9, 4, line.slope, line.stderr))
    assert [results["ledger_growth_low"], results["ledger_growth_high"]] == pytest.approx(ends)
    first = np.exp(line.intercept + line.slope * 2019)
    assert results["ledger_first_year_cost"] == pytest.approx(first)
    assert [(each.code, each.level) for each in results.findings] == [("trend_uncertain", "info")]


@pytest.mark.parametrize(
    ("sources", "twice"),
    [
        ([["A", "ledger_annual_cost", "ledger_growth"]], True),
        ([["A", "ledger_annual_cost", 0], ["B", "ledger_first_year_cost", "ledger_growth"]], False),
    ],
)
def test_links_earn_their_warnings(sources, twice):
    study = ledger([[2020, "a", 100], [2021, "a", 220]]) | basis([2020, 2, 1], [2021, 4, 1])
    study |= {
        "economic_life_investment": 600,
        "economic_life_interest_rate": 0.03,
        "economic_life_sources": [["source", "annual_cost", "growth"], *sources],
    }
    warned = {each.code for each in xlram.run(study).findings if each.level == "warning"}
    assert {"cost_per_system", "trend_uncertain"} <= warned
    assert ("growth_counted_twice" in warned) == twice


def test_a_long_ledger_has_marked_sums(tmp_path, monkeypatch):
    monkeypatch.setattr("xlram.analyses.ledger.findings.MOST_LIVE_ROWS", len(ROWS) - 1)
    result = result_of(ledger(ROWS), tmp_path)
    assert_sound(result)
    assert result.cell("ledger_years", 0, "cost").value == 100
    assert messages(ROWS, "too_long_for_formulas")
    result.edit("ledger_entries", 400, row=3, column="cost")
    assert "out of date" in result.text("Ledger")


def test_a_year_that_a_sheet_would_take_for_a_day_is_refused():
    with pytest.raises(xlram.InputError, match="before 1910"):
        xlram.run(ledger([[1905, "a", 1]]))


def test_small_categories_are_joined(tmp_path):
    rows = [[2020 + n % 2, f"part {n}", n] for n in range(1, 36)]
    table = xlram.run(ledger(rows))["ledger_categories"]
    assert table.query("category == '(other)'").cost.tolist() == [2 + 4, 1 + 3 + 5]
    assert messages(rows, "categories_joined")
    assert_sound(result_of(ledger(rows), tmp_path))


def test_an_edited_entry_reaches_the_economic_life(tmp_path):
    life = {
        "economic_life_investment": 600,
        "economic_life_interest_rate": 0.03,
        "economic_life_sources": [
            ["source", "annual_cost", "growth"],
            ["PBL", "ledger_annual_cost", "ledger_growth"],
        ],
    }
    result = result_of(ledger(ROWS) | life, tmp_path)
    assert_sound(result)
    result.edit("ledger_entries", 400, row=3, column="cost")
    fresh = xlram.run(ledger([*ROWS[:3], [*ROWS[3][:2], 400], ROWS[4]]) | life)
    assert result["decision_recommended_years"] == fresh["decision_recommended_years"]
    assert result["economic_life_results"][0]["eac"] == pytest.approx(
        fresh["economic_life_results"].eac[0]
    )
    assert result["xlram_failed"] is False


def test_edited_dates_and_categories_flow_or_say_so(tmp_path):
    result = result_of(ledger(ROWS), tmp_path)
    result.edit("ledger_entries", 2020, row=2, column="date")  # which empties 2021
    assert result["ledger_annual_cost"] == pytest.approx(343.1 / 2)
    assert result["ledger_growth"] == pytest.approx((133.1 / 210) ** (1 / 3) - 1)
    assert result["xlram_failed"] is False
    result.edit("ledger_entries", "new", row=2, column="category")
    assert result["xlram_failed"] is True
    result.edit("ledger_entries", 2022, row=2, column="date")
    assert result["ledger_annual_cost"] == "off the table"


ENTRY = st.tuples(
    st.dates(date(1910, 1, 1), date(2200, 12, 31)) | st.integers(2018, 2024),
    st.sampled_from(["a", "A", "보급", None]),
    st.integers(-(10**9), 10**9),
)


@settings(max_examples=50, derandomize=True, deadline=None)
@given(st.lists(ENTRY, min_size=1, max_size=20))
def test_any_ledger_agrees_with_pandas_and_polyfit(rows):
    results = xlram.run(ledger(rows))
    totals = pd.Series([row[2] for row in rows], [getattr(r[0], "year", r[0]) for r in rows])
    totals = totals.groupby(level=0).sum()
    assert results["ledger_years"].cost.tolist() == totals.tolist()
    assert results["ledger_categories"].groupby("year").cost.sum().tolist() == totals.tolist()
    positive = totals[(totals > 0) & results["ledger_years"].counts.to_numpy()]
    if len(positive) < 2:
        assert results["ledger_growth"] is None
    else:
        slope = np.polyfit(positive.index - 2000, np.log(positive), 1)[0]
        assert results["ledger_growth"] == pytest.approx(np.expm1(slope), abs=1e-9)


FIGURES = ["annual_cost", "first_year_cost", "growth", "growth_low", "growth_high"]
RECENT = st.tuples(
    st.dates(date(2018, 1, 1), date(2024, 12, 31)) | st.integers(2018, 2024),
    st.just("a"),
    st.integers(-100, 1000),
)


@settings(max_examples=40, derandomize=True, deadline=None)
@given(st.lists(RECENT, min_size=1, max_size=20), st.integers(1, 12))
def test_order_splitting_and_the_unit_of_money_change_nothing(rows, month):
    def figures(rows, unit):
        results = xlram.run(ledger(rows) | {"ledger_fiscal_start_month": month})
        found = np.array([results[f"ledger_{name}"] for name in FIGURES], dtype=float)
        return found / [unit, unit, 1, 1, 1]

    split = [[when, name, cost * part] for when, name, cost in rows[::-1] for part in (300, 700)]
    assert figures(split, 1000) == pytest.approx(figures(rows, 1), 1e-9, 1e-9, nan_ok=True)


@settings(max_examples=6, derandomize=True, deadline=None)
@given(st.lists(RECENT, min_size=3, max_size=20), st.integers(1, 12))
def test_any_fiscal_year_gives_a_sound_workbook(tmp_path_factory, rows, month):
    study = ledger(rows) | {"ledger_fiscal_start_month": month}
    assert_sound(result_of(study, tmp_path_factory.mktemp("any")))
