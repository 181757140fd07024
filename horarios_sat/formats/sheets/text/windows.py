"""Days and hours in one cell: `seg 8h-12h`, `ter e qui de manhã`, `MWF 9:00-9:50`, `24M12`."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count
from typing import NamedTuple, Protocol

from horarios_sat.formats.sheets.text.amounts import CLOCK, time_of_day
from horarios_sat.formats.sheets.text.days import LONG_NAMES, day_named, lettered_days
from horarios_sat.formats.sheets.text.ordinals import with_periods_marked
from horarios_sat.formats.sheets.text.words import CellError, meaning_of, plain, quoted
from horarios_sat.model.errors import suggestion
from horarios_sat.model.language import tr
from horarios_sat.model.time import DAY, Interval
from horarios_sat.school.bells import SHIFTS

SIGAA_CODE = r"([1-7]+)\s?([mtn])\s?([1-9]+)"
SHIFT_HOURS = {"morning": (0, 720), "afternoon": (720, 1080), "night": (1080, DAY)}
_HALVES = {"am": "morning", "pm": "afternoon"}
_NOON = DAY // 2
# A registrar's 1:30 is in the afternoon.
_EARLIEST = 7 * 60
_SATURDAY = 6
_TOKEN = re.compile(
    rf"(?P<period>[#~]\d+\+?)|(?P<code>{SIGAA_CODE}\b)|(?P<ordinal>[2-6]a\b)"
    rf"|(?P<clock>{CLOCK}(?!\d))"
    r"|(?P<to>[-–—]|\.\.|\b(?:a|as|ate|to|until)\b)|(?P<word>[a-z]+)(?:\.(?!\.))?"
    r"|(?P<stop>[;\n])|[\s,/&+|:()]|(?P<other>.)"
)
_FILLERS = re.compile(
    r"[- ]feiras?|\b(todos os dias|every ?day|daily|(o )?dia (todo|inteiro)|all day"
    r"|(periodo|turno) da|de|das?|pela|n[ao]s?|aos|e|nem|ou|and|n?or|from|at|on|in the)\b"
)


class DaySpan(NamedTuple):
    """A span of minutes on one `day`, or on every day. Without an `end`, it is just a start."""

    day: int | None
    start: int
    end: int | None


class Hours(Protocol):
    """Gives the clock times of codes, shifts and periods, which depend on the school's bells."""

    def of_code(self, code: str) -> Sequence[DaySpan]: ...

    def of_shift(self, shift: str) -> Interval: ...

    def of_period(self, day: int | None, shift: str | None, number: int) -> Sequence[DaySpan]:
        """A negative number counts from the last."""


def windows(text: str, hours: Hours) -> list[DaySpan]:
    return _Sentence(text, hours).read()


def mixes_ordinals_with_days(text: str) -> bool:
    """Whether, as in `quarta, 5ª e 6ª`, what is read as days could be periods."""
    kinds = " ".join("day" if k == "word" and day_named(w) else k for k, w in _tokens(text))
    return "day ordinal" in kinds


