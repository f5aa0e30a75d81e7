"""What a path on the command line stands for, and where its result goes."""

import os
import re
from pathlib import Path

from xlram.files.saving import WORKBOOK_KINDS, copy_suffix
from xlram.study.problems import Refusal

INDEX_NAME = "xlram-index.xlsx"
_RESULT = re.compile(r"(.*\.result)(?:-([0-9]{1,9}))?", re.IGNORECASE)
_KEPT = re.compile(r"\.kept(-[0-9]+)?$")


def result_path(source: Path, folder: Path | None = None, keep_sheets: bool = False) -> Path:
    """`x.xlsx` gives `x.result.xlsx`, which gives `x.result-2.xlsx`, and so on."""
    earlier = _RESULT.fullmatch(source.stem)
    stem = f"{earlier[1]}-{int(earlier[2] or 1) + 1}" if earlier else f"{source.stem}.result"
    suffix = copy_suffix(source)
    if suffix != ".xlsx" and not keep_sheets and source.exists() and not _holds_a_result(source):
        suffix = ".xlsx"
    return (folder or source.parent) / f"{stem}{suffix}"


def _holds_a_result(path: Path) -> bool:
    from xlram.excel.read import open_book

    try:
        return bool(open_book(path).named("xlram_failed"))
    except Refusal:  # the reader gets to word it
        return False


def is_named_as_result(path: Path) -> bool:
    return path.suffix.lower() in WORKBOOK_KINDS and bool(
        _RESULT.fullmatch(_KEPT.sub("", path.stem))
    )


def is_pattern(path: Path) -> bool:
    """Windows' shells hand on `*.xlsx` as it was typed."""
    return bool({"*", "?"} & set(path.name)) and not os.path.lexists(path)


def is_folder(path: Path) -> bool:
    # Path.is_dir raises for a path that may not be read, which the reader should get to word.
    return os.path.isdir(path)  # noqa: PTH112


def stands_for_several(path: Path) -> bool:
    return is_folder(path) or is_pattern(path)
