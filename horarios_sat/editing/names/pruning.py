"""Takes some values out of a statement, along with whatever means nothing without them."""

from collections.abc import Mapping

from horarios_sat.formats.hor.aim_reader import aim_called
from horarios_sat.formats.hor.document import Document, Statement
from horarios_sat.formats.hor.expressions import Expression, Splice
from horarios_sat.model.names import keyword_key
from horarios_sat.rules.chains import ChainRule
from horarios_sat.rules.registry import rule_called

# The values that go, by where they start in their statement's text. Any text takes their place.
Cuts = Mapping[int, str | None]
# Like the chains, these rules say nothing of one item alone, or something quite different.
_BETWEEN_SEVERAL = ("semchoque", "juntas", "emparalelo", "salasjuntas")
_DEFINITIONS = ("turma", "aula", "grupo", "sala")


def pruned(
    document: Document, cuts: Mapping[Statement, Cuts], no_room: str | None = "nil"
) -> Document:
    """A lesson that loses all its rooms gets `no_room`, where `None` stands for any room."""
    edited, gone = [], []
    for statement, own in cuts.items():
        splices = _Pruner(own, no_room).splices(statement.value)
        if splices is None:
            gone.append(statement)
        else:
            edited.append(statement.spliced(*splices))
    return document.replacing(*edited).without(*gone)


class _Pruner:
    """Each method gives the changes to a value, or `None` if nothing is left of it."""

    def __init__(self, cuts: Cuts, no_room: str | None) -> None:
        self._cuts = cuts
        self._no_room = no_room

    def splices(self, value: Expression, fewest_items: int = 1) -> list[Splice] | None:
        start, end = value.start, value.end
        if not any(start <= each < end for each in self._cuts):
            return []
        if value.is_list:
            return self._of_items(value.items, fewest_items)
        if value.keyword == "umde":
            return self._of_items([each for each in value.parts if each.label is None], 1)
        if value.keyword:
            return self._of_record(value)
        if start not in self._cuts:
            return self.splices(value.parts[-1])
        text = self._cuts[start]
        return None if text is None else [value.replacement(text)]

    def _of_items(self, items: list[Expression], fewest: int) -> list[Splice] | None:
        splices: list[Splice] = []
        left = 0
        for item in items:
            own = self.splices(item)
            splices += [item.removal()] if own is None else own
            left += own is not None and not item.is_word("nil")
        return splices if left >= min(fewest, len(items)) else None

    def _of_record(self, record: Expression) -> list[Splice] | None:
        keyword = record.keyword
        declared = rule_called(keyword) or aim_called(keyword)
        is_chain = declared is not None and issubclass(declared, ChainRule)
        fewest = 2 if is_chain or keyword in _BETWEEN_SEVERAL else 1
        # A rule lasts while it is about anyone, but it needs each of its other fields.
        subject_words = (*declared.kinds, "aulas", "") if declared else ()
        subjects_left = 0
        splices: list[Splice] = []
        for part in record.parts:
            word = keyword_key(part.label or "")
            own = self.splices(part.value, fewest)
            if own is not None:
                splices += own
                subjects_left += word in subject_words
            elif word == "salas" and keyword in _DEFINITIONS and self._no_room:
                splices.append(part.value.replacement(self._no_room))
            elif word in subject_words or keyword in _DEFINITIONS:
                splices.append(part.removal())
            else:
                return None
        had_subjects = any(keyword_key(e.label or "") in subject_words for e in record.parts)
        return None if had_subjects and not subjects_left else splices
