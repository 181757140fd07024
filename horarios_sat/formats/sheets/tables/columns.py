"""The tables that we read, and what their sheets and columns may be called."""

from horarios_sat.formats.sheets.tables.schema import Schema

_SECTION = "Turma|Section|turmas|class"
_CLASS = "Turma|Class||turmas|classe|classes|ano/turma|série/turma|turma/série|form|homeroom"
_GRADE = "Série|Grade||séries|ano|ano/série|série/ano|ano escolar|year|grupo|group"
_COURSE = (
    "Disciplina|Subject||disciplinas|matéria|matérias|componente curricular|componente"
    "|componentes curriculares|componentes|nome da disciplina|unidade curricular|subjects|course"
)
_PROFESSORS = (
    "Professor|Professor|professores|prof|professora|docente|docentes|teacher|teachers|professors"
    "|instructor||instructors|nome do professor|nome do docente|professor responsável|professor/a"
    "|profª|regente|educador|faculty|staff|teacher name|instructor name|teacher id|professor id"
    "|id professor|docente id|id docente|instructor id|servidor|nome do servidor"
)
_COUNTED = (
    "aulas|aulas por turma|aulas semanais|aulas por semana|aulas/semana|aulas/sem|aulas na semana"
    "|tempos|tempos semanais|tempos por semana"
)
_HOW_MANY = ("", "nº", "n", "num", "número", "qtd", "qtde", "quant", "quantidade")
_LESSONS = (
    "Aulas|Lessons|aulas por semana|aulas semanais|vezes|lessons per week|meetings||"
    + "|".join(f"{how} {what}" for how in _HOW_MANY for what in _COUNTED.split("|"))
    + "|periods per week|periods/week|lessons/week|weekly lessons|weekly periods|number of lessons"
    + "|lessons per class"
)
_LOAD = (
    "carga horária semanal|ch semanal|carga semanal|chs|h/a|horas-aula|períodos|períodos semanais"
    "|periods|carga horária|ch|carga|qtd|qtde|quantidade|total de aulas|hours per week|hours"
)
_DOUBLES = (
    "Geminadas|Doubles||aulas geminadas|geminada|dobradinhas|dobradinha|duplas|aulas duplas|dupla"
    "|aula dupla|nº de geminadas|nº de dobradinhas|conjugadas|distribuição|double|double periods"
    "|double lessons"
)
_GROUPS = "Grupo|Cohort|grupos|cohorts|group|groups"
_ROOM = "Sala|Room|salas|rooms|local|location"
_ROOMS = "Salas|Rooms|sala|room|local||location|espaço|ambiente|sala especial|sala ambiente"
_SHIFT = "Turno|Shift||turnos"
_TIMES = "Horários|Times|horário|time|quando|when|hor|schedule"
_DAY = "Dia|Day||dias|days|dia da semana|dias da semana|weekday"
_WEEK = "Semana|Week|quinzena||semanas|weeks|semana a/b|week a/b|periodicidade|frequência|frequency"
_PARTS = {
    "part": "Subgrupo|Subgroup||subturma|subgrupos|subgroups|parte da turma|grupo da turma",
    "division": "Divisão|Division||desdobramento",
}
_DURATION = "Duração|Duration|dur|minutos|minutes|length"
_START = (
    "Início|Start|começo|hora|hora início|starts|start time|begin||horário de início|hora inicial"
    "|horário inicial|entrada|de|das|from|begin time|meeting start"
)
_END = (
    "Fim|End|término|hora fim|ends|end time||horário de término|hora de término|horário fim|final"
    "|hora final|horário final|saída|até|às|to|meeting end"
)
_PERIOD = "aula|tempo|nº da aula|ordem|lesson|slot|session"
_WHO = (
    "Quem|Who|nome|name|professor|prof|teacher||professores|docente|nome do professor|teachers"
    "|nome completo|staff"
)
_WEIGHT = "Peso|Weight"
_STUDENTS = "Alunos|Students|vagas|size||nº de alunos|matriculados|pupils"
_SITUATION = "Situação|Rule|tipo|type|regra"
_SPREAD = {
    "min_days": "Distância mínima|Min days apart|dist min|dias entre aulas",
    "max_days": "Distância máxima|Max days apart|dist max",
    "vary": "Variar horário|Vary time|horVaria",
    "most_a_day": "Máximo por dia|Max per day||max por dia|máximo de aulas por dia",
}
_SENSES = {
    "cannot": "Não pode|Cannot||indisponibilidade|indisponível|restrição|restrições|impedimentos"
    "|folga|dia de folga|horários indisponíveis|dias indisponíveis|não pode dar aula|unavailable"
    "|dia de planejamento|day off|days off|not available",
    "can": "Só pode|Only||pode|disponibilidade|disponível|dias disponíveis|horários disponíveis"
    "|available|availability",
    "avoid": "Prefere não|Prefers not||evitar|avoid",
    "remark": "Observações|Remarks||observação|obs|notes|comentários",
}
_COSTS = {"weight": _WEIGHT, "per": "Cada|Each||por cada", "squared": "Quadrático|Squared"}
_LIMITS = {
    "max_days": "Máximo de dias|Max days|max dias||máximo de dias por semana|nº de dias"
    "|dias na escola|nº de dias na escola",
    "min_days": "Mínimo de dias|Min days|min dias",
    "max_daily": "Máximo por dia|Max per day|max por dia",
    "min_daily": "Mínimo por dia|Min per day|min por dia",
    "max_lessons": "Máximo de aulas por dia|Max lessons per day||máx aulas por dia|máx aulas/dia",
    "min_lessons": "Mínimo de aulas por dia|Min lessons per day||mín aulas por dia|mín aulas/dia",
    "max_weekly_lessons": "Máximo de aulas por semana|Max lessons per week||máx aulas por semana"
    "|máx aulas/semana|máximo de aulas semanais|máximo por semana|max per week|máximo semanal"
    "|max lessons/week|max weekly lessons|maximum lessons per week|max periods per week"
    "|carga máxima|carga horária máxima|ch máxima|carga semanal máxima|max load|maximum load"
    "|max weekly load",
    "min_weekly_lessons": "Mínimo de aulas por semana|Min lessons per week||mín aulas por semana"
    "|mín aulas/semana|mínimo de aulas semanais|mínimo por semana|min per week|mínimo semanal"
    "|min lessons/week|min weekly lessons|minimum lessons per week|min periods per week"
    "|carga mínima|carga horária mínima|ch mínima|carga semanal mínima|min load|minimum load"
    "|min weekly load",
    "stretch": "Máximo sem pausa|Max unbroken|sem pausa||máximo seguidas",
    "daily_gaps": "Janelas por dia|Gaps per day",
    "weekly_gaps": "Janelas por semana|Gaps per week||máximo de janelas|janelas",
    "early": "Começa cedo|Starts early",
}
# A column that may give either a year, or a part of the class.
GROUP_HEADER = "grupos?|groups?"
# Columns and sheets that say nothing about a timetable.
HARMLESS = (
    r"no?|n\.o|#|id|item|cod(igo)?|sigla|e-?mail|telefone|fone|celular|contato|phone|matricula|cpf"
    r"|(sub|ch )?total\b.*|soma|assinatura|load|(ch|carga horaria) anual"
    r"|code|masp|rg|area|carimbo.*|timestamp"
)
PROSE_SHEETS = "instrucoes|leia-? ?me|ajuda|capa|legenda|notas|instructions|read ?me|help|notes"

