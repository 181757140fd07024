"""Estimates of the room that names take, so that grids can be laid out with none cut short.

Boxes grow to hold their text whatever is estimated here. A good estimate keeps a grid to one page.
"""

import textwrap
from collections.abc import Iterable
from functools import lru_cache

# In millimetres for each point of the type's size: a letter of a wide bold font, and a line.
_LETTER_WIDTH, _LINE_HEIGHT = 0.235, 0.43
_SMALLEST_SIZE = 5


def longest_word(lines: Iterable[str]) -> int:
    return max((len(word) for line in lines for word in line.split()), default=0)


def lines_taken(lines: Iterable[str], letters: int) -> int:
    """How many lines these make when they are wrapped at so many letters."""
    return sum(len(textwrap.wrap(line, max(1, letters))) for line in lines)


@lru_cache(maxsize=4096)
def type_size(lines: tuple[str, ...], width: float, height: float, largest: int) -> float:
    """The largest size, in points, at which the lines fit a box of so many millimetres."""
    word = longest_word(lines)
    for half_points in range(2 * largest, 2 * _SMALLEST_SIZE, -1):
        size = half_points / 2
        letters = int(width / (size * _LETTER_WIDTH))
        if word <= letters and lines_taken(lines, letters) * size * _LINE_HEIGHT <= height:
            return size
    return _SMALLEST_SIZE
