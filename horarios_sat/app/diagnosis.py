"""Why a school has no whole timetable, and the changes that would give it one."""

from collections.abc import Sequence
from typing import NamedTuple

from horarios_sat.analysis.descriptions import describe, describe_reduction
from horarios_sat.analysis.explain import Explanation
from horarios_sat.analysis.premises import Premise
from horarios_sat.model.language import tr
from horarios_sat.model.names import as_sentence
from horarios_sat.model.parts import Section
from horarios_sat.problem.problem import Problem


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
    conflict = explanation.conflict
    if conflict is None:
        return Diagnosis(tr("No timetable exists."))
    headline = tr("No timetable exists.")
    if conflict.shortage:
        headline = tr("No timetable exists: {shortage}.", shortage=conflict.shortage)
    reasons = [Reason(describe(each, conflict.problem), each) for each in conflict.statements]
    way_out = [_concession(each, problem, explanation) for each in explanation.way_out or ()]
    return Diagnosis(headline, reasons, way_out)


def _concession(premise: Premise, problem: Problem, explanation: Explanation) -> Concession:
    names = problem.time_names
    if not isinstance(premise, Section):
        return Concession(tr("Give this up: {rule}.", rule=describe(premise, problem)), premise)
    if reduced := explanation.reductions.get(premise.name):
        text = as_sentence(describe_reduction(premise, reduced, names))
        return Concession(text, premise, reduced)
    return Concession(tr("Take away all the lessons of {name}.", name=premise.name), premise)
