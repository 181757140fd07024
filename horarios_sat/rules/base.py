"""What every rule provides. The rest of the program knows rules only through this."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, ClassVar, NamedTuple

from horarios_sat.errors import Source
from horarios_sat.model.names import listed
from horarios_sat.model.problem import Problem, Subject, freeze
from horarios_sat.model.solution import Placement
from horarios_sat.model.time import Interval, merged
from horarios_sat.model.validation import is_whole

if TYPE_CHECKING:
    from horarios_sat.encoding.variables import Variables
    from horarios_sat.model.agenda import Agenda

WHOLE_WEEK = 0

# Gives the literal that is true when a case of the rule is violated; false for a hard rule.
Excuse = Callable[[int], int]


class Breach(NamedTuple):
    """One violation. `case` is its day, or else 0 or less, and matches what `encode` excuses."""

    case: int
    lessons: Sequence[Placement]
    detail: str = ""


@dataclass(frozen=True, kw_only=True)
class Rule(ABC):
    """Hard without a `weight`; with one, each violation costs that much."""

    weight: int | None = None
    source: Source | None = field(default=None, compare=False)

    keyword: ClassVar[str]

    @property
    @abstractmethod
    def subjects(self) -> Sequence[Subject]: ...

    @abstractmethod
    def describe(self) -> str:
        """The rule as a sentence."""

    @abstractmethod
    def check(self, agenda: Agenda) -> Iterator[Breach]:
        """The direct check. It shares no logic with `encode`, so that each tests the other."""

    @abstractmethod
    def encode(self, variables: Variables, excuse: Excuse) -> None:
        """Adds clauses that hold exactly when each case is kept or excused."""

    def flaws(self, problem: Problem) -> Iterable[str]:
        """Whatever makes the rule meaningless."""
        return ()

    @property
    def monotone(self) -> bool:
        """Whether what some of the lessons violate stays violated when the rest are placed."""
        return False

    def reads(self, problem: Problem) -> Sequence[Rule]:
        """Other rules that this one's meaning depends on."""
        return ()

    def lesson_traits(self, problem: Problem) -> Iterable[tuple[Subject, Hashable]]:
        """Single lessons that the rule tells apart: only equal traits are interchangeable."""
        return [(subject, None) for subject in self.subjects if subject.number]

    def room_traits(self) -> Iterable[tuple[str, Hashable]]:
        """Rooms that the rule tells apart: only equal traits are interchangeable."""
        return ()

    @property
    def closed_times(self) -> Sequence[Interval]:
        """Times at which the subject has no lesson."""
        return ()

    @property
    def start_filter(self) -> Callable[[int, int], bool] | None:
        """For a rule that only forbids some times: whether a lesson's start and end keep it."""
        return None

    @property
    def keeps_sections_apart(self) -> bool:
        """Whether the rule says just that its whole sections never overlap."""
        return False

    @property
    def once_a_day(self) -> bool:
        """Whether the rule allows its lessons at most one a day between them."""
        return False


@dataclass(frozen=True)
class SubjectRule(Rule):
    """A rule about one professor, group or section."""

    subject: Subject

    kinds: ClassVar[Sequence[str]] = ("prof", "grupo", "turma")

    @property
    def subjects(self) -> Sequence[Subject]:
        return (self.subject,)

    def flaws(self, problem: Problem) -> Iterable[str]:
        if self.subject.kind not in self.kinds:
            yield f"cannot apply to {self.subject}"


@dataclass(frozen=True)
class Link(Rule):
    """A rule among lessons. A whole section stands for all of its lessons."""

    lessons: Sequence[Subject]

    def __post_init__(self) -> None:
        freeze(self, lessons=tuple(dict.fromkeys(self.lessons)))

    @property
    def subjects(self) -> Sequence[Subject]:
        return self.lessons

    def flaws(self, problem: Problem) -> Iterable[str]:
        return [f"cannot apply to {each}" for each in self.lessons if each.kind != "turma"]

    @property
    def who(self) -> str:
        return listed(self.lessons)


def closed_times(rules: Iterable[Rule]) -> tuple[Interval, ...]:
    return merged(interval for rule in rules for interval in rule.closed_times)


def range_flaws(least: int, most: int | None) -> Iterator[str]:
    if not is_whole(least) or not (most is None or is_whole(most)):
        yield f"min and max must be whole numbers, 0 or more, not {least!r} and {most!r}"
    elif most is not None and least > most:
        yield f"min {least} is above max {most}"


def range_text(least: int, most: int | None, unit: str) -> str:
    last = least if most is None else most
    amount = f"{last:,} {unit}{'' if last == 1 else 's'}"
    if most is None:
        return f"at least {amount}"
    if least == most:
        return f"exactly {amount}"
    return f"from {least:,} to {amount}" if least else f"at most {amount}"
