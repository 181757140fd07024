"""Reads the last whole solution of a file, or one that has a name. All else is passed over."""

import re
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from horarios_sat.formats.hor import values
from horarios_sat.formats.hor.choices import WeekReader
from horarios_sat.formats.hor.directory import SUBJECT_KINDS
from horarios_sat.formats.hor.proof_line import last_proof
from horarios_sat.formats.hor.syntax import Branch, Mistake, Node, SourceText
from horarios_sat.formats.hor.time_reader import TimeReader
from horarios_sat.formats.hor.values import Shape, number
from horarios_sat.model import sizes
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.names import Spellings, name_key
from horarios_sat.model.parts import Subject
from horarios_sat.model.placement import LeftOut, Placement, in_time_order
from horarios_sat.model.time import DAY
from horarios_sat.problem.solution import Solution, Violation

# The last four fields are a version's, and do not change what the timetable is.
SOLUTION = Shape(
    "solucao",
    "turmas",
    "fora",
    "violadas",
    "falhas",
    "data",
    "publicada",
    "quem",
    "sinal",
    required=["turmas"],
)
_LESSON = Shape(
    "aula",
    "turma",
    "dia",
    "hor",
    "dur",
    "sala",
    "outrasSalas",
    "prof",
    "semanas",
    "num",
    required=["dia", "hor", "dur"],
)
_LEFT_OUT = Shape("aula", "turma", "dur", "num", required=["turma", "dur"])
_VIOLATION = Shape(
    "violada",
    "regra",
    *SUBJECT_KINDS,
    "dia",
    "semanas",
    "aulas",
    "peso",
    "excesso",
    required=["peso"],
)
_ANY_COST = 10**80


def parse_sol(text: str, name: str) -> Solution:
    source_text, statements = _last_whole(text, name)
    if not statements:
        raise InputError(tr("{name}:1:1: the file is empty: it holds no solution", name=name))
    others = [node for node in statements if not values.is_word(node, "nil")]
    if not others:
        raise InputError(source_text.describe(0, 3, tr("this file holds no timetable, only nil")))
    solutions = list(filter(values.is_solution, others))
    if not solutions:
        source_text.report(others[0], tr("a solution, written solucao(...), is expected here"))
        source_text.finish()
    return with_proof(read_solution_record(source_text, solutions[-1]), text)


def named_solutions(text: str, name: str) -> dict[str, Callable[[], Solution]]:
    """A function that reads each solution that has a name, by that name."""
    source_text = SourceText(text, name)
    return {
        values.label(node): partial(read_solution_record, source_text, node)
        for node in source_text.parse()
        if node.type == "field" and values.is_solution(node)
    }


def read_solution_record(source_text: SourceText, statement: Node) -> Solution:
    with source_text.reporting():
        solution = _SolutionReader(source_text).solution(values.without_name(statement))
    source_text.finish()
    return solution


def with_proof(solution: Solution, text: str) -> Solution:
    """The solution with what the comments at the end of the text claim for it."""
    proven = text.rstrip().endswith("% status: optimal")
    return replace(solution, proven=proven, proof=last_proof(text))


def _last_whole(text: str, name: str) -> tuple[SourceText, list[Node]]:
    """Parses the last solution, or the one before it if a killed run left the last cut short."""
    openings = [match.start() for match in re.finditer(r"(?m)^solucao\(", text)]
    if len(openings) > 1 and "/*" not in text:
        cut_short = not re.search(r"(?m)^\)|^% status|falhas:\d+\s*\)", text[openings[-1] :])
        if cut_short:
            text = text[: openings.pop()]
        # Earlier solutions are blanked, not cut, to keep the line numbers.
        text = "\n" * text.count("\n", 0, openings[-1]) + text[openings[-1] :]
    last_line = text[text.rfind("\n") + 1 :]
    source_text = SourceText(
        text.removesuffix(last_line) if "solucao".startswith(last_line) else text, name
    )
    return source_text, source_text.parse()


