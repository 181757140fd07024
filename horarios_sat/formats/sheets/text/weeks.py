"""The weeks in a cell: `A`, `semana 2`, `ímpar`, `1-8`, `quinzenal` or `todas`."""

import re
from typing import NamedTuple

from horarios_sat.formats.sheets.text.words import CellError, meaning_of, plain, quoted, says
from horarios_sat.model.language import tr
from horarios_sat.model.sizes import MAX_WEEKS

LETTERS = "ABCDEFGH"
FORTNIGHTLY = (
    r"quinzena(l|is|lmente)|(a cada|de) (15|quinze)( em (15|quinze))? dias|15/15( dias)?"
    r"|(a )?cada (2|duas) semanas|(semanas? )?alternad[ao]s?|semana sim,? semana nao"
    r"|fortnight(ly)?|bi-?weekly|alternat(e|ing)( weeks?)?|every (other|second|2|two) weeks?"
    r"|(either|any)( week)?|qualquer|(a|1) (ou|or) (b|2)"
)
# A week that is named as such, where other things may be named too.
A_WEEK = r"(semana|sem\.|week|wk\.?) ?([a-h]|[1-4]|impar|par)|(odd|even) weeks?|semanas (im)?pares"
_EVERY_WEEK = (
    r"tod[ao]s?(( as)? semanas?)?|semanal(mente)?|sempre|amb[ao]s|as duas|anual"
    r"|(all|both|each|every)( weeks?)?|weekly|always"
)
_NOUNS = r"\b(semanas?|sem\b\.?|weeks?|wks?\b\.?|quinzenal?|only|so|somente|apenas)(?![a-z])|[()]"
_PARITIES = {
    (1, "ímpar", "par"): "impar(es)?",
    (0, "ímpar", "par"): "par(es)?",
    (1, "odd", "even"): "odd",
    (0, "odd", "even"): "even",
}
_NUMERALS = {"i": 1, "ii": 2, "primeira": 1, "segunda": 2, "first": 1, "second": 2}


class SaidWeeks(NamedTuple):
    """Some weeks' `numbers`, or those of a `parity`, or every other one. With none, all weeks.

    `names` are what the cell would call week 1, week 2 and so on, if not by number.
    """

    numbers: tuple[int, ...] = ()
    parity: int | None = None
    is_fortnightly: bool = False
    names: tuple[str, ...] = ()


def weeks_in(text: str) -> SaidWeeks:
    if says(_EVERY_WEEK, text):
        return SaidWeeks()
    if says(FORTNIGHTLY, text):
        return SaidWeeks(is_fortnightly=True)
    bare = " ".join(re.sub(_NOUNS, " ", plain(text)).split())
    if parity := meaning_of(bare, _PARITIES):
        return SaidWeeks(parity=parity[0], names=parity[1:])
    numbers: set[int] = set()
    # In `1 a 8`, the a is no week.
    bare = re.sub(r"(?<=\w) ?(?:[-–]|\.\.| (?:a|ate|to) ) ?(?=\w)", "-", bare)
    for item in re.split(r" ?[,;/+&] ?| (?:e|and) | ", "a b" if bare == "ab" else bare):
        ends = [_number(each, text) for each in item.split("-", 1)]
        if ends[0] > ends[-1]:
            raise CellError(tr("the weeks {text} end before they begin", text=quoted(text)))
        numbers.update(range(ends[0], ends[-1] + 1))
    is_lettered = re.match(r"[a-h]b?\b", bare)
    return SaidWeeks(tuple(sorted(numbers)), names=tuple(LETTERS) if is_lettered else ())


def _number(word: str, text: str) -> int:
    if digits := re.fullmatch(r"[sqw]?(\d{1,9})(\.?[ao]|st|nd|rd|th|\.0+)?", word):
        if not 1 <= int(digits[1]) <= MAX_WEEKS:
            cause = tr(
                "there is no week {n}; they go from 1 to {most}", n=digits[1], most=MAX_WEEKS
            )
            raise CellError(cause)
        return int(digits[1])
    if len(word) == 1 and word.upper() in LETTERS:
        return LETTERS.index(word.upper()) + 1
    if word not in _NUMERALS:
        raise CellError(
            tr(
                "{text} is not a week, such as A, B, 1, 1-8, ímpar (odd), par (even) "
                "or quinzenal (fortnightly)",
                text=quoted(text),
            )
        )
    return _NUMERALS[word]
