"""Rules on where lessons take place."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.language import marked, tr
from horarios_sat.model.names import listed
from horarios_sat.model.parts import Subject, freeze
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import Interval, minutes_outside, touches
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.rules.base import (
    Breach,
    JudgedOnce,
    Link,
    Record,
    SubjectRule,
    interval_flaws,
    listed_or_none,
    split_flaws,
)
from horarios_sat.rules.cases import WHOLE_WEEK, on_day
from horarios_sat.rules.draft import Cases, Draft, literals_of, on_each_day
from horarios_sat.rules.form_words import FormWords
from horarios_sat.rules.within import WITHIN_RECORD, tidy_within, times_that_count, within_text


@dataclass(frozen=True)
class InRooms(JudgedOnce, SubjectRule):
    """Every lesson of the subject is in one of the rooms. Violated once a day."""

    rooms: Sequence[str]

    keyword = "emSala"
    minds_resources = True
    label = marked("not in a preferred room")
    record: ClassVar[Record] = {"salas": ("rooms", "rooms")}
    form = FormWords(
        "rooms",
        marked("Use only some rooms"),
        marked("Every lesson is in one of the chosen rooms."),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        freeze(self, rooms=tuple(dict.fromkeys(self.rooms)))

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        return [*super().flaws(problem), *_unknown(problem, self.rooms)]

    def describe(self, names: TimeNames = PLAIN) -> str:
        return tr(
            "{subject} uses only {rooms}",
            subject=self.subject,
            rooms=listed(self.rooms) or tr("no room"),
        )

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        for day, lessons in agenda.by_day(self.subject).items():
            elsewhere = [lesson for lesson in lessons if lesson.room not in self.rooms]
            if elsewhere:
                yield Breach(on_day(day), len(elsewhere), elsewhere)

    def limit(self, draft: Draft, case: Cases) -> None:
        for day, options in on_each_day(draft.options_outside(self.rooms, self.subject)).items():
            case(on_day(day)).at_most(literals_of(options), 0)


@dataclass(frozen=True)
class AvoidRooms(JudgedOnce, SubjectRule):
    """No lesson of the subject is in one of the rooms, ever or `within` some intervals."""

    rooms: Sequence[str]
    within: Sequence[Interval] | None = None

    keyword = "foraDeSala"
    minds_resources = True
    label = marked("in an unwanted room")
    record: ClassVar[Record] = {**InRooms.record, **WITHIN_RECORD}
    form = FormWords(
        "rooms",
        marked("Stay out of some rooms"),
        marked("No lesson is in the chosen rooms, at any time or at the marked ones."),
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        freeze(self, rooms=tuple(dict.fromkeys(self.rooms)), within=tidy_within(self.within))

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        times = interval_flaws(self.within or (), problem)
        return [*super().flaws(problem), *_unknown(problem, self.rooms), *times]

    def describe(self, names: TimeNames = PLAIN) -> str:
        rooms = listed_or_none(self.rooms, "or")
        return tr(
            "{subject} does not use {rooms}{within}",
            subject=self.subject,
            rooms=rooms,
            within=within_text(self.within, names),
        )

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        inside = [
            each
            for each in agenda.of(self.subject)
            if not set(each.rooms).isdisjoint(self.rooms)
            and minutes_outside(each.start, each.end, times_that_count(self.within)) < each.duration
        ]
        if inside:
            yield Breach(WHOLE_WEEK, len(inside), inside)

    def limit(self, draft: Draft, case: Cases) -> None:
        options = draft.options_using(self.rooms, self.subject)
        times = times_that_count(self.within)
        case(WHOLE_WEEK).at_most([x for x, start, end in options if touches(start, end, times)], 0)


@dataclass(frozen=True)
class RoomsTogether(JudgedOnce, Link):
    """The second lesson is in `second_rooms` exactly when the first is in `first_rooms`.

    This lets one lesson, written as two, take several rooms. It is violated once.
    """

    first_rooms: Sequence[str]
    second_rooms: Sequence[str]

    keyword = "salasJuntas"
    minds_resources = True
    label = marked("rooms do not match")
    form = FormWords(
        "rooms",
        marked("Match the rooms of two lessons"),
        marked("Choose two single lessons. The room of one decides the room of the other."),
        {"se": marked("When the first is in"), "entao": marked("The second is in")},
    )
    record: ClassVar[Record] = {
        **Link.record,
        "se": ("first_rooms", "rooms"),
        "entao": ("second_rooms", "rooms"),
    }

    def __post_init__(self) -> None:
        super().__post_init__()
        freeze(self, first_rooms=tuple(self.first_rooms), second_rooms=tuple(self.second_rooms))

    def sides(self) -> Iterable[tuple[Subject, Sequence[str]]]:
        """Each of the two lessons, with its list of rooms."""
        return zip(self.lessons, (self.first_rooms, self.second_rooms), strict=False)

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        flaws = [
            *super().flaws(problem),
            *_unknown(problem, [*self.first_rooms, *self.second_rooms]),
        ]
        flaws = flaws or split_flaws(problem, self.lessons)
        if not flaws:
            sizes = [1 if s.number else len(problem.section(s.name).lessons) for s in self.lessons]
            return [] if sizes == [1, 1] else [tr("is for two single lessons")]
        return flaws

    def describe(self, names: TimeNames = PLAIN) -> str:
        first, second = (
            tr("{who} uses one of {rooms}", who=who, rooms=listed(rooms))
            for who, rooms in self.sides()
        )
        return tr("{second} just when {first}", second=second, first=first)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        inside = {any(each.room in rooms for each in agenda.of(who)) for who, rooms in self.sides()}
        if len(inside) > 1 and all(map(agenda.of, self.lessons)):
            yield Breach(WHOLE_WEEK, 1, agenda.of(*self.lessons))

    def limit(self, draft: Draft, case: Cases) -> None:
        first, second = (
            draft.network.any_of(literals_of(draft.options_in(rooms, who)))
            for who, rooms in self.sides()
        )
        both = draft.network.all_of(map(draft.has_any, self.lessons))
        case(WHOLE_WEEK).never([first, -second, both])
        case(WHOLE_WEEK).never([-first, second, both])


def _unknown(problem: ProblemData, rooms: Iterable[str]) -> list[str]:
    return [
        tr("no sala is called '{name}'", name=name) for name in rooms if not problem.find_room(name)
    ]
