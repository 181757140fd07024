"""A checked timetable, arranged as the weekly grids that every export shows."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from functools import cached_property
from itertools import pairwise
from typing import Literal, NamedTuple

from horarios_sat.analysis.meetings import halves
from horarios_sat.model.agenda import Agenda
from horarios_sat.model.parts import Subject, SubjectKind
from horarios_sat.model.placement import Placement
from horarios_sat.model.subjects import subjects_of
from horarios_sat.model.time import DAY, Interval, clock, day_of
from horarios_sat.model.weeks import share_a_week
from horarios_sat.problem.check import Verdict, check
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution
from horarios_sat.publish.colours import Colour, colours_of
from horarios_sat.publish.labels import Labels
from horarios_sat.publish.left_out import left_out_texts
from horarios_sat.publish.side_by_side import SideBySide

_MOST_SIDE_BY_SIDE = 3
_MOST_COLUMNS = 4
_MOST_GROUPS_NAMED = 3
_SCHOOL_LABELS = {"grupo": "classes", "prof": "teachers"}
_FRIDAY, _SUNDAY = 5, 7


class SubjectWeek(NamedTuple):
    """The lessons of one professor, cohort, section or room, which make one grid."""

    subject: Subject
    lessons: Sequence[Placement]


class BoxLines(NamedTuple):
    """The text of a lesson's box in a page. Its `tags` or `details` may be empty."""

    name: str
    tags: str
    details: str


