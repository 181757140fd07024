"""Grids of marks, as the times that each teacher cannot, or would rather not, have a lesson."""

from collections.abc import Iterator, Sequence
from itertools import groupby, pairwise

from horarios_sat.formats.sheets.cells.grid import Book, Cell
from horarios_sat.formats.sheets.meaning.bell_rows import hours_of
from horarios_sat.formats.sheets.meaning.draft import ProblemDraft
from horarios_sat.formats.sheets.meaning.hours import SchoolHours
from horarios_sat.formats.sheets.meaning.who import named, subjects_in
from horarios_sat.formats.sheets.meaning.wishes import warn_if_ambiguous
from horarios_sat.formats.sheets.tables.captions import captioned
from horarios_sat.formats.sheets.tables.rows import (
    BadRows,
    Row,
    RowBlock,
    kept,
    read_each,
    read_together,
)
from horarios_sat.formats.sheets.text import days
from horarios_sat.formats.sheets.text.legends import ANSWERS, BLANK, Sense, legend_in, sense_in
from horarios_sat.formats.sheets.text.slots import SlotLabel, slot, slot_labelled
from horarios_sat.formats.sheets.text.windows import DaySpan
from horarios_sat.formats.sheets.text.words import meaning_of, plain, quoted, says, shift_in
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.parts import Subject
from horarios_sat.model.time import DAY, Interval, merged, minutes_outside, touches
from horarios_sat.rules.base import Rule
from horarios_sat.rules.times import Preference, Unavailable

Legend = dict[str, Sense]

# For each lesson at a time that is marked as unwanted.
_UNWANTED = 3


def slot_of(row: Row) -> SlotLabel:
    """The period that a grid's labels give, with its shift."""
    found = row.get("code", slot) or SlotLabel()
    return found._replace(shift=found.shift or shift_in(row.text("shift")))


def read_marks(draft: ProblemDraft, blocks: Sequence[RowBlock]) -> list[Rule]:
    rules: list[Rule] = []
    legends = _Legends(draft.book, blocks)
    titled = [_title_sense(block) for block in blocks]
    for block, title in zip(blocks, titled, strict=True):
        rules += _Marks(draft, block, legends.of(block), title).rules()
    for grid in dict.fromkeys(block.grid for block in blocks):
        if not any(
            row.typed("mark") for block in blocks if block.grid is grid for row in block.rows
        ):
            grid.warnings.add(grid.place, tr("this grid has no marks; colours are not read"))
    return rules


def _title_sense(block: RowBlock) -> Sense | None:
    titles = [each.text for each in block.rows[0].captions if not legend_in(each.text)]
    return next(filter(None, map(sense_in, [block.rows[0].typed("day"), *titles])), None)


class _Legends:
    """A grid's legend is the nearest above it, or else any on its sheet, or in the workbook."""

    def __init__(self, book: Book, blocks: Sequence[RowBlock]) -> None:
        marks = {(b.grid.sheet, r.anchor.row, r.anchor.column) for b in blocks for r in b.rows}
        self._found: dict[str, list[tuple[int, Legend]]] = {}
        for grid in book.grids:
            for row, texts in grid.rows.items():
                around = [t for c, t in enumerate(texts) if t and (grid.sheet, row, c) not in marks]
                pairs = [f"{a} = {b}" for a, b in pairwise(dict.fromkeys(around)) if len(a) == 1]
                for legend in filter(None, map(legend_in, dict.fromkeys(around + pairs))):
                    self._found.setdefault(grid.sheet, []).append((row, legend))

    def of(self, block: RowBlock) -> Legend:
        own, top = self._found.get(block.grid.sheet, []), block.rows[0].anchor.row
        others = [each for found in self._found.values() for _, each in found]
        agree = all(
            each.get(m, s) == s for one in others[:9] for m, s in one.items() for each in others
        )
        below = [each for row, each in reversed(own) if row > top]
        above = [each for row, each in own if row <= top]
        # Later legends overrule earlier ones. Other sheets' count only if they all agree.
        legends = below + above or (others if agree else [])
        return {mark: sense for each in legends for mark, sense in each.items()}


