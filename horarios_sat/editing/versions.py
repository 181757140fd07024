"""Saving, renaming and publishing versions."""

from collections.abc import Sequence

from horarios_sat.editing.refusals import one_line
from horarios_sat.formats.hor.document import Document, Statement
from horarios_sat.formats.hor.versions import Version, format_version
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr


def versions_in(document: Document) -> Sequence[Statement]:
    """In the order in which they were saved."""
    return [each for each in document.of("solucao") if each.name]


def with_version(document: Document, version: Version) -> Document:
    version = version._replace(name=_new_name(document, version.name))
    if version.is_published:
        document = with_published(document, None)
    return document.adding(format_version(version))


def with_version_renamed(document: Document, version: Statement, name: str) -> Document:
    return document.replacing(version.with_name(_new_name(document.without(version), name)))


def with_published(document: Document, version: Statement | None) -> Document:
    """That version is the published one, and no other is."""
    others = [each for each in versions_in(document) if each is not version]
    edited = [each.with_field("publicada", None) for each in others if each.field("publicada")]
    edited += [version.with_field("publicada", "true")] if version else []
    return document.replacing(*edited)


def unused_name(document: Document, name: str) -> str:
    """The name, with a number after it if a version has it already."""
    candidate, number = name, 1
    while document.named("solucao", candidate):
        number += 1
        candidate = f"{name} ({number})"
    return candidate


def _new_name(document: Document, typed: str) -> str:
    name = one_line(typed)
    if not name:
        raise InputError(tr("A version needs a name."))
    if document.named("solucao", name):
        raise InputError(tr("There is already a version called {name}.", name=name))
    return name
