"""A timetable made by hand, in the names and lengths of a problem's own lessons."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from horarios_sat.formats.sheets.meaning.attendance import classes_in
from horarios_sat.formats.sheets.meaning.choices import with_choices
from horarios_sat.formats.sheets.meaning.hand_made import TaughtPeriod
from horarios_sat.formats.sheets.meaning.lesson_list import weeks_named
from horarios_sat.formats.sheets.meaning.roster import Roster, teachers_in, wrong_teacher
from horarios_sat.formats.sheets.meaning.school import TEACHER_SEPARATORS
from horarios_sat.formats.sheets.tables.rows import Row, read_together
from horarios_sat.formats.sheets.text.names import loose_key
from horarios_sat.formats.sheets.text.parts import part_in, part_key
from horarios_sat.formats.sheets.text.words import plain
from horarios_sat.model.language import tr
from horarios_sat.model.names import listed
from horarios_sat.model.parts import DOUBLE, Section, Subject
from horarios_sat.model.placement import Placement
from horarios_sat.model.time import DAY, Interval, at
from horarios_sat.model.weeks import Weeks
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution
from horarios_sat.rules.windows import LessonsWithin
from horarios_sat.school.bells import part_of_day


def matched(taught: Sequence[TaughtPeriod], problem: Problem) -> Solution:
    matcher = _Matcher(problem, taught)
    read_together(((each, [each.row]) for each in taught if each.is_lesson), matcher.place)
    written = Solution.of(matcher.lessons()).sections
    chosen = with_choices(problem, written)
    guessed = [
        each.name
        for each in problem.sections
        if len(problem.week_sets[each.name]) > 1 or each.professor_choices
        if list(chosen.get(each.name, ())) != list(written.get(each.name, ()))
    ]
    if guessed:
        cause = tr(
            "no week or no teacher is given for {names}, so one that fits is assumed",
            names=listed(guessed),
        )
        taught[0].row.anchor._replace(row=0).warn(cause)
    return Solution.of(each for own in chosen.values() for each in own)


class _Matcher:
    def __init__(self, problem: Problem, taught: Sequence[TaughtPeriod]) -> None:
        self._problem = problem
        self._classes = Roster("grupo")
        for name in [*(group.name for group in problem.groups), *problem.classes] if taught else ():
            self._classes.add(name, taught[0].row.anchor)
        self._periods: dict[str, list[Interval]] = {}
        self._placed: dict[str, dict[tuple[int, Weeks], Placement]] = {}
        self._unknown: list[Placement] = []

    def place(self, taught: TaughtPeriod) -> None:
        row = taught.row
        name, own = self._class(row)
        if name not in self._periods:
            self._periods[name] = _periods_of(own, self._problem)
        course = row.text("course")
        teachers = {loose_key(n) for names in teachers_in(row, TEACHER_SEPARATORS) for n in names}
        weeks = weeks_named(row, "week", self._problem) if self._problem.weeks > 1 else None
        choices = _called(course, name, own)
        if not choices and not (course and teachers):
            # A cell with a single name may give the teacher in place of the subject.
            choices = _taught_by(teachers or {loose_key(course)}, own)
        if choices and teachers and not _taught_by(teachers, choices) and choices[0].staff:
            cause = wrong_teacher(choices[0], row.text("professors"))
            row.anchor.grid.warnings.add(row.anchor.grid.place, cause)
        choices = _taught_by(teachers, choices) or choices
        room = row.text("rooms") or None
        choices = [each for each in choices if _room(each, room, self._problem) == room] or choices
        for start, end in self._hours(taught, self._periods[name]):
            lesson = Placement(
                f"{course} {name}", at(taught.day, 0, start), end - start, weeks=weeks
            )
            if not choices:
                self._unknown.append(lesson)
                continue
            section = max(choices, key=lambda each: self._suitability(each, lesson))
            lesson = lesson._replace(
                section=section.name,
                room=_room(section, room, self._problem),
                professors=_chosen(teachers or {loose_key(course)}, section),
            )
            self._placed.setdefault(section.name, {}).setdefault((lesson.start, weeks), lesson)

    def _class(self, row: Row) -> tuple[str, list[Section]]:
        """The row's class and its sections. If the row names a part, only those that it attends."""
        problem = self._problem
        if not (classes := classes_in(row)):
            attended = {name for group in problem.groups for name in group.sections}
            return "", [each for each in problem.sections if each.name not in attended]
        whole, label = part_in(classes[0])
        name = self._classes.find(classes[0])
        name, label = (name, row.text("part")) if name else (self._classes.find(whole), label)
        parts = problem.divisions.parts_of(name) if name and label else ()
        same = (each for each in parts if part_key(part_in(each)[1]) == part_key(label))
        if not name or (name != self._classes.find(classes[0]) and not parts):
            return classes[0], []
        name = next(same, name)
        return name, list(map(problem.section, problem.sections_of(Subject.group(name))))

    def _suitability(self, section: Section, lesson: Placement) -> tuple[bool, ...]:
        """How well the lesson suits the section, for choosing among sections of one subject.

        It must be of the lesson's weeks. Best is one already placed then, since a joint lesson is
        in both classes' grids. Next is one that still lacks lessons, and then one that may start
        then.
        """
        placed = self._placed.get(section.name, {})
        is_open = any(lesson.start in each.starts for each in section.lessons)
        return (
            not lesson.weeks
            or self._problem.canonical_weeks(lesson.weeks) in self._problem.week_sets[section.name],
            (lesson.start, lesson.weeks) in placed,
            sum(e.duration for e in placed.values()) < section.least_minutes,
            is_open,
        )

    def _hours(self, taught: TaughtPeriod, periods: Sequence[Interval]) -> Sequence[Interval]:
        slot = taught.slot
        if taught.hours:
            start, end = taught.hours
            if slot.end is None:
                return [(start, dict(periods).get(start, end))]
            inside = [(a, b) for a, b in periods if start <= a and b <= end]
            return (
                inside
                if inside and (inside[0][0], inside[-1][1]) == taught.hours
                else [taught.hours]
            )
        own = [each for each in periods if slot.shift in (None, part_of_day(each[0]))]
        if periods and len(own) < (slot.number or 0):
            raise taught.row.error("code", tr("there is no period number {n} then", n=slot.number))
        return [own[(slot.number or 0) - 1]] if own else [(0, 1)]

    def lessons(self) -> Iterator[Placement]:
        yield from self._unknown
        for name, placed in self._placed.items():
            periods = sorted(placed.values(), key=lambda each: (each.weeks or (), each.start))
            yield from _joined(periods, self._problem.section(name), self._problem)


