"""What the commands share: arguments, reading and writing."""

import errno
import math
import os
import sys
from argparse import ArgumentParser, ArgumentTypeError, Namespace
from collections.abc import Callable, Iterable
from contextlib import suppress
from typing import cast

from horarios_sat.cli.console import tell, tell_some
from horarios_sat.formats.files import STANDARD_STREAM, cause_of, is_stream, same_file, write_file
from horarios_sat.formats.reading import Reader
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution
from horarios_sat.problem.surprises import warn_of_surprises

_MOST_WARNINGS = 20


def whole_number(least: int) -> Callable[[str], int]:
    def parse(text: str) -> int:
        if not (text.isascii() and text.isdigit() and len(text) < 30 and int(text) >= least):
            raise ArgumentTypeError(
                tr("'{text}' is not a whole number, {least} or more", text=text, least=least)
            )
        return int(text)

    return parse


def seconds(text: str) -> float:
    with suppress(ValueError):
        if 0 <= float(text.replace(",", ".")) < math.inf:
            return float(text.replace(",", "."))
    raise ArgumentTypeError(tr("'{text}' is not a number of seconds", text=text))


def add_file(parser: ArgumentParser, name: str, meaning: str, required: bool = False) -> None:
    if required:
        parser.add_argument(name, metavar=name.upper(), help=meaning)
    else:
        parser.add_argument(name, metavar=name.upper(), help=meaning, nargs="?", default="-")


def add_reading_options(parser: ArgumentParser) -> None:
    parser.add_argument("--periods", metavar="unb|ufrn|FILE", help=tr("the times of SIGAA codes"))
    parser.add_argument("--term", help=tr("of an offering that has several (default: the last)"))
    parser.add_argument(
        "--fet-costs", action="store_true", help=tr("count a FET file's falhas as FET does")
    )
    parser.add_argument(
        "--id",
        action="append",
        default=[],
        help=tr("a named timetable, or an XHSTT instance or solution group (default: the last)"),
    )


def add_problem(parser: ArgumentParser, required: bool = False) -> None:
    add_file(
        parser, "problem", tr("a spreadsheet, or a .hor, .fet, .ctt, .ectt or .xml file"), required
    )
    add_reading_options(parser)
    parser.add_argument(
        "--skip-unsupported",
        action="store_true",
        help=tr("leave out a FET file's unsupported rules"),
    )
    parser.add_argument(
        "--quiet", "-q", action="store_true", help=tr("no progress, notes or warnings")
    )


def add_solution(parser: ArgumentParser, name: str = "solution", required: bool = False) -> None:
    add_file(
        parser,
        name,
        tr("a .sol, .fet, .out or .xml file, or a timetable in a spreadsheet"),
        required,
    )


def add_format(parser: ArgumentParser) -> None:
    parser.add_argument("--format", choices=["text", "json"], default="text")


def add_search_options(parser: ArgumentParser) -> None:
    parser.add_argument("--time-limit", type=seconds, metavar="SECONDS", help=tr("then stop"))
    parser.add_argument(
        "--jobs", type=whole_number(1), metavar="N", help=tr("cores (default: all)")
    )


def reader(arguments: Namespace) -> Reader:
    """The one that reads all of a command's files."""
    if "reader" not in arguments:
        skip_unsupported = getattr(arguments, "skip_unsupported", False)
        arguments.reader = Reader(
            arguments.periods, skip_unsupported, arguments.id, arguments.fet_costs, arguments.term
        )
    return cast(Reader, arguments.reader)


def load_problem(arguments: Namespace, with_summary: bool = False) -> Problem:
    problem = reader(arguments).problem(arguments.problem)
    if not any(getattr(arguments, name, None) for name in ("solution", "near")):
        reader(arguments).require_ids()
        problem = warn_of_surprises(problem)
    if not arguments.quiet:
        tell(*problem.summary if with_summary else ())
        tell_some(problem.warnings, _MOST_WARNINGS)
    return problem


def load_solution(arguments: Namespace, path: str) -> Solution:
    solution = reader(arguments).solution(path)
    reader(arguments).require_ids()
    if not getattr(arguments, "quiet", False):
        tell_some(reader(arguments).warnings, _MOST_WARNINGS)
    return solution


def refuse_two_from_stdin(*paths: str | None) -> None:
    if paths.count(STANDARD_STREAM) > 1:
        raise InputError(
            tr("only one input can come from standard input; name a file for the other")
        )


def guard_output(output: str, *inputs: str | None) -> None:
    """Refuses, before any work, an output that could not or must not be written."""
    if output == STANDARD_STREAM or is_stream(output):
        return
    if any(path is not None and same_file(path, output) for path in inputs):
        raise InputError(
            tr("{output}: the output may not be an input; choose another name", output=output)
        )
    if os.path.isdir(output):
        raise InputError(tr("{output}: cannot be written: it is a folder", output=output))
    folder = os.path.dirname(os.path.realpath(output))
    if not os.path.isdir(folder):
        raise InputError(
            tr(
                "{output}: cannot be written: there is no folder {folder}",
                output=output,
                folder=folder,
            )
        )
    if not all(os.access(path, os.W_OK) for path in (folder, output) if os.path.exists(path)):
        raise InputError(tr("{output}: cannot be written: permission denied", output=output))


def write(content: str | bytes, output: str = STANDARD_STREAM) -> None:
    """Always UTF-8 with plain line ends, so that the bytes are the same everywhere."""
    data = content if isinstance(content, bytes) else content.encode(errors="replace")
    if output != STANDARD_STREAM:
        write_file(output, data)
        return
    try:
        # Unbuffered, a write that a signal interrupts takes only part of the data.
        unwritten = memoryview(data)
        while unwritten:
            unwritten = unwritten[sys.stdout.buffer.write(unwritten) or 0 :]
        sys.stdout.buffer.flush()
    except OSError as error:
        # Windows reports a closed pipe as an invalid argument.
        if error.errno in (errno.EPIPE, errno.EINVAL):
            raise BrokenPipeError from None
        raise InputError(
            tr("standard output cannot be written: {cause}", cause=cause_of(error))
        ) from None


def write_lines(lines: Iterable[str]) -> None:
    write("".join(f"{line}\n" for line in lines))
