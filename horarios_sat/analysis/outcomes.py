"""What `check` would say after a move, from only the rules that the move can touch."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import NamedTuple

from horarios_sat.analysis.moves import Move, Mover
from horarios_sat.model.agenda import Agenda, overlapping_pairs
from horarios_sat.model.parts import EVERYONE, Subject
from horarios_sat.model.placement import Placement, in_time_order
from horarios_sat.problem.check import clash_text, fault_of, total_weight
from horarios_sat.problem.identification import identify, identify_section
from horarios_sat.rules.base import Breach, Rule
from horarios_sat.rules.cases import CaseKey
from horarios_sat.rules.times import Unavailable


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
        changed = {}
        for name in dict.fromkeys(each.section for each in move.old):
            own = move.only({each for each in (*move.old, *move.new) if each.section == name})
            lessons = own.applied(self._mover.timetable.sections[name])
            changed[name], _, wrong = identify_section(
                problem, problem.section(name), in_time_order(lessons)
            )
            faults += (each.message for each in wrong)
        faults += self._clashes(move)
        after, weight = Agenda(problem, {**self._agenda.sections, **changed}), self._weight
        rules = {index: problem.rules[index] for index in self._touched(move)}
        for index, rule in rules.items():
            if rule.weight is None and rule not in waived:
                breaches = self._worse(index, move, after, changed)
                faults += (fault_of(problem, rule, each).message for each in breaches)
        if faults:
            return Outcome(list(dict.fromkeys(faults)), None)
        for index, rule in rules.items():
            if cost := rule.cost:
                weight += sum(cost.of(each.amount) for each in rule.check(after))
                weight -= sum(map(cost.of, self._amounts(index).values()))
        return Outcome((), problem.rounded(weight))

    def _touched(self, move: Move) -> list[int]:
        subjects = {EVERYONE}
        for each in (*move.old, *move.new):
            subjects |= {Subject.section(each.section), Subject.room(each.room or "")}
        return sorted({index for each in subjects for index in self._rules_on.get(each, ())})

    def _amounts(self, index: int) -> dict[CaseKey, int]:
        """The amount of each of the rule's violated cases, before the move."""
        if index not in self._before:
            breaches = self._problem.rules[index].check(self._agenda)
            self._before[index] = {each.case: each.amount for each in breaches}
        return self._before[index]

    def _worse(
        self, index: int, move: Move, after: Agenda, changed: Mapping[str, Sequence[Placement]]
    ) -> Iterator[Breach]:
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
            return rule.check(Agenda(self._problem, moved))
        before = self._amounts(index)
        return (each for each in rule.check(after) if each.amount > before.get(each.case, 0))

    def _clashes(self, move: Move) -> Iterator[str]:
        mover = self._mover
        owners = {
            each: [*mover.owners(each.section), *([Subject.room(each.room)] if each.room else ())]
            for each in (*move.old, *move.new)
        }
        for owner in dict.fromkeys(owner for each in move.new for owner in owners[each]):
            own = move.only({each for each in owners if owner in owners[each]})
            for first, second in overlapping_pairs(
                in_time_order(own.applied(mover.agenda.of(owner)))
            ):
                if first in own.new or second in own.new:
                    yield clash_text(owner, first, second, self._problem.time_names)
