"""What makes a problem well formed, however it was built."""

from collections.abc import Iterator, Sequence
from itertools import chain, islice

from horarios_sat.model import sizes
from horarios_sat.model.errors import InputError, Source, located, suggestion
from horarios_sat.model.language import marked, tr
from horarios_sat.model.names import name_key, term
from horarios_sat.model.parts import Lesson, Section, Subject, is_whole
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import DAY
from horarios_sat.rules.base import Rule, week_flaws

# Where something is wrong, and what is wrong with it.
Flaw = tuple[Source | None, str]

GRADED_NEEDS_WEIGHT = marked("cada and quadratico are for soft rules; add a peso")
WEEKS_IN_A_LOAD = marked(
    "with a carga, all lessons run in the same weeks; put semanas on the turma"
)
DIVISION_OF_NOTHING = marked("a divisao needs parteDe, the grupo that it divides")


def validate(problem: ProblemData, rules: Sequence[Rule]) -> None:
    """Raises `InputError` with the flaws that the first failing step finds."""
    # Each step relies on what the one before has established.
    for step in (
        _sizes(problem),
        _names(problem),
        _time_names(problem),
        _references(problem, rules),
        _divisions(problem),
        _rules(problem, rules),
    ):
        flaws = [located(*flaw) for flaw in islice(step, sizes.MAX_ERRORS)]
        if flaws:
            raise InputError(*dict.fromkeys(flaws))


def _sizes(problem: ProblemData) -> Iterator[Flaw]:
    if not is_whole(problem.days, 1, sizes.MAX_DAYS):
        yield (
            None,
            tr(
                "the number of days must be from 1 to {most}, not {days!r}",
                most=sizes.MAX_DAYS,
                days=problem.days,
            ),
        )
        return
    if not is_whole(problem.weeks, 1, sizes.MAX_WEEKS):
        cause = tr(
            "the number of weeks must be from 1 to {most}, not {weeks!r}",
            most=sizes.MAX_WEEKS,
            weeks=problem.weeks,
        )
        yield None, cause
        return
    if not is_whole(problem.changeover, 0, DAY):
        yield (
            None,
            tr(
                "the changeover must be from 0 to {day} minutes, not {changeover!r}",
                day=DAY,
                changeover=problem.changeover,
            ),
        )
    if not is_whole(problem.scale, 1):
        yield (
            None,
            tr("escala must be a whole number, 1 or more, not {scale!r}", scale=problem.scale),
        )
    lessons = starts = 0
    for section in problem.sections:
        if flaws := [*_section_flaws(section, problem.days), *_choice_flaws(section, problem)]:
            yield from (
                (section.source, f"{Subject.section(section.name)}: {flaw}") for flaw in flaws
            )
            continue
        lessons += section.most_lessons
        starts += sum(len(lesson.starts) for lesson in section.lessons)
        if lessons > sizes.MAX_LESSONS or starts > sizes.MAX_STARTS:
            most = tr(
                "{most:,} lessons and {starts:,} starts in all",
                most=sizes.MAX_LESSONS,
                starts=sizes.MAX_STARTS,
            )
            yield section.source, tr("the problem is too large: the limits are {most}", most=most)
            return
    for room in problem.rooms:
        if room.building is not None and not _is_a_name(room.building):
            yield (
                room.source,
                tr("{building!r} cannot be the name of a predio", building=room.building),
            )
        for capacity in (room.capacity, room.places):
            if capacity is not None and not is_whole(capacity):
                yield (
                    room.source,
                    tr(
                        "sala {room}: a capacity of {capacity!r} is not a count",
                        room=room.name,
                        capacity=capacity,
                    ),
                )


