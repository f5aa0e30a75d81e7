"""Fail unless each study of one `xlram run --json` batch has the figures of a reference batch.

Run as `python .ci/same_figures.py REFERENCE.json OTHER.json`.
"""

import json
import math
import sys
from pathlib import Path, PureWindowsPath


def figures(path):
    """By workbook name. A Windows path may use either separator, so it also reads Linux's."""
    return {
        PureWindowsPath(study["input"]).name: {
            "values": study["values"],
            "tables": study["tables"],
            "findings": [finding["code"] for finding in study["findings"]],
        }
        for study in json.loads(Path(path).read_bytes())["studies"]
    }


def differences(where, wanted, found):
    if isinstance(wanted, dict) and isinstance(found, dict) and wanted.keys() == found.keys():
        for key in wanted:
            yield from differences(f"{where}.{key}", wanted[key], found[key])
    elif isinstance(wanted, list) and isinstance(found, list) and len(wanted) == len(found):
        for row, pair in enumerate(zip(wanted, found, strict=True)):
            yield from differences(f"{where}[{row}]", *pair)
    elif wanted != found and not (
        {type(wanted), type(found)} <= {int, float}
        and math.isclose(wanted, found, rel_tol=1e-6, abs_tol=1e-9)
    ):
        yield f"{where}: {found!r:.200}, not {wanted!r:.200}"


reference, other = map(figures, sys.argv[1:])
wrong = [line for name in other for line in differences(name, reference[name], other[name])]
if wrong or not other:
    sys.exit("\n".join(wrong[:30]) or "No study was run.")
