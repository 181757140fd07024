"""A problem as its rules see it: everything but the other rules."""

from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from functools import cached_property
from typing import Any

from horarios_sat.model.divisions import Divisions
from horarios_sat.model.names import name_key
from horarios_sat.model.parts import Group, Lesson, Room, Section, Subject, TaughtBy, professor_of
from horarios_sat.model.time import Interval
from horarios_sat.model.time_names import TimeNames
from horarios_sat.model.weeks import Weeks, tidy_weeks


class ProblemData(ABC):
    """A problem's days, sections, groups and rooms, with look-ups on them.

    `Problem` adds the rules. This class exists so that the rules need not import it.
    """

    days: int
    weeks: int
    sections: Sequence[Section]
    groups: Sequence[Group]
    rooms: Sequence[Room]
    changeover: int
    scale: int
    supervisors: Sequence[str]
    time_names: TimeNames

    @abstractmethod
    def closed_times(self, subject: Subject) -> Sequence[Interval]:
        """The times that hard rules forbid to the subject itself. For `EVERYONE`, the breaks."""

    @abstractmethod
    def rules_about(self, subject: Subject, keyword: str) -> Sequence[Any]:
        """The rules of that keyword, hard and soft, that name the subject."""

    @cached_property
    def _sections_by_name(self) -> dict[str, Section]:
        return {section.name: section for section in self.sections}

    def section(self, name: str) -> Section:
        return self._sections_by_name[name]

    @cached_property
    def _members(self) -> dict[tuple[str, str], Sequence[str]]:
        """The names of each subject's sections, by the subject's kind and name."""
        taught: dict[tuple[str, str], list[str]] = {("todos", ""): []}
        for section in self.sections:
            taught["todos", ""].append(section.name)
            taught["turma", section.name] = [section.name]
            for professor in self._staff[section.name]:
                taught.setdefault(("prof", professor), []).append(section.name)
            if self.rooms:
                usable = {
                    room
                    for each in section.lessons
                    for rooms in self.room_choices(section, each)
                    for room in rooms
                }
                for room in filter(None, usable):
                    taught.setdefault(("sala", room), []).append(section.name)
        attended = {**self.classes, **{group.name: group.sections for group in self.groups}}
        for group in self.groups if self.divisions.parts else ():
            attended[group.name] = self.divisions.sections_attended(group.name)
        return {**taught, **{("grupo", name): sections for name, sections in attended.items()}}

    @cached_property
    def divisions(self) -> Divisions:
        return Divisions(self.groups)

    def is_exclusive(self, subject: Subject) -> bool:
        """Whether no two of the subject's lessons can ever run at once."""
        if subject.kind == "prof":
            return subject.name not in self.supervisors
        if subject.kind != "grupo":
            return subject.kind != "todos"
        return subject.name not in self.divisions.parts

    def exclusive_professors(self, section: Section) -> list[str]:
        """The section's own professors, without those who may have other lessons meanwhile."""
        return [name for name in section.professors if name not in self.supervisors]

    @cached_property
    def classes(self) -> dict[str, Sequence[str]]:
        """The sections of each class that is no group itself, and is only made of groups."""
        found: dict[str, dict[str, None]] = {}
        for group in self.groups:
            for name in group.part_of if group.division is None else ():
                found.setdefault(name, {}).update(dict.fromkeys(group.sections))
        return {name: tuple(sections) for name, sections in found.items()}

    def sections_of(self, subject: Subject) -> Sequence[str]:
        """The names of a subject's sections, with those that a room or a professor may get."""
        return self._members.get((subject.kind, subject.name), ())

    @cached_property
    def _staff(self) -> dict[str, Sequence[str]]:
        """Each section's professors and candidates."""
        return {each.name: each.staff for each in self.sections}

    @cached_property
    def professors(self) -> Sequence[str]:
        """All who teach, or may be chosen to."""
        return tuple({name: None for names in self._staff.values() for name in names})

    @cached_property
    def candidates(self) -> frozenset[str]:
        """The professors who may be chosen for some lesson."""
        return frozenset(name for each in self.sections for name in each.candidates)

    def weeks_for(self, section: Section, lesson: Lesson) -> Sequence[Weeks]:
        """The sets of weeks in which the lesson may run, of which it takes one."""
        source = lesson if lesson.has_own_weeks else section
        if self.weeks == 1 or (source.weeks is None and not source.week_choices):
            return (None,)
        return tuple(map(self.canonical_weeks, source.week_choices or [source.weeks or ()]))

    def canonical_weeks(self, weeks: Sequence[int] | None) -> Weeks:
        """The weeks as a placement has them, where all of them are `None`."""
        tidy = tidy_weeks(weeks)
        return None if tidy == tuple(range(1, self.weeks + 1)) else tidy

    @cached_property
    def week_sets(self) -> dict[str, frozenset[Weeks]]:
        """For each section, every set of weeks in which one of its lessons may run."""
        return {
            section.name: frozenset(
                weeks for lesson in section.lessons for weeks in self.weeks_for(section, lesson)
            )
            for section in self.sections
        }

    @cached_property
    def _rooms_by_name(self) -> dict[str, Room]:
        return {room.name: room for room in self.rooms}

    def room(self, name: str) -> Room:
        return self._rooms_by_name[name]

    def find_room(self, name: str | None) -> Room | None:
        return self._rooms_by_name.get(name or "")

    def lessons_of(self, subject: Subject) -> Iterator[tuple[Section, Lesson]]:
        """The lessons that the subject has, or may be chosen for."""
        professor = professor_of(subject)
        for section in map(self.section, self.sections_of(subject)):
            is_sure = professor is None or professor in section.professors
            for number, lesson in enumerate(section.lessons, 1):
                choices = () if is_sure else section.choices_for(lesson)
                may_have = is_sure or any(professor in each.candidates for each in choices)
                if may_have and subject.number in (None, number):
                    yield section, lesson

    def narrowed(self, subject: Subject, section: str, number: int | None = None) -> Subject:
        """What the subject has of one of its sections, or of one lesson of that."""
        professor = professor_of(subject)
        if professor is None or professor in self.section(section).professors:
            return Subject.section(section, number)
        return TaughtBy(professor, section, number)

    def tagged(self, subjects: Sequence[Subject], tag: str | None) -> Sequence[Subject]:
        """The subjects' lessons that have the tag. Without a tag, the subjects themselves.

        A section is given whole if all its lessons have the tag, and otherwise lesson by lesson.
        """
        if tag is None:
            return subjects
        numbers_in, found = self._tagged_lessons.get(name_key(tag), {}), []
        for subject in subjects:
            for name in filter(numbers_in.__contains__, self.sections_of(subject)):
                numbers = [n for n in numbers_in[name] if subject.number in (None, n)]
                if len(numbers) == len(self.section(name).lessons):
                    found.append(self.narrowed(subject, name))
                else:
                    found += [self.narrowed(subject, name, number) for number in numbers]
        return tuple(dict.fromkeys(found))

    @cached_property
    def _tagged_lessons(self) -> dict[str, dict[str, list[int]]]:
        """The numbers of the lessons that have each tag, by tag and then by section."""
        index: dict[str, dict[str, list[int]]] = {}
        for section in self.sections:
            for number, lesson in enumerate(section.lessons, 1):
                for key in set(map(name_key, lesson.tags)):
                    index.setdefault(key, {}).setdefault(section.name, []).append(number)
        return index

    def rooms_for(self, section: Section, lesson: Lesson) -> Sequence[str | None]:
        """The lesson's possible rooms that are large enough. `None` stands for no room."""
        names = list(self._rooms_by_name) if lesson.rooms is None else lesson.rooms
        return self._seating(section, names) if names else (None,)

    def room_choices(self, section: Section, lesson: Lesson) -> list[Sequence[str | None]]:
        """As `rooms_for`, for each room that the lesson takes: its first, and then the others."""
        others = (self._seating(section, names) for names in lesson.other_rooms)
        return [self.rooms_for(section, lesson), *others]

    def _seating(self, section: Section, names: Sequence[str | None]) -> Sequence[str | None]:
        rooms = self._rooms_by_name
        return tuple(name for name in names if name is None or rooms[name].seats(section.students))
