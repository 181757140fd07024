"""A colour for each course. It depends on the problem alone, so it survives a re-plan."""

import colorsys
import zlib
from collections import Counter
from functools import partial
from typing import NamedTuple

from horarios_sat.model.names import keyword_key
from horarios_sat.model.parts import Subject
from horarios_sat.model.problem_data import ProblemData

# Hues in degrees, spaced unevenly so that the eye can tell neighbours apart.
_HUES = (0, 25, 48, 80, 135, 170, 197, 225, 262, 295, 328)
_SHADES = 2
# Colours are numbered: first every hue in the paler shade, and then every hue in the darker.
_COLOUR_COUNT = _SHADES * len(_HUES)
# The step from one candidate colour to the next. Being coprime to the count, it reaches them all.
_STRIDE = 5


class Colour(NamedTuple):
    """A pale `fill` and a strong `edge`, as RRGGBB."""

    fill: str
    edge: str


def colours_of(problem: ProblemData) -> dict[str, Colour]:
    """Each section's colour. `Arte 6º A` and `Arte 6º B` share one, if those are their groups."""
    courses = {each.name: each.course or each.name for each in problem.sections}
    owners = {each.name: set(map(Subject.professor, each.staff)) for each in problem.sections}
    for group in problem.groups:
        # A part's lessons are in its class's grid too.
        shown_in = [group.name, *problem.divisions.above(group.name)]
        for section in group.sections:
            courses[section] = courses[section].removesuffix(f" {group.name}")
            owners[section].update(map(Subject.group, shown_in))
    grids: dict[str, set[Subject]] = {}
    for section, course in courses.items():
        grids.setdefault(keyword_key(course), set()).update(owners[section])
    palette = _palette(grids)
    return {section: palette[keyword_key(course)] for section, course in courses.items()}


def _palette(grids: dict[str, set[Subject]]) -> dict[str, Colour]:
    """A colour for each course, given the grids that it appears in.

    A course's name gives its first choice. It takes the colour that its grids have used least so
    far, and among those, the one whose hue they have used least.
    """
    colour_uses: Counter[tuple[Subject, int]] = Counter()
    hue_uses: Counter[tuple[Subject, int]] = Counter()

    def uses(owners: set[Subject], colour: int) -> tuple[int, int]:
        return (
            sum(colour_uses[owner, colour] for owner in owners),
            sum(hue_uses[owner, colour % len(_HUES)] for owner in owners),
        )

    palette = {}
    for course, owners in sorted(grids.items()):
        first = zlib.crc32(course.encode())
        candidates = [(first + _STRIDE * step) % _COLOUR_COUNT for step in range(_COLOUR_COUNT)]
        chosen = min(candidates, key=partial(uses, owners))
        shade, hue = divmod(chosen, len(_HUES))
        colour_uses.update((owner, chosen) for owner in owners)
        hue_uses.update((owner, hue) for owner in owners)
        palette[course] = Colour(_rgb(hue, 0.91 - 0.08 * shade, 0.7), _rgb(hue, 0.42, 0.55))
    return palette


def _rgb(hue: int, lightness: float, saturation: float) -> str:
    channels = colorsys.hls_to_rgb(_HUES[hue] / 360, lightness, saturation)
    return "".join(f"{round(255 * channel):02X}" for channel in channels)
