"""This tree against an earlier one: python -m benchmarks.against_release FOLDER FILE...

FOLDER holds the other tree, as `git worktree add FOLDER COMMIT` makes it.
"""

import compileall
import sys
from pathlib import Path
from statistics import geometric_mean

from tabulate import tabulate

from benchmarks.measure import figure, median_runs
from horarios_sat import read_problem

LIMIT = 120
START = "import sys; sys.path[0] = sys.argv.pop(1); from horarios_sat.cli import run; run()"


def main(folder, *paths):
    trees = [Path(__file__).parents[1], Path(folder)]
    for tree in trees:
        compileall.compile_dir(tree / "horarios_sat", quiet=1)
    rows, speeds = [], []
    for path in paths:
        problem, options = read_problem(path), [path, "--quiet", "--format", "json"]
        commands = [[sys.executable, "-c", START, tree, *options] for tree in trees]
        ours, theirs = median_runs([(command, problem) for command in commands], LIMIT)
        if (ours.status, ours.cost) != (theirs.status, theirs.cost):
            raise AssertionError(f"{path}: the results differ: {ours} and {theirs}")
        speeds.append(theirs.seconds / ours.seconds)
        times = map(figure, (ours.seconds, theirs.seconds, speeds[-1]))
        rows.append([Path(path).stem, ours.cost, *times])
    print(tabulate(rows, ["Problem", "Cost", "Ours, s", "Earlier, s", "Speed"], "github"))
    print(f"\nGeometric mean of the speeds: {geometric_mean(speeds):.2f}")


if __name__ == "__main__":
    main(*sys.argv[1:])
