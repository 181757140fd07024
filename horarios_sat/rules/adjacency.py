"""When one lesson is right after another: on its day, past only a changeover or hard breaks."""

from bisect import bisect_left, bisect_right
from collections.abc import Sequence

from horarios_sat.model.catalogue import Catalogue
from horarios_sat.model.parts import EVERYONE
from horarios_sat.model.placement import Placement
from horarios_sat.model.time import DAY, Interval, day_of, minutes_outside
from horarios_sat.rules.draft import Draft


def follows(first: Placement, second: Placement, problem: Catalogue) -> bool:
    """For direct checks."""
    breaks = problem.closed_times(EVERYONE)
    idle = minutes_outside(first.end + problem.changeover, second.start, breaks)
    return first.day == second.day and first.end <= second.start and not idle


def followers_of(
    draft: Draft, breaks: Sequence[Interval], extent: Interval, starts: Sequence[int]
) -> range:
    """For limits: the positions of those of the sorted starts that are right after the extent."""
    start, end = extent
    latest = end + draft.problem.changeover
    latest = next((b for a, b in breaks if a <= latest < b), latest)
    latest = min(latest, day_of(start) * DAY - 1)
    found = range(bisect_left(starts, end), bisect_right(starts, latest))
    draft.network.spend(len(found))
    return found
