"""A `.hor` as a list of statements, which can be edited without disturbing the rest of its text.

Documents and statements never change. Each edit makes a new document, which shares the statements
that it did not touch, so only what was edited is parsed again.
"""

import re
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

from horarios_sat.formats.hor.expressions import Expression, Splice, spliced
from horarios_sat.formats.hor.spelling import quoted
from horarios_sat.formats.hor.syntax import SourceText, tokens_of
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.names import keyword_key, name_key

NAMED_TIMES = "="
_SETTING, _RULE = "setting", "rule"
# Where the first statement of its kind goes in a file. Later ones go after their like.
_ORDER = (
    *(_SETTING, "periodo", NAMED_TIMES, "prof", "disciplina", "sala", "turma", "grupo"),
    *(_RULE, "bloqueio", "fixa", "solucao"),
)
_REST_OF_LINE = re.compile(r"[ ,]*(%[^\n]*)?(\n|\Z)")
_KEYS = count(1)


@dataclass(frozen=True, eq=False)
class Statement:
    """A record, a setting or some named times, with the comments and spaces around it.

    `key` tells it from all others while the program runs, and stays when it is edited. `lead` is
    the text before it, and `tail` the rest of its last line, unless another statement is there.
    """

    key: int
    lead: str
    text: str
    tail: str
    expression: Expression

    @property
    def name(self) -> str | None:
        """`mat` in `mat:turma(...)`, and `dias` in `dias:5`."""
        return self.expression.label

    @property
    def value(self) -> Expression:
        """The statement without its name."""
        return self.expression.value

    @cached_property
    def keyword(self) -> str:
        """That of its record or setting, in lower case and without accents, or `NAMED_TIMES`."""
        if self.expression.node.type == "definition":
            return NAMED_TIMES
        return self.value.keyword or keyword_key(self.name or self.text)

    @cached_property
    def rank(self) -> int:
        if self.keyword in _ORDER:
            return _ORDER.index(self.keyword)
        return _ORDER.index(_RULE if self.value.keyword else _SETTING)

    def field(self, word: str, *, or_bare: bool = False) -> Expression | None:
        return self.value.field(word, or_bare=or_bare)

    def with_text(self, text: str) -> "Statement":
        """Raises `InputError` unless the text is one statement. Comments around it are kept."""
        if text == self.text:
            return self
        document = Document.parse(text.strip(), key=self.key)
        if len(document.statements) != 1:
            raise InputError(tr("exactly one statement is expected here"))
        (new,) = document.statements
        comments = new.tail + document.ending
        tail = f"{comments}\n{self.tail.removeprefix(chr(10))}" if comments else self.tail
        return replace(new, lead=self.lead + new.lead, tail=tail)

    def spliced(self, *splices: Splice) -> "Statement":
        """The splices must come from this statement's own expressions."""
        start = self.expression.start
        return self.with_text(
            spliced(self.expression.origin, splices, start, start + len(self.text))
        )

    def with_field(self, word: str, text: str | None, *, or_bare: bool = False) -> "Statement":
        """With the field's value written as `text`, or for `None`, without the field."""
        return self.spliced(self.value.field_change(word, text, or_bare=or_bare))

    def with_name(self, name: str) -> "Statement":
        if self.name is None:
            return self.with_text(f"{quoted(name)}:{self.text}")
        return self.spliced(self.expression.relabelling(quoted(name)))


