"""What a problem means, worked out by brute force on sets of minutes.

`amounts` states each rule a third time. It uses neither the rule's check nor its limits, nor the
helpers that those two share: which lessons, chains and windows a rule means, which times are no
gaps, when a day opens, and where a room is. Only a rule that it does not know falls back on its
own check.
"""

import math
from functools import partial, reduce
from itertools import chain, combinations, groupby, islice, pairwise, product
from operator import and_

import horarios_sat as h
from horarios_sat.model.agenda import Agenda
from horarios_sat.rules.base import SubjectRule
from horarios_sat.rules.chains import ChainRule
from horarios_sat.rules.staffing import AboutChoices, AboutCourses

DAY = 1440


def _choices(problem, section, lesson, team, section_weeks):
    """Each start, with every way to choose rooms, the lesson's own professors, and weeks."""
    seats = {room.name: room.capacity for room in problem.rooms}
    first = list(seats if lesson.rooms is None else lesson.rooms) or [None]
    rooms = [
        [room for room in own if seats.get(room) is None or seats[room] >= section.students]
        for own in (first, *lesson.other_rooms)
    ]
    people = product(*(choice.candidates for choice in lesson.professor_choices))
    weeks = _possible_weeks(problem, lesson) if _has_weeks(lesson) else [section_weeks]
    for start, (room, *others), own, when in product(lesson.starts, product(*rooms), people, weeks):
        if set(section.professors).isdisjoint((*team, *own)):
            yield start, room, {"other_rooms": others, "professors": (*team, *own), "weeks": when}


def _has_weeks(part):
    return part.weeks is not None or part.week_choices


def _possible_weeks(problem, part):
    possible = part.week_choices or [part.weeks]
    return [None if each is None or len(each) == problem.weeks else each for each in possible]


def all_choices(problem, partial=False):
    """Independent choices, each among some tuples of placements, or of lessons left out."""
    for section in problem.sections:
        teams = product(*(choice.candidates for choice in section.professor_choices))
        wholes = list(product(teams, _possible_weeks(problem, section)))
        ways = [_section_choices(problem, section, *each, partial) for each in wholes]
        if len(ways) == 1:
            yield from ways[0]
        else:
            joined = (sum(each, ()) for way in ways for each in product(*way))
            yield list(dict.fromkeys(islice(joined, 2000)))


def _section_choices(problem, section, team, weeks, partial):
    places = [
        [
            h.Placement(section.name, start, lesson.duration, room, number, **chosen)
            for start, room, chosen in _choices(problem, section, lesson, team, weeks)
        ]
        + [h.LeftOut(section.name, lesson.duration, number)] * partial
        for number, lesson in enumerate(section.lessons, 1)
    ]
    if section.load is None:
        return [[(each,) for each in own] for own in places]
    least, most = section.load if isinstance(section.load, tuple) else [section.load] * 2
    return [list(islice(_splits(problem, [*chain(*places)], least, most), 2000))]


def placed(lessons):
    return [each for each in lessons if isinstance(each, h.Placement)]


def left_out(lessons):
    return [each for each in lessons if isinstance(each, h.LeftOut)]


def _splits(problem, places, least, most):
    if least <= 0:
        yield ()
    for index, first in enumerate(places):
        if (worth := _worth(problem, first)) <= most:
            rest = places[index:]
            if isinstance(first, h.Placement):
                rest = [each for each in rest if getattr(each, "start", None) != first.start]
            yield from (
                (first, *more) for more in _splits(problem, rest, least - worth, most - worth)
            )


def _worth(problem, lesson):
    return _shape(problem, lesson).worth or lesson.duration


def _shape(problem, lesson):
    return problem.section(lesson.section).lessons[lesson.number - 1]


def timetables(problem, partial=False):
    """Every way to give each lesson a start and its choices, valid or not."""
    return (sum(chosen, ()) for chosen in product(*all_choices(problem, partial)))


def valid_timetables(problem, partial=False):
    judged = ((each, cost(problem, placed(each))) for each in timetables(problem, partial))
    return [(lessons, total) for lessons, total in judged if total is not None]


