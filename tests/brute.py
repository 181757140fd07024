"""Tiny random problems, and their meaning worked out by brute force on sets of minutes.

Nothing here uses the product's checks or clauses, so it is a third opinion on both.
"""

from itertools import combinations, pairwise, product

import horarios_sat as h

DAY = 1440
SUBJECT_RULES = (
    h.Preference, h.Unavailable, h.Break, h.StartsAt, h.InRooms, h.DaysPerWeek, h.MinutesPerDay,
    h.LongestStretch, h.GapsPerDay, h.GapsPerWeek, h.EarlyStart,
)  # fmt: skip
SPREADS = (h.NoOverlap, h.DaysApart, h.DifferentTimes, h.LessonsPerDay, h.AdjacentIfSameDay)
CHAINS = (h.SameStart, h.SameDay, h.SameTimeOfDay, h.InOrder, h.BackToBack)
RULES = SUBJECT_RULES + SPREADS + CHAINS + (h.RoomsTogether,)


def random_problem(rng, kinds=RULES, soft=0.6, rules=(1, 4), most_timetables=500):
    while True:
        problem = _draw(rng, kinds, soft, rules)
        size = 1
        for section in problem.sections:
            for lesson in section.lessons:
                size *= max(1, len(_choices(problem, section, lesson)))
        if 4 <= size <= most_timetables:
            return problem


