"""Finds edits in an exported workbook, which shows each lesson in a list and in several grids."""

from collections.abc import Collection, Iterator, Sequence

from horarios_sat.formats.sheets.cells.grid import FINGERPRINT, Book, Grid
from horarios_sat.formats.sheets.meaning.own_grids import GridContents, GridReader
from horarios_sat.formats.sheets.tables.table import Table
from horarios_sat.formats.sheets.text.words import says
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.placement import Placement
from horarios_sat.model.sizes import MAX_ERRORS
from horarios_sat.model.time import DAY, Interval, merged, minutes_outside
from horarios_sat.model.time_names import TimeNames
from horarios_sat.school.bells import LONGEST_CHANGEOVER

# A view that is too long for one sheet goes on in numbered ones.
_GRID_SHEETS = (
    "(grupos|cohorts|turmas|classes|sections|professores|professors|teachers|salas|rooms"
    r"|quadro geral|master grid|quadro por professor|master by teacher)( \d+)?"
)


def with_edits(
    lessons: list[Placement], table: Table, book: Book, names: TimeNames, rooms: Sequence[str]
) -> list[Placement]:
    """The `lessons` of the list, moved as the edited grids say.

    Fingerprints tell which sheets were edited. If they were lost, sheets that agree with each other
    count as unedited. An edited list wins over the grids.
    """
    grids = [g for g in book.grids if g is not table.grid and says(_GRID_SHEETS, g.sheet)]
    is_sealed = FINGERPRINT in book.keywords
    grids = [each for each in grids if each.fingerprint() not in book.keywords]
    if not grids:
        return lessons
    reader = GridReader(table.block().rows, names, rooms)
    drawn = {grid: each for grid in grids if (each := reader.read(grid)).rows}
    versions = {grid: _as_drawn(lessons, each) for grid, each in drawn.items()}
    differing = [
        grid
        for grid in drawn
        if versions[grid] != sorted(lessons, key=_order) or drawn[grid].strays
    ]
    if is_sealed:
        is_list_edited = table.grid.fingerprint() not in book.keywords
    else:
        agreeing = [grid for grid in drawn if grid not in differing and not drawn[grid].is_of_rooms]
        is_list_edited = not agreeing
        distinct = {tuple(versions[g]) for g in differing if not drawn[g].is_of_rooms}
        # Several grids that agree with each other are the old timetable, so no warning is due.
        if is_list_edited and len(distinct) == 1 and len(drawn) > 1:
            return lessons
    for grid in differing if is_list_edited else ():
        cause = tr(
            "this sheet differs from sheet {list}, which is the one that is read",
            list=table.grid.sheet,
        )
        book.warnings.add(grid.place, cause)
    if is_list_edited:
        return lessons
    for grid in grids if is_sealed else ():
        if grid not in differing:
            book.warnings.add(
                grid.place, tr("this sheet was edited, but no lesson is seen to move")
            )
    return _merged(lessons, {grid: (drawn[grid], versions[grid]) for grid in differing})


def _merged(
    lessons: list[Placement], edits: dict[Grid, tuple[GridContents, list[Placement]]]
) -> list[Placement]:
    """Applies the edits of all the sheets, and refuses two that move one section differently."""
    sections = _by_section(lessons)
    moved: dict[str, tuple[Grid, list[Placement]]] = {}
    for grid, (drawn, version) in edits.items():
        if drawn.strays:
            raise InputError(*(str(cell.error(cause)) for cell, cause in drawn.strays[:MAX_ERRORS]))
        for name, own in _by_section(version).items():
            if own != sections[name] and moved.setdefault(name, (grid, own))[1] != own:
                cause = tr(
                    "sheet {other} puts {name} elsewhere; edit only one",
                    other=moved[name][0].sheet,
                    name=name,
                )
                raise InputError(f"{grid.place}: {cause}")
    return [
        each
        for name, own in sections.items()
        for each in (moved[name][1] if name in moved else own)
    ]


def _order(lesson: Placement) -> tuple[str, int, int, str, Sequence[int]]:
    return lesson.section, lesson.start, lesson.duration, lesson.room or "", lesson.weeks or ()


def _by_section(lessons: Collection[Placement]) -> dict[str, list[Placement]]:
    found: dict[str, list[Placement]] = {}
    for each in sorted(lessons, key=_order):
        found.setdefault(each.section, []).append(each)
    return found


def _as_drawn(lessons: Sequence[Placement], drawn: GridContents) -> list[Placement]:
    """The list, with the sections that the sheet shows where it shows them."""
    pieces, found = _by_section(drawn.pieces), []
    rows = merged(drawn.rows)
    for name, own in _by_section(lessons).items():
        shown = [each for each in own if name in pieces and drawn.could_show(each)]
        found += [each for each in own if each not in shown]
        found += _moved(shown, pieces.get(name, []), rows)
    return sorted(found, key=_order)


def _moved(
    lessons: Sequence[Placement], pieces: list[Placement], rows: Sequence[Interval]
) -> Iterator[Placement]:
    """Keeps each lesson whose cells are all still there, and makes lessons of the other cells."""
    displaced, free = [], list(pieces)
    for lesson in lessons:
        own = [
            e
            for e in pieces
            if lesson.start <= e.start and e.end <= lesson.end and e.room in (None, *lesson.rooms)
        ]
        start = lesson.start % DAY
        lacking = minutes_outside(lesson.start, lesson.end, merged((e.start, e.end) for e in own))
        if own and lacking <= max(
            minutes_outside(start, start + lesson.duration, rows),
            LONGEST_CHANGEOVER * (len(own) - 1),
        ):
            free = [each for each in free if each not in own]
            yield lesson
        else:
            displaced.append(lesson)
    displaced.sort(key=lambda each: -each.duration)
    while free:
        run = free[:1]
        for each in free[1:]:
            if 0 <= each.start - run[-1].end <= LONGEST_CHANGEOVER and each.room == run[0].room:
                run.append(each)
        spans = {each.end - run[0].start: count for count, each in enumerate(run, 1)}
        old = next((each for each in displaced if each.duration in spans), None)
        first, taken = run[0], run[: spans[old.duration] if old else 1]
        free = [each for each in free if each not in taken]
        if old:
            displaced.remove(old)
            first = old._replace(
                start=first.start, room=old.room if first.room in (None, *old.rooms) else first.room
            )
        yield first
