"""The `export` command, which writes a timetable in the format that the output's ending names."""

import os
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Sequence
from datetime import datetime, timezone, tzinfo
from typing import TYPE_CHECKING, TypeVar

from horarios_sat.cli import common
from horarios_sat.cli.console import Exit, tell, warn
from horarios_sat.formats import files
from horarios_sat.formats.detect import ending_of
from horarios_sat.formats.reading import Reader
from horarios_sat.model.agenda import Agenda
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.names import counted, listed
from horarios_sat.model.parts import Subject
from horarios_sat.model.subjects import subject_named
from horarios_sat.problem.fault import Fault
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution
from horarios_sat.publish.dates import DateRange, parse_date, parse_holidays
from horarios_sat.publish.exports import EXPORTS, CalendarOptions, ExportOptions, ExportSource
from horarios_sat.publish.left_out import left_out_texts

if TYPE_CHECKING:
    from icalendar import Event

Parsed = TypeVar("Parsed")

_ENDINGS = [ending for ending, export in EXPORTS.items() if not export.is_app_only]
_SEPARATORS = {",": ",", ";": ";", "|": "|", "tab": "\t", "\t": "\t"}


def add_export_arguments(parser: ArgumentParser) -> None:
    common.add_problem(parser, required=True)
    common.add_solution(parser, required=True)
    common.add_file(
        parser, "output", tr("ends in {exports}", exports=", ".join(_ENDINGS)), required=True
    )
    parser.add_argument("--title", default="", help=tr("of the page or the calendar"))
    parser.add_argument(
        "--costs", action="store_true", help=tr(".html: show the cost and the unmet preferences")
    )
    only = parser.add_mutually_exclusive_group()
    only.add_argument("--prof", metavar="NAME", help=tr("only this professor's lessons"))
    only.add_argument("--grupo", metavar="NAME", help=tr("only this cohort's lessons"))
    as_date = _argument_type(parse_date)
    parser.add_argument(
        "--from", dest="first", type=as_date, metavar="DATE", help=tr(".ics: first day")
    )
    parser.add_argument(
        "--until", dest="last", type=as_date, metavar="DATE", help=tr(".ics: last day")
    )
    parser.add_argument(
        "--holidays",
        type=_argument_type(parse_holidays),
        action="extend",
        default=[],
        metavar="DATES",
        help=tr(".ics: days without lessons, such as 2027-04-21,2027-07-05..2027-07-16"),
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
        calendar=_calendar_options(arguments, problem) if ending == ".ics" else None,
        revised=_revised(arguments.solution),
        with_costs=arguments.costs,
    )
    data = export.make(source, options)
    if not arguments.quiet:
        _warn_of_faults(source.verdict.faults)
        _warn_of_left_out(problem, source.verdict.solution)
    common.write(data, arguments.output)
    return Exit.DONE


def _refuse_bad_arguments(arguments: Namespace, ending: str) -> None:
    if ending not in _ENDINGS:
        endings = listed(_ENDINGS, last="or")
        raise InputError(
            tr("{output}: the name must end in {endings}", output=arguments.output, endings=endings)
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


def _argument_type(parse: Callable[[str], Parsed]) -> Callable[[str], Parsed]:
    """The same parser, with its errors as those to which argparse adds the option's name."""

    def parsed(text: str) -> Parsed:
        try:
            return parse(text)
        except InputError as error:
            raise ArgumentTypeError(str(error)) from None

    return parsed


def _only(arguments: Namespace, problem: Problem) -> Subject | None:
    if arguments.prof:
        return subject_named(problem, "prof", arguments.prof)
    if arguments.grupo:
        return subject_named(problem, "grupo", arguments.grupo)
    return None


def _calendar_options(arguments: Namespace, problem: Problem) -> CalendarOptions:
    first, last = _term(arguments, problem)
    zone, previous = _zone(arguments), _previous_events(arguments)
    return CalendarOptions(first, last, zone, previous, arguments.holidays)


def _term(arguments: Namespace, problem: Problem) -> DateRange:
    """Where the weeks have dates, those stand in for a missing --from or --until."""
    from horarios_sat.publish.recurrence import dated_span

    first, last = arguments.first, arguments.last
    if first and last and first > last:
        raise InputError(tr("--from {first} is after --until {last}", first=first, last=last))
    if span := dated_span(problem):
        return first or span[0], last or span[1]
    if not (first and last):
        raise InputError(tr("a calendar needs --from and --until, as in --from 2027-03-01"))
    return first, last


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


def _warn_of_left_out(problem: Problem, timetable: Solution) -> None:
    if texts := left_out_texts(Agenda(problem, timetable.sections, timetable.left_out)):
        warn(tr("this timetable is partial: it leaves out {lessons}", lessons=listed(texts)))
