"""What `check` would say after a move, from only the rules that the move can touch."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from horarios_sat.analysis.cost_changes import CostChange, largest_first
from horarios_sat.analysis.moves import Move, Mover
from horarios_sat.model.agenda import Agenda
from horarios_sat.model.language import tr
from horarios_sat.model.parts import EVERYONE, Subject
from horarios_sat.model.placement import Placement, in_time_order
from horarios_sat.problem.check import clash_text, clashing_pairs, fault_of, total_weight
from horarios_sat.problem.identification import identify, identify_section
from horarios_sat.problem.telling import what_would_happen
from horarios_sat.rules.base import Breach, Rule
from horarios_sat.rules.cases import CaseKey
from horarios_sat.rules.times import Unavailable
from horarios_sat.rules.weekly import breaches_of, cost_of_case


class Outcome(NamedTuple):
    """The `faults` that the move brings, or else the whole timetable's `cost` after it.

    The faults are in `check`'s words, and `obstacles` tells them to whoever tries the move.
    The amounts of the `changes` add up to the change in cost.
    """

    faults: Sequence[str]
    cost: int | None
    obstacles: Sequence[str] = ()
    changes: Sequence[CostChange] = ()


class MoveChecker:
    """Judges moves by hand. The mover's timetable must be one that `check` has returned."""

    def __init__(self, mover: Mover) -> None:
        self._mover = mover
        self._problem = problem = mover.problem
        self._agenda, _ = identify(problem, mover.timetable)
        self._weight = total_weight(mover.timetable)
        self._before: dict[int, dict[CaseKey, Breach]] = {}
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
        all_claimed = move.then_left_out(self._mover.timetable.left_out)
        for name in dict.fromkeys(each.section for each in (*move.old, *move.new)):
            own = move.only({each for each in (*move.old, *move.new) if each.section == name})
            lessons = own.applied(self._mover.timetable.sections[name])
            claimed = [each for each in all_claimed if each.section == name]
            found = identify_section(
                problem, problem.section(name), in_time_order(lessons), claimed
            )
            changed[name] = found.lessons
            left_out = [*(each for each in left_out if each.section != name), *found.left_out]
            faults += (each.message for each in found.faults)
        obstacles = list(faults)
        for owner, first, second in self._clashes(move):
            faults.append(clash_text(owner, first, second, problem.time_names))
            obstacles.append(self._clash_ahead(move, owner, first, second))
        after = Agenda(problem, {**self._agenda.sections, **changed}, left_out)
        rules = {index: problem.rules[index] for index in self._touched(move)}
        for index, rule in rules.items():
            if rule.weight is None and rule not in waived:
                for breach in self._worse(index, move, after, changed):
                    faults.append(fault_of(problem, rule, breach).message)
                    obstacles.append(self._breach_ahead(move, rule, breach))
        if faults:
            return Outcome(list(dict.fromkeys(faults)), None, list(dict.fromkeys(obstacles)))
        # The running total is what is rounded, so that the changes add up to the whole.
        weight, changes = self._weight, []
        for index in rules:
            for change in self._weight_changes(index, after):
                amount = problem.rounded(weight + change.amount) - problem.rounded(weight)
                changes.append(change._replace(amount=amount))
                weight += change.amount
        return Outcome((), problem.rounded(weight), changes=largest_first(changes))

    def _weight_changes(self, index: int, after: Agenda) -> Iterator[CostChange]:
        """The changes in a rule's cases, before the problem's `scale` divides them."""
        rule = self._problem.rules[index]
        if not rule.cost:
            return
        old, new = self._breaches(index), _breaches_in(rule, after)
        for case in {**old, **new}:
            cost = cost_of_case(rule, self._problem, case.week)
            assert cost
            was, will_be = (
                cost.of(each[case].amount) if case in each else 0 for each in (old, new)
            )
            if will_be != was:
                yield CostChange(rule, old.get(case), new.get(case), will_be - was)

    def _touched(self, move: Move) -> list[int]:
        subjects = {EVERYONE}
        for each in (*move.old, *move.new):
            subjects |= {Subject.section(each.section), *map(Subject.room, each.rooms)}
        return sorted({index for each in subjects for index in self._rules_on.get(each, ())})

    def _breaches(self, index: int) -> dict[CaseKey, Breach]:
        """The rule's violated cases before the move."""
        if index not in self._before:
            self._before[index] = _breaches_in(self._problem.rules[index], self._agenda)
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
        before = {case: each.amount for case, each in self._breaches(index).items()}
        return (e for e in breaches_of(rule, after) if e.amount > before.get(e.case, 0))

    def _clashes(self, move: Move) -> Iterator[tuple[Subject, Placement, Placement]]:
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
                    yield owner, first, second

    def _clash_ahead(self, move: Move, owner: Subject, first: Placement, second: Placement) -> str:
        moved, other = (first, second) if first in move.new else (second, first)
        if other in move.new:
            return clash_text(owner, first, second, self._problem.time_names)
        section = self._problem.section(other.section)
        name = section.course if owner.kind == "grupo" and section.course else section.name
        values = {"owner": owner, "section": name, "when": self._when(move, moved)}
        if owner.kind == "prof":
            return tr("{owner} already teaches {section} {when}", **values)
        if owner.kind == "turma":
            return tr("{owner} already has a lesson {when}", **values)
        return tr("{owner} already has {section} {when}", **values)

    def _breach_ahead(self, move: Move, rule: Rule, breach: Breach) -> str:
        if isinstance(rule, Unavailable) and rule.subject.kind in ("prof", "grupo", "sala"):
            when = self._when(move, breach.lessons[0])
            return tr("{owner} is not available {when}", owner=rule.subject, when=when)
        return what_would_happen(self._problem, rule, breach)

    def _when(self, move: Move, lesson: Placement) -> str:
        """The picked lesson's new time goes without saying, but not that of a swapped one."""
        if lesson[:2] == move.new[0][:2]:
            return tr("then")
        when = self._problem.time_names.moment(lesson.start)
        return tr("on {when}, where {section} would go", when=when, section=lesson.section)


def _breaches_in(rule: Rule, agenda: Agenda) -> dict[CaseKey, Breach]:
    return {each.case: each for each in breaches_of(rule, agenda)}
