"""Moving one lesson by hand: where it can go, and what that does to the others."""

from collections.abc import Collection, Iterator, Sequence
from typing import NamedTuple

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.parts import Lesson, Subject
from horarios_sat.model.placement import LeftOut, Placement
from horarios_sat.model.time import at, touches
from horarios_sat.model.weeks import share_a_week
from horarios_sat.problem.adjustments import Pin, is_pinned
from horarios_sat.problem.fault import as_shown
from horarios_sat.problem.identification import identify_section
from horarios_sat.problem.matching import placed_like
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution

_MOST_STARTS = 400


class Move(NamedTuple):
    """Each lesson as it was and as it will be, the one that was picked up first.

    If that was `left_out`, it is the only new one, and the old ones are left out in its place.
    """

    old: Sequence[Placement]
    new: Sequence[Placement]
    left_out: LeftOut | None = None

    @property
    def others(self) -> Sequence[Placement]:
        """The lessons that make way, where they were."""
        return self.old if self.left_out else self.old[1:]

    def applied(self, lessons: Sequence[Placement]) -> list[Placement]:
        kept = list(lessons)
        for each in self.old:
            kept.remove(each)
        return [*kept, *self.new]

    def then_left_out(self, before: Sequence[LeftOut]) -> list[LeftOut]:
        after = list(before)
        if self.left_out:
            after.remove(self.left_out)
            after += (LeftOut(each.section, each.duration, each.number) for each in self.old)
        return after

    def only(self, lessons: Collection[Placement]) -> "Move":
        """The part of the move that concerns these lessons."""
        old = [each for each in self.old if each in lessons]
        return Move(old, [each for each in self.new if each in lessons])