def _section_flaws(section: Section, days: int) -> Iterator[str]:
    if not is_whole(section.students):
        yield tr("{students!r} is not a number of students", students=section.students)
    if section.is_split:
        least, most = section.load_range
        if not (is_whole(least) and is_whole(most, least, sizes.MAX_DAYS * DAY)):
            yield tr("a carga cannot be {load!r} minutes", load=section.load)
    for lesson in section.lessons:
        yield from (
            tr("{tag!r} cannot be an etiqueta", tag=tag)
            for tag in lesson.tags
            if not _is_a_name(tag)
        )
        if lesson.worth is not None and not section.is_split:
            yield tr("vale says what a lesson counts for in a carga, and it has none")
        elif lesson.worth is not None and not is_whole(lesson.worth, 1):
            yield tr("a lesson cannot count for {worth!r} minutes", worth=lesson.worth)
        if not is_whole(lesson.duration, 1, sizes.MAX_DAYS * DAY):
            yield tr("a lesson cannot last {duration!r} minutes", duration=lesson.duration)
        # The starts are sorted, so only the first and the last can be out of range.
        for start in (*lesson.starts[:1], *lesson.starts[-1:]):
            if not is_whole(start, 0, days * DAY - 1):
                yield tr(
                    "the start {start!r} is not a minute of the {days} days", start=start, days=days
                )


def _choice_flaws(section: Section, problem: ProblemData) -> Iterator[str]:
    """What is wrong with the weeks, the candidates or the other rooms of a section."""
    parts: list[Section | Lesson] = [section, *section.lessons]
    for part in parts:
        if part.weeks is not None and part.week_choices:
            yield tr("it has both its weeks and a choice of them; give only one")
        for weeks in part.week_choices if part.weeks is None else [part.weeks]:
            yield from week_flaws(weeks, problem)
        for candidates, role, worth in part.professor_choices:
            if not any(candidates):
                yield tr("a choice of professor has no candidate")
            if role is not None and not _is_a_name(role):
                yield tr("{role!r} cannot be a papel", role=role)
            if worth is not None and not is_whole(worth):
                yield tr("a lesson cannot count for {worth!r} minutes", worth=worth)
    for name in filter(problem.supervisors.__contains__, section.professors):
        if name in section.candidates:
            yield tr(
                "supervisor {name} is both its prof and a candidate; write umDe({name}) instead",
                name=name,
            )
    for lesson in section.lessons:
        if section.is_split and lesson.has_own_weeks:
            yield tr(WEEKS_IN_A_LOAD)
        if lesson.other_rooms and not all(lesson.other_rooms):
            yield tr("a choice of another sala has no candidate")


def _divisions(problem: ProblemData) -> Iterator[Flaw]:
    for group in problem.groups:
        if group.division is None:
            continue
        if not _is_a_name(group.division):
            yield group.source, tr("{name!r} cannot be a divisao", name=group.division)
        elif not group.part_of:
            yield group.source, tr(DIVISION_OF_NOTHING)
        elif group.name in problem.divisions.above(group.name):
            yield group.source, tr("grupo {name} is a part of itself", name=group.name)
        elif len(problem.divisions.above(group.name)) > sizes.MAX_WHOLES:
            cause = tr("a grupo can be a part of at most {most} others", most=sizes.MAX_WHOLES)
            yield group.source, cause


def _names(problem: ProblemData) -> Iterator[Flaw]:
    for kind, names in (
        ("turma", [(section.name, section.source) for section in problem.sections]),
        (
            "grupo",
            [
                *((name, None) for name in problem.classes),
                *((g.name, g.source) for g in problem.groups),
            ],
        ),
        ("sala", [(room.name, room.source) for room in problem.rooms]),
        ("prof", [(n, None) for n in dict.fromkeys((*problem.professors, *problem.supervisors))]),
    ):
        seen: set[str] = set()
        for name, source in names:
            if not _is_a_name(name):
                yield (
                    source,
                    tr("{name!r} cannot be the name of a {kind}", name=name, kind=term(kind)),
                )
            elif name_key(name) in seen:
                yield (
                    source,
                    tr(
                        "{kind} '{name}' is defined twice (names match whatever their case)",
                        kind=term(kind),
                        name=name,
                    ),
                )
            else:
                seen.add(name_key(name))


