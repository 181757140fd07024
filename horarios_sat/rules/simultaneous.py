"""Rules on what runs at the same time. Each has one case, whose amount is in minutes."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar

from horarios_sat.model.agenda import Agenda, overlapping_pairs
from horarios_sat.model.language import marked, tr
from horarios_sat.model.names import counted, listed
from horarios_sat.model.parts import Subject, SubjectKind, freeze
from horarios_sat.model.placement import Placement, in_time_order
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import Interval, minutes_outside
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.network.gates import FALSE, TRUE
from horarios_sat.network.spans import Span, coverage, pieces, thinned
from horarios_sat.rules.base import (
    Breach,
    LessonSet,
    Link,
    Record,
    Rule,
    interval_flaws,
    range_flaws,
    section_flaws,
    subject_list,
)
from horarios_sat.rules.cases import WHOLE_WEEK
from horarios_sat.rules.draft import Cases, Draft
from horarios_sat.rules.form_words import FormWords
from horarios_sat.rules.within import WITHIN_RECORD, tidy_within, times_that_count, within_text


def _stretches(
    lessons: Sequence[Placement], within: Sequence[Interval] | None
) -> Iterator[tuple[int, list[Placement]]]:
    """Cuts time at each start and end. Yields each piece's minutes that count, and its lessons."""
    for start, end in pairwise(
        sorted({edge for each in lessons for edge in (each.start, each.end)})
    ):
        if minutes := end - start - minutes_outside(start, end, times_that_count(within)):
            yield minutes, [each for each in lessons if each.start <= start < each.end]


@dataclass(frozen=True)
class AtOnce(LessonSet):
    """At most `most` of the lessons run at once, at any time or only `within` some intervals.

    The lessons may be those of one professor, which is of use for a supervisor. A lesson then
    counts once for each of its choices that they fill.
    """

    most: int
    within: Sequence[Interval] | None = None

    keyword = "aoMesmoTempo"
    label = marked("too many lessons at once")
    kinds: ClassVar[Sequence[SubjectKind]] = ("prof",)
    form = FormWords(
        "links",
        marked("Limit the lessons at once"),
        marked("With two projectors, for example, only two such lessons can run at once."),
    )
    record: ClassVar[Record] = {**Link.record, "max": ("most", "count"), **WITHIN_RECORD}

    def __post_init__(self) -> None:
        freeze(self, lessons=subject_list(self.lessons), within=tidy_within(self.within))
        super().__post_init__()

    @property
    def owner(self) -> Subject | None:
        is_a_professor = len(self.lessons) == 1 and self.lessons[0].kind == "prof"
        return self.lessons[0] if is_a_professor else None

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        times = interval_flaws(self.within or (), problem)
        return [*super().flaws(problem), *range_flaws(0, self.most), *times]

    def describe(self, names: TimeNames = PLAIN) -> str:
        if self.owner:
            return tr(
                "{subject} has at most {lessons} at once{within}",
                subject=self.owner,
                lessons=counted(self.most, "lesson"),
                within=within_text(self.within, names),
            )
        return tr(
            "at most {most} of {who} may run at once{within}",
            most=self.most,
            who=self.who,
            within=within_text(self.within, names),
        )

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        counting = agenda.of(*self.lessons)
        if self.owner:
            name = self.owner.name
            counting = [each for each in counting for _ in range(each.professors.count(name) or 1)]
        stretches = _stretches(counting, self.within)
        if crowded := [(minutes, own) for minutes, own in stretches if len(own) > self.most]:
            amount = sum(minutes * (len(own) - self.most) for minutes, own in crowded)
            lessons = dict.fromkeys(each for _, own in crowded for each in own)
            yield Breach(WHOLE_WEEK, amount, in_time_order(lessons))

    def limit(self, draft: Draft, case: Cases) -> None:
        spans = list(_duties(draft, self.owner)) if self.owner else draft.running(*self.lessons)
        for start, end, literals in coverage(draft.network, spans):
            minutes = end - start - minutes_outside(start, end, times_that_count(self.within))
            case(WHOLE_WEEK).at_most(literals, self.most * minutes, [minutes] * len(literals))


def _duties(draft: Draft, professor: Subject) -> Iterator[Span]:
    """The spans of the professor's own lessons, and of each choice that they may fill."""
    for batch in draft.batches(professor):
        if professor.name in batch.section.professors:
            yield from thinned(draft.network, batch.options)
            continue
        for by_name in batch.with_professors:
            options = batch.taking(draft.network, by_name.get(professor.name, ()))
            yield from thinned(draft.network, options)


