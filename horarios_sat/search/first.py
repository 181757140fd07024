"""A first timetable when none comes quickly: two unlike solvers race on the hard rules.

They choose times only, with rooms just counted. Rooms and soft rules are then filled in.
"""

from collections.abc import Callable
from functools import cache

from horarios_sat.encoding.encoder import Encoding
from horarios_sat.encoding.formula import Formula
from horarios_sat.encoding.layout import Kind, Plan
from horarios_sat.search.cadical import Cadical
from horarios_sat.search.control import Control
from horarios_sat.search.oracle import Oracle
from horarios_sat.search.part import IMPOSSIBLE, News, Part, Stage, after_turns


def race_for_first(part: Part, whole: Encoding) -> list[Stage]:
    checkpoint = part.control.checkpoint
    times = Encoding(part.layout, whole.sections, None, checkpoint, soft=False, rooms=False)
    return [_first(part, times, whole, Oracle), after_turns(6, _first(part, times, whole, Cadical))]


def _first(
    part: Part,
    times: Encoding,
    whole: Encoding,
    new_solver: Callable[[Formula, Control], Oracle | Cadical],
) -> Stage:
    solver = new_solver(times.formula, part.control)
    finisher = cache(lambda: Oracle(whole.formula, part.control))
    while (answer := solver.take_turn([])) is not False:
        if answer:
            model = solver.model()
            chosen = {
                kind: [option for option in options if model[option[0] - 1] > 0]
                for kind, options in times.variables.free.items()
            }
            plan = _with_rooms(part, {kind: [o[1] for o in each] for kind, each in chosen.items()})
            if plan is None:
                # The whole formula says which times are at fault, and goes on from the others.
                literals = [option[0] for options in chosen.values() for option in options]
                finished = finisher().take_turn(literals)
                if finished is False:
                    solver.add_clause([-literal for literal in finisher().core()])
                if finished or finisher().take_turn([]):
                    plan = whole.plan(finisher().model())
            if plan is not None:
                yield News(part.candidate(plan))
                return
        yield News()
    yield IMPOSSIBLE


def _with_rooms(part: Part, starts: dict[Kind, list[int]]) -> Plan | None:
    encoding = Encoding(part.layout, part.sections, None, part.control.checkpoint, starts=starts)
    oracle = Oracle(encoding.formula, part.control)
    return encoding.plan(oracle.model()) if oracle.take_turn([]) else None
