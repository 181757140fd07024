"""Judges any timetable against a problem, with no solver."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, pairwise
from typing import NamedTuple

from horarios_sat.model.agenda import Agenda, overlapping_pairs
from horarios_sat.model.errors import InternalError, Source
from horarios_sat.model.language import is_plain, tr
from horarios_sat.model.names import listed, name_key
from horarios_sat.model.parts import Subject
from horarios_sat.model.placement import LeftOut, Placement
from horarios_sat.model.time_names import TimeNames
from horarios_sat.network.cost import Cost
from horarios_sat.problem.fault import Fault, as_shown, without_number
from horarios_sat.problem.identification import identify
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution, Violation
from horarios_sat.problem.telling import what_happened
from horarios_sat.rules.base import Breach, Rule
from horarios_sat.rules.weekly import breaches_of, sentence_of, weeks_of_case

_SUBJECT_ORDER = ("prof", "grupo", "turma", "sala", "todos")


class Verdict(NamedTuple):
    """The timetable with its true violations and `cost`, and every fault that it has.

    The lessons that a partial timetable says it leaves out are no faults, but the solution's
    `left_out`. So a timetable is whole and valid only if it has neither.
    """

    solution: Solution
    faults: Sequence[Fault]
    cost: int


def check(problem: Problem, timetable: Solution) -> Verdict:
    """Judges the timetable's lessons. Any violations and cost that it claims are ignored."""
    agenda, faults = identify(problem, timetable)
    faults += hard_faults(problem, agenda)
    violations = [
        _violation(problem, rule, rule.cost, breach)
        for rule in problem.rules
        if rule.cost
        for breach in breaches_of(rule, agenda)
    ]
    violations.sort(key=_violation_order)
    if problem.scale > 1:
        # The running total is what is rounded, so that the parts add up to the whole.
        totals = map(problem.rounded, accumulate((each.weight for each in violations), initial=0))
        shares = (later - earlier for earlier, later in pairwise(totals))
        violations = [replace(each, weight=n) for each, n in zip(violations, shares, strict=True)]
    shown: dict[str, Sequence[Placement]] = {
        name: as_shown(problem, agenda.sections[name])
        for name in sorted(agenda.sections, key=name_key)
    }
    cost = sum(violation.weight for violation in violations)
    left_out = tuple(
        each if problem.numbers_matter(each.section) else each._replace(number=None)
        for each in sorted(agenda.left_out, key=lambda e: (name_key(e.section), e[1:]))
    )
    solution = Solution(shown, tuple(violations), cost, left_out=left_out)
    return Verdict(solution, tuple(faults), cost)


def total_weight(solution: Solution) -> int:
    """The cost of a timetable that `check` has judged, before `scale` divides and rounds it."""
    return sum(
        cost.of(each.excess or 1) * (len(each.weeks) or 1)
        for each in solution.violations
        if (cost := each.rule and each.rule.cost)
    )


def certify(
    problem: Problem, lessons: Sequence[Placement], left_out: Sequence[LeftOut] = ()
) -> Verdict:
    """Checks a timetable that the search found. Any fault in it is an internal error."""
    verdict = check(problem, Solution.of(lessons, left_out))
    if verdict.faults:
        raise InternalError(f"a timetable failed our own check: {verdict.faults[0]}")
    return verdict


def hard_faults(problem: Problem, agenda: Agenda) -> Iterator[Fault]:
    """The lessons that clash, and the hard rules that are broken."""
    yield from _clashes(problem, agenda)
    for rule in problem.rules:
        for breach in breaches_of(rule, agenda) if rule.weight is None else ():
            yield fault_of(problem, rule, breach)


def fault_of(problem: Problem, rule: Rule, breach: Breach) -> Fault:
    """A hard rule's breach as a fault."""
    involved = [lesson.section for lesson in breach.lessons]
    involved = involved or [n for s in rule.subjects for n in problem.sections_of(s)]
    message = (what_happened if is_plain() else _breach_text)(problem, rule, breach)
    return Fault(message, rule.source, involved, lessons=as_shown(problem, breach.lessons))


def clash_text(owner: Subject, first: Placement, second: Placement, names: TimeNames) -> str:
    both = listed(each.describe(names) for each in (first, second))
    return tr("{owner} has two lessons at once: {both}", owner=owner, both=both)


def clashing_pairs(
    problem: Problem, owner: Subject, lessons: Sequence[Placement]
) -> Iterator[tuple[Placement, Placement]]:
    """Every two of the owner's lessons, which are in time order, that the owner keeps apart.

    A part's lessons include its whole group's. A clash with those is the whole group's to report.
    """
    if owner.kind == "prof" and not problem.is_exclusive(owner):
        return iter(())
    divisions, pairs = problem.divisions, overlapping_pairs(lessons)
    if owner.kind != "grupo" or not divisions.parts:
        return pairs
    within = divisions.division_of(owner.name)
    return (
        (one, other)
        for one, other in pairs
        if one.section in within
        and other.section in within
        and not divisions.may_meet_at_once(owner.name, one.section, other.section)
    )


def _clashes(problem: Problem, agenda: Agenda) -> Iterator[Fault]:
    owners: list[tuple[Subject, Source | None]] = []
    owners += [(Subject.professor(name), None) for name in problem.professors]
    owners += [(Subject.group(group.name), group.source) for group in problem.groups]
    owners += [(Subject.room(room.name), room.source) for room in problem.rooms]
    unstaffed = (each for each in problem.sections if not problem.exclusive_professors(each))
    owners += [(Subject.section(each.name), each.source) for each in unstaffed]
    for owner, source in owners:
        for first, second in clashing_pairs(problem, owner, agenda.of(owner)):
            message = clash_text(owner, first, second, problem.time_names)
            place = source or problem.section(second.section).source
            both = as_shown(problem, (first, second))
            yield Fault(message, place, (first.section, second.section), lessons=both)


def _breach_text(problem: Problem, rule: Rule, breach: Breach) -> str:
    names, weeks = problem.time_names, weeks_of_case(rule, problem, breach.case.week)
    found = (
        breach.detail or listed(e.describe(names) for e in breach.lessons) or tr("no such lesson")
    )
    if breach.case.day and breach.detail:
        found = tr("{found} on {day}", found=found, day=names.day(breach.case.day))
    if 0 < len(weeks) < problem.weeks:
        found = tr("{found} in {weeks}", found=found, weeks=names.some_weeks(weeks))
    return tr("{rule}, but the timetable has {found}", rule=sentence_of(rule, names), found=found)


def _violation(problem: Problem, rule: Rule, cost: Cost, breach: Breach) -> Violation:
    day, weeks = breach.case.day or None, weeks_of_case(rule, problem, breach.case.week)
    lessons = tuple(map(without_number, breach.lessons))
    weight, excess = (
        cost.of(breach.amount) * (len(weeks) or 1),
        breach.amount if cost.step else None,
    )
    return Violation(
        rule.keyword,
        rule.owner,
        lessons,
        weight,
        day,
        rule,
        excess=excess,
        weeks=weeks,
        breach=breach,
    )


def _violation_order(violation: Violation) -> tuple[int, str]:
    if violation.subject is None:
        return len(_SUBJECT_ORDER), ""
    return _SUBJECT_ORDER.index(violation.subject.kind), name_key(violation.subject.name)
