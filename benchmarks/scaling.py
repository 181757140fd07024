"""From 800 lessons to 8,000 in one component: python -m benchmarks.scaling [SEEDS]"""

import sys
import tempfile
from pathlib import Path

from tabulate import tabulate

from benchmarks import generate
from benchmarks.measure import PRODUCT, figure, median_runs, timed
from horarios_sat import read_problem

LIMIT = 300


def row(seed, folder):
    small, large = Path(folder, "small.hor"), Path(folder, "large.hor")
    small.write_text(generate.campus(60, seed), encoding="utf-8")
    large.write_text(generate.campus(600, seed), encoding="utf-8")
    solve = [*PRODUCT, "--format", "json"]
    one, ten = median_runs([([*solve, each], read_problem(each)) for each in (small, large)], LIMIT)
    limits = [ten.seconds * share for share in (0.1, 0.3, 0.5, 0.7, 0.85)]
    late = max(
        timed([*solve, large, "--time-limit", str(each)], LIMIT)[1] - each for each in limits
    )
    times = map(figure, (one.seconds, ten.seconds, ten.seconds / one.seconds))
    return [seed, ten.status, *times, figure(ten.megabytes, 0), figure(late)]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        rows = [row(int(seed), scratch) for seed in sys.argv[1:] or range(100, 105)]
    headers = ["Seed", "Status", "800, s", "8,000, s", "Ratio", "Peak MB", "Latest stop, s"]
    print(tabulate(rows, headers, "github", disable_numparse=True))
