"""A file in the way is kept, unless it is exactly as xlram wrote it."""

import json
import logging
import os
import zipfile
from io import BytesIO
from pathlib import Path

import openpyxl
import pytest

from tests.cli.support import SMALL, files, study
from tests.support.command import xlram
from tests.support.workbooks import ROOT
from xlram import run
from xlram.cli import watch
from xlram.files.saving import write_whole
from xlram.study.problems import Refusal


def add_a_sheet(path):
    book = openpyxl.load_workbook(path)
    book.create_sheet("Mine")["A1"] = "a day's work"
    book.save(path)
    return Path(path).read_bytes()


def document(text, comment=b""):
    content = BytesIO()
    with zipfile.ZipFile(content, "w") as package:
        package.writestr("text.xml", text)
        package.comment = comment
    return content.getvalue()


def test_an_untouched_result_is_replaced_also_as_a_renamed_copy():
    xlram("run", study("a.xlsx"))
    Path("b.xlsx").write_bytes(Path("a.result.xlsx").read_bytes())
    for target in ("a.result.xlsx", "b.xlsx"):
        assert "kept" not in xlram("run", "a.xlsx", "--set", "annual_hours=50", "-o", target).output
    assert files() == ["a.result.xlsx", "a.xlsx", "b.xlsx"]


def test_each_edited_result_is_kept_under_a_name_of_its_own():
    xlram("run", study("a.xlsx"))
    first = add_a_sheet("a.result.xlsx")
    assert "it is kept as a.result.kept.xlsx" in xlram("run", "a.xlsx").stdout
    second = add_a_sheet("a.result.xlsx")
    done = xlram("run", "a.xlsx", "--json", "--lang", "ko")
    assert json.loads(done.stdout_bytes)["format"] == 1
    assert "보관하였습니다: a.result.kept-2.xlsx" in done.stderr
    assert Path("a.result.kept.xlsx").read_bytes() == first
    assert Path("a.result.kept-2.xlsx").read_bytes() == second


@pytest.mark.parametrize("command", ["fill", "compare"])
def test_fill_and_compare_keep_a_file_in_the_way(command):
    work = study("out.xlsx").read_bytes()
    done = xlram(
        command,
        ROOT / "examples/depot-interval.result.xlsx",
        "-o",
        "out.xlsx",
        *["--overwrite-formulas"] * (command == "fill"),
    )
    assert "it is kept as out.kept.xlsx" in done.stdout
    assert Path("out.kept.xlsx").read_bytes() == work


def test_a_batch_keeps_edited_results_and_its_index_and_never_runs_them():
    study("a.xlsx")
    xlram("run", ".")
    work = {name: add_a_sheet(f"{name}.xlsx") for name in ("a.result", "xlram-index")}
    said = xlram("run", ".").stdout
    for name, content in work.items():
        assert f"it is kept as {name}.kept.xlsx" in said
        assert Path(f"{name}.kept.xlsx").read_bytes() == content
    assert "Results written: 1 of 1." in xlram("run", ".").stdout


def test_watching_keeps_a_result_that_was_edited_between_saves(monkeypatch):
    work = []

    def edit_then_stop(*_):
        if work:
            raise KeyboardInterrupt
        work.append(add_a_sheet("a.result.xlsx"))

    monkeypatch.setattr(watch, "_wait", edit_then_stop)
    assert "a.result.kept.xlsx" in xlram("run", study("a.xlsx"), "--watch").stdout
    assert [Path("a.result.kept.xlsx").read_bytes()] == work


def test_saving_from_python_keeps_the_file_and_logs_its_name(caplog):
    work = study("a.xlsx").read_bytes()
    with caplog.at_level(logging.WARNING, "xlram"):
        run(SMALL).save("a.xlsx")
    assert "a.kept.xlsx" in caplog.text
    assert Path("a.kept.xlsx").read_bytes() == work


def test_the_result_of_a_result_takes_the_next_number():
    xlram("run", study("a.xlsx"))
    assert "Wrote a.result-2.xlsx" in xlram("run", "a.result.xlsx").stdout
    assert xlram("run", "a.result.xlsx", "a.result-2.xlsx").exit_code == 0
    assert files()[:4] == [*(f"a.result-{n}.xlsx" for n in (2, 3, 4)), "a.result.xlsx"]


@pytest.mark.parametrize("name, written", [("a.docx", document), ("a.csv", str.encode)])
def test_any_kind_of_file_is_known_by_its_content_under_any_name(name, written):
    path = Path(name)
    write_whole(Path("first"), written("one"))
    Path("first").rename(path)
    assert write_whole(path, written("two")) is None
    # One letter changes, while the size, the time and any comment stay as they were.
    status = path.stat()
    path.write_bytes(path.read_bytes().replace(b"two", b"too"))
    os.utime(path, ns=(status.st_atime_ns, status.st_mtime_ns))
    assert b"too" in write_whole(path, written("three")).read_bytes()


def test_a_zips_own_comment_stays_and_seals_do_not_pile_up():
    path = Path("a.xlsx")
    write_whole(path, document("one", b"mine "))
    once = path.read_bytes()
    write_whole(path, once)
    assert path.read_bytes() == once
    with zipfile.ZipFile(path) as package:
        assert (package.comment[:5], package.read("text.xml")) == (b"mine ", b"one")


def test_a_failure_after_the_move_brings_the_earlier_file_back(monkeypatch):
    def refuse_drafts(source, target, replace=os.replace):
        if str(source).endswith(".tmp"):
            raise OSError("no")
        replace(source, target)

    work = study("a.xlsx").read_bytes()
    monkeypatch.setattr(os, "replace", refuse_drafts)
    with pytest.raises(Refusal):
        write_whole(Path("a.xlsx"), b"new")
    assert (files(), Path("a.xlsx").read_bytes()) == (["a.xlsx"], work)
