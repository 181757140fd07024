"""A timetable as teachers and classes live it: period by period, with who meets whom and where."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace

from horarios_sat.formats.hor.versions import TeachingRecord, teaching_of
from horarios_sat.model.names import Spellings, name_key
from horarios_sat.model.parts import DOUBLE, Subject
from horarios_sat.model.placement import Placement
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import DAY, Interval, day_of
from horarios_sat.model.weeks import Weeks, share_a_week
from horarios_sat.problem.solution import Solution


@dataclass(frozen=True)
class ClassMeeting:
    """One lesson as a school counts them, so that a double is two. It needs no problem to be read.

    `title` is its course, or else its section. It is the period at `position` in a lesson whose
    time is `whole`. Neither these nor the section's name show in anyone's week, so they are not
    compared.
    """

    title: str
    start: int
    end: int
    weeks: Weeks
    rooms: frozenset[str]
    professors: frozenset[str]
    groups: frozenset[str]
    section: str = field(compare=False)
    whole: Interval = field(compare=False)
    position: int = field(compare=False)

    @property
    def day(self) -> int:
        return day_of(self.start)

    @property
    def hours(self) -> Interval:
        """Its start and end within its day."""
        return self.start % DAY, self.start % DAY + self.end - self.start


def halves(problem: ProblemData, lesson: Placement) -> list[Placement]:
    """A double as the two lessons that a school counts, or else just the lesson."""
    required = problem.section(lesson.section).lessons
    alike = [each for each in required if each.duration == lesson.duration]
    if not alike or not all(DOUBLE in each.tags for each in alike):
        return [lesson]
    periods = problem.time_names.periods_of(lesson.start, lesson.end)
    if len(periods) == 2:
        first, second = (each.end - each.start for each in periods)
    else:
        first = second = min(alike[0].minutes, lesson.duration) // 2
    return [
        lesson._replace(duration=first),
        lesson._replace(start=lesson.end - second, duration=second),
    ]


def meetings_of(
    problem: ProblemData, timetable: Solution, recorded: Mapping[str, TeachingRecord] | None = None
) -> list[ClassMeeting]:
    """In the order of time. The timetable may be of the school as it once was.

    What is `recorded` of its sections then counts, rather than what the problem says today.
    """
    today = teaching_of(problem)
    teaching = {name_key(name): each for name, each in {**today, **(recorded or {})}.items()}
    sections = _spelt_as(today)
    titles = _spelt_as(each.course or each.name for each in problem.sections)
    professors, rooms = _spelt_as(problem.professors), _spelt_as(e.name for e in problem.rooms)
    groups = _spelt_as([*(each.name for each in problem.groups), *problem.classes])
    meetings: list[ClassMeeting] = []
    for placed in timetable.lessons:
        lesson = placed._replace(section=sections(placed.section))
        taught = teaching.get(name_key(lesson.section), TeachingRecord())
        staff = [*taught.professors, *filter(None, lesson.professors)]
        periods = _periods(problem, lesson, is_known=lesson.section in today)
        meetings += (
            ClassMeeting(
                titles(taught.course or lesson.section),
                start,
                end,
                problem.canonical_weeks(lesson.weeks),
                frozenset(map(rooms, lesson.rooms)),
                frozenset(map(professors, staff)),
                frozenset(map(groups, taught.groups)),
                lesson.section,
                (lesson.start, lesson.end),
                position,
            )
            for position, (start, end) in enumerate(periods)
        )
    meetings.sort(key=lambda each: (each.start, each.weeks or (), name_key(each.section)))
    return _with_weeks_joined(problem, meetings)


def weeks_of(meetings: Iterable[ClassMeeting]) -> dict[Subject, list[ClassMeeting]]:
    """Each professor's and each group's meetings."""
    found: dict[Subject, list[ClassMeeting]] = {}
    for each in meetings:
        for owner in (*map(Subject.professor, each.professors), *map(Subject.group, each.groups)):
            found.setdefault(owner, []).append(each)
    return found


def _spelt_as(names: Iterable[str]) -> Spellings:
    spellings = Spellings()
    for name in names:
        spellings(name)
    return spellings


def _periods(problem: ProblemData, lesson: Placement, is_known: bool) -> Sequence[Interval]:
    midnight = lesson.start - lesson.start % DAY
    if periods := problem.time_names.periods_of(lesson.start, lesson.end):
        return [(midnight + each.start, midnight + each.end) for each in periods]
    return [(each.start, each.end) for each in (halves(problem, lesson) if is_known else [lesson])]


def _with_weeks_joined(
    problem: ProblemData, meetings: Sequence[ClassMeeting]
) -> list[ClassMeeting]:
    """One lesson in week A and its like in week B are, to everyone, one lesson in both."""
    joined: list[ClassMeeting] = []
    places: dict[ClassMeeting, int] = {}
    for each in meetings:
        place = places.setdefault(replace(each, weeks=None), len(joined))
        if place == len(joined) or share_a_week(joined[place].weeks, each.weeks):
            joined.append(each)
        else:
            weeks = problem.canonical_weeks([*(joined[place].weeks or ()), *(each.weeks or ())])
            joined[place] = replace(joined[place], weeks=weeks)
    return joined
