"""The commands that convert files: `init`, `import` and `export`."""

import os
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from datetime import date, datetime, timezone

from horarios_sat.cli import common
from horarios_sat.cli.common import Exit, tell
from horarios_sat.formats import files
from horarios_sat.formats.hor.problem_writer import format_problem
from horarios_sat.formats.reading import is_fet, read_problem
from horarios_sat.model.errors import InputError
from horarios_sat.model.names import counted, listed
from horarios_sat.model.subjects import subject_named
from horarios_sat.publish.labels import Labels, locale_language
from horarios_sat.publish.poster import Poster

_EXPORTS = (".html", ".ics", ".xlsx", ".csv", ".fet")


def _ending(path: str) -> str:
    return os.path.splitext(path)[1].lower()


def _add_language(parser: ArgumentParser) -> None:
    parser.add_argument(
        "--lang", choices=["pt", "en"], default=locale_language(), help="default: the locale's"
    )


def add_init_arguments(parser: ArgumentParser) -> None:
    common.add_file(parser, "file", "a new .xlsx or .hor file", required=True)
    _add_language(parser)


def run_init(arguments: Namespace) -> Exit:
    from horarios_sat.publish.starter import starter_text, starter_workbook

    make = {".xlsx": starter_workbook, ".hor": starter_text}.get(_ending(arguments.file))
    if make is None:
        raise InputError(f"{arguments.file}: the name must end in .xlsx or .hor")
    files.write_file(arguments.file, make(arguments.lang), replace=False)
    solution = os.path.splitext(arguments.file)[0] + ".sol"
    tell(f"Wrote {arguments.file}. Edit it, then: horarios-sat {arguments.file} {solution}")
    return Exit.DONE


def add_import_arguments(parser: ArgumentParser) -> None:
    common.add_problem(parser)
    common.add_file(parser, "output", "the .hor file to write")


def run_import(arguments: Namespace) -> Exit:
    common.guard_output(arguments.output, arguments.problem)
    if _ending(arguments.output) in _EXPORTS:
        raise InputError(f"{arguments.output}: import writes the record format; name it .hor")
    problem = common.load_problem(arguments)
    common.write(format_problem(problem, problem.notes), arguments.output)
    return Exit.DONE


def _date(text: str) -> date:
    try:
        day = date.fromisoformat(text)
    except ValueError:
        raise ArgumentTypeError(f"'{text}' is not a date written YYYY-MM-DD") from None
    if not 1970 <= day.year <= 2200:
        raise ArgumentTypeError(f"the year of '{text}' is not from 1970 to 2200")
    return day


def add_export_arguments(parser: ArgumentParser) -> None:
    common.add_problem(parser, required=True)
    common.add_file(parser, "solution", "a .sol file, or a list of lessons", required=True)
    common.add_file(parser, "output", f"ends in {', '.join(_EXPORTS)}", required=True)
    _add_language(parser)
    parser.add_argument("--title", default="", help="of the page or the calendar")
    only = parser.add_mutually_exclusive_group()
    only.add_argument("--prof", metavar="NAME", help="only this professor's lessons")
    only.add_argument("--grupo", metavar="NAME", help="only this cohort's lessons")
    parser.add_argument("--from", dest="first", type=_date, metavar="DATE", help=".ics: first day")
    parser.add_argument("--until", dest="last", type=_date, metavar="DATE", help=".ics: last day")
    parser.add_argument("--timezone", metavar="ZONE", help=".ics: such as America/Sao_Paulo")


def run_export(arguments: Namespace) -> Exit:
    ending = _ending(arguments.output)
    if ending not in _EXPORTS:
        endings = listed(_EXPORTS, last="or")
        raise InputError(f"{arguments.output}: the name must end in {endings}")
    if ending == ".ics" and not (arguments.first and arguments.last):
        raise InputError("a calendar needs --from and --until, as in --from 2027-03-01")
    if ending == ".ics" and arguments.first > arguments.last:
        raise InputError(f"--from {arguments.first} is after --until {arguments.last}")
    common.refuse_two_from_stdin(arguments.problem, arguments.solution)
    common.guard_output(arguments.output, arguments.problem, arguments.solution)
    if ending in (".xlsx", ".csv") and _is_a_problem(arguments.output):
        raise InputError(f"{arguments.output}: this file holds a problem; choose another name")
    content = _locked_fet(arguments) if ending == ".fet" else _published(arguments, ending)
    common.write(content, arguments.output)
    return Exit.DONE


def _is_a_problem(path: str) -> bool:
    """`export plano.hor plano.sol plano.xlsx` must not replace the workbook it all came from."""
    try:
        return os.path.isfile(path) and bool(read_problem(path).sections)
    except InputError:
        return False


def _locked_fet(arguments: Namespace) -> bytes:
    from horarios_sat.formats.fet.exporter import export_fet
    from horarios_sat.formats.fet.importer import FetImport

    data, name = files.read_bytes(arguments.problem), files.display_name(arguments.problem)
    if not is_fet(name, data):
        raise InputError(f"{name}: a .fet is exported from the original .fet, given as PROBLEM")
    imported = FetImport(data, name, arguments.skip_unsupported)
    tell(*() if arguments.quiet else imported.problem.warnings)
    return export_fet(imported, common.load_solution(arguments, arguments.solution))


def _published(arguments: Namespace, ending: str) -> bytes:
    problem = common.load_problem(arguments)
    timetable = common.load_solution(arguments, arguments.solution)
    only = subject_named(problem, "prof", arguments.prof) if arguments.prof else None
    only = subject_named(problem, "grupo", arguments.grupo) if arguments.grupo else only
    poster = Poster(problem, timetable, Labels(arguments.lang), arguments.title, only)
    if poster.verdict.faults and not arguments.quiet:
        faults = counted(len(poster.verdict.faults), "fault")
        tell(f"warning: this timetable has {faults}, which `check` lists. The first:")
        tell(f"  {poster.verdict.faults[0]}")
    if ending == ".html":
        from horarios_sat.publish.page import format_page

        return format_page(poster)
    if ending == ".ics":
        from horarios_sat.publish.calendar import format_calendar, zone_named

        zone = zone_named(arguments.timezone) if arguments.timezone else None
        return format_calendar(poster, arguments.first, arguments.last, zone, _revised(arguments))
    from horarios_sat.publish.tables import format_csv, format_workbook

    return format_csv(poster) if ending == ".csv" else format_workbook(poster)


def _revised(arguments: Namespace) -> datetime:
    """When the solution was saved: the same on each export, and later after a re-plan."""
    if os.path.isfile(arguments.solution):
        return datetime.fromtimestamp(int(os.path.getmtime(arguments.solution)), timezone.utc)
    return datetime.now(timezone.utc)
