"""Splits a problem into components, gives their stages turns, and reports after each round."""

import os
import time
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from typing import NamedTuple

from horarios_sat.formulation.graph import bundled_components
from horarios_sat.formulation.kinds import Plan
from horarios_sat.formulation.plans import left_out_of, placements, plan_of
from horarios_sat.formulation.size import refusing_too_large
from horarios_sat.formulation.structure import Structure
from horarios_sat.model.agenda import Agenda
from horarios_sat.model.placement import LeftOut, Placement
from horarios_sat.problem.problem import Problem
from horarios_sat.search.component import Component, Finding
from horarios_sat.search.control import Control
from horarios_sat.search.log import Event, Log, StageWork
from horarios_sat.search.parameters import Parameters
from horarios_sat.search.schedule import schedule
from horarios_sat.search.turns import FreeRunning, Lineup, in_lock_step


class Standing(NamedTuple):
    """The whole problem after a round. Its `cost` and `bound` are sums of weights.

    The `plan` is the best timetable, or else the nearest attempt, if every component has one. A
    problem that `is_settled` has an optimal timetable, or is proven to have none.
    """

    structure: Structure | None = None
    plan: Plan | None = None
    has_timetable: bool = False
    cost: int = 0
    bound: int = 0
    is_settled: bool = False
    # Whether the later half of the rounds, and not only a few, found no better timetable.
    has_stagnated: bool = False
    events: Sequence[Event] = ()
    work: Sequence[StageWork] = ()
    # Of a partial timetable: the minutes that it leaves out, and whether `cost` is known yet.
    minutes_out: int = 0
    is_costed: bool = True

    def lessons(self) -> list[Placement]:
        return placements(self.structure, self.plan) if self.structure and self.plan else []

    def left_out(self) -> list[LeftOut]:
        return left_out_of(self.structure, self.plan) if self.structure and self.plan else []


def rounds(
    problem: Problem,
    control: Control,
    parameters: Parameters,
    start: Mapping[str, Sequence[Placement]] | None = None,
    began: float | None = None,
    given: Agenda | None = None,
) -> Iterator[Standing]:
    """Searches until the problem is settled.

    `start` has the sections of an old timetable that are still valid. `began` is the reading of
    `time.monotonic` from which events and the time allowed are counted. `given` is a valid
    timetable to improve on.
    """
    began = began or time.monotonic()
    deadline = None if parameters.time_allowed is None else began + parameters.time_allowed
    cores, tuning = parameters.jobs or _usable_cores(), parameters.tuning
    structure = Structure(problem)
    components = [
        Component(structure, sections, control, parameters, deadline)
        for sections in bundled_components(structure, tuning.most_components)
    ]
    log, old_plan = Log(components, began), plan_of(structure, start or {})
    if given:
        plan = plan_of(structure, given.sections, given.left_out)
        for each in components:
            each.learn(
                Finding(each.candidate({section: plan[section] for section in each.sections}))
            )
    lineups = [Lineup(each, schedule(each, old_plan, cores), log) for each in components]
    free_running, lock_step_ends = (
        FreeRunning(cores),
        time.monotonic() + tuning.seconds_in_lock_step,
    )
    standing, last_gain = Standing(), 0
    for number in count():
        # Every component gets a first timetable before any is improved.
        active = [each for each in lineups if each.component.best is None] or lineups
        with refusing_too_large(structure):
            for lineup in active:
                lineup.fill()
            if deadline is not None and time.monotonic() >= lock_step_ends:
                free_running.step(active)
            else:
                in_lock_step(active, cores)
        previous, standing = standing, _standing(structure, components, log)
        if not previous.has_timetable or standing.cost < previous.cost:
            last_gain = number
        patience = max(last_gain, tuning.least_rounds_without_gain)
        # Dropping a settled component's stages frees their solvers.
        lineups = [each for each in lineups if not each.component.is_settled]
        yield standing._replace(has_stagnated=number - last_gain >= patience)
        if standing.is_settled:
            return


def _usable_cores() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return len(affinity(0)) if affinity else os.cpu_count() or 1


def _standing(structure: Structure, components: list[Component], log: Log) -> Standing:
    standing = Standing(structure, events=log.events, work=tuple(log.work.values()))
    if any(each.is_infeasible for each in components):
        return standing._replace(is_settled=True)
    plan = {section: bookings for each in components for section, bookings in each.plan.items()}
    return standing._replace(
        plan=plan if all(each.best or each.nearest for each in components) else None,
        has_timetable=all(each.best for each in components),
        cost=sum(each.best.cost for each in components if each.best),
        bound=sum(each.bound for each in components),
        is_settled=all(each.is_settled for each in components),
    )
