"""Rules on who teaches what, which matter where the solver chooses the professors."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from fractions import Fraction
from typing import ClassVar

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.language import marked, tr
from horarios_sat.model.names import counted, listed, name_key, term
from horarios_sat.model.parts import Choice, Section, SubjectKind, freeze
from horarios_sat.model.placement import Placement
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.network.gates import TRUE
from horarios_sat.network.spans import Span, Timeline, thinned
from horarios_sat.rules.accounts import BreachAccount, day_or_week, of_minutes
from horarios_sat.rules.base import (
    Breach,
    JudgedOnce,
    Record,
    Selection,
    SubjectRule,
    listed_or_none,
    outside,
    range_flaws,
    range_record,
)
from horarios_sat.rules.batch import Batch
from horarios_sat.rules.cases import WHOLE_WEEK
from horarios_sat.rules.draft import Cases, Draft, literals_of
from horarios_sat.rules.form_words import FormWords
from horarios_sat.rules.load import Bounded


def _chosen(agenda: Agenda, lesson: Placement) -> Iterable[tuple[Choice, str | None]]:
    """Each of the lesson's choices, with whoever was chosen. The direct checks use this."""
    section = agenda.problem.section(lesson.section)
    if not (lesson.professors and section.lessons):
        return ()
    # A verdict numbers the lessons wherever their choices differ.
    shape = section.lessons[(lesson.number or 1) - 1]
    return zip(section.choices_for(shape), lesson.professors, strict=False)


def _candidates(draft: Draft, batch: Batch) -> Iterator[tuple[Choice, str | None, Sequence[Span]]]:
    """Each candidate of each of the batch's choices, with their options. The limits use this."""
    choices = batch.section.choices_for(batch.lesson)
    for choice, by_name in zip(choices, batch.with_professors, strict=True):
        for name, options in by_name.items():
            yield choice, name, batch.taking(draft.network, options)


