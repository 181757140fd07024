"""The same room for a course."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import ClassVar

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.language import marked, tr
from horarios_sat.model.names import counted
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.rules.base import Breach, JudgedOnce, Record, Selection, range_flaws
from horarios_sat.rules.cases import WHOLE_WEEK
from horarios_sat.rules.draft import Cases, Draft, literals_of
from horarios_sat.rules.form_words import FormWords


@dataclass(frozen=True)
class SameRoom(JudgedOnce, Selection):
    """The lessons use at most `most` different rooms between them."""

    most: int = 1

    keyword = "mesmaSala"
    label = marked("changes rooms")
    record: ClassVar[Record] = {**Selection.record, "max": ("most", "count")}
    form = FormWords(
        "rooms",
        marked("Keep to the same room"),
        marked("The lessons use one room, or a few."),
        {"max": marked("Rooms, at most")},
    )

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        return [*super().flaws(problem), *range_flaws(0, self.most)]

    def describe(self, names: TimeNames = PLAIN) -> str:
        rooms = tr("one sala") if self.most == 1 else tr("at most {most} salas", most=self.most)
        return tr("the lessons of {who} are all in {rooms}", who=self.who, rooms=rooms)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        own = agenda.of(*self.chosen(agenda.problem))
        used = {
            each: room.original for each in own if (room := agenda.problem.find_room(each.room))
        }
        rooms = len(set(used.values()))
        if rooms > self.most:
            yield Breach(WHOLE_WEEK, rooms - self.most, list(used), counted(rooms, "sala"))

    def limit(self, draft: Draft, case: Cases) -> None:
        ways: dict[str, list[int]] = {}
        for name, _, options in draft.options_by_room(
            lambda room: room.original, *self.chosen(draft.problem)
        ):
            ways.setdefault(name, []).extend(literals_of(options))
        case(WHOLE_WEEK).at_most([draft.network.any_of(each) for each in ways.values()], self.most)
