"""A soft rule made hard, to ask what it would cost. It has no record."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.parts import Subject
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.rules.base import Breach, JudgedOnce, Rule
from horarios_sat.rules.draft import Cases, Draft
from horarios_sat.rules.weekly import add_limits, breaches_of, sentence_of


@dataclass(frozen=True)
class Granted(JudgedOnce):
    """Unlike dropping its weight, this does not turn unwanted times into times that are no gaps."""

    wish: Rule

    keyword = "granted"

    @property
    def subjects(self) -> Sequence[Subject]:
        return self.wish.subjects

    def describe(self, names: TimeNames = PLAIN) -> str:
        return sentence_of(self.wish, names)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        # The weeks of the wish's cases mean nothing to a rule that is judged once.
        breaches = breaches_of(self.wish, agenda)
        return (each._replace(case=each.case._replace(week=0)) for each in breaches)

    def limit(self, draft: Draft, case: Cases) -> None:
        add_limits(self.wish, draft, case)
