"""Moves between rooms, and rooms for the lessons that a move has sent elsewhere."""

import math

from horarios_sat.annealing.arrays import Record
from horarios_sat.annealing.board import NO_ROOM, NOWHERE, Board
from horarios_sat.annealing.chance import between, fraction
from horarios_sat.annealing.compiled import inner
from horarios_sat.annealing.edits import enlist, occupy, room_variable
from horarios_sat.annealing.times import holder

_LONGEST_CHAIN = 32


@inner
def _is_free(board: Board, option: int, pool: int) -> bool:
    for point in range(board.options[option].point, board.options[option].end):
        if board.cells[point, pool].count >= board.resources[pool].capacity:
            return False
    return True


@inner
def _choose(board: Board, state: Record, lesson: Record) -> int:
    """Mostly a free pool that costs little, and at best one that its section is in."""
    option, section = lesson.next_option, board.sections[lesson.section]
    kind = board.options[option].kind
    sibling = between(state, section.first_lesson, section.last_lesson)
    chosen, least = NOWHERE, math.inf
    for index in range(board.kinds[kind].first_pool, board.kinds[kind].last_pool):
        pool = board.lists[index]
        score = 0.0 if _is_free(board, option, pool) else 1e30
        if score <= least:
            score += board.seats[kind, pool].fee
            if pool != board.lessons[sibling].pool:
                score += state.temperature * fraction(state) + score * 1e-9 * fraction(state)
            if score < least and room_variable(board, option, pool):
                chosen, least = pool, score
    state.work += board.kinds[kind].last_pool - board.kinds[kind].first_pool
    return chosen


@inner
def seat(board: Board, state: Record) -> None:
    """Each moving lesson keeps the pool that it asks for, if that is free, or else gets another."""
    for index in range(state.moving):
        lesson = board.lessons[board.moving[index]]
        occupy(board, board.moving[index], lesson.option, lesson.pool, -1)
    for index in range(state.moving):
        lesson = board.lessons[board.moving[index]]
        option, pool = lesson.next_option, lesson.next_pool
        if option == NOWHERE:
            lesson.next_pool = NO_ROOM
        elif (
            pool != NOWHERE and _is_free(board, option, pool) and room_variable(board, option, pool)
        ):
            occupy(board, board.moving[index], option, pool, 1)
        elif not (state.insisting and index == 0):
            lesson.next_pool = NOWHERE
        else:
            occupy(board, board.moving[index], option, pool, 1)
    for index in range(state.moving):
        lesson = board.lessons[board.moving[index]]
        if lesson.next_pool == NOWHERE:
            lesson.next_pool = _choose(board, state, lesson)
            occupy(board, board.moving[index], lesson.next_option, lesson.next_pool, 1)
    for index in range(state.moving):
        lesson = board.lessons[board.moving[index]]
        occupy(board, board.moving[index], lesson.next_option, lesson.next_pool, -1)
        occupy(board, board.moving[index], lesson.option, lesson.pool, 1)


@inner
def exchange(board: Board, state: Record, number: int, pool: int, in_sections: bool) -> bool:
    """Puts a lesson in a pool. Those that it meets go to where it was, and so on.

    `in_sections`, each takes along the lessons of its section that share its pool.
    """
    origin, index = board.lessons[number].pool, 0
    if pool == origin or not room_variable(board, board.lessons[number].option, pool):
        return False
    enlist(board, state, number, board.lessons[number].option, pool)
    while index < state.moving <= _LONGEST_CHAIN:
        lesson = board.lessons[board.moving[index]]
        section, target = board.sections[lesson.section], lesson.next_pool
        index += 1
        if target == NOWHERE:
            continue
        for other in range(section.first_lesson, section.last_lesson if in_sections else 0):
            sibling = board.lessons[other]
            if sibling.pool == lesson.pool and sibling.option != NOWHERE and not sibling.moves:
                enlist(board, state, other, sibling.option, target)
        for point in range(board.options[lesson.option].point, board.options[lesson.option].end):
            if board.cells[point, target].count >= board.resources[target].capacity:
                other = holder(board, state, target, point)
                if other != NOWHERE:
                    enlist(board, state, other, board.lessons[other].option, lesson.pool)
    return bool(index == state.moving)
