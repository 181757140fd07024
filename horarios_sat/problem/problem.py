"""What is to be timetabled."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, fields
from functools import cached_property
from typing import Any

from horarios_sat.model.parts import Group, Lesson, Room, Section, Subject, freeze
from horarios_sat.model.placement import Placement
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import Interval, merged
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.problem.validation import validate
from horarios_sat.rules.base import Rule
from horarios_sat.rules.survey import Survey, Surveyor
from horarios_sat.rules.times import Unavailable

LessonsBySection = Mapping[str, Sequence[Placement]]
Upgrade = Callable[[ProblemData, LessonsBySection], LessonsBySection]


@dataclass(frozen=True)
class Problem(ProblemData):
    """Sections to place in `days` days. Raises `InputError` if its parts do not fit together.

    The `changeover` minutes after a lesson count neither as a gap nor as a pause. The sum of the
    weights is divided by `scale` to give the cost. Readers leave `notes` on how they understood a
    file, a `summary` of what they found in it, and `warnings` on what may be wrong with it. The
    timetable has so many `weeks`, each of those days.

    The professors who are `supervisors` may have several lessons at once, and may be chosen for
    several of one lesson's choices.
    """

    days: int
    sections: Sequence[Section]
    groups: Sequence[Group] = ()
    rules: Sequence[Rule] = ()
    rooms: Sequence[Room] = ()
    changeover: int = 0
    scale: int = field(default=1, kw_only=True)
    weeks: int = field(default=1, kw_only=True)
    supervisors: Sequence[str] = field(default=(), kw_only=True)
    time_names: TimeNames = field(default=PLAIN, compare=False, kw_only=True)
    school_name: str | None = field(default=None, compare=False, repr=False, kw_only=True)
    notes: Sequence[str] = field(default=(), compare=False, kw_only=True)
    summary: Sequence[str] = field(default=(), compare=False, kw_only=True)
    warnings: Sequence[str] = field(default=(), compare=False, kw_only=True)
    # Where an earlier release read the same file differently, this restates the timetables that
    # were stored then. It returns any other timetable as it is.
    upgrade: Upgrade | None = field(default=None, compare=False, repr=False, kw_only=True)

    def __post_init__(self) -> None:
        for name in ("sections", "groups", "rules", "rooms", "notes", "summary", "warnings"):
            freeze(self, **{name: tuple(getattr(self, name))})
        names = [self.supervisors] if isinstance(self.supervisors, str) else self.supervisors
        freeze(self, supervisors=tuple(dict.fromkeys(names)))
        validate(self, self.rules)

    def __getstate__(self) -> dict[str, object]:
        """Leaves out the cached properties, some of which cannot be pickled."""
        return {each.name: getattr(self, each.name) for each in fields(self)}

    def rounded(self, weight: int) -> int:
        """The cost for a sum of weights: divided by `scale`, with a half rounded up."""
        return (weight + self.scale // 2) // self.scale

    def most_weight(self, cost: int) -> int:
        """The greatest sum of weights that rounds to this cost."""
        return (cost + 1) * self.scale - self.scale // 2 - 1

    @cached_property
    def _rules_by_subject(self) -> dict[Subject, list[Rule]]:
        index: dict[Subject, list[Rule]] = {}
        for rule in self.rules:
            for subject in rule.subjects:
                index.setdefault(subject, []).append(rule)
        return index

    @cached_property
    def _keywords(self) -> set[str]:
        return {rule.keyword for rule in self.rules}

    def hard_rules_on(self, subject: Subject) -> Sequence[Rule]:
        return [rule for rule in self._rules_by_subject.get(subject, ()) if rule.weight is None]

    def rules_about(self, subject: Subject, keyword: str) -> Sequence[Any]:
        if keyword not in self._keywords:
            return ()
        return [rule for rule in self._rules_by_subject.get(subject, ()) if rule.keyword == keyword]

    def closures(self, subject: Subject) -> list[Unavailable]:
        """The hard rules that forbid some times, in every week, to the subject itself.

        Those of a part of a group include the group's.
        """
        wholes = self.divisions.above(subject.name) if subject.kind == "grupo" else ()
        return [
            rule
            for each in (subject, *map(Subject.group, wholes))
            for rule in self._rules_by_subject.get(each, ())
            if isinstance(rule, Unavailable) and rule.weight is None and rule.weeks is None
        ]

    def closed_times(self, subject: Subject) -> Sequence[Interval]:
        return merged(each for rule in self.closures(subject) for each in rule.intervals)

    @cached_property
    def surveys(self) -> Sequence[Survey]:
        return list(map(Surveyor(self).survey, self.rules))

    @cached_property
    def lesson_marks(self) -> dict[str, dict[int, list[int]]]:
        """For each lesson that a rule names by its number, the sets of lessons that it is in.

        It is keyed by section name and lesson number. Lessons that are in the same sets are treated
        alike by every rule.
        """
        marks: dict[str, dict[int, list[int]]] = {}
        lesson_sets = (each for survey in self.surveys for each in survey.lesson_sets)
        for index, subjects in enumerate(lesson_sets):
            for _, name, number in subjects:
                if number:
                    marks.setdefault(name, {}).setdefault(number, []).append(index)
        return marks

    def numbers_matter(self, name: str) -> bool:
        """Whether a solution must say which of the section's lessons is which."""
        section = self.section(name)
        if section.is_split and len({e.duration for e in section.lessons}) < len(section.lessons):
            return True
        return name in self._sections_with_unlike_choices or (
            name in self.lesson_marks and len(section.lessons) > 1
        )

    @cached_property
    def _sections_with_unlike_choices(self) -> set[str]:
        """Those in which the same professor or week means more for one lesson than for another."""

        def traits(section: Section, lesson: Lesson) -> object:
            roles = tuple((each.role, each.worth) for each in lesson.professor_choices)
            return roles, bool(section.week_choices) and lesson.has_own_weeks

        sections = self.sections if self.candidates or self.weeks > 1 else ()
        return {s.name for s in sections if len({traits(s, each) for each in s.lessons}) > 1}
