"""A soft rule made hard, to ask what it would cost. It has no record."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from horarios_sat.model.problem import Problem, Subject
from horarios_sat.rules.base import Breach, Excuse, Rule

if TYPE_CHECKING:
    from horarios_sat.encoding.variables import Variables
    from horarios_sat.model.agenda import Agenda


@dataclass(frozen=True)
class Granted(Rule):
    """Unlike dropping its weight, this does not turn unwanted times into times that are no gaps."""

    wish: Rule

    keyword = "granted"

    @property
    def subjects(self) -> Sequence[Subject]:
        return self.wish.subjects

    def describe(self) -> str:
        return self.wish.describe()

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        return self.wish.check(agenda)

    def encode(self, variables: Variables, excuse: Excuse) -> None:
        self.wish.encode(variables, excuse)

    @property
    def monotone(self) -> bool:
        return self.wish.monotone

    def reads(self, problem: Problem) -> Sequence[Rule]:
        return self.wish.reads(problem)

    def lesson_traits(self, problem: Problem) -> Iterable[tuple[Subject, Hashable]]:
        return self.wish.lesson_traits(problem)

    def room_traits(self) -> Iterable[tuple[str, Hashable]]:
        return self.wish.room_traits()

    @property
    def start_filter(self) -> Callable[[int, int], bool] | None:
        return self.wish.start_filter

    @property
    def keeps_sections_apart(self) -> bool:
        return self.wish.keeps_sections_apart
