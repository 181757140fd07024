"""The compiled loop of simulated annealing, which `MarkovChain.run` calls.

Each step proposes a move, and accepts it by the Metropolis criterion. Between steps, constraint
weighting raises the penalties of the limits that are violated, which drives the chain out of local
minima, and lets all penalties decay towards their bases.
"""

from horarios_sat.annealing import evaluation
from horarios_sat.annealing.arrays import Array, Struct
from horarios_sat.annealing.circuit import Circuit
from horarios_sat.annealing.jit import entry_point, inlined
from horarios_sat.annealing.limit_costs import LINEAR
from horarios_sat.annealing.moves import change_inputs, clear_move, occupy_all, pool_count, try_move
from horarios_sat.annealing.pool_moves import assign_pools
from horarios_sat.annealing.proposals import propose
from horarios_sat.annealing.tables import LessonTables

_MOVES_PER_INCREMENT = 1000
_MOVES_PER_DECAY = 20 * _MOVES_PER_INCREMENT
# At each decay, the hard limits' penalties may all be multiplied or divided by this factor.
_HARD_SCALE_STEP = 1.1
_LEAST_HARD_SCALE = 1e-12
_MOST_HARD_SCALE = 1e4


@entry_point
def run(tables: LessonTables, circuit: Circuit, states: Array, until_work: int) -> None:
    """Anneals until the chain's work reaches `until_work`, or a valid timetable meets the goal."""
    state = states[0]
    has_changed = state.needs_recount
    if state.needs_recount:
        _evaluate_fully(tables, circuit, state)
    while True:
        if has_changed:
            _remember_if_best(tables, state)
        has_met_goal = state.best_hard_violations == 0 and state.best_cost <= state.goal
        if state.work >= until_work or has_met_goal:
            return
        state.moves += 1
        if state.hard_violations == 0:
            state.valid_moves += 1
        has_changed = False
        if propose(tables, circuit, state):
            if pool_count(tables) > 1:
                assign_pools(tables, state)
            has_changed = try_move(tables, circuit, state)
        clear_move(tables, state)
        if state.moves % _MOVES_PER_INCREMENT == 0:
            _raise_penalties(circuit, state)
            if state.moves % _MOVES_PER_DECAY == 0:
                _decay_penalties(circuit, state)


@inlined
def _evaluate_fully(tables: LessonTables, circuit: Circuit, state: Struct) -> None:
    """Fills in the occupancy and the counts, which `MarkovChain.start` has cleared."""
    for number in range(len(tables.lessons)):
        lesson = tables.lessons[number]
        # Nothing will be undone, so the trail need not be kept.
        state.trail_length = 0
        change_inputs(tables, circuit, state, lesson, 1)
        occupy_all(tables, number, 1)
    evaluation.recount(circuit, state)
    state.needs_recount = False


@inlined
def _remember_if_best(tables: LessonTables, state: Struct) -> None:
    """The best timetable has the fewest hard violations and, among those, the least cost."""
    violations, fewest = state.hard_violations, state.best_hard_violations
    if violations < fewest or (violations == fewest and state.cost < state.best_cost):
        state.best_hard_violations, state.best_cost = violations, state.cost
        for number in range(len(tables.lessons)):
            tables.lessons[number].best_option = tables.lessons[number].option
        for number in range(len(tables.picks)):
            tables.picks[number].best_pool = tables.picks[number].pool


@inlined
def _raise_penalties(circuit: Circuit, state: Struct) -> None:
    """Adds each violated limit's increment to its penalty, or to that of its nonlinear case."""
    first_limit = evaluation.first_limit(circuit)
    for index in range(state.hard_violations):
        number = circuit.violated[index]
        circuit.nodes[first_limit + number].penalty += circuit.limits[number].increment
    for index in range(state.hard_limits, state.hard_limits + state.soft_violations):
        number = circuit.violated[index]
        limit = circuit.limits[number]
        increment = state.soft_increment_scale * limit.increment
        if limit.case == LINEAR:
            circuit.nodes[first_limit + number].penalty += increment
        else:
            circuit.cases[limit.case].penalty += increment


@inlined
def _decay_penalties(circuit: Circuit, state: Struct) -> None:
    """Brings every penalty closer to its base, and rescales those of the hard limits."""
    first_limit, factor = evaluation.first_limit(circuit), _hard_factor(state)
    state.hard_scale *= factor
    state.valid_moves = 0
    for number in range(len(circuit.limits)):
        limit, node = circuit.limits[number], circuit.nodes[first_limit + number]
        if number < state.hard_limits:
            limit.base *= factor
            limit.increment *= factor
            node.penalty *= factor
        if limit.case == LINEAR:
            node.penalty = limit.base + state.retention * (node.penalty - limit.base)
        elif number == 0 or circuit.limits[number - 1].case != limit.case:
            # A case's limits are adjacent, and it decays only at the first of them.
            case = circuit.cases[limit.case]
            case.penalty = limit.base + state.retention * (case.penalty - limit.base)
    # A limit takes about half as long to decay as an edge does to follow.
    state.work += len(circuit.limits) // 2


@inlined
def _hard_factor(state: Struct) -> float:
    """Above 1 if too few of the recent timetables were valid, and below 1 if enough were."""
    if not state.valid_share:
        return 1.0
    too_few = state.valid_moves < state.valid_share * _MOVES_PER_DECAY
    factor = _HARD_SCALE_STEP if too_few else 1 / _HARD_SCALE_STEP
    return factor if _LEAST_HARD_SCALE < state.hard_scale * factor < _MOST_HARD_SCALE else 1.0
