"""Writes solutions so that plain `diff` shows just what moved."""

from horarios_sat.formats.hor.proof_line import format_proof
from horarios_sat.formats.hor.spelling import name_list, quoted, reference, week_numbers
from horarios_sat.model.placement import LeftOut, Placement
from horarios_sat.model.time import DAY
from horarios_sat.problem.proof import Proof
from horarios_sat.problem.solution import Solution, Status, Violation


def format_solution(solution: Solution | None) -> str:
    """The solution as `.sol` text; `nil` for none."""
    if solution is None:
        return "nil\n"
    return "\n".join(["solucao(", *solution_fields(solution), ")", ""])


def solution_fields(solution: Solution) -> list[str]:
    """The lines between the brackets of its record."""
    lines = ["  turmas:turmas("]
    for name, lessons in solution.sections.items():
        records = " ".join(f"aula({_lesson(lesson)})" for lesson in lessons)
        lines.append(f"    {quoted(name)}:{f'[{records}]' if records else 'nil'}")
    lines.append("  )")
    if solution.left_out:
        lines.append(f"  fora:[{' '.join(map(_left_out, solution.left_out))}]")
    if solution.violations:
        lines += ["  violadas:[", *(f"    {_violation(v)}" for v in solution.violations), "  ]"]
    elif solution.cost is not None:
        lines.append("  violadas:nil")
    if solution.cost is not None:
        lines.append(f"  falhas:{solution.cost}")
    return lines


def format_status(status: Status, lower_bound: int, proof: Proof | None) -> str:
    """The comments that end a `.sol` file."""
    text = f"stopped, lower bound {lower_bound}" if status == "stopped" else status
    return f"{format_proof(proof)}% status: {text}\n"


def _lesson(lesson: Placement) -> str:
    hour, minute = divmod(lesson.start % DAY, 60)
    text = f"dia:{lesson.day} hor:{hour}#{minute} dur:{lesson.duration}"
    text += f" sala:{quoted(lesson.room)}" if lesson.room else ""
    text += f" outrasSalas:{name_list(lesson.other_rooms)}" if lesson.other_rooms else ""
    text += f" prof:{name_list(lesson.professors)}" if lesson.professors else ""
    text += f" semanas:{week_numbers(lesson.weeks)}" if lesson.weeks else ""
    return text + (f" num:{lesson.number}" if lesson.number else "")


def _left_out(lesson: LeftOut) -> str:
    number = f" num:{lesson.number}" if lesson.number else ""
    return f"aula(turma:{quoted(lesson.section)} dur:{lesson.duration}{number})"


def _violation(violation: Violation) -> str:
    fields = [] if violation.keyword == "pref" else [f"regra:{violation.keyword}"]
    if violation.subject:
        fields.append(f"{violation.subject.kind}:{reference(violation.subject)}")
    if violation.day:
        fields.append(f"dia:{violation.day}")
    if violation.weeks:
        fields.append(f"semanas:{week_numbers(violation.weeks)}")
    lessons = " ".join(f"aula(turma:{quoted(e.section)} {_lesson(e)})" for e in violation.lessons)
    fields += [f"aulas:[{lessons}]" if lessons else "aulas:nil", f"peso:{violation.weight}"]
    fields += [] if violation.excess is None else [f"excesso:{violation.excess}"]
    return f"violada({' '.join(fields)})"