def _time_names(problem: ProblemData) -> Iterator[Flaw]:
    days, periods = problem.time_names.days, problem.time_names.periods
    if days and len(days) != problem.days:
        yield (
            None,
            tr(
                "there are {days} days, but names for {named}",
                days=problem.days,
                named=len(days),
            ),
        )
    weeks = problem.time_names.weeks
    if weeks and len(weeks) != problem.weeks:
        yield (
            None,
            tr(
                "there are {weeks} weeks, but names for {named}",
                weeks=problem.weeks,
                named=len(weeks),
            ),
        )
    for name in weeks:
        if not _is_a_name(name):
            yield None, tr("{name!r} cannot be the name of a week", name=name)
    for name in (*days, *(each.name for each in periods if each.name != "")):
        if not _is_a_name(name):
            yield None, tr("{name!r} cannot be the name of a day or a period", name=name)
    free_from = 0
    for name, start, end in periods:
        if not (is_whole(start, free_from) and is_whole(end, start + 1, DAY)):
            yield (
                None,
                tr("period '{name}' must lie within a day, after the one before it", name=name),
            )
            return
        free_from = end


def _is_a_name(name: object) -> bool:
    return isinstance(name, str) and len(name.splitlines()) == 1


def _references(problem: ProblemData, rules: Sequence[Rule]) -> Iterator[Flaw]:
    known = {
        "turma": {section.name for section in problem.sections},
        "grupo": {group.name for group in problem.groups},
        "sala": {room.name for room in problem.rooms},
    }

    def unknown(kind: str, name: str) -> str:
        return tr(
            "no {kind} is called '{name}'{hint}",
            kind=term(kind),
            name=name,
            hint=suggestion(name, sorted(known[kind])),
        )

    for group in problem.groups:
        for name in group.sections:
            if name not in known["turma"]:
                yield group.source, unknown("turma", name)
        for name in group.part_of if group.division is not None else ():
            if name not in known["grupo"]:
                yield group.source, unknown("grupo", name)
    for copy in problem.rooms:
        if copy.copy_of is not None and copy.copy_of not in known["sala"]:
            yield copy.source, unknown("sala", copy.copy_of)
        elif problem.room(copy.original).copy_of is not None:
            yield (
                copy.source,
                tr("sala {copy} is a copy of a copy; name the original", copy=copy.name),
            )
    for section in problem.sections:
        for lesson in section.lessons:
            for room in chain(lesson.rooms or (), *lesson.other_rooms):
                if room is not None and room not in known["sala"]:
                    yield section.source, unknown("sala", room)
    for rule in rules:
        for kind, name, number in rule.subjects:
            if kind in known and name not in known[kind]:
                yield rule.source, unknown(kind, name)
            elif number is not None:
                lessons = len(problem.section(name).lessons) if kind == "turma" else 0
                if not is_whole(number, 1, lessons):
                    yield (
                        rule.source,
                        tr(
                            "{kind} {name} has no lesson {number}",
                            kind=term(kind),
                            name=name,
                            number=number,
                        ),
                    )


def _rules(problem: ProblemData, rules: Sequence[Rule]) -> Iterator[Flaw]:
    for rule in rules:
        if rule.weight is not None and not is_whole(rule.weight):
            yield (
                rule.source,
                tr("peso must be a whole number, 0 or more, not {weight!r}", weight=rule.weight),
            )
        if rule.per is not None and not is_whole(rule.per, 1):
            yield (
                rule.source,
                tr("cada must be a whole number, 1 or more, not {per!r}", per=rule.per),
            )
        if rule.weight is None and (rule.per is not None or rule.squared):
            yield rule.source, f"{rule.called}: {tr(GRADED_NEEDS_WEIGHT)}"
        for flaw in (*week_flaws(rule.weeks, problem), *rule.flaws(problem)):
            yield rule.source, f"{rule.called}: {flaw}"
