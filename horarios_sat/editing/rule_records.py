"""What the record of a rule or of an aim holds: its class, its fields and whom it is about."""

from collections.abc import Collection, Iterable, Sequence
from functools import cache

from horarios_sat.editing.written_times import list_change
from horarios_sat.formats.hor.aim_reader import aim_called
from horarios_sat.formats.hor.directory import SUBJECT_KINDS
from horarios_sat.formats.hor.document import Statement
from horarios_sat.formats.hor.expressions import Expression, Splice
from horarios_sat.formats.hor.spelling import reference
from horarios_sat.formats.hor.time_spelling import one_or_list
from horarios_sat.model.names import name_key
from horarios_sat.model.parts import Subject, SubjectKind
from horarios_sat.rules.base import COMMON_RECORD, Record, Rule
from horarios_sat.rules.registry import rule_called
from horarios_sat.school.aims import AIM_RECORD, Aim

RuleClass = type[Rule] | type[Aim]


@cache
def class_called(keyword: str) -> RuleClass | None:
    return rule_called(keyword) or aim_called(keyword)


def whole_record(rule: RuleClass) -> Record:
    """Its own fields, and then those that all have."""
    return {**rule.record, **(AIM_RECORD if issubclass(rule, Aim) else COMMON_RECORD)}


def may_be_bare(rule: RuleClass, word: str) -> bool:
    """Whether the field may be written without its name."""
    return word == next(iter(rule.record), "") and (word == "aulas" or not rule.kinds)


def field_of(record: Expression, word: str) -> Expression | None:
    rule = class_called(record.keyword)
    return record.field(word, or_bare=rule is not None and may_be_bare(rule, word))


def means_all(value: Expression) -> bool:
    return value.is_word("todos", "todas")


def is_about_all(record: Expression) -> bool:
    return any(means_all(value) for kind in SUBJECT_KINDS if (value := record.field(kind)))


def subjects_named(kind: SubjectKind, value: Expression) -> list[Subject]:
    """Those that a name or a list stands for, as it spells them. `mat#[1 2]` is two lessons."""
    found = []
    for item in value.items:
        if item.node.type != "product":
            found.append(Subject(kind, item.name or item.text))
            continue
        section, numbers = item.parts[0], item.parts[-1]
        found += (Subject(kind, section.name or "", number) for number in _numbers(numbers))
    return found


def _numbers(value: Expression) -> list[int]:
    numbers: list[int] = []
    for item in value.items:
        ends = [int(each.text) for each in item.parts or [item] if each.text.isdecimal()]
        numbers += range(ends[0], ends[-1] + 1) if ends else ()
    return numbers


def subject_key(subject: Subject) -> Subject:
    """Equal for all spellings of a subject."""
    return Subject(subject.kind, name_key(subject.name), subject.number)


def only_about(statement: Statement, subjects: Sequence[Subject]) -> Statement:
    """The statement with these in the place of its subjects."""
    for kind in SUBJECT_KINDS:
        own = [reference(each) for each in subjects if each.kind == kind]
        statement = statement.with_field(kind, one_or_list(own) if own else None)
    return statement


def without_subjects(
    statement: Statement, gone: Iterable[Subject], everyone: Collection[Subject] = ()
) -> Statement | None:
    """`None` if it would be about nobody. A `todos` that loses one is listed from `everyone`."""
    keys = set(map(subject_key, gone))
    splices: list[Splice] = []
    is_about_others = field_of(statement.value, "aulas") is not None
    for kind in SUBJECT_KINDS:
        if (value := statement.field(kind)) is None:
            continue
        if all(each.kind != kind for each in keys):
            is_about_others = is_about_others or bool(value.items)
            continue
        kept: list[Expression] = []
        added: list[str] = []
        for item in value.items:
            is_all = means_all(item) and everyone
            own = [e for e in everyone if e.kind == kind] if is_all else subjects_named(kind, item)
            left = [each for each in own if subject_key(each) not in keys]
            if left == own:
                kept.append(item)
            else:
                added += map(reference, left)
        if kept or added:
            is_about_others = True
            splices += list_change(value, kept, added)
        else:
            splices.append(statement.value.field_change(kind, None))
    return statement.spliced(*splices) if is_about_others else None
