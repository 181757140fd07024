"""Draws the kernel's next move: first a lesson, and then what to do with it.

The probabilities that differ between walks are in the chain's `MoveMix`. The fixed ones are here.
"""

from horarios_sat.annealing import evaluation, pool_moves, split_moves, time_moves
from horarios_sat.annealing.arrays import Struct
from horarios_sat.annealing.circuit import Circuit
from horarios_sat.annealing.jit import inlined, widened
from horarios_sat.annealing.moves import add_to_move, ask_for, is_placed, pick_of, requirement_of
from horarios_sat.annealing.rng import below, between, fraction, one_in
from horarios_sat.annealing.tables import NOWHERE, LessonTables

# A lesson of a section whose load is a range is resized.
_RESIZE_ONE_IN = 4
# A lesson of a partial timetable is left out.
_LEAVE_OUT_ONE_IN = 16
# A lesson whose pool is blamed for a violation changes that pool rather than its time.
_LEAVE_BLAMED_POOL = 0.5
# A lesson that chooses its own weeks draws them again as it moves in time.
_OTHER_WEEKS_ONE_IN = 3
# A pool move takes whole sections along.
_WHOLE_SECTIONS_ONE_IN = 2
# A pool move goes to a random pool, though another lesson of the section suggests one.
_RANDOM_POOL_ONE_IN = 4
# A move in time leaves linked lessons behind, which is the only way to repair a violated link.
_UNLINKED_ONE_IN = 64
_UNLINKED_WHILE_INVALID_ONE_IN = 16
# A move that may split lessons leaves its first lesson whole.
_KEEP_WHOLE_ONE_IN = 2
# A split section's lesson draws its new start from the options of all the section's shapes.
_ANY_SHAPE_ONE_IN = 8
# The lessons that a move makes adjacent are not merged.
_NO_MERGE_ONE_IN = 16


@inlined
def propose(tables: LessonTables, circuit: Circuit, state: Struct) -> bool:
    """Draws a move and lists its lessons. False if it turns out that it cannot be made."""
    number, option, slot, pool = _pick_lesson(tables, circuit, state)
    lesson = tables.lessons[number]
    state.forced_pick = NOWHERE
    if tables.sections[lesson.section].has_load_range and one_in(state, _RESIZE_ONE_IN):
        split_moves.resize(tables, state, number)
        return True
    if lesson.option == NOWHERE:
        return False
    own = tables.options[lesson.option]
    may_leave_out = tables.kinds[own.kind].end_out > tables.kinds[own.kind].first_out
    if may_leave_out and not own.is_out and one_in(state, _LEAVE_OUT_ONE_IN):
        return time_moves.leave_out(tables, state, number)
    # If the lesson is already at the start where it is wanted, only a pool can be wrong.
    is_pool_move = option == lesson.option
    if option == NOWHERE and own.slots:
        probability = state.pool_move if pool == NOWHERE else _LEAVE_BLAMED_POOL
        if pool == NOWHERE:
            slot = below(state, own.slots) if own.slots > 1 else 0
        requirement = requirement_of(tables, lesson.option, slot)
        has_a_choice = requirement.end_pool - requirement.first_pool > 1
        is_pool_move = has_a_choice and fraction(state) < probability
        if is_pool_move:
            pool = _other_pool(tables, state, lesson, slot)
    if not is_pool_move:
        return _propose_in_time(tables, state, number, option)
    if pool == NOWHERE:
        return False
    whole_sections = one_in(state, _WHOLE_SECTIONS_ONE_IN)
    return pool_moves.exchange_pools(tables, state, number, slot, pool, whole_sections)


@inlined
def _pick_lesson(
    tables: LessonTables, circuit: Circuit, state: Struct
) -> tuple[int, int, int, int]:
    """A lesson to move, the option where it is wanted, and a slot with the pool wanted in it.

    The option and the pool may be NOWHERE. A pool that comes without an option is instead one that
    the lesson should leave.
    """
    literal = _focus(circuit, state)
    blamed = tables.inputs[abs(literal)]
    option, slot, pool = widened(blamed.option), widened(blamed.slot), widened(blamed.pool)
    if option == NOWHERE:
        return below(state, len(tables.lessons)), NOWHERE, NOWHERE, NOWHERE
    kind = tables.options[option].kind
    section = tables.sections[tables.kinds[kind].section]
    chosen, candidates = section.first_lesson, 0
    for number in range(section.first_lesson, section.end_lesson):
        own = tables.lessons[number].option
        if own == option:
            should_leave = literal > 0
            return number, (NOWHERE if should_leave else option), slot, pool
        if own != NOWHERE and (section.is_split or tables.options[own].kind == kind):
            # Reservoir sampling, among the lessons that could take the option.
            candidates += 1
            if one_in(state, candidates):
                chosen = number
    return chosen, (option if is_placed(tables, option) else NOWHERE), NOWHERE, NOWHERE


