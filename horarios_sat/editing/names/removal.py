"""Takes a teacher, class, room, subject or section out of a school, and out of all its rules."""

from collections.abc import Iterable

from horarios_sat.editing.edit import Edit
from horarios_sat.editing.names.pruning import Cuts, pruned
from horarios_sat.editing.names.references import Named, references_by_statement, references_in
from horarios_sat.editing.names.renaming import (
    following_sections,
    with_groups_named,
    with_new_names,
)
from horarios_sat.editing.names.room_habits import rooms_by_default
from horarios_sat.editing.names.section_names import classes_by_section
from horarios_sat.formats.hor.document import Document, Statement
from horarios_sat.formats.hor.project import Project
from horarios_sat.formats.hor.spelling import quoted
from horarios_sat.model.parts import Subject
from horarios_sat.problem.problem import Problem


def removed(project: Project, *subjects: Subject | Named) -> Edit:
    """A teacher's or a room's lessons stay without them. A class's or a subject's go too.

    Named timetables stay as they are, since they say how things were.
    """
    gone = with_dependants(project.problem, {Named(e.kind, e.name).key for e in subjects})
    document = project.document
    if any(each.kind == "grupo" for each in gone):
        document = with_groups_named(project, document)
    document = without_loose_ends(project, _without(project, document, gone), gone)
    names = {key: name for key, name in following_sections(project, {}, gone) if key not in gone}
    return with_new_names(project, document, names)


def without_loose_ends(
    project: Project, document: Document, gone: Iterable[Named] = ()
) -> Document:
    """Some names are only defined by the sections that use them, and an edit may take the last.

    Such a teacher or subject is then declared, if it has rules. The rules about a role go.
    """
    before, after = set(project.document.of("turma")), set(document.of("turma"))
    lost = _defined_by(before - after)
    for key in (*gone, *_defined_by(after - before)):
        lost.pop(key, None)
    ruled: set[Named] = set()
    for statement, references in references_by_statement(project, document, lost):
        targets = {target for target, _ in references}
        if statement.keyword in ("turma", "prof", "disciplina"):
            lost = {key: name for key, name in lost.items() if key not in targets}
        elif statement.keyword != "solucao":
            ruled |= targets
    idle = ruled.intersection(lost)
    roles = {each for each in idle if each.kind == "papel"}
    declarations = (f"{quoted(lost[each])}:{each.kind}()" for each in sorted(idle - roles))
    return _without(project, document, roles).adding(*declarations)


def _defined_by(sections: Iterable[Statement]) -> dict[Named, str]:
    named = (each.named for section in sections for each in references_in(section))
    return {each.key: each.name for each in named if each.kind in ("prof", "disciplina", "papel")}


def with_dependants(problem: Problem, keys: set[Named]) -> set[Named]:
    """Adds the parts of classes, the copies of rooms, and the sections of classes and subjects."""
    gone = set(keys)

    def are_gone(kind: str, *names: str | None) -> bool:
        return bool(names) and all(name and Named(kind, name).key in gone for name in names)

    while parts := [
        group.name
        for group in problem.groups
        if are_gone("grupo", *group.part_of) and not are_gone("grupo", group.name)
    ]:
        gone.update(Named("grupo", each).key for each in parts)
    gone.update([Named("sala", e.name).key for e in problem.rooms if are_gone("sala", e.copy_of)])
    for name, classes in classes_by_section(problem).items():
        if are_gone("grupo", *classes) or are_gone("disciplina", problem.section(name).course):
            gone.add(Named("turma", name).key)
    return gone


def _without(project: Project, document: Document, gone: set[Named]) -> Document:
    definitions: list[Statement] = []
    cuts: dict[Statement, Cuts] = {}
    for statement, references in references_by_statement(project, document, gone):
        found = [each for _, each in references]
        if statement.keyword == "solucao":
            continue
        if found[0].is_label:
            definitions.append(statement)
        else:
            cuts[statement] = {each.written.start: None for each in found}
    return pruned(document, cuts, rooms_by_default(project)).without(*definitions)
