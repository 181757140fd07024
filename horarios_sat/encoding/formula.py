"""Clauses and cardinality constraints, with constants folded away."""

from collections.abc import Iterable, Sequence
from itertools import combinations
from math import gcd

from horarios_sat.encoding import counters

TRUE = 1
FALSE = -1

_PAIRWISE_UP_TO = 8
_LARGEST_UNARY_SUM = 200_000


class Formula:
    """Each constraint takes an `unless` literal, which lifts it when true."""

    def __init__(self) -> None:
        self.top = TRUE
        self.clauses: list[list[int]] = [[TRUE]]
        # Unconditional limits stay whole, for solvers that propagate them natively.
        self.limits: list[tuple[list[int], int]] = []
        self._disjunctions: dict[tuple[int, ...], int] = {}

    def new(self) -> int:
        self.top += 1
        return self.top

    def new_range(self, count: int) -> range:
        self.top += count
        return range(self.top - count + 1, self.top + 1)

    def add(self, clause: list[int]) -> None:
        if TRUE in clause:
            return
        if FALSE in clause:
            clause = [literal for literal in clause if literal != FALSE]
        self.clauses.append(clause or [FALSE])

    def any_of(self, literals: Sequence[int]) -> int:
        """A literal equivalent to the disjunction."""
        if TRUE in literals:
            return TRUE
        key = tuple(sorted(set(literals) - {FALSE}))
        if len(key) < 2:
            return key[0] if key else FALSE
        if key not in self._disjunctions:
            either = self._disjunctions[key] = self.new()
            self.clauses.append([-either, *key])
            self.clauses += [[-literal, either] for literal in key]
        return self._disjunctions[key]

    def all_of(self, literals: Iterable[int]) -> int:
        return -self.any_of([-literal for literal in literals])

    def running_any(self, literals: Iterable[int]) -> list[int]:
        """For each position, whether any literal up to it is true."""
        running = [FALSE]
        for literal in literals:
            running.append(self.any_of([running[-1], literal]))
        return running[1:]

    def at_most(self, literals: list[int], bound: int, unless: int = FALSE) -> None:
        """A literal that is repeated counts each time."""
        if TRUE in literals or FALSE in literals:
            bound -= literals.count(TRUE)
            literals = [literal for literal in literals if abs(literal) != TRUE]
        if bound >= len(literals) or unless == TRUE:
            return
        if unless == FALSE and 0 < bound < len(literals) - 1 and _distinct(literals):
            self.limits.append((literals, bound))
        else:
            self._spell_out(literals, bound, unless)

    def at_least(self, literals: Sequence[int], bound: int, unless: int = FALSE) -> None:
        self.at_most([-literal for literal in literals], len(literals) - bound, unless)

    def exactly(self, literals: list[int], count: int) -> None:
        self.at_most(literals, count)
        self.at_least(literals, count)

    def weighted_at_most(
        self, terms: Iterable[tuple[int, int]], bound: int, unless: int = FALSE
    ) -> None:
        """The weights of the true literals add up to at most `bound`."""
        terms = [(literal, weight) for literal, weight in terms if literal != FALSE]
        bound -= sum(weight for literal, weight in terms if literal == TRUE)
        if bound < 0:
            self.add([unless])
            return
        for literal, weight in terms:
            if weight > bound and literal != TRUE:
                self.add([-literal, unless])
        terms = [
            (literal, weight) for literal, weight in terms if literal != TRUE and weight <= bound
        ]
        if sum(weight for _, weight in terms) <= bound or unless == TRUE:
            return
        unit = gcd(*(weight for _, weight in terms))
        terms, bound = [(literal, weight // unit) for literal, weight in terms], bound // unit
        if all(weight == 1 for _, weight in terms):
            self.at_most([literal for literal, _ in terms], bound, unless)
        elif len(terms) * bound <= _LARGEST_UNARY_SUM:
            counters.running_sums(self, terms, bound, unless)
        else:
            counters.binary_sum(self, terms, bound, unless)

    def _spell_out(self, literals: list[int], bound: int, unless: int) -> None:
        if bound < 0:
            self.add([unless])
        elif bound == 0:
            for literal in literals:
                self.add([-literal, unless])
        elif bound == len(literals) - 1:
            self.add([*(-literal for literal in literals), unless])
        elif bound == 1:
            self._at_most_one(literals, unless)
        else:
            counters.totalizer(self, literals, bound, unless)

    def _at_most_one(self, literals: list[int], unless: int) -> None:
        """Pairwise, under a tree of commanders when there are many."""
        while len(literals) > _PAIRWISE_UP_TO:
            squads = [literals[first : first + 4] for first in range(0, len(literals), 4)]
            for squad in squads:
                self._at_most_one(squad, unless)
            literals = [self.any_of(squad) for squad in squads]
        escape = [] if unless == FALSE else [unless]
        self.clauses += [[-one, -other, *escape] for one, other in combinations(literals, 2)]

    def as_clauses(self) -> "Formula":
        """A copy in pure CNF, in which the variables so far keep their numbers."""
        plain = Formula()
        plain.top, plain.clauses = self.top, list(self.clauses)
        plain._disjunctions = dict(self._disjunctions)
        for literals, bound in self.limits:
            plain._spell_out(literals, bound, FALSE)
        return plain


def _distinct(literals: list[int]) -> bool:
    return len(set(map(abs, literals))) == len(literals)
