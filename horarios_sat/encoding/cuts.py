"""Counting cuts: small sets of soft cases that a counting argument shows cannot all be kept.

The cases that take part are those that ban starts, such as a teacher's unwanted times, and those on
weekly loads. Keeping a case disconnects lanes from bins: it takes starts away from the lessons.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from horarios_sat.encoding.counts import Count, all_counts
from horarios_sat.encoding.flow import Flow
from horarios_sat.encoding.load_counts import load_counts
from horarios_sat.formulation.kinds import Kind
from horarios_sat.formulation.structure import Structure
from horarios_sat.network.network import CaseId

# At least one of these cases is violated. An empty cut says that there is no timetable.
Cut = tuple[CaseId, ...]


def _counts(
    structure: Structure,
    sections: Iterable[int],
    surely_free: Callable[[Kind], Sequence[int]] | None,
) -> Iterator[Count]:
    """All the counts. Where lessons may be left out, nothing has to fit, and so there are none."""
    if not structure.may_leave_out:
        sections = list(sections)
        yield from all_counts(structure, sections, surely_free)
        yield from load_counts(structure, sections)


class FlowCheck:
    """Checks whether one count can be met while some soft cases are kept.

    `bans` gives, for each kind and start, the cases that a lesson there would violate.
    """

    def __init__(self, count: Count, bans: dict[Kind, dict[int, frozenset[CaseId]]]) -> None:
        self.count = count
        self.flow = Flow(
            count.demands, [(lane.job, lane.capacity) for lane in count.lanes], count.bins
        )
        self._kept: frozenset[CaseId] = frozenset()
        # The sets of kept cases under which the count is already known to be met.
        self._holding: set[frozenset[CaseId]] = set()
        # For each lane, masks of bins by the cases that ban them. The lane is connected to a mask
        # while none of those cases is kept.
        self._ways: list[dict[frozenset[CaseId], int]] = []
        self._lanes_of: dict[CaseId, dict[int, None]] = {}
        for index, lane in enumerate(count.lanes):
            ways: dict[frozenset[CaseId], int] = {}
            for kind, uses in lane.uses.items():
                banned = bans.get(kind, {})
                for start, bins in uses.items():
                    cases = banned.get(start, frozenset())
                    ways[cases] = ways.get(cases, 0) | bins
            for case, bins in lane.unless_kept:
                ways[frozenset([case])] = ways.get(frozenset([case]), 0) | bins
            self._ways.append(ways)
            for cases in ways:
                for case in cases:
                    self._lanes_of.setdefault(case, {})[index] = None
            self._connect(index)
        self._cases = frozenset(self._lanes_of)

    def _connect(self, lane: int) -> None:
        reach = 0
        for cases, bins in self._ways[lane].items():
            if cases.isdisjoint(self._kept):
                reach |= bins
        self.flow.connect(lane, reach)

    def stuck_jobs(self, kept: frozenset[CaseId]) -> set[int]:
        """The jobs that do not fit while these cases are kept. It is empty if the count is met."""
        if kept in self._holding:
            return set()
        changed, self._kept = kept ^ self._kept, kept
        for lane in {lane for case in changed for lane in self._lanes_of[case]}:
            self._connect(lane)
        stuck = self.flow.stuck_jobs()
        if not stuck:
            self._holding.add(kept)
        return stuck

    def conflicts(
        self, given_up: Collection[CaseId], weight: Callable[[CaseId], int]
    ) -> Iterator[list[CaseId]]:
        """Minimal sets of cases that cannot all be kept, among those that are not `given_up`.

        After each set, its lightest case is given up too. An empty set means that the count fails
        even with no case kept.
        """
        kept = self._cases.difference(given_up)
        while stuck := self.stuck_jobs(kept):
            lanes = self.count.lanes
            needed = frozenset(
                case for case in kept if any(lanes[n].job in stuck for n in self._lanes_of[case])
            )
            # Light cases are dropped first, since a cut of heavy ones raises the bound most.
            for case in sorted(needed, key=lambda case: (weight(case), case)):
                if self.stuck_jobs(needed - {case}):
                    needed -= {case}
            yield sorted(needed)
            if not needed:
                return
            kept -= {min(needed, key=lambda case: (weight(case), case))}


class CutFinder:
    """Finds cuts among the rules on some sections.

    Leaving other sections and rules out only loosens a count, so the cuts hold with them too.
    """

    def __init__(
        self, structure: Structure, sections: Iterable[int], checkpoint: Callable[[], None]
    ) -> None:
        self._structure = structure
        self._checkpoint = checkpoint
        sections = list(sections)
        bans = self._bans(structure.rules_on(sections))
        self._checks = []

        def surely_free(kind: Kind) -> list[int]:
            return [start for start in kind.starts if start not in bans.get(kind, ())]

        for count in _counts(structure, sections, surely_free):
            checkpoint()
            self._checks.append(FlowCheck(count, bans))

    def _bans(self, rules: list[int]) -> dict[Kind, dict[int, frozenset[CaseId]]]:
        """For each kind and start, the soft cases that it would violate by itself."""
        bans: dict[Kind, dict[int, frozenset[CaseId]]] = {}
        for index in rules:
            self._checkpoint()
            if not self._structure.problem.rules[index].weight:
                continue
            for key, offends, subjects in self._structure.problem.surveys[index].bans:
                case = CaseId(index, *key)
                kinds = (k for each in subjects for k in self._structure.sure_kinds_for(each))
                for kind in (k for k in kinds if not key.week or k.surely_runs_in(key.week)):
                    banned = bans.setdefault(kind, {})
                    for start in kind.starts:
                        if offends(start, start + kind.duration):
                            banned[start] = banned.get(start, frozenset()) | {case}
        return bans

    def cuts(self, violated: Iterable[CaseId]) -> list[Cut]:
        """Cuts that contain none of the violated cases. There are none if every count is met."""
        given_up = set(violated)
        found: dict[Cut, None] = {}
        for check in self._checks:
            self._checkpoint()
            for cases in check.conflicts(given_up, self._structure.weight):
                if not cases:
                    return [()]
                found[tuple(cases)] = None
        return list(found)


def check_hard_counts(
    structure: Structure,
    sections: Iterable[int],
    checkpoint: Callable[[], None],
    thorough: bool = False,
) -> Iterator[tuple[FlowCheck, set[int]]]:
    """Checks each count with no soft case kept, and yields its check and its stuck jobs.

    If any job is stuck, there is no timetable. With `thorough`, counts that seem to have time to
    spare are checked too.
    """
    for count in _counts(structure, sections, None if thorough else lambda kind: kind.starts):
        checkpoint()
        check = FlowCheck(count, {})
        yield check, check.stuck_jobs(frozenset())


class FailedCount(NamedTuple):
    """A count of the sections that are at fault, and the amount of demand that does not fit."""

    failed: Count
    shortfall: int


def failed_counts(
    structure: Structure,
    sections: Iterable[int],
    checkpoint: Callable[[], None],
    thorough: bool = False,
) -> Iterator[FailedCount]:
    """The counts that fail on the hard rules alone."""
    for check, stuck in check_hard_counts(structure, sections, checkpoint, thorough):
        if stuck:
            count, shortfall = check.count, check.flow.shortfall()
            stuck, served = check.flow.all_stuck_jobs(), {lane.job for lane in count.lanes}
            involved = {k.section for lane in count.lanes if lane.job in stuck for k in lane.uses}
            if count.unit in ("minute", "period", "most load") and stuck <= served:
                # The jobs that do fit would only blur the figures that explain the failure.
                demands = [each if job in stuck else 0 for job, each in enumerate(count.demands)]
                count = count._replace(demands=demands, sections=sorted(involved))
            yield FailedCount(count, shortfall)
