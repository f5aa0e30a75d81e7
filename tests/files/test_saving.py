import errno
import os
import signal
import sys
from pathlib import Path

import pytest

from xlram.files import saving
from xlram.files.saving import refuse_bad_target, write_whole
from xlram.study.problems import Refusal

posix_only = pytest.mark.skipif(sys.platform == "win32", reason="needs POSIX files")


@pytest.fixture
def earlier(tmp_path, monkeypatch):
    monkeypatch.setattr(saving, "RETRY_SECONDS", (0, 0))
    path = tmp_path / "결과 1.xlsx"
    write_whole(path, b"earlier")
    return path


def contents(path):
    return [each.read_bytes() for each in path.parent.iterdir()]


def cause(call, *arguments):
    with pytest.raises(Refusal) as caught:
        call(*arguments)
    return caught.value.worded().problems[0].message


def failing(error):
    def fail(*arguments):
        raise error

    return fail


def test_a_file_is_replaced_and_no_draft_is_left(earlier):
    write_whole(earlier, b"new")
    assert contents(earlier) == [b"new"]


@pytest.mark.parametrize("call", ["fsync", "replace"])
@pytest.mark.parametrize(
    ("number", "message"),
    [
        (errno.ENOSPC, "disk is full"),
        (errno.EDQUOT, "disk is full"),
        (errno.EACCES, "open in Excel"),
        (errno.EIO, "could not be written: Reason."),
    ],
)
def test_a_fault_is_worded_and_leaves_the_earlier_file(earlier, monkeypatch, call, number, message):
    monkeypatch.setattr(os, call, failing(OSError(number, "Reason")))
    assert message in cause(write_whole, earlier, b"new")
    assert contents(earlier) == [b"earlier"]


@pytest.mark.parametrize("call", ["fsync", "replace"])
def test_ctrl_c_leaves_the_earlier_file(earlier, monkeypatch, call):
    monkeypatch.setattr(os, call, failing(KeyboardInterrupt()))
    with pytest.raises(KeyboardInterrupt):
        write_whole(earlier, b"new")
    assert contents(earlier) == [b"earlier"]


@posix_only
def test_a_write_that_the_system_cuts_short_leaves_the_earlier_file(earlier):
    import resource

    limits = resource.getrlimit(resource.RLIMIT_FSIZE)
    handler = signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (1000, limits[1]))
    try:
        message = cause(write_whole, earlier, bytes(100_000))
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        signal.signal(signal.SIGXFSZ, handler)
    assert "could not be written" in message
    assert contents(earlier) == [b"earlier"]


def test_a_brief_lock_is_waited_out(earlier, monkeypatch):
    attempts = iter([failing(PermissionError()), failing(PermissionError()), os.replace])
    monkeypatch.setattr(os, "replace", lambda *paths: next(attempts)(*paths))
    write_whole(earlier, b"new")
    assert contents(earlier) == [b"new"]


def test_a_locked_file_is_refused_before_any_work(earlier, monkeypatch):
    monkeypatch.setattr(Path, "open", failing(PermissionError()))
    assert "open in Excel" in cause(refuse_bad_target, earlier)


def test_an_input_is_known_under_another_name(earlier):
    other = earlier.with_name("other.xlsx")
    other.hardlink_to(earlier)
    assert "never overwritten" in cause(write_whole, other, b"new", [earlier])
    assert other.read_bytes() == b"earlier"


@posix_only
def test_a_link_and_the_permissions_are_kept(earlier):
    earlier.chmod(0o600)
    link = earlier.with_name("link.xlsx")
    link.symlink_to(earlier)
    write_whole(link, b"new")
    assert link.is_symlink()
    assert (earlier.read_bytes(), earlier.stat().st_mode & 0o777) == (b"new", 0o600)


@posix_only
def test_a_pipe_is_not_replaced(tmp_path):
    os.mkfifo(pipe := tmp_path / "pipe.xlsx")
    assert "not an ordinary file" in cause(write_whole, pipe, b"new")
    assert pipe.is_fifo()
