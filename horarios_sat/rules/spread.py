"""Rules on how a set of lessons spreads over the week. Their order does not matter."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import TYPE_CHECKING

from horarios_sat.model.agenda import Agenda, overlapping_pairs
from horarios_sat.model.names import counted
from horarios_sat.model.problem import Problem
from horarios_sat.model.solution import in_time_order
from horarios_sat.model.time import DAY
from horarios_sat.rules.base import WHOLE_WEEK, Breach, Excuse, Link, range_flaws, range_text

if TYPE_CHECKING:
    from horarios_sat.encoding.variables import Variables


class NoOverlap(Link):
    """No two of the lessons run at once. Violated once."""

    keyword = "semChoque"
    monotone = True

    def describe(self) -> str:
        return f"{self.who} do not overlap"

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        clashing = {each for pair in overlapping_pairs(agenda.of(*self.lessons)) for each in pair}
        if clashing:
            yield Breach(WHOLE_WEEK, in_time_order(clashing))

    def encode(self, variables: Variables, excuse: Excuse) -> None:
        variables.limit_overlap(variables.options(*self.lessons), 1, excuse(WHOLE_WEEK))

    @property
    def keeps_sections_apart(self) -> bool:
        return not any(lesson.number for lesson in self.lessons)


@dataclass(frozen=True)
class DaysApart(Link):
    """Every two of the lessons are from `least` to `most` days apart.

    Violated once for each day that holds the earlier of two lessons too near or too far.
    """

    least: int = 0
    most: int | None = None

    keyword = "dist"
    monotone = True

    def flaws(self, problem: Problem) -> Iterable[str]:
        return [*super().flaws(problem), *range_flaws(self.least, self.most)]

    def describe(self) -> str:
        distance = range_text(self.least, self.most, "day")
        return f"dist keeps every two lessons of {self.who} {distance} apart"

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        days = agenda.by_day(*self.lessons)
        for day, lessons in days.items():
            others = [
                lesson
                for later in days
                if later > day
                and (
                    later - day < self.least or (self.most is not None and later - day > self.most)
                )
                for lesson in days[later]
            ]
            if others or (self.least and len(lessons) > 1):
                yield Breach(day, lessons + others)

    def encode(self, variables: Variables, excuse: Excuse) -> None:
        if sum(kind.count for kind in variables.kinds(*self.lessons)) < 2:
            return
        formula = variables.formula
        days = variables.options_by_day(*self.lessons)
        if self.least:
            for day, options in days.items():
                formula.at_most([option[0] for option in options], 1, excuse(day))
        allowed = range(self.least, variables.problem.days if self.most is None else self.most + 1)
        wrong = [(day, later) for day, later in combinations(days, 2) if later - day not in allowed]
        if wrong:
            worked = variables.days_worked(*self.lessons)
            for day, later in wrong:
                formula.add([-worked[day], -worked[later], excuse(day)])

    @property
    def once_a_day(self) -> bool:
        return self.least > 0


class DifferentTimes(Link):
    """No two of the lessons start at the same time of day. Violated once."""

    keyword = "horVaria"
    monotone = True

    def describe(self) -> str:
        return f"horVaria starts each lesson of {self.who} at a different time of day"

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        lessons = agenda.of(*self.lessons)
        uses = Counter(lesson.start % DAY for lesson in lessons)
        repeated = [lesson for lesson in lessons if uses[lesson.start % DAY] > 1]
        if repeated:
            yield Breach(WHOLE_WEEK, repeated)

    def encode(self, variables: Variables, excuse: Excuse) -> None:
        formula = variables.formula
        by_time: dict[int, list[int]] = {}
        for literal, start, _ in variables.options(*self.lessons):
            by_time.setdefault(start % DAY, []).append(literal)
        for literals in by_time.values():
            formula.at_most(literals, 1, excuse(WHOLE_WEEK))
        # Implied, but a pigeonhole for the solver.
        if len(by_time) < sum(kind.count for kind in variables.kinds(*self.lessons)):
            formula.add([excuse(WHOLE_WEEK)])


@dataclass(frozen=True)
class LessonsPerDay(Link):
    """At most `most` of the lessons fall on any day. Violated once a day."""

    most: int

    keyword = "porDia"
    monotone = True

    def flaws(self, problem: Problem) -> Iterable[str]:
        return [*super().flaws(problem), *range_flaws(0, self.most)]

    def describe(self) -> str:
        return f"a day has at most {counted(self.most, 'lesson')} of {self.who}"

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        for day, lessons in agenda.by_day(*self.lessons).items():
            if len(lessons) > self.most:
                yield Breach(day, lessons)

    def encode(self, variables: Variables, excuse: Excuse) -> None:
        for day, options in variables.options_by_day(*self.lessons).items():
            variables.formula.at_most([option[0] for option in options], self.most, excuse(day))

    @property
    def once_a_day(self) -> bool:
        return self.most == 1


class AdjacentIfSameDay(Link):
    """Of any two lessons on one day, one starts as the other ends. Violated once a day."""

    keyword = "geminadas"
    monotone = True

    def describe(self) -> str:
        return f"any two lessons of {self.who} on one day are back to back"

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        for day, lessons in agenda.by_day(*self.lessons).items():
            pauses = (second.start - first.end for first, second in combinations(lessons, 2))
            if any(not 0 <= pause <= agenda.problem.changeover for pause in pauses):
                yield Breach(day, lessons)

    def encode(self, variables: Variables, excuse: Excuse) -> None:
        formula = variables.formula
        changeover = variables.problem.changeover
        for day, options in variables.options_by_day(*self.lessons).items():
            by_span: dict[tuple[int, int], list[int]] = {}
            for literal, start, end in options:
                by_span.setdefault((start, end), []).append(literal)
            for literals in by_span.values():
                formula.at_most(literals, 1, excuse(day))
            used = {span: formula.any_of(by_span[span]) for span in sorted(by_span)}
            for first, second in combinations(used, 2):
                if second[0] not in range(first[1], first[1] + changeover + 1):
                    formula.add([-used[first], -used[second], excuse(day)])
