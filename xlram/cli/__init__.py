"""The `xlram` command. Its modules import the numeric libraries only once a command runs."""

import atexit
import gc
import os

import click

from xlram.cli.check import check
from xlram.cli.compare import compare
from xlram.cli.console import prepare_streams, refusals_reported
from xlram.cli.fill import fill
from xlram.cli.launch import launch
from xlram.cli.map import propose_map
from xlram.cli.new import new
from xlram.cli.report import report
from xlram.cli.run import run
from xlram.version import VERSION


class _Commands(click.Group):
    def invoke(self, ctx: click.Context) -> object:
        # For Ctrl-C while the libraries load, click would exit 1, which means "differences".
        with refusals_reported(None):
            return super().invoke(ctx)


@click.group(
    cls=_Commands,
    commands=[new, run, report, check, propose_map, compare, fill, launch],
    context_settings={"help_option_names": ["-h", "--help"]},
)
@click.version_option(VERSION, prog_name="xlram")
def xlram() -> None:
    """Excel in, Excel out: reliability, availability, maintainability and cost studies."""


def main() -> None:
    gc.set_threshold(500_000)  # a run makes a tuple for each cell, and next to no cycles
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # each thread would reserve its own memory
    atexit.register(gc.freeze)  # Python would search every object for cycles as it ends
    prepare_streams()
    # click's expansion on Windows would take "study[1].xlsx" for "study1.xlsx". `run` does its own.
    xlram(prog_name="xlram", windows_expand_args=False)
