"""The formula that places some sections around others that are fixed."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import cached_property, partial

from horarios_sat.encoding.formula import FALSE
from horarios_sat.encoding.layout import Case, Kind, Layout, Plan, Pool, Slot
from horarios_sat.encoding.room_sets import room_sets
from horarios_sat.encoding.variables import Option, Variables, by_day, coverage
from horarios_sat.model.time import Interval, merged, touches

# Idle time is counted only where a resource has at most this share of its time to spare.
_NEARLY_FULL = 0.15


class Encoding:
    """Sections that are neither free nor fixed are left out, with the rules that need them.

    With nothing fixed, then, the formula is a relaxation: whatever it refutes is impossible.
    `checkpoint` is called now and then, so that a long encoding can be stopped.

    Without `soft` there are only hard rules. Without `rooms`, rooms are counted but not chosen:
    a far smaller relaxation, with the same start variables. `starts` narrows each kind's starts.
    """

    def __init__(
        self,
        layout: Layout,
        sections: Iterable[int],
        fixed: Plan | None = None,
        checkpoint: Callable[[], None] = lambda: None,
        *,
        soft: bool = True,
        rooms: bool = True,
        starts: Mapping[Kind, Sequence[int]] | None = None,
    ) -> None:
        self.layout = layout
        self.sections = dict.fromkeys(sections)
        self.variables = Variables(layout, fixed or {})
        self.formula = self.variables.formula
        # The literal that is true when a case of a soft rule is violated.
        self.excuses: dict[Case, int] = {}
        self._checkpoint = checkpoint
        self._times: dict[Kind, int] = {}

        cliques = sorted({each for section in self.sections for each in layout.cliques_of[section]})
        taken = {clique: self._taken(clique) for clique in cliques} if fixed else {}
        for section in self.sections:
            checkpoint()
            blocked = merged(s for c in layout.cliques_of[section] for s in taken.get(c, ()))
            for kind in layout.kinds_of[section]:
                self._declare(kind, starts[kind] if starts else kind.starts, blocked)
        for kind in self.variables.free:
            checkpoint()
            self._place(kind)
            if rooms or len(kind.pools) == 1:
                self._choose_pool(kind)
            else:
                self.variables.free_by_pool[kind] = {}
        for clique in cliques:
            checkpoint()
            self._keep_apart(layout.cliques[clique])
        if layout.pool_of:
            self._share_rooms()
        for index in layout.rules_on(self.sections):
            checkpoint()
            if self._applies(index, soft, rooms):
                layout.problem.rules[index].encode(self.variables, partial(self._excuse, index))

    def _applies(self, index: int, soft: bool, rooms: bool) -> bool:
        rule, fixed = self.layout.problem.rules[index], self.variables.fixed
        if (not soft and rule.weight is not None) or (not rooms and any(rule.room_traits())):
            return False
        scope = self.layout.scopes[index]
        return rule.monotone or all(each in self.sections or each in fixed for each in scope)

    def _excuse(self, rule: int, case: int) -> int:
        if self.layout.problem.rules[rule].weight is None:
            return FALSE
        if (rule, case) not in self.excuses:
            self.excuses[rule, case] = self.formula.new()
        return self.excuses[rule, case]

    def _taken(self, clique: int) -> list[Interval]:
        return [
            (slot.start, slot.start + slot.kind.duration)
            for section in self.layout.cliques[clique]
            if section not in self.sections
            for slot in self.variables.fixed.get(section, ())
        ]

    def _declare(self, kind: Kind, starts: Sequence[int], blocked: Sequence[Interval]) -> None:
        duration = kind.duration
        if blocked:
            starts = [start for start in starts if not touches(start, start + duration, blocked)]
        literals = self.formula.new_range(len(starts))
        ends = [start + duration for start in starts]
        self.variables.free[kind] = list(zip(literals, starts, ends, strict=True))

    def _place(self, kind: Kind) -> None:
        formula, options = self.formula, self.variables.free[kind]
        literals = [option[0] for option in options]
        if kind.count > 1 and kind.section in self.layout.once_a_day:
            # Counting days is far easier for the solver than counting starts.
            literals = [formula.any_of([o[0] for o in day]) for day in by_day(options).values()]
        formula.exactly(literals, kind.count)

    def _choose_pool(self, kind: Kind) -> None:
        formula, options = self.formula, self.variables.free[kind]
        if len(kind.pools) == 1:
            self.variables.free_by_pool[kind] = {kind.pools[0]: options}
            return
        by_pool: dict[Pool | None, list[Option]] = {pool: [] for pool in kind.pools}
        for literal, start, end in options:
            pools = [p for p in kind.pools if not (p and touches(start, end, p.closed))]
            choices = list(formula.new_range(len(pools)))
            formula.exactly([-literal, *choices], 1)
            for pool, choice in zip(pools, choices, strict=True):
                by_pool[pool].append((choice, start, end))
        self.variables.free_by_pool[kind] = dict(by_pool)

    def _keep_apart(self, clique: list[int]) -> None:
        kinds_of, free = self.layout.kinds_of, self.variables.free
        kinds = [
            kind for section in clique if section in self.sections for kind in kinds_of[section]
        ]
        if sum(kind.count for kind in kinds) < 2:
            return
        options = [option for kind in kinds for option in free[kind]]
        self.variables.limit_overlap(options, 1)
        load = sum(kind.count * kind.duration for kind in kinds)
        if max(map(self._time_for, kinds)) * (1 - _NEARLY_FULL) <= load:
            self._limit_idle_time(options, load)

    def _time_for(self, kind: Kind) -> int:
        if kind not in self._times:
            self._times[kind] = kind.minutes_covered([o[1] for o in self.variables.free[kind]])
        return self._times[kind]

    def _limit_idle_time(self, options: list[Option], load: int) -> None:
        """Implied: little of a nearly full week is idle. It lets the solver fill periods."""
        time = sum(end - start for start, end in merged({option[1:] for option in options}))
        if time - load <= time * _NEARLY_FULL:
            pieces = coverage(options)
            if time == load:
                for _, _, literals in pieces:
                    self.formula.add(literals)
            else:
                idle = [(-self.formula.any_of(cover), end - start) for start, end, cover in pieces]
                self.formula.weighted_at_most(idle, time - load)

    def _share_rooms(self) -> None:
        variables = self.variables
        pools = dict.fromkeys(pool for kind in variables.free for pool in kind.pools if pool)
        for pool in pools:
            self._checkpoint()
            options = [
                option
                for section in pool.sections
                for kind in self.layout.kinds_of[section]
                for option in variables.options_by_pool(kind).get(pool, ())
            ]
            variables.limit_overlap(options, len(pool.rooms))
        # Implied, but a pigeonhole for the solver: pools that serve the same lessons add up.
        for shared, kinds in room_sets(variables.free):
            self._checkpoint()
            if len(shared) > 1:
                options = [option for kind in kinds for option in variables.free[kind]]
                variables.limit_overlap(options, sum(len(pool.rooms) for pool in shared))

    def clause_for(self, cut: Iterable[Case]) -> list[int]:
        """In a whole component's formula, a case with no literal can never be violated."""
        return [self.excuses[case] for case in cut if case in self.excuses] or [FALSE]

    def plan(self, model: Sequence[int]) -> Plan:
        """The free sections' slots in a model, which lists variables 1, 2... with their signs."""
        slots: dict[int, list[Slot]] = {section: [] for section in self.sections}
        for kind, by_pool in self.variables.free_by_pool.items():
            slots[kind.section] += [
                Slot(kind, start, pool)
                for pool, options in by_pool.items()
                for literal, start, _ in options
                if model[literal - 1] > 0
            ]
        return {section: tuple(placed) for section, placed in slots.items()}

    def literals(self, slots: Iterable[Slot]) -> list[int]:
        """The literals that put lessons in these slots."""
        return list(map(self._literal_of.__getitem__, slots))

    @cached_property
    def _literal_of(self) -> dict[tuple[Kind, int, Pool | None], int]:
        return {
            (kind, start, pool): literal
            for kind, by_pool in self.variables.free_by_pool.items()
            for pool, options in by_pool.items()
            for literal, start, _ in options
        }
