"""Which lessons compete for which rooms."""

from collections.abc import Iterable, Iterator

from horarios_sat.wiring.layout import Kind, Pool


def room_sets(kinds: Iterable[Kind]) -> Iterator[tuple[frozenset[Pool], list[Kind]]]:
    """Each choice of pools that some lesson has, with the lessons that can go nowhere else."""
    by_choice: dict[frozenset[Pool], list[Kind]] = {}
    for kind in kinds:
        if kind.pools and None not in kind.pools:
            by_choice.setdefault(frozenset(filter(None, kind.pools)), []).append(kind)
    for choice in by_choice:
        yield (
            choice,
            [kind for other, kinds in by_choice.items() if other <= choice for kind in kinds],
        )
