"""What is known of a part that nothing ties to the rest, and what a stage can add to it."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from horarios_sat.encoding.cuts import Cut
from horarios_sat.network.network import CaseId
from horarios_sat.search.control import Control
from horarios_sat.wiring.layout import Layout, Plan
from horarios_sat.wiring.plans import violated_cases


class Candidate(NamedTuple):
    """A plan, and what each case that it violates costs."""

    plan: Plan
    violated: dict[CaseId, int]

    @property
    def cost(self) -> int:
        return sum(self.violated.values())


class News(NamedTuple):
    """The result of one turn of a stage. An empty cut proves that there is no timetable."""

    candidate: Candidate | None = None
    bound: int = 0
    cuts: Sequence[Cut] = ()


IMPOSSIBLE = News(cuts=[()])

# A stage does a fixed amount of work in each turn, and reads its part but never changes it.
Stage = Iterator[News]


def after_turns(turns: int, stage: Stage) -> Stage:
    """Easy problems are over before a second stage would have paid for its set-up."""
    yield from [News()] * turns
    yield from stage


class Part:
    def __init__(self, layout: Layout, sections: list[int], control: Control, seed: int) -> None:
        self.layout = layout
        self.sections = sections
        self.control = control
        self.seed = seed
        self.rules = layout.rules_on(sections)
        self.best: Candidate | None = None
        self.bound = 0
        self.cuts: list[Cut] = []
        self.impossible = False

    @property
    def settled(self) -> bool:
        return self.impossible or (self.best is not None and self.best.cost <= self.bound)

    def candidate(self, plan: Plan) -> Candidate:
        return Candidate(plan, violated_cases(self.layout, plan, self.rules))

    def learn(self, news: News) -> None:
        if news.candidate and (self.best is None or news.candidate.cost < self.best.cost):
            self.best = news.candidate
        self.bound = max(self.bound, news.bound)
        self.cuts += news.cuts
        self.impossible |= () in news.cuts
