"""The commands that convert files: `init`, `import` and `export`."""

import os
from argparse import ArgumentParser, Namespace

from horarios_sat.cli import common
from horarios_sat.cli.common import Exit
from horarios_sat.formats.hor.problem_writer import format_problem


def add_import_arguments(parser: ArgumentParser) -> None:
    common.add_problem(parser)
    common.add_file(parser, "output", "the .hor file to write")


def run_import(arguments: Namespace) -> Exit:
    common.guard_output(arguments.output, arguments.problem)
    problem = common.load_problem(arguments)
    comments = [f"Imported from {os.path.basename(arguments.problem)}.", *problem.notes]
    common.write(format_problem(problem, [*comments, *problem.warnings]), arguments.output)
    return Exit.DONE
