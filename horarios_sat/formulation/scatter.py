"""A random plan to start from, which gives every lesson a place and ignores the rules."""

from collections.abc import Iterable
from random import Random

from horarios_sat.formulation.kinds import NO_START, Booking, Kind, Pick, Plan
from horarios_sat.formulation.structure import Structure


def _composition(kinds: list[Kind], least: int, most: int) -> list[Kind] | None:
    """The fewest shapes whose minutes add up to a load in the range, by breadth-first search."""
    usable = [(kind.lesson.minutes, kind) for kind in kinds]
    usable.sort(key=lambda pair: (-pair[0], -len(pair[1].starts)))
    # For each load that was reached, the load before it and the shape that was added.
    reached: dict[int, tuple[int, Kind] | None] = {0: None}
    queue = [0]
    for load in queue:
        if load >= least:
            found = []
            while step := reached[load]:
                load, shape = step
                found.append(shape)
            return found
        for minutes, kind in usable:
            if load + minutes <= most and load + minutes not in reached:
                reached[load + minutes] = load, kind
                queue.append(load + minutes)
    return None


def scattered(structure: Structure, sections: Iterable[int], random: Random) -> Plan | None:
    """A random plan, or `None` if some section has more lessons of a kind than starts for them."""
    plan = {}
    for section in sections:
        if (bookings := _bookings(structure, section, random)) is None:
            return None
        plan[section] = bookings
    return plan


def _bookings(structure: Structure, section: int, random: Random) -> tuple[Booking, ...] | None:
    kinds, whole = structure.kinds_of[section], structure.problem.sections[section]
    lessons: list[Kind] | None = [kind for kind in kinds for _ in range(kind.count)]
    if whole.is_split:
        shapes = [kind for kind in kinds if kind.starts or structure.may_leave_out]
        lessons = _composition(shapes, *whole.load_range)
    if lessons is None:
        return None
    # What the section has picked for all its lessons, by slot.
    tied: dict[int, Pick] = {}
    bookings = []
    for kind in kinds:
        placed = min(lessons.count(kind), len(kind.starts))
        if placed < lessons.count(kind) and not structure.may_leave_out:
            return None
        bookings += [Booking(kind, NO_START)] * (lessons.count(kind) - placed)
        for start in random.sample(kind.starts, placed):
            picks = []
            for slot, requirement in enumerate(kind.requirements):
                pick = random.choice(requirement.open_candidates(start, start + kind.duration))
                picks.append(tied.setdefault(slot, pick) if requirement.is_tied else pick)
            bookings.append(Booking(kind, start, tuple(picks)))
    return tuple(bookings)
