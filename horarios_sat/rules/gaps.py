"""Limits on idle time. Breaks, closed times, changeovers and lunches are not idle."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.language import is_plain, marked, tr
from horarios_sat.model.parts import EVERYONE, Subject, professor_of
from horarios_sat.model.placement import Placement
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import Interval, day_of, merged, minutes_outside, parts_outside
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.model.weeks import share_a_week
from horarios_sat.network.gates import FALSE, TRUE
from horarios_sat.network.spans import Timeline, pieces
from horarios_sat.rules.accounts import BreachAccount, day_or_week, of_minutes
from horarios_sat.rules.base import (
    Breach,
    Record,
    SubjectRule,
    count_flaws,
    exceptions_text,
    outside,
)
from horarios_sat.rules.cases import WHOLE_WEEK, on_day
from horarios_sat.rules.draft import Cases, Draft
from horarios_sat.rules.form_words import FormWords
from horarios_sat.rules.load import Capped


def never_idle_times(
    source: ProblemData | Draft, subject: Subject | None, changeover: int
) -> Sequence[Interval]:
    """Times that are never gaps: breaks, and the subject's closed times with their changeovers."""
    own = source.closed_times(subject) if subject else ()
    return merged([*source.closed_times(EVERYONE), *((a, b + changeover) for a, b in own)])


def idle_minutes(agenda: Agenda, subject: Subject | None, gaps: Sequence[Interval]) -> int:
    """The minutes of these merged gaps, less the subject's lunches. The direct checks use this."""
    minutes = sum(end - start for start, end in gaps)
    if minutes and subject and (lunches := agenda.problem.rules_about(subject, "almoco")):
        from horarios_sat.rules.lunch import minutes_excused

        minutes -= minutes_excused(agenda, lunches, gaps)
    return minutes


def idle_terms(
    draft: Draft,
    subject: Subject | None,
    window: Sequence[Interval],
    teaching: Timeline,
    occupied: Timeline,
) -> list[tuple[int, int]]:
    """Literals with weights that add up to the window's idle minutes. The limits use this.

    `teaching` says when lessons run, and `occupied` adds the changeover after each.
    """
    network, never_idle = draft.network, never_idle_times(draft, subject, draft.problem.changeover)
    parts = list(pieces(window, teaching, occupied))
    busy = [teaching.busy_at(start) for start, _ in parts]
    began, goes_on = network.any_before(busy), network.any_from(busy)
    gaps = [
        (network.all_of([began[index], goes_on[index + 1], -occupied.busy_at(start)]), start, end)
        for index, (start, end) in enumerate(parts)
        if minutes_outside(start, end, never_idle)
    ]
    terms = [(is_gap, minutes_outside(start, end, never_idle)) for is_gap, start, end in gaps]
    if subject and (lunches := draft.problem.rules_about(subject, "almoco")):
        from horarios_sat.rules.lunch import excusing_terms

        gaps = [(x, *part) for x, a, b in gaps for part in parts_outside(a, b, never_idle)]
        terms += excusing_terms(draft, lunches, gaps)
    return terms


class Gaps(Capped):
    """A limit on idle minutes between a day's first and last lessons."""

    def idle_by_day(self, agenda: Agenda) -> Iterator[tuple[int, list[Placement], int]]:
        """Each day with its lessons and idle minutes, for the direct checks."""
        closed = never_idle_times(agenda.problem, self.subject, agenda.problem.changeover)
        for day, lessons in agenda.by_day(self.subject).items():
            gaps, free_from = list[Interval](), lessons[0].start
            for lesson in lessons:
                if free_from < lesson.start:
                    gaps += parts_outside(free_from, lesson.start, closed)
                free_from = max(free_from, lesson.end + agenda.problem.changeover)
            yield day, lessons, idle_minutes(agenda, self.subject, gaps)

    def gap_terms(self, draft: Draft) -> dict[int, list[tuple[int, int]]]:
        """Each day's `idle_terms`, for the limits."""
        # A survey has no days, and must still learn that the rule reads the closed times.
        never_idle_times(draft, self.subject, 0)
        lines = draft.daily_timelines(self.subject, tail=draft.problem.changeover)
        return {
            day: idle_terms(draft, self.subject, [(line.cuts[0], line.cuts[-1])], line, line)
            for day, line in lines.items()
        }

    def account(self, breach: Breach, problem: ProblemData) -> BreachAccount:
        names = problem.time_names
        when = day_or_week(breach.case.day, names)
        return of_minutes(self.most + breach.amount, "gap", 0, self.most, when, names)


class GapsPerDay(Gaps):
    """At most `most` idle minutes between lessons on any day. Violated once a day."""

    keyword = "janelasDia"
    label = marked("gaps in a day")
    form = FormWords(
        "gaps",
        marked("Limit the gaps in a day"),
        marked("A gap is free time between a day's first and last lessons."),
    )

    def describe(self, names: TimeNames = PLAIN) -> str:
        if is_plain() and not self.most:
            return tr("{subject} has no gaps", subject=self.subject)
        return tr(
            "{subject} has at most {length} of gaps a day",
            subject=self.subject,
            length=names.length(self.most),
        )

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        for day, lessons, idle in self.idle_by_day(agenda):
            if idle > self.most:
                yield Breach(on_day(day), idle - self.most, lessons, agenda.length(idle))

    def limit(self, draft: Draft, case: Cases) -> None:
        for day, terms in self.gap_terms(draft).items():
            case(on_day(day)).at_most(
                [gap for gap, _ in terms], self.most, [size for _, size in terms]
            )


