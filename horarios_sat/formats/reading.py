"""Problems and solutions from files of any supported format."""

import os
import re

from horarios_sat.formats.files import PathLike, decode, display_name, read_bytes, tidy
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution

_SHEET_ENDINGS = (".csv", ".tsv", ".xlsx", ".xlsm", ".xls", ".ods")


def read_problem(
    path: PathLike, *, periods: PathLike | None = None, skip_unsupported: bool = False
) -> Problem:
    """Reads a `.hor`, `.fet`, `.csv` or `.xlsx` file; `-` is standard input.

    `periods` is `unb`, `ufrn` or a file of periods, for SIGAA time codes in a spreadsheet.
    `skip_unsupported` turns a FET file's unsupported hard constraints into warnings.
    """
    data, name = read_bytes(path), display_name(path)
    if is_fet(name, data):
        from horarios_sat.formats.fet.importer import FetImport

        return FetImport(data, name, skip_unsupported).problem
    if _is_sheet(name, data):
        from horarios_sat.formats.sheets import read_sheet_problem

        return read_sheet_problem(data, name, periods)
    return parse_problem(decode(data, name), name)


def parse_problem(text: str, name: str = "<string>") -> Problem:
    """Reads `.hor` text. `name` stands for the file in messages."""
    from horarios_sat.formats.hor.problem_reader import parse_hor

    return parse_hor(tidy(text, name), name)


def read_solution(path: PathLike, *, periods: PathLike | None = None) -> Solution:
    """Reads the last whole solution of a `.sol` file, or a list of lessons in `.csv` or `.xlsx`."""
    data, name = read_bytes(path), display_name(path)
    if _is_sheet(name, data):
        from horarios_sat.formats.sheets import read_sheet_solution

        return read_sheet_solution(data, name, periods)
    return parse_solution(decode(data, name), name)


def parse_solution(text: str, name: str = "<string>") -> Solution:
    """Reads `.sol` text. `name` stands for the file in messages."""
    from horarios_sat.formats.hor.solution_reader import parse_sol

    return parse_sol(tidy(text, name), name)


def is_fet(name: str, data: bytes) -> bool:
    opening = data[:200].lstrip(b"\xef\xbb\xbf \t\r\n")
    return name.lower().endswith(".fet") or opening.startswith((b"<?xml", b"<fet"))


def _is_sheet(name: str, data: bytes) -> bool:
    ending = os.path.splitext(name)[1].lower()
    if ending in (".hor", ".sol", *_SHEET_ENDINGS):
        return ending in _SHEET_ENDINGS
    # Piped in, or under another name: a workbook, or a first line that is a header.
    return bool(re.match(rb'(?i)PK\x03\x04|[^\n%:(/]{0,200}\b(turma|section)"?[,;\t]', data))
