"""Rules on how a set of lessons spreads over the week. Their order does not matter."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import combinations
from typing import ClassVar

from horarios_sat.model.agenda import Agenda, overlapping_pairs
from horarios_sat.model.language import marked, tr
from horarios_sat.model.names import counted, range_text
from horarios_sat.model.placement import in_time_order
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import DAY
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.network.gates import TRUE
from horarios_sat.network.spans import by_extent
from horarios_sat.rules.accounts import BreachAccount, day_or_week, of_count
from horarios_sat.rules.base import (
    Breach,
    LessonSet,
    Link,
    Record,
    outside,
    range_flaws,
    range_record,
)
from horarios_sat.rules.cases import WHOLE_WEEK, on_day
from horarios_sat.rules.draft import Cases, Draft, literals_of
from horarios_sat.rules.form_words import FormWords


class NoOverlap(LessonSet):
    """No two of the lessons run at once. Violated once."""

    keyword = "semChoque"
    label = marked("lessons at the same time")
    form = FormWords(
        "links",
        marked("Never at the same time"),
        marked("For lessons that share pupils or equipment, but no class or teacher."),
    )

    def describe(self, names: TimeNames = PLAIN) -> str:
        return tr("{who} do not overlap", who=self.who)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        if pairs := list(overlapping_pairs(agenda.of(*self.lessons))):
            clashing = {lesson for pair in pairs for lesson in pair}
            yield Breach(WHOLE_WEEK, len(pairs), in_time_order(clashing))

    def limit(self, draft: Draft, case: Cases) -> None:
        draft.keep_apart(case(WHOLE_WEEK), *self.lessons)


@dataclass(frozen=True)
class DaysApart(LessonSet):
    """Every two of the lessons are from `least` to `most` days apart.

    Violated once for each day that holds the earlier of two lessons too near or too far.
    """

    least: int = 0
    most: int | None = None

    keyword = "dist"
    label = marked("days between lessons")
    record: ClassVar[Record] = {**Link.record, **range_record("count")}
    form = FormWords(
        "spread",
        marked("Keep lessons some days apart"),
        marked("With at least 1, no two share a day. With 2, a day lies between them."),
        {"min": marked("Days apart, at least"), "max": marked("Days apart, at most")},
    )

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        return [*super().flaws(problem), *range_flaws(self.least, self.most)]

    def describe(self, names: TimeNames = PLAIN) -> str:
        distance = range_text(self.least, self.most, "day")
        return tr(
            "dist keeps every two lessons of {who} {distance} apart",
            who=self.who,
            distance=distance,
        )

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        days = agenda.by_day(*self.lessons)
        for day, lessons in days.items():
            others = [
                lesson
                for later in days
                if later > day and outside(later - day, self.least, self.most)
                for lesson in days[later]
            ]
            same_day = math.comb(len(lessons), 2) if self.least else 0
            if pairs := same_day + len(lessons) * len(others):
                yield Breach(on_day(day), pairs, lessons + others)

    def limit(self, draft: Draft, case: Cases) -> None:
        if self.least:
            draft.one_a_day(case, *self.lessons)
        if draft.most_lessons(*self.lessons) > 1:
            days = draft.options_by_day(*self.lessons)
            literals = {day: literals_of(options) for day, options in days.items()}
            end = draft.problem.days if self.most is None else self.most + 1
            for day, later in combinations(days, 2):
                if not self.least <= later - day < end:
                    case(on_day(day)).pairs_between(literals[day], literals[later])


class DifferentTimes(LessonSet):
    """No two of the lessons start at the same time of day. Violated once."""

    keyword = "horVaria"
    label = marked("same time on different days")
    form = FormWords(
        "spread",
        marked("Vary the time of day"),
        marked("No two of the lessons start at the same hour, so none is always last."),
    )

    def describe(self, names: TimeNames = PLAIN) -> str:
        return tr("horVaria starts each lesson of {who} at a different time of day", who=self.who)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        lessons = agenda.of(*self.lessons)
        uses = Counter(lesson.start % DAY for lesson in lessons)
        repeated = [lesson for lesson in lessons if uses[lesson.start % DAY] > 1]
        if repeated:
            yield Breach(WHOLE_WEEK, sum(math.comb(n, 2) for n in uses.values()), repeated)

    def limit(self, draft: Draft, case: Cases) -> None:
        by_time: dict[int, list[int]] = {}
        for literal, start, _ in draft.options(*self.lessons):
            by_time.setdefault(start % DAY, []).append(literal)
        for literals in by_time.values():
            case(WHOLE_WEEK).pairs_among(literals, draft.most_lessons(*self.lessons))
        # With fewer times of day than lessons, the rule is violated whatever is chosen.
        if len(by_time) < sum(each.count for each in draft.batches(*self.lessons) if each.is_sure):
            draft.network.hint(case(WHOLE_WEEK)).never([TRUE])


@dataclass(frozen=True)
class LessonsPerDay(LessonSet):
    """At most `most` of the lessons fall on any day. Violated once a day."""

    most: int

    keyword = "porDia"
    label = marked("too many lessons in a day")
    record: ClassVar[Record] = {**Link.record, "max": ("most", "count")}
    form = FormWords(
        "spread",
        marked("Limit some lessons in a day"),
        marked("The chosen lessons count together, and a double counts as one."),
    )

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        return [*super().flaws(problem), *range_flaws(0, self.most)]

    def describe(self, names: TimeNames = PLAIN) -> str:
        return tr(
            "a day has at most {lessons} of {who}",
            lessons=counted(self.most, "lesson"),
            who=self.who,
        )

    def account(self, breach: Breach, problem: ProblemData) -> BreachAccount:
        names = problem.time_names
        # A school counts a double as two lessons, and this rule as one.
        has_doubles = any(len(names.periods_of(e.start, e.end)) > 1 for e in breach.lessons)
        noun, when = "meeting" if has_doubles else "lesson", day_or_week(breach.case.day, names)
        return of_count(len(breach.lessons), noun, 0, self.most, when)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        for day, lessons in agenda.by_day(*self.lessons).items():
            if len(lessons) > self.most:
                yield Breach(on_day(day), len(lessons) - self.most, lessons)

    def limit(self, draft: Draft, case: Cases) -> None:
        if self.most == 1 and not case(on_day(1)).graded:
            draft.one_a_day(case, *self.lessons)
            return
        for day, options in draft.options_by_day(*self.lessons).items():
            case(on_day(day)).at_most(literals_of(options), self.most)


class AdjacentIfSameDay(LessonSet):
    """Of any two lessons on one day, one starts as the other ends. Violated once a day."""

    keyword = "geminadas"
    label = marked("lessons apart on one day")
    form = FormWords(
        "spread",
        marked("Keep a day's lessons together"),
        marked("Two of the lessons that share a day come one right after the other."),
    )

    def describe(self, names: TimeNames = PLAIN) -> str:
        return tr("any two lessons of {who} on one day are back to back", who=self.who)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        for day, lessons in agenda.by_day(*self.lessons).items():
            pauses = (second.start - first.end for first, second in combinations(lessons, 2))
            if pairs := sum(not 0 <= pause <= agenda.problem.changeover for pause in pauses):
                yield Breach(on_day(day), pairs, lessons)

    def limit(self, draft: Draft, case: Cases) -> None:
        for day, options in draft.options_by_day(*self.lessons).items():
            literals_at = by_extent(options)
            extents = sorted(literals_at)
            for index, (start, end) in enumerate(extents):
                own = literals_at[start, end]
                adjacent = range(end, end + draft.problem.changeover + 1)
                apart = [other for other in extents[index + 1 :] if other[0] not in adjacent]
                case(on_day(day)).pairs_among(own, len(own))
                case(on_day(day)).pairs_between(
                    own, [x for other in apart for x in literals_at[other]]
                )
