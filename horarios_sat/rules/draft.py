"""What a rule's limits are written against: a timetable whose lessons are still literals."""

import weakref
from bisect import bisect_left
from collections.abc import Callable, Collection, Hashable, Iterable, Iterator, Sequence
from typing import TypeVar

from horarios_sat.model import sizes
from horarios_sat.model.language import tr
from horarios_sat.model.parts import Room, Section, Subject, professor_of
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import DAY, Interval, touches
from horarios_sat.model.weeks import Weeks
from horarios_sat.network.gates import SizeLimitExceeded
from horarios_sat.network.limits import Case
from horarios_sat.network.network import Network
from horarios_sat.network.spans import Span, Timeline, by_extent, limit_overlap, thinned
from horarios_sat.rules.batch import Batch, either, least_minutes
from horarios_sat.rules.cases import CaseKey, on_day

# Whether a lesson with this start and end breaks a rule.
Offends = Callable[[int, int], bool]
# Gives the case of the rule that has a key. The direct check's `Breach` has the same key.
Cases = Callable[[CaseKey], Case]
Trait = TypeVar("Trait", bound=Hashable)


class Draft:
    """An undecided timetable. It is to `Rule.limit` what an `Agenda` is to `Rule.check`.

    A lesson that is already placed has one option, whose literal is TRUE. A lesson that is not in
    the network has no options. The draft has the lessons that run in any of its `weeks`, and
    `whole` is the draft of all weeks.
    """

    def __init__(
        self, problem: ProblemData, network: Network, batches_of: Callable[[Subject], list[Batch]]
    ) -> None:
        """`batches_of` gives all the lessons that a subject may have, whatever is chosen."""
        self.problem = problem
        self.network = network
        self.weeks: Weeks = None
        self._whole: Callable[[], Draft | None] = weakref.ref(self)
        self._batches_of = batches_of
        self._views: dict[Weeks, Draft] = {}
        self._taught: dict[tuple[Batch, str], Batch | None] = {}
        self._in_weeks: dict[Batch, Batch | None] = {}
        self._days: dict[tuple[Subject, ...], dict[int, list[Span]]] = {}
        self._timelines: dict[tuple[tuple[Subject, ...], int], Timeline] = {}
        self._daily: dict[tuple[tuple[Subject, ...], int], dict[int, Timeline]] = {}

    @property
    def whole(self) -> "Draft":
        # The reference is weak, so that a draft and its network are freed as soon as dropped.
        return self._whole() or self

    def in_weeks(self, weeks: Weeks) -> "Draft":
        whole = self.whole
        if weeks is not None and weeks not in whole._views:
            view = whole._views[weeks] = Draft(self.problem, self.network, self._batches_of)
            view.weeks, view._whole, view._taught = weeks, whole._whole, whole._taught
        return whole._views.get(weeks, whole)

    def batches(self, *subjects: Subject) -> list[Batch]:
        if len(subjects) == 1:
            return self._own_batches(subjects[0])
        return list({batch: None for each in subjects for batch in self._own_batches(each)})

    def _own_batches(self, subject: Subject) -> list[Batch]:
        batches = self._batches_of(subject)
        professor = professor_of(subject) if self.problem.candidates else None
        if professor is not None and professor in self.problem.candidates:
            for batch in batches:
                if (batch, professor) not in self._taught:
                    self._taught[batch, professor] = batch.taught_by(self.network, professor)
            batches = [own for each in batches if (own := self._taught[each, professor])]
        return self.in_own_weeks(batches)

    def in_own_weeks(self, batches: list[Batch]) -> list[Batch]:
        """What the batches have in this draft's weeks."""
        if self.weeks is None:
            return batches
        for batch in batches:
            if batch not in self._in_weeks:
                self._in_weeks[batch] = batch.during(self.network, self.weeks)
        return [own for each in batches if (own := self._in_weeks[each])]

    def has_any(self, *subjects: Subject) -> int:
        """A literal that is true when the subjects have a lesson at all."""
        return self.network.any_of(each.presence(self.network) for each in self.batches(*subjects))

    def closed_times(self, subject: Subject) -> Sequence[Interval]:
        return self.problem.closed_times(subject)

    def most_lessons(self, *subjects: Subject) -> int:
        return sum(batch.most for batch in self.batches(*subjects))

    def least_minutes(self, *subjects: Subject) -> int:
        return least_minutes(self.batches(*subjects))

    def options(self, *subjects: Subject) -> list[Span]:
        found: list[Span] = []
        for batch in self.batches(*subjects):
            found += batch.options
        return found

    def options_in(self, rooms: Collection[str], *subjects: Subject) -> list[Span]:
        """The options of having one of these rooms as the first."""
        return [
            option
            for batch in self.batches(*subjects)
            for alike, options in batch.in_rooms.items()
            if alike and alike[0] in rooms
            for option in batch.taking(self.network, options)
        ]

    def options_using(self, rooms: Collection[str], *subjects: Subject) -> list[Span]:
        """The options of taking any of these rooms, as the first or as another."""
        found: list[Span] = []
        for batch in self.batches(*subjects):
            ways = [
                options
                for by_rooms in (batch.in_rooms, *batch.in_other_rooms)
                for alike, options in by_rooms.items()
                if alike and alike[0] in rooms
            ]
            if batch.in_other_rooms:
                ways = [either(self.network, ways)]
            found += (option for each in ways for option in batch.taking(self.network, each))
        return found

    def options_outside(self, rooms: Collection[str], *subjects: Subject) -> list[Span]:
        """The options of having another room as the first, or none."""
        return [
            option
            for batch in self.batches(*subjects)
            for alike, options in batch.in_rooms.items()
            if not (alike and alike[0] in rooms)
            for option in batch.taking(self.network, options)
        ]

    def options_by_room(
        self, trait: Callable[[Room], Trait], *subjects: Subject
    ) -> Iterator[tuple[Trait, Section, Sequence[Span]]]:
        """The options of having each room as the first, with its `trait` and the section.

        The trait must be all that the rule needs to know of a room, since rooms that have the same
        one may be treated as interchangeable.
        """
        for batch in self.batches(*subjects):
            for alike, options in batch.in_rooms.items():
                if alike:
                    room = self.problem.room(alike[0])
                    yield trait(room), batch.section, batch.taking(self.network, options)

    def options_by_day(self, *subjects: Subject) -> dict[int, list[Span]]:
        if subjects not in self._days:
            self._days[subjects] = on_each_day(self.options(*subjects))
        return self._days[subjects]

    def days_worked(self, *subjects: Subject) -> dict[int, int]:
        """For each day, a literal that is true when a lesson starts on it."""
        days = self.options_by_day(*subjects)
        return {day: self.network.any_of(literals_of(options)) for day, options in days.items()}

    def running(self, *subjects: Subject, tail: int = 0) -> list[Span]:
        """Spans such that the true ones over any moment number the lessons running then."""
        found: list[Span] = []
        for batch in self.batches(*subjects):
            found += thinned(self.network, batch.options, tail)
        return found

    def timeline(self, *subjects: Subject, tail: int = 0) -> Timeline:
        """When any lesson is running, if each lasts `tail` minutes more."""
        if (subjects, tail) not in self._timelines:
            self._limit_moments(*subjects)
            spans = self.running(*subjects, tail=tail)
            self._timelines[subjects, tail] = Timeline(self.network, spans)
        return self._timelines[subjects, tail]

    def daily_timelines(self, *subjects: Subject, tail: int = 0) -> dict[int, Timeline]:
        """When each day's lessons are running, if each lasts `tail` minutes more."""
        if (subjects, tail) not in self._daily:
            self._limit_moments(*subjects)
            days: dict[int, list[Span]] = {}
            for batch in self.batches(*subjects):
                for day, options in on_each_day(batch.options).items():
                    days.setdefault(day, []).extend(thinned(self.network, options, tail))
            self._daily[subjects, tail] = {
                day: Timeline(self.network, days[day]) for day in sorted(days)
            }
        return self._daily[subjects, tail]

    def _limit_moments(self, *subjects: Subject) -> None:
        """Refuses too many different starts, since each one adds some twenty clauses."""
        options = self.options(*subjects)
        if len({start for _, start, _ in options}) > sizes.MAX_MOMENTS:
            raise SizeLimitExceeded(
                sizes.MAX_MOMENTS, tr("different starts for a rule on busy or idle time")
            )

    # `Surveyor` overrides the rest, so that the search can learn what rules say in this way without
    # building a network.

    def note_limited_weeks(self) -> None:
        """Says that the rule does not apply in all weeks."""

    def note_weekly_load(self, case: Case, professor: str, least: int, most: int | None) -> None:
        """Says that the case's limits keep the professor's weekly minutes in that range."""

    def left_out(self, subject: Subject) -> list[tuple[int, int]]:
        """A literal for each lesson that may be left out, with its minutes.

        Lessons may be left out only if some rule asks this.
        """
        batches = self.batches(subject)
        return [(literal, each.lesson.duration) for each in batches for literal in each.left_out]

    def forbid(self, case: Case, offends: Offends, *subjects: Subject) -> None:
        """Adds 1 for each lesson that offends."""
        options = self.options(*subjects)
        case.at_most([literal for literal, start, end in options if offends(start, end)], 0)

    def close(self, case: Case, room: str, times: Sequence[Interval]) -> None:
        """Adds 1 for each lesson in the room at any of these times."""
        options = self.options_using([room], Subject.room(room))
        case.at_most([literal for literal, start, end in options if touches(start, end, times)], 0)

    def keep_apart(self, case: Case, *subjects: Subject) -> None:
        """Adds 1 for every two lessons that overlap."""
        if not case.graded:
            limit_overlap(self.network, case, self.running(*subjects), 1)
            return
        literals_at = by_extent(self.options(*subjects))
        extents = sorted(literals_at)
        for index, (start, end) in enumerate(extents):
            later = extents[index + 1 : bisect_left(extents, (end, 0))]
            own = literals_at[start, end]
            case.pairs_among(own, len(own))
            case.pairs_between(own, [each for extent in later for each in literals_at[extent]])

    def one_a_day(self, case: Cases, *subjects: Subject) -> None:
        """Adds 1 to a day's case for every two lessons on it."""
        most = self.most_lessons(*subjects)
        for day, options in self.options_by_day(*subjects).items():
            case(on_day(day)).pairs_among(literals_of(options), most)


def literals_of(options: Iterable[Span]) -> list[int]:
    return [literal for literal, _, _ in options]


def on_each_day(options: Iterable[Span]) -> dict[int, list[Span]]:
    days: dict[int, list[Span]] = {}
    for option in options:
        days.setdefault(option[1] // DAY + 1, []).append(option)
    return dict(sorted(days.items()))


def new_options(network: Network, starts: Sequence[int], duration: int) -> list[Span]:
    """Makes a new input of the network for each start."""
    ends = [start + duration for start in starts]
    return list(zip(network.inputs(len(starts)), starts, ends, strict=True))