def optimum(problem):
    return min((total for _, total in valid_timetables(problem)), default=None)


def partial_optimum(problem):
    """The fewest minutes left out, and the least cost with so few."""
    found = valid_timetables(problem, partial=True)
    scores = ((sum(each.duration for each in left_out(own)), total) for own, total in found)
    return min(scores, default=None)


def cost(problem, lessons):
    """`None` if the timetable breaks a hard rule."""
    for a, b in combinations(lessons, 2):
        at_once = _minutes(a) & _minutes(b) and _weeks(problem, a) & _weeks(problem, b)
        if at_once and _exclusive(problem, a, b):
            return None
    if any(len(set(taken)) < len(taken) for taken in (_resources(problem, e) for e in lessons)):
        return None
    total = 0
    for rule in problem.rules:
        for amount in violations(problem, rule, lessons):
            if rule.weight is None:
                return None
            steps = math.ceil(amount / (rule.per or 1))
            total += rule.weight * (steps**2 if rule.squared else steps if rule.per else 1)
    return total


def _weeks(problem, part):
    return set(part.weeks or range(1, problem.weeks + 1))


def _teachers(problem, lesson):
    return [*problem.section(lesson.section).professors, *filter(None, lesson.professors)]


def _resources(problem, lesson):
    rooms = [("sala", room) for room in (lesson.room, *lesson.other_rooms) if room]
    return rooms + [name for name in _teachers(problem, lesson) if name not in problem.supervisors]


def _exclusive(problem, a, b):
    both = {a.section, b.section}
    return (
        len(both) == 1
        or set(_resources(problem, a)) & set(_resources(problem, b))
        or any(both <= own for group in problem.groups for own in _students(problem, group))
    )


def _parts(problem, group):
    return [each for each in problem.groups if each.division and group.name in each.part_of]


def _students(problem, group):
    """The sections of every kind of student: one for each combination of the group's parts."""
    divisions = {}
    for part in _parts(problem, group):
        divisions.setdefault(part.division, []).extend(_students(problem, part))
    return [set(group.sections).union(*each) for each in product(*divisions.values())]


def _wholes(problem, name):
    """The group of that name, and all that it is a part of."""
    group = next(each for each in problem.groups if each.name == name)
    above = (_wholes(problem, each) for each in group.part_of if group.division)
    return [group, *chain(*above)]


def _attended(problem, name):
    group, *above = _wholes(problem, name)
    return set().union(*_students(problem, group), *(each.sections for each in above))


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
            "prof": lambda: subject.name in _teachers(problem, lesson),
            "grupo": lambda: lesson.section in _attended(problem, subject.name),
            "turma": lambda: subject.name == lesson.section,
            "sala": lambda: subject.name in (lesson.room, *lesson.other_rooms),
        }[subject.kind]()
    )


def _closed(problem, subject):
    subjects = [subject]
    if subject and subject.kind == "grupo":
        subjects = [h.Subject.group(each.name) for each in _wholes(problem, subject.name)]
    return _union(
        _span(start, end + (0 if isinstance(rule, h.Break) else problem.changeover))
        for rule in problem.rules
        if isinstance(rule, h.Unavailable) and rule.weight is None and rule.weeks is None
        if isinstance(rule, h.Break) or rule.subject in subjects
        for start, end in rule.intervals
    )


def violations(problem, rule, lessons):
    """The amount of each violated case."""
    return sorted(filter(None, _in_all_weeks(problem, rule, lessons)))


JUDGED_ONCE = (
    h.Unavailable | h.StartsAt | h.InRooms | h.AvoidRooms | h.RoomsTogether | h.EnoughPlaces
) | (h.SameRoom | h.Separation | ChainRule | AboutCourses | h.FewCourses | AboutChoices)


def _is_weekly(rule):
    if isinstance(rule, h.SumOf):
        return all(_is_weekly(each) and each.weeks is None for each in rule.rules)
    return not isinstance(rule, JUDGED_ONCE)


