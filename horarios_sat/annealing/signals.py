"""A change of inputs runs through only the gates that it changes, and is then kept or undone."""

import math

from numpy import uint32

from horarios_sat.annealing.arrays import Record
from horarios_sat.annealing.chance import below
from horarios_sat.annealing.circuit import Circuit
from horarios_sat.annealing.compiled import inner


@inner
def _times(case: Record, amount: int) -> float:
    """How many times that amount costs the case's weight, as in `Cost.of`."""
    steps = float((amount + case.step - 1) // case.step if case.step else min(amount, 1))
    return steps * steps if case.squared else steps


@inner
def first_limit(circuit: Circuit) -> int:
    return len(circuit.nodes) - 1 - len(circuit.ledger)


@inner
def _charge(circuit: Circuit, node: int, before: int, after: int) -> float:
    """What the case of a limit gains in energy when that limit's count changes."""
    case = circuit.cases[circuit.ledger[node - first_limit(circuit)].case]
    amount = case.amount
    case.amount += (max(after, 0) - max(before, 0)) >> 1
    if case.amount == amount:
        return 0.0
    return float(case.price * (_times(case, case.amount) - _times(case, amount)))


@inner
def feed(circuit: Circuit, state: Record, variable: int, sign: int) -> None:
    """One lesson more, or one less, makes an input true."""
    node, step = circuit.nodes[variable], circuit.trail[state.steps]
    step.node, step.before = variable, node.count
    circuit.queue[state.steps] = variable
    node.count += sign
    state.steps += 1


@inner
def propagate(circuit: Circuit, state: Record) -> float:
    """Settles the inputs that were fed, and gives the change in energy."""
    nodes, edges, queue, trail = circuit.nodes, circuit.edges, circuit.queue, circuit.trail
    change, head, queued, steps = 0.0, 0, state.steps, state.steps
    for index in range(queued):
        # Identical lessons share a variable, which cannot tell of two.
        if nodes[queue[index]].count > 1:
            return math.inf
    while head < queued:
        number = queue[uint32(head)]
        head += 1
        variable = nodes[number]
        if variable.on == (variable.count > 0):
            continue
        last = nodes[uint32(number + 1)].first
        if steps + last - variable.first >= len(trail):
            # A gate flips again for each path that reaches it, which only odd networks multiply.
            change = math.inf
            break
        variable.on = not variable.on
        sign = 1 if variable.on else -1
        for index in range(variable.first, last):
            target = edges[index].target
            node, step = nodes[target], trail[uint32(steps)]
            step.node, step.before = target, node.count
            before = node.count
            node.count = after = before + sign * edges[index].weight
            queue[uint32(queued)] = target
            queued += before + after == 1
            steps += 1
            if node.price < 0:
                change += _charge(circuit, target, before, after)
            else:
                change += node.price * (max(after, 0) - max(before, 0))
    state.steps = steps
    return change


@inner
def undo(circuit: Circuit, state: Record) -> None:
    for index in range(state.steps):
        step = circuit.trail[uint32(state.steps - 1 - index)]
        node = circuit.nodes[step.node]
        if node.price < 0:
            case = circuit.cases[circuit.ledger[step.node - first_limit(circuit)].case]
            case.amount = case.kept
        node.count, node.on = step.before, step.before > 0


@inner
def _enter(circuit: Circuit, state: Record, number: int) -> None:
    """Brings the ledger, the cost and the lists of violations up to date with one limit."""
    entry = circuit.ledger[number]
    excess = max(circuit.nodes[first_limit(circuit) + number].count, 0) >> 1
    if excess == entry.excess:
        return
    is_hard = number < state.hard_limits
    if entry.case >= 0:
        case = circuit.cases[entry.case]
        state.cost += case.weight * (_times(case, case.amount) - _times(case, case.kept))
        case.kept = case.amount
    elif not is_hard:
        state.cost += entry.worth * (excess - entry.excess)
    step = int(excess > 0) - int(entry.excess > 0)
    entry.excess = excess
    end = state.broken if is_hard else state.hard_limits + state.violated
    if step > 0:
        entry.listed, circuit.violated[end] = end, number
    elif step < 0:
        last = circuit.violated[end - 1]
        circuit.ledger[last].listed, circuit.violated[entry.listed] = entry.listed, last
    if is_hard:
        state.broken += step
    else:
        state.violated += step


@inner
def keep(circuit: Circuit, state: Record) -> None:
    for index in range(state.steps):
        if circuit.trail[index].node >= first_limit(circuit):
            _enter(circuit, state, circuit.trail[index].node - first_limit(circuit))


@inner
def recount(circuit: Circuit, state: Record) -> None:
    """Everything afresh, from the counts of the inputs."""
    nodes, ledger, top = circuit.nodes, circuit.ledger, first_limit(circuit)
    state.cost, state.broken, state.violated = 0.0, 0, 0
    for number in range(len(ledger)):
        nodes[top + number].count, ledger[number].excess = ledger[number].at_rest, 0
    for number in range(top):
        node = nodes[number]
        for index in range(circuit.sources[number], circuit.sources[number + 1]):
            node.count += circuit.literals[index] < 0
        node.on = node.count > 0
        if node.on:
            for index in range(node.first, nodes[number + 1].first):
                nodes[circuit.edges[index].target].count += circuit.edges[index].weight
    for number in range(len(circuit.cases)):
        circuit.cases[number].amount = circuit.cases[number].kept = 0
    for number in range(len(ledger)):
        if ledger[number].case >= 0:
            circuit.cases[ledger[number].case].amount += max(nodes[top + number].count, 0) >> 1
        _enter(circuit, state, number)


@inner
def culprit(circuit: Circuit, state: Record, limit: int) -> int:
    """Walks down from a violated limit to a true literal of an input that feeds it, or to 0."""
    node, literal = first_limit(circuit) + limit, 1
    while True:
        first = circuit.sources[node]
        size = circuit.sources[node + 1] - first
        if size == 0:
            return literal if node < first_limit(circuit) else 0
        offset = below(state, size)
        if literal < 0:
            literal = -circuit.literals[first + offset]
        else:
            step = 1 if below(state, 2) else size - 1
            for _ in range(size):
                literal = circuit.literals[first + offset]
                if circuit.nodes[abs(literal)].on == (literal > 0):
                    break
                offset += step if offset + step < size else step - size
        node = abs(literal)
