"""A timetable as the direct checks look at it: subject by subject, day by day."""

from collections.abc import Iterable, Iterator, Mapping, Sequence

from horarios_sat.model.parts import Subject, professor_of
from horarios_sat.model.placement import LeftOut, Placement, in_time_order
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.weeks import Weeks, share_a_week


class Agenda:
    """A finished timetable, indexed by subject and by day. The rules' direct checks read it.

    It has the lessons that run in any of its `weeks`. `whole` is the agenda of all weeks.
    """

    def __init__(
        self,
        problem: ProblemData,
        sections: Mapping[str, Sequence[Placement]],
        left_out: Sequence[LeftOut] = (),
    ) -> None:
        self.problem = problem
        self.sections = sections
        self.left_out = left_out
        self.weeks: Weeks = None
        self._whole: Agenda | None = None
        self._lessons: dict[tuple[Subject, ...], list[Placement]] = {}
        self._in_room: dict[str, list[Placement]] = {}

    @property
    def whole(self) -> "Agenda":
        return self._whole or self

    def in_weeks(self, weeks: Weeks) -> "Agenda":
        view = Agenda(self.problem, self.sections, self.left_out)
        view.weeks, view._whole = weeks, self.whole
        return view

    def of(self, *subjects: Subject) -> list[Placement]:
        """The lessons of any of the subjects, in time order."""
        if subjects in self._lessons:
            return self._lessons[subjects]
        if self._whole:
            found = [e for e in self._whole.of(*subjects) if share_a_week(e.weeks, self.weeks)]
        elif len(subjects) == 1 and subjects[0].kind != "sala":
            found = in_time_order(self._find(subjects[0]))
        else:
            # Repeats are removed by identity, since an edited timetable may hold equal lessons.
            unique = {id(each): each for subject in subjects for each in self._find(subject)}
            found = in_time_order(unique.values())
        self._lessons[subjects] = found
        return found

    def professors(self, lesson: Placement) -> Sequence[str]:
        """All who teach the lesson: its section's own professors, and those that were chosen."""
        own = self.problem.section(lesson.section).professors
        return tuple(dict.fromkeys([*own, *filter(None, lesson.professors)]))

    def by_day(self, *subjects: Subject) -> dict[int, list[Placement]]:
        days: dict[int, list[Placement]] = {}
        for lesson in self.of(*subjects):
            days.setdefault(lesson.day, []).append(lesson)
        return days

    def minutes(self, lesson: Placement) -> int:
        """What the lesson counts for in its section's load."""
        section = self.problem.section(lesson.section)
        if section.is_split and lesson.number:
            return section.lessons[lesson.number - 1].worth or lesson.duration
        return lesson.duration

    def length(self, minutes: int) -> str:
        return self.problem.time_names.length(minutes)

    def _find(self, subject: Subject) -> Iterable[Placement]:
        if subject.kind == "sala":
            if not self._in_room:
                for lessons in self.sections.values():
                    for lesson in lessons:
                        for room in lesson.rooms:
                            self._in_room.setdefault(room, []).append(lesson)
            return self._in_room.get(subject.name, ())
        lessons = [
            lesson
            for name in self.problem.sections_of(subject)
            for lesson in self.sections.get(name, ())
            if subject.number is None or subject.number == lesson.number
        ]
        candidates = self.problem.candidates
        if candidates and (professor := professor_of(subject)) in candidates:
            return [each for each in lessons if professor in self.professors(each)]
        return lessons


def overlapping_pairs(lessons: Sequence[Placement]) -> Iterator[tuple[Placement, Placement]]:
    """Every two of `lessons`, which are in time order, that run at once in some week."""
    for index, first in enumerate(lessons):
        end = first.start + first.duration
        later = index + 1
        while later < len(lessons) and lessons[later].start < end:
            if share_a_week(first.weeks, lessons[later].weeks):
                yield first, lessons[later]
            later += 1