# The template, in which a turma is a course section.
SECTIONS = Schema(
    "Turmas|Sections|classes|disciplinas|courses",
    {
        "name": f"{_SECTION}|disciplina|course|nome|name",
        "professors": _PROFESSORS,
        "groups": _GROUPS,
        "lessons": _LESSONS,
        "duration": _DURATION,
        "times": _TIMES,
        "day": _DAY,
        "shift": _SHIFT,
        "doubles": _DOUBLES,
        "students": _STUDENTS,
        "rooms": _ROOMS,
        "week": _WEEK,
        "excludes": "Sem choque com|No clash with|exclMut",
        **_SPREAD,
    },
    ["name", "lessons/duration/times"],
)
PERIODS = Schema(
    "Períodos|Periods",
    {
        "days": "Dias|Days|dia|day",
        "start": f"{_START}|horário|horários|time|times",
        "end": _END,
        "code": f"Código|Code|período|period||{_PERIOD}|aulas|nome|name|descrição",
        "shift": f"{_SHIFT}|segmento|nível",
        "class": _CLASS,
    },
    ["start"],
)
AVAILABILITY = Schema(
    "Disponibilidade|Availability|preferências|preferences",
    {"who": _WHO, "kind": _SITUATION, "times": f"Quando|When|{_TIMES}", "day": _DAY, **_COSTS},
    ["who", "kind", "times/day"],
)
ROOMS = Schema(
    "Salas|Rooms",
    {"name": f"{_ROOM}|nome|name", "capacity": "Capacidade|Capacity|lugares|seats"},
    ["name"],
)
LIMITS = Schema("Limites|Limits|carga|load", {"who": _WHO, **_LIMITS, **_COSTS}, ["who"])
TEMPLATE = (PERIODS, ROOMS, AVAILABILITY, LIMITS)

