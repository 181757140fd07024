"""Rules on when lessons take place. Each is violated once, however many lessons break it."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

from horarios_sat.model.names import listed
from horarios_sat.model.problem import EVERYONE, Problem, Subject, freeze
from horarios_sat.model.time import DAY, Interval, merged, moment_text, times_text, touches
from horarios_sat.model.validation import is_whole
from horarios_sat.rules.base import WHOLE_WEEK, Breach, Excuse, SubjectRule

if TYPE_CHECKING:
    from horarios_sat.encoding.variables import Variables
    from horarios_sat.model.agenda import Agenda


@dataclass(frozen=True)
class Unavailable(SubjectRule):
    """No lesson of the subject overlaps any of the intervals."""

    intervals: Sequence[Interval]

    keyword = "restr"
    kinds = ("prof", "grupo", "turma", "sala")
    monotone = True

    def __post_init__(self) -> None:
        intervals = tuple(map(tuple, self.intervals))
        well_formed = all(start < end for start, end in intervals)
        freeze(self, intervals=merged(self.intervals) if well_formed else intervals)

    def flaws(self, problem: Problem) -> Iterable[str]:
        yield from super().flaws(problem)
        for start, end in self.intervals:
            if not is_whole(start) or not is_whole(end, start + 1, problem.days * DAY):
                yield f"{start!r} to {end!r} is not an interval of the {problem.days} days"

    @property
    def when(self) -> str:
        return listed(times_text(self.intervals)) or "no time"

    def describe(self) -> str:
        if self.subject.kind == "sala":
            return f"{self.subject} is closed on {self.when}"
        verb = "cannot have" if self.weight is None else "wants no"
        return f"{self.subject} {verb} lessons on {self.when}"

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        inside = [
            lesson
            for lesson in agenda.of(self.subject)
            if any(lesson.start < end and start < lesson.end for start, end in self.intervals)
        ]
        if inside:
            yield Breach(WHOLE_WEEK, inside)

    def encode(self, variables: Variables, excuse: Excuse) -> None:
        variables.forbid(self.subject, self._allows, excuse)

    def _allows(self, start: int, end: int) -> bool:
        return not touches(start, end, self.intervals)

    @property
    def start_filter(self) -> Callable[[int, int], bool] | None:
        return None if self.subject.kind == "sala" else self._allows

    @property
    def closed_times(self) -> Sequence[Interval]:
        return self.intervals

    def room_traits(self) -> Iterable[tuple[str, Hashable]]:
        if self.subject.kind == "sala":
            # A cost is charged room by room, so a soft closure sets its room apart.
            yield self.subject.name, self.intervals if self.weight is None else self.subject


@dataclass(frozen=True)
class Preference(Unavailable):
    """As `Unavailable`, but soft unless told otherwise."""

    weight: int | None = field(default=1, kw_only=True)

    keyword = "pref"


@dataclass(frozen=True)
class Break(Unavailable):
    """Nobody has a lesson in any of the intervals."""

    subject: Subject = field(default=EVERYONE, init=False)

    keyword = "intervalo"
    kinds = ("todos",)  # type: ignore[assignment]

    def describe(self) -> str:
        return f"everyone has a break on {self.when}"


@dataclass(frozen=True)
class StartsAt(SubjectRule):
    """Every lesson of the subject begins at one of the starts."""

    starts: Sequence[int]

    keyword = "comeca"
    monotone = True

    def __post_init__(self) -> None:
        freeze(self, starts=tuple(sorted(set(self.starts))))

    def describe(self) -> str:
        when = listed(map(moment_text, self.starts)) or "no time"
        return f"{self.subject} starts only on {when}"

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        elsewhere = [each for each in agenda.of(self.subject) if each.start not in self.starts]
        if elsewhere:
            yield Breach(WHOLE_WEEK, elsewhere)

    def encode(self, variables: Variables, excuse: Excuse) -> None:
        variables.forbid(self.subject, self.start_filter, excuse)

    @property
    def start_filter(self) -> Callable[[int, int], bool]:
        allowed = frozenset(self.starts)
        return lambda start, _end: start in allowed