class Publication:
    """A timetable with all that is needed to show it: its verdict, days, words and colours.

    With `only`, it holds just that subject's lessons. A caller that has already checked the
    timetable may pass the `verdict`. Unless it is `dated`, it bears the date on which it is shown.
    """

    def __init__(
        self,
        problem: Problem,
        timetable: Solution,
        labels: Labels,
        title: str,
        only: Subject | None,
        verdict: Verdict | None = None,
        dated: date | None = None,
    ) -> None:
        self.problem = problem
        self.labels = labels
        self.title = title or problem.school_name or labels["title"]
        self._dated = dated
        self.verdict = verdict = verdict or check(problem, timetable)
        self.agenda = Agenda(problem, verdict.solution.sections, verdict.solution.left_out)
        self.only = only
        self.lessons = self.agenda.of(only) if only else verdict.solution.lessons
        self.days = self._days()
        self.is_a_school = any(each.course for each in problem.sections)
        self.side_by_side = SideBySide(problem)

    @cached_property
    def colours(self) -> Mapping[str, Colour]:
        return colours_of(self.problem)

    def _days(self) -> Sequence[int]:
        """The columns of a grid. A week of seven unnamed days drops its idle Friday to Sunday."""
        problem, used = self.problem, {lesson.day for lesson in self.lessons}
        days = range(1, max([problem.days, *used]) + 1)
        if len(days) != _SUNDAY or problem.time_names.days:
            return days
        start_lists = {lesson.starts for each in problem.sections for lesson in each.lessons}
        used |= {day_of(start) for starts in start_lists for start in starts}
        weekend = [day for day in days if day >= _FRIDAY and day not in used]
        # The week begins after its weekend, so that one from Sunday to Thursday is in that order.
        last_off = max(weekend, default=0)
        return [day for day in (*days[last_off:], *days[:last_off]) if day not in weekend]

    def day(self, day: int) -> str:
        names = self.problem.time_names
        return names.day(day) if names.days else self.labels.day(day)

    def heading(self, kind: SubjectKind) -> str:
        return self.labels[_SCHOOL_LABELS.get(kind, kind) if self.is_a_school else kind]

    def hours(self, start: int, end: int) -> str:
        """The clock times, or the periods' names where the problem has no real clock."""
        names = self.problem.time_names
        label = "" if names.clock else names.label(start, end)
        return label or f"{two_digit_clock(start)}–{two_digit_clock(end)}"

    def period(self, start: int, end: int) -> list[str]:
        """The lines that head a row: the period's name, if it has one, and its hours."""
        lines = (self.problem.time_names.label(start, end), self.hours(start, end))
        return list(dict.fromkeys(filter(None, lines)))

    def rows(self, weeks: Sequence[SubjectWeek]) -> list[Interval]:
        """The rows of a grid for these weeks, in minutes of the day.

        They cover the lessons and every period that could have one, and are cut wherever a lesson
        or a period starts or ends. The short pause between two periods gets no row.
        """
        problem, periods = self.problem, self.problem.time_names.periods
        spans = {_in_day(each.start, each.duration) for week in weeks for each in week.lessons}
        if periods:
            required = {lesson for week in weeks for _, lesson in problem.lessons_of(week.subject)}
            possible = spans | {
                _in_day(start, lesson.duration) for lesson in required for start in lesson.starts
            }
            spans |= {
                (period.start, period.end)
                for period in periods
                if any(start < period.end and period.start < end for start, end in possible)
            }
        changeovers = {
            (earlier.end, later.start)
            for earlier, later in pairwise(periods)
            if later.start - earlier.end <= problem.changeover
        } - spans
        edges = sorted({edge for span in spans for edge in span})
        return [
            (top, bottom)
            for top, bottom in pairwise(edges)
            if any(start <= top < end for start, end in spans) and (top, bottom) not in changeovers
        ]

    def running(self, week: SubjectWeek, day: int, row: Interval) -> list[Placement]:
        """The lessons in one cell of a grid: those under way when its row begins."""
        top, _ = row
        lessons = self.agenda.by_day(week.subject).get(day, ())
        running = [each for each in lessons if 0 <= top - each.start % DAY < each.duration]
        return self.side_by_side.in_order(running, week.subject)

    def columns(self, week: SubjectWeek, day: int) -> int:
        """How many columns a table gives that day, so that weeks and parts stand side by side."""
        if not self.side_by_side.is_possible:
            return 1
        lessons, most = self.agenda.by_day(week.subject).get(day, ()), 1
        for start in {each.start for each in lessons}:
            at_once = [each for each in lessons if each.start <= start < each.end]
            if self.side_by_side.any_among(at_once, week.subject):
                most = max(most, len(at_once))
        return min(most, _MOST_COLUMNS)

    def halves(self, lesson: Placement) -> list[Placement]:
        return halves(self.problem, lesson)

    @property
    def flaw(self) -> Literal["faulty", "partial"] | None:
        """The key of the label that says why the timetable is not whole and valid, if it is not."""
        if self.verdict.faults:
            return "faulty"
        return "partial" if self.agenda.left_out else None

    @property
    def date_text(self) -> str:
        return self.labels.date(self._dated or date.today())

    @property
    def dateline(self) -> str:
        """The school's name, any title that does not already say it, and the date."""
        school = self.problem.school_name or ""
        return " · ".join([*([] if school in self.title else [school]), self.title, self.date_text])

    @property
    def caption(self) -> str:
        """The text at the top of each printed page, which warns of a flaw."""
        return f"{self.dateline} · {self.labels[self.flaw]}" if self.flaw else self.dateline

    def left_out(self, subject: Subject | None) -> list[str]:
        return left_out_texts(self.agenda, subject)

    @property
    def lessons_a_week(self) -> str:
        """Their number, or its range if the weeks differ. A double counts as two."""
        by_weeks = Counter(each.weeks for lesson in self.lessons for each in self.halves(lesson))
        counts = {
            sum(count for weeks, count in by_weeks.items() if share_a_week(weeks, (week,)))
            for week in range(1, self.problem.weeks + 1)
        }
        return f"{min(counts)}–{max(counts)}" if len(counts) > 1 else str(min(counts))

    def professors(self, lesson: Placement) -> Sequence[str]:
        """The section's own professors, and those that were chosen for the lesson."""
        return self.agenda.professors(lesson)

    def groups(self, lesson: Placement) -> Sequence[str]:
        return self.side_by_side.groups(lesson)

    def lines(self, lesson: Placement, kind: SubjectKind) -> list[str]:
        """A lesson's text in a grid of this kind: its name, then what the title does not say."""
        name = self.problem.section(lesson.section).course or lesson.section
        details = []
        if kind == "prof" or (kind == "sala" and self.is_a_school):
            groups = [each for each in self.groups(lesson) if f" {each} " not in f" {name} "]
            if len(groups) <= _MOST_GROUPS_NAMED:
                details.append(", ".join(groups))
        if kind != "prof":
            details.append(", ".join(self.professors(lesson)))
        if kind != "sala" or len(lesson.rooms) > 1:
            details.append(", ".join(lesson.rooms))
        return [name, *filter(None, details)]

    def box_lines(self, lesson: Placement, subject: Subject) -> BoxLines:
        name, *details = self.lines(lesson, subject.kind)
        tags = self.side_by_side.tags(lesson, subject, in_short=True)
        # A part is often named after the subject that it takes.
        tags = [each for each in tags if each != name]
        return BoxLines(name, " · ".join(tags), " · ".join(details))

    def spoken_name(self, lesson: Placement, subject: Subject) -> str:
        """What a screen reader says of a lesson, since it cannot tell where the box stands."""
        name, *details = self.lines(lesson, subject.kind)
        # The day goes last, so that the name begins with the text that the box shows.
        when = [*self.period(lesson.start, lesson.end), self.day(lesson.day)]
        return ", ".join([name, *self.side_by_side.tags(lesson, subject), *details, *when])

    def views(self) -> Iterator[tuple[SubjectKind, list[SubjectWeek]]]:
        """Each kind of grid that has lessons to show, with its weeks."""
        kinds: list[SubjectKind] = ["grupo", "prof", "sala"]
        if not self.problem.groups:
            kinds = ["prof", "turma", "sala"]
        for kind in [self.only.kind] if self.only else kinds:
            if weeks := self.weeks(kind):
                yield kind, weeks

    def weeks(self, kind: SubjectKind) -> list[SubjectWeek]:
        subjects = [self.only] if self.only else subjects_of(self.problem, kind)
        weeks = [
            SubjectWeek(each, self.agenda.of(each)) for each in subjects if self.agenda.of(each)
        ]
        return [each for each in weeks if self.only or self._has_a_grid(each.subject)]

    def is_made_of_groups(self, subject: Subject) -> bool:
        """Whether it is a class that is no group itself, and so lets any lessons overlap."""
        return subject.kind == "grupo" and subject.name in self.problem.classes

    def _has_a_grid(self, subject: Subject) -> bool:
        """A part is seen in its class's grid, and gets its own only if that one is crowded."""
        if self.is_made_of_groups(subject):
            return not self._is_crowded(subject)
        wholes = self.problem.divisions.wholes_of(subject.name) if subject.kind == "grupo" else ()
        return not wholes or any(self._is_crowded(Subject.group(each)) for each in wholes)

    def _is_crowded(self, subject: Subject) -> bool:
        at_once = Counter(each.start for each in self.agenda.of(subject))
        return max(at_once.values(), default=0) > _MOST_SIDE_BY_SIDE


def _in_day(start: int, duration: int) -> Interval:
    return start % DAY, start % DAY + duration


def two_digit_clock(moment: int) -> str:
    return clock(moment % DAY).zfill(5)
