"""A first timetable when none comes quickly: two unlike solvers race on the hard limits.

They choose times only, with rooms just counted. The whole formula then fills in the rest.
"""

from collections.abc import Callable
from functools import cache

from horarios_sat.encoding.encoder import Encoding
from horarios_sat.encoding.formula import Formula
from horarios_sat.network.relaxation import relaxed
from horarios_sat.search.cadical import Cadical
from horarios_sat.search.control import Control
from horarios_sat.search.oracle import Oracle
from horarios_sat.search.part import IMPOSSIBLE, News, Part, Stage, after_turns
from horarios_sat.search.whole import Whole


def race_for_first(part: Part, whole: Whole) -> list[Stage]:
    wiring, checkpoint = whole.wiring, part.control.checkpoint
    network = relaxed(wiring.network, wiring.room_inputs, False, checkpoint)
    times = Encoding(network, checkpoint).formula
    stages = [_first(part, whole, times, Oracle)]
    if Cadical.can_take(times):
        stages.append(after_turns(6, _first(part, whole, times, Cadical)))
    return stages


def _first(
    part: Part,
    whole: Whole,
    times: Formula,
    new_solver: Callable[[Formula, Control], Oracle | Cadical],
) -> Stage:
    solver = new_solver(times, part.control)
    finisher = cache(lambda: Oracle(whole.encoding.formula, part.control))
    starts = [option[0] for batch in whole.wiring.free.values() for option in batch.options]
    while (answer := solver.take_turn([])) is not False:
        if answer:
            model = solver.model()
            finished = finisher().take_turn([each for each in starts if model[each - 1] > 0])
            if finished is False:
                solver.add_clause([-literal for literal in finisher().core()])
            # Where those times leave no rooms, the whole formula goes on from the others.
            if finished or finisher().take_turn([]):
                yield News(part.candidate(whole.wiring.plan(finisher().model())))
                return
        yield News()
    yield IMPOSSIBLE
