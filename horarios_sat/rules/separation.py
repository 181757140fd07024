"""One set of lessons before another, with some time between them."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import ClassVar

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.language import marked, tr
from horarios_sat.model.names import listed
from horarios_sat.model.parts import Subject, freeze
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import Interval, minutes_outside, touches
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.rules.accounts import BreachAccount, of_lessons
from horarios_sat.rules.base import (
    Breach,
    JudgedOnce,
    Record,
    interval_flaws,
    outside,
    range_flaws,
    range_record,
    section_flaws,
    subject_list,
)
from horarios_sat.rules.cases import WHOLE_WEEK
from horarios_sat.rules.draft import Cases, Draft, literals_of
from horarios_sat.rules.form_words import FormWords
from horarios_sat.rules.within import WITHIN_RECORD, tidy_within, times_that_count, within_text


@dataclass(frozen=True)
class Separation(JudgedOnce):
    """From the last end of `first` to the first start of `second` are `least` to `most` minutes.

    With `within`, only the minutes within those times count, and the rule does not apply if any of
    the lessons starts outside them.
    """

    first: Sequence[Subject]
    second: Sequence[Subject]
    least: int = 0
    most: int | None = None
    within: Sequence[Interval] | None = None

    keyword = "separacao"
    label = marked("time between lessons")
    form = FormWords(
        "links",
        marked("Leave time between two sets of lessons"),
        marked("Measured from the last of the earlier lessons to the first of the later ones."),
        {"antes": marked("Earlier lessons"), "depois": marked("Later lessons")},
    )
    record: ClassVar[Record] = {
        "antes": ("first", "lessons"),
        "depois": ("second", "lessons"),
        **range_record("minutes"),
        **WITHIN_RECORD,
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        first, second = subject_list(self.first), subject_list(self.second)
        freeze(self, first=first, second=second, within=tidy_within(self.within))

    @property
    def subjects(self) -> Sequence[Subject]:
        return subject_list([*self.first, *self.second])

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        times = interval_flaws(self.within or (), problem)
        return [*section_flaws(self.subjects), *range_flaws(self.least, self.most), *times]

    def describe(self, names: TimeNames = PLAIN) -> str:
        time = names.lengths(self.least, self.most) + within_text(self.within, names)
        return tr(
            "{second} comes after {first}, by {time}",
            second=listed(self.second),
            first=listed(self.first),
            time=time,
        )

    def account(self, breach: Breach, problem: ProblemData) -> BreachAccount:
        return of_lessons(breach.lessons, problem.time_names)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        first, second, times = (
            agenda.of(*self.first),
            agenda.of(*self.second),
            times_that_count(self.within),
        )
        starts_outside = any(minutes_outside(e.start, e.start + 1, times) for e in first + second)
        if first and second and not starts_outside:
            last = max(first, key=lambda each: each.end)
            early, late = sorted([last.end, second[0].start])
            minutes = late - early - minutes_outside(early, late, times)
            minutes = minutes if last.end <= second[0].start else -minutes
            if amount := outside(minutes, self.least, self.most):
                yield Breach(WHOLE_WEEK, amount, [last, second[0]], agenda.length(minutes))

    def limit(self, draft: Draft, case: Cases) -> None:
        network, times = draft.network, times_that_count(self.within)
        first, second = draft.options(*self.first), draft.options(*self.second)
        strays = [x for x, start, _ in first + second if not touches(start, start + 1, times)]
        present = [network.any_of(literals_of(options)) for options in (first, second)]
        applies = network.all_of([*present, -network.any_of(strays)])

        def steps(moments: Iterable[tuple[int, int]]) -> tuple[list[int], list[int]]:
            """Sorts the moments by how many minutes count before them.

            Returns, for each such position, whether a lesson is there, and the step to it from the
            position before.
            """
            at: dict[int, list[int]] = {}
            for literal, moment in moments:
                at.setdefault(moment - minutes_outside(0, moment, times), []).append(literal)
            lengths = [later - earlier for earlier, later in pairwise([0, *sorted(at)])]
            return [network.any_of(at[position]) for position in sorted(at)], lengths

        ends, end_steps = steps((literal, end) for literal, _, end in first)
        starts, start_steps = steps((literal, start) for literal, start, _ in second)
        # The steps that no end reaches add up to `offset` minus the last end. The steps before
        # which nothing starts add up to the first start. Together they give the separation plus
        # `offset`.
        literals = [-x for x in (*network.any_from(ends)[:-1], *network.any_before(starts)[:-1])]
        weights, offset = end_steps + start_steps, sum(end_steps)
        case(WHOLE_WEEK).at_least(literals, offset + self.least, weights, applies)
        if self.most is not None:
            case(WHOLE_WEEK).at_most(literals, offset + self.most, weights, applies)
