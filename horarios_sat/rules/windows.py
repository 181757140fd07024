"""Limits within any windows of time, such as the mornings, or each day's last periods."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import pairwise
from typing import ClassVar

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.language import is_plain, marked, plural, tr
from horarios_sat.model.names import counted, listed, noun_after, range_text
from horarios_sat.model.parts import freeze
from horarios_sat.model.placement import Placement, in_time_order
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import (
    DAY,
    Interval,
    by_day,
    clock,
    day_of,
    merged,
    minutes_outside,
    parts_outside,
    touches,
)
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.network.gates import TRUE
from horarios_sat.network.spans import pieces
from horarios_sat.rules.accounts import BreachAccount, day_or_week, of_count, of_minutes
from horarios_sat.rules.base import (
    Breach,
    Record,
    Selection,
    ValueType,
    interval_flaws,
    outside,
    range_flaws,
    range_record,
    tidy_intervals,
)
from horarios_sat.rules.cases import WHOLE_WEEK, CaseKey, on_day
from horarios_sat.rules.draft import Cases, Draft
from horarios_sat.rules.form_words import FormWords
from horarios_sat.rules.gaps import idle_minutes, idle_terms, never_idle_times

# Some times that a rule measures as one, such as Monday morning, or the first half of the week.
Window = Sequence[Interval]


@dataclass(frozen=True)
class Windowed(Selection):
    """A rule that keeps something within `windows` from `least` to `most`."""

    windows: Sequence[Window]
    least: int = 0
    most: int | None = None

    def __post_init__(self) -> None:
        super().__post_init__()
        freeze(self, windows=tuple(map(tidy_intervals, self.windows)))

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        intervals = [interval for window in self.windows for interval in window]
        return [
            *super().flaws(problem),
            *range_flaws(self.least, self.most),
            *interval_flaws(intervals, problem),
        ]

    def when(self, names: TimeNames) -> str:
        if are_daily(self.windows):
            return names.when(interval for window in self.windows for interval in window)
        return listed((f"({names.when(window)})" for window in self.windows), 4)


def are_daily(windows: Sequence[Window]) -> bool:
    """Whether each window is within one day, later than that of the one before."""
    days = [{day for day, _, _ in by_day(window)} for window in windows]
    return all(len(each) == 1 for each in days) and all(min(a) < min(b) for a, b in pairwise(days))


def windows_record(unit: ValueType) -> Record:
    return {**Selection.record, "em": ("windows", "windows"), **range_record(unit)}


def _running_in(window: Window, lessons: Iterable[Placement]) -> list[Placement]:
    return [lesson for lesson in lessons if touches(lesson.start, lesson.end, window)]


def _minutes_in(window: Window, intervals: Iterable[Interval]) -> int:
    return sum(b - a - minutes_outside(a, b, window) for a, b in merged(intervals))


class DaysWithin(Windowed):
    """The number of the windows in which a lesson is running at some time."""

    keyword = "diasEm"
    label = marked("days with lessons at these times")
    form = FormWords(
        "times",
        marked("Limit the days that use some times"),
        marked("At most two mornings a week, for example."),
        {"min": marked("Days, at least"), "max": marked("Days, at most")},
    )
    record: ClassVar[Record] = windows_record("count")

    def describe(self, names: TimeNames = PLAIN) -> str:
        amount = range_text(self.least, self.most, "day" if are_daily(self.windows) else "window")
        return tr(
            "{who} has lessons on {amount} of {when}",
            who=self.who,
            amount=amount,
            when=self.when(names),
        )

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        found = [
            _running_in(window, agenda.of(*self.chosen(agenda.problem))) for window in self.windows
        ]
        used = sum(map(bool, found))
        if amount := outside(used, self.least, self.most):
            lessons = in_time_order(dict.fromkeys(each for inside in found for each in inside))
            yield Breach(WHOLE_WEEK, amount, lessons, tr("lessons on {used}", used=used))

    def limit(self, draft: Draft, case: Cases) -> None:
        line = draft.timeline(*self.chosen(draft.problem))
        used = [
            draft.network.any_of(line.busy_at(start) for start, _ in pieces(window, line))
            for window in self.windows
        ]
        case(WHOLE_WEEK).between(used, self.least, self.most)


@dataclass(frozen=True)
class Measured(Windowed):
    """Limits a measure of each window, and each window is a case.

    With `total`, it limits the sum over all the windows instead, which is one case.
    """

    total: bool = False

    # Whether a window whose measure is 0 is held to the minimum.
    minds_empty: ClassVar[bool] = True
    # What it measures.
    noun: ClassVar[str] = "lesson"

    @abstractmethod
    def measure(self, agenda: Agenda, window: Window) -> tuple[int, list[Placement]]:
        """The window's measure and the lessons that contribute to it, for the direct check."""

    @abstractmethod
    def terms(self, draft: Draft, window: Window) -> list[tuple[int, int]]:
        """Literals with weights that add up to the window's measure, for the limits."""

    @property
    def counts_time(self) -> bool:
        return True

    def sentence(self, what: str, names: TimeNames) -> str:
        if self.most == 0:
            return tr(
                "{who} has no {what} on {when}", who=self.who, what=what, when=self.when(names)
            )
        if self.counts_time:
            amount = tr(
                "{length} of {what}", length=names.lengths(self.least, self.most), what=what
            )
        else:
            amount = tr("{lessons} starting", lessons=range_text(self.least, self.most, "lesson"))
        if self.total:
            return tr(
                "{who} has {amount} in all on {when}",
                who=self.who,
                amount=amount,
                when=self.when(names),
            )
        return tr(
            "{who} has {amount} on each of {when}",
            who=self.who,
            amount=amount,
            when=self.when(names),
        )

    def _cases(self) -> list[tuple[CaseKey, Sequence[Window]]]:
        """Each case with its windows. Where each day has one window at most, a case is a day."""
        if self.total:
            return [(WHOLE_WEEK, self.windows)]
        if are_daily(self.windows):
            return [(on_day(day_of(window[0][0])), [window]) for window in self.windows]
        return [(CaseKey(window=n), [window]) for n, window in enumerate(self.windows, 1)]

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        for key, windows in self._cases():
            measures = [self.measure(agenda, window) for window in windows]
            found = sum(measure for measure, _ in measures)
            amount = outside(found, self.least, self.most)
            if amount and (found or self.total or self.minds_empty):
                lessons = in_time_order(dict.fromkeys(e for _, own in measures for e in own))
                detail = agenda.length(found) if self.counts_time else counted(found, "lesson")
                yield Breach(key, amount, lessons, detail, found)

    def limit(self, draft: Draft, case: Cases) -> None:
        for key, windows in self._cases():
            terms = [term for window in windows for term in self.terms(draft, window)]
            literals, weights = [each for each, _ in terms], [weight for _, weight in terms]
            if self.most is not None:
                case(key).at_most(literals, self.most, weights)
            if self.least:
                when = TRUE if self.total or self.minds_empty else draft.network.any_of(literals)
                case(key).at_least(literals, self.least, weights, when)

    def account(self, breach: Breach, problem: ProblemData) -> BreachAccount:
        when = self._when_measured(breach.case, problem)
        if not self.counts_time:
            return of_count(breach.measure, self.noun, self.least, self.most, when)
        names = problem.time_names
        return of_minutes(breach.measure, self.noun, self.least, self.most, when, names)

    def _when_measured(self, case: CaseKey, problem: ProblemData) -> str:
        """The case's times are left unsaid if no lesson of its day or week could miss them."""
        windows = dict(self._cases())[case._replace(week=0)]
        times = merged(interval for window in windows for interval in window)
        own = {e.starts for each in self.subjects for _, e in problem.lessons_of(each)}
        starts = {start for each in own for start in each if case.day in (0, day_of(start))}
        if all(touches(start, start + 1, times) for start in starts):
            return day_or_week(case.day, problem.time_names)
        return tr("on {when}", when=problem.time_names.when(times))


