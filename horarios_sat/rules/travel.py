"""Rules on going from one room, or building, to another. Lessons that have none are ignored."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, groupby, pairwise
from typing import ClassVar

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.language import marked, tr
from horarios_sat.model.names import counted, name_key, term
from horarios_sat.model.parts import Room, Subject
from horarios_sat.model.placement import Placement, in_time_order
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.network.gates import FALSE
from horarios_sat.network.network import Network
from horarios_sat.network.spans import Span
from horarios_sat.rules.base import (
    Breach,
    Record,
    Selection,
    SubjectRule,
    range_flaws,
)
from horarios_sat.rules.cases import WHOLE_WEEK, CaseKey, on_day
from horarios_sat.rules.draft import Cases, Draft, literals_of, on_each_day
from horarios_sat.rules.form_words import FormWords

BUILDINGS_RECORD: Record = {"predios": ("buildings", "flag")}


def _place(room: Room, buildings: bool) -> str | None:
    """Where the room is: its building, or else the room that it is or copies."""
    if not buildings:
        return room.original
    return name_key(room.building) if room.building else None


def _located(
    agenda: Agenda, lessons: Iterable[Placement], buildings: bool
) -> list[tuple[Placement, str]]:
    """The lessons that have a place, each with that place. The direct checks use this."""
    rooms = ((each, agenda.problem.find_room(each.room)) for each in lessons)
    return [(each, place) for each, room in rooms if room and (place := _place(room, buildings))]


def _options_by_place(
    draft: Draft, subjects: Sequence[Subject], buildings: bool
) -> dict[int, dict[str, list[Span]]]:
    """The options by day and place, for days with more than one place. The limits use this."""
    days: dict[int, dict[str, list[Span]]] = {}
    for place, _, options in draft.options_by_room(lambda r: _place(r, buildings), *subjects):
        if place:
            for day, own in on_each_day(options).items():
                days.setdefault(day, {}).setdefault(place, []).extend(own)
    return {day: places for day, places in days.items() if len(places) > 1}


def _by_moment(
    places: dict[str, list[Span]], by_end: bool = False
) -> dict[int, dict[str, list[int]]]:
    """The literals by their start, or with `by_end` by their end, and then by their place."""
    moments: dict[int, dict[str, list[int]]] = {}
    for place, options in places.items():
        for literal, start, end in options:
            moments.setdefault(end if by_end else start, {}).setdefault(place, []).append(literal)
    return dict(sorted(moments.items()))


@dataclass(frozen=True)
class Changes(SubjectRule):
    """At most `most` changes of room, or of building, on a day; with `total`, in the week."""

    most: int
    buildings: bool = False
    total: bool = False

    keyword = "trocas"
    label = marked("changes of room or building")
    form = FormWords(
        "rooms",
        marked("Limit the changes of room"),
        marked("Counts the moves from one room to another in a day."),
        {"total": marked("Count the whole week together")},
    )
    record: ClassVar[Record] = {
        "max": ("most", "count"),
        **BUILDINGS_RECORD,
        "total": ("total", "flag"),
    }

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        return [*super().flaws(problem), *range_flaws(0, self.most)]

    def describe(self, names: TimeNames = PLAIN) -> str:
        what, times = term("predio" if self.buildings else "sala"), counted(self.most, "time")
        if self.total:
            return tr(
                "{subject} changes {what} at most {times} a week",
                subject=self.subject,
                what=what,
                times=times,
            )
        return tr(
            "{subject} changes {what} at most {times} a day",
            subject=self.subject,
            what=what,
            times=times,
        )

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        changes: dict[CaseKey, list[tuple[Placement, Placement]]] = {}
        for day, lessons in agenda.by_day(self.subject).items():
            # The parts of a divided group may start together. It is no change if any of them stays.
            located = groupby(_located(agenda, lessons, self.buildings), lambda e: e[0].start)
            for before, after in pairwise(dict(together) for _, together in located):
                if set(before.values()).isdisjoint(after.values()):
                    key = WHOLE_WEEK if self.total else on_day(day)
                    changes.setdefault(key, []).append((next(iter(before)), next(iter(after))))
        for case, pairs in changes.items():
            if len(pairs) > self.most:
                lessons = list(dict.fromkeys(each for pair in pairs for each in pair))
                yield Breach(case, len(pairs) - self.most, lessons, counted(len(pairs), "change"))

    def limit(self, draft: Draft, case: Cases) -> None:
        network = draft.network
        changes: dict[CaseKey, list[int]] = {}
        for day, places in _options_by_place(draft, self.subjects, self.buildings).items():
            key = WHOLE_WEEK if self.total else on_day(day)
            if draft.problem.is_exclusive(self.subject):
                visited = [network.any_of(literals_of(options)) for options in places.values()]
                if self.most == 0 and not case(key).graded:
                    case(key).at_most(visited, 1)
                    continue
                network.hint(case(key)).at_most(visited, self.most + 1)
            changes.setdefault(key, []).extend(_changes(network, places))
        for key, literals in changes.items():
            case(key).at_most(literals, self.most)


def _changes(network: Network, places: dict[str, list[Span]]) -> Iterator[int]:
    """For each start of a day, whether a lesson begins then in another place than the last one."""
    # `last` says, for each place, whether the latest lesson so far was there.
    last, has_begun = dict.fromkeys(places, FALSE), FALSE
    for options in _by_moment(places).values():
        at = {place: network.any_of(literals) for place, literals in options.items()}
        begins = network.any_of(at.values())
        stays = network.any_of(network.all_of([at[place], last[place]]) for place in at)
        yield network.all_of([has_begun, begins, -stays])
        has_begun = network.any_of([has_begun, begins])
        for place, was in last.items():
            last[place] = network.any_of([at.get(place, FALSE), network.all_of([was, -begins])])


@dataclass(frozen=True)
class TravelTime(Selection):
    """After a lesson, none in another room, or building, starts on its day for `least` minutes.

    A day's amount is the pairs that are too near.
    """

    least: int
    buildings: bool = False

    keyword = "deslocamento"
    minds_resources = True
    label = marked("no time to change places")
    record: ClassVar[Record] = {**Selection.record, "min": ("least", "minutes"), **BUILDINGS_RECORD}
    form = FormWords(
        "rooms",
        marked("Leave time to change rooms"),
        marked("After a lesson, the next one in another place does not start at once."),
    )

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        return [*super().flaws(problem), *range_flaws(self.least, None)]

    def describe(self, names: TimeNames = PLAIN) -> str:
        where = term("predios" if self.buildings else "salas")
        return tr(
            "{who} needs {length} between lessons in different {where}",
            who=self.who,
            length=names.length(self.least),
            where=where,
        )

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        for day, lessons in agenda.by_day(*self.chosen(agenda.problem)).items():
            pairs = [
                (one, other)
                for (one, here), (other, there) in combinations(
                    _located(agenda, lessons, self.buildings), 2
                )
                if here != there and 0 <= other.start - one.end < self.least
            ]
            if pairs:
                near = dict.fromkeys(each for pair in pairs for each in pair)
                yield Breach(on_day(day), len(pairs), in_time_order(near))

    def limit(self, draft: Draft, case: Cases) -> None:
        network, chosen = draft.network, self.chosen(draft.problem)
        for day, places in _options_by_place(draft, chosen, self.buildings).items():
            starting = _by_moment(places)
            starts = list(starting)
            for end, ending in _by_moment(places, by_end=True).items():
                soon = starts[bisect_left(starts, end) : bisect_left(starts, end + self.least)]
                network.spend(len(soon) * len(places))
                arrivals = [[x for s in soon for x in starting[s].get(p, ())] for p in places]
                for place, elsewhere in zip(
                    places, _others(network, arrivals, case(on_day(day)).graded), strict=True
                ):
                    case(on_day(day)).pairs_between(ending.get(place, ()), elsewhere)


def _others(network: Network, lists: list[list[int]], singly: bool) -> Iterator[list[int]]:
    """For each list, the literals of all the other lists.

    Unless they are wanted `singly`, they come as two gates: those before it and those after it.
    """
    gates = [] if singly else list(map(network.any_of, lists))
    before, after = network.any_before(gates), network.any_from(gates)
    for index in range(len(lists)):
        if singly:
            yield [literal for own in lists[:index] + lists[index + 1 :] for literal in own]
        else:
            yield [before[index], after[index + 1]]
