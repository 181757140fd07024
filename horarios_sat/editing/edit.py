"""What every change to a school results in."""

from collections.abc import Callable, Sequence
from typing import NamedTuple

from horarios_sat.formats.hor.document import Document
from horarios_sat.model.placement import Placement


def _as_it_is(lesson: Placement) -> Placement:
    return lesson


class Edit(NamedTuple):
    """The new document. `restated` gives a placed lesson any new names or hours that it has.

    It gives `None` if the lesson's time is gone. `remarks` say what else the edit had to do.
    """

    document: Document
    restated: Callable[[Placement], Placement | None] = _as_it_is
    remarks: Sequence[str] = ()
