"""A breach told as what happened, or as what a change would make happen."""

from horarios_sat.model.language import forms, plural, tr
from horarios_sat.model.parts import EVERYONE
from horarios_sat.problem.problem import Problem
from horarios_sat.rules.accounts import BreachAccount, day_or_week
from horarios_sat.rules.base import Breach, Rule
from horarios_sat.rules.weekly import weeks_of_case

_HAS = forms("{who} has {what}", "{who} have {what}")
_WOULD_HAVE = forms("{who} would have {what}", "{who} would have {what}")
_WOULD_LOSE = forms("{who} would no longer have {what}", "{who} would no longer have {what}")


def what_happened(problem: Problem, rule: Rule, breach: Breach) -> str:
    """Such as "Marcos has 3 gaps in the week (wanted: none)"."""
    return _with_wish(_HAS, problem, rule, breach)


def what_would_happen(problem: Problem, rule: Rule, breach: Breach) -> str:
    """Such as "Marcos would have 3 gaps in the week (wanted: none)"."""
    return _with_wish(_WOULD_HAVE, problem, rule, breach)


def what_would_change(
    problem: Problem, rule: Rule, before: Breach | None, after: Breach | None
) -> str:
    """How one case would change. `None` stands for a case that is not violated."""
    if after is None:
        assert before is not None
        return _with_wish(_WOULD_LOSE, problem, rule, before)
    if before is None:
        return what_would_happen(problem, rule, after)
    old, new = rule.account(before, problem), rule.account(after, problem)
    if not new.names_lessons:
        return tr(
            "{new} instead of {old}",
            new=_clause(_WOULD_HAVE, problem, rule, after, new),
            old=old.has if None in (old.number, new.number) else old.number,
        )
    # A gain is told by the lessons that stop breaking the rule.
    gone = [each for each in before.lessons if each not in after.lessons]
    if gone and after.amount < before.amount:
        return _with_wish(_WOULD_LOSE, problem, rule, before._replace(lessons=gone))
    return what_would_happen(problem, rule, after)


def _with_wish(verb: tuple[str, str], problem: Problem, rule: Rule, breach: Breach) -> str:
    account = rule.account(breach, problem)
    happened = _clause(verb, problem, rule, breach, account)
    wanted = account.wanted or rule.describe(problem.time_names)
    if rule.weight is None:
        return tr("{happened} (required: {wanted})", happened=happened, wanted=wanted)
    return tr("{happened} (wanted: {wanted})", happened=happened, wanted=wanted)


def _clause(
    verb: tuple[str, str], problem: Problem, rule: Rule, breach: Breach, account: BreachAccount
) -> str:
    names, when = problem.time_names, account.when
    weeks = weeks_of_case(rule, problem, breach.case.week)
    if 0 < len(weeks) < problem.weeks and not account.names_lessons:
        in_weeks = tr("in {weeks}", weeks=names.some_weeks(weeks))
        when = in_weeks if when in ("", day_or_week(0, names)) else f"{when}, {in_weeks}"
    what = f"{account.has} {when}".rstrip()
    if _is_about_somebody(rule, account):
        return plural(*verb, len(rule.subjects), who=rule.who, what=what)
    return plural(*verb, 1, who=tr("the timetable"), what=what)


def _is_about_somebody(rule: Rule, account: BreachAccount) -> bool:
    """A section cannot be said to have a list of lessons, which would only repeat its name."""
    if account.names_lessons:
        return rule.owner is not None and rule.owner.kind != "turma"
    return bool(rule.subjects) and EVERYONE not in rule.subjects
