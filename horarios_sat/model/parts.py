"""What a school is made of: lessons, sections, groups and rooms."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal, NamedTuple

from horarios_sat.model.errors import Source
from horarios_sat.model.language import is_plain, tr
from horarios_sat.model.names import term
from horarios_sat.model.weeks import tidy_weeks

SubjectKind = Literal["prof", "grupo", "turma", "sala", "todos"]
# The tag of a lesson that a school counts as two.
DOUBLE = "geminada"


def freeze(instance: object, **values: object) -> None:
    """Stores the canonical form of a frozen dataclass's fields, from `__post_init__`."""
    for name, value in values.items():
        object.__setattr__(instance, name, value)


def is_whole(value: object, least: int = 0, most: int | None = None) -> bool:
    """Whether the value is an integer from `least` to `most`."""
    return isinstance(value, int) and least <= value and (most is None or value <= most)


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
            return tr("everyone")
        whole = self._plain_name() if is_plain() else f"{self.kind} {self.name}"
        return (
            tr("lesson {number} of {whole}", number=self.number, whole=whole)
            if self.number
            else whole
        )

    def _plain_name(self) -> str:
        """Classes and rooms often have bare numbers for names, so they are said with their kind."""
        says_its_kind = self.name.lower().startswith(("class", "turma", "room", "sala"))
        if self.kind in ("prof", "turma") or says_its_kind:
            return self.name
        return f"{term(self.kind)} {self.name}"


EVERYONE = Subject("todos", "")


class TaughtBy(Subject):
    """A section or one of its lessons, as far as the solver gives it to the professor `chosen`."""

    chosen: str

    def __new__(cls, professor: str, section: str, number: int | None) -> TaughtBy:
        subject = super().__new__(cls, "turma", section, number)
        subject.chosen = professor
        return subject

    def __eq__(self, other: object) -> bool:
        return isinstance(other, TaughtBy) and (*self, self.chosen) == (*other, other.chosen)

    def __ne__(self, other: object) -> bool:
        return not self == other

    def __hash__(self) -> int:
        return hash((*self, self.chosen))


def professor_of(subject: Subject) -> str | None:
    """The professor whom a lesson must have, to be one of the subject's."""
    if isinstance(subject, TaughtBy):
        return subject.chosen
    return subject.name if subject.kind == "prof" else None


class Choice(NamedTuple):
    """A professor whom the solver chooses among `candidates`. `None` among them stands for nobody.

    Some rules can be limited to the choices that have a `role`. A lesson counts for `worth` minutes
    of the chosen professor's weekly load, which by default is what it counts for in its section.
    """

    candidates: Sequence[str | None]
    role: str | None = None
    worth: int | None = None


def _tidy_choices(choices: Iterable[Choice]) -> tuple[Choice, ...]:
    """A plain list of candidates is taken as a choice too."""
    given = (each if isinstance(each, Choice) else Choice(each) for each in choices)
    return tuple(each._replace(candidates=tuple(dict.fromkeys(each.candidates))) for each in given)


def _freeze_choices(part: Lesson | Section) -> None:
    """Tidies the fields that lessons and sections share. Most have none of them set."""
    if part.professor_choices != () or part.weeks is not None or part.week_choices != ():
        freeze(
            part,
            professor_choices=_tidy_choices(part.professor_choices),
            weeks=tidy_weeks(part.weeks),
            week_choices=tuple(dict.fromkeys(map(tidy_weeks, part.week_choices))),
        )


@dataclass(frozen=True)
class Lesson:
    """One weekly meeting, which takes one of `starts` and one of `rooms`.

    `rooms=None` allows any of the problem's rooms, and `()` needs no room. A `None` among the rooms
    lets the lesson do without one. In a section with a `load`, the lesson counts for `worth`
    minutes of it, which by default is its duration. Some rules can be limited to the lessons that
    have one of its `tags`.

    It also takes one room from each list in `other_rooms`, and besides its section's professors one
    from each of `professor_choices`. It runs in `weeks`, or in one item of `week_choices`, or with
    neither, when its section does.
    """

    duration: int
    starts: Sequence[int]
    rooms: Sequence[str | None] | None = None
    worth: int | None = field(default=None, kw_only=True)
    tags: Sequence[str] = field(default=(), kw_only=True)
    other_rooms: Sequence[Sequence[str | None]] = field(default=(), kw_only=True)
    professor_choices: Sequence[Choice] = field(default=(), kw_only=True)
    weeks: Sequence[int] | None = field(default=None, kw_only=True)
    week_choices: Sequence[Sequence[int]] = field(default=(), kw_only=True)

    def __post_init__(self) -> None:
        rooms = None if self.rooms is None else tuple(dict.fromkeys(self.rooms))
        tags = tuple(dict.fromkeys([self.tags] if isinstance(self.tags, str) else self.tags))
        freeze(self, starts=tuple(sorted(set(self.starts))), rooms=rooms, tags=tags)
        if self.other_rooms != ():
            freeze(self, other_rooms=tuple(tuple(dict.fromkeys(e)) for e in self.other_rooms))
        _freeze_choices(self)

    @property
    def has_own_weeks(self) -> bool:
        return self.weeks is not None or bool(self.week_choices)

    @property
    def minutes(self) -> int:
        """The minutes that it counts for in its section's load."""
        return self.worth or self.duration


