"""Spares at scale, in CPU time: python -m benchmarks.spares

Each case runs in a process of its own, so that its peak memory is its own. The peer is a plain
two-echelon search with scipy.stats, on the same units.
"""

import tempfile
import time
from pathlib import Path

import numpy as np

import xlram
from benchmarks.measure import in_own_process

COLUMNS = [
    "item",
    "price",
    "failure_rate",
    "parent",
    "share",
    "site_repair_fraction",
    "site_repair_days",
    "depot_repair_days",
]
MOST_GROWTH = 13


def study(units, parts, sites=10, rate_factor=1):
    """Made up: prices over 2.5 decades, and failure rates of 20 to 2,000 a million hours."""
    places, draw = np.random.default_rng(1), np.random.default_rng(2)
    site_rows = [
        [f"site {n}", int(places.integers(4, 20)), places.uniform(500, 1500), places.uniform(2, 12)]
        for n in range(sites)
    ]

    def repair(most_on_site):
        return draw.uniform(0, most_on_site), draw.uniform(2, 10), draw.uniform(20, 90)

    rows = []
    for n in range(units):
        price, rate = round(10 ** draw.uniform(5.5, 8)), 20 * 100 ** draw.uniform() * rate_factor
        rows.append([f"unit {n}", price, rate, None, None, *repair(0.8)])
        for k, share in enumerate(draw.dirichlet(np.ones(parts + 1))[:parts]):
            part_price = round(price * draw.uniform(0.02, 0.3))
            rows.append([f"part {n}.{k}", part_price, None, f"unit {n}", share, *repair(0.4)])
    return {
        "spares_sites": [["site", "systems", "annual_hours", "ship_days"], *site_rows],
        "spares_items": [COLUMNS, *rows],
        "spares_target_availability": 0.86,
    }


def peer(inputs):
    """The least backorders for each total stock of each unit. It stops short of the hulls."""
    from scipy import stats

    _, systems, hours, ship_days = map(np.array, zip(*inputs["spares_sites"][1:], strict=True))
    for _, _, rate, _, _, r, site_days, depot_days in inputs["spares_items"][1:]:
        demand = rate * systems * hours / 365e6
        pipeline, f = demand.sum() * (1 - r) * depot_days, demand / demand.sum()
        own = demand * (r * site_days + (1 - r) * ship_days)
        counts = np.arange(stats.poisson.isf(1e-8, pipeline) + 2)
        chances, least = stats.poisson.pmf(counts, pipeline), np.full(11 * len(counts), np.inf)
        for depot in range(len(counts)):
            short = np.maximum(counts - depot, 0)
            ebo = chances @ short
            mean = own + f * ebo
            excess = np.maximum(f**2 * (chances @ short**2 - ebo**2 - ebo), 1e-9 * mean)
            gains = stats.nbinom.sf(counts[:, None], mean**2 / excess, mean / (mean + excess))
            left = np.cumsum(np.sort(gains, axis=None))[::-1]
            totals = least[depot : depot + len(left)]
            np.minimum(totals, left, out=totals)


def measure(work, size):
    inputs = study(**size)
    work(study(1, 0))  # imports
    start = time.process_time()
    work(inputs)
    return time.process_time() - start


def run(inputs):
    return xlram.run(inputs)


def run_and_save(inputs):
    with tempfile.TemporaryDirectory() as folder:
        xlram.run(inputs).save(Path(folder) / "result.xlsx")


def report(label, work, **size):
    seconds, peak = in_own_process(measure, work, size)
    print(f"{label}: {seconds:.2f} s, {peak:.0f} MB", flush=True)
    return seconds


def main():
    by_peer = report("Peer, 200 units at 10 sites", peer, units=200, parts=0)
    few = report("200 units at 10 sites", run, units=200, parts=0)
    many = report("2,000 units at 10 sites", run, units=2000, parts=0)
    print(f"  {few / by_peer:.2f} of the peer's time")
    print(f"  ten times the items take {many / few:.1f} times as long (at most {MOST_GROWTH})")
    report("The same, with the workbook written", run_and_save, units=2000, parts=0)
    few = report("50 units with 5 parts each", run, units=50, parts=5)
    many = report("500 units with 5 parts each", run, units=500, parts=5)
    print(f"  ten times the items take {many / few:.1f} times as long (at most {MOST_GROWTH})")
    report("One unit with a pipeline over 1,000", run, units=1, parts=0, rate_factor=1500)
    report("The same, with 5 parts", run, units=1, parts=5, rate_factor=1500)


if __name__ == "__main__":
    main()
