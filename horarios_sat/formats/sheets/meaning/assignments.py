"""Completes rows of lessons from their captions and from other tables, with one class to a row."""

import re
from collections.abc import Iterator, Sequence

from horarios_sat.formats.sheets.cells.grid import Cell
from horarios_sat.formats.sheets.meaning.attendance import Attendance, for_each_part
from horarios_sat.formats.sheets.tables.captions import captioned
from horarios_sat.formats.sheets.tables.columns import GROUP_HEADER
from horarios_sat.formats.sheets.tables.rows import Row, read_each
from horarios_sat.formats.sheets.text.amounts import HALF
from horarios_sat.formats.sheets.text.names import is_class, loose_key, split_classes, staffing
from horarios_sat.formats.sheets.text.parts import part_in
from horarios_sat.formats.sheets.text.words import plain, quoted, says, shift_in
from horarios_sat.model.errors import suggestion
from horarios_sat.model.language import tr

_COUNTED_CLASS = re.compile(rf"(.+?) ?\((\d\d?|\d?{HALF})\)")
_IN_DOUBLES = "(aulas? )?(geminadas?|duplas?)|dobradinhas?|doubles?"


def with_captions(row: Row) -> Row:
    """The row with its grade and class joined, and with the fields that its captions give."""
    titles, cells = captioned(row.captions), dict[str, Cell]()
    name, grade = row.text("class"), row.text("grade")
    if says(GROUP_HEADER, row.cell("grade").title) and _is_whole_name(name):
        cells["group"] = row.cell("grade")
    if grade and not re.fullmatch(r"\d{4}", grade) and not _is_whole_name(name):
        cells["class"] = row.cell("class" if name else "grade").with_text(f"{grade} {name}".strip())
    elif (
        not name
        and "class" not in row.cells
        and (title := titles.get("class") or titles.get("name"))
    ):
        cells["class"] = title
    if "class" in titles and "part" in titles and not (name or grade or row.typed("part")):
        # A title such as `8º A (grupo 1)`.
        cells["part"] = titles["part"]
    for field in ("shift", "professors", "course"):
        if (
            field in titles
            and not row.typed(field)
            and (field == "shift" or field not in row.cells)
        ):
            cells[field] = titles[field]
    row = row.with_cells(cells)
    if not row.text("shift") and (shift := shift_in(row.typed("class"))):
        row = row.with_cells({"shift": row.cell("class").with_text(shift)})
    return row


def _is_whole_name(name: str) -> bool:
    """Whether the class has its year in it, as `6º A` has and `A` has not."""
    name = part_in(name)[0]
    return name[:1].isdigit() and len(name) > 1 and is_class(name)


def for_each_class(row: Row, has_counts: bool = True) -> Iterator[Row]:
    cell = row.cell("class")
    for name in split_classes(row.text("class")):
        # "6º A (5), 6º B (4)" gives each its count.
        own = _COUNTED_CLASS.fullmatch(name) if has_counts else None
        cells = {"class": cell.with_text(own[1] if own else name)}
        yield row.with_cells(cells | ({"lessons": cell.with_text(own[2])} if own else {}))


def _are_numbers_parts(rows: Sequence[Row]) -> bool:
    """Whether `8º A (1)` and `8º A (2)` are halves, since their rows have other counts."""
    numbered = [
        (found[2], row.typed("lessons"))
        for row in rows
        if (found := _COUNTED_CLASS.fullmatch(row.typed("class"))) and "(" not in found[1]
    ]
    return {"1", "2"} <= {n for n, _ in numbered} and any(n != own != "" for n, own in numbered)


