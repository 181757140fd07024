"""Every place in a statement that holds a name. A rule's places come from its own `record`."""

import re
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from typing import NamedTuple
from weakref import WeakKeyDictionary

from horarios_sat.formats.hor.aim_reader import aim_called
from horarios_sat.formats.hor.document import Document, Statement
from horarios_sat.formats.hor.expressions import Expression, Splice
from horarios_sat.formats.hor.project import Project
from horarios_sat.formats.hor.spelling import quoted
from horarios_sat.model.names import keyword_key, name_key
from horarios_sat.rules.base import COMMON_RECORD
from horarios_sat.rules.registry import rule_called

# A rule's `disciplinas` names a subject, or if there is none of that name, a section.
COURSE_OR_SECTION = "disciplinas"
# What a field holds if it has no names of its own, but records that may have some.
_RECORDS = "records"
# The key of the field that may be written without its name.
_BARE = ""
_MOST_SEARCHED_NAMES = 20
_KIND_BY_TYPE = {
    "rooms": "sala",
    "tag": "etiqueta",
    "lessons": "turma",
    "parties": "turma",
    "weeks": "semanas",
    "professors": "prof",
    "courses": COURSE_OR_SECTION,
    "role": "papel",
    "rules": _RECORDS,
}
# Outside rules and aims, a field's name means the same in every record.
_KIND_BY_FIELD = {
    **{each: each for each in ("prof", "grupo", "turma", "sala", "disciplina")},
    **{each: each for each in ("semanas", "turno", "papel")},
    **dict.fromkeys(("salas", "outrassalas", "copiade"), "sala"),
    **dict.fromkeys(("aulas", "dist", "quem", "fora", "violadas"), _RECORDS),
    **dict.fromkeys(("exclmut", "turmas", _BARE), "turma"),
    "partede": "grupo",
    "etiquetas": "etiqueta",
}
_DEFINED_BY_RECORDS = ("prof", "grupo", "turma", "sala", "disciplina")
_KIND_BY_SETTING = {"supervisores": "prof", "semanas": "semanas"}


class Named(NamedTuple):
    """`kind` is prof, grupo, turma, sala, disciplina, semanas, etiqueta, turno or papel."""

    kind: str
    name: str

    @property
    def key(self) -> "Named":
        """The same for all the spellings of the name."""
        return Named(self.kind, name_key(self.name))


class Reference(NamedTuple):
    """`written` is the name, or the field that it labels. `numbers` follow it, as in `mat#2`."""

    named: Named
    written: Expression
    numbers: Expression | None = None

    @property
    def is_label(self) -> bool:
        return self.written.label is not None

    def renaming(self, name: str) -> Splice:
        change = self.written.relabelling if self.is_label else self.written.replacement
        return change(quoted(name))


_found: WeakKeyDictionary[Statement, Sequence[Reference]] = WeakKeyDictionary()


def references_in(statement: Statement) -> Sequence[Reference]:
    """These include the name that the statement defines, and any `todos`."""
    if statement not in _found:
        _found[statement] = list(_in_statement(statement))
    return _found[statement]


def references_by_statement(
    project: Project, document: Document, keys: Collection[Named]
) -> Iterator[tuple[Statement, list[tuple[Named, Reference]]]]:
    """The references to some names, each with the key of its name, in the statements that have any.

    `document` is the project's, or an edit of it.
    """
    if not keys:
        return
    courses = set(map(name_key, project.contents.courses))

    def target(reference: Reference) -> Named:
        key = reference.named.key
        if key.kind != COURSE_OR_SECTION:
            return key
        return Named("disciplina" if key.name in courses else "turma", key.name)

    for statement in _likely_to_name(document, keys):
        references = ((target(each), each) for each in references_in(statement))
        if found := [(key, each) for key, each in references if key in keys]:
            yield statement, found


def _likely_to_name(document: Document, keys: Collection[Named]) -> Iterable[Statement]:
    """Searching a campus's text for a few names is much quicker than walking all its records."""
    if len(keys) > _MOST_SEARCHED_NAMES:
        return document.statements
    # Quotes and accents can be written in several ways.
    words = [max(re.findall("[a-z0-9]*", each.name), key=len) for each in keys]
    pattern = re.compile("|".join(words))
    return (
        e for e in document.statements if not e.text.isascii() or pattern.search(e.text.lower())
    )


def statements_naming(project: Project, named: Named) -> list[Statement]:
    return [each for each, _ in references_by_statement(project, project.document, {named.key})]


def names_of(project: Project, kind: str) -> Sequence[str]:
    """All that the school has of a kind."""
    problem = project.problem
    match kind:
        case "prof":
            return project.contents.professors
        case "disciplina":
            return project.contents.courses
        case "turma":
            return [each.name for each in problem.sections]
        case "grupo":
            return [*(each.name for each in problem.groups), *problem.classes]
        case "sala":
            return [each.name for each in problem.rooms]
    statements = project.document.statements
    named = (reference.named for each in statements for reference in references_in(each))
    return list(dict.fromkeys(each.name for each in named if each.kind == kind))


def _in_statement(statement: Statement) -> Iterator[Reference]:
    if statement.keyword in _DEFINED_BY_RECORDS and statement.name:
        yield Reference(Named(statement.keyword, statement.name), statement.expression)
    if statement.keyword in _KIND_BY_SETTING:
        yield from _in_value(statement.value, _KIND_BY_SETTING[statement.keyword])
    elif statement.value.keyword:
        yield from _in_record(statement.value)


def _in_record(record: Expression) -> Iterator[Reference]:
    keyword = record.keyword
    kinds = _fields_of(keyword)
    for part in record.parts:
        label = part.label
        if keyword == "turmas" and label:
            yield Reference(Named("turma", label), part)
            yield from _in_value(part.value, _RECORDS)
        elif kind := kinds.get(keyword_key(label or _BARE)):
            yield from _in_value(part.value, kind)


def _in_value(value: Expression, kind: str) -> Iterator[Reference]:
    if value.is_list or value.keyword == "umde":
        for item in value.items if value.is_list else value.parts:
            if item.label is None:
                yield from _in_value(item, kind)
            elif keyword_key(item.label) == "papel":
                yield from _in_value(item.value, "papel")
    elif value.keyword:
        yield from _in_record(value)
    elif kind == "turma" and value.node.type == "product":
        section, numbers, *_ = value.parts
        if section.name:
            yield Reference(Named(kind, section.name), section, numbers)
    elif kind == "semanas" and value.node.type == "span":
        for end in value.parts:
            yield from _in_value(end, kind)
    elif kind == "semanas" and value.text.isdigit():
        # Digits are always a week's number.
        return
    elif kind != _RECORDS and (name := value.name):
        yield Reference(Named(kind, name), value)


@lru_cache(maxsize=256)
def _fields_of(keyword: str) -> Mapping[str, str]:
    """The kind of name that each of the record's fields holds, by the field's key."""
    declared = rule_called(keyword) or aim_called(keyword)
    if declared is None:
        return _KIND_BY_FIELD
    kinds: dict[str, str] = {kind: kind for kind in declared.kinds}
    for word, (_, value_type) in {**declared.record, **COMMON_RECORD}.items():
        if value_type in _KIND_BY_TYPE:
            kinds[keyword_key(word)] = _KIND_BY_TYPE[value_type]
    first = keyword_key(next(iter(declared.record), ""))
    if first in kinds:
        kinds[_BARE] = kinds[first]
    return kinds
