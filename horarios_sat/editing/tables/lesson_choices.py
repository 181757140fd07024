"""The cells of a row of lessons that may offer a choice: its teachers, rooms and weeks."""

import re
from collections.abc import Mapping, Sequence
from itertools import groupby
from string import ascii_uppercase

from horarios_sat.editing.lesson_counts import (
    lesson_records,
    listed_lessons,
    record_from,
    with_field,
    with_times,
)
from horarios_sat.editing.names.references import Named
from horarios_sat.editing.tables import cell_text
from horarios_sat.editing.tables.cell_text import ALL, ANY, NO_ROOM, NOBODY, is_word, typed_key
from horarios_sat.editing.tables.revision import Revision
from horarios_sat.formats.hor.document import Statement
from horarios_sat.formats.hor.spelling import name_list, name_or_nil, week_words
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr

Choices = Sequence[Sequence[str | None]]
# How some fields of a record are written. `None` leaves one out.
FieldTexts = Mapping[str, str | None]
_BETWEEN_LESSONS = " / "


def text_of_lessons(texts: Sequence[str], for_none: str) -> str:
    """The one text that all the lessons have, or else that of each lesson."""
    if len(set(texts)) == 1:
        return texts[0]
    return _BETWEEN_LESSONS.join(each or tr(for_none) for each in texts)


def enter_choices(revision: Revision, row: Named, column: str, text: str) -> None:
    """What was typed takes the place of what the row and each of its lessons said."""
    read = {"teacher": _teachers_fields, "room": _rooms_fields, "weeks": _weeks_fields}[column]
    known = [*revision.names("prof"), *revision.names("sala")] if _BETWEEN_LESSONS in text else []
    is_in_a_name = any(_BETWEEN_LESSONS in each and each in typed_key(text) for each in known)
    texts = [text] if is_in_a_name or '"' in text else text.split(_BETWEEN_LESSONS)
    first, *others = (read(revision, each) for each in texts)
    statement = revision.statement(row)
    if others:
        statement = _with_own_fields(statement, [first, *others])
    else:
        for word in first:
            records = lesson_records(statement)
            statement = statement.spliced(*(each.field_change(word, None) for each in records))
    revision.put(row, statement)
    for word, written in first.items():
        revision.set_field(row, word, None if others else written)


def _with_own_fields(statement: Statement, fields: Sequence[FieldTexts]) -> Statement:
    lessons = listed_lessons(statement)
    if len(lessons) != len(fields):
        raise InputError(
            tr("A / goes between the lessons of a row that has minutes. Did you mean + or “or”?")
        )
    texts = []
    for (lesson, own), alike in groupby(zip(lessons, fields, strict=True)):
        for word, written in own.items():
            lesson = record_from(with_field(lesson, word, written))
        texts.append(with_times(lesson, len(list(alike))))
    return statement.with_field("aulas", f"[{' '.join(texts)}]")


def _choices_in(revision: Revision, kind: str, typed: Choices, for_none: str) -> Choices:
    def name(text: str | None) -> str | None:
        if text is None or (
            typed_key(text) not in revision.names(kind) and is_word(text, for_none)
        ):
            return None
        return revision.found_or_created(kind, text)

    choices = (list(dict.fromkeys(map(name, each))) for each in typed)
    return [each for each in choices if any(each)]


def _field_of(choices: Choices) -> str | None:
    terms = [
        f"umDe({' '.join(map(name_or_nil, each))})" if len(each) > 1 else name_or_nil(each[0])
        for each in choices
    ]
    return f"[{' '.join(terms)}]" if len(terms) > 1 else next(iter(terms), None)


def _teachers_fields(revision: Revision, text: str) -> FieldTexts:
    known = revision.names("prof")
    if is_word(text, ALL) and typed_key(text) not in known:
        return {"prof": _field_of([[each] for each in known.values()])}
    typed = cell_text.choices_from(text, known, at_commas=False)
    return {"prof": _field_of(_choices_in(revision, "prof", typed, NOBODY))}


def _rooms_fields(revision: Revision, text: str) -> FieldTexts:
    """The first of the rooms that are joined with + is the lesson's own."""
    known = revision.names("sala")
    typed = cell_text.choices_from(text, known)
    words = typed[0] if typed else []
    takes_any = any(is_word(each, ANY) and typed_key(each) not in known for each in words)
    choices = list(_choices_in(revision, "sala", typed[takes_any:], NO_ROOM))
    first = name_list(choices.pop(0)) if choices and not takes_any else "nil"
    return {"salas": None if takes_any else first, "outrasSalas": _field_of(choices)}


def _weeks_fields(revision: Revision, text: str) -> FieldTexts:
    """A letter that is typed in a school of one week gives it the weeks up to that one."""
    if is_word(text, ALL):
        return {"semanas": None}
    letters = re.findall(r"\b[A-D]\b", text.upper())
    if revision.week_count == 1 and letters:
        revision.week_names = list(ascii_uppercase[: ascii_uppercase.index(max(*letters, "B")) + 1])
        revision.week_count = len(revision.week_names)
    sets = cell_text.weeks_from(text, revision.week_count, revision.week_names)
    words = list(dict.fromkeys(week_words(each, revision.week_names) for each in sets))
    if len(words) > 1:
        return {"semanas": f"umDe({' '.join(words)})"}
    return {"semanas": words[0] if words and len(sets[0]) < revision.week_count else None}
