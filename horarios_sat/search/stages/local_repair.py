"""Places, improves and bounds a component with small formulas only, in nearly linear time.

It is the implicit hitting set method. The cheapest hitting set of the cuts found so far, the
target, is a lower bound. Each violation outside the target is then either repaired in its
neighbourhood, or proven necessary there, which is a new cut.
"""

from collections.abc import Generator, Iterator

from horarios_sat.formulation.kinds import Plan
from horarios_sat.formulation.plans import violated_cases
from horarios_sat.network.network import CaseId
from horarios_sat.search.component import INFEASIBLE, Candidate, Component, Finding, Stage
from horarios_sat.search.cores import HittingSet
from horarios_sat.search.stages.neighbourhood import Effort, NeighbourhoodSolver

_EFFORTS = (Effort(240, 1000), Effort(600, 1000), Effort(1500, 20_000))
# The last effort pays only where the whole formula would be far larger.
_LESSONS_FOR_THE_LAST_EFFORT = 3000
_TARGET_CONFLICTS = 10_000
_REPAIRS_IN_A_TURN = 100
# A pass is abandoned once more repairs have failed than this many and a tenth of those tried.
_FAILURES_ALLOWED = 3


def local_repair(component: Component, old_plan: Plan) -> Stage:
    """Starts from the old plan's sections. It ends if small formulas are not enough."""
    structure = component.structure
    start = {section: old_plan[section] for section in component.sections if section in old_plan}
    solver = NeighbourhoodSolver(component, start)
    efforts = _EFFORTS if component.lessons >= _LESSONS_FOR_THE_LAST_EFFORT else _EFFORTS[:-1]
    for block in _unplaced_blocks(component, old_plan):
        if not any(solver.resolve(block, None, effort) for effort in efforts):
            yield INFEASIBLE if () in solver.cuts else Finding()
            return
    solver.violated = violated_cases(structure, solver.plan, component.rules)
    yield _finding(solver, 0)
    hitting_set: HittingSet[CaseId] = HittingSet(component.control)
    cuts_seen = 0
    # A repair that fails mostly succeeds once the target is better, so more effort comes last.
    for effort in efforts:
        failed: set[CaseId] = set()
        while True:
            for cut in component.cuts[cuts_seen:]:
                hitting_set.add((case, structure.weight(case)) for case in cut)
            cuts_seen = len(component.cuts)
            if (target := hitting_set.cheapest(_TARGET_CONFLICTS)) is None:
                return
            solver.target = target
            is_complete = yield from _repair_all(solver, effort, failed, hitting_set.bound)
            yield _finding(solver, hitting_set.bound)
            if cuts_seen == len(component.cuts) or not is_complete:
                break


def _repair_all(
    solver: NeighbourhoodSolver, effort: Effort, failed: set[CaseId], bound: int
) -> Generator[Finding, None, bool]:
    """Tries each violation outside the target, heaviest first. False if too many of them fail."""
    structure, failed_before = solver.structure, len(failed)
    cases = solver.violated.keys() - solver.target - failed
    for tried, case in enumerate(sorted(cases, key=lambda c: (-structure.weight(c), c)), 1):
        is_open = case in solver.violated and case not in solver.target
        # A rule about no lesson is formulated with the first section.
        seeds = structure.scopes[case.rule] or solver.sections[:1]
        if is_open and not solver.resolve(seeds, case, effort):
            failed.add(case)
        if len(failed) - failed_before > _FAILURES_ALLOWED + tried // 10:
            return False
        if tried % _REPAIRS_IN_A_TURN == 0:
            yield _finding(solver, bound)
    return True


def _finding(solver: NeighbourhoodSolver, bound: int) -> Finding:
    cuts, solver.cuts = solver.cuts, []
    return Finding(Candidate(dict(solver.plan), dict(solver.violated)), bound, cuts)


def _unplaced_blocks(component: Component, placed: Plan) -> Iterator[list[int]]:
    """The sections to place, with the members of the largest groups first and together."""
    structure, block = component.structure, []
    for section in sorted(component.sections, key=lambda each: structure.cliques_of[each][0]):
        if section not in placed:
            block.append(section)
            if structure.lessons_in(block) >= component.tuning.block_lessons:
                yield block
                block = []
    if block:
        yield block
