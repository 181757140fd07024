"""The annealing loop: choose a move, try it, and learn which limits resist."""

import math

from horarios_sat.annealing import rooms, signals
from horarios_sat.annealing.arrays import Record, Records
from horarios_sat.annealing.board import Board
from horarios_sat.annealing.chance import fraction
from horarios_sat.annealing.circuit import Circuit
from horarios_sat.annealing.compiled import entry, inner
from horarios_sat.annealing.edits import attempt, dismiss, feed_inputs, take_place
from horarios_sat.annealing.proposals import propose

_MOVES_TO_A_GAIN = 1000
_MOVES_TO_A_DECAY = 20 * _MOVES_TO_A_GAIN
_FIRMER = 1.1
_LEAST_FIRM = 1e-12
_MOST_FIRM = 1e4


@entry
def run(board: Board, circuit: Circuit, states: Records, work: int) -> None:
    """Goes on until its work reaches that figure, or it has a timetable within the goal."""
    state = states[0]
    changed = state.stale
    if state.stale:
        _refresh(board, circuit, state)
    while True:
        if changed:
            _remember_if_best(board, state)
        if state.work >= work or (state.best_broken == 0 and state.best_cost <= state.goal):
            return
        state.moves += 1
        state.valid_moves += state.broken == 0
        changed = propose(board, circuit, state)
        if changed:
            if board.seats.shape[1] > 1:
                rooms.seat(board, state)
            changed = attempt(board, circuit, state, -state.temperature * math.log(fraction(state)))
        dismiss(board, state)
        if state.moves % _MOVES_TO_A_GAIN == 0:
            _learn(circuit, state)


@inner
def _refresh(board: Board, circuit: Circuit, state: Record) -> None:
    """Takes in lessons that were placed from outside, on empty cells and counts."""
    for number in range(len(board.lessons)):
        lesson = board.lessons[number]
        state.steps = 0
        feed_inputs(board, circuit, state, lesson.option, lesson.pool, 1)
        take_place(board, number, 1)
    signals.recount(circuit, state)
    state.stale = False


@inner
def _remember_if_best(board: Board, state: Record) -> None:
    is_cheaper = state.broken == state.best_broken and state.cost < state.best_cost
    if is_cheaper or state.broken < state.best_broken:
        state.best_broken, state.best_cost = state.broken, state.cost
        for number in range(len(board.lessons)):
            lesson = board.lessons[number]
            lesson.best_option, lesson.best_pool = lesson.option, lesson.pool


@inner
def _learn(circuit: Circuit, state: Record) -> None:
    """Each violated limit gains in price, and now and then all lose some of what they gained."""
    top = signals.first_limit(circuit)
    for index in range(state.broken):
        number = circuit.violated[index]
        circuit.nodes[top + number].price += circuit.ledger[number].gain
    for index in range(state.hard_limits, state.hard_limits + state.violated):
        number = circuit.violated[index]
        entry = circuit.ledger[number]
        if entry.case < 0:
            circuit.nodes[top + number].price += state.eagerness * entry.gain
        else:
            circuit.cases[entry.case].price += state.eagerness * entry.gain
    if state.moves % _MOVES_TO_A_DECAY == 0:
        _decay(circuit, state)


@inner
def _decay(circuit: Circuit, state: Record) -> None:
    """Hard limits also get firmer or softer together, to keep a share of the walk valid."""
    top, factor = signals.first_limit(circuit), 1.0
    if state.valid_share:
        is_short = state.valid_moves < state.valid_share * _MOVES_TO_A_DECAY
        factor = _FIRMER if is_short else 1 / _FIRMER
        factor = factor if _LEAST_FIRM < state.firmness * factor < _MOST_FIRM else 1.0
    state.firmness *= factor
    state.valid_moves = 0
    for number in range(len(circuit.ledger)):
        entry, node = circuit.ledger[number], circuit.nodes[top + number]
        if number < state.hard_limits:
            entry.least *= factor
            entry.gain *= factor
            node.price *= factor
        if entry.case < 0:
            node.price = entry.least + state.decay * (node.price - entry.least)
        elif number == 0 or circuit.ledger[number - 1].case != entry.case:
            case = circuit.cases[entry.case]
            case.price = entry.least + state.decay * (case.price - entry.least)
    state.work += len(circuit.ledger) // 2
