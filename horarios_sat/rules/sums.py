"""Joins the cases of several rules into one, so that a cost applies to the sum of their amounts."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.language import marked, tr
from horarios_sat.model.parts import Subject, freeze
from horarios_sat.model.placement import in_time_order
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.network.limits import Case
from horarios_sat.rules.base import Breach, Record, Rule, subject_list, week_flaws
from horarios_sat.rules.cases import WHOLE_WEEK, CaseKey
from horarios_sat.rules.draft import Cases, Draft
from horarios_sat.rules.form_words import FormWords
from horarios_sat.rules.weekly import add_limits, breaches_of, sentence_of, weeks_of_case


@dataclass(frozen=True)
class SumOf(Rule):
    """One case, whose amount is that of all the cases of `rules`, which have no weights.

    If all of them are judged in every week, so is this. Otherwise its case has all their weeks.
    """

    rules: Sequence[Rule]

    keyword = "soma"
    label = marked("several rules together")
    record: ClassVar[Record] = {"regras": ("rules", "rules")}
    form = FormWords(
        "sums",
        marked("Weigh several rules as one"),
        marked("What they miss by is added up, and one weight applies to the total."),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        freeze(self, rules=tuple(self.rules))

    @property
    def subjects(self) -> Sequence[Subject]:
        return subject_list(subject for rule in self.rules for subject in rule.subjects)

    @property
    def owner(self) -> Subject | None:
        owners = {rule.owner for rule in self.rules}
        return owners.pop() if len(owners) == 1 else None

    @property
    def is_weekly(self) -> bool:
        return all(rule.is_weekly and rule.weeks is None for rule in self.rules)

    def flaws(self, problem: ProblemData) -> Iterator[str]:
        if self.weeks is not None and not self.is_weekly:
            yield tr("not all of its rules are judged in each week; put semanas on those rules")
        for rule in self.rules:
            yield from week_flaws(rule.weeks, problem)
            if rule.weight is not None or rule.per or rule.squared:
                yield tr(
                    "its {keyword} has a cost of its own; put peso on the soma alone",
                    keyword=rule.keyword,
                )
            yield from (f"{rule.keyword}: {flaw}" for flaw in rule.flaws(problem))

    def describe(self, names: TimeNames = PLAIN) -> str:
        return tr("; and ").join(sentence_of(rule, names) for rule in self.rules) or tr("nothing")

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        breaches = [
            breach._replace(amount=breach.amount * _repeats(rule, agenda.problem, breach.case))
            for rule in self.rules
            for breach in (rule.check(agenda) if self.is_weekly else breaches_of(rule, agenda))
        ]
        if breaches:
            lessons = dict.fromkeys(each for breach in breaches for each in breach.lessons)
            yield Breach(WHOLE_WEEK, sum(each.amount for each in breaches), in_time_order(lessons))

    def limit(self, draft: Draft, case: Cases) -> None:
        for rule in self.rules:
            if self.is_weekly or draft.problem.weeks == 1:
                rule.limit(draft, lambda _: case(WHOLE_WEEK))
            else:
                _add_all_weeks(rule, draft, case(WHOLE_WEEK))


def _repeats(rule: Rule, problem: ProblemData, key: CaseKey) -> int:
    return len(weeks_of_case(rule, problem, key.week)) or 1


def _add_all_weeks(rule: Rule, draft: Draft, total: Case) -> None:
    """Adds the rule's cases to the total, each as many times as the weeks that it stands for."""
    # A week's limits are those that were added since a case of the week before was asked for.
    changes: list[tuple[int, int]] = []

    def case(key: CaseKey) -> Case:
        if not changes or changes[-1][0] != key.week:
            changes.append((key.week, len(total.limits)))
        return total

    add_limits(rule, draft, case)
    ends = [*(first for _, first in changes[1:]), len(total.limits)]
    for (week, first), end in zip(changes, ends, strict=False):
        if total.graded:
            times = _repeats(rule, draft.problem, CaseKey(week=week))
            total.limits[first:end] = [each.times(times) for each in total.limits[first:end]]
