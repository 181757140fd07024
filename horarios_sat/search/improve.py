"""Better timetables from the best so far, by re-solving a neighbourhood with the rest fixed."""

from random import Random

from horarios_sat.encoding.encoder import Encoding
from horarios_sat.encoding.layout import Case, Plan
from horarios_sat.encoding.plans import violated_cases
from horarios_sat.model.time import day_of
from horarios_sat.search.graph import around
from horarios_sat.search.oracle import TURN, Oracle
from horarios_sat.search.part import Candidate, News, Part, Stage

_CONFLICTS = 300


def improve(part: Part, encoding: Encoding) -> Stage:
    yield from _Improver(part, encoding).run()


class _Improver:
    def __init__(self, part: Part, encoding: Encoding) -> None:
        self._part = part
        self._layout = part.layout
        self._encoding = encoding
        self._oracle = Oracle(encoding.formula, part.control)
        self._random = Random(part.seed)
        self._lessons = part.layout.lessons_in(part.sections)
        # The share of lessons that a neighbourhood frees, by the number of days that it spans.
        self._shares = dict.fromkeys(
            {min(2, part.layout.problem.days), part.layout.problem.days}, 0.1
        )
        self._cuts_added = 0

    def run(self) -> Stage:
        current = self._part.best
        while current and (best := self._part.best):
            current = best if best.cost < current.cost else current
            for cut in self._part.cuts[self._cuts_added :]:
                self._oracle.add_clause(self._encoding.clause_for(cut))
            self._cuts_added = len(self._part.cuts)
            turn_ends = self._oracle.work + TURN
            while current.cost > self._part.bound and self._oracle.work < turn_ends:
                current = self._step(current)
            yield News(current)

    def _step(self, current: Candidate) -> Candidate:
        layout, excuses = self._layout, self._encoding.excuses
        cases = sorted(current.violated)
        (wanted,) = self._random.choices(cases, [layout.weight(case) for case in cases])
        days = self._random.choice(sorted(self._shares))
        pinned = self._pins(current.plan, wanted, days)
        kept = {-excuses[case]: case for case in excuses if case not in current.violated}
        # Other preferences may be traded for the wanted one, up to its weight.
        budget = layout.weight(wanted)
        while True:
            answer = self._oracle.solve([*pinned, -excuses[wanted], *kept], _CONFLICTS)
            if answer is not False:
                break
            core = self._oracle.core()
            cheap = [each for each in core if each in kept and layout.weight(kept[each]) <= budget]
            if not cheap:
                break
            budget -= layout.weight(kept.pop(self._random.choice(cheap)))
        if not answer:
            growth = 0.7 if answer is None else 1.15
            self._shares[days] = min(1.0, self._shares[days] * growth)
            return current
        plan = self._encoding.plan(self._oracle.model())
        moved = [section for section in plan if plan[section] != current.plan[section]]
        rules = {rule for section in moved for rule in layout.rules_of[section]}
        violated = {case for case in current.violated if case[0] not in rules}
        violated |= violated_cases(layout, plan, rules)
        return Candidate(plan, violated, layout.cost(violated))

    def _pins(self, plan: Plan, wanted: Case, days: int) -> list[int]:
        """The literals that hold in place whatever is outside the neighbourhood."""
        layout, scope = self._layout, self._layout.scopes[wanted[0]]
        free = set(around(layout, scope, int(self._shares[days] * self._lessons), self._random))
        week = list(range(1, layout.problem.days + 1))
        self._random.shuffle(week)
        week.sort(key=lambda day: day != wanted[1])
        free_days, own = set(week[:days]), set(scope)
        return self._encoding.literals(
            slot
            for section, slots in plan.items()
            if section not in own
            for slot in slots
            if section not in free or day_of(slot.start) not in free_days
        )
