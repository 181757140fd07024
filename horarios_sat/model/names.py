"""How names and keywords are compared, and how amounts and lists are worded."""

import unicodedata
from collections.abc import Iterable
from functools import lru_cache

_PLAIN_APOSTROPHES = str.maketrans("‘’", "''")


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


def counted(number: int, noun: str) -> str:
    return f"{number:,} {noun}" + ("" if number == 1 else "s")


def listed(items: Iterable[object], most: int = 8) -> str:
    """As in a sentence: "a, b and c", cut short after `most`."""
    words = [str(item) for item in items]
    if len(words) > most + 1:
        words[most:] = [f"{len(words) - most} more"]
    return " and ".join(filter(None, [", ".join(words[:-1]), *words[-1:]]))
