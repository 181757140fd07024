"""Weekly grids as plain text or Markdown, for the `show` command."""

import re
from collections.abc import Sequence

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.language import tr
from horarios_sat.model.parts import Subject
from horarios_sat.model.placement import Placement
from horarios_sat.model.subjects import subjects_of
from horarios_sat.model.time import DAY, Interval
from horarios_sat.publish.left_out import left_out_texts
from horarios_sat.publish.side_by_side import SideBySide


def format_grids(agenda: Agenda, subjects: Sequence[Subject], markdown: bool) -> str:
    """A part gets no grid if its class has one. What is left out is listed after the grids."""
    from tabulate import tabulate

    text = _escaped if markdown else _printable
    style = "github" if markdown else "simple"
    days = range(1, max([agenda.problem.days, *agenda.by_day(*subjects)]) + 1)
    names, grids = agenda.problem.time_names, []
    headers = ["", *(text(names.day(day)) for day in days)]
    side_by_side = SideBySide(agenda.problem)
    groups = {each.name for each in subjects if each.kind == "grupo"}
    for subject in subjects:
        if groups.intersection(agenda.problem.divisions.wholes_of(subject.name)):
            continue
        rows = []
        for hours, by_day in sorted(_cells(agenda, subject).items()):
            cells = [_cell(agenda, side_by_side, subject, by_day.get(day, ())) for day in days]
            rows.append([text(each) for each in (names.hours(*hours), *cells)])
        table = tabulate(rows, headers, style, disable_numparse=True) if rows else tr("no lessons")
        title = f"## {text(str(subject))}\n" if markdown else text(str(subject))
        grids.append(f"{title}\n{table}\n")
    if left_out := _left_out(agenda, subjects):
        title = f"## {tr('left out')}\n" if markdown else tr("left out")
        grids.append("\n".join([title, *(f"- {text(each)}" for each in left_out), ""]))
    return "\n".join(grids)


def _left_out(agenda: Agenda, subjects: Sequence[Subject]) -> list[str]:
    """All of it, unless one subject was picked from among several."""
    is_picked = len(subjects) == 1 and len(subjects_of(agenda.problem, subjects[0].kind)) > 1
    return left_out_texts(agenda, subjects[0] if is_picked else None)


def _cells(agenda: Agenda, subject: Subject) -> dict[Interval, dict[int, list[Placement]]]:
    """The lessons, by hours and then by day. A lesson is in each period that it takes."""
    cells: dict[Interval, dict[int, list[Placement]]] = {}
    for lesson in agenda.of(subject):
        start = lesson.start % DAY
        periods = agenda.problem.time_names.periods_of(lesson.start, lesson.end)
        rows = [(each.start, each.end) for each in periods] or [(start, start + lesson.duration)]
        for hours in rows:
            cells.setdefault(hours, {}).setdefault(lesson.day, []).append(lesson)
    return cells


def _cell(
    agenda: Agenda, side_by_side: SideBySide, subject: Subject, lessons: Sequence[Placement]
) -> str:
    """A bar stands between weeks or parts, and a plus before a lesson that clashes."""
    lessons, text = side_by_side.in_order(lessons, subject), ""
    for index, lesson in enumerate(lessons):
        if index:
            clashes = any(side_by_side.clash(each, lesson, subject) for each in lessons[:index])
            text += " + " if clashes else " | "
        label = _label(agenda, subject, lesson)
        # A section is often named after its part, which need not be said twice.
        tags = [e for e in side_by_side.tags(lesson, subject) if f" {e} " not in f" {label} "]
        text += f"{label} [{', '.join(tags)}]" if tags else label
    return text


def _label(agenda: Agenda, subject: Subject, lesson: Placement) -> str:
    """A section's own grid names the professors instead, and a room's names only other rooms."""
    rooms = ", ".join(each for each in lesson.rooms if Subject.room(each) != subject)
    name = lesson.section
    if subject.kind == "turma":
        name = ", ".join(agenda.professors(lesson)) or name
    return f"{name} ({rooms})" if rooms else name


def _printable(text: str) -> str:
    return re.sub(r"[\x00-\x1f\x7f-\x9f]", "?", text)


def _escaped(text: str) -> str:
    """Escapes whatever Markdown would interpret. An underscore inside a word needs no escape."""
    entities = _printable(text).replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")
    return re.sub(r"[\\`*\[\]|~#$]|(?<![^\W_])_|_(?![^\W_])", r"\\\g<0>", entities)
