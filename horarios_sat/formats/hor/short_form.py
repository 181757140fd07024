"""Writes a problem in the short form: bells, counted lessons and aims, where they mean the same.

No statement depends on its neighbours or on a numbered name, so that a newer copy of a spreadsheet
differs only in the statements of the rows that changed.
"""

from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress
from hashlib import sha256
from itertools import groupby

from horarios_sat.formats.hor.contents import Contents
from horarios_sat.formats.hor.problem_reader import read_contents
from horarios_sat.formats.hor.problem_writer import (
    ProblemWriter,
    format_problem,
    group_record,
    room_record,
    wrapped,
)
from horarios_sat.formats.hor.spelling import quoted
from horarios_sat.formats.hor.syntax import SourceText
from horarios_sat.formats.hor.time_spelling import one_or_list
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.names import name_key
from horarios_sat.model.parts import Group, Section, Subject
from horarios_sat.model.time import Interval, clock, day_of, merged, touches
from horarios_sat.problem.problem import Problem
from horarios_sat.rules.base import Rule
from horarios_sat.school.aims import AIM_RECORD, Aim
from horarios_sat.school.bells import LONGEST_CHANGEOVER, Bells
from horarios_sat.school.counting import counted_lessons, measured_batches, pairs_in
from horarios_sat.school.roll import SchoolRoll
from horarios_sat.school.terms import SchoolTerms


def format_offering(problem: Problem) -> str:
    """Thousands of lessons share some lists of starts, each of which is named after its text."""
    writer = _ShortWriter(problem, SchoolTerms())
    for section in problem.sections:
        for text in (writer.starts(lesson.starts) for lesson in section.lessons):
            writer.named_starts[text] = f"horarios_{sha256(text.encode()).hexdigest()[:10]}"
    return writer.with_rules(problem.rules, ())


def format_short(problem: Problem, terms: SchoolTerms) -> str:
    """The short form is read back, and is given up unless it comes to this very problem."""
    if not terms.bells:
        return _ShortWriter(problem, terms).with_rules(problem.rules, ())
    with suppress(InputError):
        text = _ShortWriter(problem, terms).whole()
        if is_the_same(_read(text).problem, problem):
            return text
    return format_problem(problem, problem.notes)


def is_the_same(one: Problem, other: Problem) -> bool:
    """Whether they differ in nothing but the order of their rules."""

    def essence(each: Problem) -> object:
        settings = each.days, each.weeks, each.changeover, each.scale, each.time_names
        return settings, each.sections, each.groups, each.rooms, Counter(each.rules)

    return essence(one) == essence(other)


def _read(text: str) -> Contents:
    source_text = SourceText(text, "")
    return read_contents(source_text, source_text.parse())


