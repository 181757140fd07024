"""Bad entries of a form, each refused at its own field."""

import re

from horarios_sat.formats.files import tidy
from horarios_sat.model import sizes
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.time import DAY


class RefusedField(InputError):
    def __init__(self, field: str, cause: str) -> None:
        super().__init__(cause)
        self.field = field


def whole_number(field: str, typed: object, least: int = 0, most: int = sizes.MAX_NUMBER) -> int:
    text = str(typed).strip()
    if re.fullmatch(r"[0-9]{1,16}", text) and least <= int(text) <= most:
        return int(text)
    if most == sizes.MAX_NUMBER:
        raise RefusedField(field, tr("Enter a whole number, {least} or more.", least=least))
    cause = tr("Enter a whole number from {least} to {most}.", least=least, most=most)
    raise RefusedField(field, cause)


def time_of_day(field: str, typed: object) -> int:
    """The minutes of `7`, `7:30`, `7h30`, `7.30` or `0730`."""
    found = re.fullmatch(r"([0-9]{1,2}?)[:h.]?([0-5][0-9])?", str(typed).strip().lower())
    if found and (minutes := int(found[1]) * 60 + int(found[2] or 0)) <= DAY:
        return minutes
    raise RefusedField(field, tr("Enter a time such as 7:30."))


def one_line(typed: object) -> str:
    """A name as it will be read back from a file."""
    return " ".join(tidy(re.sub(r"[\x00-\x1f\x7f]", " ", str(typed)), "").split())
