"""Brings a newer copy of the user's file into a school that has been edited in the app."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress

from horarios_sat.editing.copies.merging import merged
from horarios_sat.editing.copies.setting_aside import without_bad_statements
from horarios_sat.editing.edit import Edit
from horarios_sat.editing.names.references import Named, names_of, references_in
from horarios_sat.editing.names.removal import removed
from horarios_sat.editing.names.renaming import NewNames, with_new_names
from horarios_sat.editing.times.shifts import with_bells_of
from horarios_sat.formats.hor.document import Document, Statement
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.names import listed, name_key
from horarios_sat.model.parts import Subject
from horarios_sat.problem.problem import Problem

_DEFINED_KINDS = ("turma", "grupo", "sala")
_RENAMED_KINDS = (*_DEFINED_KINDS, "prof", "disciplina")


def updated(edited: Project, older: Project | None, newer: Project, renames: NewNames) -> Edit:
    """`edited` was made from `older` in the app, which gave some things other names.

    Without `older`, nobody knows which side added or removed something, so nothing is removed.
    The edit's remarks say what changed, and what gave way.
    """
    newer = _renamed(newer, renames)
    base, own = Document(), edited
    if older:
        older = _renamed(older, renames)
        # Whatever either side has removed goes from all three, along with the rules about it.
        gone = _names(older) - (_names(newer) & _names(edited))
        older, own, newer = (_without(each, gone) for each in (older, edited, newer))
        base = older.document
    retiming = Edit(own.document)
    # If other statements do not allow the bells to move, the lessons stay at their hours.
    with suppress(InputError):
        if older and _has_other_bells(older, newer):
            retiming, base = with_bells_of(own, newer), with_bells_of(older, newer).document
        elif _has_other_bells(newer, own):
            # The file's bells may be mere assumptions, so the school's own stay.
            newer = Project(with_bells_of(newer, own).document)
            base = with_bells_of(older, own).document if older else base
    document, overruled = merged(base, retiming.document, newer.document)
    project, set_aside = without_bad_statements(document)
    account = list(_changes(edited.problem, project.problem))
    if not older and (kept := _sections(edited.problem).keys() - _sections(newer.problem)):
        names = listed(sorted(_sections(edited.problem)[each] for each in kept))
        account.append(tr("Kept, though they are not in the file: {names}.", names=names))
    if older and overruled:
        names = listed(dict.fromkeys(map(_whose, overruled)))
        account.append(tr("The file overruled what you had changed here: {names}.", names=names))
    account += (tr("Left out: {cause}", cause=cause) for cause in set_aside)
    account = [*account, *retiming.remarks] or [tr("Nothing in the school has changed.")]
    return Edit(project.document, retiming.restated, account)


def renames_after(earlier: NewNames, old: Project, new: Project) -> NewNames:
    """The `earlier` renames, followed by any that lead from one project to its edit.

    A rename is a name that has vanished, in whose very place a new one now stands.
    """
    found: dict[Named, str] = {}
    for statement in new.document.statements:
        before = old.document.by_key.get(statement.key)
        if before and before.text != statement.text:
            pairs = zip(references_in(before), references_in(statement), strict=False)
            for was, now in ((one.named, other.named) for one, other in pairs):
                if was != now and was.kind == now.kind and was.kind in _RENAMED_KINDS:
                    found[was.key] = now.name
    if not found:
        return earlier
    had, has = _names(old, _RENAMED_KINDS), _names(new, _RENAMED_KINDS)
    latest = {
        key: name
        for key, name in found.items()
        if key not in has and Named(key.kind, name).key not in had
    }
    return latest | {
        key: latest.get(Named(key.kind, name).key, name) for key, name in earlier.items()
    }


def _has_other_bells(old: Project, new: Project) -> bool:
    before, after = old.contents.bells, new.contents.bells
    return before.periods != after.periods and set(before.shifts) <= set(after.shifts)


def _names(project: Project, kinds: Sequence[str] = _DEFINED_KINDS) -> set[Named]:
    return {Named(kind, name).key for kind in kinds for name in names_of(project, kind)}


def _renamed(project: Project, renames: NewNames) -> Project:
    """The file may have caught up with some of the new names by itself."""
    has = _names(project, _RENAMED_KINDS)
    due = {
        k: name for k, name in renames.items() if k in has and Named(k.kind, name).key not in has
    }
    return Project(with_new_names(project, project.document, due).document) if due else project


def _without(project: Project, gone: set[Named]) -> Project:
    own = gone & _names(project)
    return Project(removed(project, *own).document) if own else project


def _sections(problem: Problem) -> Mapping[str, str]:
    return {name_key(each.name): each.name for each in problem.sections}


def _whose(statement: Statement) -> str:
    names = (each.named.name for each in references_in(statement))
    return statement.name or next(names, statement.keyword)


def _changes(old: Problem, new: Problem) -> Iterator[str]:
    if old.time_names.periods != new.time_names.periods:
        yield tr("The bells have changed.")
    before, after = ({each.name: each for each in own.sections} for own in (old, new))
    if added := [name for name in after if name not in before]:
        yield tr("New: {names}.", names=listed(added))
    if gone := [name for name in before if name not in after]:
        yield tr("Gone: {names}.", names=listed(gone))
    if changed := [name for name in after if before.get(name, after[name]) != after[name]]:
        yield tr("Changed: {names}.", names=listed(changed))
    teachers = (Subject.professor(name) for name in new.professors if name in old.professors)
    if others := [e.name for e in teachers if old.closed_times(e) != new.closed_times(e)]:
        yield tr("Available at other times: {names}.", names=listed(others))
    if not (added or gone or changed or others) and old != new:
        yield tr("Some rules or rooms have changed.")
