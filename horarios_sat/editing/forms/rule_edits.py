"""Lists a school's rules, and adds, changes, switches and removes them."""

from collections.abc import Iterator
from typing import NamedTuple

from horarios_sat.editing.edit import Edit
from horarios_sat.editing.forms.rule_forms import FilledForm, RuleForms
from horarios_sat.editing.rule_records import class_called
from horarios_sat.formats.hor.document import Document, Statement
from horarios_sat.formats.hor.expressions import Expression, Splice
from horarios_sat.formats.hor.project import Project
from horarios_sat.formats.hor.rule_reader import OFF

# The rules that a turma can have as fields, with the keyword of each as a statement.
INNER_RULES = {"dist": "dist", "exclMut": "semChoque", "horVaria": "horVaria"}
ADJUSTMENTS = ("fixa", "bloqueio")


class StatedRule(NamedTuple):
    """A statement that is a rule, an aim, a pin or a block, or else a turma's `inner` field."""

    statement: Statement
    inner: str = ""

    @property
    def record(self) -> Expression | None:
        """The rule's own record, without which it can only be removed."""
        value = self.statement.field(self.inner) if self.inner else self.statement.value
        return value if value and value.keyword and class_called(value.keyword) else None

    @property
    def is_on(self) -> bool:
        switch = record.field(OFF) if (record := self.record) else None
        return not (switch and switch.is_word("true"))


def stated_rules(document: Document) -> Iterator[StatedRule]:
    for statement in document.statements:
        keyword = statement.value.keyword
        if keyword == "turma":
            for word in INNER_RULES:
                if (value := statement.field(word)) and not value.is_word("nil", "false"):
                    yield StatedRule(statement, word)
        elif keyword in ADJUSTMENTS or (keyword and not statement.name and class_called(keyword)):
            yield StatedRule(statement)


def added_rule(project: Project, form: FilledForm) -> Edit:
    return Edit(project.document.adding(RuleForms(project).record(form)))


def changed_rule(project: Project, rule: StatedRule, form: FilledForm) -> Edit:
    assert rule.record is not None
    splices = RuleForms(project).changes(rule.record, form, implied=["aulas"] if rule.inner else [])
    return _spliced(project, rule, *splices)


def switched_rule(project: Project, rule: StatedRule, is_on: bool) -> Edit:
    assert rule.record is not None
    return _spliced(project, rule, rule.record.field_change(OFF, None if is_on else "true"))


def removed_rule(project: Project, rule: StatedRule) -> Edit:
    if rule.inner:
        return _spliced(project, rule, rule.statement.value.field_change(rule.inner, None))
    return Edit(project.document.without(rule.statement))


def _spliced(project: Project, rule: StatedRule, *splices: Splice) -> Edit:
    return Edit(project.document.replacing(rule.statement.spliced(*splices)))
