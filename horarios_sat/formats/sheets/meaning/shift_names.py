"""Names for a workbook's shifts, such that each section's bells are those of some of them."""

from collections import Counter
from collections.abc import Collection, Mapping
from typing import NamedTuple

from horarios_sat.formats.foreign import Namer
from horarios_sat.formats.sheets.meaning.bells import FULL
from horarios_sat.model.language import Language
from horarios_sat.school.bells import SHIFTS, Bell, Bells

# These follow the workbook's language and not the user's, so that its statements never vary.
_PART_NAMES: dict[Language, dict[str, str]] = {
    "pt": {"morning": "manhã", "afternoon": "tarde", "night": "noite", FULL: "integral"},
    "en": {"morning": "morning", "afternoon": "afternoon", "night": "evening", FULL: "full day"},
}


class NamedShifts(NamedTuple):
    """The `bells` with their shifts' names, and the names that make up each set of bells in use."""

    bells: list[Bell]
    names_of: dict[Bells, tuple[str, ...]]


def named_shifts(
    school: Bells,
    in_use: Collection[Bells],
    written: Mapping[str, str],
    classes: Collection[str],
    language: Language,
) -> NamedShifts:
    """`written` spells the keys of shifts, and `classes` are the keys that stand for a class."""
    pieces = _pieces(school, in_use)
    # Classes that have the same bells of their own are in one shift.
    alike: dict[object, list[list[Bell]]] = {}
    for index, piece in enumerate(pieces):
        times = tuple(each._replace(shift=None) for each in piece)
        alike.setdefault(times if piece[0].shift in classes else index, []).append(piece)
    wishes = Counter(_by_the_clock(first, language) for first, *_ in alike.values())
    namer, name_of = Namer(), dict[Bell, str]()
    for same in alike.values():
        key, wish = same[0][0].shift, _by_the_clock(same[0], language)
        has_a_name = key not in (None, *SHIFTS) and (key not in classes or wishes[wish] > 1)
        name = namer(written.get(key, key) if key and has_a_name else wish)
        name_of |= {bell: name for piece in same for bell in piece}
    return NamedShifts(
        [each._replace(shift=name_of[each]) for each in school.all],
        {bells: tuple(dict.fromkeys(map(name_of.__getitem__, bells.all))) for bells in in_use},
    )


def _pieces(school: Bells, in_use: Collection[Bells]) -> list[list[Bell]]:
    """Each shift's bells, cut into the parts of the day if some section has only some of them."""
    sizes = Counter(each.shift for each in school.all)
    uses = (Counter(each.shift for each in bells.all) for bells in in_use)
    cut = {shift for use in uses for shift in use if use[shift] < sizes[shift]}
    pieces: dict[object, list[Bell]] = {}
    for bell in school.all:
        pieces.setdefault((bell.shift, bell.shift in cut and bell.part), []).append(bell)
    return list(pieces.values())


def _by_the_clock(bells: list[Bell], language: Language) -> str:
    parts = {each.part for each in bells}
    return _PART_NAMES[language][parts.pop() if len(parts) == 1 else FULL]
