"""What `solve` says while it searches: a live line, and with `--verbose` each stage's gains."""

import time

from horarios_sat.cli.console import tell
from horarios_sat.cli.terminal import LiveLine
from horarios_sat.model.language import tr
from horarios_sat.search.log import Event
from horarios_sat.search.solver import Solver

_SECONDS_BETWEEN_REFRESHES = 0.1


class Progress:
    def __init__(self, solver: Solver, began: float, is_live: bool, is_verbose: bool) -> None:
        self._solver = solver
        self._began = began
        self._refreshed = time.monotonic()
        self._line = LiveLine(is_live)
        self._is_live = is_live
        self._is_verbose = is_verbose

    def refresh(self) -> None:
        now, solver = time.monotonic(), self._solver
        if not self._is_live or now < self._refreshed + _SECONDS_BETWEEN_REFRESHES:
            return
        self._refreshed = now
        line = tr(
            "{elapsed:.0f} s  best {cost}  lower bound {lower_bound}",
            elapsed=now - self._began,
            cost=tr("none yet") if solver.upper_bound is None else solver.upper_bound,
            lower_bound=solver.lower_bound,
        )
        if (waited := solver.seconds_since_gain) is not None:
            line = tr("{line}  last gain {waited:.0f} s ago", line=line, waited=waited)
        self._line.show(line)

    def report(self, event: Event) -> None:
        if self._is_verbose:
            self.clear()
            where = ""
            if event.components > 1:
                where = tr("(component {n} of {all})", n=event.component, all=event.components)
            tell(f"{event.seconds:7.2f} s  {event.stage:16} {_gain(event)} {where}".rstrip())

    def clear(self) -> None:
        self._line.clear()

    def finish(self) -> None:
        self.clear()
        if self._is_verbose:
            tell("", _work_table(self._solver))


def _gain(event: Event) -> str:
    value, moves = event.value, event.moves
    if event.kind == "infeasible":
        return tr("proof that no timetable exists")
    if event.kind == "attempt":
        return tr("attempt, hard limits broken: {value}", value=value)
    if event.left_out is not None and event.kind == "bound":
        return tr("lower bound: {n} minutes left out", n=event.left_out)
    if event.left_out is not None:
        return tr("timetable: {n} minutes left out", n=event.left_out)
    if value is None:
        return tr("first timetable")
    if event.kind == "bound" and moves is None:
        return tr("lower bound {value}", value=value)
    if event.kind == "bound":
        return tr("lower bound: moves {moves}, then cost {value}", moves=moves, value=value)
    if moves is None:
        return tr("timetable of cost {value}", value=value)
    return tr("timetable: moves {moves}, cost {value}", moves=moves, value=value)


def _work_table(solver: Solver) -> str:
    from tabulate import tabulate

    work = solver.result.work
    total = sum(each.seconds for each in work) or 1
    rows = [
        (each.stage, each.turns, each.seconds, each.seconds / total, each.timetables, each.bounds)
        for each in work
    ]
    headers = [tr("stage"), tr("turns"), tr("seconds"), tr("share"), tr("timetables"), tr("bounds")]
    return tabulate(rows, headers, floatfmt=("", "", ".2f", ".0%"))