@dataclass(frozen=True)
class LessonsWithin(Measured):
    """The lessons that start in a window, or with `in_minutes`, the minutes that they count for."""

    in_minutes: bool = False

    keyword = "aulasEm"
    label = marked("lessons at these times")
    form = FormWords(
        "times",
        marked("Limit the lessons at some times"),
        marked("Counts the lessons that start in the marked times, such as the last periods."),
        {"minutos": marked("Count minutes instead of lessons")},
    )
    record: ClassVar[Record] = {
        **windows_record("count"),
        "total": ("total", "flag"),
        "minutos": ("in_minutes", "flag"),
    }

    @property
    def counts_time(self) -> bool:
        return self.in_minutes

    def describe(self, names: TimeNames = PLAIN) -> str:
        if is_plain() and self._is_a_daily_cap(names):
            return tr(
                "{who} has {lessons} a day, on {when}",
                who=self.who,
                lessons=range_text(0, (self.most or 0) // names.unit(self.most or 0)[0], "lesson"),
                when=self.when(names),
            )
        return self.sentence(tr("lessons starting"), names)

    def _is_a_daily_cap(self, names: TimeNames) -> bool:
        """Whether it only limits the periods of whole days, which a school calls its lessons."""
        if not (self.in_minutes and self.most) or self.least or self.total:
            return False
        are_whole = all(end - start == DAY for window in self.windows for start, end in window)
        return are_whole and are_daily(self.windows) and names.unit(self.most)[1] == "period"

    def measure(self, agenda: Agenda, window: Window) -> tuple[int, list[Placement]]:
        lessons = agenda.of(*self.chosen(agenda.problem))
        inside = [each for each in lessons if any(a <= each.start < b for a, b in window)]
        return sum(map(agenda.minutes, inside)) if self.in_minutes else len(inside), inside

    def terms(self, draft: Draft, window: Window) -> list[tuple[int, int]]:
        return [
            (literal, batch.lesson.minutes if self.in_minutes else 1)
            for batch in draft.batches(*self.chosen(draft.problem))
            for literal, start, _ in batch.options
            if touches(start, start + 1, window)
        ]


class MinutesWithin(Measured):
    """The minutes of a window in which a lesson is running. An empty window has no minimum."""

    keyword = "cargaEm"
    label = marked("load at these times")
    record: ClassVar[Record] = {**windows_record("minutes"), "total": ("total", "flag")}
    form = FormWords(
        "times",
        marked("Limit the teaching time at some times"),
        marked("Measures how much of the marked times is taken, such as the afternoons."),
    )
    minds_empty = False

    def describe(self, names: TimeNames = PLAIN) -> str:
        unless = tr(", if any") if self.least and not self.total else ""
        return self.sentence(noun_after(2, "lesson"), names) + unless

    def account(self, breach: Breach, problem: ProblemData) -> BreachAccount:
        """Times that should be full are told by their free periods, as a school sees them."""
        names, times = problem.time_names, [each for window in self.windows for each in window]
        size, unit = names.unit(breach.measure, self.least)
        must_be_full = self.total and self.least == sum(end - start for start, end in times)
        if not (must_be_full and names.periods and breach.measure < self.least):
            return super().account(breach, problem)
        free, when = (self.least - breach.measure) // size, self._when_free(times, problem)
        if unit != "period":
            has = plural("{n} free minute", "{n} free minutes", free)
            return BreachAccount(has, when, tr("none"))
        has = plural("{n} free period", "{n} free periods", free)
        return BreachAccount(has, when, tr("none"), free)

    def _when_free(self, times: Sequence[Interval], problem: ProblemData) -> str:
        """Times that are all the subject's days up to some hour are named by that hour."""
        last = max((end - 1) % DAY + 1 for _, end in times)
        own = {e.starts for each in self.subjects for _, e in problem.lessons_of(each)}
        early = {start for starts in own for start in starts if start % DAY < last}
        if problem.time_names.clock and all(touches(each, each + 1, times) for each in early):
            return tr("before {time}", time=clock(last))
        return tr("on {when}", when=problem.time_names.when(times))

    def measure(self, agenda: Agenda, window: Window) -> tuple[int, list[Placement]]:
        inside = _running_in(window, agenda.of(*self.chosen(agenda.problem)))
        return _minutes_in(window, ((each.start, each.end) for each in inside)), inside

    def terms(self, draft: Draft, window: Window) -> list[tuple[int, int]]:
        line = draft.timeline(*self.chosen(draft.problem))
        return [(line.busy_at(start), end - start) for start, end in pieces(window, line)]

    def limit(self, draft: Draft, case: Cases) -> None:
        if self.most != 0 or case(WHOLE_WEEK).graded:
            super().limit(draft, case)
            return
        # Allowing no minutes is a ban on starts, which the search has shortcuts for.
        for key, windows in self._cases():
            times = merged(interval for window in windows for interval in window)
            draft.forbid(case(key), partial(touches, intervals=times), *self.chosen(draft.problem))


class GapsWithin(Measured):
    """The idle minutes of a window between the first and the last that have a lesson."""

    keyword = "janelasEm"
    noun = "gap"
    label = marked("gaps at these times")
    record: ClassVar[Record] = {**windows_record("minutes"), "total": ("total", "flag")}
    form = FormWords(
        "gaps",
        marked("Limit the gaps at some times"),
        marked("Counts only the gaps within the marked times, such as the mornings."),
    )

    def describe(self, names: TimeNames = PLAIN) -> str:
        return self.sentence(tr("gaps"), names)

    def measure(self, agenda: Agenda, window: Window) -> tuple[int, list[Placement]]:
        lessons, changeover = agenda.of(*self.chosen(agenda.problem)), agenda.problem.changeover
        if not (inside := _running_in(window, lessons)):
            return 0, []
        busy = [(max(a, e.start), min(b, e.end)) for e in inside for a, b in window]
        busy = [(start, end) for start, end in busy if start < end]
        first, last = min(start for start, _ in busy), max(end for _, end in busy)
        taken = [(each.start, each.end + changeover) for each in lessons]
        not_idle = merged([*taken, *never_idle_times(agenda.problem, self.owner, changeover)])
        gaps = [
            gap for a, b in window for gap in parts_outside(max(a, first), min(b, last), not_idle)
        ]
        idle = idle_minutes(agenda, self.owner, gaps)
        return idle, inside if idle else []

    def terms(self, draft: Draft, window: Window) -> list[tuple[int, int]]:
        changeover = draft.problem.changeover
        teaching, occupied = (
            draft.timeline(*self.chosen(draft.problem), tail=each) for each in (0, changeover)
        )
        return idle_terms(draft, self.owner, window, teaching, occupied)
