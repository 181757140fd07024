"""The grids of a workbook that `export` wrote, read cell by cell."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from horarios_sat.formats.sheets.cells.grid import Cell, Grid
from horarios_sat.formats.sheets.tables.rows import Row
from horarios_sat.formats.sheets.text.days import day_named
from horarios_sat.formats.sheets.text.names import loose_key, split_names
from horarios_sat.formats.sheets.text.parts import part_in
from horarios_sat.formats.sheets.text.slots import slot_labelled
from horarios_sat.formats.sheets.text.words import quoted, says
from horarios_sat.model.language import tr
from horarios_sat.model.names import name_key
from horarios_sat.model.placement import Placement
from horarios_sat.model.time import DAY, Interval, at
from horarios_sat.model.time_names import TimeNames


class GridContents(NamedTuple):
    """What a sheet shows: a piece of a lesson for each cell, and the hours of its `rows`.

    `strays` are the cells that name no known lesson, each with its error.
    """

    pieces: set[Placement]
    rows: set[Interval]
    strays: list[tuple[Cell, str]]
    is_of_rooms: bool
    title_keys: set[str]

    def could_show(self, lesson: Placement) -> bool:
        """A sheet of rooms shows only the lessons of the rooms that have a grid in it."""
        return not self.is_of_rooms or any(name_key(e) in self.title_keys for e in lesson.rooms)


class GridReader:
    """Reads exported grids, using the `rows` of the list to tell which lesson a cell names."""

    def __init__(self, rows: Sequence[Row], names: TimeNames, rooms: Sequence[str]) -> None:
        self._names = names
        self._rooms = {name_key(n): n for n in (*rooms, *(r.typed("room") for r in rows)) if n}
        self._people: dict[str, set[str]] = {}
        self._called: dict[str, dict[str, None]] = {}
        # For each section, the weeks of its lessons and the parts that have it, as cells name them.
        self._weeks: dict[str, set[str]] = {}
        self._parts: dict[str, set[str]] = {}
        for row in rows:
            section = row.name("section")
            people = split_names(
                f"{row.typed('professors')};{row.typed('groups')};{row.typed('room')}"
            )
            parts = [each for each in split_names(f"{row.typed('groups')};") if part_in(each)[1]]
            people += (part_in(each)[0] for each in parts)
            self._people.setdefault(section, set()).update(map(name_key, people))
            self._parts[section] = set(map(name_key, parts))
            self._weeks.setdefault(section, set()).add(row.typed("weeks").replace("; ", "/"))
            for name in filter(None, (section, row.typed("course"))):
                self._called.setdefault(loose_key(name) or name, {})[section] = None

    def read(self, grid: Grid) -> GridContents:
        drawn = GridContents(set(), set(), [], says(r"(salas|rooms)( \d+)?", grid.sheet), set())
        owner, header = "", list[str]()
        for row, texts in grid.rows.items():
            if not texts[0] and (len(grid.rows.get(row - 1, ())) == 1 or not header):
                owner, header = grid.text(row - 1, 0), texts
                drawn.title_keys.update([name_key(owner)] if owner else [])
                continue
            hours = self._hours(texts[0])
            for column, title in enumerate(header[1:], 1):
                cell = grid.cell(row, column)
                # The master grid has days down its first column, and hours under no title.
                day, who = (self._day(title), owner) if header[1] else (self._day(texts[0]), title)
                if not title:
                    hours = self._hours(cell.text)
                elif day and hours:
                    drawn.rows.add(hours)
                    piece = Placement("", at(day, 0, hours[0]), hours[1] - hours[0])
                    drawn.pieces.update(self._lessons(cell, who, piece, drawn))
                elif cell.text:
                    drawn.strays.append((cell, tr("this cell is under no day and period")))
        return drawn

    def _lessons(
        self, cell: Cell, owner: str, piece: Placement, drawn: GridContents
    ) -> Iterator[Placement]:
        lessons: list[list[str]] = []
        for line in cell.text.split("\n") if cell.text else ():
            is_a_name = (loose_key(line) or line) in self._called
            is_a_detail = lessons and any(
                name_key(line) in self._people[s] for s in self._sections(lessons[-1][0])
            )
            if not lessons or (is_a_name and not is_a_detail):
                lessons.append([])
            lessons[-1].append(line)
        for name, *details in lessons:
            said = {
                name_key(each) for line in (owner, *details) for each in (line, *line.split(", "))
            }
            tags = (re.fullmatch(r"(?:weeks?|semanas?) (.+)", each) for each in details)
            weeks = next((tag[1] for tag in tags if tag), "")
            scores = {
                each: (
                    len(said & self._people[each]) + (name_key(owner) in self._people[each]),
                    weeks in self._weeks[each],
                    not self._parts[each],
                )
                for each in self._sections(name)
            }
            best = [each for each, score in scores.items() if score == max(scores.values())]
            if len(best) != 1:
                drawn.strays.append(
                    (cell, tr("{text} is not one lesson of the list", text=quoted(cell.text)))
                )
                continue
            places = [owner] if drawn.is_of_rooms else details[-1:]
            room = next(
                (self._rooms[key] for key in map(name_key, places) if key in self._rooms), None
            )
            yield piece._replace(section=best[0], room=room)

    def _sections(self, name: str) -> Sequence[str]:
        return list(self._called.get(loose_key(name) or name, ()))

    def _day(self, text: str) -> int | None:
        days = list(self._names.days)
        number = text.rpartition(" ")[2]
        if text in days:
            return days.index(text) + 1
        return day_named(text) or (int(number) if says(r"(dia|day) \d{1,3}", text) else None)

    def _hours(self, text: str) -> Interval | None:
        named = [
            (each.start, each.end)
            for each in self._names.periods
            if each.name == text and not self._names.clock
        ]
        slot = slot_labelled(text.rpartition("\n")[2])
        if named:
            return named[0]
        if not slot or slot.start is None or slot.end is None:
            return None
        return slot.start, slot.end if slot.end > slot.start else slot.end + DAY
