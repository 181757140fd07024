"""Weeks, and the choices of professors and rooms, as a problem's records write them."""

from collections.abc import Callable, Sequence
from typing import TypedDict

from lark import Token

from horarios_sat.formats.hor import values
from horarios_sat.formats.hor.directory import Directory
from horarios_sat.formats.hor.syntax import Branch, Mistake, Node, SourceText
from horarios_sat.formats.hor.values import Shape, head_of, number
from horarios_sat.model.errors import suggestion
from horarios_sat.model.language import tr
from horarios_sat.model.names import listed, name_key
from horarios_sat.model.parts import Choice

_CHOICE_FIELDS = Shape("umDe", "papel", "vale")


def is_choice(node: Node) -> bool:
    return head_of(node) == "umde"


def _items(node: Node) -> list[Node]:
    """What stands in a `umDe(...)` without a field's name."""
    assert isinstance(node, Branch)
    items = [each for each in node.children[1:] if each.type != "field"]
    if not items:
        raise Mistake(node, tr("this umDe has nothing to choose from"))
    return items


def _fields(source_text: SourceText, node: Node, shape: Shape) -> dict[str, Node]:
    assert isinstance(node, Branch)
    head, *rest = node.children
    return shape.read(
        source_text, Branch("record", [head, *(e for e in rest if e.type == "field")])
    )


def _candidates(
    source_text: SourceText, node: Node, read: Callable[[Node], str]
) -> list[str | None]:
    """The names in a `umDe(...)`, which may be in a list too. `nil` stands for none of them."""
    items = [
        each
        for item in _items(node)
        for each in (
            [item] if values.is_word(item, "nil") else values.one_or_many(source_text, item)
        )
    ]
    names = [None if values.is_word(each, "nil") else read(each) for each in items]
    if not any(names):
        raise Mistake(node, tr("this umDe has nothing to choose from"))
    return names


def read_professors(
    source_text: SourceText, directory: Directory, node: Node
) -> tuple[list[str], list[Choice]]:
    """The professors that a `prof` field names outright, and those that are to be chosen."""
    named, choices = [], []
    for item in values.one_or_many(source_text, node):
        if not is_choice(item):
            named.append(directory.professor(item))
            continue
        fields = _fields(source_text, item, _CHOICE_FIELDS)
        role = directory.define_role(fields["papel"]) if "papel" in fields else None
        worth = number(fields["vale"], "vale") if "vale" in fields else None
        choices.append(Choice(_candidates(source_text, item, directory.professor), role, worth))
    return named, choices


def read_room_choice(source_text: SourceText, directory: Directory, node: Node) -> list[str | None]:
    """A room's name, or a `umDe(...)` of them."""
    if not is_choice(node):
        return [directory.find("sala", node)]
    _fields(source_text, node, Shape("umDe"))
    return _candidates(source_text, node, lambda each: directory.find("sala", each))


class WeekFields(TypedDict, total=False):
    """A `semanas` field, as the arguments of a lesson or a section."""

    weeks: Sequence[int]
    week_choices: Sequence[Sequence[int]]


class WeekReader:
    """Reads weeks, which are written by number, by name, in ranges and in lists."""

    def __init__(self, source_text: SourceText, count: int, names: Sequence[str] = ()) -> None:
        self._source_text = source_text
        self._count = count
        self._names = names
        self._numbers = {name_key(name): week for week, name in enumerate(names, 1)}

    def fields(self, node: Node | None) -> WeekFields:
        if node is None:
            return {}
        if not is_choice(node):
            return {"weeks": self.weeks(node)}
        _fields(self._source_text, node, Shape("umDe"))
        return {"week_choices": list(map(self.weeks, _items(node)))}

    def weeks(self, node: Node) -> list[int]:
        if is_choice(node):
            raise Mistake(node, tr("weeks can be chosen only for a whole turma or aula"))
        if isinstance(node, Branch) and node.type == "span":
            first, last = map(self._week, node.children)
            if first > last:
                raise Mistake(node, tr("this range runs backwards"))
            return list(range(first, last + 1))
        if (items := self._source_text.items(node)) is None:
            return [self._week(node)]
        if not items:
            raise Mistake(node, tr("semanas is empty; name at least one week"))
        return sorted({week for item in items for week in self.weeks(item)})

    def _week(self, node: Node) -> int:
        """Plain digits are a week's number, even if another week has them as its name."""
        is_number = isinstance(node, Token) and node.isascii() and node.lstrip("-").isdigit()
        if not is_number:
            name = values.name(node)
            if name_key(name) not in self._numbers:
                known = listed(self._names or [tr("its number")], 20, last="or")
                hint = suggestion(name, self._names) or tr("; use {known}", known=known)
                raise Mistake(node, tr("no week is called '{name}'{hint}", name=name, hint=hint))
            return self._numbers[name_key(name)]
        week = number(node, tr("a week"), 1)
        if week > self._count:
            cause = tr("week {week!r} is beyond semanas:{weeks}", week=week, weeks=self._count)
            raise Mistake(node, cause)
        return week
