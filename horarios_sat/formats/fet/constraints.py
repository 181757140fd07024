"""FET's time constraints as our rules."""

import re
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any, NamedTuple
from xml.etree.ElementTree import Element

from horarios_sat.formats.fet.document import flag
from horarios_sat.formats.fet.school import School
from horarios_sat.model.errors import Source
from horarios_sat.model.parts import Subject
from horarios_sat.rules import chains, gaps, load, spread, times
from horarios_sat.rules.base import Rule


class Constraint(NamedTuple):
    kind: str
    element: Element
    weight: int | None
    source: Source

    @property
    def terms(self) -> dict[str, Any]:
        return {"weight": self.weight, "source": self.source}


# A rule that lacks only its subject.
Template = Callable[[Subject], Rule]

_CHAINS: dict[str, Callable[..., Rule]] = {
    "ActivitiesSameStartingTime": chains.SameStart,
    "ActivitiesSameStartingDay": chains.SameDay,
    "ActivitiesSameStartingHour": chains.SameTimeOfDay,
    "TwoActivitiesConsecutive": chains.BackToBack,
    "TwoActivitiesGrouped": partial(chains.BackToBack, either_order=True),
    "TwoActivitiesOrdered": chains.InOrder,
}
_OLD_NAMES = {
    "MinNDaysBetweenActivities": "MinDaysBetweenActivities",
    "2ActivitiesConsecutive": "TwoActivitiesConsecutive",
    "2ActivitiesGrouped": "TwoActivitiesGrouped",
    "2ActivitiesOrdered": "TwoActivitiesOrdered",
}


def kind_of(element: Element) -> str:
    kind = element.tag.removeprefix("Constraint")
    return _OLD_NAMES.get(kind, kind)


