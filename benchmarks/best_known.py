"""ITC-2007 and XHSTT files, against the best known costs in a `best.tsv` beside them."""

import csv
import subprocess
import sys
import tempfile
from pathlib import Path

from tabulate import tabulate

from benchmarks.measure import PRODUCT, figure, measure
from horarios_sat import InputError, check, format_solution, read_problem, read_solution

ENDINGS = (".ctt", ".ectt", ".xml", ".gz")
GRACE = 20


def best_known(path):
    """The table's first column is a file's name, with or without its ending."""
    table = path.with_name("best.tsv")
    lines = table.read_text(encoding="utf-8").splitlines() if table.exists() else []
    for row in csv.DictReader(lines, delimiter="\t"):
        if next(iter(row.values())) in (path.name, path.stem):
            return int(row["best"])
    return None


def exported_cost(path, problem, timetable):
    """What the timetable costs after a trip through the field's own solution format."""
    with tempfile.TemporaryDirectory() as folder:
        ours = Path(folder, "ours.sol")
        theirs = ours.with_suffix(".out" if path.suffix.endswith("ctt") else ".xml")
        ours.write_text(format_solution(timetable), encoding="utf-8")
        subprocess.run([*PRODUCT, "export", path, ours, theirs], check=True)
        verdict = check(problem, read_solution(theirs, problem=path))
    return None if verdict.faults else verdict.cost


def row(path, limit):
    problem, best = read_problem(path), best_known(path)
    command = [*PRODUCT, path, "--all", "--quiet", "--format", "json", "--time-limit", str(limit)]
    run = measure(command, problem, limit + GRACE)
    if run.timetable and not run.trace[-1][1] == run.cost == exported_cost(
        path, problem, run.timetable
    ):
        raise AssertionError(f"{path}: the timetable does not cost its falhas")
    if best is not None and (run.status == "infeasible" or (run.bound or 0) > best):
        raise AssertionError(f"{path}: {run.status} with bound {run.bound}, but {best} is known")
    costs = (figure(each, 0) for each in (run.cost, run.bound, best))
    return [path.name.split(".")[0], *costs, figure(run.first, 1), figure(run.megabytes, 0)]


def report(paths, limit):
    rows = []
    for path in paths:
        try:
            rows.append(row(path, limit))
        except InputError as refusal:
            print(refusal, file=sys.stderr)
        else:
            print(*rows[-1], sep="  ", file=sys.stderr)
    headers = ["Instance", "Cost", "Bound", "Best known", "First, s", "Peak MB"]
    print(tabulate(rows, headers, "github", disable_numparse=True))
