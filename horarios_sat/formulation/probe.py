"""Adding a rule to a network, and learning about a rule by building its network alone."""

from functools import cache

from horarios_sat.formulation.kinds import Kind
from horarios_sat.formulation.size import TooLarge
from horarios_sat.formulation.structure import Structure
from horarios_sat.network.cost import Cost
from horarios_sat.network.gates import SizeLimitExceeded
from horarios_sat.network.limits import Case
from horarios_sat.network.network import CaseId, Network
from horarios_sat.network.spans import Span
from horarios_sat.rules.base import Rule
from horarios_sat.rules.batch import Batch
from horarios_sat.rules.cases import CaseKey
from horarios_sat.rules.draft import Draft, new_options
from horarios_sat.rules.weekly import add_limits, weeks_of_case


def add_rule(draft: Draft, index: int, rule: Rule, cost: Cost | None) -> None:
    """Adds a rule's limits to the draft's network. `index` is its position in the problem."""
    network, cases = draft.network, dict[CaseKey, Case]()

    def case(key: CaseKey) -> Case:
        if cost is None:
            return network.hard
        if key not in cases:
            weeks = len(weeks_of_case(rule, draft.problem, key.week)) if key.week else 1
            own_cost = cost._replace(weight=cost.weight * weeks) if key.week else cost
            cases[key] = network.case(CaseId(index, *key), own_cost)
        return cases[key]

    try:
        add_limits(rule, draft, case)
    except SizeLimitExceeded as limit:
        raise TooLarge(rule, limit) from None


class Probe:
    """Answers questions about a rule by building its network alone, over every listed start."""

    def __init__(self, structure: Structure) -> None:
        self._structure = structure
        self._is_monotone: dict[int, bool] = {}

    def is_monotone(self, rule: int) -> bool:
        """Whether the rule is monotone: placing more lessons never mends a violation of it."""
        if rule not in self._is_monotone:
            survey = self._structure.problem.surveys[rule]
            self._is_monotone[rule] = not survey.needs_network or (
                not survey.reads and self._network(rule, None).is_monotone()
            )
        return self._is_monotone[rule]

    def greatest_multiple(self, rule: int) -> int:
        """An upper bound on the rule's cost, as a multiple of its weight. It is 0 if hard."""
        problem = self._structure.problem
        survey, cost = problem.surveys[rule], problem.rules[rule].cost
        if cost is None:
            return 0
        if cost.step is None and not survey.needs_network:
            cases = len(survey.bans) + len(survey.closings) + len(survey.exclusions)
            return cases * problem.weeks
        return self._network(rule, cost._replace(weight=1)).greatest_cost()

    def _network(self, rule: int, cost: Cost | None) -> Network:
        problem, network = self._structure.problem, Network()
        survey = problem.surveys[rule]

        minds_rooms = bool(survey.room_sets or survey.closings)
        # To see whether a rule is monotone, no lesson may be taken for granted.
        may_leave_out = cost is None or self._structure.may_leave_out

        @cache
        def batch(kind: Kind) -> Batch:
            def options() -> list[Span]:
                return new_options(network, kind.lesson.starts, kind.duration)

            takes = [
                {pick: options() for pick in each.candidates if minds_rooms or each.what != "room"}
                for each in kind.requirements
            ]
            # These inputs say that a lesson is kept, so that every input adds to the timetable.
            left_out = [-kept for kept in network.inputs(kind.most * may_leave_out)]
            return kind.batch(options(), takes, left_out)

        draft = Draft(
            problem, network, lambda each: list(map(batch, self._structure.kinds_for(each)))
        )
        add_rule(draft, rule, problem.rules[rule], cost)
        return network
