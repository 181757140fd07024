"""Names, numbers and weeks, as a coordinator types and reads them in a cell."""

import re
from collections.abc import Container, Iterable, Sequence
from functools import lru_cache
from string import ascii_uppercase

from horarios_sat.model.errors import InputError
from horarios_sat.model.language import marked, tr
from horarios_sat.model.names import keyword_key, listed, name_key
from horarios_sat.model.weeks import week_ranges

ALL, ANY, NOBODY, NO_ROOM = marked("all"), marked("any"), marked("nobody"), marked("no room")
# Those words may be typed in either language, whichever the page is in.
_SYNONYMS = {
    ALL: ("everyone", "todos", "todas"),
    ANY: ("any room", "qualquer", "qualquer sala"),
    NOBODY: ("ninguem",),
    NO_ROOM: ("none", "nenhuma", "nenhuma sala", "sem sala"),
}
_OR = re.compile(r"(?i) (?:or|ou) ")
_SEPARATOR = re.compile(r"(?i)( ?[+;,] ?| (?:or|ou|/) )")
_IN_QUOTES = re.compile(r'["“](.+)["”]')


def typed_key(typed: str) -> str:
    return name_key(" ".join(typed.split()))


@lru_cache(maxsize=8192)
def loose_key(typed: str) -> str:
    """The same for 8A, 8 A and 8º A. But 1.12 is not 11.2."""
    return re.sub(r"(?<![\d .º°])[ .º°]+|[ .º°]+(?![\d .º°])", "", typed_key(typed))


def is_word(typed: str, word: str) -> bool:
    return keyword_key(typed) in (word, keyword_key(tr(word)), *_SYNONYMS[word])


def number_from(typed: str, most: int, least: int = 0) -> int | None:
    """An empty cell gives `None`. A spreadsheet's 5.0 is 5."""
    if not typed:
        return None
    whole = re.fullmatch(r"([0-9]{1,9})([.,]0{1,2})?", typed)
    if not (whole and least <= int(whole[1]) <= most):
        cause = tr(
            "“{typed}” is not a whole number from {least} to {most:,}.",
            typed=typed,
            least=least,
            most=most,
        )
        raise InputError(cause)
    return int(whole[1])


def choices_from(typed: str, known: Container[str], *, at_commas: bool = True) -> list[list[str]]:
    """Reads "Ana + Rui or Bia" as Ana, together with one of Rui and Bia.

    A name may have a separator in it if its key is `known`, or if it is in double quotes. Without
    `at_commas`, a comma only separates after a known name, so that "Silva, Ana" is one person.
    """
    # Separators are at the odd places.
    pieces = _SEPARATOR.split(typed)
    choices: list[list[str]] = [[]]
    start = 0
    while start < len(pieces):
        end = _end_of_name(pieces, start, known, at_commas)
        name = "".join(pieces[start:end])
        if name:
            in_quotes = None if typed_key(name) in known else _IN_QUOTES.fullmatch(name)
            choices[-1].append(in_quotes[1] if in_quotes else name)
        if end < len(pieces) and not _OR.fullmatch(pieces[end]):
            choices.append([])
        start = end + 1
    return [each for each in choices if each]


def _end_of_name(pieces: Sequence[str], start: int, known: Container[str], at_commas: bool) -> int:
    ends = range(start + 1, min(start + 20, len(pieces)) + 1, 2)
    texts = {end: "".join(pieces[start:end]) for end in ends}
    longest_known = (end for end in reversed(ends) if typed_key(texts[end]) in known)
    shortest_quoted = (end for end in ends if _IN_QUOTES.fullmatch(texts[end]))
    first = start + 1
    if not at_commas and first + 1 < len(pieces) and "," in pieces[first] and pieces[first + 1]:
        first += 2
    return next(longest_known, None) or next(shortest_quoted, first)


def names_from(typed: str, known: Container[str]) -> list[str]:
    """Names that all go together, such as the classes of a joint lesson."""
    choices = choices_from(typed, known)
    if any(len(each) > 1 for each in choices):
        raise InputError(tr("There can be no choice here. Join several with +."))
    return [each[0] for each in choices]


def choices_text(choices: Iterable[Iterable[str]]) -> str:
    return " + ".join(map(one_of_text, choices))


def one_of_text(names: Iterable[str]) -> str:
    word = tr("or")
    return f" {word} ".join(names)


def weeks_text(weeks: Sequence[int], names: Sequence[str]) -> str:
    if names and not any(map(str.isdigit, names)):
        return ", ".join(names[week - 1] for week in weeks)
    return ", ".join(f"{a}-{b}" if a < b else str(a) for a, b in week_ranges(weeks))


def weeks_from(typed: str, count: int, names: Sequence[str]) -> list[list[int]]:
    """Each set of weeks that may be chosen. Weeks without names may be called A, B and so on."""
    numbers = {typed_key(name): week for week, name in enumerate(names or ascii_uppercase, 1)}
    numbers |= {str(week): week for week in range(1, count + 1)}

    def week(word: str) -> int:
        if numbers.get(typed_key(word), count + 1) > count:
            known = listed(names or range(1, count + 1), 20, last="or")
            cause = tr(
                "There is no week “{word}”. Use {known}, or add weeks in Days and bells.",
                word=word.strip(),
                known=known,
            )
            raise InputError(cause)
        return numbers[typed_key(word)]

    def stretch(text: str) -> range:
        ends = [text] if typed_key(text) in numbers else re.split(r"-|–|\.\.", text, maxsplit=1)
        first, last = sorted((week(ends[0]), week(ends[-1])))
        return range(first, last + 1)

    options = (choices_from(each, numbers) for each in _OR.split(typed))
    sets = (sorted({w for (text,) in option for w in stretch(text)}) for option in options)
    return [each for each in sets if each]
