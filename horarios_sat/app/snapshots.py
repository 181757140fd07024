"""What one step of the user's work holds, and how it is written as JSON.

Format 2 stores everything by field name. A reader ignores the names that it does not know and gives
a missing field its default, so adding a field needs no new format. Format 1 stored bare arrays.
"""

from typing import Any, NamedTuple, TypeVar

from horarios_sat.model import sizes
from horarios_sat.model.placement import LeftOut, Placement
from horarios_sat.model.time import DAY
from horarios_sat.problem.adjustments import BlockedTime, Pin
from horarios_sat.problem.solution import Solution

Stored = TypeVar("Stored", Placement, LeftOut, Pin, BlockedTime)
# The type of each field. A list stands for a list of values of the type that is in it.
_TIMED: dict[str, object] = {"section": str, "start": int, "duration": int, "weeks": [int]}
_FIELD_TYPES: dict[type, dict[str, object]] = {
    Placement: {
        **_TIMED,
        "room": str | None,
        "number": int | None,
        "professors": [str | None],
        "other_rooms": [str | None],
    },
    LeftOut: {"section": str, "duration": int, "number": int | None},
    Pin: _TIMED,
    BlockedTime: {"professor": str, "start": int, "end": int},
}
# In minutes: the latest start of any problem, plus the longest lesson.
_LATEST_END = 2 * sizes.MAX_DAYS * DAY


class Snapshot(NamedTuple):
    """The timetable, pins and blocks after one step.

    No timetable with these pins and blocks costs less than `bound`. `dropped` is the lesson that
    was last moved by hand, which "make it fit" leaves where it is. A partial timetable has some
    lessons `left_out`.
    """

    lessons: tuple[Placement, ...] = ()
    pins: tuple[Pin, ...] = ()
    blocks: tuple[BlockedTime, ...] = ()
    bound: int = 0
    dropped: Pin | None = None
    left_out: tuple[LeftOut, ...] = ()

    @property
    def timetable(self) -> Solution:
        return Solution.of(self.lessons, self.left_out)


def to_json(step: Snapshot, fingerprint: str) -> dict[str, object]:
    """`fingerprint` is that of the file's problem, without the step's pins and blocks."""
    return {
        "lessons": [_fields_of(each) for each in step.lessons],
        "pins": [_fields_of(each) for each in step.pins],
        "blocks": [_fields_of(each) for each in step.blocks],
        "bound": step.bound,
        "bound_of": fingerprint,
        "dropped": _fields_of(step.dropped) if step.dropped else None,
        "left_out": [_fields_of(each) for each in step.left_out],
    }


def from_json(stored: Any, fingerprint: str) -> Snapshot:
    """Raises `KeyError`, `TypeError` or `ValueError` if what was stored is not a step."""
    if isinstance(stored, list):
        stored = _migrated(stored)
    lessons = tuple(_record(Placement, each) for each in stored["lessons"])
    pins = tuple(_record(Pin, each) for each in stored.get("pins", ()))
    blocks = tuple(_record(BlockedTime, each) for each in stored.get("blocks", ()))
    dropped = _record(Pin, stored["dropped"]) if stored.get("dropped") else None
    left_out = tuple(_record(LeftOut, each) for each in stored.get("left_out", ()))
    # Another version may read the same file as another problem, with other default weights.
    bound = stored.get("bound", 0) if stored.get("bound_of") == fingerprint else 0
    _require(bound, int)
    return Snapshot(lessons, pins, blocks, bound, dropped, left_out)


def _migrated(step: list[Any]) -> dict[str, object]:
    """A step of format 1 in format 2. Its bound is left out: it does not say what it is of."""

    def named(values: list[Any], *names: str) -> dict[str, object]:
        return dict(zip(names, values, strict=True))

    lessons, pins, blocks, _bound, dropped = step
    pin_fields = ("section", "start", "duration")
    return {
        "lessons": [named(each, *pin_fields, "room", "number") for each in lessons],
        "pins": [named(each, *pin_fields) for each in pins],
        "blocks": [named(each, "professor", "start", "end") for each in blocks],
        "dropped": named(dropped, *pin_fields) if dropped else None,
    }


def _fields_of(record: Placement | LeftOut | Pin | BlockedTime) -> dict[str, object]:
    fields = {name: getattr(record, name) for name in _FIELD_TYPES[type(record)]}
    return {name: value for name, value in fields.items() if value not in (None, ())}


def _record(record_type: type[Stored], stored: Any) -> Stored:
    fields: dict[str, Any] = {
        name: _value(stored[name], field_type)
        for name, field_type in _FIELD_TYPES[record_type].items()
        if name in stored
    }
    record = record_type(**fields)
    start = fields.get("start", 0)
    end = record.end if isinstance(record, BlockedTime) else start + record.duration
    if not start < end <= _LATEST_END or fields.get("weeks") == ():
        raise ValueError(record)
    return record


def _value(stored: Any, field_type: object) -> object:
    if isinstance(field_type, list):
        _require(stored, list)
        return tuple(_value(each, field_type[0]) for each in stored)
    _require(stored, field_type)
    return stored


def _require(value: object, expected_type: Any) -> None:
    if not isinstance(value, expected_type) or (isinstance(value, int) and value < 0):
        raise ValueError(value)
