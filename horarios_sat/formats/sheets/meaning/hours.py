"""What `de manhã`, `2ª aula` and `24M12` are by the clock, in this school."""

from collections.abc import Collection, Sequence

from horarios_sat.formats.sheets.meaning.bells import SheetBells
from horarios_sat.formats.sheets.meaning.sigaa import Codes
from horarios_sat.formats.sheets.text.slots import slot_labelled
from horarios_sat.formats.sheets.text.windows import SHIFT_HOURS, DaySpan, windows
from horarios_sat.formats.sheets.text.words import CellError
from horarios_sat.model.language import tr
from horarios_sat.model.time import DAY, Interval, day_of
from horarios_sat.school.bells import Bell


class SchoolHours:
    """Turns shifts, period numbers and codes into clock times.

    With `by_shift`, a shift spans its own periods; otherwise it has fixed hours. A period's number
    without a shift is looked for in the `parts` of the day, if any are given.
    """

    def __init__(
        self, bells: SheetBells, codes: Codes, by_shift: bool, parts: Collection[str] = ()
    ) -> None:
        self.bells = bells
        self._codes = codes
        self._by_shift = by_shift
        self._parts = parts
        # Whether a number has stood for periods of several shifts.
        self.was_ambiguous = False

    def counting_in(self, parts: Collection[str]) -> "SchoolHours":
        return SchoolHours(self.bells, self._codes, self._by_shift, parts)

    def within(self, bells: SheetBells) -> "SchoolHours":
        return SchoolHours(bells, self._codes, self._by_shift)

    def windows(self, text: str) -> list[DaySpan]:
        return windows(text, self)

    def of_code(self, code: str) -> Sequence[DaySpan]:
        return self._codes.windows(code)

    def of_shift(self, shift: str) -> Interval:
        own = [each for each in self.bells.all if each.part == shift]
        start, end = SHIFT_HOURS[shift]
        if self._by_shift and own:
            return min(e.start % DAY for e in own), max((e.end - 1) % DAY + 1 for e in own)
        if self._by_shift:
            # The morning's last period may end after noon.
            ends = (e.end % DAY for e in self.bells.all if e.start % DAY < start + 30)
            start = min(max([start, *ends]), end - 1) if start else start
        return start, end

    def of_period(self, day: int | None, shift: str | None, number: int) -> Sequence[DaySpan]:
        found = self.numbered(day, shift, number)
        if not found and not self.bells.all:
            raise CellError(tr("periods can be counted only where a sheet gives their hours"))
        if not found:
            raise CellError(tr("there is no period number {n} then", n=abs(number)))
        return [
            DaySpan(day_of(start), start % DAY, end - start + start % DAY) for start, end in found
        ]

    def numbered(self, day: int | None, shift: str | None, number: int) -> list[Interval]:
        found: list[Interval] = []
        for each in [day] if day else self.bells.days:
            bells = [
                b for b in self.bells.all if day_of(b.start) == each and shift in (None, b.part)
            ]
            own = [b for b in bells if shift or not self._parts or b.part in self._parts]
            chosen = (
                _nth(own, number, False) or _nth(bells, number, False) or _nth(own, number, True)
            )
            self.was_ambiguous |= len({b.part for b in chosen}) > 1
            found += dict.fromkeys(b.interval for b in chosen)
        return found


def _number(bell: Bell) -> int | None:
    slot = slot_labelled(bell.label)
    return slot.number if slot else None


def _nth(bells: Sequence[Bell], number: int, by_place: bool) -> list[Bell]:
    """The period with this number in each shift, by its label or else by its place."""
    shifts: dict[str | None, list[Bell]] = {}
    for bell in bells:
        shifts.setdefault(bell.shift, []).append(bell)
    found: list[Bell] = []
    for own in shifts.values():
        is_labelled = all(map(_number, own))
        if number > 0 and is_labelled and not (by_place and _number(own[0]) != 1):
            found += (each for each in own if _number(each) == number)
        elif 0 < abs(number) <= len(own):
            found.append(own[number - 1 if number > 0 else number])
    return found
