"""A day's first and last lessons: which they are, and how far from each other and the next day."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.language import marked, tr
from horarios_sat.model.parts import Subject, freeze
from horarios_sat.model.placement import in_time_order
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import DAY, Interval, minutes_outside
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.network.network import Network
from horarios_sat.network.spans import Span
from horarios_sat.rules.accounts import BreachAccount, day_or_week
from horarios_sat.rules.base import (
    TAG_RECORD,
    Breach,
    Filtered,
    Record,
    SubjectRule,
    count_flaws,
    exceptions_text,
    interval_flaws,
    listed_or_none,
    outside,
    range_flaws,
    section_flaws,
    subject_list,
)
from horarios_sat.rules.cases import WHOLE_WEEK, on_day
from horarios_sat.rules.draft import Cases, Draft
from horarios_sat.rules.form_words import FormWords
from horarios_sat.rules.load import Capped
from horarios_sat.rules.within import WITHIN_RECORD, tidy_within, times_that_count, within_text


@dataclass(frozen=True)
class AtDaysEnd(Filtered, SubjectRule):
    """The chosen lessons must be the first, or the last, of the subject's day.

    They are chosen by `among`, by `tag`, or by both. A day's amount is the number of them that are
    not at that end. Only one lesson can be, so two chosen lessons on a day violate the rule.
    """

    among: Sequence[Subject] | None = None

    record: ClassVar[Record] = {"com": ("among", "lessons"), **TAG_RECORD}
    is_last: ClassVar[bool]

    def __post_init__(self) -> None:
        super().__post_init__()
        freeze(self, among=None if self.among is None else subject_list(self.among))

    @property
    def subjects(self) -> Sequence[Subject]:
        return subject_list([self.subject, *(self.among or ())])

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        yield from [*super().flaws(problem), *section_flaws(self.among or ())]
        if self.among is None and self.tag is None:
            yield tr("needs to say which lessons, with com or etiqueta")

    def describe(self, names: TimeNames = PLAIN) -> str:
        which = "" if self.among is None else tr(" of {who}", who=listed_or_none(self.among))
        which += "" if self.tag is None else tr(" with etiqueta {tag}", tag=self.tag)
        if self.is_last:
            return tr(
                "each lesson{which} ends the day of {subject}", which=which, subject=self.subject
            )
        return tr(
            "each lesson{which} begins the day of {subject}", which=which, subject=self.subject
        )

    def chosen(self, problem: ProblemData) -> Sequence[Subject]:
        own, number = set(problem.sections_of(self.subject)), self.subject.number
        if self.among is None:
            return problem.tagged([self.subject], self.tag)
        # These lessons are both the subject's and `among`. Either side may name a single lesson.
        shared = [
            problem.narrowed(self.subject, each.name, each.number or number)
            for each in self.among
            if each.name in own and (number is None or each.number in (None, number))
        ]
        return problem.tagged(shared, self.tag)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        days = agenda.by_day(self.subject)
        for day, lessons in agenda.by_day(*self.chosen(agenda.problem)).items():
            end = days[day][-1 if self.is_last else 0]
            if inner := [each for each in lessons if each.start != end.start]:
                starts = {each.start for each in inner}
                yield Breach(on_day(day), len(starts), in_time_order([*inner, end]))

    def limit(self, draft: Draft, case: Cases) -> None:
        network, days = draft.network, draft.options_by_day(self.subject)
        for day, options in draft.options_by_day(*self.chosen(draft.problem)).items():
            starts, begins = _by_position(network, ((x, start) for x, start, _ in days[day]))
            # For each start, whether some lesson starts nearer to that end of the day.
            beyond = network.any_from(begins)[1:] if self.is_last else network.any_before(begins)
            own_starts, own = _by_position(network, ((x, start) for x, start, _ in options))
            for start, literal in zip(own_starts, own, strict=True):
                case(on_day(day)).never([literal, beyond[bisect_left(starts, start)]])


class OpensDay(AtDaysEnd):
    """These lessons are the first of the subject's day."""

    keyword = "abreDia"
    label = marked("not the first of the day")
    form = FormWords(
        "days",
        marked("Put some lessons first in the day"),
        marked("No other lesson of that teacher or class comes before them."),
    )
    is_last = False


class ClosesDay(AtDaysEnd):
    """These lessons are the last of the subject's day."""

    keyword = "fechaDia"
    label = marked("not the last of the day")
    form = FormWords(
        "days",
        marked("Put some lessons last in the day"),
        marked("No other lesson of that teacher or class comes after them, as with sports."),
    )
    is_last = True


def _by_position(
    network: Network, points: Iterable[tuple[int, int]]
) -> tuple[list[int], list[int]]:
    """Groups literals by position. Returns the sorted positions, and the OR of each group."""
    at: dict[int, list[int]] = {}
    for literal, position in points:
        at.setdefault(position, []).append(literal)
    return sorted(at), [network.any_of(at[position]) for position in sorted(at)]


def _overlap(
    network: Network, ends: Iterable[tuple[int, int]], starts: Iterable[tuple[int, int]]
) -> Iterator[tuple[list[int], int]]:
    """Measures how far the last true end lies past the first true start.

    Yields each piece of time as a pair of literals and a length. Both literals are true if the
    piece lies after that start and before that end.
    """
    (end_at, ending), (start_at, starting) = (
        _by_position(network, ends),
        _by_position(network, starts),
    )
    goes_on, has_begun = network.any_from(ending), network.any_before(starting)
    for here, there in pairwise(sorted({*end_at, *start_at})):
        pair = [goes_on[bisect_right(end_at, here)], has_begun[bisect_right(start_at, here)]]
        yield pair, there - here


