"""Choosing the next move: a lesson, mostly one at fault, and what to do with it."""

from horarios_sat.annealing import pieces, rooms, signals, times
from horarios_sat.annealing.arrays import Record
from horarios_sat.annealing.board import NOWHERE, Board
from horarios_sat.annealing.chance import below, between, fraction
from horarios_sat.annealing.circuit import Circuit
from horarios_sat.annealing.compiled import inner


@inner
def propose(board: Board, circuit: Circuit, state: Record) -> bool:
    """Lists the lessons that are to move. False if the move that it drew cannot be made."""
    number, option, pool = _aim(board, circuit, state)
    lesson = board.lessons[number]
    state.insisting = False
    if board.sections[lesson.section].loose and below(state, 4) == 0:
        pieces.resize(board, state, number)
        return True
    if lesson.option == NOWHERE:
        return False
    kind = board.kinds[board.options[lesson.option].kind]
    in_rooms = option == lesson.option
    if option == NOWHERE and kind.last_pool - kind.first_pool > 1:
        in_rooms = fraction(state) < (state.in_rooms if pool == NOWHERE else 0.5)
        pool = _other_pool(board, state, lesson) if in_rooms else pool
    if in_rooms:
        state.insisting = True
        return pool != NOWHERE and rooms.exchange(board, state, number, pool, below(state, 2) == 0)
    return _in_time(board, state, number, option)


@inner
def _aim(board: Board, circuit: Circuit, state: Record) -> tuple[int, int, int]:
    """A lesson to move, with the option and the pool that it should take, where that is known.

    A pool with no option is one that it should leave.
    """
    draw, literal = fraction(state), 0
    if state.broken and draw < state.aim_hard:
        literal = signals.culprit(circuit, state, circuit.violated[below(state, state.broken)] + 0)
    elif state.violated and 1 - draw < state.aim_soft:
        limit = circuit.violated[state.hard_limits + below(state, state.violated)]
        literal = signals.culprit(circuit, state, limit + 0)
    meaning = board.meanings[abs(literal)]
    option, pool = meaning.option + 0, meaning.pool + 0
    if option == NOWHERE:
        return below(state, len(board.lessons)), NOWHERE, NOWHERE
    kind = board.options[option].kind
    section = board.sections[board.kinds[kind].section]
    chosen, seen = section.first_lesson, 0
    for number in range(section.first_lesson, section.last_lesson):
        own = board.lessons[number].option
        if own == option:
            return number, NOWHERE if literal > 0 else option, pool
        if own != NOWHERE and (section.split or board.options[own].kind == kind):
            seen += 1
            chosen = number if below(state, seen) == 0 else chosen
    return chosen, option, pool


@inner
def _other_pool(board: Board, state: Record, lesson: Record) -> int:
    """Mostly that of another lesson of its section, or else the cheaper of two."""
    section, kind = board.sections[lesson.section], board.options[lesson.option].kind
    pool = board.lessons[between(state, section.first_lesson, section.last_lesson)].pool
    if pool == lesson.pool or below(state, 4) == 0:
        first, last = board.kinds[kind].first_pool, board.kinds[kind].last_pool
        pool = board.lists[between(state, first, last)]
        other = board.lists[between(state, first, last)]
        pool = other if board.seats[kind, other].fee < board.seats[kind, pool].fee else pool
    return int(pool)


@inner
def _in_time(board: Board, state: Record, number: int, option: int) -> bool:
    """To the start of that option, or with none, to any."""
    lesson = board.lessons[number]
    section, own = board.sections[lesson.section], board.options[lesson.option]
    state.cutting = fraction(state) < state.cuts
    # A tie that is broken can only be mended by moving one side alone.
    state.accompanied = below(state, 16 if state.broken else 64) > 0
    if section.split and state.cutting and below(state, 2):
        point = between(state, own.point, own.end)
        pieces.cut(board, state, number, point, point + 1)
    if option == NOWHERE:
        first = last = board.options[lesson.next_option].kind
        if section.split and below(state, 8) == 0:
            first, last = section.first_kind, section.last_kind - 1
        option = between(state, board.kinds[first].first_option, board.kinds[last].last_option)
    draw, through = fraction(state), times.ALL_CLIQUES
    if draw < state.alone:
        through = times.NO_RESOURCE
    elif draw < state.alone + state.swaps:
        through = board.lists[between(state, section.first_clique, section.last_clique)]
    elif fraction(state) < state.with_rooms:
        through = times.CLIQUES_AND_ROOMS
    if not times.shift(board, state, number, board.options[option].point, through):
        return False
    if below(state, 16):
        for index in range(state.moving):
            if board.sections[board.lessons[board.moving[index]].section].split:
                pieces.join(board, state, board.moving[index])
    return True
