"""A problem indexed for the search: what is interchangeable, and what competes with what."""

from collections.abc import Collection, Hashable, Iterable, Iterator, Sequence
from functools import cached_property

from horarios_sat.formulation.kinds import Kind, Pool, Requirement
from horarios_sat.model.divisions import WHOLE_GROUP
from horarios_sat.model.parts import Lesson, Section, Subject, professor_of
from horarios_sat.model.time import Interval, merged
from horarios_sat.model.weeks import alike_weeks, share_a_week
from horarios_sat.network.network import CaseId
from horarios_sat.problem.problem import Problem
from horarios_sat.rules.survey import Survey
from horarios_sat.rules.weekly import cost_of_case


class Structure:
    """A problem's lessons grouped into kinds, its rooms into pools and its sections into cliques.

    A clique is a set of sections whose lessons never overlap in a week that they share, such as one
    professor's. A section is not in the clique of a mere candidate, who is a pool instead. Sections
    and rules are known here by their positions in the problem.
    """

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.position = {section.name: index for index, section in enumerate(problem.sections)}
        self.kinds: list[Kind] = []
        self.kinds_of: list[list[Kind]] = []
        self.pool_of: dict[str, Pool] = {}
        self.pool_of_professor = {
            name: Pool((name,), is_professor=True, is_unlimited=name in problem.supervisors)
            for name in problem.professors
            if name in problem.candidates
        }
        self.may_leave_out = any(survey.leaves_out for survey in problem.surveys)
        self._has_choices = bool(problem.rooms or problem.candidates or problem.weeks > 1)
        self._subject_kinds: dict[Subject, list[Kind]] = {}
        self._group_cliques: dict[str, Sequence[str]] = {}
        self._find_pools()
        self._find_kinds()

        # The sections of each rule that needs limits. A hard rule that only forbids starts or
        # overlaps needs none, since it is absorbed into the kinds' starts and the cliques.
        self.scopes: dict[int, list[int]] = {}
        self.rules_of: list[list[int]] = [[] for _ in problem.sections]
        self.once_a_day: set[int] = set()
        professors = filter(problem.is_exclusive, map(Subject.professor, problem.professors))
        cliques = list(map(self._surely_taught, professors))
        if problem.divisions.parts:
            cliques += [self._busiest_students(group.name) for group in problem.groups]
        else:
            cliques += [group.sections for group in problem.groups]
        # For each divided group, its sections by division. Two of different lists never overlap.
        self.divided = list(map(self._by_division, problem.divisions.parts))
        for index, (rule, survey) in enumerate(zip(problem.rules, problem.surveys, strict=True)):
            if rule.weight is None:
                cliques += map(self._names, survey.exclusions)
                self._absorb(survey)
            if rule.weight or (rule.weight is None and survey.needs_network):
                self.scopes[index] = [self.position[name] for name in self._names(rule.subjects)]
                for section in self.scopes[index]:
                    self.rules_of[section].append(index)
                # A rule about no lesson can be violated too, so it goes with the first section.
                if not self.scopes[index] and problem.sections:
                    self.rules_of[0].append(index)
        self._keep_largest([self.position[name] for name in names] for names in cliques)

    def kinds_for(self, subject: Subject) -> list[Kind]:
        if subject not in self._subject_kinds:
            self._subject_kinds[subject] = [
                kind
                for name in self.problem.sections_of(subject)
                for kind in self.kinds_of[self.position[name]]
                if subject.number is None or subject.number in kind.numbers
            ]
        return self._subject_kinds[subject]

    def sure_kinds_for(self, subject: Subject) -> list[Kind]:
        """Those of the subject's kinds that are theirs whoever is chosen."""
        professor = professor_of(subject)
        kinds = self.kinds_for(subject)
        if professor not in self.problem.candidates:
            return kinds
        return [kind for kind in kinds if professor in kind.owner.professors]

    def own_pools(self, kind: Kind) -> list[Pool]:
        """The pools of the kind's own professors, of those who are candidates somewhere."""
        if not self.pool_of_professor:
            return []
        names = self.problem.exclusive_professors(kind.owner)
        return [pool for name in names if (pool := self.pool_of_professor.get(name))]

    def distinct_weeks(self, kinds: Iterable[Kind]) -> list[tuple[int, ...]]:
        """The weeks, divided into the sets in which the same lessons of these kinds may run."""
        return alike_weeks(self.problem.weeks, (each for kind in kinds for each in kind.weeks))

    def busiest_weeks(self, kinds: Collection[Kind]) -> list[tuple[int, ...]]:
        """Those of the distinct weeks whose lessons are not all in another's too."""
        sets = {each for kind in kinds for each in kind.weeks}
        running = {
            weeks: {each for each in sets if share_a_week(each, weeks)}
            for weeks in alike_weeks(self.problem.weeks, sets)
        }
        return [w for w, own in running.items() if not any(own < e for e in running.values())]

    def rules_on(self, sections: Collection[int]) -> list[int]:
        if not self.kinds_of:
            return list(self.scopes)
        return sorted({rule for section in sections for rule in self.rules_of[section]})

    def weight(self, case: CaseId) -> int:
        """The least that violating the case costs."""
        rule = self.problem.rules[case.rule]
        cost = cost_of_case(rule, self.problem, case.week) if case.week else None
        return cost.weight if cost else rule.weight or 0

    def lessons_in(self, sections: Iterable[int]) -> int:
        return sum(self.problem.sections[section].most_lessons for section in sections)

    @cached_property
    def ties(self) -> list[Sequence[int]]:
        """The sets of sections that a clique, a rule, a pool or a division binds together."""
        pools = dict.fromkeys([*self.pool_of.values(), *self.pool_of_professor.values()])
        divided = ([section for own in each for section in own] for each in self.divided)
        return [*self.cliques, *self.scopes.values(), *(pool.sections for pool in pools), *divided]

    @cached_property
    def ties_of(self) -> list[list[int]]:
        """For each section, the positions in `ties` of those that bind it to another section."""
        index: list[list[int]] = [[] for _ in self.kinds_of]
        for position, tie in enumerate(self.ties):
            if len(tie) > 1:
                for section in tie:
                    index[section].append(position)
        return index

    def _find_pools(self) -> None:
        problem = self.problem
        if not problem.rooms:
            return
        room_sets: set[frozenset[str | None]] = set()
        # A lesson keeps its room in all its weeks. Where some lessons have fewer weeks than others,
        # there may be enough rooms in each week and still no way to name them, so none are pooled.
        unpooled: set[str | None] = set()
        for section in problem.sections:
            for lesson in section.lessons:
                choices = problem.room_choices(section, lesson)
                room_sets.update(map(frozenset, choices))
                if problem.weeks_for(section, lesson) != (None,):
                    unpooled.update(*choices)
        closed: dict[str, list[Interval]] = {room.name: [] for room in problem.rooms}
        for rule, survey in zip(problem.rules, problem.surveys, strict=True):
            room_sets.update(survey.room_sets)
            for room, times in survey.closings:
                if rule.weight is None:
                    closed[room] += times
                if rule.weight is not None or survey.needs_network:
                    room_sets.add(frozenset([room]))
        alike: dict[tuple[tuple[Interval, ...], Hashable], list[str]] = {}
        for name in closed:
            sets = name if name in unpooled else tuple(name in rooms for rooms in room_sets)
            alike.setdefault((merged(closed[name]), sets), []).append(name)
        for (times, _), names in alike.items():
            self.pool_of.update(dict.fromkeys(names, Pool(tuple(names), times)))

    def _find_kinds(self) -> None:
        for position, section in enumerate(self.problem.sections):
            marks = self.problem.lesson_marks.get(section.name, {})
            alike: dict[Hashable, list[int]] = {}
            for number, each in enumerate(section.lessons, 1):
                choices = self._choices(section, each) if self._has_choices else ()
                traits = (each.duration, each.starts, choices, tuple(marks.get(number, ())))
                # Lessons that each choose their weeks may share a start, so cannot share inputs.
                is_alone = section.is_split or len(each.week_choices) > 1
                alike.setdefault(number if is_alone else traits, []).append(number)
            self.kinds_of.append([self._kind(position, section, n) for n in alike.values()])

    def _choices(self, section: Section, lesson: Lesson) -> Hashable:
        rooms = tuple(map(frozenset, self.problem.room_choices(section, lesson)))
        return rooms, lesson.professor_choices, lesson.weeks, lesson.week_choices

    def _kind(self, position: int, section: Section, numbers: list[int]) -> Kind:
        weeks = self.problem.weeks_for(section, section.lessons[numbers[0] - 1])
        kind = Kind(position, section, numbers, weeks)
        self.kinds.append(kind)
        if not self._has_choices:
            return kind
        kind.requirements = list(self._requirements(kind))
        for pool in (*self.own_pools(kind), *(p for each in kind.requirements for p in each.pools)):
            if not pool.sections or pool.sections[-1] != position:
                pool.sections.append(position)
        for requirement in kind.requirements:
            if all(isinstance(each, Pool) and each.closed for each in requirement.candidates):
                is_open, duration = requirement.open_candidates, kind.duration
                kind.starts = [start for start in kind.starts if is_open(start, start + duration)]
        return kind

    def _requirements(self, kind: Kind) -> Iterator[Requirement]:
        section, lesson = kind.owner, kind.lesson

        def professor(candidates: Sequence[str | None], is_tied: bool) -> Requirement:
            pools = [self.pool_of_professor[name] if name else None for name in candidates]
            return Requirement("professor", pools, is_tied)

        yield from (professor(each.candidates, True) for each in section.professor_choices)
        if len(kind.weeks) > 1:
            yield Requirement("weeks", kind.weeks, not lesson.has_own_weeks)
        choices = self.problem.room_choices(section, lesson)
        for rooms in () if choices == [(None,)] else choices:
            pools = dict.fromkeys(self.pool_of[room] if room else None for room in rooms)
            yield Requirement("room", list(pools))
        yield from (professor(each.candidates, False) for each in lesson.professor_choices)

    def _surely_taught(self, professor: Subject) -> Sequence[str]:
        names = self.problem.sections_of(professor)
        if professor.name not in self.problem.candidates:
            return names
        return [name for name in names if professor.name in self.problem.section(name).professors]

    def _busiest_students(self, group: str) -> Sequence[str]:
        """The group's clique: its own sections, and those of each division's busiest part."""
        if group in self._group_cliques:
            return self._group_cliques[group]
        problem, divisions = self.problem, self.problem.divisions
        names = [
            n for n, division in divisions.division_of(group).items() if division == WHOLE_GROUP
        ]

        def minutes(sections: Iterable[str]) -> int:
            return sum(problem.section(name).least_minutes for name in sections)

        for parts in divisions.parts.get(group, {}).values():
            names += max(map(self._busiest_students, parts), key=minutes)
        return self._group_cliques.setdefault(group, list(dict.fromkeys(names)))

    def _by_division(self, group: str) -> list[list[int]]:
        """The whole group's sections come first."""
        divisions = self.problem.divisions
        found: list[list[int]] = [[] for _ in range(1 + len(divisions.parts[group]))]
        for name, division in divisions.division_of(group).items():
            found[division].append(self.position[name])
        return found

    def _names(self, subjects: Iterable[Subject]) -> list[str]:
        return list({name: None for each in subjects for name in self.problem.sections_of(each)})

    def _absorb(self, survey: Survey) -> None:
        """Applies a hard rule's bans to the kinds' starts, and notes who meets once a day."""
        for _, offends, subjects in survey.bans:
            for kind in (kind for subject in subjects for kind in self.sure_kinds_for(subject)):
                kind.starts = [s for s in kind.starts if not offends(s, s + kind.duration)]
        if survey.once_a_day:
            whole = self._names(subject for subject in survey.once_a_day if not subject.number)
            sections = map(self.position.__getitem__, whole)
            self.once_a_day.update(filter(self._has_like_weeks, sections))

    def _has_like_weeks(self, section: int) -> bool:
        """Whether all the section's lessons run in the same weeks."""
        lessons = self.problem.sections[section].lessons
        return self.problem.weeks == 1 or not any(each.has_own_weeks for each in lessons)

    def _keep_largest(self, cliques: Iterable[list[int]]) -> None:
        """Keeps the cliques that no other clique contains."""
        self.cliques: list[list[int]] = []
        self.cliques_of: list[list[int]] = [[] for _ in self.kinds_of]
        holders: list[set[int]] = [set() for _ in self.kinds_of]
        alone = ([section] for section in range(len(self.kinds_of)))
        for clique in sorted([*cliques, *alone], key=len, reverse=True):
            if clique and not set.intersection(*(holders[section] for section in clique)):
                for section in clique:
                    holders[section].add(len(self.cliques))
                    self.cliques_of[section].append(len(self.cliques))
                self.cliques.append(sorted(clique))
