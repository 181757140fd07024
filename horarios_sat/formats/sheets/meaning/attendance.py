"""Who has a row's lessons: whole classes, parts of classes, or in a meeting, no class."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from horarios_sat.formats.sheets.tables.rows import Row
from horarios_sat.formats.sheets.text.names import loose_key
from horarios_sat.formats.sheets.text.parts import (
    CLEAR_PART,
    SHORT_PART,
    WHOLE_CLASS,
    part_in,
    part_key,
)
from horarios_sat.formats.sheets.text.words import (
    FULL_DAY,
    MEETING,
    NO_CLASS,
    quoted,
    says,
    shift_in,
)
from horarios_sat.model.language import tr

# The one division of all the parts whose names suggest none.
_UNNAMED = "partes"


class Attendee(NamedTuple):
    """A class, or its `part` in a `division`. `written` is what the column of classes has."""

    written: str
    whole: str
    part: str = ""
    division: str = ""

    @property
    def place(self) -> tuple[str, str]:
        """The division, whether given or suggested by the part's name, and the part's key."""
        suggested, key = part_key(self.part)
        return (self.division or suggested or _UNNAMED, key) if self.part else ("", "")


def is_meeting(row: Row) -> bool:
    if text := row.typed("class"):
        return says(NO_CLASS, text)
    return "class" in row.cells and says(MEETING, row.typed("course"))


def classes_in(row: Row) -> list[str]:
    """The classes that have the row's lesson together, as in `6º A + 6º B`."""
    return [] if is_meeting(row) else _joint(row.text("class").replace("\n", " "))


def _joint(text: str) -> list[str]:
    return [each for each in re.split(r"\s*\+\s*(?![^(]*\))", text) if each]


def for_each_part(row: Row, rows: Sequence[Row] = ()) -> Iterator[Row]:
    """Settles which column gives the part, and makes a row of each one that it lists.

    Grupo and Divisão are used for other things too, so they count only where they look like parts:
    if they hold such as `1` or `G2`, or hold words in only some of the table's `rows`.
    """
    field = next((f for f in ("part", "group", "division") if row.text(f)), None)
    if field is None or (field == "division" and part_in(row.typed("class"))[1]):
        yield row
        return
    cell = row.cell(field)
    labels = re.split(r"\s*(?:[;,/]|\s(?:e|and)\s)\s*", cell.text)
    are_short = all(says(SHORT_PART, one) for each in labels for one in _joint(each))
    is_named = field == "part" or (field == "group" and row.text("division"))
    if not (are_short or is_named) and cell.text[0].isalpha():
        is_named = any(field in each.cells and not each.text(field) for each in rows)
    row = row.with_cells({field: cell.with_text("")})
    if says(WHOLE_CLASS, cell.text):
        yield row
    elif are_short or is_named:
        for label in labels if are_short else [cell.text]:
            yield row.with_cells({"part": cell.with_text(label)})
    else:
        cause = tr(
            "column {title} is not read; if it names parts of classes, call it Subgrupo (Subgroup)",
            title=cell.title,
        )
        cell._replace(row=0).warn(cause)
        yield row


class Attendance:
    """Tells parts from classes. `8º A (coral)` is a part only if 8º A is also named by itself."""

    def __init__(self, rows: Sequence[Row]) -> None:
        self._named = {loose_key(name) for row in rows for name in _joint(row.typed("class"))}
        # A nursery's classes may really be called Grupo 1 and Grupo 2.
        self._are_numbered = any(key[:1].isdigit() for key in self._named)

    def of(self, row: Row) -> list[Attendee]:
        found = []
        if row.text("part") and (is_meeting(row) or not row.text("class")):
            raise row.error("part", _of_no_class(row.text("part")))
        for name in classes_in(row):
            whole, label = self._split(name, row)
            if label and row.text("part") and part_key(label) != part_key(row.text("part")):
                raise row.error(
                    "part", tr("the class is already a part, {text}", text=quoted(label))
                )
            for each in [label] if label else _joint(row.text("part")) or [""]:
                division, _, part = map(str.strip, each.rpartition(":"))
                division = division or row.text("division")
                found.append(Attendee(name, whole, part, division if part else ""))
        return found

    def _split(self, name: str, row: Row) -> tuple[str, str]:
        whole, label = part_in(name)
        is_clear = says(CLEAR_PART, label.rpartition(":")[2])
        if not whole and name != label:
            raise row.error("class", _of_no_class(name))
        if not whole and self._are_numbered:
            row.cell("class").warn(_of_no_class(name))
        is_named = bool(whole and label) and loose_key(whole) in self._named
        if shift_in(label) or says(FULL_DAY, label):
            if is_named:
                cause = tr("'{name}' is read as another class than {whole}", name=name, whole=whole)
                row.cell("class").warn(cause)
            return name, ""
        # Without a number, `Infantil - Grupo 4` is an ordinary name of a class.
        is_part = is_named or (is_clear and any(map(str.isdigit, whole)))
        if not is_part:
            return name, ""
        # A part of a part is taken as one more part of the class.
        whole, outer = self._split(whole, row)
        return whole, ", ".join(
            each for each in (outer, label) if each and not says(WHOLE_CLASS, each)
        )


def _of_no_class(text: str) -> str:
    return tr("{text} is a part of no class; write it as in 8º A (grupo 1)", text=quoted(text))
