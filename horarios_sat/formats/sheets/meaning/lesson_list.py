"""The flat list that `export` writes, read back as a timetable after people have edited it."""

import re
from collections.abc import Iterable, Iterator, Sequence

from horarios_sat.formats.files import tidy
from horarios_sat.formats.sheets.meaning.roster import wrong_teacher
from horarios_sat.formats.sheets.tables.rows import Row, read_each
from horarios_sat.formats.sheets.tables.table import Table
from horarios_sat.formats.sheets.text import amounts, days
from horarios_sat.formats.sheets.text.names import loose_key, split_names
from horarios_sat.formats.sheets.text.weeks import weeks_in
from horarios_sat.formats.sheets.text.words import CellError, quoted
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.names import listed, name_key
from horarios_sat.model.parts import Section
from horarios_sat.model.placement import LeftOut, Placement
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import DAY, at
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.model.weeks import Weeks
from horarios_sat.school.bells import LONGEST_CHANGEOVER


def read_lesson_list(
    table: Table, problem: ProblemData | None
) -> tuple[list[Placement], list[LeftOut]]:
    """The list's lessons, and those that it leaves out. Names of times are the problem's."""
    names = problem.time_names if problem else PLAIN
    sections = {name_key(each.name): each for each in problem.sections} if problem else {}
    lessons: list[Placement] = []
    halves: list[Placement] = []
    left_out: list[LeftOut] = []
    by_name = "start" not in table.columns
    if by_name and not names.periods:
        cause = tr("this list gives periods by name, so it needs the problem that names them")
        raise InputError(f"{table.grid.file}: {cause}")

    def read(row: Row) -> None:
        name, number = row.name("section"), row.get("number", amounts.whole)
        if row.text("left_out") and not row.text("day"):
            left_out.append(LeftOut(name, row.required("left_out", amounts.minutes), number))
            return
        start, duration = _named_time(row, names) if by_name else _clock_time(row)
        section = sections.get(name_key(name))
        lesson = Placement(
            name,
            start,
            duration,
            row.name("room") if row.text("room") else None,
            number,
            weeks=None if problem and problem.weeks == 1 else weeks_named(row, "weeks", problem),
            professors=_chosen(row, section) if section else _items(row.text("chosen")),
            other_rooms=_items(row.text("other_rooms")),
        )
        (halves if row.get("double", amounts.yes_or_no) else lessons).append(lesson)

    read_each(table.block()._replace(doubts=()).used(), read)
    return [*lessons, *_doubles(halves)], left_out


def _items(text: str) -> list[str]:
    return split_names(f"{text};")


def _chosen(row: Row, section: Section) -> list[str]:
    """The candidates in the column of teachers. Others get a warning, as the problem names them."""
    written = row.typed("professors" if "professors" in row.cells else "chosen")
    # An offering's teacher once had the section's name added.
    written = written.replace(f" ({section.name})", "")
    named = [loose_key(each) for each in _items(written)]
    rivals = {
        loose_key(name): name for name in section.candidates if name not in section.professors
    }
    chosen = [rivals[key] for key in named if key in rivals]
    is_open = rivals and all(key in loose_key(written) for key in rivals) and not chosen
    right = loose_key("; ".join([*section.professors, *chosen]))
    is_right = loose_key(written) == right or set(named) == {
        loose_key(name) for name in (*section.professors, *chosen)
    }
    if (right or rivals) and written and "professors" in row.cells and not (is_right or is_open):
        row.cell("professors").warn(wrong_teacher(section, written))
    elif "chosen" in row.cells and {*map(loose_key, chosen)} != {
        *map(loose_key, _items(row.text("chosen")))
    }:
        row.cell("chosen").warn(
            tr("this differs from column Professor, which is the one that is read")
        )
    return chosen


def weeks_text(weeks: Sequence[int], names: TimeNames) -> str:
    """The weeks in a form that no spreadsheet takes for a date, such as `A` or `1..8; 10`."""
    return TimeNames(weeks=_readable_weeks(names)).week_list(weeks).replace("/", "; ")


