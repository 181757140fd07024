"""Warnings about statements that are valid, but probably do not mean what their author thinks.

The rules' modules are imported only when a problem needs them, because importing them all would
take a noticeable share of the time that a small problem takes to solve.
"""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice
from typing import TYPE_CHECKING, cast

from horarios_sat.model.errors import warning
from horarios_sat.model.language import tr
from horarios_sat.model.names import term
from horarios_sat.model.parts import Room, Subject
from horarios_sat.model.time import day_of, merged, minutes_outside
from horarios_sat.problem.problem import Problem
from horarios_sat.rules.base import Rule
from horarios_sat.rules.times import Unavailable

if TYPE_CHECKING:
    from horarios_sat.rules.sums import SumOf

# A generated file may do one of these things hundreds of times, so only the first few are shown.
_MOST_OF_A_KIND = 3


def warn_of_surprises(problem: Problem) -> Problem:
    """The same problem, with a warning added for each surprise in it."""
    rules = list(_with_nested(problem.rules))
    copies = [room for room in problem.rooms if room.copy_of]
    kinds = []
    if any(rule.keyword in ("abreDia", "fechaDia") for rule in rules):
        kinds.append(_shared_day_ends(problem, rules))
    if copies:
        kinds += [
            _unused_copies(problem, copies),
            _copies_without_fields(problem, copies, rules),
            _copies_left_open(problem, copies, rules),
            _copies_left_out_of_lists(problem, copies, rules),
        ]
    found = [text for kind in kinds for text in islice(kind, _MOST_OF_A_KIND)]
    return replace(problem, warnings=[*problem.warnings, *found]) if found else problem


def _with_nested(rules: Iterable[Rule]) -> Iterator[Rule]:
    for rule in rules:
        if rule.keyword == "soma":
            yield from _with_nested(cast("SumOf", rule).rules)
        else:
            yield rule


def _users(problem: Problem, room: Room) -> Sequence[str]:
    """The sections that may use the room."""
    return problem.sections_of(Subject.room(room.name))


def _unused_copies(problem: Problem, copies: Sequence[Room]) -> Iterator[str]:
    for copy in copies:
        if not _users(problem, copy) and _users(problem, problem.room(copy.original)):
            cause = tr(
                "no lesson may use sala {copy}, so sala {original} still holds one at a time; "
                "list both in salas",
                copy=copy.name,
                original=copy.original,
            )
            yield warning(copy.source, cause)


def _copies_without_fields(
    problem: Problem, copies: Sequence[Room], rules: Sequence[Rule]
) -> Iterator[str]:
    """A copy inherits nothing. That is worth a warning only where it can change a result."""
    from horarios_sat.rules.places import EnoughPlaces
    from horarios_sat.rules.travel import Changes, TravelTime

    minds_places = any(isinstance(rule, EnoughPlaces) for rule in rules)
    minds_buildings = any(
        isinstance(rule, Changes | TravelTime) and rule.buildings for rule in rules
    )
    for copy in copies:
        original = problem.room(copy.original)
        sizes = [problem.section(name).students for name in _users(problem, copy)]
        if not sizes:
            continue
        lacking = []
        if copy.capacity is None and not original.seats(max(sizes)):
            lacking.append("capacidade")
        is_crowded = original.places is not None and max(sizes) > original.places
        if minds_places and is_crowded and copy.places is None:
            lacking.append("lugares")
        if minds_buildings and original.building and not copy.building:
            lacking.append("predio")
        for field in lacking:
            cause = tr(
                "sala {copy} does not get the {field} of sala {original}; give it its own",
                copy=copy.name,
                field=term(field),
                original=original.name,
            )
            yield warning(copy.source, cause)


def _copies_left_open(
    problem: Problem, copies: Sequence[Room], rules: Sequence[Rule]
) -> Iterator[str]:
    closures: dict[str, list[Unavailable]] = {}
    for rule in rules:
        if isinstance(rule, Unavailable) and rule.subject.kind == "sala":
            closures.setdefault(rule.subject.name, []).append(rule)
    for copy in copies:
        if not _users(problem, copy):
            continue
        closed = merged(each for rule in closures.get(copy.name, ()) for each in rule.intervals)
        for rule in closures.get(copy.original, ()):
            if any(minutes_outside(start, end, closed) for start, end in rule.intervals):
                cause = tr(
                    "this closes sala {original}, but its copy {copy} stays open; name both",
                    original=copy.original,
                    copy=copy.name,
                )
                yield warning(rule.source, cause)


def _room_lists(rule: Rule) -> Iterable[tuple[Subject, Sequence[str]]]:
    """Each list of rooms in a rule, with the subject whose lessons it is about."""
    from horarios_sat.rules.rooms import AvoidRooms, InRooms, RoomsTogether

    if isinstance(rule, InRooms | AvoidRooms):
        return [(rule.subject, rule.rooms)]
    return rule.sides() if isinstance(rule, RoomsTogether) else []


def _copies_left_out_of_lists(
    problem: Problem, copies: Sequence[Room], rules: Sequence[Rule]
) -> Iterator[str]:
    copies_of: dict[str, list[Room]] = {}
    for copy in copies:
        copies_of.setdefault(copy.original, []).append(copy)
    for rule in rules:
        for subject, names in _room_lists(rule):
            for copy in (copy for name in names for copy in copies_of.get(name, ())):
                usable = (problem.rooms_for(*each) for each in problem.lessons_of(subject))
                if copy.name not in names and any(copy.name in rooms for rooms in usable):
                    cause = tr(
                        "{keyword} lists sala {original}, which does not include its copy {copy}, "
                        "and {subject} may use that copy; list both",
                        keyword=rule.called,
                        original=copy.original,
                        copy=copy.name,
                        subject=subject,
                    )
                    yield warning(rule.source, cause)


def _single_lessons(problem: Problem, subjects: Iterable[Subject]) -> set[tuple[str, int]]:
    """The section and number of each of the subjects' lessons. Split sections have none."""
    return {
        (section.name, number)
        for subject in subjects
        for section in map(problem.section, problem.sections_of(subject))
        if not section.is_split
        for number in range(1, len(section.lessons) + 1)
        if subject.number in (None, number)
    }


def _shared_day_ends(problem: Problem, rules: Sequence[Rule]) -> Iterator[str]:
    """Only one lesson can be a day's first or last, even if the next one is of the same section."""
    from horarios_sat.rules.chains import BackToBack, SameDay
    from horarios_sat.rules.day_ends import AtDaysEnd
    from horarios_sat.rules.spacing import InOneBlock

    day_ends = [rule for rule in rules if isinstance(rule, AtDaysEnd)]
    # The lessons of each rule that puts some of them on one day, such as the halves of a double.
    tied = [
        _single_lessons(problem, rule.subjects)
        for rule in rules
        if isinstance(rule, BackToBack | InOneBlock | SameDay)
    ]
    for rule in day_ends:
        chosen = _single_lessons(problem, rule.chosen(problem))
        if len(chosen) < 2:
            continue
        lessons = [problem.section(name).lessons[number - 1] for name, number in chosen]
        days = {day_of(start) for lesson in lessons for start in lesson.starts}
        if len(chosen) > len(days) or any(len(each) > 1 and each <= chosen for each in tied):
            cause = tr(
                "{keyword} can hold for only one lesson a day, and two of these lessons of "
                "{subject} share a day; write a double as one aula, or choose only one half of it",
                keyword=rule.called,
                subject=rule.subject,
            )
            yield warning(rule.source, cause)
