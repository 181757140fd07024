"""Opens a document in spite of its bad statements, which become comments."""

from collections.abc import Sequence
from dataclasses import replace

from horarios_sat.formats.hor.document import Document, Statement
from horarios_sat.formats.hor.project import BadStatements, Project
from horarios_sat.formats.hor.spelling import quoted
from horarios_sat.model.names import name_key

_MOST_ROUNDS = 10
# What stands in for a definition, so that the statements which name it still make sense.
_EMPTY_RECORDS = {"turma": "turma(aulas:nil)", "grupo": "grupo(nil)", "sala": "sala()"}


def without_bad_statements(document: Document) -> tuple[Project, list[str]]:
    """The project, and what was wrong with each statement that was set aside.

    Raises `InputError` if a setting is bad, since all the rest depends on those.
    """
    causes: list[str] = []
    for _ in range(_MOST_ROUNDS):
        try:
            return Project(document), causes
        except BadStatements as error:
            bad = {each.key: document.by_key[each.key] for each in error.mistakes}
            if not all(each.value.keyword for each in bad.values()):
                raise
            causes += (f"{_title(bad[key])}: {cause}" for key, cause in error.mistakes)
            document = _set_aside(document, list(bad.values()))
    return Project(document), causes


def _title(statement: Statement) -> str:
    return statement.name or statement.text.partition("\n")[0][:60]


def _set_aside(document: Document, bad: Sequence[Statement]) -> Document:
    for statement in bad:
        comment = "".join(f"% {line}\n" for line in statement.text.split("\n"))
        name, empty = statement.name, _EMPTY_RECORDS.get(statement.keyword)
        namesakes = (
            each
            for each in document.of(statement.keyword)
            if each.name
            and name
            and each.key != statement.key
            and name_key(each.name) == name_key(name)
        )
        commented = replace(statement, lead=statement.lead + comment)
        if name and empty and not any(namesakes):
            document = document.replacing(commented.with_text(f"{quoted(name)}:{empty}"))
        else:
            document = document.replacing(commented).without(commented)
    return document
