"""As much as fits: the timetable that leaves out the fewest minutes, and then costs the least.

It is three ordinary searches. The first is of the problem itself, unless a count shows that it does
not fit. The second minds only the hard rules and the minutes left out. The third lowers the cost,
leaving no more out. If the second had no proof when it was left, it then goes on.
"""

import gc
import math
import time
from collections import Counter
from collections.abc import Generator, Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from horarios_sat.encoding.counts import Count
from horarios_sat.encoding.cuts import failed_counts
from horarios_sat.formulation.graph import components
from horarios_sat.formulation.structure import Structure
from horarios_sat.model.parts import Subject
from horarios_sat.model.placement import Placement
from horarios_sat.network.cost import ceiling_division
from horarios_sat.problem.identification import identify
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution
from horarios_sat.rules.base import Rule
from horarios_sat.rules.omissions import Omissions
from horarios_sat.search.control import Control
from horarios_sat.search.engine import Standing, rounds
from horarios_sat.search.log import Event, StageWork
from horarios_sat.search.parameters import Parameters

# Under a limit of time, the first search and the second are left at these shares of it.
_FIRST_SHARE = 0.4
_SECOND_SHARE = 0.8
# The second is left sooner once it has stagnated.
_STAGNATED_SHARE = 0.5
# Without one, the first is left after so many rounds. The second can find a whole timetable too.
_WHOLE_ROUNDS = 200
# A search that has worked for less than this holds little memory.
_SECONDS_WORTH_COLLECTING = 2

Start = Mapping[str, Sequence[Placement]] | None


def partial_rounds(
    problem: Problem, control: Control, parameters: Parameters, start: Start, began: float
) -> Iterator[Standing]:
    """As `rounds`, except that lessons are left out if they must be."""
    return _PartialSearch(problem, control, parameters, start, began).standings()


class _PartialSearch:
    def __init__(
        self, problem: Problem, control: Control, parameters: Parameters, start: Start, began: float
    ) -> None:
        self._problem = problem
        self._control = control
        self._parameters = parameters
        self._start = start
        self._began = began
        self._account = _Account()
        self._hints = list(_known_omissions(problem, control))

    def standings(self) -> Iterator[Standing]:
        if not self._hints and (yield from self._search_whole()):
            return
        cheapest: Standing | None = None
        while True:
            fullest, is_fullest = yield from self._fill(cheapest)
            if not fullest.has_timetable:
                return
            if cheapest is None or fullest.cost < cheapest.minutes_out:
                limited = _no_emptier(self._problem, fullest, self._hints)
                for standing in self._rounds(limited, fullest):
                    cheapest = standing._replace(minutes_out=fullest.cost)
                    yield cheapest._replace(is_settled=standing.is_settled and is_fullest)
            if is_fullest and cheapest:
                yield self._account.with_all(cheapest)
                return

    def _search_whole(self) -> Generator[Standing, None, bool]:
        """Searches the problem itself, and returns whether it has a timetable."""
        for number, standing in enumerate(self._rounds(self._problem)):
            yield standing._replace(is_settled=standing.is_settled and standing.has_timetable)
            if not standing.has_timetable and self._is_past(_FIRST_SHARE, number >= _WHOLE_ROUNDS):
                break
        return standing.has_timetable

    def _fill(self, cheapest: Standing | None) -> Generator[Standing, None, tuple[Standing, bool]]:
        """Lowers the minutes left out, below those of `cheapest` if there is one.

        Returns the last standing, whose cost is those minutes, and whether they are proven least.
        """
        problem, least = _fullest(self._problem, self._hints), _least_minutes_out(self._hints)
        for standing in self._rounds(problem, cheapest, counts_minutes=True):
            is_proven = standing.is_settled or (standing.has_timetable and standing.cost <= least)
            is_spent = False
            if not standing.has_timetable:
                yield standing._replace(bound=0)
            elif cheapest and standing.cost >= cheapest.minutes_out:
                waiting = cheapest._replace(is_settled=False, has_stagnated=standing.has_stagnated)
                yield self._account.with_all(waiting)
            else:
                uncosted = standing._replace(
                    cost=0, bound=0, is_costed=False, minutes_out=standing.cost
                )
                yield uncosted._replace(is_settled=False, has_stagnated=False)
                share = _STAGNATED_SHARE if standing.has_stagnated else _SECOND_SHARE
                is_spent = self._is_past(share, standing.has_stagnated)
            if is_proven or is_spent:
                break
        return standing, is_proven

    def _rounds(
        self, problem: Problem, given: Standing | None = None, counts_minutes: bool = False
    ) -> Iterator[Standing]:
        """One search, which begins with the `given` timetable if there is one."""
        # The last search's formulas refer to each other, so only the collector frees them.
        if self._account.seconds > _SECONDS_WORTH_COLLECTING:
            gc.collect()
        agenda = None
        if given:
            agenda, _ = identify(problem, Solution.of(given.lessons(), given.left_out()))
        found = rounds(problem, self._control, self._parameters, self._start, self._began, agenda)
        return self._account.of(found, counts_minutes)

    def _is_past(self, share: float, without_a_limit: bool) -> bool:
        """Whether that share of the time allowed has passed, if there is a limit."""
        allowed = self._parameters.time_allowed
        if allowed is None or allowed == math.inf:
            return without_a_limit
        return time.monotonic() - self._began >= share * allowed


