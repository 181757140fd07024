"""Minimal conflicts, and the smallest way out of all of them."""

import math
from collections.abc import Collection, Generator, Iterator
from contextlib import suppress
from dataclasses import replace

from horarios_sat.analysis.premises import Premises
from horarios_sat.encoding.cuts import failed_counts
from horarios_sat.formulation.structure import Structure
from horarios_sat.model.errors import InputError
from horarios_sat.model.parts import Group, Section
from horarios_sat.problem.problem import Problem
from horarios_sat.search.control import Control
from horarios_sat.search.cores import HittingSet
from horarios_sat.search.engine import rounds
from horarios_sat.search.parameters import Parameters

_NO_LIMIT = 2**30


class ConflictFinder:
    """A conflict is a list of premises, by their positions, that cannot all hold.

    Whether some premises can hold is found by searching the problem that they make.
    """

    def __init__(self, premises: Premises, control: Control, jobs: int | None) -> None:
        self._premises = premises
        self._control = control
        self._parameters = Parameters(jobs=jobs)

    def shrinking(self, deleted: Collection[int] = ()) -> Iterator[list[int]]:
        """Ever smaller conflicts, of which the last is minimal; none if there is a timetable."""
        premises = self._premises
        everything = [index for index in range(len(premises.all)) if index not in deleted]
        conflict = self._by_counting(everything, deleted) or self._as_conflict(everything, deleted)
        if conflict is None:
            return
        yield conflict
        # Sections are dropped first, since most rules go with them, and a professor's together.
        sections = premises.problem.sections
        suspects = sorted(
            filter(premises.is_section, conflict), key=lambda n: tuple(sections[n].professors)
        )
        conflict = yield from self._drop_needless(conflict, suspects, deleted)
        rules = [index for index in conflict if not premises.is_section(index)]
        yield from self._drop_needless(conflict, rules, deleted)

    def ways_out(self, conflict: list[int]) -> Iterator[list[int]]:
        """Ever better sets of premises without which there is a timetable.

        Each is a hitting set of the conflicts. The last has the fewest sections, and then the
        fewest rules. None has a group, since its students cannot be in two places at once.
        """
        premises = self._premises
        hitting_set: HittingSet[int] = HittingSet(self._control)
        deleted: set[int] = set()
        best = math.inf
        while True:
            # Going on greedily finds more conflicts for the same effort, and a way out that works.
            while conflict:
                # Deleting a rule's context can cause a conflict, so putting it back may end one.
                causes = deleted & set().union(*map(premises.context, conflict))
                choices = [each for each in conflict if not isinstance(premises.all[each], Group)]
                hitting_set.add([(each, self._weight(each)) for each in choices], sorted(causes))
                deleted.add(min(reversed(choices), key=self._reluctance))
                conflict = self._minimal(deleted)
            if sum(map(self._weight, deleted)) < best:
                best = sum(map(self._weight, deleted))
                yield sorted(deleted)
            deleted = hitting_set.cheapest(_NO_LIMIT) or set()
            if hitting_set.bound >= best:
                return
            conflict = self._minimal(deleted)

    def reductions(self, way_out: Collection[int]) -> dict[str, Section]:
        """The way out's sections that need not go whole, each with the lessons that can stay."""
        premises, whole = self._premises, self._premises.problem
        deleted, reduced = set(way_out), dict[str, Section]()
        for index in filter(premises.is_section, way_out):
            still_deleted = deleted - {index}
            kept = set(range(len(premises.all))) - still_deleted
            problem, _ = premises.only(kept, still_deleted)
            for section in _with_fewer_lessons(whole.sections[index], whole):
                changed = reduced | {section.name: section}
                sections = [changed.get(each.name, each) for each in problem.sections]
                # A rule that ties lessons one to one refuses a section that has lost some.
                with suppress(InputError):
                    if self._is_feasible(replace(problem, sections=sections)):
                        deleted, reduced = still_deleted, changed
                        break
        return reduced

    def _weight(self, index: int) -> int:
        """Losing a section is worse than losing every rule."""
        return len(self._premises.all) if self._premises.is_section(index) else 1

    def _reluctance(self, index: int) -> tuple[int, int, int]:
        """Among sections, one with many short lessons is the likeliest to spare just one."""
        premise = self._premises.all[index]
        if not isinstance(premise, Section):
            return self._weight(index), 0, 0
        shortest = min((lesson.duration for lesson in premise.lessons), default=0)
        return self._weight(index), shortest, -premise.most_lessons

    def _is_feasible(self, problem: Problem) -> bool:
        standings = rounds(problem, self._control, self._parameters)
        return any(standing.has_timetable for standing in standings)

    def _as_conflict(self, kept: Collection[int], deleted: Collection[int]) -> list[int] | None:
        """Those of the premises that say something, or `None` if they can all hold."""
        problem, live = self._premises.only(kept, deleted)
        return None if self._is_feasible(problem) else live

    def _minimal(self, deleted: Collection[int]) -> list[int]:
        """A minimal conflict of what is left, or an empty list if there is none."""
        conflicts = list(self.shrinking(deleted))
        return conflicts[-1] if conflicts else []

    def _by_counting(self, kept: list[int], deleted: Collection[int]) -> list[int] | None:
        """A count that fails names its sections, which spares most of the shrinking."""
        problem, live = self._premises.only(kept, deleted)
        section_count = len(problem.sections)
        counts = failed_counts(Structure(problem), range(section_count), self._control.checkpoint)
        failure = next(counts, None)
        if failure is None:
            return None
        at_fault = sorted(failure.failed.sections)
        return self._as_conflict([*(live[n] for n in at_fault), *live[section_count:]], deleted)

    def _drop_needless(
        self, conflict: list[int], suspects: list[int], deleted: Collection[int]
    ) -> Generator[list[int], None, list[int]]:
        """Tries dropping halves of the suspects, then quarters, and at last each alone."""
        size = len(suspects)
        while suspects:
            size = (min(size, len(suspects)) + 1) // 2
            for first in range(0, len(suspects), size):
                rest = set(conflict).difference(suspects[first : first + size])
                if len(rest) < len(conflict) and (smaller := self._as_conflict(rest, deleted)):
                    conflict = smaller
                    yield conflict
            if size == 1:
                break
            remaining = set(conflict)
            suspects = [index for index in suspects if index in remaining]
        return conflict


def _with_fewer_lessons(section: Section, problem: Problem) -> Iterator[Section]:
    """The section with ever fewer lessons, down to one. The shortest go first."""
    if section.is_split:
        shortest = min((lesson.minutes for lesson in section.lessons), default=math.inf)
        least, most = section.load_range
        while least >= 2 * shortest:
            least -= int(shortest)
            is_fixed = isinstance(section.load, int)
            yield replace(section, load=least if is_fixed else (least, most))
        return
    # Lessons up to the last that a rule names must stay, or their numbers would change.
    named = max(problem.lesson_marks.get(section.name, ()), default=0)
    staying, others = section.lessons[:named], list(section.lessons[named:])
    while others and len(staying) + len(others) > 1:
        others.remove(min(others, key=lambda lesson: lesson.duration))
        yield replace(section, lessons=[*staying, *others])
