"""The words that mean something in any cell, as patterns without case or accents."""

import re
from collections.abc import Callable, Iterable, Mapping
from functools import lru_cache
from typing import TypeVar

from horarios_sat.model.names import keyword_key
from horarios_sat.school.bells import SHIFTS

Meaning = TypeVar("Meaning")

NOTHING = r"[-–—]*|n/a|null|a (definir|designar|contratar)( docente)?|tb[ad]"
NOBODY = (
    r"((prof|professora?|docente)\.? )?a (definir|designar|contratar|confirmar)( docente)?"
    r"|sem (prof|professora?|docente)|vag[ao]|staff|to be (announced|determined)|\?+"
)
NOWHERE = (
    r"((local|sala) )?a (definir|designar|confirmar|combinar)|(nao |in)definid[ao]|sem (sala|local)"
    r"|((aula|ensino|ambiente|sala|atividade) )?(remot[ao]|virtual|on-? ?line|a distancia)"
    r"|ead|presencial|semipresencial|hibrid[ao]|remote|in person|hybrid|web|zoom|teams"
    r"|(room |location )?(tb[ad]|to be (announced|determined|arranged))|arr(anged)?|no room"
)
OWN_ROOM = r"nenhuma|none|sala( de aula| da turma| comum| normal| propria)?|propria|classroom"
NO_LESSON = r"x+|[-–—*/.\s]+|vag[ao]|livre|aula vaga|janela|sem aula|folga|free|empty"
NO_CLASS = r"[-–—]+|n/a|nenhuma?|sem turma|none|no class"
MEETING = r"(reuni(ao|oes)|planejamento|[ah]tpc|conselho)\b.*|.*\bmeetings?"
TOTAL = r"(sub-? ?|grand )?(total|totais|totals|soma|sum)"
RECESS = (
    r"(\d\S* )?(recreio|intervalo|lanche|merenda|almoco|jantar?|pausa|descanso|acolhida"
    r"|entrada|registration|assembly"
    r"|((morning|afternoon) )?(recess|break)|lunch)\b.*"
)
YES = "sim|s|x|yes|y|true|verdadeiro|1"
NO = "nao|n|no|false|falso|0"
FULL_DAY = r"(tempo |periodo )?integral|diurno|manha (e|/) ?tarde|(full|all) day"
# What a period is called in "1ª aula".
PERIOD = r"(?:aulas?|tempos?|horarios?|periodos?|periods?|lessons?)"
# Only to tell a subject from a teacher where a cell has both, in either order.
SUBJECTS = (
    r"(lingua |l\. ?)?(portug|ingl|espanh|franc)\w*|matem\w*|ciencias?|historia|geog\w*|artes?"
    r"|ed(ucacao|\.)? ?fis\w*|fisica|quimica|biologia|filosofia|sociologia|redacao|literatura"
    r"|religiao|ens(ino|\.)? ?relig\w*|musica|informatica|mat|port?|geo|hist?|cie|ing|bio|qui|fis"
    r"|maths?|mathematics|english|spanish|french|science|history|art|music|pe|physics|chemistry"
    r"|biology"
)


class CellError(ValueError):
    """What is wrong with a cell's text. Whoever reads the cell adds where it is."""


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    return keyword_key(text.replace("°", "º")).strip()


@lru_cache(maxsize=16384)
def says(pattern: str, text: str) -> bool:
    """Whether the whole text matches, ignoring case, accents and a final stop or colon."""
    return re.fullmatch(pattern, " ".join(plain(text).split()).rstrip(".:")) is not None


def meaning_of(text: str, vocabulary: Mapping[Meaning, str]) -> Meaning | None:
    return next((meaning for meaning, words in vocabulary.items() if says(words, text)), None)


def shift_in(text: str) -> str | None:
    """The one shift that the text mentions."""
    found = [shift for shift, words in SHIFTS.items() if re.search(rf"\b({words})\b", plain(text))]
    return found[0] if len(found) == 1 else None


def mostly(test: Callable[[str], object], texts: Iterable[str]) -> bool:
    """Whether more than half of the texts that are not empty pass the test."""
    results = [bool(test(text)) for text in texts if text]
    return 2 * sum(results) > len(results)


def quoted(text: str) -> str:
    return "'" + text[:40].replace("\n", " ") + "'"
