"""Pins and blocks, which are made by hand while adjusting a timetable, and their rules."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

from horarios_sat.model.errors import Source
from horarios_sat.model.language import tr
from horarios_sat.model.parts import Subject
from horarios_sat.model.placement import Placement
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.model.weeks import Weeks, share_a_week
from horarios_sat.problem.problem import Problem
from horarios_sat.rules.accounts import BreachAccount
from horarios_sat.rules.base import Breach, Rule
from horarios_sat.rules.times import Unavailable
from horarios_sat.rules.windows import LessonsWithin


class Pin(NamedTuple):
    """The section has a lesson of that length then, in those weeks, in any room and with anyone."""

    section: str
    start: int
    duration: int
    weeks: Weeks = None

    @classmethod
    def of(cls, lesson: Placement) -> "Pin":
        """The pin that would hold the lesson where it is."""
        return cls(lesson.section, lesson.start, lesson.duration, lesson.weeks)

    def holds(self, lesson: Placement) -> bool:
        """Sharing a week is enough, since a search may give a pinned lesson further weeks."""
        return self[:3] == lesson[:3] and share_a_week(self.weeks, lesson.weeks)


class BlockedTime(NamedTuple):
    professor: str
    start: int
    end: int


class _Pinned(LessonsWithin):
    def describe(self, names: TimeNames = PLAIN) -> str:
        when = names.moment(self.windows[0][0][0])
        return tr(
            "turma {name} has a lesson pinned on {when}", name=self.lessons[0].name, when=when
        )

    def account(self, breach: Breach, problem: ProblemData) -> BreachAccount:
        when = tr("on {when}", when=problem.time_names.moment(self.windows[0][0][0]))
        return BreachAccount(tr("no lesson"), when, tr("the one that is pinned there"))

    @property
    def who(self) -> str:
        return self.lessons[0].name


def is_pinned(lesson: Placement, pins: Iterable[Pin]) -> bool:
    return any(pin.holds(lesson) for pin in pins)


def pin_rule(problem: Problem, pin: Pin, source: Source | None = None) -> Rule:
    section = problem.section(pin.section)
    weeks_by_number = {
        number: problem.weeks_for(section, lesson)
        for number, lesson in enumerate(section.lessons, 1)
        if lesson.duration == pin.duration
    }
    possible = [weeks for choices in weeks_by_number.values() for weeks in choices]
    # A lesson that is in the wrong weeks is pinned in weeks that it can have.
    weeks = pin.weeks if pin.weeks in possible else next(iter(possible), None)
    # It names the lessons of that length and those weeks, or the whole section if that is all.
    numbers: Sequence[int | None] = [n for n, own in weeks_by_number.items() if weeks in own]
    numbers = numbers if 0 < len(numbers) < len(section.lessons) else [None]
    subjects = [Subject.section(pin.section, number) for number in numbers]
    window = [(pin.start, pin.start + 1)]
    return _Pinned(subjects, [window], 1, weeks=weeks, source=source)


def adjusted(
    problem: Problem, pins: Mapping[Pin, Source], blocks: Mapping[BlockedTime, Source]
) -> Problem:
    rules = [pin_rule(problem, pin, source) for pin, source in pins.items()]
    rules += (
        Unavailable(Subject.professor(name), [(start, end)], source=source)
        for (name, start, end), source in blocks.items()
    )
    return replace(problem, rules=[*problem.rules, *rules]) if rules else problem
