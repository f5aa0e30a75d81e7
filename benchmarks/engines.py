"""The slow engines through `xlram.run`, against an earlier commit, in CPU time.

Run as `python -m benchmarks.engines [WORK]...`, in a clone that has the commit.
"""

import json
import os
import subprocess
import sys
import tarfile
import tempfile
from io import BytesIO
from pathlib import Path

EARLIER = "2c3658a"
ROUNDS = 3
ROOT = Path(__file__).parents[1]
# Each commit runs this from its own folder. Both get the same inputs, from a file.
TIMED = """
import json, sys, time, xlram
study, answer, repeats = json.load(open(sys.argv[1]))
times = []
for _ in range(repeats):
    started = time.process_time()
    results = xlram.run(study)
    times.append(time.process_time() - started)
print(json.dumps([min(times), results[answer]]))
"""


def risk():
    return str(ROOT / "tests/frozen/format-1/depot-risk.xlsx"), "decision_recommended_years", 4


def spares():
    from benchmarks.spares import study

    return study(2000, 0), "spares_investment", 3


def spares_with_parts():
    from benchmarks.spares import study

    return study(500, 5), "spares_investment", 1


def life_data():
    from benchmarks.life_data import made_up

    hours, failed = made_up(100_000)
    rows = zip(
        hours.tolist(), ["failure" if each else "suspension" for each in failed], strict=True
    )
    return {"life_data_records": [["hours", "state"], *rows]}, "life_data_shape", 5


WORK = {each.__name__: each for each in (risk, spares, spares_with_parts, life_data)}


def timed(folder, work):
    settings = os.environ | {"PYTHONPATH": str(folder), "OPENBLAS_NUM_THREADS": "1"}
    command = [sys.executable, "-c", TIMED, work]
    return json.loads(subprocess.check_output(command, cwd=folder, env=settings))


def main():
    print(f"| Work | {EARLIER} | Now | Times as fast | Answers |\n|---|--:|--:|--:|---|")
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", EARLIER, "xlram"], cwd=ROOT)
        with tarfile.open(fileobj=BytesIO(archive)) as files:
            files.extractall(folder, filter="data")
        work = Path(folder, "work.json")
        for name in sys.argv[1:] or WORK:
            work.write_text(json.dumps(WORK[name]()))
            # In turn, so that both meet the same load.
            rounds = [(timed(folder, work), timed(ROOT, work)) for _ in range(ROUNDS)]
            (before, was), (now, answer) = map(min, zip(*rounds, strict=True))
            print(
                f"| {name} | {before:.2f} s | {now:.2f} s | {before / now:.1f} "
                f"| {was:.10g} and {answer:.10g} |",
                flush=True,
            )


if __name__ == "__main__":
    main()
