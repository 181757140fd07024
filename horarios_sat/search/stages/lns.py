"""Large-neighbourhood search: SAT improves a few lessons at a time, with all the others fixed."""

from itertools import chain, product
from math import inf
from random import Random

from horarios_sat.formulation.graph import around
from horarios_sat.formulation.kinds import NO_START
from horarios_sat.formulation.plans import violated_cases
from horarios_sat.model.time import day_of
from horarios_sat.network.network import CaseId
from horarios_sat.search.component import Candidate, Component, Finding, Stage
from horarios_sat.search.oracle import Oracle
from horarios_sat.search.stages.whole_formula import WholeFormula

_CONFLICTS = 500
# By the SAT call's answer: a neighbourhood grows if it was too small, and shrinks if too hard.
_GROWTH = {True: 1.0, False: 1.15, None: 0.7}


def lns(component: Component, whole: WholeFormula) -> Stage:
    """Walks on from its own timetable, until another stage has found a better one."""
    search, current, cuts_seen = _NeighbourhoodSearch(component, whole), None, 0
    while best := component.best:
        for cut in component.cuts[cuts_seen:]:
            search.oracle.add_clause(whole.encoding.clause_for(cut))
            cuts_seen += 1
        turn_ends = search.oracle.work + component.tuning.sat_turn
        if current is None or best.cost < current.cost:
            current = search.adopt(best)
        while current and current.cost > component.bound and search.oracle.work < turn_ends:
            current = search.step(current)
        yield Finding(current)


class _NeighbourhoodSearch:
    def __init__(self, component: Component, whole: WholeFormula) -> None:
        self.oracle = Oracle(whole.encoding.formula, component.control)
        self._component = component
        self._whole = whole
        self._random = Random(component.seed)
        # The share of the lessons that a neighbourhood holds, by the number of days that it spans.
        self._shares = {2: 0.1, component.structure.problem.days: 0.1}
        # The penalties that the current timetable pays, each with a case that it is for.
        self._paid: dict[int, CaseId] = {}

    def adopt(self, best: Candidate) -> Candidate | None:
        fixed = self._whole.formulation.literals(chain(*best.plan.values()))
        return self._take_model(best) if self.oracle.solve(fixed, _CONFLICTS) else None

    def step(self, current: Candidate) -> Candidate:
        """Frees the lessons around one penalty that is paid, and tries not to pay it."""
        penalties, paid, random = self._whole.encoding.penalties, self._paid, self._random
        (wanted,) = random.choices(list(paid), [penalties[each] for each in paid])
        days = random.choice(list(self._shares))
        free = _neighbourhood(self._component, paid[wanted], self._shares[days], days, random)
        bookings = chain(*current.plan.values())
        staying = (each for each in bookings if (each.kind.section, day_of(each.start)) not in free)
        fixed = self._whole.formulation.literals(staying)
        unpaid = {-each: weight for each, weight in penalties.items() if each not in paid}
        # Other penalties may be paid in place of the wanted one, up to its weight.
        budget = penalties[wanted]
        while (answer := self.oracle.solve([*fixed, *unpaid, -wanted], _CONFLICTS)) is False:
            cheap = [each for each in self.oracle.core() if unpaid.get(each, inf) <= budget]
            if not cheap:
                break
            budget -= unpaid.pop(random.choice(cheap))
        self._shares[days] = min(1.0, self._shares[days] * _GROWTH[answer])
        return self._take_model(current) if answer else current

    def _take_model(self, previous: Candidate) -> Candidate:
        """The direct checks are slow, so only the rules on sections that moved are run again."""
        structure, model = self._component.structure, self.oracle.model()
        plan = self._whole.formulation.plan(model)
        moved = [section for section in plan if plan[section] != previous.plan[section]]
        rules = {rule for section in moved for rule in structure.rules_of[section]}
        violated = {case: n for case, n in previous.violated.items() if case.rule not in rules}
        violated |= violated_cases(structure, plan, rules)
        self._paid = self._whole.encoding.penalties_due(violated, model)
        return Candidate(plan, violated)


def _neighbourhood(
    component: Component, case: CaseId, share: float, days: int, random: Random
) -> set[tuple[int, int]]:
    """Pairs of a section and a day: the case's sections all week, and others on some days."""
    own = component.structure.scopes[case.rule]
    near = around(component.structure, own, int(share * component.lessons), random)
    week = list(range(1, component.structure.problem.days + 1))
    random.shuffle(week)
    case_day_first = sorted(week, key=lambda day: day != case.day)
    # A lesson that is left out is on no day, and is free wherever its section is.
    nowhere = day_of(NO_START)
    return {*product(own, [*week, nowhere]), *product(near, [*case_day_first[:days], nowhere])}