class GapsPerWeek(Gaps):
    """At most `most` idle minutes between lessons in all. Violated once."""

    keyword = "janelasSemana"
    label = marked("gaps in the week")
    form = FormWords(
        "gaps", marked("Limit the gaps in the week"), marked("The gaps of all days are added up.")
    )

    def describe(self, names: TimeNames = PLAIN) -> str:
        if is_plain() and not self.most:
            return tr("{subject} has no gaps", subject=self.subject)
        return tr(
            "{subject} has at most {length} of gaps a week",
            subject=self.subject,
            length=names.length(self.most),
        )

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        days = list(self.idle_by_day(agenda))
        total = sum(idle for _, _, idle in days)
        if total > self.most:
            around = [lesson for _, lessons, idle in days if idle for lesson in lessons]
            yield Breach(WHOLE_WEEK, total - self.most, around, agenda.length(total))

    def limit(self, draft: Draft, case: Cases) -> None:
        terms = [term for day in self.gap_terms(draft).values() for term in day]
        case(WHOLE_WEEK).at_most([gap for gap, _ in terms], self.most, [size for _, size in terms])


@dataclass(frozen=True)
class EarlyStart(SubjectRule):
    """A working day begins at the earliest start that any of the subject's lessons lists.

    On `exceptions` days it may begin up to `delay` minutes late, or any time without a `delay`.
    Violated once for each day that is too late, and once for too many exceptions.
    """

    exceptions: int = 0
    delay: int | None = None

    keyword = "comecaCedo"
    label = marked("starts after the first period")
    record: ClassVar[Record] = {"excecoes": ("exceptions", "count"), "atraso": ("delay", "minutes")}
    form = FormWords(
        "days",
        marked("Begin the day at the first period"),
        marked("A day with lessons does not start late."),
        {"atraso": marked("Longest delay on those days")},
    )

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        return [*super().flaws(problem), *count_flaws(self.exceptions, self.delay or 0)]

    def describe(self, names: TimeNames = PLAIN) -> str:
        text = tr("{subject} starts each day at its first period", subject=self.subject)
        return text + exceptions_text(self.exceptions, self.delay, names)

    def _openings(self, agenda: Agenda) -> dict[int, int]:
        """Each day's earliest listed start.

        If it is for the solver to choose whether the subject has a lesson in this week, that lesson
        counts only when the subject has some lesson of its section.
        """
        problem, professor = agenda.problem, professor_of(self.subject)
        taught, starts = {each.section for each in agenda.of(self.subject)}, set[int]()
        for section, lesson in problem.lessons_of(self.subject):
            runs = [share_a_week(each, agenda.weeks) for each in problem.weeks_for(section, lesson)]
            is_sure = all(runs) and professor in (None, *section.professors)
            if is_sure or (any(runs) and section.name in taught):
                starts.update(lesson.starts)
        return {day_of(start): start for start in sorted(starts, reverse=True)}

    def _possible_openings(self, draft: Draft) -> dict[int, dict[int, int]]:
        """For each day, the starts that may be its earliest, and the literals that make them so."""
        listed: dict[int, dict[int, list[int]]] = {}
        for batch in draft.batches(self.subject):
            counts = TRUE
            if batch.is_conditional:
                own = draft.problem.narrowed(self.subject, batch.section.name, self.subject.number)
                counts = draft.has_any(own)
            for day, start in {day_of(s): s for s in reversed(batch.lesson.starts)}.items():
                listed.setdefault(day, {}).setdefault(start, []).append(counts)
        network, openings = draft.network, dict[int, dict[int, int]]()
        for day, by_start in listed.items():
            openings[day], is_open = {}, FALSE
            for start in sorted(by_start):
                counts = network.any_of(by_start[start])
                if (is_first := network.all_of([counts, -is_open])) != FALSE:
                    openings[day][start] = is_first
                is_open = network.any_of([is_open, counts])
        return openings

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        earliest = self._openings(agenda)
        never_idle = never_idle_times(agenda.problem, self.subject, agenda.problem.changeover)
        late_starters = []
        for day, (first, *_) in agenda.by_day(self.subject).items():
            if late := minutes_outside(earliest.get(day, first.start), first.start, never_idle):
                late_starters.append(first)
                if amount := outside(late, 0, self.delay if self.exceptions else 0):
                    yield Breach(
                        on_day(day),
                        amount,
                        [first],
                        tr("{length} late", length=agenda.length(late)),
                    )
        days = len(late_starters)
        if 0 < self.exceptions < days:
            yield Breach(
                WHOLE_WEEK,
                days - self.exceptions,
                late_starters,
                tr("a late start on {days} days", days=days),
            )

    def limit(self, draft: Draft, case: Cases) -> None:
        network, worked = draft.network, draft.days_worked(self.subject)
        never_idle = never_idle_times(draft, self.subject, draft.problem.changeover)
        openings, allowed = self._possible_openings(draft), self.delay if self.exceptions else 0
        late_days = []
        for day, options in draft.options_by_day(self.subject).items():
            is_late = []
            for opening, is_first in openings[day].items():
                applies = network.all_of([worked[day], is_first])
                by_delay: dict[int, list[int]] = {0: [], allowed or 0: []}
                for literal, start, _ in options:
                    delay = minutes_outside(opening, start, never_idle)
                    by_delay.setdefault(delay, []).append(literal)
                delays = sorted(by_delay)
                # For each delay, whether the day has begun by then.
                begun = network.any_before(network.any_of(by_delay[each]) for each in delays)[1:]
                for (delay, later), by_then in zip(pairwise(delays), begun, strict=False):
                    if allowed is not None and delay >= allowed:
                        case(on_day(day)).never([applies, -by_then], later - delay)
                if self.exceptions:
                    is_late.append(network.all_of([applies, -begun[0]]))
            if self.exceptions:
                late_days.append(network.any_of(is_late))
        case(WHOLE_WEEK).at_most(late_days, self.exceptions)
