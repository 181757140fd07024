"""The `export` command, which writes a timetable in the format that the output's ending names."""

import os
import re
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Sequence
from datetime import date, datetime, timezone, tzinfo
from typing import TYPE_CHECKING

from horarios_sat.cli import common
from horarios_sat.cli.console import Exit, tell, warn
from horarios_sat.formats import files
from horarios_sat.formats.detect import ending_of
from horarios_sat.formats.reading import Reader
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.names import counted, listed
from horarios_sat.model.parts import Subject
from horarios_sat.model.subjects import subject_named
from horarios_sat.problem.fault import Fault
from horarios_sat.problem.problem import Problem
from horarios_sat.publish.exports import (
    CALENDAR_YEARS,
    EXPORTS,
    CalendarOptions,
    ExportOptions,
    ExportSource,
)

if TYPE_CHECKING:
    from icalendar import Event

_ENDINGS = [ending for ending, export in EXPORTS.items() if not export.is_app_only]
_SEPARATORS = {",": ",", ";": ";", "|": "|", "tab": "\t", "\t": "\t"}


def add_export_arguments(parser: ArgumentParser) -> None:
    common.add_problem(parser, required=True)
    common.add_solution(parser, required=True)
    common.add_file(
        parser, "output", tr("ends in {exports}", exports=", ".join(_ENDINGS)), required=True
    )
    parser.add_argument("--title", default="", help=tr("of the page or the calendar"))
    only = parser.add_mutually_exclusive_group()
    only.add_argument("--prof", metavar="NAME", help=tr("only this professor's lessons"))
    only.add_argument("--grupo", metavar="NAME", help=tr("only this cohort's lessons"))
    parser.add_argument(
        "--from", dest="first", type=_date, metavar="DATE", help=tr(".ics: first day")
    )
    parser.add_argument(
        "--until", dest="last", type=_date, metavar="DATE", help=tr(".ics: last day")
    )
    parser.add_argument("--timezone", metavar="ZONE", help=tr(".ics: such as America/Sao_Paulo"))
    parser.add_argument(
        "--previous",
        metavar="FILE",
        help=tr(".ics: the calendar that this one updates (default: OUTPUT)"),
    )
    parser.add_argument(
        "--separator",
        choices=list(_SEPARATORS),
        default=",",
        metavar=",|;|tab",
        help=tr(".csv: use ; for Brazilian Excel"),
    )


def run_export(arguments: Namespace) -> Exit:
    ending = ending_of(arguments.output)
    _refuse_bad_arguments(arguments, ending)
    problem = common.load_problem(arguments)
    timetable = common.load_solution(arguments, arguments.solution)
    name = files.display_name(arguments.problem)
    source = ExportSource(name, common.reader(arguments), problem, timetable, timetable.proof)
    export = EXPORTS[ending]
    options = ExportOptions(
        language=arguments.lang,
        title=arguments.title,
        # Another program's file always holds the whole timetable.
        only=None if export.answers else _only(arguments, problem),
        separator=_SEPARATORS[arguments.separator],
        calendar=_calendar_options(arguments) if ending == ".ics" else None,
        revised=_revised(arguments.solution),
    )
    data = export.make(source, options)
    if not arguments.quiet:
        _warn_of_faults(source.verdict.faults)
    common.write(data, arguments.output)
    return Exit.DONE


def _refuse_bad_arguments(arguments: Namespace, ending: str) -> None:
    if ending not in _ENDINGS:
        endings = listed(_ENDINGS, last="or")
        raise InputError(
            tr("{output}: the name must end in {endings}", output=arguments.output, endings=endings)
        )
    if ending == ".ics" and not (arguments.first and arguments.last):
        raise InputError(tr("a calendar needs --from and --until, as in --from 2027-03-01"))
    if ending == ".ics" and arguments.first > arguments.last:
        raise InputError(
            tr("--from {first} is after --until {last}", first=arguments.first, last=arguments.last)
        )
    common.refuse_two_from_stdin(arguments.problem, arguments.solution)
    common.guard_output(arguments.output, arguments.problem, arguments.solution)
    if _holds_a_problem(arguments.output):
        raise InputError(
            tr("{output}: this file holds a problem; choose another name", output=arguments.output)
        )


def _holds_a_problem(path: str) -> bool:
    """`export plano.hor plano.sol plano.xlsx` must not replace the workbook it all came from."""
    ending = ending_of(path)
    if ending not in (".xlsx", ".csv", ".xml") or not os.path.isfile(path):
        return False
    try:
        if ending == ".xml":
            return _is_an_original_archive(path)
        from horarios_sat.formats.sheets import holds_a_problem

        return holds_a_problem(files.read_bytes(path), path)
    except InputError:
        return False


def _is_an_original_archive(path: str) -> bool:
    """An archive that we exported holds a problem too, but only as a copy."""
    reader = Reader(None, False, ())
    if not reader.problem(path).sections:
        return False
    groups = reader.xhstt.instance.archive.groups if reader.xhstt else ()
    return not any(name.startswith("horarios-sat") for name in groups)


def _date(text: str) -> date:
    try:
        if day_first := re.fullmatch(r"([0-9]{1,2})[/.]([0-9]{1,2})[/.]([0-9]{4})", text):
            day, month, year = map(int, day_first.groups())
            parsed = date(year, month, day)
        else:
            parsed = date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(
            tr("'{text}' is not a date written YYYY-MM-DD or DD/MM/YYYY", text=text)
        ) from None
    if parsed.year not in CALENDAR_YEARS:
        raise ArgumentTypeError(tr("the year of '{text}' is not from 1970 to 2200", text=text))
    return parsed


def _only(arguments: Namespace, problem: Problem) -> Subject | None:
    if arguments.prof:
        return subject_named(problem, "prof", arguments.prof)
    if arguments.grupo:
        return subject_named(problem, "grupo", arguments.grupo)
    return None


def _calendar_options(arguments: Namespace) -> CalendarOptions:
    return CalendarOptions(
        arguments.first, arguments.last, _zone(arguments), _previous_events(arguments)
    )


def _zone(arguments: Namespace) -> tzinfo | None:
    from horarios_sat.publish.time_zones import require_zone, system_zone

    zone = require_zone(arguments.timezone) if arguments.timezone else system_zone()
    if zone is None and not arguments.quiet:
        warn(
            tr(
                "this system's time zone cannot be found, so the calendar has none, and some "
                "programs will take its times as UTC; give one, as in --timezone America/Sao_Paulo"
            )
        )
    return zone


def _previous_events(arguments: Namespace) -> "list[Event]":
    """The events of `--previous`, or else of the output, if that is a calendar of ours."""
    from horarios_sat.publish.revisions import events_in, is_our_calendar

    if arguments.previous:
        return events_in(files.read_bytes(arguments.previous), arguments.previous)
    data = files.read_bytes(arguments.output) if os.path.isfile(arguments.output) else b""
    return events_in(data, arguments.output) if is_our_calendar(data) else []


def _revised(solution: str) -> datetime:
    """When the solution was saved: the same on each export, and later after a re-plan."""
    if os.path.isfile(solution):
        return datetime.fromtimestamp(int(os.path.getmtime(solution)), timezone.utc)
    return datetime.now(timezone.utc)


def _warn_of_faults(faults: Sequence[Fault]) -> None:
    if faults:
        how_many = counted(len(faults), "fault")
        warn(tr("this timetable has {faults}, which `check` lists. The first:", faults=how_many))
        tell(f"  {faults[0]}")
