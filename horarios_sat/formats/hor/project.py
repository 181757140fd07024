"""A document with what its statements mean: the problem, its pins and blocks, its timetables."""

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

from lark import Token

from horarios_sat.formats.hor.document import Document, Statement
from horarios_sat.formats.hor.problem_reader import read_contents
from horarios_sat.formats.hor.solution_reader import read_solution_record
from horarios_sat.formats.hor.syntax import Node, SourceText, first_token, tokens_of
from horarios_sat.model import sizes
from horarios_sat.model.errors import InputError, Source, StatementKey
from horarios_sat.model.language import tr
from horarios_sat.problem.adjustments import adjusted
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.proof import fingerprint
from horarios_sat.problem.solution import Solution


class Remark(NamedTuple):
    """A mistake or a doubt, with the key of the statement that it is about."""

    key: int
    cause: str


class BadStatements(InputError):
    def __init__(self, mistakes: Sequence[Remark]) -> None:
        super().__init__(*dict.fromkeys(each.cause for each in mistakes))
        self.mistakes = mistakes


class DocumentText(SourceText):
    """Stands for a file's text while a document is read. Places in it are statements, not lines."""

    def __init__(self) -> None:
        super().__init__("", "")
        self.doubts: list[Remark] = []
        self._mistakes: list[Remark] = []

    def _plain_items(self, token: Token) -> Sequence[Node]:
        items = SourceText(token[1:-1], "").parse()
        for each in (each for item in items for each in tokens_of(item)):
            each.line = token.line
        return items

    def defined_twice(self, what: str, first: Node) -> str:
        return tr("there is already a {what}", what=what)

    def source(self, node: Node) -> StatementKey:
        return StatementKey("", first_token(node).line or 0)

    def report(self, node: Node, cause: str) -> None:
        self._mistakes.append(Remark(self.source(node).key, cause))
        if len(self._mistakes) >= sizes.MAX_ERRORS:
            self.finish()

    def warn(self, node: Node, cause: str) -> None:
        self.doubts.append(Remark(self.source(node).key, cause))
        self.warnings.append(cause)

    def describe(self, position: int, width: int, cause: str) -> str:
        return cause

    def finish(self) -> None:
        if self._mistakes:
            raise BadStatements(self._mistakes)


class Project:
    """Raises `InputError` if the document is no valid problem.

    The `source` of each of the problem's sections, groups, rooms and rules leads to its statement.
    """

    def __init__(self, document: Document) -> None:
        text = DocumentText()
        self.document = document
        self.contents = read_contents(text, [each.expression.node for each in document.statements])
        self.doubts = text.doubts

    @property
    def problem(self) -> Problem:
        """The problem without its pins and blocks."""
        return self.contents.problem

    @cached_property
    def adjusted(self) -> Problem:
        """The problem with its pins and blocks, as a command reads it from the saved file."""
        return adjusted(self.problem, self.contents.pins, self.contents.blocks)

    @cached_property
    def fingerprint(self) -> str:
        """That of the problem without its pins and blocks."""
        return fingerprint(self.problem)

    def statement_at(self, source: Source | None) -> Statement | None:
        return self.document.by_key.get(source.key) if isinstance(source, StatementKey) else None


def timetable_of(statement: Statement) -> Solution:
    """Reads a statement that is a `solucao`."""
    return read_solution_record(DocumentText(), statement.expression.node)
