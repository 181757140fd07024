"""Re-planning as an ordinary problem, in which each old lesson has a soft rule that it stay."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace

from horarios_sat.formulation.probe import Probe
from horarios_sat.formulation.structure import Structure
from horarios_sat.model.agenda import Agenda
from horarios_sat.model.errors import InputError, Source, suggestion
from horarios_sat.model.language import tr
from horarios_sat.model.names import name_key
from horarios_sat.model.parts import Subject, is_whole
from horarios_sat.model.placement import Placement
from horarios_sat.model.time import DAY
from horarios_sat.problem.check import hard_faults
from horarios_sat.problem.identification import identify
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.proof import Objective
from horarios_sat.problem.solution import Solution
from horarios_sat.rules.base import JudgedOnce, Rule
from horarios_sat.rules.staffing import WithProfessors
from horarios_sat.rules.stay import Stay
from horarios_sat.rules.windows import LessonsWithin


class _LessonsInAll(JudgedOnce, LessonsWithin):
    """Counts each lesson once, whatever its weeks."""


class Replan:
    """Its `problem` has weights on three levels, each of which outweighs all of the next.

    First come the moves, unless `move_cost` sets them against the preferences. Then come the
    preferences, whose weights are multiplied by `scale`. Last, with a weight of 1 each, come the
    starts that change, the sections that change hands and the lessons that are added to a load.
    """

    def __init__(
        self, problem: Problem, old: Solution, move_cost: int | None, keep: Sequence[str]
    ) -> None:
        if move_cost is not None and not is_whole(move_cost):
            cause = tr(
                "the cost of a move must be a whole number, not {move_cost!r}", move_cost=move_cost
            )
            raise InputError(cause)
        self.objective: Objective = "moves_then_cost" if move_cost is None else "moves_plus_cost"
        self.has_pins = bool(keep)
        self._original = problem
        self._agenda, self._mismatches = identify(problem, old)
        self._move_weight = (
            _above_any_cost(problem) if move_cost is None else move_cost * problem.scale
        )
        old_sections = self._agenda.sections if self._move_weight else {}
        old_lessons = [each for name in old_sections for each in self._old_lessons(name)]
        # Where every move changes a start and moves come first, starts break no ties.
        starts_break_ties = move_cost is not None or any(map(_has_more_than_a_time, old_lessons))
        tie_breakers: list[Rule] = []
        self.scale = 1 + len(old_lessons) if starts_break_ties else 1
        for name, lessons in old_sections.items():
            section = problem.section(name)
            if section.is_split and 0 < len(lessons) < section.most_lessons:
                subjects, always = [Subject.section(name)], [[(0, problem.days * DAY)]]
                tie_breakers.append(
                    _LessonsInAll(subjects, always, 0, len(lessons), weight=1, per=1)
                )
                self.scale += section.most_lessons - len(lessons)
            # Or else a lesson that must move could get another professor for no reason.
            if had := [e for e in section.candidates if any(e in x.professors for x in lessons)]:
                tie_breakers.append(WithProfessors([Subject.section(name)], [*had, None], weight=1))
                self.scale += 1
        rules = [replace(r, weight=r.weight * self.scale) if r.weight else r for r in problem.rules]
        for lesson in old_lessons:
            subject, weight = Subject.section(lesson.section), self._move_weight * self.scale
            if _has_more_than_a_time(lesson):
                rules.append(Stay(subject, (Placement(*lesson[:3]),), weight=1))
            elif starts_break_ties:
                weight += 1
            rules.append(Stay(subject, (lesson,), weight=weight))
        pins = self._pinned(_sections_named(problem, self._agenda, keep))
        self.problem = replace(problem, rules=(*rules, *tie_breakers, *pins))

    def split(self, weight: int) -> tuple[int | None, int]:
        """A weight of `problem` as moves and the original's weight, or as just their sum."""
        if self.objective == "moves_plus_cost":
            return None, weight // self.scale
        return divmod(weight // self.scale, self._move_weight)

    def _old_lessons(self, name: str) -> list[Placement]:
        """The section's old lessons, each once. They name their weeks only if those can change."""
        problem, lessons = self._original, self._agenda.sections[name]
        possible = problem.week_sets[name]
        if len(possible) == 1:
            lessons = [each._replace(weeks=None) if each.weeks else each for each in lessons]
        elif None in possible:
            always = range(1, problem.weeks + 1)
            lessons = [each._replace(weeks=each.weeks or always) for each in lessons]
        return list({(each.start, each.duration, each.weeks): each for each in lessons}.values())

    def _pinned(self, names: Sequence[str]) -> Iterator[Rule]:
        """Hard rules that these sections keep their old lessons, as far as they still have them."""
        for name in names:
            section = self._original.section(name)
            lessons = self._agenda.sections[name] if section.is_split else section.lessons
            needed = Counter(each.duration for each in lessons)
            for duration, count in needed.items():
                old = [e for e in self._old_lessons(name) if e.duration == duration]
                if old:
                    count = min(count, len(old))
                    yield Stay(Subject.section(name), tuple(old), count, source=Source("--keep"))

    def still_valid(self) -> dict[str, Sequence[Placement]]:
        """The old timetable without the sections that are in any fault, or lack a lesson."""
        faults = list(hard_faults(self._original, self._agenda))
        if not all(fault.sections for fault in faults):
            # A rule about no lesson is broken, so no part of the timetable can be trusted.
            return {}
        broken = {name for fault in (*self._mismatches, *faults) for name in fault.sections}
        broken.update(each.section for each in self._agenda.left_out)
        return {name: each for name, each in self._agenda.sections.items() if name not in broken}


def _above_any_cost(problem: Problem) -> int:
    probe = Probe(Structure(problem))
    return 1 + sum(
        rule.weight * probe.greatest_multiple(index)
        for index, rule in enumerate(problem.rules)
        if rule.weight
    )


def _has_more_than_a_time(lesson: Placement) -> bool:
    return bool(lesson.rooms or lesson.weeks or any(lesson.professors))


def _sections_named(problem: Problem, old: Agenda, names: Sequence[str]) -> list[str]:
    if not names:
        return []
    subjects = [Subject.section(section.name) for section in problem.sections]
    subjects += [Subject.professor(name) for name in problem.professors]
    subjects += [Subject.group(group.name) for group in problem.groups]
    called: dict[str, list[Subject]] = {}
    for subject in subjects:
        called.setdefault(name_key(subject.name), []).append(subject)
    found: list[str] = []
    for name in [names] if isinstance(names, str) else names:
        if not (matches := called.get(name_key(name))):
            hint = suggestion(name, (subject.name for subject in subjects))
            raise InputError(
                tr("--keep: no turma, prof or grupo is called '{name}'{hint}", name=name, hint=hint)
            )
        for subject in matches:
            # A candidate keeps only the sections that they had.
            had = {each.section for each in old.of(subject)}
            found += (each for each in problem.sections_of(subject) if each in had)
    return list(dict.fromkeys(found))
