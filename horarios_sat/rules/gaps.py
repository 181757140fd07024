"""Limits on idle time. Breaks, the subject's impossible times and changeovers are not idle."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

from horarios_sat.encoding.formula import FALSE
from horarios_sat.model.names import counted
from horarios_sat.model.problem import EVERYONE, Problem, Subject
from horarios_sat.model.solution import Placement
from horarios_sat.model.time import Interval, day_of, minutes_outside
from horarios_sat.model.validation import is_whole
from horarios_sat.rules.base import WHOLE_WEEK, Breach, Excuse, Rule, SubjectRule, closed_times
from horarios_sat.rules.load import Capped

if TYPE_CHECKING:
    from horarios_sat.encoding.variables import Variables
    from horarios_sat.model.agenda import Agenda


def _closures(problem: Problem, subject: Subject) -> list[Rule]:
    rules = [*problem.hard_rules_on(EVERYONE), *problem.hard_rules_on(subject)]
    return [rule for rule in rules if rule.closed_times]


class Gaps(Capped):
    """A limit on idle minutes between a day's first and last lessons."""

    def reads(self, problem: Problem) -> Sequence[Rule]:
        return _closures(problem, self.subject)

    def idle_by_day(self, agenda: Agenda) -> Iterator[tuple[int, list[Placement], int]]:
        closed = closed_times(self.reads(agenda.problem))
        for day, lessons in agenda.by_day(self.subject).items():
            idle, free_from = 0, lessons[0].start
            for lesson in lessons:
                idle += minutes_outside(free_from, lesson.start, closed)
                free_from = max(free_from, lesson.end + agenda.problem.changeover)
            yield day, lessons, idle

    def gap_terms(self, variables: Variables) -> dict[int, list[tuple[int, int]]]:
        """For each day, literals that are true when a stretch is a gap, with its minutes."""
        formula = variables.formula
        closed = closed_times(self.reads(variables.problem))
        terms: dict[int, list[tuple[int, int]]] = {}
        for day, segments in variables.segments(self.subject, variables.problem.changeover).items():
            began = formula.running_any([each.busy for each in segments])
            goes_on = formula.running_any([each.busy for each in reversed(segments)])[::-1]
            terms[day] = []
            for index in range(1, len(segments)):
                start, end, busy = segments[index]
                after = goes_on[index + 1] if index + 1 < len(segments) else FALSE
                for minutes, conditions in (
                    # First the time before this segment, which no lesson can use.
                    (minutes_outside(segments[index - 1].end, start, closed), [goes_on[index]]),
                    (minutes_outside(start, end, closed), [after, -busy]),
                ):
                    if minutes:
                        gap = formula.all_of([began[index - 1], *conditions])
                        terms[day].append((gap, minutes))
        return terms


class GapsPerDay(Gaps):
    """At most `most` idle minutes between lessons on any day. Violated once a day."""

    keyword = "janelasDia"

    def describe(self) -> str:
        return f"{self.subject} has at most {counted(self.most, 'minute')} of gaps a day"

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        for day, lessons, idle in self.idle_by_day(agenda):
            if idle > self.most:
                yield Breach(day, lessons, counted(idle, "minute"))

    def encode(self, variables: Variables, excuse: Excuse) -> None:
        for day, terms in self.gap_terms(variables).items():
            variables.formula.weighted_at_most(terms, self.most, excuse(day))


class GapsPerWeek(Gaps):
    """At most `most` idle minutes between lessons in all. Violated once."""

    keyword = "janelasSemana"

    def describe(self) -> str:
        return f"{self.subject} has at most {counted(self.most, 'minute')} of gaps a week"

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        days = list(self.idle_by_day(agenda))
        total = sum(idle for _, _, idle in days)
        if total > self.most:
            around = [lesson for _, lessons, idle in days if idle for lesson in lessons]
            yield Breach(WHOLE_WEEK, around, counted(total, "minute"))

    def encode(self, variables: Variables, excuse: Excuse) -> None:
        terms = [term for day in self.gap_terms(variables).values() for term in day]
        variables.formula.weighted_at_most(terms, self.most, excuse(WHOLE_WEEK))


@dataclass(frozen=True)
class EarlyStart(SubjectRule):
    """A working day begins at the earliest start that any of the subject's lessons lists.

    On `exceptions` days it may begin up to `delay` minutes late, or any time without a `delay`.
    Violated once for each day that is too late, and once for too many exceptions.
    """

    exceptions: int = 0
    delay: int | None = None

    keyword = "comecaCedo"

    def flaws(self, problem: Problem) -> Iterable[str]:
        yield from super().flaws(problem)
        for amount in (self.exceptions, self.delay or 0):
            if not is_whole(amount):
                yield f"{amount!r} is not a whole number, 0 or more"

    def reads(self, problem: Problem) -> Sequence[Rule]:
        return _closures(problem, self.subject)

    def describe(self) -> str:
        text = f"{self.subject} starts each day at its first period"
        if self.exceptions:
            text += f", except on {counted(self.exceptions, 'day')}"
            text += "" if self.delay is None else f", by up to {counted(self.delay, 'minute')}"
        return text

    def _openings(self, problem: Problem) -> tuple[dict[int, int], Sequence[Interval]]:
        """Each day's earliest listed start, and the times that do not count as delay."""
        starts = {
            start
            for name in problem.sections_of(self.subject)
            for number, lesson in enumerate(problem.section(name).lessons, 1)
            if self.subject.number in (None, number)
            for start in lesson.starts
        }
        earliest = {day_of(start): start for start in sorted(starts, reverse=True)}
        return earliest, closed_times(self.reads(problem))

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        earliest, closed = self._openings(agenda.problem)
        late_starters = []
        for day, (first, *_) in agenda.by_day(self.subject).items():
            late = minutes_outside(earliest.get(day, first.start), first.start, closed)
            if late:
                late_starters.append(first)
                if not self.exceptions or (self.delay is not None and late > self.delay):
                    yield Breach(day, [first], f"{counted(late, 'minute')} late")
        if 0 < self.exceptions < len(late_starters):
            yield Breach(WHOLE_WEEK, late_starters, f"late on {len(late_starters)} days")

    def encode(self, variables: Variables, excuse: Excuse) -> None:
        formula = variables.formula
        earliest, closed = self._openings(variables.problem)
        worked = variables.days_worked(self.subject)
        allowed = self.delay if self.exceptions else 0
        late_days = []
        for day, options in variables.options_by_day(self.subject).items():
            delays = [
                (literal, minutes_outside(earliest[day], start, closed))
                for literal, start, _ in options
            ]
            if allowed is not None:
                in_time = formula.any_of([literal for literal, late in delays if late <= allowed])
                formula.add([-worked[day], in_time, excuse(day)])
            if self.exceptions:
                punctual = formula.any_of([literal for literal, late in delays if not late])
                late_days.append(formula.all_of([worked[day], -punctual]))
        if self.exceptions:
            formula.at_most(late_days, self.exceptions, excuse(WHOLE_WEEK))
