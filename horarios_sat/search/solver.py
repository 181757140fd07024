"""The one way to run a search, for the command, the app and the library alike."""

import functools
import time
import weakref
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from math import inf

from horarios_sat.model.errors import InputError, InternalError
from horarios_sat.model.language import tr
from horarios_sat.problem.check import certify, check, total_weight
from horarios_sat.problem.fault import Fault
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.proof import Proof, fingerprint
from horarios_sat.problem.solution import Solution, Status
from horarios_sat.search.background import TICK, Background
from horarios_sat.search.engine import Standing, rounds
from horarios_sat.search.log import Event, StageWork
from horarios_sat.search.parameters import Parameters, StoppingRule

# The minutes that a timetable leaves out, and then its cost.
_Rank = tuple[float, float]


class Paused(Exception):
    """A call was paused, or ran out of time. Calling again goes on from where it was."""


@dataclass(frozen=True)
class Result:
    """Where a search stands, and how it got there. `best.proof` says what was proven, of what."""

    status: Status
    best: Solution | None
    lower_bound: int
    events: Sequence[Event]
    work: Sequence[StageWork]


def _partial_rounds() -> Callable[..., Iterator[Standing]]:
    """It is imported only when needed, as that would slow a small solve."""
    from horarios_sat.search.partial import partial_rounds

    return partial_rounds


