"""Runs one whole process, and checks what it gives with our checker."""

import json
import re
import subprocess
import sys
import threading
import time
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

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


def solving(path, limit, seed=0):
    """Our command that reports each better timetable."""
    options = ["--all", "--quiet", "--format", "json", "--time-limit", limit, "--seed", seed]
    return [*PRODUCT, path, *map(str, options)]


def timed(command, kill_after, is_enough=lambda line: False):
    """The process's lines, each with when it came, its time in all and its peak memory."""
    began, peaks, lines = time.perf_counter(), [None], []
    with subprocess.Popen(command, stdin=subprocess.DEVNULL, stdout=subprocess.PIPE) as process:
        killer = threading.Timer(kill_after, process.kill)
        killer.start()
        threading.Thread(target=_watch_memory, args=[process.pid, peaks]).start()
        for line in process.stdout:
            lines.append((time.perf_counter() - began, line))
            if is_enough(line):
                process.kill()
        seconds = time.perf_counter() - began
        killer.cancel()
    return lines, seconds, peaks[-1]


def _watch_memory(pid, peaks):
    """Linux only. A child's `rusage` would count the memory of this process too."""
    with suppress(OSError):
        while found := re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{pid}/status").read_text()):
            peaks.append(int(found[1]) / 1024)
            time.sleep(0.02)


def measure(command, problem, kill_after, enough=-1):
    """The run ends at a cost of `enough` or less."""

    def is_enough(line):
        cost = re.search(rb'"falhas": ([0-9]+)', line) if enough >= 0 else None
        return cost is not None and int(cost[1]) <= enough

    lines, seconds, megabytes = timed(command, kill_after, is_enough)
    if not lines and seconds < kill_after:
        raise AssertionError(f"{command} ended without a result")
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
    return Placement(
        lesson["turma"],
        start,
        lesson["dur"],
        lesson.get("sala"),
        lesson.get("num"),
        weeks=lesson.get("semanas"),
        professors=lesson.get("prof", ()),
        other_rooms=lesson.get("outrasSalas", ()),
    )


def checked_cost(problem, lessons, who):
    verdict = check(problem, Solution.of(lessons))
    if verdict.faults:
        raise AssertionError(f"{who} gave a wrong timetable: {verdict.faults[0]}")
    return verdict.cost


def median_runs(entries, kill_after):
    """For (command, problem) pairs. Short runs are the noisy ones, so each is made five times,
    in rotation, so that a slow spell of the machine falls on all alike."""
    runs = [[measure(*entry, kill_after)] for entry in entries]
    for entry, own in [*zip(entries, runs, strict=True)] * 4:
        if own[0].seconds < 6:
            own.append(measure(*entry, kill_after))
    return [sorted(own, key=lambda run: run.seconds)[len(own) // 2] for own in runs]


def figure(value, digits=2):
    return "-" if value is None else f"{value:.{digits}f}"
