"""Rules that tie each lesson of a chain to the next. Each chain is a case.

One section alone is the chain of its lessons. Several sections make a chain of their first
lessons, another of their second lessons, and so on.
"""

from abc import abstractmethod
from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import pairwise
from typing import ClassVar

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.language import marked, tr
from horarios_sat.model.names import listed
from horarios_sat.model.parts import EVERYONE, Subject
from horarios_sat.model.placement import Placement, in_time_order
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import DAY
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.network.gates import TRUE
from horarios_sat.network.spans import Span
from horarios_sat.rules.adjacency import followers_of, follows
from horarios_sat.rules.base import Breach, JudgedOnce, Link, Record, split_flaws
from horarios_sat.rules.cases import CaseKey
from horarios_sat.rules.draft import Cases, Draft, literals_of, on_each_day
from horarios_sat.rules.form_words import FormWords


class ChainRule(JudgedOnce, Link):
    """A rule that must hold between each lesson of a chain and the next."""

    sentence: ClassVar[str]

    @abstractmethod
    def holds(self, first: Placement, second: Placement, problem: ProblemData) -> bool:
        """Whether the rule holds between two lessons. The direct check uses this."""

    @abstractmethod
    def ways_to_break(
        self, draft: Draft, first: Sequence[Span], second: Sequence[Span]
    ) -> tuple[list[list[int]], list[list[int]]]:
        """The ways to break the rule between two lessons, given their options.

        A way is a list of literals. If the rule is broken, exactly one way is all true, and
        otherwise none is. The first list of ways goes by the first lesson's options. The second
        says the same by the second lesson's options, and serves as a hint.
        """

    def describe(self, names: TimeNames = PLAIN) -> str:
        return tr(self.sentence, who=self.who)

    def _columns(self, problem: ProblemData) -> list[list[Subject]]:
        """The single lessons of each item in the rule's list."""
        return [
            [
                Subject.section(item.name, number)
                for number in range(1, len(problem.section(item.name).lessons) + 1)
                if item.number in (None, number)
            ]
            for item in self.lessons
        ]

    def _chains(self, problem: ProblemData) -> Sequence[Sequence[Subject]]:
        columns = self._columns(problem)
        return columns if len(columns) == 1 else list(zip(*columns, strict=True))

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        if wrong_kinds := list(super().flaws(problem)):
            return wrong_kinds
        if split := split_flaws(problem, self.lessons):
            return split
        sizes = [len(column) for column in self._columns(problem)]
        if len(set(sizes)) > 1:
            return [
                tr(
                    "pairs lessons off by number, but {who} have {sizes} lessons; name single "
                    "lessons, as in {lessons}#1",
                    who=self.who,
                    sizes=listed(sizes),
                    lessons=self.lessons[0].name,
                )
            ]
        return ()

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        for number, chain in enumerate(self._chains(agenda.problem), 1):
            lessons = [placed for lesson in chain for placed in agenda.of(lesson)]
            if broken := sum(not self.holds(*pair, agenda.problem) for pair in pairwise(lessons)):
                yield Breach(CaseKey(chain=number), broken, in_time_order(lessons))

    def limit(self, draft: Draft, case: Cases) -> None:
        for number, chain in enumerate(self._chains(draft.problem), 1):
            key = CaseKey(chain=number)
            for first, second, when in _links(draft, chain):
                forwards, backwards = self.ways_to_break(draft, first, second)
                for literals in forwards:
                    case(key).never([*literals, *when])
                for literals in backwards:
                    draft.network.hint(case(key)).never([*literals, *when])


def _links(
    draft: Draft, chain: Sequence[Subject]
) -> Iterator[tuple[Sequence[Span], Sequence[Span], list[int]]]:
    """The options of each two lessons that may be neighbours, and the literals that make them so.

    Where a lesson is left out, the chain goes on from the one before it to the one after it.
    """
    options, present = list(map(draft.options, chain)), list(map(draft.has_any, chain))
    for first in (index for index, own in enumerate(options) if own):
        for second in range(first + 1, len(chain)):
            when = [present[first], present[second], *(-x for x in present[first + 1 : second])]
            yield options[first], options[second], [each for each in when if each != TRUE]
            if present[second] == TRUE:
                break


class Alike(ChainRule):
    """A chain whose starts must all have the same `start_key`, such as the same day."""

    @staticmethod
    @abstractmethod
    def start_key(start: int) -> int:
        """The part of a start that must be the same."""

    def ways_to_break(
        self, draft: Draft, first: Sequence[Span], second: Sequence[Span]
    ) -> tuple[list[list[int]], list[list[int]]]:
        sides: dict[int, tuple[list[int], list[int]]] = {}
        for side, options in enumerate((first, second)):
            for literal, start, _ in options:
                sides.setdefault(self.start_key(start), ([], []))[side].append(literal)
        pairs = [list(map(draft.network.any_of, literals)) for literals in sides.values()]
        return [[one, -other] for one, other in pairs], [[other, -one] for one, other in pairs]


class SameStart(Alike):
    """The lessons start together."""

    keyword = "mesmoInicio"
    label = marked("do not start together")
    form = FormWords(
        "links",
        marked("Start together"),
        marked("The first lessons of each start together, then the second ones, and so on."),
    )
    sentence = marked("the lessons of {who} start together")

    def holds(self, first: Placement, second: Placement, problem: ProblemData) -> bool:
        return first.start == second.start

    @staticmethod
    def start_key(start: int) -> int:
        return start


