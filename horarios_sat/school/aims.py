"""What a school wants of any timetable. An aim becomes rules that suit each class and teacher."""

import math
from abc import ABC, abstractmethod
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar

from horarios_sat.model.errors import Source
from horarios_sat.model.language import marked
from horarios_sat.model.parts import Section, Subject, SubjectKind
from horarios_sat.rules.base import Record, Rule
from horarios_sat.rules.form_words import FormWords
from horarios_sat.rules.gaps import GapsPerWeek
from horarios_sat.rules.spread import LessonsPerDay
from horarios_sat.rules.windows import GapsWithin, MinutesWithin
from horarios_sat.school.bells import Bells
from horarios_sat.school.counting import days_of, periods_a_day
from horarios_sat.school.loads import weekly_loads
from horarios_sat.school.roll import Course, SchoolRoll

# The fields that every aim has. How its cost grows is the aim's own business.
AIM_RECORD: Record = {"semanas": ("weeks", "weeks"), "peso": ("weight", "count")}


@dataclass(frozen=True, kw_only=True)
class Aim(ABC):
    """An aim is hard without a `weight`. It is declared as a rule is; see `Rule`."""

    weight: int | None = None
    weeks: Sequence[int] | None = None
    source: Source | None = field(default=None, compare=False)

    keyword: ClassVar[str]
    # What it asks for.
    label: ClassVar[str]
    form: ClassVar[FormWords]
    record: ClassVar[Record] = {}
    kinds: ClassVar[Sequence[SubjectKind]]

    @abstractmethod
    def rules(self, roll: SchoolRoll, subjects: Sequence[Subject]) -> Iterator[Rule]:
        """The rules that it comes to, for these subjects."""

    def _cost(self, unit: int) -> dict[str, Any]:
        return {"weight": self.weight, "per": unit if self.weight else None, "source": self.source}

    def _without_bells(self, subject: Subject, sections: Sequence[Section], most: int) -> Rule:
        """A limit on gaps where there are no periods, so that a gap is one shortest lesson."""
        period = min(lesson.duration for each in sections for lesson in each.lessons)
        return GapsPerWeek(subject, most=most * period, **self._cost(period))


class CourseAim(Aim):
    """An aim for each subject of a class, which may be taught in several sections."""

    kinds: ClassVar[Sequence[SubjectKind]] = ("turma", "grupo")

    def rules(self, roll: SchoolRoll, subjects: Sequence[Subject]) -> Iterator[Rule]:
        for course in roll.courses_of(subjects):
            yield from self.of_course(course, roll.weeks)

    @abstractmethod
    def of_course(self, course: Course, week_count: int) -> Iterator[Rule]: ...


@dataclass(frozen=True, kw_only=True)
class FewPeriodsADay(CourseAim):
    """If it is soft, a subject too large to keep to the limit gets the least limit that it can."""

    most: int = 2

    keyword = "maxPorDia"
    label = marked("few lessons of a subject in a class's day")
    record: ClassVar[Record] = {"max": ("most", "count")}
    form = FormWords(
        "aims",
        marked("Few lessons of a subject in a day"),
        marked(
            "A double counts as two. As a wish, it allows for a subject too large to keep to it."
        ),
        {"max": marked("Lessons a day, at most")},
    )

    def of_course(self, course: Course, week_count: int) -> Iterator[Rule]:
        batches = [each for _, each in course]
        periods = max(weekly_loads(((e.periods, e.timing) for e in batches), week_count))
        days = len(days_of(batches))
        most = max(self.most, math.ceil(periods / days) if self.weight and days else 0)
        if periods > most:
            yield periods_a_day(_sections(course), batches, most, self.weight, self.source)


class SpreadOverTheWeek(CourseAim):
    keyword = "espalhadas"
    label = marked("a subject spread over the week")
    form = FormWords(
        "aims",
        marked("Spread each subject over the week"),
        marked("A subject's lessons fall on as many different days as they can."),
    )

    def of_course(self, course: Course, week_count: int) -> Iterator[Rule]:
        batches = [each for _, each in course]
        meetings = max(weekly_loads(((e.meetings, e.timing) for e in batches), week_count))
        days = len(days_of(batches))
        if days and meetings > (most := math.ceil(meetings / days)):
            yield LessonsPerDay(_sections(course), most, **self._cost(1))


