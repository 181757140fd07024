"""Finds out what each rule is about, by running its `limit` on a draft with no lessons.

The search takes its shortcuts from the result, so a rule's author need not know of them.
"""

from collections.abc import Callable, Collection, Iterator, Sequence
from dataclasses import dataclass

from horarios_sat.model.parts import Room, Section, Subject, professor_of
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import Interval
from horarios_sat.model.weeks import Weeks
from horarios_sat.network.limits import Case
from horarios_sat.network.network import Network
from horarios_sat.network.spans import Span
from horarios_sat.rules.base import Rule
from horarios_sat.rules.batch import Batch
from horarios_sat.rules.cases import CaseKey
from horarios_sat.rules.draft import Cases, Draft, Offends, Trait
from horarios_sat.rules.weekly import add_limits


@dataclass(slots=True)
class Survey:
    """A summary of what one rule's `limit` asks for."""

    # The sets of lessons, and of rooms, that the rule asks about. Two lessons or rooms are
    # interchangeable if each set has both or neither.
    lesson_sets: list[Sequence[Subject]]
    room_sets: tuple[frozenset[str], ...] = ()
    # The subjects whose closed times the rule's meaning depends on.
    reads: tuple[Subject, ...] = ()
    # The rule's calls to `Draft.forbid`, `close`, `keep_apart` and `one_a_day`, in that order. A
    # ban on a professor holds by itself only of the lessons that are surely theirs.
    bans: tuple[tuple[CaseKey, Offends, Sequence[Subject]], ...] = ()
    closings: tuple[tuple[str, Sequence[Interval]], ...] = ()
    exclusions: tuple[Sequence[Subject], ...] = ()
    once_a_day: tuple[Subject, ...] = ()
    # Its calls to `note_weekly_load`, and whether it called `left_out`.
    weekly_loads: tuple[tuple[CaseKey, str, int, int | None], ...] = ()
    leaves_out: bool = False
    # Whether the rule says anything more than those bans, closings and exclusions.
    needs_network: bool = False


class Surveyor(Draft):
    """A draft that has no lessons, and records the calls that a rule makes to it."""

    def __init__(self, problem: ProblemData) -> None:
        super().__init__(problem, Network(), lambda _: [])
        self._found = Survey([])
        self._cases: dict[CaseKey, Case] = {}
        self._has_limited_weeks = False

    def survey(self, rule: Rule) -> Survey:
        self._found = Survey([rule.subjects])
        for remembered in (self._cases, self._days, self._daily, self._timelines):
            remembered.clear()
        self._has_limited_weeks = False
        add_limits(rule, self, self._case)
        found = self._found
        found.needs_network |= any(case.limits for case in self._cases.values())
        if self._has_limited_weeks:
            # The shortcuts hold in every week, so this rule has none.
            closed = (frozenset([room]) for room, _ in found.closings)
            rooms = (*found.room_sets, *closed)
            return Survey(found.lesson_sets, rooms, found.reads, needs_network=True)
        return found

    def in_weeks(self, weeks: Weeks) -> Draft:
        return self

    def note_limited_weeks(self) -> None:
        self._has_limited_weeks = True

    def note_weekly_load(self, case: Case, professor: str, least: int, most: int | None) -> None:
        self._found.weekly_loads += ((self._key_of(case), professor, least, most),)

    def left_out(self, subject: Subject) -> list[tuple[int, int]]:
        self._found.leaves_out = True
        return super().left_out(subject)

    def _may_be_chosen(self, subjects: Sequence[Subject]) -> bool:
        """Whether the solver chooses which lessons some of the subjects have."""
        candidates = self.problem.candidates
        return bool(candidates) and any(professor_of(each) in candidates for each in subjects)

    def _case(self, key: CaseKey) -> Case:
        return self._cases.setdefault(key, Case(self.network, None))

    def _key_of(self, case: Case) -> CaseKey:
        return next(key for key, each in self._cases.items() if each is case)

    def batches(self, *subjects: Subject) -> list[Batch]:
        self._found.needs_network = True
        self._found.lesson_sets.append(subjects)
        return []

    def closed_times(self, subject: Subject) -> Sequence[Interval]:
        self._found.reads += (subject,)
        return ()

    def options_in(self, rooms: Collection[str], *subjects: Subject) -> list[Span]:
        self._found.room_sets += (frozenset(rooms),)
        return self.options(*subjects)

    options_outside = options_using = options_in

    def options_by_room(
        self, trait: Callable[[Room], Trait], *subjects: Subject
    ) -> Iterator[tuple[Trait, Section, Sequence[Span]]]:
        lessons = (pair for each in subjects for pair in self.problem.lessons_of(each))
        choices = {self.problem.rooms_for(*pair) for pair in lessons}
        alike: dict[Trait, set[str]] = {}
        for name in {name for choice in choices for name in choice if name}:
            alike.setdefault(trait(self.problem.room(name)), set()).add(name)
        self._found.room_sets += tuple(map(frozenset, alike.values()))
        return super().options_by_room(trait, *subjects)

    def forbid(self, case: Case, offends: Offends, *subjects: Subject) -> None:
        self._found.lesson_sets.append(subjects)
        self._found.bans += ((self._key_of(case), offends, subjects),)
        self._found.needs_network |= self._may_be_chosen(subjects)

    def close(self, case: Case, room: str, times: Sequence[Interval]) -> None:
        self._found.closings += ((room, times),)

    def keep_apart(self, case: Case, *subjects: Subject) -> None:
        if any(subject.number for subject in subjects):
            self.batches(*subjects)
        else:
            self._found.exclusions += (subjects,)

    def one_a_day(self, case: Cases, *subjects: Subject) -> None:
        self.batches(*subjects)
        self._found.once_a_day += subjects
