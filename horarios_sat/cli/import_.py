"""The `import` command, which writes a problem of any format as a `.hor`."""

from argparse import ArgumentParser, Namespace

from horarios_sat.cli import common
from horarios_sat.cli.console import Exit
from horarios_sat.formats.detect import ending_of
from horarios_sat.formats.hor.problem_writer import format_problem
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr

# Whoever gives the output one of these endings expects something other than records.
_MISLEADING_ENDINGS = (".html", ".ics", ".xlsx", ".csv", ".fet", ".xls", ".ods")


def add_import_arguments(parser: ArgumentParser) -> None:
    common.add_problem(parser)
    common.add_file(parser, "output", tr("the .hor file to write"))


def run_import(arguments: Namespace) -> Exit:
    common.guard_output(arguments.output, arguments.problem)
    if ending_of(arguments.output) in _MISLEADING_ENDINGS:
        raise InputError(
            tr("{output}: import writes the record format; name it .hor", output=arguments.output)
        )
    problem = common.load_problem(arguments, with_summary=True)
    reader = common.reader(arguments)
    # A .hor is written out in full, which shows what its aims and its todos come to.
    is_records = reader.format == "records"
    text = format_problem(problem, problem.notes) if is_records else reader.statements()
    common.write(text, arguments.output)
    return Exit.DONE
