"""A move is a list of lessons, each with its next option and pools.

`time_moves`, `pool_moves` and `split_moves` build that list with `add_to_move`. The kernel then
calls `try_move` and `clear_move`. Lessons stay where they are until their move is accepted.

As in `evaluation`, the indexes in the busiest functions are cast to `uint32`, for speed.
"""

import math

from numpy import uint32

from horarios_sat.annealing import evaluation
from horarios_sat.annealing.arrays import Struct
from horarios_sat.annealing.circuit import Circuit
from horarios_sat.annealing.jit import inlined, widened
from horarios_sat.annealing.rng import below, fraction
from horarios_sat.annealing.tables import NO_POOL, NOWHERE, LessonTables

# A Kempe chain that grows past this many lessons is abandoned.
LONGEST_KEMPE_CHAIN = 32
# What a move, and each of its lessons, counts as work. Following one edge counts as 1.
_WORK_PER_MOVE = 8
_WORK_PER_LESSON = 8
# No draw is small enough to accept a rise in energy of this many times the temperature.
_HOPELESS = 23


@inlined
def add_to_move(tables: LessonTables, state: Struct, number: int, option: int) -> None:
    """Sets where a lesson is to go. It asks to keep its pools, unless `ask_for` says otherwise."""
    lesson = tables.lessons[uint32(number)]
    lesson.next_option = option
    if not lesson.is_moving:
        lesson.is_moving = True
        tables.moving[state.move_length] = number
        state.move_length += 1


@inlined
def ask_for(tables: LessonTables, lesson: Struct, slot: int, pool: int) -> None:
    """Sets the pool that a moving lesson wants in one slot. `assign_pools` has the last word."""
    pick_of(tables, lesson, slot).next_pool = pool
    if tables.resources[pool].weeks:
        lesson.next_weeks = tables.resources[pool].weeks


@inlined
def pick_of(tables: LessonTables, lesson: Struct, slot: int) -> Struct:
    return tables.picks[uint32(lesson.first_pick + slot)]


@inlined
def moving_lesson(tables: LessonTables, index: int) -> Struct:
    """The lesson at that position in the move."""
    return tables.lessons[uint32(tables.moving[uint32(index)])]


@inlined
def slots_of(tables: LessonTables, option: int) -> int:
    """How many of a lesson's picks are in use while it is at that option."""
    return 0 if option == NOWHERE else int(tables.options[uint32(option)].slots)


@inlined
def requirement_of(tables: LessonTables, option: int, slot: int) -> Struct:
    return tables.requirements[tables.options[option].first_requirement + slot]


@inlined
def is_placed(tables: LessonTables, option: int) -> bool:
    """Whether a lesson at that option is neither a spare nor left out."""
    return option != NOWHERE and not tables.options[option].is_out


@inlined
def try_move(tables: LessonTables, circuit: Circuit, state: Struct) -> bool:
    """Makes the move if `_is_accepted` allows its change in energy, and tells whether it did."""
    state.trail_length = 0
    for index in range(state.move_length):
        lesson = moving_lesson(tables, index)
        change_inputs(tables, circuit, state, lesson, -1)
        change_inputs(tables, circuit, state, lesson, 1)
    change = evaluation.propagate(circuit, state)
    state.work += state.trail_length
    if not _is_accepted(state, change):
        evaluation.undo(circuit, state)
        return False
    evaluation.accept(circuit, state)
    if change > 0:
        state.uphill += 1
    for index in range(state.move_length):
        number = tables.moving[index]
        lesson = tables.lessons[number]
        occupy_all(tables, number, -1)
        lesson.option, lesson.weeks = lesson.next_option, lesson.next_weeks
        for slot in range(slots_of(tables, lesson.option)):
            pick = pick_of(tables, lesson, slot)
            pick.pool, pick.variable = pick.next_pool, pick.next_variable
        occupy_all(tables, number, 1)
    return True


@inlined
def _is_accepted(state: Struct, change: float) -> bool:
    """A rise in energy is accepted with a probability of exp(-change / temperature)."""
    draw = fraction(state)
    # Most moves are settled without the logarithm, which is slow.
    if change <= 0 or change > _HOPELESS * state.temperature:
        return change <= 0
    return bool(change <= -state.temperature * math.log(draw))


@inlined
def clear_move(tables: LessonTables, state: Struct) -> None:
    """Empties the list of moving lessons, whether or not their move was made."""
    for index in range(state.move_length):
        lesson = moving_lesson(tables, index)
        lesson.next_option, lesson.next_weeks = lesson.option, lesson.weeks
        lesson.is_moving, lesson.shift = False, 0
        for pick in range(lesson.first_pick, lesson.end_pick):
            tables.picks[uint32(pick)].next_pool = tables.picks[uint32(pick)].pool
    state.work += _WORK_PER_MOVE + _WORK_PER_LESSON * state.move_length
    state.move_length = 0


