"""A week's grid: of marks for who can teach when, or of a timetable made by hand."""

import re
from collections.abc import Iterator, Mapping, Sequence
from functools import partial

from horarios_sat.formats.sheets.cells.grid import Cell, Grid
from horarios_sat.formats.sheets.layouts.header import Header
from horarios_sat.formats.sheets.tables.captions import captioned
from horarios_sat.formats.sheets.tables.columns import MARKS, PLACED
from horarios_sat.formats.sheets.tables.rows import Row, RowBlock
from horarios_sat.formats.sheets.tables.week import Entry, WeekGrid, week_at
from horarios_sat.formats.sheets.text.legends import ANSWERS, sense_in
from horarios_sat.formats.sheets.text.names import is_class, lesson_parts
from horarios_sat.formats.sheets.text.parts import SPELT_PART
from horarios_sat.formats.sheets.text.slots import slot_labelled
from horarios_sat.formats.sheets.text.weeks import A_WEEK
from horarios_sat.formats.sheets.text.words import (
    NO_LESSON,
    SUBJECTS,
    meaning_of,
    mostly,
    quoted,
    says,
    shift_in,
)
from horarios_sat.model.language import tr

# More kinds of short texts than this are subjects' initials.
_MOST_MARKS = 4


def at(grid: Grid, row: int) -> Header | None:
    week = week_at(grid, row)
    return week and Header(week.last_row, partial(_read, week))


def _read(week: WeekGrid, body: Sequence[int], captions: Sequence[Cell]) -> RowBlock:
    entries = list(week.entries(body, captions))
    texts = [entry.cell.text for entry in entries if entry.cell.text]
    short = {
        text.lower() for text in texts if len(text) == 1 or (len(text) == 2 and text.isalpha())
    }
    marks = short if len(short) <= _MOST_MARKS else set()
    has_periods = any("code" in entry.labels for entry in entries)
    if texts and has_periods and not mostly(lambda t: t.lower() in marks or _is_a_mark(t), texts):
        return _timetable(week.grid, entries, captions)
    rows = [Row(MARKS, {**labels, "mark": cell}, cell, captions) for cell, labels in entries]
    return RowBlock(MARKS, week.grid, rows)


def _is_a_mark(text: str) -> bool:
    text = text.partition(",")[0]
    return bool(
        sense_in(text) or meaning_of(text, ANSWERS) or slot_labelled(text) or shift_in(text)
    )


def _timetable(grid: Grid, entries: Sequence[Entry], captions: Sequence[Cell]) -> RowBlock:
    """Reads the grid as lessons. A subject and its teacher may be in two rows or two columns."""
    titles = captioned(captions)
    places: dict[tuple[str, ...], list[Entry]] = {}
    for entry in entries:
        places.setdefault(tuple(each.text for each in entry.labels.values()), []).append(entry)
    lessons: list[tuple[Entry, list[str]]] = []
    for first, *others in places.values():
        texts = dict.fromkeys(each.cell.text for each in (first, *others))
        cell = first.cell.with_text("\n".join(t for t in texts if t and not says(NO_LESSON, t)))
        lessons += _lessons_in(cell, first.labels)
    pairs = [parts for _, parts in lessons if len(parts) > 1]
    is_reversed = sum(says(SUBJECTS, b) - says(SUBJECTS, a) for a, b, *_ in pairs) > 0
    of_classes = mostly(
        lambda text: any(map(is_class, lesson_parts(text))), [e.cell.text for e, _ in lessons]
    )
    rows, doubts = [], []
    for (cell, labels), parts in lessons:
        cells = dict(labels)
        owner = cells.pop("owner", None) or titles.get("professors" if of_classes else "class")
        if owner := owner or titles.get("name"):
            cells["professors" if of_classes else "class"] = owner
        if of_classes and not any(map(is_class, parts)):
            cause = tr("{text} names no class, so it is no lesson", text=quoted(cell.text))
            if parts:
                doubts.append((cell._replace(row=0), cause))
            continue
        said = list(_fields(parts, of_classes, is_reversed))
        if len(said) < len(parts):
            cause = tr(
                "{text} is read as one lesson: subject, teacher and room", text=quoted(cell.text)
            )
            doubts.append((cell, cause))
        rows.append(Row(PLACED, cells | {f: cell.with_text(t) for f, t in said}, cell, captions))
    return RowBlock(PLACED, grid, rows, doubts)


def _lessons_in(cell: Cell, labels: Mapping[str, Cell]) -> Iterator[tuple[Entry, list[str]]]:
    """A cell's lessons, as in `Arte (Ana) / Música (Rui)`. Any week or part goes to the labels."""
    pieces = re.split(r"\s/\s|[;\n]", cell.text)
    are_whole = all(len(lesson_parts(each)) > 1 for each in pieces)
    for text in pieces if are_whole else [cell.text]:
        own, others = dict(labels), []
        for part in lesson_parts(text):
            if field := meaning_of(part, {"week": A_WEEK, "part": SPELT_PART}):
                own[field] = cell.with_text(part)
            else:
                others.append(part)
        yield Entry(cell.with_text(text), own), others


def _fields(parts: list[str], of_classes: bool, is_reversed: bool) -> Iterator[tuple[str, str]]:
    if of_classes:
        return zip(
            ("class", "course", "rooms"), sorted(parts, key=is_class, reverse=True), strict=False
        )
    first = ("professors", "course") if is_reversed and parts[1:] else ("course", "professors")
    return zip((*first, "rooms"), parts, strict=False)
