"""Rules that tie each lesson of a chain to the next. Each is violated once for each chain.

One section alone is the chain of its lessons. Several sections make a chain of their first
lessons, another of their second lessons, and so on.
"""

from __future__ import annotations

from abc import abstractmethod
from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import TYPE_CHECKING, ClassVar

from horarios_sat.model.names import listed
from horarios_sat.model.problem import EVERYONE, Problem, Subject
from horarios_sat.model.solution import Placement, in_time_order
from horarios_sat.model.time import DAY, minutes_outside
from horarios_sat.rules.base import Breach, Excuse, Link, Rule, closed_times

if TYPE_CHECKING:
    from horarios_sat.encoding.variables import Option, Variables
    from horarios_sat.model.agenda import Agenda


class Chain(Link):
    phrase: ClassVar[str]

    @abstractmethod
    def holds(self, first: Placement, second: Placement, problem: Problem) -> bool: ...

    @abstractmethod
    def tie(
        self, first: Sequence[Option], second: Sequence[Option], variables: Variables, unless: int
    ) -> None:
        """Adds the clauses between two lessons, each of which takes exactly one option."""

    def describe(self) -> str:
        return f"the lessons of {self.who} {self.phrase}"

    def _columns(self, problem: Problem) -> list[list[Subject]]:
        return [
            [
                Subject.section(item.name, number)
                for number in range(1, len(problem.section(item.name).lessons) + 1)
                if item.number in (None, number)
            ]
            for item in self.lessons
        ]

    def _chains(self, problem: Problem) -> Sequence[Sequence[Subject]]:
        columns = self._columns(problem)
        return columns if len(columns) == 1 else list(zip(*columns, strict=True))

    def flaws(self, problem: Problem) -> Iterable[str]:
        if wrong_kinds := list(super().flaws(problem)):
            return wrong_kinds
        sizes = [len(column) for column in self._columns(problem)]
        if len(set(sizes)) > 1:
            return [
                f"pairs lessons off by number, but {self.who} have {listed(sizes)} lessons; "
                f"name single lessons, as in {self.lessons[0].name}#1"
            ]
        return ()

    def lesson_traits(self, problem: Problem) -> Iterable[tuple[Subject, Hashable]]:
        return [(lesson, lesson) for chain in self._chains(problem) for lesson in chain]

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        for index, chain in enumerate(self._chains(agenda.problem)):
            lessons = [placed for lesson in chain for placed in agenda.of(lesson)]
            if not all(self.holds(*pair, agenda.problem) for pair in pairwise(lessons)):
                yield Breach(-index, in_time_order(lessons))

    def encode(self, variables: Variables, excuse: Excuse) -> None:
        for index, chain in enumerate(self._chains(variables.problem)):
            for first, second in pairwise(map(variables.options, chain)):
                self.tie(first, second, variables, excuse(-index))


class Alike(Chain):
    """A chain whose starts agree in one respect."""

    @staticmethod
    @abstractmethod
    def respect(start: int) -> int: ...

    def tie(
        self, first: Sequence[Option], second: Sequence[Option], variables: Variables, unless: int
    ) -> None:
        sides: dict[int, tuple[list[int], list[int]]] = {}
        for side, options in enumerate((first, second)):
            for literal, start, _ in options:
                sides.setdefault(self.respect(start), ([], []))[side].append(literal)
        formula = variables.formula
        for literals in sides.values():
            one, other = map(formula.any_of, literals)
            formula.add([-one, other, unless])
            formula.add([one, -other, unless])


class SameStart(Alike):
    """The lessons start together."""

    keyword = "mesmoInicio"
    phrase = "start together"

    def holds(self, first: Placement, second: Placement, problem: Problem) -> bool:
        return first.start == second.start

    @staticmethod
    def respect(start: int) -> int:
        return start


class SameDay(Alike):
    """The lessons fall on one day."""

    keyword = "mesmoDia"
    phrase = "fall on the same day"

    def holds(self, first: Placement, second: Placement, problem: Problem) -> bool:
        return first.day == second.day

    @staticmethod
    def respect(start: int) -> int:
        return start // DAY


class SameTimeOfDay(Alike):
    """The lessons start at one time of day."""

    keyword = "mesmaHora"
    phrase = "start at the same time of day"

    def holds(self, first: Placement, second: Placement, problem: Problem) -> bool:
        return (first.start - second.start) % DAY == 0

    @staticmethod
    def respect(start: int) -> int:
        return start % DAY


class InOrder(Chain):
    """Each lesson is over before the next starts."""

    keyword = "emOrdem"
    phrase = "come in that order"

    def holds(self, first: Placement, second: Placement, problem: Problem) -> bool:
        return first.end <= second.start

    def tie(
        self, first: Sequence[Option], second: Sequence[Option], variables: Variables, unless: int
    ) -> None:
        for literal, _, end in first:
            later = [other for other, start, _ in second if start >= end]
            variables.formula.add([-literal, *later, unless])
        for literal, start, _ in second:
            earlier = [other for other, _, end in first if end <= start]
            variables.formula.add([-literal, *earlier, unless])


@dataclass(frozen=True)
class BackToBack(Chain):
    """Each lesson follows the one before on its day, past only a changeover or a break.

    With `either_order`, which is for two lessons, either may come first.
    """

    either_order: bool = False

    keyword = "seguidas"

    def describe(self) -> str:
        order = "either" if self.either_order else "that"
        return f"the lessons of {self.who} are back to back, in {order} order"

    def flaws(self, problem: Problem) -> Iterable[str]:
        flaws = list(super().flaws(problem))
        if not flaws and self.either_order and any(len(c) > 2 for c in self._chains(problem)):
            return ["qualquerOrdem is for two lessons"]
        return flaws

    def reads(self, problem: Problem) -> Sequence[Rule]:
        return problem.hard_rules_on(EVERYONE)

    def holds(self, first: Placement, second: Placement, problem: Problem) -> bool:
        if self.either_order and second.start < first.start:
            first, second = second, first
        breaks = closed_times(self.reads(problem))
        idle = minutes_outside(first.end + problem.changeover, second.start, breaks)
        return first.day == second.day and first.end <= second.start and not idle

    def tie(
        self, first: Sequence[Option], second: Sequence[Option], variables: Variables, unless: int
    ) -> None:
        breaks = closed_times(self.reads(variables.problem))
        partners: tuple[dict[int, list[int]], ...] = tuple(
            {literal: [] for literal, _, _ in options} for options in (first, second)
        )
        for side in (0, 1) if self.either_order else (0,):
            for literal, start, end in (first, second)[side]:
                latest = end + variables.problem.changeover
                latest = next((b for a, b in breaks if a <= latest < b), latest)
                for other, other_start, _ in (second, first)[side]:
                    if end <= other_start <= latest and other_start // DAY == start // DAY:
                        partners[side][literal].append(other)
                        partners[1 - side][other].append(literal)
        for supports in partners:
            for literal, others in supports.items():
                variables.formula.add([-literal, *others, unless])
