"""What commands print: text for any console, JSON, refusals and progress."""

import errno
import io
import json
import math
import os
import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import click

from xlram.cli import plain_letters
from xlram.cli.memory import memory_shortage_refused
from xlram.files.saving import kept_note
from xlram.study import progress
from xlram.study.problems import InputError, Refusal
from xlram.words import Join, Text, Wording

BAD_INPUT = 2
INTERRUPTED = 130
QUIET_SECONDS = 1.0


def prepare_streams() -> None:
    """A legacy console, such as a CP949 one, lacks some characters; that must not stop a run."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors=plain_letters.HANDLER)


def print_json(content: Any) -> None:
    text = json.dumps(content, ensure_ascii=False, allow_nan=False, default=str)
    click.echo(text.encode("utf-8", errors="replace"))


def print_kept(target: Path, kept: Path | None, wording: Wording, as_json: bool = False) -> None:
    """Say where an earlier file went, if `write_whole` kept one."""
    if kept:
        click.echo(wording.say(kept_note(target, kept)), err=as_json)


def problems_as_json(error: InputError) -> list[dict[str, Any]]:
    def found(value: Any) -> Any:
        is_odd = isinstance(value, float) and not math.isfinite(value)
        return value if isinstance(value, int | float | None) and not is_odd else str(value)

    return [vars(problem) | {"found": found(problem.found)} for problem in error.problems]


@contextmanager
def refusals_reported(language: str | None) -> Iterator[None]:
    try:
        with memory_shortage_refused():
            yield
    except Refusal as refusal:
        click.echo(str(refusal.worded(language)), err=True)
        sys.exit(BAD_INPUT)
    except KeyboardInterrupt:
        stopped = Text("Stopped. No file was left half written.")
        click.echo(Wording(language or "en").say(stopped), err=True)
        sys.exit(INTERRUPTED)
    except OSError as error:  # as when the JSON is redirected to a file
        if error.errno not in (errno.ENOSPC, errno.EDQUOT):
            raise
        # Or Python would try again, and fail, as it exits.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        full = Join([Text("The disk is full."), Text("Free some space and run again.")])
        click.echo(Wording(language or "en").say(full), err=True)
        sys.exit(BAD_INPUT)


@contextmanager
def progress_shown(wording: Wording) -> Iterator[None]:
    """On a terminal, show a bar for whatever work outlasts a second."""

    @contextmanager
    def bar(label: Text, total: float) -> Iterator[progress.Advance]:
        started, done, shown = time.monotonic(), 0.0, None
        with ExitStack() as stack:

            def advance(amount: float) -> None:
                nonlocal done, shown
                done += amount
                if shown is None and time.monotonic() - started > QUIET_SECONDS:
                    from rich.console import Console
                    from rich.progress import Progress

                    shown = Progress(console=Console(stderr=True), transient=True)
                    stack.enter_context(shown).add_task(wording.say(label), total=total)
                if shown is not None:
                    shown.update(shown.task_ids[0], completed=done)

            yield advance

    token = progress.display.set(bar if sys.stderr.isatty() else None)
    try:
        yield
    finally:
        progress.display.reset(token)
