"""Verdicts, differences and explanations, in sentences."""

from collections import Counter
from collections.abc import Iterator, Sequence

from horarios_sat.analysis.descriptions import describe, describe_reduction, lesson_count
from horarios_sat.analysis.diff import Difference
from horarios_sat.analysis.explain import Conflict, Explanation, Price
from horarios_sat.analysis.premises import Premise
from horarios_sat.model.errors import located
from horarios_sat.model.language import plural, tr
from horarios_sat.model.names import counted, listed
from horarios_sat.model.parts import Section
from horarios_sat.model.placement import LeftOut
from horarios_sat.model.time_names import TimeNames
from horarios_sat.problem.check import Verdict
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Violation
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
        names = [s.name + (f" ({s.source.within_file})" if s.source else "") for s in sections]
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
    names = problem.time_names
    if not prices:
        yield tr("No preference is violated.")
    for price in prices:
        rule = price.rule
        terms = f"peso {rule.weight}" + (f"/{problem.scale}" if problem.scale > 1 else "")
        terms += f", cada {rule.per}" if rule.per else ""
        terms += ", quadratico" if rule.squared else ""
        yield located(rule.source, f"{sentence_of(rule, names)} ({terms})")
        if price.conflict:
            yield f"  {_refusal(price.conflict)}"
            yield from (f"  {line}" for line in conflict_lines(price.conflict))
        elif price.solution:
            yield f"  {_price_text(cost, price.solution.cost or 0, price.exact)}"
            others = [each for each in price.won if each.rule is not price.rule]
            for word, violations in ((tr("lost"), price.lost), (tr("also won"), others)):
                yield from (f"    {word}: {violation_text(each, names)}" for each in violations)
        else:
            yield "  " + tr("The search was stopped before its price was found.")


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
