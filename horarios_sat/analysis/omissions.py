"""Why a partial timetable has no place for each lesson that it leaves out."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from functools import cache
from itertools import product
from math import prod

from horarios_sat.analysis.descriptions import describe
from horarios_sat.analysis.shortages import describe_shortage
from horarios_sat.encoding.cuts import failed_counts
from horarios_sat.formulation.structure import Structure
from horarios_sat.model.agenda import Agenda
from horarios_sat.model.language import tr
from horarios_sat.model.names import listed
from horarios_sat.model.parts import EVERYONE, Subject, SubjectKind
from horarios_sat.model.placement import LeftOut, Placement, in_time_order
from horarios_sat.model.time import touches
from horarios_sat.model.weeks import Weeks
from horarios_sat.problem.check import clashing_pairs
from horarios_sat.problem.identification import identify
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution
from horarios_sat.rules.base import Rule
from horarios_sat.rules.rooms import AvoidRooms, InRooms
from horarios_sat.rules.staffing import AvoidsCourses, WithProfessors
from horarios_sat.rules.times import StartsAt, Unavailable
from horarios_sat.rules.weekly import breaches_of, sentence_of

# Of a lesson with more starts, about so many are tried, spread evenly over them.
_MOST_STARTS_TRIED = 100
_MOST_WAYS_TRIED = 200
_MOST_OBSTACLES_LISTED = 4
_ON_SINGLE_LESSONS = (Unavailable, StartsAt, InRooms, AvoidRooms, AvoidsCourses, WithProfessors)


def why_left_out(problem: Problem, timetable: Solution) -> list[str]:
    """A reason for each of the `left_out` lessons of a timetable that a solver or `check` gave.

    It is a count that shows that not all of some lessons can fit, if there is one. Otherwise it is
    what stands in the way at each of the lesson's starts.
    """
    if not timetable.left_out:
        return []
    shortages = _shortages(problem)
    agenda, _ = identify(problem, timetable)
    numbered = {each[:2]: each for each in agenda.left_out}

    @cache
    def reason(lesson: LeftOut) -> str:
        return shortages.get(lesson.section) or _Trial(problem, agenda, lesson).obstacles()

    return [
        reason(each if each.number else numbered.get(each[:2], each)) for each in timetable.left_out
    ]


def _shortages(problem: Problem) -> dict[str, str]:
    """For each section that is in a count that fails, that count in words."""
    structure, found = Structure(problem), dict[str, str]()
    for count, shortfall in failed_counts(structure, range(len(problem.sections)), lambda: None):
        if count.unit != "least load":
            sentence = describe_shortage(count, shortfall, problem, problem)
            for section in count.sections:
                # A lesson with no start at all has a plainer reason.
                if all(kind.starts for kind in structure.kinds_of[section]):
                    found.setdefault(problem.sections[section].name, sentence)
    return found


class _Trial:
    """Tries to add one lesson to a timetable, with nothing else moved."""

    def __init__(self, problem: Problem, agenda: Agenda, lesson: LeftOut) -> None:
        self._problem = problem
        self._agenda = agenda
        self._number = lesson.number or 1
        self._section = section = problem.section(lesson.section)
        self._lesson = section.lessons[self._number - 1]
        self._siblings = agenda.sections[section.name]
        groups = (Subject.group(each.name) for each in problem.groups)
        self._owners = [
            Subject.section(section.name),
            *(each for each in groups if section.name in problem.sections_of(each)),
            *map(Subject.professor, section.professors),
        ]

    def obstacles(self) -> str:
        starts, section = self._lesson.starts, self._section
        if not (starts and all(self._problem.room_choices(section, self._lesson))):
            return describe(section, self._problem)
        tried = starts[:: 1 + len(starts) // (_MOST_STARTS_TRIED + 1)]
        found: Counter[str] = Counter()
        for start in tried:
            obstacles = [self._obstacle(start, weeks) for weeks in self._possible_weeks()]
            if None in obstacles:
                moment = self._problem.time_names.moment(start)
                return tr("the search did not get to it, though it fits on {moment}", moment=moment)
            found[obstacles[0] or ""] += 1
        if len(found) == 1:
            return tr("at each of its starts, {obstacle}", obstacle=next(iter(found)))
        parts = (tr("at {n}, {obstacle}", n=n, obstacle=each) for each, n in found.most_common())
        return tr(
            "none of {n} starts is free: {obstacles}",
            n=len(tried),
            obstacles="; ".join(list(parts)[:_MOST_OBSTACLES_LISTED]),
        )

    def _possible_weeks(self) -> Sequence[Weeks]:
        """Those that the section has chosen for its other lessons, if it has."""
        lessons = self._section.lessons
        following = (e for e in self._siblings if not lessons[(e.number or 1) - 1].has_own_weeks)
        if not self._lesson.has_own_weeks and (sibling := next(following, None)):
            return [sibling.weeks]
        return self._problem.weeks_for(self._section, self._lesson)

    def _obstacle(self, start: int, weeks: Weeks) -> str | None:
        """What keeps the lesson from starting then, or `None` if nothing does."""
        problem, section = self._problem, self._section
        trial = Placement(
            section.name, start, self._lesson.duration, None, self._number, weeks=weeks
        )
        if rules := self._rules_against(trial):
            return listed(sentence_of(rule, problem.time_names) for rule in rules)
        for owner in self._owners:
            if self._is_busy(owner, trial):
                return tr("{owner} has another lesson", owner=owner)
        choices = [each.candidates for each in section.choices_for(self._lesson)]
        for index in range(len(section.professor_choices) if self._siblings else 0):
            choices[index] = self._siblings[0].professors[index : index + 1] or choices[index]
        professors = list(self._free_ones("prof", choices, trial))
        if len(professors) < len(choices):
            who = listed(filter(None, choices[len(professors)]), _MOST_OBSTACLES_LISTED, "or")
            return tr("no prof is free ({who})", who=who)
        room_choices = problem.room_choices(section, self._lesson)
        rooms = list(self._free_ones("sala", room_choices, trial))
        if len(rooms) < len(room_choices):
            return tr("none of its salas is free")
        trial = trial._replace(professors=professors, room=rooms[0], other_rooms=rooms[1:])
        rule = next(self._broken_rules(trial, self._agenda.sections), None)
        return sentence_of(rule, problem.time_names) if rule else None

    def _is_busy(self, owner: Subject, trial: Placement) -> bool:
        near = [e for e in self._agenda.of(owner) if e.start < trial.end and trial.start < e.end]
        pairs = clashing_pairs(self._problem, owner, in_time_order([trial, *near]))
        return any(one is trial or other is trial for one, other in pairs)

    def _free_ones(
        self, kind: SubjectKind, choices: Sequence[Sequence[str | None]], trial: Placement
    ) -> Iterator[str | None]:
        """A different free candidate for each choice, until one has none."""
        taken: set[str | None] = set(self._section.professors if kind == "prof" else ())

        def is_free(name: str) -> bool:
            subject = Subject(kind, name)
            is_closed = touches(trial.start, trial.end, self._problem.closed_times(subject))
            return not (name in taken or is_closed or self._is_busy(subject, trial))

        for candidates in choices:
            free = [name for name in candidates if name is None or is_free(name)]
            if not free:
                return
            taken.add(free[0])
            yield free[0]

    def _rules_against(self, trial: Placement) -> list[Rule]:
        """Hard rules that keep the lesson from there, whatever it takes and the others do."""
        people = [each.candidates for each in self._section.choices_for(self._lesson)]
        rooms = self._problem.room_choices(self._section, self._lesson)
        if prod(map(len, (*people, *rooms))) > _MOST_WAYS_TRIED:
            return []
        found: dict[Rule, None] = {}
        for professors, (room, *other_rooms) in product(product(*people), product(*rooms)):
            way = trial._replace(professors=professors, room=room, other_rooms=other_rooms)
            if (rule := next(self._broken_rules(way, {}), None)) is None:
                return []
            found[rule] = None
        return list(found)

    def _broken_rules(
        self, trial: Placement, others: Mapping[str, Sequence[Placement]]
    ) -> Iterator[Rule]:
        """The hard rules that the lesson breaks among the others. With none, by itself."""
        problem, name = self._problem, self._section.name
        after = Agenda(problem, {**others, name: in_time_order([*others.get(name, ()), trial])})
        subjects = [
            EVERYONE,
            *self._owners,
            Subject.section(name, self._number),
            *map(Subject.professor, filter(None, trial.professors)),
            *map(Subject.room, trial.rooms),
        ]
        for rule in (rule for subject in subjects for rule in problem.hard_rules_on(subject)):
            if (others or isinstance(rule, _ON_SINGLE_LESSONS)) and any(breaches_of(rule, after)):
                yield rule
