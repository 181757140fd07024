"""A free stretch somewhere within some hours of each day, and the idle time that it excuses."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from typing import ClassVar

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.language import marked, tr
from horarios_sat.model.parts import freeze, is_whole
from horarios_sat.model.placement import Placement
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import (
    Interval,
    at,
    by_day,
    merged,
    minutes_outside,
    parts_outside,
    touches,
)
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.model.weeks import Weeks, share_a_week, tidy_weeks
from horarios_sat.network.gates import FALSE, TRUE
from horarios_sat.network.network import Network
from horarios_sat.network.spans import Span, pieces
from horarios_sat.rules.base import Breach, Record, SubjectRule, interval_flaws, tidy_intervals
from horarios_sat.rules.cases import on_day
from horarios_sat.rules.draft import Cases, Draft
from horarios_sat.rules.form_words import FormWords


@dataclass(frozen=True)
class Lunch(SubjectRule):
    """In each day's share of `within`, `duration` minutes in a row have no lesson.

    Each day is a case, whose amount is the minutes that its longest free stretch lacks.
    """

    within: Sequence[Interval]
    duration: int

    keyword = "almoco"
    label = marked("no time for lunch")
    record: ClassVar[Record] = {"em": ("within", "intervals"), "dur": ("duration", "minutes")}
    form = FormWords(
        "days",
        marked("Leave time for lunch"),
        marked("Each day keeps a free stretch somewhere within the marked times."),
        {"dur": marked("Free time needed")},
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        freeze(self, within=tidy_intervals(self.within))

    def days(self) -> dict[int, list[Interval]]:
        """Each day's share of the times."""
        shares = groupby(by_day(self.within), lambda piece: piece[0])
        return {day: [(at(day, 0, a), at(day, 0, b)) for _, a, b in own] for day, own in shares}

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        if flaws := [*super().flaws(problem), *interval_flaws(self.within, problem)]:
            return flaws
        if not is_whole(self.duration, 1):
            return [tr("dur must be at least 1, but is {duration!r}", duration=self.duration)]
        return ()

    def describe(self, names: TimeNames = PLAIN) -> str:
        return tr(
            "{subject} has {length} in a row free, each day, within {when}",
            subject=self.subject,
            length=names.length(self.duration),
            when=names.when(self.within),
        )

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        lessons = agenda.of(self.subject)
        for day, window in self.days().items():
            longest = max((end - start for start, end in _free(window, lessons)), default=0)
            if longest < self.duration:
                inside = [each for each in lessons if touches(each.start, each.end, window)]
                detail = tr("at most {length} free", length=agenda.length(longest))
                yield Breach(on_day(day), self.duration - longest, inside, detail)

    def limit(self, draft: Draft, case: Cases) -> None:
        network, line = draft.network, draft.timeline(self.subject)
        for day, window in self.days().items():
            # By length, up to the one that is wanted: the ways to be free for that long.
            ways: dict[int, list[int]] = {0: [], self.duration: []}
            for interval in window:
                parts = list(pieces([interval], line))
                for index, (start, _) in enumerate(parts):
                    is_free = TRUE
                    for here, end in parts[index:]:
                        is_free = network.all_of([is_free, -line.busy_at(here)])
                        ways.setdefault(min(end - start, self.duration), []).append(is_free)
                        if end - start >= self.duration:
                            break
            if not case(on_day(day)).graded:
                ways = {0: [], self.duration: ways[self.duration]}
            for has_more, minutes in _steps(network, ways):
                case(on_day(day)).never([-has_more], minutes)


def _free(window: Sequence[Interval], lessons: Sequence[Placement]) -> Iterator[Interval]:
    """The longest stretches of the window that have no lesson."""
    busy = merged((each.start, each.end) for each in lessons)
    return (part for start, end in window for part in parts_outside(start, end, busy))


def _steps(network: Network, ways: dict[int, list[int]]) -> Iterator[tuple[int, int]]:
    """Literals with weights that add up to the greatest amount that has a true way."""
    amounts = sorted({0, *ways})
    reaches = network.any_from([network.any_of(ways.get(each, ())) for each in amounts])
    for index, (lower, higher) in enumerate(pairwise(amounts), 1):
        yield reaches[index], higher - lower


def _meals(lunches: Iterable[Lunch], weeks: Weeks) -> list[list[tuple[Sequence[Interval], int]]]:
    """Each day's window of each rule, with its duration. Windows that overlap are one meal.

    A hard half hour and a soft whole hour at noon are one lunch, and only the longer is excused.
    """
    windows = sorted(
        (window, lunch.duration)
        for lunch in lunches
        if share_a_week(tidy_weeks(lunch.weeks), weeks)
        for window in lunch.days().values()
    )
    meals: list[list[tuple[Sequence[Interval], int]]] = []
    over = 0
    for window, duration in windows:
        if not meals or window[0][0] >= over:
            meals.append([])
        meals[-1].append((window, duration))
        over = max(over, window[-1][1])
    return meals


def _positions(interval: Interval, duration: int, edges: Iterable[int]) -> list[int]:
    """The starts of a lunch in the interval at which it begins or ends at an edge."""
    first, last = interval[0], interval[1] - duration
    starts = {first, last, *(start for edge in edges for start in (edge, edge - duration))}
    return sorted(each for each in starts if first <= each <= last)


def minutes_excused(agenda: Agenda, lunches: Sequence[Lunch], gaps: Sequence[Interval]) -> int:
    """How much of the merged `gaps` is lunch, with each lunch put where it covers the most."""
    lessons, edges = agenda.of(lunches[0].subject), [edge for gap in gaps for edge in gap]
    return sum(
        max(
            (
                duration - minutes_outside(start, start + duration, gaps)
                for window, duration in meal
                for stretch in _free(window, lessons)
                for start in _positions(stretch, duration, edges)
            ),
            default=0,
        )
        for meal in _meals(lunches, agenda.weeks)
    )


def excusing_terms(
    draft: Draft, lunches: Sequence[Lunch], gaps: Sequence[Span]
) -> list[tuple[int, int]]:
    """Terms that add up to minus `minutes_excused`, given the pieces of time that may be gaps.

    Once a lunch has reached a piece that is a gap, all its later pieces are gaps too.
    """
    network, line = draft.network, draft.timeline(lunches[0].subject)
    terms = []
    for meal in _meals(lunches, draft.weeks):
        ways: dict[int, list[int]] = {}
        for (first, last), duration in ((each, n) for window, n in meal for each in window):
            near = [gap for gap in gaps if gap[1] < last and first < gap[2] and gap[0] != FALSE]
            edges = [edge for _, *extent in near for edge in extent]
            cuts = [start for start, _ in pieces([(first, last)], line)]
            for start in _positions((first, last), duration, [*edges, *cuts]) if near else ():
                end, covered = start + duration, 0
                is_free = network.all_of(-line.busy_at(a) for a, _ in pieces([(start, end)], line))
                network.spend(len(near))
                for is_gap, begin, finish in reversed(near):
                    if begin < end and start < finish:
                        covered += min(finish, end) - max(begin, start)
                        ways.setdefault(covered, []).append(network.all_of([is_free, is_gap]))
        if ways:
            terms += [(-literal, minutes) for literal, minutes in _steps(network, ways)]
            terms.append((TRUE, -max(ways)))
    return terms
