"""Incremental evaluation of the circuit: a move updates only the nodes that it affects.

`moves` calls `change_input` for each input that a move touches, then `propagate` for the change
in energy, and then `accept` or `undo`. Every count that changes is first noted on the undo trail.

The kernel spends most of its time here. Indexes are cast to `uint32` so that numba leaves out its
test for negative ones, and `>> 1` turns a limit's doubled count back into its excess.
"""

import math

from numpy import uint32

from horarios_sat.annealing.arrays import Struct
from horarios_sat.annealing.circuit import Circuit
from horarios_sat.annealing.jit import inlined
from horarios_sat.annealing.limit_costs import LINEAR
from horarios_sat.annealing.rng import below, one_in


@inlined
def first_limit(circuit: Circuit) -> int:
    """The node of limit 0. All the nodes before it are variables."""
    return len(circuit.nodes) - 1 - len(circuit.limits)


@inlined
def _multiplier(case: Struct, amount: int) -> float:
    """How many times the case's weight that amount costs, as in `Cost.of`."""
    steps = float((amount + case.step - 1) // case.step if case.step else min(amount, 1))
    return steps * steps if case.squared else steps


@inlined
def _update_case(circuit: Circuit, node: int, before: int, after: int) -> float:
    """Passes a change in a limit's count on to its case, and gives the change in energy."""
    case = circuit.cases[circuit.limits[node - first_limit(circuit)].case]
    old_amount = case.amount
    case.amount += (max(after, 0) - max(before, 0)) >> 1
    if case.amount == old_amount:
        return 0.0
    return float(case.penalty * (_multiplier(case, case.amount) - _multiplier(case, old_amount)))


@inlined
def change_input(circuit: Circuit, state: Struct, variable: int, sign: int) -> None:
    """Notes that one lesson more makes an input true or, with a sign of -1, one lesson fewer."""
    node, entry = circuit.nodes[uint32(variable)], circuit.trail[uint32(state.trail_length)]
    entry.node, entry.before = variable, node.count
    circuit.queue[uint32(state.trail_length)] = variable
    node.count += sign
    state.trail_length += 1


@inlined
def propagate(circuit: Circuit, state: Struct) -> float:
    """Carries the changed inputs through the gates to the limits, and gives the change in energy.

    That is infinite for a move that cannot be evaluated, so that it is rejected.
    """
    nodes, edges, queue, trail = circuit.nodes, circuit.edges, circuit.queue, circuit.trail
    queued = trail_length = state.trail_length
    for index in range(queued):
        # Identical lessons share their inputs, so two of them at one start would count as one.
        if nodes[queue[index]].count > 1:
            return math.inf
    change, head = 0.0, 0
    while head < queued:
        number = queue[uint32(head)]
        head += 1
        variable = nodes[number]
        if variable.on == (variable.count > 0):
            continue
        end_edge = nodes[uint32(number + 1)].first_edge
        if trail_length + end_edge - variable.first_edge >= len(trail):
            # A gate may flip once for each path to it, so an unusual network can fill the trail.
            change = math.inf
            break
        variable.on = not variable.on
        sign = 1 if variable.on else -1
        for index in range(variable.first_edge, end_edge):
            target = edges[index].target
            node, entry = nodes[target], trail[uint32(trail_length)]
            entry.node, entry.before = target, node.count
            before = node.count
            after = before + sign * edges[index].weight
            node.count = after
            # The target is always written, but the queue grows over it only if it is a gate that
            # went between 0 and 1. That avoids a branch which the processor could not predict.
            queue[uint32(queued)] = target
            has_flipped = before + after == 1
            queued += has_flipped
            trail_length += 1
            is_in_case = node.penalty < 0
            if is_in_case:
                change += _update_case(circuit, target, before, after)
            else:
                change += node.penalty * (max(after, 0) - max(before, 0))
    state.trail_length = trail_length
    return change


@inlined
def undo(circuit: Circuit, state: Struct) -> None:
    """Rejects the move, by restoring the counts on the trail from the last to the first."""
    for index in range(state.trail_length):
        entry = circuit.trail[uint32(state.trail_length - 1 - index)]
        node = circuit.nodes[entry.node]
        is_in_case = node.penalty < 0
        if is_in_case:
            case = circuit.cases[circuit.limits[entry.node - first_limit(circuit)].case]
            case.amount = case.accepted_amount
        node.count, node.on = entry.before, entry.before > 0


@inlined
def accept(circuit: Circuit, state: Struct) -> None:
    """Accepts the move. Only now are the cost and the lists of violations brought up to date."""
    for index in range(state.trail_length):
        if circuit.trail[index].node >= first_limit(circuit):
            _record_excess(circuit, state, circuit.trail[index].node - first_limit(circuit))


@inlined
def _record_excess(circuit: Circuit, state: Struct, number: int) -> None:
    """Enters one limit's present excess in the cost and in its list of violations."""
    limit = circuit.limits[number]
    excess = max(circuit.nodes[first_limit(circuit) + number].count, 0) >> 1
    if excess == limit.excess:
        return
    is_hard = number < state.hard_limits
    if limit.case != LINEAR:
        case = circuit.cases[limit.case]
        growth = _multiplier(case, case.amount) - _multiplier(case, case.accepted_amount)
        state.cost += case.weight * growth
        case.accepted_amount = case.amount
    elif not is_hard:
        state.cost += limit.unit_cost * (excess - limit.excess)

    list_end = state.hard_violations if is_hard else state.hard_limits + state.soft_violations
    added = 0
    if limit.excess == 0:
        circuit.violated[list_end] = number
        limit.position = list_end
        added = 1
    elif excess == 0:
        # The last of the list takes this limit's place.
        last = circuit.violated[list_end - 1]
        circuit.violated[limit.position] = last
        circuit.limits[last].position = limit.position
        added = -1
    limit.excess = excess
    if is_hard:
        state.hard_violations += added
    else:
        state.soft_violations += added


@inlined
def recount(circuit: Circuit, state: Struct) -> None:
    """A full evaluation. The inputs must have their counts, and the gates must be at 0."""
    nodes, limits, variables = circuit.nodes, circuit.limits, first_limit(circuit)
    state.cost, state.hard_violations, state.soft_violations = 0.0, 0, 0
    for number in range(len(limits)):
        nodes[variables + number].count = limits[number].initial_count
        limits[number].excess = 0
    # A gate has a higher number than its literals, so one pass settles every variable.
    for number in range(variables):
        node = nodes[number]
        for index in range(circuit.first_literal[number], circuit.first_literal[number + 1]):
            if circuit.literals[index] < 0:
                node.count += 1
        node.on = node.count > 0
        if node.on:
            for index in range(node.first_edge, nodes[number + 1].first_edge):
                nodes[circuit.edges[index].target].count += circuit.edges[index].weight
    for number in range(len(circuit.cases)):
        circuit.cases[number].amount = circuit.cases[number].accepted_amount = 0
    for number in range(len(limits)):
        if limits[number].case != LINEAR:
            excess = max(nodes[variables + number].count, 0) >> 1
            circuit.cases[limits[number].case].amount += excess
        _record_excess(circuit, state, number)


@inlined
def blamed_input(circuit: Circuit, state: Struct, limit: int) -> int:
    """A true literal of an input that helps to violate the limit, or 0 if the limit has none.

    It is found by descending at random through true literals. If it is positive, a lesson should
    leave that place. If it is negative, a lesson should come to it.
    """
    node, literal = first_limit(circuit) + limit, 1
    while True:
        first = circuit.first_literal[node]
        size = circuit.first_literal[node + 1] - first
        if size == 0:
            return literal if node < first_limit(circuit) else 0
        offset = below(state, size)
        if literal < 0:
            # The gate is off, so the negation of any of its literals is true.
            literal = -circuit.literals[first + offset]
        else:
            # Look for a true literal, going round the list backwards or forwards.
            step = size - 1 if one_in(state, 2) else 1
            for _ in range(size):
                literal = circuit.literals[first + offset]
                if circuit.nodes[abs(literal)].on == (literal > 0):
                    break
                offset += step
                if offset >= size:
                    offset -= size
        node = abs(literal)