class TimeRules:
    """Collects the rules. Those on students wait until equal subgroups have been merged."""

    def __init__(self, school: School) -> None:
        self._school = school
        self._week = school.week
        self._teaching = {name for each in school.activities.values() for name in each.teachers}
        self._rules: list[Rule] = []
        self._on_lessons: dict[tuple[object, ...], tuple[Template, list[int]]] = {}
        self.on_students: list[tuple[Template, list[str]]] = []

    def rules(self) -> Iterator[Rule]:
        yield from self._rules
        for template, activities in self._on_lessons.values():
            yield from map(template, self._school.lessons(activities))

    def add(self, constraint: Constraint) -> bool:
        """False if we have no rule for it."""
        kind, element = constraint.kind, constraint.element
        if kind == "BreakTimes":
            intervals = self._week.intervals(self._week.moments(element))
            self._rules.append(times.Break(intervals, **constraint.terms))
            return True
        if re.fullmatch(r"(Activit(y|ies)|Subactivities)Preferred(StartingTimes?|TimeSlots)", kind):
            self._preferred_times(constraint)
            return True
        if people := re.fullmatch(r"(Teachers?|Students(?:Set)?)([A-Z]\w+)", kind):
            return self._people(constraint, people[1], people[2])
        return self._link(constraint)

    def _preferred_times(self, constraint: Constraint) -> None:
        moments = self._week.moments(constraint.element)
        template: Template = partial(times.StartsAt, starts=moments, **constraint.terms)
        if slots := constraint.kind.endswith("Slots"):
            others = self._week.intervals(set(self._week.starts(1)).difference(moments))
            template = partial(times.Unavailable, intervals=others, **constraint.terms)
        # Equal hard constraints on each of a section's activities become one on the section.
        key = (slots, frozenset(moments), constraint.weight and constraint.element)
        activities = self._school.matching_activities(constraint.element)
        if constraint.weight != 0:
            self._on_lessons.setdefault(key, (template, []))[1].extend(activities)

    def _people(self, constraint: Constraint, who: str, limit: str) -> bool:
        school, element = self._school, constraint.element
        templates = self._limits(constraint, limit, students=who.startswith("Students"))
        if who.startswith("Teacher"):
            names = list(school.teachers)
            if who == "Teacher" and templates:
                names = [school.document.text(element, "Teacher_Name", "Teacher")]
                school.document.look_up(element, "teacher", names[0], school.teachers)
            teachers = [Subject.professor(school.teachers[n]) for n in names if n in self._teaching]
            self._rules += [template(each) for template in templates for each in teachers]
        elif templates:
            sets = list(school.leaves.values())
            if who == "StudentsSet":
                name = school.document.text(element, "Students", "Students_Name")
                sets = [school.document.look_up(element, "students", name, school.leaves)]
            leaves = list({leaf: None for members in sets for leaf in members})
            self.on_students += [(template, leaves) for template in templates]
        return bool(templates)

    def _limits(self, constraint: Constraint, limit: str, students: bool) -> list[Template]:
        element, period = constraint.element, self._week.period
        number = partial(self._school.document.number, element)

        def rule(kind: Callable[..., Rule], **fields: object) -> list[Template]:
            return [partial(kind, **fields, **constraint.terms)]

        match limit:
            case "NotAvailableTimes":
                return rule(
                    times.Unavailable, intervals=self._week.intervals(self._week.moments(element))
                )
            case "MaxDaysPerWeek":
                return rule(load.DaysPerWeek, most=number("Max_Days_Per_Week"))
            case "MinDaysPerWeek":
                return rule(
                    load.DaysPerWeek, least=number("Minimum_Days_Per_Week", "Min_Days_Per_Week")
                )
            case "MaxHoursDaily":
                return rule(load.MinutesPerDay, most=period * number("Maximum_Hours_Daily"))
            case "MinHoursDaily":
                daily = rule(load.MinutesPerDay, least=period * number("Minimum_Hours_Daily"))
                if flag(element, "Allow_Empty_Days", not students):
                    return daily
                return daily + rule(load.DaysPerWeek, least=len(self._week.days))
            case "MaxHoursContinuously":
                return rule(load.LongestStretch, most=period * number("Maximum_Hours_Continuously"))
            case "MaxGapsPerDay":
                return rule(gaps.GapsPerDay, most=period * number("Max_Gaps"))
            case "MaxGapsPerWeek":
                return rule(gaps.GapsPerWeek, most=period * number("Max_Gaps"))
            case "EarlyMaxBeginningsAtSecondHour":
                exceptions = number("Max_Beginnings_At_Second_Hour")
                return rule(
                    gaps.EarlyStart, exceptions=exceptions, delay=period if exceptions else None
                )
        return []

    def _link(self, constraint: Constraint) -> bool:
        school, (kind, element, weight, source) = self._school, constraint
        spreads = (
            "MinDaysBetweenActivities",
            "MaxDaysBetweenActivities",
            "ActivitiesNotOverlapping",
        )
        if kind not in (*_CHAINS, *spreads):
            return False
        activities = school.named_activities(element)
        if len(activities) < 2:
            return True
        lessons = school.lessons(activities)
        if kind in _CHAINS:
            self._rules.append(
                _CHAINS[kind](list(map(school.lesson, activities)), **constraint.terms)
            )
        elif kind == "ActivitiesNotOverlapping":
            self._rules.append(spread.NoOverlap(lessons, **constraint.terms))
        elif kind == "MaxDaysBetweenActivities":
            most = school.document.number(element, "MaxDays")
            self._rules.append(spread.DaysApart(lessons, most=most, **constraint.terms))
        else:
            least = school.document.number(element, "MinDays")
            self._rules.append(spread.DaysApart(lessons, least, **constraint.terms))
            # Whatever the weight, FET allows two a day at most, and adjacent if so asked.
            if weight is not None and flag(element, "Consecutive_If_Same_Day", False):
                self._rules.append(spread.AdjacentIfSameDay(lessons, source=source))
            elif weight is not None and len(activities) > 2:
                self._rules.append(spread.LessonsPerDay(lessons, 2, source=source))
        return True
