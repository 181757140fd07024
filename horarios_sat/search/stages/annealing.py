"""The annealer's stages. Only these import numba, and only once they get a turn."""

import math
import threading
import time
from collections.abc import Generator, Iterator
from itertools import islice
from random import Random
from typing import TYPE_CHECKING

from horarios_sat.formulation.formulation import Formulation
from horarios_sat.formulation.kinds import Plan
from horarios_sat.formulation.scatter import scattered
from horarios_sat.search.component import Attempt, Component, Finding, Stage
from horarios_sat.search.parameters import StageName

if TYPE_CHECKING:
    from horarios_sat.annealing.chain import FlatProblem, MarkovChain

_SLICES_IN_A_TURN = 4
_HEAD_START_TURNS = 15
# The work for each lesson in the first cooling cycle, and in the first try to assign rooms.
_WORK_FOR_A_LESSON = 400_000
# Each cycle is so many times longer than the last.
_GROWTH = 2
_GROWTH_TO_A_DEADLINE = 4
# A cycle fills the time that is left, once that is less than so many times the last cycle's.
_LAST_CYCLE_RATIO = 50


class Annealer:
    """Each of its stages runs a Markov chain, known by its number. They share the flat problem."""

    def __init__(self, component: Component, formulation: Formulation) -> None:
        self._component = component
        self._formulation = formulation
        # With the soft costs and without them.
        self._flat_problems: dict[bool, FlatProblem | None] = {}
        self._building = threading.Lock()

    def first_timetable(self, number: int) -> Stage:
        """Starts from random times, and minds only the hard limits."""
        component = self._component
        flat = yield from self._flat_problem(has_costs=False)
        plan = scattered(component.structure, component.sections, self._random(number))
        if flat and plan is not None:
            from horarios_sat.annealing import walks

            chain = self._chain(flat, number)
            yield from self._turns(chain, walks.find_valid(chain, plan))

    def head_start(self) -> Stage:
        """A short try for a first timetable before any clause is written, if it is compiled.

        Beside a thread that writes clauses, and so holds the GIL, loading takes ten times as long.
        """
        from horarios_sat.annealing.loading import LOADER, is_cached

        if is_cached():
            while not LOADER.wait(0.05):
                self._component.control.checkpoint()
            for finding in islice(self.first_timetable(0), _HEAD_START_TURNS):
                yield finding
                if self._component.best:
                    return

    def improve(self, number: int) -> Stage:
        """Cools the best timetable in ever longer cycles. Chain 1 reheats it only half way."""
        self._flat_problems.pop(False, None)
        flat = yield from self._flat_problem(has_costs=True)
        if flat:
            chain = self._chain(flat, number)
            yield from self._turns(chain, self._cycles(chain, flat, is_warm=number == 1))

    def assign_rooms(self, times: Plan, attempt: int) -> Generator[Finding, None, Plan | None]:
        """Looks for rooms with which these times cost just the bound. Returns the last plan."""
        flat = yield from self._flat_problem(has_costs=True)
        if not flat:
            return None
        from horarios_sat.annealing import walks

        chain = self._chain(flat, -1 - attempt)
        # Each attempt gets a tenth more work than the first.
        work = _WORK_FOR_A_LESSON * flat.lesson_count * (10 + attempt) // 10
        walk = walks.find_rooms(chain, flat, times, self._component.bound, work)
        yield from self._turns(chain, walk, finder="room-assignment")
        return chain.plan()

    def _cycles(self, chain: "MarkovChain", flat: "FlatProblem", is_warm: bool) -> Iterator[None]:
        from horarios_sat.annealing import walks

        component, deadline = self._component, self._component.deadline or math.inf
        cycle_began = time.monotonic()
        temperatures = yield from walks.calibrate(chain, flat, component.plan, deadline)
        if is_warm:
            temperatures = temperatures._replace(
                hot=math.sqrt(temperatures.hot * temperatures.cold)
            )
        work = float(_WORK_FOR_A_LESSON * flat.lesson_count)
        while True:
            now = time.monotonic()
            # A caller may go on past its deadline.
            deadline = deadline if now < deadline else math.inf
            is_last = not is_warm and deadline - now < _LAST_CYCLE_RATIO * (now - cycle_began)
            cycle_began, cycle_work = now, math.inf if is_last else work
            yield from walks.cool(
                chain,
                flat,
                component.plan,
                temperatures,
                cycle_work,
                deadline,
                lambda: component.bound,
            )
            work *= _GROWTH if is_warm or deadline == math.inf else _GROWTH_TO_A_DEADLINE

    def _turns(
        self, chain: "MarkovChain", walk: Iterator[None], finder: StageName | None = None
    ) -> Stage:
        """Cuts a walk into turns. The direct checks are slow, so they see only a turn's best."""
        component = self._component
        turn_ends = component.tuning.annealing_turn
        best_score: tuple[float, float] = (math.inf, math.inf)
        unreported: Plan | None = None

        def finding() -> Finding:
            broken_limits, _ = best_score
            if unreported is None:
                return Finding(finder=finder)
            if broken_limits:
                return Finding(attempt=Attempt(unreported, int(broken_limits)), finder=finder)
            return Finding(component.candidate(unreported), finder=finder)

        for _ in walk:
            component.control.checkpoint()
            if chain.best_score < min(best_score, component.score):
                best_score, unreported = chain.best_score, chain.best_plan()
            if chain.work >= turn_ends or chain.best_score <= (0, component.bound):
                yield finding()
                turn_ends, unreported = chain.work + component.tuning.annealing_turn, None
        yield finding()

    def _random(self, number: int) -> Random:
        return Random(f"{self._component.seed} {number}")

    def _chain(self, flat: "FlatProblem", number: int) -> "MarkovChain":
        from horarios_sat.annealing.chain import MarkovChain

        slice_work = self._component.tuning.annealing_turn // _SLICES_IN_A_TURN
        return MarkovChain(flat, self._random(number).getrandbits(63), slice_work)

    def _flat_problem(self, has_costs: bool) -> Generator[Finding, None, "FlatProblem | None"]:
        """`None` if the annealer cannot be loaded, or cannot take this problem.

        Without a deadline it waits for the compiler within one turn, so that the result does not
        depend on whether the kernel was cached.
        """
        from horarios_sat.annealing.loading import LOADER

        component = self._component
        while not LOADER.wait(0.02):
            component.control.checkpoint()
            if component.deadline is not None:
                yield Finding()
        if LOADER.has_failed or not component.sections:
            return None
        from horarios_sat.annealing.chain import FlatProblem
        from horarios_sat.annealing.circuit import TooLargeToAnneal

        with self._building:
            if has_costs not in self._flat_problems:
                try:
                    found = FlatProblem(self._formulation, has_costs, component.control.checkpoint)
                except TooLargeToAnneal:
                    found = None
                self._flat_problems[has_costs] = found if found and found.lesson_count else None
            return self._flat_problems[has_costs]
