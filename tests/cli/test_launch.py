"""The Windows launcher's command, with a stand-in for the program that opens a workbook."""

import os
from pathlib import Path

import pytest
from click.testing import CliRunner

from tests.own_model.support import INPUT_LINES, INPUTS, workbook
from xlram.cli import xlram

NAMES = {line.split(",")[0]: f"=In!$A${line[-1]}" for line in INPUT_LINES}


@pytest.fixture
def opened(monkeypatch, tmp_path):
    paths = []
    monkeypatch.setattr(os, "startfile", paths.append, raising=False)
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    return paths


def launch(*dropped, typed=None):
    return CliRunner().invoke(xlram, ["launch", *map(str, dropped)], input=typed)


def test_a_dropped_workbook_is_run_and_its_result_opened(opened, tmp_path):
    assert launch(workbook(tmp_path / "a.xlsx", {"In": INPUTS}, NAMES)).exit_code == 0
    assert opened == [tmp_path.resolve() / "a.result.xlsx"] and opened[0].exists()


def test_after_a_refusal_no_earlier_result_is_opened(opened, tmp_path):
    (tmp_path / "a.result.xlsx").write_text("earlier")
    assert launch(workbook(tmp_path / "a.xlsx", {"In": INPUTS | {"A5": 80}}, NAMES)).exit_code == 2
    assert opened == []


def test_a_double_click_offers_the_templates_and_replaces_no_file(opened):
    assert "depot-interval" in launch(typed="\n").output and opened == []
    for _ in range(2):
        assert launch(typed="99\n1\nn\n").exit_code == 0
    assert [path.name for path in opened] == ["calibration.xlsx", "calibration-2.xlsx"]


def test_a_typed_command_is_handed_on(opened):
    assert "version" in launch("--version").output and "spares" in launch("new").output
    assert opened == []
