"""What each rule means, worked out by brute force on sets of minutes.

`amounts` states each rule a third time. It uses neither the rule's check nor its limits, nor the
helpers that those two share: which lessons, chains and windows a rule means, which times are no
gaps, when a day opens, and where a room is. Only a rule that it does not know falls back on its
own check.
"""

import math
from functools import partial, reduce
from itertools import chain, combinations, groupby, pairwise, product
from operator import and_

from brute_lessons import (
    has_weeks,
    minutes_of,
    possible_weeks,
    shape_of,
    span_of,
    students_of,
    teachers_of,
    weeks_of,
    worth_of,
)

import horarios_sat as h
from horarios_sat.model.agenda import Agenda
from horarios_sat.rules.base import SubjectRule
from horarios_sat.rules.chains import ChainRule
from horarios_sat.rules.staffing import AboutChoices, AboutCourses

DAY = 1440


def _wholes(problem, name):
    """The group of that name, and all that it is a part of."""
    group = next(each for each in problem.groups if each.name == name)
    above = (_wholes(problem, each) for each in group.part_of if group.division)
    return [group, *chain(*above)]


def _attended(problem, name):
    group, *above = _wholes(problem, name)
    return set().union(*students_of(problem, group), *(each.sections for each in above))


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
            "prof": lambda: subject.name in teachers_of(problem, lesson),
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
        span_of(start, end + (0 if isinstance(rule, h.Break) else problem.changeover))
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
    weeks = weeks_of(problem, rule)
    views = [{week} for week in weeks] if _is_weekly(rule) else [weeks]
    return [
        amount
        for view in views
        for amount in amounts(
            problem,
            rule,
            [each for each in lessons if weeks_of(problem, each) & view],
            view,
            lessons,
        )
    ]


def amounts(problem, rule, lessons, weeks, whole):
    """`lessons` are those of the `whole` timetable that run in any of the `weeks`."""
    if isinstance(rule, ChainRule):
        return _broken_links(problem, rule, lessons)

    def of(*subjects):
        return [each for each in lessons if any(_belongs(problem, each, s) for s in subjects)]

    def with_tag(some, tag):
        return [each for each in some if tag in (None, *shape_of(problem, each).tags)]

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
        between = span_of(min(each.start for each in day), max(each.start for each in day))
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
            return [sum(bool(minutes_of(each) & _times(rule.intervals)) for each in own)]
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
            return [sum(bool(minutes_of(a) & minutes_of(b)) for a, b in pairs)]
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
                own = [e for e in own for name in teachers_of(problem, e) if name == first.name]
            crowds = (combinations(own, size) for size in range(rule.most + 1, len(own) + 1))
            shared = (_union(reduce(and_, map(minutes_of, x)) for x in each) for each in crowds)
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
                outside(
                    (span_of(0, start) & times).bit_count() - (span_of(0, end) & times).bit_count()
                )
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
            return [max(0, heads - 1) + sum(bool(minutes_of(a) & minutes_of(b)) for a, b in pairs)]
        case h.InParallel():
            times = _times(rule.within) & (-1 if rule.always else _busy(own))
            crowds = (combinations(own, size) for size in range(1, rule.least + 1))
            shared = (_union(reduce(and_, map(minutes_of, x)) for x in each) for each in crowds)
            return [sum((times & ~minutes).bit_count() for minutes in shared)]
        case h.SetsApart():
            first = set(map(id, of(*rule.first)))
            mixed = [(a, b) for a, b in pairs if len(first & {id(a), id(b)}) == 1]
            return [sum((minutes_of(a) & minutes_of(b)).bit_count() for a, b in mixed)]
        case h.AvoidRooms():
            inside = [each for each in own if {each.room, *each.other_rooms} & set(rule.rooms)]
            return [sum(bool(minutes_of(each) & _times(rule.within)) for each in inside)]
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
                names.update(*(teachers_of(problem, each) for each in own if not each.professors))
            return [outside(len(names - {None}))]
        case h.WithProfessors():
            chosen = [(each, name) for each in own for name in _in_role(problem, each, rule.role)]
            return [sum(worth_of(problem, e) for e, name in chosen if name not in rule.professors)]
    agenda = Agenda(problem, h.Solution.of(lessons).sections)
    return [breach.amount for breach in rule.check(agenda)]


def _chosen(problem, lesson):
    own = (
        problem.section(lesson.section).professor_choices
        + shape_of(problem, lesson).professor_choices
    )
    return zip(own, lesson.professors, strict=True)


