"""Each class's, teacher's and room's lessons, against the room that it has in the week."""

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import NamedTuple

from horarios_sat.formats.hor.project import Project
from horarios_sat.model.parts import Lesson, Section, Subject
from horarios_sat.model.time import Interval, merged, minutes_outside, touches
from horarios_sat.school.counting import LessonBatch
from horarios_sat.school.loads import weekly_loads
from horarios_sat.school.roll import SchoolRoll


class WeekTotal(NamedTuple):
    """The busiest week has from `least` to `most`, depending on what the solver chooses."""

    least: int
    most: int
    available: int | None = None

    @property
    def excess(self) -> int:
        return 0 if self.available is None else max(0, self.least - self.available)


class Totals:
    """They are in periods if all lessons keep to the bells, and otherwise `in_minutes`."""

    def __init__(self, project: Project) -> None:
        self._problem = problem = project.adjusted
        self._roll = roll = project.contents.roll
        # Many lessons have the same possible times.
        self._times: dict[tuple[int, Sequence[int]], Sequence[Interval]] = {}
        bells = {start for start, _ in roll.bells.periods}
        starts = {lesson.starts for each in problem.sections for lesson in each.lessons}
        self.in_minutes = not (bells and all(map(bells.issuperset, starts)))
        if self.in_minutes:
            batches = {e.name: list(map(_in_minutes, roll.batches_of(e))) for e in problem.sections}
            self._roll = SchoolRoll(
                problem.sections, problem.groups, problem.weeks, roll.bells, {}, batches
            )

    def of(self, subject: Subject) -> WeekTotal:
        if subject.kind == "sala":
            return self._of_room(subject)
        sections = self._roll.sections_of(subject)
        if subject.kind == "grupo":
            least = most = max(self._roll.loads_of(subject))
        else:
            sure = [each for each in sections if _is_sure(subject.name, each)]
            least = self.of_sections(sure)
            most = least if len(sure) == len(sections) else self.of_sections(sections)
        if subject.kind == "prof" and subject.name in self._problem.supervisors:
            return WeekTotal(least, most)
        return WeekTotal(least, most, self._available(subject, sections))

    def of_sections(self, sections: Iterable[Section]) -> int:
        batches = (batch for each in sections for batch in self._roll.batches_of(each))
        amounts = ((each.periods, each.timing) for each in batches)
        return max(weekly_loads(amounts, self._problem.weeks))

    @cached_property
    def _naming_room(self) -> dict[str | None, dict[str, Section]]:
        found: dict[str | None, dict[str, Section]] = {}
        for section in self._problem.sections:
            for lesson in section.lessons:
                for room in (each for rooms in _room_lists(lesson) for each in rooms):
                    found.setdefault(room, {})[section.name] = section
        return found

    def _of_room(self, room: Subject) -> WeekTotal:
        """Lessons that take any room count for none."""
        sections = list(self._naming_room.get(room.name, {}).values())
        only_here = (room.name,)
        sure = [e for e in sections if all(only_here in _room_lists(each) for each in e.lessons)]
        available = self._available(room, sections)
        return WeekTotal(self.of_sections(sure), self.of_sections(sections), available)

    def _available(self, subject: Subject, sections: Sequence[Section]) -> int | None:
        """Without shifts, only the times count that its lessons could take, if it has any."""
        closed, bells = self._problem.closed_times(subject), self._roll.bells_of(subject)
        times: Sequence[Interval] = ()
        if self.in_minutes or not any(bells.shifts):
            own = {self._times_of(lesson) for each in sections for lesson in each.lessons}
            times = merged(each for intervals in own for each in intervals)
        if self.in_minutes:
            return sum(minutes_outside(*each, closed) for each in times) if times else None
        periods = (each for each in bells.periods if not times or touches(*each, times))
        return sum(not touches(*each, closed) for each in periods)

    def _times_of(self, lesson: Lesson) -> Sequence[Interval]:
        key = lesson.duration, lesson.starts
        if key not in self._times:
            self._times[key] = merged((each, each + lesson.duration) for each in lesson.starts)
        return self._times[key]


def _in_minutes(batch: LessonBatch) -> LessonBatch:
    """The batch as if each of its minutes were a lesson."""
    if batch.load is None:
        minutes = sum(each.duration for each in batch.lessons)
    else:
        minutes = min(batch.load * each.duration // each.minutes for each in batch.lessons)
    return batch._replace(meetings=minutes, doubles=0)


def _is_sure(teacher: str, section: Section) -> bool:
    only_candidates = (each.candidates for each in section.professor_choices)
    return teacher in section.professors or (teacher,) in only_candidates


def _room_lists(lesson: Lesson) -> list[Sequence[str | None]]:
    return [lesson.rooms or (), *lesson.other_rooms]
