"""Fits a timetable to a school that has changed, with every lesson staying at its time.

The result may break rules. It only has the right lessons: those that the school no longer has are
gone, and new ones are left out, to be placed by a repair or by hand.
"""

from collections import Counter
from collections.abc import Collection, Sequence

from horarios_sat.model.names import name_key
from horarios_sat.model.parts import Lesson, Section
from horarios_sat.model.placement import LeftOut, Placement
from horarios_sat.model.time import DAY
from horarios_sat.model.weeks import share_a_week
from horarios_sat.problem.adjustments import Pin, is_pinned
from horarios_sat.problem.matching import match_lessons, placed_like
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution


def carried_over(
    timetable: Solution, problem: Problem, pins: Collection[Pin] = (), before: Problem | None = None
) -> Solution:
    """`before` is the problem that the timetable was of. Pinned lessons are the last to go."""
    carrier = _Carrier(timetable, problem, pins, before)
    lessons: list[Placement] = []
    left_out: list[LeftOut] = []
    for section in problem.sections:
        placed, missing = carrier.lessons_of(section)
        lessons += placed
        left_out += missing
    return Solution.of(lessons, left_out if lessons else ())


class _Carrier:
    def __init__(
        self, timetable: Solution, problem: Problem, pins: Collection[Pin], before: Problem | None
    ) -> None:
        self._problem = problem
        self._pins = pins
        self._placed = {name_key(name): own for name, own in timetable.sections.items()}
        self._left_out: dict[str, list[LeftOut]] = {}
        for each in timetable.left_out:
            self._left_out.setdefault(each.section, []).append(each)
        self._old_sections = {each.name: each for each in before.sections} if before else {}
        self._is_same_frame = before is not None and _frame(before) == _frame(problem)
        self._in_room: dict[str, list[Placement]] = {}
        for lesson in timetable.lessons:
            self._book_rooms(lesson)

    def lessons_of(self, section: Section) -> tuple[Sequence[Placement], Sequence[LeftOut]]:
        placed = self._placed.get(name_key(section.name), ())
        if self._is_same_frame and self._old_sections.get(section.name) == section:
            return placed, self._left_out.get(section.name, ())
        week_end = self._problem.days * DAY
        placed = [each._replace(section=section.name) for each in placed if each.start < week_end]
        placed = self._most_wanted_first(placed)
        if section.is_split:
            return self._of_a_load(section, placed)
        return self._of_a_list(section, placed)

    def _most_wanted_first(self, placed: Sequence[Placement]) -> list[Placement]:
        """Pinned lessons, and then one of each day, so that those kept are still spread out."""
        earlier_that_day: Counter[int] = Counter()
        ranks = {}
        for lesson in placed:
            ranks[lesson] = not is_pinned(lesson, self._pins), earlier_that_day[lesson.day]
            earlier_that_day[lesson.day] += 1
        return sorted(placed, key=ranks.__getitem__)

    def _of_a_list(
        self, section: Section, placed: Sequence[Placement]
    ) -> tuple[list[Placement], list[LeftOut]]:
        spare = Counter(each.duration for each in section.lessons)
        wanted: list[Placement] = []
        others: list[Placement] = []
        for lesson in placed:
            spare[lesson.duration] -= 1
            (wanted if spare[lesson.duration] >= 0 else others).append(lesson)
        kept, strays, vacant = match_lessons(self._problem, section, wanted)
        for stray in (*strays, *others):
            likeness = {number: _likeness(stray, section.lessons[number - 1]) for number in vacant}
            number = max(likeness, key=likeness.__getitem__, default=None)
            if number and any(likeness[number]):
                vacant.remove(number)
                kept.append(self._as_lesson(stray, section, number))
        return kept, [LeftOut(section.name, section.lessons[n - 1].duration, n) for n in vacant]

    def _of_a_load(
        self, section: Section, placed: Sequence[Placement]
    ) -> tuple[list[Placement], list[LeftOut]]:
        shapes = dict(enumerate(section.lessons, 1))
        least, most = section.load_range
        kept, minutes = [], 0
        for lesson in placed:
            likeness = {
                number: _likeness(lesson, shape)
                for number, shape in shapes.items()
                if minutes + shape.minutes <= most
            }
            number = max(likeness, key=likeness.__getitem__, default=None)
            if number and any(likeness[number]):
                kept.append(self._as_lesson(lesson, section, number))
                minutes += shapes[number].minutes
        left_out = []
        while minutes < least and (number := _shape_to_add(shapes, least - minutes)):
            left_out.append(LeftOut(section.name, shapes[number].duration, number))
            minutes += shapes[number].minutes
        return kept, left_out

    def _as_lesson(self, old: Placement, section: Section, number: int) -> Placement:
        before = self._old_sections.get(section.name)
        had = [*old.professors, *(before.professors if before else ())]
        new = placed_like(self._problem, section, number, old._replace(professors=had))
        rooms: list[str | None] = []
        for choices in self._problem.room_choices(section, section.lessons[number - 1]):
            spare = [each for each in choices if each is None or each not in rooms]
            own = (each for each in spare if each in (old.room, *old.other_rooms))
            free = (each for each in spare if self._is_free(each, new))
            rooms.append(next(iter([*own, *free, *spare]), None))
        new = new._replace(room=rooms[0], other_rooms=rooms[1:])
        self._book_rooms(new)
        return new

    def _book_rooms(self, lesson: Placement) -> None:
        for room in lesson.rooms:
            self._in_room.setdefault(room, []).append(lesson)

    def _is_free(self, room: str | None, lesson: Placement) -> bool:
        there = self._in_room.get(room, ()) if room else ()
        at_once = (each for each in there if each.start < lesson.end and lesson.start < each.end)
        return not any(share_a_week(each.weeks, lesson.weeks) for each in at_once)


def _frame(problem: Problem) -> object:
    """What, besides a section itself, decides whether its placements are valid ones."""
    return problem.days, problem.weeks, problem.rooms


def _likeness(placement: Placement, lesson: Lesson) -> tuple[bool, bool]:
    return placement.duration == lesson.duration, placement.start in lesson.starts


def _shape_to_add(shapes: dict[int, Lesson], lacking: int) -> int | None:
    """The number of the shortest shape that the lacking minutes are a multiple of, if any is."""
    ranks = {n: (lacking % each.minutes != 0, each.minutes) for n, each in shapes.items()}
    return min(ranks, key=ranks.__getitem__, default=None)
