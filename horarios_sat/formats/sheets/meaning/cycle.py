"""The weeks that a list of lessons names, and in which of them each row's lessons run."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress

from horarios_sat.formats.sheets.cells.grid import Cell
from horarios_sat.formats.sheets.tables.rows import BadRows, Row
from horarios_sat.formats.sheets.text import amounts
from horarios_sat.formats.sheets.text.weeks import A_WEEK, FORTNIGHTLY, LETTERS, SaidWeeks, weeks_in
from horarios_sat.formats.sheets.text.words import CellError, plain, quoted, says
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.time_names import TimeNames
from horarios_sat.school.loads import EVERY_WEEK, Timing


class Cycle:
    """There are as many weeks as the rows name, and two if any lesson is fortnightly.

    If `is_lenient`, a column of weeks that has mistakes is not read, and they are warnings.
    """

    def __init__(self, rows: Sequence[Row], is_lenient: bool = False) -> None:
        self._said = _weeks_by_text(rows, is_lenient)
        said = [self.said(row) for row in rows]
        self.has_halves = any(lessons_in(row)[1] for row in rows)
        alternates = self.has_halves or any(e.is_fortnightly or e.parity is not None for e in said)
        named = {week for each in said for week in each.numbers}
        self.count = max(2, *named) if named else 1 + alternates
        if not alternates and all(len(each.numbers) in (0, self.count) for each in said):
            self.count = 1
        names = next((e.names for e in said if e.names), () if named else tuple(LETTERS))
        self.names = names[: self.count] if 1 < self.count <= len(names) else ()
        if alternates and self.count % 2:
            cause = tr(
                "there are {n} weeks, so a fortnightly lesson meets more often in the odd ones",
                n=self.count,
            )
            rows[0].anchor._replace(row=0).warn(cause)

    def said(self, row: Row) -> SaidWeeks:
        said = self._said.get(row.typed("week"), SaidWeeks())
        is_plain = said == SaidWeeks()
        return SaidWeeks(is_fortnightly=True) if is_plain and _fortnightly_count(row) else said

    def batches(self, row: Row) -> list[tuple[Row, Timing]]:
        """The row with a whole number of lessons, and when they run. `1,5` makes two such rows."""
        said, (count, has_half) = self.said(row), lessons_in(row)
        weeks = [
            week
            for week in said.numbers or range(1, self.count + 1)
            if said.parity in (None, week % 2)
        ]
        odd, even = (tuple(week for week in weeks if week % 2 == each) for each in (1, 0))
        named = Timing(tuple(weeks)) if len(weeks) < self.count else EVERY_WEEK
        alternate = Timing(week_choices=(odd, even)) if odd and even else named
        whole = _with_count(row, count) if has_half or _fortnightly_count(row) else row
        if not has_half:
            return [(whole, alternate if said.is_fortnightly else named)]
        # With `1,5` and week A, it is the half that is in week A.
        found = [(whole, named if odd and even else EVERY_WEEK)] if count else []
        half = _with_count(row, 1).with_cells({"doubles": row.cell("doubles").with_text("")})
        return [*found, (half, alternate)]

    def summary(self) -> Iterator[str]:
        if self.count > 1:
            names = TimeNames(weeks=self.names).week_list(range(1, self.count + 1))
            yield tr("Weeks: {weeks}, and then they repeat.", weeks=names)
        if self.has_halves:
            yield tr("Half a lesson is one lesson every other week.")


def with_captioned_weeks(rows: Sequence[Row]) -> Sequence[Row]:
    """Gives the rows the weeks in their titles, such as `Semana A`, if those name several."""
    titles = {caption.text for row in rows for caption in row.captions}
    weeks = {t: found[0] for t in titles if (found := re.search(rf"\b({A_WEEK})\b", plain(t)))}
    if len(set(weeks.values())) < 2:
        return rows
    titled = ((row, next((c for c in row.captions if c.text in weeks), None)) for row in rows)
    return [
        row.with_cells({"week": title.with_text(weeks[title.text])})
        if title and not row.typed("week")
        else row
        for row, title in titled
    ]


def lessons_in(row: Row) -> tuple[int, bool]:
    """The row's whole lessons, and whether it has a half. Its own reader reports any mistake."""
    with suppress(CellError):
        return amounts.lessons_and_half(_fortnightly_count(row) or row.typed("lessons"))
    return 0, False


def _fortnightly_count(row: Row) -> str:
    """The number in `2 quinzenais` or `1 (fortnightly)`, where the count is so written."""
    text = plain(row.typed("lessons"))
    found = re.fullmatch(rf"(\d*) ?(?:{amounts.LESSON_UNIT} )?\(?(?:{FORTNIGHTLY})\)?", text)
    return (found[1] or "1") if found else ""


def _with_count(row: Row, count: int) -> Row:
    return row.with_cells({"lessons": row.cell("lessons").with_text(str(count))})


def _weeks_by_text(rows: Sequence[Row], is_lenient: bool) -> dict[str, SaidWeeks]:
    filled = [row for row in rows if row.text("week")]
    said, errors = {}, dict[Cell, str]()
    for row in filled:
        try:
            said[row.typed("week")] = row.required("week", weeks_in)
        except InputError as error:
            errors[row.cell("week")] = str(error)
    named = {week for each in said.values() for week in each.numbers}
    unnamed = min(set(range(1, len(named) + 2)) - named)
    # Where all weeks are single ones, one that comes after a gap is likelier a slip than a plan.
    for row in filled if all(len(each.numbers) < 3 for each in said.values()) else ():
        own = said.get(row.typed("week"), SaidWeeks())
        if len(own.numbers) == 1 and own.numbers[0] > max(2, unnamed):
            cause = tr(
                "there is no week {text}, since no row has week {earlier}",
                text=quoted(row.typed("week")),
                earlier=TimeNames(weeks=own.names).week(unnamed),
            )
            errors[row.cell("week")] = str(row.error("week", cause))
    if not errors:
        return said
    # Under a vague header there may be something else, such as the 40 weeks of a school year.
    is_vague = not any(says("semana|week|quinzena|", cell.title) for cell in errors)
    if not (is_lenient or (is_vague and len(errors) >= len({r.cell("week") for r in filled}))):
        bad = [row for row in filled if row.cell("week") in errors]
        raise BadRows([(row, [errors[row.cell("week")]]) for row in bad])
    cell, cause = next(iter(errors.items()))
    cell.grid.warnings.add(None, tr("the column of weeks is not read: {cause}", cause=cause))
    return {}
