import json
import os
import shutil
import signal
import sys
from pathlib import Path

import openpyxl
import pytest

from tests.cli.support import (
    files,
    finish,
    meet,
    printed_json,
    square_or_die,
    start,
    stored,
    study,
    wait_until,
)
from tests.support.command import xlram
from tests.support.repair import repair_causes
from xlram.cli import batch
from xlram.cli.batch import pool, worker
from xlram.excel.write.book import write_book
from xlram.report.index import Abstract, index_document

INDEX = "xlram-index.xlsx"


@pytest.fixture
def no_workers(monkeypatch):
    """Starting processes is slow, and most tests are not about them."""
    monkeypatch.setattr(batch, "on_all_cores", lambda work, jobs: ((j, work(j)) for j in jobs))


def outcomes(*arguments):
    report = printed_json("run", *arguments)
    return {Path(s["input"]).as_posix(): bool(s["result"]) for s in report["studies"]}


def test_a_folder_is_run_past_its_bad_files_and_indexed():
    study("분석 1/a.xlsx", study_title="=1+1", study_marking="R&D only")
    study("분석 1/b.xlsx", reliability_mtbf="many")
    study("분석 1/무인기.xlsm", annual_hours=50, reliability_recovery_ratio=1)
    study("분석 1/deeper/c.xlsx")
    for name in ("old.xls", "~$a.xlsx", "._a.xlsx", "notes.txt"):
        Path("분석 1", name).write_bytes(b"something else")
    before = set(files("분석 1"))

    code, output, errors = finish(start("run", "분석 1", env={"PYTHONIOENCODING": "utf-8"}))
    assert code == 2
    assert "Results written: 2 of 4." in output.decode()
    assert "reliability_mtbf (Data!A2)" in errors.decode()
    assert set(files("분석 1")) - before == {"a.result.xlsx", "무인기.result.xlsx", INDEX}

    index = Path("분석 1", INDEX)
    a, b, old, korean = stored(index, "xlram_index")
    assert [row[0] for row in (a, b, old, korean)] == ["a.xlsx", "b.xlsx", "old.xls", "무인기.xlsm"]
    assert a[1].startswith("=1+1\nOverhaul every 2 years.")
    assert (b[1][:9], b[2:]) == ("NO RESULT", (None, None))
    findings = printed_json("run", "분석 1/무인기.xlsm")["findings"]
    assert korean[2] + korean[3] == len(findings) > 0
    assert stored(index, "xlram_index_figures") == [
        ("a.xlsx", "Interval by reliability", 2, "years"),
        ("a.xlsx", "Recommended interval", 2, "years"),
        ("a.xlsx", "Earliest limit", 2, "years"),
        ("무인기.xlsm", "Interval by reliability", "none", None),
        ("무인기.xlsm", "Recommended interval", "none", None),
    ]
    problem = stored(index, "xlram_index_problems")[0]
    assert problem[:2] == ("b.xlsx", 'reliability_mtbf\nData!A2, found "many"')
    assert stored(index, "xlram_index_problems")[1][:2] == ("old.xls", "The whole file")
    book = openpyxl.load_workbook(index)
    assert not any(cell.data_type == "f" for sheet in book for row in sheet for cell in row)
    assert all("R&&D only" in sheet.oddHeader.center.text for sheet in book)
    assert repair_causes(index) == []


