"""The SAT and counting stages that look for a first timetable, or prove that there is none."""

from itertools import count, islice

from horarios_sat.encoding.cuts import check_hard_counts
from horarios_sat.encoding.encoder import Encoding
from horarios_sat.formulation.packing import packed
from horarios_sat.network.relaxation import relaxed
from horarios_sat.search.component import INFEASIBLE, Component, Finding, Stage
from horarios_sat.search.oracle import Oracle
from horarios_sat.search.stages.whole_formula import WholeFormula

_QUICK_CONFLICTS = 500
_STARTS_COUNTED_IN_A_TURN = 15_000
# The first turns are short, since in lock step a stage that succeeds waits for the others.
_SHORT_TURNS = 12


def quick_sat(whole: WholeFormula) -> Stage:
    """A few short SAT calls: with lessons packed early, with no violation, and for any model."""
    no_violation = [-literal for literal in whole.encoding.relaxations.values()]
    for guess in (packed(whole.formulation), no_violation):
        if guess and whole.oracle.solve(guess, _QUICK_CONFLICTS):
            yield Finding(whole.candidate(whole.oracle.model()))
            return
    answer = whole.oracle.solve([], _QUICK_CONFLICTS)
    if answer is not None:
        yield Finding(whole.candidate(whole.oracle.model())) if answer else INFEASIBLE


def counting(component: Component) -> Stage:
    """Looks for lessons that need more time than they can use, which SAT is slow to see."""
    counted, checkpoint = 0, component.control.checkpoint
    for check, stuck in check_hard_counts(component.structure, component.sections, checkpoint):
        if stuck:
            yield INFEASIBLE
        counted += sum(len(starts) for lane in check.count.lanes for starts in lane.uses.values())
        if counted > _STARTS_COUNTED_IN_A_TURN:
            counted = 0
            yield Finding()


def long_sat(component: Component, whole: WholeFormula) -> Stage:
    """A long SAT search on the hard limits alone.

    It chooses only times, with rooms just counted. The whole formula then fills in the rooms.
    """
    formulation, checkpoint = whole.formulation, component.control.checkpoint
    if not formulation.room_inputs:
        # Before a second formula is built, the one at hand is tried with all soft cases off.
        all_relaxed = list(whole.encoding.relaxations.values())
        turns = _search(component, whole, whole.oracle, all_relaxed)
        yield from islice(turns, _SHORT_TURNS if all_relaxed else None)
    network = relaxed(formulation.network, formulation.room_inputs, False, checkpoint)
    times_oracle = Oracle(Encoding(network, checkpoint).formula, component.control)
    yield from _search(component, whole, times_oracle, [])


def _search(
    component: Component, whole: WholeFormula, oracle: Oracle, assumptions: list[int]
) -> Stage:
    work = component.tuning.sat_turn
    for turn in count():
        answer = oracle.take_turn(assumptions, work // 4 if turn < _SHORT_TURNS else work)
        if answer is False and assumptions:
            # That proves nothing: a case that can cost nothing cannot be relaxed either.
            return
        if answer is False:
            yield INFEASIBLE
        elif answer and whole.formulation.room_inputs:
            yield from _add_rooms(whole, oracle, 2 * work)
        elif answer:
            yield Finding(whole.candidate(oracle.model()))
        yield Finding()


def _add_rooms(whole: WholeFormula, times_oracle: Oracle, work: int) -> Stage:
    model = times_oracle.model()
    times = [each for each in whole.formulation.time_inputs if model[each - 1] > 0]
    answer = whole.oracle.take_turn(times, work)
    if answer is False:
        times_oracle.add_clause([-literal for literal in whole.oracle.core()])
    # If those times leave no rooms, the solver may still find other times close to them.
    if answer or whole.oracle.take_turn([], work):
        yield Finding(whole.candidate(whole.oracle.model()))
