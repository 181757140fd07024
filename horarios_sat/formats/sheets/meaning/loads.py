"""How many periods a class needs in each week, given that its parts may meet at once."""

from collections.abc import Sequence
from typing import NamedTuple

from horarios_sat.formats.sheets.meaning.cycle import Cycle, Timing


class Load(NamedTuple):
    """Some periods of a class. `place` is their division and part, or empty for the class."""

    periods: int
    timing: Timing
    place: tuple[str, str]
    teachers: Sequence[str]


def class_loads(loads: Sequence[Load], cycle: Cycle) -> list[int]:
    """A division takes as long as its busiest part, or as a teacher who has several of them."""
    divisions: dict[str, dict[tuple[str, str], list[tuple[int, Timing]]]] = {}
    for periods, timing, (division, part), teachers in loads:
        for owner in (("part", part), *(("teacher", name) for name in teachers if name and part)):
            divisions.setdefault(division, {}).setdefault(owner, []).append((periods, timing))
    needs = [[cycle.loads(own) for own in owners.values()] for owners in divisions.values()]
    return [sum(max(each[week] for each in own) for own in needs) for week in range(cycle.count)]
