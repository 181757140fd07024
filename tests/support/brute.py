"""Every timetable of a tiny problem, with its cost, found by brute force."""

import math
from itertools import chain, combinations, islice, product

from brute_lessons import (
    has_weeks,
    minutes_of,
    possible_weeks,
    students_of,
    teachers_of,
    weeks_of,
    worth_of,
)
from brute_rules import violations

import horarios_sat as h


def _choices(problem, section, lesson, team, section_weeks):
    """Each start, with every way to choose rooms, the lesson's own professors, and weeks."""
    seats = {room.name: room.capacity for room in problem.rooms}
    first = list(seats if lesson.rooms is None else lesson.rooms) or [None]
    rooms = [
        [room for room in own if seats.get(room) is None or seats[room] >= section.students]
        for own in (first, *lesson.other_rooms)
    ]
    people = product(*(choice.candidates for choice in lesson.professor_choices))
    weeks = possible_weeks(problem, lesson) if has_weeks(lesson) else [section_weeks]
    for start, (room, *others), own, when in product(lesson.starts, product(*rooms), people, weeks):
        if set(section.professors).isdisjoint((*team, *own)):
            yield start, room, {"other_rooms": others, "professors": (*team, *own), "weeks": when}


def all_choices(problem, partial=False):
    """Independent choices, each among some tuples of placements, or of lessons left out."""
    for section in problem.sections:
        teams = product(*(choice.candidates for choice in section.professor_choices))
        wholes = list(product(teams, possible_weeks(problem, section)))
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
        if (worth := worth_of(problem, first)) <= most:
            rest = places[index:]
            if isinstance(first, h.Placement):
                rest = [each for each in rest if getattr(each, "start", None) != first.start]
            yield from (
                (first, *more) for more in _splits(problem, rest, least - worth, most - worth)
            )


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
        at_once = minutes_of(a) & minutes_of(b) and weeks_of(problem, a) & weeks_of(problem, b)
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


def _resources(problem, lesson):
    rooms = [("sala", room) for room in (lesson.room, *lesson.other_rooms) if room]
    return rooms + [
        name for name in teachers_of(problem, lesson) if name not in problem.supervisors
    ]


def _exclusive(problem, a, b):
    both = {a.section, b.section}
    return (
        len(both) == 1
        or set(_resources(problem, a)) & set(_resources(problem, b))
        or any(both <= own for group in problem.groups for own in students_of(problem, group))
    )
