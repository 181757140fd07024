"""The search's account of itself: what each stage found, and how much work it took."""

import time
from collections.abc import Sequence
from dataclasses import dataclass, replace

from horarios_sat.search.component import Component, Gain


@dataclass(frozen=True)
class Event:
    """So many `seconds` into the search, a `stage` gained in one of the problem's `components`.

    The `value` of a `timetable` is the whole problem's cost, or `None` while another component
    has no timetable. That of a `bound` is the whole problem's lower bound, and that of an
    `attempt` is the number of hard limits that it breaks. When re-planning with the fewest
    moves, `moves` is their number, or the bound on it. While a partial timetable is being filled,
    there is no `value`, and `left_out` is the minutes left out, or the bound on them.
    """

    seconds: float
    stage: str
    kind: Gain
    component: int
    components: int
    value: int | None = None
    moves: int | None = None
    left_out: int | None = None


@dataclass(frozen=True)
class StageWork:
    """A stage's `turns`, their processor `seconds`, and the gains that they made."""

    stage: str
    turns: int = 0
    seconds: float = 0.0
    timetables: int = 0
    bounds: int = 0


class Log:
    """Its events' values are sums of weights. `Solver` turns those into costs and moves."""

    def __init__(self, components: Sequence[Component], began: float) -> None:
        self.events: tuple[Event, ...] = ()
        self.work: dict[str, StageWork] = {}
        self._components = components
        self._began = began

    def record(
        self, stage: str, seconds: float, component: Component, gains: Sequence[Gain] = ()
    ) -> None:
        """Notes one turn, whose finding the component has already learnt."""
        work = self.work.get(stage, StageWork(stage))
        self.work[stage] = replace(
            work,
            turns=work.turns + 1,
            seconds=work.seconds + seconds,
            timetables=work.timetables + gains.count("timetable"),
            bounds=work.bounds + gains.count("bound"),
        )
        now, number = time.monotonic() - self._began, self._components.index(component) + 1
        for gain in gains:
            value = self._value(gain, component)
            self.events += (Event(now, stage, gain, number, len(self._components), value),)

    def _value(self, gain: Gain, component: Component) -> int | None:
        costs = [each.best.cost for each in self._components if each.best]
        if gain == "timetable" and len(costs) == len(self._components):
            return sum(costs)
        if gain == "bound":
            return sum(each.bound for each in self._components)
        return int(component.score[0]) if gain == "attempt" else None
