"""The searches that the app runs. Each is a generator that runs in a worker and yields messages."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from horarios_sat.analysis.diff import diff
from horarios_sat.analysis.explain import Explanation, explain_until, price_until
from horarios_sat.app.diagnosis import Diagnosis, diagnosis_of, with_gentler_way_out
from horarios_sat.model.placement import LeftOut, Placement
from horarios_sat.problem.check import check
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution
from horarios_sat.reports.sentences import price_lines
from horarios_sat.search.control import after
from horarios_sat.search.parameters import Parameters, StoppingRule, Tuning
from horarios_sat.search.solver import Solver

# All of these are in seconds.
# A large timetable takes longer to check and to draw, so it is sent less often.
_MESSAGE_INTERVAL = 0.3
_MESSAGE_INTERVAL_PER_LESSON = 0.0003
_TO_EXPLAIN = 10
_TO_FIT = 2.0
_TO_CHEAPEN = 1.2
_TO_FIT_ALL = 15.0
_TO_IMPROVE = 5.0


class Found(NamedTuple):
    """The best timetable so far."""

    lessons: Sequence[Placement]
    cost: int
    is_proven: bool
    left_out: Sequence[LeftOut] = ()

    @property
    def timetable(self) -> Solution:
        return Solution.of(self.lessons, self.left_out)


class Bound(NamedTuple):
    """No timetable costs less than this."""

    cost: int


class Impossible(NamedTuple):
    """No whole timetable exists. It is sent at once, and again with its reasons."""

    diagnosis: Diagnosis


class PriceReport(NamedTuple):
    """What it would cost to grant one wish, in words, and a timetable that grants it."""

    lines: Sequence[str]
    lessons: Sequence[Placement] = ()


class Failure(NamedTuple):
    cause: str


WorkerMessage = Found | Bound | Impossible | PriceReport | Failure
ShouldStop = Callable[[], bool]
WorkerTask = Callable[[ShouldStop], Iterator[WorkerMessage]]


def solve(
    problem: Problem, seed: int, near: Solution | None, is_partial: bool, stop: ShouldStop
) -> Iterator[WorkerMessage]:
    """If no whole timetable exists, it places as much as fits, and says why that is all."""
    rule = StoppingRule(give_up=True, asked=stop)
    solver = Solver(problem, Parameters(seed=seed), near=near, partial=is_partial)
    gains = _search(solver, rule, sends_bounds=near is None)
    if not is_partial:
        yield from gains
        if solver.status != "infeasible":
            return
        yield Impossible(diagnosis_of(problem, Explanation("infeasible")))
        gains = _search(Solver(problem, Parameters(seed=seed), near=near, partial=True), rule)
    # The reasons come between the first timetable and its long improvement.
    yield from islice(gains, 1)
    if solver.best is None or solver.best.left_out:
        yield from _reasons(problem, stop)
    yield from gains


def fit(
    problem: Problem, timetable: Solution, is_partial: bool, stop: ShouldStop
) -> Iterator[WorkerMessage]:
    """Repairs the timetable with the fewest moves, and then tries to make the repair cheaper.

    The first search leaves out the soft rules, which makes it much faster. The second may move
    only the sections that the first one moved, and those that share a group with them. Somebody
    is waiting, so both have short time limits, even if the repair is then not proven the smallest.
    If `is_partial`, the repair may leave lessons out. It then says why, and goes on for longer.
    """
    hard = replace(problem, rules=[rule for rule in problem.rules if rule.weight is None])
    parameters = _for_short_search(problem, _TO_FIT_ALL if is_partial else math.inf)
    solver = Solver(hard, parameters, near=timetable, partial=is_partial)
    is_late = after(_TO_FIT)
    until_late = StoppingRule(asked=lambda: stop() or (is_late() and solver.best is not None))
    yield from _gains(solver, until_late)
    if solver.status == "infeasible":
        yield Impossible(diagnosis_of(problem, Explanation("infeasible")))
    elif solver.best and not (is_late() or stop()):
        yield from _cheaper(problem, timetable, solver.best, lambda: stop() or is_late())
    if solver.status == "infeasible" or _leaves_lessons_out(solver):
        yield from _reasons(problem, stop)
    if solver.best and solver.best.left_out and not solver.best.proven:
        is_too_late = after(_TO_FIT_ALL)
        until_whole = StoppingRule(
            asked=lambda: stop() or is_too_late() or not _leaves_lessons_out(solver)
        )
        yield from _gains(solver, until_whole)
    solver.close()


def _leaves_lessons_out(solver: Solver) -> bool:
    return bool(solver.best and solver.best.left_out)


def _cheaper(
    problem: Problem, timetable: Solution, repair: Solution, stop: ShouldStop
) -> Iterator[Found]:
    changes = diff(timetable, repair)
    moved = {each.section for each in (*changes.added, *(new for _, new in changes.moved))}
    free = moved.union(*(g.sections for g in problem.groups if not moved.isdisjoint(g.sections)))
    kept = [each.name for each in problem.sections if each.name not in free]

    def score(solution: Solution) -> tuple[int, int, int]:
        moves = len(diff(timetable, solution).moved)
        return minutes_of(solution.left_out), moves, check(problem, solution).cost

    least, is_enough = score(repair), after(_TO_CHEAPEN)
    parameters = _for_short_search(problem, _TO_CHEAPEN)
    solver = Solver(problem, parameters, near=timetable, keep=kept, partial=bool(repair.left_out))
    for message in _search(solver, StoppingRule(asked=lambda: stop() or is_enough())):
        if isinstance(message, Found) and score(message.timetable) < least:
            yield message._replace(is_proven=repair.proven)


def improve(problem: Problem, timetable: Solution, stop: ShouldStop) -> Iterator[WorkerMessage]:
    """Lowers the cost of a whole, valid timetable, with each move costing 1."""
    cost, is_late = check(problem, timetable).cost, after(_TO_IMPROVE)
    solver = Solver(problem, _for_short_search(problem, _TO_IMPROVE), near=timetable, move_cost=1)
    for message in _search(solver, StoppingRule(asked=lambda: stop() or is_late())):
        if isinstance(message, Found) and message.cost < cost:
            yield message


def _for_short_search(problem: Problem, seconds: float) -> Parameters:
    """In a school's full week, local repair would spend all of so short a time on its proofs."""
    is_large = sum(each.most_lessons for each in problem.sections) >= Tuning().large_component
    return Parameters(time_allowed=seconds, tuning=Tuning(() if is_large else ["local-repair"]))


