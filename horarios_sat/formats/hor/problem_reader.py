"""Reads a problem from the record format."""

from collections.abc import Mapping, Sequence
from itertools import count, pairwise
from typing import TYPE_CHECKING, Any, NamedTuple

from horarios_sat.formats.hor import values
from horarios_sat.formats.hor.choices import WeekReader
from horarios_sat.formats.hor.directory import Directory
from horarios_sat.formats.hor.rule_reader import RuleReader
from horarios_sat.formats.hor.section_reader import SectionReader
from horarios_sat.formats.hor.syntax import Branch, Mistake, Node, SourceText
from horarios_sat.formats.hor.time_reader import TimeReader, refuse_cycles
from horarios_sat.formats.hor.values import Shape, head_of, is_solution, label, number
from horarios_sat.model import sizes
from horarios_sat.model.errors import InputError, Source
from horarios_sat.model.language import tr
from horarios_sat.model.names import Spellings, keyword_key, name_key
from horarios_sat.model.parts import (
    Group,
    Room,
    SubjectKind,
)
from horarios_sat.model.time import DAY
from horarios_sat.model.time_names import Period, TimeNames
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.validation import DIVISION_OF_NOTHING
from horarios_sat.rules.registry import all_rules, rule_called

if TYPE_CHECKING:
    from datetime import date

    from horarios_sat.problem.adjustments import BlockedTime, Pin

_GROUP = Shape("grupo", "turmas", "parteDe", "divisao", required=["turmas"], bare="turmas")
_ROOM = Shape("sala", "capacidade", "lugares", "predio", "copiaDe")
_PERIOD = Shape("periodo", "hor", required=["hor"], bare="hor")
_SETTINGS = {
    "dias": (1, sizes.MAX_DAYS),
    "semanas": (1, sizes.MAX_WEEKS),
    "folga": (0, DAY),
    "escala": (1, sizes.MAX_NUMBER),
}


