"""Reads the record of a turma, with its lessons and the rules that are written inside it."""

from collections.abc import Sequence
from typing import NamedTuple

from horarios_sat.formats.hor import values
from horarios_sat.formats.hor.choices import (
    WeekReader,
    is_choice,
    read_professors,
    read_room_choice,
)
from horarios_sat.formats.hor.directory import Directory
from horarios_sat.formats.hor.rule_reader import RuleReader
from horarios_sat.formats.hor.syntax import Branch, Mistake, Node, SourceText
from horarios_sat.formats.hor.time_reader import TimeReader
from horarios_sat.formats.hor.values import Shape, number
from horarios_sat.model import sizes
from horarios_sat.model.language import tr
from horarios_sat.model.parts import (
    Choice,
    Lesson,
    Section,
    Subject,
    usable_sizes,
)
from horarios_sat.model.time import DAY
from horarios_sat.problem.validation import WEEKS_IN_A_LOAD
from horarios_sat.rules.base import COMMON_RECORD, Rule
from horarios_sat.rules.spread import DaysApart, DifferentTimes, NoOverlap

_SECTION = Shape(
    "turma",
    "prof",
    "aulas",
    "exclMut",
    "dist",
    "horVaria",
    "alunos",
    "salas",
    "carga",
    "etiquetas",
    "disciplina",
    "semanas",
    "outrasSalas",
    required=["aulas"],
)
_LESSON = Shape(
    "aula",
    "dur",
    "hor",
    "vezes",
    "salas",
    "vale",
    "etiquetas",
    "semanas",
    "prof",
    "outrasSalas",
    required=["dur", "hor"],
)
_DISTANCE = Shape("dist", "min", "max", *COMMON_RECORD)


class _Inherited(NamedTuple):
    """What a turma says for all its lessons. An aula's rooms replace these, and its tags add."""

    rooms: Sequence[str | None] | None = None
    other_rooms: Sequence[Sequence[str | None]] = ()
    tags: Sequence[str] = ()