class _Marks:
    """Reads one grid of marks as rules."""

    def __init__(
        self, draft: ProblemDraft, block: RowBlock, legend: Legend, title: Sense | None
    ) -> None:
        self._draft = draft
        self._rows = kept(block.used())
        self._legend = legend
        self._title = title
        self._spans = hours_of(
            filter(None, (slot_labelled(row.typed("code")) for row in self._rows))
        )
        self._periods = merged(draft.hours.bells.periods)
        self._found: list[Rule] = []

    def rules(self) -> list[Rule]:
        marks: dict[str, list[Row]] = {}
        read_each(self._rows, lambda row: marks.setdefault(row.text("mark"), []).append(row))
        marks.pop("", None)
        self._senses: dict[str, Sense] = {}
        for text, rows in reversed(marks.items()):
            try:
                self._senses[text] = self._sense(rows[0].cell("mark"))
            except InputError as error:
                # If most marks are unknown, the grid lacks a legend, and no one row is at fault.
                if 2 * len(rows) >= sum(map(len, marks.values())):
                    raise
                raise BadRows([(row, error.messages) for row in rows]) from None
        self._senses[BLANK] = self._blank()
        owners = groupby(
            sorted(self._rows, key=lambda row: row.typed("owner")), lambda row: row.typed("owner")
        )
        grids = sorted(
            (list(rows) for _, rows in owners),
            key=lambda own: (own[0].anchor.row, own[0].anchor.column),
        )
        read_together(((rows, rows) for rows in grids), self._read)
        return self._found

    def _sense(self, mark: Cell) -> Sense:
        text, title = mark.text, self._title
        sense = self._legend.get(plain(text)) or sense_in(text)
        if _has_times(text) and not sense:
            sense = title
        elif title in ("cannot", "avoid") and says(r"x+|sim|s|yes|[✓✔]", text):
            sense = sense or title
        elif title not in ("cannot", "avoid"):
            sense = sense or meaning_of(text, ANSWERS)
        if sense is None and BLANK in self._legend and says("x+", text):
            sense = "cannot" if self._legend[BLANK] == "can" else "can"
        if sense is None:
            raise mark.error(
                tr(
                    'does {mark} mean "can" or "cannot"? '
                    "Write above the grid: {text} = pode, or {text} = não pode",
                    mark=quoted(text),
                    text=text[:40],
                )
            )
        return sense

    def _blank(self) -> Sense:
        """What an empty cell means: what the legend says, or else the opposite of the marks."""
        known = set(self._senses.values()) | set(self._legend.values())
        if BLANK in self._legend:
            return self._legend[BLANK]
        used = set(self._senses.values())
        if {"can", "cannot"} <= used and (empty := [r for r in self._rows if not r.typed("mark")]):
            empty[0].anchor.warn(
                tr('an empty cell is read as "can"; to change that, write: em branco = não pode')
            )
        sides = used & {"can", "cannot"} or known
        return "cannot" if "can" in sides and "cannot" not in sides else "can"

    def _read(self, rows: list[Row]) -> None:
        if all(
            self._senses[row.text("mark")] == "can" and not _has_times(row.text("mark"))
            for row in rows
        ):
            return
        for subject in self._owners(rows[0]):
            hours = self._draft.hours_of(subject)
            times: dict[Sense, list[Interval]] = {"can": [], "cannot": [], "avoid": []}
            for row in rows:
                for sense, interval in self._times(row, hours):
                    times[sense].append(interval)
            warn_if_ambiguous(hours, rows[0], subject)
            source = rows[0].source
            if times["cannot"]:
                self._found.append(Unavailable(subject, times["cannot"], source=source))
            if times["avoid"]:
                self._found.append(
                    Preference(subject, times["avoid"], weight=_UNWANTED, per=1, source=source)
                )

    def _owners(self, row: Row) -> list[Subject]:
        if row.text("owner"):
            return subjects_in(row.with_cells({"who": row.cell("owner")}), self._draft)
        titles = [
            cell for each in row.captions for f, cell in captioned([each]).items() if f != "shift"
        ]
        if not titles:
            raise InputError(
                tr("{row}: whose grid is this? Write the name above it", row=row.source)
            )
        nearest = titles[0]
        # A sheet's title or a caption further up may be the name, under a heading that is none.
        known = (each for each in titles if named(each, self._draft))
        is_own = nearest.row >= row.anchor.row - 3 and not any(
            each.row == 0 and named(each, self._draft) for each in titles
        )
        return subjects_in(
            row.with_cells({"who": nearest if is_own else next(known, nearest)}), self._draft
        )

    def _times(self, row: Row, hours: SchoolHours) -> Iterator[tuple[Sense, Interval]]:
        day, label, text = row.required("day", days.day), slot_of(row), row.text("mark")
        sense = self._senses[text]
        if label.start is not None:
            start, end = self._spans[row.required("code", slot)]
            whole = hours.bells.intervals(
                [DaySpan(day, start, label.end or (None if hours.bells.all else end))], ()
            )
        elif label.number:
            whole = hours.numbered(day, label.shift, label.number)
        else:
            start, end = hours.of_shift(label.shift) if label.shift else (0, DAY)
            whole = hours.bells.intervals([DaySpan(day, start, end)], ())
        if not (
            whole and (not self._periods or any(touches(*each, self._periods) for each in whole))
        ):
            if text and label.is_period:
                row.cell("code").warn(tr("no period falls in these times"))
            return
        if _has_times(text) and plain(text) not in self._legend:
            windows = [
                each._replace(day=day)
                for each in row.required("mark", hours.windows)
                if each.day in (None, day)
            ]
            inside = merged(hours.bells.intervals(windows, ()))
            if sense == "can":
                pieces = pairwise(sorted({edge for span in (*whole, *inside) for edge in span}))
                # Being free in part of the day is being unable in the rest of it.
                sense, span = "cannot", merged(whole)
                whole = [p for p in pieces if minutes_outside(*p, inside) and touches(*p, span)]
            else:
                whole = list(inside)
        yield from ((sense, each) for each in whole if each[0] < self._draft.days * DAY)


def _has_times(text: str) -> bool:
    """Whether a mark gives times, as `manhã` or `1ª e 2ª` does in a column for a whole day."""
    return len(text) > 1 and bool(shift_in(text) or any(map(str.isdigit, text)))