class Contents(NamedTuple):
    """What some statements say. `problem` is without the `pins` and `blocks`."""

    problem: Problem
    name: str | None
    pins: "Mapping[Pin, Source]"
    blocks: "Mapping[BlockedTime, Source]"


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
    def __init__(self, source_text: SourceText) -> None:
        self._source_text = source_text
        self._directory = Directory(source_text)
        self._settings: dict[str, int] = {}
        self._named: dict[str, Branch] = {}
        self._definitions: dict[str, list[tuple[str, Node]]] = {
            "turma": [],
            "grupo": [],
            "sala": [],
        }
        self._buildings, self._classes = Spellings(), Spellings()
        self._divisions = Spellings()
        # The names of the days and of the weeks, by their setting.
        self._names: dict[str, list[str]] = {}
        self._first_date: date | None = None
        self._has_clock = True
        self._period_records: list[tuple[str, Node]] = []
        self._rule_records: list[Node] = []
        self._supervisor_lists: list[Node] = []
        self._adjustment_records: list[Node] = []
        self._name: str | None = None

    def read(self, statements: Sequence[Node]) -> Contents:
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
        if "dias" not in self._settings:
            source_text.finish()
            cause = tr("the number of days is missing: add a line such as dias:5")
            raise InputError(source_text.describe(0, 1, cause))
        if self._named:
            refuse_cycles(source_text, self._named)
        self._times = TimeReader(source_text, self._settings["dias"], self._named)
        weeks = WeekReader(
            source_text, self._settings.get("semanas", 1), self._names.get("semanas", ())
        )
        rule_reader = RuleReader(source_text, self._directory, self._times, weeks)
        section_reader = SectionReader(
            source_text, self._directory, self._times, weeks, rule_reader
        )
        self._name_groups()
        rooms = self._read_definitions("sala", self._room)
        sections = self._read_definitions("turma", section_reader.section)
        groups = self._read_definitions("grupo", self._group)
        rules = section_reader.rules
        for record in self._rule_records:
            with source_text.reporting():
                rules += rule_reader.rules(record)
        supervisors: list[str] = []
        for names in self._supervisor_lists:
            with source_text.reporting():
                supervisors += self._directory.names("prof", names)
        time_names = TimeNames(
            self._names.get("dias", ()),
            self._periods(),
            clock=self._has_clock,
            weeks=self._names.get("semanas", ()),
            first_date=self._first_date,
        )
        pins: Mapping[Pin, Source] = {}
        blocks: Mapping[BlockedTime, Source] = {}
        if self._adjustment_records:
            # Few files have any, and importing their rules would slow a small solve.
            from horarios_sat.formats.hor.adjustment_records import AdjustmentReader

            reader = AdjustmentReader(source_text, self._directory, self._times, weeks, sections)
            pins, blocks = reader.read(self._adjustment_records)
        source_text.finish()
        days, changeover = self._settings["dias"], self._settings.get("folga", 0)
        problem = Problem(
            days,
            sections,
            groups,
            rules,
            rooms,
            changeover,
            scale=self._settings.get("escala", 1),
            weeks=self._settings.get("semanas", 1),
            supervisors=supervisors,
            time_names=time_names,
            warnings=source_text.warnings,
        )
        return Contents(problem, self._name, pins, blocks)

    def _periods(self) -> list[Period]:
        found: dict[Period, Node] = {}
        for name, node in self._period_records:
            with self._source_text.reporting():
                hours = _PERIOD.read(self._source_text, node)["hor"]
                found[Period(name, *self._times.hours(hours))] = node
        periods = sorted(found, key=lambda each: each.start)
        for earlier, later in pairwise(periods):
            if later.start < earlier.end:
                self._source_text.report(
                    found[later], tr("this overlaps periodo '{earlier}'", earlier=earlier.name)
                )
        return periods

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
        elif head in (*self._definitions, "periodo"):
            raise Mistake(node, tr("a {head} needs a name, as in nome:{head}(...)", head=head))
        elif head in ("fixa", "bloqueio"):
            self._adjustment_records.append(node)
        elif head and rule_called(head):
            self._rule_records.append(node)
        elif head:
            records = [*all_rules(), "restrProf", "grupo", "fixa", "bloqueio", "solucao"]
            raise values.not_one_of(node, tr("no record is called"), label(node), records)
        elif isinstance(node, Branch) and node.type == "definition":
            self._define_times(node)
        elif isinstance(node, Branch) and node.type == "field":
            self._file_field(label(node), node, node.children[1])
        else:
            raise Mistake(
                node, tr("a statement is expected here, such as nome:turma(...) or pref(...)")
            )

    def _file_field(self, name: str, node: Node, value: Node) -> None:
        head = head_of(value)
        named_kinds: tuple[SubjectKind, ...] = ("grupo", "turma", "sala")
        for kind in named_kinds:
            if head == kind:
                self._directory.define(kind, name, node)
                self._definitions[kind].append((name, value))
                return
        if head == "periodo":
            self._period_records.append((name, value))
            return
        if head:
            known = [*self._definitions, "periodo"]
            raise values.not_one_of(value, tr("no named record is called"), label(value), known)
        setting = keyword_key(name)
        if setting == "nome":
            self._name = values.name(value)
            return
        if setting == "relogio":
            self._has_clock = values.boolean(value, setting)
            return
        if setting == "supervisores":
            self._supervisor_lists.append(value)
            return
        if setting == "inicio":
            first_date = _date(value)
            if self._first_date not in (None, first_date):
                raise Mistake(node, tr("inicio is already set to {date}", date=self._first_date))
            self._first_date = first_date
            return
        if setting not in _SETTINGS:
            known = [*_SETTINGS, "relogio", "inicio", "supervisores", "nome"]
            raise values.not_one_of(node, tr("no setting is called"), name, known)
        if setting in ("dias", "semanas") and (items := self._source_text.items(value)):
            names = list(map(values.name, items))
            if self._names.setdefault(setting, names) != names:
                raise Mistake(node, tr("{setting} already has other names", setting=setting))
            if setting == "semanas":
                _refuse_bad_week_names(node, names)
            amount = len(names)
        else:
            amount = number(value, setting, *_SETTINGS[setting])
        if self._settings.setdefault(setting, amount) != amount:
            raise Mistake(
                node,
                tr(
                    "{setting} is already set to {settings}",
                    setting=setting,
                    settings=self._settings[setting],
                ),
            )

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
        sections = self._directory.names("turma", fields["turmas"])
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


def _refuse_bad_week_names(node: Node, names: Sequence[str]) -> None:
    if len(names) > sizes.MAX_WEEKS:
        raise Mistake(node, tr("there can be at most {most} weeks", most=sizes.MAX_WEEKS))
    if len(set(map(name_key, names))) < len(names):
        raise Mistake(node, tr("two weeks have the same name"))


def _date(node: Node) -> "date":
    from datetime import date

    try:
        return date.fromisoformat(values.name(node))
    except ValueError:
        raise Mistake(node, tr("a date is written '2027-03-01', with its quotes")) from None


def _words(node: Node) -> object:
    """A term without its layout, for comparing."""
    if isinstance(node, Branch):
        return node.type, [_words(child) for child in node.children]
    return node.lower().split()
