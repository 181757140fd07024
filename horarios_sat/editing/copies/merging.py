"""Merges a newer copy of the user's file with what was done in the app since the older one.

It is a three-way merge of statements, and of the fields within them. The newer copy keeps its own
order and comments, and wins wherever both changed the same field.
"""

import re
from collections import Counter
from collections.abc import Hashable, Iterator, Mapping, Sequence
from typing import NamedTuple

from horarios_sat.formats.hor.document import NAMED_TIMES, Document, Statement
from horarios_sat.formats.hor.expressions import Expression, Splice
from horarios_sat.formats.hor.spelling import name_list
from horarios_sat.model.names import keyword_key, name_key

_SUBJECT_FIELDS = ("prof", "grupo", "turma", "sala", "aulas")
# Our writer numbers these, so one name can stand for other times in the next copy.
_NUMBERED_TIMES = re.compile(r"(horarios|faixas)\d+")

ByIdentity = Mapping[Hashable, Statement]


class Merge(NamedTuple):
    """`overruled` are the app's statements of which some change gave way to the newer copy."""

    document: Document
    overruled: Sequence[Statement]


def merged(older: Document, edited: Document, newer: Document) -> Merge:
    """`edited` is what the app has made of `older`."""
    bases, ours, theirs = _by_identity(older, edited, newer)
    renumbered = _renumbered_times(older, newer)
    changed, added, overruled = [], [], list[Statement]()
    for identity, own in ours.items():
        base, other = bases.get(identity), theirs.get(identity)
        if base and _is_same(base.expression, own.expression):
            continue
        restated = _with_times_spelt_out(own, renumbered)
        if base is None and other is None:
            added.append(restated.text)
        elif other is None:
            overruled.append(own)
        else:
            before = _with_times_spelt_out(base, renumbered) if base else None
            splices = list(
                _own_changes(before.value if before else None, restated.value, other.value)
            )
            changed.append(other.spliced(*filter(None, splices)))
            overruled += [own] if None in splices else []
    deleted: list[Statement] = []
    for identity, other in theirs.items():
        if identity in bases and identity not in ours:
            is_unchanged = _is_same(bases[identity].expression, other.expression)
            (deleted if is_unchanged else overruled).append(other)
    return Merge(newer.replacing(*changed).without(*deleted).adding(*added), overruled)


def _own_changes(
    base: Expression | None, own: Expression, other: Expression
) -> Iterator[Splice | None]:
    """The splices that make the app's changes in the newer value, and `None` for each clash."""
    if _is_same(own, other) or _is_same(own, base):
        return
    if _is_same(base, other):
        yield other.replacement(own.text)
    elif own.keyword and other.keyword:
        yield from _changes_of_fields(base, own, other)
    else:
        yield None


def _changes_of_fields(
    base: Expression | None, own: Expression, other: Expression
) -> Iterator[Splice | None]:
    before, ours, theirs = (_fields(each) for each in (base, own, other))
    for word in {**before, **ours}:
        old, mine, new = before.get(word), ours.get(word), theirs.get(word)
        if _is_same(old and old.value, mine and mine.value) or not (mine or new):
            continue
        if mine and new and own.keyword == "grupo" and word in ("", "turmas"):
            yield new.value.replacement(_merged_names(old and old.value, mine.value, new.value))
        elif mine and new:
            yield from _own_changes(old and old.value, mine.value, new.value)
        elif mine and not old:
            yield other.addition(mine.text)
        elif new and _is_same(old and old.value, new.value):
            yield new.removal()
        else:
            yield None


def _fields(record: Expression | None) -> dict[str, Expression]:
    """The parts of a record by their names. One that stands bare has the empty name."""
    return {keyword_key(each.label or ""): each for each in record.parts} if record else {}


def _merged_names(base: Expression | None, own: Expression, other: Expression) -> str:
    """A list of names, with both sides' additions and removals."""
    before, ours, theirs = (
        [e.name for e in each.items] if each else [] for each in (base, own, other)
    )
    kept = [name for name in theirs if name in ours or name not in before]
    return name_list(dict.fromkeys([*kept, *(name for name in ours if name not in before)]))


def _is_same(one: Expression | None, other: Expression | None) -> bool:
    if one is None or other is None:
        return one is other
    return one is other or one.text.split() == other.text.split()


def _by_identity(*documents: Document) -> list[ByIdentity]:
    """Each document's statements, by what stays the same when one is edited.

    Where that does not tell them apart, as with two like rules on one teacher, their text does.
    """
    identities = [[_identity(each) for each in document.statements] for document in documents]
    shared = {each for own in identities for each, count in Counter(own).items() if count > 1}
    indexes: list[ByIdentity] = []
    for document, own in zip(documents, identities, strict=True):
        index: dict[Hashable, Statement] = {}
        copies: Counter[Hashable] = Counter()
        for identity, statement in zip(own, document.statements, strict=True):
            if identity in shared:
                text = " ".join(statement.text.split())
                copies[text] += 1
                identity = text, copies[text]
            index[identity] = statement
        indexes.append(index)
    return indexes


def _identity(statement: Statement) -> Hashable:
    keyword = "restr" if statement.keyword == "restrprof" else statement.keyword
    words = ("turno",) if keyword == "periodo" else () if statement.name else _SUBJECT_FIELDS
    fields = (statement.field(word) for word in words)
    return keyword, name_key(statement.name or ""), *(each and each.text for each in fields)


def _renumbered_times(older: Document, newer: Document) -> dict[str, str]:
    """The older text of each numbered name that stands for something else in the newer copy."""
    found = {}
    for each in older.of(NAMED_TIMES):
        name = each.name or ""
        new = newer.named(NAMED_TIMES, name)
        if _NUMBERED_TIMES.fullmatch(name) and not _is_same(each.value, new.value if new else None):
            found[name] = each.value.text
    return found


def _with_times_spelt_out(statement: Statement, times: Mapping[str, str]) -> Statement:
    splices = []
    pending = [statement.value] if times else []
    for each in pending:
        if each.name in times:
            splices.append(each.replacement(times[each.text]))
        pending += each.items if each.is_list else [each.value] if each.label else each.parts
    return statement.spliced(*splices)
