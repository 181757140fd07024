"""A first timetable when none comes quickly: two unlike solvers race on the hard rules.

They choose times only, with rooms just counted. Rooms and soft rules are then filled in.
"""

from collections.abc import Callable
from functools import cache

from horarios_sat.encoding.encoder import Encoding
from horarios_sat.encoding.formula import Formula
from horarios_sat.search.cadical import Cadical
from horarios_sat.search.control import Control
from horarios_sat.search.oracle import Oracle
from horarios_sat.search.part import IMPOSSIBLE, News, Part, Stage, after_turns


def race_for_first(part: Part, whole: Encoding) -> list[Stage]:
    checkpoint = part.control.checkpoint
    times = Encoding(part.layout, whole.sections, None, checkpoint, soft=False, rooms=False)
    return [_first(part, times, whole, Oracle), after_turns(2, _first(part, times, whole, Cadical))]


def _first(
    part: Part,
    times: Encoding,
    whole: Encoding,
    new_solver: Callable[[Formula, Control], Oracle | Cadical],
) -> Stage:
    solver = new_solver(times.formula, part.control)
    finisher = cache(lambda: Oracle(whole.formula, part.control))
    starts = [option[0] for options in times.variables.free.values() for option in options]
    while (answer := solver.take_turn([])) is not False:
        if answer:
            model = solver.model()
            chosen = [literal for literal in starts if model[literal - 1] > 0]
            finished = finisher().take_turn(chosen)
            if finished is False:
                solver.add_clause([-literal for literal in finisher().core()])
            # Where these times leave no rooms, the finisher goes on from them by itself.
            if finished or finisher().take_turn([]):
                yield News(part.candidate(whole.plan(finisher().model())))
                return
        yield News()
    yield IMPOSSIBLE
