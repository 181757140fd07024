"""Whether a lesson needs a room, where nobody has said.

A school's classes stay in their own rooms, which the timetable leaves out. A department has to
find a room for every lesson.
"""

from statistics import median

from horarios_sat.formats.hor.project import Project
from horarios_sat.school.aims import FreePeriodsLast

# A school's class has at least so many lessons a week, and a college's cohort has fewer.
_LESSONS_OF_A_CLASS = 18


def is_department(project: Project) -> bool:
    problem = project.problem
    if project.document.of(FreePeriodsLast.keyword):
        return False
    rooms = [each.lessons[0].rooms for each in problem.sections if each.lessons]
    if 2 * rooms.count(()) > len(rooms):
        return False
    if problem.rooms or not problem.groups:
        return True
    weeks = (sum(problem.section(e).most_lessons for e in g.sections) for g in problem.groups)
    return median(weeks) < _LESSONS_OF_A_CLASS


def rooms_by_default(project: Project) -> str | None:
    """The `salas` of a lesson that names no room. Without that field, it takes any."""
    return None if is_department(project) else "nil"
