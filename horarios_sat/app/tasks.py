"""The searches that the app runs. Each is a generator that runs in a worker and yields messages."""

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from horarios_sat.analysis.diff import diff
from horarios_sat.analysis.explain import explain_until, price_until
from horarios_sat.model.placement import LeftOut, Placement
from horarios_sat.problem.check import check
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution
from horarios_sat.reports.sentences import explanation_lines, price_lines
from horarios_sat.search.control import after
from horarios_sat.search.parameters import Parameters, StoppingRule
from horarios_sat.search.solver import Solver

# All of these are in seconds.
# A large timetable takes longer to check and to draw, so it is sent less often.
_MESSAGE_INTERVAL = 0.3
_MESSAGE_INTERVAL_PER_LESSON = 0.0003
_TO_EXPLAIN = 10
_TO_FIT = 2.0
_TO_CHEAPEN = 0.8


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
    """No timetable exists. It is sent at once, and again with `lines` that explain why."""

    lines: Sequence[str] = ()


class PriceReport(NamedTuple):
    """What it would cost to grant one wish, in words."""

    lines: Sequence[str]


class Failure(NamedTuple):
    cause: str


WorkerMessage = Found | Bound | Impossible | PriceReport | Failure
ShouldStop = Callable[[], bool]
WorkerTask = Callable[[ShouldStop], Iterator[WorkerMessage]]


def solve(
    problem: Problem, seed: int, near: Solution | None, is_partial: bool, stop: ShouldStop
) -> Iterator[WorkerMessage]:
    solver = Solver(problem, Parameters(seed=seed), near=near, partial=is_partial)
    yield from _search(solver, StoppingRule(give_up=True, asked=stop), sends_bounds=near is None)


def fit(
    problem: Problem, timetable: Solution, is_partial: bool, stop: ShouldStop
) -> Iterator[WorkerMessage]:
    """Repairs the timetable with the fewest moves, and then tries to make the repair cheaper.

    The first search leaves out the soft rules, which makes it much faster. The second may move
    only the sections that the first one moved, and those that share a group with them. Somebody
    is waiting, so both have short time limits, even if the repair is then not proven the smallest.
    If `is_partial`, the repair may leave lessons out.
    """
    hard = replace(problem, rules=[rule for rule in problem.rules if rule.weight is None])
    solver = Solver(hard, Parameters(time_allowed=math.inf), near=timetable, partial=is_partial)
    is_late = after(_TO_FIT)
    rule = StoppingRule(asked=lambda: stop() or (is_late() and solver.best is not None))
    yield from _search(solver, rule)
    if (best := solver.best) is None or is_late() or stop():
        return
    moved = {new.section for _, new in diff(timetable, best).moved}
    free = moved.union(*(g.sections for g in problem.groups if not moved.isdisjoint(g.sections)))
    kept = [each.name for each in problem.sections if each.name not in free]

    def score(solution: Solution) -> tuple[int, int, int]:
        moves = len(diff(timetable, solution).moved)
        return minutes_of(solution.left_out), moves, check(problem, solution).cost

    least, is_enough = score(best), after(_TO_CHEAPEN)
    solver = Solver(problem, near=timetable, keep=kept, partial=is_partial)
    for message in _search(solver, StoppingRule(asked=lambda: stop() or is_late() or is_enough())):
        if isinstance(message, Found) and score(message.timetable) < least:
            yield message._replace(is_proven=best.proven)


def minutes_of(left_out: Sequence[LeftOut]) -> int:
    return sum(each.duration for each in left_out)


def price(
    problem: Problem, timetable: Solution, rule: int, stop: ShouldStop
) -> Iterator[WorkerMessage]:
    is_late = after(_TO_EXPLAIN)
    found = price_until(problem, timetable, problem.rules[rule], lambda: stop() or is_late())
    yield PriceReport(list(price_lines(problem, [found], check(problem, timetable).cost)))


def _search(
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
    solver.close()
    if solver.status == "infeasible":
        yield Impossible()
        is_late = after(_TO_EXPLAIN)
        found = explain_until(solver.problem, lambda: stop() or is_late(), None)
        yield Impossible(list(explanation_lines(solver.problem, found)) if found.conflict else ())