@pytest.mark.usefixtures("no_workers")
class TestChoiceOfFiles:
    def test_json_gives_each_study_as_a_run_of_its_own_would(self):
        study("a.xlsx")
        done = xlram("run", "a.xlsx", "b.xlsx", "--json", "--set", "annual_hours=50", "-o", "x/y")
        report = json.loads(done.stdout)
        good, bad = report["studies"]
        alone = printed_json("run", "a.xlsx", "--set", "annual_hours=50")
        assert (done.exit_code, Path(report["index"])) == (2, Path("x/y", INDEX))
        assert all(good[key] == alone[key] for key in ("values", "tables", "findings"))
        assert (Path(good["result"]), good["problems"]) == (Path("x/y/a.result.xlsx"), [])
        assert (bad["result"], bad["problems"][0]["message"]) == (None, "There is no such file.")
        assert list(good) == list(bad)
        note = openpyxl.load_workbook(report["index"]).active["A4"].value
        assert "--set annual_hours=50" in note

    def test_earlier_output_is_skipped_under_any_name(self):
        study("a.xlsx")
        assert xlram("run", ".").exit_code == 0
        shutil.copy("a.result.xlsx", "final.xlsx")
        shutil.copy(INDEX, "march.xlsx")
        report = printed_json("run", ".")
        assert [each["input"] for each in report["studies"]] == ["a.xlsx"]
        assert report["skipped"] == ["final.xlsx", "march.xlsx"]
        assert [row[0] for row in stored(INDEX, "xlram_index")] == ["a.xlsx", *report["skipped"]]

    def test_the_names_that_a_shell_makes_of_a_pattern_can_be_run_twice(self):
        assert xlram("run", study("a.xlsx"), study("b.xlsx")).exit_code == 0
        Path("~$a.xlsx").write_bytes(b"lock")
        assert outcomes(*files()) == {"a.xlsx": True, "b.xlsx": True}
        assert outcomes("a.xlsx", "c.result.xlsx") == {"a.xlsx": True, "c.result.xlsx": False}

    def test_results_named_by_themselves_are_run_and_not_overwritten(self):
        xlram("run", study("a.xlsx"), study("b.xlsx"))
        both = ["a.result.xlsx", "b.result.xlsx"]
        assert outcomes(*both, INDEX) == dict.fromkeys(both, True)
        before = Path("a.result-2.xlsx").read_bytes()
        assert all(outcomes("a.result.xlsx", "a.result-2.xlsx").values())
        assert Path("a.result-2.xlsx").read_bytes() == before

    def test_of_two_studies_with_one_result_the_second_is_refused(self):
        study("one/a.xlsx")
        study("two/A.xlsx", annual_hours=50)
        assert outcomes("one", "two", "-o", "out") == {"one/a.xlsx": True, "two/A.xlsx": False}
        assert stored("out/a.result.xlsx", "reliability_interval_years") == 2
        Path("one/a.xls").write_bytes(b"the old format")
        assert outcomes("one") == {"one/a.xlsx": True, "one/a.xls": False}

    def test_a_file_named_twice_is_run_once_and_a_map_not_at_all(self):
        study("a.xlsx")
        book = openpyxl.Workbook()
        book.active.append(["name", "reference"])
        book.active.append(["annual_hours", "Data!A2"])
        book.save("map.xlsx")
        assert outcomes("a.xlsx", Path.cwd(), "--map", "map.xlsx") == {"a.xlsx": True}
        assert outcomes("a.xlsx", "map.xlsx", "--map", "map.xlsx") == {"a.xlsx": True}
        assert stored("a.result.xlsx", "reliability_interval_years") == 0.2

    def test_a_pattern_that_the_shell_left_alone_is_expanded(self):
        for name in ("uav[1].xlsx", "uav1.xlsx", "uav[1].result.xlsx"):
            study(name)
        assert outcomes("UAV[1]*.xlsx") == {"uav[1].xlsx": True}

    def test_the_index_replaces_nothing_but_an_index(self):
        before = study(INDEX).read_bytes()
        done = xlram("run", study("a.xlsx"), study("b.xlsx"))
        assert (done.exit_code, Path(INDEX).read_bytes()) == (2, before)
        assert "may hold your work" in done.stderr
        assert "Results written: 2 of 2." in done.stdout

    def test_the_index_is_in_the_language_that_the_studies_share(self):
        study("a.xlsx", study_language="ko")
        xlram("run", ".")
        assert stored(INDEX, "xlram_index_figures")[0][3] == "년"
        study("b.xlsx")
        xlram("run", ".")
        assert {row[3] for row in stored(INDEX, "xlram_index_figures")} == {"years"}
        assert stored("a.result.xlsx", "study_language") == "ko"

    @pytest.mark.parametrize(
        ("arguments", "message"),
        [
            (["empty"], "No workbook is here"),
            (["nowhere/*.xlsx"], "folder could not be read"),
            ([".", "-o", "all.xlsx"], "Give -o a folder"),
            ([".", "-o", "a.xlsx/out"], "folder could not be made"),
        ],
    )
    def test_bad_usage_writes_nothing(self, arguments, message):
        study("a.xlsx")
        Path("empty").mkdir()
        done = xlram("run", *arguments)
        assert (done.exit_code, done.stdout, files()) == (2, "", ["a.xlsx", "empty"])
        assert message in done.stderr

    def test_a_defect_costs_only_its_own_study(self, monkeypatch):
        write = worker.result_file
        monkeypatch.setattr(
            worker, "result_file", lambda r, keep: 1 / 0 if r["study_title"] else write(r, keep)
        )
        study("a.xlsx", study_title="unlucky")
        study("b.xlsx")
        assert outcomes(".") == {"a.xlsx": False, "b.xlsx": True}
        assert "ZeroDivisionError" in stored(INDEX, "xlram_index_problems")[0][2]


