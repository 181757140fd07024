"""The product, CP-SAT and stock RC2 on problems of the original rules."""

import sys
from statistics import geometric_mean

from tabulate import tabulate

from benchmarks.measure import PRODUCT, figure, median_runs
from benchmarks.plot import draw
from horarios_sat import read_problem

GRACE = 5


def race(path, limit):
    problem = read_problem(path)
    peer = [sys.executable, "-m"]
    ours = [*PRODUCT, path, "--quiet", "--format", "json", "--time-limit", str(limit)]
    commands = [ours, [*ours, "--all"], [*peer, "benchmarks.stock_rc2", path]]
    commands += [[*peer, "benchmarks.cpsat", path, workers, str(limit)] for workers in ("2", "8")]
    results = median_runs([(command, problem) for command in commands], limit + GRACE)
    runs, tries = dict(zip(("ours", "ours --all", "RC2"), results[:3], strict=True)), results[3:]
    runs["CP-SAT"] = min(tries, key=lambda r: (not r.proven, r.cost is None, r.cost, r.seconds))
    if len({run.cost for run in (*runs.values(), *tries) if run.proven}) > 1:
        raise AssertionError(f"{path}: the solvers prove different optima: {runs}")
    first = min(filter(None, (run.first for run in tries)), default=None)
    return sum(len(section.lessons) for section in problem.sections), runs, first


def proof(run):
    if run.proven:
        return figure(run.seconds)
    return f">{run.seconds:.0f}" + ("" if run.cost is None else f" ({run.bound}..{run.cost})")


def report(paths, limit, plot):
    rows, ratios, races = [], [], {}
    for path in paths:
        lessons, runs, peer_first = race(str(path), limit)
        ours, peer, anytime = runs["ours"], runs["CP-SAT"], runs["ours --all"]
        races[path.stem] = runs
        ratios.append(peer.seconds / ours.seconds)
        rows.append(
            [
                path.stem,
                lessons,
                "none" if ours.status == "infeasible" else ours.cost,
                *map(proof, (ours, peer, runs["RC2"])),
                ("" if peer.proven else ">") + figure(ratios[-1], 1),
                f"{figure(anytime.first)} / {figure(peer_first)}",
                figure(anytime.cost_at(peer.seconds / 5), 0),
                " / ".join(figure(run.megabytes, 0) for run in (ours, peer, runs["RC2"])),
            ]
        )
        print(*rows[-1], sep="  ", file=sys.stderr)
    headers = ["Problem", "Lessons", "Cost", "Ours, s", "CP-SAT, s", "RC2, s", "Ratio"]
    headers += ["First, s", "Cost at 1/5", "Peak MB"]
    print(tabulate(rows, headers, "github", disable_numparse=True))
    print(
        f"\nGeometric mean of the ratios: {geometric_mean(ratios):.1f}; least: {min(ratios):.1f}\n"
    )
    if plot:
        solved = [name for name in races if races[name]["ours"].cost is not None]
        slowest = sorted(solved, key=lambda name: -races[name]["CP-SAT"].seconds)[:4]
        labels = {"ours --all": "horarios-sat", "CP-SAT": "CP-SAT", "RC2": "stock RC2"}
        draw({n: {label: races[n][key] for key, label in labels.items()} for n in slowest}, plot)
