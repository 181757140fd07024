"""What the statements of a `.hor` say, once they are read."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

from horarios_sat.model.errors import Source
from horarios_sat.model.names import Spellings
from horarios_sat.model.parts import Section, Subject
from horarios_sat.problem.problem import Problem

if TYPE_CHECKING:
    from horarios_sat.problem.adjustments import BlockedTime, Pin
    from horarios_sat.school.bells import Bells
    from horarios_sat.school.roll import SchoolRoll


@dataclass(frozen=True)
class Contents:
    """`problem` is without the `pins` and `blocks`.

    `named_records` has the keyword and the name of each record that has a name, in order.
    """

    problem: Problem
    pins: "Mapping[Pin, Source]"
    blocks: "Mapping[BlockedTime, Source]"
    named_records: Sequence[tuple[str, str]]
    make_roll: "Callable[[], SchoolRoll]"

    @cached_property
    def roll(self) -> "SchoolRoll":
        """Each section's, group's and professor's bells, and their loads in periods."""
        return self.make_roll()

    @property
    def bells(self) -> "Bells":
        """The periods that have a shift, or if none has, the others on every day."""
        return self.roll.bells

    def bells_of(self, subject: Subject) -> "Bells":
        return self.roll.bells_of(subject)

    @cached_property
    def professors(self) -> Sequence[str]:
        """Those who are declared, teach or may, in the order of the file."""
        return self._declared_or_used("prof", lambda section: section.staff)

    @cached_property
    def courses(self) -> Sequence[str]:
        """The subjects that are declared or taught, in the order of the file."""
        return self._declared_or_used("disciplina", lambda e: [e.course] if e.course else [])

    def _declared_or_used(
        self, keyword: str, used_by: Callable[[Section], Iterable[str]]
    ) -> Sequence[str]:
        found = Spellings()
        for kind, name in self.named_records:
            if kind == "turma":
                for each in used_by(self.problem.section(name)):
                    found(each)
            elif kind == keyword:
                found(name)
        return tuple(found)