# A school's own tables, in which a turma is a class of pupils.
ASSIGNMENTS = Schema(
    "Aulas|Lessons",
    {
        "class": _CLASS,
        "grade": _GRADE,
        "course": _COURSE,
        "professors": _PROFESSORS,
        "lessons": f"{_LESSONS}|{_LOAD}",
        "doubles": _DOUBLES,
        "shift": f"{_SHIFT}|período",
        "rooms": _ROOMS,
        "students": _STUDENTS,
        "duration": _DURATION,
        "times": _TIMES,
        "day": _DAY,
        "week": _WEEK,
        **_PARTS,
        **_SPREAD,
        **_SENSES,
    },
    ["course", "class/grade/lessons", "lessons/professors"],
)
# A teacher's own sheet, with the subject in a caption.
CLASSES_TAUGHT = ASSIGNMENTS.requiring("class", "lessons")
_PLACED = {
    "class": _CLASS,
    "grade": _GRADE,
    "course": _COURSE,
    "professors": _PROFESSORS,
    "day": _DAY,
    "start": f"{_START}|horário|horários|time|times",
    "end": _END,
    "code": f"Período|Period||{_PERIOD}",
    "shift": _SHIFT,
    "rooms": _ROOMS,
}
PLACED = Schema(
    "Horário|Timetable", {**_PLACED, "week": _WEEK, **_PARTS}, ["day", "start/code", "course"]
)
WISHES = Schema(
    "Professores|Teachers",
    {
        "who": f"{_WHO}|professora|turma|class|sala|room",
        "kind": _SITUATION,
        "times": f"Quando|When|{_TIMES}||aulas|período|períodos|periods|{_PERIOD}",
        "day": _DAY,
        "shift": _SHIFT,
        "start": _START,
        "end": _END,
        "course": _COURSE,
        **_SENSES,
        **_LIMITS,
        **_COSTS,
    },
    ["who", "/".join(["times", "day", *_SENSES, *_LIMITS])],
)
MARKS = Schema("Disponibilidade|Availability", {**_PLACED, "who": _WHO}, ["day"])
CLASSES = Schema(
    "Turmas|Classes",
    {
        "class": _CLASS,
        "grade": _GRADE,
        "shift": f"{_SHIFT}|período",
        "rooms": _ROOMS,
        "students": _STUDENTS,
    },
    ["class/grade", "shift/rooms/students"],
)
KEY = Schema(
    "Legenda|Key",
    {"short": "Sigla|Code||abreviação|abrev|código", "course": _COURSE, "professors": _PROFESSORS},
    ["short", "course/professors"],
)
SETTINGS = Schema(
    "Ajustes|Settings",
    {
        "name": "Ajuste|Setting",
        "most": "Máximo|Max",
        "weight": _WEIGHT,
        "remark": "O que faz|What it does",
    },
    ["name", "most/weight"],
)

# It is apart from the offering's other columns, since Dept may be a part of a course's code too.
DEPARTMENT = Schema(
    "",
    {
        "name": "Departamento|Department||nome departamento|department name|depto|dept|cod_depto"
        "|código departamento|department code|unidade responsável|unidade acadêmica|unidade"
        "|academic unit|academic organization"
    },
    ["name"],
)

OFFERING = Schema(
    "Oferta|Offering",
    {
        "course": "Código|Course code||cod_disciplina|código disciplina|code|subject code|course id"
        "|disciplina id|código componente|cod componente|sigla|disciplina|course|componente"
        "|componente curricular|subject|subj|prefix|dept|department",
        "catalogue": "Número da disciplina|Course number||course num|catalog number|catalog nbr"
        "|crse",
        "number": f"{_SECTION}||cod_turma|section number|section code|course section|section name"
        "|número da turma|sec|class number|number|número",
        "professors": _PROFESSORS,
        "times": f"{_TIMES}||time code|meeting patterns|meeting pattern|meeting time|meeting times"
        "|days and times|days/times|dias e horários|meetings",
        "day": f"{_DAY}|meeting days",
        "start": _START,
        "end": _END,
        "room": f"{_ROOM}||building and room|location 1|classroom|room id|sala id",
        "building": "Prédio|Building||bloco|bldg",
        "term": "Período letivo|Term||ano-período|ano/semestre|academic period|semestre|semester"
        "|período|period",
        "year": "Ano|Year||ano letivo|academic year",
        "dates": "Datas|Dates||date|date range|meeting dates",
        "first": "Data de início|Start date||data inicial|section start date",
        "last": "Data de fim|End date||data final|data de término|section end date",
    },
    ["course/number", "times/start"],
)
LESSON_LIST = Schema(
    "Aulas|Lessons",
    {
        "section": _SECTION,
        "day": "Dia|Day",
        "start": _START,
        "end": _END,
        "periods": "Períodos|Periods",
        "weeks": "Semanas|Weeks|semana|week",
        "course": _COURSE,
        "professors": _PROFESSORS,
        "chosen": "Escolhido|Chosen",
        "groups": _GROUPS,
        "room": _ROOM,
        "other_rooms": "Outras salas|Other rooms",
        "double": "Geminada|Double",
        "number": "Num|Num",
        "duration": _DURATION,
        "left_out": "Ficou de fora|Left out",
    },
    ["section", "day", "start/periods", "end/duration/periods"],
)


def is_known_header(text: str) -> bool:
    schemas = (SECTIONS, ASSIGNMENTS, OFFERING, LESSON_LIST, PERIODS)
    return any(each.field_named(text) for each in schemas)
