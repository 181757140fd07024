"""A lesson that has its time, its weeks and what was chosen for it; or one that was left out."""

from collections.abc import Iterable, Sequence
from typing import Any, NamedTuple

from horarios_sat.model.language import tr
from horarios_sat.model.names import listed, name_key
from horarios_sat.model.time import day_of
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.model.weeks import Weeks, tidy_weeks


class _PlacementTuple(NamedTuple):
    section: str
    start: int
    duration: int
    room: str | None = None
    number: int | None = None


class Placement(_PlacementTuple):
    """A lesson at its time. `number` says which of the section's lessons, where that matters.

    `weeks` is `None` if it runs in all. `professors` are those that were chosen for it, and
    `other_rooms` the rooms besides `room`, each in the order of the lesson's choices, with `None`
    for a choice of none. These three are only attributes, so a placement unpacks as five fields.
    """

    weeks: Weeks = None
    professors: Sequence[str | None] = ()
    other_rooms: Sequence[str | None] = ()

    def __new__(
        cls,
        section: str,
        start: int,
        duration: int,
        room: str | None = None,
        number: int | None = None,
        *,
        weeks: Iterable[int] | None = None,
        professors: Iterable[str | None] = (),
        other_rooms: Iterable[str | None] = (),
    ) -> "Placement":
        placement = tuple.__new__(cls, (section, start, duration, room, number))
        if weeks is not None:
            placement.weeks = tidy_weeks(weeks)
        if professors:
            placement.professors = tuple(professors)
        if other_rooms:
            placement.other_rooms = tuple(other_rooms)
        return placement

    def _replace(self, **changes: Any) -> "Placement":
        return Placement(**{**self._asdict(), **self._attributes(), **changes})

    def _attributes(self) -> dict[str, object]:
        return {"weeks": self.weeks, "professors": self.professors, "other_rooms": self.other_rooms}

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, tuple) or not tuple.__eq__(self, other):
            return False
        return not isinstance(other, Placement) or self._attributes() == other._attributes()

    def __ne__(self, other: object) -> bool:
        return not self == other

    __hash__ = tuple.__hash__

    def __repr__(self) -> str:
        given = "".join(f", {name}={each!r}" for name, each in self._attributes().items() if each)
        return f"{super().__repr__()[:-1]}{given})"

    @property
    def end(self) -> int:
        return self.start + self.duration

    @property
    def day(self) -> int:
        return day_of(self.start)

    @property
    def rooms(self) -> list[str]:
        """All the rooms that it takes."""
        return [room for room in (self.room, *self.other_rooms) if room]

    @property
    def when_and_where(self) -> str:
        return self.place(PLAIN)

    def place(self, names: TimeNames) -> str:
        text = names.interval(self.start, self.end)
        if self.weeks:
            text = f"{text}, {names.some_weeks(self.weeks)}"
        if self.rooms:
            text = tr("{when} in {room}", when=text, room=listed(self.rooms))
        if any(self.professors):
            text = tr("{when} with {who}", when=text, who=listed(filter(None, self.professors)))
        return text

    def describe(self, names: TimeNames = PLAIN) -> str:
        return f"{self.section} ({self.place(names)})"

    def __str__(self) -> str:
        return self.describe()


class LeftOut(NamedTuple):
    """A lesson that a partial timetable has no place for. `number` is as in a `Placement`."""

    section: str
    duration: int
    number: int | None = None


def in_time_order(lessons: Iterable[Placement]) -> list[Placement]:
    return sorted(
        lessons,
        key=lambda each: (each.start, name_key(each.section), each.duration, each.weeks or ()),
    )
