"""Rules on where lessons take place."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from horarios_sat.model.names import listed
from horarios_sat.model.problem import Problem, Subject, freeze
from horarios_sat.model.time import day_of
from horarios_sat.rules.base import WHOLE_WEEK, Breach, Excuse, Link, SubjectRule

if TYPE_CHECKING:
    from horarios_sat.encoding.variables import Variables
    from horarios_sat.model.agenda import Agenda


@dataclass(frozen=True)
class InRooms(SubjectRule):
    """Every lesson of the subject is in one of the rooms. Violated once a day."""

    rooms: Sequence[str]

    keyword = "emSala"
    monotone = True

    def __post_init__(self) -> None:
        freeze(self, rooms=tuple(dict.fromkeys(self.rooms)))

    def flaws(self, problem: Problem) -> Iterable[str]:
        return [*super().flaws(problem), *_unknown(problem, self.rooms)]

    def describe(self) -> str:
        return f"{self.subject} uses only {listed(self.rooms) or 'no room'}"

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        for day, lessons in agenda.by_day(self.subject).items():
            elsewhere = [lesson for lesson in lessons if lesson.room not in self.rooms]
            if elsewhere:
                yield Breach(day, elsewhere)

    def encode(self, variables: Variables, excuse: Excuse) -> None:
        for kind in variables.kinds(self.subject):
            for pool, options in variables.options_by_pool(kind).items():
                if pool is None or pool.rooms[0] not in self.rooms:
                    for literal, start, _ in options:
                        variables.formula.add([-literal, excuse(day_of(start))])

    def room_traits(self) -> Iterable[tuple[str, Hashable]]:
        return [(room, self.rooms) for room in self.rooms]


@dataclass(frozen=True)
class RoomsTogether(Link):
    """Of two lessons, the second is in one of `second_rooms` just when the first is in one of
    `first_rooms`. It lets a lesson take several rooms. Violated once.
    """

    first_rooms: Sequence[str]
    second_rooms: Sequence[str]

    keyword = "salasJuntas"

    def __post_init__(self) -> None:
        super().__post_init__()
        freeze(self, first_rooms=tuple(self.first_rooms), second_rooms=tuple(self.second_rooms))

    def _sides(self) -> Iterable[tuple[Subject, Sequence[str]]]:
        return zip(self.lessons, (self.first_rooms, self.second_rooms), strict=False)

    def flaws(self, problem: Problem) -> Iterable[str]:
        flaws = [
            *super().flaws(problem),
            *_unknown(problem, [*self.first_rooms, *self.second_rooms]),
        ]
        if not flaws:
            sizes = [1 if s.number else len(problem.section(s.name).lessons) for s in self.lessons]
            return [] if sizes == [1, 1] else ["is for two single lessons"]
        return flaws

    def describe(self) -> str:
        first, second = (f"{who} uses one of {listed(rooms)}" for who, rooms in self._sides())
        return f"{second} just when {first}"

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        inside = {
            any(each.room in rooms for each in agenda.of(who)) for who, rooms in self._sides()
        }
        if len(inside) > 1:
            yield Breach(WHOLE_WEEK, agenda.of(*self.lessons))

    def encode(self, variables: Variables, excuse: Excuse) -> None:
        first, second = (
            variables.formula.any_of(
                [
                    option[0]
                    for kind in variables.kinds(who)
                    for pool, options in variables.options_by_pool(kind).items()
                    if pool and pool.rooms[0] in rooms
                    for option in options
                ]
            )
            for who, rooms in self._sides()
        )
        variables.formula.add([-first, second, excuse(WHOLE_WEEK)])
        variables.formula.add([first, -second, excuse(WHOLE_WEEK)])

    def lesson_traits(self, problem: Problem) -> Iterable[tuple[Subject, Hashable]]:
        return [(lesson, lesson) for lesson in self.lessons if lesson.number]

    def room_traits(self) -> Iterable[tuple[str, Hashable]]:
        return [(room, rooms) for _, rooms in self._sides() for room in rooms]


def _unknown(problem: Problem, rooms: Iterable[str]) -> list[str]:
    known = {room.name for room in problem.rooms}
    return [f"no sala is called '{name}'" for name in rooms if name not in known]