@dataclass(frozen=True)
class DayLength(Capped):
    """At most `most` minutes from a day's first start to its last end.

    On `exceptions` days there may be up to `extra` more, or any number without an `extra`.
    """

    exceptions: int = 0
    extra: int | None = None

    keyword = "permanencia"
    label = marked("day too long")
    form = FormWords(
        "days",
        marked("Limit the length of a day"),
        marked("From the start of the first lesson to the end of the last, gaps included."),
        {"excesso": marked("Longest overrun on those days")},
    )
    record: ClassVar[Record] = {
        **Capped.record,
        "excecoes": ("exceptions", "count"),
        "excesso": ("extra", "minutes"),
    }

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        return [*super().flaws(problem), *count_flaws(self.exceptions, self.extra or 0)]

    def describe(self, names: TimeNames = PLAIN) -> str:
        text = tr(
            "a day of {subject} spans at most {length}",
            subject=self.subject,
            length=names.length(self.most),
        )
        return text + exceptions_text(self.exceptions, self.extra, names)

    def account(self, breach: Breach, problem: ProblemData) -> BreachAccount:
        account = super().account(breach, problem)
        if not breach.case.day:
            return account
        wanted = "" if self.exceptions else problem.time_names.lengths(0, self.most)
        return account._replace(has=tr("a day of {length}", length=breach.detail), wanted=wanted)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        long_days = []
        for day, lessons in agenda.by_day(self.subject).items():
            length = max(each.end for each in lessons) - lessons[0].start
            if length > self.most:
                long_days.append(lessons)
                if amount := outside(length - self.most, 0, self.extra if self.exceptions else 0):
                    yield Breach(on_day(day), amount, lessons, agenda.length(length))
        if 0 < self.exceptions < len(long_days):
            lessons = [each for own in long_days for each in own]
            detail = tr("{long_days} long days", long_days=len(long_days))
            yield Breach(WHOLE_WEEK, len(long_days) - self.exceptions, lessons, detail)

    def limit(self, draft: Draft, case: Cases) -> None:
        network, long_days = draft.network, []

        def beyond(options: list[Span], most: int) -> Iterator[tuple[list[int], int]]:
            ends = ((literal, end) for literal, _, end in options)
            return _overlap(network, ends, ((x, start + most) for x, start, _ in options))

        allowed = self.extra if self.exceptions else 0
        for day, options in draft.options_by_day(self.subject).items():
            if allowed is not None:
                for pair, minutes in beyond(options, self.most + allowed):
                    case(on_day(day)).never(pair, minutes)
            if self.exceptions:
                pairs = beyond(options, self.most)
                long_days.append(network.any_of(network.all_of(pair) for pair, _ in pairs))
        case(WHOLE_WEEK).at_most(long_days, self.exceptions)


@dataclass(frozen=True)
class Rest(SubjectRule):
    """At least `least` minutes pass from a day's last end to the next day's first start.

    With `within`, only the minutes within those times count. With `circular`, the first day follows
    the last.
    """

    least: int
    within: Sequence[Interval] | None = None
    circular: bool = False

    keyword = "descanso"
    label = marked("too little rest between two days")
    form = FormWords(
        "days",
        marked("Leave rest between two days"),
        marked("Avoids an early morning after a late evening."),
        {
            "em": marked("Count only these times as rest"),
            "circular": marked("The first day follows the last"),
        },
    )
    record: ClassVar[Record] = {
        "min": ("least", "minutes"),
        **WITHIN_RECORD,
        "circular": ("circular", "flag"),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        freeze(self, within=tidy_within(self.within))

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        times = interval_flaws(self.within or (), problem)
        return [*super().flaws(problem), *range_flaws(self.least, None), *times]

    def describe(self, names: TimeNames = PLAIN) -> str:
        rest = names.lengths(self.least, None) + within_text(self.within, names)
        return tr(
            "{subject} rests between one day and the next for {rest}",
            subject=self.subject,
            rest=rest,
        )

    def account(self, breach: Breach, problem: ProblemData) -> BreachAccount:
        names = problem.time_names
        when = day_or_week(breach.case.day, names)
        has = tr("only {length} of rest after the lessons", length=breach.detail)
        return BreachAccount(
            has, when, names.lengths(self.least, None) + within_text(self.within, names)
        )

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        days, last_day = agenda.by_day(self.subject), agenda.problem.days

        def counted_until(moment: int) -> int:
            return moment - minutes_outside(0, moment, times_that_count(self.within))

        for day, lessons in days.items():
            wraps = self.circular and day == last_day
            if following := days.get(1 if wraps else day + 1):
                last, first = max(lessons, key=lambda each: each.end), following[0]
                rest = counted_until(first.start) - counted_until(last.end)
                rest += counted_until(last_day * DAY) if wraps else 0
                if rest < self.least:
                    yield Breach(on_day(day), self.least - rest, [last, first], agenda.length(rest))

    def limit(self, draft: Draft, case: Cases) -> None:
        days, last_day = draft.options_by_day(self.subject), draft.problem.days

        def position(moment: int) -> int:
            """How many minutes count before this moment."""
            return sum(min(moment, b) - a for a, b in times_that_count(self.within) if a < moment)

        for day in range(1, last_day + 1 if self.circular else last_day):
            # With the next day's starts moved `least` earlier, any overlap is the rest lost.
            shift = -self.least
            if day == last_day:
                shift += position(last_day * DAY)
            ends = ((literal, position(end)) for literal, _, end in days.get(day, ()))
            starts = ((x, position(s) + shift) for x, s, _ in days.get(day % last_day + 1, ()))
            for pair, minutes in _overlap(draft.network, ends, starts):
                case(on_day(day)).never(pair, minutes)
