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


def day_name(day: int) -> str:
    return DAY_NAMES[day - 1] if 1 <= day <= len(DAY_NAMES) else f"day {day}"


def clock(minutes: int) -> str:
    return f"{minutes // 60}:{minutes % 60:02}"


def moment_text(moment: int) -> str:
    return f"{day_name(day_of(moment))} {clock(moment % DAY)}"


def hours_text(start: int, end: int) -> str:
    return f"{clock(start % DAY)}-{clock((end - 1) % DAY + 1)}"


def interval_text(start: int, end: int) -> str:
    if end - start > DAY:
        return f"{moment_text(start)} to {moment_text(end)}"
    return f"{day_name(day_of(start))} {hours_text(start, end)}"


def by_day(intervals: Iterable[Interval]) -> Iterator[tuple[int, int, int]]:
    """The intervals cut at midnight: each piece's day, and its minutes of that day."""
    for start, end in intervals:
        for day in range(day_of(start), day_of(end - 1) + 1):
            yield day, max(start - at(day, 0), 0), min(end - at(day, 0), DAY)


def times_text(intervals: Iterable[Interval]) -> list[str]:
    """Days with the same hours go together: "seg..qui 8:00-9:40", or "sex" for all of it."""
    days: dict[Interval, list[int]] = {}
    for day, start, end in by_day(intervals):
        days.setdefault((start, end), []).append(day)
    texts = []
    for hours, alike in days.items():
        names = list(map(day_name, alike))
        in_a_row = len(alike) > 2 and alike[-1] - alike[0] + 1 == len(alike)
        when = f"{names[0]}..{names[-1]}" if in_a_row else "/".join(names)
        texts.append(when if hours == (0, DAY) else f"{when} {hours_text(*hours)}")
    return texts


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
