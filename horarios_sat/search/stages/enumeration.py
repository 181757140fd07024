"""Tries every timetable of a tiny component.

A wide weighted sum can make a SAT proof slow however few the lessons are, since the solver then
branches on the sum's own variables.
"""

from itertools import count
from math import comb, inf, prod

from horarios_sat.formulation.formulation import Formulation
from horarios_sat.search.component import INFEASIBLE, Candidate, Component, Finding, Stage
from horarios_sat.search.oracle import Oracle
from horarios_sat.search.stages.whole_formula import WholeFormula

# These count clashing plans too, so the timetables are mostly far fewer.
_MOST_PLANS = 100_000
_CALLS_IN_A_TURN = 100
_CONFLICTS = 1000


def enumeration(component: Component, whole: WholeFormula) -> Stage:
    formulation = whole.formulation
    if _number_of_plans(formulation) > _MOST_PLANS:
        return
    inputs = [*formulation.time_inputs, *formulation.room_inputs]
    oracle = Oracle(whole.encoding.formula, component.control)
    best: Candidate | None = None
    for calls in count(1):
        answer = oracle.solve([], _CONFLICTS)
        if answer is False:
            yield Finding(best, best.cost) if best else INFEASIBLE
            return
        if answer:
            model = oracle.model()
            found = whole.candidate(model)
            best = best if best and best.cost <= found.cost else found
            # The next model must differ in some input.
            oracle.add_clause([-model[each - 1] for each in inputs])
        if calls % _CALLS_IN_A_TURN == 0:
            yield Finding(best)


def _number_of_plans(formulation: Formulation) -> float:
    """Counts only until it is past the limit."""
    plans, tied = 1, set[tuple[int, int]]()
    for kind, batch in formulation.free.items():
        picks = prod(len(each.candidates) for each in kind.requirements if not each.is_tied)
        places = len(batch.options) * picks + len(batch.left_out)
        plans *= sum(comb(places, n) for n in range(kind.count, min(kind.most, places) + 1))
        for slot, requirement in enumerate(kind.requirements):
            if requirement.is_tied and (kind.section, slot) not in tied:
                tied.add((kind.section, slot))
                plans *= len(requirement.candidates)
        if plans > _MOST_PLANS:
            return inf
    return plans
