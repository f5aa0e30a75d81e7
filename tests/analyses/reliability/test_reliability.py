import pytest
from hypothesis import given
from hypothesis import strategies as st

import xlram
from tests.support.uav import codes, printed, problems, uav
from tests.support.workbooks import assert_follows, assert_sound, result_of

ANSWERS = ["reliability_pm_count", "reliability_interval_hours", "reliability_interval_years"]
TASKS = [["task", "frequency"], ["50 h check", 12], ["phase", 3]]


@pytest.mark.parametrize(
    "pm, row",
    [
        (0, ("1.0000", "1.0000", "0.0000", "0.0000")),
        (1, ("0.3059", "0.9991", "25.61", "0.0234")),
        (2, ("0.0936", "0.9982", "51.21", "0.0468")),
        (3, ("0.0286", "0.9973", "76.82", "0.0702")),
        (4, ("0.0088", "0.9964", "102.42", "0.0935")),
        (5, ("0.0027", "0.9955", "128.03", "0.1169")),
        (247, ("0E-10", "0.8006", "6324.45", "5.7758")),
        (248, ("0E-10", "0.7999", "6350.05", "5.7991")),
    ],
)
def test_lee_son_table_4(pm, row):
    steps = xlram.run(uav("reliability"))["reliability_steps"].set_index("pm")
    assert list(steps.loc[pm]) == [printed(figure) for figure in row]


def test_lee_son_table_5():
    results = xlram.run(uav("reliability"))
    assert [results[name] for name in ANSWERS] == [248, printed("6350"), printed("5.80")]


def test_the_finding_gives_the_interval_one_digit_either_side():
    # By hand: ln 0.8 / ln 0.9990 = 223.03 and ln 0.8 / ln 0.9992 = 278.8, so 224 and 279 actions.
    (finding,) = (f for f in xlram.run(uav("reliability")).findings if f.analysis == "reliability")
    assert "5.24" in finding.message and "6.52" in finding.message


@given(st.floats(0.05, 0.999), st.floats(0.01, 0.99))
def test_the_answer_is_the_first_row_at_or_below_the_target(ratio, target):
    results = xlram.run(
        uav("reliability", reliability_recovery_ratio=ratio, reliability_target=target)
    )
    count = results["reliability_pm_count"]
    assert ratio**count <= target * (1 + 1e-10)
    assert ratio ** (count - 1) > target
    assert len(results["reliability_steps"]) > 2 * count


def test_tasks_give_the_mtbpm_and_an_exact_hit_counts(tmp_path):
    # By hand: 600 x 1.2 / 15 = 48, and 0.9 x 0.9 meets 0.81 though it computes to a hair more.
    inputs = uav("reliability", annual_hours=600, reliability_mtbpm=None, reliability_tasks=TASKS)
    inputs |= {
        "reliability_conversion_factor": 1.2,
        "reliability_recovery_ratio": 0.9,
        "reliability_target": 0.81,
    }
    results = xlram.run(inputs)
    assert [results[name] for name in ANSWERS] == pytest.approx([2, 96, 0.16])
    assert_sound(result_of(inputs, tmp_path))


def test_perfect_recovery_has_no_interval_until_it_is_edited(tmp_path):
    inputs = uav("reliability", reliability_recovery_ratio=1)
    results = xlram.run(inputs)
    assert [results[name] for name in ANSWERS] == [None] * 3
    assert codes(results) == {"no_optimum", "evidence_without_optimum"}
    workbook = result_of(inputs, tmp_path)
    assert_sound(workbook)
    assert_follows(
        workbook,
        inputs,
        {"reliability_recovery_ratio": 0.999},
        [*ANSWERS, "decision_recommended_years"],
    )


def test_an_answer_moved_off_the_table_says_so_all_the_way_to_the_summary(tmp_path):
    workbook = result_of(uav("reliability"), tmp_path)
    workbook.edit("reliability_recovery_ratio", 0.9999)
    assert {workbook[name] for name in [*ANSWERS, "decision_recommended_years"]} == {
        "off the table"
    }
    assert "FAILS" in workbook.text("Summary")


@pytest.mark.parametrize(
    "changes, name",
    [
        ({"reliability_recovery_ratio": 0.999999}, "reliability_recovery_ratio"),
        ({"reliability_mtbpm": None}, "reliability_mtbpm"),
        ({"reliability_tasks": TASKS}, "reliability_mtbpm"),
        (
            {"reliability_mtbpm": None, "reliability_tasks": [TASKS[0], ["a", 0]]},
            "reliability_tasks",
        ),
    ],
)
def test_refusals_name_the_input_to_change(changes, name):
    assert set(problems(uav("reliability", **changes))) == {name}
