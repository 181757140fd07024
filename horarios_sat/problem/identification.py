"""Works out which of the problem's lessons a timetable has, and how it differs from them."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from typing import NamedTuple

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.errors import suggestion
from horarios_sat.model.language import tr
from horarios_sat.model.names import counted, listed, name_key, range_text
from horarios_sat.model.parts import Lesson, Section
from horarios_sat.model.placement import LeftOut, Placement, in_time_order
from horarios_sat.model.time_names import TimeNames
from horarios_sat.problem.fault import Fault, as_shown, without_number
from horarios_sat.problem.matching import arranged_professors, arranged_rooms, match_lessons
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution
from horarios_sat.rules.base import outside


def identify(problem: Problem, timetable: Solution) -> tuple[Agenda, list[Fault]]:
    """Works out which of the problem's lessons each placement is, and what does not match."""
    known = {name_key(section.name): section for section in problem.sections}
    rooms = {name_key(room.name): room.name for room in problem.rooms}
    professors = {name_key(name): name for name in problem.professors}
    given: dict[str, list[Placement]] = {section.name: [] for section in problem.sections}
    faults = []
    stated = problem.upgrade(problem, timetable.sections) if problem.upgrade else timetable.sections
    for name, lessons in stated.items():
        section = known.get(name_key(name))
        if section is None:
            hint = suggestion(name, given)
            message = tr("no turma is called '{name}'{hint}", name=name, hint=hint)
            faults.append(Fault(message, None, (), lessons=lessons))
            continue
        given[section.name] += (
            Placement(
                section.name,
                each.start,
                each.duration,
                _spelt(each.room, rooms),
                each.number,
                weeks=each.weeks and problem.canonical_weeks(each.weeks),
                professors=each.professors and [_spelt(e, professors) for e in each.professors],
                other_rooms=each.other_rooms and [_spelt(e, rooms) for e in each.other_rooms],
            )
            for each in lessons
        )
    claimed: dict[str, list[LeftOut]] = {}
    for each in timetable.left_out:
        claimed.setdefault(name_key(each.section), []).append(each)
    sections, left_out = {}, list[LeftOut]()
    for key, section in known.items():
        found = identify_section(problem, section, given[section.name], claimed.get(key, ()))
        sections[section.name] = found.lessons
        left_out += found.left_out
        faults += found.faults
    return Agenda(problem, sections, left_out), faults


def _spelt(name: str | None, spellings: Mapping[str, str]) -> str | None:
    return name and spellings.get(name_key(name), name)


class IdentifiedSection(NamedTuple):
    lessons: list[Placement]
    left_out: list[LeftOut]
    faults: list[Fault]


def identify_section(
    problem: Problem,
    section: Section,
    lessons: Sequence[Placement],
    claimed: Sequence[LeftOut] = (),
) -> IdentifiedSection:
    """Numbers a section's placements. One that fits no lesson stands in for a missing one.

    A missing lesson is a fault, unless the timetable has `claimed` to leave out one like it.
    """
    matched, strays, missing = match_lessons(problem, section, lessons)
    faults = []

    def report(message: str, *at_fault: Placement) -> None:
        shown = as_shown(problem, at_fault)
        faults.append(Fault(message, section.source, (section.name,), lessons=shown))

    names = problem.time_names
    if section.professor_choices or section.week_choices:
        matched = _in_one_order(section, matched)
        for message in _unlike_choices(section, matched, names):
            report(message, *in_time_order(matched))
    for stray in strays:
        if not missing:
            matched.append(without_number(stray))
            report(_extra_text(section, stray, names), matched[-1])
            continue
        number = _most_alike(section, stray, missing)
        if not section.is_split:
            missing.remove(number)
        matched.append(stray._replace(number=number))
        for message in _differences(problem, section, stray, number):
            report(message, matched[-1])
    minutes = sum(map(Agenda(problem, {}).minutes, matched)) if section.is_split else 0
    least, most = section.load_range if section.is_split else (0, 0)
    left_out = []
    for each in claimed:
        alike = [n for n in missing if section.lessons[n - 1].duration == each.duration]
        if section.is_split:
            alike = [n for n in alike if minutes + section.lessons[n - 1].minutes <= most]
        if alike:
            number = each.number if each.number and each.number in alike else alike[0]
            left_out.append(LeftOut(section.name, each.duration, number))
            if section.is_split:
                minutes += section.lessons[number - 1].minutes
            else:
                missing.remove(number)
    if section.is_split and outside(minutes, least, most):
        message = tr(
            "turma {section} has {load} of lessons, but the timetable has {minutes}",
            section=section.name,
            load=range_text(least, most, "minute"),
            minutes=minutes,
        )
        report(message, *in_time_order(matched))
    for number in () if section.is_split else missing:
        length = names.length(section.lessons[number - 1].duration)
        report(
            tr("turma {section} lacks a lesson of {length}", section=section.name, length=length)
        )
    return IdentifiedSection(in_time_order(matched), left_out, faults)


