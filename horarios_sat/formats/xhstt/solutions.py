"""An archive's solutions as timetables."""

from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple
from xml.etree.ElementTree import Element

from horarios_sat.formats.foreign import plain_name
from horarios_sat.formats.xhstt.archive import Archive, title
from horarios_sat.formats.xhstt.entities import Entities
from horarios_sat.formats.xhstt.importer import XhsttImport
from horarios_sat.formats.xhstt.instance import Instance, Resource, XhsttEvent, XhsttRole
from horarios_sat.formats.xhstt.time_sequence import TimeSequence
from horarios_sat.model.errors import InputError, suggestion
from horarios_sat.model.language import tr
from horarios_sat.model.placement import Placement
from horarios_sat.problem.solution import Solution

# The rooms or the professors of a lesson, where `None` stands for none.
ChosenNames = Sequence[str | None]


class Piece(NamedTuple):
    """`start` is its first time, if it has one."""

    length: int
    start: int | None
    filled: Mapping[XhsttRole, Resource]


def read_xhstt_solution(imported: XhsttImport, archive: Archive, solution: Element) -> Solution:
    instance = imported.instance
    cut: dict[XhsttEvent, list[Piece]] = {event: [] for event in instance.events.values()}
    left = {event: event.duration for event in cut}
    for element in solution.iterfind("Events/Event"):
        event = archive.follow(element, instance.events)
        cut[event].append(_piece(instance, archive, element, event))
        left[event] -= cut[event][-1].length
        if left[event] < 0:
            cause = tr(
                "the pieces of '{reference}' last more than its {duration}",
                reference=element.get("Reference"),
                duration=event.duration,
            )
            raise archive.error(element, cause)
    for event, pieces in cut.items():
        pieces += [Piece(left[event], event.time, {})] if left[event] else []
    lessons = (_lessons(instance.times, imported.entities, event, cut[event]) for event in cut)
    return Solution.of(lesson for each in lessons for lesson in each)


def _piece(instance: Instance, archive: Archive, element: Element, event: XhsttEvent) -> Piece:
    length, time = archive.number(element, "Duration", default=event.duration), element.find("Time")
    start = event.time if time is None else archive.follow(time, instance.times.position)
    if not length:
        fault = tr("lasts no time")
    elif start is not None and start + length > len(instance.times.all):
        fault = tr("runs past the last time")
    elif event.time not in (None, start):
        fault = tr("is not at its preassigned time")
    else:
        return Piece(length, start, _filled(instance, archive, element, event))
    raise _no_solution(archive, element, event, fault)


def _filled(
    instance: Instance, archive: Archive, piece: Element, event: XhsttEvent
) -> dict[XhsttRole, Resource]:
    filled: dict[XhsttRole, Resource] = {}
    for element in piece.iterfind("Resources/Resource"):
        name = archive.text(element, "Role").strip()
        role, resource = event.named_roles.get(name), archive.follow(element, instance.resources)
        words = {"role": name, "id": element.get("Reference")}
        if role is None:
            hint = suggestion(name, event.named_roles)
            fault = tr("names the role '{role}', which its event lacks{hint}", role=name, hint=hint)
        elif role in filled:
            fault = tr("names the role '{role}' twice", role=name)
        elif role.resource not in (None, resource):
            fault = tr("gives '{id}' the role '{role}', which is preassigned to another", **words)
        elif role.type != resource.type:
            fault = tr(
                "gives '{id}' the role '{role}', which is for the type '{type}'",
                type=role.type,
                **words,
            )
        else:
            filled[role] = resource
            continue
        raise _no_solution(archive, element, event, fault)
    return filled


def _no_solution(archive: Archive, element: Element, event: XhsttEvent, fault: str) -> InputError:
    name = event.element.get("Id")
    return archive.error(
        element, tr("this piece of '{reference}' {fault}", reference=name, fault=fault)
    )


def _lessons(
    times: TimeSequence, entities: Entities, event: XhsttEvent, cut: list[Piece]
) -> Iterator[Placement]:
    """A piece that the problem does not allow comes out as a lesson that `check` finds wrong."""
    pieces = entities.pieces[event]
    if pieces.in_singles:
        cut = [
            Piece(1, None if start is None else start + n, filled)
            for length, start, filled in cut
            for n in range(length)
        ]
    untimed = next((shape.lesson.starts for shape in pieces.shapes if not shape.timed), ())
    for index, (length, start, filled) in enumerate(cut):
        if start is not None and start + length <= len(times.all):
            moment, minutes = times.moments[start], times.span(start, length)
        elif untimed:
            moment, minutes = untimed[index % len(untimed)], 1
        else:
            continue
        numbers = [
            number
            for number, shape in enumerate(pieces.shapes, 1)
            if (shape.length, shape.timed) == (length, start is not None)
            and shape.lesson.duration == minutes
        ]
        number = numbers[0] if numbers else None
        if not numbers and start is None:
            # All untimed shapes last a minute, so only a wrong number can show that none fits.
            number = len(pieces.shapes) + 1
        name = pieces.names[index % len(pieces.names)]
        room, *other_rooms = _rooms(entities, event, filled) or [None]
        yield Placement(
            name,
            moment,
            minutes,
            room,
            number if pieces.is_split else None,
            professors=_professors(entities, event, filled, cut[0].filled),
            other_rooms=other_rooms,
        )


def _rooms(
    entities: Entities, event: XhsttEvent, filled: Mapping[XhsttRole, Resource]
) -> ChosenNames:
    roles, names = entities.room_roles(event), list[str | None]()
    for role in roles:
        resource = role.resource or filled.get(role)
        fits = resource in entities.choices.candidates.get(role, [resource])
        is_clear = fits or (
            len(roles) == 1 and (not resource or resource in entities.choices.rooms)
        )
        names += entities.names([resource]) if is_clear else [_misfit(role, resource)]
    return names


def _professors(
    entities: Entities,
    event: XhsttEvent,
    filled: Mapping[XhsttRole, Resource],
    first: Mapping[XhsttRole, Resource],
) -> ChosenNames:
    """`first` is how the event's first piece fills its roles."""
    roles, choices, names = entities.professor_roles(event), entities.choices, list[str | None]()
    for role in roles:
        resource = role.resource or filled.get(role)
        is_own_too = role.is_open and resource in event.resources
        fits = resource in choices.candidates[role]
        fits &= not is_own_too or resource in choices.overlapping
        if role.is_open and role in entities.for_sections and len(roles) > 1:
            fits &= resource is first.get(role)
        names += entities.names([resource]) if fits else [_misfit(role, resource)]
    # A role that nothing may fill is no choice at all.
    extra = (role for role in filled if role.is_open and role not in choices.candidates)
    return [*names, *(_misfit(role, filled[role]) for role in extra)]


def _misfit(role: XhsttRole, resource: Resource | None) -> str:
    """A name that no choice has. `check` would take the plain name for that of another role."""
    who = title(resource.element) if resource else tr("nobody")
    return tr("{who} (as '{role}')", who=plain_name(who), role=plain_name(role.name))
