"""The cells of a row of lessons that may offer a choice: its teachers, rooms and weeks."""

import re
from collections.abc import Sequence
from string import ascii_uppercase

from horarios_sat.editing.lesson_counts import lesson_records
from horarios_sat.editing.references import Named
from horarios_sat.editing.tables import cell_text
from horarios_sat.editing.tables.cell_text import ALL, ANY, NO_ROOM, NOBODY, is_word, typed_key
from horarios_sat.editing.tables.revision import Revision
from horarios_sat.formats.hor.spelling import name_list, name_or_nil, week_words

Choices = Sequence[Sequence[str | None]]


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


def teachers_field(revision: Revision, text: str) -> str | None:
    known = revision.names("prof")
    if is_word(text, ALL) and typed_key(text) not in known:
        return _field_of([[each] for each in known.values()])
    typed = cell_text.choices_from(text, known, at_commas=False)
    return _field_of(_choices_in(revision, "prof", typed, NOBODY))


def enter_rooms(revision: Revision, row: Named, text: str) -> None:
    """The first of the rooms that are joined with + is the lesson's own."""
    known = revision.names("sala")
    typed = cell_text.choices_from(text, known)
    words = typed[0] if typed else []
    takes_any = any(is_word(each, ANY) and typed_key(each) not in known for each in words)
    choices = list(_choices_in(revision, "sala", typed[takes_any:], NO_ROOM))
    first = name_list(choices.pop(0)) if choices and not takes_any else "nil"
    set_for_all_lessons(revision, row, "salas", None if takes_any else first)
    set_for_all_lessons(revision, row, "outrasSalas", _field_of(choices))


def weeks_field(revision: Revision, text: str) -> str | None:
    if is_word(text, ALL):
        return None
    letters = re.findall(r"\b[A-D]\b", text.upper())
    if revision.week_count == 1 and letters:
        revision.week_names = list(ascii_uppercase[: ascii_uppercase.index(max(*letters, "B")) + 1])
        revision.week_count = len(revision.week_names)
    sets = cell_text.weeks_from(text, revision.week_count, revision.week_names)
    words = list(dict.fromkeys(week_words(each, revision.week_names) for each in sets))
    if len(words) > 1:
        return f"umDe({' '.join(words)})"
    return words[0] if words and len(sets[0]) < revision.week_count else None


def set_for_all_lessons(revision: Revision, row: Named, word: str, text: str | None) -> None:
    """What single lessons said for themselves gives way to what was typed for the row."""
    statement = revision.statement(row)
    own = [each.field_change(word, None) for each in lesson_records(statement)]
    revision.put(row, statement.spliced(*own))
    revision.set_field(row, word, text)
