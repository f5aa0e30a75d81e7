import doctest
import importlib
import pickle
import pkgutil

import pandas as pd
import pytest

import xlram
from tests.support.uav import problems, uav
from tests.support.workbooks import ROOT

SAMPLE = ROOT / "samples" / "depot-interval.xlsx"


def test_the_public_names():
    assert sorted(xlram.__all__) == ["InputError", "load", "run"]


def test_a_path_a_study_and_a_dict_give_the_same_results():
    study = xlram.load(SAMPLE)
    assert isinstance(study["cost_levels"], pd.DataFrame)
    first, *others = (xlram.run(each) for each in (SAMPLE, str(SAMPLE), study, dict(study), uav()))
    for results in others:
        assert results["cost_totals"].equals(first["cost_totals"])
        assert results.findings == first.findings


def test_edits_to_a_loaded_study_are_used_and_validated():
    study = xlram.load(SAMPLE)
    study["reliability_recovery_ratio"] = "99.9 %"
    study["cost_alternatives"].loc[0, "interval_years"] = 4
    del study["maintainability_method"]
    results = xlram.run(study)
    assert results["reliability_pm_count"] == 224  # ln 0.8 / ln 0.999, rounded up
    assert 4 in set(results["cost_totals"].interval_years)
    assert results["maintainability_interval_hours"] == 50
    study["cost_levels"].loc[1, "frequency"] = -1
    assert set(problems(study)) == {"cost_levels.frequency"}


def test_changing_a_returned_table_changes_no_result():
    results = xlram.run(uav("reliability"))
    table = results["reliability_steps"]
    table.loc[0, "hours"] = 99
    assert results["reliability_steps"].hours[0] == 0


def test_every_problem_comes_at_once_with_a_remedy():
    inputs = uav(
        reliability_recovery_ratio=99.91,
        cost_years="many",
        annual_hours=None,
        maintainability_mtbf=None,
    )
    found = problems(inputs)
    assert set(found) == {
        "reliability_recovery_ratio",
        "cost_years",
        "annual_hours",
        "maintainability_mtbf",
    }
    assert found["reliability_recovery_ratio"].found == 99.91
    assert "99.91%" in found["reliability_recovery_ratio"].remedy


def test_a_newer_format_is_refused_alone():
    assert set(problems(uav(xlram_format=3, cost_years="many"))) == {"xlram_format"}


def test_an_error_survives_a_trip_between_processes():
    with pytest.raises(xlram.InputError) as refusal:
        xlram.run({})
    assert str(pickle.loads(pickle.dumps(refusal.value))) == str(refusal.value)


def test_save_never_overwrites_the_input(tmp_path):
    path = tmp_path / "uav.xlsx"
    path.write_bytes(SAMPLE.read_bytes())
    with pytest.raises(xlram.InputError, match="never overwritten"):
        xlram.run(path).save(path)
    assert path.read_bytes() == SAMPLE.read_bytes()


def test_the_examples_in_docstrings():
    names = [found.name for found in pkgutil.walk_packages(xlram.__path__, "xlram.")]
    outcomes = [doctest.testmod(importlib.import_module(name)) for name in names]
    assert sum(each.attempted for each in outcomes) > 0
    assert sum(each.failed for each in outcomes) == 0
