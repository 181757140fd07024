"""What happened in a breach, in the units that a school counts in."""

from collections.abc import Sequence
from typing import NamedTuple

from horarios_sat.model.language import tr
from horarios_sat.model.names import counted, listed, noun_after, range_text
from horarios_sat.model.placement import Placement
from horarios_sat.model.time_names import TimeNames

_MOST_LISTED = 3


class BreachAccount(NamedTuple):
    """What somebody `has`, such as "3 gaps", and `when`, such as "on Monday".

    `wanted` is what they should have, where that is shorter than the rule's sentence. `number` is
    the one in `has`, if that is a count. With `names_lessons`, `has` is a list of lessons.
    """

    has: str
    when: str = ""
    wanted: str = ""
    number: int | None = None
    names_lessons: bool = False


def of_lessons(
    lessons: Sequence[Placement], names: TimeNames, wanted: str = "", in_full: bool = False
) -> BreachAccount:
    """The lessons with their times, and if `in_full`, with their rooms and chosen professors."""
    places: dict[str, list[str]] = {}
    for each in lessons:
        shown = each if in_full else each._replace(room=None, other_rooms=(), professors=())
        places.setdefault(each.section, []).append(shown.place(names))
    texts = (
        tr("{section} on {place}", section=section, place=listed(own, _MOST_LISTED))
        for section, own in places.items()
    )
    has = listed(texts, _MOST_LISTED) or tr("no such lesson")
    return BreachAccount(has, wanted=wanted, names_lessons=True)


def of_count(count: int, noun: str, least: int, most: int | None, when: str) -> BreachAccount:
    if most == 0:
        wanted = tr("none")
    elif least == most:
        wanted = str(least)
    elif count < least:
        wanted = tr("at least {amount}", amount=least)
    else:
        wanted = tr("at most {amount}", amount=most)
    return BreachAccount(counted(count, noun), when, wanted, count)


def of_minutes(
    minutes: int, noun: str, least: int, most: int | None, when: str, names: TimeNames
) -> BreachAccount:
    """Minutes of gaps or of lessons, which are counted one by one if they are whole periods."""
    size, unit = names.unit(minutes, least, most or 0)
    if unit == "period":
        return of_count(minutes // size, noun, least // size, most and most // size, when)
    has = tr("{length} of {what}", length=counted(minutes, unit), what=noun_after(2, noun))
    return BreachAccount(has, when, tr("none") if most == 0 else range_text(least, most, unit))


def day_or_week(day: int, names: TimeNames) -> str:
    """When a case is, given its day. A case of the whole week has day 0."""
    return tr("on {when}", when=names.day(day)) if day else tr("in the week")
