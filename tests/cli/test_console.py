import io
import json
import sys
from pathlib import Path

import pytest

from tests.cli.support import finish, start, study
from tests.support.command import xlram
from tests.support.workbooks import ROOT
from xlram.cli import console, plain_letters
from xlram.study.progress import progress
from xlram.words import Text, Wording
from xlram.words.catalog import translations

HEAVY = {"numpy", "scipy", "pandas", "openpyxl", "xlsxwriter", "rich"}


@pytest.mark.parametrize("arguments", [["--help"], ["run", "--help"]])
def test_help_imports_no_numeric_library(arguments):
    code, output, errors = finish(start(*arguments, python=("-X", "importtime", "-m", "xlram")))
    imported = {line.rpartition("|")[2].strip() for line in errors.decode().splitlines()}
    assert (code, output[:6]) == (0, b"Usage:")
    assert "click" in imported
    assert not imported & HEAVY


def test_a_cp949_console_gets_korean_text_and_utf8_json():
    study("무인기 ✈.xlsx", study_language="ko", reliability_recovery_ratio=1)
    cp949 = {"PYTHONIOENCODING": "cp949"}
    code, output, errors = finish(start("run", "무인기 ✈.xlsx", env=cp949))
    assert (code, errors) == (0, b"")
    assert "저장하였습니다: 무인기 ?.result.xlsx" in output.decode("cp949")
    _, output, _ = finish(start("run", "무인기 ✈.xlsx", "--json", env=cp949))
    assert "니다" in json.loads(output.decode("utf-8"))["findings"][0]["message"]


@pytest.mark.parametrize("is_terminal", [True, False])
def test_progress_shows_on_a_terminal_only(monkeypatch, capsys, is_terminal):
    class Errors(io.StringIO):
        def isatty(self):
            return is_terminal

    monkeypatch.setattr(sys, "stderr", errors := Errors())
    monkeypatch.setattr(console, "QUIET_SECONDS", -1)
    monkeypatch.setenv("TERM", "xterm")
    with console.progress_shown(Wording()), progress(Text("Running the studies"), 2) as advance:
        advance(1)
    assert ("Running the studies" in errors.getvalue()) is is_terminal
    assert capsys.readouterr().out == ""


def test_ctrl_c_while_the_libraries_load_is_not_taken_for_a_difference(monkeypatch):
    class Interrupted:
        def __getattr__(self, name):
            raise KeyboardInterrupt

    with monkeypatch.context() as patch:
        patch.setitem(sys.modules, "xlram.analyses", Interrupted())
        done = xlram("compare", "a.xlsx")
    assert (done.exit_code, done.stderr) == (130, "Stopped. No file was left half written.\n")


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
def test_json_sent_to_a_full_disk_is_reported():
    with Path("/dev/full").open("wb") as full:
        code, _, errors = finish(start("check", study("a.xlsx"), "--json", stdout=full))
    assert (code, errors) == (2, b"The disk is full. Free some space and run again.\n")


def test_the_launcher_is_ascii_with_windows_line_ends_and_sound_jumps():
    text = (ROOT / "windows/xlram-drop.bat").read_bytes().decode("ascii")
    assert text.count("\n") == text.count("\r\n")
    lines = text.splitlines()
    jumps = {line.rpartition("goto ")[2] for line in lines if "goto " in line}
    assert jumps == {line[1:] for line in lines if line.startswith(":")}


def test_what_code_page_949_lacks_is_spelled_out():
    said = "10⁶ 10⁻⁵ 25 µm ₩5 1–2 é 정비".encode("cp949", plain_letters.HANDLER)
    assert said.decode("cp949") == "10^6 10^-5 25 um KRW 5 1-2 e 정비"


def test_every_message_survives_code_page_949():
    messages = [text for (_, english), ko in translations("ko").items() for text in (english, ko)]
    said = {text: text.encode("cp949", plain_letters.HANDLER) for text in messages}
    assert [text for text in messages if said[text].count(b"?") != text.count("?")] == []


@pytest.mark.parametrize(
    "command, step",
    [
        ("run", "xlram.study.runner.run_study"),
        ("run", "xlsxwriter.Workbook.close"),
        ("check", "xlram.cli.options.read_entries"),
    ],
)
def test_running_out_of_memory_is_said_plainly(command, step, monkeypatch):
    path = study("a.xlsx")
    xlram("run", path, "-o", "loads-the-modules.xlsx")
    monkeypatch.setattr(step, lambda *_: bytearray(2**62))
    done = xlram(command, path)
    assert (done.exit_code, "not enough memory" in done.stderr) == (2, True)
    assert not Path("a.result.xlsx").exists()
