"""What changed for each person, and who is free to cover, against brute force on drawn schools."""

import random
from collections import Counter
from typing import NamedTuple

import pytest

import horarios_sat as h
from horarios_sat.analysis.cover import vacancies
from horarios_sat.analysis.meetings import meetings_of
from horarios_sat.analysis.week_changes import changed_weeks
from horarios_sat.formats.hor.document import Document
from horarios_sat.formats.hor.project import Project
from horarios_sat.formats.hor.versions import Version, format_version, read_version, teaching_of

TEACHERS, CLASSES, WEEKS = ["Ana", "Rui", "Eva", "Ivo", "Gil"], ["6A", "6B", "7A"], (1, 2)
COURSES, ROOMS, DAYS, HOURS = ["Arte", "Mat", "Geo"], [None, "r1", "r2"], (1, 2), (7, 8, 9, 10)
FRAME = "dias:2 semanas:2 r1:sala() r2:sala() " + " ".join(
    [*(f"p{n}:periodo({n}#{n + 1})" for n in HOURS), *(f"{name}:prof()" for name in TEACHERS)]
)


class DrawnLesson(NamedTuple):
    """A section of one lesson. If it `is_chosen`, the solver gave it its teacher."""

    course: str
    group: str
    teacher: str
    is_chosen: bool
    day: int
    hour: int
    periods: int
    room: str | None
    weeks: tuple[int, ...]

    def slots(self):
        return [(w, self.day, self.hour + n) for w in self.weeks for n in range(self.periods)]


def drawn(rng):
    who = rng.choice(COURSES), rng.choice(CLASSES), rng.choice(TEACHERS[:-1]), rng.random() < 0.3
    when = rng.choice(DAYS), rng.choice(HOURS[:-1]), rng.choice([1, 1, 2])
    return DrawnLesson(*who, *when, rng.choice(ROOMS), rng.choice([WEEKS, WEEKS, (1,), (2,)]))


def changed(rng, lesson):
    other = drawn(rng)
    fields = rng.sample(DrawnLesson._fields, rng.choice([0, 0, 0, 0, 1, 2]))
    return lesson._replace(**{name: getattr(other, name) for name in fields})


def school(lessons, rules=""):
    records, placed = [FRAME, rules], []
    for name, each in lessons.items():
        teacher = f"umDe({' '.join(TEACHERS)})" if each.is_chosen else each.teacher
        lesson = f"aula(dur:{60 * each.periods} hor:1..2#7#0)"
        records.append(f"{name}:turma(disciplina:{each.course} prof:{teacher} aulas:{lesson})")
        when = h.at(each.day, each.hour), 60 * each.periods
        chosen = [each.teacher] * each.is_chosen
        placed.append(h.Placement(name, *when, each.room, weeks=each.weeks, professors=chosen))
    for group in CLASSES:
        own = " ".join(name for name, each in lessons.items() if each.group == group)
        records.append(f"'{group}':grupo([{own}])")
    return Project(Document.parse("\n".join(records))), h.Solution.of(placed)


def week_by_brute_force(lessons, name):
    return Counter(
        (slot, each.course, each.group, each.teacher, each.room)
        for each in lessons.values()
        if name in (each.teacher, each.group)
        for slot in each.slots()
    )


def week_from(meetings):
    return Counter(
        (
            (week, e.day, e.hours[0] // 60),
            e.title,
            *e.groups,
            *e.professors,
            min(e.rooms, default=None),
        )
        for e in meetings
        for week in e.weeks or WEEKS
    )


@pytest.mark.parametrize("seed", range(40))
def test_a_persons_changes_turn_their_old_week_into_their_new_one(seed):
    rng = random.Random(seed)
    old = {f"t{n}": drawn(rng) for n in range(10)}
    new = {name: changed(rng, each) for name, each in old.items() if rng.random() < 0.95}
    new |= {f"u{n}": drawn(rng) for n in range(rng.randrange(2))}
    (then, published), (now, current) = school(old), school(new)
    text = format_version(Version("v", published, teaching_of(then.problem)))
    version = read_version(Document.parse(text).statements[0])
    before = meetings_of(now.problem, version.timetable, version.teaching)
    weeks = {e.subject.name: e for e in changed_weeks(before, meetings_of(now.problem, current))}
    for name in TEACHERS + CLASSES:
        had, has = week_by_brute_force(old, name), week_by_brute_force(new, name)
        assert (name in weeks) == bool(had or has)
        if week := weeks.get(name):
            gone = week_from(each for change in week.changes for each in change.before)
            come = week_from(each for change in week.changes for each in change.after)
            assert week_from(week.meetings) == has
            assert gone <= had and had - gone + come == has
            assert bool(week.changes) == (had != has)


@pytest.mark.parametrize("seed", range(40))
def test_those_offered_are_just_those_who_are_free_and_the_best_come_first(seed):
    rng = random.Random(seed)
    lessons = {f"t{n}": drawn(rng) for n in range(12)}
    absent, day, week = rng.sample(TEACHERS[:-1], 2), rng.choice(DAYS), rng.choice(WEEKS)
    rules, closed = [], set()
    for name in TEACHERS:
        hour, only = rng.choice(HOURS), rng.choice(WEEKS)
        times = f"[{day}#{hour}#{hour + 1}]"
        rule, weeks = rng.choice(
            [
                (f"restr(prof:{name} impossiveis:{times})", WEEKS),
                (f"restr(prof:{name} impossiveis:{times} semanas:[{only}])", [only]),
                (f"bloqueio(prof:{name} em:{times})", WEEKS),
                (f"pref(prof:{name} indesejados:{times})", ()),
            ]
        )
        rules.append(rule)
        closed |= {(name, (each, day, hour)) for each in weeks}
    closed |= {(each.teacher, slot) for each in lessons.values() for slot in each.slots()}

    def rank(name, lesson):
        own = [each for each in lessons.values() if each.teacher == name]
        return (
            all(each.course != lesson.course for each in own),
            all(each.group != lesson.group for each in own),
            all(each.day != day or week not in each.weeks for each in own),
        )

    project, timetable = school(lessons, "\n".join(rules))
    found = vacancies(project, meetings_of(project.problem, timetable), absent, day, week)
    assert sorted((e.meeting.start, e.meeting.title) for e in found) == sorted(
        (h.at(day, slot[2]), each.course)
        for each in lessons.values()
        for slot in each.slots()
        if each.teacher in absent and slot[:2] == (week, day)
    )
    for meeting, substitutes in found:
        slot, names = (week, day, meeting.hours[0] // 60), [each.name for each in substitutes]
        assert set(names) == {n for n in TEACHERS if n not in absent and (n, slot) not in closed}
        ranks = [rank(name, lessons[meeting.section]) for name in names]
        assert ranks == sorted(ranks)
        assert ranks == [(not e.knows_course, not e.groups, not e.that_day) for e in substitutes]
