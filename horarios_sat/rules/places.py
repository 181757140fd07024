"""The rule that lets a section use a room that is too small, at a price."""

from collections.abc import Iterator

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.language import marked, tr
from horarios_sat.model.names import counted
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.rules.base import Breach, JudgedOnce, Selection, outside
from horarios_sat.rules.cases import WHOLE_WEEK
from horarios_sat.rules.draft import Cases, Draft, literals_of
from horarios_sat.rules.form_words import FormWords


class EnoughPlaces(JudgedOnce, Selection):
    """Each lesson's room has `places` for all its students. The amount is those left over."""

    keyword = "lotacao"
    label = marked("room too small")
    form = FormWords(
        "rooms", marked("A seat for every pupil"), marked("Each lesson's room has enough chairs.")
    )

    def describe(self, names: TimeNames = PLAIN) -> str:
        return tr("every student of {who} has a place in the sala", who=self.who)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        places = {room.name: room.places for room in agenda.problem.rooms}
        crowded, standing = [], 0
        for lesson in agenda.of(*self.chosen(agenda.problem)):
            students = agenda.problem.section(lesson.section).students
            if excess := outside(students, 0, places.get(lesson.room or "")):
                crowded.append(lesson)
                standing += excess
        if crowded:
            yield Breach(
                WHOLE_WEEK,
                standing,
                crowded,
                tr("{students} without", students=counted(standing, "student")),
            )

    def limit(self, draft: Draft, case: Cases) -> None:
        for places, section, options in draft.options_by_room(
            lambda r: r.places, *self.chosen(draft.problem)
        ):
            if places is not None and section.students > places:
                weights = [section.students - places] * len(options)
                case(WHOLE_WEEK).at_most(literals_of(options), 0, weights)
