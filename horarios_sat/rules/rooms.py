"""Rules on where lessons take place."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from horarios_sat.model.names import listed
from horarios_sat.model.problem import Problem, freeze
from horarios_sat.model.time import day_of
from horarios_sat.rules.base import Breach, Excuse, SubjectRule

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
        yield from super().flaws(problem)
        known = {room.name for room in problem.rooms}
        yield from (f"no sala is called '{name}'" for name in self.rooms if name not in known)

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
