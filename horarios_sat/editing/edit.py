"""What every change to a school results in."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from horarios_sat.formats.hor.document import Document
from horarios_sat.model.placement import LeftOut, Placement
from horarios_sat.problem.solution import Solution


def _as_it_is(lesson: Placement) -> Placement:
    return lesson


class Edit(NamedTuple):
    """The new document. `restated` gives a placed lesson any new names or hours that it has.

    It gives `None` if the lesson's time is gone. `remarks` say what else the edit had to do.
    """

    document: Document
    restated: Callable[[Placement], Placement | None] = _as_it_is
    remarks: Sequence[str] = ()

    def applied_to(self, timetable: Solution) -> Solution:
        """A lesson whose time is gone is left out."""
        lessons, left_out = [], list(timetable.left_out)
        for old in timetable.lessons:
            if new := self.restated(old):
                lessons.append(new)
            else:
                left_out.append(LeftOut(old.section, old.duration, old.number))
        return Solution.of(lessons, left_out)
