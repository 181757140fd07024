"""A Markov chain over timetables, as Python sees it. `walks` steers it, and `kernel` moves it."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from horarios_sat.annealing import kernel
from horarios_sat.annealing.arrays import Array
from horarios_sat.annealing.circuit import IN_CASE, TooLargeToAnneal, flatten
from horarios_sat.annealing.limit_costs import LINEAR, hard_limits, soft_limits
from horarios_sat.annealing.numbering import Numbering
from horarios_sat.annealing.state import MoveMix, new_state
from horarios_sat.annealing.tables import NOWHERE
from horarios_sat.formulation.formulation import Formulation
from horarios_sat.formulation.kinds import Plan

# Penalties are 32-bit floats, and need room to grow far above the costs.
_LARGEST_UNIT_COST = 1e24
# More hard violations than any timetable has, so that the first one becomes the best.
_NO_BEST_YET = 2**62


class PenaltyGrowth(NamedTuple):
    """A penalty starts at `base`, and grows by an `increment` at a time while it is incurred.

    Both are multiples of the limit's unit cost.
    """

    base: float
    increment: float = 0.0


class Weighting(NamedTuple):
    """The settings of constraint weighting."""

    hard: PenaltyGrowth
    # For the soft limits that depend on rooms, and for those that depend only on times.
    rooms: PenaltyGrowth = PenaltyGrowth(1.0)
    times: PenaltyGrowth = PenaltyGrowth(1.0)
    # The share of its growth that a penalty keeps at each decay.
    retention: float = 0.9
    # Unless this is 0, the hard penalties are scaled so that this share of timetables is valid.
    valid_share: float = 0.0


class FlatProblem:
    """A formulation as the kernel's arrays. It is built once, and any number of chains share it.

    Without `costs` it has only the hard limits. It may raise `TooLargeToAnneal`.
    """

    def __init__(
        self, formulation: Formulation, costs: bool, checkpoint: Callable[[], None]
    ) -> None:
        self.numbering = Numbering(formulation)
        checkpoint()
        hard = list(hard_limits(formulation))
        soft, cases = soft_limits(formulation) if costs else ([], [])
        self.hard_limits = len(hard)
        self.circuit = flatten(formulation.network, hard + soft, cases, checkpoint)
        self.lesson_count = len(self.numbering.tables.lessons)
        # The least and the greatest unit cost of a soft limit, which set the scale of temperatures.
        self.lightest = min((each.unit_cost for each in soft), default=1.0)
        self.heaviest = max((each.unit_cost for each in soft), default=1.0)
        if self.heaviest > _LARGEST_UNIT_COST:
            raise TooLargeToAnneal


class MarkovChain:
    """One Markov chain: its timetable, its best timetable so far, and its penalties.

    The same seed and the same calls always give the same timetables. `slice_work` is the work
    that a walk does between two yields.
    """

    def __init__(self, flat: FlatProblem, seed: int, slice_work: int) -> None:
        self.slice_work = slice_work
        self._numbering = flat.numbering
        self._tables = flat.numbering.tables.for_new_chain()
        self._circuit = flat.circuit.for_new_chain()
        self._states = new_state()
        self._state = self._states[0]
        self._state["hard_limits"] = flat.hard_limits
        self._state["random"] = seed

    def start(self, plan: Plan, mix: MoveMix, weighting: Weighting) -> None:
        """Starts again from a plan, which may be invalid. The best and the penalties are reset."""
        state = self._state
        self._numbering.place(self._tables, plan)
        self._tables.occupancy[:] = 0
        self._circuit.nodes["count"] = 0
        state["needs_recount"] = True
        state["best_hard_violations"] = _NO_BEST_YET
        for name, probability in mix._asdict().items():
            state[name] = probability
        state["retention"] = weighting.retention
        state["valid_share"] = weighting.valid_share
        state["hard_scale"] = 1.0
        self._reset_penalties(weighting)
        self._tables.candidates["penalty"] = self._pool_penalties()

    def run(
        self, work: int, temperature: float, goal: int = 0, soft_increment_scale: float = 1
    ) -> None:
        """Anneals for so much more work, or until a valid timetable costs at most the goal."""
        self._state["temperature"] = temperature
        self._state["goal"] = goal
        self._state["soft_increment_scale"] = soft_increment_scale
        kernel.run(self._tables, self._circuit, self._states, self.work + work)

    @property
    def work(self) -> int:
        """A count of edges followed and lessons tried. It tracks time better than moves do."""
        return int(self._state["work"])

    @property
    def moves(self) -> int:
        """How many moves it has proposed."""
        return int(self._state["moves"])

    @property
    def uphill(self) -> int:
        """How many moves it has accepted that raised the energy."""
        return int(self._state["uphill"])

    @property
    def score(self) -> tuple[int, float]:
        """How many hard limits its timetable violates, and its cost."""
        return int(self._state["hard_violations"]), float(self._state["cost"])

    @property
    def best_score(self) -> tuple[int, float]:
        """The least score since `start`."""
        return int(self._state["best_hard_violations"]), float(self._state["best_cost"])

    def plan(self) -> Plan:
        return self._numbering.plan(self._tables.lessons["option"], self._tables.picks["pool"])

    def best_plan(self) -> Plan:
        tables = self._tables
        return self._numbering.plan(tables.lessons["best_option"], tables.picks["best_pool"])

    def _reset_penalties(self, weighting: Weighting) -> None:
        circuit, limits = self._circuit, self._circuit.limits
        growth = np.full((len(limits), 2), weighting.times, np.float64)
        growth[limits["on_rooms"]] = weighting.rooms
        growth[: self._state["hard_limits"]] = weighting.hard
        is_linear = limits["case"] == LINEAR
        # A linear limit's penalty applies to its node's count, which is twice its excess.
        unit_costs = np.where(is_linear, limits["unit_cost"] / 2, limits["unit_cost"])
        bases, increments = growth.T
        limits["base"] = bases * unit_costs
        limits["increment"] = increments * unit_costs
        limit_nodes = circuit.nodes[len(self._tables.inputs) : -1]
        limit_nodes["penalty"] = np.where(is_linear, limits["base"], IN_CASE)
        circuit.cases["penalty"][limits["case"][~is_linear]] = limits["base"][~is_linear]

    def _input_penalties(self) -> Array:
        """For each variable, the penalty of the limits that it violates by itself when on."""
        circuit, variables = self._circuit, len(self._tables.inputs)
        edges = circuit.edges
        edges_per_variable = np.diff(circuit.nodes["first_edge"][: variables + 1])
        sources = np.repeat(np.arange(variables), edges_per_variable)
        raises_a_limit = (edges["target"] >= variables) & (edges["weight"] > 0)
        sources, edges = sources[raises_a_limit], edges[raises_a_limit]
        limits = circuit.limits[edges["target"] - variables]
        units = np.where(limits["case"] == LINEAR, edges["weight"], 1)
        has_slack = limits["initial_count"] < 0
        return np.bincount(sources, np.where(has_slack, 0, units) * limits["base"], variables)

    def _pool_penalties(self) -> Array:
        """For each requirement and pool, the mean penalty of the inputs that make that pick."""
        tables = self._tables
        is_pick = tables.inputs["pool"] != NOWHERE
        picks = tables.inputs[is_pick]
        requirements = tables.options["first_requirement"][picks["option"]] + picks["slot"]
        shape, size = tables.candidates.shape, tables.candidates.size
        _, pool_count = shape
        flat_indexes = requirements * pool_count + picks["pool"]
        totals = np.bincount(flat_indexes, self._input_penalties()[is_pick], size)
        counts = np.bincount(flat_indexes, minlength=size)
        return (totals / np.maximum(1, counts)).reshape(shape)
