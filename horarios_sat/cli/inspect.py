"""The commands that look at timetables: `check`, `show` and `diff`."""

from argparse import ArgumentParser, Namespace

from horarios_sat.analysis.diff import diff
from horarios_sat.analysis.omissions import why_left_out
from horarios_sat.cli import common
from horarios_sat.cli.console import Exit, tell, warn
from horarios_sat.model.language import tr
from horarios_sat.model.names import counted
from horarios_sat.model.subjects import subject_named, subjects_of
from horarios_sat.model.time_names import PLAIN
from horarios_sat.problem.check import check
from horarios_sat.problem.identification import identify
from horarios_sat.publish.grids import format_grids
from horarios_sat.reports import json_output, sentences


def add_check_arguments(parser: ArgumentParser) -> None:
    common.add_problem(parser, required=True)
    common.add_solution(parser)
    common.add_format(parser)


def run_check(arguments: Namespace) -> Exit:
    common.refuse_two_from_stdin(arguments.problem, arguments.solution)
    problem = common.load_problem(arguments, with_summary=True)
    timetable = common.load_solution(arguments, arguments.solution)
    verdict = check(problem, timetable)
    reasons = why_left_out(problem, verdict.solution)
    if arguments.format == "json":
        common.write(json_output.line(json_output.of_verdict(verdict, reasons)))
    else:
        common.write_lines(sentences.verdict_lines(problem, verdict, reasons))
    if timetable.cost not in (None, verdict.cost) and not arguments.quiet:
        warn(
            tr(
                "the file says falhas:{cost}, but the true figure is {true}",
                cost=timetable.cost,
                true=verdict.cost,
            )
        )
    return Exit.NO if verdict.faults or reasons else Exit.DONE


def add_show_arguments(parser: ArgumentParser) -> None:
    common.add_problem(parser, required=True)
    common.add_solution(parser)
    parser.add_argument("--by", choices=["prof", "grupo", "turma", "sala"], default="prof")
    parser.add_argument("--only", metavar="NAME", help=tr("just this prof, grupo, turma or sala"))
    parser.add_argument("--format", choices=["plain", "markdown"], default="plain")


def run_show(arguments: Namespace) -> Exit:
    common.refuse_two_from_stdin(arguments.problem, arguments.solution)
    problem = common.load_problem(arguments)
    timetable = common.load_solution(arguments, arguments.solution)
    subjects = subjects_of(problem, arguments.by)
    if arguments.only:
        subjects = [subject_named(problem, arguments.by, arguments.only)]
    agenda, _ = identify(problem, timetable)
    common.write(format_grids(agenda, subjects, arguments.format == "markdown"))
    if not arguments.quiet:
        if not subjects:
            tell(tr("the problem has no {by}; try another --by", by=arguments.by))
        if faults := check(problem, timetable).faults:
            warn(
                tr(
                    "this timetable has {faults}; `check` lists them",
                    faults=counted(len(faults), "fault"),
                )
            )
    return Exit.DONE


def add_diff_arguments(parser: ArgumentParser) -> None:
    common.add_solution(parser, "old", required=True)
    common.add_solution(parser, "new")
    common.add_reading_options(parser)
    common.add_format(parser)


def run_diff(arguments: Namespace) -> Exit:
    common.refuse_two_from_stdin(arguments.old, arguments.new)
    old = common.reader(arguments).solution(arguments.old)
    changes = diff(old, common.load_solution(arguments, arguments.new))
    if arguments.format == "json":
        common.write(json_output.line(json_output.of_difference(changes)))
    else:
        common.write_lines(sentences.difference_lines(changes, PLAIN))
    return Exit.NO if changes else Exit.DONE
