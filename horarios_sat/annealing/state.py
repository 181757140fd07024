"""A chain's registers, and the recipes that set how it moves."""

from typing import NamedTuple

from horarios_sat.annealing.arrays import Records, records


class Mix(NamedTuple):
    """The chances of each way to choose a move."""

    # Its lesson is one that feeds a broken limit, or else a violated soft one.
    aim_hard: float
    aim_soft: float
    # It changes rooms and no time.
    in_rooms: float
    # In time, it displaces nothing, or what it meets in one clique. The others are Kempe chains.
    alone: float
    swaps: float
    # A chain also displaces what it meets in its room.
    with_rooms: float
    # It may cut the lessons of split sections.
    cuts: float = 0.5


def new_state() -> Records:
    whole = [
        *("work", "moves", "valid_moves", "uphill", "hard_limits"),
        # How many hard and soft limits are violated, and how many hard ones were at best.
        *("broken", "violated", "best_broken"),
        # The lengths of the circuit's trail and of the board's move.
        *("steps", "moving"),
        # A move in time: its window of `width` points at `source`, and how far `forward` it goes.
        *("source", "width", "forward"),
    ]
    real = [
        "cost",
        "best_cost",
        "goal",
        "temperature",
        "eagerness",
        "decay",
        "valid_share",
        "firmness",
        *Mix._fields,
    ]
    # What the move that is being made may do, and whether lessons were placed from outside.
    flags = ["cutting", "accompanied", "insisting", "stale"]
    fields = dict.fromkeys(whole, "i8") | dict.fromkeys(real, "f8") | dict.fromkeys(flags, "?")
    return records(1, random="u8", **fields)