def _in_all_weeks(problem, rule, lessons):
    weeks = _weeks(problem, rule)
    views = [{week} for week in weeks] if _is_weekly(rule) else [weeks]
    return [
        amount
        for view in views
        for amount in amounts(
            problem, rule, [each for each in lessons if _weeks(problem, each) & view], view, lessons
        )
    ]


def amounts(problem, rule, lessons, weeks, whole):
    """`lessons` are those of the `whole` timetable that run in any of the `weeks`."""
    if isinstance(rule, ChainRule):
        return _broken_links(problem, rule, lessons)

    def of(*subjects):
        return [each for each in lessons if any(_belongs(problem, each, s) for s in subjects)]

    def with_tag(some, tag):
        return [each for each in some if tag in (None, *_shape(problem, each).tags)]

    everyone = of(rule.subject) if isinstance(rule, SubjectRule) else of(*rule.subjects)
    own = with_tag(everyone, getattr(rule, "tag", None))
    numbers = sorted({each.day for each in own})
    days = [[each for each in own if each.day == day] for day in numbers]
    pairs = list(combinations(sorted(own, key=lambda each: (each.start, each.end)), 2))
    tail = problem.changeover

    def outside(amount):
        least, most = getattr(rule, "least", 0), rule.most
        return least - amount if amount < least else 0 if most is None else max(0, amount - most)

    def idle(day):
        between = _span(min(each.start for each in day), max(each.start for each in day))
        taken = _busy(day, tail) | _closed(problem, rule.subject)
        return _less_lunches(problem, rule.subject, between & ~taken, lessons, weeks)

    def stretches(day):
        runs = f"{_busy(day, tail):b}".split("0")
        return [len(run) - tail for run in runs if run]

    def apart(a, b):
        return a.day == b.day and not a.end <= b.start <= a.end + tail

    def place(lesson):
        room = lesson.room and problem.room(lesson.room)
        return room and (room.building if rule.buildings else room.copy_of or room.name)

    def daily(amount, among=pairs):
        return [sum(amount(a, b) for a, b in among if a.day == b.day == day) for day in numbers]

    match rule:
        case h.Unavailable():
            return [sum(bool(_minutes(each) & _times(rule.intervals)) for each in own)]
        case h.StartsAt():
            return [sum(each.start not in rule.starts for each in own)]
        case h.InRooms():
            return [sum(each.room not in rule.rooms for each in day) for day in days]
        case h.RoomsTogether():
            pairs = product(*map(of, rule.lessons))
            return [(a.room in rule.first_rooms) != (b.room in rule.second_rooms) for a, b in pairs]
        case h.DaysPerWeek():
            name = rule.subject.name
            has_a_section = problem.sections_of(rule.subject)
            if rule.subject.kind == "prof":
                has_a_section = any(name in each.professors for each in (*problem.sections, *whole))
            return [outside(len(days))] if has_a_section else []
        case h.MinutesPerDay():
            return [outside(_busy(day).bit_count()) for day in days]
        case h.LongestStretch():
            count = bool if rule.by_stretch else int
            return [sum(count(outside(each)) for each in stretches(day)) for day in days]
        case h.GapsPerDay():
            return [outside(idle(day)) for day in days]
        case h.GapsPerWeek():
            return [outside(sum(map(idle, days)))]
        case h.EarlyStart():
            return _late_starts(problem, rule, days, weeks)
        case h.NoOverlap():
            return [sum(bool(_minutes(a) & _minutes(b)) for a, b in pairs)]
        case h.DaysApart():
            wrong = [a.day for a, b in pairs if outside(b.day - a.day)]
            return list(map(wrong.count, numbers))
        case h.DifferentTimes():
            return [sum(a.start % DAY == b.start % DAY for a, b in pairs)]
        case h.LessonsPerDay():
            return [outside(len(day)) for day in days]
        case h.AdjacentIfSameDay():
            return list(map([a.day for a, b in pairs if apart(a, b)].count, numbers))
        case h.SameRoom():
            return [outside(len({problem.room(e.room).copy_of or e.room for e in own if e.room}))]
        case h.EnoughPlaces():
            places = {room.name: room.places for room in problem.rooms if room.places is not None}
            seated = [
                (problem.section(e.section).students, places.get(e.room, math.inf)) for e in own
            ]
            return [sum(max(0, students - chairs) for students, chairs in seated)]
        case h.NoIsolated():
            near = {x for a, b in pairs if _follows(problem, a, b) for x in (a, b)}
            return [len({each[1:3] for each in day if each not in near}) for day in days]
        case h.DaysWithin():
            return [outside(sum(bool(_times(window) & _busy(own)) for window in rule.windows))]
        case h.LessonsWithin() | h.MinutesWithin() | h.GapsWithin():
            windows = map(_times, rule.windows)
            measures = [_measure(problem, rule, own, each, lessons, weeks) for each in windows]
            if isinstance(rule, h.MinutesWithin) and not rule.total:
                measures = filter(None, measures)
            return list(map(outside, [sum(measures)] if rule.total else measures))
        case h.AtOnce():
            if rule.lessons and (first := rule.lessons[0]).kind == "prof":
                own = [e for e in own for name in _teachers(problem, e) if name == first.name]
            crowds = (combinations(own, size) for size in range(rule.most + 1, len(own) + 1))
            shared = (_union(reduce(and_, map(_minutes, x)) for x in each) for each in crowds)
            return [sum((minutes & _times(rule.within)).bit_count() for minutes in shared)]
        case h.Together():
            busy = [_busy(of(*party)) for party in rule.parties]
            return [(_union(busy) & ~reduce(and_, busy) & _times(rule.within)).bit_count()]
        case h.Separation():
            first, second, times = of(*rule.first), of(*rule.second), _times(rule.within)
            if not (first and second and all(times >> each.start & 1 for each in own)):
                return []
            end, start = max(each.end for each in first), min(each.start for each in second)
            return [
                outside((_span(0, start) & times).bit_count() - (_span(0, end) & times).bit_count())
            ]
        case h.Changes():
            located = [sorted((e.start, place(e)) for e in day if place(e)) for day in days]
            routes = [
                [{p for _, p in own} for _, own in groupby(e, lambda x: x[0])] for e in located
            ]
            changes = [sum(not here & there for here, there in pairwise(e)) for e in routes]
            return list(map(outside, [sum(changes)] if rule.total else changes))
        case h.TravelTime():
            moves = [p for p in pairs if all(map(place, p)) and place(p[0]) != place(p[1])]
            return daily(lambda a, b: b.start in range(a.end, a.end + rule.least), moves)
        case h.OpensDay() | h.ClosesDay():
            sign = 1 if isinstance(rule, h.ClosesDay) else -1
            inner = {
                a.start: a.day
                for a in own
                if rule.among is None or a in of(*rule.among)
                if any(b.day == a.day and sign * (b.start - a.start) > 0 for b in everyone)
            }
            return list(map(list(inner.values()).count, numbers))
        case h.DayLength():
            over = [outside(len(f"{_busy(day):b}".strip("0"))) for day in days]
            return _with_exceptions(over, rule.exceptions, rule.extra)
        case h.Rest():
            return [_lost_rest(problem, rule, own, day) for day in days]
        case h.MinutesApart():
            later = with_tag(everyone, rule.then or rule.tag)

            def too_near_or_far(*pair):
                orders = [(a, b) for a, b in (pair, pair[::-1]) if a.start <= b.start]
                found = [outside(b.start - a.end) for a, b in orders if a in own and b in later]
                return min(found, default=0)

            return daily(too_near_or_far, list(combinations(everyone, 2)))
        case h.InOneBlock():
            heads = len(own) - len({id(b) for a, b in pairs if _follows(problem, a, b)})
            return [max(0, heads - 1) + sum(bool(_minutes(a) & _minutes(b)) for a, b in pairs)]
        case h.InParallel():
            times = _times(rule.within) & (-1 if rule.always else _busy(own))
            crowds = (combinations(own, size) for size in range(1, rule.least + 1))
            shared = (_union(reduce(and_, map(_minutes, x)) for x in each) for each in crowds)
            return [sum((times & ~minutes).bit_count() for minutes in shared)]
        case h.SetsApart():
            first = set(map(id, of(*rule.first)))
            mixed = [(a, b) for a, b in pairs if len(first & {id(a), id(b)}) == 1]
            return [sum((_minutes(a) & _minutes(b)).bit_count() for a, b in mixed)]
        case h.AvoidRooms():
            inside = [each for each in own if {each.room, *each.other_rooms} & set(rule.rooms)]
            return [sum(bool(_minutes(each) & _times(rule.within)) for each in inside)]
        case h.SumOf() if _is_weekly(rule):
            return [sum(sum(amounts(problem, e, lessons, weeks, whole)) for e in rule.rules)]
        case h.SumOf():
            return [sum(sum(_in_all_weeks(problem, each, whole)) for each in rule.rules)]
        case h.Lunch():
            free = (f"{share & ~_busy(own):b}".split("0") for share in _shares(rule))
            return [max(0, rule.duration - max(map(len, runs))) for runs in free]
        case h.WeeklyLoad():
            return [outside(sum(_load(problem, each, rule.subject.name) for each in own))]
        case h.WantsCourses():
            return [len(set(rule.courses).difference(*(_known_as(problem, e) for e in own)))]
        case h.AvoidsCourses():
            return [len({e.section for e in own if _known_as(problem, e) & set(rule.courses)})]
        case h.FewCourses():
            return [outside(len({problem.section(e.section).course or e.section for e in own}))]
        case h.SameProfessor():
            names = {name for each in own for name in _in_role(problem, each, rule.role)}
            if rule.role is None:
                names.update(*(_teachers(problem, each) for each in own if not each.professors))
            return [outside(len(names - {None}))]
        case h.WithProfessors():
            chosen = [(each, name) for each in own for name in _in_role(problem, each, rule.role)]
            return [sum(_worth(problem, e) for e, name in chosen if name not in rule.professors)]
    agenda = Agenda(problem, h.Solution.of(lessons).sections)
    return [breach.amount for breach in rule.check(agenda)]