def _reasons(problem: Problem, stop: ShouldStop) -> Iterator[Impossible]:
    is_late = after(_TO_EXPLAIN)

    def is_enough() -> bool:
        return stop() or is_late()

    found = explain_until(problem, is_enough, None)
    if found.conflict:
        yield Impossible(with_gentler_way_out(diagnosis_of(problem, found), problem, is_enough))


def minutes_of(left_out: Sequence[LeftOut]) -> int:
    return sum(each.duration for each in left_out)


def price(
    problem: Problem, timetable: Solution, rule: int, stop: ShouldStop
) -> Iterator[WorkerMessage]:
    is_late = after(_TO_EXPLAIN)
    found = price_until(problem, timetable, problem.rules[rule], lambda: stop() or is_late())
    lines = list(price_lines(problem, [found], check(problem, timetable).cost))
    yield PriceReport(lines, found.solution.lessons if found.solution else ())


def _search(
    solver: Solver, rule: StoppingRule, sends_bounds: bool = False
) -> Iterator[WorkerMessage]:
    yield from _gains(solver, rule, sends_bounds)
    solver.close()


def _gains(
    solver: Solver, rule: StoppingRule, sends_bounds: bool = False
) -> Iterator[WorkerMessage]:
    """Runs the solver until it ends or the rule stops it, and yields its gains at intervals."""
    stop = rule.asked or (lambda: False)
    lessons = sum(each.most_lessons for each in solver.problem.sections)
    interval = _MESSAGE_INTERVAL + _MESSAGE_INTERVAL_PER_LESSON * lessons
    last_sent: Solution | None = None
    bound, is_over = 0, False
    while not is_over:
        for event in solver.run(replace(rule, time_limit=interval)):
            # The first timetable is sent at once.
            if last_sent is None and event.kind == "timetable" and event.value is not None:
                break
        best = solver.best
        is_settled = best.proven if best else solver.status == "infeasible"
        is_over = is_settled or solver.has_given_up or stop()
        if best and (best != last_sent or best.proven):
            last_sent = best
            yield Found(best.lessons, best.cost or 0, best.proven, best.left_out)
        # A partial timetable's bound says nothing of those that leave less out.
        if sends_bounds and solver.lower_bound > bound and not (best and best.left_out):
            bound = solver.lower_bound
            yield Bound(bound)
