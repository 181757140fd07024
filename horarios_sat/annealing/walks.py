"""The annealing schedules that the search runs on a chain.

A walk sets the chain's mix of moves, its constraint weighting and its temperatures. It is a
generator that yields after each slice of work, so that the search can look at the chain or stop.
"""

import time
from collections.abc import Callable, Generator, Iterator
from typing import NamedTuple

from horarios_sat.annealing.chain import FlatProblem, MarkovChain, PenaltyGrowth, Weighting
from horarios_sat.annealing.state import MoveMix
from horarios_sat.formulation.kinds import Plan


class TemperatureRange(NamedTuple):
    """The temperatures from which and to which a cycle cools."""

    hot: float
    cold: float

    def at(self, progress: float) -> float:
        """Geometric cooling, from `hot` at a progress of 0 to `cold` at 1."""
        return float(self.hot * (self.cold / self.hot) ** progress)


# Finding a valid timetable.
_FEASIBILITY_MIX = MoveMix(
    focus_hard=0.8, focus_soft=0, pool_move=0.1, single=0.2, swap=0.4, kempe_rooms=0.3
)
_FEASIBILITY_WEIGHTING = Weighting(hard=PenaltyGrowth(base=1, increment=0.4), retention=0.995)
_FEASIBILITY_TEMPERATURE = 0.1

# Room assignment. Temperatures are in lightest unit costs, and hard penalties in heaviest ones.
_ROOMS_MIX = MoveMix(
    focus_hard=0.5, focus_soft=0.4, pool_move=0.3, single=0, swap=0, kempe_rooms=0.5
)
_ROOMS_HARD_PENALTY = 3
_ROOMS_HARD_INCREMENTS_PER_BASE = 10
_ROOMS_ROOM_GROWTH = PenaltyGrowth(base=0.5, increment=0.01)
_ROOMS_TIME_GROWTH = PenaltyGrowth(base=1, increment=0.005)
_ROOMS_TEMPERATURES = TemperatureRange(hot=0.15, cold=0.07)
# It begins with a descent by room moves, whose hard penalties are so many times higher.
_ROOMS_DESCENT_MIX = _ROOMS_MIX._replace(focus_hard=0, focus_soft=0, pool_move=1)
_ROOMS_DESCENT_HARD_FACTOR = 100
_ROOMS_DESCENT_TEMPERATURE = 0.01
# It ends by reheating, for its work divided by this.
_ROOMS_REHEAT_DIVISOR = 10
_ROOMS_REHEAT_TEMPERATURE = 0.6

# Temperature calibration.
_CALIBRATION_STEPS = 24
_CALIBRATION_WORK_PER_LESSON = 200_000
# It takes at most this share of the time to a deadline.
_CALIBRATION_TIME_SHARE = 0.25
# These two are in heaviest unit costs.
_CALIBRATION_HOTTEST = 3
_CALIBRATION_HARD_GROWTH = PenaltyGrowth(base=30, increment=6)
# Cycles start and end where the rate of uphill moves is these shares of the highest rate seen.
_HOT_UPHILL_SHARE = 1 / 3
_COLD_UPHILL_SHARE = 1 / 1500
_LEAST_HOT_TO_COLD = 4

# Cooling.
_COOLING_MIX = MoveMix(
    focus_hard=0.5, focus_soft=0.2, pool_move=0.08, single=0.1, swap=0.3, kempe_rooms=0.5
)
_COOLING_SOFT_GROWTH = PenaltyGrowth(base=1, increment=0.01)
# Hard penalties start at so many times the hot temperature, and grow by this share of that.
_COOLING_HARD_PENALTY = 5
_COOLING_HARD_INCREMENT = 0.05
# In a tight problem, the way from one valid timetable to another leads through invalid ones.
_COOLING_VALID_SHARE = 0.05
# The last share of a cycle is a quench: a descent in which soft penalties decay to the true costs.
_QUENCH_SHARE = 0.03
# In lightest unit costs, a temperature at which next to no move that adds cost is accepted.
_FROZEN_TEMPERATURE = 0.1


def find_valid(chain: MarkovChain, plan: Plan) -> Iterator[None]:
    """Looks for a valid timetable by constraint weighting, at a low temperature. It never ends."""
    chain.start(plan, _FEASIBILITY_MIX, _FEASIBILITY_WEIGHTING)
    while True:
        chain.run(chain.slice_work, _FEASIBILITY_TEMPERATURE)
        yield