def test_a_long_index_is_printed_whole_whatever_its_names_and_markings():
    studies = [
        (Path(f"\udcb1 {n}.xlsx"), Abstract("Fine.", None, f"M&{n}", 0, 0)) for n in range(150)
    ]
    Path(INDEX).write_bytes(write_book(index_document(studies, [], [], "en")))
    sheet = openpyxl.load_workbook(INDEX).active
    assert sheet.print_area.endswith(f"${sheet.max_row}")
    assert stored(INDEX, "xlram_index")[-1][0] == "? 149.xlsx"
    assert sheet["A1"].value.endswith("M&149")


def test_a_dead_worker_is_reported_as_its_studys_problem(monkeypatch):
    monkeypatch.setattr(batch, "on_all_cores", lambda work, jobs: ((job, None) for job in jobs))
    study("a.xlsx")
    assert "ended abruptly" in printed_json("run", ".")["studies"][0]["problems"][0]["message"]


def test_the_death_of_a_worker_loses_no_other_job(monkeypatch):
    monkeypatch.setattr(pool, "_cores", lambda: 2)
    ended = sorted(pool.on_all_cores(square_or_die, [2, 13, 3, 4, 5]))
    assert ended == [(2, 4), (3, 9), (4, 16), (5, 25), (13, None)]


def test_jobs_run_at_the_same_time(monkeypatch):
    monkeypatch.setattr(pool, "_cores", lambda: 2)
    one, two = Path("one"), Path("two")
    assert len({pid for _, pid in pool.on_all_cores(meet, [(one, two), (two, one)])}) == 2


@pytest.mark.skipif(sys.platform == "win32", reason="needs process groups and named pipes")
@pytest.mark.parametrize("ctrl_c", [True, False], ids=["ctrl-c", "killed"])
def test_stopping_a_batch_ends_its_busy_workers_and_leaves_no_draft(ctrl_c):
    study("a.xlsx")
    os.mkfifo("endless.xlsx")  # its worker waits to read it, for good
    Path("endless.result.xlsx").write_bytes(b"earlier")
    process = start(
        *("run", "a.xlsx", "endless.xlsx"),
        start_new_session=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    )
    wait_until(Path("a.result.xlsx").exists)
    os.killpg(process.pid, signal.SIGINT) if ctrl_c else process.kill()
    code, _, errors = finish(process)
    if ctrl_c:
        assert (code, errors) == (130, b"Stopped. No file was left half written.\n")
    assert files() == ["a.result.xlsx", "a.xlsx", "endless.result.xlsx", "endless.xlsx"]
    assert Path("endless.result.xlsx").read_bytes() == b"earlier"
    assert stored("a.result.xlsx", "reliability_interval_years") == 2