@inlined
def _focus(circuit: Circuit, state: Struct) -> int:
    """The literal of an input that is blamed for a random violation, or 0 for an unfocused move."""
    # One draw serves for both choices: hard limits have its low end, and soft ones its high end.
    draw = fraction(state)
    if state.hard_violations and draw < state.focus_hard:
        position = below(state, state.hard_violations)
    elif state.soft_violations and 1 - draw < state.focus_soft:
        position = state.hard_limits + below(state, state.soft_violations)
    else:
        return 0
    return evaluation.blamed_input(circuit, state, widened(circuit.violated[position]))


@inlined
def _other_pool(tables: LessonTables, state: Struct, lesson: Struct, slot: int) -> int:
    """Usually the pool of another lesson of the section, or else the cheaper of two at random."""
    section = tables.sections[lesson.section]
    sibling = tables.lessons[between(state, section.first_lesson, section.end_lesson)]
    pool = pick_of(tables, sibling, slot).pool
    if pool == pick_of(tables, lesson, slot).pool or one_in(state, _RANDOM_POOL_ONE_IN):
        number = tables.options[lesson.option].first_requirement + slot
        first, end = tables.requirements[number].first_pool, tables.requirements[number].end_pool
        pool = tables.lists[between(state, first, end)]
        other = tables.lists[between(state, first, end)]
        if tables.candidates[number, other].penalty < tables.candidates[number, pool].penalty:
            pool = other
    return int(pool)


@inlined
def _propose_in_time(tables: LessonTables, state: Struct, number: int, option: int) -> bool:
    """Draws a move of the lesson to the start of that option or, given NOWHERE, to any start."""
    lesson = tables.lessons[number]
    section, own = tables.sections[lesson.section], tables.options[lesson.option]
    state.may_split = fraction(state) < state.split and not own.is_out
    odds = _UNLINKED_WHILE_INVALID_ONE_IN if state.hard_violations else _UNLINKED_ONE_IN
    state.follows_links = not one_in(state, odds) and not own.is_out
    if section.is_split and state.may_split and not one_in(state, _KEEP_WHOLE_ONE_IN):
        point = between(state, own.point, own.end)
        split_moves.split(tables, state, number, point, point + 1)
    kind = tables.options[lesson.next_option].kind
    # A lesson that comes in takes the very option that is drawn, so that must be of its own shape.
    if option == NOWHERE or (own.is_out and tables.options[option].kind != kind):
        first = last = kind
        if section.is_split and not own.is_out and one_in(state, _ANY_SHAPE_ONE_IN):
            first, last = section.first_kind, section.end_kind - 1
        if tables.kinds[first].first_option == tables.kinds[last].end_option:
            return False
        option = between(state, tables.kinds[first].first_option, tables.kinds[last].end_option)
    slot = tables.kinds[kind].weeks_slot
    if slot != NOWHERE and one_in(state, _OTHER_WEEKS_ONE_IN):
        weeks = requirement_of(tables, tables.kinds[kind].first_option, slot)
        add_to_move(tables, state, number, lesson.next_option)
        ask_for(
            tables, lesson, slot, tables.lists[between(state, weeks.first_pool, weeks.end_pool)]
        )
    follow = _clashes_to_follow(tables, state, section)
    if not time_moves.move_in_time(tables, state, number, option, follow):
        return False
    if not one_in(state, _NO_MERGE_ONE_IN):
        for index in range(state.move_length):
            moving = tables.moving[index]
            if tables.sections[tables.lessons[moving].section].is_split:
                split_moves.merge(tables, state, moving)
    return True


@inlined
def _clashes_to_follow(tables: LessonTables, state: Struct, section: Struct) -> int:
    """Chooses between a single move, a swap within one clique, and the two Kempe chains."""
    draw = fraction(state)
    if draw < state.single:
        return time_moves.NO_RESOURCE
    if draw < state.single + state.swap:
        return int(tables.lists[between(state, section.first_clique, section.end_clique)])
    if fraction(state) < state.kempe_rooms:
        return time_moves.CLIQUES_AND_ROOMS
    return time_moves.ALL_CLIQUES
