"""Risk on whole studies. Reliability's interval is 248 x MTBPM, so its percentiles are known."""

import math
from contextlib import contextmanager

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import xlram
from tests.analyses.life_data.records import NIST
from tests.analyses.life_data.records import study as life_study
from tests.support.workbooks import Workbook, assert_sound, result_of
from xlram.analyses import GLOSSARY
from xlram.analyses.cost import model as cost_model
from xlram.intake import from_mapping
from xlram.intake.validation import validate
from xlram.saving import template_workbook
from xlram.study import progress
from xlram.study.trials import analyses_between
from xlram.templates import TEMPLATES
from xlram.words import Ref

DECAY = {
    "annual_hours": 1095,
    "reliability_mtbf": 21.615,
    "reliability_mtbpm": 25,
    "reliability_recovery_ratio": 0.9991,
    "reliability_target": 0.8,
}
WEAR = {
    "annual_hours": 1000,
    "maintainability_scale": 5000,
    "maintainability_shape": 2,
    "maintainability_planned_cost": 1,
    "maintainability_unplanned_cost": 6,
    "maintainability_step": 50,
}
FITTED = life_study(
    NIST,
    **WEAR | {"maintainability_scale": "life_data_scale", "maintainability_step": 5},
)
MTBPM = ("reliability_mtbpm", 20, 30, "uniform")
TARGET = ("reliability_target", 0.7, 0.9)
HOURS = ("annual_hours", 900, 1200)


def risky(study, *ranges, outputs=(), pairs=(), trials=200):
    return {
        **study,
        "risk_inputs": [
            ["input", "low", "high", "distribution"],
            *([*r, None][:4] for r in ranges),
        ],
        "risk_outputs": [["output"], *([name] for name in outputs)],
        "risk_correlations": [["input", "other", "correlation"], *pairs],
        "risk_trials": trials,
    }


def messages(results):
    return {each.code: each.message for each in results.findings if each.analysis == "risk"}


def sample(name, folder):
    path = folder / f"{name}.xlsx"
    path.write_bytes(template_workbook(TEMPLATES[name], GLOSSARY, True, "en"))
    return xlram.load(path)


@pytest.fixture(scope="module")
def uav(tmp_path_factory):
    return dict(sample("depot-interval", tmp_path_factory.mktemp("uav")))


def test_percentiles_swings_and_choices_in_closed_form():
    results = xlram.run(risky(DECAY, MTBPM, outputs=["reliability_interval_hours"], trials=2000))
    (row,) = results["risk_percentiles"].itertuples()
    wanted = 248 * np.array([25, 21, 25, 28, 29])
    assert [row.mean, row.p10, row.p50, row.p80, row.p90] == pytest.approx(wanted, abs=1.3)
    assert row.base_percentile == 0.5
    (swing,) = results["risk_swings"].itertuples()
    assert (swing.low, swing.high, swing.at_low, swing.at_high) == (20, 30, 4960, 7440)
    turns = np.array([5, 6]) * 1095 / 248  # a limit is rounded down to whole years
    choices = results["risk_choices"]
    assert list(choices.interval_years) == [4, 5, 6]
    assert list(choices.probability) == pytest.approx(np.diff([20, *turns, 30]) / 10, abs=1e-3)


def test_a_swing_equals_a_fresh_run(uav):
    cell, total = "cost_levels[level=Unit].frequency", "cost_totals[interval_years=8].npv"
    ranges = [
        ("cost_years", 15, 30),
        (cell, 50, 200),
        ("cost_overhaul_cost", "90억 원", "154억 원"),
    ]
    swings = xlram.run(risky(uav, *ranges, outputs=[total], trials=5))["risk_swings"]
    levels = uav["cost_levels"].copy()
    levels.loc[0, "frequency"] = 200
    changes = {
        "cost_years": {"cost_years": 30},
        "cost_levels[level=unit].frequency": {"cost_levels": levels},
        "cost_overhaul_cost": {"cost_overhaul_cost": 15.4e9},
    }
    for name, change in changes.items():
        fresh = xlram.run(uav | change)["cost_totals"].set_index("interval_years").npv[8]
        assert swings.set_index("input").at_high[name] == pytest.approx(fresh, rel=1e-12)
    assert (swings.at_high - swings.at_low).abs().is_monotonic_decreasing


