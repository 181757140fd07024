"""A network as a formula, in which its literals keep their numbers."""

from collections.abc import Callable, Iterable, Sequence

from horarios_sat.encoding.charges import Charge, graded_charges
from horarios_sat.encoding.formula import Formula
from horarios_sat.network.cost import Cost
from horarios_sat.network.gates import FALSE, Gates
from horarios_sat.network.limits import Case, Limit
from horarios_sat.network.network import CaseId, Network


class Encoding:
    """The least weight of `penalties` that a choice of the inputs needs is what it costs."""

    def __init__(self, network: Network, checkpoint: Callable[[], None] = lambda: None) -> None:
        self.formula = formula = Formula(network.top)
        # For each case that can be violated, a literal that is false only if it is kept.
        self.excuses: dict[CaseId, int] = {}
        self.charges: dict[CaseId, list[Charge]] = {}
        self.penalties: dict[int, int] = {}
        formula.define(network.gates, checkpoint)
        _enforce(formula, network.hard.limits, FALSE, checkpoint)
        excuse_of: dict[Case, int] = {}
        for name, case in network.soft.items():
            if case.cost and case.limits:
                checkpoint()
                excuse = excuse_of[case] = self.excuses[name] = formula.new()
                self.charges[name] = self._charges(case.limits, case.cost, excuse)
                for literal, weight, *_ in self.charges[name]:
                    self.penalties[literal] = self.penalties.get(literal, 0) + weight
        for cases, hint in network.hints.items():
            unless = formula.any_of([excuse_of.get(case, FALSE) for case in cases])
            _enforce(formula, hint.limits, unless, checkpoint)

    def _charges(self, limits: Sequence[Limit], cost: Cost, excuse: int) -> list[Charge]:
        if cost.step is None:
            for limit in limits:
                self.formula.enforce(limit, excuse)
            return [Charge(excuse, cost.weight, limits)]
        charges = graded_charges(self.formula, limits, cost)
        self.formula.add([-excuse, *(charge.literal for charge in charges)])
        for charge in charges:
            self.formula.add([-charge.literal, excuse])
        return charges

    def clause_for(self, cut: Iterable[CaseId]) -> list[int]:
        """In a whole component's formula, a case with no literal can never be violated."""
        return [self.excuses[case] for case in cut if case in self.excuses] or [FALSE]


def relaxation(network: Network, ignored: Iterable[int], checkpoint: Callable[[], None]) -> Formula:
    """The hard limits alone, without the terms that depend on the `ignored` inputs."""
    unknown = set(ignored)
    for inputs, gate in network.gates.items():
        if not unknown.isdisjoint(map(abs, inputs)):
            unknown.add(gate)
    cases = [hint for unless, hint in network.hints.items() if not any(c.cost for c in unless)]
    weaker = Case(Gates(), None)
    limits = weaker.limits
    for limit in (limit for case in [network.hard, *cases] for limit in case.limits):
        checkpoint()
        if unknown.isdisjoint(map(abs, limit.literals)):
            limits.append(limit)
        else:
            terms = [term for term in limit.terms if abs(term[0]) not in unknown]
            weaker.at_most([term[0] for term in terms], limit.bound, [term[1] for term in terms])
    needed = {abs(literal) for limit in limits for literal in limit.literals}
    for inputs, gate in reversed(network.gates.items()):
        if gate in needed:
            needed.update(map(abs, inputs))
    formula = Formula(network.top)
    formula.define({key: gate for key, gate in network.gates.items() if gate in needed}, checkpoint)
    _enforce(formula, limits, FALSE, checkpoint)
    # A solver would otherwise decide each of the others again in every descent.
    formula.clauses += [[-each] for each in range(2, network.top + 1) if each not in needed]
    return formula


def _enforce(
    formula: Formula, limits: Sequence[Limit], unless: int, checkpoint: Callable[[], None]
) -> None:
    for first in range(0, len(limits), 1000):
        checkpoint()
        for limit in limits[first : first + 1000]:
            formula.enforce(limit, unless)
