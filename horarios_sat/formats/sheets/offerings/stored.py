"""Timetables of an offering that were stored before its dates were read as weeks.

They name no weeks. Sections on different dates then had a room each, called `S1 (C1-1)`, and a
course under two codes took its room twice.
"""

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from horarios_sat.model.names import name_key
from horarios_sat.model.placement import Placement
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.problem.problem import LessonsBySection


@dataclass(frozen=True)
class OfferingUpgrade:
    """`meetings` has the sections that may differ from then, as the file places them."""

    meetings: Mapping[str, Sequence[Placement]]
    second_codes: Collection[str]

    def __call__(self, problem: ProblemData, timetable: LessonsBySection) -> LessonsBySection:
        upgraded = dict(timetable)
        for name, lessons in timetable.items():
            own = self.meetings.get(key := name_key(name))
            if own and not any(each.weeks for each in lessons):
                rooms = [None if key in self.second_codes else _real_room(e) for e in lessons]
                lessons = [e._replace(room=room) for e, room in zip(lessons, rooms, strict=True)]
                upgraded[name] = list(_with_weeks(lessons, own))
        return upgraded


def _real_room(lesson: Placement) -> str | None:
    return lesson.room and lesson.room.removesuffix(f" ({lesson.section})")


def _with_weeks(lessons: Sequence[Placement], meetings: Sequence[Placement]) -> Iterator[Placement]:
    """Gives each lesson the weeks of the meeting that it is most like."""
    pairs = sorted(
        (_unlikeness(lesson, meeting), index, number)
        for index, lesson in enumerate(lessons)
        for number, meeting in enumerate(meetings)
    )
    chosen: dict[int, int] = {}
    for _, index, number in pairs:
        if index not in chosen and number not in chosen.values():
            chosen[index] = number
    for index, lesson in enumerate(lessons):
        yield lesson._replace(weeks=meetings[chosen[index]].weeks) if index in chosen else lesson


def _unlikeness(lesson: Placement, meeting: Placement) -> tuple[bool, ...]:
    return (
        lesson.number not in (None, meeting.number),
        lesson.duration != meeting.duration,
        lesson.room != meeting.room,
        lesson.start != meeting.start,
        lesson.day != meeting.day,
    )
