"""Premises in words, counted in the units that the user wrote."""

from collections import Counter

from horarios_sat.analysis.premises import Premise
from horarios_sat.model.language import is_plain, tr
from horarios_sat.model.names import counted, listed
from horarios_sat.model.parts import Choice, Group, Section
from horarios_sat.model.time_names import TimeNames
from horarios_sat.problem.problem import Problem
from horarios_sat.rules.base import Rule
from horarios_sat.rules.weekly import sentence_of

_MOST_STARTS_LISTED = 4
_MOST_NAMES_LISTED = 4


def describe(premise: Premise, problem: Problem) -> str:
    if isinstance(premise, Rule):
        return sentence_of(premise, problem.time_names)
    if isinstance(premise, Group):
        return _group_text(premise, problem)
    name, lessons = premise.name, _lessons_text(premise, problem.time_names)
    text = tr("turma {name} has {lessons}", name=name, lessons=lessons)
    choices = {each: None for own in premise.lessons for each in premise.choices_for(own)}
    if premise.professors or choices:
        text = tr(
            "turma {name} has {lessons} with {professors}",
            name=name,
            lessons=lessons,
            professors=listed([*premise.professors, *map(_choice_text, choices)]),
        )
    text = _with_weeks(_with_starts(text, premise, problem), premise, problem)
    return _with_rooms(text, premise, problem)


def _group_text(group: Group, problem: Problem) -> str:
    name, sections = group.name, listed(group.sections) or tr("no turma")
    if group.division is not None:
        return tr(
            "grupo {name}, with {sections}, is a part of {whole} in its divisao {division}",
            name=name,
            sections=sections,
            whole=listed(group.part_of),
            division=group.division,
        )
    if name in problem.divisions.parts:
        return tr(
            "grupo {name}, with {sections}, keeps those and its divisions from overlapping",
            name=name,
            sections=sections,
        )
    return tr("grupo {name} keeps {sections} from overlapping", name=name, sections=sections)


def _choice_text(choice: Choice) -> str:
    return listed((name or tr("nobody") for name in choice.candidates), _MOST_NAMES_LISTED, "or")


def _with_weeks(text: str, section: Section, problem: Problem) -> str:
    names = problem.time_names
    choices = dict.fromkeys(tuple(problem.weeks_for(section, each)) for each in section.lessons)
    if set(choices) <= {(None,)}:
        return text
    weeks = (listed(map(names.some_weeks, each), last="or") for each in choices)
    return tr("{section}, in {weeks}", section=text, weeks=listed(weeks))


def describe_reduction(section: Section, reduced: Section, names: TimeNames) -> str:
    if section.is_split and not _period_length(section, names):
        fewer = names.length(section.load_range[0] - reduced.load_range[0])
    else:
        fewer = counted(lesson_count(section, names) - lesson_count(reduced, names), "lesson")
    return tr(
        "give turma {name} {fewer} fewer, which leaves {lessons}",
        name=section.name,
        fewer=fewer,
        lessons=_lessons_text(reduced, names),
    )


def lesson_count(section: Section, names: TimeNames) -> int:
    """The most lessons that the section has. A school counts a double as two."""
    period = _period_length(section, names)
    return section.load_range[1] // period if period else section.most_lessons


def _period_length(section: Section, names: TimeNames) -> int | None:
    """The minutes of one lesson, if the section is a school's and so has a fixed number of them."""
    least, most = section.load_range
    size, unit = names.unit(most, *(lesson.minutes for lesson in section.lessons))
    return size if section.course and unit == "period" and least == most else None


def _lessons_text(section: Section, names: TimeNames) -> str:
    lengths = sorted((lesson.minutes for lesson in section.lessons), reverse=True)
    if period := _period_length(section, names):
        lessons = counted(lesson_count(section, names), "lesson")
        if section.is_split or set(lengths) <= {period}:
            return lessons
        if is_plain() and lengths == [2 * period]:
            return tr("{lessons} (one double)", lessons=lessons)
        if is_plain() and len(lengths) == 1:
            return tr("{lessons} (in a row)", lessons=lessons)
        blocks = "+".join(str(each // period) for each in lengths)
        return tr("{lessons} (as {blocks})", lessons=lessons, blocks=blocks)
    durations = Counter(sorted((lesson.duration for lesson in section.lessons), reverse=True))
    if section.is_split:
        return tr(
            "{load} in lessons of {lengths}",
            load=names.lengths(*section.load_range),
            lengths=listed(map(names.length, durations), last="or"),
        )
    kinds = [
        tr("{lessons} of {length}", lessons=counted(count, "lesson"), length=names.length(duration))
        for duration, count in durations.items()
    ]
    return listed(kinds) or counted(0, "lesson")


def _with_starts(text: str, section: Section, problem: Problem) -> str:
    if not all(lesson.starts for lesson in section.lessons):
        return tr("{section}, and a lesson's hor is empty", section=text)
    starts = sorted({start for lesson in section.lessons for start in lesson.starts})
    if not 0 < len(starts) <= _MOST_STARTS_LISTED:
        return text
    moments = listed(map(problem.time_names.moment, starts))
    return tr("{section}, starting only on {starts}", section=text, starts=moments)


def _with_rooms(text: str, section: Section, problem: Problem) -> str:
    choices = [own for lesson in section.lessons for own in problem.room_choices(section, lesson)]
    if not all(choices):
        return tr(
            "{section}, and none of its salas seats {students} students",
            section=text,
            students=section.students,
        )
    rooms = dict.fromkeys(room for choice in choices for room in choice)
    is_confined = len(rooms) == 1 or 0 < len(rooms) < len(problem.rooms)
    if (most := max((len(each.other_rooms) for each in section.lessons), default=0)) > 0:
        text = tr("{section}, in {rooms} at once", section=text, rooms=counted(most + 1, "sala"))
    if None in rooms or not is_confined:
        return text
    return tr("{section}, only in {rooms}", section=text, rooms=listed(rooms, _MOST_NAMES_LISTED))
