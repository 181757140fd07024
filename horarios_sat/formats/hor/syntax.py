"""Parses text into a tree of records, lists and words, and shows mistakes in their places."""

from __future__ import annotations

import os
import re
import sys
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from itertools import accumulate
from typing import Any

from lark import Lark, TextSlice, Token, UnexpectedCharacters, UnexpectedInput, UnexpectedToken

from horarios_sat.model import sizes
from horarios_sat.model.errors import InputError, Source, warning
from horarios_sat.model.language import tr

# A pattern for the stretches of text in which a bracket means nothing.
COMMENT_OR_NAME = (
    r"%[^\n]*|/\*[\s\S]*?\*/|'(?:\\.|[^'\\\n])*'|\"(?:\\.|[^\"\\\n])*\""
    r"|['‘’](?:\\.|[^'‘’\\\n])*['‘’]|[“”](?:\\.|[^“”\\\n])*[“”]"
)
_CLOSER = {"(": ")", "[": "]"}
_NOT_BRACKETS = bytes(set(range(256)) - set(b"()[]"))


class Branch:
    """A field, definition, product, span, list or record; `type` is its name in the grammar."""

    __slots__ = ("children", "type")

    def __init__(self, kind: str, children: list[Node]) -> None:
        self.type = kind
        self.children = children


Node = Token | Branch


class Mistake(Exception):
    """What is wrong with a node. `SourceText.reporting` turns it into a message with a place."""

    def __init__(self, node: Node, cause: str) -> None:
        super().__init__(cause)
        self.node = node


def first_token(node: Node) -> Token:
    while isinstance(node, Branch):
        node = node.children[0]
    return node


def last_token(node: Node) -> Token:
    while isinstance(node, Branch):
        node = node.children[-1]
    return node


def tokens_of(node: Node) -> Iterator[Token]:
    pending = [node]
    for each in pending:
        if isinstance(each, Branch):
            pending += each.children
        else:
            yield each


class _Splitter:
    """Splits a field that the lexer took as one token, for speed, into its key and value."""

    @staticmethod
    def plain_field(children: list[Token]) -> Branch:
        (token,) = children
        colon, start, line = token.index(":") + 1, token.start_pos or 0, token.line
        value = Token("WORD", token[colon:].rstrip(), start + colon, line)
        return Branch("field", [Token("KEY", token[:colon], start, line), value])


@cache
def _parser() -> Lark:
    here = os.path.dirname(__file__)
    package = os.path.dirname(os.path.dirname(here))
    # The wheel carries the grammar inside the package; a checkout keeps it beside it.
    folder = os.path.join(package, "grammar")
    if not os.path.isdir(folder):
        folder = os.path.join(os.path.dirname(package), "grammar")
    with open(os.path.join(folder, "horarios.lark"), encoding="utf-8") as file:
        grammar = file.read()
    # The parse tables are cached beside the bytecode. If that fails, lark just builds them again.
    tables = os.path.join(here, "__pycache__", f"grammar.{sys.implementation.cache_tag}")
    return Lark(
        grammar,
        parser="lalr",
        lexer="basic",
        tree_class=Branch,
        transformer=_Splitter(),
        cache=tables,
    )


def parse_items(text: str | TextSlice[str]) -> list[Node]:
    """Raises lark's `UnexpectedInput` on bad syntax."""
    tree: Any = _parser().parse(text)
    children: list[Node] = tree.children
    return children