@inlined
def change_inputs(
    tables: LessonTables, circuit: Circuit, state: Struct, lesson: Struct, sign: int
) -> None:
    """Tells the circuit that a lesson comes to its next place or, with -1, leaves its own."""
    option = lesson.next_option if sign > 0 else lesson.option
    if option != NOWHERE:
        start = tables.options[uint32(option)].variable
        evaluation.change_input(circuit, state, start, sign)
        for slot in range(slots_of(tables, option)):
            pick = pick_of(tables, lesson, slot)
            variable = pick.next_variable if sign > 0 else pick.variable
            if variable != start:
                evaluation.change_input(circuit, state, variable, sign)


@inlined
def pool_count(tables: LessonTables) -> int:
    """How many of the resources are pools. NO_POOL is one, so this is 1 if nothing needs any."""
    return int(tables.candidates.shape[1])


@inlined
def pick_variable(tables: LessonTables, option: int, slot: int, pool: int) -> int:
    """The input for that option with that pool in the slot, or 0 if it may not have it.

    Where the requirement has only one candidate, this is the option's own variable.
    """
    place = tables.options[uint32(option)]
    requirement = uint32(place.first_requirement + slot)
    choice = tables.candidates[requirement, uint32(pool)].choice
    if choice == NOWHERE:
        return 0
    first = place.first_variable + tables.requirements[requirement].offset
    return widened(tables.pick_variables[uint32(first + choice)])


@inlined
def occupy(
    tables: LessonTables, number: int, option: int, weeks: int, resource: int, sign: int
) -> None:
    """Adds a lesson to the occupancy of one resource or, with a sign of -1, removes it."""
    if resource != NO_POOL:
        place = tables.options[uint32(option)]
        for point in range(place.point, place.end):
            cell = tables.occupancy[uint32(point), uint32(resource)]
            cell.count += sign
            cell.lesson_xor ^= number
            cell.weeks_xor ^= weeks


@inlined
def occupy_pools(tables: LessonTables, number: int, sign: int) -> None:
    """Does as `occupy` for the pools that a lesson has picked, at its present option."""
    lesson = tables.lessons[uint32(number)]
    for slot in range(slots_of(tables, lesson.option)):
        pool = pick_of(tables, lesson, slot).pool
        occupy(tables, number, lesson.option, lesson.weeks, pool, sign)


@inlined
def occupy_all(tables: LessonTables, number: int, sign: int) -> None:
    """Does as `occupy` for a lesson's pools and for all its cliques, at its present option."""
    lesson = tables.lessons[number]
    if lesson.option != NOWHERE:
        section = tables.sections[lesson.section]
        occupy_pools(tables, number, sign)
        for index in range(section.first_clique, section.end_clique):
            occupy(tables, number, lesson.option, lesson.weeks, tables.lists[index], sign)


@inlined
def overlaps(tables: LessonTables, option: int, point: int, end: int) -> bool:
    """Whether the option covers any of the points from `point` up to `end`."""
    return (
        option != NOWHERE
        and tables.options[uint32(option)].point < end
        and point < tables.options[uint32(option)].end
    )


@inlined
def slot_with(tables: LessonTables, lesson: Struct, pool: int) -> int:
    """The slot in which the lesson has picked the pool, or NOWHERE."""
    for slot in range(slots_of(tables, lesson.option)):
        if pick_of(tables, lesson, slot).pool == pool:
            return slot
    return NOWHERE


@inlined
def _uses(tables: LessonTables, lesson: Struct, resource: int) -> bool:
    """Whether a lesson that may use the resource does so."""
    if resource >= pool_count(tables) or slot_with(tables, lesson, resource) != NOWHERE:
        return True
    section = tables.sections[lesson.section]
    for index in range(section.first_clique, section.end_clique):
        if tables.lists[index] == resource:
            return True
    return False


@inlined
def _may_overlap(tables: LessonTables, resource: int, moving: Struct, other: Struct) -> bool:
    """Whether a shared resource lets the two lessons run at once."""
    if not moving.next_weeks & other.weeks:
        return True
    column = tables.resources[resource].divided
    if column == NOWHERE:
        return False
    division = tables.divisions[moving.section, column]
    return bool(division != 0 and division == tables.divisions[other.section, column])


@inlined
def occupant(tables: LessonTables, state: Struct, resource: int, point: int, moving: Struct) -> int:
    """A random lesson that stays in the moving one's way in the resource then, or NOWHERE."""
    cell, users = (
        tables.occupancy[uint32(point), uint32(resource)],
        tables.resources[uint32(resource)],
    )
    if cell.count == 1:
        lesson = tables.lessons[uint32(cell.lesson_xor)]
        if lesson.is_moving or (users.is_shared and _may_overlap(tables, resource, moving, lesson)):
            return NOWHERE
        return widened(cell.lesson_xor)
    # Otherwise, go once round all the lessons that may use the resource, from a random one.
    size = users.end_lesson - users.first_lesson if cell.count else 0
    start = users.first_lesson + below(state, size)
    for index in range(start, start + size):
        number = tables.lists[uint32(index if index < users.end_lesson else index - size)]
        lesson = tables.lessons[uint32(number)]
        is_there = overlaps(tables, lesson.option, point, point + 1) and not lesson.is_moving
        if not (is_there and _uses(tables, lesson, resource)):
            continue
        if not (users.is_shared and _may_overlap(tables, resource, moving, lesson)):
            return int(number)
    return NOWHERE
