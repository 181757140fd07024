"""Where each time of the week goes when the bells or the days change."""

from abc import ABC, abstractmethod
from collections.abc import Collection, Iterable, Mapping, Sequence
from functools import reduce
from itertools import pairwise
from typing import NamedTuple

from horarios_sat.editing.written_times import without
from horarios_sat.model.time import DAY, Interval, at, by_day, day_of, merged, touches
from horarios_sat.school.bells import LONGEST_CHANGEOVER


class TimeChange(ABC):
    """What has no place in the new week becomes `None`, or is left out of its list."""

    # The old and the new length of a period, if all have one length both before and after.
    lengths: tuple[int, int] | None = None
    depends_on_shift = False

    @abstractmethod
    def start(self, start: int) -> int | None: ...

    @abstractmethod
    def intervals(self, intervals: Sequence[Interval]) -> Sequence[Interval]: ...

    def lesson(self, start: int, duration: int) -> tuple[int, int] | None:
        """Its new start and duration."""
        moved = self.start(start)
        return None if moved is None else (moved, duration)

    def starts(self, starts: Sequence[int]) -> Sequence[int]:
        return sorted({moved for moved in map(self.start, starts) if moved is not None})

    def within(self, shifts: Collection[str]) -> "TimeChange":
        """The change as it is for someone who has only these shifts."""
        return self


class DayChange(TimeChange):
    """`kept` has the new number of each day that stays.

    What held on every one of the `usual` days also holds on the `added` ones.
    """

    def __init__(self, kept: Mapping[int, int], usual: Sequence[int], added: Sequence[int]) -> None:
        self.kept = kept
        self._usual = usual
        self._added = added if len(usual) > 1 else ()

    def start(self, start: int) -> int | None:
        day = self.kept.get(day_of(start))
        return None if day is None else at(day, 0, start % DAY)

    def starts(self, starts: Sequence[int]) -> Sequence[int]:
        known = set(starts)
        hours = {start % DAY for start in starts} if self._added else ()
        daily = [each for each in hours if all(at(day, 0, each) in known for day in self._usual)]
        return sorted([*super().starts(starts), *(at(d, 0, e) for d in self._added for e in daily)])

    def intervals(self, intervals: Sequence[Interval]) -> Sequence[Interval]:
        pieces = list(by_day(intervals))
        usual = ([(a, b) for day, a, b in pieces if day == each] for each in self._usual)
        daily = reduce(lambda one, other: without(one, without(one, other)), usual, [(0, DAY)])
        pieces = [(self.kept[day], a, b) for day, a, b in pieces if day in self.kept]
        pieces += [(day, a, b) for day in self._added for a, b in daily]
        return merged((at(day, 0, a), at(day, 0, b)) for day, a, b in pieces)


class MovedPeriod(NamedTuple):
    """A period of one day. `new` is `None` if it is removed."""

    shift: str
    old: Interval
    new: Interval | None

    def image_of(self, start: int, end: int) -> Interval:
        """The same share of the new period as `start` to `end` has of the old one."""
        assert self.new is not None
        (old_start, old_end), (new_start, new_end) = self.old, self.new
        old_length, new_length = old_end - old_start, new_end - new_start
        before = max(start - old_start, 0) * new_length // old_length
        after = max(old_end - end, 0) * new_length // old_length
        return new_start + before, new_end - after


class BellChange(TimeChange):
    """`periods` are all that the school had, moved or not. Other times stay where they are."""

    def __init__(self, periods: Iterable[MovedPeriod]) -> None:
        self._periods = sorted(periods, key=lambda each: each.old)
        self._by_start = {each.old[0]: each for each in self._periods}
        self._by_day: dict[int, list[MovedPeriod]] = {}
        for each in self._periods:
            self._by_day.setdefault(day_of(each.old[0]), []).append(each)
        self.depends_on_shift = any(b.old[0] < a.old[1] for a, b in pairwise(self._periods))
        lengths = {(e.old[1] - e.old[0], e.new[1] - e.new[0]) for e in self._periods if e.new}
        self.lengths = lengths.pop() if len(lengths) == 1 else None

    def within(self, shifts: Collection[str]) -> TimeChange:
        return BellChange(each for each in self._periods if each.shift in shifts)

    def start(self, start: int) -> int | None:
        if start not in self._by_start:
            return start
        new = self._by_start[start].new
        return None if new is None else new[0]

    def lesson(self, start: int, duration: int) -> tuple[int, int] | None:
        end = start + duration
        periods = self._by_day.get(day_of(start), ())
        own = [each for each in periods if start <= each.old[0] and each.old[1] <= end]
        if not own or (own[0].old[0], own[-1].old[1]) != (start, end):
            return super().lesson(start, duration)
        images = [each.new for each in own if each.new]
        if len(images) < len(own):
            return None
        if not _has_a_recess(images) or _has_a_recess([each.old for each in own]):
            return images[0][0], max(end for _, end in images) - images[0][0]
        # A double that a new recess would part stays a double, for a repair to move.
        return images[0][0], duration + sum(b - a for a, b in images) - _minutes(own)

    def intervals(self, intervals: Sequence[Interval]) -> Sequence[Interval]:
        """They touch the same periods as before, and keep what they had outside periods."""
        found: list[Interval] = []
        for day, start, end in by_day(intervals):
            found += _followed(at(day, 0, start), at(day, 0, end), self._by_day.get(day, ()))
        return merged(found)


def _minutes(periods: Iterable[MovedPeriod]) -> int:
    return sum(each.old[1] - each.old[0] for each in periods)


def _has_a_recess(periods: Sequence[Interval]) -> bool:
    return any(later[0] - earlier[1] > LONGEST_CHANGEOVER for earlier, later in pairwise(periods))


def _followed(start: int, end: int, periods: Sequence[MovedPeriod]) -> list[Interval]:
    """Where an interval goes, given the periods of its day."""
    if all(each.new == each.old for each in periods):
        return [(start, end)]
    touched = [each for each in periods if touches(*each.old, [(start, end)])]
    if not touched:
        return _followed_pause(start, end, periods)
    images = sorted(each.image_of(start, end) for each in touched if each.new)
    if not images:
        return []
    first, last = images[0][0], max(each[1] for each in images)
    others = [each.new for each in periods if each.new and each not in touched]
    if start < touched[0].old[0]:
        first = min(first, max([start, *(b for _, b in others if b <= first)]))
    if end > max(each.old[1] for each in touched):
        last = max(last, min([end, *(a for a, _ in others if a >= last)]))
    return [*without([(first, last)], others), *images]


def _followed_pause(start: int, end: int, periods: Sequence[MovedPeriod]) -> list[Interval]:
    """A whole pause stays between the same periods. Any other time gives way to the periods."""
    before = [each.new for each in periods if each.old[1] == start and each.new]
    after = [each.new for each in periods if each.old[0] == end and each.new]
    if before and after:
        start, end = before[0][1], after[0][0]
    return without([(start, end)], [each.new for each in periods if each.new])
