"""How the bells changed, in a sentence. Bells are the hours of a day's periods, in order."""

from collections.abc import Iterable, Sequence

from horarios_sat.model.language import tr
from horarios_sat.model.names import counted, listed
from horarios_sat.model.time import Interval
from horarios_sat.publish.publication import two_digit_clock


def bell_change_text(old: Sequence[Interval], new: Sequence[Interval]) -> str:
    """It is empty if they are the same."""
    gone, came = differing_periods(old, new), differing_periods(new, old)
    if not (gone or came):
        return ""
    if not gone:
        return tr("The bells changed: there are now periods at {new}.", new=_hours(came))
    if not came:
        return tr("The bells changed: there are no more periods at {old}.", old=_hours(gone))
    delay = came[0][0] - gone[0][0]
    if came != [(start + delay, end + delay) for start, end in gone]:
        return tr("The bells changed: {new} instead of {old}.", new=_hours(came), old=_hours(gone))
    figures = {
        "old": _hours([(gone[0][0], gone[-1][1])]),
        "new": _hours([(came[0][0], came[-1][1])]),
        "length": counted(abs(delay), "minute"),
    }
    if delay > 0:
        return tr("The bells changed: the periods of {old} are {length} later, {new}.", **figures)
    return tr("The bells changed: the periods of {old} are {length} earlier, {new}.", **figures)


def differing_periods(some: Sequence[Interval], others: Sequence[Interval]) -> list[Interval]:
    """With as many periods as before, each is compared with its own, as it may take another's."""
    if len(some) == len(others):
        return [each for each, other in zip(some, others, strict=True) if each != other]
    return [each for each in some if each not in others]


def _hours(periods: Iterable[Interval]) -> str:
    texts = [f"{two_digit_clock(start)}–{two_digit_clock(end)}" for start, end in periods]
    return listed(texts, most=len(texts))