def _sections(course: Course) -> list[Subject]:
    return [Subject.section(name) for name in dict(course)]


@dataclass(frozen=True, kw_only=True)
class FewGaps(Aim):
    """At most `most` free periods a week between a teacher's lessons of one part of the day.

    Neither a recess nor lunch is a gap. The cost is squared, so that the gaps are shared out.
    """

    most: int = 0

    keyword = "poucasJanelas"
    label = marked("few gaps for teachers, fairly shared")
    record: ClassVar[Record] = {"max": ("most", "count")}
    kinds: ClassVar[Sequence[SubjectKind]] = ("prof",)
    form = FormWords(
        "aims",
        marked("Few gaps for teachers, fairly shared"),
        marked("A gap is a free period between two lessons. Recess and lunch do not count."),
        {"max": marked("Gaps a week that cost nothing")},
    )

    def rules(self, roll: SchoolRoll, subjects: Sequence[Subject]) -> Iterator[Rule]:
        for teacher in subjects:
            yield from self.of_teacher(teacher, roll.sections_of(teacher), roll.bells_of(teacher))

    def of_teacher(
        self, teacher: Subject, sections: Sequence[Section], bells: Bells
    ) -> Iterator[Rule]:
        if sum(each.most_lessons for each in sections) < 2:
            return
        if not bells.all:
            yield replace(
                self._without_bells(teacher, sections, self.most), squared=bool(self.weight)
            )
            return
        period = max(end - start for start, end in bells.periods)
        yield GapsWithin(
            [teacher],
            bells.by_part_of_day(),
            most=self.most * period,
            total=True,
            squared=bool(self.weight),
            **self._cost(period),
        )


class FreePeriodsLast(Aim):
    """Keeps a class's days even and its free periods last.

    With 23 lessons in five days, the first four periods should be full and the sixth empty. A class
    of several shifts, or with under two lessons a day, is only asked to have no gaps.
    """

    keyword = "vagasNoFim"
    label = marked("classes' free periods last, and their days even")
    kinds: ClassVar[Sequence[SubjectKind]] = ("grupo",)
    form = FormWords(
        "aims",
        marked("Classes' free periods last, and even days"),
        marked("A class starts at the first period, has no gaps, and leaves early when it can."),
    )

    def rules(self, roll: SchoolRoll, subjects: Sequence[Subject]) -> Iterator[Rule]:
        for group in subjects:
            loads, bells = roll.loads_of(group), roll.bells_of(group)
            if any(loads) and bells.all:
                yield from self.of_class(group, loads, bells)
            elif any(loads):
                yield self._without_bells(group, roll.sections_of(group), 0)

    def of_class(self, group: Subject, loads: Sequence[int], bells: Bells) -> Iterator[Rule]:
        """Of the weeks' `loads`, the lightest says what is full, and the heaviest what is empty."""
        lightest, heaviest, available = min(loads), max(loads), len(bells.periods)
        if lightest >= available:
            return
        shifts, days = bells.by_part_of_day(), bells.by_day()
        cost = self._cost(max(end - start for start, end in bells.periods))
        yield GapsWithin([group], shifts, most=0, total=True, **cost)
        # How many lessons fit in the first n periods of the days.
        room = [sum(min(n, len(day)) for day in days) for n in range(available)]
        full = max(n for n in range(available) if room[n] <= lightest)
        if full < 2 or (len(shifts) > len(days) and lightest < available * 2 // 3):
            return
        early = [each for day in days for each in day[:full]]
        yield MinutesWithin([group], [early], sum(b - a for a, b in early), total=True, **cost)
        longest = sum(each < heaviest for each in room)
        if len(early) < heaviest and (late := [each for day in days for each in day[longest:]]):
            yield MinutesWithin([group], [late], most=0, total=True, **cost)


# What a school wants without saying so.
USUAL_AIMS: Sequence[Aim] = (
    FewPeriodsADay(weight=100),
    SpreadOverTheWeek(weight=5),
    FewGaps(weight=1),
    FreePeriodsLast(weight=20),
)


def all_aims() -> dict[str, type[Aim]]:
    return {each.keyword: type(each) for each in USUAL_AIMS}
