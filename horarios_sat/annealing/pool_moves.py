"""Moves that change a room, a professor or weeks, and the assignment that completes every move.

All three are pools here. A lesson is given a pool of interchangeable rooms, and never one of them.
"""

import math

from numpy import uint32

from horarios_sat.annealing.arrays import Struct
from horarios_sat.annealing.jit import inlined
from horarios_sat.annealing.moves import (
    LONGEST_KEMPE_CHAIN,
    add_to_move,
    ask_for,
    moving_lesson,
    occupant,
    occupy,
    occupy_pools,
    pick_of,
    pick_variable,
    requirement_of,
    slot_with,
    slots_of,
)
from horarios_sat.annealing.rng import between, fraction, one_in
from horarios_sat.annealing.tables import NOWHERE, LessonTables

# The score of a full pool, which is chosen only if all are full.
_FULL = 1e30
# Noise in proportion to the score breaks ties between full pools, where other noise is rounded off.
_RELATIVE_NOISE = 1e-9
# A professor who takes on a lesson gives up another in return, and so keeps about the same load.
_TRADE_ONE_IN = 2


@inlined
def exchange_pools(
    tables: LessonTables, state: Struct, first: int, slot: int, pool: int, whole_sections: bool
) -> bool:
    """Builds a Kempe chain between two pools, which gives `pool` to lesson `first` in the slot.

    With `whole_sections`, or where the slot is tied, each lesson takes along those of its section
    that share its pool. False if the move cannot be made.
    """
    lesson = tables.lessons[first]
    state.forced_pick = lesson.first_pick + slot
    own = tables.picks[state.forced_pick].pool
    if pool == own or not pick_variable(tables, lesson.option, slot, pool):
        return False
    _exchange(tables, state, first, slot, pool)
    users = tables.resources[pool]
    if users.is_professor and one_in(state, _TRADE_ONE_IN):
        other = tables.lists[between(state, users.first_lesson, users.end_lesson)]
        _give_way(tables, state, other, pool, own)
    # The list of moving lessons is the queue of a breadth-first search, and grows as it is read.
    done = 0
    while done < state.move_length <= LONGEST_KEMPE_CHAIN:
        lesson = tables.lessons[tables.moving[done]]
        pick = pick_of(tables, lesson, lesson.slot)
        source, target = pick.pool, pick.next_pool
        done += 1
        if whole_sections or requirement_of(tables, lesson.option, lesson.slot).is_tied:
            section = tables.sections[lesson.section]
            for other in range(section.first_lesson, section.end_lesson):
                sibling = tables.lessons[other]
                is_free = not sibling.is_moving and lesson.slot < slots_of(tables, sibling.option)
                if is_free and pick_of(tables, sibling, lesson.slot).pool == source:
                    _exchange(tables, state, other, lesson.slot, target)
        for point in range(tables.options[lesson.option].point, tables.options[lesson.option].end):
            if tables.occupancy[point, target].count >= tables.resources[target].capacity:
                other = occupant(tables, state, target, point, lesson)
                if other != NOWHERE:
                    _give_way(tables, state, other, target, source)
    return bool(done == state.move_length)


@inlined
def _exchange(tables: LessonTables, state: Struct, number: int, slot: int, pool: int) -> None:
    lesson = tables.lessons[number]
    add_to_move(tables, state, number, lesson.option)
    ask_for(tables, lesson, slot, pool)
    lesson.slot = slot


@inlined
def _give_way(tables: LessonTables, state: Struct, number: int, own: int, pool: int) -> None:
    """If the lesson has picked `own` and is free to leave it, it asks for `pool` instead."""
    lesson = tables.lessons[number]
    slot = slot_with(tables, lesson, own)
    if slot == NOWHERE or lesson.is_moving:
        return
    # A pick that is not tied can be given a third pool, if it may not have this one.
    is_tied = requirement_of(tables, lesson.option, slot).is_tied
    if not is_tied or pick_variable(tables, lesson.option, slot, pool):
        _exchange(tables, state, number, slot, pool)