def _in_role(problem, lesson, role):
    return [name for choice, name in _chosen(problem, lesson) if role in (None, choice.role)]


def _load(problem, lesson, professor):
    worths = [choice.worth for choice, name in _chosen(problem, lesson) if name == professor]
    return sum(worth_of(problem, lesson) if each is None else each for each in worths or [None])


def _known_as(problem, lesson):
    return {lesson.section, problem.section(lesson.section).course}


def _shares(lunch):
    """Each day's minutes of the rule's times."""
    days = (_times(lunch.within) & span_of(day * DAY, (day + 1) * DAY) for day in range(10))
    return list(filter(None, days))


def _less_lunches(problem, subject, gaps, lessons, weeks):
    """The minutes of the gaps that remain, with every lunch tried at every minute."""
    lunches = [r for r in problem.rules if isinstance(r, h.Lunch) and r.subject == subject]
    if not (gaps and lunches):
        return gaps.bit_count()
    busy = _busy(each for each in lessons if _belongs(problem, each, subject))
    # Each meal's minutes from first to last, and the most that any of its lunches covers.
    meals = []
    for lunch in (each for each in lunches if weeks_of(problem, each) & weeks):
        for share in _shares(lunch):
            first, end = (share & -share).bit_length() - 1, share.bit_length()
            tries = (span_of(start, start + lunch.duration) for start in range(first, end))
            covered = [(each & gaps).bit_count() for each in tries if not each & (busy | ~share)]
            same = [meal for meal in meals if meal[0] & span_of(first, end)]
            hours = _union([span_of(first, end), *(meal[0] for meal in same)])
            best = max([0, *covered, *(meal[1] for meal in same)])
            meals = [*(meal for meal in meals if meal not in same), (hours, best)]
    return gaps.bit_count() - sum(best for _, best in meals)


def _times(intervals):
    return -1 if intervals is None else _union(span_of(*interval) for interval in intervals)


def _busy(lessons, extra=0):
    return _union(minutes_of(each, extra) for each in lessons)


def _measure(problem, rule, own, window, lessons, weeks):
    if isinstance(rule, h.LessonsWithin):
        starting = [e for e in own if window >> e.start & 1]
        return sum(worth_of(problem, each) if rule.in_minutes else 1 for each in starting)
    busy = _busy(own) & window
    if isinstance(rule, h.MinutesWithin) or not busy:
        return busy.bit_count()
    between = span_of((busy & -busy).bit_length(), busy.bit_length())
    only_subject = rule.lessons[0] if len(rule.lessons) == 1 else None
    excused = _busy(own, problem.changeover) | _closed(problem, only_subject)
    return _less_lunches(problem, only_subject, between & window & ~excused, lessons, weeks)


def _follows(problem, a, b):
    between = span_of(a.end + problem.changeover, b.start) & ~_closed(problem, None)
    return a.day == b.day and a.end <= b.start and not between


def _late_starts(problem, rule, days, weeks):
    taught = {each.section for day in days for each in day}
    listed = []
    for section in problem.sections:
        for number, lesson in enumerate(section.lessons, 1):
            choices = (*section.professor_choices, *lesson.professor_choices)
            anyone = [name for choice in choices for name in choice.candidates]
            bare = h.Placement(section.name, 0, 1, None, number)
            possible = possible_weeks(problem, lesson if has_weeks(lesson) else section)
            runs = [each is None or bool(weeks & set(each)) for each in possible]
            is_sure = all(runs) and _belongs(problem, bare, rule.subject)
            may_be = any(runs) and _belongs(problem, bare._replace(professors=anyone), rule.subject)
            if is_sure or (may_be and section.name in taught):
                listed += lesson.starts
    delays = []
    for day in days:
        first = min(start for start in listed if start // DAY + 1 == day[0].day)
        waiting = span_of(first, min(each.start for each in day))
        delays.append((waiting & ~_closed(problem, rule.subject)).bit_count())
    return _with_exceptions(delays, rule.exceptions, rule.delay)


def _with_exceptions(excesses, exceptions, allowed):
    if not exceptions:
        return excesses
    too_much = [max(0, each - allowed) for each in excesses if allowed is not None]
    return [max(0, sum(map(bool, excesses)) - exceptions), *too_much]


def _lost_rest(problem, rule, own, day):
    def clock(moment):
        return (span_of(0, moment) & _times(rule.within)).bit_count()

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
