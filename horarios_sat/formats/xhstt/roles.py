"""Who may fill each role, and whether that is a choice of room or of professor."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence

from horarios_sat.formats.xhstt.instance import (
    Instance,
    Resource,
    XhsttConstraint,
    XhsttEvent,
    XhsttRole,
)
from horarios_sat.formats.xhstt.pieces import Pieces

ROOM_LIKE = re.compile("room|sala", re.IGNORECASE)

# The resources that may fill a role. `None` among them leaves it unfilled.
Candidates = Sequence[Resource | None]


class RoleChoices:
    """The roles that become choices, with their `candidates`.

    They are the open roles that some resource may fill, and those preassigned ones that only a
    choice with one candidate can express. The resources to choose from are `rooms` wherever that is
    exact, since the search pools rooms that are alike. The others are `professors`, and those of
    them who can be in two places at once are `overlapping`.
    """

    def __init__(self, instance: Instance, pieces: Mapping[XhsttEvent, Pieces]) -> None:
        self._instance, self._pieces = instance, pieces
        self.candidates: dict[XhsttRole, Candidates] = {}
        # The roles that must be filled, although the required constraints leave no one to do so.
        self.unfillable: set[XhsttRole] = set()
        events = list(pieces) if instance.has_open_roles else []
        for role in (role for event in events for role in event.roles if role.is_open):
            if any(candidates := self._domain(role)):
                self.candidates[role] = candidates
        # Each AvoidSplitAssignments, with a set of roles whose different resources it counts.
        self.comparisons = list(self._comparisons())
        self._add_preassigned(role for _, roles in self.comparisons for role in roles)
        for event in events:
            times = Counter(role.resource for role in event.roles)
            self._add_preassigned(role for role in event.roles if times[role.resource] > 1)
        chosen = {each for own in self.candidates.values() for each in own if each}
        self.overlapping = {each for each in chosen if not each.exclusive}
        for event in events:
            if pieces[event].may_lack_time:
                # A piece with no time can have a resource twice, and still no clash.
                self.overlapping.update(self._in_several_roles(event))
        for event in events:
            self._settle_repeats(event)
        self._professor_types = set(self._types_beyond_rooms(chosen))
        self.professors = {each for each in chosen if each.type in self._professor_types}
        self.rooms = chosen - self.professors

    def _domain(self, role: XhsttRole) -> Candidates:
        everyone = self._instance.resources_of_type[role.type]
        self._instance.spend(role.event.element, len(everyone))
        domain: Candidates = [*everyone, None]
        for constraint in role.constraints:
            if constraint.required:
                domain = [each for each in domain if constraint.accepts(each)]
        if domain:
            return domain
        # The constraints become rules instead, so that an explanation can cite them.
        self.unfillable.add(role)
        return [*everyone, None]

    def _comparisons(self) -> Iterator[tuple[XhsttConstraint, list[XhsttRole]]]:
        for constraint in self._instance.constraints if self.candidates else ():
            if constraint.kind == "AvoidSplitAssignments":
                found = (self.compared(constraint, events) for events in constraint.points)
                yield from ((constraint, roles) for roles in found if roles)

    def compared(
        self, constraint: XhsttConstraint, events: Sequence[XhsttEvent]
    ) -> list[XhsttRole]:
        """The events' roles that it is about, or none if no choice can change its deviation."""
        named = (event.named_roles.get(constraint.role) for event in events)
        roles = [role for role in named if role and (role.resource or role in self.candidates)]
        if len(roles) == 1 and self._pieces[roles[0].event].most == 1:
            return []
        return roles if any(role.is_open for role in roles) else []

    def _add_preassigned(self, roles: Iterable[XhsttRole]) -> None:
        self.candidates.update((role, [role.resource]) for role in roles if role.resource)

    def _in_several_roles(self, event: XhsttEvent) -> list[Resource]:
        possible = (self.candidates.get(role, [role.resource]) for role in event.roles)
        times = Counter(each for own in possible for each in own if each)
        return [each for each in times if times[each] > 1]

    def _settle_repeats(self, event: XhsttEvent) -> None:
        """Deals with the event's own resources that are also candidates for its open roles."""
        repeated = {each for each in self._in_several_roles(event) if each in event.resources}
        clashing = repeated - self.overlapping
        for role in event.roles if repeated else ():
            if role.resource in repeated - clashing:
                self._add_preassigned([role])
            elif role.is_open and role not in self.unfillable:
                others = [each for each in self.candidates.get(role, ()) if each not in clashing]
                if any(others):
                    self.candidates[role] = others

    def _types_beyond_rooms(self, chosen: Iterable[Resource]) -> Iterator[str]:
        """The types of resource about which the instance says more than rules on rooms can."""
        for resource in chosen:
            is_plain = all(
                each.kind == "AvoidClashes"
                or (each.kind == "AvoidUnavailableTimes" and each.required)
                for each in resource.constraints
            )
            if not (is_plain and ROOM_LIKE.search(resource.kind)) or resource in self.overlapping:
                yield resource.type
        yield from (role.type for _, roles in self.comparisons for role in roles)
        for role in self.candidates:
            soft = (each for each in role.constraints if not each.required)
            if role.resource or any(self.objects_to_some(each, role) for each in soft):
                yield role.type

    def objects_to_some(self, constraint: XhsttConstraint, role: XhsttRole) -> bool:
        """Whether the constraint charges for some candidate of the role, and so needs a rule."""
        return not all(map(constraint.accepts, self.candidates.get(role, [None])))

    def is_of_professors(self, thing: Resource | XhsttRole) -> bool:
        """Whether it has a type from which professors are chosen."""
        return thing.type in self._professor_types
