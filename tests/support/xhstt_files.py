"""XHSTT files for tests: their elements, and tiny random instances."""

KINDS = (
    "AssignTime", "SplitEvents", "DistributeSplitEvents", "PreferTimes", "SpreadEvents",
    "LinkEvents", "OrderEvents", "AvoidClashes", "AvoidUnavailableTimes", "LimitIdleTimes",
    "ClusterBusyTimes", "LimitBusyTimes", "LimitWorkload", "AvoidSplitAssignments",
)  # fmt: skip
# The kinds that depend on how open roles are filled.
ON_ROLES = (*KINDS[7:], "AssignResource", "PreferResources")


def tag(name, *children, **attributes):
    marks = "".join(f' {key}="{value}"' for key, value in attributes.items())
    return f"<{name}{marks}>{''.join(map(str, children))}</{name}>\n"


def refs(name, ids):
    return tag(f"{name}s", *(tag(name, Reference=each) for each in ids))


def fields(**values):
    return "".join(tag(key, value) for key, value in values.items() if value is not None)


def defined(kind, *names):
    return "".join(tag(kind, fields(Name=name), Id=name) for name in names)


def constraint(kind, applies, *own, weight=None, function="Linear"):
    """It is required unless it has a `weight`."""
    required = "true" if weight is None else "false"
    weight = 1 if weight is None else weight
    head = fields(Name=kind, Required=required, Weight=weight, CostFunction=function)
    return tag(f"{kind}Constraint", head, tag("AppliesTo", applies), *own, Id=kind)


def role(name, resource=None, *, kind=None, workload=None):
    """A preassigned `resource`, or else an open role for a `kind` of them."""
    if resource:
        return tag("Resource", fields(Role=name, Workload=workload), Reference=resource)
    return tag(
        "Resource",
        fields(Role=name),
        tag("ResourceType", Reference=kind),
        fields(Workload=workload),
    )


def event(name, duration, *roles, time=None, workload=None):
    """It is in the group `all`, and in one that has its own name."""
    when = "" if time is None else tag("Time", Reference=f"t{time}")
    head = fields(Name=name, Duration=duration, Workload=workload)
    groups = refs("EventGroup", ["all", name])
    return tag("Event", head, when, tag("Resources", *roles), groups, Id=name)


def instance(time_groups, resources, events, constraints, name="tiny"):
    """Time groups d1 and d2 are the days. `resources` gives types, and `events` is by name."""

    def time(number):
        day, *others = (group for group, own in time_groups.items() if number in own)
        groups = tag("Day", Reference=day) + refs("TimeGroup", others)
        return tag("Time", fields(Name=number), groups, Id=f"t{number}")

    def resource(name, kind):
        groups = refs("ResourceGroup", [kind])
        return tag(
            "Resource", fields(Name=name), tag("ResourceType", Reference=kind), groups, Id=name
        )

    groups = (defined("Day" if each[0] == "d" else "TimeGroup", each) for each in time_groups)
    times = map(time, sorted(set().union(*time_groups.values())))
    kinds = dict.fromkeys(["Teacher", "Room", *resources.values()])
    return tag(
        "Instance",
        tag("Times", tag("TimeGroups", *groups), *times),
        tag(
            "Resources",
            tag("ResourceTypes", defined("ResourceType", *kinds)),
            tag("ResourceGroups", defined("ResourceGroup", *kinds)),
            *map(resource, resources, resources.values()),
        ),
        tag("Events", tag("EventGroups", defined("EventGroup", "all", *events)), *events.values()),
        tag("Constraints", *constraints),
        Id=name,
    )


def solution_group(name, cut, instance="tiny"):
    """A piece is its length and its first time, and then perhaps its roles and their resources."""

    def piece(event, length, start, filled=()):
        when = "" if start is None else tag("Time", Reference=f"t{start}")
        roles = tag("Resources", *(role(*each) for each in filled))
        return tag("Event", fields(Duration=length), when, roles, Reference=event)

    pieces = (piece(event, *each) for event in cut for each in cut[event])
    return tag(
        "SolutionGroup", tag("Solution", tag("Events", *pieces), Reference=instance), Id=name
    )


def archive(instances, groups=""):
    return tag(
        "HighSchoolTimetableArchive", tag("Instances", instances), tag("SolutionGroups", groups)
    )