def _fullest(problem: Problem, hints: Sequence[Rule]) -> Problem:
    """The problem whose only cost is the minutes left out."""
    # A soft lunch stays, at no cost, since a hard rule on gaps may count on it.
    rules = [
        rule if rule.weight is None else replace(rule, weight=0)
        for rule in problem.rules
        if rule.weight is None or rule.keyword == "almoco"
    ]
    rules += (
        Omissions([Subject.section(section.name)], length=length, weight=length, per=length)
        for section in problem.sections
        for length in dict.fromkeys(lesson.duration for lesson in section.lessons)
    )
    return replace(problem, rules=[*rules, *hints], scale=1)


def _no_emptier(problem: Problem, fullest: Standing, hints: Sequence[Rule]) -> Problem:
    """The problem in which no component may leave out more minutes than it does in `fullest`."""
    minutes: Counter[str] = Counter()
    for lesson in fullest.left_out():
        minutes[lesson.section] += lesson.duration
    if not (minutes and fullest.structure):
        return problem
    limits = []
    for sections in components(fullest.structure):
        names = [problem.sections[each].name for each in sections]
        limits.append(
            Omissions(list(map(Subject.section, names)), sum(map(minutes.__getitem__, names)))
        )
    return replace(problem, rules=[*problem.rules, *limits, *hints])


def _known_omissions(problem: Problem, control: Control) -> Iterator[Omissions]:
    """For each count that fails, how many minutes of its sections are sure to be left out."""
    structure, sections = Structure(problem), range(len(problem.sections))
    for count, shortfall in failed_counts(structure, sections, control.checkpoint):
        if count.unit != "least load":
            subjects = [Subject.section(problem.sections[n].name) for n in sorted(count.sections)]
            yield Omissions(subjects, None, known_least=_minutes_to_mend(problem, count, shortfall))


def _minutes_to_mend(problem: Problem, count: Count, shortfall: int) -> int:
    lengths = [each.duration for n in count.sections for each in problem.sections[n].lessons]
    least, size = 1, math.gcd(*lengths) or 1
    if count.unit == "minute":
        least = ceiling_division(shortfall, count.greatest_share)
    elif count.unit == "period":
        most_periods = ceiling_division(max(lengths), count.shortest) * count.greatest_share
        least = ceiling_division(shortfall, most_periods) * count.shortest
    return max(ceiling_division(least, size) * size, min(lengths, default=0))


def _least_minutes_out(hints: Sequence[Omissions]) -> int:
    """A lower bound: the sum of some hints that share no section."""
    total, used = 0, set[Subject]()
    for hint in sorted(hints, key=lambda each: (-each.known_least, len(each.lessons))):
        if used.isdisjoint(hint.lessons):
            total += hint.known_least
            used.update(hint.lessons)
    return total


class _Account:
    """Joins the events and the work of several searches, as if they were one."""

    def __init__(self) -> None:
        self._events: tuple[Event, ...] = ()
        self._work: list[Sequence[StageWork]] = []

    @property
    def seconds(self) -> float:
        return sum(each.seconds for search in self._work for each in search)

    def of(self, standings: Iterable[Standing], counts_minutes: bool = False) -> Iterator[Standing]:
        """With `counts_minutes`, this search's costs and bounds are of the minutes left out."""
        search, seen = len(self._work), 0
        self._work.append(())
        for standing in standings:
            for event in standing.events[seen:]:
                is_in_minutes = counts_minutes and event.kind != "attempt"
                self._events += (
                    replace(event, value=None, left_out=event.value) if is_in_minutes else event,
                )
            seen, self._work[search] = len(standing.events), standing.work
            yield self.with_all(standing)

    def with_all(self, standing: Standing) -> Standing:
        totals: dict[str, StageWork] = {}
        for work in (each for search in self._work for each in search):
            so_far = totals.get(work.stage, StageWork(work.stage))
            totals[work.stage] = StageWork(
                work.stage,
                so_far.turns + work.turns,
                so_far.seconds + work.seconds,
                so_far.timetables + work.timetables,
                so_far.bounds + work.bounds,
            )
        return standing._replace(events=self._events, work=tuple(totals.values()))
