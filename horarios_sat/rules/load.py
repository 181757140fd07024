"""Limits on how much a professor, group or section works."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate
from typing import TYPE_CHECKING

from horarios_sat.model.names import counted
from horarios_sat.model.problem import Problem
from horarios_sat.rules.base import (
    WHOLE_WEEK,
    Breach,
    Excuse,
    SubjectRule,
    range_flaws,
    range_text,
)

if TYPE_CHECKING:
    from horarios_sat.encoding.variables import Variables
    from horarios_sat.model.agenda import Agenda


@dataclass(frozen=True)
class Bounded(SubjectRule):
    """A rule that keeps some amount from `least` to `most`."""

    least: int = 0
    most: int | None = None

    def flaws(self, problem: Problem) -> Iterable[str]:
        return [*super().flaws(problem), *range_flaws(self.least, self.most)]

    @property
    def monotone(self) -> bool:
        return self.least == 0

    def within(self, amount: int) -> bool:
        return self.least <= amount and (self.most is None or amount <= self.most)


@dataclass(frozen=True)
class Capped(SubjectRule):
    """A rule that keeps some number of minutes to `most`."""

    most: int

    def flaws(self, problem: Problem) -> Iterable[str]:
        return [*super().flaws(problem), *range_flaws(0, self.most)]


class DaysPerWeek(Bounded):
    """The number of days on which the subject has lessons. Violated once."""

    keyword = "diasSemana"

    def describe(self) -> str:
        return f"{self.subject} has lessons on {range_text(self.least, self.most, 'day')} a week"

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        days = len(agenda.by_day(self.subject))
        # A professor with no turma is most likely a typo, and already has its warning.
        if agenda.problem.sections_of(self.subject) and not self.within(days):
            yield Breach(WHOLE_WEEK, agenda.of(self.subject), counted(days, "day"))

    def encode(self, variables: Variables, excuse: Excuse) -> None:
        formula = variables.formula
        worked = list(variables.days_worked(self.subject).values())
        formula.at_least(worked, self.least, excuse(WHOLE_WEEK))
        if self.most is not None:
            formula.at_most(worked, self.most, excuse(WHOLE_WEEK))
            # Implied, but a pigeonhole for the solver: the load needs so many days anyway.
            days = variables.segments(self.subject).values()
            lengths = sorted((sum(each.minutes for each in day) for day in days), reverse=True)
            load = variables.load(self.subject)
            needed = sum(total < load for total in accumulate(lengths, initial=0))
            formula.at_least(worked, needed)


class MinutesPerDay(Bounded):
    """The minutes of lessons on each day that has any. Violated once a day."""

    keyword = "cargaDia"

    def describe(self) -> str:
        amount = range_text(self.least, self.most, "minute")
        return f"{self.subject} has {amount} of lessons on a working day"

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        for day, lessons in agenda.by_day(self.subject).items():
            minutes = sum(lesson.duration for lesson in lessons)
            if not self.within(minutes):
                yield Breach(day, lessons, counted(minutes, "minute"))

    def encode(self, variables: Variables, excuse: Excuse) -> None:
        formula = variables.formula
        worked = variables.days_worked(self.subject)
        days = variables.segments(self.subject)
        lengths = {day: sum(each.minutes for each in days[day]) for day in days}
        for day, segments in days.items():
            if self.most is not None:
                busy = [(each.busy, each.minutes) for each in segments]
                formula.weighted_at_most(busy, self.most, excuse(day))
            if self.least:
                idle = [(-each.busy, each.minutes) for each in segments]
                exempt = formula.any_of([-worked[day], excuse(day)])
                formula.weighted_at_most(idle, lengths[day] - self.least, exempt)
        if self.most is not None:
            # Implied, but a pigeonhole for the solver: the load may not fit under the limit.
            room = sum(min(length, self.most) for length in lengths.values())
            if room < variables.load(self.subject):
                formula.add([excuse(day) for day in days])


class LongestStretch(Capped):
    """The minutes from the first to the last of lessons with no pause. Violated once a day."""

    keyword = "semPausa"
    monotone = True

    def describe(self) -> str:
        return f"{self.subject} goes at most {counted(self.most, 'minute')} without a pause"

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        for day, lessons in agenda.by_day(self.subject).items():
            longest = 0
            began = ended = lessons[0].start
            for lesson in lessons:
                if lesson.start > ended + agenda.problem.changeover:
                    began = lesson.start
                ended = max(ended, lesson.end)
                longest = max(longest, ended - began)
            if longest > self.most:
                yield Breach(day, lessons, counted(longest, "minute"))

    def encode(self, variables: Variables, excuse: Excuse) -> None:
        # With the changeover added to each lesson, a stretch is a run of busy segments.
        tail = variables.problem.changeover
        for day, segments in variables.segments(self.subject, tail).items():
            for first, opening in enumerate(segments):
                run, reached = [], opening.start
                for segment in segments[first:]:
                    if segment.start > reached:
                        break
                    run.append(-segment.busy)
                    reached = segment.end
                    if reached - opening.start > self.most + tail:
                        variables.formula.add([*run, excuse(day)])
                        break
