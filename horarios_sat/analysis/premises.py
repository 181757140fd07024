"""A problem as a list of premises: its sections, groups and hard rules. Any can be left out."""

from collections.abc import Collection, Iterable
from dataclasses import replace

from horarios_sat.formulation.probe import Probe
from horarios_sat.formulation.structure import Structure
from horarios_sat.model.parts import EVERYONE, Group, Room, Section, Subject
from horarios_sat.problem.problem import Problem
from horarios_sat.rules.base import LessonSet, Rule

Premise = Section | Group | Rule


class Premises:
    """The sections, groups and hard rules, known by their positions in `all`."""

    def __init__(self, problem: Problem) -> None:
        self.problem = problem
        self.all: list[Premise] = [*problem.sections, *problem.groups]
        hard = [index for index, rule in enumerate(problem.rules) if rule.weight is None]
        # For each rule here, its position among the problem's.
        self._rule_at = dict(enumerate(hard, len(self.all)))
        self.all += [problem.rules[index] for index in hard]
        self._probe = Probe(Structure(problem))
        professors = {s for each in problem.rules for s in each.subjects if s.kind == "prof"}
        self._idle_professors = {each for each in professors if not problem.sections_of(each)}
        self._position = {id(premise): index for index, premise in enumerate(self.all)}
        self._group_at = {each.name: self._position[id(each)] for each in problem.groups}
        self._section_at = {each.name: index for index, each in enumerate(problem.sections)}

    def is_section(self, index: int) -> bool:
        return index < len(self.problem.sections)

    def context(self, index: int) -> set[int]:
        """The premises without which this rule would mean something else, perhaps stricter.

        A rule on gaps, for one, gets harder to keep if the lessons that fill them are left out.
        """
        rule = self.all[index]
        if not isinstance(rule, Rule) or self._probe.is_monotone(self._rule_at[index]):
            return set()
        names = (name for subject in rule.subjects for name in self.problem.sections_of(subject))
        subjects = self.problem.surveys[self._rule_at[index]].reads
        reads = (self._position[id(r)] for each in subjects for r in self.problem.closures(each))
        lunches = (self._position[id(each)] for each in self._lunches(index) if each.weight is None)
        # A divided group's lessons are those of the groups above and below it too.
        divisions = self.problem.divisions
        groups = (each.name for each in rule.subjects if each.kind == "grupo")
        related = (name for each in groups for name in divisions.family(each))
        return {
            *map(self._section_at.__getitem__, names),
            *map(self._group_at.__getitem__, related),
            *reads,
            *lunches,
        }

    def _lunches(self, index: int) -> list[Rule]:
        """The lunches, hard and soft, that may excuse gaps of this rule."""
        subjects = dict.fromkeys(self.problem.surveys[self._rule_at[index]].reads)
        return [rule for each in subjects for rule in self.problem.rules_about(each, "almoco")]

    def only(self, kept: Iterable[int], deleted: Collection[int] = ()) -> tuple[Problem, list[int]]:
        """The problem that these premises make, and those of them that still say something.

        A rule is dropped if any of its context is left out, so that leaving premises out never
        makes the problem harder. But a rule stays if its context is `deleted`, as it would in the
        user's file. Of the soft rules, only the lunches that excuse some rule's gaps are kept.
        """
        chosen = {index: self.all[index] for index in sorted(kept)}
        sections = {each.name: each for each in chosen.values() if isinstance(each, Section)}
        live = [index for index in chosen if self.is_section(index)]
        present = self._subjects_of(list(sections.values()))
        groups, rules = [], []
        for index, each in chosen.items():
            if isinstance(each, Group):
                names = [name for name in each.sections if name in sections]
                is_divided = each.division is not None or each.name in self.problem.divisions.parts
                if names or not each.sections or is_divided:
                    groups.append(self._within(replace(each, sections=names), chosen))
                    present.add(Subject.group(each.name))
                    live.append(index)
            elif isinstance(each, Rule):
                intact = all(other in chosen or other in deleted for other in self.context(index))
                if intact and (rule := _narrowed(each, present)):
                    rules.append(rule)
                    live.append(index)
        lunches = {id(e): e for n in live if n in self._rule_at for e in self._lunches(n)}
        rules += (each for each in lunches.values() if each.weight is not None)
        part = replace(
            self.problem,
            sections=list(sections.values()),
            groups=groups,
            rules=rules,
            rooms=self._rooms_needed(present, live),
            notes=(),
            warnings=(),
        )
        return part, live

    def _within(self, group: Group, kept: Collection[int]) -> Group:
        """The group as a part of only those groups that are kept."""
        if group.division is None:
            return group
        wholes = [name for name in group.part_of if self._group_at[name] in kept]
        return replace(group, part_of=wholes, division=group.division if wholes else None)

    def _subjects_of(self, sections: list[Section]) -> set[Subject]:
        """The sections, their professors and rooms, and those who never had any lesson."""
        subjects = {EVERYONE, *self._idle_professors}
        for section in sections:
            professors = map(Subject.professor, section.staff)
            subjects |= {Subject.section(section.name), *professors}
        lessons = [lesson for section in sections for lesson in section.lessons]
        choices = {choice for each in lessons for choice in (each.rooms, *each.other_rooms)}
        named = {name for choice in choices for name in choice or ()}
        rooms = (room.name for room in self.problem.rooms if None in choices or room.name in named)
        return subjects | set(map(Subject.room, rooms))

    def _rooms_needed(self, present: set[Subject], live: list[int]) -> list[Room]:
        """The rooms that the lessons may use or the rules name, and the originals of copies."""
        names = {subject.name for subject in present if subject.kind == "sala"}
        for index in filter(self._rule_at.__contains__, live):
            names.update(*self.problem.surveys[self._rule_at[index]].room_sets)
        names |= {room.original for room in self.problem.rooms if room.name in names}
        return [room for room in self.problem.rooms if room.name in names]


def _narrowed(rule: Rule, present: set[Subject]) -> Rule | None:
    """The rule without its absent subjects, or `None` if it cannot do without them."""
    subjects = [each for each in rule.subjects if Subject(each.kind, each.name) in present]
    if len(subjects) == len(rule.subjects):
        return rule
    if isinstance(rule, LessonSet) and subjects:
        return replace(rule, lessons=subjects)
    return None