class SameDay(Alike):
    """The lessons fall on one day."""

    keyword = "mesmoDia"
    label = marked("not on the same day")
    form = FormWords(
        "links",
        marked("On the same day"),
        marked("The first lessons of each share a day, then the second ones, and so on."),
    )
    sentence = marked("the lessons of {who} fall on the same day")

    def holds(self, first: Placement, second: Placement, problem: ProblemData) -> bool:
        return first.day == second.day

    @staticmethod
    def start_key(start: int) -> int:
        return start // DAY


class SameTimeOfDay(Alike):
    """The lessons start at one time of day."""

    keyword = "mesmaHora"
    label = marked("not at the same time of day")
    form = FormWords(
        "links",
        marked("At the same time of day"),
        marked("A subject meets at the same hour on each of its days, for example."),
    )
    sentence = marked("the lessons of {who} start at the same time of day")

    def holds(self, first: Placement, second: Placement, problem: ProblemData) -> bool:
        return (first.start - second.start) % DAY == 0

    @staticmethod
    def start_key(start: int) -> int:
        return start % DAY


@dataclass(frozen=True)
class InOrder(ChainRule):
    """Each lesson is over before the next starts; with `if_same_day`, only if they share a day."""

    if_same_day: bool = field(default=False, kw_only=True)

    keyword = "emOrdem"
    label = marked("out of order")
    form = FormWords(
        "links",
        marked("In a given order"),
        marked("Each lesson is over before the next starts, as theory before practice."),
        {"seMesmoDia": marked("Only if they share a day")},
    )
    sentence = marked("the lessons of {who} come in that order")
    record: ClassVar[Record] = {**Link.record, "seMesmoDia": ("if_same_day", "flag")}

    def describe(self, names: TimeNames = PLAIN) -> str:
        text = super().describe(names)
        return text + tr(", if they are on the same day") if self.if_same_day else text

    @property
    def ordered(self) -> bool:
        return True

    def holds(self, first: Placement, second: Placement, problem: ProblemData) -> bool:
        return first.end <= second.start or (self.if_same_day and first.day != second.day)

    def ways_to_break(
        self, draft: Draft, first: Sequence[Span], second: Sequence[Span]
    ) -> tuple[list[list[int]], list[list[int]]]:
        if self.if_same_day:
            return _overtaking(draft, first, second), []
        ends = [end for _, _, end in first]
        starts = [start for _, start, _ in second]
        over = draft.network.any_before(literals_of(first))
        to_come = draft.network.any_from(literals_of(second))
        return (
            [[literal, -to_come[bisect_left(starts, end)]] for literal, _, end in first],
            [[literal, -over[bisect_right(ends, start)]] for literal, start, _ in second],
        )


def _overtaking(draft: Draft, first: Sequence[Span], second: Sequence[Span]) -> list[list[int]]:
    """The ways for the second lesson to start on the first one's day, before that one is over."""
    ways, firsts = [], on_each_day(first)
    for day, options in on_each_day(second).items():
        starts = [start for _, start, _ in options]
        begun = draft.network.any_before(literals_of(options))
        ways += [[x, begun[bisect_left(starts, end)]] for x, _, end in firsts.get(day, ())]
    return ways


@dataclass(frozen=True)
class BackToBack(ChainRule):
    """Each lesson follows the one before on its day, past only a changeover or a break.

    With `either_order`, which is for two lessons, either may come first.
    """

    either_order: bool = False

    keyword = "seguidas"
    label = marked("not back to back")
    record: ClassVar[Record] = {**Link.record, "qualquerOrdem": ("either_order", "flag")}
    form = FormWords(
        "links",
        marked("One right after the other"),
        marked("The lessons are back to back on one day, in the order of the list."),
        {"qualquerOrdem": marked("Two lessons may come in either order")},
    )

    @property
    def ordered(self) -> bool:
        return not self.either_order

    def describe(self, names: TimeNames = PLAIN) -> str:
        if self.either_order:
            return tr("the lessons of {who} are back to back, in either order", who=self.who)
        return tr("the lessons of {who} are back to back, in that order", who=self.who)

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        flaws = list(super().flaws(problem))
        if not flaws and self.either_order and any(len(c) > 2 for c in self._chains(problem)):
            return [tr("qualquerOrdem is for two lessons")]
        return flaws

    def holds(self, first: Placement, second: Placement, problem: ProblemData) -> bool:
        if self.either_order and second.start < first.start:
            first, second = second, first
        return follows(first, second, problem)

    def ways_to_break(
        self, draft: Draft, first: Sequence[Span], second: Sequence[Span]
    ) -> tuple[list[list[int]], list[list[int]]]:
        breaks = draft.closed_times(EVERYONE)
        # An option breaks the rule if it is taken, and none of the other lesson's options that
        # would suit it is.
        first_ways = [[literal] for literal in literals_of(first)]
        second_ways = [[literal] for literal in literals_of(second)]
        orders = [(first, first_ways, second, second_ways)]
        if self.either_order:
            orders.append((second, second_ways, first, first_ways))
        for earlier, earlier_ways, later, later_ways in orders:
            starts, literals = [start for _, start, _ in later], literals_of(later)
            for index, (literal, start, end) in enumerate(earlier):
                for other in followers_of(draft, breaks, (start, end), starts):
                    earlier_ways[index].append(-literals[other])
                    later_ways[other].append(-literal)
        return first_ways, second_ways