@dataclass(frozen=True, eq=False)
class Document:
    """`ending` is the text after the last statement's line."""

    statements: Sequence[Statement] = ()
    ending: str = ""

    @classmethod
    def parse(cls, text: str, name: str = "", key: int | None = None) -> "Document":
        """Raises `InputError` on bad syntax. Whether the statements make sense is not asked."""
        source_text = SourceText(text, name)
        statements, position = [], 0
        for node in source_text.parse():
            own_key = key or next(_KEYS)
            # Lines shift with every edit, so in a document a token's line is its statement's key.
            for token in tokens_of(node):
                token.line = own_key
            expression = Expression(node, text)
            start, end = expression.start, expression.end
            rest = _REST_OF_LINE.match(source_text.text, end)
            after = rest.end() if rest else end
            statements.append(
                Statement(
                    own_key, text[position:start], text[start:end], text[end:after], expression
                )
            )
            position = after
        return cls(tuple(statements), text[position:])

    @cached_property
    def text(self) -> str:
        return "".join(each.lead + each.text + each.tail for each in self.statements) + self.ending

    @cached_property
    def by_key(self) -> Mapping[int, Statement]:
        return {each.key: each for each in self.statements}

    @cached_property
    def _by_keyword(self) -> Mapping[str, Sequence[Statement]]:
        found: dict[str, list[Statement]] = {}
        for each in self.statements:
            found.setdefault(each.keyword, []).append(each)
        return found

    @cached_property
    def _by_name(self) -> Mapping[tuple[str, str], Statement]:
        return {(e.keyword, name_key(name)): e for e in self.statements if (name := e.name)}

    def of(self, keyword: str) -> Sequence[Statement]:
        """The records or the settings that have this keyword, in the order of the file."""
        return self._by_keyword.get(keyword_key(keyword), ())

    def named(self, keyword: str, name: str) -> Statement | None:
        return self._by_name.get((keyword_key(keyword), name_key(name)))

    def replacing(self, *edited: Statement) -> "Document":
        """Each of these takes the place of the statement that it was made from."""
        new = {each.key: each for each in edited}
        return Document(tuple(new.get(each.key, each) for each in self.statements), self.ending)

    def without(self, *gone: Statement) -> "Document":
        """A comment on a statement's own line goes with it. Those above it stay."""
        keys = {each.key for each in gone}
        kept: list[Statement] = []
        orphaned = ""
        for each in self.statements:
            # Where a whole paragraph goes, one empty line is enough.
            is_spare = orphaned == "\n" and each.lead.startswith("\n") and _ends_a_line(kept)
            lead = each.lead if is_spare else orphaned + each.lead
            if each.key not in keys:
                kept.append(replace(each, lead=lead) if orphaned else each)
                orphaned = ""
            elif kept and "\n" not in kept[-1].tail + lead:
                # It shares its line with the statement before, which still needs the line's end.
                orphaned = lead.rstrip(" \t") + each.tail
            else:
                orphaned = lead.rstrip(" \t")
        return Document(tuple(kept), orphaned + self.ending)

    def adding(self, *texts: str, after: Statement | None = None) -> "Document":
        """Each goes on a line of its own: after `after`, or else after the last of its kind."""
        places: dict[str, int] = {}
        added: dict[int, list[Statement]] = {}
        for new in (each for text in texts for each in Document.parse(f"{text}\n").statements):
            if new.keyword not in places:
                places[new.keyword] = self._place_after(after or self._last_like(new))
            added.setdefault(places[new.keyword], []).append(new)
        statements = list(self.statements)
        for place in sorted(added, reverse=True):
            new_ones = added[place] if after else sorted(added[place], key=lambda e: e.rank)
            before = statements[place - 1] if place else None
            if before and not before.tail.endswith("\n"):
                statements[place - 1] = replace(before, tail=f"{before.tail}\n")
            statements[place:place] = _in_paragraphs(new_ones, before)
        return Document(tuple(statements), self.ending)

    def with_setting(self, word: str, text: str | None) -> "Document":
        """With the setting's value written as `text`, or for `None`, without the setting."""
        stated = self.of(word)
        if text is None:
            return self.without(*stated)
        if not stated:
            return self.adding(f"{word}:{text}")
        return self.replacing(*(each.spliced(each.value.replacement(text)) for each in stated))

    def _last_like(self, new: Statement) -> Statement | None:
        if alike := self.of(new.keyword):
            return alike[-1]
        return next((each for each in reversed(self.statements) if each.rank <= new.rank), None)

    def _place_after(self, statement: Statement | None) -> int:
        keys = [each.key for each in self.statements]
        return keys.index(statement.key) + 1 if statement else 0


def _ends_a_line(statements: Sequence[Statement]) -> bool:
    return not statements or statements[-1].tail.endswith("\n")


def _in_paragraphs(statements: Iterable[Statement], before: Statement | None) -> list[Statement]:
    """With an empty line wherever statements of another kind begin."""
    spaced = []
    for each in statements:
        is_new_kind = before is not None and before.rank != each.rank
        spaced.append(replace(each, lead=f"\n{each.lead}") if is_new_kind else each)
        before = each
    return spaced
