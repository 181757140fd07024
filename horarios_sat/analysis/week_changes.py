"""What changed in each teacher's and each class's week, from one timetable to another."""

from collections import Counter, deque
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import replace
from typing import NamedTuple

from horarios_sat.analysis.meetings import ClassMeeting, weeks_of
from horarios_sat.model.names import keyword_key
from horarios_sat.model.parts import Subject


class WeekChange(NamedTuple):
    """A lesson, or the periods of a double, `before` and `after`.

    One that is new has nothing before, and one that is gone has nothing after. If such a lesson
    only changed hands, `others` are the professors who had it then, or who have it now.
    """

    before: Sequence[ClassMeeting]
    after: Sequence[ClassMeeting]
    others: frozenset[str] = frozenset()

    @property
    def periods(self) -> Sequence[ClassMeeting]:
        return self.before or self.after


class ChangedWeek(NamedTuple):
    """`meetings` are the subject's new week. It may have no `changes`."""

    subject: Subject
    meetings: Sequence[ClassMeeting]
    changes: Sequence[WeekChange]


def _occasion(meeting: ClassMeeting) -> Hashable:
    return meeting.title, meeting.groups, meeting.start


# What makes an old meeting and a new one the same lesson, from the surest sign to the weakest.
_LIKENESSES: Sequence[Callable[[ClassMeeting], Hashable]] = (
    lambda each: (_occasion(each), each.professors),
    _occasion,
    lambda each: (each.section, each.start),
    lambda each: (each.title, each.groups, each.professors, each.weeks, each.end - each.start),
    lambda each: (each.title, each.groups),
)


def changed_weeks(old: Sequence[ClassMeeting], new: Sequence[ClassMeeting]) -> list[ChangedWeek]:
    """For each professor and then each group that has a lesson in either timetable, by name."""
    before, after = weeks_of(old), weeks_of(new)
    had, have = _professors_by_occasion(old), _professors_by_occasion(new)

    def with_others(change: WeekChange) -> WeekChange:
        occasion = _occasion(change.periods[0])
        then, now = had.get(occasion, frozenset()), have.get(occasion, frozenset())
        if change.before and change.after:
            return change
        return change._replace(others=now - then if change.before else then - now)

    weeks = []
    for subject in sorted({*before, *after}, key=lambda e: (e.kind != "prof", keyword_key(e.name))):
        singles = _changes(before.get(subject, ()), after.get(subject, ()))
        changes = _with_doubles_joined(map(with_others, singles))
        weeks.append(ChangedWeek(subject, after.get(subject, ()), changes))
    return weeks


def changes_between(old: Sequence[ClassMeeting], new: Sequence[ClassMeeting]) -> list[WeekChange]:
    """Those of the whole school, each told once."""
    return _with_doubles_joined(_changes(old, new))


def _professors_by_occasion(meetings: Iterable[ClassMeeting]) -> dict[Hashable, frozenset[str]]:
    found: dict[Hashable, frozenset[str]] = {}
    for each in meetings:
        found[_occasion(each)] = each.professors | found.get(_occasion(each), frozenset())
    return found


def _changes(old: Sequence[ClassMeeting], new: Sequence[ClassMeeting]) -> list[WeekChange]:
    """A change for each period, in the order of time."""
    _, old, new = _paired(old, new, lambda each: each)
    old, new = _doubles_first(old), _doubles_first(new)
    changes: list[WeekChange] = []
    for likeness in _LIKENESSES:
        pairs, old, new = _paired(old, new, likeness)
        changes += pairs
    changes += (WeekChange((each,), ()) for each in old)
    changes += (WeekChange((), (each,)) for each in new)
    return sorted(changes, key=lambda each: (each.periods[0].start, not each.before))


def _paired(
    old: Sequence[ClassMeeting],
    new: Sequence[ClassMeeting],
    likeness: Callable[[ClassMeeting], Hashable],
) -> tuple[list[WeekChange], list[ClassMeeting], list[ClassMeeting]]:
    """The pairs of an old meeting and a new one that are alike, and the old and new left over."""
    waiting: dict[Hashable, deque[int]] = {}
    for index, each in enumerate(new):
        waiting.setdefault(likeness(each), deque()).append(index)
    pairs, unpaired = [], []
    for each in old:
        if alike := waiting.get(likeness(each)):
            pairs.append(WeekChange((each,), (new[alike.popleft()],)))
        else:
            unpaired.append(each)
    left = sorted(index for alike in waiting.values() for index in alike)
    return pairs, unpaired, [new[index] for index in left]


def _doubles_first(meetings: Sequence[ClassMeeting]) -> list[ClassMeeting]:
    """In this order, a double that moved is paired with a double."""
    lengths = Counter((each.section, each.whole) for each in meetings)
    return sorted(meetings, key=lambda each: (-lengths[each.section, each.whole], each.whole))


def _with_doubles_joined(changes: Iterable[WeekChange]) -> list[WeekChange]:
    """Periods of one lesson that follow each other, and changed alike, make one change."""
    joined: list[WeekChange] = []
    places: dict[Hashable, int] = {}
    for change in changes:
        lesson = *map(_lesson_of, (change.before, change.after)), change.others
        earlier = joined[places[lesson]] if lesson in places else None
        if (
            earlier
            and _follow(earlier.before, change.before)
            and _follow(earlier.after, change.after)
        ):
            before, after = (*earlier.before, *change.before), (*earlier.after, *change.after)
            joined[places[lesson]] = earlier._replace(before=before, after=after)
        else:
            places[lesson] = len(joined)
            joined.append(change)
    return joined


def _lesson_of(periods: Sequence[ClassMeeting]) -> ClassMeeting | None:
    if not periods:
        return None
    start, end = periods[0].whole
    return replace(periods[0], start=start, end=end)


def _follow(earlier: Sequence[ClassMeeting], later: Sequence[ClassMeeting]) -> bool:
    return not later or later[0].position == earlier[-1].position + 1
