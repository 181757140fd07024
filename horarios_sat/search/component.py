"""What is known of one component of a problem, and what a stage's turn can add to that."""

from collections.abc import Iterator, Sequence
from math import inf
from typing import Literal, NamedTuple

from horarios_sat.encoding.cuts import Cut
from horarios_sat.formulation.kinds import Plan
from horarios_sat.formulation.plans import violated_cases
from horarios_sat.formulation.structure import Structure
from horarios_sat.network.network import CaseId
from horarios_sat.search.control import Control
from horarios_sat.search.parameters import Parameters, StageName

Gain = Literal["timetable", "attempt", "bound", "infeasible"]


class Candidate(NamedTuple):
    """A plan that keeps every hard rule, and the weight of each soft case that it violates."""

    plan: Plan
    violated: dict[CaseId, int]

    @property
    def cost(self) -> int:
        return sum(self.violated.values())


class Attempt(NamedTuple):
    """A plan that is no timetable, and how many hard limits it breaks."""

    plan: Plan
    broken: int


class Finding(NamedTuple):
    """What one turn found, which is often nothing. An empty cut proves that no timetable exists.

    A stage that lends its turn to another names that one as the `finder`.
    """

    candidate: Candidate | None = None
    bound: int = 0
    cuts: Sequence[Cut] = ()
    attempt: Attempt | None = None
    finder: StageName | None = None


INFEASIBLE = Finding(cuts=[()])

# A stage is a generator. Each `next` is a turn: a fixed amount of work, which yields a finding.
# A stage may read its component, but only the engine changes it, between turns.
Stage = Iterator[Finding]


class Component:
    """Sections that no rule, professor, group or room ties to the rest of the problem.

    Its stages may follow the clock only if it has a `deadline`, which is a reading of
    `time.monotonic` or infinity.
    """

    def __init__(
        self,
        structure: Structure,
        sections: list[int],
        control: Control,
        parameters: Parameters,
        deadline: float | None,
    ) -> None:
        self.structure = structure
        self.sections = sections
        self.lessons = structure.lessons_in(sections)
        self.rules = structure.rules_on(sections)
        self.control = control
        self.seed = parameters.seed
        self.tuning = parameters.tuning
        self.deadline = deadline
        self.best: Candidate | None = None
        self.nearest: Attempt | None = None
        self.bound = 0
        self.cuts: list[Cut] = []
        self.is_infeasible = False

    @property
    def is_settled(self) -> bool:
        return self.is_infeasible or (self.best is not None and self.best.cost <= self.bound)

    @property
    def plan(self) -> Plan:
        """That of the best timetable, or else of the nearest attempt."""
        found = self.best or self.nearest
        return found.plan if found else {}

    @property
    def score(self) -> tuple[float, float]:
        """How many hard limits `plan` breaks, and then its cost. Less is better."""
        if self.best:
            return 0, self.best.cost
        return self.nearest.broken if self.nearest else inf, 0

    def candidate(self, plan: Plan) -> Candidate:
        """The plan with its true cost, which comes from the rules' direct checks."""
        return Candidate(plan, violated_cases(self.structure, plan, self.rules))

    def learn(self, finding: Finding) -> list[Gain]:
        """Keeps whatever is better than what was known, and says what that was."""
        gains: list[Gain] = []
        if finding.candidate and (0, finding.candidate.cost) < self.score:
            self.best = finding.candidate
            gains.append("timetable")
        if finding.attempt and (finding.attempt.broken, 0) < self.score:
            self.nearest = finding.attempt
            gains.append("attempt")
        if finding.bound > self.bound:
            self.bound = finding.bound
            gains.append("bound")
        self.cuts += finding.cuts
        if () in finding.cuts:
            self.is_infeasible = True
            gains.append("infeasible")
        return gains
