"""Chooses weeks and teachers for a timetable that does not name them, with few clashes."""

from collections.abc import Iterable, Sequence

from horarios_sat.model.names import name_key
from horarios_sat.model.parts import Section, Subject
from horarios_sat.model.placement import Placement
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import touches
from horarios_sat.model.weeks import share_a_week
from horarios_sat.problem.problem import LessonsBySection


def upgraded(problem: ProblemData, timetable: LessonsBySection) -> LessonsBySection:
    """A timetable that was stored before lists had weeks and choices names none of either."""
    if problem.weeks == 1 and not problem.candidates:
        return timetable
    is_new = any(e.weeks or e.professors for lessons in timetable.values() for e in lessons)
    return timetable if is_new else with_choices(problem, timetable)


def with_choices(problem: ProblemData, timetable: LessonsBySection) -> LessonsBySection:
    known = {name_key(section.name): section.name for section in problem.sections}
    chooser = _Chooser(problem, {known.get(name_key(n), n): own for n, own in timetable.items()})
    sections = [each for each in problem.sections if chooser.lessons.get(each.name)]
    # What is fixed goes first, so that the choices can avoid it.
    for section in sorted(sections, key=lambda each: len(problem.week_sets[each.name])):
        chooser.choose_weeks(section)
    choosing = [each for each in sections if each.professor_choices]
    while choosing:
        section = min(choosing, key=chooser.free_candidates)
        chooser.choose_teachers(section)
        choosing.remove(section)
    return chooser.lessons


class _Chooser:
    def __init__(self, problem: ProblemData, timetable: LessonsBySection) -> None:
        self._problem = problem
        self.lessons = {name: list(own) for name, own in timetable.items()}

    def choose_weeks(self, section: Section) -> None:
        problem, placed = self._problem, self.lessons[section.name]
        if problem.week_sets[section.name] <= {None}:
            return
        groups = (Subject.group(g.name) for g in problem.groups if section.name in g.sections)
        owners = [*groups, *map(Subject.professor, section.professors)]

        def clashes(lessons: Iterable[Placement]) -> int:
            return sum(self._clashes(section, each, owner) for each in lessons for owner in owners)

        if not any(each.has_own_weeks for each in section.lessons):
            possible = problem.weeks_for(section, section.lessons[0])
            stated = [each.weeks for each in placed if each.weeks in possible]
            versions = [
                [each._replace(weeks=each.weeks or weeks) for each in placed]
                for weeks in stated[:1] or possible
            ]
            placed[:] = min(versions, key=clashes)
            return
        stated = [each.weeks for each in placed if each.weeks]
        for lesson in section.lessons:
            possible = problem.weeks_for(section, lesson)
            if done := next((each for each in stated if each in possible), None):
                stated.remove(done)
                continue
            # Of the lessons that it could be, take the one that gains most by skipping weeks.
            options = [
                (clashes([each._replace(weeks=weeks)]) - clashes([each]), index, weeks)
                for index, each in enumerate(placed)
                for weeks in filter(None, possible)
                if not each.weeks
                and each.duration == lesson.duration
                and each.start in lesson.starts
            ]
            if options:
                _, index, weeks = min(options)
                placed[index] = placed[index]._replace(weeks=weeks)

    def free_candidates(self, section: Section) -> int:
        return sum(not self._teacher_clashes(section, name) for name in section.candidates)

    def choose_teachers(self, section: Section) -> None:
        placed = self.lessons[section.name]
        stated, chosen = {name for each in placed for name in each.professors}, list[str]()
        for choice in section.professor_choices:
            taken = (None, *section.professors, *chosen)
            names = [name for name in choice.candidates if name and name not in taken]
            names.sort(key=lambda name: (name not in stated, self._teacher_clashes(section, name)))
            chosen += names[:1]
        placed[:] = [each._replace(professors=each.professors or chosen) for each in placed]

    def _teacher_clashes(self, section: Section, name: str) -> int:
        teacher = Subject.professor(name)
        closed = self._problem.closed_times(teacher)
        return sum(
            self._clashes(section, each, teacher) + touches(each.start, each.end, closed)
            for each in self.lessons[section.name]
        )

    def _clashes(self, section: Section, lesson: Placement, owner: Subject) -> int:
        """How many of the owner's lessons of other sections run at once with this one."""
        return sum(
            other.start < lesson.end and lesson.start < other.end
            for name in self._problem.sections_of(owner)
            if name != section.name
            for other in self._lessons_of(owner, name)
            if share_a_week(other.weeks, lesson.weeks)
        )

    def _lessons_of(self, owner: Subject, name: str) -> Sequence[Placement]:
        lessons = self.lessons.get(name, [])
        if owner.kind != "prof" or owner.name in self._problem.section(name).professors:
            return lessons
        return [each for each in lessons if owner.name in each.professors]
