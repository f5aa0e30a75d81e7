"""Writing a file whole or not at all, and never over someone's work."""

import errno
import os
import shutil
import time
from collections.abc import Iterable
from contextlib import suppress
from itertools import count
from pathlib import Path

from xlram.files.seal import is_as_written, seal_time, sealed
from xlram.study.problems import Problem, Refusal
from xlram.words import Text

# Virus scanners and search indexers hold a file for a moment after it is written.
RETRY_SECONDS = (0.05, 0.2, 0.5)
WORKBOOK_KINDS = (".xlsx", ".xlsm", ".xltx", ".xltm")


def is_locked(path: Path) -> bool:
    """Whether a file is there but may not be written, as on Windows while Excel has it open."""
    try:
        if path.is_file():
            path.open("r+b").close()
    except OSError as error:
        return isinstance(error, PermissionError)
    return False


def make_folder(folder: Path) -> None:
    try:
        folder.mkdir(parents=True, exist_ok=True)
    except OSError as error:
        cause = Text("The folder could not be made: {reason}.", reason=error.strerror or str(error))
        raise Refusal(
            Problem(str(folder), cause, Text("Choose another folder with -o."))
        ) from error


def refuse_bad_target(target: Path, inputs: Iterable[Path] = ()) -> None:
    """Refuse what can be seen to fail, before any work is spent on it."""
    try:
        problem = _target_problem(target, inputs)
    except OSError as error:
        problem = _write_problem(target, error)
    if problem:
        raise Refusal(problem)


def refuse_bad_workbook_target(target: Path, inputs: Iterable[Path] = ()) -> None:
    refuse_bad_target(target, inputs)
    if target.suffix.lower() != ".xlsx":
        cause = Text("Excel opens this workbook only under a name that ends in .xlsx.")
        raise Refusal(Problem(str(target), cause, Text("Choose another file name with -o.")))


def copy_suffix(source: Path) -> str:
    """A copy keeps the kind of its workbook, so that one with macros stays one."""
    return source.suffix.lower() if source.suffix.lower() in WORKBOOK_KINDS else ".xlsx"


def refuse_bad_copy_target(target: Path, source: Path, inputs: Iterable[Path]) -> None:
    refuse_bad_target(target, inputs)
    if target.suffix.lower() != (suffix := copy_suffix(source)):
        cause = Text(
            "Excel opens this copy only under a name that ends in {suffix}.", suffix=suffix
        )
        raise Refusal(Problem(str(target), cause, Text("Choose another file name with -o.")))


def write_whole(target: Path, content: bytes, inputs: Iterable[Path] = ()) -> Path | None:
    """Write `target`. On any failure the earlier file stays as it was.

    An earlier file that is not as xlram wrote it is kept under another name. That name is
    returned, for the caller to tell with `kept_note`.
    """
    refuse_bad_target(target, inputs)
    content = sealed(content)
    real = Path(os.path.realpath(target))  # a link goes on pointing at the result
    draft = real.with_name(f".xlram-{os.urandom(6).hex()}.tmp")
    try:
        try:
            with draft.open("xb") as file:
                with suppress(OSError):  # a result that was kept private stays so
                    shutil.copymode(real, draft)
                file.write(content)
                file.flush()
                os.fsync(file.fileno())
            with suppress(OSError):  # some network drives do not let a time be set
                seal_time(draft, content)
            kept = _take_place(draft, real)
        finally:
            draft.unlink(missing_ok=True)
    except OSError as error:
        raise Refusal(_write_problem(target, error)) from error
    return target.with_name(kept.name) if kept and not target.is_symlink() else kept


def kept_note(target: Path, kept: Path) -> Text:
    return Text(
        "The earlier {name} may hold your work, so it is kept as {path}",
        name=target.name,
        path=str(kept),
    )


def _take_place(draft: Path, target: Path) -> Path | None:
    if not target.exists() or not target.stat().st_size or is_as_written(target):
        _replace(draft, target)
        return None
    kept = _reserve_name(target)
    try:
        _replace(target, kept)
        _replace(draft, target)
    except BaseException:
        if not target.exists():
            kept.replace(target)
        elif not kept.stat().st_size:
            kept.unlink()
        raise
    return kept


def _reserve_name(target: Path) -> Path:
    """Make an empty `x.kept.xlsx`, or else `x.kept-2.xlsx`, so that no other run takes the name."""
    for number in count(1):
        kept = target.with_stem(target.stem + (f".kept-{number}" if number > 1 else ".kept"))
        with suppress(FileExistsError):
            kept.touch(exist_ok=False)
            break
    return kept


def _replace(draft: Path, target: Path) -> None:
    for seconds in RETRY_SECONDS:
        with suppress(PermissionError):
            draft.replace(target)
            return
        time.sleep(seconds)
    draft.replace(target)


def _target_problem(target: Path, inputs: Iterable[Path]) -> Problem | None:
    elsewhere = Text("Choose another file name with -o.")
    if target.is_dir():
        return Problem(str(target), Text("This is a folder."), elsewhere)
    if not target.parent.is_dir():
        return Problem(str(target), Text("Its folder does not exist."), elsewhere)
    if target.exists() and any(path.exists() and target.samefile(path) for path in inputs):
        return Problem(
            str(target), Text("This is an input, which is never overwritten."), elsewhere
        )
    if target.exists() and not target.is_file():
        return Problem(str(target), Text("This is not an ordinary file."), elsewhere)
    return _write_problem(target, PermissionError()) if is_locked(target) else None


def _write_problem(target: Path, error: OSError) -> Problem:
    if isinstance(error, PermissionError):
        return Problem(
            str(target),
            Text("The file is open in Excel, or may not be written."),
            Text("Close it and run again, or choose another file name with -o."),
        )
    if error.errno in (errno.ENOSPC, errno.EDQUOT):
        return Problem(
            str(target), Text("The disk is full."), Text("Free some space and run again.")
        )
    return Problem(
        str(target),
        Text("The file could not be written: {reason}.", reason=error.strerror or str(error)),
        Text("Choose another file name with -o."),
    )
