"""What a FET file defines: its week, people, rooms and activities, under our names."""

import re
from collections.abc import Iterable, Sequence
from itertools import pairwise
from typing import NamedTuple
from xml.etree.ElementTree import Element

from horarios_sat.formats.fet.document import FetDocument, flag, texts
from horarios_sat.formats.foreign import Namer, plain_clock
from horarios_sat.model import sizes
from horarios_sat.model.parts import Subject
from horarios_sat.model.time import DAY, Interval


class Week:
    """FET's hours have names but no lengths, so they become equal periods with no pause."""

    def __init__(self, document: FetDocument) -> None:
        self._document = document
        self.days, self.hours = (
            [each.text or "" for each in document.root.iterfind(f"{tag}//Name")]
            for tag in ("Days_List", "Hours_List")
        )
        if not (0 < len(self.days) <= sizes.MAX_DAYS and 0 < len(self.hours) <= DAY):
            shape = f"{len(self.days)} days of {len(self.hours)} hours"
            raise document.error(document.root, f"a week cannot have {shape}")
        self._day_at = {name: index for index, name in enumerate(self.days)}
        self._hour_at = {name: index for index, name in enumerate(self.hours)}
        self.opening, self.period = self._clock()

    def _clock(self) -> tuple[int, int]:
        hours = len(self.hours)
        found = [re.match(r"\D*(\d{1,2})[:.h]([0-5]\d)", name) for name in self.hours]
        times = [int(each[1]) * 60 + int(each[2]) for each in found if each]
        steps = {later - earlier for earlier, later in pairwise(times)}
        if len(times) == hours and len(steps) == 1 and 0 < min(steps) <= (DAY - times[0]) // hours:
            return times[0], min(steps)
        return plain_clock(hours)

    def moment(self, day: int, hour: int) -> int:
        return day * DAY + self.opening + hour * self.period

    def names_of(self, moment: int) -> tuple[str, str]:
        return self.days[moment // DAY], self.hours[(moment % DAY - self.opening) // self.period]

    def starts(self, periods: int) -> list[int]:
        hours = range(len(self.hours) - periods + 1)
        return [self.moment(day, hour) for day in range(len(self.days)) for hour in hours]

    def moments(self, element: Element) -> list[int]:
        """The times that a constraint lists. A day alone is all of it, and so is an hour."""
        found = []
        for entry in [child for child in element if len(child)] or [element]:
            days: Iterable[int] = range(len(self.days))
            hours: Iterable[int] = range(len(self.hours))
            look_up, named = self._document.look_up, False
            for child in entry:
                if child.tag.endswith("Day") and child.text:
                    days, named = [look_up(element, "day", child.text, self._day_at)], True
                elif child.tag.endswith("Hour") and child.text:
                    hours, named = [look_up(element, "hour", child.text, self._hour_at)], True
            if named:
                found += [self.moment(day, hour) for day in days for hour in hours]
        return found

    def intervals(self, moments: Iterable[int]) -> tuple[Interval, ...]:
        return tuple((moment, moment + self.period) for moment in sorted(moments))


class Activity(NamedTuple):
    element: Element
    id: int
    component: int
    teachers: Sequence[str]
    students: Sequence[str]
    subject: str
    tags: Sequence[str]
    periods: int
    size: int


class School:
    def __init__(self, document: FetDocument) -> None:
        self.document = document
        self.week = Week(document)
        root = document.root
        teachers = [document.text(each, "Name") for each in root.iterfind("Teachers_List/Teacher")]
        self.teachers = dict(zip(teachers, map(Namer(), teachers), strict=True))
        self.rooms = {
            document.text(each, "Name"): each for each in root.iterfind("Rooms_List/Room")
        }
        # A virtual room holds as many activities at once as its real rooms allow: one in each copy.
        namer = Namer()
        self.room_names = {name: [namer(name)] for name in self.rooms}
        for name, room in self.rooms.items():
            sets = [len(texts(each, "Real_Room")) for each in room.iterfind("Set_of_Real_Rooms")]
            self.room_names[name] += [namer(name) for _ in range(min(sets, default=1) - 1)]
        # The smallest sets that make up each year, group and subgroup.
        self.leaves: dict[str, dict[str, None]] = {}
        self.student_sets: dict[str, Element] = {}
        self._sizes: dict[str, int] = {}
        for year in root.iterfind("Students_List/Year"):
            self._read_students(year, ["Group", "Subgroup"])
        self.section_namer = Namer()
        self.activities: dict[int, Activity] = {}
        self.sections: dict[str, list[Activity]] = {}
        self.lesson_of: dict[int, tuple[str, int]] = {}
        self._inactive: set[int] = set()
        self._read_activities()

    def _read_students(self, element: Element, below: list[str]) -> dict[str, None]:
        name = self.document.text(element, "Name")
        self.student_sets.setdefault(name, element)
        self._sizes.setdefault(name, self.document.number(element, "Number_of_Students", default=0))
        parts = element.findall(below[0]) if below else []
        leaves = {leaf: None for part in parts for leaf in self._read_students(part, below[1:])}
        return self.leaves.setdefault(name, leaves or {name: None})

    def _read_activities(self) -> None:
        document = self.document
        together: dict[object, list[Activity]] = {}
        for element in document.root.iterfind("Activities_List/Activity"):
            number = document.number(element, "Id")
            if not flag(element, "Active", True):
                self._inactive.add(number)
                continue
            if number in self.activities:
                raise document.error(element, f"activity {number} is defined twice")
            teachers, students = texts(element, "Teacher"), texts(element, "Students")
            for teacher in teachers:
                document.look_up(element, "teacher", teacher, self.teachers)
            size = sum(document.look_up(element, "students", s, self._sizes) for s in students)
            family = document.number(element, "Activity_Group_Id", default=0)
            activity = self.activities[number] = Activity(
                element,
                number,
                number - family + 1 if family else 1,
                tuple(teachers),
                tuple(students),
                element.findtext("Subject") or "",
                texts(element, "Activity_Tag", "Subject_Tag"),
                document.number(element, "Duration"),
                document.number(element, "Number_Of_Students", default=size),
            )
            # With nobody to keep them apart, subactivities may overlap, unlike a turma's lessons.
            alike = (family, *activity[3:6], activity.size)
            together.setdefault(alike if family and (teachers or students) else number, []).append(
                activity
            )
        for activities in together.values():
            first = activities[0]
            name = self.section_namer(f"{first.subject} {'+'.join(first.students[:3])}")
            self.sections[name] = activities
            self.lesson_of |= {each.id: (name, n) for n, each in enumerate(activities, 1)}

    def named_activities(self, element: Element) -> list[int]:
        """The active ones among those that a constraint gives by id, in its order."""
        children = [child for child in element if child.tag.endswith("Activity_Id")]
        children.sort(key=lambda child: child.tag.startswith("Second"))
        numbers = [self.document.whole(element, child.text or "") for child in children]
        for number in numbers:
            if number not in self.activities and number not in self._inactive:
                raise self.document.error(element, f"there is no activity {number}")
        return [number for number in dict.fromkeys(numbers) if number in self.activities]

    def matching_activities(self, element: Element) -> list[int]:
        """Those that pass a constraint's filters, of which an empty one passes all."""
        if element.find("Activity_Id") is not None:
            return self.named_activities(element)
        document, found = self.document, list(self.activities.values())
        for teacher in texts(element, "Teacher_Name"):
            found = [each for each in found if teacher in each.teachers]
        for students in texts(element, "Students_Name"):
            leaves = document.look_up(element, "students", students, self.leaves).keys()
            related = {name for name, own in self.leaves.items() if not leaves.isdisjoint(own)}
            found = [each for each in found if not related.isdisjoint(each.students)]
        for subject in texts(element, "Subject_Name", "Subject"):
            found = [each for each in found if each.subject == subject]
        for tag in texts(
            element, "Activity_Tag_Name", "Activity_Tag", "Subject_Tag_Name", "Subject_Tag"
        ):
            found = [each for each in found if tag in each.tags]
        if periods := document.number(element, "Duration", default=0):
            found = [each for each in found if each.periods == periods]
        if component := document.number(element, "Component_Number", default=0):
            found = [each for each in found if each.component == component]
        return [each.id for each in found]

    def lesson(self, activity: int) -> Subject:
        name, number = self.lesson_of[activity]
        return Subject.section(name, number if len(self.sections[name]) > 1 else None)

    def lessons(self, activities: Iterable[int]) -> list[Subject]:
        """Whole sections wherever possible, which keeps their lessons interchangeable."""
        chosen = dict.fromkeys(activities)
        subjects = []
        for activity in chosen:
            name, _ = self.lesson_of[activity]
            whole = all(each.id in chosen for each in self.sections[name])
            subjects.append(Subject.section(name) if whole else self.lesson(activity))
        return list(dict.fromkeys(subjects))