class SourceText:
    """A text being read, and the mistakes found in it so far. It may have an empty `name`."""

    def __init__(self, text: str, name: str) -> None:
        self.text = re.sub("[\t\f\v]", " ", text)
        self.name = name
        self.warnings: list[str] = []
        self._errors: dict[tuple[int, str], str] = {}

    def parse(self) -> list[Node]:
        brackets = self.text.encode(errors="replace").translate(None, _NOT_BRACKETS)
        depths = accumulate(1 if bracket in b"([" else -1 for bracket in brackets)
        # This quick count includes brackets in comments and names, so it only raises a suspicion.
        if max(depths, default=0) > sizes.MAX_NESTING and (fault := self._bracket_fault(-1)):
            raise InputError(fault)
        return self._parse(self.text)

    def items(self, node: Node) -> Sequence[Node] | None:
        """The items of a list, or `None` for anything else."""
        if isinstance(node, Branch):
            return node.children[1:] if node.type == "items" else None
        if node.type == "PLAIN_LIST":
            return self._plain_items(node)
        return () if node.type == "WORD" and node.lower() == "nil" else None

    def _plain_items(self, token: Token) -> Sequence[Node]:
        start = token.start_pos or 0
        return self._parse(TextSlice(self.text, start + 1, start + len(token) - 1))

    def defined_twice(self, what: str, first: Node) -> str:
        return tr(
            "{what} is defined twice; the first is on line {line}",
            what=what,
            line=first_token(first).line,
        )

    def source(self, node: Node) -> Source:
        return Source(self.name, first_token(node).line or 0)

    def report(self, node: Node, cause: str) -> None:
        position, width = _extent(node)
        self._errors[position, cause] = self.describe(position, width, cause)
        if len(self._errors) >= sizes.MAX_ERRORS:
            self.finish()

    def warn(self, node: Node, cause: str) -> None:
        self.warnings.append(self.describe(*_extent(node), warning(None, cause)))

    @contextmanager
    def reporting(self) -> Iterator[None]:
        """Notes a mistake and lets the reading go on, so that several are found at once."""
        try:
            yield
        except Mistake as mistake:
            self.report(mistake.node, str(mistake))

    def finish(self) -> None:
        """Raises the mistakes found so far, if there are any."""
        if self._errors:
            raise InputError(*(self._errors[key] for key in sorted(self._errors)))

    def describe(self, position: int, width: int, cause: str) -> str:
        """A message with its file, line and column, and the line itself with carets under it."""
        text = self.text
        begin = text.rfind("\n", 0, position) + 1
        column = position - begin
        before = text[max(begin, position - 60) : position]
        before = "..." + before[3:] if column > 60 else before.lstrip()
        after = text[position : position + 61].split("\n")[0]
        after = after[:57] + "..." if len(after) > 60 else after
        line = "".join(each if each.isprintable() else "?" for each in before + after)
        carets = " " * len(before) + "^" * max(1, min(width, len(after)))
        number = text.count("\n", 0, position) + 1
        place = f"{self.name}:{number}:{column + 1}: " if self.name else ""
        return f"{place}{cause}\n  {line}\n  {carets}"

    def _parse(self, text: str | TextSlice[str]) -> list[Node]:
        try:
            return parse_items(text)
        except UnexpectedInput as error:
            raise InputError(self._syntax_fault(error)) from None

    def _syntax_fault(self, error: UnexpectedInput) -> str:
        position = error.pos_in_stream or 0
        if isinstance(error, UnexpectedCharacters):
            cause = _stray_character(self.text, position)
            return self.describe(position, 1, cause)
        if not isinstance(error, UnexpectedToken) or error.token.type == "$END":
            cause = tr("something is missing after this")
            return self._bracket_fault(len(self.text)) or self.describe(position, 1, cause)
        token = error.token
        cause = tr("'{token}' does not belong here", token=token[:40])
        ends_a_value = token in ")]" or token.type in ("KEY", "PLAIN_FIELD")
        if ends_a_value and self.text[:position].rstrip().endswith((":", "#", "=", "..")):
            cause = tr("a value is missing before '{token}'", token=token)
        return self._bracket_fault(position) or self.describe(position, len(token), cause)

    def _bracket_fault(self, before: int) -> str | None:
        """A message on nesting past the limit, or on an unbalanced bracket up to `before`."""
        opened: list[int] = []
        for match in re.finditer(COMMENT_OR_NAME + r"|[()\[\]]", self.text):
            mark, position = match[0], match.start()
            if mark in _CLOSER:
                opened.append(position)
                if len(opened) > sizes.MAX_NESTING:
                    cause = tr("brackets are nested more than {most} deep", most=sizes.MAX_NESTING)
                    return self.describe(position, 1, cause + tr("; is one left open?"))
            elif mark in ")]":
                if opened and _CLOSER[self.text[opened[-1]]] == mark:
                    opened.pop()
                elif opened:
                    break
                elif position <= before:
                    return self.describe(position, 1, tr("this '{mark}' closes nothing", mark=mark))
        if opened and opened[-1] <= before:
            bracket = self.text[opened[-1]]
            cause = tr(
                "this '{bracket}' is never closed with '{closer}'",
                bracket=bracket,
                closer=_CLOSER[bracket],
            )
            return self.describe(opened[-1], 1, cause)
        return None


def _stray_character(text: str, position: int) -> str:
    character = text[position]
    if character in "'‘’\"“”":
        return tr("this quote is not closed on its line")
    if text.startswith("/*", position):
        return tr("this comment is never closed with '*/'")
    if character == "." and text[position + 1 : position + 2].isdigit():
        return tr("numbers must be whole")
    return tr(
        "{character!r} does not belong here; a name that holds it needs single quotes",
        character=character,
    )


def _extent(node: Node) -> tuple[int, int]:
    """The position and the width of the text to underline for a node."""
    first = first_token(node)
    last = last_token(node) if node.type in ("product", "span") else first
    start = first.start_pos or 0
    return start, (last.start_pos or 0) + len(last.rstrip(":( \n")) - start
