"""The form of any rule or aim, made from its class: read from a record, and written into one."""

from collections.abc import Mapping, Sequence
from typing import Any, TypedDict

from horarios_sat.editing.forms.form_values import FieldType, FormValues
from horarios_sat.editing.refusals import RefusedField
from horarios_sat.editing.rule_records import (
    RuleClass,
    class_called,
    field_of,
    may_be_bare,
    whole_record,
)
from horarios_sat.editing.written_times import list_change
from horarios_sat.formats.hor.expressions import Expression, Splice
from horarios_sat.formats.hor.project import Project
from horarios_sat.formats.hor.time_spelling import bracketed
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.rules.base import Rule
from horarios_sat.rules.registry import required_words


class FilledForm(TypedDict):
    """`values` has those that are not empty, by the record's words.

    A rule within another has as its `place` its index in that one's list, unless it is new.
    """

    keyword: str
    values: dict[str, Any]
    place: int | None


def field_types(rule: RuleClass) -> Mapping[str, FieldType]:
    """The fields of its form: whom it is about, and then those of its record."""
    subjects: dict[str, FieldType] = {
        kind: "lessons" if kind == "turma" or kind == "todos" else kind for kind in rule.kinds
    }
    return {**subjects, **{word: each for word, (_, each) in whole_record(rule).items()}}


def needed_words(rule: RuleClass) -> Sequence[str]:
    return required_words(rule) if issubclass(rule, Rule) else ()


def subject_words(rule: RuleClass) -> Sequence[str]:
    """The fields that may say whom it is about, of which it needs one."""
    return [*rule.kinds, *(rule.record.keys() & {"aulas"})] if rule.kinds else ()


def rule_class(keyword: str) -> RuleClass:
    if (rule := class_called(keyword)) is None:
        raise InputError(tr("That was changed meanwhile."))
    return rule


class RuleForms:
    """A `path` leads to a field of a rule within another, as `regras.0.` does to `regras.0.max`."""

    def __init__(self, project: Project) -> None:
        self.values = FormValues(project)

    def read(self, record: Expression, place: int | None = None) -> FilledForm:
        rule = rule_class(record.keyword)
        values: dict[str, Any] = {}
        for word, field_type in field_types(rule).items():
            if (written := field_of(record, word)) is None:
                continue
            if field_type == "rules":
                parts = enumerate(written.items)
                values[word] = [self.read(e, i) for i, e in parts if class_called(e.keyword)]
            elif (value := self.values.read(field_type, written)) is not None:
                values[word] = value
        if rule.weight is not None:
            values = {"peso": rule.weight, **values}
        return {"keyword": rule.keyword, "values": values, "place": place}

    def record(self, form: FilledForm, path: str = "") -> str:
        """Raises `RefusedField` for a bad entry."""
        rule, values = rule_class(form["keyword"]), self._checked(form, {}, path)
        fields = (f"{w}:{self._written(rule, w, value, path)}" for w, value in values.items())
        return f"{rule.keyword}({' '.join(fields)})"

    def changes(
        self, record: Expression, form: FilledForm, path: str = "", implied: Sequence[str] = ()
    ) -> list[Splice]:
        """Touches only the fields that differ. The `implied` ones are said by where it stands."""
        rule, old = rule_class(record.keyword), self.read(record)["values"]
        new = self._checked(form, old, path, implied)
        splices: list[Splice] = []
        for word, field_type in field_types(rule).items():
            value, written = new.get(word), field_of(record, word)
            if value == old.get(word):
                continue
            if value is None or written is None:
                text = None if value is None else self._written(rule, word, value, path)
                splices.append(record.field_change(word, text, or_bare=may_be_bare(rule, word)))
            elif field_type == "rules":
                splices += self._inner_changes(written, value, f"{path}{word}.")
            else:
                splices += self.values.change(field_type, written, value)
        return splices

    def _inner_changes(self, old: Expression, forms: list[FilledForm], path: str) -> list[Splice]:
        items, places = old.items, [form.get("place") for form in forms]
        if not old.is_list and places != [0]:
            records = [self.record(form, f"{path}{i}.") for i, form in enumerate(forms)]
            return [old.replacement(bracketed(records))]
        splices, added = [], []
        for index, (place, form) in enumerate(zip(places, forms, strict=True)):
            if place is None:
                added.append(self.record(form, f"{path}{index}."))
            else:
                splices += self.changes(items[place], form, f"{path}{index}.")
        return splices + list_change(old, [items[e] for e in places if e is not None], added)

    def _written(self, rule: RuleClass, word: str, value: Any, path: str) -> str:
        field_type = field_types(rule)[word]
        if field_type != "rules":
            return self.values.written(field_type, value)
        return bracketed([self.record(each, f"{path}{word}.{i}.") for i, each in enumerate(value)])

    def _checked(
        self, form: FilledForm, old: Mapping[str, Any], path: str, implied: Sequence[str] = ()
    ) -> dict[str, Any]:
        rule, values = rule_class(form["keyword"]), {}
        for word, field_type in field_types(rule).items():
            value = self.values.tidied(path + word, field_type, form["values"].get(word))
            if value != old.get(word):
                self.values.refuse_strangers(path + word, field_type, value)
            if value is not None:
                values[word] = value
        if "peso" not in values and rule.weight is None:
            values = {word: e for word, e in values.items() if word not in ("cada", "quadratico")}
        _refuse_gaps(rule, {**dict.fromkeys(implied), **values}, path)
        return values


def _refuse_gaps(rule: RuleClass, values: Mapping[str, Any], path: str) -> None:
    if rule.kinds and values.keys().isdisjoint(subject_words(rule)):
        raise RefusedField(path + "who", tr("Choose whom it applies to."))
    for word in needed_words(rule):
        if word not in values:
            raise RefusedField(path + word, tr("This is needed."))
    if "min" in rule.record and "min" not in values and "max" not in values:
        raise RefusedField(path + "max", tr("Fill in at least one of the two limits."))
    if "max" in values and values.get("min", 0) > values["max"]:
        raise RefusedField(path + "max", tr("This cannot be below the lower limit."))