def test_a_change_flows_through_a_link():
    cell = "life_data_records[state=S].hours"
    study = risky(FITTED, (cell, 400, 900), outputs=["maintainability_exact_hours"], trials=5)
    later = {"life_data_records": life_study([*NIST[:-1], (900, "S", 10)])["life_data_records"]}
    fresh = xlram.run(FITTED | later)["maintainability_exact_hours"]
    assert xlram.run(study)["risk_swings"].at_high[0] == pytest.approx(fresh)


def test_a_limit_may_name_an_output():
    bounds = ("maintainability_shape", "life_data_shape_low", "life_data_shape_high")
    results = xlram.run(risky(FITTED, bounds, trials=5))
    assert results["risk_swings"].low[0] == results["life_data_shape_low"]


def test_a_cell_is_found_by_its_key_when_rows_move(uav):
    moved = ("cost_alternatives[interval_years=5].interval_years", 4, 11)
    results = xlram.run(risky(uav, moved, outputs=["decision_options[interval_years=8].npv"]))
    npv = results["cost_totals"].set_index("interval_years").npv[8]
    assert list(results["risk_swings"].iloc[0][["at_low", "at_high"]]) == [npv, npv]
    assert "same interval_years" in messages(results)["trials_refused"]


def test_the_study_is_left_as_it_was(uav):
    plain = xlram.run(uav)
    varied = xlram.run(risky(uav, ("cost_levels[level=unit].frequency", 1, 900), HOURS, trials=5))
    for name, value in plain.items():
        assert value.equals(varied[name]) if hasattr(value, "equals") else value == varied[name]


def test_only_what_lies_between_an_input_and_an_output_runs_again(uav):
    inputs = validate(from_mapping(uav, GLOSSARY), GLOSSARY)

    def between(changed, wanted):
        return [each.name for each in analyses_between(inputs, [Ref(changed)], [Ref(wanted)])]

    assert between("cost_years", "decision_recommended_years") == ["cost", "decision"]
    assert between("cost_years", "reliability_interval_years") == []
    assert between("annual_hours", "reliability_interval_years") == ["reliability"]


def test_trials_build_no_table_that_they_do_not_need(uav, monkeypatch):
    calls, flows = [], cost_model.flows
    monkeypatch.setattr(cost_model, "flows", lambda costs: calls.append(1) or flows(costs))
    xlram.run(risky(uav, ("cost_years", 15, 30), trials=20))
    assert len(calls) == 1


def test_perfect_correlation_cancels_a_ratio():
    """MTBPM and annual hours both rise by half, in step, so the years never change."""
    ranges = [("reliability_mtbpm", 20, 30, "uniform"), ("annual_hours", 876, 1314, "uniform")]
    pair = ("annual_hours", "reliability_mtbpm", 1)
    study = risky(DECAY, *ranges, outputs=["reliability_interval_years"], pairs=[pair])
    (row,) = xlram.run(study)["risk_percentiles"].itertuples()
    assert [row.p10, row.p90] == pytest.approx([248 * 25 / 1095] * 2, rel=3e-3)


def test_the_seed_fixes_the_trials():
    study = risky(DECAY, MTBPM, TARGET)
    first, again, other = (
        xlram.run(study | {"risk_seed": n})["risk_percentiles"] for n in (1, 1, 2)
    )
    assert first.equals(again)
    assert not first.equals(other)


