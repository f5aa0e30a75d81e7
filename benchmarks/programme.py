"""How the block diagram and the fleet plan grow with their size, with the workbook written.

Run as `python -m benchmarks.programme`.
"""

import tempfile
from functools import partial
from pathlib import Path

import xlram
from benchmarks.measure import best_seconds

PARTS_AN_ASSEMBLY = 6


def tree(rows: int) -> dict[str, object]:
    """A made-up tree in which every third row is redundant."""
    items: list[list[object]] = [["item", "parent", "quantity", "required", "mtbf", "mttr"]]
    for row in range(rows):
        parent = f"item {(row - 1) // PARTS_AN_ASSEMBLY}" if row else None
        times = [1e6 + 1000 * row, 2] if row * PARTS_AN_ASSEMBLY + 1 >= rows else [None, None]
        items.append([f"item {row}", parent, 2 if row % 3 == 1 else 1, 1, *times])
    return {"blocks_items": items, "blocks_mission_hours": 72, "blocks_target_mtbf": 100}


def plan(years: int) -> dict[str, object]:
    return {
        "fleet_plan_deliveries": [["year", "systems"], *([2030 + k, 40] for k in range(years))],
        "fleet_plan_first_year": 2030,
        "fleet_plan_years": years,
        "fleet_plan_interval_years": 2,
        "fleet_plan_overhaul_months": 4,
        "fleet_plan_bays": 20,
        "fleet_plan_required_ready": 100,
    }


def run_and_save(study: dict[str, object], folder: str) -> None:
    xlram.run(study).save(Path(folder, "result.xlsx"))


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        for what, study, size in (("rows of a tree", tree, 2000), ("years of a plan", plan, 60)):
            small, large = (
                best_seconds(partial(run_and_save, study(n), folder)) for n in (size // 10, size)
            )
            print(f"{size:,} {what}: {large:.2f} s, {large / small:.1f} times as long as a tenth")


if __name__ == "__main__":
    main()
