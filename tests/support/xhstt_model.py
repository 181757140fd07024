"""What an XHSTT solution costs, worked out from the XML independently of the product."""

import math
from collections import Counter, defaultdict
from fractions import Fraction
from itertools import chain, combinations_with_replacement, product
from typing import NamedTuple

COST_FUNCTIONS = {"Linear": int, "Quadratic": lambda d: d * d, "Step": bool}


class Piece(NamedTuple):
    """`start` is the position of its first time. `filled` has pairs of a role and a resource."""

    length: int
    start: int | None
    filled: tuple = ()

    @property
    def times(self):
        return () if self.start is None else range(self.start, self.start + self.length)


def number(element, tag, default=None):
    text = element.findtext(tag)
    return int(text) if text else default


def references(element, *paths):
    return [each.get("Reference") for path in paths for each in element.iterfind(path)]


def members(things, *paths):
    groups = defaultdict(list)
    for key, element in things:
        for group in set(references(element, *paths)):
            groups[group].append(key)
    return groups


def out(amount, element, suffix=""):
    """How far the amount is outside the element's range."""
    least, most = number(element, f"Minimum{suffix}"), number(element, f"Maximum{suffix}")
    return max(least - amount, 0) + max(amount - most, 0)


class Model:
    """An <Instance>. A cut is a solution: the pieces of each event, by its id."""

    def __init__(self, instance):
        times = instance.findall("Times/Time")
        self.times = {each.get("Id"): position for position, each in enumerate(times)}
        self.time_groups = members(enumerate(times), "Week", "Day", "TimeGroups/*")
        resources = [(each.get("Id"), each) for each in instance.iterfind("Resources/Resource")]
        self.types = members(resources, "ResourceType")
        self.resource_groups = members(resources, "ResourceGroups/*")
        self.events = {each.get("Id"): each for each in instance.iterfind("Events/Event")}
        self.event_groups = members(self.events.items(), "Course", "EventGroups/*")
        self.durations = {name: number(each, "Duration") for name, each in self.events.items()}
        self.fixed = {name: self.start(each) for name, each in self.events.items()}
        self.slots = {name: self.slots_of(each) for name, each in self.events.items()}
        self.constraints = [
            (each, getattr(self, each.tag.removesuffix("Constraint")), self.points(each))
            for each in instance.iterfind("Constraints/*")
        ]

    def start(self, element, default=None):
        return next(map(self.times.get, references(element, "Time")), default)

    def slots_of(self, event):
        """Each role's name, preassigned resource and workload."""
        usual = number(event, "Workload", number(event, "Duration"))
        slots = [
            (each.findtext("Role"), each.get("Reference"), number(each, "Workload", usual))
            for each in event.iterfind("Resources/Resource")
        ]
        grouped = {
            r for g in references(event, "ResourceGroups/*") for r in self.resource_groups[g]
        }
        return slots + [(None, each, usual) for each in grouped - {slot[1] for slot in slots}]

    def listed(self, element, kind, groups):
        named = references(element, f"{kind}Groups/*")
        return references(element, f"{kind}s/*") + [each for g in named for each in groups[g]]

    def points(self, constraint):
        applies = constraint.find("AppliesTo")
        if constraint.tag.startswith(("SpreadEvents", "LinkEvents", "AvoidSplit")):
            return [self.event_groups[each] for each in references(applies, "EventGroups/*")]
        events = self.listed(applies, "Event", self.event_groups)
        resources = self.listed(applies, "Resource", self.resource_groups)
        return [*events, *resources, *applies.iterfind("EventPairs/*")]

    def read(self, solution):
        """The cut of a <Solution>."""
        cut = {name: [] for name in self.events}
        for each in solution.iterfind("Events/Event"):
            name = each.get("Reference")
            filled = [(r.findtext("Role"), r.get("Reference")) for r in each.iter("Resource")]
            length = number(each, "Duration", self.durations[name])
            cut[name].append(Piece(length, self.start(each, self.fixed[name]), tuple(filled)))
        for name, pieces in cut.items():
            left = self.durations[name] - sum(each.length for each in pieces)
            assert left >= 0
            pieces += [Piece(left, self.fixed[name])] if left else []
        return cut

    def cuts_of(self, event):
        """Every way to cut the event, to place its pieces and to fill their roles."""
        total, fixed = self.durations[event], self.fixed[event]
        roles = [
            [(), *(((role.findtext("Role"), each),) for each in self.types[kind])]
            for role in self.events[event].iterfind("Resources/Resource")
            if not role.get("Reference")
            for kind in references(role, "ResourceType")
        ]
        pieces = [
            Piece(length, start, sum(filled, ()))
            for length in range(1, total + 1)
            for start in ([*self.times.values(), None] if fixed is None else [fixed])
            if start is None or start + length <= len(self.times)
            for filled in product(*roles)
        ]
        every = (combinations_with_replacement(pieces, n) for n in range(1, total + 1))
        return [cut for cut in chain(*every) if sum(each.length for each in cut) == total]

    def values(self, cut):
        """The infeasibility value and the objective value."""
        self.cut, self.busy, self.workload = cut, defaultdict(Counter), Counter()
        for event, pieces in cut.items():
            for piece, (role, own, workload) in product(pieces, self.slots[event]):
                resource = own or dict(piece.filled).get(role)
                self.busy[resource].update(piece.times)
                self.workload[resource] += Fraction(workload * piece.length, self.durations[event])
        totals = {"true": 0, "false": 0}
        for each, deviation, points in self.constraints:
            function = COST_FUNCTIONS[each.findtext("CostFunction")]
            cost = sum(function(deviation(each, point)) for point in points)
            totals[each.findtext("Required")] += number(each, "Weight") * cost
        return totals["true"], totals["false"]

    def cost(self, cut):
        """`None` if the solution is not valid."""
        infeasibility, objective = self.values(cut)
        return None if infeasibility else objective

    def time_set(self, constraint):
        groups = (self.time_groups[each] for each in references(constraint, "TimeGroups/*"))
        return set(map(self.times.get, references(constraint, "Times/*"))).union(*groups)

    def occupied(self, event):
        return {time for piece in self.cut[event] for time in piece.times}

    def busy_in_groups(self, constraint, resource):
        groups = (self.time_groups[each] for each in references(constraint, "TimeGroups/*"))
        return [[time in self.busy[resource] for time in group] for group in groups]

    def fillings(self, constraint, event):
        """Each piece's length, and who fills the constraint's role, if the event leaves it open."""
        role = constraint.findtext("Role")
        is_open = any(slot[:2] == (role, None) for slot in self.slots[event])
        return [(each.length, dict(each.filled).get(role)) for each in self.cut[event] if is_open]

    def AssignTime(self, _, event):
        return sum(each.length for each in self.cut[event] if each.start is None)

    def SplitEvents(self, constraint, event):
        wrong = sum(out(each.length, constraint, "Duration") > 0 for each in self.cut[event])
        return wrong + out(len(self.cut[event]), constraint, "Amount")

    def DistributeSplitEvents(self, constraint, event):
        length = number(constraint, "Duration")
        return out(sum(each.length == length for each in self.cut[event]), constraint)

    def PreferTimes(self, constraint, event):
        allowed, only = {None, *self.time_set(constraint)}, number(constraint, "Duration")
        wrong = [n for n, start, _ in self.cut[event] if start not in allowed and only in (None, n)]
        return sum(wrong) if self.fixed[event] is None else 0

    def SpreadEvents(self, constraint, events):
        starts = [piece.start for event in events for piece in self.cut[event]]
        return sum(
            out(sum(each in self.time_groups[group.get("Reference")] for each in starts), group)
            for group in constraint.iterfind("TimeGroups/*")
        )

    def LinkEvents(self, _, events):
        counts = Counter(time for event in events for time in self.occupied(event))
        return sum(each < len(events) for each in counts.values())

    def OrderEvents(self, _, pair):
        first, second = references(pair, "FirstEvent", "SecondEvent")
        if any(piece.start is None for piece in (*self.cut[first], *self.cut[second])):
            return 0
        between = min(self.occupied(second)) - max(self.occupied(first)) - 1
        least, most = number(pair, "MinSeparation", 0), number(pair, "MaxSeparation", math.inf)
        return max(least - between, between - most, 0)

    def AvoidClashes(self, _, resource):
        return sum(each - 1 for each in self.busy[resource].values())

    def AvoidUnavailableTimes(self, constraint, resource):
        return len(self.time_set(constraint).intersection(self.busy[resource]))

    def LimitIdleTimes(self, constraint, resource):
        groups = self.busy_in_groups(constraint, resource)
        lines = ("".join("x" if busy else " " for busy in group) for group in groups)
        return out(sum(line.strip().count(" ") for line in lines), constraint)

    def ClusterBusyTimes(self, constraint, resource):
        return out(sum(map(any, self.busy_in_groups(constraint, resource))), constraint)

    def LimitBusyTimes(self, constraint, resource):
        groups = self.busy_in_groups(constraint, resource)
        return sum(out(sum(group), constraint) for group in groups if any(group))

    def LimitWorkload(self, constraint, resource):
        return math.ceil(out(self.workload[resource], constraint))

    def AssignResource(self, constraint, event):
        return sum(length for length, who in self.fillings(constraint, event) if who is None)

    def PreferResources(self, constraint, event):
        allowed = {None, *self.listed(constraint, "Resource", self.resource_groups)}
        return sum(length for length, who in self.fillings(constraint, event) if who not in allowed)

    def AvoidSplitAssignments(self, constraint, events):
        role = constraint.findtext("Role")
        used = {who for event in events for _, who in self.fillings(constraint, event)}
        used |= {own for event in events for name, own, _ in self.slots[event] if name == role}
        return max(len(used - {None}) - 1, 0)
