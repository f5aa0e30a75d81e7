"""The result workbook: its formulas give the model's values, and follow or flag an edit."""

import pytest

import xlram
from tests.analyses.calibration.support import FIXED, POWER_METER, PROTRACTOR, gauge, study
from tests.support.workbooks import assert_follows, assert_sound, result_of
from xlram.analyses.calibration.pages import layout

SMALL = {"arrivals": 25, "runs": 2, "max_spares": 3}
TABLES = [
    f"calibration_{name}"
    for name in ("results", "losses", "options", "queue", "run_means", "trace")
]


def shaped(distribution, cv, **more):
    columns = {"distribution": distribution, "cv": cv}
    both = {f"{what}_{k}": v for what in ("cycle", "turnaround") for k, v in columns.items()}
    return gauge(equipment=distribution, **both, **more)


STUDIES = {
    "every distribution": study(
        gauge(servers=8, required=11),
        shaped("fixed", None),
        shaped("uniform", 0.5, servers=2, required=2),
        shaped("lognormal", 2, servers=3, required=4),
        shaped("gamma", 0.3),
        shaped("weibull", 0.6, required=2),
        **SMALL,
    ),
    "200 servers": study(
        gauge(servers=200, cycle_days=0.055), gauge(equipment="b", servers=2), **SMALL
    ),
    "the least of all": study(gauge(equipment="=1+1*"), arrivals=1, runs=1, max_spares=0),
    "hours and years": study(
        gauge(cycle_days=0.02, turnaround_days=0.01, **FIXED),
        gauge(equipment="slow", cycle_days=3650, turnaround_days=400),
        **SMALL,
        method="published",
    ),
}


@pytest.mark.parametrize("name", STUDIES)
def test_formulas_give_the_stored_values(name, tmp_path):
    assert_sound(result_of(STUDIES[name], tmp_path))


def test_a_changed_turnaround_reruns_the_simulation(tmp_path):
    workbook = result_of(study(PROTRACTOR, POWER_METER | {"servers": 3}, **SMALL), tmp_path)
    workbook.edit("calibration_equipment", 130, 0, "turnaround_days")
    workbook.edit("calibration_equipment", 16, 1, "cycle_days")
    edited = study(
        PROTRACTOR | {"turnaround_days": 130},
        POWER_METER | {"servers": 3, "cycle_days": 16},
        **SMALL,
    )
    assert_follows(workbook, edited, {}, TABLES)
    assert workbook["xlram_stale"] is workbook["xlram_failed"] is False
    assert "at least as fast as it is cleared" in workbook.text("Summary")


def test_the_scalars_flow_through(tmp_path):
    inputs = study(PROTRACTOR, POWER_METER | {"required": 2}, **SMALL)
    workbook = result_of(inputs, tmp_path)
    changes = study(years=10, residual_ratio=0.3, operating_days=300, spares_age=True, warmup=7)
    del changes["calibration_equipment"]
    assert_follows(workbook, inputs, changes, TABLES)
    assert_follows(workbook, inputs, changes | {"calibration_method": "published"}, TABLES)
    assert workbook["xlram_stale"] is False


def test_what_cannot_flow_through_is_out_of_date(tmp_path):
    workbook = result_of(study(gauge(), **SMALL), tmp_path)
    scalars = {"seed": 5, "arrivals": 9, "runs": 3, "max_spares": 2}
    cells = {"servers": 2, "required": 2, "cycle_distribution": "fixed", "equipment": "other"}
    edits = [((f"calibration_{name}",), value) for name, value in scalars.items()]
    edits += [(("calibration_equipment", 0, column), value) for column, value in cells.items()]
    for where, value in edits:
        cell = workbook.cell(*where)
        workbook.type_in(cell, value)
        assert "out of date" in workbook.text("Purchase"), where
        workbook.type_in(cell, cell.value)
        assert workbook["xlram_stale"] is False


@pytest.mark.parametrize("row", [gauge(**FIXED), gauge(servers=9)])
def test_stored_results_go_out_of_date_with_the_turnaround(row, tmp_path):
    workbook = result_of(study(row, **SMALL), tmp_path)
    workbook.edit("calibration_equipment", 11, 0, "turnaround_days")
    assert workbook["xlram_stale"] is True


def test_states_beyond_the_sheet_are_marked_values(tmp_path, monkeypatch):
    monkeypatch.setattr(layout, "MOST_STATE_ROWS", 20)
    workbook = result_of(study(PROTRACTOR, POWER_METER, **SMALL), tmp_path)
    assert_sound(workbook)
    workbook.edit("calibration_spares_age", True)
    assert workbook["xlram_stale"] is True


@pytest.mark.parametrize(("arrivals", "rows"), [(2000, 20_000), (2001, 1000)])
def test_the_sheet_holds_every_run_up_to_20_000_rows(arrivals, rows):
    assert len(xlram.run(study(gauge(), arrivals=arrivals))["calibration_trace"]) == rows
