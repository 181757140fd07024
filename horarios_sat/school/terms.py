"""A problem's origins in a school's own terms, from which it can be written down briefly."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from horarios_sat.school.aims import Aim
from horarios_sat.school.bells import Bell
from horarios_sat.school.counting import LessonBatch


class SchoolTerms(NamedTuple):
    """What a problem was made from: bells, each section's shifts and count by its name, and aims.

    The shifts go by the names that they are to have in the file.
    """

    bells: Sequence[Bell] = ()
    shifts: Mapping[str, tuple[str, ...]] = {}
    batches: Mapping[str, LessonBatch] = {}
    aims: Sequence[Aim] = ()
