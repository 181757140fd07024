"""Two names for one class, teacher, room or subject: noticing them, and making them one."""

import re
from collections.abc import Iterator, Sequence
from difflib import get_close_matches
from functools import lru_cache

from horarios_sat.editing.edit import Edit
from horarios_sat.editing.names.pruning import Cuts, pruned
from horarios_sat.editing.names.references import Named, references_by_statement
from horarios_sat.editing.names.renaming import with_groups_named, with_new_names
from horarios_sat.editing.tables.revision import Revision
from horarios_sat.formats.hor.document import Document, Statement
from horarios_sat.formats.hor.expressions import Expression
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.names import keyword_key, name_key

_TITLES = {"mr", "mrs", "ms", "miss", "dr", "dra", "sr", "sra", "dona", "prof", "profa"}


def near_miss(name: str, known: Sequence[str]) -> str | None:
    """The name that was probably meant. 6A and 6B, or Lab and Lab 2, differ on purpose."""
    spellings, typed = {"".join(_words(each)): each for each in known}, "".join(_words(name))
    if typed in spellings or re.search(r"\d|\b\w$", name):
        return spellings.get(typed)
    words = set(_words(name)) - _TITLES
    longer = [
        spelling
        for spelling, each in spellings.items()
        if spelling.startswith(typed) or (words and words.issubset(_words(each)))
    ]
    near = longer if len(longer) == 1 else get_close_matches(typed, spellings, n=1, cutoff=0.8)
    return spellings[near[0]] if near else None


@lru_cache(maxsize=8192)
def _words(name: str) -> Sequence[str]:
    return re.findall(r"\w+", keyword_key(re.sub("[ºª°]", "", name)))


def merged_into(project: Project, stray: Named, kept: str) -> Edit:
    """The one that is kept gets the stray's lessons and rules, and keeps its own cells."""
    document = project.document
    if stray.kind == "grupo":
        document = _with_lessons_joined(project, stray.name, kept)
    definitions: list[Statement] = []
    cuts: dict[Statement, Cuts] = {}
    for statement, found in references_by_statement(project, document, {stray.key}):
        if found[0][1].is_label:
            definitions.append(statement)
        elif statement.keyword != "solucao":
            repeats = set(_places_beside(statement.value, name_key(kept)))
            cuts[statement] = dict.fromkeys(repeats & {each.written.start for _, each in found})
    document = pruned(document, cuts).without(*definitions)
    return with_new_names(project, document, {stray.key: kept})


def _with_lessons_joined(project: Project, stray: str, kept: str) -> Document:
    problem, revision = project.problem, Revision(project)
    if kept in problem.divisions.below(stray):
        raise InputError(tr("A class cannot be a part of itself, or of its own parts."))
    sections = {each.name: each.sections for each in problem.groups}
    for section in sections.get(stray, ()):
        if kept not in sections:
            raise InputError(tr("{name} has lessons only through its parts.", name=kept))
        if section not in sections[kept]:
            revision.set_member(kept, section, True)
    return with_groups_named(project, revision.edit().document)


def _places_beside(value: Expression, key: str) -> Iterator[int]:
    """Where the items start, in each list or choice that has the name with this key."""
    items = value.items if value.is_list else [each.value for each in value.parts]
    is_of_names = value.is_list or value.keyword == "umde"
    if is_of_names and any(name_key(each.name or "") == key for each in items):
        yield from (each.start for each in items)
    for item in items:
        if item.is_list or item.keyword:
            yield from _places_beside(item, key)
