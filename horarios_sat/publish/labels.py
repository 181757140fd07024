"""The words of exported files, in Portuguese and English."""

from datetime import date

from horarios_sat.model.language import Language, is_plain, tr
from horarios_sat.problem.solution import Violation

_DAYS = {
    "pt": ("Segunda", "Terça", "Quarta", "Quinta", "Sexta", "Sábado", "Domingo"),
    "en": ("Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday", "Sunday"),
}
_WORDS = {
    "title": ("Horário de aulas", "Timetable"),
    "prof": ("Professores", "Professors"),
    "teachers": ("Professores", "Teachers"),
    "grupo": ("Grupos", "Cohorts"),
    "classes": ("Turmas", "Classes"),
    "master": ("Quadro geral", "Master grid"),
    "master-prof": ("Quadro por professor", "Master by teacher"),
    "turma": ("Turmas", "Sections"),
    "sala": ("Salas", "Rooms"),
    "views": ("Ver por", "View by"),
    "search": ("Buscar professor, turma ou sala", "Search by teacher, class or room"),
    "nothing": ("Nada encontrado.", "Nothing found."),
    "print": ("Imprimir", "Print"),
    "in_colour": ("Em cores", "In colour"),
    "print_in_colour": ("Imprimir em cores", "Print in colour"),
    "dated": ("Data", "Date"),
    "cost": ("Custo", "Cost"),
    "lessons": ("Aulas", "Lessons"),
    "lessons_a_week": ("Aulas por semana", "Lessons a week"),
    "weeks": ("Semanas", "Weeks"),
    "first_date": ("Início", "Beginning"),
    "left_out": ("Aulas de fora", "Lessons left out"),
    "weight": ("peso", "weight"),
    "yes": ("sim", "yes"),
    "day": ("Dia", "Day"),
    "optimal": ("Ótimo comprovado", "Proven optimal"),
    "valid": ("Válido, sem prova de ótimo", "Valid, not proven optimal"),
    "faulty": ("Quebra regras obrigatórias", "Breaks hard rules"),
    "partial": ("Parcial: há aulas de fora", "Partial: some lessons are left out"),
    "violations": ("Preferências não atendidas", "Preferences not met"),
    "marked": ("Preferência não atendida", "Preference not met"),
    "all_met": ("Todas as preferências foram atendidas.", "Every preference is met."),
}
# In the plain voice, teachers and classes go by the names that the app's menu gives them.
_PLAIN_WORDS = {
    "prof": ("Professores", "Teachers"),
    "grupo": ("Turmas", "Classes"),
    "turma": ("Disciplinas", "Sections"),
    "search": ("Buscar professor, turma ou sala", "Search by teacher, class or room"),
    "faulty": ("Quebra regras obrigatórias", "Breaks required rules"),
}


class Labels:
    """The words of one language, looked up by key as in `labels["title"]`."""

    def __init__(self, language: Language) -> None:
        self.language = language

    def __getitem__(self, key: str) -> str:
        portuguese, english = (is_plain() and _PLAIN_WORDS.get(key)) or _WORDS[key]
        return english if self.language == "en" else portuguese

    def day(self, day: int) -> str:
        return _DAYS[self.language][day - 1] if day <= 7 else f"{self['day']} {day}"

    def date(self, day: date) -> str:
        return day.isoformat() if self.language == "en" else f"{day:%d/%m/%Y}"

    def broken_rule(self, violation: Violation) -> str:
        return tr(violation.rule.label) if violation.rule else violation.keyword