class _Sentence:
    """Reads a cell's text as a series of clauses, each of some days and then their hours."""

    def __init__(self, text: str, lookup: Hours) -> None:
        self._text = text
        self._lookup = lookup
        self._found: list[DaySpan] = []
        self._begin()

    def _begin(self) -> None:
        self._days: list[int] = []
        self._clocks: list[list[str]] = []
        self._shifts: list[str] = []
        self._periods: list[str] = []
        self._is_lettered = False

    def read(self) -> list[DaySpan]:
        previous = ranging = ""
        open_start = False
        for kind, word in _tokens(self._text):
            if kind == "to":
                # After anything but a time, "until 10h" runs from the start of the day.
                open_start = open_start or (word in ("ate", "until") and previous != "clock")
                ranging = previous
                continue
            if kind == "clock" and ranging == "clock" and len(self._clocks[-1]) == 1:
                self._clocks[-1].append(word)
            elif kind == "clock":
                self._clocks.append(["0h", word] if open_start else [word])
            elif kind == "period":
                if ranging == "period":
                    raise CellError(
                        tr(
                            "write the periods of {text} as in 2ª a 4ª aulas",
                            text=quoted(self._text),
                        )
                    )
                self._periods.append(word)
            elif kind in ("code", "stop"):
                self._close()
                self._found += self._lookup.of_code(word) if kind == "code" else ()
            elif shift := meaning_of(word, SHIFTS) or _HALVES.get(word):
                self._shifts.append(shift)
            else:
                self._day(word, ranging == "day")
                kind = "day"
            previous, ranging, open_start = kind, "", False
        if ranging:
            raise CellError(tr("a range in {text} has no end", text=quoted(self._text)))
        self._close()
        if any(start >= (DAY if end is None else end) for _, start, end in self._found):
            raise CellError(
                tr("an interval in {text} ends before it starts", text=quoted(self._text))
            )
        return self._found or [DaySpan(None, 0, DAY)]

    def _period(self, day: int | None, shift: str | None, word: str) -> Iterator[DaySpan]:
        number = int(word.replace("~", "-").strip("#+"))
        yield from self._lookup.of_period(day, shift, number)
        with suppress(CellError):
            for later in count(number + 1) if word.endswith("+") else ():
                yield from self._lookup.of_period(day, shift, later)

    def _day(self, word: str, ends_a_range: bool) -> None:
        named = day_named(word)
        has_clock = re.search(r"\d(:\d\d|\s?[ap]\.?m\b)", self._text.lower())
        days = []
        if named:
            days = [named]
        elif has_clock:
            days = lettered_days(word)
        if not days:
            hint = suggestion(word, LONG_NAMES) or tr("; write sexta, seg 8h-12h or ter 1ª aula")
            cause = tr("{text} is not understood as days and times", text=quoted(self._text))
            raise CellError(cause + hint)
        if self._clocks or self._shifts or self._periods:
            self._close()
        self._is_lettered |= not named
        if ends_a_range:
            first, last = self._days[-1], days[0]
            # Some weeks begin on Saturday or on Sunday.
            if last < first < _SATURDAY:
                raise CellError(tr("the days in {text} run backwards", text=quoted(self._text)))
            days = [(first + step) % 7 + 1 for step in range((last - first) % 7)] + days[1:]
        self._days += days

    def _close(self) -> None:
        """Ends a clause, adding a span for each of its days and hours."""
        spans = list(map(self._span, self._clocks))
        spans += () if self._periods else map(self._lookup.of_shift, self._shifts)
        days: Sequence[int | None] = self._days or [None]
        shifts: Sequence[str | None] = self._shifts or [None]
        if self._days and not (spans or self._periods):
            spans = [(0, DAY)]
        for day in days:
            self._found += [DaySpan(day, *span) for span in spans]
            for shift in shifts:
                for word in self._periods:
                    self._found += self._period(day, shift, word)
        self._begin()

    def _span(self, words: list[str]) -> tuple[int, int | None]:
        start, *ends = map(self._time, words)
        if not ends:
            return start, None
        end = ends[0] or DAY
        # In "2-4pm" both are in the afternoon.
        if "p" in words[1] and "m" not in words[0] and start + _NOON < end and words[0] != "0h":
            start += _NOON
        if self._is_lettered and end < start and "m" not in words[1]:
            end += _NOON
        return start, end

    def _time(self, word: str) -> int:
        """After days such as `MWF`, an early hour without am or pm is in the afternoon."""
        time = time_of_day(word)
        is_afternoon = self._is_lettered and 0 < time < _EARLIEST and "m" not in word
        return time + _NOON if is_afternoon else time


def _tokens(text: str) -> Iterator[tuple[str, str]]:
    words = _FILLERS.sub(" ", with_periods_marked(re.sub("[#~]", "?", plain(text))))
    words = re.sub(rf"\b(?:depois|apos|a partir|after)\s+(?:as\s+)?({CLOCK})", r"\1-24h ", words)
    words = re.sub(r"\b(antes|before)\b", "ate", words)
    for match in _TOKEN.finditer(words):
        if match.lastgroup:
            yield match.lastgroup, match[match.lastgroup]
