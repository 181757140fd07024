"""The words of exported files, in Portuguese and English."""

import locale
import os
from contextlib import suppress
from typing import Literal

from horarios_sat.model.solution import Violation

Language = Literal["pt", "en"]

_DAYS = {
    "pt": ("Segunda", "Terça", "Quarta", "Quinta", "Sexta", "Sábado", "Domingo"),
    "en": ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"),
}
_WORDS = {
    "title": ("Horário de aulas", "Timetable"),
    "prof": ("Professores", "Professors"),
    "grupo": ("Grupos", "Cohorts"),
    "turma": ("Turmas", "Sections"),
    "sala": ("Salas", "Rooms"),
    "views": ("Ver por", "View by"),
    "search": ("Buscar professor, turma ou sala", "Search by professor, section or room"),
    "nothing": ("Nada encontrado.", "Nothing found."),
    "print": ("Imprimir", "Print"),
    "cost": ("Custo", "Cost"),
    "lessons": ("Aulas", "Lessons"),
    "weight": ("peso", "weight"),
    "day": ("Dia", "Day"),
    "optimal": ("Ótimo comprovado", "Proven optimal"),
    "valid": ("Válido, sem prova de ótimo", "Valid, not proven optimal"),
    "faulty": ("Quebra regras obrigatórias", "Breaks hard rules"),
    "violations": ("Preferências não atendidas", "Preferences not met"),
    "marked": ("Preferência não atendida", "Preference not met"),
    "all_met": ("Todas as preferências foram atendidas.", "Every preference is met."),
}
_RULES = {
    "pref": ("horário indesejado", "unwanted time"),
    "restr": ("horário indesejado", "unwanted time"),
    "intervalo": ("aula no intervalo", "lesson in a break"),
    "comeca": ("fora dos horários preferidos", "not at a preferred start"),
    "emSala": ("fora das salas preferidas", "not in a preferred room"),
    "salasJuntas": ("salas não combinam", "rooms do not match"),
    "diasSemana": ("dias de aula por semana", "days a week"),
    "cargaDia": ("carga do dia", "daily load"),
    "semPausa": ("muito tempo sem pausa", "too long without a pause"),
    "janelasDia": ("janelas no dia", "gaps in a day"),
    "janelasSemana": ("janelas na semana", "gaps in the week"),
    "comecaCedo": ("começa depois do primeiro período", "starts after the first period"),
    "semChoque": ("aulas ao mesmo tempo", "lessons at the same time"),
    "dist": ("distância entre as aulas", "days between lessons"),
    "horVaria": ("mesma hora em dias diferentes", "same time on different days"),
    "porDia": ("aulas demais no dia", "too many lessons in a day"),
    "geminadas": ("aulas separadas no mesmo dia", "lessons apart on one day"),
    "mesmoInicio": ("não começam juntas", "do not start together"),
    "mesmoDia": ("não caem no mesmo dia", "not on the same day"),
    "mesmaHora": ("não começam à mesma hora", "not at the same time of day"),
    "emOrdem": ("fora de ordem", "out of order"),
    "seguidas": ("não são seguidas", "not back to back"),
}


def locale_language() -> Language:
    names = [os.environ.get(each) for each in ("LC_ALL", "LC_MESSAGES", "LANG")]
    with suppress(ValueError):
        names.append(locale.getlocale()[0])
    name = next(filter(None, names), "").lower()
    return "pt" if name.startswith(("pt", "portug")) else "en"


class Labels:
    def __init__(self, language: Language) -> None:
        self.language = language

    def __getitem__(self, key: str) -> str:
        return _WORDS[key][self.language == "en"]

    def day(self, day: int) -> str:
        return _DAYS[self.language][day - 1] if day <= 7 else f"{self['day']} {day}"

    def broken_rule(self, violation: Violation) -> str:
        return _RULES[violation.keyword][self.language == "en"]
