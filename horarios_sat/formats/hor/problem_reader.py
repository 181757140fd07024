"""Reads a problem from the record format."""

from collections.abc import Mapping, Sequence
from functools import cached_property
from itertools import count, pairwise
from typing import TYPE_CHECKING, Any

from horarios_sat.formats.hor import values
from horarios_sat.formats.hor.choices import WeekReader
from horarios_sat.formats.hor.contents import Contents
from horarios_sat.formats.hor.directory import Directory
from horarios_sat.formats.hor.rule_reader import RuleReader
from horarios_sat.formats.hor.section_reader import SectionReader
from horarios_sat.formats.hor.settings_reader import SettingsReader
from horarios_sat.formats.hor.syntax import Branch, Mistake, Node, SourceText
from horarios_sat.formats.hor.time_reader import TimeReader, refuse_cycles
from horarios_sat.formats.hor.values import Shape, head_of, is_solution, label, number
from horarios_sat.model.errors import InputError, Source
from horarios_sat.model.language import marked, tr
from horarios_sat.model.names import Spellings, name_key
from horarios_sat.model.parts import (
    Group,
    Room,
    Section,
    SubjectKind,
)
from horarios_sat.model.time_names import Period, TimeNames
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.validation import DIVISION_OF_NOTHING
from horarios_sat.rules.base import Rule
from horarios_sat.rules.registry import all_rules, rule_called

if TYPE_CHECKING:
    from horarios_sat.formats.hor.bell_reader import BellReader
    from horarios_sat.problem.adjustments import BlockedTime, Pin
    from horarios_sat.school.roll import SchoolRoll

_GROUP = Shape("grupo", "turmas", "parteDe", "divisao", "turno", bare="turmas")
_ROOM = Shape("sala", "capacidade", "lugares", "predio", "copiaDe")
_PERIOD = Shape("periodo", "hor", "turno", "dias", "aposIntervalo", required=["hor"], bare="hor")
_DECLARATIONS = ("prof", "disciplina")
_NEEDS_A_NAME = marked("a {head} needs a name, as in nome:{head}(...)")


def parse_hor(text: str, name: str) -> Problem:
    source_text = SourceText(text, name)
    contents = read_contents(source_text, source_text.parse())
    if not (contents.pins or contents.blocks):
        return contents.problem
    from horarios_sat.problem.adjustments import adjusted

    return adjusted(contents.problem, contents.pins, contents.blocks)


def read_contents(source_text: SourceText, statements: Sequence[Node]) -> Contents:
    return _ProblemReader(source_text).read(statements)


