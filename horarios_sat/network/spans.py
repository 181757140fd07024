"""Literals that each stand for a span of a line, and what they say of each point of it."""

from bisect import bisect_left, bisect_right
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache
from itertools import chain, groupby, pairwise
from typing import NamedTuple

from horarios_sat.model.time import Interval
from horarios_sat.network.gates import FALSE
from horarios_sat.network.limits import Case
from horarios_sat.network.network import Network

# A literal, and the start and end of what it stands for.
Span = tuple[int, int, int]

# From this many spans over one point on, gates take their place.
_CROWD = 16
_FEW_SPANS = 1000


def is_crowded(starts: Sequence[int], length: int) -> bool:
    return any(later - earlier < length for earlier, later in pairwise(starts[::_CROWD]))


def thinned(network: Network, spans: Sequence[Span], tail: int = 0) -> Sequence[Span]:
    """Spans that cover the same points, each `tail` longer, but few of them over any point.

    The given ones are sorted, equally long, and never true over one point. Cut the line into
    blocks of their length: a point is covered by a span of its own block that starts no later, or
    by one of the block before that ends later. Both are running ORs, so the size is linear.
    """
    if tail:
        spans = [(literal, start, end + tail) for literal, start, end in spans]
    if len(spans) <= _CROWD:
        return spans
    length = spans[0][2] - spans[0][1]
    if not is_crowded([span[1] for span in spans], length):
        return spans
    thin: list[Span] = []
    for block, members in groupby(spans, lambda span: span[1] // length):
        literals, starts, ends = map(list, zip(*members, strict=True))
        if not tail:
            # The gates cannot see two true spans of one block, which always share a point.
            network.hard.at_most(literals, 1)
        edge = (block + 1) * length
        thin += zip(network.any_before(literals)[1:], starts, [*starts[1:], edge], strict=True)
        thin += zip(network.any_from(literals)[:-1], [edge, *ends[:-1]], ends, strict=True)
    return [span for span in thin if span[1] < span[2]]


def countable(network: Network, spans: Sequence[Span]) -> list[int]:
    """Literals of which as many are true as of such spans as `thinned` takes, but fewer."""
    length = spans[0][2] - spans[0][1] if spans else 0
    if len(spans) <= _CROWD or not is_crowded([span[1] for span in spans], length):
        return [span[0] for span in spans]
    blocks = groupby(spans, lambda span: span[1] // length)
    return [network.any_before(span[0] for span in block)[-1] for _, block in blocks]


def coverage(network: Network, spans: Sequence[Span]) -> list[tuple[int, int, list[int]]]:
    """Cuts the line at every start and end; gives each piece with the literals that cover it."""
    cuts = sorted({span[1] for span in spans} | {span[2] for span in spans})
    position = {cut: index for index, cut in enumerate(cuts)}
    if len(cuts) * len(spans) > _FEW_SPANS**2:
        network.expect(sum(position[end] - position[start] for _, start, end in spans))
    covering: list[list[int]] = [[] for _ in cuts]
    for literal, start, end in spans:
        for piece in range(position[start], position[end]):
            covering[piece].append(literal)
    return [(cuts[n], cuts[n + 1], literals) for n, literals in enumerate(covering) if literals]


def by_extent(spans: Iterable[Span]) -> dict[Interval, list[int]]:
    literals: defaultdict[Interval, list[int]] = defaultdict(list)
    for literal, start, end in spans:
        literals[start, end].append(literal)
    return literals


def limit_overlap(network: Network, case: Case, spans: Iterable[Span], most: int) -> None:
    """The case is violated just if more than `most` true spans cover some point."""
    literals_at = by_extent(spans)
    if len(literals_at) > _FEW_SPANS:
        starts = sorted({start for start, _ in literals_at})
        network.expect(sum(bisect_left(starts, b) - bisect_left(starts, a) for a, b in literals_at))
    find_peaks = peaks if len(literals_at) > _FEW_SPANS else _remembered_peaks
    at = literals_at.__getitem__
    groups = (
        at(extents[0]) if len(extents) == 1 else [*chain.from_iterable(map(at, extents))]
        for extents in find_peaks(frozenset(literals_at))
    )
    case.each_at_most(groups, most)


def peaks(extents: frozenset[Interval]) -> list[list[Interval]]:
    """The largest sets of extents that share a point. Any other such set is part of one."""
    found: list[list[Interval]] = []
    running: list[Interval] = []
    first_end = 0
    for extent in sorted(extents):
        if running and first_end <= extent[0]:
            found.append(running)
            running = [other for other in running if other[1] > extent[0]]
            first_end = min((other[1] for other in running), default=extent[1])
        first_end = min(first_end, extent[1]) if running else extent[1]
        running.append(extent)
    return [*found, running] if running else found


_remembered_peaks = lru_cache(maxsize=1024)(peaks)


class Segment(NamedTuple):
    """A piece of the line, and the literal that is true when a span covers it."""

    start: int
    end: int
    busy: int

    @property
    def length(self) -> int:
        return self.end - self.start


class Timeline:
    """Where some spans may be, as segments that each of them covers wholly or not at all."""

    def __init__(self, network: Network, spans: Sequence[Span]) -> None:
        self.segments = [
            Segment(start, end, network.any_of(literals))
            for start, end, literals in coverage(network, spans)
        ]
        self.cuts = sorted({edge for segment in self.segments for edge in segment[:2]})
        self._starts = [segment.start for segment in self.segments]

    @property
    def length(self) -> int:
        return sum(segment.length for segment in self.segments)

    def busy_at(self, point: int) -> int:
        index = bisect_right(self._starts, point) - 1
        inside = index >= 0 and point < self.segments[index].end
        return self.segments[index].busy if inside else FALSE


def pieces(intervals: Iterable[Interval], *timelines: Timeline) -> Iterator[Interval]:
    """The intervals, cut wherever any of the timelines is."""
    for start, end in intervals:
        cuts = {start, end}
        for timeline in timelines:
            cuts.update(
                timeline.cuts[bisect_left(timeline.cuts, start) : bisect_left(timeline.cuts, end)]
            )
        yield from pairwise(sorted(cuts))
