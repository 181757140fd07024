"""A problem indexed for encoding: what is interchangeable, and what competes with what."""

from collections.abc import Hashable, Iterable, Sequence
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from horarios_sat.model.problem import Problem, Section, Subject
from horarios_sat.model.time import Interval, touches
from horarios_sat.rules.base import Rule, closed_times

# A case of a soft rule: the rule's position in the problem, and the case within the rule.
Case = tuple[int, int]


class Pool:
    """Rooms that nothing tells apart. They are counted, never permuted."""

    __slots__ = ("closed", "rooms", "sections")

    def __init__(self, rooms: Sequence[str], closed: Sequence[Interval]) -> None:
        self.rooms = rooms
        self.closed = closed
        self.sections: list[int] = []


class Kind:
    """A section's identical lessons. They share their variables, which removes their symmetry."""

    __slots__ = ("count", "duration", "index", "numbers", "pools", "section", "starts")

    def __init__(self, index: int, section: int, duration: int, numbers: Sequence[int]) -> None:
        self.index = index
        self.section = section
        self.duration = duration
        self.numbers = numbers
        self.count = len(numbers)
        self.starts: Sequence[int] = ()
        self.pools: Sequence[Pool | None] = (None,)

    def minutes_covered(self, starts: Sequence[int]) -> int:
        """How much time lessons at these sorted starts could take between them."""
        steps = (min(later - earlier, self.duration) for earlier, later in pairwise(starts))
        return sum(steps) + self.duration * bool(starts)


class Slot(NamedTuple):
    """Where the search has put one lesson."""

    kind: Kind
    start: int
    pool: Pool | None


# The slots of each placed section, by the section's position in the problem.
Plan = dict[int, tuple[Slot, ...]]