class _ProblemReader:
    """The modules for bells, aims and pins load only if needed, to keep a small solve quick."""

    def __init__(self, source_text: SourceText) -> None:
        self._source_text = source_text
        self._directory = Directory(source_text)
        self._settings = SettingsReader(source_text)
        self._named: dict[str, Branch] = {}
        self._definitions: dict[str, list[tuple[str, Node]]] = {
            "turma": [],
            "grupo": [],
            "sala": [],
        }
        self._named_records: list[tuple[str, str]] = []
        self._buildings, self._classes = Spellings(), Spellings()
        self._divisions = Spellings()
        self._period_records: list[tuple[str, Node]] = []
        self._plain_periods: list[Period] = []
        self._bell_records: list[tuple[Period, Node, Mapping[str, Node]]] = []
        self._group_shifts: dict[str, Node] = {}
        self._rule_records: list[Node] = []
        self._aim_records: list[Node] = []
        self._adjustment_records: list[Node] = []

    def read(self, statements: Sequence[Node]) -> Contents:
        source_text, directory, settings = self._source_text, self._directory, self._settings
        self._file_statements(statements)
        self._times = TimeReader(source_text, settings.numbers["dias"], self._named)
        week_count = settings.numbers.get("semanas", 1)
        weeks = WeekReader(source_text, week_count, settings.names.get("semanas", ()))
        rule_reader = RuleReader(source_text, directory, self._times, weeks)
        self._read_periods()
        self._name_groups()
        rooms = self._read_definitions("sala", self._room)
        groups = self._read_definitions("grupo", self._group)
        if self._group_shifts:
            self._bell_reader.place_groups(groups, self._group_shifts)
        section_reader = SectionReader(
            source_text,
            directory,
            self._times,
            weeks,
            rule_reader,
            lambda: self._bell_reader,
            has_shifts=bool(self._group_shifts),
        )
        sections = self._read_definitions("turma", section_reader.section)
        rules = section_reader.rules
        for record in self._rule_records:
            with source_text.reporting():
                rules += rule_reader.rules(record)
        supervisors: list[str] = []
        for names in settings.supervisor_lists:
            with source_text.reporting():
                supervisors += directory.names("prof", names)
        pins, blocks = self._adjustments(weeks, sections)

        def roll() -> "SchoolRoll":
            return self._bell_reader.roll(sections, groups, week_count)

        if self._aim_records:
            # Aims are worked out from all the sections and groups, so those must be sound.
            source_text.finish()
            rules += self._aims(rule_reader, roll())
        changeover, periods = 0, tuple(self._plain_periods)
        if self._bell_records:
            bells, periods = self._bell_reader.bells, tuple(self._bell_reader.period_names)
            changeover = bells.changeover
            rules += bells.break_rules(rules)
        source_text.finish()
        problem = Problem(
            self._times.days,
            sections,
            groups,
            rules,
            rooms,
            settings.numbers.get("folga", changeover),
            scale=settings.numbers.get("escala", 1),
            weeks=week_count,
            supervisors=supervisors,
            time_names=TimeNames(
                settings.names.get("dias", ()),
                periods,
                clock=settings.has_clock,
                weeks=settings.names.get("semanas", ()),
                first_date=settings.first_date,
            ),
            school_name=settings.name,
            warnings=source_text.warnings,
        )
        return Contents(problem, pins, blocks, self._named_records, roll)

    def _file_statements(self, statements: Sequence[Node]) -> None:
        source_text = self._source_text
        if not statements:
            raise InputError(
                tr(
                    "{document}:1:1: the file is empty: it has no dias and no turma",
                    document=source_text.name,
                )
            )
        others = [each for each in statements if not is_solution(each)]
        if not others:
            source_text.report(statements[0], tr("this is a solution, where a problem is expected"))
        for statement in others:
            with source_text.reporting():
                self._file_statement(statement)
        if "dias" not in self._settings.numbers:
            source_text.finish()
            cause = tr("the number of days is missing: add a line such as dias:5")
            raise InputError(source_text.describe(0, 1, cause))
        if self._named:
            refuse_cycles(source_text, self._named)

    @cached_property
    def _bell_reader(self) -> "BellReader":
        from horarios_sat.formats.hor.bell_reader import BellReader

        return BellReader(self._source_text, self._times, self._bell_records, self._plain_periods)

    def _aims(self, rule_reader: RuleReader, roll: "SchoolRoll") -> list[Rule]:
        from horarios_sat.formats.hor.aim_reader import read_aim

        rules: list[Rule] = []
        for record in self._aim_records:
            with self._source_text.reporting():
                rules += read_aim(self._source_text, self._directory, rule_reader, roll, record)
        return rules

    def _adjustments(
        self, weeks: WeekReader, sections: Sequence[Section]
    ) -> "tuple[Mapping[Pin, Source], Mapping[BlockedTime, Source]]":
        if not self._adjustment_records:
            return {}, {}
        from horarios_sat.formats.hor.adjustment_records import AdjustmentReader

        reader = AdjustmentReader(self._source_text, self._directory, self._times, weeks, sections)
        return reader.read(self._adjustment_records)

    def _read_periods(self) -> None:
        found: dict[Period, Node] = {}
        for name, node in self._period_records:
            with self._source_text.reporting():
                fields = _PERIOD.read(self._source_text, node)
                period = Period(name, *self._times.hours(fields["hor"]))
                if "turno" in fields:
                    self._bell_records.append((period, node, fields))
                elif len(fields) > 1:
                    raise Mistake(node, tr("this periodo needs a turno, such as turno:manhã"))
                elif not name:
                    raise Mistake(node, tr(_NEEDS_A_NAME, head="periodo"))
                else:
                    found[period] = node
        self._plain_periods = sorted(found, key=lambda each: each.start)
        for earlier, later in pairwise(self._plain_periods):
            if later.start < earlier.end:
                self._source_text.report(
                    found[later], tr("this overlaps periodo '{earlier}'", earlier=earlier.name)
                )

    def _read_definitions(self, kind: str, read: Any) -> list[Any]:
        found = []
        for name, node in self._definitions[kind]:
            with self._source_text.reporting():
                found.append(read(name, node))
        return found

    def _file_statement(self, node: Node) -> None:
        """Stores a statement to be read later, since it may use names that are defined below it."""
        head = head_of(node)
        if head == "grupo":
            self._definitions["grupo"].append(("", node))
        elif head == "periodo":
            self._period_records.append(("", node))
        elif head in (*self._definitions, *_DECLARATIONS):
            raise Mistake(node, tr(_NEEDS_A_NAME, head=head))
        elif head in ("fixa", "bloqueio"):
            self._adjustment_records.append(node)
        elif head and rule_called(head):
            self._rule_records.append(node)
        elif head:
            self._file_aim(node)
        elif isinstance(node, Branch) and node.type == "definition":
            self._define_times(node)
        elif isinstance(node, Branch) and node.type == "field":
            self._file_field(label(node), node, node.children[1])
        else:
            raise Mistake(
                node, tr("a statement is expected here, such as nome:turma(...) or pref(...)")
            )

    def _file_aim(self, node: Node) -> None:
        from horarios_sat.formats.hor.aim_reader import aim_called
        from horarios_sat.school.aims import all_aims

        if not aim_called(head_of(node)):
            records = [
                *all_rules(),
                *all_aims(),
                "restrProf",
                "grupo",
                "fixa",
                "bloqueio",
                "solucao",
            ]
            raise values.not_one_of(node, tr("no record is called"), label(node), records)
        self._aim_records.append(node)

    def _file_field(self, name: str, node: Node, value: Node) -> None:
        head = head_of(value)
        named_kinds: tuple[SubjectKind, ...] = ("grupo", "turma", "sala")
        for kind in named_kinds:
            if head == kind:
                self._directory.define(kind, name, node)
                self._definitions[kind].append((name, value))
                self._named_records.append((kind, name))
                return
        if head == "periodo":
            self._period_records.append((name, value))
        elif head in _DECLARATIONS:
            Shape(head).read(self._source_text, value)
            self._directory.declare(head, name, node)
            self._named_records.append((head, name))
        elif head:
            known = [*self._definitions, "periodo", *_DECLARATIONS]
            raise values.not_one_of(value, tr("no named record is called"), label(value), known)
        else:
            self._settings.read(name, node, value)

    def _define_times(self, node: Branch) -> None:
        first = self._named.setdefault(name_key(label(node)), node)
        if first is not node and _words(first.children[1]) != _words(node.children[1]):
            raise Mistake(node, self._source_text.defined_twice(f"'{label(node)}'", first))

    def _name_groups(self) -> None:
        """Calls the groups that have no name grupo1, grupo2 and so on."""
        spare = (f"grupo{n}" for n in count(1) if not self._directory.has("grupo", f"grupo{n}"))
        groups = self._definitions["grupo"]
        for index, (name, node) in enumerate(groups):
            if not name:
                groups[index] = (next(spare), node)
                self._directory.define("grupo", *groups[index])

    def _room(self, name: str, node: Node) -> Room:
        fields = _ROOM.read(self._source_text, node)
        building, original = fields.pop("predio", None), fields.pop("copiaDe", None)
        given = {word: number(value, word) for word, value in fields.items()}
        return Room(
            name,
            given.get("capacidade"),
            places=given.get("lugares"),
            building=self._buildings(values.name(building)) if building else None,
            copy_of=self._directory.find("sala", original) if original else None,
            source=self._source_text.source(node),
        )

    def _group(self, name: str, node: Node) -> Group:
        fields = _GROUP.read(self._source_text, node)
        sections = self._directory.names("turma", fields["turmas"]) if "turmas" in fields else ()
        if "turno" in fields:
            self._group_shifts[name] = fields["turno"]
        wholes = (
            values.one_or_many(self._source_text, fields["parteDe"]) if "parteDe" in fields else ()
        )
        source = self._source_text.source(node)
        if "divisao" not in fields:
            part_of = [self._class(each) for each in wholes]
            return Group(name, sections, part_of=part_of, source=source)
        if not wholes:
            raise Mistake(fields["divisao"], tr(DIVISION_OF_NOTHING))
        self._directory.parts.add(name)
        part_of = [self._directory.find("grupo", each) for each in wholes]
        division = self._divisions(values.name(fields["divisao"]))
        return Group(name, sections, part_of=part_of, division=division, source=source)

    def _class(self, node: Node) -> str:
        """The name of a class that is only made of groups, and is no group itself."""
        name = values.name(node)
        if self._directory.has("grupo", name):
            cause = tr("{name} is a grupo; add divisao:NAME, to say how it is divided", name=name)
            raise Mistake(node, cause)
        return self._classes(name)


def _words(node: Node) -> object:
    """A term without its layout, for comparing."""
    if isinstance(node, Branch):
        return node.type, [_words(child) for child in node.children]
    return node.lower().split()
