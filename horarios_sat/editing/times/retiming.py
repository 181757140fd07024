"""Makes all that a school has said about times follow a change of its bells or its days."""

from collections import Counter
from collections.abc import Sequence
from contextlib import suppress
from itertools import chain

from horarios_sat.editing.edit import Edit
from horarios_sat.editing.rule_records import means_all, subject_key, subjects_named
from horarios_sat.editing.times.time_changes import BellChange, TimeChange
from horarios_sat.editing.times.timed_fields import (
    TypedField,
    removal_remarks,
    restated_version,
    typed_fields,
)
from horarios_sat.editing.written_times import WrittenTimes
from horarios_sat.formats.hor.directory import SUBJECT_KINDS
from horarios_sat.formats.hor.document import NAMED_TIMES, Document, Statement
from horarios_sat.formats.hor.expressions import Expression, Splice
from horarios_sat.formats.hor.project import Project
from horarios_sat.formats.hor.time_spelling import bracketed
from horarios_sat.formats.hor.versions import bell_hours, with_bells_recorded
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.names import name_key
from horarios_sat.model.parts import Subject
from horarios_sat.model.placement import Placement
from horarios_sat.model.subjects import subjects_of
from horarios_sat.rules.base import ValueType

# The minutes of these rules are of lunch, sleep and walking, and so are no number of periods.
_BY_THE_CLOCK = ("almoco", "descanso", "deslocamento")
_TIMES = ("starts", "intervals", "windows")


def retimed(project: Project, document: Document, change: TimeChange, times: WrittenTimes) -> Edit:
    """`document` already has the new bells or days, and `times` reads it.

    Raises `InputError` if a lesson would be left with no time at all.
    """
    return _Retimer(project, change, times).edit(document)


