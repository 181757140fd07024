"""Periods by their numbers, as in `quarta 1ª e 2ª aulas`, where 2ª is not Monday."""

import re

from horarios_sat.formats.sheets.text.days import NAMES
from horarios_sat.formats.sheets.text.words import PERIOD
from horarios_sat.school.bells import SHIFTS

_WORDS = (
    "primeir[ao]s?|first",
    "segund[ao]|second",
    "terceir[ao]|third",
    "quart[ao]|fourth",
    "quint[ao]|fifth",
    "sext[ao]|sixth",
    "setim[ao]|seventh",
)
_HOW_MANY = {"duas": 2, "dois": 2, "two": 2, "2": 2, "tres": 3, "three": 3, "3": 3}
_FIRST, _LAST, _MANY = _WORDS[0], "ultim[ao]s?|last", "|".join(_HOW_MANY)
_ENDS = re.compile(
    rf"\b(?:n?[ao]s? |the )?(?:({_MANY}) )?(?:({_FIRST})|{_LAST})(?: ({_MANY}))?(?: {PERIOD})?\b"
)
_WORDED = re.compile(rf"\b(?:{'|'.join(_WORDS[1:])})(?=(?: e \w+| and \w+)? {PERIOD}\b)")
_SUFFIX = r"(?:\.?[ao]|st|nd|rd|th)"
_NUMBER = rf"\d\d?{_SUFFIX}?\b(?![:.]\d|[- ]feira)"
_TO = r"\s*[-–]\s*| (?:a|ao|ate|ate [ao]|to) "
_RUN = re.compile(
    rf"(?:\b(?P<noun>{PERIOD}) |\b(?:n[ao]s?|d[ao]) )?(?<![\w:.#~])"
    rf"(?P<run>{_NUMBER}(?:(?:{_TO}|\s*[,/]\s*| (?:e|and) ){_NUMBER})*)(?P<after> {PERIOD}\b)?"
)
_BEYOND = re.compile(
    r"\b(?:(?P<before>antes|before)|(?P<until>ate|until)|(?P<after>depois|apos|after)"
    r"|a partir|from)(?:\s+(?:d?[ao]|the))?\s+#(?P<number>\d+)"
)
_LEAD = "|".join([*NAMES.values(), *SHIFTS.values(), "feiras?"])
_AFTER_A_DAY = re.compile(rf"\b(?:{_LEAD})\.?[\s:(]+$")


def with_periods_marked(text: str) -> str:
    """Rewrites the periods in a plain text as tokens.

    `#3` is the third period, `#3+` is the third and all after it, and `~1` is the last.
    """
    text = _WORDED.sub(_in_digits, text)
    return _BEYOND.sub(_beyond, _ENDS.sub(_ends, _RUN.sub(_run, text)))


def _beyond(match: re.Match[str]) -> str:
    number = int(match["number"])
    if match["before"] or match["until"]:
        last = number if match["until"] else number - 1
        return "".join(f" #{n} " for n in range(1, last + 1)) or " #0 "
    first = number + 1 if match["after"] else number
    return f" #{first}+ "


def _in_digits(match: re.Match[str]) -> str:
    return next(f"{n}a" for n, words in enumerate(_WORDS, 1) if re.fullmatch(words, match[0]))


def _ends(match: re.Match[str]) -> str:
    count = _HOW_MANY.get(match[1] or match[3], 1)
    return "".join(f" {'#' if match[2] else '~'}{n} " for n in range(1, count + 1))


def _run(match: re.Match[str]) -> str:
    run = match["run"]
    is_ordinal = re.search(rf"\d{_SUFFIX}$", run)
    is_no_day = re.search(r"(?<!\d)(1|[7-9]|\d\d)\.?a\b|\d(\.?o|st|nd|rd|th)\b", run)
    follows_a_day = _AFTER_A_DAY.search(match.string[: match.start()][-20:])
    if not (match["noun"] or (is_ordinal and (match["after"] or is_no_day or follows_a_day))):
        return match[0]
    days, numbers = "", list[int]()
    for to, digits in re.findall(rf"({_TO})?(\d+)", run):
        if numbers and int(digits) <= numbers[-1]:
            # In "4ª, 1ª aula" the first is the day.
            days, numbers = days + "".join(f" {n}a" for n in numbers), []
        numbers += range(numbers[-1] + 1 if to and numbers else int(digits), int(digits) + 1)
    return days + "".join(f" #{n} " for n in numbers)
