"""What a rule asks of a draft, learnt by letting it speak to one with no lessons.

The search reads its shortcuts from this, so a rule's author need know none of them.
"""

from collections.abc import Callable, Collection, Iterator, Sequence

from horarios_sat.model.catalogue import Catalogue
from horarios_sat.model.parts import Room, Section, Subject
from horarios_sat.model.time import Interval
from horarios_sat.network.limits import Case
from horarios_sat.network.network import Network
from horarios_sat.network.spans import Span
from horarios_sat.rules.base import Rule
from horarios_sat.rules.draft import Batch, Cases, Draft, Offends, Trait


class Survey(Draft):
    def __init__(self, problem: Catalogue, rule: Rule) -> None:
        super().__init__(problem, Network(), lambda _: [])
        # Lessons, and rooms, are interchangeable if each of these has both or neither.
        self.lesson_sets: list[Sequence[Subject]] = [rule.subjects]
        self.room_sets: list[frozenset[str]] = []
        # The subjects whose closed times the rule's meaning depends on.
        self.reads: list[Subject] = []
        self.bans: list[tuple[int, Offends, Sequence[Subject]]] = []
        self.closings: list[tuple[str, Sequence[Interval]]] = []
        self.exclusions: list[Sequence[Subject]] = []
        self.once_a_day: list[Subject] = []
        # Whether the rule says anything but bans, closings and exclusions of whole sections.
        self.says_more = False
        self._cases: dict[int, Case] = {}
        rule.limit(self, self._case)
        self.says_more |= any(case.limits for case in self._cases.values())

    def _case(self, number: int) -> Case:
        return self._cases.setdefault(number, Case(self.network, None))

    def batches(self, *subjects: Subject) -> list[Batch]:
        self.says_more = True
        self.lesson_sets.append(subjects)
        return []

    def closed_times(self, subject: Subject) -> Sequence[Interval]:
        self.reads.append(subject)
        return ()

    def options_in(self, rooms: Collection[str], *subjects: Subject) -> list[Span]:
        self.room_sets.append(frozenset(rooms))
        return self.options(*subjects)

    options_outside = options_in

    def options_by_room(
        self, trait: Callable[[Room], Trait], *subjects: Subject
    ) -> Iterator[tuple[Trait, Section, Sequence[Span]]]:
        lessons = (pair for each in subjects for pair in self.problem.lessons_of(each))
        choices = {self.problem.rooms_for(*pair) for pair in lessons}
        alike: dict[Trait, set[str]] = {}
        for name in {name for choice in choices for name in choice if name}:
            alike.setdefault(trait(self.problem.room(name)), set()).add(name)
        self.room_sets += map(frozenset, alike.values())
        return super().options_by_room(trait, *subjects)

    def forbid(self, case: Case, offends: Offends, *subjects: Subject) -> None:
        number = next(number for number, each in self._cases.items() if each is case)
        self.lesson_sets.append(subjects)
        self.bans.append((number, offends, subjects))

    def close(self, case: Case, room: str, times: Sequence[Interval]) -> None:
        self.closings.append((room, times))

    def keep_apart(self, case: Case, *subjects: Subject) -> None:
        if any(subject.number for subject in subjects):
            self.batches(*subjects)
        else:
            self.exclusions.append(subjects)

    def one_a_day(self, case: Cases, *subjects: Subject) -> None:
        self.batches(*subjects)
        self.once_a_day += subjects