class Solver:
    """Finds the timetable with the least cost. It works only during a call, and can be resumed.

    With `near`, the best timetable is the one that moves the fewest of its lessons, and then has
    the least cost; or, with `move_cost`, the least sum of both. `keep` names sections, professors
    or groups whose lessons may not move at all.

    With `partial`, a problem that has no timetable gets one that leaves out the fewest minutes of
    lessons. That comes before the moves and the cost.

    `jobs`, `seed` and `time_allowed` are short for `parameters` with those values. `give_up` is
    that of a `StoppingRule`, for `next_solution` and `optimal_solution`.
    """

    def __init__(
        self,
        problem: Problem,
        parameters: Parameters | None = None,
        *,
        jobs: int | None = None,
        seed: int = 0,
        near: Solution | None = None,
        move_cost: int | None = None,
        keep: Sequence[str] = (),
        time_allowed: float | None = None,
        give_up: bool = False,
        partial: bool = False,
    ) -> None:
        if near is None and (keep or move_cost is not None):
            raise InputError(tr("keep and move_cost need near, the timetable to stay close to"))
        shorthand = Parameters(jobs=jobs, seed=seed, time_allowed=time_allowed)
        if parameters and shorthand != Parameters():
            raise InputError(tr("with parameters, give jobs, seed and time_allowed in those"))
        self.problem = problem
        self._began = time.monotonic()
        self._replan = None
        if near:
            # Importing the rules that it needs would slow a small solve by a twentieth.
            from horarios_sat.formulation.replan import Replan

            self._replan = Replan(problem, near, move_cost, keep)
        self._searched = self._replan.problem if self._replan else problem
        # The search must not refer to `self`, or its thread would keep the solver alive.
        search = functools.partial(
            _partial_rounds() if partial else rounds,
            self._searched,
            parameters=parameters or shorthand,
            start=self._replan.still_valid() if self._replan else None,
            began=self._began,
        )
        self._rounds = Background(search)
        self._close = weakref.finalize(self, self._rounds.close)
        self._events: list[Event] = []
        self._give_up = give_up
        self._has_given_up = self._is_pause_asked = False
        self._certified: tuple[_Rank, Solution] | None = None
        self._last_rank: _Rank = (inf, inf)

    def run(self, stop: StoppingRule | None = None) -> Iterator[Event]:
        """Searches until a proof or the stopping rule ends the run, and yields each event."""
        stop = stop or StoppingRule()
        deadline = time.monotonic() + (inf if stop.time_limit is None else stop.time_limit)
        if not self._is_stopped(stop, deadline):
            with self._rounds.running():
                while not self._has_ended(stop) and not self._is_stopped(stop, deadline):
                    self._rounds.take(max(0, min(TICK, deadline - time.monotonic())))
                    yield from self._new_events()
        # Rounds that ended just before the stop still count.
        while not self._has_ended(stop) and self._rounds.take(0):
            pass
        yield from self._new_events()

    def next_solution(self, time_limit: float | None = None) -> Solution | None:
        """A solution strictly better than the last one returned, or `None` if there is none."""
        self._run_until(lambda: self._rank < self._last_rank, time_limit)
        is_better, self._last_rank = self._rank < self._last_rank, self._rank
        return self.best if is_better else None

    def optimal_solution(self, time_limit: float | None = None) -> Solution | None:
        """The proven best solution, or `None` if the problem is infeasible."""
        self._run_until(lambda: False, time_limit)
        self._last_rank = self._rank
        return self.best

    def pause(self) -> None:
        """Makes the running call, or else the next, raise `Paused`. Safe from any thread."""
        self._is_pause_asked = True

    def close(self) -> None:
        """Frees the search. This also happens when the solver is no longer referred to."""
        self._close()

    @property
    def result(self) -> Result:
        events = tuple(self._events)
        return Result(self.status, self.best, self.lower_bound, events, self._standing.work)

    @property
    def status(self) -> Status:
        if self._standing.minutes_out and (best := self.best) and best.left_out:
            return "partial"
        if not self._standing.is_settled:
            return "stopped"
        return "optimal" if self._standing.has_timetable else "infeasible"

    @property
    def best(self) -> Solution | None:
        """The best solution found so far, which after a pause may not have been returned yet."""
        standing = self._standing
        if not standing.has_timetable:
            return None
        rank = standing.minutes_out, standing.cost if standing.is_costed else inf
        if self._certified is None or self._certified[0] != rank:
            self._certified = rank, self._certify(standing)
        solution = self._certified[1]
        if standing.is_settled and not solution.proven:
            solution = replace(solution, proven=True, proof=self._proof(solution))
            self._certified = rank, solution
        return solution

    @property
    def upper_bound(self) -> int | None:
        """The cost of `best`."""
        if (self._replan or not self._standing.is_costed) and (best := self.best):
            return best.cost
        return self.problem.rounded(self._standing.cost) if self._standing.has_timetable else None

    @property
    def lower_bound(self) -> int:
        """No timetable costs less; with `near`, none that moves as few lessons as `best`."""
        standing = self._standing
        if self._replan is None or not standing.is_costed:
            return self.problem.rounded(standing.bound)
        gap = standing.cost // self._replan.scale - standing.bound // self._replan.scale
        return self.problem.rounded(max(0, total_weight(best) - gap)) if (best := self.best) else 0

    @property
    def nearest_faults(self) -> list[Fault]:
        """While there is no `best`: what the nearest attempt breaks, if there has been one."""
        standing = self._standing
        if standing.has_timetable or standing.plan is None:
            return []
        return list(
            check(self._searched, Solution.of(standing.lessons(), standing.left_out())).faults
        )

    @property
    def seconds_since_gain(self) -> float | None:
        """Since the last better timetable or nearer attempt. `None` before the first."""
        gains = (each for each in reversed(self._events) if each.kind != "bound")
        if self._standing.plan is None or (last := next(gains, None)) is None:
            return None
        return time.monotonic() - self._began - last.seconds

    @property
    def has_given_up(self) -> bool:
        return self._has_given_up

    @property
    def _standing(self) -> Standing:
        return self._rounds.last or Standing()

    @property
    def _rank(self) -> _Rank:
        """What `next_solution` must lower. In a re-plan, that includes the moves."""
        standing = self._standing
        if not standing.has_timetable:
            return inf, inf
        if not standing.is_costed:
            judged = check(self._searched, Solution.of(standing.lessons(), standing.left_out()))
            standing = standing._replace(cost=total_weight(judged.solution))
        cost = standing.cost if self._replan else self.problem.rounded(standing.cost)
        return standing.minutes_out, cost

    def _has_ended(self, stop: StoppingRule) -> bool:
        standing = self._standing
        self._has_given_up = stop.give_up and standing.has_stagnated and not standing.is_settled
        return standing.is_settled or self._has_given_up

    def _is_stopped(self, stop: StoppingRule, deadline: float) -> bool:
        if time.monotonic() >= deadline or (stop.asked and stop.asked()):
            return True
        # A round that has not been taken yet may hold a gain.
        if stop.patience is None or self._rounds.is_behind:
            return False
        waited = self.seconds_since_gain
        return waited is not None and waited >= stop.patience

    def _run_until(self, is_enough: Callable[[], bool], time_limit: float | None) -> None:
        stop = StoppingRule(
            time_limit=time_limit, give_up=self._give_up, asked=lambda: self._is_pause_asked
        )
        is_done = is_enough() or any(is_enough() for _ in self.run(stop))
        if self._is_pause_asked:
            self._is_pause_asked = is_done = False
        if not (is_done or self._standing.is_settled):
            raise Paused

    def _new_events(self) -> list[Event]:
        """The events not yet passed on, with costs and moves in place of sums of weights."""
        new = []
        for event in self._standing.events[len(self._events) :]:
            if event.kind == "attempt" or event.value is None:
                new.append(event)
                continue
            moves, weight = self._replan.split(event.value) if self._replan else (None, event.value)
            new.append(replace(event, value=self.problem.rounded(weight), moves=moves))
        self._events += new
        return new

    def _certify(self, standing: Standing) -> Solution:
        """Holds the search's timetable, cost and bound to the direct checks."""
        solution = certify(self._searched, standing.lessons(), standing.left_out()).solution
        weight = total_weight(solution)
        if (standing.is_costed and weight != standing.cost) or weight < standing.bound:
            raise InternalError(
                f"the search gave cost {standing.cost} and bound {standing.bound} "
                f"for a timetable that costs {weight}"
            )
        return check(self.problem, solution).solution if self._replan else solution

    def _proof(self, solution: Solution) -> Proof:
        proof = Proof("cost", solution.cost or 0, fingerprint(self.problem))
        if self._replan:
            proof = replace(proof, objective=self._replan.objective, pinned=self._replan.has_pins)
        return replace(proof, partial=bool(solution.left_out))