class _SolutionReader:
    def __init__(self, source_text: SourceText) -> None:
        self._source_text = source_text
        self._times = TimeReader(source_text, sizes.MAX_DAYS, {})
        self._weeks = WeekReader(source_text, sizes.MAX_WEEKS)

    def solution(self, node: Node) -> Solution:
        fields = SOLUTION.read(self._source_text, node)
        record = fields["turmas"]
        entries = record.children[1:] if isinstance(record, Branch) else []
        if values.head_of(record) != "turmas" and not values.is_word(record, "turmas", "nil"):
            raise Mistake(record, tr("turmas(...) is expected here"))
        sections: dict[str, list[Placement]] = {}
        spell = Spellings()
        for entry in entries:
            with self._source_text.reporting():
                if not isinstance(entry, Branch) or entry.type != "field":
                    raise Mistake(entry, tr("a turma is written nome:[aula(...) ...]"))
                name = spell(values.label(entry))
                sections.setdefault(name, []).extend(self._lessons(name, entry.children[1]))
        return Solution(
            {name: tuple(in_time_order(sections[name])) for name in sorted(sections, key=name_key)},
            tuple(map(self._violation, self._items(fields, "violadas"))),
            number(fields["falhas"], "falhas", 0, _ANY_COST) if "falhas" in fields else None,
            left_out=tuple(map(self._left_out, self._items(fields, "fora"))),
        )

    def _items(self, fields: dict[str, Node], word: str) -> Sequence[Node]:
        return values.one_or_many(self._source_text, fields[word]) if word in fields else ()

    def _names(self, fields: dict[str, Node], word: str) -> list[str | None]:
        items = self._items(fields, word)
        return [None if values.is_word(each, "nil") else values.name(each) for each in items]

    def _left_out(self, node: Node) -> LeftOut:
        fields = _LEFT_OUT.read(self._source_text, node)
        return LeftOut(
            values.name(fields["turma"]),
            number(fields["dur"], "dur", 1, sizes.MAX_DAYS * DAY),
            number(fields["num"], "num", 1) if "num" in fields else None,
        )

    def _lessons(self, section: str, node: Node) -> list[Placement]:
        lessons = []
        for item in values.one_or_many(self._source_text, node):
            with self._source_text.reporting():
                lessons.append(self._lesson(section, _LESSON.read(self._source_text, item)))
        return lessons

    def _lesson(self, section: str, fields: dict[str, Node]) -> Placement:
        clocks = self._times.clocks(fields["hor"])
        if len(clocks) != 1:
            raise Mistake(fields["hor"], tr("a placed lesson has one start, such as 8#0 or 8:00"))
        has_room = "sala" in fields and not values.is_word(fields["sala"], "nil")
        return Placement(
            section or (values.name(fields["turma"]) if "turma" in fields else "?"),
            (self._times.day(fields["dia"]) - 1) * DAY + clocks[0],
            number(fields["dur"], "dur", 1, sizes.MAX_DAYS * DAY),
            values.name(fields["sala"]) if has_room else None,
            number(fields["num"], "num", 1) if "num" in fields else None,
            weeks=self._weeks.weeks(fields["semanas"]) if "semanas" in fields else None,
            professors=self._names(fields, "prof"),
            other_rooms=self._names(fields, "outrasSalas"),
        )

    def _violation(self, node: Node) -> Violation:
        fields = _VIOLATION.read(self._source_text, node)
        subject = None
        for kind in SUBJECT_KINDS:
            if kind in fields:
                who = fields[kind]
                if isinstance(who, Branch) and who.type == "product":
                    lesson = number(who.children[1], tr("a lesson's number"), 1)
                    subject = Subject(kind, values.name(who.children[0]), lesson)
                else:
                    subject = Subject(kind, values.name(who))
        return Violation(
            values.name(fields["regra"]) if "regra" in fields else "pref",
            subject,
            tuple(self._lessons("", fields["aulas"])) if "aulas" in fields else (),
            number(fields["peso"], "peso", 0, _ANY_COST),
            self._times.day(fields["dia"]) if "dia" in fields else None,
            excess=number(fields["excesso"], "excesso", 0, _ANY_COST)
            if "excesso" in fields
            else None,
            weeks=tuple(self._weeks.weeks(fields["semanas"])) if "semanas" in fields else (),
        )
