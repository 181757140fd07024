"""An instance's events as sections, and its resources as professors, rooms and groups."""

import math
import re
from collections import defaultdict
from collections.abc import Iterable
from functools import partial

from horarios_sat.formats.foreign import Namer
from horarios_sat.formats.xhstt.archive import title
from horarios_sat.formats.xhstt.instance import Instance, Resource, XhsttEvent, XhsttRole
from horarios_sat.formats.xhstt.pieces import Pieces, events_without_overlap
from horarios_sat.formats.xhstt.roles import ROOM_LIKE, RoleChoices
from horarios_sat.formats.xhstt.workloads import Workloads
from horarios_sat.model import sizes
from horarios_sat.model.language import tr
from horarios_sat.model.parts import Choice, Group, Lesson, Room, Section, Subject, SubjectKind
from horarios_sat.model.time import DAY

_TEACHERS = re.compile("teach|prof|docen|instruct|lecturer", re.IGNORECASE)


class Entities:
    """The sections, professors, rooms and groups of an instance.

    Ours do not have two lessons at once. So a resource that is never chosen becomes a professor, a
    room or a group only if it has a required AvoidClashes, and rules on any other name its lessons.
    """

    def __init__(self, instance: Instance) -> None:
        self._instance = instance
        apart = events_without_overlap(instance)
        self.pieces = {e: Pieces(instance, e, e in apart) for e in instance.events.values()}
        self._refuse_too_many()
        self.choices = RoleChoices(instance, self.pieces)
        for resource in self.choices.overlapping:
            raise instance.archive.error(resource.element, "a chosen resource must avoid clashes")
        self.workloads = Workloads(instance, self.pieces, self.choices)
        self.subjects = self._name_resources()
        # The roles that are chosen once for a whole section.
        self.for_sections = set(self._roles_for_sections())
        self.role_names = self._name_roles()
        self.sections: list[Section] = []
        # Pieces with no time stand on extra days, each event's in minutes of its own.
        free = len(instance.times.days) * DAY
        namer = Namer()
        self._has_rooms = any(each.kind == "sala" for each in self.subjects.values())
        for event, pieces in self.pieces.items():
            untimed = range(free, free + (pieces.most if pieces.may_lack_time else 0))
            free = untimed.stop
            pieces.find_shapes(partial(self._blank_lesson, event), untimed)
            choices = [
                self._choice(role, pieces.shapes[0].length)
                for role in self.professor_roles(event)
                if role in self.for_sections
            ]
            self.sections += pieces.sections(namer, self._own_professors(event), choices)
        self.days = math.ceil(free / DAY)
        if self.days > sizes.MAX_DAYS:
            cause = tr(
                "the times, and the events that need none, take more than {most} days",
                most=sizes.MAX_DAYS,
            )
            raise instance.archive.error(instance.element, cause)
        self.groups: list[Group] = []
        self.rooms: list[Room] = []
        for resource, (kind, name, _) in self.subjects.items():
            source = instance.archive.source(resource.element)
            if kind == "grupo":
                members = [each.name for each in self.lessons(resource.events)]
                self.groups.append(Group(name, members, source=source))
            elif kind == "sala":
                self.rooms.append(Room(name, source=source))

    def _refuse_too_many(self) -> None:
        lessons = starts = 0
        for event, pieces in self.pieces.items():
            lessons, starts = (
                lessons + pieces.most * pieces.most_sections,
                starts + pieces.most_starts,
            )
            if lessons > sizes.MAX_LESSONS or starts > sizes.MAX_STARTS:
                cause = sizes.too_many_lessons()
                raise self._instance.archive.error(event.element, cause)

    def _name_resources(self) -> dict[Resource, Subject]:
        choices = self.choices
        resources = [
            each
            for each in self._instance.resources.values()
            if (each.events and each.exclusive)
            or each in choices.professors
            or each in choices.rooms
        ]
        rooms = {
            r for r in resources if ROOM_LIKE.search(r.kind) and not choices.is_of_professors(r)
        }
        if not self._instance.has_open_roles:
            # Rooms that an event uses together become groups, as stored timetables expect.
            shared = (rooms.intersection(event.resources) for event in self.pieces)
            rooms.difference_update(*[each for each in shared if len(each) > 1])
        namers: defaultdict[str, Namer] = defaultdict(Namer)
        subjects = {}
        for resource in resources:
            teaches = _TEACHERS.search(resource.kind) or choices.is_of_professors(resource)
            kind: SubjectKind = "sala" if resource in rooms else "prof" if teaches else "grupo"
            subjects[resource] = Subject(kind, namers[kind](title(resource.element)))
        return subjects

    def _roles_for_sections(self) -> Iterable[XhsttRole]:
        """The roles that one resource must fill in all pieces, if one choice can say so."""
        for constraint, roles in self.choices.comparisons:
            for role in roles if constraint.required else ():
                pieces = self.pieces[role.event]
                worths = {self.workloads.worth(role, length) for length in pieces.lengths}
                is_filled = None not in self.choices.candidates[role]
                if is_filled and pieces.most_sections == 1 and len(worths) == 1:
                    yield role

    def needs_comparing(self, roles: list[XhsttRole]) -> bool:
        """Whether the roles may have different resources, unless a rule says otherwise."""
        return len(roles) > 1 or not self.for_sections.issuperset(roles)

    def _name_roles(self) -> dict[XhsttRole, str]:
        """The `papel` of each role that a rule must tell from its lesson's other choices."""
        choices, namer = self.choices, Namer()
        roles = [
            role for _, own in choices.comparisons if self.needs_comparing(own) for role in own
        ]
        roles += (
            role
            for role in filter(choices.is_of_professors, choices.candidates)
            if any(choices.objects_to_some(each, role) for each in role.constraints)
        )
        names = {name: namer(name) for name in dict.fromkeys(role.name for role in roles)}
        return {role: names[role.name] for role in roles}

    def _kind(self, resource: Resource | None) -> SubjectKind | None:
        return self.subjects[resource].kind if resource in self.subjects else None

    def _own_professors(self, event: XhsttEvent) -> list[str]:
        own = (role.resource for role in event.roles if role not in self.choices.candidates)
        return [self.subjects[each].name for each in own if each and self._kind(each) == "prof"]

    def professor_roles(self, event: XhsttEvent) -> list[XhsttRole]:
        """The role of each of a lesson's choices of professor, in their order."""
        roles = [role for role in event.roles if role in self.choices.candidates]
        roles = list(filter(self.choices.is_of_professors, roles))
        return sorted(roles, key=lambda role: role not in self.for_sections)

    def room_roles(self, event: XhsttEvent) -> list[XhsttRole]:
        """The role of each of a lesson's rooms. An unfillable one is first, for `emSala` to see."""
        choices = self.choices
        chosen = [
            r for r in event.roles if r in choices.candidates and not choices.is_of_professors(r)
        ]
        own = {role.resource: role for role in event.roles if self._kind(role.resource) == "sala"}
        return sorted([*chosen, *own.values()], key=lambda role: role not in choices.unfillable)

    def names(self, resources: Iterable[Resource | None]) -> list[str | None]:
        return [self.subjects[each].name if each else None for each in resources]

    def _candidates(self, role: XhsttRole) -> list[str | None]:
        return self.names(self.choices.candidates.get(role, [role.resource]))

    def _choice(self, role: XhsttRole, length: int) -> Choice:
        worth = self.workloads.worth(role, length)
        return Choice(self._candidates(role), self.role_names.get(role), worth)

    def _blank_lesson(self, event: XhsttEvent, length: int) -> Lesson:
        first_room, *other_rooms = list(map(self._candidates, self.room_roles(event))) or [[]]
        roles = (role for role in self.professor_roles(event) if role not in self.for_sections)
        return Lesson(
            length * self._instance.times.period,
            (),
            first_room if self._has_rooms else None,
            other_rooms=other_rooms,
            professor_choices=[self._choice(role, length) for role in roles],
        )

    def lessons(self, events: Iterable[XhsttEvent]) -> list[Subject]:
        return [subject for event in events for subject in self.pieces[event].lessons()]

    def who(self, resource: Resource) -> list[Subject]:
        """The subjects by which a rule refers to the resource: itself, or else its lessons."""
        subject = self.subjects.get(resource)
        return [subject] if subject and subject.kind != "sala" else self.lessons(resource.events)