class WeeklyLoad(Bounded):
    """The minutes that a professor teaches in a week, or the `worth` of their choices."""

    keyword = "cargaSemana"
    label = marked("weekly load")
    form = FormWords(
        "staffing",
        marked("Limit a teacher's weekly load"),
        marked("Shares out the lessons whose teacher is still to be chosen."),
    )
    record: ClassVar[Record] = range_record("minutes")
    kinds: ClassVar[Sequence[SubjectKind]] = ("prof",)

    def describe(self, names: TimeNames = PLAIN) -> str:
        amount = names.lengths(self.least, self.most)
        return tr("{subject} teaches {amount} a week", subject=self.subject, amount=amount)

    def account(self, breach: Breach, problem: ProblemData) -> BreachAccount:
        names = problem.time_names
        when = day_or_week(breach.case.day, names)
        return of_minutes(breach.measure, "lesson", self.least, self.most, when, names)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        lessons, load = agenda.of(self.subject), 0
        for lesson in lessons:
            own = [
                each.worth for each, name in _chosen(agenda, lesson) if name == self.subject.name
            ]
            load += sum(agenda.minutes(lesson) if each is None else each for each in own or [None])
        if amount := outside(load, self.least, self.most):
            yield Breach(WHOLE_WEEK, amount, lessons, agenda.length(load), load)

    def limit(self, draft: Draft, case: Cases) -> None:
        draft.note_weekly_load(case(WHOLE_WEEK), self.subject.name, self.least, self.most)
        by_section: dict[str, list[Batch]] = {}
        for batch in draft.batches(self.subject):
            by_section.setdefault(batch.section.name, []).append(batch)
        terms: list[tuple[int, int]] = []
        # The options that count one by one, by the share of their length that they count for.
        by_rate: dict[Fraction, list[Sequence[Span]]] = {}
        for name, batches in by_section.items():
            # A section that is all or nothing is a single term, which is far easier for SAT.
            if (whole := self._whole_load(draft, batches)) is not None:
                is_own = self.subject.name in batches[0].section.professors
                teaches = (
                    TRUE if is_own else draft.has_any(draft.problem.narrowed(self.subject, name))
                )
                terms.append((teaches, whole))
                continue
            for batch in batches:
                for worth, options in self._ways(draft, batch):
                    by_rate.setdefault(Fraction(worth, batch.lesson.duration), []).append(options)
        for rate, ways in by_rate.items():
            terms += self._terms(draft, rate, ways)
        literals, minutes = [each for each, _ in terms], [each for _, each in terms]
        case(WHOLE_WEEK).between(literals, self.least, self.most, minutes)

    def _ways(self, draft: Draft, batch: Batch) -> Iterator[tuple[int, Sequence[Span]]]:
        """Each way in which the professor can have the batch's lessons, and what one is worth."""
        if self.subject.name in batch.section.professors:
            yield batch.lesson.minutes, batch.options
            return
        for choice, by_name in zip(
            batch.section.choices_for(batch.lesson), batch.with_professors, strict=True
        ):
            options = batch.taking(draft.network, by_name.get(self.subject.name, ()))
            yield batch.lesson.minutes if choice.worth is None else choice.worth, options

    def _terms(
        self, draft: Draft, rate: Fraction, ways: list[Sequence[Span]]
    ) -> list[tuple[int, int]]:
        """A term for each option or, where those are more, for each piece of time that is busy."""
        spans = [span for options in ways for span in options]
        edges = {edge for _, start, end in spans for edge in (start, end)}
        if rate and len(edges) < len(spans) and draft.problem.is_exclusive(self.subject):
            running = [span for options in ways for span in thinned(draft.network, options)]
            segments = Timeline(draft.network, running).segments
            if all(each.length % rate.denominator == 0 for each in segments):
                return [(each.busy, int(each.length * rate)) for each in segments]
        return [(literal, int((end - start) * rate)) for literal, start, end in spans]

    def _whole_load(self, draft: Draft, batches: list[Batch]) -> int | None:
        """What the section counts for, if whoever gets one of its lessons gets a known load."""
        section = batches[0].section
        least, most = section.load_range
        is_plain = all(each.worth is None for each in section.professor_choices) and not any(
            self.subject.name in choice.candidates
            for lesson in section.lessons
            for choice in lesson.professor_choices
        )
        if self.subject.name in draft.problem.supervisors:
            # They may fill several of the section's choices, and each counts.
            is_plain &= len(section.professor_choices) < 2
        runs_always = draft.problem.week_sets[section.name] == {None}
        has_all = not any(each.left_out for each in batches)
        return most if is_plain and runs_always and has_all and least == most else None


@dataclass(frozen=True)
class AboutCourses(JudgedOnce, SubjectRule):
    """A professor's wish about some `courses`. A name stands for a course or for one section."""

    courses: Sequence[str]

    record: ClassVar[Record] = {"disciplinas": ("courses", "courses")}
    kinds: ClassVar[Sequence[SubjectKind]] = ("prof",)

    def __post_init__(self) -> None:
        super().__post_init__()
        names = [self.courses] if isinstance(self.courses, str) else self.courses
        freeze(self, courses=tuple({name_key(name): name for name in names}.values()))

    def sections_in(self, problem: ProblemData, *courses: str) -> list[str]:
        """Those of the professor's possible sections that teach any of the courses."""
        keys = set(map(name_key, courses))
        sections = map(problem.section, problem.sections_of(self.subject))
        return [each.name for each in sections if keys & {name_key(each.name), _course(each)}]


def _course(section: Section) -> str:
    return name_key(section.course or section.name)