class _ShortWriter(ProblemWriter):
    def __init__(self, problem: Problem, terms: SchoolTerms) -> None:
        super().__init__(problem, stands_alone=True)
        self._terms = terms
        self._bells = Bells(terms.bells)
        self._bells_by_shifts: dict[tuple[str, ...], Bells] = {(): self._bells}
        self._group_shifts = {each.name: self._usual_shifts(each) for each in problem.groups}
        self._inherited: dict[str, set[tuple[str, ...]]] = {}
        for group in problem.groups:
            for name in group.sections:
                self._inherited.setdefault(name, set()).add(self._group_shifts[group.name])

    def whole(self) -> str:
        """Writes out only the rules that the bells, the counts and the aims do not come to."""
        bare = _read(self.with_rules((), ()))
        unsaid = Counter(self.problem.rules)
        unsaid -= Counter([*bare.problem.rules, *self._bells.break_rules(self.problem.rules)])
        aims = []
        for aim in self._terms.aims:
            who, rules = self._reach(aim, bare.roll, unsaid)
            aims.append(_aim_record(aim, who))
            unsaid -= Counter(rules)
        return self.with_rules(list(unsaid.elements()), aims)

    def with_rules(self, rules: Sequence[Rule], aims: Sequence[str]) -> str:
        problem = self.problem
        self.inline = {}
        records = [text for rule in rules if not self.inlined(rule) for text in self.rules([rule])]
        paragraphs = [
            ("", self.settings(self._bells.changeover)),
            (tr("The bells."), list(self._periods())),
            ("", [f"{name} = {text}" for text, name in self.named_starts.items()]),
            (tr("The rooms."), list(map(room_record, problem.rooms))),
            (tr("Who teaches what."), list(map(self._section, problem.sections))),
            (tr("Who attends what."), list(map(self._group, problem.groups))),
            (tr("Availability and limits."), records),
            (tr("The aims. With todos, a new class or teacher gets them too."), aims),
        ]
        return "\n".join(
            f"% {title}\n" * bool(title) + "".join(f"{line}\n" for line in lines)
            for title, lines in paragraphs
            if lines
        )

    def _periods(self) -> Iterator[str]:
        days: dict[tuple[str, Interval, str, bool], list[int]] = {}
        for bell in self._bells.all:
            key = bell.shift or "", bell.hours, bell.label, bell.is_after_recess
            days.setdefault(key, []).append(day_of(bell.start))
        # A long pause is a break by its length alone.
        short_breaks = {b for a, b in self._bells.breaks if b - a <= LONGEST_CHANGEOVER}
        resumed = {each.hours for each in self._bells.all if each.start in short_breaks}
        for key in sorted(days, key=lambda each: (self._bells.shifts.index(each[0]), each[1])):
            shift, (start, end), label, is_after_recess = key
            fields = [f"{clock(start)}#{clock(end)}", f"turno:{quoted(shift)}"]
            if len(days[key]) < self.problem.days:
                fields.append(f"dias:{self.days(days[key])}")
            if is_after_recess and (start, end) in resumed:
                fields.append("aposIntervalo:true")
            yield wrapped(f"{quoted(label)}:periodo" if label else "periodo", fields)

    def _usual_shifts(self, group: Group) -> tuple[str, ...]:
        names = group.sections or self.problem.divisions.sections_within(group.name)
        shifts = Counter(self._terms.shifts.get(name, ()) for name in names)
        return max(shifts, key=shifts.__getitem__, default=())

    def _group(self, group: Group) -> str:
        shifts = self._group_shifts[group.name]
        wholes = self.problem.divisions.wholes_of(group.name)
        is_inherited = wholes and self._group_shifts[wholes[0]] == shifts
        return group_record(group, [] if is_inherited else _shift_field(shifts))

    def _section(self, section: Section) -> str:
        shifts = self._terms.shifts.get(section.name, ())
        if shifts not in self._bells_by_shifts:
            self._bells_by_shifts[shifts] = Bells(e for e in self._bells.all if e.shift in shifts)
        bells = self._bells_by_shifts[shifts]
        inherited = self._inherited.get(section.name, {self._bells.shifts})
        extras = [] if inherited == {shifts} else _shift_field(shifts)
        if count := self._count(section, bells):
            fields = [f"disciplina:{quoted(section.course)}"] if section.course else []
            fields += [*self.staff(section), *count, *extras, *self.rooms(section.lessons[0].rooms)]
            fields += [f"alunos:{section.students}"] if section.students else []
            return self.section_record(section, fields)
        by_length = measured_batches(section, bells.usual_length())
        if self._terms.aims and by_length != measured_batches(section, None):
            # A spreadsheet counts a lesson as one, however long it is.
            extras.append("geminadas:0")
        return self.section(section, extras)

    def _count(self, section: Section, bells: Bells) -> list[str]:
        """The fields that count the section's lessons, or none if no count gives those lessons."""
        batch = self._terms.batches.get(section.name)
        if not (batch and section.lessons):
            return []
        fields = [f"aulas:{batch.periods}", *[f"geminadas:{batch.doubles}"] * bool(batch.doubles)]

        def suits(periods: Sequence[Interval]) -> bool:
            if not periods or (batch.doubles and not pairs_in(bells, periods)):
                return False
            rooms = section.lessons[0].rooms
            found = counted_lessons(bells, periods, batch.periods, batch.doubles, rooms)
            return (tuple(found.lessons), found.load) == (section.lessons, section.load)

        if suits(bells.periods):
            return fields
        used = _stretches_used(section, bells)
        if suits(bells.periods_within(used)):
            return [*fields, f"em:{self.intervals(tuple(used))}"]
        return []

    def _reach(self, aim: Aim, roll: SchoolRoll, wanted: Counter[Rule]) -> tuple[str, list[Rule]]:
        """Those whom the aim gives only wanted rules, as a field's text, and those rules."""
        problem = self.problem
        everyone = {
            "turma": [Subject.section(each.name) for each in problem.sections],
            "prof": list(map(Subject.professor, problem.professors)),
            "grupo": [Subject.group(e.name) for e in problem.groups if e.division is None],
        }[aim.kinds[0]]
        rules = list(aim.rules(roll, everyone))
        unsuited = {subject for rule in Counter(rules) - wanted for subject in rule.subjects}
        # Someone may be called todos.
        words = {"todos", "todas"} - {name_key(each.name) for each in everyone}
        if words and not unsuited:
            return max(words), rules
        suited = [each for each in everyone if each not in unsuited]
        return one_or_list([quoted(each.name) for each in suited]), list(aim.rules(roll, suited))


def _aim_record(aim: Aim, who: str) -> str:
    fields = [
        f"{word}:{value}"
        for word, (attribute, _) in {**aim.record, **AIM_RECORD}.items()
        if (value := getattr(aim, attribute)) is not None
    ]
    return wrapped(aim.keyword, [f"{aim.kinds[0]}:{who}", *fields])


def _shift_field(shifts: Sequence[str]) -> list[str]:
    return [f"turno:{one_or_list(list(map(quoted, shifts)))}"] if shifts else []


def _stretches_used(section: Section, bells: Bells) -> list[Interval]:
    """The stretches of a day's periods that the section's lessons may be in."""
    spans = merged((s, s + each.duration) for each in set(section.lessons) for s in each.starts)
    stretches = []
    for day in bells.by_day():
        for is_used, periods in groupby(day, lambda each: touches(each[0], each[1], spans)):
            if is_used:
                run = list(periods)
                stretches.append((run[0][0], run[-1][1]))
    return stretches
