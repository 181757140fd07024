"""The coordinator's questions: why is it impossible, and why did I lose my preference?"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from types import MappingProxyType
from typing import Literal, NamedTuple

from horarios_sat.analysis.conflict import ConflictFinder
from horarios_sat.analysis.descriptions import describe
from horarios_sat.analysis.diff import diff
from horarios_sat.analysis.premises import Premise, Premises
from horarios_sat.analysis.shortages import describe_shortage
from horarios_sat.encoding.cuts import failed_counts
from horarios_sat.formulation.probe import Probe
from horarios_sat.formulation.structure import Structure
from horarios_sat.model.errors import InputError, located
from horarios_sat.model.language import tr
from horarios_sat.model.parts import Section
from horarios_sat.model.subjects import subject_named
from horarios_sat.problem.check import certify, check
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution, Violation
from horarios_sat.rules.base import Rule
from horarios_sat.search.background import last_before
from horarios_sat.search.control import Control, after
from horarios_sat.search.engine import rounds
from horarios_sat.search.parameters import Parameters


class Conflict(NamedTuple):
    """Premises that cannot hold together, also as a `problem`; `shortage` says why in figures."""

    statements: Sequence[Premise]
    problem: Problem
    minimal: bool
    shortage: str | None

    @property
    def sentences(self) -> list[str]:
        return [located(each.source, describe(each, self.problem)) for each in self.statements]


class _ExplanationTuple(NamedTuple):
    status: Literal["feasible", "infeasible", "stopped"]
    conflict: Conflict | None = None
    way_out: Sequence[Premise] | None = None
    smallest: bool = False


class Explanation(_ExplanationTuple):
    """`way_out` is what to delete. If time ran out, it may be `None`, or not proven `smallest`.

    A section of the way out whose name is in `reductions` need not go whole: that has it with the
    lessons that can stay. It is only an attribute, so an explanation unpacks as its four fields.
    """

    reductions: Mapping[str, Section] = MappingProxyType({})


class Price(NamedTuple):
    """What granting a violated rule takes: a `conflict` if nothing can, or else a `solution`.

    Unless `exact`, time ran out, and these are the best so far or both `None`.
    """

    rule: Rule
    exact: bool = False
    conflict: Conflict | None = None
    solution: Solution | None = None
    lost: Sequence[Violation] = ()
    won: Sequence[Violation] = ()


def explain(
    problem: Problem, *, time_limit: float | None = None, jobs: int | None = None
) -> Explanation:
    """Whether the problem has a timetable and, if not, a minimal conflict and the way out."""
    return explain_until(problem, after(time_limit), jobs)


def explain_until(
    problem: Problem, stop: Callable[[], bool], jobs: int | None, way_out: bool = True
) -> Explanation:
    steps = last_before(stop, lambda control: _explanations(problem, control, jobs, way_out))
    return steps or Explanation("stopped")


def _explanations(
    problem: Problem, control: Control, jobs: int | None, way_out: bool
) -> Iterator[Explanation]:
    premises = Premises(problem)
    finder = ConflictFinder(premises, control, jobs)
    indices: list[int] = []
    for indices in finder.shrinking():
        core, _ = premises.only(indices)
        rules = (rule for rule in core.rules if rule.weight is None)
        conflict = Conflict([*core.sections, *core.groups, *rules], core, False, None)
        yield Explanation("infeasible", conflict)
    if not indices:
        yield Explanation("feasible")
        return
    conflict = conflict._replace(minimal=True, shortage=_shortage(core, problem, control))
    yield Explanation("infeasible", conflict)
    if not way_out:
        return
    for deleted in finder.ways_out(indices):
        chosen = [premises.all[index] for index in deleted]
        yield Explanation("infeasible", conflict, chosen)
        reductions = finder.reductions(deleted)
        yield _with_reductions(Explanation("infeasible", conflict, chosen), reductions)
    yield _with_reductions(Explanation("infeasible", conflict, chosen, True), reductions)


def _with_reductions(explanation: Explanation, reductions: Mapping[str, Section]) -> Explanation:
    explanation.reductions = reductions
    return explanation


def _shortage(conflict: Problem, whole: Problem, control: Control) -> str | None:
    """The conflict as a count, if it is one."""
    sections = range(len(conflict.sections))
    counts = failed_counts(Structure(conflict), sections, control.checkpoint, thorough=True)
    return next((describe_shortage(each, lack, conflict, whole) for each, lack in counts), None)


def price_violations(
    problem: Problem,
    timetable: Solution,
    *,
    professor: str | None = None,
    time_limit: float | None = None,
    jobs: int | None = None,
) -> list[Price]:
    """The price of each soft rule that the timetable violates, or of one professor's."""
    return prices_until(problem, timetable, professor, after(time_limit), jobs)


def prices_until(
    problem: Problem,
    timetable: Solution,
    professor: str | None,
    stop: Callable[[], bool],
    jobs: int | None,
) -> list[Price]:
    current, faults, _ = check(problem, timetable)
    if current.left_out:
        raise InputError(tr("the timetable leaves lessons out, so it has no prices"))
    if faults:
        raise InputError(
            tr("the timetable breaks hard rules, so it has no prices"), *map(str, faults[:5])
        )
    rules = list({id(each.rule): each.rule for each in current.violations if each.rule}.values())
    if professor is not None:
        subject = subject_named(problem, "prof", professor)
        rules = [rule for rule in rules if subject in rule.subjects]
    prices = [Price(rule) for rule in rules]

    def steps(control: Control) -> Iterator[list[Price]]:
        for index, rule in enumerate(rules):
            for price in _prices(problem, current, rule, control, jobs):
                prices[index] = price
                yield list(prices)

    return last_before(stop, steps) or prices


def price_until(
    problem: Problem, timetable: Solution, rule: Rule, stop: Callable[[], bool]
) -> Price:
    """The price of one rule that a valid timetable violates."""
    current = check(problem, timetable).solution
    found = last_before(stop, lambda control: _prices(problem, current, rule, control, None))
    return found or Price(rule)


def _prices(
    problem: Problem, current: Solution, wish: Rule, control: Control, jobs: int | None
) -> Iterator[Price]:
    """Ever lower prices of the wish, from a search of the problem in which it is a hard rule."""
    from horarios_sat.rules.granted import Granted

    # Among equally good timetables, it takes the one that newly violates the least. So each
    # weight is scaled up, and a rule that is kept today weighs 1 more.
    violated = {id(violation.rule) for violation in current.violations}
    scale = 1 + sum(map(Probe(Structure(problem)).greatest_multiple, range(len(problem.rules))))
    rules = []
    for rule in problem.rules:
        extra = 0 if id(rule) in violated else 1
        rules.append(replace(rule, weight=rule.weight * scale + extra) if rule.weight else rule)
    granted = replace(problem, rules=[*rules, Granted(wish, source=wish.source)])
    cost = None
    for standing in rounds(granted, control, Parameters(jobs=jobs)):
        if standing.has_timetable and (standing.cost != cost or standing.is_settled):
            cost, solution = standing.cost, certify(problem, standing.lessons()).solution
            changes = diff(current, solution)
            yield Price(wish, standing.is_settled, None, solution, changes.lost, changes.won)
    if cost is None:
        for explanation in _explanations(granted, control, jobs, way_out=False):
            yield Price(wish, True, explanation.conflict)
