"""Numbers what lessons compete for, or choose among: the pools first, and then the cliques."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import TypeVar

import numpy as np

from horarios_sat.annealing.arrays import Array, structs
from horarios_sat.annealing.tables import NOWHERE
from horarios_sat.formulation.formulation import Formulation
from horarios_sat.formulation.kinds import Pick, Pool, Requirement
from horarios_sat.model.weeks import Weeks

Key = TypeVar("Key")


def numbered(keys: Iterable[Key], first: int = 0) -> dict[Key, int]:
    """A number for each different key, in the order of their first appearances."""
    return {key: number for number, key in enumerate(dict.fromkeys(keys), first)}


class Resources:
    """`picks` has what each pool stands for. `always_used_by` has each section's cliques."""

    def __init__(self, formulation: Formulation) -> None:
        self._structure = structure = formulation.structure
        kinds, sections = formulation.free, formulation.sections
        chosen = [
            (each.what == "weeks", pick)
            for k in kinds
            for each in k.requirements
            for pick in each.candidates
        ]
        owned = [(False, pool) for kind in kinds for pool in structure.own_pools(kind)]
        # The key says whether it is of weeks, whose `None` is all of them. The other `None` comes
        # first, so that its number is NO_POOL.
        self._pools = numbered([(False, None), *chosen, *owned])
        self.picks: list[Pick] = [pick for _, pick in self._pools]
        cliques = (clique for each in sections for clique in structure.cliques_of[each])
        self._cliques = numbered(cliques, first=len(self._pools))
        self._divided = [
            divisions
            for divisions in structure.divided
            if any(section in sections for own in divisions for section in own)
        ]
        self._first_divided = len(self._pools) + len(self._cliques)
        self.count = self._first_divided + len(self._divided)

        self.always_used_by: dict[int, list[int]] = {}
        for section in sections:
            pools = [
                pool
                for kind in structure.kinds_of[section][:1]
                for pool in structure.own_pools(kind)
            ]
            self.always_used_by[section] = [
                *(self._cliques[each] for each in structure.cliques_of[section]),
                *(self._pools[False, pool] for pool in pools),
            ]
        for number, divisions in enumerate(self._divided, self._first_divided):
            for section in (section for own in divisions for section in own):
                self.always_used_by[section].append(number)

    def pool(self, requirement: Requirement, pick: Pick) -> int:
        return self._pools[requirement.what == "weeks", pick]

    def mask(self, weeks: Weeks) -> int:
        """The weeks as bits."""
        return sum(1 << week for week in weeks or range(1, self._structure.problem.weeks + 1))

    def table(
        self, add_lessons_of: Callable[[Iterable[int]], tuple[int, int]], lessons: int
    ) -> Array:
        """`add_lessons_of` lists some sections' lessons. There are so many `lessons` in all."""
        table = structs(
            self.count,
            capacity="i8",
            first_lesson="i8",
            end_lesson="i8",
            weeks="i8",
            divided="i8",
            is_shared="?",
            is_professor="?",
        )
        table["capacity"], table["divided"] = 1, NOWHERE

        def enter(number: int, sections: Sequence[int]) -> None:
            row, kinds_of = table[number], self._structure.kinds_of
            row["first_lesson"], row["end_lesson"] = add_lessons_of(sections)
            row["is_shared"] = not all(k.runs_always for each in sections for k in kinds_of[each])

        for (is_weeks, pick), number in self._pools.items():
            if isinstance(pick, Pool) and not pick.is_unlimited:
                enter(number, pick.sections)
                table[number]["capacity"] = len(pick.names)
                table[number]["is_professor"] = pick.is_professor
            else:
                table[number]["capacity"] = lessons + 1
                table[number]["weeks"] = (
                    self.mask(pick) if is_weeks and not isinstance(pick, Pool) else 0
                )
        for clique, number in self._cliques.items():
            enter(number, self._structure.cliques[clique])
        for column, divisions in enumerate(self._divided):
            number = self._first_divided + column
            enter(number, [section for own in divisions for section in own])
            table[number]["divided"], table[number]["is_shared"] = column, True
        return table

    def division_table(self, sections: Mapping[int, int]) -> Array:
        """`sections` gives each section's row."""
        table = np.zeros((len(sections), len(self._divided)), np.int32)
        for column, divisions in enumerate(self._divided):
            for division, own in enumerate(divisions):
                table[[sections[each] for each in own], column] = division
        return table
