"""Large-neighbourhood search that also proves: it resolves one violation with small formulas.

A neighbourhood is a few sections near the violation. Two formulas are tried on it. To repair, all
other sections are fixed where they are, so a model is a better timetable. To refute, they are left
out, so a core holds for the whole problem and is a cut. If neither helps, the neighbourhood widens.
"""

from collections.abc import Sequence
from typing import NamedTuple

from horarios_sat.encoding.cuts import Cut, CutFinder
from horarios_sat.encoding.encoder import Encoding
from horarios_sat.formulation.formulation import Formulation
from horarios_sat.formulation.graph import around
from horarios_sat.formulation.kinds import Plan
from horarios_sat.formulation.plans import violated_cases
from horarios_sat.formulation.probe import Probe
from horarios_sat.network.network import CaseId
from horarios_sat.search.component import Component
from horarios_sat.search.oracle import Oracle

_CONFLICTS_TO_SHRINK = 100
# In so few lessons conflicts are cheap, and widening would not help, so a call gets more of them.
_FEW_LESSONS = 100
_MORE_CONFLICTS_WITH_FEW = 10


class Effort(NamedTuple):
    """How many lessons a neighbourhood may grow by, and the conflicts for each of its SAT calls."""

    lessons: int
    conflicts: int


class NeighbourhoodSolver:
    """Works on a `plan`, which has `violated` some cases. Those of the `target` may stay so."""

    def __init__(self, component: Component, plan: Plan) -> None:
        self.structure = component.structure
        self.sections = component.sections
        self.plan = plan
        self.violated: dict[CaseId, int] = {}
        self.target: set[CaseId] = set()
        self.cuts: list[Cut] = []
        self._control = component.control
        self._least_growth = component.tuning.least_growth
        self._probe = Probe(component.structure)

    def resolve(self, seeds: Sequence[int], case: CaseId | None, effort: Effort) -> bool:
        """Places the seeds so that the case is kept, or proves that it belongs in the target.

        Without a case, it only places them, and any preference may give way.
        """
        sections, most_lessons = list(seeds), effort.lessons + self.structure.lessons_in(seeds)
        while () not in self.cuts:
            in_the_way = self._repair(sections, case, effort.conflicts)
            if in_the_way is None:
                return True
            cuts_before = len(self.cuts)
            must_move = self._refute(sections, case, effort.conflicts)
            if case in self.target:
                return True
            # New cuts may have put in the target just what stood in the repair's way.
            is_still_blocked = in_the_way and self.target.isdisjoint(in_the_way)
            if cuts_before == len(self.cuts) or is_still_blocked:
                wider = self._widened(sections, must_move)
                is_too_large = self.structure.lessons_in(sections) >= most_lessons
                if is_too_large or len(wider) == len(sections):
                    break
                sections = wider
        return False

    def _repair(
        self, sections: list[int], case: CaseId | None, conflicts: int
    ) -> list[CaseId] | None:
        """Returns `None` if it worked, or else the cases known to have stood in the way."""
        formulation, encoding, oracle = self._formulate(sections, self.plan)
        kept = self._to_keep(encoding, case)
        while not (answer := oracle.solve(list(kept), conflicts)):
            core = oracle.core() if answer is False else []
            if case or not kept or (answer is False and not core):
                return [kept[literal] for literal in core]
            if core:
                del kept[min(core, key=lambda literal: self.structure.weight(kept[literal]))]
            else:
                kept.clear()
        self.plan.update(formulation.plan(oracle.model()))
        # The cases that were assumed now hold. The direct checks say which of the others do.
        unsure = {
            each.rule for each, literal in encoding.relaxations.items() if -literal not in kept
        }
        for each in encoding.relaxations:
            self.violated.pop(each, None)
        if case and case not in encoding.relaxations:
            self.violated.pop(case, None)
            unsure.add(case.rule)
        self.violated |= violated_cases(self.structure, self.plan, unsure)
        return [] if case in self.violated else None

    def _refute(self, sections: list[int], case: CaseId | None, conflicts: int) -> list[int]:
        """Finds cuts, and adds the lightest case of each to the target.

        It stops when the target has the case, or when all cases outside it can be kept. In the
        latter event it returns the sections that must move for that.
        """
        structure = self.structure
        formulation, encoding, oracle = self._formulate(sections, {})
        relaxations = encoding.relaxations if case else {}
        while case not in self.target and () not in self.cuts:
            kept = {
                -literal: each for each, literal in relaxations.items() if each not in self.target
            }
            answer = oracle.solve(list(kept), conflicts)
            cuts: list[Cut] = []
            if answer is None:
                finder = CutFinder(structure, sections, self._control.checkpoint)
                cuts = [cut for cut in finder.cuts(self.target) if case or not cut]
                if not cuts and structure.lessons_in(sections) <= _FEW_LESSONS:
                    answer = oracle.solve(list(kept), _MORE_CONFLICTS_WITH_FEW * conflicts)
            if answer:
                assumptions = list(self._to_keep(encoding, case)) if case else []
                return self._must_move(formulation, oracle, assumptions, conflicts)
            if answer is False:
                core = sorted(oracle.core(), key=lambda literal: structure.weight(kept[literal]))
                cuts = [tuple(kept[each] for each in oracle.shrink(core, _CONFLICTS_TO_SHRINK))]
            if not cuts:
                break
            self.cuts += cuts
            for cut in cuts:
                if cut and self.target.isdisjoint(cut):
                    self.target.add(
                        min(cut, key=lambda each: (structure.weight(each), each != case))
                    )
        return []

    def _must_move(
        self, formulation: Formulation, oracle: Oracle, assumptions: list[int], conflicts: int
    ) -> list[int]:
        """Sections on the neighbourhood's edge that cannot stay put while the assumptions hold."""
        ties, ties_of = self.structure.ties, self.structure.ties_of
        staying: dict[int, int] = {}
        for section in formulation.sections:
            neighbours = (other for tie in ties_of[section] for other in ties[tie])
            if any(other not in formulation.sections for other in neighbours):
                staying |= dict.fromkeys(formulation.literals(self.plan.get(section, ())), section)
        moving: dict[int, None] = {}
        while oracle.solve([*assumptions, *staying], conflicts) is False:
            moving |= {staying[literal]: None for literal in oracle.core() if literal in staying}
            staying = {literal: each for literal, each in staying.items() if each not in moving}
        return list(moving)

    def _widened(self, sections: list[int], must_move: list[int]) -> list[int]:
        """Grows by a quarter or more, around the sections that must move. With none, it doubles."""
        structure, size = self.structure, self.structure.lessons_in(sections)
        wider = list(sections)
        for section in must_move:
            wider += around(structure, [section], self._least_growth)
        growth = size // 4 if must_move else max(size, self._least_growth)
        return around(structure, wider, size + growth - structure.lessons_in(set(wider)))

    def _formulate(self, sections: list[int], fixed: Plan) -> tuple[Formulation, Encoding, Oracle]:
        checkpoint = self._control.checkpoint
        formulation = Formulation(self.structure, sections, fixed, checkpoint, self._probe)
        encoding = Encoding(formulation.network, checkpoint)
        return formulation, encoding, Oracle(encoding.formula, self._control)

    def _to_keep(self, encoding: Encoding, case: CaseId | None) -> dict[int, CaseId]:
        """The cases that a repair must keep, by the assumption that keeps each."""
        return {
            -literal: each
            for each, literal in encoding.relaxations.items()
            if each == case or not (each in self.violated or each in self.target)
        }
