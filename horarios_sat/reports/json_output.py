"""Results as JSON, one object a line. A timetable's keys are the record format's words."""

from collections.abc import Sequence
from typing import Any

from horarios_sat.analysis.diff import Difference
from horarios_sat.model.errors import Source
from horarios_sat.model.placement import LeftOut, Placement
from horarios_sat.model.time import DAY
from horarios_sat.problem.check import Verdict
from horarios_sat.problem.proof import Proof
from horarios_sat.problem.solution import Solution, Violation

Json = dict[str, Any]


def line(value: Json) -> str:
    # Imported here, since every run of `solve` loads this module and few want JSON.
    import json

    return json.dumps(value, ensure_ascii=False) + "\n"


def present(**fields: Any) -> Json:
    return {key: value for key, value in fields.items() if value is not None}


def of_source(source: Source | None) -> Json:
    if source is None:
        return {}
    return present(file=source.file, sheet=source.sheet or None, line=source.line or None)


def _lesson(lesson: Placement) -> Json:
    hour, minute = divmod(lesson.start % DAY, 60)
    return present(
        turma=lesson.section,
        dia=lesson.day,
        hor=f"{hour:02}:{minute:02}",
        dur=lesson.duration,
        sala=lesson.room,
        outrasSalas=lesson.other_rooms or None,
        prof=lesson.professors or None,
        semanas=lesson.weeks,
        num=lesson.number,
    )


def _left_out(lessons: Sequence[LeftOut]) -> Json:
    """The key `fora`, which only a partial timetable has."""
    records = [present(turma=each.section, dur=each.duration, num=each.number) for each in lessons]
    return present(fora=records or None)


def of_violation(violation: Violation) -> Json:
    who = violation.subject
    return present(
        regra=violation.keyword,
        **({str(who.kind): who.name, "num": who.number} if who else {}),
        dia=violation.day,
        semanas=violation.weeks or None,
        aulas=list(map(_lesson, violation.lessons)),
        peso=violation.weight,
        excesso=violation.excess,
    )


def of_solution(solution: Solution | None) -> Json:
    if solution is None:
        return {"turmas": None, "violadas": None, "falhas": None}
    return {
        "turmas": {name: list(map(_lesson, each)) for name, each in solution.sections.items()},
        **_left_out(solution.left_out),
        "violadas": list(map(of_violation, solution.violations)),
        "falhas": solution.cost,
    }


def of_proof(proof: Proof) -> Json:
    record = {"objective": proof.objective, "problem": proof.problem, "pinned": proof.pinned}
    return record | present(partial=proof.partial or None)


def of_verdict(verdict: Verdict, reasons: Sequence[str] = ()) -> Json:
    """`reasons` has one for each lesson that is left out."""
    return {
        "valid": not (verdict.faults or verdict.solution.left_out),
        **_left_out(verdict.solution.left_out),
        **present(reasons=reasons or None),
        "faults": [{"text": fault.message, **of_source(fault.source)} for fault in verdict.faults],
        "violadas": list(map(of_violation, verdict.solution.violations)),
        "falhas": verdict.cost,
    }


def of_difference(changes: Difference) -> Json:
    return {
        "moved": [{"from": _lesson(old), "to": _lesson(new)} for old, new in changes.moved],
        "added": list(map(_lesson, changes.added)),
        "removed": list(map(_lesson, changes.removed)),
        "won": list(map(of_violation, changes.won)),
        "lost": list(map(of_violation, changes.lost)),
        "old_falhas": changes.old_cost,
        "new_falhas": changes.new_cost,
    }
