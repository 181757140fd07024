"""Takes a teacher, class, room, subject or section out of a school, and out of all its rules."""

from collections.abc import Iterable

from horarios_sat.editing.edit import Edit
from horarios_sat.editing.pruning import Cuts, pruned
from horarios_sat.editing.references import Named, references_by_statement, references_in
from horarios_sat.editing.renaming import with_groups_named
from horarios_sat.editing.room_habits import rooms_by_default
from horarios_sat.editing.section_names import classes_by_section
from horarios_sat.formats.hor.document import Document, Statement
from horarios_sat.formats.hor.project import Project
from horarios_sat.formats.hor.spelling import quoted
from horarios_sat.model.parts import Subject
from horarios_sat.problem.problem import Problem


def removed(project: Project, *subjects: Subject | Named) -> Edit:
    """A teacher's or a room's lessons stay without them. A class's or a subject's go too.

    Named timetables stay as they are, since they say how things were.
    """
    gone = _with_dependants(project.problem, {Named(e.kind, e.name).key for e in subjects})
    document = project.document
    if any(each.kind == "grupo" for each in gone):
        document = with_groups_named(project, document)
    document = _without(project, document, gone)
    if lost_roles := _roles(project.document) - _roles(document):
        document = _without(project, document, lost_roles)
    return Edit(with_idle_declared(project, document, gone))


def with_idle_declared(
    project: Project, document: Document, gone: Iterable[Named] = ()
) -> Document:
    """Declares the teachers and subjects that have lost their last lesson but still have rules."""
    edited = set(project.document.of("turma")).difference(document.of("turma"))
    idle = {
        reference.named.key: reference.named.name
        for statement in edited
        for reference in references_in(statement)
        if reference.named.kind in ("prof", "disciplina")
    }
    for key in gone:
        idle.pop(key, None)
    ruled: set[Named] = set()
    for statement, references in references_by_statement(project, document) if idle else ():
        if statement.keyword in ("turma", "prof", "disciplina"):
            for target, _ in references:
                idle.pop(target, None)
        elif statement.keyword != "solucao":
            ruled.update(target for target, _ in references)
    return document.adding(*(f"{quoted(idle[e])}:{e.kind}()" for e in sorted(ruled & set(idle))))


def _with_dependants(problem: Problem, keys: set[Named]) -> set[Named]:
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
    for statement, references in references_by_statement(project, document):
        found = [each for target, each in references if target in gone]
        if not found or statement.keyword == "solucao":
            continue
        if found[0].is_label:
            definitions.append(statement)
        else:
            cuts[statement] = {each.written.start: None for each in found}
    return pruned(document, cuts, rooms_by_default(project)).without(*definitions)


def _roles(document: Document) -> set[Named]:
    named = (each.named for statement in document.of("turma") for each in references_in(statement))
    return {each.key for each in named if each.kind == "papel"}