class Layout:
    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.position = {section.name: index for index, section in enumerate(problem.sections)}
        self.kinds: list[Kind] = []
        self.kinds_of: list[list[Kind]] = []
        # Sections whose lessons a solution must tell apart by number.
        self.numbered: set[int] = set()
        self.pool_of: dict[str, Pool] = {}
        self._subject_kinds: dict[Subject, list[Kind]] = {}
        self._find_pools()
        self._find_kinds()

        # Hard rules that only forbid starts or overlaps are absorbed, and need no clauses.
        self.scopes: dict[int, list[int]] = {}
        self.rules_of: list[list[int]] = [[] for _ in problem.sections]
        self.once_a_day: set[int] = set()
        cliques = [problem.sections_of(Subject.professor(name)) for name in problem.professors]
        cliques += [group.sections for group in problem.groups]
        for index, rule in enumerate(problem.rules):
            if rule.weight is None and rule.keeps_sections_apart:
                cliques.append([subject.name for subject in rule.subjects])
            elif rule.weight is None and rule.start_filter:
                self._drop_starts(rule)
            elif rule.weight or (rule.weight is None and not rule.closed_times):
                self._note_scope(index, rule)
        self._keep_largest([self.position[name] for name in names] for names in cliques)

    def kinds_for(self, subject: Subject) -> list[Kind]:
        if subject not in self._subject_kinds:
            self._subject_kinds[subject] = [
                kind
                for name in self.problem.sections_of(subject)
                for kind in self.kinds_of[self.position[name]]
                if subject.number is None or subject.number in kind.numbers
            ]
        return self._subject_kinds[subject]

    def rules_on(self, sections: Iterable[int]) -> list[int]:
        return sorted({rule for section in sections for rule in self.rules_of[section]})

    def weight(self, case: Case) -> int:
        return self.problem.rules[case[0]].weight or 0

    def cost(self, cases: Iterable[Case]) -> int:
        return sum(map(self.weight, cases))

    def lessons_in(self, sections: Iterable[int]) -> int:
        return sum(len(self.problem.sections[section].lessons) for section in sections)

    @cached_property
    def ties(self) -> list[Sequence[int]]:
        """Sets of sections that some constraint binds together."""
        pools = dict.fromkeys(self.pool_of.values())
        return [*self.cliques, *self.scopes.values(), *(pool.sections for pool in pools)]

    @cached_property
    def ties_of(self) -> list[list[int]]:
        index: list[list[int]] = [[] for _ in self.kinds_of]
        for position, tie in enumerate(self.ties):
            if len(tie) > 1:
                for section in tie:
                    index[section].append(position)
        return index

    def _find_pools(self) -> None:
        problem = self.problem
        if not problem.rooms:
            return
        traits: dict[str | None, set[Hashable]] = {room.name: set() for room in problem.rooms}
        choices = dict.fromkeys(
            frozenset(problem.rooms_for(section, lesson))
            for section in problem.sections
            for lesson in section.lessons
        )
        for index, rooms in enumerate(choices):
            for room in filter(None, rooms):
                traits[room].add(index)
        for rule in problem.rules:
            for room, trait in rule.room_traits():
                traits.get(room, set()).add(trait)
        alike: dict[frozenset[Hashable], list[str]] = {}
        for each in problem.rooms:
            alike.setdefault(frozenset(traits[each.name]), []).append(each.name)
        for names in alike.values():
            closed = closed_times(problem.hard_rules_on(Subject.room(names[0])))
            self.pool_of.update(dict.fromkeys(names, Pool(names, closed)))

    def _find_kinds(self) -> None:
        traits: dict[tuple[str, int | None], list[Hashable]] = {}
        for index, rule in enumerate(self.problem.rules):
            for lesson, trait in rule.lesson_traits(self.problem):
                traits.setdefault((lesson.name, lesson.number), []).append((index, trait))
        for position, section in enumerate(self.problem.sections):
            alike: dict[Hashable, list[int]] = {}
            for number, each in enumerate(section.lessons, 1):
                marks = tuple(traits.get((section.name, number), ()))
                rooms = frozenset(self.problem.rooms_for(section, each))
                alike.setdefault((each.duration, each.starts, rooms, marks), []).append(number)
                if marks and len(section.lessons) > 1:
                    self.numbered.add(position)
            self.kinds_of.append([self._kind(position, section, n) for n in alike.values()])

    def _kind(self, position: int, section: Section, numbers: list[int]) -> Kind:
        lesson = section.lessons[numbers[0] - 1]
        kind = Kind(len(self.kinds), position, lesson.duration, numbers)
        kind.starts = lesson.starts
        if self.problem.rooms:
            rooms = self.problem.rooms_for(section, lesson)
            kind.pools = list(dict.fromkeys(self.pool_of[room] if room else None for room in rooms))
            for pool in filter(None, kind.pools):
                if position not in pool.sections[-1:]:
                    pool.sections.append(position)
            if all(pool and pool.closed for pool in kind.pools):
                closures = [pool.closed for pool in kind.pools if pool]
                kind.starts = [
                    start
                    for start in kind.starts
                    if not all(touches(start, start + kind.duration, each) for each in closures)
                ]
        self.kinds.append(kind)
        return kind

    def _drop_starts(self, rule: Rule) -> None:
        if allows := rule.start_filter:
            for kind in self.kinds_for(rule.subjects[0]):
                kind.starts = [each for each in kind.starts if allows(each, each + kind.duration)]

    def _note_scope(self, index: int, rule: Rule) -> None:
        names = (name for subject in rule.subjects for name in self.problem.sections_of(subject))
        self.scopes[index] = list(dict.fromkeys(self.position[name] for name in names))
        for section in self.scopes[index]:
            self.rules_of[section].append(index)
        if rule.weight is None and rule.once_a_day:
            self.once_a_day.update(self.position[s.name] for s in rule.subjects if not s.number)

    def _keep_largest(self, cliques: Iterable[list[int]]) -> None:
        """Keeps the sets of mutually exclusive sections that no other set contains."""
        self.cliques: list[list[int]] = []
        self.cliques_of: list[list[int]] = [[] for _ in self.kinds_of]
        holders: list[set[int]] = [set() for _ in self.kinds_of]
        alone = ([section] for section in range(len(self.kinds_of)))
        for clique in sorted([*cliques, *alone], key=len, reverse=True):
            if clique and not set.intersection(*(holders[section] for section in clique)):
                for section in clique:
                    holders[section].add(len(self.cliques))
                    self.cliques_of[section].append(len(self.cliques))
                self.cliques.append(sorted(clique))
