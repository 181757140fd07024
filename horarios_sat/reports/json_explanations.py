"""The answers of `explain`, as JSON."""

from collections.abc import Sequence

from horarios_sat.analysis.descriptions import describe
from horarios_sat.analysis.explain import Conflict, Explanation, Price
from horarios_sat.analysis.premises import Premise
from horarios_sat.model.parts import Section
from horarios_sat.problem.problem import Problem
from horarios_sat.reports.json_output import Json, of_source, of_violation, present
from horarios_sat.reports.sentences import way_out_text
from horarios_sat.rules.base import Rule


def _premise(premise: Premise, problem: Problem) -> Json:
    if isinstance(premise, Rule):
        identity = {"kind": premise.keyword}
    else:
        kind = "turma" if isinstance(premise, Section) else "grupo"
        identity = {"kind": kind, "name": premise.name}
    return {**identity, "text": describe(premise, problem), **of_source(premise.source)}


def _conflict(conflict: Conflict | None) -> Json | None:
    if conflict is None:
        return None
    statements = [_premise(each, conflict.problem) for each in conflict.statements]
    return {"shortage": conflict.shortage, "minimal": conflict.minimal, "statements": statements}


def _change(premise: Premise, problem: Problem, explanation: Explanation) -> Json:
    entry = _premise(premise, problem) | {"text": way_out_text(premise, problem, explanation)}
    if isinstance(premise, Section) and (reduced := explanation.reductions.get(premise.name)):
        entry["fewer_minutes"] = premise.load_range[0] - reduced.load_range[0]
    return entry


def of_explanation(problem: Problem, explanation: Explanation) -> Json:
    way_out = None
    if explanation.way_out is not None:
        way_out = [_change(each, problem, explanation) for each in explanation.way_out]
    return {
        "status": explanation.status,
        "conflict": _conflict(explanation.conflict),
        "way_out": way_out,
        "smallest": explanation.smallest,
    }


def of_prices(problem: Problem, prices: Sequence[Price], cost: int) -> Json:
    entries = [
        {
            "rule": _premise(price.rule, problem),
            "peso": price.rule.weight,
            **present(cada=price.rule.per, quadratico=price.rule.squared or None),
            "exact": price.exact,
            "conflict": _conflict(price.conflict),
            "falhas": price.solution.cost if price.solution else None,
            "lost": list(map(of_violation, price.lost)),
            "won": list(map(of_violation, price.won)),
        }
        for price in prices
    ]
    return {"falhas": cost, "prices": entries}
