"""Better timetables from the best so far, by re-solving a neighbourhood with the rest fixed."""

from random import Random

from horarios_sat.encoding.encoder import Encoding
from horarios_sat.encoding.layout import Case, Plan
from horarios_sat.encoding.plans import violated_cases
from horarios_sat.model.time import day_of
from horarios_sat.search.graph import around
from horarios_sat.search.oracle import TURN, Oracle
from horarios_sat.search.part import Candidate, News, Part, Stage

_CONFLICTS = 500
# A neighbourhood grows when it proves too small, and shrinks when it proves too hard.
_GROW = 1.15
_SHRINK = 0.7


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
        """Frees a neighbourhood of one violation, and tries to mend it there."""
        layout, excuses = self._layout, self._encoding.excuses
        cases = sorted(current.violated)
        (centre,) = self._random.choices(cases, [layout.weight(case) for case in cases])
        day_count = self._random.choice(sorted(self._shares))
        sections, days = self._neighbourhood(centre, day_count)
        own = set(layout.scopes[centre[0]])
        pinned = self._encoding.literals(
            slot
            for section, slots in current.plan.items()
            if section not in own
            for slot in slots
            if section not in sections or day_of(slot.start) not in days
        )
        kept = {-excuses[case]: case for case in excuses if case not in current.violated}
        answer = self._mend(centre, pinned, kept)
        if answer:
            return self._moved_to(self._encoding.plan(self._oracle.model()), current)
        growth = _SHRINK if answer is None else _GROW
        self._shares[day_count] = min(1.0, self._shares[day_count] * growth)
        return current

    def _mend(self, wanted: Case, pinned: list[int], kept: dict[int, Case]) -> bool | None:
        """Other preferences may be traded for the wanted one, up to its weight."""
        weight, literal = self._layout.weight, -self._encoding.excuses[wanted]
        budget = weight(wanted)
        while (answer := self._oracle.solve([*pinned, *kept, literal], _CONFLICTS)) is False:
            cheap = [
                each
                for each in self._oracle.core()
                if each in kept and weight(kept[each]) <= budget
            ]
            if not cheap:
                break
            budget -= weight(kept.pop(self._random.choice(cheap)))
        return answer

    def _neighbourhood(self, centre: Case, day_count: int) -> tuple[set[int], set[int]]:
        lessons = int(self._shares[day_count] * self._lessons)
        sections = around(self._layout, self._layout.scopes[centre[0]], lessons, self._random)
        week = list(range(1, self._layout.problem.days + 1))
        self._random.shuffle(week)
        week.sort(key=lambda day: day != centre[1])
        return set(sections), set(week[:day_count])

    def _moved_to(self, plan: Plan, current: Candidate) -> Candidate:
        layout = self._layout
        moved = [section for section in plan if plan[section] != current.plan[section]]
        rules = {rule for section in moved for rule in layout.rules_of[section]}
        violated = {case for case in current.violated if case[0] not in rules}
        violated |= violated_cases(layout, plan, rules)
        return Candidate(plan, violated, layout.cost(violated))
