"""Reads a school's bells, whose shift each class and section is in, and counted lessons."""

from collections.abc import Iterable, Mapping, Sequence

from horarios_sat.formats.hor import values
from horarios_sat.formats.hor.syntax import Mistake, Node, SourceText
from horarios_sat.formats.hor.time_reader import TimeReader
from horarios_sat.model import sizes
from horarios_sat.model.divisions import Divisions
from horarios_sat.model.errors import suggestion
from horarios_sat.model.language import tr
from horarios_sat.model.names import Spellings, listed
from horarios_sat.model.parts import Group, Section, Subject
from horarios_sat.model.time import at
from horarios_sat.model.time_names import Period
from horarios_sat.rules.base import Rule
from horarios_sat.school import counting
from horarios_sat.school.bells import Bell, Bells, part_named
from horarios_sat.school.counting import LessonBatch
from horarios_sat.school.roll import SchoolRoll


class BellReader:
    """Where no period has a shift, the `plain` ones are those that lessons are counted in."""

    def __init__(
        self,
        source_text: SourceText,
        times: TimeReader,
        records: Iterable[tuple[Period, Node, Mapping[str, Node]]],
        plain: Sequence[Period],
    ) -> None:
        self._source_text = source_text
        self._times = times
        self._shift_names = Spellings()
        self._by_shift: dict[str, list[Bell]] = {}
        for period, node, fields in records:
            with source_text.reporting():
                self._add(period, node, fields)
        # Without the bells of a bad period, good lessons would seem to have mistakes.
        source_text.finish()
        shifted = [bell for own in self._by_shift.values() for bell in own]
        unshifted = [
            Bell(at(day, 0, start), at(day, 0, end), None, name)
            for name, start, end in plain
            for day in range(1, times.days + 1)
        ]
        self.bells = Bells(shifted or unshifted)
        self.period_names = Bells([*shifted, *unshifted]).time_names().periods or plain
        self._subsets = {frozenset(self.bells.all): self.bells}
        self._shifts: dict[Subject, Bells] = {}
        self._groups_of: dict[str, list[Subject]] = {}
        self._batches: dict[str, Sequence[LessonBatch]] = {}

    def _add(self, period: Period, node: Node, fields: Mapping[str, Node]) -> None:
        times, recess = self._times, fields.get("aposIntervalo")
        days = times.some_days(fields["dias"]) if "dias" in fields else range(1, times.days + 1)
        is_after_recess = recess is not None and values.boolean(recess, "aposIntervalo")
        for shift in map(self._shift_names, self._names(fields["turno"])):
            own, part = self._by_shift.setdefault(shift, []), part_named(shift)
            for day in days:
                start, end = at(day, 0, period.start), at(day, 0, period.end)
                bell = Bell(start, end, shift, period.name, is_after_recess, part)
                if any(e.start < end and start < e.end and e != bell for e in own):
                    cause = tr("this overlaps another period of the shift '{name}'", name=shift)
                    raise Mistake(node, cause)
                own.append(bell)

    def _names(self, node: Node) -> list[str]:
        names = list(map(values.name, values.one_or_many(self._source_text, node)))
        if not names:
            raise Mistake(node, tr("name at least one shift"))
        return names

    def _subset(self, bells: Iterable[Bell]) -> Bells:
        """The same bells are always the same object, by which shifts are told apart."""
        key = frozenset(bells)
        if key not in self._subsets:
            self._subsets[key] = Bells(each for each in self.bells.all if each in key)
        return self._subsets[key]

    def _of_shifts(self, node: Node) -> Bells:
        bells: list[Bell] = []
        for name in self._names(node):
            if (shift := self._shift_names.find(name)) is None:
                hint = suggestion(name, self._shift_names)
                cause = tr("no period is of the shift '{name}'{hint}", name=name, hint=hint)
                raise Mistake(node, cause)
            bells += self._by_shift[shift]
        return self._subset(bells)

    def place_groups(self, groups: Sequence[Group], shifts: Mapping[str, Node]) -> None:
        """Gives each group the shift that it names, or else that of the class it is a part of."""
        own: dict[str, Bells] = {}
        for name, node in shifts.items():
            with self._source_text.reporting():
                own[name] = self._of_shifts(node)
        divisions = Divisions(groups)
        for group in groups:
            names = [name for name in (group.name, *divisions.above(group.name)) if name in own]
            if names:
                self._shifts[Subject.group(group.name)] = own[names[0]]
                for section in group.sections:
                    self._groups_of.setdefault(section, []).append(Subject.group(group.name))

    def place_section(self, name: str, shift: Node | None) -> None:
        """Gives the section the shift that it names, or else the periods that its groups share."""
        if shift is not None:
            self._shifts[Subject.section(name)] = self._of_shifts(shift)
        elif name in self._groups_of:
            first, *others = dict.fromkeys(self._shifts[each] for each in self._groups_of[name])
            if others:
                first = self._subset(
                    bell for bell in first.all if all(bell.interval in e.periods for e in others)
                )
            self._shifts[Subject.section(name)] = first

    def counted(
        self, name: str, fields: Mapping[str, Node], rooms: Sequence[str | None] | None
    ) -> LessonBatch:
        """The lessons of a section whose `aulas` is a number."""
        count = values.number(fields["aulas"], "aulas", 0, sizes.MAX_LESSONS)
        doubles = values.number(fields["geminadas"], "geminadas") if "geminadas" in fields else 0
        if 2 * doubles > count:
            cause = tr(counting.TOO_MANY_DOUBLES, n=doubles, taken=2 * doubles, lessons=count)
            raise Mistake(fields["geminadas"], cause)
        bells = self._shifts.get(Subject.section(name), self.bells)
        periods = bells.periods
        if "em" in fields:
            periods = bells.periods_within(self._times.intervals.read(fields["em"]))
        if not count:
            return LessonBatch((), 0)
        if not self.bells.all:
            raise Mistake(fields["aulas"], tr("lessons can be counted only if there are periods"))
        if not bells.all:
            groups = listed(each.name for each in self._groups_of[name])
            cause = tr("{groups} have no period in common; choose a shift", groups=groups)
            raise Mistake(fields["aulas"], cause)
        if not periods:
            raise Mistake(fields["em"], tr("no period falls in these times"))
        if doubles and not counting.pairs_in(bells, periods):
            raise Mistake(fields["geminadas"], tr(counting.NO_PERIODS_IN_A_ROW))
        return counting.counted_lessons(bells, periods, count, doubles, rooms)

    def keep_count(self, section: Section, batch: LessonBatch) -> list[Rule]:
        """Notes how the section's lessons were counted, and gives the rules that hold it so."""
        batch = batch._replace(timing=counting.timing_of(section))
        self._batches[section.name] = [batch] if batch.lessons else []
        return list(counting.rules_on_doubles(section.name, batch, self.bells, section.source))

    def count_singly(self, section: Section) -> None:
        self._batches[section.name] = counting.measured_batches(section, None)

    def roll(self, sections: Sequence[Section], groups: Sequence[Group], weeks: int) -> SchoolRoll:
        return SchoolRoll(sections, groups, weeks, self.bells, self._shifts, self._batches)
