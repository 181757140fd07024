"""The record of each rule, for the reader and the writer alike."""

from collections.abc import Mapping, Sequence
from typing import Literal, NamedTuple

from horarios_sat.rules import chains, gaps, load, rooms, spread, times
from horarios_sat.rules.base import Rule

ValueType = Literal["number", "flag", "starts", "intervals", "rooms", "lessons"]


class Record(NamedTuple):
    """`fields` maps each word to the rule's attribute and the type of its value."""

    rule: type[Rule]
    fields: Mapping[str, tuple[str, ValueType]]
    required: Sequence[str] = ()


_MAX: dict[str, tuple[str, ValueType]] = {"max": ("most", "number")}
_RANGE: dict[str, tuple[str, ValueType]] = {"min": ("least", "number"), **_MAX}
_LINK: dict[str, tuple[str, ValueType]] = {"aulas": ("lessons", "lessons")}
_PLAIN_LINKS = (
    spread.NoOverlap,
    spread.DifferentTimes,
    spread.AdjacentIfSameDay,
    chains.SameStart,
    chains.SameDay,
    chains.SameTimeOfDay,
    chains.InOrder,
)

RECORDS: dict[str, Record] = {
    record.rule.keyword: record
    for record in (
        Record(times.Preference, {"indesejados": ("intervals", "intervals")}, ["indesejados"]),
        Record(times.Unavailable, {"impossiveis": ("intervals", "intervals")}, ["impossiveis"]),
        Record(times.Break, {"horarios": ("intervals", "intervals")}, ["horarios"]),
        Record(times.StartsAt, {"hor": ("starts", "starts")}, ["hor"]),
        Record(rooms.InRooms, {"salas": ("rooms", "rooms")}, ["salas"]),
        Record(
            rooms.RoomsTogether,
            _LINK | {"se": ("first_rooms", "rooms"), "entao": ("second_rooms", "rooms")},
            ["aulas", "se", "entao"],
        ),
        Record(load.DaysPerWeek, _RANGE),
        Record(load.MinutesPerDay, _RANGE),
        Record(load.LongestStretch, _MAX, ["max"]),
        Record(gaps.GapsPerDay, _MAX, ["max"]),
        Record(gaps.GapsPerWeek, _MAX, ["max"]),
        Record(
            gaps.EarlyStart, {"excecoes": ("exceptions", "number"), "atraso": ("delay", "number")}
        ),
        Record(spread.DaysApart, _LINK | _RANGE, ["aulas"]),
        Record(spread.LessonsPerDay, _LINK | _MAX, ["aulas", "max"]),
        Record(chains.BackToBack, _LINK | {"qualquerOrdem": ("either_order", "flag")}, ["aulas"]),
        *(Record(rule, _LINK, ["aulas"]) for rule in _PLAIN_LINKS),
    )
}
RECORDS["restrProf"] = RECORDS["restr"]
