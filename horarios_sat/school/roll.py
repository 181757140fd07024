"""Who has which lessons, counted in periods, and in which bells."""

from collections.abc import Iterable, Mapping, Sequence
from functools import cached_property

from horarios_sat.model.divisions import Divisions
from horarios_sat.model.names import name_key
from horarios_sat.model.parts import Group, Section, Subject
from horarios_sat.school.bells import Bells, joined
from horarios_sat.school.counting import LessonBatch, measured_batches
from horarios_sat.school.loads import Load, class_loads, weekly_loads

# The lessons of one subject in one class, each with the name of its section.
Course = Sequence[tuple[str, LessonBatch]]


class SchoolRoll:
    """`shifts` has the bells of the sections and groups that are not in all the school's.

    `batches` has the lessons that were already counted. The others are measured by their lengths.
    """

    def __init__(
        self,
        sections: Iterable[Section],
        groups: Sequence[Group],
        weeks: int,
        bells: Bells,
        shifts: Mapping[Subject, Bells],
        batches: Mapping[str, Sequence[LessonBatch]],
    ) -> None:
        self.weeks = weeks
        self.bells = bells
        self._sections = {each.name: each for each in sections}
        self._groups = groups
        self._divisions = Divisions(groups)
        self._shifts = shifts
        self._batches = dict(batches)
        self._joined: dict[tuple[Bells, ...], Bells] = {}

    @cached_property
    def _taught(self) -> dict[str, list[Section]]:
        found: dict[str, list[Section]] = {}
        for section in self._sections.values():
            for name in section.staff:
                found.setdefault(name, []).append(section)
        return found

    def sections_of(self, subject: Subject) -> Sequence[Section]:
        """Those that a professor teaches or may, and those that a group or its parts attend."""
        if subject.kind == "prof":
            return self._taught.get(subject.name, ())
        if subject.kind == "grupo":
            return [self._sections[e] for e in self._divisions.sections_attended(subject.name)]
        return [self._sections[subject.name]] if subject.kind == "turma" else ()

    def bells_of(self, subject: Subject) -> Bells:
        """The bells of its own shift and of its sections', or with neither, the whole school's."""
        if subject.kind == "turma":
            return self._shifts.get(subject, self.bells)
        shifts = [self._shifts[subject]] if subject in self._shifts else []
        shifts += (self.bells_of(Subject.section(e.name)) for e in self.sections_of(subject))
        key = tuple(dict.fromkeys(shifts)) or (self.bells,)
        if key not in self._joined:
            self._joined[key] = joined(key)
        return self._joined[key]

    def batches_of(self, section: Section) -> Sequence[LessonBatch]:
        if section.name not in self._batches:
            period = self.bells_of(Subject.section(section.name)).usual_length()
            self._batches[section.name] = measured_batches(section, period)
        return self._batches[section.name]

    def loads_of(self, subject: Subject) -> list[int]:
        """The periods that it needs in each week. A mere candidate's sections do not count."""
        if subject.kind == "grupo":
            return class_loads(self._class_lessons(subject), self.weeks)
        sections = self.sections_of(subject)
        sure = [e for e in sections if subject.kind != "prof" or subject.name in e.professors]
        batches = (batch for each in sure for batch in self.batches_of(each))
        return weekly_loads(((each.periods, each.timing) for each in batches), self.weeks)

    def _class_lessons(self, group: Subject) -> list[Load]:
        places: dict[str, list[tuple[str, str]]] = {}
        divisions = self._divisions.parts.get(group.name, {})
        for division, parts in divisions.items():
            for part in parts:
                for name in self._divisions.sections_within(part):
                    if self._divisions.may_meet_at_once(group.name, name, name):
                        places.setdefault(name, []).append((division, part))
        return [
            Load(batch.periods, batch.timing, place, section.professors)
            for section in self.sections_of(group)
            for place in places.get(section.name, [("", "")])
            for batch in self.batches_of(section)
        ]

    @cached_property
    def _groups_of(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for group in self._groups:
            for name in group.sections:
                found.setdefault(name, []).append(group.name)
        return found

    def courses_of(self, subjects: Iterable[Subject]) -> list[Course]:
        """Their sections, with those of one subject, the same groups and the same shift as one."""
        names = dict.fromkeys(each.name for s in subjects for each in self.sections_of(s))
        courses: dict[object, list[tuple[str, LessonBatch]]] = {}
        for name in names:
            section, groups = self._sections[name], self._groups_of.get(name)
            key: object = name
            if section.course and groups:
                key = name_key(section.course), *groups, self.bells_of(Subject.section(name))
            courses.setdefault(key, []).extend((name, each) for each in self.batches_of(section))
        return [each for each in courses.values() if each]
