"""Arguments in, exit status out."""

import gc
import os
import sys
import warnings
from argparse import ArgumentParser
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from typing import NoReturn

from horarios_sat import __version__
from horarios_sat.cli.common import Exit, tell
from horarios_sat.model.errors import InputError, suggestion

# Each command's module, which has `add_<command>_arguments` and `run_<command>`.
COMMANDS = {
    "solve": ("solve", "write the best timetable (the default command)"),
    "check": ("inspect", "judge a timetable: every broken rule, and its true falhas"),
    "show": ("inspect", "print weekly grids"),
    "diff": ("inspect", "compare two timetables"),
    "explain": ("explain", "say why there is no timetable, or what each violation's price is"),
    "init": ("convert", "write a small .xlsx or .hor problem to start from"),
    "import": ("convert", "write a problem of any format as a .hor"),
    "export": ("convert", "write a timetable as .html, .ics, .xlsx, .csv, .fet, .out or .xml"),
    "cnf": ("pipeline", "dump the hard rules as DIMACS CNF"),
    "wcnf": ("pipeline", "dump the problem for a MaxSAT solver"),
    "decode": ("pipeline", "turn another solver's model into a timetable"),
}


def _overview() -> str:
    commands = "".join(f"  {name:9}{summary}\n" for name, (_, summary) in COMMANDS.items())
    return (
        "usage: horarios-sat [solve] [PROBLEM [OUTPUT]] [options]\n"
        "       horarios-sat COMMAND ...\n\n"
        f"Finds the class timetable that violates the least preference weight.\n\n{commands}\n"
        "Each command has its own --help. A file named - is standard input or output.\n"
        "To begin: horarios-sat init plano.xlsx\n"
    )


def _dispatch(words: list[str]) -> int:
    if words[:1] in (["-h"], ["--help"]) or (not words and sys.stdin and sys.stdin.isatty()):
        sys.stdout.write(_overview())
        return Exit.DONE
    if words[:1] == ["--version"]:
        print(f"horarios-sat {__version__}")
        return Exit.DONE
    command = words.pop(0) if words and words[0] in COMMANDS else ""
    if not command and words and words[0].isalpha() and not os.path.exists(words[0]):
        raise InputError(f"{words[0]}: no such file or command{suggestion(words[0], COMMANDS)}")
    command = command or "solve"
    module = import_module(f"{__name__}.{COMMANDS[command][0]}")
    parser = ArgumentParser(
        f"horarios-sat {command}", description=COMMANDS[command][1], allow_abbrev=False
    )
    getattr(module, f"add_{command}_arguments")(parser)
    arguments = parser.parse_intermixed_args(words)
    with warnings.catch_warnings():
        warnings.showwarning = _show_warning
        if getattr(arguments, "quiet", False):
            warnings.simplefilter("ignore")
        return int(getattr(module, f"run_{command}")(arguments))


def _show_warning(message: Warning | str, *_: object, **__: object) -> None:
    tell(f"warning: {message}")


def main(arguments: Sequence[str] | None = None) -> int:
    try:
        return _dispatch(list(sys.argv[1:] if arguments is None else arguments))
    except SystemExit as usage:
        return int(usage.code or 0)
    except InputError as error:
        tell(str(error))
        return Exit.BAD_INPUT
    except BrokenPipeError:
        return Exit.DONE
    except KeyboardInterrupt:
        return Exit.STOPPED
    except Exception as fault:
        if os.environ.get("HORARIOS_SAT_DEBUG"):
            raise
        tell(f"internal fault: {type(fault).__name__}: {fault}")
        tell("Please report it with the input; HORARIOS_SAT_DEBUG=1 shows where it happened.")
        return Exit.INTERNAL_FAULT


def run() -> NoReturn:
    """The process's entry point."""
    # Clauses and tokens make no cycles, and scanning them for some takes a third of the time.
    gc.set_threshold(1_000_000, 50, 100)
    # A thread that returns from a short SAT call should not wait long for the GIL.
    sys.setswitchinterval(0.0005)
    status = main()
    for stream in filter(None, (sys.stdout, sys.stderr)):
        with suppress(OSError):
            stream.flush()
    # A normal exit would free every clause, and wait for threads that are still reading.
    os._exit(status)