@dataclass(frozen=True)
class Section:
    """A turma. Its lessons overlap neither each other nor its professors' other lessons.

    A section with a `load`, in minutes or as a range of them, is split by the solver. Its `lessons`
    are then shapes, each used any number of times so that they add up to the load. `course` is what
    it teaches, which gives it its name in a class's grid, and its colour.

    Besides its `professors`, it gets one from each of `professor_choices` for all its lessons. It
    runs in `weeks`, or in one item of `week_choices`, or with neither, in all weeks. Its
    `department` only serves to find it.
    """

    name: str
    professors: Sequence[str]
    lessons: Sequence[Lesson]
    students: int = 0
    load: int | tuple[int, int] | None = field(default=None, kw_only=True)
    course: str | None = field(default=None, kw_only=True)
    professor_choices: Sequence[Choice] = field(default=(), kw_only=True)
    weeks: Sequence[int] | None = field(default=None, kw_only=True)
    week_choices: Sequence[Sequence[int]] = field(default=(), kw_only=True)
    department: str | None = field(default=None, compare=False, repr=False, kw_only=True)
    source: Source | None = field(default=None, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        names = [self.professors] if isinstance(self.professors, str) else self.professors
        freeze(self, professors=tuple(dict.fromkeys(names)), lessons=tuple(self.lessons))
        _freeze_choices(self)

    def choices_for(self, lesson: Lesson) -> Sequence[Choice]:
        """The professors to be chosen for one of its lessons: the section's, then the lesson's."""
        return (*self.professor_choices, *lesson.professor_choices)

    @property
    def candidates(self) -> Sequence[str]:
        """The professors who may be chosen for any of its lessons."""
        own = [choice for lesson in self.lessons for choice in lesson.professor_choices]
        names = [name for choice in (*self.professor_choices, *own) for name in choice.candidates]
        return [name for name in dict.fromkeys(names) if name is not None]

    @property
    def staff(self) -> Sequence[str]:
        """Its own professors, and then its other candidates."""
        return tuple(dict.fromkeys((*self.professors, *self.candidates)))

    @property
    def is_split(self) -> bool:
        """Whether the solver chooses how to split its load into lessons."""
        return self.load is not None

    @property
    def load_range(self) -> tuple[int, int]:
        load = sum(each.minutes for each in self.lessons) if self.load is None else self.load
        return load if isinstance(load, tuple) else (load, load)

    @property
    def most_lessons(self) -> int:
        if not (self.is_split and self.lessons):
            return len(self.lessons)
        return self.load_range[1] // min(each.minutes for each in self.lessons)

    @property
    def least_minutes(self) -> int:
        """A lower bound on the time that its lessons take, however it is split."""
        if not self.is_split:
            return sum(each.duration for each in self.lessons)
        least = self.load_range[0]
        return min((least * each.duration // each.minutes for each in self.lessons), default=0)


@dataclass(frozen=True)
class Group:
    """Sections that share students, so that no two of their lessons overlap.

    It may be `part_of` some classes. Such a class has no rules, only a grid that shows the lessons
    of all its parts.

    With a `division`, it is instead a part of those groups, in that division of them. The parts of
    one division may meet at once, but not during the group's own lessons or another division's.
    """

    name: str
    sections: Sequence[str]
    part_of: Sequence[str] = field(default=(), kw_only=True)
    division: str | None = field(default=None, kw_only=True)
    source: Source | None = field(default=None, compare=False, kw_only=True)

    def __post_init__(self) -> None:
        wholes = [self.part_of] if isinstance(self.part_of, str) else self.part_of
        freeze(self, sections=tuple(dict.fromkeys(self.sections)), part_of=tuple(wholes))


@dataclass(frozen=True)
class Room:
    """Holds one lesson at a time, of a section with at most `capacity` students.

    `places` is its number of chairs, which only `EnoughPlaces` looks at. A room that is a `copy_of`
    another stands for a second lesson in that room. The rules on changing rooms count the two as
    one. In every other way it is a separate room, which inherits nothing.
    """

    name: str
    capacity: int | None = None
    places: int | None = field(default=None, kw_only=True)
    building: str | None = field(default=None, kw_only=True)
    copy_of: str | None = field(default=None, kw_only=True)
    source: Source | None = field(default=None, compare=False, kw_only=True)

    @property
    def original(self) -> str:
        """The name of the room that this is a copy of, or else its own name."""
        return self.copy_of or self.name

    def seats(self, students: int) -> bool:
        return self.capacity is None or students <= self.capacity


def usable_sizes(sizes: Collection[int], least: int, most: int) -> set[int]:
    """The sizes that occur in some sum from `least` to `most`. A sum may repeat a size."""
    # The totals that can be made, as the bits of a number.
    totals, everything = 1, (2 << most) - 1
    for size in set(sizes):
        while size <= most:
            totals = (totals | totals << size) & everything
            size *= 2
    # A size is usable if some total that can be made is that much below a wanted total.
    wanted = everything >> least << least
    return {size for size in sizes if size <= most and wanted >> size & totals}
