"""What a path on the command line stands for, and where its result goes."""

import os
import re
from pathlib import Path

_RESULT = re.compile(r"(.*\.result)(?:-([0-9]{1,9}))?", re.IGNORECASE)
_KEPT = re.compile(r"\.kept(-[0-9]+)?$")


def result_path(source: Path, folder: Path | None = None) -> Path:
    """`x.xlsx` gives `x.result.xlsx`, which gives `x.result-2.xlsx`, and so on."""
    earlier = _RESULT.fullmatch(source.stem)
    stem = f"{earlier[1]}-{int(earlier[2] or 1) + 1}" if earlier else f"{source.stem}.result"
    return (folder or source.parent) / f"{stem}.xlsx"


def is_named_as_result(path: Path) -> bool:
    return path.suffix.lower() == ".xlsx" and bool(_RESULT.fullmatch(_KEPT.sub("", path.stem)))


def is_pattern(path: Path) -> bool:
    """Windows' shells hand on `*.xlsx` as it was typed."""
    return bool({"*", "?"} & set(path.name)) and not os.path.lexists(path)


def is_folder(path: Path) -> bool:
    # Path.is_dir raises for a path that may not be read, which the reader should get to word.
    return os.path.isdir(path)  # noqa: PTH112


def stands_for_several(path: Path) -> bool:
    return is_folder(path) or is_pattern(path)
