"""PySAT's RC2, driven one SAT call at a time. Only this file touches its insides."""

import sys
from collections.abc import Hashable, Iterable, Sequence
from typing import Any, Generic, TypeVar

from horarios_sat.encoding.formula import Formula
from horarios_sat.search.control import Control
from horarios_sat.search.oracle import Oracle

Item = TypeVar("Item", bound=Hashable)

# Weights this many times apart are settled in separate strata, heaviest first.
_STRATUM_RATIO = 16


class _ClauseSink:
    """What RC2 needs of a solver when it is only told of cores. Its sums stay totalizers."""

    def __init__(self, oracle: Oracle) -> None:
        self.add_clause = oracle.add_clause
        self.core: list[int] = []

    def get_core(self) -> list[int]:
        return self.core

    def supports_atmost(self) -> bool:
        return False

    def delete(self) -> None:
        """The oracle outlives RC2, and frees itself."""


class CoreLoop:
    """`RC2.compute` cannot be given a budget, nor resumed safely, so its loop is run here."""

    def __init__(self, oracle: Oracle) -> None:
        from pysat.examples.rc2 import RC2
        from pysat.formula import WCNF

        self._oracle = oracle
        self._rc2: Any = RC2(WCNF())
        self._rc2.oracle.delete()
        self._rc2.oracle = _ClauseSink(oracle)
        self._rc2.pool.top = oracle.top
        self._floor: int | None = None

    @property
    def bound(self) -> int:
        """No model costs less."""
        return int(self._rc2.cost)

    def new_variable(self) -> int:
        return int(self._rc2.pool.id())

    def penalise(self, literal: int, weight: int) -> None:
        """Each literal is given once."""
        rc2, self._floor = self._rc2, None
        rc2.sels.append(-literal)
        rc2.sels_set.add(-literal)
        rc2.wght[-literal] = weight

    def assumptions(self) -> list[int]:
        weights = self._rc2.wght
        if self._floor is None:
            self._floor = max(weights.values(), default=0) // _STRATUM_RATIO
        return [each for each in self._rc2.sels + self._rc2.sums if weights[each] >= self._floor]

    def widen(self) -> bool:
        """After a model: takes in the next stratum. False if there is none, so it is optimal."""
        lighter = [weight for weight in self._rc2.wght.values() if weight < (self._floor or 0)]
        if lighter:
            self._floor = max(lighter) // _STRATUM_RATIO
        return bool(lighter)

    def weight(self, assumption: int) -> int:
        return int(self._rc2.wght[assumption])

    def relax(self, core: list[int]) -> list[int]:
        """Raises the bound by assumptions that cannot all hold, and gives those that it adds."""
        rc2, known = self._rc2, set(self._rc2.sums)
        rc2.oracle.core = core
        rc2.get_core()
        rc2.process_core()
        return [each for each in rc2.sums if each not in known]


class HittingSet(Generic[Item]):
    """The cheapest set of items that holds one of each cut, as cuts keep coming."""

    def __init__(self, control: Control) -> None:
        self._oracle = Oracle(Formula(), control)
        self._loop = CoreLoop(self._oracle)
        self._variables: dict[Item, int] = {}

    @property
    def bound(self) -> int:
        return self._loop.bound

    def add(self, cut: Iterable[tuple[Item, int]], unless_spared: Sequence[Item] = ()) -> None:
        """Items come with their weights. `unless_spared` names items of earlier cuts."""
        clause = [-self._variables[item] for item in unless_spared]
        for item, weight in cut:
            if item not in self._variables:
                self._variables[item] = self._loop.new_variable()
                self._loop.penalise(self._variables[item], weight)
            clause.append(self._variables[item])
        self._oracle.add_clause(clause)

    def cheapest(self, conflicts: int, calls: int = sys.maxsize) -> set[Item] | None:
        """`None` if there is none, or if so many SAT `calls` of so many `conflicts` do not say.

        Asking again goes on from there.
        """
        for _ in range(calls):
            answer = self._oracle.solve(self._loop.assumptions(), conflicts)
            if answer and not self._loop.widen():
                model = self._oracle.model()
                return {item for item, each in self._variables.items() if model[each - 1] > 0}
            if answer is None or not (answer or self._oracle.core()):
                break
            if not answer:
                self._loop.relax(self._oracle.core())
        return None
