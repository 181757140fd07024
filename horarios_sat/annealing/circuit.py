"""A network's gates and limits in flat arrays, with the counts that make a change cheap."""

from collections.abc import Callable, Iterable, Sequence
from itertools import chain
from typing import NamedTuple

import numpy as np

from horarios_sat.annealing.arrays import Records, records
from horarios_sat.annealing.pricing import Priced
from horarios_sat.network.cost import Cost
from horarios_sat.network.network import Network
from horarios_sat.network.relaxation import gates_under

# As a node's price: it is a limit whose case has the price.
IN_CASE = -1.0
_LARGEST_COUNT = 2**30


class Unfit(Exception):
    """The problem does not fit the annealer's arrays."""


class Circuit(NamedTuple):
    # Inputs and gates, which are `on` when their `count` is above 0, and then limits, the hard ones
    # first. A limit's count is twice how far it is over its bound, so that it never goes from 0
    # to 1 as a gate does, and one loop serves for both. `price` is the energy of a unit of count.
    # A node's edges run from its `first` to that of the next.
    nodes: Records
    edges: Records
    # The rest of what is known of each limit, which only a move that is kept needs: what a unit of
    # its `excess` is `worth` in cost, the `least` price, and what that can `gain` at a time.
    ledger: Records
    # Those whose cost is not linear in the excesses of their limits.
    cases: Records
    # The literals of each gate and limit, from `sources[n]` to `sources[n + 1]`.
    sources: Records
    literals: Records
    # The violated hard limits from 0, and the violated soft ones from the number of hard limits.
    violated: Records
    # The variables that a move may have flipped.
    queue: Records
    # Each `node` whose count the move has changed, and that count `before`.
    trail: Records

    def fresh(self) -> "Circuit":
        """For another chain. What the kernel only reads is shared."""
        written = ("nodes", "ledger", "cases", "violated", "queue", "trail")
        return self._replace(**{name: np.copy(getattr(self, name)) for name in written})


def flatten(
    network: Network,
    limits: Sequence[Priced],
    costs: Sequence[Cost],
    checkpoint: Callable[[], None],
) -> Circuit:
    """Its counts mean nothing until the kernel has recounted them."""
    if any(each.limit.worst_excess + abs(each.limit.bound) >= _LARGEST_COUNT for each in limits):
        raise Unfit
    terms = _joined(each.limit.literals for each in limits)
    weights = _joined(each.limit.weights or [1] * len(each.limit.literals) for each in limits)
    gates = gates_under(network, set(np.flatnonzero(np.bincount(np.abs(terms))).tolist()))
    checkpoint()
    top = network.top + 1
    sizes = np.zeros(top + len(limits), np.int64)
    sizes[list(gates.values())] = list(map(len, gates))
    sizes[top:] = [len(each.limit.literals) for each in limits]
    literals = np.concatenate([_joined(gates), terms])
    weights = np.concatenate([np.ones(len(literals) - len(terms), np.int64), 2 * weights])
    owners = np.repeat(np.arange(len(sizes)), sizes)
    checkpoint()

    order = np.argsort(np.abs(literals), kind="stable")
    edges = records(len(literals), target="u4", weight="i4")
    edges["target"], edges["weight"] = owners[order], (weights * np.sign(literals))[order]
    nodes = records(len(sizes) + 1, count="i4", price="f4", first="u4", on="?")
    nodes["first"][1:] = np.cumsum(np.bincount(np.abs(literals), minlength=len(sizes)))
    checkpoint()
    longest_trail = len(edges) + 4 * top + 4096
    # With every variable off, it is the negations that count.
    at_rest = np.bincount(owners, weights * (literals < 0), len(sizes))[top:]
    return Circuit(
        nodes,
        edges,
        _ledger(limits, at_rest),
        _cases(costs),
        np.concatenate([[0], np.cumsum(sizes)]),
        literals.astype(np.int32),
        np.zeros(len(limits), np.uint32),
        np.zeros(longest_trail, np.uint32),
        records(longest_trail, node="u4", before="i4"),
    )


def _joined(lists: Iterable[Iterable[int]]) -> Records:
    return np.fromiter(chain.from_iterable(lists), np.int64)


def _ledger(limits: Sequence[Priced], at_rest: Records) -> Records:
    whole = dict.fromkeys(("at_rest", "excess", "case", "listed"), "i4")
    ledger = records(len(limits), worth="f8", least="f4", gain="f4", **whole, on_rooms="?")
    ledger["at_rest"] = at_rest - [2 * each.limit.bound for each in limits]
    for field in ("worth", "case", "on_rooms"):
        ledger[field] = [getattr(each, field) for each in limits]
    return ledger


def _cases(costs: Sequence[Cost]) -> Records:
    cases = records(
        len(costs), amount="i8", kept="i8", weight="f8", price="f8", step="i8", squared="?"
    )
    cases["weight"] = [cost.weight for cost in costs]
    cases["step"] = [min(cost.step or 0, 2**62) for cost in costs]
    cases["squared"] = [cost.squared for cost in costs]
    return cases
