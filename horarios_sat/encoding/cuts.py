"""Counting cuts: small sets of preferences that a count shows cannot all be kept."""

from collections.abc import Callable, Collection, Iterable, Iterator

from horarios_sat.encoding.counts import Count, all_counts
from horarios_sat.encoding.flow import Flow
from horarios_sat.encoding.layout import Case, Kind, Layout
from horarios_sat.rules.base import WHOLE_WEEK

# At least one of these cases is violated. An empty cut says that there is no timetable.
Cut = tuple[Case, ...]


class Tally:
    """One count, asked again and again whether it holds with some of the preferences kept."""

    def __init__(self, count: Count, bans: dict[Kind, dict[int, frozenset[int]]]) -> None:
        self.count = count
        self.flow = Flow(count.demands, [lane[:2] for lane in count.lanes], count.bins)
        self._kept: frozenset[int] = frozenset()
        self._holding: set[frozenset[int]] = set()
        # For each lane, the bins that it reaches while none of a set of rules is kept.
        self._ways: list[dict[frozenset[int], int]] = []
        self._lanes_of: dict[int, dict[int, None]] = {}
        for index, lane in enumerate(count.lanes):
            ways: dict[frozenset[int], int] = {}
            for kind, uses in lane.uses.items():
                banned = bans.get(kind, {})
                for start, bins in uses.items():
                    rules = banned.get(start, frozenset())
                    ways[rules] = ways.get(rules, 0) | bins
            self._ways.append(ways)
            for rules in ways:
                for rule in rules:
                    self._lanes_of.setdefault(rule, {})[index] = None
            self._connect(index)
        self._rules = frozenset(self._lanes_of)

    def _connect(self, lane: int) -> None:
        reach = 0
        for rules, bins in self._ways[lane].items():
            if rules.isdisjoint(self._kept):
                reach |= bins
        self.flow.connect(lane, reach)

    def stuck_jobs(self, kept: frozenset[int]) -> set[int]:
        if kept in self._holding:
            return set()
        changed, self._kept = kept ^ self._kept, kept
        for lane in {lane for rule in changed for lane in self._lanes_of[rule]}:
            self._connect(lane)
        stuck = self.flow.stuck_jobs()
        if not stuck:
            self._holding.add(kept)
        return stuck

    def clashes(
        self, given_up: Collection[int], weight: Callable[[int], int]
    ) -> Iterator[list[int]]:
        """Disjoint minimal sets of the other preferences under which the count fails."""
        kept = self._rules.difference(given_up)
        while stuck := self.stuck_jobs(kept):
            lanes = self.count.lanes
            needed = frozenset(
                r for r in kept if any(lanes[n].job in stuck for n in self._lanes_of[r])
            )
            # Light ones go first: a cut of heavy preferences raises the bound most.
            for rule in sorted(needed, key=lambda rule: (weight(rule), rule)):
                if self.stuck_jobs(needed - {rule}):
                    needed -= {rule}
            yield sorted(needed)
            if not needed:
                return
            kept -= {min(needed, key=lambda rule: (weight(rule), rule))}


class Counter:
    """Finds the cuts of some whole components."""

    def __init__(
        self, layout: Layout, sections: Iterable[int], checkpoint: Callable[[], None]
    ) -> None:
        self._layout = layout
        self._checkpoint = checkpoint
        sections = list(sections)
        bans = self._bans(layout.rules_on(sections))
        self._tallies = []

        def surely_free(kind: Kind) -> list[int]:
            return [start for start in kind.starts if start not in bans.get(kind, ())]

        for count in all_counts(layout, sections, surely_free):
            checkpoint()
            self._tallies.append(Tally(count, bans))

    def _bans(self, rules: list[int]) -> dict[Kind, dict[int, frozenset[int]]]:
        """For each kind and start, the soft rules that it would violate by itself."""
        bans: dict[Kind, dict[int, frozenset[int]]] = {}
        for index in rules:
            self._checkpoint()
            rule = self._layout.problem.rules[index]
            if allows := rule.start_filter:
                for kind in self._layout.kinds_for(rule.subjects[0]):
                    banned = bans.setdefault(kind, {})
                    for start in kind.starts:
                        if not allows(start, start + kind.duration):
                            banned[start] = banned.get(start, frozenset()) | {index}
        return bans

    def cuts(self, violated: Iterable[Case]) -> list[Cut]:
        """Cuts that violating just these cases does not satisfy; none if every count holds."""
        given_up = {rule for rule, _ in violated}
        found: dict[Cut, None] = {}
        for tally in self._tallies:
            self._checkpoint()
            for rules in tally.clashes(given_up, lambda rule: self._layout.weight((rule, 0))):
                if not rules:
                    return [()]
                found[tuple((rule, WHOLE_WEEK) for rule in rules)] = None
        return list(found)


def overload(
    layout: Layout, sections: Iterable[int], checkpoint: Callable[[], None], thorough: bool = False
) -> tuple[Count, list[int], int] | None:
    """A count that fails with no preference kept, the sections at fault, and what they lack."""
    for count in all_counts(layout, sections, None if thorough else lambda kind: kind.starts):
        checkpoint()
        tally = Tally(count, {})
        if stuck := tally.stuck_jobs(frozenset()):
            served = {lane.job for lane in count.lanes}
            involved = {k.section for lane in count.lanes if lane.job in stuck for k in lane.uses}
            traceable = count.unit != "professor" and stuck <= served
            return count, sorted(involved if traceable else count.sections), tally.flow.shortfall()
    return None
