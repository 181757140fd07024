"""Reads the record of a turma, with its lessons and the rules that are written inside it."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING, NamedTuple

from horarios_sat.formats.hor import values
from horarios_sat.formats.hor.choices import (
    WeekReader,
    is_choice,
    read_professors,
    read_room_choice,
)
from horarios_sat.formats.hor.directory import Directory
from horarios_sat.formats.hor.rule_reader import OFF, RuleReader, is_switched_off
from horarios_sat.formats.hor.syntax import Branch, Mistake, Node, SourceText
from horarios_sat.formats.hor.time_reader import TimeReader
from horarios_sat.formats.hor.values import Shape, number
from horarios_sat.model import sizes
from horarios_sat.model.language import marked, tr
from horarios_sat.model.names import Spellings
from horarios_sat.model.parts import (
    DOUBLE,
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

if TYPE_CHECKING:
    from horarios_sat.formats.hor.bell_reader import BellReader
    from horarios_sat.school.counting import LessonBatch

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
    "geminadas",
    "turno",
    "em",
    "departamento",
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
_DISTANCE = Shape("dist", "min", "max", *COMMON_RECORD, OFF)
_NEEDS_A_COUNT = marked("{field} goes with a number of lessons, such as aulas:4")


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
        bell_reader: "Callable[[], BellReader]",
        has_shifts: bool,
    ) -> None:
        self._bell_reader = bell_reader
        self._has_shifts = has_shifts
        self._departments = Spellings()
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
        if self._has_shifts or "turno" in fields:
            self._bell_reader().place_section(name, fields.get("turno"))
        if _is_a_count(fields["aulas"]):
            batch = self._counted(name, fields, inherited)
            lessons = batch.lessons
        else:
            batch, lessons = None, self._listed(fields, inherited)
        self._directory.lesson_counts[name] = len(lessons)
        self._section_rules(Subject.section(name), fields)
        students = number(fields["alunos"], "alunos") if "alunos" in fields else 0
        load = _load(fields["carga"]) if "carga" in fields else None
        department = values.name(fields["departamento"]) if "departamento" in fields else None
        course = (
            self._directory.define_course(fields["disciplina"]) if "disciplina" in fields else None
        )
        section = Section(
            name,
            professors,
            lessons,
            students,
            load=batch.load if batch else load,
            course=course,
            professor_choices=tuple(choices),
            **self._weeks.fields(fields.get("semanas")),
            department=department and self._departments(department),
            source=source_text.source(node),
        )
        if batch:
            self.rules += self._bell_reader().keep_count(section, batch)
            return section
        if "geminadas" in fields:
            self._bell_reader().count_singly(section)
        for shape in _unusable_shapes(section):
            cause = tr(
                "no way to make up this carga uses the aula of {duration} minutes",
                duration=shape.duration,
            )
            source_text.warn(
                fields["carga"], tr("{cause}; vale:N makes it count for N", cause=cause)
            )
        return section

    def _counted(self, name: str, fields: dict[str, Node], above: _Inherited) -> "LessonBatch":
        if "carga" in fields:
            raise Mistake(fields["carga"], tr("a number of aulas is a load already; drop carga"))
        batch = self._bell_reader().counted(name, fields, above.rooms)
        if batch.doubles:
            self._directory.define_tag(DOUBLE)
        self._spend(fields["aulas"], batch.meetings, sum(len(e.starts) for e in batch.lessons))
        if not (above.tags or above.other_rooms):
            return batch
        lessons = [
            replace(each, tags=[*above.tags, *each.tags], other_rooms=above.other_rooms)
            for each in batch.lessons
        ]
        return batch._replace(lessons=lessons)

    def _listed(self, fields: dict[str, Node], above: _Inherited) -> Sequence[Lesson]:
        if "em" in fields:
            raise Mistake(fields["em"], tr(_NEEDS_A_COUNT, field="em"))
        if "geminadas" in fields and number(fields["geminadas"], "geminadas"):
            raise Mistake(fields["geminadas"], tr(_NEEDS_A_COUNT, field="geminadas"))
        lessons: list[Lesson] = []
        for item in values.one_or_many(self._source_text, fields["aulas"]):
            with self._source_text.reporting():
                lessons += self._lesson(item, above, "carga" in fields)
        return lessons

    def _spend(self, node: Node, lessons: int, starts: int) -> None:
        """Counts so many more lessons and starts, and refuses a file that has too many."""
        self._lessons += lessons
        self._starts += starts
        if self._lessons > sizes.MAX_LESSONS or self._starts > sizes.MAX_STARTS:
            self._source_text.report(node, sizes.too_many_lessons())
            self._source_text.finish()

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
            limits = _DISTANCE.read(source_text, node)
            is_off = is_switched_off(node)
            given = {} if is_off else self._rule_reader.arguments(DaysApart, node, limits)
            is_narrow = "most" in given and given["most"] < self._times.days - 1
            if given.get("least") or is_narrow:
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
        self._spend(node, copies, copies * len(starts))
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


def _is_a_count(node: Node) -> bool:
    return not isinstance(node, Branch) and node.type == "WORD" and node.lstrip("-").isdigit()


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
