"""The value of each type of field, as a form holds it: read from a record, checked and written.

A value is made of lists, numbers and text, so that it can be sent as JSON. An empty one is `None`.
"""

from collections.abc import Collection, Sequence
from contextlib import suppress
from functools import cached_property
from itertools import chain
from typing import Any, Literal

from horarios_sat.editing.refusals import RefusedField, one_line, whole_number
from horarios_sat.editing.rule_records import means_all, subjects_named
from horarios_sat.editing.written_times import WrittenTimes, weeks_in
from horarios_sat.formats.hor.expressions import Expression, Splice
from horarios_sat.formats.hor.project import Project
from horarios_sat.formats.hor.spelling import name_or_nil, quoted, reference, week_words
from horarios_sat.formats.hor.time_spelling import bracketed, one_or_list
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.names import name_key
from horarios_sat.model.parts import Subject
from horarios_sat.model.time import DAY, merged
from horarios_sat.rules.base import ValueType
from horarios_sat.rules.windows import are_daily

# A field that says whom a rule is about has the type of that kind of subject.
FieldType = ValueType | Literal["prof", "grupo", "sala"]
# The value of a list of subjects or lessons that is written `todos`.
ALL = "all"
SUBJECT_LISTS = ("prof", "grupo", "sala", "lessons")


class FormValues:
    def __init__(self, project: Project) -> None:
        self._project = project
        self._problem = project.problem
        self._times = WrittenTimes.of(project)

    @cached_property
    def names(self) -> dict[str, Sequence[str]]:
        """Those that each type of field may have."""
        problem, contents = self._problem, self._project.contents
        sections, rooms = problem.sections, [each.name for each in problem.rooms]
        lessons = [(section, lesson) for section in sections for lesson in set(section.lessons)]
        roles = (each.role for section, lesson in lessons for each in section.choices_for(lesson))
        return {
            "prof": contents.professors,
            "grupo": [each.name for each in problem.groups],
            "sala": rooms,
            "lessons": [each.name for each in sections],
            "rooms": rooms,
            "professors": contents.professors,
            "courses": [*contents.courses, *(each.name for each in sections if not each.course)],
            "tag": sorted({tag for _, lesson in lessons for tag in lesson.tags}),
            "role": sorted(set(filter(None, roles))),
        }

    def read(self, field_type: FieldType, value: Expression) -> Any:
        """What a switched-off rule has may no longer make sense, and then reads as empty."""
        with suppress(InputError):
            return _unless_empty(self._read(field_type, value))
        return None

    def _read(self, field_type: FieldType, value: Expression) -> Any:
        match field_type:
            case "count" | "minutes":
                return int(value.text) if value.text.isdecimal() else None
            case "flag":
                return value.is_word("true")
            case "starts":
                return sorted(self._times.starts(value))
            case "intervals":
                return list(map(list, self._times.intervals(value)))
            case "windows":
                return [list(map(list, each)) for each in self._times.windows(value)]
            case "weeks":
                return weeks_in(self._project, value)
            case "tag" | "role":
                return value.name
            case "parties":
                return [self._read("lessons", each) for each in value.items]
            case "rooms" | "professors" | "courses":
                return [each.name for each in value.items]
        if means_all(value):
            return ALL
        return [[each.name, each.number] for each in subjects_named("turma", value)]

    def tidied(self, field: str, field_type: FieldType, value: Any) -> Any:
        """The value as `read` would give it. Raises `RefusedField` if it is none of its type."""
        if _unless_empty(value) is None:
            return None
        match field_type:
            case "count" | "minutes":
                return whole_number(field, value, 1 if field.endswith(("cada", "dur")) else 0)
            case "flag":
                return True
            case "starts":
                return sorted({whole_number(field, each, 0, self._end - 1) for each in value})
            case "intervals":
                pairs = ([whole_number(field, e, 0, self._end) for e in each] for each in value)
                return list(map(list, merged((start, end) for start, end in pairs)))
            case "windows":
                return [self.tidied(field, "intervals", each) for each in value if each] or None
            case "weeks":
                return sorted({whole_number(field, e, 1, self._problem.weeks) for e in value})
            case "tag" | "role":
                return one_line(value) or None
            case "parties":
                return [each for each in value if each] or None
        return value

    @property
    def _end(self) -> int:
        return self._problem.days * DAY

    def refuse_strangers(self, field: str, field_type: FieldType, value: Any) -> None:
        """Refuses a name that the school does not have, and a lesson that its section lacks."""
        if value in (None, ALL):
            return
        if field_type == "parties":
            for party in value:
                self.refuse_strangers(field, "lessons", party)
        elif field_type in SUBJECT_LISTS:
            _refuse_unknown(field, [name for name, _ in value], self.names[field_type])
            counts = {name_key(each.name): len(each.lessons) for each in self._problem.sections}
            for name, number in value:
                if number is not None:
                    whole_number(field, number, 1, counts.get(name_key(name), 0))
        elif field_type in self.names:
            sections = self.names["lessons"] if field_type == "courses" else ()
            given = [value] if isinstance(value, str) else list(filter(None, value))
            _refuse_unknown(field, given, [*self.names[field_type], *sections])

    def written(self, field_type: FieldType, value: Any) -> str:
        spelling = self._times.spelling
        match field_type:
            case "count" | "minutes" | "flag":
                return str(value).lower()
            case "starts":
                return bracketed(spelling.starts(value))
            case "intervals":
                return bracketed(spelling.intervals(value))
            case "windows" if are_daily(value):
                return bracketed(spelling.intervals(chain(*value)))
            case "windows":
                return f"faixas({' '.join(self.written('intervals', each) for each in value)})"
            case "weeks":
                return week_words(value, self._problem.time_names.weeks)
            case "tag" | "role":
                return quoted(value)
            case "parties":
                return bracketed([self.written("lessons", each) for each in value])
            case "rooms" | "professors" | "courses":
                return bracketed(list(map(name_or_nil, value)))
        if value == ALL:
            return "todos"
        return one_or_list([reference(Subject.section(*each)) for each in value])

    def change(self, field_type: FieldType, old: Expression, value: Any) -> list[Splice]:
        """A list of times keeps those of its items that are still wanted."""
        if field_type == "starts":
            return self._times.starts_change(old, value)
        if field_type == "intervals":
            return self._times.intervals_change(old, map(tuple, value))
        if field_type == "windows" and are_daily(value) and old.is_list:
            return self._times.intervals_change(old, map(tuple, chain(*value)))
        return [old.replacement(self.written(field_type, value))]


def _unless_empty(value: Any) -> Any:
    return None if value is False or value in ("", []) else value


def _refuse_unknown(field: str, given: Collection[str], known: Collection[str]) -> None:
    keys = set(map(name_key, known))
    for name in given:
        if name_key(name) not in keys:
            raise RefusedField(field, tr("The school has no {name}.", name=name))
