"""Runs the stages of every component in lock step, so that any number of cores gives one result."""

import os
import threading
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

from horarios_sat.problem.problem import Problem
from horarios_sat.search.control import Control
from horarios_sat.search.graph import bundled
from horarios_sat.search.part import News, Part, Stage, after_turns
from horarios_sat.wiring.layout import Layout, Plan
from horarios_sat.wiring.size import refusing_overgrowth

# From this many lessons on, a component is first tried with small formulas.
LARGE = 2000
# Each part has its solvers, and each of those reserves megabytes however small its formula.
_MOST_PARTS = 32
_QUICK_ROUNDS = 20


class Standing(NamedTuple):
    """The whole problem after a round. With no `plan`, `settled` means that there is none."""

    plan: Plan | None
    cost: int
    bound: int
    settled: bool


def _schedule(part: Part, start: Plan) -> Iterator[Sequence[Stage]]:
    """The stages to run side by side, until any of them ends or the part is settled."""
    from horarios_sat.search.improve import improve
    from horarios_sat.search.local import solve_locally
    from horarios_sat.search.whole import Whole

    if part.layout.lessons_in(part.sections) >= LARGE or not start.keys().isdisjoint(part.sections):
        yield [solve_locally(part, start)]
    whole = Whole(part)
    if part.best is None:
        yield [whole.first()]
    if part.best is None:
        from horarios_sat.search.first import race_for_first

        yield race_for_first(part, whole)
    yield [whole.prove(), after_turns(3, improve(part, whole))]


def rounds(
    layout: Layout,
    control: Control,
    jobs: int | None = None,
    seed: int = 0,
    start: Plan | None = None,
) -> Iterator[Standing]:
    """Gets a first timetable for every component, then improves them all."""
    parts = [Part(layout, sections, control, seed) for sections in bundled(layout, _MOST_PARTS)]
    jobs = jobs or _usable_cores()
    schedules = {part: _schedule(part, start or {}) for part in parts}
    running: dict[Part, Sequence[Stage]] = {}
    while schedules:
        waiting = [part for part in schedules if part.best is None] or list(schedules)
        with refusing_overgrowth(layout):
            running |= {part: next(schedules[part]) for part in waiting if part not in running}
            turns = [(part, stage) for part in waiting for stage in running[part]]
            heavy = sum(layout.lessons_in(part.sections) >= 50 for part, _ in turns)
            results = _take_turns([stage for _, stage in turns], min(jobs, heavy))
        for (part, _), news in zip(turns, results, strict=True):
            if news is None:
                running.pop(part, None)
            else:
                part.learn(news)
        for part in waiting:
            if part.impossible:
                yield Standing(None, 0, 0, settled=True)
                return
            if part.settled:
                del schedules[part]
                running.pop(part, None)
        if schedules:
            yield _standing(parts)
    yield _standing(parts)


def quickly_refuted(problem: Problem) -> bool:
    """Whether a few rounds show that there is no timetable."""
    for standing in islice(rounds(Layout(problem), Control()), _QUICK_ROUNDS):
        if standing.plan is not None or standing.settled:
            return standing.plan is None
    return False


def _usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def _standing(parts: list[Part]) -> Standing:
    bests = [part.best for part in parts if part.best]
    plan = {section: slots for best in bests for section, slots in best.plan.items()}
    return Standing(
        plan if len(bests) == len(parts) else None,
        sum(best.cost for best in bests),
        sum(part.bound for part in parts),
        all(part.settled for part in parts),
    )


def _take_turns(stages: list[Stage], threads: int) -> list[News | None]:
    """Plain daemon threads: an executor would be joined at exit while its search is held."""
    results: list[News | None] = [None] * len(stages)
    failures: list[BaseException] = []
    pending = iter(range(len(stages)))

    def work() -> None:
        try:
            for index in pending:
                results[index] = next(stages[index], None)
        except BaseException as failure:
            failures.append(failure)

    helpers = [threading.Thread(target=work, daemon=True) for _ in range(threads - 1)]
    for helper in helpers:
        helper.start()
    work()
    for helper in helpers:
        helper.join()
    if failures:
        raise failures[0]
    return results
