"""Sets of weeks. Every week has the same days, and a lesson runs at one time in some of them."""

from collections.abc import Iterable

# Some weeks by their numbers, counted from 1 and in order. `None` stands for all of them.
Weeks = tuple[int, ...] | None


def tidy_weeks(weeks: Iterable[int] | None) -> Weeks:
    return None if weeks is None else tuple(sorted(set(weeks)))


def share_a_week(one: Weeks, other: Weeks) -> bool:
    return one is None or other is None or not set(one).isdisjoint(other)


def alike_weeks(count: int, sets: Iterable[Weeks]) -> list[tuple[int, ...]]:
    """Divides so many weeks into the fewest sets that none of the given `sets` tells apart.

    The same lessons run in all the weeks of such a set, so only one of them need be looked at.
    """
    distinct = [each for each in set(sets) if each is not None]
    alike: dict[tuple[bool, ...], list[int]] = {}
    for week in range(1, count + 1):
        alike.setdefault(tuple(week in each for each in distinct), []).append(week)
    return list(map(tuple, alike.values()))


def week_ranges(weeks: Iterable[int]) -> list[tuple[int, int]]:
    """The first and the last of each stretch of consecutive weeks."""
    ranges: list[tuple[int, int]] = []
    for week in weeks:
        if ranges and ranges[-1][1] == week - 1:
            ranges[-1] = ranges[-1][0], week
        else:
            ranges.append((week, week))
    return ranges
