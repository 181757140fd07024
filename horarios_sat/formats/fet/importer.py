"""A FET file as a problem. Nothing is dropped without a word."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from xml.etree.ElementTree import Element

from horarios_sat.formats.fet.constraints import Constraint, TimeRules, kind_of
from horarios_sat.formats.fet.document import FetDocument, flag
from horarios_sat.formats.fet.rooms import RoomRules
from horarios_sat.formats.fet.school import Activity, School
from horarios_sat.formats.foreign import Namer
from horarios_sat.model.errors import InputError
from horarios_sat.model.parts import Group, Lesson, Room, Section, Subject
from horarios_sat.model.time import DAY, clock
from horarios_sat.problem.problem import Problem
from horarios_sat.rules.base import Rule
from horarios_sat.rules.chains import SameStart
from horarios_sat.rules.rooms import RoomsTogether

_ALWAYS_TRUE = ("BasicCompulsoryTime", "BasicCompulsorySpace")


class FetImport:
    """The `problem`, and what an export needs to find its way back."""

    def __init__(self, data: bytes, name: str, skip_unsupported: bool) -> None:
        self.document = document = FetDocument(data, name)
        self.school = school = School(document)
        # For an activity in a virtual room, the turmas that hold its real rooms.
        self.room_holders: dict[int, list[str]] = {}
        self._times, self._rooms = TimeRules(school), RoomRules(school)
        self._hard: Counter[str] = Counter()
        self._soft: Counter[str] = Counter()
        if document.mode != "Official":
            self._hard[f"the mode {document.mode}"] = 1
        for constraint in self._constraints():
            if not (self._rooms.add(constraint) or self._times.add(constraint)):
                (self._hard if constraint.weight is None else self._soft)[constraint.kind] += 1

        sections = [self._section(*each) for each in school.sections.items()]
        groups, rules = self._groups()
        rules = [*self._times.rules(), *rules, *self._rooms.rules()]
        for activity in school.activities.values() if self._rooms.virtual else ():
            for each in self._virtual_rooms(activity):
                if isinstance(each, Section):
                    sections.append(each)
                else:
                    rules.append(each)
        if self._hard and not skip_unsupported:
            raise InputError(
                f"{name}: these hard constraints are not supported: {_tally(self._hard)}",
                "To go on without them, and perhaps break them, add --skip-unsupported.",
            )
        omissions = [
            f"unsupported {strength} constraints are left out: {_tally(kinds)}"
            for strength, kinds in (("hard", self._hard), ("soft", self._soft))
            if kinds
        ]
        rooms = [
            self._room(copy, room)
            for key, room in school.rooms.items()
            for copy in school.room_names[key]
        ]
        # A weight of 0% asks for nothing.
        rules = [rule for rule in rules if rule.weight != 0]
        self.problem = Problem(
            len(school.week.days),
            sections,
            groups,
            rules,
            rooms,
            notes=[*self._notes(), *omissions],
            warnings=[f"{name}: warning: {each}" for each in omissions],
        )

    def _constraints(self) -> Iterator[Constraint]:
        for tag in ("Time_Constraints_List", "Space_Constraints_List"):
            for element in self.document.root.iterfind(f"{tag}/*"):
                if flag(element, "Active", True) and kind_of(element) not in _ALWAYS_TRUE:
                    source = self.document.source(element)
                    yield Constraint(kind_of(element), element, self._weight(element), source)

    def _weight(self, element: Element) -> int | None:
        """100% is hard. Anything less costs its percentage, rounded, and at least 1 unless 0."""
        text = self.document.text(element, "Weight_Percentage")
        try:
            percentage = float(text.replace(",", "."))
        except ValueError:
            percentage = -1
        if not 0 <= percentage <= 100:
            raise self.document.error(element, f"'{text[:30]}' is not a weight from 0 to 100")
        return None if percentage == 100 else max(round(percentage), int(percentage > 0))

    def _lesson(self, activity: Activity) -> Lesson:
        week = self.school.week
        rooms = self._rooms.possible(activity.id)
        return Lesson(activity.periods * week.period, week.starts(activity.periods), rooms)

    def _section(self, name: str, activities: list[Activity]) -> Section:
        first = activities[0]
        professors = [self.school.teachers[teacher] for teacher in first.teachers]
        lessons, source = list(map(self._lesson, activities)), self.document.source(first.element)
        return Section(
            name, professors, lessons, first.size if self.school.rooms else 0, source=source
        )

    def _room(self, name: str, element: Element) -> Room:
        known = element.find("Capacity") is not None
        capacity = self.document.number(element, "Capacity") if known else None
        return Room(name, capacity, source=self.document.source(element))

    def _groups(self) -> tuple[list[Group], list[Rule]]:
        """Subgroups with the same turmas and constraints are one group."""
        school = self.school
        attends: dict[str, dict[str, None]] = {}
        for name, (first, *_) in school.sections.items():
            for students in first.students:
                for leaf in school.leaves[students]:
                    attends.setdefault(leaf, {})[name] = None
        bound_by: dict[str, list[int]] = {}
        for index, (_, leaves) in enumerate(self._times.on_students):
            for leaf in leaves:
                bound_by.setdefault(leaf, []).append(index)
        alike: dict[tuple[tuple[str, ...], tuple[int, ...]], list[str]] = {}
        for leaf, sections in attends.items():
            alike.setdefault((tuple(sections), tuple(bound_by.get(leaf, ()))), []).append(leaf)
        set_named = {frozenset(leaves): name for name, leaves in school.leaves.items()}
        namer, groups = Namer(), []
        bound: list[list[Subject]] = [[] for _ in self._times.on_students]
        for (names, constraints), leaves in alike.items():
            name = set_named.get(frozenset(leaves), leaves[0])
            source = self.document.source(school.student_sets[name])
            groups.append(Group(namer(name), names, source=source))
            for index in constraints:
                bound[index].append(Subject.group(groups[-1].name))
        pairs = zip(self._times.on_students, bound, strict=True)
        return groups, [template(each) for (template, _), subjects in pairs for each in subjects]

    def _virtual_rooms(self, activity: Activity) -> Iterator[Section | Rule]:
        """A lesson has one room, so each real room goes to a turma that starts along with it."""
        school, possible = self.school, self._rooms.possible(activity.id)
        locked = self._rooms.real_rooms.get(activity.id, ())
        needed_by: dict[tuple[int, tuple[str, ...]], list[str]] = {}
        for virtual in filter(None, possible):
            for index, rooms in enumerate(self._rooms.virtual.get(virtual, ())):
                rooms = [room for room in rooms if room in locked] or rooms
                needed_by.setdefault((index, tuple(rooms)), []).append(virtual)
        for (index, real), virtuals in sorted(needed_by.items()):
            lesson, owner = self._lesson(activity), school.lesson(activity.id)
            name = school.section_namer(f"{owner.name}, sala {index + 1}")
            pair, source = [owner, Subject.section(name)], self.document.source(activity.element)
            self.room_holders.setdefault(activity.id, []).append(name)
            always = len(virtuals) == len(possible)
            yield Section(
                name, (), [replace(lesson, rooms=real if always else (*real, None))], source=source
            )
            yield SameStart(pair, source=source)
            if not always:
                yield RoomsTogether(pair, virtuals, real, source=source)

    def _notes(self) -> list[str]:
        week = self.school.week
        days = ", ".join(f"{number} is '{name}'" for number, name in enumerate(week.days, 1))
        starts = (clock(week.moment(0, hour) % DAY) for hour in range(len(week.hours)))
        hours = ", ".join(f"{at} is '{name}'" for at, name in zip(starts, week.hours, strict=True))
        return [f"FET's days: {days}.", f"FET's hours, of {week.period} minutes each: {hours}."]


def _tally(kinds: Counter[str]) -> str:
    return ", ".join(f"{kind} ({count})" for kind, count in kinds.most_common())
