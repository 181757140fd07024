"""The label of one period, at the edge of a grid: `1ª aula`, `07:00 - 07:50`, `M1`, `Recreio`."""

import re
from functools import lru_cache
from typing import NamedTuple

from horarios_sat.formats.sheets.text.amounts import time_of_day
from horarios_sat.formats.sheets.text.words import (
    PERIOD,
    RECESS,
    CellError,
    plain,
    quoted,
    says,
    shift_in,
)
from horarios_sat.model.language import tr
from horarios_sat.model.time import DAY
from horarios_sat.school.bells import SHIFTS

_CLOCK = re.compile(
    r"(?<![\d:.])\d\d?(?:h?[:.h]\d\d(?::00)?|(?=\s?(?:h|[ap]\.?m\b)))"
    r"(?:\s?(?:horas|hs|h|min)(?![a-z]))?(?:\s?[ap]\.?m\b\.?)?(?!\d)"
)
_SMALL_WORDS = rf"\b(?:{PERIOD}|{'|'.join(SHIFTS.values())}|turno|das?|de|as?|ate|to)\b|[^\w]"
_CLASS = re.compile(r"\d+\s*[ºª°]?[\s-]*[A-Z]")
_LETTERS = {"m": "morning", "t": "afternoon", "v": "afternoon", "n": "night"}
_MOST_IN_A_DAY = 20


class SlotLabel(NamedTuple):
    """What a label says of a period. One that gives only a `shift` stands for the whole shift."""

    shift: str | None = None
    number: int | None = None
    start: int | None = None
    end: int | None = None
    is_recess: bool = False

    @property
    def is_period(self) -> bool:
        return not self.is_recess and (self.number, self.start) != (None, None)


@lru_cache(maxsize=4096)
def slot_labelled(text: str) -> SlotLabel | None:
    words = plain(text)
    if len(text) > 60 or _CLASS.fullmatch(text):
        return None
    try:
        times = [time_of_day(each) for each in _CLOCK.findall(words)]
    except CellError:
        return None
    # Unlike 01:10, a bare 1:10 is after lunch.
    is_early = [bool(re.match(r"[1-5][:.][\d:]+$", each)) for each in _CLOCK.findall(words)]
    times = [
        time + DAY // 2 if early else time for time, early in zip(times, is_early, strict=True)
    ]
    start, end, *_ = [*times, None, None]
    rest = _CLOCK.sub(" ", words)
    parts = [" ".join(re.sub(r"[^\w]", " ", rest).split()), re.sub(_SMALL_WORDS, "", rest)]
    if any(says(RECESS, each) for each in parts):
        return SlotLabel(shift_in(words), None, start, end, is_recess=True)
    numbered = re.fullmatch(r"(?:([mtvnph]?)(\d\d?)(?:[ao]|st|nd|rd|th)?)?", parts[1])
    if not numbered or len(times) > 2 or len(re.findall(r"\d+", rest)) > 1:
        return None
    number = int(numbered[2]) if numbered[2] else None
    if number is not None and not 0 < number <= _MOST_IN_A_DAY:
        return None
    slot = SlotLabel(shift_in(words) or _LETTERS.get(numbered[1]), number, start, end)
    return None if slot == SlotLabel() else slot


def slot(text: str) -> SlotLabel:
    if (found := slot_labelled(text)) is None:
        raise CellError(
            tr("{text} is not a period, such as 1ª aula or 7:00-7:50", text=quoted(text))
        )
    return found