class WantsCourses(AboutCourses):
    """The professor teaches some section of each course. The amount is the courses without one."""

    keyword = "quer"
    label = marked("does not teach a wanted course")
    form = FormWords(
        "staffing",
        marked("Give a teacher some subjects"),
        marked("The teacher is chosen for each of these subjects at least once."),
    )

    def describe(self, names: TimeNames = PLAIN) -> str:
        courses = listed_or_none(self.courses)
        return tr("{subject} teaches {courses}", subject=self.subject, courses=courses)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        taught = {each.section for each in agenda.of(self.subject)}
        sections = {each: self.sections_in(agenda.problem, each) for each in self.courses}
        if missed := [course for course, own in sections.items() if taught.isdisjoint(own)]:
            detail = tr("no turma of {courses} for them", courses=listed(missed, last="or"))
            yield Breach(WHOLE_WEEK, len(missed), (), detail)

    def limit(self, draft: Draft, case: Cases) -> None:
        problem = draft.problem
        for course in self.courses:
            own = [problem.narrowed(self.subject, n) for n in self.sections_in(problem, course)]
            case(WHOLE_WEEK).never([-draft.has_any(*own)])


class AvoidsCourses(AboutCourses):
    """The professor teaches none of the courses. The amount is the sections that they do."""

    keyword = "evita"
    label = marked("teaches an unwanted course")
    form = FormWords(
        "staffing",
        marked("Spare a teacher some subjects"),
        marked("The teacher is not chosen for any of these subjects."),
    )

    def describe(self, names: TimeNames = PLAIN) -> str:
        courses = listed_or_none(self.courses, "or")
        return tr("{subject} does not teach {courses}", subject=self.subject, courses=courses)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        unwanted = self.sections_in(agenda.problem, *self.courses)
        if lessons := [each for each in agenda.of(self.subject) if each.section in unwanted]:
            yield Breach(WHOLE_WEEK, len({each.section for each in lessons}), lessons)

    def limit(self, draft: Draft, case: Cases) -> None:
        problem = draft.problem
        own = [problem.narrowed(self.subject, n) for n in self.sections_in(problem, *self.courses)]
        case(WHOLE_WEEK).at_most(list(map(draft.has_any, own)), 0)


@dataclass(frozen=True)
class FewCourses(JudgedOnce, SubjectRule):
    """The professor teaches at most `most` different courses."""

    most: int

    keyword = "maxDisciplinas"
    label = marked("too many different courses")
    record: ClassVar[Record] = {"max": ("most", "count")}
    kinds: ClassVar[Sequence[SubjectKind]] = ("prof",)
    form = FormWords(
        "staffing",
        marked("Limit a teacher's different subjects"),
        marked("Fewer subjects mean less to prepare."),
    )

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        return [*super().flaws(problem), *range_flaws(0, self.most)]

    def describe(self, names: TimeNames = PLAIN) -> str:
        courses = counted(self.most, "disciplina")
        return tr("{subject} teaches at most {courses}", subject=self.subject, courses=courses)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        lessons = agenda.of(self.subject)
        courses = len({_course(agenda.problem.section(each.section)) for each in lessons})
        if courses > self.most:
            yield Breach(WHOLE_WEEK, courses - self.most, lessons, counted(courses, "disciplina"))

    def limit(self, draft: Draft, case: Cases) -> None:
        ways: dict[str, list[int]] = {}
        for section in {
            each.section.name: each.section for each in draft.batches(self.subject)
        }.values():
            own = draft.problem.narrowed(self.subject, section.name)
            ways.setdefault(_course(section), []).append(draft.has_any(own))
        case(WHOLE_WEEK).at_most([draft.network.any_of(each) for each in ways.values()], self.most)


@dataclass(frozen=True)
class AboutChoices(JudgedOnce, Selection):
    """A rule on who is chosen for some lessons: in all their choices, or in those of a `role`."""

    role: str | None = field(default=None, kw_only=True)

    kinds: ClassVar[Sequence[SubjectKind]] = ("grupo", "turma")
    record: ClassVar[Record] = {**Selection.record, "papel": ("role", "role")}

    def applies_to(self, choice: Choice) -> bool:
        return self.role is None or name_key(choice.role or "") == name_key(self.role)

    @property
    def who(self) -> str:
        return super().who if self.role is None else f"{super().who} ({term('papel')} {self.role})"


