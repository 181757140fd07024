"""The layout of the grids in HTML, for the published page and for the app."""

import math
from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise
from pathlib import Path
from typing import NamedTuple

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from horarios_sat.model.parts import Subject, SubjectKind
from horarios_sat.model.placement import Placement
from horarios_sat.model.time import DAY, Interval
from horarios_sat.problem.solution import Violation
from horarios_sat.publish.lettering import longest_word, type_size
from horarios_sat.publish.publication import BoxLines, Publication, SubjectWeek, two_digit_clock

TEMPLATES = Path(__file__).parent / "templates"
# In millimetres: what the days of a printed week share, and the least that its rows add up to.
_PAPER_WIDTH, _PAPER_HEIGHT = 248, 144
_LARGEST_TYPE = 12
# A lesson's box is wider than its longest word by so many letters.
_MARGIN_LETTERS = 2
_FEWEST_LETTERS = 10
_BRIEF_MINUTES = 25
_AN_HOUR = 60
# So many marks for one violation are never too many.
_FEW_MARKS = 6


class LessonBox(NamedTuple):
    """A lesson in its day's column, `minute` minutes from the top.

    Lessons that overlap stand side by side: this one is in `lane`, counted from 0, of `lanes`.
    It `clashes` if their weeks and parts do not account for that.
    """

    lesson: Placement
    minute: int
    lane: int
    lanes: int
    clashes: bool
    lines: BoxLines

    @property
    def is_brief(self) -> bool:
        """Whether it is too low for its lines to stand one under another."""
        return self.lesson.duration <= _BRIEF_MINUTES


class DayColumn(NamedTuple):
    """It is at least so many `letters` wide, so that no word is broken."""

    day: int
    boxes: list[LessonBox]
    letters: int

    @property
    def lanes(self) -> int:
        return max((each.lanes for each in self.boxes), default=1)

    @property
    def share(self) -> float:
        """Of the week's width. Days are alike unless lessons stand side by side in one."""
        return round((self.lanes + 1) / 2, 1)


class RulerMark(NamedTuple):
    """A period beside the grid, or an hour if its `length` is 0."""

    minute: int
    length: int
    lines: list[str]


class WeekDrawing(NamedTuple):
    """A week to scale, from the minute of the day `opening`, and `minutes` long.

    The `shortest` lesson or period sets the least scale. The page stretches that until all text
    fits, for which it needs rows: they are cut at `edges`, wherever anything starts or ends.
    """

    opening: int
    minutes: int
    shortest: int
    has_periods: bool
    ruler: list[RulerMark]
    days: list[DayColumn]
    edges: list[int]

    @property
    def rows(self) -> list[int]:
        """The minutes of each."""
        return [bottom - top for top, bottom in pairwise(self.edges)]

    @property
    def paper_rows(self) -> list[float]:
        return list(map(self._paper_height, self.rows))

    def area(self, minute: int, length: int) -> str:
        """The rows from that minute on, as CSS names them. Something of no length takes one."""
        first, last = (bisect_left(self.edges, each) + 1 for each in (minute, minute + length))
        return f"{first}/{max(last, first + 1)}"

    def type_size(self, column: DayColumn, box: LessonBox) -> float:
        """In points, on paper."""
        width = _PAPER_WIDTH * column.share / sum(each.share for each in self.days) / box.lanes
        lines: tuple[str, ...] = (*box.lines, "" if self.has_periods else "00:00–00:00")
        lines = (" ".join(lines),) if box.is_brief else lines
        # A box's edges take some millimetres, and more if it is wide enough to be padded.
        width -= 3 if box.lanes > 1 else 4.5
        return type_size(lines, width, self._paper_height(box.lesson.duration), _LARGEST_TYPE)

    def _paper_height(self, minutes: int) -> float:
        return round(_PAPER_HEIGHT * minutes / self.minutes, 1)


