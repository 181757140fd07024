"""Hands all of a teacher's lessons to another."""

from functools import partial

from horarios_sat.editing.edit import Edit
from horarios_sat.editing.names.pruning import Cuts, pruned
from horarios_sat.editing.names.references import Named, references_in
from horarios_sat.editing.names.renaming import making_way_for, restated, tidy_name
from horarios_sat.formats.hor.document import Statement
from horarios_sat.formats.hor.project import Project
from horarios_sat.formats.hor.spelling import quoted
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.names import name_key
from horarios_sat.model.parts import Subject


def handed_over(project: Project, teacher: str, successor: str) -> Edit:
    """The successor may be new. The teacher stays in the school, and each keeps their own rules."""
    problem, leaving = project.problem, Named("prof", teacher).key
    known = {name_key(each): each for each in project.contents.professors}
    successor = known.get(name_key(tidy_name(successor)), tidy_name(successor))
    if name_key(successor) == leaving.name:
        raise InputError(tr("Choose another teacher."))
    cuts: dict[Statement, Cuts] = {}
    for section in map(problem.section, problem.sections_of(Subject.professor(teacher))):
        lists = [section.professors, *(each.candidates for each in section.professor_choices)]
        own = [each for each in lists if teacher in each]
        is_there_already = own and all(successor in each for each in own)
        text = None if is_there_already else quoted(successor)
        if statement := project.statement_at(section.source):
            references = [each for each in references_in(statement) if each.named.key == leaving]
            cuts[statement] = {each.written.start: text for each in references}
    document = pruned(project.document, cuts)
    if name_key(successor) not in known:
        document = making_way_for(document, Named("prof", successor))
    if not document.named("prof", teacher):
        document = document.adding(f"{quoted(teacher)}:prof()")
    return Edit(document, partial(restated, {leaving: successor}))
