"""How many periods some lessons need in each week, given that a class's parts may meet at once."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

from horarios_sat.model.weeks import Weeks


class Timing(NamedTuple):
    """Lessons run in `weeks`, or in one of `week_choices`, or with neither, in every week."""

    weeks: Weeks = None
    week_choices: tuple[tuple[int, ...], ...] = ()


EVERY_WEEK = Timing()


class Load(NamedTuple):
    """Some periods of a class. `place` is their division and part, or empty for the class."""

    periods: int
    timing: Timing
    place: tuple[str, str]
    teachers: Sequence[str]


def weekly_loads(amounts: Iterable[tuple[int, Timing]], week_count: int) -> list[int]:
    """The total of the amounts in each week, where a choice takes the lighter weeks."""
    loads = [0] * week_count
    for amount, (weeks, choices) in sorted(amounts, key=lambda e: (bool(e[1][1]), -e[0])):
        weeks = min(choices, key=lambda own: max(loads[w - 1] for w in own), default=weeks)
        for week in weeks or range(1, week_count + 1):
            loads[week - 1] += amount
    return loads


def class_loads(loads: Sequence[Load], week_count: int) -> list[int]:
    """A division takes as long as its busiest part, or as a teacher who has several of them."""
    divisions: dict[str, dict[tuple[str, str], list[tuple[int, Timing]]]] = {}
    for periods, timing, (division, part), teachers in loads:
        for owner in (("part", part), *(("teacher", name) for name in teachers if name and part)):
            divisions.setdefault(division, {}).setdefault(owner, []).append((periods, timing))
    needs = [
        [weekly_loads(own, week_count) for own in owners.values()] for owners in divisions.values()
    ]
    return [sum(max(each[week] for each in own) for own in needs) for week in range(week_count)]
