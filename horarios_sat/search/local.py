"""Bounding and improving with small formulas only, which is near-linear in the problem's size.

RC2 picks the cheapest violations that the cuts so far allow: the target. Each other violation
is then repaired in its neighbourhood with the rest fixed, or refuted in its neighbourhood with
the rest left out, which is a new cut. The neighbourhood widens only while neither happens.
"""

from collections.abc import Iterator, Sequence

from horarios_sat.encoding.cuts import Counter, Cut
from horarios_sat.encoding.encoder import Encoding
from horarios_sat.network.network import CaseId
from horarios_sat.search.cores import HittingSet
from horarios_sat.search.graph import around
from horarios_sat.search.oracle import Oracle
from horarios_sat.search.part import IMPOSSIBLE, Candidate, News, Part, Stage
from horarios_sat.wiring.layout import Plan
from horarios_sat.wiring.plans import violated_cases
from horarios_sat.wiring.probe import Probe
from horarios_sat.wiring.wiring import Wiring

_BLOCK_LESSONS = 40
_NEIGHBOURHOOD_LESSONS = (0, 30, 120, 480)
_CONFLICTS = 1000
# What resists gets a second try with more of both, if the whole formula would be far larger.
_WIDEST = 1500
_MOST_CONFLICTS = 20_000
_REPAIRS_IN_A_TURN = 100


def solve_locally(part: Part, start: Plan) -> Stage:
    """Completes and improves `start`. Ends, unsettled, when small formulas do not suffice."""
    return _Local(part, start).run()


class _Local:
    def __init__(self, part: Part, start: Plan) -> None:
        self._part = part
        self._layout = part.layout
        self._plan = {section: start[section] for section in part.sections if section in start}
        self._violated: dict[CaseId, int] = {}
        self._probe = Probe(part.layout)
        self._target: set[CaseId] = set()
        self._new_cuts: list[Cut] = []
        self._conflicts = _CONFLICTS

    def run(self) -> Stage:
        layout = self._layout
        for block in self._blocks():
            if not self._settle(block, None):
                yield IMPOSSIBLE if () in self._new_cuts else News()
                return
        self._violated = violated_cases(layout, self._plan, self._part.rules)
        yield self._news(0)
        targets: HittingSet[CaseId] = HittingSet(self._part.control)
        known = 0
        while True:
            for cut in self._part.cuts[known:]:
                targets.add((case, layout.weight(case)) for case in cut)
            known = len(self._part.cuts)
            target = targets.cheapest(10 * _CONFLICTS)
            if target is None:
                return
            self._target = target
            stuck = 0
            offenders = sorted(self._violated.keys() - target, key=lambda c: (-layout.weight(c), c))
            for done, case in enumerate(offenders, 1):
                if case in self._violated and case not in self._target:
                    stuck += not self._settle(layout.scopes[case[0]], case)
                if stuck > 3 + done // 10:
                    yield self._news(targets.bound)
                    return
                if done % _REPAIRS_IN_A_TURN == 0:
                    yield self._news(targets.bound)
            yield self._news(targets.bound)
            if known == len(self._part.cuts):
                return

    def _news(self, bound: int) -> News:
        cuts, self._new_cuts = self._new_cuts, []
        return News(Candidate(dict(self._plan), dict(self._violated)), bound, cuts)

    def _blocks(self) -> Iterator[list[int]]:
        """The sections still to place, the members of the largest groups first and together."""
        layout, block = self._layout, []
        for section in sorted(self._part.sections, key=lambda each: layout.cliques_of[each][0]):
            if section not in self._plan:
                block.append(section)
                if layout.lessons_in(block) >= _BLOCK_LESSONS:
                    yield block
                    block = []
        if block:
            yield block

    def _settle(self, seeds: Sequence[int], wanted: CaseId | None) -> bool:
        """Places the seeds, so that `wanted` is either kept or part of the target."""
        self._conflicts = _CONFLICTS
        if self._widen(seeds, wanted, _NEIGHBOURHOOD_LESSONS):
            return True
        if () in self._new_cuts or self._layout.lessons_in(self._part.sections) < 2 * _WIDEST:
            return False
        self._conflicts = _MOST_CONFLICTS
        return self._widen(seeds, wanted, [*_NEIGHBOURHOOD_LESSONS[1:], _WIDEST])

    def _widen(self, seeds: Sequence[int], wanted: CaseId | None, sizes: Sequence[int]) -> bool:
        size = 0
        for lessons in sizes:
            sections = around(self._layout, seeds, lessons)
            if len(sections) == size:
                break
            size = len(sections)
            while not self._repair(sections, wanted):
                cuts = self._refute(sections, wanted)
                self._new_cuts += cuts
                if not cuts:
                    break
                if () in cuts:
                    return False
                for cut in cuts:
                    if self._target.isdisjoint(cut):
                        self._target.add(
                            min(cut, key=lambda c: (self._layout.weight(c), c != wanted))
                        )
                if wanted in self._target:
                    return True
            else:
                return True
        return False

    def _open(self, sections: list[int], fixed: Plan) -> tuple[Wiring, Encoding, Oracle]:
        control = self._part.control
        wiring = Wiring(self._layout, sections, fixed, control.checkpoint, self._probe)
        encoding = Encoding(wiring.network, control.checkpoint)
        return wiring, encoding, Oracle(encoding.formula, control)

    def _repair(self, sections: list[int], wanted: CaseId | None) -> bool:
        """With nothing `wanted` the aim is only to place, and any preference may give way."""
        layout = self._layout
        wiring, encoding, oracle = self._open(sections, self._plan)
        kept = {
            -literal: case
            for case, literal in encoding.excuses.items()
            if case == wanted or not (case in self._violated or case in self._target)
        }
        while not (answer := oracle.solve(list(kept), self._conflicts)):
            core = list(kept) if answer is None else oracle.core()
            if wanted or not core:
                return False
            for literal in (
                core if answer is None else [min(core, key=lambda c: layout.weight(kept[c]))]
            ):
                del kept[literal]
        self._plan.update(wiring.plan(oracle.model()))
        for case in filter(None, [wanted, *encoding.excuses]):
            self._violated.pop(case, None)
        suspects = {case[0] for case, literal in encoding.excuses.items() if -literal not in kept}
        self._violated |= violated_cases(layout, self._plan, suspects)
        return True

    def _refute(self, sections: list[int], wanted: CaseId | None) -> list[Cut]:
        _, encoding, oracle = self._open(sections, {})
        excuses = encoding.excuses.items() if wanted else ()
        kept = {-literal: case for case, literal in excuses if case not in self._target}
        answer = oracle.solve(list(kept), self._conflicts)
        if answer is None:
            counter = Counter(self._layout, sections, self._part.control.checkpoint)
            return [cut for cut in counter.cuts(self._target) if wanted or not cut]
        if answer:
            return []
        core = sorted(oracle.core(), key=lambda literal: self._layout.weight(kept[literal]))
        return [tuple(kept[literal] for literal in oracle.shrink(core, _CONFLICTS // 10))]
