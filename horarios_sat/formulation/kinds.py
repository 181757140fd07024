"""The search's units: identical lessons, what each must choose, and where one was put."""

from collections.abc import Mapping, Sequence
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from horarios_sat.model.parts import Section
from horarios_sat.model.time import Interval, touches
from horarios_sat.model.weeks import Weeks, share_a_week
from horarios_sat.network.spans import Span
from horarios_sat.rules.batch import Batch

# In place of a start, for a lesson that a partial timetable leaves out.
NO_START = -1


class Pool:
    """Resources that no lesson or rule tells apart: some rooms, or one professor.

    The search only counts how many are in use, so it never tries their permutations. `sections`
    are all that may use the pool, including those whose own professor it is. A supervisor's pool
    `is_unlimited`: any number of lessons may use it at once.
    """

    __slots__ = ("closed", "is_professor", "is_unlimited", "names", "sections")

    def __init__(
        self,
        names: tuple[str, ...],
        closed: Sequence[Interval] = (),
        is_professor: bool = False,
        is_unlimited: bool = False,
    ) -> None:
        self.names = names
        self.closed = closed
        self.is_professor = is_professor
        self.is_unlimited = is_unlimited
        self.sections: list[int] = []


# What a lesson may choose: a pool, or `None` for no resource; or else some weeks.
Pick = Pool | Weeks
# For each candidate of a requirement, the options of taking it.
Takes = Mapping[Pick, Sequence[Span]]


def names_in(pick: Pick) -> tuple[str, ...]:
    return pick.names if isinstance(pick, Pool) else ()


class Requirement(NamedTuple):
    """Something that a lesson needs one of. If it `is_tied`, its whole section takes the same."""

    what: Literal["room", "professor", "weeks"]
    candidates: Sequence[Pick]
    is_tied: bool = False

    @property
    def pools(self) -> list[Pool]:
        return [each for each in self.candidates if isinstance(each, Pool)]

    def open_candidates(self, start: int, end: int) -> list[Pick]:
        return [
            each
            for each in self.candidates
            if not (isinstance(each, Pool) and touches(start, end, each.closed))
        ]


class Kind:
    """A section's identical lessons. They share their literals, which removes their symmetry.

    There are `count` of them, and `numbers` says which of the section's lessons they are. Each
    shape of a split section is a kind too, with a `count` of 0 and up to `most` lessons.

    They run in one of the sets of `weeks`. Their `requirements` are in this order: the section's
    choices of professor, the choice of weeks, the rooms, and the lesson's choices of professor. So
    a tied one has the same position, called its slot, in all the section's kinds.
    """

    __slots__ = (
        "count",
        "duration",
        "lesson",
        "most",
        "numbers",
        "owner",
        "requirements",
        "runs_always",
        "section",
        "starts",
        "weeks",
    )

    def __init__(
        self, position: int, section: Section, numbers: Sequence[int], weeks: Sequence[Weeks]
    ) -> None:
        self.section = position
        self.owner = section
        self.lesson = section.lessons[numbers[0] - 1]
        self.numbers = numbers
        self.duration = self.lesson.duration
        self.count = 0 if section.is_split else len(numbers)
        self.most = self.count or section.load_range[1] // self.lesson.minutes
        self.starts = self.lesson.starts
        self.weeks = weeks
        self.runs_always = weeks == (None,)
        self.requirements: Sequence[Requirement] = ()

    def fewest_weeks(self, all_weeks: int) -> int:
        if self.runs_always:
            return all_weeks
        return min(all_weeks if each is None else len(each) for each in self.weeks)

    def surely_runs_in(self, week: int) -> bool:
        return all(share_a_week(each, (week,)) for each in self.weeks)

    def batch(
        self,
        options: Sequence[Span] = (),
        takes: Sequence[Takes] = (),
        left_out: Sequence[int] = (),
    ) -> Batch:
        """The kind as the rules see it, with these options, and `takes` for each requirement."""
        in_weeks = {self.weeks[0]: options}
        in_rooms, with_professors = [], []
        for requirement, take in zip(self.requirements, takes, strict=False):
            if requirement.what == "room":
                in_rooms.append({names_in(pick): own for pick, own in take.items()})
            elif requirement.what == "professor":
                with_professors.append({first_name(pick): own for pick, own in take.items()})
            else:
                in_weeks = {weeks: take.get(weeks, ()) for weeks in self.weeks}
        first_room, *other_rooms = in_rooms or [{(): options}]
        return Batch(
            self.owner,
            self.lesson,
            self.count,
            self.most,
            options,
            in_weeks,
            first_room,
            other_rooms,
            with_professors,
            left_out,
        )

    def minutes_covered(self, starts: Sequence[int]) -> int:
        """How much time lessons at these sorted starts could take between them."""
        return _minutes_covered(tuple(starts), self.duration)


@lru_cache(maxsize=256)
def _minutes_covered(starts: tuple[int, ...], duration: int) -> int:
    """Most of a school's kinds have one of a few lists of starts."""
    steps = (min(later - earlier, duration) for earlier, later in pairwise(starts))
    return sum(steps) + duration if starts else 0


def first_name(pick: Pick) -> str | None:
    return pick.names[0] if isinstance(pick, Pool) else None


class Booking(NamedTuple):
    """Where the search has put one lesson, and its pick for each of its kind's requirements.

    One that is left out has `NO_START` and no picks.
    """

    kind: Kind
    start: int
    picks: tuple[Pick, ...] = ()

    @property
    def weeks(self) -> Weeks:
        if len(self.kind.weeks) == 1 or not self.picks:
            return self.kind.weeks[0]
        pick = self.picks[len(self.kind.owner.professor_choices)]
        assert not isinstance(pick, Pool)
        return pick


# The bookings of each placed section, by the section's position in the problem.
Plan = dict[int, tuple[Booking, ...]]
