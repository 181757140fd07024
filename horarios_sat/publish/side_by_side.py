"""Lessons that rightly share a time in one grid: of different weeks or parts, or a supervisor's."""

import re
from collections.abc import Sequence
from itertools import combinations

from horarios_sat.model.parts import Subject
from horarios_sat.model.placement import Placement
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.weeks import share_a_week


class SideBySide:
    """Tells such lessons from those that clash, and gives the tags that set them apart."""

    def __init__(self, problem: ProblemData) -> None:
        self._problem = problem
        self._divisions = problem.divisions
        self._groups: dict[str, list[str]] = {}
        for group in problem.groups:
            for section in group.sections:
                self._groups.setdefault(section, []).append(group.name)

    @property
    def is_possible(self) -> bool:
        """Whether the problem has any weeks, parts or supervisors."""
        return self._problem.weeks > 1 or bool(self._divisions.parts or self._problem.supervisors)

    def groups(self, lesson: Placement) -> Sequence[str]:
        """The groups and parts that list the lesson's section."""
        return self._groups.get(lesson.section, ())

    def tags(self, lesson: Placement, subject: Subject, in_short: bool = False) -> list[str]:
        """Which parts of the grid's class have the lesson, and in which weeks, unless it is all.

        `in_short` is for narrow boxes, where the part `8A (group 1)` of 8A is just `group 1`.
        """
        names = self._parts(lesson, subject)
        parts = ", ".join(
            _without_class(each, subject.name) if in_short else each for each in names
        )
        weeks = self._problem.time_names.some_weeks(lesson.weeks) if lesson.weeks else ""
        return list(filter(None, (parts, weeks)))

    def in_order(self, lessons: Sequence[Placement], subject: Subject) -> list[Placement]:
        """By start, and then so that each week and each part keeps to its side."""
        return sorted(lessons, key=lambda e: (e.start, e.weeks or (), self._parts(e, subject)))

    def clash(self, one: Placement, other: Placement, subject: Subject) -> bool:
        """Whether two lessons of the subject's grid overlap, though weeks and parts forbid it."""
        overlap = one.start < other.end and other.start < one.end
        if not (overlap and share_a_week(one.weeks, other.weeks)):
            return False
        divisions, family = self._divisions, self._family(subject)
        if not family:
            return subject.kind != "prof" or self._problem.is_exclusive(subject)
        sections = {one.section, other.section}
        return any(
            sections <= divisions.division_of(name).keys()
            and not divisions.may_meet_at_once(name, one.section, other.section)
            for name in (subject.name, *family)
        )

    def any_among(self, at_once: Sequence[Placement], subject: Subject) -> bool:
        """Whether some of these lessons, which all overlap, do so rightly."""
        pairs = combinations(at_once, 2) if self.is_possible else ()
        return not all(self.clash(one, other, subject) for one, other in pairs)

    def _family(self, subject: Subject) -> Sequence[str]:
        """The group's parts, and the groups that it is a part of."""
        if subject.kind != "grupo":
            return ()
        return self._divisions.family(subject.name)

    def _parts(self, lesson: Placement, subject: Subject) -> list[str]:
        groups = self.groups(lesson)
        if subject.kind != "grupo" or subject.name in groups:
            return []
        # A part that several classes share has all their lessons, so it must say whose each is.
        is_shared = len(self._divisions.wholes_of(subject.name)) > 1
        named = self._family(subject) if is_shared else self._divisions.below(subject.name)
        return [each for each in groups if each in named]


def _without_class(part: str, whole: str) -> str:
    rest = part.removeprefix(f"{whole} ")
    return rest[1:-1] if re.fullmatch(r"\([^()]+\)", rest) else rest
