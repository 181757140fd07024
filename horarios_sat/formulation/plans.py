"""Converts between plans, which put lessons in pools, and timetables, which name their rooms."""

from collections.abc import Iterable, Mapping, Sequence
from itertools import cycle

from horarios_sat.formulation.kinds import NO_START, Booking, Kind, Pick, Plan, Pool, first_name
from horarios_sat.formulation.structure import Structure
from horarios_sat.model.agenda import Agenda
from horarios_sat.model.placement import LeftOut, Placement
from horarios_sat.network.network import CaseId
from horarios_sat.rules.weekly import breaches_of, cost_of_case


def _numbered(bookings: Sequence[Booking]) -> list[tuple[Booking, int]]:
    """Each booking with its lesson's number.

    Identical lessons are numbered in time order, and those that are left out last. All the lessons
    of one shape share its number.
    """
    numbers = {booking.kind: cycle(booking.kind.numbers) for booking in bookings}
    in_order = sorted(bookings, key=lambda each: (each.start == NO_START, each.start))
    return [(booking, next(numbers[booking.kind])) for booking in in_order]


def _picks(booking: Booking, what: str) -> list[Pick]:
    pairs = zip(booking.kind.requirements, booking.picks, strict=True)
    return [pick for requirement, pick in pairs if requirement.what == what]


def _placement(booking: Booking, number: int | None, rooms: Sequence[str | None]) -> Placement:
    kind, start, picks = booking
    if not picks and kind.runs_always:
        return Placement(kind.owner.name, start, kind.duration, None, number)
    return Placement(
        kind.owner.name,
        start,
        kind.duration,
        rooms[0] if rooms else None,
        number,
        weeks=booking.weeks,
        professors=list(map(first_name, _picks(booking, "professor"))),
        other_rooms=rooms[1:],
    )


def placements(structure: Structure, plan: Plan) -> list[Placement]:
    """The plan's lessons, each with rooms of its pools.

    Taken in time order, a lesson can have any room that is vacant, since greedy colouring is
    optimal for intervals. A section keeps its last room where it can.
    """
    lessons = [pair for section in sorted(plan) for pair in _numbered(plan[section])]
    free_from: dict[str, int] = {}
    last_room: dict[tuple[int, int], str] = {}
    placed = []
    for booking, number in sorted(lessons, key=lambda pair: pair[0].start):
        kind, start, _ = booking
        if start == NO_START:
            continue
        rooms: list[str | None] = []
        for index, pool in enumerate(_picks(booking, "room")):
            if not isinstance(pool, Pool):
                rooms.append(None)
                continue
            vacant = [name for name in pool.names if free_from.get(name, 0) <= start]
            if last_room.get((kind.section, index)) not in vacant:
                # None is vacant if lessons of other weeks have the pool's only room.
                last_room[kind.section, index] = (vacant or pool.names)[0]
            room = last_room[kind.section, index]
            free_from[room] = start + kind.duration
            rooms.append(room)
        shown = number if structure.problem.numbers_matter(kind.owner.name) else None
        placed.append(_placement(booking, shown, rooms))
    return placed


def left_out_of(structure: Structure, plan: Plan) -> list[LeftOut]:
    """The lessons that have no start in the plan."""
    return [
        LeftOut(kind.owner.name, kind.duration, number)
        for bookings in (plan.values() if structure.may_leave_out else ())
        for (kind, start, _), number in _numbered(bookings)
        if start == NO_START
    ]


def plan_of(
    structure: Structure,
    sections: Mapping[str, Sequence[Placement]],
    left_out: Iterable[LeftOut] = (),
) -> Plan:
    """The plan of these sections. They must have no faults, and their lessons must be numbered."""

    def kind_of(lesson: Placement | LeftOut) -> Kind:
        kinds = structure.kinds_of[structure.position[lesson.section]]
        return next(kind for kind in kinds if lesson.number in kind.numbers)

    plan: Plan = {
        structure.position[name]: tuple(_booking(structure, kind_of(each), each) for each in own)
        for name, own in sections.items()
    }
    for each in left_out:
        if each.section in sections:
            plan[structure.position[each.section]] += (Booking(kind_of(each), NO_START),)
    return plan


def _booking(structure: Structure, kind: Kind, lesson: Placement) -> Booking:
    rooms, professors = iter((lesson.room, *lesson.other_rooms)), iter(lesson.professors)
    picks: list[Pick] = []
    for requirement in kind.requirements:
        if requirement.what == "room":
            picks.append(structure.pool_of.get(next(rooms) or ""))
        elif requirement.what == "professor":
            picks.append(structure.pool_of_professor.get(next(professors) or ""))
        else:
            picks.append(lesson.weeks)
    return Booking(kind, lesson.start, tuple(picks))


def _any_rooms(booking: Booking) -> list[str | None]:
    """A room of each of its pools. No rule can tell it from the pool's others."""
    return list(map(first_name, _picks(booking, "room"))) if booking.picks else []


def violated_cases(structure: Structure, plan: Plan, rules: Iterable[int]) -> dict[CaseId, int]:
    """The cost of each case of these rules that the plan violates, by the direct checks."""
    problem = structure.problem
    soft = [index for index in rules if problem.rules[index].weight]
    scope = {section for index in soft for section in structure.scopes[index]} & plan.keys()
    sections = {
        problem.sections[section].name: [
            _placement(each, number, _any_rooms(each))
            for each, number in _numbered(plan[section])
            if each.start != NO_START
        ]
        for section in scope
    }
    agenda = Agenda(problem, sections, left_out_of(structure, {each: plan[each] for each in scope}))
    return {
        CaseId(index, *breach.case): cost.of(breach.amount)
        for index in soft
        for breach in breaches_of(problem.rules[index], agenda)
        if (cost := cost_of_case(problem.rules[index], problem, breach.case.week))
    }
