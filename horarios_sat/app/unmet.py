"""The tab of preferences not met: their costs by rule and by teacher, and each case."""

from collections import Counter
from collections.abc import Sequence
from typing import NamedTuple

from horarios_sat.app.places import place_of
from horarios_sat.app.rendering import render
from horarios_sat.formats.hor.aim_reader import aim_called
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.language import marked, tr
from horarios_sat.model.names import keyword_key
from horarios_sat.problem.solution import Violation
from horarios_sat.publish.publication import Publication
from horarios_sat.reports.sentences import unmet_text
from horarios_sat.rules.base import Rule

# More than these at once would slow a browser down.
_CASES_SHOWN = 200
_WEEKS_ADD_UP = marked(
    "The costs of the {n} weeks add up, so what happens in every week counts {n} times."
)


class CostRow(NamedTuple):
    """The violations of one kind of rule, or of one teacher's wishes."""

    name: str
    cases: int
    cost: int


class UnmetCase(NamedTuple):
    """`rule` is an index into the problem's rules. `place` and `entry` lead to its statement."""

    text: str
    rule: int
    title: str
    place: str | None
    entry: int | None


def unmet_preferences(publication: Publication, project: Project) -> str:
    problem, violations = publication.problem, publication.verdict.solution.violations
    rule_index = {id(rule): index for index, rule in enumerate(problem.rules)}

    def case_of(violation: Violation) -> UnmetCase:
        rule = _rule_of(violation)
        statement = project.statement_at(rule.source)
        place, entry = (place_of(statement), statement.key) if statement else (None, None)
        text = unmet_text(problem, violation)
        return UnmetCase(text, rule_index[id(rule)], _title(rule, project), place, entry)

    by_rule = [(_title(_rule_of(each), project), each) for each in violations]
    by_teacher = [(e.subject.name, e) for e in violations if e.subject and e.subject.kind == "prof"]
    dearest = sorted(violations, key=lambda each: -each.weight)[:_CASES_SHOWN]
    return render(
        "violations.html",
        # Teachers who lose nothing are listed too, since unfairness shows only beside them.
        tables=[_cost_rows(by_rule, ()), _cost_rows(by_teacher, problem.professors)],
        cases=list(map(case_of, dearest)),
        most=_CASES_SHOWN,
        weeks_note=tr(_WEEKS_ADD_UP, n=problem.weeks) if problem.weeks > 1 else "",
    )


def _rule_of(violation: Violation) -> Rule:
    assert violation.rule, "only a solution that was read from a file lacks its rules"
    return violation.rule


def _title(rule: Rule, project: Project) -> str:
    """That of the aim that the rule comes from, or else its own."""
    statement = project.statement_at(rule.source)
    aim = aim_called(statement.keyword) if statement else None
    return tr((aim or rule).form.title)


def _cost_rows(named: Sequence[tuple[str, Violation]], others: Sequence[str]) -> list[CostRow]:
    """A row for each name, the dearest first. The `others` get one even with no violation."""
    cases, costs = Counter(dict.fromkeys(others, 0)), Counter[str]()
    for name, violation in named:
        cases[name] += 1
        costs[name] += violation.weight
    rows = [CostRow(name, count, costs[name]) for name, count in cases.items()]
    return sorted(rows, key=lambda each: (-each.cost, keyword_key(each.name)))
