"""A move is a list of lessons with their next places. This makes it, and keeps or drops it."""

from horarios_sat.annealing import signals
from horarios_sat.annealing.arrays import Record
from horarios_sat.annealing.board import NO_ROOM, NOWHERE, Board
from horarios_sat.annealing.circuit import Circuit
from horarios_sat.annealing.compiled import inner


@inner
def enlist(board: Board, state: Record, number: int, option: int, pool: int) -> None:
    lesson = board.lessons[number]
    lesson.next_option, lesson.next_pool = option, pool
    if not lesson.moves:
        lesson.moves = True
        board.moving[state.moving] = number
        state.moving += 1


@inner
def occupy(board: Board, number: int, option: int, resource: int, sign: int) -> None:
    if option != NOWHERE and resource != NO_ROOM:
        for point in range(board.options[option].point, board.options[option].end):
            cell = board.cells[point, resource]
            cell.count += sign
            cell.holder ^= number


@inner
def take_place(board: Board, number: int, sign: int) -> None:
    """Enters a lesson in the cells of its pool and cliques, or with -1, strikes it out."""
    lesson = board.lessons[number]
    section = board.sections[lesson.section]
    occupy(board, number, lesson.option, lesson.pool, sign)
    for index in range(section.first_clique, section.last_clique):
        occupy(board, number, lesson.option, board.lists[index], sign)


@inner
def room_variable(board: Board, option: int, pool: int) -> int:
    """0 if that option may not use that pool. With no choice, it is the option's own variable."""
    choice = board.seats[board.options[option].kind, pool].choice
    return (
        0 if choice == NOWHERE else board.room_variables[board.options[option].first_room + choice]
    )


@inner
def feed_inputs(
    board: Board, circuit: Circuit, state: Record, option: int, pool: int, sign: int
) -> None:
    if option != NOWHERE:
        start, room = board.options[option].variable, room_variable(board, option, pool)
        signals.feed(circuit, state, start, sign)
        if room != start:
            signals.feed(circuit, state, room + 0, sign)


@inner
def attempt(board: Board, circuit: Circuit, state: Record, allowance: float) -> bool:
    """Makes the move if it raises the energy by no more than the allowance."""
    state.steps = 0
    for index in range(state.moving):
        lesson = board.lessons[board.moving[index]]
        feed_inputs(board, circuit, state, lesson.option, lesson.pool, -1)
        feed_inputs(board, circuit, state, lesson.next_option, lesson.next_pool, 1)
    change = signals.propagate(circuit, state)
    state.work += state.steps
    if change > allowance:
        signals.undo(circuit, state)
        return False
    signals.keep(circuit, state)
    state.uphill += change > 0
    for index in range(state.moving):
        number = board.moving[index]
        lesson = board.lessons[number]
        take_place(board, number, -1)
        lesson.option, lesson.pool = lesson.next_option, lesson.next_pool
        take_place(board, number, 1)
    return True


@inner
def dismiss(board: Board, state: Record) -> None:
    for index in range(state.moving):
        lesson = board.lessons[board.moving[index]]
        lesson.next_option, lesson.next_pool, lesson.moves = lesson.option, lesson.pool, False
        lesson.shift = 0
    state.work += 8 + 8 * state.moving
    state.moving = 0
