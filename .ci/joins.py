"""Join a result to every public workbook, twice, and show that nothing of the workbook is harmed.

    python .ci/joins.py WORKBOOKS VALIDATOR

No part is lost or changed, the Open XML SDK finds no new error, and LibreOffice recalculates
xlram's formulas to their stored values and the workbook's own to what it gave before.
"""

import json
import math
import re
import subprocess
import sys
import tempfile
import zipfile
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from click.testing import CliRunner

from xlram.cli import xlram
from xlram.excel.read import open_book

STUDY = {"mtbf": 500, "mtbpm": 100, "recovery_ratio": 0.5, "target": 0.1}  # 400 hours, by hand
SETTINGS = ["--set=annual_hours=1000", *(f"--set=reliability_{k}={v}" for k, v in STUDY.items())]
LISTINGS = {"[Content_Types].xml", "xl/workbook.xml", "xl/_rels/workbook.xml.rels", "xl/styles.xml"}
REFUSED = {"poi_SimpleStrict.xlsx": "Strict", "poi_protected_passtika.xlsx": "password"}
STORED = re.compile(rb"(</f>)<v>[^<]*</v>")


def parts(path):
    with zipfile.ZipFile(path) as package:
        return {name: package.read(name) for name in package.namelist()}


def joined_twice(source, folder):
    first, second = (folder / f"{source.stem}-{run}{source.suffix}" for run in (1, 2))
    done = CliRunner().invoke(
        xlram, ["run", str(source), "-o", str(first), "--keep-sheets", *SETTINGS]
    )
    if source.name in REFUSED:
        assert done.exit_code == 2 and REFUSED[source.name] in done.stderr, source
        return []
    assert done.exit_code == 0, (source, done.output, done.exception)
    done = CliRunner().invoke(xlram, ["run", str(first), "-o", str(second)])
    assert done.exit_code == 0, (source, done.output, done.exception)
    old, once, twice = map(parts, (source, first, second))
    assert {name for name in old if once.get(name) != old[name]} <= LISTINGS, source
    chain = {"xl/calcChain.xml"}
    assert {name for name in old if twice.get(name) != old[name]} <= LISTINGS | chain, source
    assert set(once) - chain == set(twice) and once["xl/styles.xml"] == twice["xl/styles.xml"], (
        source
    )
    names = [set(open_book(path).names) for path in (source, first, second)]
    assert names[0] <= names[1] and names[0] <= names[2], source
    return [source, first, second]


def schema_errors(validator, path):
    command = [validator, path, "--officeVersion", "Office2016"]
    said = json.loads(subprocess.run(command, capture_output=True, text=True).stdout)
    return Counter(error["description"] for error in said["errors"])


def recalculated(paths, folder):
    """The stored values of xlram's formulas are taken out, or LibreOffice might keep them."""
    (folder / "bare").mkdir()
    for path in paths:
        with zipfile.ZipFile(folder / "bare" / path.name, "w") as bare:
            for name, content in parts(path).items():
                bare.writestr(name, STORED.sub(rb"\1", content) if "xlram-" in name else content)
    profile = f"-env:UserInstallation={(folder / 'office').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "xlsx", "--outdir", folder / "new"]
    subprocess.run([*command, *(folder / "bare").iterdir()], check=True, capture_output=True)
    return {path: open_book(folder / "new" / f"{path.stem}.xlsx") for path in paths}


def same(one, other):
    if isinstance(one, float) and isinstance(other, float):
        return math.isclose(one, other, rel_tol=1e-9)
    return one == other or (one or 0) == (other or 0) or str(one) == str(float(bool(other)))


def check_figures(source, joined, books):
    theirs, stored = open_book(source), open_book(joined)
    for title in stored.sheet_parts:
        wanted = books[source] if title in theirs.sheet_parts else stored
        sheet, before = books[joined].sheet(title), wanted.sheet(title)
        for at, formula in before.formulas.items():
            if not re.search("NOW|TODAY|RAND|CELL", formula):
                assert same(before.value(*at), sheet.value(*at)), (joined.name, title, at)
    area = books[joined].resolve("reliability_interval_hours")
    assert books[joined].sheet(area.sheet).value(area.top, area.left) == 400, joined


def check_all(workbooks, validator):
    with tempfile.TemporaryDirectory() as scratch, ThreadPoolExecutor(2) as pool:
        folder = Path(scratch)
        runs = list(
            filter(None, (joined_twice(p, folder) for p in sorted(workbooks.glob("*.xls[xm]"))))
        )
        paths = [path for each in runs for path in each]
        books = pool.submit(recalculated, paths, folder)
        errors = dict(
            zip(paths, pool.map(lambda p: schema_errors(validator, p), paths), strict=True)
        )
        for source, *results in runs:
            for joined in results:
                assert not errors[joined] - errors[source], (
                    joined.name,
                    errors[joined] - errors[source],
                )
                check_figures(source, joined, books.result())
    assert runs
    print(f"All {len(runs)} workbooks keep their parts and figures through two joins.")


if __name__ == "__main__":
    check_all(Path(sys.argv[1]), sys.argv[2])
