"""The scalar variables of one chain, which the kernel keeps in a single struct."""

from typing import NamedTuple

from horarios_sat.annealing.arrays import Array, structs


class MoveMix(NamedTuple):
    """The probabilities by which `proposals` draws a move."""

    # The move is focused on a violated hard limit, or on a violated soft one.
    focus_hard: float
    focus_soft: float
    # It changes only a room, a professor or weeks, if its lesson has a choice. Else it is in time.
    pool_move: float
    # A move in time is a single move or a swap. With the remaining probability it is a Kempe chain.
    single: float
    swap: float
    # A Kempe chain follows clashes in rooms as well as in cliques.
    kempe_rooms: float
    # A move in time may split the lessons of split sections.
    split: float = 0.5


def new_state() -> Array:
    """An array of one struct, which the kernel can change in place."""
    return structs(
        1,
        random="u8",
        # Counts since the chain was made. `uphill` is of accepted moves that raised the energy.
        work="i8",
        moves="i8",
        uphill="i8",
        # The current timetable, the best one, and the cost at which a valid one ends the run.
        hard_violations="i8",
        soft_violations="i8",
        cost="f8",
        best_hard_violations="i8",
        best_cost="f8",
        goal="f8",
        # How many of the circuit's limits are hard.
        hard_limits="i8",
        temperature="f8",
        # Constraint weighting. `chain.Weighting` explains the first two.
        retention="f8",
        valid_share="f8",
        # The moves since the last decay that began at a valid timetable.
        valid_moves="i8",
        # The factors that the hard limits' penalties, and the soft ones' increments, now have.
        hard_scale="f8",
        soft_increment_scale="f8",
        # How much of `LessonTables.moving` and of `Circuit.trail` the current move fills.
        move_length="i8",
        trail_length="i8",
        # A move in time exchanges a window of points with the one that is `window_shift` later.
        window_start="i8",
        window_width="i8",
        window_shift="i8",
        **dict.fromkeys(MoveMix._fields, "f8"),
        # The pick that gets the pool that it asks for even if that is full, or NOWHERE.
        forced_pick="i8",
        # Whether the current move may split lessons, takes linked lessons along, and leaves out
        # the lessons that it clashes with.
        may_split="?",
        follows_links="?",
        ejects="?",
        # Whether Python has placed the lessons since the kernel last ran.
        needs_recount="?",
    )
