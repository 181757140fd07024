"""The `solve` command."""

import math
import time
from argparse import ArgumentParser, Namespace
from collections.abc import Sequence

from horarios_sat.analysis.diff import Difference, diff
from horarios_sat.cli import common
from horarios_sat.cli.console import Exit, tell, tell_some, warn
from horarios_sat.cli.progress import Progress
from horarios_sat.cli.solution_stream import SolutionStream
from horarios_sat.cli.terminal import Stop, stopping
from horarios_sat.formats.detect import ending_of
from horarios_sat.formats.files import STANDARD_STREAM, is_stream
from horarios_sat.formulation.size import TooLarge
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import plural, tr
from horarios_sat.model.names import counted, name_key
from horarios_sat.model.placement import Placement
from horarios_sat.model.time_names import TimeNames
from horarios_sat.problem.fault import Fault
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution
from horarios_sat.search.background import last_before
from horarios_sat.search.control import after
from horarios_sat.search.parameters import Parameters, StoppingRule
from horarios_sat.search.solver import Solver

# The seconds that the search needs to hand in what it has.
_LAST_TURN = 0.3
_MOST_FAULTS = 10
_SECONDS_TO_EXPLAIN = 2
_NOT_SOLUTIONS = (".hor", ".fet", ".xlsx", ".xls", ".ods", ".csv", ".html", ".ics")


def add_solve_arguments(parser: ArgumentParser) -> None:
    common.add_problem(parser)
    common.add_file(parser, "output", tr("the .sol file to write"))
    parser.add_argument(
        "--all", action="store_true", help=tr("write each better solution when found")
    )
    parser.add_argument(
        "--partial", action="store_true", help=tr("if not all lessons fit, place as much as does")
    )
    common.add_search_options(parser)
    parser.add_argument(
        "--patience",
        type=common.seconds,
        metavar="SECONDS",
        help=tr("stop after so long with no gain"),
    )
    parser.add_argument("--seed", type=common.whole_number(0), default=0, metavar="N")
    common.add_format(parser)
    parser.add_argument(
        "--verbose",
        "-v",
        action="store_true",
        help=tr("say which stage found each timetable and bound, and each stage's work"),
    )
    parser.add_argument(
        "--near", metavar="OLD", help=tr("move as few of OLD's lessons as possible")
    )
    parser.add_argument(
        "--move-cost", type=common.whole_number(0), metavar="W", help=tr("count a move as W falhas")
    )
    parser.add_argument(
        "--keep", action="append", default=[], metavar="NAME", help=tr("pin a turma, prof or grupo")
    )


def run_solve(arguments: Namespace) -> Exit:
    _check_usage(arguments)
    stream = SolutionStream(arguments.output, arguments.format == "json")
    inputs = filter(None, (arguments.problem, arguments.near))
    listen = not any(path == STANDARD_STREAM or is_stream(path) for path in inputs)
    with stopping(arguments.time_limit, listen) as stop:
        # In a thread, so that even reading a large file can be stopped.
        loaded = last_before(stop, lambda _: [_load(arguments, stop)])
        if loaded is None:
            stream.finish(None, "stopped", 0)
            return Exit.STOPPED
        solver, old = loaded
        _search(solver, arguments, stream, stop)
        solver.close()
        best, status = solver.best, solver.status
        changes = _changes(old, best) if old and best else None
        reasons = _reasons(solver.problem, best) if best and best.left_out else []
        stream.finish(best, status, solver.lower_bound, changes, reasons)
        if status == "infeasible" and not arguments.quiet:
            _say_why(solver, old, arguments, stop)
        elif not arguments.quiet:
            _say_what_was_nearest(solver.nearest_faults)
            if best and best.left_out:
                _say_what_is_left_out(solver.problem, best, reasons)
            if solver.has_given_up:
                tell(tr("Stopped, as nothing better was coming. --time-limit 600 searches longer."))
            if best and _is_a_sheet(arguments):
                _say_what_comes_next(solver.problem, best, arguments)
    if changes is not None and not arguments.quiet:
        _say_what_moved(changes, solver.problem.time_names)
    if status in ("infeasible", "partial"):
        return Exit.NO
    return Exit.DONE if best else Exit.STOPPED


def _check_usage(arguments: Namespace) -> None:
    if not arguments.near and (arguments.keep or arguments.move_cost is not None):
        raise InputError(tr("--keep and --move-cost need --near OLD"))
    common.refuse_two_from_stdin(arguments.problem, arguments.near)
    common.guard_output(arguments.output, arguments.problem, arguments.near)
    _refuse_output(arguments.output, _NOT_SOLUTIONS)


def _refuse_output(output: str, endings: Sequence[str]) -> None:
    if (own := ending_of(output)) in endings:
        advice = (
            tr("join problems with cat")
            if own == ".hor"
            else tr("`export` then writes other formats")
        )
        raise InputError(
            tr(
                "{output}: OUTPUT takes a solution: name it .sol ({advice})",
                output=output,
                advice=advice,
            )
        )


def _load(arguments: Namespace, stop: Stop) -> tuple[Solver, Solution | None]:
    problem = common.load_problem(arguments, with_summary=True)
    if common.reader(arguments).format in ("itc", "xhstt"):
        _refuse_output(arguments.output, (".ctt", ".ectt", ".out", ".xml", ".gz"))
    old = common.load_solution(arguments, arguments.near) if arguments.near else None
    time_allowed = None
    if arguments.patience is not None:
        # A cycle that filled the limit would use up the patience while it is still hot.
        time_allowed = math.inf
    elif arguments.time_limit is not None:
        time_allowed = stop.began + arguments.time_limit - _LAST_TURN - time.monotonic()
    parameters = Parameters(jobs=arguments.jobs, seed=arguments.seed, time_allowed=time_allowed)
    solver = Solver(
        problem,
        parameters,
        near=old,
        move_cost=arguments.move_cost,
        keep=arguments.keep,
        partial=arguments.partial,
    )
    return solver, old


