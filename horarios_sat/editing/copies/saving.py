"""The one file that holds a whole school: its statements, and then its current timetable."""

import re
from dataclasses import replace

from horarios_sat.formats.hor.document import Document
from horarios_sat.formats.hor.project import timetable_of
from horarios_sat.formats.hor.solution_reader import with_proof
from horarios_sat.problem.solution import Solution

# The comments with which a search ends a solution.
_CLAIMS = re.compile(r"(?m)^% (proof: falhas|status:) .*\n?")


def split_off_timetable(document: Document) -> tuple[Document, Solution | None]:
    """The document without its timetables that have no name, and the last of all its timetables."""
    solutions = document.of("solucao")
    last = with_proof(timetable_of(solutions[-1]), document.text) if solutions else None
    return _without_unnamed(document), last


def saved_text(document: Document, timetable: str) -> str:
    """`timetable` is the text of a solution with its status, or is empty if there is none."""
    return f"{document.text.rstrip()}\n\n{timetable}" if timetable else document.text


def _without_unnamed(document: Document) -> Document:
    unnamed = [*(each for each in document.of("solucao") if not each.name), *document.of("nil")]
    if not unnamed:
        return document
    rest = document.without(*unnamed)
    statements = [
        replace(each, lead=_CLAIMS.sub("", each.lead)) if "% status:" in each.lead else each
        for each in rest.statements
    ]
    ending = _CLAIMS.sub("", rest.ending)
    return Document(tuple(statements), ending if ending.strip() else "")
