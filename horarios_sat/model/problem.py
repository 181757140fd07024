"""What is to be timetabled."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from typing import TYPE_CHECKING, Literal, NamedTuple

from horarios_sat.errors import Source
from horarios_sat.model.validation import validate

if TYPE_CHECKING:
    from horarios_sat.rules.base import Rule

SubjectKind = Literal["prof", "grupo", "turma", "sala", "todos"]


def freeze(instance: object, **values: object) -> None:
    """Stores the canonical form of a frozen dataclass's fields, from `__post_init__`."""
    for name, value in values.items():
        object.__setattr__(instance, name, value)


class Subject(NamedTuple):
    """Whom a rule is about: a professor, a group, a room, a section or one of its lessons."""

    kind: SubjectKind
    name: str
    number: int | None = None

    @classmethod
    def professor(cls, name: str) -> Subject:
        return cls("prof", name)

    @classmethod
    def group(cls, name: str) -> Subject:
        return cls("grupo", name)

    @classmethod
    def section(cls, name: str, number: int | None = None) -> Subject:
        """The whole section, or only its lesson `number`, counting from 1."""
        return cls("turma", name, number)

    @classmethod
    def room(cls, name: str) -> Subject:
        return cls("sala", name)

    def __str__(self) -> str:
        if self.kind == "todos":
            return "everyone"
        whole = f"{self.kind} {self.name}"
        return f"lesson {self.number} of {whole}" if self.number else whole


EVERYONE = Subject("todos", "")


@dataclass(frozen=True)
class Lesson:
    """One weekly meeting, which takes one of `starts` and one of `rooms`.

    `rooms=None` allows any of the problem's rooms, `()` needs none, and a `None` among
    them lets the lesson do without.
    """

    duration: int
    starts: Sequence[int]
    rooms: Sequence[str | None] | None = None

    def __post_init__(self) -> None:
        rooms = None if self.rooms is None else tuple(dict.fromkeys(self.rooms))
        freeze(self, starts=tuple(sorted(set(self.starts))), rooms=rooms)


@dataclass(frozen=True)
class Section:
    """A turma. Its lessons overlap neither each other nor any of its professors' others."""

    name: str
    professors: Sequence[str]
    lessons: Sequence[Lesson]
    students: int = 0
    source: Source | None = field(default=None, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        names = [self.professors] if isinstance(self.professors, str) else self.professors
        freeze(self, professors=tuple(dict.fromkeys(names)), lessons=tuple(self.lessons))


@dataclass(frozen=True)
class Group:
    """Sections that share students, so that no two of their lessons overlap."""

    name: str
    sections: Sequence[str]
    source: Source | None = field(default=None, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        freeze(self, sections=tuple(dict.fromkeys(self.sections)))


@dataclass(frozen=True)
class Room:
    """Holds one lesson at a time, of a section with at most `capacity` students."""

    name: str
    capacity: int | None = None
    source: Source | None = field(default=None, compare=False, kw_only=True)

    def seats(self, students: int) -> bool:
        return self.capacity is None or students <= self.capacity


@dataclass(frozen=True)
class Problem:
    """Sections to place in `days` days. Raises `InputError` if its parts do not fit together.

    The `changeover` minutes after a lesson count neither as a gap nor as a pause. Readers leave
    `notes` on how they understood a file, and `warnings` on what may be wrong with it.
    """

    days: int
    sections: Sequence[Section]
    groups: Sequence[Group] = ()
    rules: Sequence[Rule] = ()
    rooms: Sequence[Room] = ()
    changeover: int = 0
    notes: Sequence[str] = field(default=(), compare=False, kw_only=True)
    warnings: Sequence[str] = field(default=(), compare=False, kw_only=True)

    def __post_init__(self) -> None:
        for name in ("sections", "groups", "rules", "rooms", "notes", "warnings"):
            freeze(self, **{name: tuple(getattr(self, name))})
        validate(self)

    @cached_property
    def _sections_by_name(self) -> dict[str, Section]:
        return {section.name: section for section in self.sections}

    def section(self, name: str) -> Section:
        return self._sections_by_name[name]

    @cached_property
    def _members(self) -> dict[tuple[str, str], Sequence[str]]:
        taught: dict[tuple[str, str], list[str]] = {("todos", ""): []}
        for section in self.sections:
            taught["todos", ""].append(section.name)
            taught["turma", section.name] = [section.name]
            for professor in section.professors:
                taught.setdefault(("prof", professor), []).append(section.name)
            if self.rooms:
                usable = {
                    room for each in section.lessons for room in self.rooms_for(section, each)
                }
                for room in filter(None, usable):
                    taught.setdefault(("sala", room), []).append(section.name)
        return {**taught, **{("grupo", group.name): group.sections for group in self.groups}}

    def sections_of(self, subject: Subject) -> Sequence[str]:
        """The names of a subject's sections; for a room, of those that may use it."""
        return self._members.get((subject.kind, subject.name), ())

    @cached_property
    def professors(self) -> Sequence[str]:
        return tuple(dict.fromkeys(name for each in self.sections for name in each.professors))

    @cached_property
    def _rooms_by_name(self) -> dict[str, Room]:
        return {room.name: room for room in self.rooms}

    def rooms_for(self, section: Section, lesson: Lesson) -> Sequence[str | None]:
        """The lesson's possible rooms that are large enough. `None` stands for no room."""
        rooms = self._rooms_by_name
        names = list(rooms) if lesson.rooms is None else lesson.rooms
        if not names:
            return (None,)
        return tuple(name for name in names if name is None or rooms[name].seats(section.students))

    @cached_property
    def _hard_rules_by_subject(self) -> dict[Subject, list[Rule]]:
        index: dict[Subject, list[Rule]] = {}
        for rule in self.rules:
            if rule.weight is None:
                for subject in rule.subjects:
                    index.setdefault(subject, []).append(rule)
        return index

    def hard_rules_on(self, subject: Subject) -> Sequence[Rule]:
        return self._hard_rules_by_subject.get(subject, ())