def test_trials_with_no_optimum_are_counted():
    """A quarter of the range has unplanned <= planned; at a shape of 50 all the rest pays."""
    costs = ("maintainability_unplanned_cost", 0, 4, "uniform")
    study = WEAR | {"maintainability_shape": 50, "maintainability_unplanned_cost": 3}
    results = xlram.run(risky(study, (costs[0], 1e-9, *costs[2:])))
    last = results["risk_choices"].iloc[-1]
    assert math.isnan(last.interval_years)
    assert last.probability == pytest.approx(0.25, abs=0.006)
    assert f"({last.probability * 200:.0f})" in messages(results)["trials_without_optimum"]
    assert results["risk_swings"].at_low.isna().all()


def test_refused_trials_are_counted():
    """Above 0.8^(1 / 100,000) the step table is too long: the upper half of this range."""
    edge = 0.8**1e-5
    study = DECAY | {"reliability_recovery_ratio": edge - 1e-6}
    ratio = ("reliability_recovery_ratio", edge - 1e-6, edge + 1e-6, "uniform")
    results = xlram.run(risky(study, ratio))
    assert messages(results)["trials_refused"].startswith("100 of 200 trials")
    assert "step table" in messages(results)["trials_refused"]
    assert "Recovery ratio" in messages(results)["swing_refused"]
    assert "trials_without_optimum" not in messages(results)
    assert results["risk_choices"].probability.iloc[-1] == 0.5


def test_a_range_that_moves_nothing_is_pointed_out():
    results = xlram.run(risky(DECAY, MTBPM, ("reliability_mtbf", 10, 30)))
    assert messages(results)["no_effect"].endswith("(MTBF).")


def test_progress_reaches_its_total():
    steps = []

    @contextmanager
    def display(label, total):
        yield lambda amount: steps.append(amount / total)

    token = progress.display.set(display)
    try:
        xlram.run(risky(DECAY, MTBPM))
    finally:
        progress.display.reset(token)
    assert sum(steps) == pytest.approx(1)


def correlated(*pairs):
    return risky(DECAY, MTBPM, TARGET, HOURS, pairs=pairs)


A, B, C = MTBPM[0], TARGET[0], HOURS[0]


@pytest.mark.parametrize(
    ("study", "name", "found", "words"),
    [
        (risky(DECAY, ("reliability_mtbmp", 1, 2)), "risk_inputs.input", None, "reliability_mtbpm"),
        (risky(DECAY, ("reliability_pm_count", 1, 2)), "risk_inputs.input", None, "no such name"),
        (risky(DECAY, ("cost_years", 1, 2)), "risk_inputs.input", None, "has no inputs"),
        (risky(DECAY, ("risk_seed", 1, 2)), "risk_inputs.input", None, "no part"),
        (risky(DECAY, ("reliability_tasks", 1, 2)), "risk_inputs.input", None, "is a table"),
        (risky(DECAY, ("annual_hours.x", 1, 2)), "risk_inputs.input", None, "one value"),
        (risky(DECAY, ("reliability_tasks.frequency", 1, 2)), "risk_inputs.input", None, "blank"),
        (risky(WEAR, ("maintainability_mtbf", 1, 2)), "risk_inputs.input", None, "blank"),
        (risky(WEAR, ("maintainability_method", 1, 2)), "risk_inputs.input", None, "not a number"),
        (risky(FITTED, ("maintainability_scale", 1, 2)), "risk_inputs.input", None, "linked"),
        (
            risky(FITTED, ("life_data_records[count=1].hours", 1, 2)),
            "risk_inputs.input",
            None,
            "10 rows",
        ),
        (
            risky(FITTED, ("life_data_records[age=1].hours", 1, 2)),
            "risk_inputs.input",
            None,
            "no column",
        ),
        (
            risky(DECAY, MTBPM, ("=reliability_mtbpm", 1, 50)),
            "risk_inputs.input",
            None,
            "earlier row",
        ),
        (risky(DECAY, (B, "70 %", 90)), "risk_inputs.high", 90, "90%"),
        (risky(DECAY, (A, 0, 30)), "risk_inputs.low", 0, "out of range"),
        (risky(DECAY, (A, "20 kg", 30)), "risk_inputs.low", "20 kg", ""),
        (risky(DECAY, (A, None, 30)), "risk_inputs.low", None, "blank"),
        (risky(DECAY, (A, 30, 20)), "risk_inputs.low", 30, "above the high one"),
        (risky(DECAY, (A, 26, 30)), "risk_inputs.low", 26, "outside"),
        (risky(DECAY, (A, 20, 24)), "risk_inputs.high", 24, "outside"),
        (risky(DECAY, (A, 20, "reliability_interval_years")), "risk_inputs.high", None, "unit"),
        (risky(DECAY, MTBPM, outputs=[A]), "risk_outputs.output", A, "no such name"),
        (
            risky(DECAY, MTBPM, outputs=["reliability_steps[pm=9999].hours"]),
            "risk_outputs.output",
            None,
            "0 rows",
        ),
        (risky(DECAY, MTBPM, trials=1_000_001), "risk_trials", 1_000_001, "1,000,000"),
        (risky({"annual_hours": 1000}, HOURS), "risk_inputs", None, "no headline"),
        (risky(DECAY | {A: -1}, MTBPM), A, -1, "out of range"),
        (correlated((A, A, 0.5)), "risk_correlations.other", A, "itself"),
        (correlated((A, B, 0.5), (B, A, 0.5)), "risk_correlations.other", A, "earlier row"),
        (correlated((A, "reliability_mtbf", 0.5)), "risk_correlations.other", None, "no range"),
        (correlated((A, B, 1.5)), "risk_correlations.correlation", 1.5, "out of range"),
        (correlated((A, B, 0.7), (A, C, 0.95)), "risk_correlations.correlation", 0.95, "No inputs"),
    ],
)
def test_refusals(study, name, found, words):
    with pytest.raises(xlram.InputError) as refused:
        xlram.run(study)
    (problem,) = refused.value.problems
    assert problem.name == name
    assert found is None or problem.found == found
    assert words in problem.message + problem.remedy


