"""A formulation's lessons in flat arrays: where each is, where it could be, and what is there.

`numbering` builds these tables, and the kernel's moves read and change them. Everything is known
by its position in its array. Fields named `first_x` and `end_x` give a range that excludes its end.

Time is cut into points, one for each time at which some lesson may start. A lesson covers the
points from its start up to its end, so two lessons overlap exactly when they share a point.
"""

from typing import NamedTuple

import numpy as np

from horarios_sat.annealing.arrays import Array

# Stands for no option, pool or lesson. A split section's spare lessons have it as their option.
NOWHERE = -1
# The pool of a requirement that takes no room, or no professor.
NO_POOL = 0


class LessonTables(NamedTuple):
    # Each lesson of a `section` is at an `option`, runs in the `weeks` of a mask, and has picks
    # from `first_pick` on. While it `is_moving`, the `next_` fields say where to, and `shift` by
    # how many points, or `slot` which pick it exchanges. `best_option` is its option in the best
    # timetable so far.
    lessons: Array
    # A lesson has a pick in each slot: the `pool` that it takes for its kind's requirement in that
    # slot, and the input `variable` for that. The `next_` and `best_` fields are as for lessons.
    picks: Array
    # An option is a `kind` at one start. It has an input `variable`, covers `point` to `end`, and
    # has so many `slots`, for the requirements from `first_requirement` on. One that `is_out`
    # stands for being left out of a partial timetable, and has no points and no slots.
    options: Array
    # A kind is a set of identical lessons of a `section`, each worth so many `minutes`. It has a
    # range of options, a range of those that are out, and a range in `lists` of the lessons linked
    # to it. If it `is_rigid`, those follow it wherever they are, and not only when at its time.
    # If each of its lessons chooses its own weeks, that is in its `weeks_slot`.
    kinds: Array
    # A requirement has a range in `lists` of its candidate pools, and its `offset` among an
    # option's pick variables. If it `is_tied`, all the section's lessons take the same pool.
    requirements: Array
    # A section has ranges of lessons and kinds, and a range in `lists` of its cliques, which here
    # include its divided groups and its own professors' pools. If it `is_split`, its load may be
    # divided in several ways, and if it `has_load_range`, vary too.
    sections: Array
    # The pools, and then the cliques. Each takes `capacity` lessons at once, and has a range in
    # `lists` of the lessons that may use it. If it `is_shared`, some of those may overlap, being of
    # different weeks or of one division. A divided group has a column in `divisions`, as its
    # `divided`. A choice of weeks is a pool without a limit, which has their mask as its `weeks`.
    resources: Array
    # By section and divided group: the number of the section's division, or 0 for the whole group.
    divisions: Array
    # Lists of pools, cliques and lessons, one after another.
    lists: Array
    # By point and resource: the `count` of lessons there, the XOR of their numbers, and the XOR of
    # their weeks. Where the count is 1, `lesson_xor` is the lesson itself. Where no two lessons
    # clash, `weeks_xor` has all their weeks.
    occupancy: Array
    # By kind and point: the option that starts there, or NOWHERE.
    option_at: Array
    # By requirement and pool: which `choice` of the requirement the pool is, or NOWHERE, and the
    # `penalty` of using it, whatever the other lessons do.
    candidates: Array
    # From each option's `first_variable` on: the input for each candidate, or 0 if it is closed.
    pick_variables: Array
    # By variable: the `option` that it stands for and, if it is a pick, that `slot` and `pool`.
    inputs: Array
    # The lessons of the current move. The chain's state has their number, as `move_length`.
    moving: Array

    def for_new_chain(self) -> "LessonTables":
        """A copy that shares the arrays to which no chain writes."""
        written = ("lessons", "picks", "occupancy", "candidates", "moving")
        return self._replace(**{name: np.copy(getattr(self, name)) for name in written})
