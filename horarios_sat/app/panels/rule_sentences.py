"""One sentence for each rule that a school states, whoever it is about and even if it is off."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from typing import Any

from horarios_sat.app.panels.rule_fields import label_of
from horarios_sat.editing.forms.form_values import ALL
from horarios_sat.editing.forms.rule_edits import StatedRule
from horarios_sat.editing.forms.rule_forms import FilledForm, RuleForms, needed_words, rule_class
from horarios_sat.editing.rule_records import subjects_named, whole_record
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.language import marked, tr
from horarios_sat.model.names import as_sentence, listed
from horarios_sat.model.parts import Subject, SubjectKind
from horarios_sat.rules.base import Rule, ValueType
from horarios_sat.rules.spread import DifferentTimes
from horarios_sat.rules.weekly import sentence_of
from horarios_sat.school.aims import Aim

_EVERY = {
    "prof": marked("every teacher"),
    "grupo": marked("every class"),
    "turma": marked("every subject of every class"),
    "sala": marked("every room"),
}


class RuleSentences:
    def __init__(self, project: Project) -> None:
        self._project = project
        self._names = project.problem.time_names
        self._forms = RuleForms(project)

    def of(self, stated: StatedRule) -> str:
        return as_sentence(self._text(stated))

    def _text(self, stated: StatedRule) -> str:
        statement = stated.statement
        if record := stated.record:
            form = self._forms.read(record)
            if stated.inner:
                form["values"]["aulas"] = [[statement.name, None]]
            return self._of_form(form)
        if stated.inner == "horVaria":
            return DifferentTimes([Subject.section(statement.name or "")]).describe(self._names)
        if others := statement.field("exclMut"):
            names = listed((each.name for each in subjects_named("turma", others)), last="or")
            return tr("{name} is never at the time of {others}", name=statement.name, others=names)
        rules = self._adjustments.get(statement.key, ())
        return "; ".join(sentence_of(each, self._names) for each in rules) or statement.text

    @cached_property
    def _adjustments(self) -> Mapping[int, list[Rule]]:
        """The rules of the pins and blocks, by their statements' keys."""
        found: dict[int, list[Rule]] = {}
        for rule in self._project.adjusted.rules[len(self._project.problem.rules) :]:
            found.setdefault(rule.source.line if rule.source else 0, []).append(rule)
        return found

    def _of_form(self, form: FilledForm) -> str:
        if rule := _rule_of(form):
            return sentence_of(rule, self._names)
        kind, values = rule_class(form["keyword"]), form["values"]
        text = tr(kind.form.title)
        # An aim's title already speaks of everyone.
        is_for_all = issubclass(kind, Aim) and ALL in map(values.get, kind.kinds)
        if not is_for_all and (who := _who(kind.kinds, values)):
            text = tr("{title}, for {who}", title=text, who=who)
        if "semanas" in values:
            text += f" ({self._names.some_weeks(values['semanas'])})"
        words = [each for each in kind.record if each in values and issubclass(kind, Aim)]
        return ". ".join([text, *(f"{label_of(kind, each)}: {values[each]}" for each in words)])


def _rule_of(form: FilledForm) -> Rule | None:
    """A rule that reads as the form does. An aim has none, nor has a form that lacks a field."""
    rule, values = rule_class(form["keyword"]), form["values"]
    if not issubclass(rule, Rule) or not values.keys() >= set(needed_words(rule)):
        return None
    arguments = {
        attribute: _argument(value_type, values[word])
        for word, (attribute, value_type) in whole_record(rule).items()
        if word in values
    }
    if who := _who(rule.kinds, values):
        if "aulas" in rule.record:
            arguments["lessons"] = [who, *arguments.get("lessons", ())]
        else:
            arguments["subject"] = who
    elif rule.kinds and "aulas" not in values:
        return None
    return rule(**arguments)


def _who(kinds: Sequence[SubjectKind], values: Mapping[str, Any]) -> Subject | None:
    """The one subject, or a stand-in whose name speaks of each of several."""
    every = [tr(_EVERY[kind]) for kind in kinds if values.get(kind) == ALL]
    some = [Subject(k, *each) for k in kinds if values.get(k) != ALL for each in values.get(k, ())]
    if len(some) == 1 and not every:
        return some[0]
    if some or len(every) > 1:
        return Subject.professor(tr("each of {names}", names=listed([*every, *some], most=5)))
    return Subject.professor(every[0]) if every else None


def _argument(value_type: ValueType, value: Any) -> Any:
    match value_type:
        case "lessons" if value == ALL:
            return [Subject.section(tr("all lessons"))]
        case "lessons":
            return [Subject.section(*each) for each in value]
        case "parties":
            return [_argument("lessons", each) for each in value]
        case "intervals":
            return list(map(tuple, value))
        case "windows":
            return [_argument("intervals", each) for each in value]
        case "rules":
            return list(filter(None, map(_rule_of, value)))
    return value
