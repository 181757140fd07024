"""Moves that change how a split section's load is divided into lessons.

Such a section has a kind for each shape that a lesson may take, and as many lessons as it could
ever need. Those not in use are spares, whose option is NOWHERE. `split` and `merge` are steps
within a move in time, and `resize` is a move by itself.
"""

from horarios_sat.annealing.arrays import Struct
from horarios_sat.annealing.jit import inlined
from horarios_sat.annealing.moves import add_to_move, ask_for, is_placed, pick_of, slots_of
from horarios_sat.annealing.pool_moves import adopt_tied_pools
from horarios_sat.annealing.rng import below, one_in
from horarios_sat.annealing.tables import NOWHERE, LessonTables

# Tells `find_option` that any end, or any number of minutes, will do.
ANY = -1
_REMOVE_ONE_IN = 3


@inlined
def minutes_of(tables: LessonTables, option: int) -> int:
    return int(tables.kinds[tables.options[option].kind].minutes)


@inlined
def find_option(tables: LessonTables, section: Struct, point: int, end: int, minutes: int) -> int:
    """An option of the section that starts at the point and has that end and those minutes."""
    for kind in range(section.first_kind, section.end_kind):
        option = tables.option_at[kind, point]
        fits = option != NOWHERE and (minutes == ANY or tables.kinds[kind].minutes == minutes)
        if fits and (end == ANY or tables.options[option].end == end):
            return int(option)
    return NOWHERE


@inlined
def split(tables: LessonTables, state: Struct, number: int, point: int, end: int) -> None:
    """Splits a lesson in two at an edge of the window from `point` to `end`, if it can.

    The lesson becomes the part on the window's side of that edge, and a spare becomes the other.
    """
    lesson = tables.lessons[number]
    section, whole = tables.sections[lesson.section], tables.options[lesson.next_option]
    edge = point if point > whole.point else end
    if not (section.is_split and whole.point < edge < whole.end):
        return
    head = find_option(tables, section, whole.point, edge, ANY)
    tail = find_option(tables, section, edge, whole.end, ANY)
    if head == NOWHERE or tail == NOWHERE:
        return
    minutes = minutes_of(tables, head) + minutes_of(tables, tail)
    if minutes != minutes_of(tables, lesson.next_option):
        return
    inside, outside = (tail, head) if edge == point else (head, tail)
    for spare in range(section.first_lesson, section.end_lesson):
        if tables.lessons[spare].next_option == NOWHERE:
            for slot in range(slots_of(tables, lesson.next_option)):
                pool = pick_of(tables, lesson, slot).next_pool
                ask_for(tables, tables.lessons[spare], slot, pool)
            add_to_move(tables, state, number, inside)
            add_to_move(tables, state, spare, outside)
            return


@inlined
def merge(tables: LessonTables, state: Struct, number: int) -> None:
    """A moving lesson absorbs those of its section that adjoin it, if a shape is that long."""
    lesson = tables.lessons[number]
    section = tables.sections[lesson.section]
    for other in range(section.first_lesson, section.end_lesson):
        head, tail = lesson.next_option, tables.lessons[other].next_option
        if not (is_placed(tables, head) and is_placed(tables, tail)):
            continue
        if tables.options[tail].end == tables.options[head].point:
            head, tail = tail, head
        if tables.options[head].end == tables.options[tail].point:
            minutes = minutes_of(tables, head) + minutes_of(tables, tail)
            point, end = tables.options[head].point, tables.options[tail].end
            merged = find_option(tables, section, point, end, minutes)
            if merged != NOWHERE:
                lesson.next_option = merged
                add_to_move(tables, state, other, NOWHERE)


@inlined
def resize(tables: LessonTables, state: Struct, number: int) -> None:
    """Changes a load that is a range: the lesson is removed, or takes any option of its section."""
    section = tables.sections[tables.lessons[number].section]
    first = tables.kinds[section.first_kind].first_option
    options = tables.kinds[section.end_kind - 1].end_option - first
    is_removed = options == 0 or one_in(state, _REMOVE_ONE_IN)
    option = NOWHERE if is_removed else first + below(state, options)
    add_to_move(tables, state, number, option)
    adopt_tied_pools(tables, tables.lessons[number])
