"""A timetable as an iCalendar file (RFC 5545), with a recurring event for each lesson."""

import re
from collections.abc import Sequence
from datetime import date, datetime, time, timedelta, timezone, tzinfo

from icalendar import Calendar, Event

from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.names import name_key
from horarios_sat.model.parts import Subject
from horarios_sat.model.placement import Placement
from horarios_sat.model.time import DAY, day_of
from horarios_sat.publish.dates import DateRange
from horarios_sat.publish.publication import Publication
from horarios_sat.publish.recurrence import Recurrence, Term
from horarios_sat.publish.revisions import PRODUCT, LessonKind, with_identities
from horarios_sat.publish.wall_clock import WallClock

_MOST_GROUPS_NAMED = 10


def format_calendar(
    publication: Publication,
    first: date,
    last: date,
    holidays: Sequence[DateRange],
    zone: tzinfo | None,
    revised: datetime,
    previous: Sequence[Event],
) -> bytes:
    """A calendar from the `first` day to the `last`, which updates the `previous` events.

    Without a `zone`, its times are floating: local to wherever it is opened.
    """
    events = _recurring_events(publication, Term(publication.problem, first, last, holidays), zone)
    if publication.only:
        # One person's calendar must not cancel the events of other people.
        names, sections = _names_of(publication, publication.only), {name for name, _ in events}
        previous = [each for each in previous if _concerns(each, names, sections)]
    # Someone who has lost all their lessons still needs the calendar that cancels them.
    if not events and (publication.lessons or not previous):
        raise InputError(tr("no lesson falls from {first} to {last}", first=first, last=last))
    calendar = Calendar()
    calendar.add("prodid", PRODUCT)
    calendar.add("version", "2.0")
    calendar.add("x-wr-calname", _text(publication.title))
    calendar.subcomponents += with_identities(events, previous, revised)
    calendar.add_missing_timezones(first - timedelta(days=1), last + timedelta(days=7))
    # Time zones go first, before the events that refer to them.
    calendar.subcomponents.sort(key=lambda component: component.name != "VTIMEZONE")
    return bytes(calendar.to_ical())


def _recurring_events(
    publication: Publication, term: Term, zone: tzinfo | None
) -> dict[LessonKind, list[Event]]:
    """Day 1 is a Monday, unless its name says otherwise."""
    wall = WallClock(publication.problem.time_names)
    events: dict[LessonKind, list[Event]] = {}
    for lesson in publication.lessons:
        begins, ends = wall.interval(lesson)
        if recurrence := term.recurrence(day_of(begins), lesson.weeks):
            event = _event(publication, lesson)
            clock = time(*divmod(begins % DAY, 60), tzinfo=zone)
            _add_times(event, recurrence, clock, timedelta(minutes=ends - begins))
            events.setdefault(_kind_of(publication, lesson), []).append(event)
    return events


def _add_times(event: Event, recurrence: Recurrence, clock: time, length: timedelta) -> None:
    start = datetime.combine(recurrence.first, clock)
    event.add("dtstart", start)
    event.add("dtend", start + length)
    until = datetime.combine(recurrence.last, time(23, 59, 59), clock.tzinfo)
    # RFC 5545 wants UNTIL in UTC whenever the start has a zone.
    rule: dict[str, object] = {
        "freq": "weekly",
        "until": until.astimezone(timezone.utc) if clock.tzinfo else until,
    }
    if recurrence.interval > 1:
        rule["interval"] = recurrence.interval
    event.add("rrule", rule)
    if recurrence.skipped:
        event.add("exdate", [datetime.combine(day, clock) for day in recurrence.skipped])


def _kind_of(publication: Publication, lesson: Placement) -> LessonKind:
    """Lessons whose professors are chosen one by one may be in different people's calendars.

    Those professors are then a part of the kind, or else two calendars would give out one UID.
    """
    section = publication.problem.section(lesson.section)
    own = filter(None, lesson.professors[len(section.professor_choices) :])
    return name_key("\n".join([lesson.section, *own])), lesson.duration


def _names_of(publication: Publication, person: Subject) -> list[str]:
    """The names by which events are the person's: a cohort also has its parts' and its class's."""
    divisions, name = publication.problem.divisions, person.name
    family = divisions.family(name) if person.kind == "grupo" else []
    return [name, *family]


def _concerns(event: Event, names: Sequence[str], sections: set[str]) -> bool:
    """Whether an earlier event is of one of these sections, or has one of these names."""
    is_named = any(f", {name}, " in f", {event.get('description', '')}, " for name in names)
    return is_named or name_key(event.get("summary", "")) in sections


def _event(publication: Publication, lesson: Placement) -> Event:
    event, names = Event(), publication.problem.time_names
    event.add("summary", _text(lesson.section))
    details = [*publication.professors(lesson), *publication.groups(lesson)[:_MOST_GROUPS_NAMED]]
    if not names.clock:
        details.append(names.interval(lesson.start, lesson.end))
    if details:
        # Some programs show a description as HTML. A zero-width space keeps < from opening a tag.
        event.add("description", _text(", ".join(details)).replace("<", "<\u200b"))
    if lesson.rooms:
        event.add("location", _text(", ".join(lesson.rooms)))
    return event


def _text(name: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f]", " ", name)
