"""Values as they are written in a `.hor`, and the changes of text that edit them in place."""

import re
from collections.abc import Iterable
from typing import NamedTuple

from lark import Token

from horarios_sat.formats.hor import values
from horarios_sat.formats.hor.syntax import (
    COMMENT_OR_NAME,
    Branch,
    Node,
    first_token,
    last_token,
    parse_items,
    tokens_of,
)
from horarios_sat.model.names import keyword_key

_BRACKETS = re.compile(COMMENT_OR_NAME + r"|[()\[\]]")


class Splice(NamedTuple):
    """Puts `text` in the place of the characters from `start` to `end`."""

    start: int
    end: int
    text: str


def spliced(text: str, splices: Iterable[Splice], start: int, end: int) -> str:
    """The text from `start` to `end`, with splices that lie within it and do not overlap."""
    pieces: list[str] = []
    for splice in sorted(splices, key=lambda each: (each.start, each.end)):
        # Two additions to the same empty brackets need a space between them.
        is_touching = pieces and pieces[-1] and splice.start == start == splice.end
        space = " " if is_touching and splice.text[:1] not in ("", " ") else ""
        pieces += [text[start : splice.start], space + splice.text]
        start = max(start, splice.end)
    return "".join([*pieces, text[start:end]])


class Expression:
    """A name, number, list, time, field or record, with its place in the text `origin`."""

    __slots__ = ("node", "origin")

    def __init__(self, node: Node, origin: str) -> None:
        self.node = node
        self.origin = origin

    @property
    def start(self) -> int:
        return first_token(self.node).start_pos or 0

    @property
    def end(self) -> int:
        """The tree has no closing brackets, so they are looked for in the text."""
        last = last_token(self.node)
        end = (last.start_pos or 0) + len(last)
        depth = 0
        for found in () if last is self.node else _BRACKETS.finditer(self.origin, self.start):
            if depth == 0 and found.start() >= end:
                break
            depth += (found[0] in ("(", "[")) - (found[0] in (")", "]"))
            end = max(end, found.end())
        return end

    @property
    def text(self) -> str:
        return self.origin[self.start : self.end]

    @property
    def name(self) -> str | None:
        """The name or number that it is, without quotes. `nil` and all else give `None`."""
        node = self.node
        is_plain = node.type == "WORD" and not values.is_word(node, "nil") and self.text[0] != "-"
        return values.name(node) if is_plain or node.type == "QUOTED" else None

    def is_word(self, *keywords: str) -> bool:
        return values.is_word(self.node, *keywords)

    @property
    def keyword(self) -> str:
        """A record's keyword in lower case, or an empty text for anything else."""
        return values.head_of(self.node)

    @property
    def is_list(self) -> bool:
        return self.node.type in ("items", "PLAIN_LIST")

    @property
    def items(self) -> "list[Expression]":
        """The items of a list. `nil` has none, and anything else is its own only item."""
        if self.node.type == "PLAIN_LIST":
            items = parse_items(re.sub(r"\s", " ", self.text[1:-1]))
            for token in (token for item in items for token in tokens_of(item)):
                token.start_pos = (token.start_pos or 0) + self.start + 1
                token.line = first_token(self.node).line
            return [Expression(each, self.origin) for each in items]
        if self.is_list:
            return self.parts
        return [] if self.is_word("nil") else [self]

    @property
    def parts(self) -> "list[Expression]":
        """What is between the brackets of a record, or on each side of a `#` or a `..`."""
        if isinstance(self.node, Token):
            return []
        has_head = self.node.type in ("record", "items")
        return [Expression(each, self.origin) for each in self.node.children[has_head:]]

    @property
    def label(self) -> str | None:
        """The name before the colon of a field, or before the `=` of named times."""
        return values.label(self.node) if self.node.type in ("field", "definition") else None

    @property
    def value(self) -> "Expression":
        """What a field or a definition holds. Anything else is its own value."""
        if isinstance(self.node, Branch) and self.node.type in ("field", "definition"):
            return Expression(self.node.children[1], self.origin)
        return self

    def field(self, word: str, *, or_bare: bool = False) -> "Expression | None":
        """The value of a record's field. With `or_bare`, it may stand without its name."""
        part = self._part(word, or_bare)
        return part.value if part else None

    def _part(self, word: str, or_bare: bool) -> "Expression | None":
        for part in self.parts:
            label = part.label
            if or_bare if label is None else keyword_key(label) == keyword_key(word):
                return part
        return None

    def replacement(self, text: str) -> Splice:
        return Splice(self.start, self.end, text)

    def relabelling(self, text: str) -> Splice:
        """Gives a field or a definition another name, which is written as `text`."""
        label = first_token(self.node)
        written = label[:-1].rstrip() if label.type == "KEY" else label
        return Splice(self.start, self.start + len(written), text)

    def removal(self) -> Splice:
        """Takes an item out of its list, or a field out of its record, with a space beside it."""
        start, end = self.start, self.end
        while self.origin[start - 1] in " \t,":
            start -= 1
        while self.origin[start - 1] in "([\n" and self.origin[end : end + 1] in (" ", ","):
            start, end = self.start, end + 1
        return Splice(start, end, "")

    def addition(self, text: str) -> Splice:
        """Adds to the end of a list or of a record's brackets."""
        closer = self.end - 1
        is_first = self.origin[closer - 1] in "(["
        return Splice(closer, closer, text if is_first else f" {text}")

    def item_addition(self, text: str) -> Splice:
        """Adds an item to a list, or makes a list of a single value or of `nil`."""
        if self.is_list:
            return self.addition(text)
        return self.replacement(f"[{' '.join([*(each.text for each in self.items), text])}]")

    def field_change(self, word: str, text: str | None, *, or_bare: bool = False) -> Splice:
        """Sets a record's field to a value that is written as `text`. `None` removes the field."""
        if part := self._part(word, or_bare):
            return part.removal() if text is None else part.value.replacement(text)
        return (
            Splice(self.start, self.start, "") if text is None else self.addition(f"{word}:{text}")
        )