def _is_a_sheet(arguments: Namespace) -> bool:
    return common.reader(arguments).format == "sheet"


def _search(solver: Solver, arguments: Namespace, stream: SolutionStream, stop: Stop) -> None:
    progress = Progress(solver, stop.began, not arguments.quiet, arguments.verbose)

    def is_asked() -> bool:
        progress.refresh()
        return stop()

    # Whoever wrote a school's workbook asked for none of its costs, nor for their proof.
    is_school = _is_a_sheet(arguments) and any(each.course for each in solver.problem.sections)
    give_up = is_school and arguments.time_limit is None and arguments.patience is None
    last_cost = None
    try:
        rule = StoppingRule(patience=arguments.patience, give_up=give_up, asked=is_asked)
        for event in solver.run(rule):
            progress.report(event)
            if arguments.all and event.kind == "timetable" and (best := solver.best):
                # The last timetable is written with the status, and a rounded cost may repeat.
                if not best.proven and (arguments.near or best.left_out or best.cost != last_cost):
                    progress.clear()
                    stream.add(best)
                last_cost = None if best.left_out else best.cost
    except TooLarge as refusal:
        # Small formulas may have found a timetable before the whole one proved too large.
        if solver.best is None:
            raise
        progress.clear()
        warn(str(refusal))
    finally:
        progress.finish()


def _say_what_comes_next(problem: Problem, best: Solution, arguments: Namespace) -> None:
    from horarios_sat.formats.sheets.meaning.pile_up import pile_up

    tell(*pile_up(problem, best))
    if STANDARD_STREAM not in (arguments.problem, arguments.output):
        tell(
            tr(
                "Wrote {output}, of cost {cost}. For the pages: "
                "horarios-sat export {problem} {output} horario.html",
                output=arguments.output,
                cost=best.cost,
                problem=arguments.problem,
            )
        )


def _reasons(problem: Problem, partial: Solution) -> list[str]:
    from horarios_sat.analysis.omissions import why_left_out

    return why_left_out(problem, partial)


def _say_what_is_left_out(problem: Problem, best: Solution, reasons: Sequence[str]) -> None:
    from horarios_sat.reports.sentences import left_out_lines

    tell(*left_out_lines(problem, best.left_out, reasons))
    placed, lessons = len(best.lessons), len(best.lessons) + len(best.left_out)
    if best.proven:
        tell(
            tr(
                "Placed {placed:,} of {lessons:,} lessons, which is as much as fits.",
                placed=placed,
                lessons=lessons,
            )
        )
    else:
        tell(
            tr(
                "Placed {placed:,} of {lessons:,} lessons before the search was stopped.",
                placed=placed,
                lessons=lessons,
            )
        )


def _say_what_was_nearest(faults: Sequence[Fault]) -> None:
    if faults:
        tell(
            tr(
                "No timetable was found. The nearest attempt has {faults}:",
                faults=counted(len(faults), "fault"),
            )
        )
        tell_some(faults, _MOST_FAULTS)


def _say_why(solver: Solver, old: Solution | None, arguments: Namespace, stop: Stop) -> None:
    from horarios_sat.analysis.explain import explain_until
    from horarios_sat.formulation.replan import Replan
    from horarios_sat.reports.sentences import explanation_lines

    problem = Replan(solver.problem, old, 0, arguments.keep).problem if old else solver.problem
    too_slow = after(_SECONDS_TO_EXPLAIN)
    found = explain_until(problem, lambda: stop() or too_slow(), arguments.jobs, way_out=False)
    name = "PROBLEM" if arguments.problem == STANDARD_STREAM else arguments.problem
    if found.conflict and found.conflict.minimal:
        tell(*explanation_lines(problem, found))
        if not arguments.keep:
            tell(tr("For the way out: horarios-sat explain {name}", name=name))
    else:
        tell(tr("No timetable exists. To see why: horarios-sat explain {name}", name=name))
    if arguments.partial:
        tell(tr("Leaving lessons out does not help: the hard rules still cannot all hold."))
    else:
        tell(tr("To place as much as fits, add --partial."))


def _changes(old: Solution, new: Solution) -> Difference:
    changes = diff(old, new)
    return changes._replace(moved=[(a, b) for a, b in changes.moved if not _only_adds(a, b)])


def _only_adds(old: Placement, new: Placement) -> bool:
    """Giving a room, a professor or weeks to a lesson that named none is no move."""
    return (
        old.start == new.start
        and old.weeks in (None, new.weeks)
        and {*map(name_key, old.rooms)} <= {*map(name_key, new.rooms)}
        and not (any(old.professors) and old.professors != new.professors)
    )


def _say_what_moved(changes: Difference, names: TimeNames) -> None:
    from horarios_sat.reports.sentences import difference_lines

    tell(*difference_lines(changes._replace(won=(), lost=(), old_cost=None), names))
    tell(
        plural(
            "{n:,} lesson moved, {added} added, {removed} removed; falhas: {cost}",
            "{n:,} lessons moved, {added} added, {removed} removed; falhas: {cost}",
            len(changes.moved),
            added=len(changes.added),
            removed=len(changes.removed),
            cost=changes.new_cost,
        )
    )
