"""Each test is a script of what the analyst does, one step a poll; its end is Ctrl-C."""

import json
from pathlib import Path
from types import SimpleNamespace

import pytest

from tests.cli.support import files, stored, study
from tests.support.command import xlram
from xlram.cli import watch

PAUSE = [None] * 3


@pytest.fixture
def watching(monkeypatch):
    def run(script, *arguments):
        steps = iter(script)

        def poll(seconds):
            for step in steps:
                return step and step()
            raise KeyboardInterrupt

        monkeypatch.setattr(watch, "time", SimpleNamespace(sleep=poll, strftime=lambda _: "09:00"))
        done = xlram("run", "a.xlsx", "--watch", "--json", *arguments)
        assert done.exit_code == 130
        runs = map(json.loads, done.stdout.splitlines())
        return [run["values"]["reliability_interval_years"] for run in runs], done.stderr

    return run


def save(**changes):
    return lambda: study("draft", **changes).replace("a.xlsx")


def test_excels_save_by_rename_gives_one_run(watching):
    study("a.xlsx")
    script = [
        *PAUSE,
        lambda: study("4F2A1000", annual_hours=50),
        lambda: Path("a.xlsx").rename("B71C.tmp"),
        *PAUSE,
        lambda: Path("4F2A1000").rename("a.xlsx"),
        lambda: Path("B71C.tmp").unlink(),
        *PAUSE * 3,
    ]
    years, errors = watching(script)
    assert years == [2, 4]
    assert "Problems" not in errors
    assert files() == ["a.result.xlsx", "a.xlsx"]


def test_a_file_still_being_written_is_left_to_finish(watching):
    study("a.xlsx")
    whole = study("b.xlsx", annual_hours=50).read_bytes()
    parts = [lambda n=n: Path("a.xlsx").write_bytes(whole[:n]) for n in (10, 500, len(whole))]
    years, errors = watching([*parts, *PAUSE])
    assert (years, "Problems" in errors) == ([2, 4], False)


def test_it_goes_on_after_a_refusal_and_after_a_deletion(watching):
    study("a.xlsx", annual_hours="many")
    gone = [Path("a.xlsx").unlink, *[None] * (watch.POLLS_WHILE_MISSING + 1)]
    years, errors = watching([save(), *PAUSE, *gone, save(annual_hours=25), *PAUSE])
    assert years == [2, 8]
    assert errors.count('found "many"') == errors.count("There is no such file.") == 1


def test_a_locked_result_is_written_once_it_is_closed(watching, monkeypatch):
    study("a.xlsx")
    held = []
    for module in ("xlram.files.saving", "xlram.cli.watch"):
        monkeypatch.setattr(f"{module}.is_locked", lambda path: bool(held))
    opened = [lambda: held.append("Excel"), *PAUSE]
    closed = [held.clear, *PAUSE]
    years, errors = watching([*opened, *closed, *opened, save(annual_hours=50), *PAUSE, *closed])
    assert years == [2, 4]
    assert errors.count("open in Excel") == errors.count("when a.result.xlsx is closed") == 1
    assert stored("a.result.xlsx", "reliability_interval_years") == 4


def test_the_map_and_csv_files_are_followed_even_if_missing_at_first(watching):
    study("a.xlsx", reliability_mtbpm=None, mine=0.9)
    Path("map.csv").write_text("name,reference\nreliability_target,Data!A5\n")
    script = [
        lambda: Path("정비 tasks.csv").write_text("task,frequency\noil,1\n"),
        *PAUSE,
        lambda: Path("정비 tasks.csv").write_text("task,frequency\noil,0.5\n"),
        *PAUSE,
        lambda: Path("map.csv").write_text("name,reference\nreliability_target,mine\n"),
        *PAUSE,
    ]
    years, _ = watching(script, "--map", "map.csv", "--set", "reliability_tasks=@정비 tasks.csv")
    assert years == [2, 4, 2]  # 2 actions at 1 a year; 2 at 0.5; 1 at 0.5


@pytest.mark.parametrize(
    ("inputs", "message"), [(["."], "Only one workbook"), (["typo.xlsx"], "no such file")]
)
def test_what_cannot_be_watched_is_refused(inputs, message):
    done = xlram("run", *inputs, "--watch")
    assert done.exit_code == 2
    assert message in done.stderr
