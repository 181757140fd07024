"""The table of every file that a timetable can be exported as, for the command and the app.

Each maker imports its writer only when it is called, since some writers are slow to load.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from datetime import date, datetime, timezone, tzinfo
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

from horarios_sat.formats.detect import Format
from horarios_sat.formats.hor.solution_writer import format_solution, format_status
from horarios_sat.formats.reading import Reader
from horarios_sat.model.agenda import Agenda
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import Language, spoken, tr
from horarios_sat.model.names import listed
from horarios_sat.model.parts import Subject
from horarios_sat.problem.check import Verdict, check
from horarios_sat.problem.identification import identify
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.proof import Proof
from horarios_sat.problem.solution import Solution, Status
from horarios_sat.publish.dates import DateRange
from horarios_sat.publish.labels import Labels
from horarios_sat.publish.publication import Publication

if TYPE_CHECKING:
    from icalendar import Event

_MOST_MISMATCHES_SHOWN = 5


@dataclass(frozen=True)
class ExportSource:
    """A timetable to export, with its problem and what has been proven of the two.

    `reader` has read `problem` from the file called `name`. `adjusted` is the same problem with
    the app's pins and blocks, if there are any. `lower_bound` is of `problem`, without them.
    """

    name: str
    reader: Reader
    problem: Problem
    timetable: Solution
    proof: Proof | None = None
    adjusted: Problem | None = None
    lower_bound: int = 0

    @cached_property
    def verdict(self) -> Verdict:
        """The faults and the cost that exports show, which take pins and blocks into account."""
        return check(self.adjusted or self.problem, self.timetable)

    @property
    def is_optimal(self) -> bool:
        """Whether the user's own problem is known to have no cheaper timetable."""
        if self.verdict.faults or self.verdict.solution.left_out:
            return False
        if self.verdict.cost > 0:
            return bool(self.proof and self.proof.shows_optimal(self.problem, self.verdict.cost))
        # A blocked time is no gap, so what is free with blocks may have a cost without them.
        return self.adjusted is None or check(self.problem, self.timetable).cost == 0


@dataclass(frozen=True)
class CalendarOptions:
    """Events recur from the first day to the last. Without a `zone`, their times are floating.

    `previous` holds the events of the calendar that this one updates.
    """

    first_day: date
    last_day: date
    zone: tzinfo | None = None
    previous: "Sequence[Event]" = ()
    holidays: Sequence[DateRange] = ()


def _now() -> datetime:
    return datetime.now(timezone.utc).replace(microsecond=0)


@dataclass(frozen=True)
class ExportOptions:
    """Each format takes the options that apply to it, and ignores the others.

    `only` keeps the lessons of one professor or cohort. `revised` is when the timetable changed.
    Only `with_costs` does a page say what the timetable costs, and which preferences it misses.
    """

    language: Language = field(default_factory=spoken)
    title: str = ""
    only: Subject | None = None
    separator: str = ","
    calendar: CalendarOptions | None = None
    revised: datetime = field(default_factory=_now)
    with_costs: bool = False


class ExportFormat(NamedTuple):
    """How one kind of file is made, and when it is offered.

    `answers` is set for another program's file: it is the format of that program's problems.
    `is_app_only` is set for the file that the command line gets from `solve`.
    """

    make: Callable[[ExportSource, ExportOptions], bytes]
    answers: Format | None = None
    is_app_only: bool = False

    def applies(self, problem_format: Format) -> bool:
        return self.answers in (None, problem_format)


def _page(source: ExportSource, options: ExportOptions) -> bytes:
    from horarios_sat.publish.page import format_page

    return format_page(_publication(source, options), source.is_optimal, options.with_costs)


def _workbook(source: ExportSource, options: ExportOptions) -> bytes:
    from horarios_sat.publish.workbook import format_workbook

    return format_workbook(_publication(source, options))


def _csv(source: ExportSource, options: ExportOptions) -> bytes:
    from horarios_sat.publish.flat_list import format_csv

    return format_csv(_publication(source, options), options.separator)


def _calendar(source: ExportSource, options: ExportOptions) -> bytes:
    from horarios_sat.publish.calendar import format_calendar

    term = options.calendar
    if term is None:
        raise InputError(tr("A calendar needs its first and last days."))
    return format_calendar(
        _publication(source, options),
        term.first_day,
        term.last_day,
        term.holidays,
        term.zone,
        options.revised,
        term.previous,
    )


def _solution(source: ExportSource, _: ExportOptions) -> bytes:
    whole: Status = "optimal" if source.is_optimal else "stopped"
    status = format_status(
        "partial" if source.verdict.solution.left_out else whole, source.lower_bound, source.proof
    )
    return (format_solution(source.verdict.solution) + status).encode()


def _fet(source: ExportSource, _: ExportOptions) -> bytes:
    from horarios_sat.formats.fet.locks import export_fet

    if source.reader.fet is None:
        raise _original_needed(source, ".fet")
    _refuse_partial(source)
    return export_fet(source.reader.fet, source.timetable)


def _itc(source: ExportSource, _: ExportOptions) -> bytes:
    """This needs no original, so it also serves a .hor that was imported from a .ctt."""
    from horarios_sat.formats.itc.solutions import format_out

    _refuse_partial(source)
    return format_out(source.problem, _agenda(source))


def _xhstt(source: ExportSource, options: ExportOptions) -> bytes:
    from horarios_sat.formats.xhstt.export import format_xhstt

    if source.reader.xhstt is None:
        raise _original_needed(source, ".xml")
    return format_xhstt(source.reader.xhstt, _agenda(source), options.revised.date())


EXPORTS = {
    ".html": ExportFormat(_page),
    ".xlsx": ExportFormat(_workbook),
    ".csv": ExportFormat(_csv),
    ".ics": ExportFormat(_calendar),
    ".sol": ExportFormat(_solution, is_app_only=True),
    ".fet": ExportFormat(_fet, answers="fet"),
    ".out": ExportFormat(_itc, answers="itc"),
    ".xml": ExportFormat(_xhstt, answers="xhstt"),
}


def _publication(source: ExportSource, options: ExportOptions) -> Publication:
    problem, labels = source.adjusted or source.problem, Labels(options.language)
    dated = options.revised.astimezone().date()
    return Publication(
        problem, source.timetable, labels, options.title, options.only, source.verdict, dated
    )


def _agenda(source: ExportSource) -> Agenda:
    """Other programs' files cannot hold a timetable with more or fewer lessons than the problem."""
    agenda, mismatches = identify(source.problem, source.timetable)
    if mismatches:
        raise InputError(
            tr("the timetable's lessons are not the problem's"),
            *map(str, mismatches[:_MOST_MISMATCHES_SHOWN]),
        )
    return agenda


def _refuse_partial(source: ExportSource) -> None:
    if left_out := source.verdict.solution.left_out:
        sections = listed(dict.fromkeys(each.section for each in left_out))
        raise InputError(
            tr(
                "this format needs a whole timetable, but lessons of {sections} are left out",
                sections=sections,
            )
        )


def _original_needed(source: ExportSource, ending: str) -> InputError:
    return InputError(
        tr(
            "{name}: a {ending} is exported from the original {ending}, given as PROBLEM",
            name=source.name,
            ending=ending,
        )
    )
