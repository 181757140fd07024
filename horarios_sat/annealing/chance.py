"""Random numbers from a state of our own, so that a chain is the same on any thread."""

from numpy import int64, uint64

from horarios_sat.annealing.arrays import Record
from horarios_sat.annealing.compiled import inner


@inner
def _draw(state: Record) -> int:
    """The best 32 bits of Knuth's MMIX generator. Only unsigned numbers may overflow."""
    state.random = state.random * uint64(6364136223846793005) + uint64(1442695040888963407)
    return int(int64(state.random >> uint64(32)))


@inner
def below(state: Record, count: int) -> int:
    return _draw(state) * count >> 32


@inner
def between(state: Record, first: int, last: int) -> int:
    """Never `last`."""
    return first + below(state, last - first)


@inner
def fraction(state: Record) -> float:
    """Never 0 or 1."""
    return (_draw(state) + 0.5) * 2.0**-32
