"""What the titles above a table say: whose it is, and of which shift."""

import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from horarios_sat.formats.sheets.cells.grid import Cell, Grid
from horarios_sat.formats.sheets.tables.table import first_cell
from horarios_sat.formats.sheets.text.legends import legend_in
from horarios_sat.formats.sheets.text.names import is_class, without_title
from horarios_sat.formats.sheets.text.parts import SPELT_PART
from horarios_sat.formats.sheets.text.words import FULL_DAY, meaning_of, says
from horarios_sat.school.bells import SHIFTS

_LABELS = {
    "class": "turma|serie|classe|class|ano/turma|serie/turma",
    "professors": r"prof|professora?|docente|teacher|nome|name",
    "course": "disciplina|materia|componente( curricular)?|subject",
    "shift": "turno|periodo|shift",
}
_OPENING = re.compile(
    r"(?i)^(?:(?:quadro|grade|hor[aá]rios?|aulas|semanal|(?:in)?disponibilidade|turno|per[ií]odo"
    r"|timetable|schedule|availability|d[aeo]s?|of|for)\b[\s:]*)+"
)
_PARTS = re.compile(r"\s[-–—|/]\s|[()\n]|\s(?=[^\W\d]+:)")
_SHIFT_AT_THE_END = re.compile(r"(?i)\s(?=(?:manh[aã]|tarde|noite|matutino|vespertino|noturno)$)")
_NOBODY = (
    r".*\b(escola|colegio|school|e\.?e|emef|ensino|letivo|bimestre|semestre|\d{4}|aulas|obs\w*"
    r"|geral|por|legenda|distribuicao|atribuicao|professores|turmas|disciplinas|sections|courses|classes)\b.*"
    r"|(planilha|plan|sheet|folha|pagina|hoja|tabela|table) ?\d*|.{41,}|.?"
)


def is_caption(texts: Sequence[str]) -> bool:
    """Whether the row is a title: a single text, a legend, or labels with their values."""
    distinct = list(filter(None, dict.fromkeys(texts)))
    has_labels = all(":" in each and not each[0].isdigit() for each in distinct[::2])
    return len(distinct) == 1 or has_labels or bool(legend_in(distinct[0]))


def is_labelled(texts: Sequence[str]) -> bool:
    """Whether the row begins with a label and its value, as `Turma: | 6º A` does."""
    filled = list(filter(None, texts))
    return len(filled) > 1 and filled[0].endswith(":") and not filled[1].endswith(":")


def caption_at(grid: Grid, row: int) -> Cell:
    text = " - ".join(filter(None, dict.fromkeys(grid.rows[row])))
    return first_cell(grid, row).with_text(text.replace(": - ", ": "))


def captioned(captions: Sequence[Cell]) -> dict[str, Cell]:
    """The fields that the captions give, of which the nearest caption's win.

    They are `class`, `course`, `professors`, `shift`, `part`, and `name` if its kind is unknown.
    """
    return {
        field: caption.with_text(text)
        for caption in reversed(captions)
        for field, text in reversed(_fields(caption.text))
    }


@lru_cache(maxsize=1024)
def _fields(caption: str) -> list[tuple[str, str]]:
    if legend_in(caption) or len(caption) > 200:
        return []
    # The letter in "6º ano - A" is no part of its own.
    text = re.sub(r"(?<=\S) [-–] (?=[A-Z]\b(?![.=]))", " ", re.sub(r"(?i) ?\([aª]\)", "", caption))
    parts = (each for part in _PARTS.split(text) for each in _SHIFT_AT_THE_END.split(part))
    found = list(dict.fromkeys(field for part in parts for field in _field(part.strip(" -–:"))))
    # "Manhã - Tarde" is of neither.
    kinds = [kind for kind, _ in found]
    return [each for each in found if each[0] == "name" or kinds.count(each[0]) == 1]


def _field(part: str) -> Iterator[tuple[str, str]]:
    label, _, value = map(str.strip, part.partition(":"))
    if value and (field := meaning_of(label, _LABELS)):
        yield field, value
        return
    part = _OPENING.sub("", part)
    label, _, value = part.partition(" ")
    if meaning_of(part, SHIFTS) or says(FULL_DAY, part):
        yield "shift", part
    elif value and says("turma|class", label):
        yield "class", value if is_class(value) else part
    elif is_class(part):
        yield "class", part
    elif without_title(part) != part:
        yield "professors", without_title(part)
    elif not says(_NOBODY, part) and ":" not in part:
        yield "name", part
        if says(SPELT_PART, part):
            yield "part", part
