"""What a school wants without saying so, as soft rules that a table of settings can change."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import Any

from horarios_sat.formats.sheets.meaning.draft import ProblemDraft
from horarios_sat.formats.sheets.tables.rows import Row, read_each
from horarios_sat.formats.sheets.tables.schema import Schema
from horarios_sat.formats.sheets.text import amounts
from horarios_sat.formats.sheets.text.words import NO, quoted, says
from horarios_sat.model.language import spoken, tr
from horarios_sat.model.names import listed
from horarios_sat.model.parts import Subject
from horarios_sat.rules.base import Rule
from horarios_sat.school.aims import (
    USUAL_AIMS,
    Aim,
    CourseAim,
    FewGaps,
    FewPeriodsADay,
    FreePeriodsLast,
)
from horarios_sat.school.bells import Bells, joined
from horarios_sat.school.loads import class_loads
from horarios_sat.school.roll import Course

NAMES = Schema(
    "",
    {
        "a_day": "Aulas da disciplina por dia|Lessons of a subject a day",
        "spread": "Disciplina em dias diferentes|Subject on different days",
        "teachers": "Janelas dos professores|Teachers' gaps",
        "classes": "Aulas vagas das turmas|Classes' free periods",
    },
    (),
)
DEFAULTS = dict(zip(("a_day", "spread", "teachers", "classes"), USUAL_AIMS, strict=True))


def read_settings(rows: Sequence[Row]) -> list[Aim]:
    """The aims, without those that a weight of 0 switches off."""
    aims = dict(DEFAULTS)

    def read(row: Row) -> None:
        if (key := NAMES.field_named(text := row.name("name"))) is None:
            known = listed((NAMES.label(each, spoken()) for each in DEFAULTS), last="or")
            raise row.error("name", tr("{text} is not {known}", text=quoted(text), known=known))
        weight, most = aims[key].weight, row.get("most", amounts.lesson_count)
        if says("obrigatori[oa]|hard|required", row.text("weight")):
            weight = None
        elif row.text("weight"):
            weight = 0 if says(NO, row.text("weight")) else row.required("weight", amounts.whole)
        if most is not None and "max" not in aims[key].record:
            raise row.error("most", tr("this setting has no maximum"))
        limit: dict[str, Any] = {} if most is None else {"most": most}
        aims[key] = replace(aims[key], weight=weight, source=row.source, **limit)

    read_each(rows, read)
    return [each for each in aims.values() if each.weight != 0]


def described(aims: Sequence[Aim]) -> str:
    sentences = [
        _sentence(each) + (tr(" (weight {n})", n=each.weight) if each.weight else tr(" (required)"))
        for each in aims
    ]
    return tr(
        "Aims, which a sheet Ajustes can change: {aims}.", aims="; ".join(sentences) or tr("none")
    )


def _sentence(aim: Aim) -> str:
    if isinstance(aim, FewPeriodsADay):
        return tr("at most {most} lessons of a subject in a class's day", most=aim.most)
    return tr(aim.label)


def default_rules(
    draft: ProblemDraft, courses: Sequence[Course], aims: Sequence[Aim]
) -> Iterator[Rule]:
    weeks = draft.cycle.count
    for course in courses:
        for aim in aims:
            if isinstance(aim, CourseAim):
                yield from aim.of_course(course, weeks)
    for subject, sections in draft.members.items():
        is_a_class = subject.kind == "grupo" and subject.name not in draft.parts
        for aim in aims:
            if isinstance(aim, FewGaps) and subject.kind == "prof":
                yield from aim.of_teacher(subject, sections, _bells_of(draft, subject))
            elif isinstance(aim, FreePeriodsLast) and is_a_class:
                loads = class_loads(draft.loads[subject.name], weeks)
                yield from aim.of_class(subject, loads, _bells_of(draft, subject))


def _bells_of(draft: ProblemDraft, subject: Subject) -> Bells:
    return joined(draft.bells_of[each.name] for each in draft.members[subject])
