"""Availability: when each teacher, class and room can, would rather not or cannot have lessons."""

from collections.abc import Sequence
from typing import NamedTuple, get_args

from horarios_sat.app.panels.panel import Panel, Reply, RequestFields
from horarios_sat.app.panels.time_grid import grid_view
from horarios_sat.app.work import Work
from horarios_sat.editing.times.availability import (
    Stroke,
    Willingness,
    painted,
    time_rules_on,
    willingness_of,
)
from horarios_sat.editing.times.week_cells import cells_of
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.agenda import Agenda
from horarios_sat.model.errors import InputError, StatementKey
from horarios_sat.model.language import marked, plural, tr
from horarios_sat.model.names import keyword_key, listed
from horarios_sat.model.parts import EVERYONE, Subject, SubjectKind
from horarios_sat.model.placement import Placement
from horarios_sat.model.time import DAY, Interval, clock, merged, minutes_outside, touches
from horarios_sat.model.weeks import share_a_week
from horarios_sat.rules.times import Unavailable

_NAMES_SHOWN = 100
_KINDS: dict[SubjectKind, str] = {
    "prof": marked("Teachers"),
    "grupo": marked("Classes"),
    "sala": marked("Rooms"),
}
_WORDS = {
    "title": marked("Availability"),
    "lead": marked("Click or drag to paint. A day's or a period's heading paints all of it."),
    "can": marked("Can"),
    "rather_not": marked("Would rather not"),
    "cannot": marked("Cannot"),
    "brush": marked("Paint with"),
    "whose": marked("Whose availability"),
    "search": marked("Search by name"),
    "weeks": marked("Weeks"),
    "everyWeek": marked("Every week"),
    "nobody": marked("There is none yet."),
    "next": marked("Next: rules"),
}


class CellState(NamedTuple):
    """`note` says if it holds for only part of the cell, in some weeks or by another's rule.

    A cell that `is_fixed` is closed by such a rule, and one that `is_open` is free in some week.
    """

    willingness: Willingness
    note: str = ""
    is_fixed: bool = False
    is_open: bool = False


def _names_of(project: Project, kind: SubjectKind) -> Sequence[str]:
    if kind == "prof":
        return project.contents.professors
    parts = project.problem.groups if kind == "grupo" else project.problem.rooms
    return [each.name for each in parts]


def _view(work: Work, query: RequestFields) -> Reply:
    project = work.project
    subject = _subject_at(project, query.get("entry", ""))
    kind = subject.kind if subject else query.get("kind", "prof")
    names = sorted(_names_of(project, kind), key=keyword_key)
    words = keyword_key(query.get("search", "")).split()
    found = [each for each in names if all(word in keyword_key(each) for word in words)]
    if subject is None and names:
        subject = Subject(kind, query["name"] if query.get("name") in names else names[0])
    week_names, week_count = project.problem.time_names, project.problem.weeks
    week = int(query.get("week") or 0)
    week = week if week <= week_count > 1 else 0
    hidden = len(found) - _NAMES_SHOWN
    return {
        "words": {key: tr(message) for key, message in _WORDS.items()},
        "kinds": {each: tr(label) for each, label in _KINDS.items()},
        "kind": kind,
        "names": [
            {"name": each, "isLimited": bool(time_rules_on(project, Subject(kind, each)))}
            for each in found[:_NAMES_SHOWN]
        ],
        "more": tr("{n:,} more. Search to find them.", n=hidden) if hidden > 0 else "",
        "weeks": [week_names.some_weeks([n]) for n in range(1, week_count + 1) if week_count > 1],
        "week": week,
        "subject": _subject_view(work, subject, week or None) if subject else None,
    }


def _subject_at(project: Project, entry: str) -> Subject | None:
    """The first whom the statement of that key is about."""
    source = StatementKey("", int(entry)) if entry.isdecimal() else None
    rules = (each for each in project.adjusted.rules if source and each.source == source)
    subjects = (subject for rule in rules for subject in rule.subjects if subject.kind in _KINDS)
    return next((each for each in subjects if each.name in _names_of(project, each.kind)), None)


