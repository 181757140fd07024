"""A workbook's bells: its shifts by their keys, and where a lesson of any length can start."""

from collections.abc import Iterable, Iterator, Sequence

from horarios_sat.formats.sheets.text.names import loose_key
from horarios_sat.formats.sheets.text.windows import DaySpan
from horarios_sat.formats.sheets.text.words import FULL_DAY, meaning_of, says
from horarios_sat.model.time import DAY, Interval, at
from horarios_sat.school.bells import SHIFTS, Bell, Bells

FULL = "full"
# Without periods, a whole day or a part of one means these hours.
_USUAL_HOURS = ((8 * 60, 12 * 60), (14 * 60, 18 * 60), (19 * 60, 23 * 60))
_INITIALS = {"morning": "m|mat", "afternoon": "t|v|vesp?", "night": "n|not"}


def shift_key(text: str) -> str:
    known = meaning_of(text, SHIFTS) or meaning_of(text, _INITIALS)
    return known or (FULL if says(FULL_DAY, text) else loose_key(text))


class SheetBells(Bells):
    """A bell's `shift` is here the key of the shift, or of the class, that it is for."""

    def __init__(self, bells: Iterable[Bell]) -> None:
        super().__init__(bells)
        self._shifts: dict[str, SheetBells] = {}
        self._starts: dict[tuple[tuple[DaySpan, ...], int], list[int]] = {}

    def of_shift(self, key: str) -> "SheetBells":
        """The bells of the shift or class with this key, or else of that part of the day."""
        if key not in self._shifts:
            parts = ("morning", "afternoon") if key == FULL else (key,)
            named = [each for each in self.all if each.shift == key]
            self._shifts[key] = SheetBells(
                named or [each for each in self.all if each.part in parts]
            )
        return self._shifts[key]

    def intervals(self, windows: Iterable[DaySpan], days: Sequence[int]) -> list[Interval]:
        """A window that is only a start stands for the period that begins then."""
        ends = dict(self.periods)
        found = []
        for named, start, end in windows:
            for day in [named] if named else days:
                begin = at(day, 0, start)
                found.append(
                    (begin, ends.get(begin, begin + 1) if end is None else at(day, 0, end))
                )
        return found

    def clock_length(self, taught: int) -> int:
        """How long so many minutes of teaching last, with the changeovers between their periods."""
        period = self.usual_length()
        if not period or taught % period:
            return taught
        count = taught // period
        spans = [
            last[1] - first[0]
            for first, last in zip(self.periods, self.periods[count - 1 :], strict=False)
        ]
        return max(
            taught,
            min((s for s in spans if s <= taught + (count - 1) * self.changeover), default=0),
        )

    def starts(self, windows: Sequence[DaySpan], duration: int) -> list[int]:
        key = (tuple(windows), duration)
        if key not in self._starts:
            self._starts[key] = self._starts_in(windows, duration)
        return self._starts[key]

    def _starts_in(self, windows: Sequence[DaySpan], duration: int) -> list[int]:
        points = [window for window in windows if window.end is None]
        found = [start for start, _ in self.intervals(points, self.days)]
        for window in windows:
            for begin, end in self.intervals([window], self.days) if window.end else ():
                found += self._on_the_bell(begin, end, duration) or self._stepping(
                    begin, end, duration
                )
        return found

    def _on_the_bell(self, begin: int, end: int, duration: int) -> list[int]:
        return [
            start
            for start, _ in self.periods
            if begin <= start <= end - duration
            and any(first <= start <= last - duration for first, last in self.runs)
        ]

    def _stepping(self, begin: int, end: int, duration: int) -> Iterator[int]:
        """Starts that are one lesson apart, for hours in which no period fits the lesson."""
        midnight = begin - begin % DAY
        # A whole day, a morning, an afternoon or a night was named, rather than exact hours.
        vague = begin == midnight or (begin % DAY, end - midnight) in ((720, 1080), (1080, DAY))
        if not vague:
            yield from range(begin, end - duration + 1, duration)
        elif not self.periods:
            for first, last in _USUAL_HOURS if begin > midnight else _USUAL_HOURS[:2]:
                latest = min(end, midnight + last) - duration
                yield from range(max(begin, midnight + first), latest + 1, duration)