def _draw(rng, kinds, soft, rules):
    days = rng.randint(1, 4)
    clocks, durations = rng.choice(
        [
            ([480, 540, 600, 660], [60, 60, 120]),
            ([480, 540, 600], [60]),
            ([480, 540, 600, 660], [50, 110]),
            ([0, 7, 483, 530, 577, 1393, 1439], [1, 47, 54, 94]),
        ]
    )
    moments = [day * DAY + clock for day in range(days) for clock in clocks]
    wants_rooms = rng.random() < 0.35 or set(kinds) <= {h.InRooms, h.RoomsTogether}
    rooms = [h.Room(f"r{n}", rng.choice([None, 20, 20, 40])) for n in range(rng.randint(1, 3))]
    rooms = rooms if wants_rooms else []
    names = [room.name for room in rooms]

    def some(items, least, most):
        return rng.sample(items, min(len(items), rng.randint(least, most)))

    def lesson():
        where = rng.choice([None, None, [], some([*names, None], 1, 2)]) if rooms else None
        return h.Lesson(rng.choice(durations), some(moments, 1, 5), where)

    sections = []
    for index in range(rng.randint(1, 4)):
        lessons = [lesson()] * rng.randint(1, 3) + [lesson() for _ in range(rng.randint(0, 1))]
        teachers = some(["ana", "bia", "caio"], rng.choice([0, 1, 1, 1]), 2)
        sections.append(h.Section(f"t{index}", teachers, lessons, rng.choice([0, 10, 30])))
    groups = [
        h.Group(f"g{n}", some([s.name for s in sections], 1, 3)) for n in range(rng.randint(0, 2))
    ]
    whole = [h.Subject.section(each.name) for each in sections]
    single = [h.Subject.section(s.name, n + 1) for s in sections for n in range(len(s.lessons))]
    people = [h.Subject.professor(name) for each in sections for name in each.professors]
    people += [h.Subject.group(group.name) for group in groups] + whole

    def intervals():
        starts = some(moments, 1, 3)
        return [(s, min(days * DAY, s + rng.choice([*durations, 10, 300]))) for s in starts]

    def rule(kind):
        weight = {"weight": rng.choice([0, 1, 2, 3, 7, 1000]) if rng.random() < soft else None}
        subject = rng.choice(single if rng.random() < 0.1 else people)
        least = rng.randint(0, 2)
        most = rng.choice([None, least, least + 1])
        if kind in (h.Preference, h.Unavailable):
            subject = h.Subject.room(rng.choice(names)) if rooms and rng.random() < 0.4 else subject
            return kind(subject, intervals(), **weight)
        if kind is h.Break:
            return kind(intervals()[:1], **weight)
        if kind is h.RoomsTogether and len(single) > 1:
            return kind(some(single, 2, 2), some(names, 1, 2), some(names, 1, 2), **weight)
        if kind is h.RoomsTogether:
            return rule(h.Preference)
        if kind in SUBJECT_RULES:
            arguments = {
                h.StartsAt: [some(moments, len(moments) // 2, len(moments))],
                h.InRooms: [some(names, 1, 2)],
                h.DaysPerWeek: [least, most],
                h.MinutesPerDay: [least * 55, most and most * 60],
                h.EarlyStart: [rng.randint(0, 1), rng.choice([None, 0, 60])],
                h.LongestStretch: [rng.choice([60, 101, 110, 120])],
            }.get(kind, [rng.choice([0, 0, 10, 60, 100])])
            return kind(subject, *arguments, **weight)
        if kind in SPREADS:
            arguments = {h.DaysApart: [least, most], h.LessonsPerDay: [rng.randint(1, 2)]}
            return kind(some(whole * 2 + single, 1, 3), *arguments.get(kind, []), **weight)
        first = rng.choice(sections)
        alike = [
            h.Subject.section(s.name) for s in sections if len(s.lessons) == len(first.lessons)
        ]
        if kind is h.BackToBack and len(single) > 1 and rng.random() < 0.4:
            return kind(some(single, 2, 2), True, **weight)
        return kind(rng.choice([some(single, 2, 3), some(alike, 1, 2)]), **weight)

    chosen = [rule(rng.choice(kinds)) for _ in range(rng.randint(*rules))]
    if rng.random() < 0.4:
        chosen.append(rule(rng.choice([h.Break, h.Unavailable])))
    return h.Problem(days, sections, groups, chosen, rooms, rng.choice([0, 0, 10]))


def _choices(problem, section, lesson):
    seats = {room.name: room.capacity for room in problem.rooms}
    rooms = list(seats if lesson.rooms is None else lesson.rooms) or [None]
    rooms = [room for room in rooms if seats.get(room) is None or seats[room] >= section.students]
    return list(product(lesson.starts, rooms))


def timetables(problem):
    """Every way to give each lesson a start and a room, valid or not."""
    return product(
        *(
            [
                h.Placement(section.name, start, lesson.duration, room, number)
                for start, room in _choices(problem, section, lesson)
            ]
            for section in problem.sections
            for number, lesson in enumerate(section.lessons, 1)
        )
    )


def valid_timetables(problem):
    judged = ((lessons, cost(problem, lessons)) for lessons in timetables(problem))
    return [(lessons, total) for lessons, total in judged if total is not None]


def optimum(problem):
    return min((total for _, total in valid_timetables(problem)), default=None)


def cost(problem, lessons):
    """`None` if the timetable breaks a hard rule."""
    for a, b in combinations(lessons, 2):
        if _minutes(a) & _minutes(b) and _exclusive(problem, a, b):
            return None
    total = 0
    for rule in problem.rules:
        times = violations(problem, rule, lessons)
        if times and rule.weight is None:
            return None
        total += times * (rule.weight or 0)
    return total


def _exclusive(problem, a, b):
    teachers = [set(problem.section(each.section).professors) for each in (a, b)]
    grouped = any({a.section, b.section} <= set(group.sections) for group in problem.groups)
    return (
        a.section == b.section
        or teachers[0] & teachers[1]
        or grouped
        or (a.room and a.room == b.room)
    )


def _span(start, end):
    """A set of minutes, as the bits of a number."""
    return (1 << end) - (1 << start) if start < end else 0


def _minutes(lesson, extra=0):
    return _span(lesson.start, lesson.start + lesson.duration + extra)


def _union(sets):
    total = 0
    for each in sets:
        total |= each
    return total


def _belongs(problem, lesson, subject):
    return (
        subject.number in (None, lesson.number)
        and {
            "todos": lambda: True,
            "prof": lambda: subject.name in problem.section(lesson.section).professors,
            "grupo": lambda: any(
                g.name == subject.name and lesson.section in g.sections for g in problem.groups
            ),
            "turma": lambda: subject.name == lesson.section,
            "sala": lambda: subject.name == lesson.room,
        }[subject.kind]()
    )


def _closed(problem, subject):
    return _union(
        _span(*interval)
        for rule in problem.rules
        if isinstance(rule, h.Unavailable) and rule.weight is None
        if isinstance(rule, h.Break) or rule.subject == subject
        for interval in rule.intervals
    )


def violations(problem, rule, lessons):
    if isinstance(rule, CHAINS):
        return _chain_violations(problem, rule, lessons)
    own = [each for each in lessons if any(_belongs(problem, each, s) for s in rule.subjects)]
    days = [[each for each in own if each.day == day] for day in sorted({each.day for each in own})]
    pairs = list(combinations(sorted(own, key=lambda each: each.start), 2))
    tail = problem.changeover

    def outside(amount):
        return amount < rule.least or (rule.most is not None and amount > rule.most)

    def idle(day):
        between = _span(min(each.start for each in day), max(each.start for each in day))
        taken = _union(_minutes(each, tail) for each in day) | _closed(problem, rule.subject)
        return (between & ~taken).bit_count()

    def longest(day):
        return max(map(len, f"{_union(_minutes(each, tail) for each in day):b}".split("0"))) - tail

    match rule:
        case h.Unavailable():
            return any(_minutes(each) & _span(*span) for each in own for span in rule.intervals)
        case h.StartsAt():
            return any(each.start not in rule.starts for each in own)
        case h.InRooms():
            return len({each.day for each in own if each.room not in rule.rooms})
        case h.RoomsTogether():
            first, second = (next(e for e in own if _belongs(problem, e, s)) for s in rule.lessons)
            return (first.room in rule.first_rooms) != (second.room in rule.second_rooms)
        case h.DaysPerWeek():
            return outside(len(days))
        case h.MinutesPerDay():
            return sum(outside(sum(each.duration for each in day)) for day in days)
        case h.LongestStretch():
            return sum(longest(day) > rule.most for day in days)
        case h.GapsPerDay():
            return sum(idle(day) > rule.most for day in days)
        case h.GapsPerWeek():
            return sum(map(idle, days)) > rule.most
        case h.EarlyStart():
            return _late_starts(problem, rule, own, days)
        case h.NoOverlap():
            return any(_minutes(a) & _minutes(b) for a, b in pairs)
        case h.DaysApart():
            return len({a.day for a, b in pairs if outside(b.day - a.day)})
        case h.DifferentTimes():
            return any(a.start % DAY == b.start % DAY for a, b in pairs)
        case h.LessonsPerDay():
            return sum(len(day) > rule.most for day in days)
        case h.AdjacentIfSameDay():
            return len(
                {a.day for a, b in pairs if a.day == b.day and not a.end <= b.start <= a.end + tail}
            )
    raise TypeError(rule)


def _late_starts(problem, rule, own, days):
    listed = [s for e in own for s in problem.section(e.section).lessons[e.number - 1].starts]
    delays = []
    for day in days:
        first = min(start for start in listed if start // DAY + 1 == day[0].day)
        waiting = _span(first, min(each.start for each in day))
        delays.append((waiting & ~_closed(problem, rule.subject)).bit_count())
    late = sum(map(bool, delays))
    if not rule.exceptions:
        return late
    return (late > rule.exceptions) + sum(rule.delay is not None and d > rule.delay for d in delays)


def _chain_violations(problem, rule, lessons):
    def follows(a, b):
        between = _span(a.end + problem.changeover, b.start) & ~_closed(problem, None)
        return a.day == b.day and a.end <= b.start and not between

    holds = {
        h.SameStart: lambda a, b: a.start == b.start,
        h.SameDay: lambda a, b: a.day == b.day,
        h.SameTimeOfDay: lambda a, b: a.start % DAY == b.start % DAY,
        h.InOrder: lambda a, b: a.end <= b.start,
        h.BackToBack: lambda a, b: follows(a, b) or (rule.either_order and follows(b, a)),
    }[type(rule)]
    columns = [[each for each in lessons if _belongs(problem, each, s)] for s in rule.lessons]
    chains = columns if len(columns) == 1 else zip(*columns, strict=True)
    return sum(not all(holds(a, b) for a, b in pairwise(chain)) for chain in chains)
