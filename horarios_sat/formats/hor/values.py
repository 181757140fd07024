"""Names, numbers and records out of the syntax tree."""

import re
from collections.abc import Iterable, Sequence

from lark import Token

from horarios_sat.formats.hor.syntax import Branch, Mistake, Node, SourceText, first_token
from horarios_sat.model import sizes
from horarios_sat.model.errors import suggestion
from horarios_sat.model.language import tr
from horarios_sat.model.names import keyword_key, listed

_TRUTH = {"true": True, "false": False}


def label(node: Node) -> str:
    """The name before a field's colon or a record's bracket."""
    token = first_token(node)
    return token[:-1].rstrip() if token.type in ("KEY", "HEAD") else name(token)


def name(node: Node) -> str:
    if isinstance(node, Token):
        if node.type == "WORD" and node[0] != "-":
            return str(node)
        if node.type == "QUOTED" and len(node) > 2:
            return re.sub(r"\\(.)", _unescape, node[1:-1])
    raise Mistake(
        node, tr("a name is expected here: letters, digits and _, or text in single quotes")
    )


def _unescape(match: re.Match[str]) -> str:
    character = match[1]
    if character in "'‘’":
        return "'"
    return character if character in '\\"' else match[0]


def is_word(node: Node, *keywords: str) -> bool:
    return isinstance(node, Token) and node.type == "WORD" and keyword_key(str(node)) in keywords


def number(node: Node, what: str, least: int = 0, most: int = sizes.MAX_NUMBER) -> int:
    if not (isinstance(node, Token) and node.isascii() and node.removeprefix("-").isdigit()):
        raise Mistake(node, tr("{what} must be a whole number", what=what))
    value = int(node[:100])
    if value < least:
        if least:
            raise Mistake(
                node,
                tr(
                    "{what} must be at least {least}, but is {node}",
                    what=what,
                    least=least,
                    node=node[:30],
                ),
            )
        raise Mistake(
            node, tr("{what} cannot be negative, but is {node}", what=what, node=node[:30])
        )
    if value > most or len(node) > 100:
        raise Mistake(
            node,
            tr(
                "{what} can be at most {most:,}, but is {node}",
                what=what,
                most=most,
                node=node[:30],
            ),
        )
    return value


def boolean(node: Node, what: str) -> bool:
    if isinstance(node, Token) and node.lower() in _TRUTH:
        return _TRUTH[node.lower()]
    raise Mistake(
        node,
        tr(
            "{what} must be true or false{hint}",
            what=what,
            hint=suggestion(first_token(node), _TRUTH),
        ),
    )


def one_or_many(source_text: SourceText, node: Node) -> Sequence[Node]:
    items = source_text.items(node)
    return [node] if items is None else items


def head_of(node: Node) -> str:
    """A record's keyword without case or accents, or an empty text for any other node."""
    return keyword_key(label(node)) if node.type == "record" else ""


def is_solution(statement: Node) -> bool:
    """Whether it is a timetable, with or without a name, or the `nil` that stands for none."""
    return head_of(without_name(statement)) == "solucao" or is_word(statement, "nil")


def without_name(node: Node) -> Node:
    return node.children[1] if isinstance(node, Branch) and node.type == "field" else node


def not_one_of(node: Node, what: str, word: str, known: Iterable[str]) -> Mistake:
    known = list(known)
    hint = suggestion(word, known) or tr("; use {known}", known=listed(known, 30, last="or"))
    hint = hint if known else ""
    return Mistake(node, f"{what} '{word}'{hint}")


class Shape:
    """The fields that a record may have. `bare` names the one that may go without its name."""

    def __init__(self, keyword: str, *fields: str, required: Sequence[str] = (), bare: str = ""):
        self.keyword = keyword
        self._key = keyword_key(keyword)
        self._fields = {keyword_key(field): field for field in fields}
        self._required = required
        self._bare = bare

    def read(self, source_text: SourceText, node: Node) -> dict[str, Node]:
        if not isinstance(node, Branch) or head_of(node) != self._key:
            raise Mistake(node, tr("{keyword}(...) is expected here", keyword=self.keyword))
        found: dict[str, Node] = {}
        misspelt: Mistake | None = None
        for item in node.children[1:]:
            if isinstance(item, Branch) and item.type == "field":
                word = label(item)
                field = self._fields.get(keyword_key(word))
                if field is None:
                    what = tr("{keyword} has no field", keyword=self.keyword)
                    misspelt = not_one_of(item, what, word, self._fields.values())
                    source_text.report(item, str(misspelt))
                elif field in found:
                    source_text.report(item, tr("'{field}' is given twice", field=field))
                else:
                    found[field] = item.children[1]
            elif self._bare and self._bare not in found:
                found[self._bare] = item
            else:
                raise Mistake(
                    item,
                    tr(
                        "{keyword} takes fields written name:value; several values need "
                        "[brackets], and a name with spaces needs 'quotes'",
                        keyword=self.keyword,
                    ),
                )
        for field in self._required:
            if field not in found:
                raise misspelt or Mistake(
                    node,
                    tr("{keyword} needs the field '{field}'", keyword=self.keyword, field=field),
                )
        return found
