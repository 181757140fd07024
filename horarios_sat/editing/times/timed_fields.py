"""Finds the fields of a statement that name times or weeks, and restates named timetables."""

from collections.abc import Callable, Iterator, Sequence
from typing import NamedTuple

from horarios_sat.editing.rule_records import class_called, field_of, whole_record
from horarios_sat.formats.hor.document import Document, Statement
from horarios_sat.formats.hor.expressions import Expression
from horarios_sat.formats.hor.project import timetable_of
from horarios_sat.formats.hor.solution_writer import format_solution
from horarios_sat.model.language import plural
from horarios_sat.model.placement import LeftOut, Placement
from horarios_sat.problem.solution import Solution
from horarios_sat.rules.base import ValueType

_TYPES: dict[str, dict[str, ValueType]] = {
    "turma": {"em": "intervals", "semanas": "weeks", "carga": "minutes"},
    "aula": {"hor": "starts", "semanas": "weeks", "vale": "minutes"},
    "fixa": {"hor": "starts", "semanas": "weeks"},
    "bloqueio": {"em": "intervals"},
}


class TypedField(NamedTuple):
    record: Expression
    word: str
    value_type: ValueType
    value: Expression


def typed_fields(record: Expression) -> Iterator[TypedField]:
    """Those of the record, and of the lessons and rules within it."""
    types = _TYPES.get(record.keyword, {})
    if record.keyword and (rule := class_called(record.keyword)):
        types = {word: value_type for word, (_, value_type) in whole_record(rule).items()}
    elif record.keyword == "turma":
        types = {**types, "aulas": "rules", "dist": "rules"}
    for word, value_type in types.items():
        value = field_of(record, word)
        if value and value_type == "rules":
            yield from (each for item in value.items for each in typed_fields(item))
        elif value:
            yield TypedField(record, word, value_type, value)


def restated_version(
    statement: Statement, restated: Callable[[Placement], Placement | None]
) -> Statement:
    """A named timetable with its lessons restated. Its old cost no longer holds, and so goes."""
    old = timetable_of(statement)
    moved = [restated(each) for each in old.lessons]
    if all(moved) and moved == old.lessons:
        return statement
    lost = [each for each, new in zip(old.lessons, moved, strict=True) if new is None]
    left_out = [*old.left_out, *(LeftOut(e.section, e.duration, e.number) for e in lost)]
    (new,) = Document.parse(format_solution(Solution.of(filter(None, moved), left_out))).statements
    for word in ("violadas", "falhas", "turmas", "fora"):
        value = new.field(word)
        statement = statement.with_field(word, value.text if value else None)
    return statement


def removal_remarks(gone: Sequence[Statement]) -> list[str]:
    """Sentences on the pins and rules that went with the times or weeks that they were about."""
    pins = sum(each.keyword == "fixa" for each in gone)
    rules = len(gone) - pins
    remarks = {
        plural("{n} pin went with its time.", "{n} pins went with their times.", pins): pins,
        plural("{n} rule went with its times.", "{n} rules went with their times.", rules): rules,
    }
    return [remark for remark, count in remarks.items() if count]
