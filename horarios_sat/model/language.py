"""The language of messages. They are written in English, and gettext catalogues translate them.

The language is set for the whole process, since all of a command's threads speak to one person.

So is the voice. Commands cite the words of the user's records, such as `turma` and `peso`. The app
speaks plainly: a second catalogue in each language rewords the messages that have such words.
"""

import gettext
import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache
from typing import Literal

from horarios_sat.model.contractions import contracted

Language = Literal["pt", "en"]

LANGUAGES: tuple[Language, ...] = ("pt", "en")
LOCALE_FOLDER = os.path.join(os.path.dirname(os.path.dirname(__file__)), "locale")
DOMAIN = "horarios_sat"
PLAIN_DOMAIN = "plain"

_spoken: list[Language] = ["en"]
_plain = [False]


def spoken() -> Language:
    return _spoken[-1]


@contextmanager
def speaking(language: Language) -> Iterator[None]:
    """Errors, warnings and explanations are in this language, `pt` or `en`, within the block."""
    if language not in LANGUAGES:
        raise ValueError(f"{language!r} is not one of {LANGUAGES}")
    _spoken.append(language)
    try:
        yield
    finally:
        _spoken.pop()


def switch_to(language: Language) -> None:
    """Changes the language until the innermost `speaking` block ends."""
    _spoken[-1] = language


def is_plain() -> bool:
    """Whether messages are in the plain voice, which has no record words."""
    return _plain[-1]


@contextmanager
def speaking_plainly(plain: bool = True) -> Iterator[None]:
    _plain.append(plain)
    try:
        yield
    finally:
        _plain.pop()


def locale_language() -> Language:
    import locale

    names = [os.environ.get(each) for each in ("LC_ALL", "LC_MESSAGES", "LANG")]
    with suppress(ValueError):
        names.append(locale.getlocale()[0])
    name = next(filter(None, names), "").lower()
    return "pt" if name.startswith(("pt", "portug")) else "en"


@cache
def catalogue(language: Language) -> gettext.NullTranslations:
    if language == "en":
        return gettext.NullTranslations()
    return gettext.translation(DOMAIN, LOCALE_FOLDER, [language])


@cache
def plain_catalogue(language: Language) -> gettext.NullTranslations:
    """It leaves the messages that it does not reword to the language's own catalogue."""
    rewordings = gettext.translation(PLAIN_DOMAIN, LOCALE_FOLDER, [language])
    rewordings.add_fallback(catalogue(language))
    return rewordings


def _current_catalogue() -> gettext.NullTranslations:
    return plain_catalogue(spoken()) if is_plain() else catalogue(spoken())


class _PortugueseNumber(int):
    """Formats its thousands with dots instead of commas."""

    def __format__(self, specification: str) -> str:
        return format(int(self), specification).replace(",", ".")


def _filled(template: str, values: dict[str, object]) -> str:
    if spoken() == "pt":
        values = {k: _PortugueseNumber(v) if type(v) is int else v for k, v in values.items()}
        template = contracted(template, values) if is_plain() else template
    return template.format_map(values)


def tr(message: str, /, **values: object) -> str:
    """The message in the current language, with its `{placeholders}` filled in."""
    return _filled(message and _current_catalogue().gettext(message), values)


def plural(one: str, many: str, n: int, /, **values: object) -> str:
    """As `tr`, choosing the singular or the plural by `n`, which also fills `{n}`."""
    return _filled(_current_catalogue().ngettext(one, many, n), {"n": n, **values})


def marked(message: str) -> str:
    """Marks a message for translation, and returns it. Pass it to `tr` when it is shown."""
    return message


def forms(one: str, many: str) -> tuple[str, str]:
    """Marks a singular and a plural for translation. Pass them to `plural` when they are shown."""
    return one, many


def digits(number: int) -> str:
    """The number with the current language's thousands separators."""
    return _filled("{n:,}", {"n": number})
