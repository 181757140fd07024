"""Limits on how much a professor, group or section works."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import accumulate, islice
from typing import ClassVar

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.language import marked, tr
from horarios_sat.model.names import counted, range_text
from horarios_sat.model.parts import professor_of
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import merged
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.network.gates import TRUE
from horarios_sat.rules.accounts import BreachAccount, day_or_week, of_count, of_minutes
from horarios_sat.rules.base import (
    TAG_RECORD,
    Breach,
    Filtered,
    Record,
    SubjectRule,
    outside,
    range_flaws,
    range_record,
)
from horarios_sat.rules.cases import WHOLE_WEEK, on_day
from horarios_sat.rules.draft import Cases, Draft
from horarios_sat.rules.form_words import FormWords


@dataclass(frozen=True)
class Bounded(SubjectRule):
    """A rule that keeps some amount from `least` to `most`."""

    least: int = 0
    most: int | None = None

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        return [*super().flaws(problem), *range_flaws(self.least, self.most)]


@dataclass(frozen=True)
class Capped(SubjectRule):
    """A rule that keeps some number of minutes to `most`."""

    most: int

    record: ClassVar[Record] = {"max": ("most", "minutes")}

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        return [*super().flaws(problem), *range_flaws(0, self.most)]


class DaysPerWeek(Bounded):
    """The number of days on which the subject has lessons. Violated once."""

    keyword = "diasSemana"
    label = marked("days a week")
    form = FormWords(
        "days",
        marked("Limit the days with lessons"),
        marked("Gives a teacher a free day, without saying which."),
        {"min": marked("Days, at least"), "max": marked("Days, at most")},
    )
    record: ClassVar[Record] = range_record("count")

    def describe(self, names: TimeNames = PLAIN) -> str:
        return tr(
            "{subject} has lessons on {days} a week",
            subject=self.subject,
            days=range_text(self.least, self.most, "day"),
        )

    def account(self, breach: Breach, problem: ProblemData) -> BreachAccount:
        when = day_or_week(0, problem.time_names)
        return of_count(breach.measure, "day of lessons", self.least, self.most, when)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        days = len(agenda.by_day(self.subject))
        amount = outside(days, self.least, self.most)
        # A professor with no turma is exempt: either none was chosen for them, or it is a typo.
        if self._may_get_nothing(agenda.problem):
            is_exempt = not agenda.whole.of(self.subject)
        else:
            is_exempt = not agenda.problem.sections_of(self.subject)
        if amount and not is_exempt:
            yield Breach(WHOLE_WEEK, amount, agenda.of(self.subject), counted(days, "day"), days)

    def _may_get_nothing(self, problem: ProblemData) -> bool:
        """Whether the subject is a professor who has only what the solver chooses them for."""
        professor, names = professor_of(self.subject), problem.sections_of(self.subject)
        is_candidate = professor in problem.candidates
        return is_candidate and all(professor not in problem.section(n).professors for n in names)

    def limit(self, draft: Draft, case: Cases) -> None:
        problem, worked = draft.problem, list(draft.days_worked(self.subject).values())
        if problem.sections_of(self.subject):
            teaches = draft.whole.has_any(self.subject) if self._may_get_nothing(problem) else TRUE
            case(WHOLE_WEEK).between(worked, 0, self.most)
            case(WHOLE_WEEK).at_least(worked, self.least, when=teaches)
        if self.most is not None and problem.is_exclusive(self.subject):
            days = draft.daily_timelines(self.subject).values()
            longest_first = sorted((day.length for day in days), reverse=True)
            load = draft.least_minutes(self.subject)
            # The lessons need at least as many days as it takes the longest days to hold them.
            needed = sum(total < load for total in accumulate(longest_first, initial=0))
            draft.network.hint().at_least(worked, needed)


@dataclass(frozen=True)
class MinutesPerDay(Filtered, Bounded):
    """The minutes of lessons on each day that has any. Violated once a day."""

    keyword = "cargaDia"
    label = marked("daily load")
    record: ClassVar[Record] = {**range_record("minutes"), **TAG_RECORD}
    form = FormWords(
        "days",
        marked("Limit the load of a day"),
        marked("Such as at most 4 lessons a day. A day with no lessons is always allowed."),
    )

    def describe(self, names: TimeNames = PLAIN) -> str:
        amount = names.lengths(self.least, self.most)
        return tr("{who} has {amount} of lessons on a working day", who=self.who, amount=amount)

    def account(self, breach: Breach, problem: ProblemData) -> BreachAccount:
        names = problem.time_names
        when = day_or_week(breach.case.day, names)
        return of_minutes(breach.measure, "lesson", self.least, self.most, when, names)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        for day, lessons in agenda.by_day(*self.chosen(agenda.problem)).items():
            minutes = sum(lesson.duration for lesson in lessons)
            if not agenda.problem.is_exclusive(self.subject):
                minutes = sum(b - a for a, b in merged((e.start, e.end) for e in lessons))
            if amount := outside(minutes, self.least, self.most):
                yield Breach(on_day(day), amount, lessons, agenda.length(minutes), minutes)

    def limit(self, draft: Draft, case: Cases) -> None:
        chosen = self.chosen(draft.problem)
        worked, days = draft.days_worked(*chosen), draft.daily_timelines(*chosen)
        for day, timeline in days.items():
            busy = [each.busy for each in timeline.segments]
            minutes = [each.length for each in timeline.segments]
            if self.most is not None:
                case(on_day(day)).at_most(busy, self.most, minutes)
            case(on_day(day)).at_least(busy, self.least, minutes, when=worked[day])
        if self.most is not None and draft.problem.is_exclusive(self.subject):
            # If the days cannot hold all the lessons, at least one day is violated.
            capacity = sum(min(timeline.length, self.most) for timeline in days.values())
            if capacity < draft.least_minutes(*chosen):
                draft.network.hint(*(case(on_day(day)) for day in days)).never([TRUE])


@dataclass(frozen=True)
class LongestStretch(Filtered, Capped):
    """A stretch of lessons with no pause lasts at most `most` minutes. Each day is a case.

    The amount is the minutes too many, or with `by_stretch`, the number of stretches too long.
    """

    by_stretch: bool = field(default=False, kw_only=True)

    keyword = "semPausa"
    label = marked("too long without a pause")
    record: ClassVar[Record] = {**Capped.record, **TAG_RECORD, "trechos": ("by_stretch", "flag")}
    form = FormWords(
        "days",
        marked("Limit the lessons in a row"),
        marked("After so long without a pause, there must be one."),
        {"trechos": marked("Count long stretches instead of their minutes")},
    )

    def describe(self, names: TimeNames = PLAIN) -> str:
        return tr(
            "{who} goes at most {length} without a pause",
            who=self.who,
            length=names.length(self.most),
        )

    def account(self, breach: Breach, problem: ProblemData) -> BreachAccount:
        names = problem.time_names
        when = day_or_week(breach.case.day, names)
        has = tr("{length} without a pause", length=breach.detail)
        return BreachAccount(has, when, names.lengths(0, self.most))

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        for day, lessons in agenda.by_day(*self.chosen(agenda.problem)).items():
            stretches = [[lessons[0].start, lessons[0].end]]
            for lesson in lessons:
                if lesson.start > stretches[-1][1] + agenda.problem.changeover:
                    stretches.append([lesson.start, lesson.end])
                stretches[-1][1] = max(stretches[-1][1], lesson.end)
            lengths = [end - start for start, end in stretches]
            excesses = [length - self.most for length in lengths if length > self.most]
            if amount := len(excesses) if self.by_stretch else sum(excesses):
                yield Breach(on_day(day), amount, lessons, agenda.length(max(lengths)))

    def limit(self, draft: Draft, case: Cases) -> None:
        # With the changeover added to each lesson, a stretch is a run of busy segments. A minute
        # is in excess if the run has already lasted `allowed`.
        tail = draft.problem.changeover
        allowed = self.most + tail
        for day, timeline in draft.daily_timelines(*self.chosen(draft.problem), tail=tail).items():
            segments = timeline.segments
            for first, opening in enumerate(segments):
                late_from, late_until = opening.start + allowed, opening.end + allowed
                if late_from >= segments[-1].end:
                    break
                run, reached = [], opening.start
                if self.by_stretch and case(on_day(day)).graded:
                    # Count only a run that begins here, and only its first minute in excess.
                    run, late_until = [-timeline.busy_at(opening.start - 1)], late_from + 1
                for start, end, busy in islice(segments, first, None):
                    if start > reached or start >= late_until:
                        break
                    run.append(busy)
                    reached = end
                    if end > late_from:
                        case(on_day(day)).never(
                            run[:], min(end, late_until) - max(start, late_from)
                        )
                        if not case(on_day(day)).graded:
                            break
