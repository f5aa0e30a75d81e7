"""Which files a batch runs, which it passes over, and where each result goes."""

import os
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from fnmatch import fnmatchcase
from pathlib import Path

from xlram.cli.paths import (
    INDEX_NAME,
    is_named_as_result,
    is_pattern,
    result_path,
    stands_for_several,
)
from xlram.excel.read import open_book
from xlram.files.saving import make_folder, refuse_bad_target
from xlram.frozen import frozen
from xlram.report.checks import FAILED
from xlram.report.index import STUDIES
from xlram.study.problems import Problem, Refusal
from xlram.words import Text

# Those that xlram cannot read are here too, so that they are refused and not left out unseen.
WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".xlsb", ".ods")


@frozen
class Job:
    source: Path
    target: Path
    clash: Problem | None = None  # why it may not be run


@dataclass
class Plan:
    index: Path
    jobs: list[Job] = field(default_factory=list)
    skipped: list[Path] = field(default_factory=list)  # earlier output that is not being replaced


def plan_batch(
    named: Sequence[Path], folder: Path | None, map_path: Path | None, keep_sheets: bool
) -> Plan:
    if folder and folder.suffix.lower() in WORKBOOKS and not folder.is_dir():
        cause = Text("Several studies cannot share one result.")
        raise Refusal(Problem(str(folder), cause, Text("Give -o a folder, or leave it out.")))
    sources, earlier = _sort_out(named, map_path)
    if not sources:
        cause = Text("No workbook is here, other than earlier results.")
        remedy = Text("Name a workbook, or the folder that holds it. Subfolders are not searched.")
        raise Refusal(Problem(", ".join(map(str, named)), cause, remedy))

    plan = Plan((folder or sources[0].parent) / INDEX_NAME)
    inputs = {_identity(path) for path in sources}
    writers: dict[str, Path] = {}
    for source in sources:
        target = result_path(source, folder, keep_sheets)
        while is_named_as_result(source) and (
            _identity(target) in inputs or _identity(target).casefold() in writers
        ):
            target = result_path(
                target, keep_sheets=True
            )  # results of one study each take the next free number
        # Windows and macOS take A.xlsx and a.xlsx for one file.
        first = writers.setdefault(_identity(target).casefold(), source)
        clash = None
        if _identity(target) in inputs:
            cause = Text("Its result would replace {path}, an input of this run.", path=str(target))
            clash = Problem(str(source), cause, Text("Choose another folder with -o."))
        elif first != source:
            cause = Text("Its result would replace that of {path}.", path=str(first))
            clash = Problem(str(source), cause, Text("Rename one of the two workbooks."))
        plan.jobs.append(Job(source, target, clash))
    replaced = {*writers, _identity(plan.index).casefold()}
    plan.skipped = [path for path in earlier if _identity(path).casefold() not in replaced]
    if folder:
        make_folder(folder)
    return plan


def refuse_bad_index(index: Path) -> None:
    """Its name is not the user's choice, so it replaces nothing but an earlier index."""
    refuse_bad_target(index)
    if index.exists() and not _defines(index, STUDIES.name):
        cause = Text("This file exists, and may hold your work.")
        raise Refusal(Problem(str(index), cause, Text("Rename it, or choose a folder with -o.")))


def _sort_out(named: Sequence[Path], map_path: Path | None) -> tuple[list[Path], list[Path]]:
    """The workbooks to run and the earlier output among them, each once.

    That a file is named says little: a shell turns `*.xlsx` into names, as does a drop of all.
    """
    outright = {_identity(path) for path in named}
    seen = set()
    if map_path and (_identity(map_path) not in outright or _has_one_sheet(map_path)):
        seen.add(_identity(map_path))
    sources: list[Path] = []
    earlier: list[Path] = []
    for path in _listed(named):
        if (identity := _identity(path)) in seen or path.name.startswith("~$"):
            continue
        seen.add(identity)
        (earlier if _is_output(path) else sources).append(path)
    if sources:
        return sources, earlier
    results = [p for p in earlier if _identity(p) in outright and not _defines(p, STUDIES.name)]
    return results, [path for path in earlier if path not in results]


def _listed(named: Sequence[Path]) -> Iterator[Path]:
    for path in named:
        if not stands_for_several(path):
            yield path
        elif not is_pattern(path):
            yield from _workbooks_in(path)
        else:
            pattern = path.name.casefold().replace("[", "[[]")
            found = _workbooks_in(path.parent)
            yield from (each for each in found if fnmatchcase(each.name.casefold(), pattern))


def _workbooks_in(folder: Path) -> list[Path]:
    try:
        found = [
            path
            for path in folder.iterdir()
            if path.suffix.lower() in WORKBOOKS and not (path.name[0] == "." or path.is_dir())
        ]
    except OSError as error:
        cause = Text("The folder could not be read: {reason}.", reason=error.strerror or str(error))
        remedy = Text("Check the path and the file name.")
        raise Refusal(Problem(str(folder), cause, remedy)) from error
    return sorted(found, key=lambda p: (p.stem.casefold(), WORKBOOKS.index(p.suffix.lower()), p))


def _is_output(path: Path) -> bool:
    if is_named_as_result(path):
        return os.path.lexists(path)  # a mistyped name is to be refused
    return _defines(path, FAILED.name, STUDIES.name)


def _has_one_sheet(path: Path) -> bool:
    """A map with more may be a sheet of one of the models."""
    try:
        return len(open_book(path).sheet_parts) == 1
    except Refusal:
        return True


def _defines(path: Path, *names: str) -> bool:
    try:
        return path.is_file() and any(map(open_book(path).named, names))
    except Refusal:
        return False


def _identity(path: Path) -> str:
    return os.path.normcase(os.path.realpath(path))
