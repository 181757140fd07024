"""Moves in time: one lesson, a swap, and a Kempe chain between two windows."""

from horarios_sat.annealing.arrays import Record
from horarios_sat.annealing.board import NO_ROOM, NOWHERE, Board
from horarios_sat.annealing.chance import below
from horarios_sat.annealing.compiled import inner
from horarios_sat.annealing.edits import enlist
from horarios_sat.annealing.pieces import cut, minutes_of, shaped

# In which resources a lesson displaces those that it meets, if not in one that is named.
NO_RESOURCE = -1
ALL_CLIQUES = -2
CLIQUES_AND_ROOMS = -3

_LONGEST_CHAIN = 32


@inner
def _send(board: Board, state: Record, number: int, shift: int) -> bool:
    """Moves a lesson by so many points, if it may start there."""
    lesson = board.lessons[number]
    option = board.options[lesson.next_option]
    point = option.point + shift
    if not 0 <= point < len(board.cells):
        return False
    target, section = board.option_at[option.kind, point], board.sections[lesson.section]
    if target == NOWHERE and section.split:
        target = shaped(board, section, point, -1, minutes_of(board, lesson.next_option))
    enlist(board, state, number, target, lesson.pool)
    lesson.shift = shift
    return bool(target != NOWHERE)


@inner
def meets(board: Board, option: int, point: int, end: int) -> bool:
    return (
        option != NOWHERE
        and board.options[option].point < end
        and point < board.options[option].end
    )


@inner
def holder(board: Board, state: Record, resource: int, point: int) -> int:
    """A lesson that is in the cell and is not moving, or -1."""
    cell = board.cells[point, resource]
    if cell.count == 1:
        return NOWHERE if board.lessons[cell.holder].moves else cell.holder
    members = board.resources[resource]
    size = members.last - members.first if cell.count else 0
    offset = members.first + below(state, size)
    for step in range(offset, offset + size):
        number = board.lists[step if step < members.last else step - size]
        lesson = board.lessons[number]
        is_there = resource >= board.seats.shape[1] or lesson.pool == resource
        if is_there and not lesson.moves and meets(board, lesson.option, point, point + 1):
            return int(number)
    return NOWHERE


@inner
def _displace(board: Board, state: Record, resource: int, option: int, shift: int) -> bool:
    """Sends back whatever the option meets in the resource."""
    for point in range(board.options[option].point, board.options[option].end):
        if board.cells[point, resource].count >= board.resources[resource].capacity:
            number = holder(board, state, resource, point)
            if number != NOWHERE:
                if state.cutting:
                    window = (
                        state.source if shift == state.forward else state.source + state.forward
                    )
                    cut(board, state, number, window, window + state.width)
                if not _send(board, state, number, shift):
                    return False
    return True


@inner
def _bring_companions(board: Board, state: Record, number: int) -> bool:
    lesson = board.lessons[number]
    own = board.options[lesson.next_option]
    kind, point, end = board.kinds[own.kind], own.point - lesson.shift, own.end - lesson.shift
    for index in range(kind.first_companion, kind.last_companion):
        other = board.lessons[board.lists[index]]
        if other.moves or other.option == NOWHERE:
            continue
        party = board.kinds[board.options[other.option].kind].first_companion
        if party == kind.first_companion and (kind.rigid or meets(board, other.option, point, end)):
            if state.cutting:
                cut(board, state, board.lists[index], point, end)
            if not _send(board, state, board.lists[index], lesson.shift):
                return False
    return True


@inner
def shift(board: Board, state: Record, number: int, point: int, through: int) -> bool:
    """Starts a lesson at a point. Those that it meets go to where it was, and so on."""
    origin = board.options[board.lessons[number].next_option]
    forward, width = point - origin.point, origin.end - origin.point
    state.source, state.forward, state.width = origin.point, forward, width
    # Where the windows overlap, the others must jump the whole lesson.
    backward = -forward if abs(forward) >= width else -width if forward > 0 else width
    if forward == 0 or not _send(board, state, number, forward):
        return False
    index = 0
    while index < state.moving <= _LONGEST_CHAIN:
        lesson = board.lessons[board.moving[index]]
        index += 1
        if lesson.shift == 0:
            continue
        if state.accompanied and not _bring_companions(board, state, board.moving[index - 1]):
            return False
        section, back = (
            board.sections[lesson.section],
            backward if lesson.shift == forward else forward,
        )
        with_room = through == CLIQUES_AND_ROOMS and lesson.pool != NO_ROOM
        for place in range(section.first_clique, section.last_clique + with_room):
            resource = board.lists[place] if place < section.last_clique else lesson.pool
            is_followed = through == resource or through <= ALL_CLIQUES
            if is_followed and not _displace(board, state, resource, lesson.next_option, back):
                return False
    return bool(index == state.moving)