def _chosen(problem, lesson):
    own = (
        problem.section(lesson.section).professor_choices
        + _shape(problem, lesson).professor_choices
    )
    return zip(own, lesson.professors, strict=True)


def _in_role(problem, lesson, role):
    return [name for choice, name in _chosen(problem, lesson) if role in (None, choice.role)]


def _load(problem, lesson, professor):
    worths = [choice.worth for choice, name in _chosen(problem, lesson) if name == professor]
    return sum(_worth(problem, lesson) if each is None else each for each in worths or [None])


def _known_as(problem, lesson):
    return {lesson.section, problem.section(lesson.section).course}


def _shares(lunch):
    """Each day's minutes of the rule's times."""
    days = (_times(lunch.within) & _span(day * DAY, (day + 1) * DAY) for day in range(10))
    return list(filter(None, days))


def _less_lunches(problem, subject, gaps, lessons, weeks):
    """The minutes of the gaps that remain, with every lunch tried at every minute."""
    lunches = [r for r in problem.rules if isinstance(r, h.Lunch) and r.subject == subject]
    if not (gaps and lunches):
        return gaps.bit_count()
    busy = _busy(each for each in lessons if _belongs(problem, each, subject))
    # Each meal's minutes from first to last, and the most that any of its lunches covers.
    meals = []
    for lunch in (each for each in lunches if _weeks(problem, each) & weeks):
        for share in _shares(lunch):
            first, end = (share & -share).bit_length() - 1, share.bit_length()
            tries = (_span(start, start + lunch.duration) for start in range(first, end))
            covered = [(each & gaps).bit_count() for each in tries if not each & (busy | ~share)]
            same = [meal for meal in meals if meal[0] & _span(first, end)]
            hours = _union([_span(first, end), *(meal[0] for meal in same)])
            best = max([0, *covered, *(meal[1] for meal in same)])
            meals = [*(meal for meal in meals if meal not in same), (hours, best)]
    return gaps.bit_count() - sum(best for _, best in meals)


