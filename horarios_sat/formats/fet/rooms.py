"""FET's space constraints as each lesson's possible rooms, and rules on them."""

import re
from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element

from horarios_sat.formats.fet.constraints import Constraint
from horarios_sat.formats.fet.document import flag, texts
from horarios_sat.formats.fet.school import School
from horarios_sat.model.parts import Subject
from horarios_sat.rules.base import Rule
from horarios_sat.rules.rooms import InRooms
from horarios_sat.rules.times import Unavailable

Wish = tuple[Constraint, tuple[str, ...]]


class RoomRules:
    def __init__(self, school: School) -> None:
        self._school = school
        self._closures: list[Rule] = []
        self._preferred: dict[int, list[Wish]] = {}
        self._home: dict[int, list[Wish]] = {}
        # A virtual room takes one real room from each of its sets.
        self.virtual = {
            copy: [self._rooms(each, "Real_Room") for each in room.iterfind("Set_of_Real_Rooms")]
            for name, room in school.rooms.items()
            if flag(room, "Virtual", False)
            for copy in school.room_names[name]
        }
        self.real_rooms: dict[int, list[str]] = {}

    def add(self, constraint: Constraint) -> bool:
        """False if we have no rule for it."""
        school, (kind, element, weight, _) = self._school, constraint
        home = re.fullmatch(r"(Teacher|StudentsSet)HomeRooms?", kind)
        preferred = re.fullmatch(r"(Activity|Subject|(Subject)?ActivityTag)PreferredRooms?", kind)
        if not (home or preferred or kind == "RoomNotAvailableTimes"):
            return False

        wish = (constraint, tuple(self._rooms(element, "Room", "Preferred_Room")))
        if preferred:
            for activity in school.matching_activities(element):
                self._preferred.setdefault(activity, []).append(wish)
                if weight is None and (real := self._rooms(element, "Real_Room")):
                    self.real_rooms[activity] = real
        elif home:
            owner = tuple(texts(element, "Teacher", "Students"))
            for each in school.activities.values():
                if owner == (each.teachers if home[1] == "Teacher" else each.students):
                    self._home.setdefault(each.id, []).append(wish)
        else:
            intervals = school.week.intervals(school.week.moments(element))
            self._closures += [
                Unavailable(Subject.room(r), intervals, **constraint.terms) for r in wish[1]
            ]
        return True

    def _rooms(self, element: Element, *tags: str) -> list[str]:
        look_up, known = self._school.document.look_up, self._school.room_names
        return [
            room for name in texts(element, *tags) for room in look_up(element, "room", name, known)
        ]

    def _wishes(self, activity: int) -> list[Wish]:
        """A home room is only for activities with no preferred room."""
        return self._preferred.get(activity) or self._home.get(activity, [])

    def possible(self, activity: int) -> Sequence[str | None]:
        wishes = self._wishes(activity)
        hard = [rooms for constraint, rooms in wishes if constraint.weight is None]
        if not hard:
            wanted = [room for _, rooms in wishes for room in rooms]
            return list(dict.fromkeys([*wanted, None])) if wanted else []
        # Where the hard wishes share no room, `rules` states them all, for `explain` to find.
        return [room for room in hard[0] if all(room in rooms for rooms in hard)] or hard[0]

    def rules(self) -> Iterator[Rule]:
        yield from self._closures
        binding: dict[Wish, list[int]] = {}
        for activity in self._school.activities:
            possible = set(self.possible(activity))
            for wish in self._wishes(activity):
                if not possible.issubset(wish[1]):
                    binding.setdefault(wish, []).append(activity)
        for (constraint, rooms), activities in binding.items():
            for subject in self._school.lessons(activities):
                yield InRooms(subject, rooms, **constraint.terms)
