"""Timetables, and what they cost."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import Literal

from horarios_sat.model.names import Spellings, name_key
from horarios_sat.model.parts import Subject
from horarios_sat.model.placement import LeftOut, Placement, in_time_order
from horarios_sat.problem.proof import Proof
from horarios_sat.rules.base import Breach, Rule

Status = Literal["optimal", "stopped", "infeasible", "partial"]


@dataclass(frozen=True)
class Violation:
    """One broken case of a soft rule, on `day` if the rule counts by the day.

    `weight` is what the case costs. `excess` is its amount, given only if the cost depends on that.
    `rule` and `breach` are unknown in a solution read from a file. A rule judged in each week
    has the same case in all of `weeks`, and `weight` is their total.
    """

    keyword: str
    subject: Subject | None
    lessons: Sequence[Placement]
    weight: int
    day: int | None = None
    rule: Rule | None = field(default=None, compare=False, repr=False)
    excess: int | None = field(default=None, kw_only=True)
    weeks: Sequence[int] = field(default=(), kw_only=True)
    breach: Breach | None = field(default=None, compare=False, repr=False, kw_only=True)


@dataclass(frozen=True)
class Solution:
    """A timetable: each section's lessons in time order, its violations and their `cost`.

    `cost` is unknown in a file that does not state it; `check` works it out. `proven` says
    that the search which found it ended in a proof, and `proof` says what that proof covers.
    In a solution that was read from a file, both are the file's word. A partial timetable lists the
    lessons that it has `left_out`.
    """

    sections: dict[str, Sequence[Placement]]
    violations: Sequence[Violation] = ()
    cost: int | None = None
    proven: bool = field(default=False, compare=False, kw_only=True)
    proof: Proof | None = field(default=None, compare=False, kw_only=True)
    left_out: Sequence[LeftOut] = field(default=(), kw_only=True)

    @classmethod
    def of(cls, lessons: Iterable[Placement], left_out: Iterable[LeftOut] = ()) -> Solution:
        """A timetable of these lessons, not yet judged."""
        sections: dict[str, list[Placement]] = {}
        spell = Spellings()
        for lesson in in_time_order(lessons):
            sections.setdefault(spell(lesson.section), []).append(lesson)
        names = sorted(sections, key=name_key)
        return cls({name: tuple(sections[name]) for name in names}, left_out=tuple(left_out))

    @property
    def lessons(self) -> list[Placement]:
        return [lesson for lessons in self.sections.values() for lesson in lessons]
