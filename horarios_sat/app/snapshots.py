"""What one step of the user's work holds, and how it is written as JSON.

Everything is stored by field name. A reader ignores the names that it does not know and gives a
missing field its default, so adding a field needs no new format. Format 1 stored bare arrays.
Formats 1 and 2 had no document: a step was the opened file, with some pins and blocks.
"""

import re
from collections.abc import Collection, Sequence
from itertools import chain
from types import MappingProxyType
from typing import Any, NamedTuple, TypeVar

from horarios_sat.editing.names.references import Named
from horarios_sat.editing.names.renaming import NewNames
from horarios_sat.formats.hor.project import Project
from horarios_sat.model import sizes
from horarios_sat.model.placement import LeftOut, Placement
from horarios_sat.model.time import DAY
from horarios_sat.problem.adjustments import BlockedTime, Pin
from horarios_sat.problem.fault import without_number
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


class FileCopy(NamedTuple):
    """The user's file that a document came from: the checksums of its data and its statements.

    `renames` has what the app now calls some of the file's names, for when a newer copy comes.
    """

    name: str
    data: str
    statements: str
    renames: NewNames = MappingProxyType({})


class Snapshot(NamedTuple):
    """The school and its timetable after one step.

    No timetable of the school, with its pins and blocks, costs less than `bound`. `dropped` is the
    lesson that was last moved by hand, which "make it fit" leaves where it is. A partial timetable
    has some lessons `left_out`.
    """

    project: Project
    file: FileCopy
    lessons: tuple[Placement, ...] = ()
    left_out: tuple[LeftOut, ...] = ()
    bound: int = 0
    dropped: Pin | None = None

    @property
    def name(self) -> str:
        """The school's name, or else that of the user's file."""
        return self.project.problem.school_name or self.file.name

    @property
    def title(self) -> str:
        """As `name`, without a file's ending and any date that saving gave it."""
        stem = self.file.name.rpartition(".")[0] or self.file.name
        return self.project.problem.school_name or re.sub(r"-\d{4}-\d\d-\d\d$", "", stem)

    @property
    def timetable(self) -> Solution:
        return Solution.of(self.lessons, self.left_out)

    @property
    def pins(self) -> Collection[Pin]:
        return self.project.contents.pins.keys()

    @property
    def blocks(self) -> Collection[BlockedTime]:
        return self.project.contents.blocks.keys()

    def with_timetable(self, timetable: Solution) -> "Snapshot":
        """Drops the lesson numbers that only a pin made necessary, since the pin may be removed."""
        matter = self.project.problem.numbers_matter
        lessons = (e if matter(e.section) else without_number(e) for e in timetable.lessons)
        left_out = (e if matter(e.section) else e._replace(number=None) for e in timetable.left_out)
        return self._replace(lessons=tuple(lessons), left_out=tuple(left_out), dropped=None)


class StoredStep(NamedTuple):
    """A step as its file has it. Only one without a `document` has `pins` and `blocks` here."""

    document: str | None
    file: FileCopy | None
    timetable: Solution
    pins: Sequence[Pin]
    blocks: Sequence[BlockedTime]
    dropped: Pin | None
    bound: int
    # The fingerprint of the problem that the bound is of.
    bound_of: object


def to_json(step: Snapshot, document: str) -> dict[str, object]:
    """`document` is the checksum of the step's document."""
    return {
        "document": document,
        "file": {
            **step.file._asdict(),
            "renames": [[*old, new] for old, new in step.file.renames.items()],
        },
        "lessons": [_fields_of(each) for each in step.lessons],
        "left_out": [_fields_of(each) for each in step.left_out],
        "bound": step.bound,
        "bound_of": step.project.fingerprint if step.bound else None,
        "dropped": _fields_of(step.dropped) if step.dropped else None,
    }


def from_json(stored: Any) -> StoredStep:
    """Raises `KeyError`, `TypeError` or `ValueError` if what was stored is not a step."""
    if isinstance(stored, list):
        stored = _migrated(stored)
    lessons = [_record(Placement, each) for each in stored["lessons"]]
    left_out = [_record(LeftOut, each) for each in stored.get("left_out", ())]
    file = None
    if "document" in stored:
        _require(stored["document"], str)
        file = _file_copy(stored["file"])
    _require(stored.get("bound", 0), int)
    return StoredStep(
        stored.get("document"),
        file,
        Solution.of(lessons, left_out),
        [_record(Pin, each) for each in stored.get("pins", ())],
        [_record(BlockedTime, each) for each in stored.get("blocks", ())],
        _record(Pin, stored["dropped"]) if stored.get("dropped") else None,
        stored.get("bound", 0),
        stored.get("bound_of"),
    )


def _file_copy(stored: Any) -> FileCopy:
    texts = stored["name"], stored["data"], stored["statements"]
    renames = {Named(kind, old): new for kind, old, new in stored.get("renames", ())}
    for text in chain(texts, renames.values(), *renames):
        _require(text, str)
    return FileCopy(*texts, renames)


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
