"""Paints the times at which a teacher, a class or a room can, would rather not or cannot work."""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

from horarios_sat.editing.edit import Edit
from horarios_sat.editing.pins import with_adjustments
from horarios_sat.editing.rule_records import is_about_all, only_about, without_subjects
from horarios_sat.editing.times.week_cells import cells_of, with_changeovers
from horarios_sat.editing.written_times import WrittenTimes, without
from horarios_sat.formats.hor.document import Statement
from horarios_sat.formats.hor.expressions import Expression
from horarios_sat.formats.hor.project import Project
from horarios_sat.formats.hor.spelling import quoted, week_words
from horarios_sat.formats.hor.time_spelling import bracketed
from horarios_sat.model.language import tr
from horarios_sat.model.parts import Subject
from horarios_sat.model.time import Interval, merged, touches
from horarios_sat.problem.adjustments import BlockedTime
from horarios_sat.rules.times import Unavailable

Willingness = Literal["can", "rather_not", "cannot"]
# What each lesson at an unwanted time costs.
UNWANTED_WEIGHT = 3


class Stroke(NamedTuple):
    """It holds in one `week`, or for `None`, in all."""

    subject: Subject
    intervals: Sequence[Interval]
    willingness: Willingness
    week: int | None = None


def willingness_of(rule: Unavailable) -> Willingness:
    return "cannot" if rule.weight is None else "rather_not"


def time_rules_on(project: Project, subject: Subject) -> list[Unavailable]:
    """Those that close times to the subject itself or make them unwanted, with its blocks."""
    return [e for word in ("restr", "pref") for e in project.adjusted.rules_about(subject, word)]


def painted(project: Project, stroke: Stroke) -> Edit:
    """Changes nothing for anyone else, at other times or in other weeks."""
    return _Painter(project, stroke).edit()


class _Painter:
    def __init__(self, project: Project, stroke: Stroke) -> None:
        self._project = project
        self._stroke = stroke
        self._times = WrittenTimes.of(project)
        self._all_weeks = frozenset(range(1, project.problem.weeks + 1))
        self._weeks = frozenset([stroke.week]) if stroke.week else self._all_weeks
        self._cleared = with_changeovers(stroke.intervals, cells_of(project, stroke.subject))
        self._document = project.document
        self._remarks: list[str] = []

    def edit(self) -> Edit:
        rules = time_rules_on(self._project, self._stroke.subject)
        alike = [each for each in rules if willingness_of(each) == self._stroke.willingness]
        contrary = [each for each in rules if each not in alike and self._is_touched(each)]
        self._clear_blocks([e for e in contrary if self._statement_of(e).keyword == "bloqueio"])
        for rule in contrary:
            if self._statement_of(rule).keyword != "bloqueio":
                self._clear(rule)
        if self._stroke.willingness != "can":
            self._mark(alike)
        return Edit(self._document, remarks=self._remarks)

    def _statement_of(self, rule: Unavailable) -> Statement:
        statement = self._project.statement_at(rule.source)
        assert statement is not None
        return statement

    def _weeks_of(self, rule: Unavailable) -> frozenset[int]:
        return frozenset(rule.weeks or self._all_weeks)

    def _week_words(self, weeks: frozenset[int]) -> str | None:
        names = self._project.problem.time_names.weeks
        return None if weeks == self._all_weeks else week_words(sorted(weeks), names)

    def _is_touched(self, rule: Unavailable) -> bool:
        is_then = any(touches(*each, self._cleared) for each in rule.intervals)
        return is_then and not self._weeks.isdisjoint(self._weeks_of(rule))

    def _clear_blocks(self, rules: Iterable[Unavailable]) -> None:
        """A block holds in every week, so in the other weeks it becomes a plain closed time."""
        name, blocked = self._stroke.subject.name, [rule.intervals[0] for rule in rules]
        if not blocked:
            return
        self._document = with_adjustments(
            self._project,
            [BlockedTime(name, *each) for each in without(blocked, self._cleared)],
            [BlockedTime(name, *each) for each in blocked],
        )
        if others := self._all_weeks - self._weeks:
            self._add("cannot", without(blocked, without(blocked, self._cleared)), others)

    def _clear(self, rule: Unavailable) -> None:
        """Takes the stroke out of one statement, after parting the subject from any others."""
        statement, subject = self._statement_of(rule), self._stroke.subject
        everyone = [e.subjects[0] for e in self._project.problem.rules if e.source == rule.source]
        for_others = without_subjects(statement, [subject], everyone)
        own = only_about(statement, [subject]) if for_others else statement
        if for_others and is_about_all(statement.value):
            remark = tr("A rule for everyone now lists all but {name}.", name=subject.name)
            self._remarks.append(remark)
        pieces = [for_others] if for_others else []
        weeks = self._weeks_of(rule)
        if weeks - self._weeks:
            pieces.append(own.with_field("semanas", self._week_words(weeks - self._weeks)))
            own = own.with_field("semanas", self._week_words(weeks & self._weeks))
        if left := without(rule.intervals, self._cleared):
            pieces.append(own.spliced(*self._times.intervals_change(_times_of(own), left)))
        if not pieces:
            self._document = self._document.without(statement)
            return
        first, *copies = pieces
        self._document = self._document.replacing(first)
        self._document = self._document.adding(*(each.text for each in copies), after=first)

    def _mark(self, alike: Sequence[Unavailable]) -> None:
        """Adds what is not yet so in all the weeks, to a statement of the subject's if one fits."""
        held = [e for rule in alike if self._weeks <= self._weeks_of(rule) for e in rule.intervals]
        missing = without(self._stroke.intervals, held)
        if not missing:
            return
        if rule := next(filter(self._can_take_more, alike), None):
            statement = self._statement_of(rule)
            splices = self._times.intervals_change(
                _times_of(statement), [*rule.intervals, *missing]
            )
            self._document = self._document.replacing(statement.spliced(*splices))
        else:
            self._add(self._stroke.willingness, missing, self._weeks)

    def _can_take_more(self, rule: Unavailable) -> bool:
        statement = self._statement_of(rule)
        usual = UNWANTED_WEIGHT * self._project.problem.scale, 1, False
        return (
            statement.keyword != "bloqueio"
            and self._weeks_of(rule) == self._weeks
            and (rule.weight is None or (rule.weight, rule.per, rule.squared) == usual)
            and without_subjects(statement, [rule.subject]) is None
        )

    def _add(self, willingness: Willingness, at: Sequence[Interval], weeks: frozenset[int]) -> None:
        subject = self._stroke.subject
        who = f"{subject.kind}:{quoted(subject.name)}"
        times = bracketed(self._times.spelling.intervals(merged(at)))
        when = f"{times} semanas:{words}" if (words := self._week_words(weeks)) else times
        if willingness == "cannot":
            record = f"restr({who} impossiveis:{when})"
        else:
            weight = UNWANTED_WEIGHT * self._project.problem.scale
            record = f"pref({who} indesejados:{when} peso:{weight} cada:1)"
        self._document = self._document.adding(record)


def _times_of(statement: Statement) -> Expression:
    value = statement.field("impossiveis") or statement.field("indesejados")
    assert value is not None
    return value
