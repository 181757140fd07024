"""The network: gates, with the hard and soft limits on them."""

import weakref
from typing import NamedTuple

from horarios_sat.network.cost import Cost
from horarios_sat.network.gates import Gates
from horarios_sat.network.limits import Case


class CaseId(NamedTuple):
    """One case of one soft rule. `rule` is the rule's position in the problem.

    The other fields are those of `rules.cases.CaseKey`: the case's day, window or chain, counted
    from 1, and 0 where it has none. With all three 0, the case is the whole `week`.
    """

    rule: int
    day: int = 0
    window: int = 0
    chain: int = 0
    week: int = 0


class Network(Gates):
    """`hard` holds every hard limit, and `soft` the cases that may be violated at a cost."""

    def __init__(self) -> None:
        super().__init__()
        # The cases refer back to the network weakly. With no reference cycle, each of a search's
        # many small networks is freed as soon as it is dropped.
        self._gates: Gates = weakref.proxy(self)
        self.hard = Case(self._gates, None)
        self.soft: dict[CaseId, Case] = {}
        self.hints: dict[tuple[Case, ...], Case] = {}

    def case(self, name: CaseId, cost: Cost | None) -> Case:
        """The soft case of that name, made on first use, or the hard case if there is no cost."""
        if cost is None:
            return self.hard
        if name not in self.soft:
            self.soft[name] = Case(self._gates, cost)
        return self.soft[name]

    def hint(self, *unless: Case) -> Case:
        """A place for redundant limits, which hold unless one of the given cases is violated.

        The other limits imply them, so they change no meaning and no cost. They save a SAT solver
        from counting arguments, which it is slow to find.
        """
        if unless not in self.hints:
            self.hints[unless] = Case(self._gates, None)
        return self.hints[unless]

    def is_monotone(self) -> bool:
        """Whether the network is monotone: making more inputs true never lowers an amount."""
        inputs_of = {gate: inputs for inputs, gate in self.gates.items()}
        cases = [self.hard, *self.soft.values()]
        pending = [each for case in cases for limit in case.limits for each in limit.literals]
        seen = set(pending)
        for literal in pending:
            if abs(literal) in inputs_of:
                below = {each if literal > 0 else -each for each in inputs_of[abs(literal)]}
                pending += below - seen
                seen |= below
            elif literal < 0:
                return False
        return True

    def greatest_cost(self) -> int:
        """An upper bound on the cost of any choice of the inputs."""
        return sum(
            case.cost.of(sum(limit.worst_excess for limit in case.limits))
            for case in self.soft.values()
            if case.cost
        )
