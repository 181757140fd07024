"""The `explain` command."""

from argparse import ArgumentParser, Namespace

from horarios_sat.analysis.check import check
from horarios_sat.analysis.explain import explain_until, prices_until
from horarios_sat.cli import common
from horarios_sat.cli.common import Exit
from horarios_sat.cli.terminal import Stop, stopping
from horarios_sat.errors import InputError
from horarios_sat.formats import json_output, reports
from horarios_sat.formats.hor.problem_writer import format_problem
from horarios_sat.model.problem import Problem
from horarios_sat.search.control import last_before


def add_explain_arguments(parser: ArgumentParser) -> None:
    common.add_problem(parser)
    parser.add_argument("solution", metavar="SOLUTION", nargs="?", help="price its violations")
    parser.add_argument("--core", metavar="FILE", help="save the conflict as a .hor problem")
    parser.add_argument("--prof", metavar="NAME", help="price only this professor's violations")
    common.add_search_options(parser)
    common.add_format(parser)


def run_explain(arguments: Namespace) -> Exit:
    if arguments.prof and not arguments.solution:
        raise InputError("--prof needs a SOLUTION, whose violations it chooses among")
    if arguments.core:
        if arguments.solution:
            raise InputError("--core saves why a problem is impossible, so it takes no SOLUTION")
        common.guard_output(arguments.core, arguments.problem)
    common.refuse_two_from_stdin(arguments.problem, arguments.solution)
    with stopping(arguments.time_limit, listen=False) as stop:
        problem = last_before(stop, lambda _: [common.load_problem(arguments)])
        if problem is None:
            common.tell("stopped while reading the problem")
            return Exit.STOPPED
        return (_prices if arguments.solution else _conflict)(problem, arguments, stop)


def _conflict(problem: Problem, arguments: Namespace, stop: Stop) -> Exit:
    found = explain_until(problem, stop, arguments.jobs)
    if found.conflict and arguments.core:
        comments = ["These statements cannot all hold:", *found.conflict.sentences]
        common.write(format_problem(found.conflict.problem, comments), arguments.core)
    if arguments.format == "json":
        common.write(json_output.line(json_output.of_explanation(problem, found)))
    else:
        common.write_lines(reports.explanation_lines(problem, found))
        if found.conflict and found.way_out is None:
            common.write_lines(["The search was stopped before it found the way out."])
    return {"feasible": Exit.DONE, "infeasible": Exit.NO, "stopped": Exit.STOPPED}[found.status]


def _prices(problem: Problem, arguments: Namespace, stop: Stop) -> Exit:
    timetable = common.load_solution(arguments, arguments.solution)
    prices = prices_until(problem, timetable, arguments.prof, stop, arguments.jobs)
    cost = check(problem, timetable).cost
    if arguments.format == "json":
        common.write(json_output.line(json_output.of_prices(problem, prices, cost)))
    else:
        common.write_lines(reports.price_lines(prices, cost))
    return Exit.DONE
