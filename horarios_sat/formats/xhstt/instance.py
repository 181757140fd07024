"""What an instance says, with its references followed and nothing yet translated."""

from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple, TypeVar
from xml.etree.ElementTree import Element

from horarios_sat.formats.xhstt.archive import Archive, title
from horarios_sat.formats.xhstt.time_sequence import TimeSequence
from horarios_sat.model import sizes
from horarios_sat.model.errors import suggestion
from horarios_sat.model.language import tr
from horarios_sat.model.names import listed
from horarios_sat.model.time import DAY

Value = TypeVar("Value")

_RANGE = ("Minimum", "Maximum")
# Each kind of constraint: what it applies to, and its own fields.
_KINDS = {
    "AssignTime": ("Event", ()),
    "SplitEvents": (
        "Event",
        ("MinimumDuration", "MaximumDuration", "MinimumAmount", "MaximumAmount"),
    ),
    "DistributeSplitEvents": ("Event", ("Duration", *_RANGE)),
    "PreferTimes": ("Event", ("Times", "TimeGroups", "Duration")),
    "AssignResource": ("Event", ("Role",)),
    "PreferResources": ("Event", ("Role", "Resources", "ResourceGroups")),
    "SpreadEvents": ("EventGroup", ("TimeGroups",)),
    "LinkEvents": ("EventGroup", ()),
    "AvoidSplitAssignments": ("EventGroup", ("Role",)),
    "OrderEvents": ("EventPair", ()),
    "AvoidClashes": ("Resource", ()),
    "AvoidUnavailableTimes": ("Resource", ("Times", "TimeGroups")),
    "LimitIdleTimes": ("Resource", ("TimeGroups", *_RANGE)),
    "ClusterBusyTimes": ("Resource", ("TimeGroups", *_RANGE)),
    "LimitBusyTimes": ("Resource", ("TimeGroups", *_RANGE)),
    "LimitWorkload": ("Resource", _RANGE),
}
_COMMON_FIELDS = ("Name", "Required", "Weight", "CostFunction", "AppliesTo")
_COST_FUNCTIONS = ("Linear", "Quadratic", "Step")


@dataclass(eq=False)
class Resource:
    """`type` is the id of its type, and `kind` has that type's name too."""

    element: Element
    type: str
    kind: str
    events: list["XhsttEvent"] = field(default_factory=list)
    workload: int = 0
    constraints: list["XhsttConstraint"] = field(default_factory=list)

    @property
    def exclusive(self) -> bool:
        return any(each.kind == "AvoidClashes" and each.required for each in self.constraints)


@dataclass(eq=False)
class XhsttRole:
    """A place for one resource in each piece of an event. With no `resource`, it is open."""

    event: "XhsttEvent"
    name: str
    type: str
    workload: int
    resource: Resource | None
    # The AssignResource and PreferResources that apply to it.
    constraints: dict["XhsttConstraint", None] = field(default_factory=dict)

    @property
    def is_open(self) -> bool:
        return self.resource is None

    @property
    def must_be_filled(self) -> bool:
        return any(each.kind == "AssignResource" and each.required for each in self.constraints)


@dataclass(eq=False)
class XhsttEvent:
    element: Element
    duration: int
    time: int | None
    resources: dict[Resource, None] = field(default_factory=dict)
    roles: list[XhsttRole] = field(default_factory=list)
    named_roles: dict[str, XhsttRole] = field(default_factory=dict)
    # Those that apply to it, alone or in a group.
    constraints: dict["XhsttConstraint", None] = field(default_factory=dict)

    def required(self, kind: str) -> list[Element]:
        return [each.element for each in self.constraints if each.kind == kind and each.required]


class Pair(NamedTuple):
    element: Element
    first: XhsttEvent
    second: XhsttEvent


@dataclass(eq=False)
class XhsttConstraint:
    """A constraint. Each of its `points` is an event, a list or pair of them, or a resource."""

    element: Element
    kind: str
    required: bool
    weight: int
    function: str
    points: list[Any] = field(default_factory=list)
    role: str = ""
    preferred: Collection[Resource] = ()

    def accepts(self, resource: Resource | None) -> bool:
        """Whether an AssignResource or a PreferResources lets it fill the role for free."""
        if self.kind == "AssignResource":
            return resource is not None
        return resource is None or resource in self.preferred


