"""The pieces that an event may be cut into, as the lessons of one or more sections."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from typing import NamedTuple

from horarios_sat.formats.foreign import Namer
from horarios_sat.formats.xhstt.archive import title
from horarios_sat.formats.xhstt.instance import Instance, XhsttEvent
from horarios_sat.model.parts import Choice, Lesson, Section, Subject, usable_sizes

# Only these can tell a long piece from short ones in a row.
_ABOUT_PIECES = ("SplitEvents", "DistributeSplitEvents", "PreferTimes", "SpreadEvents")


class PieceShape(NamedTuple):
    """The pieces of `length` times that last equally many minutes, or that have no time."""

    length: int
    lesson: Lesson
    timed: bool


def _may_lack_time(event: XhsttEvent) -> bool:
    return event.time is None and not event.required("AssignTime")


def events_without_overlap(instance: Instance) -> set[XhsttEvent]:
    """Events whose pieces the required constraints keep apart."""
    events = instance.events.values()
    found = {event for event in events if any(each.exclusive for each in event.resources)}
    if not instance.has_open_roles:
        # Finding more would rename sections, which stored timetables refer to.
        return found
    types = instance.resources_of_type
    exclusive = {name for name, own in types.items() if all(each.exclusive for each in own)}
    required = [each for each in instance.constraints if each.required]
    for constraint in (each for each in required if each.kind == "AvoidSplitAssignments"):
        for event in (event for group in constraint.points for event in group):
            # If the role is always filled, all the pieces have the same resource.
            role = event.named_roles.get(constraint.role)
            if role and role.type in exclusive and role.must_be_filled:
                found.add(event)
    for group in (own for each in required if each.kind == "LinkEvents" for own in each.points):
        # An event must occupy as many times as any that it is linked to.
        times = max((e.duration for e in group if e in found and not _may_lack_time(e)), default=0)
        found.update(event for event in group if event.duration <= times)
    return found


class Pieces:
    """The ways to cut one event.

    A section's lessons never overlap, so an event whose pieces may overlap gets a section for each.
    """

    def __init__(self, instance: Instance, event: XhsttEvent, never_overlap: bool) -> None:
        self.event = event
        self._archive, self._times = instance.archive, instance.times
        self.may_lack_time = _may_lack_time(event)
        self.in_singles = event.time is None and not any(
            c.kind in _ABOUT_PIECES for c in event.constraints
        )
        self._never_overlap = never_overlap
        self.lengths = self._lengths()
        self.shapes: list[PieceShape] = []
        self.names: list[str] = []

    def _lengths(self) -> range:
        event, number = self.event, self._archive.number
        shortest = 1
        longest = 1 if self.in_singles else event.duration
        whole = event.time is not None and self._never_overlap
        for split in event.required("SplitEvents"):
            shortest = max(shortest, number(split, "MinimumDuration"))
            longest = min(longest, number(split, "MaximumDuration"))
            whole |= number(split, "MaximumAmount") <= 1
        return range(max(shortest, event.duration if whole else 1), longest + 1)

    @property
    def most(self) -> int:
        """The greatest number of pieces that the event can have."""
        return max(1, self.event.duration // self.lengths.start)

    @property
    def most_sections(self) -> int:
        return 1 if self._never_overlap else self.most

    @property
    def most_starts(self) -> int:
        places = len(self._times.all) + (self.event.duration if self.may_lack_time else 0)
        return self.most_sections * len(self.lengths) * places

    def find_shapes(self, blank: Callable[[int], Lesson], untimed: Sequence[int]) -> None:
        """Fills in `shapes`. A piece with no time lasts a minute, at a moment of `untimed`.

        `blank` gives the lesson for a piece of some length, with its choices but with no starts.
        """
        times, shapes = self._times, []
        preferences = [
            (self._archive.number(each, "Duration", default=0), times.listed(each))
            for each in self.event.required("PreferTimes")
        ]
        for length in self.lengths:
            starts = {self.event.time} if self.event.time is not None else set(times.all)
            for only_for, preferred in preferences:
                if self.event.time is None and only_for in (0, length):
                    starts &= preferred
            by_span: dict[int, list[int]] = {}
            for start in starts.intersection(range(len(times.all) - length + 1)):
                by_span.setdefault(times.span(start, length), []).append(times.moments[start])
            worth = length * times.period
            for span, moments in sorted(by_span.items()):
                counts_for = None if span == worth else worth
                lesson = replace(blank(length), duration=span, starts=moments, worth=counts_for)
                shapes.append(PieceShape(length, lesson, True))
            if untimed:
                lesson = replace(blank(length), duration=1, starts=untimed, worth=worth)
                shapes.append(PieceShape(length, lesson, False))
        usable = usable_sizes(
            [each.length for each in shapes], self.event.duration, self.event.duration
        )
        self.shapes = [shape for shape in shapes if shape.length in usable]
        if not self.shapes:
            # No cut is possible, which a lesson with no starts says.
            self.shapes = [PieceShape(self.event.duration, blank(self.event.duration), True)]

    @property
    def load(self) -> int:
        return self.event.duration * self._times.period

    @property
    def is_split(self) -> bool:
        return len(self.shapes) > 1 or self.shapes[0].lesson.worth is not None

    @property
    def stays_within_times(self) -> bool:
        """Whether its lessons take no minute but those of the instance's times."""
        return all(shape.timed and not shape.lesson.worth for shape in self.shapes)

    def sections(
        self, namer: Namer, professors: Sequence[str], choices: Sequence[Choice]
    ) -> Iterator[Section]:
        lessons = [each.lesson for each in self.shapes]
        source = self._archive.source(self.event.element)
        most = self.event.duration // self.shapes[0].length
        self.names = [
            namer(title(self.event.element)) for _ in range(min(self.most_sections, most))
        ]
        load: int | tuple[int, int] | None = None
        if self.is_split:
            load = self.load if len(self.names) == 1 else (0, self.load)
        else:
            lessons *= most // len(self.names)
        for name in self.names:
            yield Section(
                name, professors, lessons, load=load, professor_choices=choices, source=source
            )

    def lessons(self, wanted: Callable[[int], bool] = lambda _: True) -> list[Subject]:
        """The lessons of the pieces whose length is `wanted`, as subjects."""
        numbers = [number for number, each in enumerate(self.shapes, 1) if wanted(each.length)]
        if len(numbers) == len(self.shapes):
            return list(map(Subject.section, self.names))
        return [Subject.section(name, number) for name in self.names for number in numbers]
