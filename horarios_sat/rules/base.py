"""What every rule provides. The rest of the program knows rules only through this."""

from abc import ABC, abstractmethod
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import ClassVar, Literal, NamedTuple

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.errors import Source
from horarios_sat.model.language import is_plain, tr
from horarios_sat.model.names import counted, listed, term
from horarios_sat.model.parts import EVERYONE, Subject, SubjectKind, freeze, is_whole
from horarios_sat.model.placement import Placement
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import DAY, Interval, merged
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.model.weeks import tidy_weeks
from horarios_sat.network.cost import Cost
from horarios_sat.rules.accounts import BreachAccount, day_or_week, of_lessons
from horarios_sat.rules.cases import CaseKey
from horarios_sat.rules.draft import Cases, Draft
from horarios_sat.rules.form_words import FormWords

ValueType = Literal[
    "count",
    "minutes",
    "flag",
    "starts",
    "intervals",
    "windows",
    "rooms",
    "tag",
    "lessons",
    "parties",
    "rules",
    "weeks",
    "professors",
    "courses",
    "role",
]
# The fields of a rule's record in a `.hor` file: for each, the attribute and the type of its value.
Record = Mapping[str, tuple[str, ValueType]]
COST_RECORD: Record = {
    "peso": ("weight", "count"),
    "cada": ("per", "count"),
    "quadratico": ("squared", "flag"),
}
# The fields that every rule has.
COMMON_RECORD: Record = {"semanas": ("weeks", "weeks"), **COST_RECORD}
TAG_RECORD: Record = {"etiqueta": ("tag", "tag")}


class Breach(NamedTuple):
    """One violated case, as a direct check finds it: which case, by how much, and its lessons.

    `detail` says what the timetable has, such as "3 days", where the lessons alone would not.
    `measure` is the number behind it, in a rule that keeps a number within a range.
    """

    case: CaseKey
    amount: int
    lessons: Sequence[Placement]
    detail: str = ""
    measure: int = 0


@dataclass(frozen=True, kw_only=True)
class Rule(ABC):
    """A rule is hard without a `weight`. With one, each violated case costs that much.

    With `per`, a case costs the weight for every `per` of its amount, rounded up. With `squared`,
    it costs the weight times the square of that number. With `weeks`, it applies only in those.
    """

    weight: int | None = None
    per: int | None = None
    squared: bool = False
    weeks: Sequence[int] | None = None
    source: Source | None = field(default=None, compare=False)

    # The name of the rule's record in a `.hor` file.
    keyword: ClassVar[str]
    # A few words for a violation. Only a rule that has a label can be written in a file.
    label: ClassVar[str]
    form: ClassVar[FormWords]
    record: ClassVar[Record] = {}
    # The kinds of subject that the rule can be about.
    kinds: ClassVar[Sequence[SubjectKind]] = ()
    # Whether it is about rooms or chosen professors, which an account of a breach then names.
    minds_resources: ClassVar[bool] = False

    def __post_init__(self) -> None:
        if self.weeks is not None:
            freeze(self, weeks=tidy_weeks(self.weeks))

    @property
    def is_weekly(self) -> bool:
        """Whether it is about what a day or a week holds, and so is judged in each week.

        If not, it is judged once, on the lessons of all weeks together.
        """
        return True

    @property
    @abstractmethod
    def subjects(self) -> Sequence[Subject]:
        """Everyone whose lessons the rule is about."""

    @abstractmethod
    def describe(self, names: TimeNames = PLAIN) -> str:
        """The rule as a sentence."""

    def account(self, breach: Breach, problem: ProblemData) -> BreachAccount:
        """What happened in one of its breaches. A rule says more where it counts something."""
        names, day = problem.time_names, breach.case.day
        if not breach.detail:
            return of_lessons(breach.lessons, names, in_full=self.minds_resources)
        return BreachAccount(breach.detail, day_or_week(day, names) if day else "")

    @property
    def who(self) -> str:
        return listed(self.subjects)

    @property
    def called(self) -> str:
        """What a message calls this kind of rule."""
        return tr(self.form.title) if is_plain() and hasattr(self, "form") else self.keyword

    @abstractmethod
    def check(self, agenda: Agenda) -> Iterator[Breach]:
        """The direct check: yields each case that a finished timetable violates.

        It may share with `limit` which lessons, times and cases the rule is about. It works out the
        amounts on its own, so that each of the two tests the other.
        """

    @abstractmethod
    def limit(self, draft: Draft, case: Cases) -> None:
        """States the rule for the search: gives each case limits whose excesses are its amount.

        It must ask the draft about the same lessons and rooms whatever the answers are, because
        `Surveyor` learns what a rule is about by running it on an empty draft.
        """

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        """A message for each thing that makes the rule invalid in this problem."""
        return ()

    @property
    def owner(self) -> Subject | None:
        """The subject that a violation is reported under, if there is a single one."""
        return None

    @property
    def cost(self) -> Cost | None:
        if self.weight is None:
            return None
        if self.squared:
            return Cost(self.weight, self.per or 1, squared=True)
        return Cost(self.weight, self.per or None)


class JudgedOnce(Rule):
    """A rule on where single lessons are or who teaches them, which is the same in every week."""

    @property
    def is_weekly(self) -> bool:
        return False


