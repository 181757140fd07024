"""The least change that stops one rule from applying, as a way out of an impossible school."""

from collections.abc import Sequence

from horarios_sat.editing.edit import Edit
from horarios_sat.editing.pins import Adjustment, with_adjustments
from horarios_sat.editing.rule_records import (
    class_called,
    subject_key,
    subjects_named,
    without_subjects,
)
from horarios_sat.formats.hor.document import Statement
from horarios_sat.formats.hor.project import Project
from horarios_sat.formats.hor.rule_reader import OFF
from horarios_sat.model.parts import Subject
from horarios_sat.problem.adjustments import pin_rule
from horarios_sat.rules.base import Rule
from horarios_sat.rules.times import Unavailable


def waived(project: Project, rule: Rule) -> Edit | None:
    """The rule is one of `project.adjusted`. `None` if nothing that was written can give way."""
    statement = project.statement_at(rule.source)
    if statement is None:
        return None
    if statement.keyword in ("fixa", "bloqueio"):
        return Edit(with_adjustments(project, removed=_adjustments_of(project, rule)))
    if statement.keyword == "turma":
        edited = _without_inner_rule(statement, rule)
    else:
        edited = _without_its_subjects(statement, rule) or statement.with_field(OFF, "true")
    return Edit(project.document.replacing(edited)) if edited else None


def waives_others(project: Project, rule: Rule) -> bool:
    """Whether `waived` stops other rules too, as it does for a statement about `todos`."""
    statement = project.statement_at(rule.source)
    if not (statement and class_called(statement.keyword)):
        return False
    others = [each for each in project.problem.rules if each.source == rule.source and each != rule]
    if _without_its_subjects(statement, rule):
        return any(each.subjects == rule.subjects for each in others)
    return bool(others)


def _adjustments_of(project: Project, rule: Rule) -> Sequence[Adjustment]:
    if isinstance(rule, Unavailable):
        meant = rule.subject.name, *rule.intervals[0]
        return [each for each in project.contents.blocks if each == meant]
    pins = [pin for pin, source in project.contents.pins.items() if source == rule.source]
    return [each for each in pins if pin_rule(project.problem, each) == rule]


def _without_its_subjects(statement: Statement, rule: Rule) -> Statement | None:
    """`None` unless the statement names the rule's subjects, and others too."""
    for each in rule.subjects:
        value = statement.field(each.kind)
        named = map(subject_key, subjects_named(each.kind, value)) if value else ()
        if subject_key(each) not in named:
            return None
    return without_subjects(statement, rule.subjects) if rule.subjects else None


def _without_inner_rule(section: Statement, rule: Rule) -> Statement | None:
    if rule.keyword in ("dist", "horVaria"):
        return section.with_field(rule.keyword, None)
    others = section.field("exclMut")
    if rule.keyword != "semChoque" or others is None:
        return None
    other = subject_key(rule.subjects[-1])
    gone = [e for e in others.items if subject_key(Subject.section(e.name or "")) == other]
    if 0 < len(gone) < len(others.items):
        return section.spliced(*(each.removal() for each in gone))
    return section.with_field("exclMut", None)
