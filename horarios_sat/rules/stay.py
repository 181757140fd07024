"""The rule behind re-planning. It is made from an old timetable, and has no record."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.language import tr
from horarios_sat.model.names import listed
from horarios_sat.model.placement import Placement
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.network.gates import FALSE
from horarios_sat.network.spans import Span
from horarios_sat.rules.base import Breach, JudgedOnce, SubjectRule
from horarios_sat.rules.batch import Batch
from horarios_sat.rules.cases import WHOLE_WEEK
from horarios_sat.rules.draft import Cases, Draft


@dataclass(frozen=True)
class Stay(JudgedOnce, SubjectRule):
    """At least `count` of a section's `old` lessons keep their time.

    They also keep any rooms, weeks and professors that they name.
    """

    old: Sequence[Placement]
    count: int = 1

    keyword = "keep"

    def describe(self, names: TimeNames = PLAIN) -> str:
        return tr(
            "{subject} is kept on {items}",
            subject=self.subject,
            items=listed(each.place(names) for each in self.old),
        )

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        lessons = agenda.of(self.subject)

        def keeps(lesson: Placement, old: Placement) -> bool:
            return (
                (old.start, old.duration) == (lesson.start, lesson.duration)
                and old.room in (None, lesson.room)
                and set(lesson.other_rooms).issuperset(filter(None, old.other_rooms))
                and set(agenda.professors(lesson)).issuperset(filter(None, old.professors))
                and (old.weeks is None or agenda.problem.canonical_weeks(old.weeks) == lesson.weeks)
            )

        kept = sum(any(keeps(lesson, old) for lesson in lessons) for old in self.old)
        if kept < self.count:
            yield Breach(WHOLE_WEEK, self.count - kept, lessons)

    def limit(self, draft: Draft, case: Cases) -> None:
        staying = []
        for old in self.old:
            for room in old.rooms:
                # Asking for a room tells it apart from those that are like it.
                draft.options_in([room])
            ways = [_keeps(draft, batch, old) for batch in draft.batches(self.subject)]
            staying.append(draft.network.any_of(ways))
        case(WHOLE_WEEK).at_least(staying, self.count)


def _keeps(draft: Draft, batch: Batch, old: Placement) -> int:
    """A literal that is true when one of the batch's lessons is as the old one was."""
    if batch.lesson.duration != old.duration:
        return FALSE

    def then(ways: Iterable[Sequence[Span]]) -> int:
        return draft.network.any_of(x for each in ways for x, at, _ in each if at == old.start)

    needed = [then([batch.in_rooms.get((old.room,), ()) if old.room else batch.options])]
    for room in filter(None, old.other_rooms):
        needed.append(then(each.get((room,), ()) for each in batch.in_other_rooms))
    for name in filter(None, old.professors):
        if name not in batch.section.professors:
            needed.append(then(each.get(name, ()) for each in batch.with_professors))
    if old.weeks is not None:
        needed.append(then([batch.in_weeks.get(draft.problem.canonical_weeks(old.weeks), ())]))
    return draft.network.all_of(needed)
