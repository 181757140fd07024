"""Finds linked lessons: those that a move in time should shift together.

A rule such as "these two start together" becomes limits on two literals, which each say "not this
lesson then without that one". Moving either lesson alone would violate such a limit, so a chain
would hardly ever move them. The annealer knows no rule, so it looks for limits of that form.
"""

from collections.abc import Iterator
from typing import NamedTuple

from horarios_sat.formulation.formulation import Formulation
from horarios_sat.formulation.kinds import Kind

# How many layers of gates are looked through, between a limit and the inputs.
_MOST_LAYERS = 4


class _Support(NamedTuple):
    """What a literal depends on: the time that all the options under it share, and their kinds."""

    start: int
    end: int
    # The kinds whose lessons make the literal true by being there, and those that make it false.
    positive: frozenset[Kind]
    negative: frozenset[Kind]

    @property
    def shares_a_time(self) -> bool:
        return self.start < self.end

    def negated(self) -> "_Support":
        return _Support(self.start, self.end, self.negative, self.positive)

    def combined(self, other: "_Support") -> "_Support":
        start, end = max(self.start, other.start), min(self.end, other.end)
        return _Support(start, end, self.positive | other.positive, self.negative | other.negative)


class _SupportFinder:
    def __init__(self, formulation: Formulation) -> None:
        self._literals_of = {gate: literals for literals, gate in formulation.network.gates.items()}
        self._options = {
            variable: (kind, start, end)
            for kind, batch in formulation.free.items()
            for variable, start, end in batch.options
        }
        self._known: dict[int, _Support | None] = {}

    def of(self, literal: int, depth: int = 0) -> _Support | None:
        """`None` unless the literal depends only on options that all share some time."""
        variable = abs(literal)
        if variable not in self._known:
            self._known[variable] = self._find(variable, depth)
        support = self._known[variable]
        return support.negated() if support and literal < 0 else support

    def _find(self, variable: int, depth: int) -> _Support | None:
        if variable in self._options:
            kind, start, end = self._options[variable]
            return _Support(start, end, frozenset([kind]), frozenset())
        if depth >= _MOST_LAYERS:
            return None
        whole = None
        for literal in self._literals_of.get(variable, ()):
            part = self.of(literal, depth + 1)
            if part is None:
                return None
            whole = part if whole is None else whole.combined(part)
            if not whole.shares_a_time:
                return None
        return whole


def linked_kinds(formulation: Formulation) -> list[list[Kind]]:
    """Disjoint sets of kinds that are linked, directly or not, in the formulation's order."""
    set_of: dict[Kind, set[Kind]] = {}
    for kinds in _links(formulation):
        is_known = kinds <= set_of.get(next(iter(kinds)), set())
        if not is_known:
            merged = set(kinds).union(*(set_of.get(kind, ()) for kind in kinds))
            set_of |= dict.fromkeys(merged, merged)
    ordered: dict[int, list[Kind]] = {}
    for kind in formulation.free:
        if kind in set_of:
            ordered.setdefault(id(set_of[kind]), []).append(kind)
    return list(ordered.values())


def _links(formulation: Formulation) -> Iterator[frozenset[Kind]]:
    """The kinds of each limit that forbids one lesson's presence with another's absence."""
    network, supports = formulation.network, _SupportFinder(formulation)
    # In a partial timetable, a link also says that it holds only if neither lesson is left out.
    left_out = {each for batch in formulation.free.values() for each in batch.left_out}
    for case in (network.hard, *network.soft.values()):
        for limit in case.limits:
            literals = limit.literals
            if left_out and limit.bound == len(literals) - 1:
                literals = [each for each in literals if abs(each) not in left_out]
            if len(literals) != 2 or limit.bound <= 0:
                continue
            first, second = literals
            if not ((one := supports.of(first)) and (other := supports.of(second))):
                continue
            both = one.combined(other)
            kinds = both.positive | both.negative
            if not (both.positive and both.negative and len(kinds) > 1):
                continue
            # Lessons at different times are linked only by a hard limit, and only if it is plain
            # which lessons are meant, because each is the only one of its kind.
            is_rigid = case is network.hard and all(kind.count == 1 for kind in kinds)
            if both.shares_a_time or is_rigid:
                yield kinds