@pytest.mark.parametrize(
    "study",
    [
        risky(DECAY, MTBPM, outputs=["reliability_steps[pm=3].hours", "reliability_pm_count"]),
        risky(DECAY, ("reliability_mtbf", 10, 30), trials=1),
        risky(WEAR, ("maintainability_shape", 0.5, 3), ("maintainability_step", 10, 9e6)),
        risky(WEAR | {"maintainability_shape": 0.9}, ("maintainability_shape", 0.5, 3)),
        risky(WEAR | {"maintainability_shape": 0.9}, ("maintainability_shape", 0.5, 1)),
        risky(life_study(NIST), ("life_data_records[hours=500].count", 0, 30), trials=20),
    ],
)
def test_the_workbook_is_sound(study, tmp_path):
    assert_sound(result_of(study, tmp_path))


def test_the_sample_says_how_sure_it_is_until_an_input_is_edited(tmp_path):
    study = sample("depot-risk", tmp_path)
    study["risk_trials"] = 100
    results = xlram.run(study)
    results.save(tmp_path / "result.xlsx")
    workbook = Workbook(tmp_path / "result.xlsx")
    assert workbook["xlram_failed"] is False
    share = results["risk_choices"].set_index("interval_years").probability[6]
    sentence = f"The 6-year interval is recommended in {share:.1%} of 100 trials."
    assert sentence in workbook.text("Summary")
    assert xlram.run(workbook.path)["risk_percentiles"].equals(results["risk_percentiles"])
    workbook.edit("cost_fuel_cost", 1e9)
    assert sentence not in workbook.text("Summary")
    assert "Risk: The trials are out of date" in workbook.text("Summary")


@st.composite
def odd_ranges(draw):
    study = WEAR | DECAY
    names = draw(st.lists(st.sampled_from(sorted(study)), min_size=1, max_size=4, unique=True))
    factor = st.sampled_from([1, 1, 1.0001, 1.2, 30, 1e6, 1e200])
    shapes = st.sampled_from(["uniform", "pert", "triangular"])
    ranges = [(n, study[n] / draw(factor), study[n] * draw(factor), draw(shapes)) for n in names]
    return risky(study, *ranges, trials=draw(st.integers(1, 12)))


