"""Verdicts, differences and explanations, in sentences."""

from collections import Counter
from collections.abc import Iterator, Sequence

from horarios_sat.analysis.cost_changes import CostChange, cost_changes
from horarios_sat.analysis.descriptions import describe, describe_reduction, lesson_count
from horarios_sat.analysis.diff import Difference
from horarios_sat.analysis.explain import Conflict, Explanation, Price
from horarios_sat.analysis.premises import Premise
from horarios_sat.model.errors import located, with_place
from horarios_sat.model.language import is_plain, plural, tr
from horarios_sat.model.names import as_sentence, counted, listed
from horarios_sat.model.parts import Section
from horarios_sat.model.placement import LeftOut
from horarios_sat.model.time_names import TimeNames
from horarios_sat.problem.check import Verdict
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Violation
from horarios_sat.problem.telling import what_happened, what_would_change
from horarios_sat.rules.base import Rule
from horarios_sat.rules.weekly import sentence_of

# Past this many statements, the sections of a conflict share one line.
_SHORT_CONFLICT = 10


def violation_text(violation: Violation, names: TimeNames) -> str:
    details = f"peso {violation.weight}"
    details += "" if violation.excess is None else f", excesso {violation.excess}"
    details += f", {names.day(violation.day)}" if violation.day else ""
    details += f", {names.some_weeks(violation.weeks)}" if violation.weeks else ""
    if violation.rule:
        return located(violation.rule.source, f"{sentence_of(violation.rule, names)} ({details})")
    what = violation.keyword
    if violation.subject:
        what = tr("{keyword} of {who}", keyword=what, who=violation.subject)
    return f"{what} ({details}): {listed(violation.lessons, 3)}"


def unmet_text(problem: Problem, violation: Violation) -> str:
    """A violation that `check` found, as what happened, what was wanted, and its cost."""
    assert violation.rule and violation.breach
    happened = as_sentence(what_happened(problem, violation.rule, violation.breach))
    return tr("{happened} Cost {cost:,}.", happened=happened, cost=violation.weight)


def change_text(problem: Problem, change: CostChange) -> str:
    """Such as "+5: Marcos would have 3 gaps in the week instead of 2."."""
    what = what_would_change(problem, change.rule, change.before, change.after)
    return f"{change.amount:+}: {as_sentence(what)}"


def left_out_lines(
    problem: Problem, lessons: Sequence[LeftOut], reasons: Sequence[str]
) -> Iterator[str]:
    """Lessons that are alike, and have the same reason, share a line."""
    alike = Counter(
        (each.section, each.duration, why) for each, why in zip(lessons, reasons, strict=True)
    )
    for (name, duration, reason), count in alike.items():
        text = tr(
            "left out: {lessons} of {length} of turma {name}, because {reason}",
            lessons=counted(count, "lesson"),
            length=problem.time_names.length(duration),
            name=name,
            reason=reason,
        )
        yield located(problem.section(name).source, text)


def verdict_lines(problem: Problem, verdict: Verdict, reasons: Sequence[str]) -> Iterator[str]:
    """`reasons` has one for each lesson that is left out."""
    names, left_out = problem.time_names, verdict.solution.left_out
    yield from map(str, verdict.faults)
    yield from left_out_lines(problem, left_out, reasons)
    yield from (
        tr("violated: {violation}", violation=violation_text(each, names))
        for each in verdict.solution.violations
    )
    outcome = counted(len(verdict.faults), "fault") if verdict.faults else tr("valid")
    if left_out:
        partial = tr("partial, with {lessons} left out", lessons=counted(len(left_out), "lesson"))
        outcome = f"{outcome}; {partial}" if verdict.faults else partial
    yield f"{outcome}; falhas: {verdict.cost}"


def difference_lines(changes: Difference, names: TimeNames) -> Iterator[str]:
    for old, new in changes.moved:
        word = tr("moved")
        yield f"{word:8} {new.section}: {old.place(names)} -> {new.place(names)}"
    for word, lessons in ((tr("added"), changes.added), (tr("removed"), changes.removed)):
        yield from (f"{word:8} {each.section}: {each.place(names)}" for each in lessons)
    for word, violations in ((tr("won"), changes.won), (tr("lost"), changes.lost)):
        yield from (f"{word:8} {violation_text(each, names)}" for each in violations)
    if changes and changes.old_cost is not None and changes.new_cost is not None:
        change = changes.new_cost - changes.old_cost
        yield f"falhas: {changes.old_cost} -> {changes.new_cost} ({change:+})"


