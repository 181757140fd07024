"""A weaker network, which says nothing of some inputs. Its literals keep their numbers."""

from collections.abc import Callable, Iterable, Sequence

from horarios_sat.network.limits import Case, Limit
from horarios_sat.network.network import Network


def dependents(network: Network, inputs: Iterable[int]) -> set[int]:
    """The inputs, and every gate that they reach."""
    found = set(inputs)
    for literals, gate in network.gates.items() if found else ():
        if not found.isdisjoint(map(abs, literals)):
            found.add(gate)
    return found


def mentions(case: Case, variables: set[int]) -> bool:
    return any(not variables.isdisjoint(map(abs, limit.literals)) for limit in case.limits)


def gates_under(network: Network, variables: set[int]) -> dict[tuple[int, ...], int]:
    """The gates that they depend on, in order. `variables` gains them and their inputs."""
    found = []
    for literals, gate in reversed(network.gates.items()):
        if gate in variables:
            found.append((literals, gate))
            variables.update(map(abs, literals))
    return dict(reversed(found))


def relaxed(
    network: Network, ignored: Iterable[int], costs: bool, checkpoint: Callable[[], None]
) -> Network:
    """Without the terms that depend on the `ignored` inputs, so no amount is more than it was.

    Without `costs`, it has no soft cases either.
    """
    unknown, weaker = dependents(network, ignored), Network()
    weaker.top = network.top
    whole = {network.hard: weaker.hard}
    _copy(network.hard.limits, weaker.hard, unknown, checkpoint)
    for name, case in network.soft.items() if costs else ():
        if _copy(case.limits, weaker.case(name, case.cost), unknown, checkpoint):
            whole[case] = weaker.soft[name]
    for unless, hint in network.hints.items():
        if all(case in whole for case in unless):
            _copy(hint.limits, weaker.hint(*map(whole.__getitem__, unless)), unknown, checkpoint)
    cases = [weaker.hard, *weaker.soft.values(), *weaker.hints.values()]
    needed = {abs(each) for case in cases for limit in case.limits for each in limit.literals}
    weaker.gates = gates_under(network, needed)
    # A solver would otherwise decide each of the others again in every descent.
    weaker.hard.at_most([each for each in range(2, network.top + 1) if each not in needed], 0)
    return weaker


def _copy(
    limits: Sequence[Limit], case: Case, unknown: set[int], checkpoint: Callable[[], None]
) -> bool:
    """Whether no term was lost."""
    is_whole = True
    for limit in limits:
        checkpoint()
        if unknown.isdisjoint(map(abs, limit.literals)):
            case.limits.append(limit)
        else:
            terms = [term for term in limit.terms if abs(term[0]) not in unknown]
            case.at_most([term[0] for term in terms], limit.bound, [term[1] for term in terms])
            is_whole = False
    return is_whole
