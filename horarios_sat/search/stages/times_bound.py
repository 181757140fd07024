"""A lower bound from times alone, and then a search for rooms that add no cost to those times.

RC2 gets much further on the network without its choices of rooms. This stage starts only on hard
problems, so it can also afford to look for small cores: in clusters of sections, and by shrinking.
"""

from collections.abc import Generator, Iterable
from functools import partial
from itertools import count

from horarios_sat.encoding.encoder import Encoding
from horarios_sat.encoding.formula import Formula
from horarios_sat.formulation.formulation import Formulation
from horarios_sat.formulation.kinds import Plan
from horarios_sat.model.errors import InternalError
from horarios_sat.network.relaxation import relaxed
from horarios_sat.search.component import Component, Finding, Stage
from horarios_sat.search.oracle import Oracle
from horarios_sat.search.stages.annealing import Annealer
from horarios_sat.search.stages.clusters import Scope, clusters
from horarios_sat.search.stages.prover import Prover

_CONFLICTS_IN_A_CLUSTER = 1000
_CONFLICTS_TO_SHRINK = 300
_CONFLICTS_IN_THE_WHOLE = 2000
_CLUSTER_SIZES = (1, 8, 16)
_CALLS_FOR_OTHER_TIMES = 30


def times_bound(component: Component, formulation: Formulation, annealer: Annealer) -> Stage:
    prover = _TimesProver(component, formulation)
    yield from prover.prove()
    times = formulation.plan(prover.oracle.model(), has_rooms=False)
    if not formulation.room_inputs:
        yield Finding(component.candidate(times))
    elif "room-assignment" not in component.tuning.without:
        prover.keep_to_costless_rooms()
        # When the annealer finds no rooms for these times, it ends near others that it could try.
        hint: Plan | None = times
        for attempt in count():
            if hint is None:
                return
            times = (yield from prover.optimal_times_near(hint)) or times
            hint = yield from annealer.assign_rooms(times, attempt)


class _TimesProver(Prover):
    def __init__(self, component: Component, formulation: Formulation) -> None:
        checkpoint = component.control.checkpoint
        network = relaxed(formulation.network, formulation.room_inputs, True, checkpoint)
        self._formulation = formulation
        self._encoding = encoding = Encoding(network, checkpoint)
        super().__init__(component, encoding, Oracle(encoding.formula, component.control))
        # These cases lost their terms on rooms, so a cut that names one need not hold here.
        self._weakened = {
            name
            for name, case in network.soft.items()
            if case.limits != formulation.network.soft[name].limits
        }
        self._cuts_seen = 0
        # For each assumption, the sections that it is about.
        self._scopes: dict[int, Scope] = {}
        scopes = {rule: frozenset(component.structure.scopes[rule]) for rule in component.rules}
        for case, charges in encoding.charges.items():
            for charge in charges:
                self._scopes.setdefault(-charge.literal, scopes[case.rule])
        self._assumptions_by_scope = self._by_scope(self.cores.assumptions())
        self._plan_followed: Plan | None = None
        self._follows_best_plan = True

    def prove(self) -> Stage:
        """Ends when the oracle's model costs just the bound."""
        for size in _CLUSTER_SIZES:
            for cluster in clusters(list(self._assumptions_by_scope), size):
                inside = partial(self._assumptions_inside, cluster)
                yield from self.relax_cores(inside, _CONFLICTS_IN_A_CLUSTER)
        while True:
            # The sums that new cores add wait for the next pass, since cores with them are larger.
            this_pass = set(self.cores.assumptions())
            among = partial(self._assumptions_among, this_pass)
            answer = yield from self.relax_cores(among, _CONFLICTS_IN_THE_WHOLE)
            if answer is False:
                raise InternalError("a problem that has a timetable has no times")
            all_hold = answer and this_pass.issuperset(self.cores.assumptions())
            if all_hold and not self.cores.next_stratum():
                yield Finding(bound=self.cores.bound)
                return

    def keep_to_costless_rooms(self) -> None:
        """Keeps only times that leave enough rooms that cost nothing.

        That rules out valid timetables, so from then on no core may raise the bound.
        """
        self._follows_best_plan = False
        counts = Formula(self.cores.new_variable())
        for limit in self._formulation.costless_room_limits():
            counts.enforce(limit)
        self.oracle.extend(counts)

    def optimal_times_near(self, hint: Plan) -> Generator[Finding, None, Plan | None]:
        self.oracle.prefer(self._formulation.time_literals(hint))
        for _ in range(_CALLS_FOR_OTHER_TIMES):
            answer = yield from self.solve(self.cores.assumptions(), _CONFLICTS_IN_THE_WHOLE)
            if answer is not None:
                break
        return self._formulation.plan(self.oracle.model(), has_rooms=False) if answer else None

    def begin_turn(self) -> None:
        """Takes in the other stages' cuts, and searches near the best timetable."""
        cuts = self.component.cuts[self._cuts_seen :]
        self._cuts_seen += len(cuts)
        for cut in filter(self._weakened.isdisjoint, cuts):
            self.oracle.add_clause(self._encoding.clause_for(cut))
        if self._follows_best_plan and self._plan_followed is not self.component.plan:
            self._plan_followed = self.component.plan
            self.oracle.prefer(self._formulation.time_literals(self._plan_followed))

    def relax(self, core: list[int]) -> Stage:
        """First drops from the core each scope that it can do without, the lightest first."""
        by_scope = self._by_scope(core)
        lightest = {scope: min(map(self.cores.weight, own)) for scope, own in by_scope.items()}
        for scope in sorted(by_scope, key=lambda each: (lightest[each], -len(each))):
            rest = [each for each in core if self._scopes[each] != scope]
            if 0 < len(rest) < len(core):
                answer = yield from self.solve(rest, _CONFLICTS_TO_SHRINK)
                if answer is False:
                    core = self.oracle.core()
        whole_scope = frozenset[int]().union(*(self._scopes[each] for each in core))
        self._scopes |= dict.fromkeys(self.cores.relax(core), whole_scope)
        self._assumptions_by_scope = self._by_scope(self.cores.assumptions())

    def _assumptions_inside(self, cluster: Scope) -> list[int]:
        by_scope = self._assumptions_by_scope
        return [each for scope, own in by_scope.items() if scope <= cluster for each in own]

    def _assumptions_among(self, literals: set[int]) -> list[int]:
        return [each for each in self.cores.assumptions() if each in literals]

    def _by_scope(self, assumptions: Iterable[int]) -> dict[Scope, list[int]]:
        found: dict[Scope, list[int]] = {}
        for literal in assumptions:
            found.setdefault(self._scopes[literal], []).append(literal)
        return found