def _subject_view(work: Work, subject: Subject, week: int | None) -> Reply:
    project, weeks = work.project, (week,) if week else None
    cells = cells_of(project, subject)
    wholes = project.problem.divisions.above(subject.name) if subject.kind == "grupo" else ()
    inherited = [
        *project.problem.rules_about(EVERYONE, "intervalo"),
        *(rule for name in wholes for rule in time_rules_on(project, Subject.group(name))),
    ]
    own = time_rules_on(project, subject)
    states = {cell: _state(project, cell, week, own, inherited) for cell in cells}
    lessons = [each for each in _lessons_of(work, subject) if share_a_week(each.weeks, weeks)]
    free = [
        cell for cell, state in states.items() if state.willingness != "cannot" or state.is_open
    ]
    return {
        "name": subject.name,
        "grid": grid_view(project, cells),
        "cells": {
            f"{start},{end}": {
                **state._asdict(),
                "lessons": listed(e.section for e in lessons if e.start < end and start < e.end),
                "keys": [
                    e.source.line for e in own if e.source and touches(start, end, e.intervals)
                ],
            }
            for (start, end), state in states.items()
        },
        **_load(project, subject, week, free),
    }


def _lessons_of(work: Work, subject: Subject) -> Sequence[Placement]:
    return Agenda(work.original, work.step.timetable.sections).of(subject)


def _state(
    project: Project,
    cell: Interval,
    week: int | None,
    own: Sequence[Unavailable],
    inherited: Sequence[Unavailable],
) -> CellState:
    problem = project.problem
    weeks = [week] if week else range(1, problem.weeks + 1)

    def holds(rule: Unavailable, number: int) -> bool:
        return touches(*cell, rule.intervals) and number in (rule.weeks or [number])

    for rule in inherited:
        if rule.weight is None and all(holds(rule, each) for each in weeks):
            note = tr("break") if rule.subject == EVERYONE else rule.subject.name
            return CellState("cannot", note, is_fixed=True)
    for willingness in ("cannot", "rather_not"):
        rules = [each for each in own if willingness_of(each) == willingness]
        held = [number for number in weeks if any(holds(each, number) for each in rules)]
        if not held:
            continue
        if len(held) < len(weeks):
            return CellState(willingness, problem.time_names.some_weeks(held), is_open=True)
        times = merged(e for rule in rules if holds(rule, held[0]) for e in rule.intervals)
        return CellState(willingness, tr("in part") if minutes_outside(*cell, times) else "")
    return CellState("can")


def _load(project: Project, subject: Subject, week: int | None, free: Sequence[Interval]) -> Reply:
    """What the subject needs in its heaviest week, against what is left to it."""
    bells, loads = project.contents.bells_of(subject), project.contents.roll.loads_of(subject)
    if subject.kind == "sala" or not bells.all:
        return {"load": _load_in_hours(project, subject, free), "isOverloaded": False}
    needed, left = loads[week - 1] if week else max(loads), len(set(free) & set(bells.periods))
    lessons = plural("{n} lesson", "{n} lessons", needed)
    text = plural(
        "{lessons} for {n} open period", "{lessons} for {n} open periods", left, lessons=lessons
    )
    return {"load": text, "isOverloaded": needed > len(free)}


def _load_in_hours(project: Project, subject: Subject, free: Sequence[Interval]) -> str:
    left = clock(sum(end - start for start, end in merged(free)))
    if subject.kind == "sala":
        return tr("Open for {left} hours a week", left=left)
    sections = project.contents.roll.sections_of(subject)
    minutes = sum(
        each.load_range[0] if each.is_split else sum(lesson.duration for lesson in each.lessons)
        for each in sections
        if subject.kind != "prof" or subject.name in each.professors
    )
    return tr("{needed} hours of lessons for {left} open hours", needed=clock(minutes), left=left)


def _paint(work: Work, fields: RequestFields) -> None:
    project, kind, week = work.project, fields["kind"], int(fields.get("week") or 0)
    intervals = [(int(start), int(end)) for start, end in fields["intervals"]]
    if not (
        kind in _KINDS
        and fields["name"] in _names_of(project, kind)
        and fields["willingness"] in get_args(Willingness)
        and 0 <= week <= project.problem.weeks
        and all(0 <= start < end <= project.problem.days * DAY for start, end in intervals)
    ):
        raise InputError(tr("That was changed meanwhile."))
    subject = Subject(kind, fields["name"])
    work.apply(painted(project, Stroke(subject, intervals, fields["willingness"], week or None)))


AVAILABILITY = Panel(_view, {"paint": _paint})
