"""A study that counts km or rounds: other labels and accepted units, and the same mathematics."""

import re

import openpyxl
import pytest

import xlram
from tests.analyses.life_data.records import NIST, study
from tests.support.workbooks import Workbook
from xlram.analyses import GLOSSARY
from xlram.intake.validation import read_study
from xlram.own_model.model import read_entries
from xlram.saving import template_workbook
from xlram.templates import TEMPLATES

DECAY = {"annual_hours": 4000, "reliability_mtbf": 900, "reliability_mtbpm": 100}
DECAY |= {"reliability_recovery_ratio": 0.999, "reliability_target": 0.8}
WEAR = {"maintainability_scale": "life_data_scale", "maintainability_shape": "life_data_shape"}
WEAR |= {"maintainability_planned_cost": 1, "maintainability_unplanned_cost": 6}
IN_KM = {"study_usage_unit": "km"}


@pytest.mark.parametrize(
    ("usage", "typed", "read"),
    [
        ("km", "1,200 km", 1200),
        ("Kilometres", "100 miles", 160.9344),
        ("miles", "1.609344 km", 1),
        ("rounds", "3천 발", 3000),
        ("cycles", "2 thousand cycles", 2000),
    ],
)
def test_a_value_may_carry_the_unit_of_use(usage, typed, read):
    inputs = DECAY | {"study_usage_unit": usage, "reliability_mtbpm": typed}
    assert xlram.run(inputs)["reliability_mtbpm_used"] == pytest.approx(read)


@pytest.mark.parametrize(
    ("inputs", "words"),
    [
        (DECAY | IN_KM | {"reliability_mtbpm": "100 hours"}, "Type the value in km"),
        (DECAY | {"reliability_mtbpm": "100 km"}, "Type the value in hours"),
        (
            IN_KM | {"life_data_records": [["Age (hours)", "state"], [5, "F"]]},
            "Type the value in km",
        ),
        (study([(5, "F", 1, 6)], **IN_KM), "age of 5 km"),
        (
            study(NIST, **IN_KM, blocks_target_mtbf="life_data_scale"),
            "not a number in this input's unit",
        ),
    ],
)
def test_refusals(inputs, words):
    with pytest.raises(xlram.InputError, match=words):
        xlram.run(inputs)


def test_the_unit_alone_may_head_the_ages():
    records = [["km", "state", "count"], *NIST]
    results = xlram.run(IN_KM | {"life_data_records": records})
    assert results["life_data_scale"] == pytest.approx(606.528, abs=1e-3)  # NIST 8.4.1.3


def test_the_hours_that_a_template_shows_give_way_to_the_unit_chosen_in_it(tmp_path):
    path = tmp_path / "sample.xlsx"
    path.write_bytes(template_workbook(TEMPLATES["life-data"], GLOSSARY, True, "en"))
    in_hours, book = xlram.run(path), openpyxl.load_workbook(path)
    ((sheet, cell),) = book.defined_names["study_usage_unit"].destinations
    book[sheet][cell.replace("$", "")] = "rounds"
    book.save(path)
    assert (
        xlram.run(path)["maintainability_interval_years"]
        == in_hours["maintainability_interval_years"]
    )


@pytest.mark.parametrize(
    ("language", "hours"),
    [("en", r"\d hours|\(hours|^hours a|an hour"), ("ko", r"\d\d ?시간| \(시간\)|/시간|시간/")],
)
def test_a_result_speaks_of_km_and_runs_again(language, hours, tmp_path):
    results = xlram.run(study(NIST, **DECAY, **WEAR, **IN_KM, study_language=language))
    results.save(tmp_path / "result.xlsx")
    workbook = Workbook(tmp_path / "result.xlsx")
    text = "\n".join(map(workbook.text, workbook.book.sheetnames))
    assert re.search(r"607 ?km", text)
    assert re.findall(f".*(?:{hours}).*", text, re.MULTILINE) == []
    again = xlram.run(workbook.path)
    assert again["reliability_interval_years"] == results["reliability_interval_years"]
    assert again["maintainability_interval_years"] == results["maintainability_interval_years"]


@pytest.mark.parametrize("language", ["en", "ko"])
@pytest.mark.parametrize("template", [name for name in TEMPLATES if name != "repair-log"])
def test_no_text_of_a_template_in_hours_stands_against_km(template, language, tmp_path):
    path = tmp_path / "sample.xlsx"
    path.write_bytes(template_workbook(TEMPLATES[template], GLOSSARY, True, language))
    entries = read_entries(path, ["study_usage_unit=km"], None, GLOSSARY)
    problems = read_study(entries, GLOSSARY)[1]
    assert [each for each in problems if each.name in GLOSSARY.inputs and each.found] == []