def drawing(
    publication: Publication, week: SubjectWeek, reach: Sequence[Interval] = ()
) -> WeekDrawing:
    """The grid spans the lessons, their periods, and any hours of the day in `reach`."""
    spans = [*publication.rows([week]), *reach]
    opening, closing = min(start for start, _ in spans), max(end for _, end in spans)
    ruler = [
        RulerMark(start - opening, end - start, publication.period(start, end))
        for _, start, end in publication.problem.time_names.periods
        if opening <= start and end <= closing
    ]
    period_lengths = [mark.length for mark in ruler]
    if not ruler:
        opening, closing = opening // 30 * 30, math.ceil(closing / 30) * 30
        hours = range(math.ceil(opening / 60) * 60, closing + 1, 60)
        ruler = [RulerMark(hour - opening, 0, [two_digit_clock(hour)]) for hour in hours]
    days = [_column(publication, week.subject, day, opening) for day in publication.days]
    extents = [(box.minute, box.lesson.duration) for each in days for box in each.boxes]
    extents += [(0, closing - opening), *(mark[:2] for mark in ruler)]
    return WeekDrawing(
        opening=opening,
        minutes=closing - opening,
        shortest=min(
            [*(each.duration for each in week.lessons), *period_lengths], default=_AN_HOUR
        ),
        has_periods=bool(period_lengths),
        ruler=ruler,
        days=days,
        edges=sorted({edge for top, length in extents for edge in (top, top + length)}),
    )


def _column(publication: Publication, subject: Subject, day: int, opening: int) -> DayColumn:
    boxes = list(_boxes(publication, subject, day, opening))
    widths = (each.lanes * (longest_word(each.lines) + _MARGIN_LETTERS) for each in boxes)
    heading = longest_word([publication.day(day)]) + _MARGIN_LETTERS
    return DayColumn(day, boxes, max(_FEWEST_LETTERS, heading, *widths))


def _boxes(
    publication: Publication, subject: Subject, day: int, opening: int
) -> Iterator[LessonBox]:
    side_by_side = publication.side_by_side
    lessons = side_by_side.in_order(publication.agenda.by_day(subject).get(day, ()), subject)
    for cluster in _overlapping(lessons):
        # Each lesson takes the first lane that is free when it starts.
        lane_ends: dict[int, int] = {}
        lanes = []
        for lesson in cluster:
            free = (lane for lane, end in lane_ends.items() if end <= lesson.start)
            lane = next(free, len(lane_ends))
            lane_ends[lane] = lesson.end
            lanes.append(lane)
        for lesson, lane in zip(cluster, lanes, strict=True):
            clashes = not publication.is_made_of_groups(subject) and any(
                side_by_side.clash(lesson, other, subject)
                for other in cluster
                if other is not lesson
            )
            minute, lines = lesson.start % DAY - opening, publication.box_lines(lesson, subject)
            yield LessonBox(lesson, minute, lane, len(lane_ends), clashes, lines)


def _overlapping(lessons: Sequence[Placement]) -> list[list[Placement]]:
    """Lessons in order of time, cut into clusters wherever none is under way."""
    clusters: list[list[Placement]] = []
    latest_end = 0
    for lesson in lessons:
        if lesson.start >= latest_end:
            clusters.append([])
        clusters[-1].append(lesson)
        latest_end = max(latest_end, lesson.end)
    return clusters


def is_private(violation: Violation) -> bool:
    """Whether it is of a teacher's own preference, which pupils should not see."""
    return violation.subject is not None and violation.subject.kind == "prof"


def without_number(lesson: Placement) -> Placement:
    """A violation and a timetable may differ on whether a lesson has its number."""
    return lesson._replace(number=None)


class ViolationMarks:
    """The names of the preferences that each lesson violates, to be shown on it."""

    def __init__(self) -> None:
        self._marks: dict[Placement, list[tuple[str, bool]]] = {}

    def add(self, violation: Violation, label: str) -> None:
        for lesson in violation.lessons:
            mark = label, is_private(violation)
            self._marks.setdefault(without_number(lesson), []).append(mark)

    def on(self, lesson: Placement, kind: SubjectKind) -> list[str]:
        """A teacher's preferences are marked only in teachers' grids."""
        marks = self._marks.get(without_number(lesson), ())
        return [label for label, is_teachers in marks if kind == "prof" or not is_teachers]


def marks_of(publication: Publication, violations: Iterable[Violation]) -> ViolationMarks:
    marks = ViolationMarks()
    for violation in violations:
        if not _is_about_a_whole_week(publication, violation):
            marks.add(violation, publication.labels.broken_rule(violation))
    return marks


def _is_about_a_whole_week(publication: Publication, violation: Violation) -> bool:
    """Marks on most of a class's or a teacher's lessons point at nothing, and hide the others."""
    subject, count = violation.subject, len(violation.lessons)
    if subject is None or subject.kind not in ("grupo", "prof") or count <= _FEW_MARKS:
        return False
    return 2 * count > len(publication.agenda.of(subject))


def templates(*folders: Path) -> Environment:
    """Our templates, and those of any other `folders`, which may extend them."""
    return Environment(
        loader=FileSystemLoader([*folders, TEMPLATES]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
