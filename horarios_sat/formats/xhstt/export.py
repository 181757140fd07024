"""A timetable as one more of an archive's solutions."""

from collections.abc import Iterator
from datetime import date
from itertools import count
from xml.etree.ElementTree import Element, SubElement, indent

from horarios_sat.formats.xhstt.entities import Entities
from horarios_sat.formats.xhstt.importer import XhsttImport
from horarios_sat.formats.xhstt.instance import XhsttEvent, XhsttRole
from horarios_sat.model.agenda import Agenda
from horarios_sat.model.parts import Subject
from horarios_sat.model.placement import Placement

CONTRIBUTOR = "horarios-sat"


def format_xhstt(imported: XhsttImport, agenda: Agenda, day: date) -> bytes:
    """The whole archive, with this timetable as its last solution."""
    instance, archive = imported.instance, imported.instance.archive
    names = (CONTRIBUTOR + (f"-{number}" if number > 1 else "") for number in count(1))
    group = Element("SolutionGroup", Id=next(name for name in names if name not in archive.groups))
    about = SubElement(group, "MetaData")
    SubElement(about, "Contributor").text = CONTRIBUTOR
    SubElement(about, "Date").text = day.isoformat()
    SubElement(about, "Description").text = f"Exported by {CONTRIBUTOR}"
    events = SubElement(SubElement(group, "Solution", Reference=instance.id), "Events")
    events.extend(_pieces(imported, agenda))
    indent(group, "\t", 2)
    group.tail = "\n"
    groups = archive.root.find("SolutionGroups")
    (SubElement(archive.root, "SolutionGroups") if groups is None else groups).append(group)
    return archive.serialised()


def _pieces(imported: XhsttImport, agenda: Agenda) -> Iterator[Element]:
    times, entities = imported.instance.times, imported.entities
    time_at = dict(zip(times.moments, times.ids, strict=True))
    ids = {subject: each.element.attrib["Id"] for each, subject in entities.subjects.items()}
    left_out: dict[str, list[int]] = {}
    for section, _, number in agenda.left_out:
        shape = agenda.problem.section(section).lessons[(number or 1) - 1]
        left_out.setdefault(section, []).append(shape.minutes)
    for name, event in imported.instance.events.items():
        for lesson in agenda.of(*entities.lessons([event])):
            piece = _piece(name, agenda.minutes(lesson) // times.period)
            if lesson.start in time_at:
                SubElement(piece, "Time", Reference=time_at[lesson.start])
            if filled := _filled_roles(entities, event, lesson):
                resources = SubElement(piece, "Resources")
                for role, subject in filled.items():
                    resource = SubElement(resources, "Resource", Reference=ids[subject])
                    SubElement(resource, "Role").text = role.name
            yield piece
        for section in entities.pieces[event].names:
            yield from (_piece(name, each // times.period) for each in left_out.get(section, ()))


def _piece(event: str, length: int) -> Element:
    piece = Element("Event", Reference=event)
    SubElement(piece, "Duration").text = str(length)
    return piece


def _filled_roles(
    entities: Entities, event: XhsttEvent, lesson: Placement
) -> dict[XhsttRole, Subject]:
    """The open roles that the lesson fills, in the event's order."""
    rooms = zip(entities.room_roles(event), (lesson.room, *lesson.other_rooms), strict=False)
    professors = zip(entities.professor_roles(event), lesson.professors, strict=False)
    chosen = {role: Subject.room(name) for role, name in rooms if name}
    chosen |= {role: Subject.professor(name) for role, name in professors if name}
    return {role: chosen[role] for role in event.roles if role.is_open and role in chosen}
