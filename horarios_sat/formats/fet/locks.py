"""Timetables in FET files, where a lock is a hard preferred time or room of one activity."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element, SubElement

from horarios_sat.formats.fet.constraint import Constraint, kind_of
from horarios_sat.formats.fet.document import FetDocument
from horarios_sat.formats.fet.filters import Filters
from horarios_sat.formats.fet.importer import FetImport
from horarios_sat.formats.fet.school import School
from horarios_sat.formats.fet.virtual_rooms import share_out
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.placement import Placement
from horarios_sat.problem.check import check
from horarios_sat.problem.identification import identify
from horarios_sat.problem.solution import Solution

_TIME, _ROOM = "ActivityPreferredStartingTime", "ActivityPreferredRoom"
# From this version on, FET writes <Day> for <Preferred_Day>.
_FIRST_WITH_PLAIN_DAY = (7, 4)
_RENAMED_TIMES = ("Preferred_Starting_Time", "Preferred_Time_Slot", "Selected_Time_Slot")


class _Locks(NamedTuple):
    """What is locked, by activity: its start, the copies of its room, and any real rooms."""

    starts: dict[int, int]
    rooms: dict[int, list[str]]
    real_rooms: dict[int, list[str]]


def _locks_in(document: FetDocument, school: School) -> _Locks:
    locks, filters = _Locks({}, {}, {}), Filters(school)
    for element in document.constraints():
        c = Constraint(document, element, school, filters)
        is_lock = c.kind in (_TIME, _ROOM) and c.is_active and c.percentage == 100
        for activity in c.activities() if is_lock else ():
            if c.kind == _ROOM:
                locks.rooms[activity] = school.room_names(c, "Room")
                if real := school.room_names(c, "Real_Room"):
                    locks.real_rooms[activity] = real
            elif len(moments := school.week.moments(c)) == 1:
                locks.starts[activity] = moments[0]
    return locks


def read_fet_solution(imported: FetImport, document: FetDocument) -> Solution:
    """The locked activities of `document`, by the names that `imported` gives them."""
    school = imported.school
    locks = _locks_in(document, school)
    if school.activities and not locks.starts:
        cause = tr(
            "no activity is locked here; FET saves a timetable as NAME_data_and_timetable.fet"
        )
        raise InputError(f"{document.name}: {cause}")
    lessons: list[Placement] = []
    free_from: dict[str, int] = {}
    for activity in sorted(locks.starts, key=locks.starts.__getitem__):
        start, (name, number) = locks.starts[activity], school.lesson_of[activity]
        duration = school.activities[activity].periods * school.week.period
        # Of a virtual room's copies, take the first that is free by now.
        room = min(
            locks.rooms.get(activity, ()), key=lambda r: free_from.get(r, 0) > start, default=None
        )
        free_from[room or ""] = start + duration
        lessons.append(Placement(name, start, duration, room, number))
        holders = imported.holders[activity]
        real = share_out(
            locks.real_rooms.get(activity, ()), [h for h in holders if room in h.virtual]
        )
        lessons += [
            Placement(h.section.name, start, duration, real.get(h.section.name)) for h in holders
        ]
    return Solution.of(lessons)


def export_fet(imported: FetImport, timetable: Solution) -> bytes:
    """The original file, with a lock added wherever the timetable needs one."""
    if faults := check(imported.problem, timetable).faults:
        cause = tr("the timetable breaks hard rules, and FET would search for ever with it locked")
        raise InputError(cause, *map(str, faults[:5]))
    new = list(_new_locks(imported, timetable))
    lists = {"Time_Constraints_List": _TIME, "Space_Constraints_List": _ROOM}
    return imported.document.extended(
        {tag: [e for e in new if kind_of(e) == kind] for tag, kind in lists.items()}
    )


def _new_locks(imported: FetImport, timetable: Solution) -> Iterator[Element]:
    school = imported.school
    agenda, _ = identify(imported.problem, timetable)
    present, prefix = _locks_in(imported.document, school), _prefix(imported.document)
    fet_room = {room.name: name for name, copies in school.rooms.items() for room in copies}
    for activity in school.activities:
        (lesson,) = agenda.of(school.lesson(activity))
        if activity not in present.starts:
            day, hour = school.week.names_of(lesson.start)
            yield _lock(_TIME, activity, [(f"{prefix}Day", day), (f"{prefix}Hour", hour)])
        held = (agenda.sections[each.section.name][0].room for each in imported.holders[activity])
        real = [("Real_Room", fet_room[room]) for room in held if room]
        if lesson.room and activity not in (present.real_rooms if real else present.rooms):
            count = [("Number_of_Real_Rooms", str(len(real)))] if real else []
            yield _lock(_ROOM, activity, [("Room", fet_room[lesson.room]), *count, *real])


def _prefix(document: FetDocument) -> str:
    """The prefix of the tags Day and Hour in a lock, going by how the file spells its own times."""
    locks = [each for each in document.constraints() if kind_of(each) == _TIME]
    for entry in (*locks, *(each for tag in _RENAMED_TIMES for each in document.root.iter(tag))):
        for child in entry:
            if child.tag.endswith(("Day", "Hour")):
                return "" if child.tag in ("Day", "Hour") else "Preferred_"
    return "" if document.version >= _FIRST_WITH_PLAIN_DAY else "Preferred_"


def _lock(kind: str, activity: int, fields: Sequence[tuple[str, str]]) -> Element:
    lock = Element(f"Constraint{kind}")
    opening = [("Weight_Percentage", "100"), ("Activity_Id", str(activity))]
    for tag, text in [*opening, *fields, ("Permanently_Locked", "false"), ("Active", "true")]:
        SubElement(lock, tag).text = text
    return lock
