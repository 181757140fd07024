"""The lessons that a partial timetable leaves out, as grids and pages name them."""

from collections import Counter
from collections.abc import Sequence

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.language import tr
from horarios_sat.model.names import counted
from horarios_sat.model.parts import Subject
from horarios_sat.model.placement import LeftOut


def left_out_texts(agenda: Agenda, subject: Subject | None = None) -> list[str]:
    """What is left out of the subject's lessons, or of all. Lessons that are alike share a text."""
    lessons = _left_out_of(agenda, subject) if subject else agenda.left_out
    counts = Counter((each.section, each.duration) for each in lessons)
    return [
        tr(
            "{section} ({lessons} of {length})",
            section=section,
            lessons=counted(count, "lesson"),
            length=agenda.length(duration),
        )
        for (section, duration), count in counts.items()
    ]


def _left_out_of(agenda: Agenda, subject: Subject) -> Sequence[LeftOut]:
    """A lesson that is left out has no room, and is not of a candidate who lost its section."""
    if subject.kind == "sala" or not agenda.left_out:
        return ()
    placed = {each.section for each in agenda.of(subject)}
    possible = agenda.problem.sections_of(subject)
    own = {name for name in possible if name in placed or not agenda.sections.get(name)}
    return [each for each in agenda.left_out if each.section in own]
