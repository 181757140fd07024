"""The limits that keep lessons apart: in cliques, in divided groups and in pools.

Each is stated for the weeks that its own lessons tell apart, and for no combination of parts.
"""

from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence

from horarios_sat.formulation.competition import contested_sets, demands_of
from horarios_sat.formulation.kinds import Kind, Pool
from horarios_sat.formulation.structure import Structure
from horarios_sat.model.time import merged
from horarios_sat.network.spans import Span, Timeline, coverage, limit_overlap, thinned
from horarios_sat.rules.batch import Batch, least_minutes
from horarios_sat.rules.draft import Draft

# A clique gets hints on its idle time only if it has at most this share of its time to spare.
_NEARLY_FULL = 0.15
# Nor does it get them if it has more distinct weeks than this.
_MOST_HINTED_WEEKS = 4
# SAT needs no hint to see that so few professors are too few for some lessons.
_FEW_PROFESSORS = 4


class Clashes:
    """`free` has the batches that the network places. `batches` also gives those that are fixed."""

    def __init__(
        self,
        structure: Structure,
        draft: Draft,
        free: Mapping[Kind, Batch],
        batches: Callable[[Iterable[Kind]], list[Batch]],
        checkpoint: Callable[[], None],
    ) -> None:
        self._structure = structure
        self._draft = draft
        self._network = draft.network
        self._free = free
        self._batches = batches
        self._checkpoint = checkpoint
        self._running: dict[Batch, Sequence[Span]] = {}
        self._busy_spans: dict[tuple[Batch, ...], Sequence[Span]] = {}
        self._times: dict[Kind, int] = {}

    def running(self, batches: Iterable[Batch]) -> list[Span]:
        """Spans such that the true ones over any moment number the lessons running then."""
        found: list[Span] = []
        for batch in batches:
            if batch not in self._running:
                self._running[batch] = thinned(self._network, batch.options)
            found += self._running[batch]
        return found

    def _kinds(self, sections: Iterable[int]) -> list[Kind]:
        return [kind for each in sections for kind in self._structure.kinds_of[each]]

    def _weeks(self, kinds: Sequence[Kind]) -> list[Draft]:
        """A draft for each week in which clashes among these kinds must be looked for."""
        if self._structure.problem.weeks == 1:
            return [self._draft]
        return [self._draft.in_weeks(each[:1]) for each in self._structure.busiest_weeks(kinds)]

    def keep_apart(self, clique: Sequence[int]) -> None:
        """Forbids the lessons of a clique to overlap."""
        kinds = self._kinds(clique)
        free = [kind for kind in kinds if kind in self._free]
        # The free lessons already avoid the fixed ones that run in every week.
        limited = free + [kind for kind in kinds if not (kind.runs_always or kind in self._free)]
        if not free or (len(limited) == 1 and limited[0].most < 2):
            return
        # If they all have a professor who is a pool, the limits of that pool keep them apart.
        own_pools = self._structure.own_pools
        if not (
            own_pools(free[0]) and set(own_pools(free[0])).intersection(*map(own_pools, kinds))
        ):
            batches = self._batches(limited)
            for week in self._weeks(limited):
                spans = self.running(week.in_own_weeks(batches))
                limit_overlap(self._network, self._network.hard, spans, 1)
        self._limit_idle_time(free)

    def _time_for(self, kind: Kind) -> int:
        if kind not in self._times:
            starts = [start for _, start, _ in self._free[kind].options]
            self._times[kind] = kind.minutes_covered(starts)
        return self._times[kind]

    def _least_load(self, kinds: list[Kind]) -> int:
        """The least time that the lessons take, over all the weeks."""
        all_weeks = self._structure.problem.weeks
        if all_weeks == 1:
            return least_minutes(map(self._free.__getitem__, kinds))
        by_weeks: dict[int, list[Batch]] = {}
        for kind in kinds:
            by_weeks.setdefault(kind.fewest_weeks(all_weeks), []).append(self._free[kind])
        return sum(weeks * least_minutes(batches) for weeks, batches in by_weeks.items())

    def _limit_idle_time(self, kinds: list[Kind]) -> None:
        """Hints that nearly full weeks have little idle time, which helps SAT to fill them."""
        structure, network = self._structure, self._network
        all_weeks = structure.problem.weeks
        load = self._least_load(kinds)
        if max(map(self._time_for, kinds)) * all_weeks * (1 - _NEARLY_FULL) > load:
            return
        distinct, batches = structure.distinct_weeks(kinds), self._batches(kinds)
        if len(distinct) > _MOST_HINTED_WEEKS:
            return
        # The spans of each distinct week, and how many weeks it stands for.
        weeks = [
            (self.running(self._draft.in_weeks(each[:1]).in_own_weeks(batches)), len(each))
            for each in distinct
        ]
        time = sum(
            times * (end - start)
            for spans, times in weeks
            for start, end in merged({(a, b) for _, a, b in spans})
        )
        if time == load:
            for spans, _ in weeks:
                for _, _, literals in coverage(network, spans):
                    network.hint().at_least(literals, 1)
        elif time - load <= time * _NEARLY_FULL:
            segments = [
                (s, times) for spans, times in weeks for s in Timeline(network, spans).segments
            ]
            minutes = [segment.length * times for segment, times in segments]
            network.hint().at_least([segment.busy for segment, _ in segments], load, minutes)

    def keep_divisions_apart(self, divisions: Sequence[Sequence[int]]) -> None:
        """At any moment, at most one of a group's divisions, or the whole of it, has lessons."""
        kinds = list(map(self._kinds, divisions))
        everything = [kind for own in kinds for kind in own]
        if not any(kind in self._free for kind in everything):
            return
        for week in self._weeks(everything):
            whole, *parts = (week.in_own_weeks(self._batches(own)) for own in kinds)
            spans = [*self.running(whole), *(span for each in parts for span in self._busy(each))]
            limit_overlap(self._network, self._network.hard, spans, 1)

    def _busy(self, batches: list[Batch]) -> Sequence[Span]:
        """Spans of which one is true over a moment if any of the lessons is running then."""
        if (key := tuple(batches)) not in self._busy_spans:
            segments = Timeline(self._network, self.running(batches)).segments
            self._busy_spans[key] = [(busy, start, end) for start, end, busy in segments]
        return self._busy_spans[key]

    def share_pools(self) -> None:
        """Limits the lessons that run at once in each pool to its number of resources."""
        network, demands = self._network, list(demands_of(self._structure, self._free))
        for pool in dict.fromkeys(each for _, candidates in demands for each in candidates):
            self._checkpoint()
            if isinstance(pool, Pool):
                kinds = self._kinds(pool.sections)
                batches = self._batches(kinds)
                for week in self._weeks(kinds):
                    spans = [
                        s for each in week.in_own_weeks(batches) for s in self._uses(each, pool)
                    ]
                    limit_overlap(network, network.hard, spans, len(pool.names))
        # Lessons that choose among several pools cannot outnumber all their resources together.
        for shared, kinds in contested_sets(demands):
            self._checkpoint()
            if len(shared) > (_FEW_PROFESSORS if any(each.is_professor for each in shared) else 1):
                resources = sum(len(pool.names) for pool in shared)
                for week in self._weeks(kinds):
                    spans = self.running(week.in_own_weeks(self._batches(kinds)))
                    limit_overlap(network, network.hint(), spans, resources)

    def _uses(self, batch: Batch, pool: Pool) -> Iterator[Span]:
        """Spans such that the true ones over any moment number what the batch takes of the pool."""
        if pool.is_professor:
            ways = [each.get(pool.names[0], ()) for each in batch.with_professors]
            if pool.names[0] in batch.section.professors:
                yield from self.running([batch])
        else:
            ways = [each.get(pool.names, ()) for each in (batch.in_rooms, *batch.in_other_rooms)]
        for options in ways:
            yield from thinned(self._network, batch.taking(self._network, options))
