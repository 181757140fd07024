"""As much as fits: the timetable that leaves out the fewest minutes, and then costs the least.

It is three ordinary searches. The first is of the problem itself, since most do fit. The second
minds only the hard rules and the minutes left out. The third lowers the cost, leaving no more out.
"""

import math
import time
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace

from horarios_sat.encoding.cuts import FailedCount, failed_counts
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
# Without one, the first is left after so many rounds. The second can find a whole timetable too.
_ROUNDS_FOR_A_WHOLE = 200

Start = Mapping[str, Sequence[Placement]] | None


def partial_rounds(
    problem: Problem, control: Control, parameters: Parameters, start: Start, began: float
) -> Iterator[Standing]:
    """As `rounds`, except that lessons are left out if they must be."""
    account, allowed = _Account(), parameters.time_allowed
    has_deadline = allowed is not None and allowed < math.inf

    def is_past(share: float) -> bool:
        return time.monotonic() - began >= share * (allowed or 0)

    for number, standing in enumerate(
        account.of(rounds(problem, control, parameters, start, began))
    ):
        if standing.has_timetable:
            yield standing
            if standing.is_settled:
                return
            continue
        yield standing._replace(is_settled=False)
        if is_past(_FIRST_SHARE) if has_deadline else number >= _ROUNDS_FOR_A_WHOLE:
            break

    hints = list(_known_omissions(problem, control))
    least_out = _least_minutes_out(hints)
    filling = rounds(_fullest(problem, hints), control, parameters, start, began)
    cheapest: Standing | None = None
    for fullest in account.of(filling, counts_minutes=True):
        if not fullest.has_timetable:
            yield fullest._replace(bound=0)
            continue
        minutes, is_proven = fullest.cost, fullest.is_settled or fullest.cost <= least_out
        if cheapest is None or minutes < cheapest.minutes_out:
            yield fullest._replace(
                cost=0,
                bound=0,
                is_settled=False,
                has_stagnated=False,
                minutes_out=minutes,
                is_costed=False,
            )
            is_spent = is_past(_SECOND_SHARE) if has_deadline else fullest.has_stagnated
            if not (is_proven or is_spent):
                continue
            tidying = _no_emptier(problem, fullest, hints)
            given, _ = identify(tidying, Solution.of(fullest.lessons(), fullest.left_out()))
            for standing in account.of(rounds(tidying, control, parameters, start, began, given)):
                cheapest = standing._replace(minutes_out=minutes)
                yield cheapest._replace(is_settled=standing.is_settled and is_proven)
        elif cheapest:
            # The cost is the least for so many minutes. It remains to prove that no fewer will do.
            yield account.with_all(cheapest)._replace(
                is_settled=is_proven, has_stagnated=fullest.has_stagnated
            )
        if is_proven:
            return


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
    for failure in failed_counts(structure, sections, control.checkpoint):
        if failure.failed.unit != "least load":
            subjects = [Subject.section(problem.sections[each].name) for each in failure.sections]
            yield Omissions(subjects, None, known_least=_minutes_to_mend(problem, failure))


def _minutes_to_mend(problem: Problem, failure: FailedCount) -> int:
    count, sections, shortfall = failure
    lengths = [each.duration for section in sections for each in problem.sections[section].lessons]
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
