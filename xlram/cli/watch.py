"""`xlram run --watch`: a run on every save.

Files are polled, since that also works on network drives. They are never opened to be polled:
on Windows, that could make Excel's save fail.
"""

import re
import time
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NoReturn

import click

from xlram.files.saving import is_locked
from xlram.study.problems import Refusal
from xlram.words import Text, Wording

POLL_SECONDS = 0.25
# Excel saves to another name, moves the old file away, and renames the new one.
POLLS_WHILE_MISSING = 20
_FROM_FILE = re.compile(r"""'?[^=\[]+=\s*@\s*"?(.+?)"?\s*'?""")

Stamp = tuple[int, int, int] | None


def files_read(source: Path, settings: Sequence[str], map_path: Path | None) -> list[Path]:
    """Taken from the command line, so that a file is followed even while it is refused."""
    tables = [Path(found[1]) for each in settings if (found := _FROM_FILE.fullmatch(each))]
    return list(dict.fromkeys([source, *([map_path] if map_path else []), *tables]))


def run_on_every_save(
    run: Callable[[], str], paths: Sequence[Path], target: Path, language: str | None
) -> NoReturn:
    """`run` returns the study's language. The workbook, first of `paths`, must be there now."""
    spoken, mistyped = language or "en", _stamp(paths[0]) is None
    while True:
        # Taken before the run, so that a save during it is not missed.
        stamps, locked = _stamps(paths), is_locked(target)
        try:
            spoken, locked = run(), False
        except Refusal as refusal:
            if mistyped:
                raise
            spoken = language or refusal.language or spoken
            click.echo(str(refusal.worded(spoken)), err=True)
            locked = locked or is_locked(target)
        lines = [
            Text(
                "{time} Waiting for a save of {files}. Press Ctrl-C to stop.",
                time=time.strftime("%H:%M:%S"),
                files=[path.name for path in paths],
            )
        ]
        if locked:
            lines.append(Text("The run is repeated when {path} is closed.", path=target.name))
        click.echo("\n" + " ".join(map(Wording(spoken).say, lines)) + "\n", err=True)
        _wait(paths, stamps, target if locked else None)


def _wait(paths: Sequence[Path], as_run: list[Stamp], locked: Path | None) -> None:
    """Until the files have changed and come to rest, or the locked result is free."""
    previous, at_rest = as_run, 0
    while True:
        time.sleep(POLL_SECONDS)
        now = _stamps(paths)
        previous, at_rest = now, at_rest + 1 if now == previous else 0
        gone = any(then and not stamp for then, stamp in zip(as_run, now, strict=True))
        due = now != as_run or (locked and not is_locked(locked))
        if due and at_rest >= (POLLS_WHILE_MISSING if gone else 1):
            return


def _stamps(paths: Sequence[Path]) -> list[Stamp]:
    return [_stamp(path) for path in paths]


def _stamp(path: Path) -> Stamp:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size, status.st_ino