class Mover:
    """The timetable's lessons must be of the problem's sections, as `check` gives them."""

    def __init__(self, problem: Problem, timetable: Solution) -> None:
        self.problem = problem
        self.timetable = timetable
        self.agenda = Agenda(problem, timetable.sections)
        # For each section, the groups that it is within: its own, and those that they are parts of.
        self._groups: dict[str, list[Subject]] = {}
        for group in problem.groups:
            for name in problem.divisions.sections_within(group.name):
                self._groups.setdefault(name, []).append(Subject.group(group.name))

    def owners(self, lesson: Placement) -> list[Subject]:
        """The groups, professors and section in whose weeks the lesson may clash with another."""
        owners = list(self._groups.get(lesson.section, ()))
        professors = map(Subject.professor, self.agenda.professors(lesson))
        owners += filter(self.problem.is_exclusive, professors)
        # A professor of the whole section already keeps its lessons apart.
        if not self.problem.exclusive_professors(self.problem.section(lesson.section)):
            owners.append(Subject.section(lesson.section))
        return owners

    def starts(self, lesson: Placement | LeftOut) -> list[int]:
        """The starts to offer: those of its section's lessons, and those of the periods."""
        problem, own = self.problem, self.problem.section(lesson.section).lessons
        starts = {start for each in own for start in each.starts}
        days = range(1, problem.days + 1)
        starts |= {at(day, 0, each.start) for day in days for each in problem.time_names.periods}
        # If there are too many to show, only those on a coarser grid of minutes are kept.
        for step in (1, 5, 15, 30, 60):
            shown = {each for each in starts if each % step == 0}
            if len(shown) <= _MOST_STARTS:
                break
        return sorted({lesson.start, *shown} if isinstance(lesson, Placement) else shown)

    def move(self, lesson: Placement | LeftOut, start: int, pins: Collection[Pin] = ()) -> Move:
        """Moves the lesson, and swaps it with those of its class that lie within its new time.

        Those that are pinned stay, and so do those that may run beside it.
        """
        if isinstance(lesson, LeftOut):
            return self._placing(lesson, start, pins)
        if start == lesson.start:
            return Move([lesson], [lesson])
        moved = self._at(lesson, start)
        others = self._of_its_class(lesson)
        others.remove(lesson)
        old, new = [lesson], [moved]
        for other in others:
            is_within = start <= other.start and other.end <= moved.end
            if is_within and self._excludes(lesson, other) and not is_pinned(other, pins):
                # A double that slides by one period leaves only one period free.
                step = start - lesson.start
                shift = max(abs(step), lesson.duration) * (1 if step > 0 else -1)
                old.append(other)
                new.append(self._at(other, max(0, self._nearest(other, other.start - shift))))
        return Move(old, list(self._with_rooms(old, new)))

    def _placing(self, lesson: LeftOut, start: int, pins: Collection[Pin]) -> Move:
        """A lesson that was left out takes its section's weeks and professors, and a free room."""
        problem, section = self.problem, self.problem.section(lesson.section)
        siblings = self.timetable.sections.get(section.name, ())
        missing = identify_section(problem, section, siblings, [lesson]).left_out
        number = next((each.number for each in missing if each.number), 1)
        like = siblings[0] if siblings else Placement(section.name, start, lesson.duration)
        placed = placed_like(problem, section, number, like._replace(start=start))
        choices = problem.room_choices(section, section.lessons[number - 1])
        room, *other_rooms = (next(iter(each), None) for each in choices)
        (placed,) = as_shown(problem, [placed._replace(room=room, other_rooms=other_rooms)])
        placed = self._at(placed, start)
        displaced = [
            other
            for other in self._of_its_class(placed)
            if other.section != placed.section
            and other.start < placed.end
            and start < other.end
            and self._excludes(placed, other)
            and not is_pinned(other, pins)
        ]
        return Move(displaced, list(self._with_rooms(displaced, [placed])), lesson)

    def _of_its_class(self, lesson: Placement) -> list[Placement]:
        return list(self.agenda.of(*self._groups.get(lesson.section) or self.owners(lesson)))

    def _excludes(self, lesson: Placement, other: Placement) -> bool:
        """Whether two lessons of one class cannot run at once, given their weeks and parts."""
        if not share_a_week(lesson.weeks, other.weeks):
            return False
        groups = self._groups.get(lesson.section)
        return not groups or any(
            not self.problem.divisions.may_meet_at_once(group.name, lesson.section, other.section)
            for group in groups
            if group in self._groups.get(other.section, ())
        )

    def _shapes(self, lesson: Placement) -> list[Lesson]:
        """The section's lessons that this may be. In a split section, their lengths may differ."""
        section = self.problem.section(lesson.section)
        alike = [each for each in section.lessons if each.duration == lesson.duration]
        if section.is_split:
            return [
                e
                for e in section.lessons
                if any((e.minutes, e.tags) == (a.minutes, a.tags) for a in alike)
            ]
        if lesson.number:
            return [section.lessons[lesson.number - 1]]
        return [e for e in alike if lesson.weeks in self.problem.weeks_for(section, e)]

    def _nearest(self, lesson: Placement, start: int) -> int:
        """The allowed start nearest to this one, which changeovers may have put a little off."""
        starts = (s for each in self._shapes(lesson) for s in each.starts)
        near = (each for each in starts if abs(each - start) <= self.problem.changeover)
        return min(near, key=lambda each: abs(each - start), default=start)

    def _at(self, lesson: Placement, start: int) -> Placement:
        section = self.problem.section(lesson.section)
        fitting = [each for each in self._shapes(lesson) if start in each.starts]
        if not (section.is_split and fitting):
            return lesson._replace(start=start)
        shape = min(fitting, key=lambda each: each.duration != lesson.duration)
        number = lesson.number and section.lessons.index(shape) + 1
        return lesson._replace(start=start, duration=shape.duration, number=number)

    def _with_rooms(
        self, old: Sequence[Placement], new: Sequence[Placement]
    ) -> Iterator[Placement]:
        """Each keeps those of its rooms that are free, and changes the others for free ones."""
        done: list[Placement] = []
        for lesson in new:
            rooms = [lesson.room, *lesson.other_rooms]
            for index, room in enumerate(rooms):
                if room and not self._is_free(room, lesson, old, done):
                    spare = (
                        each for each in self._room_choices(lesson, index) if each not in rooms
                    )
                    free = (each for each in spare if self._is_free(each, lesson, old, done))
                    rooms[index] = next(free, room)
            done.append(lesson._replace(room=rooms[0], other_rooms=rooms[1:]))
            yield done[-1]

    def _room_choices(self, lesson: Placement, index: int) -> Iterator[str]:
        """What may stand in for one of the lesson's rooms, which are counted from 0."""
        section = self.problem.section(lesson.section)
        for shape in self._shapes(lesson):
            choices = self.problem.room_choices(section, shape)
            if index < len(choices):
                yield from filter(None, choices[index])

    def _is_free(
        self,
        room: str,
        lesson: Placement,
        leaving: Sequence[Placement],
        arriving: Sequence[Placement],
    ) -> bool:
        subject = Subject.room(room)
        there = [
            *(e for e in self.agenda.of(subject) if e not in leaving),
            *(e for e in arriving if room in e.rooms),
        ]
        at_once = (each for each in there if each.start < lesson.end and lesson.start < each.end)
        is_taken = any(share_a_week(each.weeks, lesson.weeks) for each in at_once)
        return not is_taken and not touches(
            lesson.start, lesson.end, self.problem.closed_times(subject)
        )