@inlined
def adopt_tied_pools(tables: LessonTables, lesson: Struct) -> None:
    """A lesson that comes into use asks for what its section has picked for all its lessons."""
    section = tables.sections[lesson.section]
    for slot in range(slots_of(tables, lesson.next_option)):
        if requirement_of(tables, lesson.next_option, slot).is_tied:
            for other in range(section.first_lesson, section.end_lesson):
                sibling = tables.lessons[other]
                has_slot = slot < slots_of(tables, sibling.option)
                if has_slot and requirement_of(tables, sibling.option, slot).is_tied:
                    ask_for(tables, lesson, slot, pick_of(tables, sibling, slot).pool)
                    break


@inlined
def assign_pools(tables: LessonTables, state: Struct) -> None:
    """Gives each moving lesson the pools that it asks for if those are free, or else others."""
    # Vacate the pools that the lessons are leaving.
    for index in range(state.move_length):
        occupy_pools(tables, tables.moving[index], -1)
    # Grant the requests that can be granted. The other picks get no variable.
    has_refused = False
    for index in range(state.move_length):
        number = tables.moving[index]
        lesson = moving_lesson(tables, index)
        option, weeks = lesson.next_option, lesson.next_weeks
        for slot in range(slots_of(tables, option)):
            pick = pick_of(tables, lesson, slot)
            may_have = (
                _is_free(tables, option, weeks, pick.next_pool)
                or lesson.first_pick + slot == state.forced_pick
                or requirement_of(tables, option, slot).is_tied
            )
            pick.next_variable = (
                pick_variable(tables, option, slot, pick.next_pool) if may_have else 0
            )
            if pick.next_variable:
                occupy(tables, number, option, weeks, pick.next_pool, 1)
            else:
                has_refused = True
    # Choose pools for the other picks.
    for index in range(state.move_length if has_refused else 0):
        number = tables.moving[index]
        lesson = moving_lesson(tables, index)
        option = lesson.next_option
        for slot in range(slots_of(tables, option)):
            pick = pick_of(tables, lesson, slot)
            if not pick.next_variable:
                pick.next_pool = _choose_pool(tables, state, lesson, slot)
                pick.next_variable = pick_variable(tables, option, slot, pick.next_pool)
                occupy(tables, number, option, lesson.next_weeks, pick.next_pool, 1)
    # Put the occupancy back as it was, since the move may yet be rejected.
    for index in range(state.move_length):
        number = tables.moving[index]
        lesson = moving_lesson(tables, index)
        weeks = lesson.next_weeks
        for slot in range(slots_of(tables, lesson.next_option)):
            pool = pick_of(tables, lesson, slot).next_pool
            occupy(tables, number, lesson.next_option, weeks, pool, -1)
            # Only now, with the occupancy out of the way, may a chosen pool change the weeks.
            if has_refused:
                ask_for(tables, lesson, slot, pool)
        occupy_pools(tables, number, 1)


@inlined
def _is_free(tables: LessonTables, option: int, weeks: int, pool: int) -> bool:
    """Whether the pool has room at the option's time, or is full only in other weeks."""
    place, capacity = tables.options[uint32(option)], tables.resources[uint32(pool)].capacity
    for point in range(place.point, place.end):
        cell = tables.occupancy[uint32(point), uint32(pool)]
        if cell.count >= capacity and (cell.weeks_xor == 0 or cell.weeks_xor & weeks):
            return False
    return True


@inlined
def _choose_pool(tables: LessonTables, state: Struct, lesson: Struct, slot: int) -> int:
    """The free pool with the least penalty, after adding noise.

    The pool of one random lesson of the same section gets no noise, and so it wins ties.
    """
    option, section = lesson.next_option, tables.sections[lesson.section]
    number = tables.options[option].first_requirement + slot
    requirement = tables.requirements[number]
    sibling = tables.lessons[between(state, section.first_lesson, section.end_lesson)]
    favourite = pick_of(tables, sibling, slot).pool
    chosen, least = NOWHERE, math.inf
    for index in range(requirement.first_pool, requirement.end_pool):
        pool = tables.lists[uint32(index)]
        score = 0.0 if _is_free(tables, option, lesson.next_weeks, pool) else _FULL
        if score > least:
            continue
        score += tables.candidates[uint32(number), uint32(pool)].penalty
        if pool != favourite:
            noise = state.temperature * fraction(state)
            score += noise + score * _RELATIVE_NOISE * fraction(state)
        if score < least and pick_variable(tables, option, slot, pool):
            chosen, least = pool, score
    state.work += requirement.end_pool - requirement.first_pool
    return chosen
