"""Turns what a diagnosis offers into an edit of the school."""

from collections.abc import Sequence

from horarios_sat.analysis.premises import Premise
from horarios_sat.app.diagnosis import Concession
from horarios_sat.editing.edit import Edit
from horarios_sat.editing.lesson_counts import is_counted, lesson_count, with_lesson_count
from horarios_sat.editing.names.references import Named
from horarios_sat.editing.names.removal import removed
from horarios_sat.editing.times.availability import Stroke, painted
from horarios_sat.editing.waivers import waived, waives_others
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.parts import Section
from horarios_sat.rules.base import Rule
from horarios_sat.rules.times import Unavailable


def can_be_taken(project: Project, way_out: Sequence[Concession]) -> bool:
    """It cannot if it gives up the pin that "make it fit" was trying, which is not kept yet."""
    return bool(way_out) and all(project.statement_at(each.premise.source) for each in way_out)


def waiver_word(project: Project, premise: Premise) -> str | None:
    """The key of the label for the button that gives up this premise, if it has one."""
    if not (isinstance(premise, Rule) and project.statement_at(premise.source)):
        return None
    return "waive_for_all" if waives_others(project, premise) else "waive"


def conceding(project: Project, concessions: Sequence[Concession]) -> Edit:
    """Rules go first, since taking lessons away may take their statements too."""
    document = project.document
    for _, premise, reduced in sorted(concessions, key=lambda e: isinstance(e.premise, Section)):
        project = project if document is project.document else Project(document)
        if reduced:
            document = with_lesson_count(
                project, reduced.name, _count_of(project, reduced)
            ).document
        elif isinstance(premise, Section):
            document = removed(project, Named("turma", premise.name)).document
        elif isinstance(premise, Rule) and (rule := _still_in(project, premise)):
            edit = _opened(project, premise, rule) or waived(project, rule)
            if edit is None:
                raise InputError(tr("That rule cannot be given up here."))
            document = edit.document
    return Edit(document)


def _opened(project: Project, part: Rule, whole: Rule) -> Edit | None:
    """`None` unless only some of a rule's closed times are given up."""
    if not (isinstance(part, Unavailable) and isinstance(whole, Unavailable)):
        return None
    if part.intervals == whole.intervals:
        return None
    return painted(project, Stroke(part.subject, part.intervals, "can"))


def _count_of(project: Project, reduced: Section) -> int:
    """Its lessons as the table counts them: in periods, unless they are listed one by one."""
    section = project.problem.section(reduced.name)
    statement = project.statement_at(section.source)
    assert statement is not None
    if not (is_counted(statement) or section.is_split):
        return len(reduced.lessons)
    count, _ = lesson_count(statement, section)
    return count * reduced.load_range[0] // section.load_range[0]


def _still_in(project: Project, rule: Rule) -> Rule | None:
    """The rule as the project has it. In a diagnosis it may have lost some of its lessons."""
    rules = project.adjusted.rules
    alike = [each for each in rules if (each.source, each.keyword) == (rule.source, rule.keyword)]
    if rule in alike:
        return rule
    # Giving up one pin or block may have rewritten the record of another.
    equal = (each for each in rules if each == rule)
    wider = (each for each in alike if {*each.subjects} >= {*rule.subjects})
    return next(equal, None) or next(wider, None)
