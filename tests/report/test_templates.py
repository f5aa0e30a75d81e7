"""What a blank template tells a new user, and what a result says after an edit."""

import pytest

import xlram
from tests.support.workbooks import ROOT, Workbook, result_of
from xlram.analyses import GLOSSARY
from xlram.saving import template_workbook
from xlram.templates import TEMPLATES


def written(folder, name, sample=False, language="en"):
    path = folder / "template.xlsx"
    path.write_bytes(template_workbook(TEMPLATES[name], GLOSSARY, sample, language))
    return path


@pytest.mark.parametrize("name", TEMPLATES)
def test_no_sample_misses_an_input(tmp_path, name):
    workbook = Workbook(written(tmp_path, name, sample=True))
    assert workbook.wrong_stored_values() == []
    assert not [s for s in workbook.book.sheetnames if "Still missing:" in workbook.text(s)]


def test_the_sheet_says_what_is_still_missing(tmp_path):
    workbook = Workbook(written(tmp_path, "depot-interval"))
    assert "Nothing is entered yet" in workbook.text("Reliability")
    assert workbook.cell("reliability_target").offset(0, 3).value.startswith("Required. Example: ")

    def missing():
        return workbook.text("Reliability").partition("Still missing:")[2].partition("\n")[0]

    workbook.edit("reliability_target", 0.8)
    assert (
        "Recovery ratio" in missing() and "(MTBPM) or " in missing() and "Target" not in missing()
    )
    for name in (
        "annual_hours",
        "reliability_mtbf",
        "reliability_recovery_ratio",
        "reliability_mtbpm",
    ):
        assert missing()
        workbook.edit(name, 1)
    assert "Every required input is entered" in workbook.text("Reliability")
    workbook.edit("cost_levels", "depot", 0, "level")
    assert "required cells in Maintenance levels" in workbook.text("O&S cost")


def test_the_refusal_of_a_blank_says_what_to_type(tmp_path):
    workbook = Workbook(written(tmp_path, "depot-interval"))
    workbook.cell("reliability_target").value = 0.8
    workbook.book.save(workbook.path)
    with pytest.raises(xlram.InputError) as refusal:
        xlram.run(workbook.path)
    remedies = {problem.name: problem.remedy for problem in refusal.value.problems}
    assert remedies["annual_hours"].startswith("Enter ") and "hours" in remedies["annual_hours"]
    assert not any("Fill it in" in remedy for remedy in remedies.values())


@pytest.mark.parametrize("language", ["en", "ko"])
@pytest.mark.parametrize("name", TEMPLATES)
def test_our_guidance_is_no_caption(tmp_path, name, language):
    study = xlram.load(written(tmp_path, name, True, language))._study
    assert study.findings == []
    assert [each for each in study.assumptions if each.name in study.tables] == []


def test_our_guidance_is_not_carried_into_a_result_as_the_analysts_note(tmp_path):
    workbook = result_of(written(tmp_path, "depot-interval", sample=True), tmp_path)
    assert workbook.cell("reliability_target").offset(0, 3).value is None
    assert xlram.load(workbook.path)._study.findings == []  # nor are folded keys hidden data


def test_the_summary_tells_a_stale_figure_from_a_failing_check(tmp_path):
    workbook = result_of(xlram.load(ROOT / "samples" / "life-data.xlsx"), tmp_path)
    assert "FAILS" not in workbook.text("Summary") and "out of date" not in workbook.text("Summary")
    workbook.edit("life_data_records", 1234, 0, "hours")
    summary = workbook.text("Summary")
    assert "These figures are out of date: Life" in summary and "FAILS" not in summary
    assert workbook["xlram_failed"] is True
    workbook.edit("annual_hours", -1)
    assert 'A check FAILS: "Every input is valid' in workbook.text("Summary")


def test_the_refusal_of_half_a_pair_names_what_to_enter():
    log = xlram.load(ROOT / "samples" / "repair-log.xlsx")
    log.update({"recurrence_repair_cost": 5, "recurrence_overhaul_cost": None})
    with pytest.raises(xlram.InputError) as refusal:
        xlram.run(log)
    label = GLOSSARY.inputs["recurrence_overhaul_cost"].label.english
    assert f'enter "{label}"' in refusal.value.problems[0].remedy