def _in_one_order(section: Section, lessons: list[Placement]) -> list[Placement]:
    """The lessons, with the section's chosen professors in the first lesson's order."""
    count = len(section.professor_choices)
    first = lessons[0].professors[:count] if lessons else ()
    return [
        each._replace(professors=(*first, *each.professors[count:]))
        if Counter(each.professors[:count]) == Counter(first)
        else each
        for each in lessons
    ]


def _unlike_choices(
    section: Section, lessons: Sequence[Placement], names: TimeNames
) -> Iterator[str]:
    """What is chosen for a whole section must be the same in all its lessons."""
    count = len(section.professor_choices)
    teams = dict.fromkeys(tuple(each.professors[:count]) for each in lessons)
    if len(teams) > 1:
        yield tr(
            "turma {section} must have the same professors in all its lessons, but has {who}",
            section=section.name,
            who=listed({name or tr("nobody"): None for team in teams for name in team}),
        )
    following = (e for e in lessons if not section.lessons[(e.number or 1) - 1].has_own_weeks)
    if len(weeks := dict.fromkeys(each.weeks for each in following)) > 1:
        yield tr(
            "turma {section} must run in the same weeks in all its lessons, but has {weeks}",
            section=section.name,
            weeks=listed(map(names.some_weeks, weeks)),
        )


def _extra_text(section: Section, stray: Placement, names: TimeNames) -> str:
    return tr(
        "{shown} is extra: the turma has {lessons}",
        shown=stray.describe(names),
        lessons=counted(len(section.lessons), "lesson"),
    )


def _most_alike(section: Section, stray: Placement, missing: Sequence[int]) -> int:
    """The missing lesson that best fits the placement: by number, then length, then start."""

    def unlikeness(number: int) -> tuple[bool, bool, bool]:
        lesson = section.lessons[number - 1]
        return (
            number != stray.number,
            lesson.duration != stray.duration,
            stray.start not in lesson.starts,
        )

    return min(missing, key=unlikeness)


def _differences(
    problem: Problem, section: Section, stray: Placement, number: int
) -> Iterator[str]:
    """Each reason why the placement cannot be the section's lesson of that number."""
    shown = stray.describe(problem.time_names)
    lesson = section.lessons[number - 1]
    if stray.number not in (None, number):
        yield tr(
            "{shown} cannot be num {number}, which is taken or does not exist",
            shown=shown,
            number=stray.number,
        )
    if lesson.duration != stray.duration:
        yield tr(
            "{shown} lasts {duration} minutes, but should last {right}",
            shown=shown,
            duration=stray.duration,
            right=lesson.duration,
        )
    if stray.start not in lesson.starts:
        yield tr("{shown} starts at a time that its hor does not list", shown=shown)
    if stray.weeks not in (possible := problem.weeks_for(section, lesson)):
        right = listed(map(problem.time_names.some_weeks, possible), last="or")
        yield tr("{shown} should run in {right}", shown=shown, right=right)
    if arranged_professors(problem, section, lesson, stray) is None:
        yield _professors_fault(shown, section, lesson)
    if arranged_rooms(problem, section, lesson, stray) is None:
        if lesson.other_rooms or stray.other_rooms:
            rooms = listed(map(_one_of, problem.room_choices(section, lesson)))
            yield tr(
                "{shown} should take these salas, each once: {rooms}", shown=shown, rooms=rooms
            )
        else:
            yield f"{shown} {_room_fault(problem, section, stray)}"


def _one_of(names: Sequence[str | None]) -> str:
    text = listed((name or "nil" for name in names), 4, last="or")
    return f"({text})" if len(names) > 1 else text


def _professors_fault(shown: str, section: Section, lesson: Lesson) -> str:
    if not (choices := section.choices_for(lesson)):
        return tr("{shown} names a professor who does not teach it", shown=shown)
    who = listed(_one_of(each.candidates) for each in choices)
    return tr("{shown} should name these professors, each once: {who}", shown=shown, who=who)


def _room_fault(problem: Problem, section: Section, lesson: Placement) -> str:
    if lesson.room is None:
        return tr("needs a sala")
    room = next((room for room in problem.rooms if room.name == lesson.room), None)
    if room is None:
        return tr(
            "is in an unknown sala{hint}",
            hint=suggestion(lesson.room, (r.name for r in problem.rooms)),
        )
    if not room.seats(section.students):
        return tr(
            "has {students} students, but the sala seats {capacity}",
            students=section.students,
            capacity=room.capacity,
        )
    return tr("is in a sala that it may not use")