@dataclass(frozen=True)
class InParallel(LessonSet):
    """While any of the lessons runs, at least `least` of them do.

    With `always`, that many must run all through `within`.
    """

    least: int
    within: Sequence[Interval] | None = None
    always: bool = False

    keyword = "emParalelo"
    label = marked("too few lessons at once")
    form = FormWords(
        "links",
        marked("Run several lessons at once"),
        marked("While one of the lessons runs, enough of the others do too."),
        {"sempre": marked("All through the marked times")},
    )
    record: ClassVar[Record] = {
        **Link.record,
        "min": ("least", "count"),
        **WITHIN_RECORD,
        "sempre": ("always", "flag"),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        freeze(self, within=tidy_within(self.within))

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        yield from [*super().flaws(problem), *range_flaws(self.least, None)]
        yield from interval_flaws(self.within or (), problem)
        if self.always and self.within is None:
            yield tr("sempre needs em, the times at which they must run")

    def describe(self, names: TimeNames = PLAIN) -> str:
        text = tr(
            "at least {least} of {who} run at once{within}",
            least=self.least,
            who=self.who,
            within=within_text(self.within, names),
        )
        return text if self.always else tr("{text}, or none", text=text)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        pieces_of_time = _stretches(agenda.of(*self.lessons), self.within)
        stretches = [(minutes, running) for minutes, running in pieces_of_time if running]
        if self.always:
            time = sum(end - start for start, end in self.within or ())
            stretches.append((time - sum(minutes for minutes, _ in stretches), []))
        thin = [(minutes, own) for minutes, own in stretches if len(own) < self.least]
        if amount := sum(minutes * (self.least - len(own)) for minutes, own in thin):
            lessons = dict.fromkeys(each for _, own in thin for each in own)
            yield Breach(WHOLE_WEEK, amount, in_time_order(lessons))

    def limit(self, draft: Draft, case: Cases) -> None:
        network = draft.network
        # Spans that are never true make `coverage` include the times that no lesson can reach.
        nobody = [(FALSE, start, end) for start, end in self.within or ()]
        for start, end, literals in coverage(network, [*draft.running(*self.lessons), *nobody]):
            minutes = end - start - minutes_outside(start, end, times_that_count(self.within))
            when = TRUE if self.always else network.any_of(literals)
            case(WHOLE_WEEK).at_least(
                literals, self.least * minutes, [minutes] * len(literals), when
            )


@dataclass(frozen=True)
class SetsApart(Rule):
    """No lesson of `first` overlaps one of `second`. A lesson in both counts as in `first`."""

    first: Sequence[Subject]
    second: Sequence[Subject]

    keyword = "semChoqueEntre"
    label = marked("lessons at the same time")
    record: ClassVar[Record] = {"estas": ("first", "lessons"), "aquelas": ("second", "lessons")}
    form = FormWords(
        "links",
        marked("Keep two sets of lessons apart"),
        marked("No lesson of one set overlaps a lesson of the other."),
        {"estas": marked("These lessons"), "aquelas": marked("Never during these")},
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        freeze(self, first=subject_list(self.first), second=subject_list(self.second))

    @property
    def subjects(self) -> Sequence[Subject]:
        return subject_list([*self.first, *self.second])

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        return section_flaws(self.subjects)

    def describe(self, names: TimeNames = PLAIN) -> str:
        return tr(
            "no lesson of {first} overlaps one of {second}",
            first=listed(self.first),
            second=listed(self.second),
        )

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        first = set(map(id, agenda.of(*self.first)))
        pairs = overlapping_pairs(agenda.of(*self.subjects))
        if mixed := [(a, b) for a, b in pairs if (id(a) in first) != (id(b) in first)]:
            amount = sum(min(a.end, b.end) - b.start for a, b in mixed)
            lessons = dict.fromkeys(each for pair in mixed for each in pair)
            yield Breach(WHOLE_WEEK, amount, in_time_order(lessons))

    def limit(self, draft: Draft, case: Cases) -> None:
        network, first = draft.network, draft.batches(*self.first)
        second = [batch for batch in draft.batches(*self.second) if batch not in first]
        ours, theirs = (
            [x for each in own for x in thinned(network, each.options)] for own in (first, second)
        )
        # Spans that are never true cut both sides at the same moments, so their pieces pair off.
        blanks = list({(FALSE, start, end) for _, start, end in (*ours, *theirs)})
        sides = (coverage(network, [*spans, *blanks]) for spans in (ours, theirs))
        for (start, end, one), (_, _, other) in zip(*sides, strict=True):
            case(WHOLE_WEEK).pairs_between(one, other, [end - start] * len(other))


@dataclass(frozen=True)
class Together(Rule):
    """Whenever one of the `parties` has a lesson running, all do. A party is a set of lessons."""

    parties: Sequence[Sequence[Subject]]
    within: Sequence[Interval] | None = None

    keyword = "juntas"
    label = marked("do not run in parallel")
    record: ClassVar[Record] = {"aulas": ("parties", "parties"), **WITHIN_RECORD}
    form = FormWords(
        "links",
        marked("Always run side by side"),
        marked("Whenever one set has a lesson, all do, as with electives."),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        freeze(
            self, parties=tuple(map(subject_list, self.parties)), within=tidy_within(self.within)
        )

    @property
    def subjects(self) -> Sequence[Subject]:
        return subject_list(subject for party in self.parties for subject in party)

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        return [*section_flaws(self.subjects), *interval_flaws(self.within or (), problem)]

    def describe(self, names: TimeNames = PLAIN) -> str:
        who = listed(listed(party, len(party), "or") for party in self.parties)
        return tr(
            "{who} have lessons at just the same times{within}",
            who=who,
            within=within_text(self.within, names),
        )

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        parties = [set(agenda.of(*party)) for party in self.parties]
        apart = [
            (minutes, running)
            for minutes, running in _stretches(agenda.of(*self.subjects), self.within)
            if running and any(party.isdisjoint(running) for party in parties)
        ]
        if apart:
            lessons = dict.fromkeys(each for _, running in apart for each in running)
            yield Breach(WHOLE_WEEK, sum(minutes for minutes, _ in apart), in_time_order(lessons))

    def limit(self, draft: Draft, case: Cases) -> None:
        network, lines = draft.network, [draft.timeline(*party) for party in self.parties]
        for start, end in pieces(times_that_count(self.within), *lines):
            busy = [line.busy_at(start) for line in lines]
            case(WHOLE_WEEK).never([network.any_of(busy), -network.all_of(busy)], end - start)
