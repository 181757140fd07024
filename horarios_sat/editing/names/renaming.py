"""Gives a teacher, class, room, subject or section another name, everywhere."""

from collections.abc import Container, Iterator, Mapping
from functools import partial

from horarios_sat.editing.edit import Edit
from horarios_sat.editing.names.references import (
    Named,
    names_of,
    references_by_statement,
    references_in,
)
from horarios_sat.editing.names.section_names import (
    automatic_name,
    classes_by_section,
    is_automatic,
    unused_name,
)
from horarios_sat.editing.refusals import one_line
from horarios_sat.formats.hor.document import Document
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.names import name_key
from horarios_sat.model.parts import Subject
from horarios_sat.model.placement import Placement

# New names, by the keys of the old ones.
NewNames = Mapping[Named, str]
_OTHER_WORD_FOR_ALL = {"todos": "todas", "todas": "todos"}


def renamed(project: Project, subject: Subject | Named, new_name: str) -> Edit:
    """Raises `InputError` if the new name is empty, or is another's."""
    old, name = Named(subject.kind, subject.name).key, tidy_name(new_name)
    if name_key(name) in set(map(name_key, names_of(project, old.kind))) - {old.name}:
        raise name_in_use(name)
    document = making_way_for(project.document, Named(old.kind, name))
    return with_new_names(project, document, {old: name})


def tidy_name(typed: str) -> str:
    if not (name := one_line(typed)):
        raise InputError(tr("A name is needed here."))
    return name


def name_in_use(name: str) -> InputError:
    return InputError(tr("The name “{name}” is already in use.", name=name))


def making_way_for(document: Document, new: Named) -> Document:
    """Once someone is called "todos", that word means only them. So rules change to "todas"."""
    if (other := _OTHER_WORD_FOR_ALL.get(new.key.name)) is None:
        return document
    edited = []
    for statement in document.statements:
        words = [each.written for each in references_in(statement) if each.named.key == new.key]
        if splices := [e.replacement(other) for e in words if e.is_word(new.key.name)]:
            edited.append(statement.spliced(*splices))
    return document.replacing(*edited)


def with_new_names(project: Project, document: Document, names: NewNames) -> Edit:
    """`document` is the project's, or an edit of it. Automatic names follow the others."""
    if not names:
        return Edit(document)
    if any(each.kind in ("grupo", "disciplina") for each in names):
        names = {**dict(_following_parts(project, names)), **names}
        names = {**dict(following_sections(project, names)), **names}
    if any(each.kind == "grupo" for each in names):
        document = with_groups_named(project, document)
    edited = []
    for statement, found in references_by_statement(project, document, names):
        if statement.keyword == "solucao":
            # An old timetable may still have someone of the new name, who must stay apart.
            others = {each.named.key for each in references_in(statement)}.difference(names)
            found = [(t, each) for t, each in found if Named(t.kind, names[t]).key not in others]
        edited.append(statement.spliced(*(each.renaming(names[t]) for t, each in found)))
    return Edit(document.replacing(*edited), partial(restated, names))


def with_groups_named(project: Project, document: Document) -> Document:
    """Writes down the names of the groups that have none, which depend on the groups before."""
    named = []
    for group in project.problem.groups:
        statement = document.by_key.get(group.source.line) if group.source else None
        if statement and statement.name is None:
            named.append(statement.with_name(group.name))
    return document.replacing(*named)


def restated(names: NewNames, lesson: Placement) -> Placement:
    def new(kind: str, name: str | None) -> str | None:
        return name and names.get(Named(kind, name).key, name)

    return lesson._replace(
        section=new("turma", lesson.section),
        room=new("sala", lesson.room),
        professors=[new("prof", each) for each in lesson.professors],
        other_rooms=[new("sala", each) for each in lesson.other_rooms],
    )


def _following_parts(project: Project, names: NewNames) -> Iterator[tuple[Named, str]]:
    """A part such as "6A (1)" is named after its class."""
    taken = set(map(name_key, [*names_of(project, "grupo"), *names.values()]))
    for whole in project.problem.divisions.parts:
        new_whole = names.get(Named("grupo", whole).key)
        for part in project.problem.divisions.below(whole) if new_whole else ():
            new_name = f"{new_whole}{part.removeprefix(whole)}"
            if part.startswith(f"{whole} (") and name_key(new_name) not in taken:
                yield Named("grupo", part).key, new_name


def following_sections(
    project: Project, names: NewNames, gone: Container[Named] = ()
) -> Iterator[tuple[Named, str]]:
    """New automatic names, for when some classes or subjects have new names or are `gone`."""
    taken = set(map(name_key, names_of(project, "turma")))
    for name, classes in classes_by_section(project.problem).items():
        course = project.problem.section(name).course
        new_course = course and names.get(Named("disciplina", course).key, course)
        keys = {each: Named("grupo", each).key for each in classes}
        staying = (names.get(key, each) for each, key in keys.items() if key not in gone)
        new_classes = list(dict.fromkeys(staying))
        if (new_course, new_classes) != (course, classes) and is_automatic(name, course, classes):
            new_name = unused_name(
                automatic_name(new_course, new_classes), taken - {name_key(name)}
            )
            taken.add(name_key(new_name))
            yield Named("turma", name).key, new_name
