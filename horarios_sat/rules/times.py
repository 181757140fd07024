"""Rules on when lessons take place. Each has one case, whose amount is the lessons that offend."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import partial
from typing import ClassVar

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.language import marked, tr
from horarios_sat.model.names import listed
from horarios_sat.model.parts import EVERYONE, Subject, SubjectKind, freeze
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import Interval, touches
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.rules.accounts import BreachAccount, of_lessons
from horarios_sat.rules.base import (
    Breach,
    JudgedOnce,
    Record,
    SubjectRule,
    interval_flaws,
    tidy_intervals,
)
from horarios_sat.rules.cases import WHOLE_WEEK
from horarios_sat.rules.draft import Cases, Draft
from horarios_sat.rules.form_words import FormWords


@dataclass(frozen=True)
class Unavailable(JudgedOnce, SubjectRule):
    """No lesson of the subject overlaps any of the intervals."""

    intervals: Sequence[Interval]

    keyword = "restr"
    label = marked("unwanted time")
    record: ClassVar[Record] = {"impossiveis": ("intervals", "intervals")}
    kinds: ClassVar[Sequence[SubjectKind]] = ("prof", "grupo", "turma", "sala")
    form = FormWords(
        "times",
        marked("No lessons at some times"),
        marked("For one teacher, class or room, it is quicker to paint its availability."),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        freeze(self, intervals=tidy_intervals(self.intervals))

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        return [*super().flaws(problem), *interval_flaws(self.intervals, problem)]

    def describe(self, names: TimeNames = PLAIN) -> str:
        when = names.when(self.intervals)
        if self.subject.kind == "sala":
            return tr("{subject} is closed on {when}", subject=self.subject, when=when)
        if self.weight is None:
            return tr("{subject} cannot have lessons on {when}", subject=self.subject, when=when)
        return tr("{subject} wants no lessons on {when}", subject=self.subject, when=when)

    def account(self, breach: Breach, problem: ProblemData) -> BreachAccount:
        return of_lessons(breach.lessons, problem.time_names, tr("no lessons then"))

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        inside = [
            lesson
            for lesson in agenda.of(self.subject)
            if any(lesson.start < end and start < lesson.end for start, end in self.intervals)
        ]
        if inside:
            yield Breach(WHOLE_WEEK, len(inside), inside)

    def limit(self, draft: Draft, case: Cases) -> None:
        times = self.intervals
        if self.subject.kind == "sala":
            draft.close(case(WHOLE_WEEK), self.subject.name, times)
        else:
            draft.forbid(case(WHOLE_WEEK), partial(touches, intervals=times), self.subject)


@dataclass(frozen=True)
class Preference(Unavailable):
    """As `Unavailable`, but soft unless told otherwise."""

    weight: int | None = field(default=1, kw_only=True)

    keyword = "pref"
    record: ClassVar[Record] = {"indesejados": ("intervals", "intervals")}
    form = FormWords(
        "times",
        marked("Rather no lessons at some times"),
        marked("A wish, which is given up when the timetable needs those times."),
    )


@dataclass(frozen=True)
class Break(Unavailable):
    """Nobody has a lesson in any of the intervals."""

    subject: Subject = field(default=EVERYONE, init=False)

    keyword = "intervalo"
    label = marked("lesson in a break")
    record: ClassVar[Record] = {"horarios": ("intervals", "intervals")}
    kinds = ()
    form = FormWords(
        "times",
        marked("A break for everyone"),
        marked("Nobody has a lesson then, as in an assembly or a common planning period."),
    )

    def describe(self, names: TimeNames = PLAIN) -> str:
        return tr("everyone has a break on {when}", when=names.when(self.intervals))


@dataclass(frozen=True)
class StartsAt(JudgedOnce, SubjectRule):
    """Every lesson of the subject begins at one of the starts."""

    starts: Sequence[int]

    keyword = "comeca"
    label = marked("not at a preferred start")
    record: ClassVar[Record] = {"hor": ("starts", "starts")}
    form = FormWords(
        "times",
        marked("Start only at some times"),
        marked("Keeps a demanding subject early in the day, for example."),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        freeze(self, starts=tuple(sorted(set(self.starts))))

    def describe(self, names: TimeNames = PLAIN) -> str:
        when = listed(map(names.moment, self.starts)) or tr("no time")
        return tr("{subject} starts only on {when}", subject=self.subject, when=when)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        elsewhere = [each for each in agenda.of(self.subject) if each.start not in self.starts]
        if elsewhere:
            yield Breach(WHOLE_WEEK, len(elsewhere), elsewhere)

    def limit(self, draft: Draft, case: Cases) -> None:
        def unlisted(start: int, _end: int) -> bool:
            return bisect_left(self.starts, start) == bisect_right(self.starts, start)

        draft.forbid(case(WHOLE_WEEK), unlisted, self.subject)
