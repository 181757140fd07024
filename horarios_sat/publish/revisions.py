"""Events that keep their identity from one export to the next (RFC 5545: UID and SEQUENCE)."""

import uuid
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from datetime import datetime, timedelta
from itertools import count

from icalendar import Calendar, Event

from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr

PRODUCT = "-//horarios-sat//timetable//EN"

# A section's name key and a duration. Lessons that share both are interchangeable.
LessonKind = tuple[str, int]

_NAMESPACE = uuid.uuid5(uuid.NAMESPACE_OID, "horarios-sat")
_CONTENT = ("dtstart", "dtend", "rrule", "exdate", "summary", "description", "location")


def is_our_calendar(data: bytes) -> bool:
    return PRODUCT.encode() in data


def events_in(data: bytes, name: str) -> list[Event]:
    """The events of a calendar that we wrote. Any other file, or a damaged one, is refused."""
    with suppress(ValueError, KeyError, AttributeError, TypeError):
        events = list(Calendar.from_ical(data).events) if is_our_calendar(data) else []
        if events and all(map(_is_whole, events)):
            return events
    raise InputError(tr("{name}: not a whole calendar that horarios-sat wrote", name=name))


def _is_whole(event: Event) -> bool:
    """Reads all that an update will read, so a damaged event may raise instead."""
    is_readable = bool(_weekly_time(event) and _content(event))
    return "uid" in event and is_readable and int(event.get("sequence", 0)) >= 0


def with_identities(
    events: Mapping[LessonKind, Sequence[Event]], previous: Sequence[Event], now: datetime
) -> Iterator[Event]:
    """Gives each event its UID and SEQUENCE, then cancels the previous events that are left."""
    unclaimed = {str(each["uid"]): each for each in previous}
    for kind, alike in events.items():
        for event, uid in zip(alike, _uids(kind, alike, unclaimed), strict=True):
            event.add("uid", uid)
            yield _stamped(event, unclaimed.pop(uid, None), now)
    for old in unclaimed.values():
        kept = {name: value for name, value in old.items() if name.lower() in ("uid", *_CONTENT)}
        cancelled = Event(kept)
        cancelled.add("status", "CANCELLED")
        yield _stamped(cancelled, old, now)


def _uids(kind: LessonKind, events: Sequence[Event], previous: Mapping[str, Event]) -> list[str]:
    """A UID for each event of one kind.

    UIDs are made from the kind and a serial number, so they depend on no time and no room. An
    event that has not moved keeps its UID. The others take those of live events first.
    """
    section, duration = kind
    free: list[str] = []
    for serial in count(1):
        uid = str(uuid.uuid5(_NAMESPACE, f"{section}/{duration}/{serial}"))
        if uid not in previous and len(free) >= len(events):
            break
        free.append(uid)
    # Only a cancelled event has a status.
    free.sort(key=lambda uid: uid not in previous or "status" in previous[uid])
    unmoved: dict[int, str] = {}
    # The date is compared first, since lessons of different weeks may share a weekly time.
    for time_of in (_first_time, _weekly_time):
        for index, event in enumerate(events):
            for uid in () if index in unmoved else free:
                if uid in previous and time_of(previous[uid]) == time_of(event):
                    unmoved[index] = uid
                    free.remove(uid)
                    break
    return [unmoved.get(index) or free.pop(0) for index in range(len(events))]


def _stamped(event: Event, old: Event | None, now: datetime) -> Event:
    """Adds DTSTAMP and SEQUENCE, which both rise if the event differs from its `old` version."""
    stamp, sequence = now, 0
    if old is not None:
        stamp, sequence = old.DTSTAMP or now, int(old.get("sequence", 0))
        if _content(event) != _content(old):
            stamp = max(now, stamp + timedelta(seconds=1))
            sequence += 1
    event.add("dtstamp", stamp)
    event.add("sequence", sequence)
    return event


def _content(event: Event) -> list[object]:
    fields = [event[name].to_ical() if name in event else None for name in (*_CONTENT, "status")]
    return [*fields, event["dtstart"].params.get("tzid")]


def _first_time(event: Event) -> str:
    return event.start.strftime("%Y-%m-%d %H:%M")


def _weekly_time(event: Event) -> str:
    """The weekday and the time on the clock, so that a change of zone alone moves no event."""
    return event.start.strftime("%w %H:%M")
