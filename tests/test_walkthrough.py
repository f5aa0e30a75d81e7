"""The analysis of docs/adding-an-analysis.md, built from that page's own code."""

import re
import subprocess
import sys
import types

import pytest

import xlram
from tests.support.uav import codes, problems
from tests.support.workbooks import ROOT, assert_sound, result_of
from xlram.study.glossary import Glossary

PAGE = (ROOT / "docs" / "adding-an-analysis.md").read_text(encoding="utf-8")
CODE = "\n".join(re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL))
# 11 hours at 4 a battery, by hand: 3 batteries.
INPUTS = {
    "battery_life_hours": 4,
    "battery_most": 3,
    "battery_legs": [["leg", "hours"], ["out", 4], ["watch", 3.5], ["back", 3.5]],
}


@pytest.fixture(autouse=True)
def battery(monkeypatch):
    module = types.ModuleType("battery")
    monkeypatch.setitem(sys.modules, "battery", module)
    exec(CODE, vars(module))
    monkeypatch.setattr("xlram.api.GLOSSARY", Glossary([module.ANALYSIS]))
    return module


def test_it_runs_and_its_workbook_follows_edits(tmp_path):
    results = xlram.run(INPUTS)
    assert results["battery_needed"] == 3 and not codes(results)
    workbook = result_of(INPUTS, tmp_path)
    assert_sound(workbook)
    workbook.edit("battery_most", 2)
    assert "more than can be carried" in workbook.text("Summary")


def test_one_rule_refuses_a_study_and_fails_a_check(tmp_path):
    refused = problems(INPUTS | {"battery_life_hours": 3.75})
    assert "runs for 3.75 hours" in refused["battery_legs.hours"].message
    workbook = result_of(INPUTS, tmp_path)
    workbook.edit("battery_life_hours", 3.75)
    assert workbook["xlram_failed"] is True


def test_a_misspelled_name_in_a_formula_says_where(battery, tmp_path):
    exec(CODE.replace("/battery_life_hours", "/battery_lfie_hours"), vars(battery))
    xlram.api.GLOSSARY = Glossary([battery.ANALYSIS])
    with pytest.raises(Exception, match=r"On Batteries, in =ROUNDUP.*battery_lfie_hours is on no"):
        result_of(INPUTS, tmp_path)


def test_a_misspelled_name_in_a_model_is_a_type_error(tmp_path):
    pytest.importorskip("mypy", reason="the lint extra is not installed")
    model = CODE[: CODE.index("from xlram.study.findings")]
    wrong = model.replace("study.life_hours", "study.lfie_hours").replace("(needed=", "(neded=")
    (tmp_path / "battery.py").write_text(wrong, encoding="utf-8")
    command = [sys.executable, "-m", "mypy", "--follow-imports=silent", tmp_path / "battery.py"]
    said = subprocess.run(command, cwd=ROOT, capture_output=True, text=True).stdout
    assert '"Inputs" has no attribute "lfie_hours"' in said
    assert 'Unexpected keyword argument "neded"' in said