def find_rooms(
    chain: MarkovChain, flat: FlatProblem, plan: Plan, goal: int, work: int
) -> Iterator[None]:
    """Room assignment: given times that cost just the goal, looks for rooms that add no cost.

    Lessons may change times too, but it is too cold for the times to get much dearer. It ends by
    reheating, so that the chain's last plan is a starting point in a search for other such times.
    """
    unit, hard = flat.lightest, _ROOMS_HARD_PENALTY * flat.heaviest
    strict = Weighting(hard=PenaltyGrowth(_ROOMS_DESCENT_HARD_FACTOR * hard))
    chain.start(plan, _ROOMS_DESCENT_MIX, strict)
    chain.run(chain.slice_work, _ROOMS_DESCENT_TEMPERATURE * unit, goal)

    hard_growth = PenaltyGrowth(hard, hard / _ROOMS_HARD_INCREMENTS_PER_BASE)
    weighting = Weighting(hard_growth, rooms=_ROOMS_ROOM_GROWTH, times=_ROOMS_TIME_GROWTH)
    chain.start(chain.best_plan(), _ROOMS_MIX, weighting)
    for done in range(0, work, chain.slice_work):
        chain.run(chain.slice_work, unit * _ROOMS_TEMPERATURES.at(done / work), goal)
        yield
    for _ in range(0, work // _ROOMS_REHEAT_DIVISOR, chain.slice_work):
        chain.run(chain.slice_work, _ROOMS_REHEAT_TEMPERATURE * unit, goal)
        yield


def calibrate(
    chain: MarkovChain, flat: FlatProblem, plan: Plan, deadline: float
) -> Generator[None, None, TemperatureRange]:
    """Temperature calibration: returns the temperatures between which cooling is worth its time.

    It cools quickly from above the heaviest unit cost to below the lightest, and measures the rate
    of uphill moves at each step.
    """
    began, heaviest = time.monotonic(), flat.heaviest
    time_allowed = (deadline - began) * _CALIBRATION_TIME_SHARE
    widest = TemperatureRange(_CALIBRATION_HOTTEST * heaviest, _FROZEN_TEMPERATURE * flat.lightest)
    step_work = _CALIBRATION_WORK_PER_LESSON * flat.lesson_count // _CALIBRATION_STEPS
    base, increment = _CALIBRATION_HARD_GROWTH
    chain.start(plan, _COOLING_MIX, Weighting(PenaltyGrowth(base * heaviest, increment * heaviest)))
    uphill_rates = {}
    for step in range(_CALIBRATION_STEPS):
        temperature = widest.at(step / (_CALIBRATION_STEPS - 1))
        uphill, moves = chain.uphill, chain.moves
        step_ends = began + time_allowed * (step + 1) / _CALIBRATION_STEPS
        for done in range(0, step_work, chain.slice_work):
            chain.run(min(chain.slice_work, step_work - done), temperature)
            yield
            if time.monotonic() >= step_ends:
                break
        uphill_rates[temperature] = (chain.uphill - uphill) / max(1, chain.moves - moves)
    highest = max(uphill_rates.values())
    cool_enough = [t for t, rate in uphill_rates.items() if rate <= highest * _HOT_UPHILL_SHARE]
    warm_enough = [t for t, rate in uphill_rates.items() if rate >= highest * _COLD_UPHILL_SHARE]
    hot, cold = max(cool_enough, default=widest.hot), min(warm_enough, default=widest.cold)
    return TemperatureRange(max(hot, _LEAST_HOT_TO_COLD * cold), cold)


def cool(
    chain: MarkovChain,
    flat: FlatProblem,
    plan: Plan,
    temperatures: TemperatureRange,
    work: float,
    deadline: float,
    goal: Callable[[], int],
) -> Iterator[None]:
    """One cooling cycle, paced to end with the work or at the deadline, whichever comes first."""
    hard = _COOLING_HARD_PENALTY * temperatures.hot
    weighting = Weighting(
        hard=PenaltyGrowth(hard, _COOLING_HARD_INCREMENT * hard),
        rooms=_COOLING_SOFT_GROWTH,
        times=_COOLING_SOFT_GROWTH,
        valid_share=_COOLING_VALID_SHARE,
    )
    chain.start(plan, _COOLING_MIX, weighting)
    began, done = time.monotonic(), 0
    while (now := time.monotonic()) < deadline:
        progress = max(done / work, (now - began) / (deadline - began))
        if progress >= 1:
            return
        if progress < 1 - _QUENCH_SHARE:
            temperature = temperatures.at(progress / (1 - _QUENCH_SHARE))
            chain.run(chain.slice_work, temperature, goal(), soft_increment_scale=1 - progress)
        else:
            temperature = _FROZEN_TEMPERATURE * flat.lightest
            chain.run(chain.slice_work, temperature, goal(), soft_increment_scale=0)
        done += chain.slice_work
        yield
