"""Time is a count of minutes from the start of day 1. Intervals are half open."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence

DAY = 24 * 60
DAY_NAMES = ("seg", "ter", "qua", "qui", "sex", "sab", "dom")

Interval = tuple[int, int]


def at(day: int, hour: int, minute: int = 0) -> int:
    """The moment `hour`:`minute` of `day`, where days count from 1."""
    return (day - 1) * DAY + hour * 60 + minute


def day_of(moment: int) -> int:
    return moment // DAY + 1


def clock(minutes: int) -> str:
    return f"{minutes // 60}:{minutes % 60:02}"


def by_day(intervals: Iterable[Interval]) -> Iterator[tuple[int, int, int]]:
    """The intervals cut at midnight. Each piece is a day, and a start and end within that day."""
    for start, end in intervals:
        for day in range(day_of(start), day_of(end - 1) + 1):
            yield day, max(start - at(day, 0), 0), min(end - at(day, 0), DAY)


def merged(intervals: Iterable[Interval]) -> tuple[Interval, ...]:
    """The same minutes as sorted intervals that neither overlap nor touch."""
    result: list[Interval] = []
    for start, end in sorted(intervals):
        if result and start <= result[-1][1]:
            result[-1] = (result[-1][0], max(end, result[-1][1]))
        else:
            result.append((start, end))
    return tuple(result)


def touches(start: int, end: int, intervals: Sequence[Interval]) -> bool:
    """Whether `start` to `end` overlaps any of the merged `intervals`."""
    before_end = bisect_right(intervals, (end, 0))
    return before_end > 0 and intervals[before_end - 1][1] > start


def minutes_outside(start: int, end: int, intervals: Sequence[Interval]) -> int:
    """How much of `start` to `end` lies in none of the merged `intervals`."""
    inside = sum(min(end, b) - max(start, a) for a, b in intervals if a < end and start < b)
    return end - start - inside if start < end else 0


def parts_outside(start: int, end: int, intervals: Sequence[Interval]) -> Iterator[Interval]:
    """The stretches of `start` to `end` that lie in none of the merged `intervals`."""
    for begin, finish in intervals:
        if start < finish and begin < end:
            if start < begin:
                yield start, min(begin, end)
            start = finish
    if start < end:
        yield start, end
