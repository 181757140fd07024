"""A timetable as the page shows it: judged, and ready for moves by hand."""

from collections.abc import Collection, Mapping
from functools import cached_property

from horarios_sat.analysis.moves import Mover
from horarios_sat.analysis.outcomes import MoveChecker
from horarios_sat.editing.tables.departments import departments_by_section
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import spoken, tr
from horarios_sat.model.names import keyword_key
from horarios_sat.model.placement import LeftOut, Placement
from horarios_sat.problem.adjustments import Pin
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution
from horarios_sat.publish.labels import Labels
from horarios_sat.publish.publication import Publication


class CheckedTimetable:
    """A timetable with its faults and cost, under the problem with its pins and blocks."""

    def __init__(self, problem: Problem, timetable: Solution, title: str) -> None:
        self.publication = Publication(problem, timetable, Labels(spoken()), title, None)
        self.verdict = self.publication.verdict

    @cached_property
    def mover(self) -> Mover:
        return Mover(self.publication.problem, self.verdict.solution)

    @cached_property
    def move_checker(self) -> MoveChecker:
        return MoveChecker(self.mover)

    @cached_property
    def departments(self) -> Mapping[str, str]:
        """The department of each section that has one."""
        return departments_by_section(self.publication.problem)

    def is_in(self, department: str, section: str) -> bool:
        """All are in a department that the school does not have, such as the empty one."""
        return (
            department not in self.department_names or self.departments.get(section) == department
        )

    @cached_property
    def department_names(self) -> Collection[str]:
        """In order, if there are several to choose from."""
        names = sorted(set(self.departments.values()), key=keyword_key)
        return dict.fromkeys(names if len(names) > 1 else ())

    @cached_property
    def faulty(self) -> set[Placement]:
        """The lessons that break a hard rule."""
        return {lesson for fault in self.verdict.faults for lesson in fault.lessons}

    def lesson(self, named: Pin | LeftOut) -> Placement | LeftOut:
        """The lesson that a request names: in the grids, or among those that are left out."""
        if isinstance(named, Pin):
            return self.placed(named)
        for each in self.verdict.solution.left_out:
            if (each.section, each.duration) == (named.section, named.duration):
                return each
        raise InputError(tr("That lesson has moved meanwhile."))

    def placed(self, pin: Pin) -> Placement:
        """The lesson that a request names by its pin, whose weeks may be left unsaid."""
        found = list(filter(pin.holds, self.verdict.solution.sections.get(pin.section, ())))
        if not found:
            raise InputError(tr("That lesson has moved meanwhile."))
        return min(found, key=lambda each: each.weeks != pin.weeks)
