"""The result workbook, and the sample."""

import pytest

import xlram
from tests.analyses.spares.studies import FAN, HELD, SHELTER, TWO_SITES, study, unit
from tests.support.workbooks import ROOT, assert_follows, assert_sound, result_of
from xlram.analyses import GLOSSARY
from xlram.saving import template_workbook
from xlram.study.goals import Estimate, Goal
from xlram.templates import TEMPLATES

INPUTS = study(TWO_SITES, SHELTER, HELD, target_availability=0.95, budget=9e8)
ODD = {
    "both goals": INPUTS,
    "kept": {**INPUTS, "spares_keep_holdings": True, "spares_budget": 2e7},
    "enough": {**INPUTS, "spares_target_availability": 0.9},
    "mtbf": study(TWO_SITES, [{**FAN, "failure_rate": None, "mtbf": 2000}], budget=9e6),
    "korean": {**INPUTS, "study_language": "ko"},
    "infeasible": study(TWO_SITES, SHELTER, target_availability=1),
    "infeasible, with holdings": study(TWO_SITES, SHELTER, HELD, target_availability=1),
    "no use": study(
        [("north", 1, 0, 0), ("south", 2, 0, 0)], SHELTER, HELD, target_availability=0.9
    ),
    "all grounded": study([("one", 1, 8000, 30)], [{**FAN, "failure_rate": 9000}], budget=0),
    "endless budget": study(TWO_SITES, SHELTER, budget=1e15),
    "many sites": study([(f"s{n}", 2, 900, n) for n in range(12)], [FAN], budget=9e6),
    "names like formulas": study(
        [("*", 3, 900, 2), ("=1+1", 4, 900, 5)], [unit("?{x}", 5, 900, 0, None, 40)], budget=20
    ),
}


@pytest.mark.parametrize("name", ODD)
def test_formulas_give_the_stored_values(name, tmp_path):
    assert_sound(result_of(ODD[name], tmp_path))


def test_costs_follow_edits_that_do_not_move_the_stock(tmp_path):
    workbook = result_of(INPUTS, tmp_path)
    workbook.edit("spares_items", 7e5, row=3, column="repair_cost")
    items = study(TWO_SITES, [*SHELTER[:3], {**FAN, "repair_cost": 7e5}])["spares_items"]
    changes = {"spares_years": 12, "spares_holding_rate": 0.1, "spares_fixed_annual_cost": 5e6}
    names = ["spares_annual_cost", "spares_life_cost", "spares_stock"]
    assert_follows(workbook, {**INPUTS, "spares_items": items}, changes, names)
    assert (workbook["xlram_stale"], workbook["xlram_failed"]) == (False, False)


def test_every_other_edit_is_called_out_of_date(tmp_path):
    workbook = result_of(INPUTS, tmp_path)
    live = {"spares_years", "spares_holding_rate", "spares_fixed_annual_cost", "repair_cost"}
    spares = next(analysis for analysis in GLOSSARY.analyses if analysis.name == "spares")
    for declared in spares.inputs:
        columns = [field.name for field in getattr(declared, "columns", ())] or [None]
        for column in (each for each in columns if (each or declared.name) not in live):
            cell = workbook.cell(declared.name, 0, column)
            workbook.type_in(cell, "metric" if isinstance(cell.value, str) else 0.77)
            assert workbook["xlram_stale"] is True, (declared.name, column)
            workbook.type_in(cell, cell.value)
            assert workbook["xlram_stale"] is False


def test_a_changed_stock_fails_a_check(tmp_path):
    workbook = result_of(INPUTS, tmp_path)
    workbook.edit("spares_stock", 50, row=0, column="stock")
    assert workbook["xlram_failed"] is True


@pytest.mark.parametrize("language", ["en", "ko"])
def test_the_sample_goes_from_items_to_an_economic_life(language, tmp_path):
    path = tmp_path / "sample.xlsx"
    path.write_bytes(template_workbook(TEMPLATES["spares"], GLOSSARY, True, language))
    results = xlram.run(path)
    assert 0.86 <= results["spares_availability"] < 0.87
    assert len(results["spares_stock"]) == 40 * 5
    # The life by Eq. 2 of Kim et al., worked out here from the linked cost.
    cost, life = results["spares_annual_cost"], {}
    for n in range(1, 31):
        present = 26e9 + sum(cost * 1.1 ** (year - 1) / 1.03**year for year in range(1, n + 1))
        life[n] = present * 0.03 / (1 - 1.03**-n)
    assert results["economic_life_results"]["years"][0] == min(life, key=life.get) < 30
    assert results["economic_life_results"]["eac"][0] == pytest.approx(min(life.values()))


def test_the_summary_leads_with_the_spares_and_not_the_interval(tmp_path):
    workbook = result_of(xlram.load(ROOT / "samples" / "spares.xlsx"), tmp_path)
    summary = workbook.text("Summary").lower()
    assert summary.index("availability") < summary.index("overhaul every")


def test_a_cleared_repair_cost_brings_its_warning(tmp_path):
    workbook = result_of(study(TWO_SITES, [{**FAN, "repair_cost": 5000}], budget=9e6), tmp_path)
    assert "no cost of a repair is given" not in workbook.text("Summary")
    workbook.edit("spares_items", None, 0, "repair_cost")
    assert f"no cost of a repair is given for: {FAN['item']}" in workbook.text("Summary")


def test_the_checks_tell_the_two_site_availabilities_apart(tmp_path):
    checks = result_of(INPUTS, tmp_path).text("Checks")
    assert checks.count("Spares: Site availability") == 2
    assert checks.count("Spares: Site availability with today's stock") == 1


@pytest.mark.parametrize(("maintenance", "offers"), [(1, 0), (0.97, 1)])
def test_supply_availability_alone_is_not_offered_as_an_ao(maintenance, offers):
    results = xlram.run(
        study(TWO_SITES, [FAN], target_availability=0.9, maintenance_availability=maintenance)
    )._results
    assert [len(results.offered(kind)) for kind in (Goal, Estimate)] == [offers, offers]
