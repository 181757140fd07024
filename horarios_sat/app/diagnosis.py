"""Why a school has no whole timetable, and the changes that would give it one."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from itertools import groupby
from typing import NamedTuple

from horarios_sat.analysis.descriptions import describe, describe_reduction
from horarios_sat.analysis.explain import Explanation, explain_until
from horarios_sat.analysis.premises import Premise
from horarios_sat.model.language import tr
from horarios_sat.model.names import as_sentence
from horarios_sat.model.parts import Section
from horarios_sat.model.time import day_of
from horarios_sat.problem.problem import Problem
from horarios_sat.rules.base import Rule
from horarios_sat.rules.times import Unavailable


class Reason(NamedTuple):
    text: str
    premise: Premise


class Concession(NamedTuple):
    """A rule or a section to give up. If the section is only `reduced`, that is what stays."""

    text: str
    premise: Premise
    reduced: Section | None = None


class Diagnosis(NamedTuple):
    """The `reasons` cannot all hold. With all of the `way_out`, there is a timetable."""

    headline: str
    reasons: Sequence[Reason] = ()
    way_out: Sequence[Concession] = ()


def diagnosis_of(problem: Problem, explanation: Explanation) -> Diagnosis:
    conflict, headline = explanation.conflict, tr("No timetable exists.")
    if conflict is None:
        return Diagnosis(headline)
    if conflict.shortage:
        headline = tr("No timetable exists: {shortage}.", shortage=conflict.shortage)
    reasons = [Reason(describe(each, conflict.problem), each) for each in conflict.statements]
    way_out = [_concession(each, problem, explanation) for each in explanation.way_out or ()]
    return Diagnosis(headline, reasons, way_out)


def with_gentler_way_out(
    diagnosis: Diagnosis, problem: Problem, stop: Callable[[], bool]
) -> Diagnosis:
    """Where it gives up somebody's closed times on several days, some of those days may do."""
    premises = [each.premise for each in diagnosis.way_out]
    days_of = {id(each): _day_by_day(each) for each in premises if isinstance(each, Unavailable)}
    if all(len(days) == 1 for days in days_of.values()):
        return diagnosis
    rules = [day for rule in problem.rules for day in days_of.get(id(rule), [rule])]
    by_days = replace(problem, rules=rules)
    way_out = diagnosis_of(by_days, explain_until(by_days, stop, None)).way_out
    days = [day for each in days_of.values() for day in each]
    is_gentler = all(each.premise in days or each in diagnosis.way_out for each in way_out)
    return diagnosis._replace(way_out=way_out) if way_out and is_gentler else diagnosis


def _day_by_day(rule: Unavailable) -> list[Rule]:
    """Only what Availability can paint for all weeks is taken apart."""
    if rule.weeks or rule.subject.kind == "turma":
        return [rule]
    days = groupby(rule.intervals, key=lambda interval: day_of(interval[0]))
    return [replace(rule, intervals=list(intervals)) for _, intervals in days]


def _concession(premise: Premise, problem: Problem, explanation: Explanation) -> Concession:
    names = problem.time_names
    if not isinstance(premise, Section):
        return Concession(tr("Give this up: {rule}.", rule=describe(premise, problem)), premise)
    if reduced := explanation.reductions.get(premise.name):
        text = as_sentence(describe_reduction(premise, reduced, names))
        return Concession(text, premise, reduced)
    return Concession(tr("Take away all the lessons of {name}.", name=premise.name), premise)
