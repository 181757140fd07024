"""The names that sections get by themselves, from their subject and their classes."""

import re
from collections.abc import Container, Sequence
from itertools import chain, count

from horarios_sat.model.language import LANGUAGES, catalogue, marked, tr
from horarios_sat.model.names import name_key
from horarios_sat.problem.problem import Problem

_WITHOUT_EITHER = marked("Meeting")
# What tells apart sections that would have the same name.
_NUMBER = r"( \(\d+\))?"


def automatic_name(course: str | None, classes: Sequence[str]) -> str:
    """Spanish for the part "9B Spanish" is "Spanish 9B"."""
    classes = [each.removesuffix(f" {course}") for each in classes] if course else classes
    return " ".join(filter(None, (course, " + ".join(classes)))) or tr(_WITHOUT_EITHER)


def is_automatic(name: str, course: str | None, classes: Sequence[str]) -> bool:
    if course or classes:
        stems = [automatic_name(course, classes)]
    else:
        stems = [catalogue(each).gettext(_WITHOUT_EITHER) for each in LANGUAGES]
    return any(name.startswith(e) and re.fullmatch(_NUMBER, name[len(e) :]) for e in stems)


def unused_name(stem: str, taken: Container[str]) -> str:
    """`taken` has the keys of the names that are in use."""
    names = chain([stem], (f"{stem} ({number})" for number in count(2)))
    return next(each for each in names if name_key(each) not in taken)


def classes_by_section(problem: Problem) -> dict[str, list[str]]:
    """The groups that list each section, in the order of the file."""
    found: dict[str, list[str]] = {each.name: [] for each in problem.sections}
    for group in problem.groups:
        for name in group.sections:
            found[name].append(group.name)
    return found
