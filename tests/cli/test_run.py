import errno
import json
import os
from pathlib import Path

import pytest

from tests.cli.support import files, printed_json, stored, study
from tests.support.command import xlram


def test_the_result_goes_beside_the_input_and_the_headline_is_printed():
    source = study("국방 자료/무인기 v1.2 [안].xlsx")
    done = xlram("run", source)
    result = source.with_name("무인기 v1.2 [안].result.xlsx")
    assert (done.exit_code, done.stderr) == (0, "")
    assert "  Interval by reliability: 2.00 years\n" in done.stdout
    assert done.stdout.endswith(f"Wrote {result}\n")
    assert stored(result, "reliability_interval_hours") == 200


def test_json_is_all_that_is_printed():
    done = xlram("run", study("a.xlsx"), "--json", "-o", "b.xlsx", "--set", "annual_hours=50")
    report = json.loads(done.stdout)
    assert list(report) == ["format", "values", "tables", "findings"]
    assert report["values"]["reliability_interval_years"] == 4
    assert (done.stderr, files()) == ("", ["a.xlsx", "b.xlsx"])


def test_the_result_may_go_into_a_folder():
    Path("out").mkdir()
    assert xlram("run", study("in/a.xlsx"), "-o", "out").exit_code == 0
    assert (files("in"), files("out")) == (["a.xlsx"], ["a.result.xlsx"])


def test_a_result_is_a_valid_input():
    assert printed_json("run", study("a.xlsx")) == printed_json("run", "a.result.xlsx")


def test_a_refusal_lists_everything_and_keeps_the_earlier_result():
    Path("a.result.xlsx").write_bytes(b"earlier")
    source = study("a.xlsx", reliability_mtbf="many", reliability_target=2)
    done = xlram("run", source, "--json", "--set", "anual_hours=5")
    assert (done.exit_code, done.stdout) == (2, "")
    for part in ("Problems found: 3", 'Data!A2), found "many"', "Data!A5), found 2", "anual_hours"):
        assert part in done.stderr
    assert Path("a.result.xlsx").read_bytes() == b"earlier"


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ([], "Missing argument"),
        (["a.xlsx", "--lang", "fr"], "--lang"),
        (["missing.xlsx"], "There is no such file."),
        (["x" * 300 + ".xlsx"], "Problems found: 1"),
        (["tasks.csv"], "This is a text file"),
        (["a.xlsx", "-o", "a.xlsx"], "never overwritten"),
        (["a.xlsx", "-o", "tasks.csv", "--set", "reliability_tasks=@tasks.csv"], "overwritten"),
        (["a.xlsx", "-o", "b.csv"], "ends in .xlsx"),
        (["a.xlsx", "-o", "nowhere/b.xlsx"], "folder does not exist"),
    ],
)
def test_bad_usage_exits_2_and_changes_nothing(arguments, message):
    before = study("a.xlsx", reliability_mtbpm=None if "--set" in arguments else 100).read_bytes()
    Path("tasks.csv").write_text("task,frequency\noil,1\n")
    done = xlram("run", *arguments)
    assert (done.exit_code, done.stdout) == (2, "")
    assert message in done.stderr
    assert (files(), Path("a.xlsx").read_bytes()) == (["a.xlsx", "tasks.csv"], before)


@pytest.mark.parametrize("inputs", [["a.xlsx"], ["."]], ids=["one", "batch"])
@pytest.mark.parametrize(
    ("call", "fault", "code", "message"),
    [
        ("fsync", OSError(errno.ENOSPC, "No space"), 2, "The disk is full."),
        ("replace", PermissionError(errno.EACCES, "In use"), 2, "open in Excel"),
        ("fsync", KeyboardInterrupt(), 130, "Stopped."),
    ],
    ids=["full", "locked", "ctrl-c"],
)
def test_a_fault_leaves_the_earlier_result_whole(monkeypatch, inputs, call, fault, code, message):
    def fail(*arguments):
        raise fault

    study("a.xlsx")
    Path("a.result.xlsx").write_bytes(b"earlier")
    monkeypatch.setattr(os, call, fail)
    monkeypatch.setattr("xlram.files.saving.RETRY_SECONDS", ())
    done = xlram("run", *inputs)
    assert done.exit_code == code
    assert message in done.stderr
    assert files() == ["a.result.xlsx", "a.xlsx"]
    assert Path("a.result.xlsx").read_bytes() == b"earlier"
