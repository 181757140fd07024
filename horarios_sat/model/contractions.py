"""Portuguese prepositions, which change with the word after them: "na sexta", but "no sábado"."""

import re
from collections.abc import Mapping

_PREPOSITION = re.compile(r"\b(de|em) (?=\{(\w+)\})")
_WEEKDAY = "segunda|terça|quarta|quinta|sexta"
# For each preposition, the beginnings of a value that change it, and what it becomes.
_CONTRACTIONS = {
    "de": [(rf"(turma|sala|aula) |({_WEEKDAY})\b(?! a )", "da")],
    "em": [
        (rf"({_WEEKDAY}) a ", "de"),
        (rf"(turma|sala|semana|{_WEEKDAY})\b", "na"),
        (r"semanas\b", "nas"),
        (r"(sábado|domingo|dia)\b", "no"),
    ],
}


def contracted(template: str, values: Mapping[str, object]) -> str:
    """The template, with each preposition before a placeholder fitted to that one's value."""

    def fitted(match: re.Match[str]) -> str:
        preposition, value = match[1], str(values[match[2]])
        forms = (form for start, form in _CONTRACTIONS[preposition] if re.match(start, value))
        return f"{next(forms, preposition)} "

    return _PREPOSITION.sub(fitted, template)
