"""Which lessons compete for which rooms or professors."""

from collections.abc import Iterable, Iterator, Sequence

from horarios_sat.formulation.kinds import Kind, Pick, Pool
from horarios_sat.formulation.structure import Structure

# A kind's lessons each take one of these candidates.
Demand = tuple[Kind, Sequence[Pick]]


def demands_of(structure: Structure, kinds: Iterable[Kind]) -> Iterator[Demand]:
    """To take an unlimited pool is as good as to take none, so it is given as `None`."""
    for kind in kinds:
        for each in kind.requirements:
            if each.what != "weeks":
                picks = each.candidates
                yield kind, [None if isinstance(p, Pool) and p.is_unlimited else p for p in picks]
        yield from ((kind, [pool]) for pool in structure.own_pools(kind))


def contested_sets(demands: Iterable[Demand]) -> Iterator[tuple[frozenset[Pool], list[Kind]]]:
    """Each set of pools that some demand chooses among, with all the kinds confined to that set.

    A kind is listed once for each resource that it needs from the set.
    """
    by_choice: dict[frozenset[Pool], list[Kind]] = {}
    for kind, candidates in demands:
        if candidates and None not in candidates:
            pools = frozenset(each for each in candidates if isinstance(each, Pool))
            by_choice.setdefault(pools, []).append(kind)
    for choice in by_choice:
        yield (
            choice,
            [kind for other, kinds in by_choice.items() if other <= choice for kind in kinds],
        )
