"""Applies a rule to the weeks: once to all of them, or to each week in turn.

A rule's own `check` and `limit` know nothing of weeks, and see one agenda or draft at a time. Weeks
in which the rule's lessons are the same are judged together, as one case that costs so many times.
"""

from collections.abc import Iterable, Sequence
from functools import partial

from horarios_sat.model.agenda import Agenda
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time_names import TimeNames
from horarios_sat.model.weeks import alike_weeks, share_a_week, tidy_weeks
from horarios_sat.network.cost import Cost
from horarios_sat.network.limits import Case
from horarios_sat.rules.base import Breach, Rule
from horarios_sat.rules.cases import CaseKey
from horarios_sat.rules.draft import Cases, Draft


def judged_weeks(rule: Rule, problem: ProblemData) -> dict[int, tuple[int, ...]]:
    """The sets of weeks that a weekly rule cannot tell apart, each by its first week."""
    sets = {tidy_weeks(rule.weeks)}
    for subject in rule.subjects:
        sets.update(*(problem.week_sets[name] for name in problem.sections_of(subject)))
        # A lunch is no gap, so its weeks matter to other rules too.
        sets.update(each.weeks for each in problem.rules_about(subject, "almoco"))
    alike = alike_weeks(problem.weeks, sets)
    return {weeks[0]: weeks for weeks in alike if share_a_week(weeks, tidy_weeks(rule.weeks))}


def weeks_of_case(rule: Rule, problem: ProblemData, week: int) -> Sequence[int]:
    """The weeks that a case stands for, given its `week`. One that is judged once has none."""
    return judged_weeks(rule, problem)[week] if week else ()


def cost_of_case(rule: Rule, problem: ProblemData, week: int) -> Cost | None:
    """The rule's cost, multiplied by the number of weeks that the case stands for."""
    cost = rule.cost
    if cost is None or not week:
        return cost
    return cost._replace(weight=cost.weight * len(weeks_of_case(rule, problem, week)))


def breaches_of(rule: Rule, agenda: Agenda) -> Iterable[Breach]:
    """The rule's direct check, over all the agenda's weeks."""
    if agenda.problem.weeks == 1:
        return rule.check(agenda)
    if not rule.is_weekly:
        return rule.check(agenda.in_weeks(tidy_weeks(rule.weeks)) if rule.weeks else agenda)
    return [
        breach._replace(case=breach.case._replace(week=week))
        for week in judged_weeks(rule, agenda.problem)
        for breach in rule.check(agenda.in_weeks((week,)))
    ]


def add_limits(rule: Rule, draft: Draft, case: Cases) -> None:
    """The rule's limits, over all the draft's weeks."""
    if draft.problem.weeks == 1:
        rule.limit(draft, case)
        return
    if rule.weeks:
        draft.note_limited_weeks()
    if not rule.is_weekly:
        rule.limit(draft.in_weeks(tidy_weeks(rule.weeks)), case)
        return

    def in_week(week: int, key: CaseKey) -> Case:
        return case(key._replace(week=week))

    for week in judged_weeks(rule, draft.problem):
        rule.limit(draft.in_weeks((week,)), partial(in_week, week))


def sentence_of(rule: Rule, names: TimeNames) -> str:
    """The rule's own sentence, with the weeks that it is limited to."""
    text = rule.describe(names)
    return f"{text} ({names.some_weeks(rule.weeks)})" if rule.weeks else text
