"""The variables of some sections, and the views of them that rules build their clauses on.

There is one variable for each kind of lesson and start. Lessons that are already fixed
appear as the constant TRUE, and sections that are neither free nor fixed do not appear.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from horarios_sat.encoding.formula import FALSE, TRUE, Formula
from horarios_sat.encoding.layout import Kind, Layout, Plan, Pool
from horarios_sat.model.problem import Subject
from horarios_sat.model.time import DAY, Interval
from horarios_sat.rules.base import WHOLE_WEEK, Excuse

# A literal, and the start and end of the lesson that it places.
Option = tuple[int, int, int]


class Segment(NamedTuple):
    """A stretch of time that each of a subject's options covers wholly or not at all."""

    start: int
    end: int
    busy: int

    @property
    def minutes(self) -> int:
        return self.end - self.start


class Variables:
    def __init__(self, layout: Layout, fixed: Plan) -> None:
        self.layout = layout
        self.problem = layout.problem
        self.formula = Formula()
        self.fixed = fixed
        self.free: dict[Kind, list[Option]] = {}
        self.free_by_pool: dict[Kind, dict[Pool | None, Sequence[Option]]] = {}
        self._days: dict[tuple[Subject, ...], dict[int, list[Option]]] = {}
        self._segments: dict[tuple[Subject, int], dict[int, list[Segment]]] = {}

    def kinds(self, *subjects: Subject) -> list[Kind]:
        """The kinds of lesson of any of the subjects, as far as they are free or fixed."""
        kinds = dict.fromkeys(kind for each in subjects for kind in self.layout.kinds_for(each))
        return [kind for kind in kinds if kind in self.free or kind.section in self.fixed]

    def load(self, subject: Subject) -> int:
        return sum(kind.count * kind.duration for kind in self.kinds(subject))

    def options_of(self, kind: Kind) -> Sequence[Option]:
        if kind in self.free:
            return self.free[kind]
        slots = self.fixed.get(kind.section, ())
        return [
            (TRUE, slot.start, slot.start + kind.duration) for slot in slots if slot.kind is kind
        ]

    def options_by_pool(self, kind: Kind) -> dict[Pool | None, Sequence[Option]]:
        if kind in self.free:
            return self.free_by_pool[kind]
        slots = [slot for slot in self.fixed.get(kind.section, ()) if slot.kind is kind]
        return {
            pool: [(TRUE, s.start, s.start + kind.duration) for s in slots if s.pool is pool]
            for pool in dict.fromkeys(slot.pool for slot in slots)
        }

    def options(self, *subjects: Subject) -> list[Option]:
        found: list[Option] = []
        if subjects and subjects[0].kind == "sala":
            pool = self.layout.pool_of[subjects[0].name]
            for kind in self.kinds(*subjects):
                found += self.options_by_pool(kind).get(pool, ())
        else:
            for kind in self.kinds(*subjects):
                found += self.options_of(kind)
        return found

    def options_by_day(self, *subjects: Subject) -> dict[int, list[Option]]:
        if subjects not in self._days:
            self._days[subjects] = by_day(self.options(*subjects))
        return self._days[subjects]

    def days_worked(self, *subjects: Subject) -> dict[int, int]:
        """For each day, a literal that is true when a lesson starts on it."""
        return {
            day: self.formula.any_of([option[0] for option in options])
            for day, options in self.options_by_day(*subjects).items()
        }

    def segments(self, subject: Subject, tail: int = 0) -> dict[int, list[Segment]]:
        """The time that each day's lessons may take, each lasting `tail` minutes more."""
        if (subject, tail) not in self._segments:
            self._segments[subject, tail] = {
                day: [
                    Segment(start, end, self.formula.any_of(literals))
                    for start, end, literals in coverage(options, tail)
                ]
                for day, options in self.options_by_day(subject).items()
            }
        return self._segments[subject, tail]

    def forbid(self, subject: Subject, allows: Callable[[int, int], bool], excuse: Excuse) -> None:
        wrong = [literal for literal, start, end in self.options(subject) if not allows(start, end)]
        if wrong:
            unless = excuse(WHOLE_WEEK)
            for literal in wrong:
                self.formula.add([-literal, unless])

    def limit_overlap(self, options: Iterable[Option], most: int, unless: int = FALSE) -> None:
        """At no moment are more than `most` of the options running."""
        by_span: defaultdict[Interval, list[int]] = defaultdict(list)
        for literal, start, end in options:
            by_span[start, end].append(literal)
        for spans in peaks(frozenset(by_span)):
            literals = by_span[spans[0]]
            for span in spans[1:]:
                literals = literals + by_span[span]
            if len(literals) > most:
                self.formula.at_most(literals, most, unless)


def by_day(options: Iterable[Option]) -> dict[int, list[Option]]:
    days: dict[int, list[Option]] = {}
    for option in options:
        days.setdefault(option[1] // DAY + 1, []).append(option)
    return dict(sorted(days.items()))


def coverage(options: Sequence[Option], tail: int = 0) -> Iterator[tuple[int, int, list[int]]]:
    """Cuts time at every start and end; gives each piece with the literals that cover it."""
    cuts = sorted({option[1] for option in options} | {option[2] + tail for option in options})
    covering: list[list[int]] = [[] for _ in cuts]
    for literal, start, end in options:
        for piece in range(bisect_left(cuts, start), bisect_left(cuts, end + tail)):
            covering[piece].append(literal)
    for piece, literals in enumerate(covering):
        if literals:
            yield cuts[piece], cuts[piece + 1], literals


@lru_cache(maxsize=1024)
def peaks(spans: frozenset[Interval]) -> list[list[Interval]]:
    """The largest sets of spans that share a moment. Any other such set is part of one."""
    peaks: list[list[Interval]] = []
    running: list[Interval] = []
    first_end = 0
    for span in sorted(spans):
        if running and first_end <= span[0]:
            peaks.append(running)
            running = [other for other in running if other[1] > span[0]]
            first_end = min((other[1] for other in running), default=span[1])
        first_end = min(first_end, span[1]) if running else span[1]
        running.append(span)
    return [*peaks, running] if running else peaks