class SectionReader:
    def __init__(
        self,
        source_text: SourceText,
        directory: Directory,
        times: TimeReader,
        weeks: WeekReader,
        rule_reader: RuleReader,
    ) -> None:
        self._source_text = source_text
        self._directory = directory
        self._times = times
        self._weeks = weeks
        self._rule_reader = rule_reader
        self._lessons = self._starts = 0
        # The rules of the sections that were read so far.
        self.rules: list[Rule] = []

    def section(self, name: str, node: Node) -> Section:
        source_text = self._source_text
        fields = _SECTION.read(source_text, node)
        professors, choices = self._professors(fields)
        inherited = self._inherited(fields, _Inherited())
        lessons: list[Lesson] = []
        for item in values.one_or_many(source_text, fields["aulas"]):
            with source_text.reporting():
                lessons += self._lesson(item, inherited, "carga" in fields)
        self._directory.lesson_counts[name] = len(lessons)
        self._section_rules(Subject.section(name), fields)
        students = number(fields["alunos"], "alunos") if "alunos" in fields else 0
        load = _load(fields["carga"]) if "carga" in fields else None
        course = (
            self._directory.define_course(fields["disciplina"]) if "disciplina" in fields else None
        )
        section = Section(
            name,
            professors,
            lessons,
            students,
            load=load,
            course=course,
            professor_choices=tuple(choices),
            **self._weeks.fields(fields.get("semanas")),
            source=source_text.source(node),
        )
        for shape in _unusable_shapes(section):
            cause = tr(
                "no way to make up this carga uses the aula of {duration} minutes",
                duration=shape.duration,
            )
            source_text.warn(
                fields["carga"], tr("{cause}; vale:N makes it count for N", cause=cause)
            )
        return section

    def _professors(self, fields: dict[str, Node]) -> tuple[list[str], list[Choice]]:
        if "prof" not in fields:
            return [], []
        return read_professors(self._source_text, self._directory, fields["prof"])

    def _inherited(self, fields: dict[str, Node], above: _Inherited) -> _Inherited:
        rooms, other_rooms, tags = above
        if "salas" in fields:
            rooms = self._possible_rooms(fields["salas"])
        if "outrasSalas" in fields:
            items = values.one_or_many(self._source_text, fields["outrasSalas"])
            other_rooms = [read_room_choice(self._source_text, self._directory, e) for e in items]
        if "etiquetas" in fields:
            tags = [*tags, *self._directory.define_tags(fields["etiquetas"])]
        return _Inherited(rooms, other_rooms, tags)

    def _section_rules(self, section: Subject, fields: dict[str, Node]) -> None:
        source_text = self._source_text
        if node := fields.get("exclMut"):
            for other in self._directory.names("turma", node):
                pair = (section, Subject.section(other))
                self.rules.append(NoOverlap(pair, source=source_text.source(node)))
        if node := fields.get("dist"):
            given = self._rule_reader.arguments(DaysApart, node, _DISTANCE.read(source_text, node))
            if given.get("least") or given.get("most", sizes.MAX_DAYS) < self._times.days - 1:
                self.rules.append(DaysApart((section,), **given))
        if (node := fields.get("horVaria")) and values.boolean(node, "horVaria"):
            self.rules.append(DifferentTimes((section,), source=source_text.source(node)))

    def _lesson(self, node: Node, above: _Inherited, split: bool) -> list[Lesson]:
        """The lessons of one `aula` record. `split` is whether its turma has a `carga`."""
        fields = _LESSON.read(self._source_text, node)
        if split and "vezes" in fields:
            raise Mistake(
                fields["vezes"], tr("with a carga, the solver says how many times; drop vezes")
            )
        if split and "semanas" in fields:
            raise Mistake(fields["semanas"], tr(WEEKS_IN_A_LOAD))
        worth = number(fields["vale"], "vale", 1) if "vale" in fields else None
        starts = self._times.starts.read(fields["hor"])
        duration = number(fields["dur"], "dur", 1, sizes.MAX_DAYS * DAY)
        copies = number(fields["vezes"], "vezes", 1, sizes.MAX_LESSONS) if "vezes" in fields else 1
        rooms, other_rooms, tags = self._inherited(fields, above)
        # A professor of one lesson alone is a choice that has only one candidate.
        named, choices = self._professors(fields)
        self._lessons += copies
        self._starts += copies * len(starts)
        if self._lessons > sizes.MAX_LESSONS or self._starts > sizes.MAX_STARTS:
            self._source_text.report(node, sizes.too_many_lessons())
            self._source_text.finish()
        lesson = Lesson(
            duration,
            starts,
            rooms,
            worth=worth,
            tags=tags,
            other_rooms=other_rooms,
            professor_choices=(*(Choice([name]) for name in named), *choices),
            **self._weeks.fields(fields.get("semanas")),
        )
        return [lesson] * copies

    def _possible_rooms(self, node: Node) -> Sequence[str | None]:
        if is_choice(node):
            return read_room_choice(self._source_text, self._directory, node)
        items = self._source_text.items(node)
        if items is None:
            return self._directory.names("sala", node)
        if choice := next(filter(is_choice, items), None):
            raise Mistake(choice, tr("a lesson takes one of its salas; for more, use outrasSalas"))
        find = self._directory.find
        return [None if values.is_word(item, "nil") else find("sala", item) for item in items]


def _load(node: Node) -> int | tuple[int, int]:
    ends = node.children if isinstance(node, Branch) and node.type == "span" else [node]
    least, *most = (number(end, "carga", 0, sizes.MAX_DAYS * DAY) for end in ends)
    if most and most[0] < least:
        raise Mistake(node, tr("this range runs backwards"))
    return (least, most[0]) if most else least


def _unusable_shapes(section: Section) -> list[Lesson]:
    """The lessons that are in no combination that adds up to the section's load."""
    if not section.is_split:
        return []
    usable = usable_sizes([each.minutes for each in section.lessons], *section.load_range)
    return [each for each in section.lessons if each.minutes not in usable]
