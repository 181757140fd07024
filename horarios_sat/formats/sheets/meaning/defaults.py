"""What a school wants without saying so, as soft rules that a table of settings can change."""

import math
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Any, NamedTuple

from horarios_sat.formats.sheets.meaning.bells import Bell
from horarios_sat.formats.sheets.meaning.cycle import Cycle
from horarios_sat.formats.sheets.meaning.draft import ProblemDraft, periods_a_day
from horarios_sat.formats.sheets.meaning.loads import class_loads
from horarios_sat.formats.sheets.meaning.shapes import RowLessons
from horarios_sat.formats.sheets.tables.rows import Row, read_each
from horarios_sat.formats.sheets.tables.schema import Schema
from horarios_sat.formats.sheets.text import amounts
from horarios_sat.formats.sheets.text.words import NO, quoted, says
from horarios_sat.model.errors import Source
from horarios_sat.model.language import marked, spoken, tr
from horarios_sat.model.names import listed
from horarios_sat.model.parts import Subject
from horarios_sat.model.time import Interval, day_of
from horarios_sat.rules.base import Rule
from horarios_sat.rules.spread import LessonsPerDay
from horarios_sat.rules.windows import GapsWithin, MinutesWithin


class Setting(NamedTuple):
    """One aim. It is hard if its `weight` is `None`, and is switched off by a weight of 0."""

    sentence: str
    weight: int | None
    most: int | None = None
    source: Source | None = None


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
DEFAULTS = {
    "a_day": Setting(marked("at most {most} lessons of a subject in a class's day"), 100, 2),
    "spread": Setting(marked("a subject spread over the week"), 5),
    "teachers": Setting(marked("few gaps for teachers, fairly shared"), 1, 0),
    "classes": Setting(marked("classes' free periods last, and their days even"), 20),
}
Course = Sequence[tuple[str, RowLessons]]


def read_settings(rows: Sequence[Row]) -> dict[str, Setting]:
    settings = dict(DEFAULTS)

    def read(row: Row) -> None:
        if (key := NAMES.field_named(text := row.name("name"))) is None:
            known = listed((NAMES.label(each, spoken()) for each in DEFAULTS), last="or")
            raise row.error("name", tr("{text} is not {known}", text=quoted(text), known=known))
        weight, most = settings[key].weight, row.get("most", amounts.lesson_count)
        if says("obrigatori[oa]|hard|required", row.text("weight")):
            weight = None
        elif row.text("weight"):
            weight = 0 if says(NO, row.text("weight")) else row.required("weight", amounts.whole)
        if most is not None and settings[key].most is None:
            raise row.error("most", tr("this setting has no maximum"))
        most = settings[key].most if most is None else most
        settings[key] = Setting(settings[key].sentence, weight, most, row.source)

    read_each(rows, read)
    return {key: each for key, each in settings.items() if each.weight != 0}


def described(settings: dict[str, Setting]) -> str:
    sentences = [
        tr(each.sentence, most=each.most)
        + (tr(" (weight {n})", n=each.weight) if each.weight else tr(" (required)"))
        for each in settings.values()
    ]
    return tr(
        "Aims, which a sheet Ajustes can change: {aims}.", aims="; ".join(sentences) or tr("none")
    )


def default_rules(
    draft: ProblemDraft, courses: Sequence[Course], settings: dict[str, Setting]
) -> Iterator[Rule]:
    for course in courses:
        yield from _of_a_course(course, draft.cycle, settings)
    for subject in draft.members:
        if subject.kind == "prof" and "teachers" in settings:
            yield from _of_a_teacher(draft, subject, settings["teachers"])
        elif subject.kind == "grupo" and "classes" in settings and subject.name not in draft.parts:
            loads = class_loads(draft.loads[subject.name], draft.cycle)
            yield from _of_a_class(_bells_of(draft, subject), subject, loads, settings["classes"])


def _of_a_course(course: Course, cycle: Cycle, settings: dict[str, Setting]) -> Iterator[Rule]:
    sections = list(dict.fromkeys(Subject.section(name) for name, _ in course))
    shapes = [each for _, each in course]
    days = len(
        {day_of(s) for each in shapes for lesson in set(each.lessons) for s in lesson.starts}
    )
    if setting := settings.get("a_day"):
        periods = max(cycle.loads((each.periods, each.timing) for each in shapes))
        most = max(setting.most or 0, math.ceil(periods / days) if setting.weight else 0)
        if periods > most:
            yield periods_a_day(sections, shapes, most, setting.weight, setting.source)
    meetings = max(cycle.loads((each.meetings, each.timing) for each in shapes))
    if (setting := settings.get("spread")) and meetings > (most := math.ceil(meetings / days)):
        weight = setting.weight
        yield LessonsPerDay(
            sections, most, weight=weight, per=1 if weight else None, source=setting.source
        )


def _bells_of(draft: ProblemDraft, subject: Subject) -> list[Bell]:
    shifts = dict.fromkeys(draft.bells_of[each.name] for each in draft.members[subject])
    own = {bell.interval: bell for bells in shifts for bell in bells.all}
    return sorted(own.values(), key=lambda each: each.interval)


def _shift_periods(bells: Sequence[Bell]) -> list[list[Interval]]:
    """The periods of each morning, afternoon and night. Neither a recess nor lunch is a gap."""
    shifts = groupby(bells, lambda each: (day_of(each.start), each.part))
    return [[each.interval for each in own] for _, own in shifts]


def _of_a_teacher(draft: ProblemDraft, teacher: Subject, setting: Setting) -> Iterator[Rule]:
    bells, weight = _bells_of(draft, teacher), setting.weight
    if bells and sum(each.most_lessons for each in draft.members[teacher]) > 1:
        period = max(each.end - each.start for each in bells)
        yield GapsWithin(
            [teacher],
            _shift_periods(bells),
            most=(setting.most or 0) * period,
            total=True,
            weight=weight,
            per=period if weight else None,
            squared=bool(weight),
            source=setting.source,
        )


def _of_a_class(
    bells: Sequence[Bell], group: Subject, loads: Sequence[int], setting: Setting
) -> Iterator[Rule]:
    """Rules that keep a class's days even and its free periods last.

    With 23 lessons in five days, the first four periods should be full and the sixth empty. A class
    of several shifts, or with under two lessons a day, is only asked to have no gaps. `loads`
    has the periods of each week: the lightest says what is full, and the heaviest what is empty.
    """
    periods = min(loads)
    if periods >= len(bells):
        return
    shifts, weight = _shift_periods(bells), setting.weight
    period = max(each.end - each.start for each in bells)
    cost: Any = {"weight": weight, "per": period if weight else None, "source": setting.source}
    yield GapsWithin([group], shifts, most=0, total=True, **cost)
    days = [
        [each.interval for each in own]
        for _, own in groupby(bells, lambda each: day_of(each.start))
    ]
    full = max(n for n in range(len(bells)) if sum(min(n, len(day)) for day in days) <= periods)
    if full < 2 or (len(shifts) > len(days) and periods < len(bells) * 2 // 3):
        return
    early = [each for day in days for each in day[:full]]
    yield MinutesWithin([group], [early], sum(b - a for a, b in early), total=True, **cost)
    longest = sum(sum(min(n, len(day)) for day in days) < max(loads) for n in range(len(bells)))
    if len(early) < max(loads) and (late := [each for day in days for each in day[longest:]]):
        yield MinutesWithin([group], [late], most=0, total=True, **cost)
