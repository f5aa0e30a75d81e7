"""The Weibull fit of 10,000 records against the `reliability` package, and 500,000 by command.

Run as `python -m benchmarks.life_data`.
"""

import tempfile
import tracemalloc
from pathlib import Path

import numpy as np

import xlram
from benchmarks.measure import best_seconds, run_command
from xlram.analyses.life_data.model import compute
from xlram.analyses.life_data.spec import Inputs, Records

RECORDS = 10_000
SAMPLE = Path(__file__).parents[1] / "samples" / "life-data.xlsx"


def made_up(count):
    """Each unit's age, and whether it failed then."""
    random = np.random.default_rng(1)
    life, end = 1000 * random.weibull(2, count), random.uniform(300, 2000, count)
    return np.minimum(life, end), life < end


def by_command(count):
    with tempfile.TemporaryDirectory() as folder:
        table, result = Path(folder, "records.csv"), Path(folder, "result.xlsx")
        rows = (f"{age},{'SF'[int(failed)]}\n" for age, failed in zip(*made_up(count), strict=True))
        table.write_text("hours,state\n" + "".join(rows))
        records = ("--set", f"life_data_records=@{table}", "--set", "life_data_mode=")
        return run_command("run", SAMPLE, *records, "-o", result)


def growth():
    (short, _), (long, peak) = by_command(50_000), by_command(500_000)
    print(f"500,000 records: {long:.0f} s, {long / short:.1f} times 50,000, {peak:.0f} MB")


def against_peer():
    from reliability.Fitters import Fit_Weibull_2P

    hours, failed = made_up(RECORDS)
    states = np.where(failed, "failure", "suspension").astype(object)
    zeros = np.zeros(RECORDS)
    records = Records(
        hours=hours,
        state=states,
        count=zeros + 1,
        entry_hours=zeros,
        last_good_hours=zeros * np.nan,
    )
    study = {"life_data_records": [["hours", "state"], *zip(hours.tolist(), states, strict=True)]}

    def peer():
        return Fit_Weibull_2P(
            hours[failed], hours[~failed], show_probability_plot=False, print_results=False, CI=0.9
        )

    def fit():
        return compute(Inputs(records=records))

    ours, theirs = fit().shape, peer().beta
    assert abs(ours / theirs - 1) < 1e-4, (ours, theirs)
    against = best_seconds(peer)
    print(f"reliability, Fit_Weibull_2P: {against * 1000:.1f} ms of CPU")
    for name, work in {
        "xlram, the Weibull fit with bounds": fit,
        "xlram.run: reading, three fits, ranks": lambda: xlram.run(study),
    }.items():
        spent = best_seconds(work)
        tracemalloc.start()
        work()
        peak = tracemalloc.get_traced_memory()[1] / 1e6
        tracemalloc.stop()
        print(f"{name}: {spent * 1000:.1f} ms, {against / spent:.1f} times as fast, {peak:.1f} MB")


if __name__ == "__main__":
    against_peer()
    growth()
