"""Describes the form of each rule and aim to the script that draws it."""

from horarios_sat.app.panels.panel import Reply
from horarios_sat.app.panels.rule_search import search_view
from horarios_sat.app.panels.time_grid import grid_view
from horarios_sat.editing.forms.form_values import ALL, FieldType, FormValues
from horarios_sat.editing.forms.rule_forms import field_types, needed_words, subject_words
from horarios_sat.editing.rule_records import RuleClass, whole_record
from horarios_sat.editing.times.week_cells import cells_of
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.language import marked, tr
from horarios_sat.rules.base import COMMON_RECORD, Rule
from horarios_sat.rules.chains import ChainRule
from horarios_sat.rules.form_words import RuleTopic
from horarios_sat.rules.registry import all_rules
from horarios_sat.school.aims import USUAL_AIMS, all_aims

TOPICS: dict[RuleTopic, str] = {
    "aims": marked("Aims of the school"),
    "times": marked("Times"),
    "days": marked("Days and loads"),
    "gaps": marked("Gaps"),
    "spread": marked("Spread over the week"),
    "links": marked("Lessons together or apart"),
    "rooms": marked("Rooms"),
    "staffing": marked("Choice of teacher"),
    "sums": marked("Sums"),
}
_LABELS_BY_WORD = {
    "min": marked("At least"),
    "max": marked("At most"),
    "cada": marked("Charge the weight again for every so many lessons or minutes"),
    "quadratico": marked("Share it out fairly: one large miss costs more than several small ones"),
    "total": marked("Count all the marked times together, not each by itself"),
    "excecoes": marked("Days that may be exceptions"),
    "predios": marked("Only between buildings"),
}
_LABELS_BY_TYPE: dict[FieldType, str] = {
    "starts": marked("Starting at"),
    "intervals": marked("At these times"),
    "windows": marked("At these times"),
    "rooms": marked("Rooms"),
    "tag": marked("Only lessons with the tag"),
    "lessons": marked("Lessons"),
    "parties": marked("Sets of lessons"),
    "rules": marked("Rules"),
    "weeks": marked("Only in the weeks"),
    "professors": marked("Teachers"),
    "courses": marked("Subjects"),
    "role": marked("Only in the role"),
}
# How a rule's subjects may be chosen: all of a kind, or some.
_WHO = {
    "prof": (marked("Every teacher"), marked("Some teachers")),
    "grupo": (marked("Every class"), marked("Some classes")),
    "turma": (marked("Every subject of every class"), marked("Some lessons, each by itself")),
    "sala": (marked("Every room"), marked("Some rooms")),
    "aulas": ("", marked("Some lessons together")),
}


def label_of(rule: RuleClass, word: str) -> str:
    """The rule's own label for a field, or else the general one, or else the record's word."""
    general = _LABELS_BY_WORD.get(word) or _LABELS_BY_TYPE.get(field_types(rule)[word])
    label = rule.form.fields.get(word) or general
    return tr(label) if label else word


def _unequal_periods(lengths: set[int]) -> str:
    """Why a length of time cannot be given in periods, if that is so."""
    if len(lengths) < 2:
        return ""
    return tr(
        "Type minutes, not a number of lessons: the periods last from {least} to {most} minutes.",
        least=min(lengths),
        most=max(lengths),
    )


def forms_view(project: Project) -> Reply:
    """Every form, and all that their fields can be filled with."""
    problem, bells = project.problem, project.contents.bells
    lengths = {end - start for start, end in bells.periods}
    rules: list[RuleClass] = [*all_aims().values(), *all_rules().values()]
    return {
        "topics": {topic: tr(label) for topic, label in TOPICS.items()},
        "forms": {rule.keyword: _form_view(rule, problem.scale) for rule in rules},
        "search": search_view(),
        "names": FormValues(project).names,
        "lessonCounts": [len(each.lessons) for each in problem.sections],
        "weeks": [problem.time_names.week(week) for week in range(1, problem.weeks + 1)],
        "period": min(lengths) if len(lengths) == 1 else None,
        "unequalPeriods": _unequal_periods(lengths),
        "grid": grid_view(project, cells_of(project)),
    }


def _form_view(rule: RuleClass, scale: int) -> Reply:
    who = subject_words(rule)
    return {
        "topic": rule.form.topic,
        "title": tr(rule.form.title),
        "help": tr(rule.form.help),
        "who": [
            {
                "word": word,
                "type": field_types(rule)[word],
                "all": tr(_WHO[word][0]),
                "some": tr(_WHO[word][1]),
            }
            for word in who
        ],
        "fields": [_field_view(rule, w) for w in whole_record(rule) if w not in (*who, "peso")],
        "mayBeRequired": rule.weight is None,
        "mayBeInner": issubclass(rule, Rule) and rule.weight is None,
        "values": _first_values(rule, scale),
    }


def _field_view(rule: RuleClass, word: str) -> Reply:
    field_type, is_needed = field_types(rule)[word], word in needed_words(rule)
    is_narrowing = field_type in ("intervals", "tag", "role") and not is_needed
    return {
        "word": word,
        "type": field_type,
        "label": label_of(rule, word),
        "isOrdered": issubclass(rule, ChainRule),
        "isExtra": word in COMMON_RECORD or is_narrowing,
    }


def _first_values(rule: RuleClass, scale: int) -> Reply:
    """A new aim is as a new school has it. A new rule begins with its class's defaults."""
    usual = next((each for each in USUAL_AIMS if type(each) is rule), None)
    values: dict[str, object] = {rule.kinds[0]: ALL} if usual else {}
    for word, (attribute, field_type) in whole_record(rule).items():
        value = getattr(usual or rule, attribute, None)
        if field_type == "count" and value is not None and (value or usual):
            values[word] = value * scale if word == "peso" else value
    return values
