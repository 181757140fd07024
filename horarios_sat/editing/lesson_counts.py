"""How many lessons a section has in a week, and how long they are.

A section's `aulas` is a number of periods, or a list of lessons, or shapes that make up a `carga`.
"""

from collections.abc import Collection, Sequence

from horarios_sat.editing.edit import Edit
from horarios_sat.editing.names.pruning import pruned
from horarios_sat.editing.names.references import (
    Named,
    Reference,
    references_by_statement,
    references_in,
)
from horarios_sat.formats.hor.document import Document, Statement
from horarios_sat.formats.hor.expressions import Expression, spliced
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.names import name_key
from horarios_sat.model.parts import EVERYONE, Section, Subject


def with_lesson_count(project: Project, section_name: str, count: int) -> Edit:
    """Where lessons are counted in periods, a double is two. Rules forget the lessons that go."""
    statement = project.document.named("turma", section_name)
    if statement is None:
        raise InputError(tr("“{name}” is no longer there.", name=section_name))
    classes = [each.name for each in project.problem.groups if statement.name in each.sections]
    document = project.document.replacing(recounted(project, statement, count, classes))
    return Edit(without_lost_lessons(project, document, [section_name]))


def number_in(record: Expression, word: str) -> int | None:
    """The value of a field, if it has the field and that is a plain number."""
    field = record.field(word)
    return (
        int(field.node) if field and isinstance(field.node, str) and field.node.isdigit() else None
    )


def is_counted(statement: Statement) -> bool:
    return number_in(statement.value, "aulas") is not None


def lesson_count(statement: Statement, section: Section) -> tuple[int, int]:
    """The fewest and the most. A load is counted in its shortest lessons."""
    if (count := number_in(statement.value, "aulas")) is not None:
        return count, count
    if not (section.is_split and section.lessons):
        return len(section.lessons), len(section.lessons)
    least, most = section.load_range
    shortest = min(each.minutes for each in section.lessons)
    return least // shortest, most // shortest


def lesson_records(statement: Statement) -> list[Expression]:
    field = statement.field("aulas")
    return [each for each in field.items if each.keyword] if field else []


def listed_lessons(statement: Statement) -> list[Expression]:
    """Each record as many times as it has lessons."""
    records = lesson_records(statement)
    return [each for each in records for _ in range(number_in(each, "vezes") or 1)]


def recounted(
    project: Project, statement: Statement, count: int, classes: Sequence[str]
) -> Statement:
    """Without bells, a section's first lessons take after others of its `classes`."""
    records = lesson_records(statement)
    if records and statement.field("carga"):
        shortest = min(number_in(e, "vale") or number_in(e, "dur") or 0 for e in records)
        return statement.with_field("carga", str(count * shortest))
    if records and count:
        return _relisted(statement, records, count)
    if count and not project.contents.bells.all:
        shape = with_times(_model_lesson(project, statement, classes), count)
        return statement.with_field("aulas", f"[{shape}]")
    if (number_in(statement.value, "geminadas") or 0) > count // 2:
        statement = statement.with_field("geminadas", str(count // 2) if count > 1 else None)
    return statement.with_field("aulas", str(count)).with_field("carga", None)


def with_field(record: Expression, word: str, text: str | None) -> str:
    """The text of a record, with one field changed."""
    return spliced(record.origin, [record.field_change(word, text)], record.start, record.end)


def with_times(lesson: Expression, count: int) -> str:
    return with_field(lesson, "vezes", _copies(count))


def record_from(text: str) -> Expression:
    return Document.parse(text).statements[0].value


def _copies(count: int) -> str | None:
    return str(count) if count > 1 else None


def _relisted(statement: Statement, records: Sequence[Expression], count: int) -> Statement:
    """Lessons come and go at the end, so the others keep their numbers. New ones are short."""
    copies = [number_in(each, "vezes") or 1 for each in records]
    if (more := count - sum(copies)) > 0:
        shortest = min(reversed(records), key=lambda each: number_in(each, "dur") or 0)
        if shortest is records[-1]:
            return statement.spliced(shortest.field_change("vezes", str(copies[-1] + more)))
        listed = statement.field("aulas")
        assert listed is not None
        return statement.spliced(listed.addition(with_times(shortest, more)))
    splices = []
    for record, own in zip(records, copies, strict=True):
        if count < own:
            splices.append(
                record.field_change("vezes", _copies(count)) if count else record.removal()
            )
        count = max(0, count - own)
    return statement.spliced(*splices)


def _model_lesson(project: Project, statement: Statement, classes: Sequence[str]) -> Expression:
    """The length and the starts of a short lesson of the same class, or teacher, or else any."""
    problem = project.problem
    teachers = [each.named.name for each in references_in(statement) if each.named.kind == "prof"]
    alike = [*map(Subject.group, classes), *map(Subject.professor, teachers), EVERYONE]
    names = (name for subject in alike for name in reversed(problem.sections_of(subject)))
    rows = filter(None, (project.statement_at(problem.section(name).source) for name in names))
    lessons = next(filter(None, map(lesson_records, rows)), None)
    if lessons is None:
        raise InputError(tr("Enter the days and bells first, so that lessons have times."))
    model = min(lessons, key=lambda each: number_in(each, "dur") or 0)
    fields = (f"{word}:{value.text}" for word in ("dur", "hor") if (value := model.field(word)))
    return record_from(f"aula({' '.join(fields)})")


def without_lost_lessons(
    project: Project, document: Document, sections: Collection[str]
) -> Document:
    """Takes out of the rules each lesson, such as `mat#5`, that these sections no longer have."""
    keys = {Named("turma", name).key for name in sections}
    numbered: dict[Statement, list[Reference]] = {}
    for statement, references in references_by_statement(project, document, keys):
        own = [each for _, each in references if each.numbers]
        if own and statement.keyword != "solucao":
            numbered[statement] = own
    if not numbered:
        return document
    problem = Project(document.without(*numbered)).problem
    counts = {name_key(each.name): len(each.lessons) for each in problem.sections}
    cuts = {
        statement: dict(cut for e in own for cut in _beyond(e, counts[name_key(e.named.name)]))
        for statement, own in numbered.items()
    }
    return pruned(document, cuts)


def _beyond(reference: Reference, count: int) -> list[tuple[int, str | None]]:
    cuts: list[tuple[int, str | None]] = []
    for item in reference.numbers.items if reference.numbers else ():
        ends = [int(each.text) for each in item.parts or [item] if each.text.isdigit()]
        if ends and ends[-1] > count:
            cuts.append((item.start, f"{ends[0]}..{count}" if ends[0] <= count else None))
    return cuts