class Instance:
    def __init__(self, archive: Archive, element: Element) -> None:
        self.archive = archive
        self.element = element
        self.id = element.attrib["Id"]
        self.times = TimeSequence(archive, element)
        self._references = 0
        self._types = archive.by_id(element.iterfind("Resources/ResourceTypes/*"))
        found = archive.by_id(element.iterfind("Resources/Resource"))
        self.resources = {name: self._resource(each) for name, each in found.items()}
        self.resources_of_type: dict[str, list[Resource]] = {name: [] for name in self._types}
        for resource in self.resources.values():
            self.resources_of_type[resource.type].append(resource)
        groups = element.iterfind("Resources/ResourceGroups/*")
        members = archive.members(groups, found.values(), "ResourceGroups/*")
        self._resource_groups = _resolved(members, list(self.resources.values()))
        found = archive.by_id(element.iterfind("Events/Event"))
        self.events = {name: self._event(each) for name, each in found.items()}
        self.has_open_roles = any(role.is_open for e in self.events.values() for role in e.roles)
        groups = element.iterfind("Events/EventGroups/*")
        members = archive.members(groups, found.values(), "Course", "EventGroups/*")
        self._event_groups = _resolved(members, list(self.events.values()))
        constraints = map(self._constraint, element.iterfind("Constraints/*"))
        self.constraints = [each for each in constraints if each.points]

    def spend(self, element: Element, references: int) -> None:
        """Counts references against a limit, since groups let a small file make very many."""
        self._references += references
        if self._references > sizes.MAX_REFERENCES:
            cause = tr(
                "over the limit of {most:,} references, with groups spelt out",
                most=sizes.MAX_REFERENCES,
            )
            raise self.archive.error(element, cause)

    def _type(self, element: Element) -> Element:
        if (reference := element.find("ResourceType")) is None:
            raise self.archive.error(element, tr("<Resource> lacks <ResourceType>"))
        return self.archive.follow(reference, self._types)

    def _resource(self, element: Element) -> Resource:
        kind = self._type(element)
        return Resource(element, kind.attrib["Id"], f"{kind.get('Id')} {title(kind)}")

    def _event(self, element: Element) -> XhsttEvent:
        archive, time = self.archive, element.find("Time")
        duration = archive.number(element, "Duration")
        if not 0 < duration * self.times.period <= sizes.MAX_DAYS * DAY:
            raise archive.error(
                element,
                tr(
                    "event '{id}' cannot last {duration} times",
                    id=element.get("Id"),
                    duration=duration,
                ),
            )
        event = XhsttEvent(
            element, duration, None if time is None else archive.follow(time, self.times.position)
        )
        workload = archive.number(element, "Workload", default=duration)
        for slot in element.iterfind("Resources/Resource"):
            self._add_role(event, slot, archive.number(slot, "Workload", default=workload))
        for resource in self._spelt_out(element, "ResourceGroups/*", self._resource_groups):
            if resource not in event.resources:
                event.roles.append(XhsttRole(event, "", resource.type, workload, resource))
                event.resources[resource] = None
        for role in event.roles:
            if role.resource:
                role.resource.workload += role.workload
        for resource in event.resources:
            resource.events.append(event)
        return event

    def _add_role(self, event: XhsttEvent, slot: Element, workload: int) -> None:
        archive, name = self.archive, (slot.findtext("Role") or "").strip()
        if slot.get("Reference") is not None:
            resource = archive.follow(slot, self.resources)
            role = XhsttRole(event, name, resource.type, workload, resource)
            event.resources[resource] = None
        elif name:
            role = XhsttRole(event, name, self._type(slot).attrib["Id"], workload, None)
        else:
            raise archive.error(slot, tr("<Resource> needs a Reference, or else a <Role> to fill"))
        if (namesake := event.named_roles.get(name)) and (role.is_open or namesake.is_open):
            cause = tr(
                "event '{id}' has the role '{role}' twice", id=event.element.get("Id"), role=name
            )
            raise archive.error(slot, cause)
        event.roles.append(role)
        event.named_roles[name] = role

    def _groups(
        self, element: Element, path: str, groups: Mapping[str, list[Value]]
    ) -> list[list[Value]]:
        found = [self.archive.follow(each, groups) for each in element.iterfind(path)]
        self.spend(element, sum(map(len, found)))
        return found

    def _spelt_out(
        self, element: Element, path: str, groups: Mapping[str, list[Value]]
    ) -> list[Value]:
        return [each for group in self._groups(element, path, groups) for each in group]

    def _constraint(self, element: Element) -> XhsttConstraint:
        archive, kind = self.archive, element.tag.removesuffix("Constraint")
        if kind not in _KINDS:
            hint = suggestion(element.tag, (f"{each}Constraint" for each in _KINDS))
            raise archive.error(
                element,
                tr("<{tag}> is not a constraint of XHSTT{hint}", tag=element.tag, hint=hint),
            )
        target, fields = _KINDS[kind]
        _refuse_others(archive, element, [*_COMMON_FIELDS, *fields])
        required = _one_of(archive, element, "Required", ("true", "false")) == "true"
        function = _one_of(archive, element, "CostFunction", _COST_FUNCTIONS)
        constraint = XhsttConstraint(
            element, kind, required, archive.number(element, "Weight"), function
        )
        if (applies_to := element.find("AppliesTo")) is None:
            raise archive.error(element, tr("<{tag}> lacks <AppliesTo>", tag=element.tag))
        points = self._points(applies_to, target)
        # With no weight it costs nothing, even if it is required.
        constraint.points = points if constraint.weight else []
        for point in constraint.points:
            if isinstance(point, Resource):
                point.constraints.append(constraint)
            elif not isinstance(point, Pair):
                for event in point if isinstance(point, list) else [point]:
                    event.constraints[constraint] = None
        if constraint.points and kind == "AvoidSplitAssignments":
            constraint.role = archive.text(element, "Role").strip()
        elif "Role" in fields and self.has_open_roles:
            self._apply_to_roles(constraint)
        return constraint

    def _apply_to_roles(self, constraint: XhsttConstraint) -> None:
        constraint.role = self.archive.text(constraint.element, "Role").strip()
        constraint.preferred = set(self._listed_resources(constraint.element))
        for event in constraint.points:
            if (role := event.named_roles.get(constraint.role)) and role.is_open:
                role.constraints[constraint] = None

    def _listed_resources(self, element: Element) -> list[Resource]:
        references = element.iterfind("Resources/*")
        resources = [self.archive.follow(each, self.resources) for each in references]
        return self._spelt_out(element, "ResourceGroups/*", self._resource_groups) + resources

    def _points(self, element: Element, target: str) -> list[Any]:
        follow = self.archive.follow
        _refuse_others(self.archive, element, [f"{target}s", f"{target}Groups"])
        if target == "EventGroup":
            return self._groups(element, "EventGroups/*", self._event_groups)
        if target == "EventPair":
            return [self._pair(each) for each in element.iterfind("EventPairs/*")]
        if target == "Event":
            events = [follow(each, self.events) for each in element.iterfind("Events/*")]
            return self._spelt_out(element, "EventGroups/*", self._event_groups) + events
        return self._listed_resources(element)

    def _pair(self, element: Element) -> Pair:
        first, second = element.find("FirstEvent"), element.find("SecondEvent")
        if first is None or second is None:
            raise self.archive.error(
                element, tr("<EventPair> needs <FirstEvent> and <SecondEvent>")
            )
        return Pair(element, *(self.archive.follow(each, self.events) for each in (first, second)))


def _resolved(groups: Mapping[str, list[int]], things: Sequence[Value]) -> dict[str, list[Value]]:
    return {name: [things[position] for position in own] for name, own in groups.items()}


def _refuse_others(archive: Archive, element: Element, tags: Sequence[str]) -> None:
    for child in element:
        if child.tag not in tags:
            hint = suggestion(child.tag, tags)
            raise archive.error(
                child,
                tr(
                    "<{tag}> does not belong in <{inner}>{hint}",
                    tag=child.tag,
                    inner=element.tag,
                    hint=hint,
                ),
            )


def _one_of(archive: Archive, element: Element, tag: str, words: Sequence[str]) -> str:
    text = archive.text(element, tag).strip()
    for word in words:
        if word.lower() == text.lower():
            return word
    raise archive.error(
        element,
        tr(
            "<{tag}> must be {words}, not '{text}'",
            tag=tag,
            words=listed(words, last="or"),
            text=text[:30],
        ),
    )
