"""What every change to a school results in."""

from collections.abc import Callable
from typing import NamedTuple

from horarios_sat.formats.hor.document import Document
from horarios_sat.model.placement import Placement


def _as_it_is(lesson: Placement) -> Placement:
    return lesson


class Edit(NamedTuple):
    """The new document. `restated` gives a placed lesson any new names or hours that it has."""

    document: Document
    restated: Callable[[Placement], Placement] = _as_it_is
