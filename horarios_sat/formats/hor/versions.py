"""Versions: timetables that have a name, and remember when they were saved and who taught what."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import datetime
from functools import lru_cache
from typing import NamedTuple

from horarios_sat.formats.hor import values
from horarios_sat.formats.hor.document import Statement
from horarios_sat.formats.hor.project import DocumentText, Project, timetable_of
from horarios_sat.formats.hor.solution_reader import SOLUTION
from horarios_sat.formats.hor.solution_writer import solution_fields
from horarios_sat.formats.hor.spelling import name_list, quoted
from horarios_sat.formats.hor.syntax import Branch, Mistake, Node, SourceText
from horarios_sat.formats.hor.time_reader import TimeReader
from horarios_sat.model.language import tr
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import Interval, clock
from horarios_sat.problem.solution import Solution

_TEACHING = values.Shape("turma", "disciplina", "prof", "grupo")


class TeachingRecord(NamedTuple):
    """Who teaches a section to whom. Its `groups` include the classes that they are parts of."""

    course: str | None = None
    professors: Sequence[str] = ()
    groups: Sequence[str] = ()


class Version(NamedTuple):
    """One that was written by hand may have no `date`, and no `teaching` for its sections.

    Its lessons follow the school's periods. Once those have moved, `bells` has the hours they had.
    """

    name: str
    timetable: Solution
    teaching: Mapping[str, TeachingRecord]
    date: datetime | None = None
    is_published: bool = False
    bells: Sequence[Interval] = ()


def bell_hours(project: Project) -> list[Interval]:
    """The hours of the day that are a period, on any day and in any shift."""
    hours = {each.hours for each in project.contents.bells.all}
    return sorted(hours or {(each.start, each.end) for each in project.problem.time_names.periods})


def with_bells_recorded(statement: Statement, bells: Sequence[Interval]) -> Statement:
    """Only a version records its bells, and only the first that it had."""
    if not statement.name or statement.field("sinal"):
        return statement
    hours = " ".join(f"{clock(start)}#{clock(end)}" for start, end in bells)
    return statement.with_field("sinal", f"[{hours}]")


def teaching_of(problem: ProblemData) -> dict[str, TeachingRecord]:
    groups: dict[str, dict[str, None]] = {each.name: {} for each in problem.sections}
    for group in problem.groups:
        names = [group.name, *group.part_of, *problem.divisions.above(group.name)]
        for section in group.sections:
            groups[section].update(dict.fromkeys(names))
    return {
        each.name: TeachingRecord(each.course, each.professors, tuple(groups[each.name]))
        for each in problem.sections
    }


def format_version(version: Version) -> str:
    """Violations are left out, since they are of rules that may change."""
    opening = [f"data:'{version.date:%Y-%m-%d %H:%M}'"] if version.date else []
    opening += ["publicada:true"] if version.is_published else []
    lines = [f"{quoted(version.name)}:solucao({' '.join(opening)}"]
    fields = solution_fields(replace(version.timetable, violations=()))
    lines += (each for each in fields if each.strip() != "violadas:nil")
    lines.append("  quem:turmas(")
    for section, (course, professors, groups) in version.teaching.items():
        said = [f"disciplina:{quoted(course)}"] if course else []
        said += [f"prof:{name_list(professors)}"] if professors else []
        said += [f"grupo:{name_list(groups)}"] if groups else []
        lines.append(f"    {quoted(section)}:turma({' '.join(said)})")
    return "\n".join([*lines, "  )", ")"])


# A statement never changes, and a large timetable is slow to read.
@lru_cache(maxsize=64)
def read_version(statement: Statement) -> Version:
    """Reads a `solucao` that has a name. Raises `InputError` if it makes no sense."""
    version, text = Version(statement.name or "", timetable_of(statement), {}), DocumentText()
    with text.reporting():
        fields = SOLUTION.read(text, statement.value.node)
        if "quem" in fields:
            version = version._replace(teaching=_teaching(text, fields["quem"]))
        if "sinal" in fields:
            hours = map(TimeReader(text, 1, {}).hours, values.one_or_many(text, fields["sinal"]))
            version = version._replace(bells=sorted(hours))
        if "data" in fields:
            version = version._replace(date=_date(fields["data"]))
        if "publicada" in fields:
            is_published = values.boolean(fields["publicada"], "publicada")
            version = version._replace(is_published=is_published)
    text.finish()
    return version


def _date(node: Node) -> datetime:
    try:
        return datetime.fromisoformat(values.name(node))
    except (Mistake, ValueError):
        raise Mistake(node, tr("a version's date is written as in '2027-03-01 10:00'")) from None


def _teaching(text: SourceText, node: Node) -> dict[str, TeachingRecord]:
    if values.is_word(node, "turmas", "nil"):
        return {}
    if not isinstance(node, Branch) or values.head_of(node) != "turmas":
        raise Mistake(node, tr("turmas(...) is expected here"))

    def names(listing: Node | None) -> tuple[str, ...]:
        return () if listing is None else tuple(map(values.name, values.one_or_many(text, listing)))

    found = {}
    for entry in node.children[1:]:
        fields = _TEACHING.read(text, values.without_name(entry))
        course = values.name(fields["disciplina"]) if "disciplina" in fields else None
        professors, groups = names(fields.get("prof")), names(fields.get("grupo"))
        found[values.label(entry)] = TeachingRecord(course, professors, groups)
    return found
