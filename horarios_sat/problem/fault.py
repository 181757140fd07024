"""What makes a timetable invalid."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from horarios_sat.model.errors import Source, located
from horarios_sat.model.placement import Placement
from horarios_sat.problem.problem import Problem


class _FaultTuple(NamedTuple):
    message: str
    source: Source | None
    sections: Sequence[str]


class Fault(_FaultTuple):
    """A broken hard rule, where it was written, and the sections and lessons involved.

    It compares and unpacks as `(message, source, sections)`, so `lessons` is only an attribute.
    The lessons equal those in the verdict's `solution`. A missing lesson's fault has none.
    """

    lessons: Sequence[Placement] = ()

    def __new__(
        cls,
        message: str,
        source: Source | None,
        sections: Sequence[str],
        *,
        lessons: Iterable[Placement] = (),
    ) -> "Fault":
        fault = super().__new__(cls, message, source, sections)
        fault.lessons = tuple(lessons)
        return fault

    def __str__(self) -> str:
        return located(self.source, self.message)


def as_shown(problem: Problem, lessons: Iterable[Placement]) -> tuple[Placement, ...]:
    """The lessons as a verdict gives them, with their numbers only where those matter."""
    return tuple(
        each if problem.numbers_matter(each.section) else without_number(each) for each in lessons
    )


def without_number(lesson: Placement) -> Placement:
    return Placement(
        *lesson[:4],
        weeks=lesson.weeks,
        professors=lesson.professors,
        other_rooms=lesson.other_rooms,
    )
