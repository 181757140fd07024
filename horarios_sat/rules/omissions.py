"""The rule behind partial timetables, which lets lessons be left out. It has no record."""

from collections.abc import Iterator
from dataclasses import dataclass

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.language import tr
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.rules.base import Breach, JudgedOnce, LessonSet, outside
from horarios_sat.rules.cases import WHOLE_WEEK
from horarios_sat.rules.draft import Cases, Draft


@dataclass(frozen=True)
class Omissions(JudgedOnce, LessonSet):
    """At most `most` minutes of these sections' lessons are left out.

    With a `length`, only lessons that long are counted. `known_least` is how many minutes are sure
    to be left out, as a count has shown. It only serves as a hint.
    """

    most: int | None = 0
    length: int | None = None
    known_least: int = 0

    keyword = "fora"

    def describe(self, names: TimeNames = PLAIN) -> str:
        minutes = names.lengths(0, self.most)
        return tr("{minutes} of {who} are left out", minutes=minutes, who=self.who)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        names = {each.name for each in self.lessons}
        lengths = (each.duration for each in agenda.left_out if each.section in names)
        minutes = sum(each for each in lengths if self.length in (None, each))
        if amount := outside(minutes, 0, self.most):
            yield Breach(WHOLE_WEEK, amount, (), agenda.length(minutes))

    def limit(self, draft: Draft, case: Cases) -> None:
        terms = [term for each in self.lessons for term in draft.left_out(each)]
        terms = [(literal, length) for literal, length in terms if self.length in (None, length)]
        literals, minutes = [each for each, _ in terms], [each for _, each in terms]
        case(WHOLE_WEEK).between(literals, 0, self.most, minutes)
        draft.network.hint().at_least(literals, self.known_least, minutes)