def _times(intervals):
    return -1 if intervals is None else _union(_span(*interval) for interval in intervals)


def _busy(lessons, extra=0):
    return _union(_minutes(each, extra) for each in lessons)


def _measure(problem, rule, own, window, lessons, weeks):
    if isinstance(rule, h.LessonsWithin):
        starting = [e for e in own if window >> e.start & 1]
        return sum(_worth(problem, each) if rule.in_minutes else 1 for each in starting)
    busy = _busy(own) & window
    if isinstance(rule, h.MinutesWithin) or not busy:
        return busy.bit_count()
    between = _span((busy & -busy).bit_length(), busy.bit_length())
    only_subject = rule.lessons[0] if len(rule.lessons) == 1 else None
    excused = _busy(own, problem.changeover) | _closed(problem, only_subject)
    return _less_lunches(problem, only_subject, between & window & ~excused, lessons, weeks)


def _follows(problem, a, b):
    between = _span(a.end + problem.changeover, b.start) & ~_closed(problem, None)
    return a.day == b.day and a.end <= b.start and not between


def _late_starts(problem, rule, days, weeks):
    taught = {each.section for day in days for each in day}
    listed = []
    for section in problem.sections:
        for number, lesson in enumerate(section.lessons, 1):
            choices = (*section.professor_choices, *lesson.professor_choices)
            anyone = [name for choice in choices for name in choice.candidates]
            bare = h.Placement(section.name, 0, 1, None, number)
            possible = _possible_weeks(problem, lesson if _has_weeks(lesson) else section)
            runs = [each is None or bool(weeks & set(each)) for each in possible]
            is_sure = all(runs) and _belongs(problem, bare, rule.subject)
            may_be = any(runs) and _belongs(problem, bare._replace(professors=anyone), rule.subject)
            if is_sure or (may_be and section.name in taught):
                listed += lesson.starts
    delays = []
    for day in days:
        first = min(start for start in listed if start // DAY + 1 == day[0].day)
        waiting = _span(first, min(each.start for each in day))
        delays.append((waiting & ~_closed(problem, rule.subject)).bit_count())
    return _with_exceptions(delays, rule.exceptions, rule.delay)


def _with_exceptions(excesses, exceptions, allowed):
    if not exceptions:
        return excesses
    too_much = [max(0, each - allowed) for each in excesses if allowed is not None]
    return [max(0, sum(map(bool, excesses)) - exceptions), *too_much]


def _lost_rest(problem, rule, own, day):
    def clock(moment):
        return (_span(0, moment) & _times(rule.within)).bit_count()

    today = day[0].day
    starts = [clock(each.start) for each in own if each.day == today + 1]
    if rule.circular and today == problem.days:
        starts = [clock(today * DAY) + clock(each.start) for each in own if each.day == 1]
    return max([0, *(rule.least - start + clock(each.end) for start in starts for each in day)])


def _broken_links(problem, rule, lessons):
    follows = partial(_follows, problem)

    holds = {
        h.SameStart: lambda a, b: a.start == b.start,
        h.SameDay: lambda a, b: a.day == b.day,
        h.SameTimeOfDay: lambda a, b: a.start % DAY == b.start % DAY,
        h.InOrder: lambda a, b: a.end <= b.start or (rule.if_same_day and a.day != b.day),
        h.BackToBack: lambda a, b: follows(a, b) or (rule.either_order and follows(b, a)),
    }[type(rule)]
    named = {(each.section, each.number): each for each in lessons}
    columns = [
        [
            named.get((item.name, number))
            for number in range(1, len(problem.section(item.name).lessons) + 1)
            if item.number in (None, number)
        ]
        for item in rule.lessons
    ]
    chains = columns if len(columns) == 1 else zip(*columns, strict=True)
    return [sum(not holds(a, b) for a, b in pairwise(filter(None, chain))) for chain in chains]