def conflict_lines(conflict: Conflict) -> Iterator[str]:
    sentences = conflict.sentences
    sections = [each for each in conflict.statements if isinstance(each, Section)]
    if len(sentences) > _SHORT_CONFLICT and len(sections) > 1:
        time_names = conflict.problem.time_names
        lessons = counted(sum(lesson_count(each, time_names) for each in sections), "lesson")
        if any(each.is_split and not each.course for each in sections):
            lessons = tr("up to {lessons}", lessons=lessons)
        names = [with_place(each.name, each.source) for each in sections]
        summary = tr(
            "turmas {names} have {lessons}", names=listed(names, len(names)), lessons=lessons
        )
        sentences[: len(sections)] = [located(sections[0].source, summary)]
    yield from (f"  {sentence}" for sentence in sentences)
    if not conflict.minimal:
        yield tr("The search was stopped, so this conflict may not be minimal.")


def explanation_lines(problem: Problem, explanation: Explanation) -> Iterator[str]:
    conflict, way_out = explanation.conflict, explanation.way_out
    if conflict is None:
        if explanation.status == "feasible":
            yield tr("The problem is solvable.")
        else:
            yield tr("Stopped with no timetable and no conflict.")
        return
    if conflict.shortage:
        yield tr("No timetable exists: {shortage}.", shortage=conflict.shortage)
    else:
        yield tr("No timetable exists.")
    if conflict.minimal:
        yield tr("These cannot all hold; without any one, the rest can:")
    else:
        yield tr("These cannot all hold:")
    yield from conflict_lines(conflict)
    if way_out is None:
        return
    if explanation.reductions:
        yield plural(
            "The way out: with this change, the whole problem is solvable:",
            "The way out: with these {n} changes, the whole problem is solvable:",
            len(way_out),
        )
    else:
        yield plural(
            "The way out: without this, the whole problem is solvable:",
            "The way out: without these {n}, the whole problem is solvable:",
            len(way_out),
        )
    for each in way_out:
        yield f"  {located(each.source, way_out_text(each, problem, explanation))}"
    if not explanation.smallest:
        yield tr("The search was stopped, so there may be a smaller way out.")


def way_out_text(premise: Premise, problem: Problem, explanation: Explanation) -> str:
    if isinstance(premise, Section) and premise.name in explanation.reductions:
        reduced = explanation.reductions[premise.name]
        return describe_reduction(premise, reduced, problem.time_names)
    text = describe(premise, problem)
    return tr("remove this: {statement}", statement=text) if explanation.reductions else text


def price_lines(problem: Problem, prices: Sequence[Price], cost: int) -> Iterator[str]:
    if not prices:
        yield tr("No preference is violated.")
    for price in prices:
        yield _wish_text(problem, price.rule)
        if price.conflict:
            yield f"  {_refusal(price.conflict)}"
            yield from (f"  {line}" for line in conflict_lines(price.conflict))
        elif price.solution:
            yield f"  {_price_text(cost, price.solution.cost or 0, price.exact)}"
            yield from (f"    {line}" for line in _trade_lines(problem, price))
        else:
            yield "  " + tr("The search was stopped before its price was found.")


def _wish_text(problem: Problem, rule: Rule) -> str:
    sentence = sentence_of(rule, problem.time_names)
    if is_plain():
        return tr("Wanted: {wish}.", wish=sentence)
    terms = f"peso {rule.weight}" + (f"/{problem.scale}" if problem.scale > 1 else "")
    terms += f", cada {rule.per}" if rule.per else ""
    terms += ", quadratico" if rule.squared else ""
    return located(rule.source, f"{sentence} ({terms})")


def _trade_lines(problem: Problem, price: Price) -> Iterator[str]:
    """What else is lost and won when the wish is granted."""
    if is_plain():
        yield from (change_text(problem, each) for each in cost_changes(price.won, price.lost))
        return
    others = [each for each in price.won if each.rule is not price.rule]
    for word, violations in ((tr("lost"), price.lost), (tr("also won"), others)):
        yield from (f"{word}: {violation_text(each, problem.time_names)}" for each in violations)


def _refusal(conflict: Conflict) -> str:
    if conflict.shortage:
        return tr(
            "No timetable can satisfy it: {shortage}. These cannot all hold:",
            shortage=conflict.shortage,
        )
    return tr("No timetable can satisfy it. These cannot all hold:")


def _price_text(cost: int, new: int, is_exact: bool) -> str:
    figures = {"cost": cost, "new": new, "change": new - cost}
    if is_exact:
        return tr("Granting it takes falhas from {cost} to {new} ({change:+}).", **figures)
    return tr(
        "Granting it takes falhas from {cost} to {new} ({change:+}), or less: the search was "
        "stopped.",
        **figures,
    )
