"""Numbers, counts of lessons, lengths of time and times of day."""

import re

from horarios_sat.formats.sheets.text.words import NO, PERIOD, YES, CellError, plain, quoted, says
from horarios_sat.model import sizes
from horarios_sat.model.language import tr
from horarios_sat.model.time import DAY

CLOCK = (
    r"(\d{1,2})(?:h?[:.h](\d\d)(?::00)?)?"
    r"(?:\s?(?:horas|hs|h|min)(?![a-z]))?(?:\s?([ap])\.?m\b\.?)?"
)
LESSON_UNIT = rf"(?:{PERIOD}|h[/.-]?a\.?|horas?[/ -]aulas?|janelas?|gaps?)"
HALF = r"(?:[.,]50?(?:[eE]\+?00?)?|½|(?<!\d)1/2)"


def number(text: str) -> int | None:
    """A whole number, also as `3.0` or `3E+00`, but not as `1.234`, which is ambiguous."""
    if not re.fullmatch(r"\+?\d{1,15}([.,]\d{1,2}|([.,]\d{1,15})?e\+?\d\d?)?", text.lower()):
        return None
    value = float(text.replace(",", "."))
    return int(value) if value.is_integer() and value <= sizes.MAX_NUMBER else None


def whole(text: str) -> int:
    if (count := number(text)) is None:
        raise CellError(
            tr("{text} is not a whole number, 0 or more, in plain digits", text=quoted(text))
        )
    return count


def in_lessons(text: str) -> int | None:
    """The number in `3 aulas`, if the text has such a unit."""
    found = re.fullmatch(rf"(\S+?) ?{LESSON_UNIT}( semanais| por (dia|semana))?", plain(text))
    return number(found[1]) if found else None


def blocks(text: str) -> list[int]:
    """The parts of `2+2+1`, or none if it is no sum."""
    is_sum = re.fullmatch(r"[1-9]( ?\+ ?[1-9])+", text)
    return [int(part) for part in text.split("+")] if is_sum else []


def lesson_count(text: str) -> int:
    """`5`, `5 aulas` or `2+2+1`."""
    count = in_lessons(text)
    return (sum(blocks(text)) or whole(text)) if count is None else count


def lessons_and_half(text: str) -> tuple[int, bool]:
    """The whole lessons in a count such as `2`, `1,5` or `½`, and whether it has a half too."""
    if half := re.fullmatch(rf"(?i)(\d{{0,9}}?) ?{HALF}(?: ?{LESSON_UNIT})?", text):
        return int(half[1] or 0), True
    if re.fullmatch(r"\d*[.,]\d\d?|\d/\d", text) and number(text) is None:
        raise CellError(
            tr("{text} is not a whole number of lessons, nor one with a half", text=quoted(text))
        )
    return lesson_count(text), False


def yes_or_no(text: str) -> bool:
    if not says(f"{YES}|{NO}", text):
        raise CellError(tr("{text} is neither sim (yes) nor não (no)", text=quoted(text)))
    return says(YES, text)


def minutes(text: str) -> int:
    """`100`, `100 min`, `1h40`, `2h` or `1:40`."""
    word = plain(text).replace(" ", "")
    if found := re.fullmatch(r"(\d{1,3})(?:horas?|hours?|h|:)([0-5]\d)?(?::00|min|m)?", word):
        return int(found[1]) * 60 + int(found[2] or 0)
    digits = re.sub("(minutos?|minutes?|mins?|m)$", "", word)
    if (count := number(digits)) is None:
        raise CellError(
            tr("{text} is not a length of time, such as 100, 1h40 or 1:40", text=quoted(text))
        )
    if 0 < count < 10 and digits == word:
        raise CellError(tr("is '{n}' hours or minutes? Write {n}h, or the minutes: 100", n=count))
    return count


def time_of_day(text: str) -> int:
    """`8`, `8h`, `8h30`, `08:30`, `0830`, `8:30 pm`, or a time cell that lost its format."""
    if re.fullmatch(r"0[.,](\d|\d{3,}|25|75)", text):
        return round(float(text.replace(",", ".")) * DAY)
    if found := re.fullmatch(CLOCK, re.sub(r"^(\d\d)(\d\d)$", r"\1:\2", plain(text))):
        hour, minute = int(found[1]), int(found[2] or 0)
        if found[3] and hour <= 12:
            hour = hour % 12 + (12 if found[3] == "p" else 0)
        if minute < 60 and hour * 60 + minute <= DAY:
            return hour * 60 + minute
    raise CellError(tr("{text} is not a time of day, such as 8h, 8h30 or 08:30", text=quoted(text)))