def _readable_weeks(names: TimeNames) -> Sequence[str]:
    are_plain = all(re.fullmatch(r"\w[\w ]*", name) for name in names.weeks)
    return names.weeks if are_plain and len({*map(_key, names.weeks)}) == len(names.weeks) else ()


def weeks_named(row: Row, field: str, problem: ProblemData | None) -> Weeks:
    """The weeks in a timetable's cell: by the problem's own names, or as a list of lessons has."""
    names = _readable_weeks(problem.time_names) if problem else ()
    numbers = {_key(name): str(number) for number, name in enumerate(names, 1)}

    def parse(text: str) -> Weeks:
        pieces = re.split(r"(;|\.\.)", text)
        said = weeks_in("".join(numbers.get(_key(each), each) for each in pieces))
        count = problem.weeks if problem else max([2, *said.numbers])
        if said.numbers and said.numbers[-1] > count:
            known = problem.time_names.week_list(range(1, count + 1)) if problem else ""
            raise CellError(
                tr("{text} is not of the weeks {known}", text=quoted(text), known=known)
            )
        return said.numbers or tuple(w for w in range(1, count + 1) if w % 2 == said.parity) or None

    return row.get(field, parse)


def _doubles(halves: Iterable[Placement]) -> Iterator[Placement]:
    """Joins the halves of doubles. A half that was moved away stays alone, for `check` to find."""
    waiting = sorted(
        halves, key=lambda e: (name_key(e.section), e.weeks or (), e.start), reverse=True
    )
    while waiting:
        first = waiting.pop()
        second = waiting[-1] if waiting else first
        is_alike = len({(name_key(e.section), e.room, e.weeks) for e in (first, second)}) == 1
        if is_alike and 0 <= second.start - first.end <= LONGEST_CHANGEOVER:
            first = first._replace(duration=waiting.pop().end - first.start)
        yield first


def can_be_read_back(names: TimeNames, lessons: Iterable[Placement]) -> bool:
    """Whether a list may give these lessons' days and periods by name."""
    periods = [each.name for each in names.periods]
    keys = [list(map(_key, each)) for each in (names.days, periods)]
    are_distinct = all(each and all(each) and len(set(each)) == len(each) for each in keys)
    return are_distinct and all(names.periods_of(each.start, each.end) for each in lessons)


def _key(name: str) -> str:
    """A spreadsheet that saves 07:50 may write 7:50 or 7:50:00."""
    plain = name_key("".join(tidy(name, "").split()).lstrip("'"))
    return re.sub(r"(?<![0-9:])0?([0-9]+:[0-9]{2})(:00)?", r"\1", plain)


def _named_time(row: Row, names: TimeNames) -> tuple[int, int]:
    week = list(map(_key, names.days))
    if (day := _key(row.text("day"))) not in week:
        raise row.error("day", tr("the days are {days}", days=listed(names.days)))
    wanted = _key(row.text("periods"))
    for index, first in enumerate(names.periods):
        spelt = ""
        for last in names.periods[index:]:
            spelt += ("+" if spelt else "") + _key(last.name)
            if spelt == wanted:
                return at(week.index(day) + 1, 0, first.start), last.end - first.start
            if not wanted.startswith(spelt):
                break
    known = listed(each.name for each in names.periods)
    raise row.error(
        "periods", tr("give one period, or several in a row joined by +, of {known}", known=known)
    )


def _clock_time(row: Row) -> tuple[int, int]:
    day = row.required("day", days.day)
    start = row.required("start", amounts.time_of_day)
    end, duration = row.get("end", amounts.time_of_day), row.get("duration", amounts.minutes)
    if end is None and not duration:
        raise row.error("end", tr("this cell needs a value"))
    if end is not None and duration and (start + duration - end) % DAY:
        raise row.error("end", tr("this is not {n} minutes after the start", n=duration))
    if not duration:
        # An end that is not later than the start is on the next day.
        duration = ((end or 0) - start) % DAY or DAY
    return at(day, 0, start), duration