@settings(max_examples=25, derandomize=True, deadline=None)
@given(odd_ranges())
def test_odd_ranges_account_for_every_trial_or_are_refused(study):
    try:
        results = xlram.run(study)
    except xlram.InputError as refused:
        assert {problem.name.partition(".")[0] for problem in refused.problems} == {"risk_inputs"}
        return
    assert results["risk_choices"].probability.sum() == pytest.approx(1)
    for row in results["risk_percentiles"].dropna().itertuples():
        assert row.p10 <= row.p50 <= row.p80 <= row.p90 < math.inf


def ranged(header, *rows):
    watched = [["output"], ["reliability_interval_hours"]]
    return DECAY | {
        "risk_inputs": [["input", *header], *rows],
        "risk_outputs": watched,
        "risk_trials": 400,
    }


@pytest.mark.parametrize(
    "header", [("low (P10)", "high (P90)"), ("P10", "P90"), ("Min (10%)", "Max (90th percentile)")]
)
def test_percentiles_in_headings_hold_also_when_the_result_is_run_again(header, tmp_path):
    results = xlram.run(ranged([*header, "Most likely"], [A, 20, 34, 22]))
    (row,) = results["risk_percentiles"].itertuples()
    assert [row.p10, row.p90] == pytest.approx([248 * 20, 248 * 34], rel=0.005)
    assert row.p50 < 248 * 26  # with its peak at the study's 25, it would be 26.7
    results.save(tmp_path / "result.xlsx")
    assert xlram.run(tmp_path / "result.xlsx")["risk_percentiles"].equals(
        results["risk_percentiles"]
    )


@pytest.mark.parametrize(
    ("header", "row", "name", "words"),
    [
        (["low (P10)", "high"], [20, 30], "low", "equal shares"),
        (["low (P10)", "high (P80)"], [20, 30], "low", "equal shares"),
        (["low (P30)", "high"], [20, 30], "low", "not understood"),
        (["low", "high", "likely (P50)"], [20, 30, 25], "likely", "not understood"),
        (["P10", "P90", "coverage"], [20, 30, 0.9], "coverage", "headings say 80%"),
        (["low", "high", "likely"], [20, 30, 35], "likely", "outside"),
        (
            ["low", "high", "distribution", "coverage"],
            [20, 30, "normal", 1],
            "coverage",
            "no extremes",
        ),
    ],
)
def test_refusals_of_a_distribution(header, row, name, words):
    with pytest.raises(xlram.InputError) as refused:
        xlram.run(ranged(header, [A, *row]))
    (problem,) = refused.value.problems
    assert problem.name == f"risk_inputs.{name}"
    assert words in problem.message


def test_what_a_range_leaves_unsaid_is_pointed_out():
    """A normal with P10 6 and P90 50 has Φ(-1.2816 x 28 / 22) = 5.1% below 0."""
    header = ["low", "high", "distribution", "likely"]
    assert (
        "(5.1% of draws)"
        in messages(xlram.run(ranged(header, [A, 6, 50, "normal", None])))["redrawn"]
    )
    found = messages(xlram.run(ranged(header, [A, 30, 40, "uniform", 35])))
    assert set(found) == {"outside_range", "unused_input", "few_trials"}


def test_a_linked_fit_alone_puts_the_sheet_in_use(tmp_path):
    assert "risk_percentiles" not in xlram.run(FITTED)
    assert_sound(
        workbook := result_of(FITTED | {"risk_fit_uncertainty": "yes", "risk_trials": 30}, tmp_path)
    )
    assert "Each trial draws the Weibull shape and scale" in workbook.text("Risk")
    assert_sound(result_of(FITTED | {"risk_fit_uncertainty": "no", "risk_trials": 3}, tmp_path))
    with pytest.raises(xlram.InputError, match="Nothing is uncertain"):
        xlram.run(DECAY | {"risk_fit_uncertainty": "yes"})
