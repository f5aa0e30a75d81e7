"""What-if cases, against separate runs of the changed study."""

import openpyxl
import pytest

import xlram
from tests.support.uav import problems, uav
from tests.support.workbooks import assert_sound, result_of

HEADER = ["case", "input", "value"]
STUDY = uav("reliability", "cost", cost_years=12)
CHANGES = [
    HEADER,
    ["busy", "annual_hours", "2,000 h"],
    ["standard", "cost_method", "standard"],
    ["Busy", "cost_levels[level=unit].frequency", 300],
    ["perfect", "reliability_recovery_ratio", "100%"],
]


def values_in(results, case):
    table = results["what_if_results"]
    return table[table["case"] == case].set_index("output")


def test_each_case_equals_its_own_run_and_the_study_is_untouched():
    results, alone = xlram.run(STUDY | {"what_if_changes": CHANGES}), xlram.run(STUDY)
    levels = [list(row) for row in STUDY["cost_levels"]]
    levels[1][1] = 300
    runs = {
        "busy": xlram.run(STUDY | {"annual_hours": 2000, "cost_levels": levels}),
        "standard": xlram.run(STUDY | {"cost_method": "standard"}),
    }
    for case, run in runs.items():
        found = values_in(results, case)
        for name in (name for name, value in run.items() if isinstance(value, int | float)):
            assert results[name] == alone[name]
            assert found.value[name] == run[name]
            assert found.change[name] == pytest.approx(run[name] - alone[name])
    assert (
        values_in(results, "perfect")
        .loc["reliability_interval_years"][["value", "change"]]
        .isna()
        .all()
    )


@pytest.mark.parametrize(
    ("row", "said"),
    [
        (["a", "reliability_target", 85], "85%"),
        (["a", "reliability_traget", 0.8], "reliability_target"),
        (["a", "cost_levels", "@secret.csv"], "single values"),
        (["a", "cost_levels[level=none].frequency", 1], "0 rows"),
        (["a", "reliability_mtbpm", None], "reliability_tasks"),
    ],
)
def test_a_case_is_refused_as_the_input_itself_would_be(row, said):
    (problem,) = problems(STUDY | {"what_if_changes": [HEADER, row]}).values()
    assert problem.name.startswith("what_if_changes") and said in problem.message + problem.remedy


def test_the_page_sets_the_cases_side_by_side_and_is_flagged_after_an_edit(tmp_path):
    workbook = result_of(STUDY | {"what_if_changes": CHANGES}, tmp_path)
    assert_sound(workbook)
    assert all(
        word in workbook.text("What-if") for word in ("busy", "perfect", "The study", "never falls")
    )
    workbook.edit("annual_hours", 900)
    assert workbook["xlram_stale"] is True


def test_a_bare_number_is_printed_as_a_reader_expects_it(tmp_path):
    changes = [HEADER, ["a", "annual_hours", 1500], ["a", "reliability_target", 0.85]]
    xlram.run(uav("reliability", what_if_changes=changes)).save(tmp_path / "result.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "result.xlsx", data_only=True)["What-if"]
    said = " ".join(str(cell) for row in sheet.values for cell in row)
    assert ": 1,500;" in said
    assert ": 85%" in said
