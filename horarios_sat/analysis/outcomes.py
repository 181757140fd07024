"""What `check` would say after a move, from only the rules that the move can touch."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from horarios_sat.analysis.moves import Move, Mover
from horarios_sat.model.agenda import Agenda
from horarios_sat.model.parts import EVERYONE, Subject
from horarios_sat.model.placement import Placement, in_time_order
from horarios_sat.problem.check import clash_text, clashing_pairs, fault_of, total_weight
from horarios_sat.problem.identification import identify, identify_section
from horarios_sat.rules.base import Breach, Rule
from horarios_sat.rules.cases import CaseKey
from horarios_sat.rules.times import Unavailable
from horarios_sat.rules.weekly import breaches_of, cost_of_case


class Outcome(NamedTuple):
    """The `faults` that the move brings, or else the whole timetable's `cost` after it."""

    faults: Sequence[str]
    cost: int | None


class MoveChecker:
    """Judges moves by hand. The mover's timetable must be one that `check` has returned."""

    def __init__(self, mover: Mover) -> None:
        self._mover = mover
        self._problem = problem = mover.problem
        self._agenda, _ = identify(problem, mover.timetable)
        self._weight = total_weight(mover.timetable)
        self._before: dict[int, dict[CaseKey, int]] = {}
        # Rules on a room are kept apart, since most sections may use most rooms.
        self._rules_on: dict[Subject, list[int]] = {}
        for index, rule in enumerate(problem.rules):
            for subject in rule.subjects:
                names = () if subject.kind in ("sala", "todos") else problem.sections_of(subject)
                for each in list(map(Subject.section, names)) or [subject]:
                    self._rules_on.setdefault(each, []).append(index)

    def outcome(self, move: Move, waived: Collection[Rule] = ()) -> Outcome:
        problem, faults = self._problem, list[str]()
        changed, left_out = {}, self._agenda.left_out
        for name in dict.fromkeys(each.section for each in move.old):
            own = move.only({each for each in (*move.old, *move.new) if each.section == name})
            lessons = own.applied(self._mover.timetable.sections[name])
            claimed = [each for each in self._mover.timetable.left_out if each.section == name]
            found = identify_section(
                problem, problem.section(name), in_time_order(lessons), claimed
            )
            changed[name] = found.lessons
            left_out = [*(each for each in left_out if each.section != name), *found.left_out]
            faults += (each.message for each in found.faults)
        faults += self._clashes(move)
        after = Agenda(problem, {**self._agenda.sections, **changed}, left_out)
        rules = {index: problem.rules[index] for index in self._touched(move)}
        for index, rule in rules.items():
            if rule.weight is None and rule not in waived:
                breaches = self._worse(index, move, after, changed)
                faults += (fault_of(problem, rule, each).message for each in breaches)
        if faults:
            return Outcome(list(dict.fromkeys(faults)), None)
        weight = self._weight
        for index, rule in rules.items():
            if rule.cost:
                weight += self._weight_of(rule, _amounts_in(rule, after))
                weight -= self._weight_of(rule, self._amounts(index))
        return Outcome((), problem.rounded(weight))

    def _weight_of(self, rule: Rule, amounts: Mapping[CaseKey, int]) -> int:
        return sum(
            cost.of(amount)
            for case, amount in amounts.items()
            if (cost := cost_of_case(rule, self._problem, case.week))
        )

    def _touched(self, move: Move) -> list[int]:
        subjects = {EVERYONE}
        for each in (*move.old, *move.new):
            subjects |= {Subject.section(each.section), *map(Subject.room, each.rooms)}
        return sorted({index for each in subjects for index in self._rules_on.get(each, ())})

    def _amounts(self, index: int) -> dict[CaseKey, int]:
        """The amount of each of the rule's violated cases, before the move."""
        if index not in self._before:
            self._before[index] = _amounts_in(self._problem.rules[index], self._agenda)
        return self._before[index]

    def _worse(
        self, index: int, move: Move, after: Agenda, changed: Mapping[str, Sequence[Placement]]
    ) -> Iterable[Breach]:
        """The hard rule's breaches that the move brings or makes worse."""
        rule = self._problem.rules[index]
        if isinstance(rule, Unavailable):
            # Each lesson breaks this rule by itself, so only the moved ones need checking.
            stayed = {e for name in changed for e in self._agenda.sections[name]}
            arrived = {e._replace(number=None) for e in move.new}
            moved = {
                name: [e for e in own if e._replace(number=None) in arrived or e not in stayed]
                for name, own in changed.items()
            }
            return breaches_of(rule, Agenda(self._problem, moved))
        before = self._amounts(index)
        return (e for e in breaches_of(rule, after) if e.amount > before.get(e.case, 0))

    def _clashes(self, move: Move) -> Iterator[str]:
        mover = self._mover
        owners = {
            each: [*mover.owners(each), *map(Subject.room, each.rooms)]
            for each in (*move.old, *move.new)
        }
        for owner in dict.fromkeys(owner for each in move.new for owner in owners[each]):
            own = move.only({each for each in owners if owner in owners[each]})
            lessons = in_time_order(own.applied(mover.agenda.of(owner)))
            for first, second in clashing_pairs(self._problem, owner, lessons):
                if first in own.new or second in own.new:
                    yield clash_text(owner, first, second, self._problem.time_names)


def _amounts_in(rule: Rule, agenda: Agenda) -> dict[CaseKey, int]:
    return {each.case: each.amount for each in breaches_of(rule, agenda)}