class _Retimer:
    def __init__(self, project: Project, change: TimeChange, times: WrittenTimes) -> None:
        self._project = project
        self._change = change
        self._old, self._new = WrittenTimes.of(project), times
        self._definitions: dict[str, Statement] = {}
        self._by_shifts: dict[frozenset[str], TimeChange] = {}
        kinds = SUBJECT_KINDS if change.depends_on_shift else ()
        self._subjects = {subject_key(e): e for k in kinds for e in subjects_of(project.problem, k)}

    def edit(self, document: Document) -> Edit:
        timed = {each: list(typed_fields(each.value)) for each in document.statements}
        for field in chain(*timed.values()):
            if field.value_type in _TIMES:
                self._redefine_names_in(field.value, field.value_type)
        edited, gone = list(self._definitions.values()), []
        for statement, fields in timed.items():
            if statement.keyword == "solucao":
                edited.append(self._followed_version(statement))
            elif fields and self._loses_all_times(statement, fields):
                gone.append(statement)
            elif fields and (splices := self._splices(statement, fields)):
                edited.append(statement.spliced(*splices))
        new = document.replacing(*edited).without(*gone)
        return Edit(new, self._restated, removal_remarks(gone))

    def _followed_version(self, statement: Statement) -> Statement:
        followed = restated_version(statement, self._restated)
        if followed is statement or not isinstance(self._change, BellChange):
            return followed
        return with_bells_recorded(followed, bell_hours(self._project))

    def _restated(self, lesson: Placement) -> Placement | None:
        change = self._change_for([Subject.section(lesson.section)])
        moved = change.lesson(lesson.start, lesson.duration)
        return None if moved is None else lesson._replace(start=moved[0], duration=moved[1])

    def _change_for(self, named: Sequence[Subject]) -> TimeChange:
        """Where shifts overlap, a time follows the periods of those whom it is about."""
        subjects = [self._subjects.get(subject_key(Subject(*each[:2]))) for each in named]
        if not (subjects and all(subjects)):
            return self._change
        roll = self._project.contents.roll
        sections = [Subject.section(e.name) for s in subjects if s for e in roll.sections_of(s)]
        bells = map(roll.bells_of, sections or filter(None, subjects))
        shifts = frozenset(shift or "" for each in bells for shift in each.shifts)
        if shifts not in self._by_shifts:
            self._by_shifts[shifts] = self._change.within(shifts)
        return self._by_shifts[shifts]

    def _change_of(self, statement: Statement, record: Expression) -> TimeChange:
        if not self._change.depends_on_shift:
            return self._change
        if statement.keyword == "turma":
            return self._change_for([Subject.section(statement.name or "")])
        lists = [(kind, record.field(kind)) for kind in SUBJECT_KINDS]
        lists.append(("turma", record.field("aulas", or_bare=record.keyword != "intervalo")))
        if any(value and means_all(value) for _, value in lists):
            return self._change
        return self._change_for(
            [e for k, value in lists if value for e in subjects_named(k, value)]
        )

    def _redefine_names_in(self, value: Expression, value_type: ValueType) -> None:
        """Named times follow too, so that the fields that use them can stay as they are."""
        if value.is_list or value.keyword == "faixas":
            for item in value.parts or value.items:
                self._redefine_names_in(item, value_type)
            return
        name = value.name or ""
        definition = self._project.document.named(NAMED_TIMES, name)
        if definition is None or name_key(name) in self._definitions:
            return
        self._redefine_names_in(definition.value, value_type)
        with suppress(InputError):
            splices = self._followed(definition.value, value_type, self._change)
            definition = definition.spliced(*splices)
        self._definitions[name_key(name)] = definition
        self._new.define(definition)

    def _loses_all_times(self, statement: Statement, fields: Sequence[TypedField]) -> bool:
        for field in fields:
            is_own = field.record.start == statement.value.start
            if not self._is_emptied(field, self._change_of(statement, field.record)):
                continue
            if statement.keyword == "turma":
                cause = tr("{name} would have no time left for its lessons.", name=statement.name)
                raise InputError(cause)
            if is_own:
                return True
        return False

    def _is_emptied(self, field: TypedField, change: TimeChange) -> bool:
        with suppress(InputError):
            if field.value_type == "starts":
                return bool(self._old.starts(field.value)) and not self._starts(field, change)
            if field.value_type in _TIMES:
                old = list(chain(*self._old.windows(field.value)))
                return bool(old) and not change.intervals(old)
        return False

    def _splices(self, statement: Statement, fields: Sequence[TypedField]) -> list[Splice]:
        splices: list[Splice] = []
        for field in fields:
            change = self._change_of(statement, field.record)
            # A switched-off rule may have times that cannot be read, and is then left alone.
            with suppress(InputError):
                if field.value_type == "starts":
                    splices += self._new.starts_change(field.value, self._starts(field, change))
                    splices += self._new_duration(field, change)
                elif field.value_type in _TIMES:
                    splices += self._followed(field.value, field.value_type, change)
                elif _is_in_minutes(field):
                    splices += _rescaled(field, change)
        return splices

    def _lessons(self, field: TypedField, change: TimeChange) -> list[tuple[int, int]]:
        """The new start and duration for each start of a lesson or a pin."""
        length = field.record.field("dur")
        duration = int(length.text) if length else 0
        moved = (change.lesson(start, duration) for start in self._old.starts(field.value))
        return [each for each in moved if each]

    def _starts(self, field: TypedField, change: TimeChange) -> Sequence[int]:
        """A pin only moves. Other lists may also gain the starts of a new day."""
        if field.record.keyword == "fixa":
            return [start for start, _ in self._lessons(field, change)]
        return change.starts(self._old.starts(field.value))

    def _new_duration(self, field: TypedField, change: TimeChange) -> list[Splice]:
        length = field.record.field("dur")
        durations = Counter(duration for _, duration in self._lessons(field, change))
        if not (length and durations):
            return []
        return [length.replacement(str(durations.most_common(1)[0][0]))]

    def _followed(self, value: Expression, kind: ValueType, change: TimeChange) -> list[Splice]:
        if kind == "starts":
            return self._new.starts_change(value, change.starts(self._old.starts(value)))
        if not self._has_windows(value):
            return self._new.intervals_change(value, change.intervals(self._old.intervals(value)))
        windows = [each for each in map(change.intervals, self._old.windows(value)) if each]
        with suppress(InputError):
            if self._new.windows(value) == windows:
                return []
        parts = (bracketed(self._new.spelling.intervals(each)) for each in windows)
        return [value.replacement(f"faixas({' '.join(parts)})")]

    def _has_windows(self, value: Expression) -> bool:
        definition = self._project.document.named(NAMED_TIMES, value.name or "")
        return (definition.value if definition else value).keyword == "faixas"


def _is_in_minutes(field: TypedField) -> bool:
    is_switched = field.word in ("min", "max") and field.record.field("minutos")
    return field.value_type == "minutes" or field.word == "cada" or bool(is_switched)


def _rescaled(field: TypedField, change: TimeChange) -> list[Splice]:
    """A limit of so many periods stays so many periods."""
    if change.lengths is None or field.record.keyword in _BY_THE_CLOCK:
        return []
    old, new = change.lengths
    numbers = field.value.parts or [field.value]
    if not all(each.text.isdecimal() and int(each.text) % old == 0 for each in numbers):
        return []
    return [each.replacement(str(int(each.text) // old * new)) for each in numbers]
