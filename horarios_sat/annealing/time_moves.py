"""Moves in time: a single move, a swap and a Kempe chain.

All three send one lesson to another start. They differ in which clashes they follow there: none,
those in one clique, or all. A lesson that is clashed with goes the opposite way, and its own
clashes are followed in turn, so that two windows of time exchange some of their lessons.

In a partial timetable, a lesson that comes in from being left out has no window to exchange. The
lessons that it clashes with are left out in its place.
"""

from numpy import uint32

from horarios_sat.annealing.arrays import Struct
from horarios_sat.annealing.jit import inlined
from horarios_sat.annealing.moves import (
    LONGEST_KEMPE_CHAIN,
    add_to_move,
    is_placed,
    occupant,
    overlaps,
    pick_of,
    requirement_of,
    slots_of,
)
from horarios_sat.annealing.pool_moves import adopt_tied_pools
from horarios_sat.annealing.split_moves import ANY, find_option, minutes_of, split
from horarios_sat.annealing.tables import NO_POOL, NOWHERE, LessonTables

# What a move may follow clashes in, besides one clique, which is given by its number.
NO_RESOURCE = -1
ALL_CLIQUES = -2
CLIQUES_AND_ROOMS = -3


@inlined
def move_in_time(tables: LessonTables, state: Struct, first: int, option: int, follow: int) -> bool:
    """Builds the move that starts lesson `first` as the option does. False if it cannot be made."""
    origin = tables.options[tables.lessons[first].next_option]
    forward, width = tables.options[option].point - origin.point, origin.end - origin.point
    state.window_start, state.window_shift, state.window_width = origin.point, forward, width
    backward = -forward
    if abs(forward) < width:
        # The windows overlap, so a displaced lesson must jump over the whole of the first one.
        backward = -width if forward > 0 else width
    state.ejects = origin.is_out
    if state.ejects:
        add_to_move(tables, state, first, option)
        adopt_tied_pools(tables, tables.lessons[first])
        # Any shift but 0 has its clashes followed.
        tables.lessons[first].shift = 1
    elif forward == 0 or not _shift(tables, state, first, forward):
        return False
    follows_all = follow in (ALL_CLIQUES, CLIQUES_AND_ROOMS)
    # The list of moving lessons is the queue of a breadth-first search, and grows as it is read.
    done = 0
    while done < state.move_length <= LONGEST_KEMPE_CHAIN:
        number = tables.moving[done]
        lesson = tables.lessons[number]
        done += 1
        if lesson.shift == 0:
            # It is being left out, or is the part of a split lesson that stays behind.
            continue
        if state.follows_links and not _shift_linked(tables, state, number):
            return False
        section = tables.sections[lesson.section]
        opposite = backward if lesson.shift == forward else forward
        # The pools come after the cliques in one loop, so that `_displace` is inlined only once.
        pools = slots_of(tables, lesson.next_option) if follows_all else 0
        for index in range(section.first_clique, section.end_clique + pools):
            if index < section.end_clique:
                resource = tables.lists[uint32(index)]
                is_followed = follows_all or resource == follow
            else:
                slot = index - section.end_clique
                resource = pick_of(tables, lesson, slot).next_pool
                # A pick that is not tied can give way by taking another pool.
                is_tied = requirement_of(tables, lesson.next_option, slot).is_tied
                is_followed = resource != NO_POOL and (is_tied or follow == CLIQUES_AND_ROOMS)
            if is_followed and not _displace(tables, state, resource, lesson, opposite):
                return False
    return bool(done == state.move_length)


@inlined
def _shift(tables: LessonTables, state: Struct, number: int, shift: int) -> bool:
    """Adds a lesson to the move, so many points later. False if it may not start there."""
    lesson = tables.lessons[number]
    option = tables.options[lesson.next_option]
    point = option.point + shift
    if not 0 <= point < len(tables.occupancy):
        return False
    target, section = tables.option_at[option.kind, point], tables.sections[lesson.section]
    if target == NOWHERE and section.is_split:
        target = find_option(tables, section, point, ANY, minutes_of(tables, lesson.next_option))
    add_to_move(tables, state, number, target)
    lesson.shift = shift
    return bool(target != NOWHERE)


@inlined
def leave_out(tables: LessonTables, state: Struct, number: int) -> bool:
    """Adds a lesson to the move, as one that is left out. False if it may not be."""
    lesson = tables.lessons[number]
    kind, section = (
        tables.kinds[tables.options[lesson.option].kind],
        tables.sections[lesson.section],
    )
    for option in range(kind.first_out, kind.end_out):
        is_taken = False
        for other in range(section.first_lesson, section.end_lesson):
            is_taken |= tables.lessons[other].next_option == option
        if not is_taken:
            add_to_move(tables, state, number, option)
            return True
    return False


@inlined
def _displace(
    tables: LessonTables, state: Struct, resource: int, moving: Struct, shift: int
) -> bool:
    """Shifts the lessons that one clashes with in the resource. False if one of them cannot go."""
    option, limits = tables.options[uint32(moving.next_option)], tables.resources[uint32(resource)]
    for point in range(option.point, option.end):
        count = tables.occupancy[uint32(point), uint32(resource)].count
        if count < limits.capacity:
            continue
        # A shared resource may rightly hold several lessons, and all of them may be in the way.
        for _ in range(count if limits.is_shared else 1):
            number = occupant(tables, state, resource, point, moving)
            if number == NOWHERE:
                break
            if state.may_split:
                # Only the part of the lesson that is inside its window has to go.
                window = state.window_start
                if shift != state.window_shift:
                    window += state.window_shift
                split(tables, state, number, window, window + state.window_width)
            if state.ejects:
                if not leave_out(tables, state, number):
                    return False
            elif not _shift(tables, state, number, shift):
                return False
    return True


@inlined
def _shift_linked(tables: LessonTables, state: Struct, number: int) -> bool:
    """Shifts the lessons linked to a moving one as far as it goes. False if one cannot go."""
    lesson = tables.lessons[number]
    target = tables.options[lesson.next_option]
    kind = tables.kinds[target.kind]
    point, end = target.point - lesson.shift, target.end - lesson.shift
    for index in range(kind.first_linked, kind.end_linked):
        other = tables.lessons[tables.lists[index]]
        if other.is_moving or not is_placed(tables, other.option):
            continue
        # The list has whole sections. Of their kinds, the linked ones are those that share it.
        other_kind = tables.kinds[tables.options[other.option].kind]
        is_linked = other_kind.first_linked == kind.first_linked
        if is_linked and (kind.is_rigid or overlaps(tables, other.option, point, end)):
            if state.may_split:
                split(tables, state, tables.lists[index], point, end)
            if not _shift(tables, state, tables.lists[index], lesson.shift):
                return False
    return True
