"""Moves that change how a section's load is split into lessons."""

from horarios_sat.annealing.arrays import Record
from horarios_sat.annealing.board import NO_ROOM, NOWHERE, Board
from horarios_sat.annealing.chance import below
from horarios_sat.annealing.compiled import inner
from horarios_sat.annealing.edits import enlist


@inner
def minutes_of(board: Board, option: int) -> int:
    return int(board.kinds[board.options[option].kind].minutes)


@inner
def shaped(board: Board, section: Record, point: int, end: int, minutes: int) -> int:
    """The section's option at a point, with that end or of so many minutes; -1 is any."""
    for kind in range(section.first_kind, section.last_kind):
        option = board.option_at[kind, point]
        fits = option != NOWHERE and (minutes < 0 or board.kinds[kind].minutes == minutes)
        if fits and (end < 0 or board.options[option].end == end):
            return int(option)
    return NOWHERE


@inner
def cut(board: Board, state: Record, number: int, point: int, end: int) -> None:
    """If it can be, the lesson is cut to what lies between the points. The rest stays behind."""
    lesson = board.lessons[number]
    section, whole = board.sections[lesson.section], board.options[lesson.next_option]
    edge = point if point > whole.point else end
    if not (section.split and whole.point < edge < whole.end):
        return
    head, tail = (
        shaped(board, section, whole.point, edge, -1),
        shaped(board, section, edge, whole.end, -1),
    )
    if NOWHERE in (head, tail):
        return
    if minutes_of(board, head) + minutes_of(board, tail) == minutes_of(board, lesson.next_option):
        for spare in range(section.first_lesson, section.last_lesson):
            if board.lessons[spare].next_option == NOWHERE:
                inside, outside = (tail, head) if edge == point else (head, tail)
                enlist(board, state, number, inside, lesson.pool)
                enlist(board, state, spare, outside, lesson.pool)
                return


@inner
def join(board: Board, state: Record, number: int) -> None:
    """The lesson takes in those of its section that it touches, where a shape is that long."""
    lesson = board.lessons[number]
    section = board.sections[lesson.section]
    for other in range(section.first_lesson, section.last_lesson):
        head, tail = lesson.next_option, board.lessons[other].next_option
        if head == NOWHERE or tail == NOWHERE:
            continue
        if board.options[tail].end == board.options[head].point:
            head, tail = tail, head
        if board.options[head].end == board.options[tail].point:
            minutes = minutes_of(board, head) + minutes_of(board, tail)
            point, end = board.options[head].point, board.options[tail].end
            both = shaped(board, section, point, end, minutes)
            if both != NOWHERE:
                lesson.next_option = both
                enlist(board, state, other, NOWHERE, board.lessons[other].pool)


@inner
def resize(board: Board, state: Record, number: int) -> None:
    """Where the load is a range: a lesson comes, goes, or takes any other shape."""
    section = board.sections[board.lessons[number].section]
    first = board.kinds[section.first_kind].first_option
    options = board.kinds[section.last_kind - 1].last_option - first
    goes = options == 0 or below(state, 3) == 0
    option = NOWHERE if goes else first + below(state, options)
    enlist(board, state, number, option, NOWHERE if board.seats.shape[1] > 1 else NO_ROOM)