@dataclass(frozen=True)
class SameProfessor(AboutChoices):
    """The lessons have at most `most` different professors between them.

    Those that count are the chosen ones. Without a `role`, so are those of a lesson with no choice.
    """

    most: int = 1

    keyword = "mesmoProf"
    label = marked("has several professors")
    record: ClassVar[Record] = {**AboutChoices.record, "max": ("most", "count")}
    form = FormWords(
        "staffing",
        marked("Choose the same teacher"),
        marked("The lessons go to one teacher, or to a few."),
        {"max": marked("Teachers, at most")},
    )

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        return [*super().flaws(problem), *range_flaws(0, self.most)]

    def describe(self, names: TimeNames = PLAIN) -> str:
        return tr(
            "the lessons of {who} have at most {professors} between them",
            who=self.who,
            professors=counted(self.most, "professor"),
        )

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        lessons, names = agenda.of(*self.chosen(agenda.problem)), dict[str, None]()
        for lesson in lessons:
            chosen = [name for each, name in _chosen(agenda, lesson) if self.applies_to(each)]
            names |= dict.fromkeys(filter(None, chosen))
            if self.role is None and not lesson.professors:
                names |= dict.fromkeys(agenda.professors(lesson))
        if len(names) > self.most:
            yield Breach(WHOLE_WEEK, len(names) - self.most, lessons, listed(names))

    def limit(self, draft: Draft, case: Cases) -> None:
        network = draft.network
        # By professor and section, so that these gates are the ones that other rules use too.
        ways: dict[str, dict[str, list[int]]] = {}
        for batch in draft.batches(*self.chosen(draft.problem)):
            found = [
                (name, network.any_of(literals_of(options)))
                for choice, name, options in _candidates(draft, batch)
                if name is not None and self.applies_to(choice)
            ]
            if self.role is None and not batch.with_professors:
                found = [(name, batch.presence(network)) for name in batch.section.professors]
            for name, literal in found:
                ways.setdefault(name, {}).setdefault(batch.section.name, []).append(literal)
        teach = [network.any_of(map(network.any_of, each.values())) for each in ways.values()]
        case(WHOLE_WEEK).at_most(teach, self.most)


@dataclass(frozen=True)
class WithProfessors(AboutChoices):
    """Whoever is chosen for the lessons is one of `professors`, where `None` allows nobody.

    The amount is the minutes of lessons that have someone else, counted for each choice.
    """

    professors: Sequence[str | None]

    keyword = "comProf"
    minds_resources = True
    label = marked("not with a preferred professor")
    record: ClassVar[Record] = {**AboutChoices.record, "profs": ("professors", "professors")}
    form = FormWords(
        "staffing",
        marked("Choose among some teachers"),
        marked("Whoever is chosen for the lessons is one of these."),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        freeze(self, professors=tuple(dict.fromkeys(self.professors)))

    def describe(self, names: TimeNames = PLAIN) -> str:
        professors = listed_or_none((each or tr("nobody") for each in self.professors), "or")
        return tr("{who} is taught by {professors}", who=self.who, professors=professors)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        wrong = [
            lesson
            for lesson in agenda.of(*self.chosen(agenda.problem))
            for choice, name in _chosen(agenda, lesson)
            if self.applies_to(choice) and name not in self.professors
        ]
        if wrong:
            yield Breach(WHOLE_WEEK, sum(map(agenda.minutes, wrong)), list(dict.fromkeys(wrong)))

    def limit(self, draft: Draft, case: Cases) -> None:
        terms = [
            (literal, batch.lesson.minutes)
            for batch in draft.batches(*self.chosen(draft.problem))
            for choice, name, options in _candidates(draft, batch)
            if self.applies_to(choice) and name not in self.professors
            for literal in literals_of(options)
        ]
        case(WHOLE_WEEK).at_most([each for each, _ in terms], 0, [each for _, each in terms])