def _periods_of(sections: Sequence[Section], problem: Problem) -> list[Interval]:
    """The periods of the day in which these sections may have a lesson."""
    lessons = {lesson for each in sections for lesson in each.lessons}
    spans = {(s % DAY, s % DAY + each.duration) for each in lessons for s in each.starts}
    named = [(each.start, each.end) for each in problem.time_names.periods]
    used = [(a, b) for a, b in named if any(c <= a and b <= d for c, d in spans)]
    shortest_ends = dict(sorted(spans, reverse=True))
    return used or sorted(shortest_ends.items())


def _called(course: str, name: str, sections: Sequence[Section]) -> list[Section]:
    """The sections of this subject, by its name or by an unambiguous short form like `Ed. Fís.`."""
    titles = {each.name: each.course or each.name.replace(name, "") for each in sections}
    key = loose_key(course)
    if same := [each for each in sections if key in map(loose_key, (titles[each.name], each.name))]:
        return same
    words = re.findall(r"\w+", plain(course))
    letters = words[0] if len(words) == 1 and len(key) < 4 else ()
    patterns = (r"\b" + r".*\b".join(each) for each in (words, letters) if each)
    for pattern in patterns:
        for find in (re.match, re.search):
            alike = [each for each in sections if find(pattern, plain(titles[each.name]))]
            if len({titles[each.name] for each in alike}) == 1:
                return alike
    return []


def _taught_by(teachers: set[str], sections: Sequence[Section]) -> list[Section]:
    """The sections that any of the teachers has. A grid often gives only a first name."""
    return [each for each in sections if any(_is_among(name, teachers) for name in each.staff)]


def _is_among(name: str, teachers: set[str]) -> bool:
    return not teachers.isdisjoint((loose_key(name), loose_key(name.split()[0])))


def _chosen(teachers: set[str], section: Section) -> list[str]:
    """The candidates that the cell names, unless it names more than can be chosen."""
    named = [
        n for n in section.candidates if _is_among(n, teachers) and n not in section.professors
    ]
    return named if named and len(named) <= len(section.choices_for(section.lessons[0])) else []


def _room(section: Section, written: str | None, problem: Problem) -> str | None:
    """The lesson's room: the written one, or the section's only possible one."""
    rooms = {room for each in section.lessons for room in problem.rooms_for(section, each)}
    same = (each for each in rooms if each and loose_key(each) == loose_key(written or ""))
    if match := next(same, None):
        return match
    if len(rooms) == 1 and (not written or None in rooms):
        return rooms.pop()
    return written


def _joined(
    periods: Sequence[Placement], section: Section, problem: Problem
) -> Iterator[Placement]:
    """Joins consecutive periods into long lessons, for as long as the section lacks those."""
    long = Counter(each.duration for each in section.lessons)
    rules = problem.hard_rules_on(Subject.section(section.name))
    counts = (
        each.least for each in rules if isinstance(each, LessonsWithin) and each.tag == DOUBLE
    )
    doubles, index = next(counts, len(periods)), 0
    while index < len(periods):
        first = last = periods[index]
        end = index
        for later in range(index + 1, len(periods)):
            pause = periods[later].start - periods[later - 1].end
            if pause > problem.changeover or periods[later].weeks != first.weeks:
                break
            duration = periods[later].end - first.start
            fits = any(e.duration == duration and first.start in e.starts for e in section.lessons)
            if fits and (doubles if section.is_split else long[duration]) > 0:
                last, end = periods[later], later
        long[last.end - first.start] -= 1
        if end > index:
            doubles -= 1
        yield first._replace(duration=last.end - first.start)
        index = end + 1
