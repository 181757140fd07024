"""How names and keywords are compared, and how amounts and lists are worded."""

import unicodedata
from collections.abc import Iterable, Iterator, Mapping
from functools import lru_cache

from horarios_sat.model.language import digits, forms, is_plain, marked, plural, tr

_PLAIN_APOSTROPHES = str.maketrans("‘’", "''")
_PLURALS = dict(
    [
        forms("change", "changes"),
        forms("class", "classes"),
        forms("day", "days"),
        forms("day of lessons", "days of lessons"),
        forms("disciplina", "disciplinas"),
        forms("fault", "faults"),
        forms("gap", "gaps"),
        forms("grupo", "grupos"),
        forms("lesson", "lessons"),
        forms("meeting", "meetings"),
        forms("minute", "minutes"),
        forms("period", "periods"),
        forms("professor", "professors"),
        forms("row", "rows"),
        forms("sala", "salas"),
        forms("slot", "slots"),
        forms("student", "students"),
        forms("time", "times"),
        forms("turma", "turmas"),
        forms("window", "windows"),
    ]
)
_PLAIN_TERMS = {
    "capacidade": marked("capacity"),
    "disciplina": marked("subject"),
    "etiqueta": marked("tag"),
    "grupo": "class",
    "lugares": marked("seats"),
    "papel": marked("role"),
    "periodo": "period",
    "predio": marked("building"),
    "predios": marked("buildings"),
    "prof": marked("teacher"),
    "sala": marked("room"),
    "salas": marked("rooms"),
    "turma": marked("set of lessons"),
}


@lru_cache(maxsize=4096)
def name_key(name: str) -> str:
    """Equal for names that differ only in case, Unicode normal form or kind of apostrophe."""
    if name.isascii():
        return name.lower()
    folded = unicodedata.normalize("NFD", name).casefold().translate(_PLAIN_APOSTROPHES)
    return unicodedata.normalize("NFC", folded)


@lru_cache(maxsize=4096)
def keyword_key(word: str) -> str:
    """Equal for keywords that differ only in case or accents."""
    letters = unicodedata.normalize("NFKD", word).casefold()
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def term(word: str) -> str:
    """A word of the records, or in the plain voice, what a school calls that."""
    return tr(_PLAIN_TERMS[word]) if is_plain() and word in _PLAIN_TERMS else word


def as_sentence(text: str) -> str:
    """The text with a capital letter and a full stop."""
    return text[:1].upper() + text[1:] + ("" if text.endswith(".") else ".")


def noun_after(number: int, noun: str) -> str:
    """The noun, translated, in the singular or plural that suits the number."""
    return plural(noun, _PLURALS[noun], number)


def counted(number: int, noun: str) -> str:
    """The number with its noun, as in "3 days"."""
    return f"{digits(number)} {noun_after(number, noun)}"


def tallied(counts: Mapping[str, int]) -> str:
    """Counts as a list, such as "2 salas and 50 lessons". Counts of 0 are left out."""
    return listed(counted(number, noun) for noun, number in counts.items() if number)


def range_text(least: int, most: int | None, unit: str) -> str:
    last = least if most is None else most
    amount = counted(last, unit)
    if most is None:
        return tr("at least {amount}", amount=amount)
    if least == most:
        return tr("exactly {amount}", amount=amount)
    if least:
        return tr("from {least:,} to {amount}", least=least, amount=amount)
    return tr("at most {amount}", amount=amount)


def listed(items: Iterable[object], most: int = 8, last: str = "and") -> str:
    """The items as in a sentence, "a, b and c". A long list is cut short after `most` items."""
    words = [str(item) for item in items]
    if len(words) > most + 1:
        words[most:] = [tr("{n} more", n=len(words) - most)]
    if len(words) < 2:
        return "".join(words)
    some, one = ", ".join(words[:-1]), words[-1]
    if last == "or":
        return tr("{some} or {one}", some=some, one=one)
    return tr("{some} and {one}", some=some, one=one)


class Spellings:
    """Maps every spelling of a name to the first spelling that was seen."""

    def __init__(self) -> None:
        self._first: dict[str, str] = {}

    def __call__(self, name: str) -> str:
        return self._first.setdefault(name_key(name), name)

    def __iter__(self) -> Iterator[str]:
        return iter(self._first.values())

    def find(self, name: str) -> str | None:
        return self._first.get(name_key(name))