def whole_assignments(rows: Sequence[Row], classes: Sequence[Row]) -> list[Row]:
    found: list[Row] = []
    titled: list[Row] = []
    read_each(rows, lambda row: titled.append(with_captions(row)))
    has_counts = not _are_numbers_parts(rows)

    def read(row: Row) -> None:
        if not row.text("lessons"):
            name, count = staffing(row.text("professors"))
            if name and count:
                cell = row.cell("professors")
                row = row.with_cells(
                    {"professors": cell.with_text(name), "lessons": cell.with_text(count)}
                )
        if not row.typed("doubles") and says(_IN_DOUBLES, row.typed("remark")):
            remark = row.cell("remark")
            row = row.with_cells(
                {"doubles": remark.with_text("sim"), "remark": remark.with_text("")}
            )
        each = list(for_each_class(row, has_counts))
        is_stated = re.search("por turma|cada|per class|each", plain(row.cell("lessons").title))
        if len(each) > 1 and row.text("lessons") and not is_stated:
            header = row.cell("lessons")._replace(row=0)
            header.warn(
                tr(
                    "where a row has several classes, each gets that many lessons; "
                    "to confirm, call the column Aulas por turma"
                )
            )
        found.extend(one for own in each or [row] for one in for_each_part(own, titled))

    read_each(titled, read)
    return _with_classes(_with_counts(found), classes)


def _with_counts(rows: Sequence[Row]) -> list[Row]:
    """Joins a table that gives the numbers of lessons to another that gives the teachers."""

    def key(row: Row) -> tuple[str, str]:
        return loose_key(row.typed("class")), loose_key(row.typed("course"))

    curriculum = {
        key(row): row for row in rows if row.typed("lessons") and "professors" not in row.cells
    }
    used: set[tuple[str, str]] = set()
    found = []
    for row in rows:
        name, course = key(row)
        # The curriculum may be of the class, of its year, or of all.
        keys = [each for n in (name, name[:-1], "") if (each := (n, course)) in curriculum]
        if keys and not row.typed("lessons"):
            used.add(keys[0])
            given = curriculum[keys[0]].cells
            row = row.with_cells(
                {f: given[f] for f in ("lessons", "doubles") if f in given and not row.typed(f)}
            )
        found.append(row)
    years = {name for name, _ in used} - {key(row)[0] for row in rows if "professors" in row.cells}
    kept = []
    for row in found:
        if curriculum.get(key(row)) is not row or not (key(row) in used or key(row)[0] in years):
            kept.append(row)
        elif key(row) not in used:
            row.anchor.warn(
                tr("nobody teaches {text}, so it is left out", text=quoted(row.typed("course")))
            )
    return kept


def _with_classes(rows: Sequence[Row], classes: Sequence[Row]) -> list[Row]:
    """Gives each row its class's shift, room and size, where another row or table has them.

    A part gets only its class's shift, since two parts that meet at once need two rooms.
    """
    attendance, attendees = Attendance(rows), []
    read_each(rows, lambda row: attendees.append(attendance.of(row)))
    known = {loose_key(n): n for own in attendees for e in own for n in (e.written, e.whole)}
    given: dict[str, dict[str, Cell]] = {}

    def read_class(listed: Row) -> None:
        for row in for_each_class(with_captions(listed)):
            if (key := loose_key(name := row.name("class"))) not in known:
                hint = suggestion(name, known.values())
                cause = tr("class '{name}' has no lessons{hint}", name=name, hint=hint)
                row.cell("class").warn(cause)
            given[key] = {f: row.cell(f) for f in ("shift", "rooms", "students") if row.text(f)}

    read_each(classes, read_class)
    for row, own in zip(rows, attendees, strict=True):
        if own and row.text("shift"):
            given.setdefault(loose_key(row.typed("class")), {}).setdefault(
                "shift", row.cell("shift")
            )
    completed = []
    for row, own in zip(rows, attendees, strict=True):
        cells: dict[str, Cell] = {}
        for written, whole, part, _ in own[:1]:
            cells = {f: c for f, c in given.get(loose_key(whole), {}).items() if f == "shift"}
            if not part or written != whole:
                cells |= given.get(loose_key(written), {})
        completed.append(row.with_cells({f: c for f, c in cells.items() if not row.typed(f)}))
    return completed
