"""Dividing a class, and opening another like it."""

from collections.abc import Iterator
from itertools import count, islice

from horarios_sat.editing.edit import Edit
from horarios_sat.editing.names.references import (
    Named,
    names_of,
    references_by_statement,
    references_in,
)
from horarios_sat.editing.names.removal import with_dependants
from horarios_sat.editing.names.renaming import (
    NewNames,
    making_way_for,
    name_in_use,
    tidy_name,
    with_groups_named,
)
from horarios_sat.editing.names.section_names import (
    automatic_name,
    classes_by_section,
    is_automatic,
    unused_name,
)
from horarios_sat.editing.rule_records import is_about_all
from horarios_sat.formats.hor.document import Statement
from horarios_sat.formats.hor.project import Project
from horarios_sat.formats.hor.spelling import name_list, quoted
from horarios_sat.model.language import marked, tr
from horarios_sat.model.names import name_key
from horarios_sat.school.aims import FreePeriodsLast

USUAL_DIVISION = marked("halves")
_NOT_COPIED = ("fixa", "solucao")


def divided(project: Project, name: str) -> Edit:
    """Adds two parts, which may have lessons at the same time."""
    taken = set(map(name_key, names_of(project, "grupo")))
    names = (f"{name} ({number})" for number in count(1))
    parts = list(islice((each for each in names if name_key(each) not in taken), 2))
    division = unused_name(tr(USUAL_DIVISION), project.problem.divisions.parts.get(name, {}))
    fields = f"parteDe:{quoted(name)} divisao:{quoted(division)}"
    document = with_groups_named(project, project.document)
    texts = (f"{quoted(each)}:grupo({fields})" for each in parts)
    document = document.adding(*texts, after=document.named("grupo", name))
    # A class counts as busy while any part is, so each part needs its own care for gaps.
    for aim in document.of(FreePeriodsLast.keyword):
        listed = {each.named.key for each in references_in(aim)}
        if is_about_all(aim.value) or Named("grupo", name).key in listed:
            document = document.adding(aim.with_field("grupo", name_list(parts)).text)
    return Edit(document)


def with_copy_of_class(project: Project, name: str, new_name: str) -> Edit:
    """The copy has its own parts, lessons and rules. It joins the lessons that are shared."""
    new_name = tidy_name(new_name)
    if name_key(new_name) in map(name_key, names_of(project, "grupo")):
        raise name_in_use(new_name)
    names = _names_of_copies(project, name, new_name)
    document = making_way_for(project.document, Named("grupo", new_name))
    document = with_groups_named(project, document)
    copies: list[Statement] = []
    for statement, references in references_by_statement(project, document, names):
        if statement.keyword in _NOT_COPIED:
            continue
        if statement.name is None:
            copies += _own_share(statement, names)
        elif references[0][1].is_label:
            copies.append(statement)
    return Edit(document.adding(*(_under_new_names(each, names) for each in copies)))


def _names_of_copies(project: Project, name: str, new_name: str) -> NewNames:
    problem, original = project.problem, Named("grupo", name).key
    family, names = with_dependants(problem, {original}), {original: new_name}
    taken = {kind: set(map(name_key, names_of(project, kind))) for kind in ("grupo", "turma")}
    taken["grupo"].add(name_key(new_name))

    def add(old: Named, stem: str = "") -> None:
        if old.key in family and old.key not in names:
            alike = old.name.replace(name, new_name) if name in old.name else ""
            names[old.key] = unused_name(stem or alike or f"{old.name} {new_name}", taken[old.kind])
            taken[old.kind].add(name_key(names[old.key]))

    for group in problem.groups:
        add(Named("grupo", group.name))
    for section, classes in classes_by_section(problem).items():
        course = problem.section(section).course
        copied = [names.get(Named("grupo", each).key, each) for each in classes]
        stem = automatic_name(course, copied) if is_automatic(section, course, classes) else ""
        add(Named("turma", section), stem)
    return names


def _own_share(rule: Statement, names: NewNames) -> Iterator[Statement]:
    """The rule for the class alone, unless it ties the class to others."""
    for kind in ("prof", "sala", "grupo", "turma"):
        if (subjects := rule.field(kind)) is None:
            continue
        own = [
            each.text
            for each in subjects.items
            if Named(kind, (each.parts or [each])[0].name or "").key in names
        ]
        if not own:
            return
        if len(own) < len(subjects.items):
            rule = rule.with_field(kind, f"[{' '.join(own)}]")
    named = [each.named for each in references_in(rule)]
    if all(each.key in names for each in named if each.kind in ("grupo", "turma")):
        yield rule


def _under_new_names(statement: Statement, names: NewNames) -> str:
    references = [each for each in references_in(statement) if each.named.key in names]
    return statement.spliced(*(each.renaming(names[each.named.key]) for each in references)).text
