"""Results as JSON, one object a line. A timetable's keys are the record format's words."""

from collections.abc import Sequence
from typing import Any

from horarios_sat.analysis.diff import Difference
from horarios_sat.analysis.explain import Conflict, Explanation, Price
from horarios_sat.analysis.statements import Statement, describe
from horarios_sat.model.errors import Source
from horarios_sat.model.parts import Section
from horarios_sat.model.placement import Placement
from horarios_sat.model.time import DAY
from horarios_sat.problem.check import Verdict
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution, Violation
from horarios_sat.rules.base import Rule

Json = dict[str, Any]


def line(value: Json) -> str:
    # Imported here, since every run of `solve` loads this module and few want JSON.
    import json

    return json.dumps(value, ensure_ascii=False) + "\n"


def _present(**fields: Any) -> Json:
    return {key: value for key, value in fields.items() if value is not None}


def _place(source: Source | None) -> Json:
    if source is None:
        return {}
    return _present(file=source.file, sheet=source.sheet or None, line=source.line or None)


def _lesson(lesson: Placement) -> Json:
    hour, minute = divmod(lesson.start % DAY, 60)
    return _present(
        turma=lesson.section,
        dia=lesson.day,
        hor=f"{hour:02}:{minute:02}",
        dur=lesson.duration,
        sala=lesson.room,
        num=lesson.number,
    )


def _violation(violation: Violation) -> Json:
    who = violation.subject
    return _present(
        regra=violation.keyword,
        **({str(who.kind): who.name, "num": who.number} if who else {}),
        dia=violation.day,
        aulas=list(map(_lesson, violation.lessons)),
        peso=violation.weight,
        excesso=violation.excess,
    )


def of_solution(solution: Solution | None) -> Json:
    if solution is None:
        return {"turmas": None, "violadas": None, "falhas": None}
    return {
        "turmas": {name: list(map(_lesson, each)) for name, each in solution.sections.items()},
        "violadas": list(map(_violation, solution.violations)),
        "falhas": solution.cost,
    }


def of_verdict(verdict: Verdict) -> Json:
    return {
        "valid": not verdict.faults,
        "faults": [{"text": fault.message, **_place(fault.source)} for fault in verdict.faults],
        "violadas": list(map(_violation, verdict.solution.violations)),
        "falhas": verdict.cost,
    }


def of_difference(changes: Difference) -> Json:
    return {
        "moved": [{"from": _lesson(old), "to": _lesson(new)} for old, new in changes.moved],
        "added": list(map(_lesson, changes.added)),
        "removed": list(map(_lesson, changes.removed)),
        "won": list(map(_violation, changes.won)),
        "lost": list(map(_violation, changes.lost)),
        "old_falhas": changes.old_cost,
        "new_falhas": changes.new_cost,
    }


def _statement(statement: Statement, problem: Problem) -> Json:
    if isinstance(statement, Rule):
        identity = {"kind": statement.keyword}
    else:
        kind = "turma" if isinstance(statement, Section) else "grupo"
        identity = {"kind": kind, "name": statement.name}
    return {**identity, "text": describe(statement, problem), **_place(statement.source)}


def _conflict(conflict: Conflict | None) -> Json | None:
    if conflict is None:
        return None
    statements = [_statement(each, conflict.problem) for each in conflict.statements]
    return {"shortage": conflict.shortage, "minimal": conflict.minimal, "statements": statements}


def of_explanation(problem: Problem, explanation: Explanation) -> Json:
    way_out = explanation.way_out
    return {
        "status": explanation.status,
        "conflict": _conflict(explanation.conflict),
        "way_out": None if way_out is None else [_statement(each, problem) for each in way_out],
        "smallest": explanation.smallest,
    }


def of_prices(problem: Problem, prices: Sequence[Price], cost: int) -> Json:
    entries = [
        {
            "rule": _statement(price.rule, problem),
            "peso": price.rule.weight,
            **_present(cada=price.rule.per, quadratico=price.rule.squared or None),
            "exact": price.exact,
            "conflict": _conflict(price.conflict),
            "falhas": price.solution.cost if price.solution else None,
            "lost": list(map(_violation, price.lost)),
            "won": list(map(_violation, price.won)),
        }
        for price in prices
    ]
    return {"falhas": cost, "prices": entries}
