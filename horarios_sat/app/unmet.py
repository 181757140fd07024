"""The tab of preferences not met: their costs by rule and by teacher, and each case."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from horarios_sat.app.rendering import render
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.names import keyword_key
from horarios_sat.problem.solution import Violation
from horarios_sat.publish.publication import Publication
from horarios_sat.reports.sentences import violation_text

# More than these at once would slow a browser down.
VIOLATIONS_SHOWN = 200


class CostRow(NamedTuple):
    """The violations of one rule, or of one teacher's wishes."""

    name: str
    cases: int
    cost: int


def unmet_preferences(publication: Publication, project: Project) -> str:
    violations, names = publication.verdict.solution.violations, publication.problem.time_names
    rule_index = {id(rule): index for index, rule in enumerate(publication.problem.rules)}
    dearest = sorted(violations, key=lambda each: -each.weight)[:VIOLATIONS_SHOWN]
    return render(
        "violations.html",
        tables=[by_rule(publication, violations), by_teacher(publication, violations)],
        cases=[(violation_text(each, names), rule_index[id(each.rule)]) for each in dearest],
        most=VIOLATIONS_SHOWN,
    )


def by_rule(publication: Publication, violations: Sequence[Violation]) -> list[CostRow]:
    return _cost_rows([(publication.labels.broken_rule(each), each) for each in violations], ())


def by_teacher(publication: Publication, violations: Sequence[Violation]) -> list[CostRow]:
    """Teachers who lose nothing are listed too, since unfairness shows only beside them."""
    own = [(e.subject.name, e) for e in violations if e.subject and e.subject.kind == "prof"]
    return _cost_rows(own, publication.problem.professors)


def _cost_rows(named: Sequence[tuple[str, Violation]], others: Sequence[str]) -> list[CostRow]:
    """A row for each name, the dearest first. The `others` get one even with no violation."""
    cases, costs = Counter(dict.fromkeys(others, 0)), Counter[str]()
    for name, violation in named:
        cases[name] += 1
        costs[name] += violation.weight
    rows = [CostRow(name, count, costs[name]) for name, count in cases.items()]
    return sorted(rows, key=lambda each: (-each.cost, keyword_key(each.name)))
