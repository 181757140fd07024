"""Turns XHSTT constraints into rules whose violations add up to each constraint's deviation."""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from typing import Any
from xml.etree.ElementTree import Element

from horarios_sat.formats.xhstt.entities import Entities
from horarios_sat.formats.xhstt.instance import (
    Instance,
    Pair,
    Resource,
    XhsttConstraint,
    XhsttEvent,
)
from horarios_sat.model import sizes
from horarios_sat.model.language import tr
from horarios_sat.model.parts import Subject
from horarios_sat.model.time import DAY, Interval
from horarios_sat.rules.base import Rule, outside
from horarios_sat.rules.rooms import InRooms
from horarios_sat.rules.separation import Separation
from horarios_sat.rules.simultaneous import AtOnce, Together
from horarios_sat.rules.spread import LessonsPerDay
from horarios_sat.rules.staffing import SameProfessor, WeeklyLoad, WithProfessors
from horarios_sat.rules.sums import SumOf
from horarios_sat.rules.times import Unavailable
from horarios_sat.rules.windows import (
    DaysWithin,
    GapsWithin,
    LessonsWithin,
    Measured,
    MinutesWithin,
)


class Translator:
    def __init__(self, instance: Instance, entities: Entities) -> None:
        self._instance = instance
        self._archive, self._times, self._entities = instance.archive, instance.times, entities
        self._period = period = instance.times.period
        self._constraints = {each.element: each for each in instance.constraints}
        self._always = [[(day * DAY, (day + 1) * DAY)] for day in range(entities.days)]
        # For each kind, its rules, and their amount for each unit of deviation.
        self._kinds: dict[str, tuple[Callable[[Element, Any], Iterable[Rule]], int]] = {
            "AssignTime": (self._assign_time, period),
            "SplitEvents": (self._split, 1),
            "DistributeSplitEvents": (self._distribute, 1),
            "PreferTimes": (self._prefer_times, period),
            "SpreadEvents": (self._spread, 1),
            "LinkEvents": (self._link, period),
            "OrderEvents": (self._order, period),
            "AvoidClashes": (self._avoid_clashes, period),
            "AvoidUnavailableTimes": (self._avoid_times, period),
            "LimitIdleTimes": (self._idle_times, period),
            "ClusterBusyTimes": (self._cluster, 1),
            "LimitBusyTimes": (self._busy_times, period),
            "LimitWorkload": (self._workload, 1),
            "AvoidSplitAssignments": (self._split_assignments, 1),
            "AssignResource": (self._fill_role, period),
            "PreferResources": (self._fill_role, period),
        }

    def rules(self) -> Iterator[Rule]:
        for event, pieces in self._entities.pieces.items():
            if pieces.is_split and len(pieces.names) > 1:
                rule = self._count(pieces.lessons(), pieces.load, pieces.load)
                yield replace(rule, in_minutes=True, source=self._archive.source(event.element))
        for constraint in self._instance.constraints:
            deviation, unit = self._kinds[constraint.kind]
            size = sum(1 for _ in constraint.element.iterfind("TimeGroups/*")) or 1
            self._instance.spend(constraint.element, size * len(constraint.points))
            for point in constraint.points:
                if constraint.kind == "LimitWorkload":
                    unit = self._workload_unit(point)
                if parts := list(deviation(constraint.element, point)):
                    yield from self._priced(constraint, parts, unit)

    def _priced(self, constraint: XhsttConstraint, parts: list[Rule], unit: int) -> Iterator[Rule]:
        """Gives the rules of one point of application the constraint's weight and cost function."""
        terms: dict[str, Any] = {"source": self._archive.source(constraint.element)}
        if not constraint.required:
            terms["weight"] = constraint.weight
            terms["squared"] = constraint.function == "Quadratic"
            terms["per"] = None if constraint.function == "Step" else unit
            if constraint.function != "Linear" and (len(parts) > 1 or _has_cases(parts[0])):
                parts = [SumOf(parts)]
        return (replace(part, **terms) for part in parts)

    def _range(self, element: Element, suffix: str = "", unit: int = 1) -> tuple[int, int]:
        least, most = (
            self._archive.number(element, each + suffix) for each in ("Minimum", "Maximum")
        )
        if least > most:
            raise self._archive.error(
                element,
                tr("the minimum, {least}, is above the maximum, {most}", least=least, most=most),
            )
        return least * unit, min(most * unit, sizes.MAX_NUMBER)

    def _windows(self, element: Element) -> list[tuple[Interval, ...]]:
        return list(map(self._times.window, element.iterfind("TimeGroups/*")))

    def _within(self, events: Iterable[XhsttEvent]) -> Sequence[Interval] | None:
        """The instance's times, to confine a rule to them, if any lesson may lie outside them."""
        plain = all(self._entities.pieces[event].stays_within_times for event in events)
        return None if plain else self._times.intervals(self._times.all)

    def _count(self, lessons: Sequence[Subject], least: int, most: int | None) -> LessonsWithin:
        return LessonsWithin(lessons, self._always, least, most, total=True)

    def _constant(self, deviation: int) -> list[Rule]:
        """A rule that every timetable breaks by this much."""
        return [self._count([], deviation, None)] if deviation > 0 else []

    def _assign_time(self, _: Element, event: XhsttEvent) -> Iterator[Rule]:
        if (pieces := self._entities.pieces[event]).may_lack_time:
            untimed = self._always[len(self._times.days) :]
            yield LessonsWithin(pieces.lessons(), untimed, 0, 0, total=True, in_minutes=True)

    def _split(self, element: Element, event: XhsttEvent) -> Iterator[Rule]:
        pieces, (shortest, longest) = self._entities.pieces[event], self._range(element, "Duration")
        if wrong := pieces.lessons(lambda length: not shortest <= length <= longest):
            yield self._count(wrong, 0, 0)
        least, most = self._range(element, "Amount")
        fewest_pieces = math.ceil(event.duration / pieces.shapes[-1].length)
        most_pieces = event.duration // pieces.shapes[0].length
        if fewest_pieces < least or most_pieces > most:
            yield self._count(pieces.lessons(), least, most)

    def _distribute(self, element: Element, event: XhsttEvent) -> Iterator[Rule]:
        length, (least, most) = self._archive.number(element, "Duration"), self._range(element)
        lessons = self._entities.pieces[event].lessons(lambda each: each == length)
        if lessons or least:
            yield self._count(lessons, least, most)

    def _prefer_times(self, element: Element, event: XhsttEvent) -> Iterator[Rule]:
        # A required one has already taken the other starts away.
        if event.time is None and element not in event.required("PreferTimes"):
            length = self._archive.number(element, "Duration", default=0)
            lessons = self._entities.pieces[event].lessons(lambda each: length in (0, each))
            others = self._times.daily(set(self._times.all) - self._times.listed(element))
            if lessons and others:
                yield LessonsWithin(lessons, others, 0, 0, total=True, in_minutes=True)

    def _spread(self, element: Element, events: list[XhsttEvent]) -> Iterator[Rule]:
        alike: dict[tuple[int, int], list[tuple[Interval, ...]]] = {}
        for group in element.iterfind("TimeGroups/*"):
            alike.setdefault(self._range(group), []).append(self._times.window(group))
        pieces, lessons = (
            [self._entities.pieces[each] for each in events],
            self._entities.lessons(events),
        )
        days = list(map(self._times.intervals, self._times.days))
        for (least, most), windows in alike.items():
            if least or most < sum(each.most for each in pieces):
                daily = not least and windows == days and self._entities.days == len(days)
                yield (
                    LessonsPerDay(lessons, most)
                    if daily
                    else LessonsWithin(lessons, windows, least, most)
                )

    def _link(self, _: Element, events: list[XhsttEvent]) -> Iterator[Rule]:
        if len(events) > 1:
            yield Together(
                [self._entities.lessons([event]) for event in events], self._within(events)
            )

    def _order(self, _: Element, pair: Pair) -> Iterator[Rule]:
        least = self._archive.number(pair.element, "MinSeparation", default=0)
        most = self._archive.number(pair.element, "MaxSeparation", default=-1)
        if 0 <= most < least:
            raise self._archive.error(
                pair.element,
                tr("the minimum, {least}, is above the maximum, {most}", least=least, most=most),
            )
        first, second = self._entities.lessons([pair.first]), self._entities.lessons([pair.second])
        times = self._times.intervals(self._times.all)
        yield Separation(
            first, second, least * self._period, None if most < 0 else most * self._period, times
        )

    def _avoid_clashes(self, _: Element, resource: Resource) -> Iterator[Rule]:
        if resource.events and not resource.exclusive:
            yield AtOnce(self._entities.lessons(resource.events), 1, self._within(resource.events))

    def _avoid_times(self, element: Element, resource: Resource) -> Iterator[Rule]:
        times, subject = self._times.listed(element), self._entities.subjects.get(resource)
        required = any(each.element is element and each.required for each in resource.constraints)
        # An unavailable time is never a gap to us, but is an idle time in XHSTT.
        minds_gaps = any(each.kind == "LimitIdleTimes" for each in resource.constraints)
        if subject and required and not minds_gaps:
            yield Unavailable(subject, self._times.intervals(times))
        elif self._entities.who(resource):
            yield MinutesWithin(
                self._entities.who(resource), self._times.daily(times), 0, 0, total=True
            )

    def _idle_times(self, element: Element, resource: Resource) -> Iterator[Rule]:
        least, most = self._range(element, unit=self._period)
        yield GapsWithin(
            self._entities.who(resource), self._windows(element), least, most, total=True
        )

    def _cluster(self, element: Element, resource: Resource) -> Iterator[Rule]:
        yield DaysWithin(
            self._entities.who(resource), self._windows(element), *self._range(element)
        )

    def _busy_times(self, element: Element, resource: Resource) -> Iterator[Rule]:
        least, most = self._range(element, unit=self._period)
        yield MinutesWithin(self._entities.who(resource), self._windows(element), least, most)

    def _workload_unit(self, resource: Resource) -> int:
        is_chosen = resource in self._entities.choices.professors
        return self._entities.workloads.unit(resource) if is_chosen else 1

    def _workload(self, element: Element, resource: Resource) -> list[Rule]:
        least, most = self._range(element)
        if resource not in self._entities.choices.professors:
            return self._constant(outside(resource.workload, least, most))
        # A weekly load counts the professor's own lessons by their minutes, not their workload.
        workload, minutes = self._entities.workloads.fixed(resource)
        unit, professor = self._workload_unit(resource), self._entities.subjects[resource]
        lowest = minutes + (least - workload) * unit if least > workload else 0
        highest = minutes + max(most - workload, 0) * unit
        excess = max(workload - most, 0) * unit
        if max(lowest, excess) > sizes.MAX_NUMBER:
            cause = tr("the workload of '{id}' is too large", id=resource.element.get("Id"))
            raise self._archive.error(element, cause)
        limit = WeeklyLoad(professor, lowest, min(highest, sizes.MAX_NUMBER))
        return [limit, *self._constant(excess)]

    def _split_assignments(self, element: Element, events: list[XhsttEvent]) -> list[Rule]:
        constraint, entities = self._constraints[element], self._entities
        if not (roles := entities.choices.compared(constraint, events)):
            named = filter(None, (event.named_roles.get(constraint.role) for event in events))
            return self._constant(len({role.resource for role in named if role.resource}) - 1)
        if not entities.needs_comparing(roles):
            return []
        lessons = entities.lessons(role.event for role in roles)
        return [SameProfessor(lessons, role=entities.role_names[roles[0]])]

    def _fill_role(self, element: Element, event: XhsttEvent) -> Iterator[Rule]:
        """AssignResource and PreferResources. Most required ones have only narrowed a choice."""
        constraint, entities = self._constraints[element], self._entities
        role, choices = event.named_roles.get(constraint.role), entities.choices
        if not (role and role.is_open and choices.objects_to_some(constraint, role)):
            return
        lessons = entities.lessons([event])
        accepted = entities.names(filter(constraint.accepts, choices.candidates.get(role, ())))
        if role not in choices.candidates:
            # Nothing can fill it, so every piece is charged.
            yield replace(self._count(lessons, 0, 0), in_minutes=True)
        elif choices.is_of_professors(role):
            yield WithProfessors(lessons, accepted, role=entities.role_names[role])
        elif constraint.kind == "PreferResources" and role is entities.room_roles(event)[0]:
            # Only a room's unfillable role gets here. These rules also demand that it be filled.
            yield from (InRooms(each, list(filter(None, accepted))) for each in lessons)


def _has_cases(rule: Rule) -> bool:
    """Whether the rule can be broken in several places, each of which is priced by itself."""
    if isinstance(rule, Measured):
        return not rule.total and len(rule.windows) > 1
    return isinstance(rule, LessonsPerDay)
