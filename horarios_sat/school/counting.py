"""Lessons that are counted in a school's periods, a double being two."""

from collections import Counter
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from horarios_sat.model.errors import Source
from horarios_sat.model.language import marked
from horarios_sat.model.parts import DOUBLE, Lesson, Section, Subject
from horarios_sat.model.time import DAY, Interval, at, day_of
from horarios_sat.rules.base import Rule
from horarios_sat.rules.spread import LessonsPerDay
from horarios_sat.rules.windows import LessonsWithin
from horarios_sat.school.bells import Bells
from horarios_sat.school.loads import EVERY_WEEK, Timing

NO_PERIODS_IN_A_ROW = marked("no two of its periods are in a row")
TOO_MANY_DOUBLES = marked(
    "{n} doubles take {taken} lessons, but there are {lessons}; give the number of doubles"
)


class LessonBatch(NamedTuple):
    """Lessons of a section that run in the same weeks.

    With a `load`, they are shapes that the solver repeats to add up to it. `doubles` counts the
    periods beyond one for each meeting. `period` is the length of one, if the lessons do not say.
    """

    lessons: Sequence[Lesson]
    meetings: int
    doubles: int = 0
    load: int | None = None
    timing: Timing = EVERY_WEEK
    period: int | None = None

    @property
    def periods(self) -> int:
        return self.meetings + self.doubles

    @property
    def longest_period(self) -> int:
        lengths = (each.minutes // (2 if DOUBLE in each.tags else 1) for each in self.lessons)
        return self.period or max(lengths, default=0)


def pairs_in(bells: Bells, periods: Sequence[Interval]) -> list[Interval]:
    """The times that a double can take."""
    return [(a[0], b[1]) for a, b in pairwise(periods) if bells.are_in_a_row(a, b)]


def counted_lessons(
    bells: Bells,
    periods: Sequence[Interval],
    count: int,
    doubles: int,
    rooms: Sequence[str | None] | None,
    may_split: bool = True,
) -> LessonBatch:
    """Lessons that each take one of the periods or two, and last as long as those periods do."""
    usual = Counter(end - start for start, end in periods).most_common(1)[0][0]
    kinds = [
        (count - 2 * doubles, 1, _by_duration(periods)),
        (doubles, 2, _by_duration(pairs_in(bells, periods) if doubles else ())),
    ]
    kinds = [each for each in kinds if each[0]]
    # Only in a load can a double count for two periods, without the changeover between them.
    is_split = may_split and any(starts.keys() != {size * usual} for _, size, starts in kinds)
    lessons: list[Lesson] = []
    for copies, size, starts in kinds:
        for duration in starts if is_split else [max(starts, key=lambda each: len(starts[each]))]:
            worth = size * usual if is_split and size * usual != duration else None
            tags = [DOUBLE] if size == 2 else []
            lesson = Lesson(duration, starts[duration], rooms, worth=worth, tags=tags)
            lessons += [lesson] * (1 if is_split else copies)
    return LessonBatch(lessons, count - doubles, doubles, count * usual if is_split else None)


def _by_duration(spans: Sequence[Interval]) -> dict[int, list[int]]:
    starts: dict[int, list[int]] = {}
    for start, end in spans:
        starts.setdefault(end - start, []).append(start)
    return starts


def rules_on_doubles(
    name: str, batch: LessonBatch, bells: Bells, source: Source | None
) -> Iterator[Rule]:
    """Holds the solver, where it splits a load, to the number of doubles that was asked for."""
    if not (batch.load and 0 < batch.doubles < batch.meetings):
        return
    section, week = [Subject.section(name)], [[(0, bells.days[-1] * DAY)]]
    least = batch.doubles if batch.timing == EVERY_WEEK else 0
    yield LessonsWithin(section, week, least, batch.doubles, tag=DOUBLE, source=source)
    if not least:
        # A minimum would fail in the weeks that it skips, so limit its lessons instead.
        yield LessonsWithin(section, week, 0, batch.meetings, source=source)


def periods_a_day(
    sections: Sequence[Subject],
    batches: Sequence[LessonBatch],
    most: int,
    weight: int | None = None,
    source: Source | None = None,
) -> Rule:
    """A rule of at most so many periods a day, in which a double counts as two."""
    if not any(each.doubles for each in batches):
        return LessonsPerDay(
            sections, most, weight=weight, per=1 if weight else None, source=source
        )
    period = max(each.longest_period for each in batches)
    return LessonsWithin(
        sections,
        [[(at(day, 0), at(day, 24))] for day in days_of(batches)],
        most=most * period,
        in_minutes=True,
        weight=weight,
        per=period if weight else None,
        source=source,
    )


def days_of(batches: Sequence[LessonBatch]) -> list[int]:
    """The days on which any of the lessons may be."""
    lists = {lesson.starts for each in batches for lesson in each.lessons}
    return sorted({day_of(start) for starts in lists for start in starts})


def timing_of(part: Section | Lesson) -> Timing:
    weeks = None if part.weeks is None else tuple(part.weeks)
    return Timing(weeks, tuple(map(tuple, part.week_choices)))


def measured_batches(section: Section, period: int | None) -> list[LessonBatch]:
    """Counts lessons that were given by their lengths. Without a `period`, only doubles are two."""
    if section.is_split:
        return _measured_load(section, period)
    # Lessons that choose their own weeks each choose apart.
    alike: dict[tuple[Timing, int], list[Lesson]] = {}
    for number, lesson in enumerate(section.lessons, 1):
        timing = timing_of(lesson if lesson.has_own_weeks else section)
        alike.setdefault((timing, number if lesson.week_choices else 0), []).append(lesson)
    batches = []
    for (timing, _), lessons in alike.items():
        sizes = [_size(each, period) for each in lessons]
        longest = max(each.minutes // size for each, size in zip(lessons, sizes, strict=True))
        doubles = sum(sizes) - len(lessons)
        batches.append(LessonBatch(lessons, len(lessons), doubles, None, timing, longest))
    return batches


def _size(lesson: Lesson, period: int | None) -> int:
    if DOUBLE in lesson.tags:
        return 2
    return max(1, round(lesson.minutes / period)) if period else 1


def _measured_load(section: Section, period: int | None) -> list[LessonBatch]:
    """The fewest periods and meetings that make up the load, so that no aim asks too much."""
    load, lengths = section.load_range[0], [each.minutes for each in section.lessons]
    if not (load and lengths):
        return []
    period = period or min(lengths)
    meetings = -(-load // max(lengths))
    doubles = max(0, round(load / period) - meetings)
    return [LessonBatch(section.lessons, meetings, doubles, load, timing_of(section), period)]
