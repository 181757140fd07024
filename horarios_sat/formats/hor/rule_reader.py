"""Reads the record of any rule, from the fields that the rule's class declares."""

from collections.abc import Iterable
from functools import cache
from typing import Any

from horarios_sat.formats.hor import values
from horarios_sat.formats.hor.choices import WeekReader
from horarios_sat.formats.hor.directory import Directory
from horarios_sat.formats.hor.syntax import Branch, Mistake, Node, SourceText
from horarios_sat.formats.hor.time_reader import TimeReader
from horarios_sat.formats.hor.values import Shape, head_of, label
from horarios_sat.model import sizes
from horarios_sat.model.language import tr
from horarios_sat.model.names import keyword_key, listed
from horarios_sat.problem.validation import GRADED_NEEDS_WEIGHT
from horarios_sat.rules.base import COMMON_RECORD, Record, Rule, ValueType
from horarios_sat.rules.registry import required_words, rule_called

OFF = "desligada"


@cache
def _shape(rule: type[Rule], head: str, is_off: bool) -> Shape:
    keyword = rule.keyword if keyword_key(rule.keyword) == head else "restrProf"
    first = next(iter(rule.record), "")
    bare = first if first == "aulas" or not rule.kinds else ""
    words = (*rule.kinds, *rule.record, *COMMON_RECORD, OFF)
    return Shape(keyword, *words, required=() if is_off else required_words(rule), bare=bare)


def is_switched_off(record: Node) -> bool:
    for item in record.children if isinstance(record, Branch) else ():
        if isinstance(item, Branch) and item.type == "field" and keyword_key(label(item)) == OFF:
            return values.boolean(item.children[1], OFF)
    return False


def needs_a_subject(node: Node, keyword: str, words: Iterable[str]) -> Mistake:
    either = listed(words, last="or")
    cause = tr(
        "{keyword} needs to say whom it is about, with {either}", keyword=keyword, either=either
    )
    return Mistake(node, cause)


class RuleReader:
    def __init__(
        self, source_text: SourceText, directory: Directory, times: TimeReader, weeks: WeekReader
    ) -> None:
        self._source_text = source_text
        self._directory = directory
        self._times = times
        self._weeks = weeks
        self._count = 0

    def rules(self, node: Node) -> list[Rule]:
        """The record's rules: one for each subject that it names."""
        if (rule := rule_called(head := head_of(node))) is None:
            raise Mistake(node, tr("a rule is expected here, such as cargaDia(...)"))
        is_off = is_switched_off(node)
        shape = _shape(rule, head, is_off)
        keyword, fields = shape.keyword, shape.read(self._source_text, node)
        if is_off:
            return []
        arguments = self.arguments(rule, node, fields)
        if "min" in rule.record and "min" not in fields and "max" not in fields:
            raise Mistake(node, tr("{keyword} needs the field 'min' or 'max'", keyword=keyword))
        found = [rule(**arguments)] if "aulas" in fields or not rule.kinds else []
        if not (found or any(kind in fields for kind in rule.kinds)):
            raise needs_a_subject(node, keyword, [*rule.kinds, *rule.record.keys() & {"aulas"}])
        for kind in rule.kinds:
            subjects = self._directory.subjects(kind, fields[kind]) if kind in fields else ()
            for subject in dict.fromkeys(subjects):
                arguments["lessons" if "aulas" in rule.record else "subject"] = subject
                found.append(rule(**arguments))
        self.count(node, len(found))
        return found

    def count(self, node: Node, rules: int) -> None:
        """Counts so many more rules, and refuses a file that expands past its limit."""
        self._count += rules
        if self._count > sizes.MAX_RULES:
            self._source_text.report(
                node, tr("over the limit of {most:,} rules", most=sizes.MAX_RULES)
            )
            self._source_text.finish()

    def attributes(self, record: Record, node: Node, fields: dict[str, Node]) -> dict[str, Any]:
        found: dict[str, Any] = {"source": self._source_text.source(node)}
        for word, value in fields.items():
            if known := record.get(word) or COMMON_RECORD.get(word):
                attribute, kind = known
                found[attribute] = self._value(word, kind, value)
        return found

    def arguments(self, rule: type[Rule], node: Node, fields: dict[str, Node]) -> dict[str, Any]:
        arguments = self.attributes(rule.record, node, fields)
        graded = fields.get("cada") or fields.get("quadratico")
        if graded and arguments.get("weight", rule.weight) is None:
            raise Mistake(graded, tr(GRADED_NEEDS_WEIGHT))
        least, most = arguments.get("least", 0), arguments.get("most")
        if most is not None and least > most:
            raise Mistake(node, tr("min {least} is above max {most}", least=least, most=most))
        return arguments

    def _value(self, word: str, kind: ValueType, node: Node) -> object:
        match kind:
            case "count" | "minutes":
                return values.number(node, word, 1 if word in ("cada", "dur") else 0)
            case "flag":
                return values.boolean(node, word)
            case "starts":
                return self._times.starts.read(node)
            case "intervals":
                return self._times.intervals.read(node)
            case "windows":
                return self._times.windows(node)
            case "rooms":
                return self._directory.names("sala", node)
            case "tag":
                return self._directory.tag(node)
            case "weeks":
                return self._weeks.weeks(node)
            case "role":
                return self._directory.role(node)
            case "courses":
                return list(
                    map(self._directory.course, values.one_or_many(self._source_text, node))
                )
            case "professors":
                items, find = values.one_or_many(self._source_text, node), self._directory.find
                return [None if values.is_word(e, "nil") else find("prof", e) for e in items]
            case "lessons":
                return self._directory.subjects("turma", node)
            case "parties":
                items = values.one_or_many(self._source_text, node)
                return [self._directory.subjects("turma", item) for item in items]
            case "rules":
                items = values.one_or_many(self._source_text, node)
                return [rule for item in items for rule in self.rules(item)]