class RandomInstance:
    """Two events, with constraints of the given kinds and some of the usual required ones."""

    def __init__(self, rng, kinds, open_roles=False):
        self.rng = rng
        days = [(2, 1), (1, 2), (1, 1), (3, 0)] if open_roles else [(2, 2), (3, 1), (1, 3), (3, 2)]
        first, second = rng.choice(days)
        self.times = list(range(first + second))
        self.groups = {"d1": self.times[:first], "d2": self.times[first:]}
        self.groups |= {name: self.some(self.times, 3) for name in ("g1", "g2")}
        self.resources = {"ana": "Teacher", "6a": "Class", "lab": "Room"}
        self.resources |= {"bia": "Teacher", "gym": "Room"} if open_roles else {}
        # Most open roles, and most constraints on resources, are about this type.
        self.focus = rng.choice(["Teacher", "Room"]) if open_roles else None
        self.roles = ["r", "R"]
        durations = rng.choice([(2, 1), (2, 2), (3, 1)] + [(2, 1), (1, 1)] * open_roles)
        self.events = dict(zip("eE", map(self.event, "eE", durations), strict=True))
        self.constraints = list(map(self.constraint, kinds))
        usual = [("AssignTime", "Event", self.events), ("AvoidClashes", "Resource", self.resources)]
        for kind, target, points in usual:
            if rng.random() < 0.65:
                self.constraints.append(constraint(kind, refs(target, points)))
        for name in self.roles if open_roles else ():
            weight = rng.choice([None, None, 5])
            if rng.random() < 0.7:
                own = refs("EventGroup", ["all"]), fields(Role=name)
                self.constraints.append(constraint("AssignResource", *own, weight=weight))

    def xml(self):
        return instance(self.groups, self.resources, self.events, self.constraints)

    def some(self, items, most):
        return self.rng.sample(list(items), self.rng.randint(1, min(most, len(items))))

    def bounds(self):
        least = self.rng.randint(0, 2)
        return least, least + self.rng.randint(0, 1)

    def resource(self):
        likely = [each for each, kind in self.resources.items() if kind == self.focus]
        return self.rng.choice([*self.resources, *likely * 3])

    def event(self, name, duration):
        rng = self.rng
        time = rng.randint(0, max(0, min(1, len(self.times) - duration)))
        time = time if duration <= min(2, len(self.times)) and rng.random() < 0.15 else None
        if not self.focus:
            roles = map(role, self.roles, self.some(self.resources, 2))
            return event(name, duration, *roles, time=time)
        most_open = 2 if duration < 3 else 1
        roles, workloads = [], [None, None, 0, 1, 3]
        for number, title in enumerate([*self.roles, "own"]):
            is_first, workload = (name, number) == ("e", 0), rng.choice(workloads)
            if is_first or (number < most_open and rng.random() < 0.7 - 0.4 * number):
                kind = rng.choice([self.focus] * 4 + ["Teacher", "Room"])
                roles.append(role(title, kind=kind, workload=workload))
            elif not number or rng.random() < 0.3:
                who = self.resource() if number < 2 else rng.choice(["6a", "6a", self.resource()])
                roles.append(role(title, who, workload=workload))
        return event(name, duration, *roles, time=time, workload=rng.choice([None, None, 1]))

    def constraint(self, kind):
        rng = self.rng
        target, own = getattr(self, kind)()
        points = range(rng.randint(1, 2))
        if target == "Resource":
            applies = refs(target, [self.resource() for _ in points])
        elif target == "Event":
            applies = refs(target, [rng.choice("eE") for _ in points])
        elif target == "EventGroup":
            applies = refs(target, [rng.choice(["all", "all", "e"]) for _ in points])
        else:
            applies = tag("EventPairs", target * len(points))
        weight, function = rng.choice([1, 1, 3, 3, 0]), rng.choice(["Linear", "Quadratic", "Step"])
        xml = constraint(kind, applies, own, weight=weight, function=function)
        return xml.replace("false", "true") if rng.random() < 0.3 else xml

    def limited(self):
        """The constraints on a resource that take time groups and a range."""
        names, (least, most) = self.some(self.groups, 3), self.bounds()
        return "Resource", refs("TimeGroup", names) + fields(Minimum=least, Maximum=most)

    LimitIdleTimes = ClusterBusyTimes = LimitBusyTimes = limited

    def time_set(self):
        times = refs("Time", [f"t{each}" for each in self.some(self.times, 2)])
        return times + refs("TimeGroup", self.some(self.groups, 1) * self.rng.randint(0, 1))

    def role_field(self):
        return fields(Role=self.rng.choice(["r", "r", "r", "R"]))

    def AssignTime(self):
        return "Event", ""

    def SplitEvents(self):
        (short, long), (few, many) = self.bounds(), self.bounds()
        return "Event", fields(
            MinimumDuration=short, MaximumDuration=long, MinimumAmount=few, MaximumAmount=many
        )

    def DistributeSplitEvents(self):
        length, (least, most) = self.rng.randint(1, 2), self.bounds()
        return "Event", fields(Duration=length, Minimum=least, Maximum=most)

    def PreferTimes(self):
        return "Event", self.time_set() + fields(Duration=self.rng.choice([None, 1, 2]))

    def SpreadEvents(self):
        ranges = {name: self.bounds() for name in self.some(self.groups, 3)}
        ranges = self.rng.choice([ranges, dict.fromkeys(["d1", "d2"], (0, 1))])
        own = (
            tag("TimeGroup", fields(Minimum=least, Maximum=most), Reference=group)
            for group, (least, most) in ranges.items()
        )
        return "EventGroup", tag("TimeGroups", *own)

    def LinkEvents(self):
        return "EventGroup", ""

    def OrderEvents(self):
        least, most = self.rng.choice([self.bounds(), (None, None)])
        events = tag("FirstEvent", Reference="E") + tag("SecondEvent", Reference="e")
        return tag("EventPair", events, fields(MinSeparation=least, MaxSeparation=most)), ""

    def AvoidClashes(self):
        return "Resource", ""

    def AvoidUnavailableTimes(self):
        return "Resource", self.time_set()

    def LimitWorkload(self):
        least, most = self.bounds()
        return "Resource", fields(Minimum=least, Maximum=most)

    def AvoidSplitAssignments(self):
        return "EventGroup", self.role_field()

    def AssignResource(self):
        return "Event", self.role_field()

    def PreferResources(self):
        groups = refs("ResourceGroup", [self.focus] * (self.rng.random() < 0.1))
        return "Event", self.role_field() + refs("Resource", [self.resource()]) + groups
