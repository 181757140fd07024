"""Runs one whole process, and checks what it gives with our checker."""

import json
import os
import subprocess
import sys
import threading
import time
from dataclasses import dataclass, field

from horarios_sat import Placement, Solution, at, check

PRODUCT = [sys.executable, "-m", "horarios_sat"]


@dataclass
class Run:
    seconds: float
    status: str = "stopped"
    cost: int | None = None
    bound: int | None = None
    megabytes: float | None = None
    timetable: Solution | None = field(default=None, repr=False)
    # When each cost was reached.
    trace: list[tuple[float, int]] = field(default_factory=list)

    @property
    def proven(self):
        return self.status in ("optimal", "infeasible")

    @property
    def first(self):
        return self.trace[0][0] if self.trace else None

    def cost_at(self, seconds):
        return min((cost for moment, cost in self.trace if moment <= seconds), default=None)


def timed(command, kill_after):
    """The process's lines, each with when it came, its time in all and its peak memory."""
    began = time.perf_counter()
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as process:
        killer = threading.Timer(kill_after, process.kill)
        killer.start()
        lines = [(time.perf_counter() - began, line) for line in process.stdout]
        seconds = time.perf_counter() - began
        killer.cancel()
        megabytes = None
        if hasattr(os, "wait4"):
            peak = os.wait4(process.pid, 0)[2].ru_maxrss
            megabytes = peak / (2**20 if sys.platform == "darwin" else 2**10)
    return lines, seconds, megabytes


def measure(command, problem, kill_after):
    lines, seconds, megabytes = timed(command, kill_after)
    run, timetable = Run(seconds, megabytes=megabytes), None
    for moment, line in lines:
        report = json.loads(line) if line.endswith(b"\n") else {}
        if report.get("falhas") is not None:
            run.trace.append((moment, report["falhas"]))
        timetable = report.get("turmas") or timetable
        run.status, run.bound = report.get("status", run.status), report.get("lower_bound")
    if timetable:
        lessons = [_placement(each) for lessons in timetable.values() for each in lessons]
        run.cost, run.timetable = checked_cost(problem, lessons, command), Solution.of(lessons)
    return run


def _placement(lesson):
    start = at(lesson["dia"], *map(int, lesson["hor"].split(":")))
    return Placement(lesson["turma"], start, lesson["dur"], lesson.get("sala"), lesson.get("num"))


def checked_cost(problem, lessons, who):
    verdict = check(problem, Solution.of(lessons))
    if verdict.faults:
        raise AssertionError(f"{who} gave a wrong timetable: {verdict.faults[0]}")
    return verdict.cost


def median_run(command, problem, kill_after):
    """Short runs are the noisy ones, so they are made five times."""
    runs = [measure(command, problem, kill_after)]
    if runs[0].seconds < 2.5:
        runs += [measure(command, problem, kill_after) for _ in range(4)]
    return sorted(runs, key=lambda run: run.seconds)[len(runs) // 2]


def figure(value, digits=2):
    return "-" if value is None else f"{value:.{digits}f}"
