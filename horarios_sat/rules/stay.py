"""The rule behind re-planning. It is made from an old timetable, and has no record."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from horarios_sat.model.names import listed
from horarios_sat.model.solution import Placement
from horarios_sat.rules.base import WHOLE_WEEK, Breach, Excuse, SubjectRule

if TYPE_CHECKING:
    from horarios_sat.encoding.variables import Variables
    from horarios_sat.model.agenda import Agenda


@dataclass(frozen=True)
class Stay(SubjectRule):
    """At least `count` of a section's `old` lessons keep their time, and any room they name."""

    old: Sequence[Placement]
    count: int = 1

    keyword = "keep"

    def describe(self) -> str:
        return f"{self.subject} is kept on {listed(each.when_and_where for each in self.old)}"

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        lessons = agenda.of(self.subject)
        kept = [
            lesson
            for lesson in lessons
            if any(
                (old.start, old.duration) == (lesson.start, lesson.duration)
                and old.room in (None, lesson.room)
                for old in self.old
            )
        ]
        if len(kept) < self.count:
            yield Breach(WHOLE_WEEK, lessons)

    def encode(self, variables: Variables, excuse: Excuse) -> None:
        staying: dict[tuple[int, int], list[int]] = {}
        for old in self.old:
            for kind in variables.kinds(self.subject):
                if kind.duration != old.duration:
                    continue
                options = variables.options_of(kind)
                if old.room is not None:
                    pool = variables.layout.pool_of.get(old.room)
                    options = variables.options_by_pool(kind).get(pool, ()) if pool else ()
                staying.setdefault((old.start, kind.index), []).extend(
                    literal for literal, start, _ in options if start == old.start
                )
        formula = variables.formula
        literals = [formula.any_of(ways) for ways in staying.values()]
        formula.at_least(literals, self.count, excuse(WHOLE_WEEK))

    def room_traits(self) -> Iterable[tuple[str, Hashable]]:
        return [(old.room, old.room) for old in self.old if old.room]
