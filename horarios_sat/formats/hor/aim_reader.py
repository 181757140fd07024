"""Reads the record of an aim, as the rules that it comes to."""

from dataclasses import replace

from horarios_sat.formats.hor.directory import Directory
from horarios_sat.formats.hor.rule_reader import OFF, RuleReader, is_switched_off, needs_a_subject
from horarios_sat.formats.hor.syntax import Node, SourceText
from horarios_sat.formats.hor.values import Shape, head_of
from horarios_sat.model.names import keyword_key
from horarios_sat.model.parts import Subject
from horarios_sat.rules.base import Rule
from horarios_sat.school.aims import AIM_RECORD, Aim, all_aims
from horarios_sat.school.roll import SchoolRoll


def aim_called(keyword: str) -> type[Aim] | None:
    aims = {keyword_key(word): aim for word, aim in all_aims().items()}
    return aims.get(keyword_key(keyword))


def read_aim(
    source_text: SourceText,
    directory: Directory,
    rule_reader: RuleReader,
    roll: SchoolRoll,
    node: Node,
) -> list[Rule]:
    aim_type = aim_called(head_of(node))
    assert aim_type is not None
    record, kinds = {**aim_type.record, **AIM_RECORD}, aim_type.kinds
    fields = Shape(aim_type.keyword, *kinds, *record, OFF).read(source_text, node)
    if is_switched_off(node):
        return []
    if fields.keys().isdisjoint(kinds):
        raise needs_a_subject(node, aim_type.keyword, kinds)
    aim = aim_type(**rule_reader.attributes(record, node, fields))
    subjects = [
        Subject(kind, name)
        for kind in kinds
        if kind in fields
        for name in directory.names(kind, fields[kind])
    ]
    rules = [] if aim.weight == 0 else list(aim.rules(roll, subjects))
    rule_reader.count(node, len(rules))
    return rules if aim.weeks is None else [replace(each, weeks=aim.weeks) for each in rules]