@dataclass(frozen=True, kw_only=True)
class Filtered(Rule):
    """A rule that, given a `tag`, applies only to those of its subjects' lessons that have it."""

    tag: str | None = None

    def chosen(self, problem: ProblemData) -> Sequence[Subject]:
        """The subjects, narrowed to the lessons that the rule applies to."""
        return problem.tagged(self.subjects, self.tag)

    @property
    def who(self) -> str:
        everyone = listed_or_none(self.subjects)
        return everyone if self.tag is None else f"{everyone} ({term('etiqueta')} {self.tag})"

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        return [*super().flaws(problem), *tag_flaws(self.tag)]


@dataclass(frozen=True)
class SubjectRule(Rule):
    """A rule about one professor, group or section."""

    subject: Subject

    kinds: ClassVar[Sequence[SubjectKind]] = ("prof", "grupo", "turma")

    @property
    def subjects(self) -> Sequence[Subject]:
        return (self.subject,)

    @property
    def owner(self) -> Subject | None:
        return None if self.subject == EVERYONE else self.subject

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        if self.subject.kind not in (self.kinds or ["todos"]):
            yield tr("cannot apply to {subject}", subject=self.subject)


@dataclass(frozen=True)
class Link(Rule):
    """A rule among lessons. A whole section stands for all of its lessons."""

    lessons: Sequence[Subject]

    record: ClassVar[Record] = {"aulas": ("lessons", "lessons")}

    def __post_init__(self) -> None:
        super().__post_init__()
        freeze(self, lessons=tuple(self.lessons if self.ordered else dict.fromkeys(self.lessons)))

    @property
    def ordered(self) -> bool:
        """Whether the order of the list matters. If it does, a repeated lesson is kept."""
        return False

    @property
    def subjects(self) -> Sequence[Subject]:
        return self.lessons

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        if self.owner and self.owner.kind in self.kinds:
            return ()
        return section_flaws(self.lessons)


class LessonSet(Link):
    """A rule that treats all its lessons alike, so that it still makes sense without some."""


@dataclass(frozen=True)
class Selection(Filtered, LessonSet):
    """A rule about one professor, group or section, or else about some lessons together."""

    kinds: ClassVar[Sequence[SubjectKind]] = ("prof", "grupo", "turma")
    record: ClassVar[Record] = {**Link.record, **TAG_RECORD}

    def __post_init__(self) -> None:
        freeze(self, lessons=subject_list(self.lessons))
        super().__post_init__()

    @property
    def owner(self) -> Subject | None:
        return self.lessons[0] if len(self.lessons) == 1 else None


def listed_or_none(items: Iterable[object], last: str = "and") -> str:
    return listed(items, last=last) or tr("an empty list")


def exceptions_text(days: int, minutes: int | None, names: TimeNames) -> str:
    if not days:
        return ""
    text = tr(", except on {days}", days=counted(days, "day"))
    if minutes is not None:
        text += tr(", by up to {length}", length=names.length(minutes))
    return text


def subject_list(subjects: Subject | Iterable[Subject]) -> tuple[Subject, ...]:
    return (subjects,) if isinstance(subjects, Subject) else tuple(dict.fromkeys(subjects))


def section_flaws(subjects: Iterable[Subject]) -> list[str]:
    return [tr("cannot apply to {each}", each=each) for each in subjects if each.kind != "turma"]


def split_flaws(problem: ProblemData, lessons: Iterable[Subject]) -> list[str]:
    return [
        tr("needs to know the lessons one by one, but turma {name} has a carga", name=each.name)
        for each in lessons
        if problem.section(each.name).is_split
    ]


def range_record(unit: ValueType) -> Record:
    return {"min": ("least", unit), "max": ("most", unit)}


def outside(amount: int, least: int, most: int | None) -> int:
    """How far the amount is from the range."""
    return max(least - amount, 0 if most is None else amount - most, 0)


def range_flaws(least: int, most: int | None) -> Iterator[str]:
    if not is_whole(least) or not (most is None or is_whole(most)):
        yield tr(
            "min and max must be whole numbers, 0 or more, not {least!r} and {most!r}",
            least=least,
            most=most,
        )
    elif most is not None and least > most:
        yield tr("min {least} is above max {most}", least=least, most=most)


def tag_flaws(tag: object) -> list[str]:
    if tag is None or (tag and isinstance(tag, str)):
        return []
    return [tr("{tag!r} is no etiqueta", tag=tag)]


def week_flaws(weeks: Sequence[int] | None, problem: ProblemData) -> Iterator[str]:
    if weeks is not None and not weeks:
        yield tr("semanas is empty; name at least one week")
    for week in weeks or ():
        if not is_whole(week, 1, problem.weeks):
            yield tr("week {week!r} is beyond semanas:{weeks}", week=week, weeks=problem.weeks)


def count_flaws(*amounts: int) -> list[str]:
    return [
        tr("{each!r} is not a whole number, 0 or more", each=each)
        for each in amounts
        if not is_whole(each)
    ]


def tidy_intervals(intervals: Iterable[Interval]) -> tuple[Interval, ...]:
    """The intervals merged. If one is backwards, they are left for `interval_flaws` to report."""
    pairs = tuple((start, end) for start, end in intervals)
    return merged(pairs) if all(start < end for start, end in pairs) else pairs


def interval_flaws(intervals: Iterable[Interval], problem: ProblemData) -> Iterator[str]:
    for start, end in intervals:
        if not is_whole(start) or not is_whole(end, start + 1, problem.days * DAY):
            yield tr(
                "{start!r} to {end!r} is not an interval of the {days} days",
                start=start,
                end=end,
                days=problem.days,
            )
