"""The whole `xlram run` of each sample against its floor.

The floor imports NumPy and XlsxWriter, and writes as many plain formula cells in memory.
Run as `python -m benchmarks.whole_run [SAMPLE]...`.
"""

import sys
import tempfile
import zipfile
from pathlib import Path
from statistics import median

from benchmarks.measure import run_command, run_script

SAMPLES = Path(__file__).parents[1] / "samples"
REPEATS = 21
FLOOR = """
import io, sys, numpy, xlsxwriter
with xlsxwriter.Workbook(io.BytesIO(), {"in_memory": True}) as book:
    sheet = book.add_worksheet()
    for cell in range(int(sys.argv[1])):
        row, column = divmod(cell, 10)
        sheet.write_formula(row + 1, column, f"=A{row + 1}+B{row + 1}", None, cell / 7)
"""


def formula_count(path: Path) -> int:
    with zipfile.ZipFile(path) as package:
        sheets = (name for name in package.namelist() if name.startswith("xl/worksheets/"))
        return sum(package.read(name).count(b"<f>") for name in sheets)


def main() -> None:
    print("| Sample | Formulas | xlram | Floor | Ratio | Peak memory |\n|---|--:|--:|--:|--:|--:|")
    names = sys.argv[1:] or sorted(p.stem for p in SAMPLES.glob("*.xlsx") if "." not in p.stem)
    with tempfile.TemporaryDirectory() as folder:
        result = Path(folder, "result.xlsx")
        for name in names:
            sample = SAMPLES / f"{name}.xlsx"
            ours, floors = [], []
            for _ in range(REPEATS):  # in turn, so that both meet the same load
                ours.append(run_command("run", sample, "-o", result))
                floors.append(run_script(FLOOR, formula_count(result)))
            (seconds, memory), (floor, _) = min(ours), min(floors)
            # The two best times may come from different loads, but a pair shares one.
            ratio = median(our[0] / its[0] for our, its in zip(ours, floors, strict=True))
            print(
                f"| `{name}` | {formula_count(result):,} | {seconds:.2f} s | {floor:.2f} s "
                f"| {ratio:.2f} | {memory:.0f} MB |"
            )


if __name__ == "__main__":
    main()
