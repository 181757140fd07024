"""What weeks, divisions and choices cost a school: python -m benchmarks.rich_school [SEEDS]"""

import math
import sys
import tempfile
from pathlib import Path
from statistics import median

from tabulate import tabulate

from benchmarks import generate
from benchmarks.measure import figure, measure, solving
from horarios_sat import read_problem

CLASSES = 30
LIMIT = 60
RUNS = 5


def over_a_year(rich):
    """The same school with 53 weeks, where a choice of week becomes one of half the year."""
    return rich.replace("semanas:2", "semanas:53").replace("umDe(1 2)", "umDe(1..26 27..53)")


def row(seed, folder):
    rich = generate.rich_school(CLASSES, seed)
    entries = []
    for number, text in enumerate([generate.school(CLASSES, seed), rich, over_a_year(rich)]):
        path = Path(folder, f"{number}.hor")
        path.write_text(text, encoding="utf-8")
        entries.append((solving(path, LIMIT), read_problem(path)))
    rounds = [[measure(*each, LIMIT, enough=math.inf) for each in entries] for _ in range(RUNS)]
    by_school = list(zip(*rounds, strict=True))
    plain, two_weeks, year = (median(run.first for run in runs) for runs in by_school)
    memory = (figure(max(run.megabytes or 0 for run in runs), 0) for runs in by_school)
    return [seed, *map(figure, (plain, two_weeks, two_weeks / plain, year)), " / ".join(memory)]


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        rows = [row(int(seed), scratch) for seed in sys.argv[1:] or range(100, 105)]
    headers = ["Seed", "Plain, s", "Rich, s", "Ratio", "53 weeks, s", "Peak MB"]
    print(tabulate(rows, headers, "github", disable_numparse=True))
