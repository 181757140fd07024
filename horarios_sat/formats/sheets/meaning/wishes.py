"""Rows of availability and of limits, as rules."""

import re
from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import pairwise
from typing import Any, TypedDict

from horarios_sat.formats.sheets.meaning.bells import shift_key
from horarios_sat.formats.sheets.meaning.draft import ProblemDraft
from horarios_sat.formats.sheets.meaning.hours import SchoolHours
from horarios_sat.formats.sheets.meaning.shapes import windows_in
from horarios_sat.formats.sheets.meaning.who import subjects_in
from horarios_sat.formats.sheets.tables.rows import Row
from horarios_sat.formats.sheets.text import amounts
from horarios_sat.formats.sheets.text.legends import Sense, sense_in
from horarios_sat.formats.sheets.text.remarks import clauses
from horarios_sat.formats.sheets.text.windows import DaySpan
from horarios_sat.formats.sheets.text.words import CellError, meaning_of, plain, quoted, says
from horarios_sat.model.errors import Source
from horarios_sat.model.language import tr
from horarios_sat.model.parts import DOUBLE, Subject
from horarios_sat.model.time import DAY, Interval, day_of, merged, touches
from horarios_sat.rules.base import Rule
from horarios_sat.rules.gaps import EarlyStart, GapsPerDay, GapsPerWeek
from horarios_sat.rules.load import DaysPerWeek, LongestStretch, MinutesPerDay
from horarios_sat.rules.staffing import WeeklyLoad
from horarios_sat.rules.times import Preference, Unavailable
from horarios_sat.rules.windows import MinutesWithin
from horarios_sat.school.bells import SHIFTS

_SITUATIONS: dict[Sense, str] = {
    "cannot": "nao pode|impossivel|indisponivel|fechada|folga|cannot|can't|unavailable|closed",
    "avoid": "prefere nao|evitar|indesejado|prefers? not|avoid|unwanted",
    "can": "so pode|somente|disponivel|only|can only|available",
}
_NO_RESTRICTION = r"nao|nenhuma?|sem restric\w+|no|none"
_ALWAYS = "todos|todas|total|integral|livre|qualquer( dia| horario)?|any|all|always"
_DAYS = {"max_days": "most", "min_days": "least"}
_LENGTHS: dict[str, tuple[Callable[..., Rule], str]] = {
    "max_daily": (MinutesPerDay, "most"),
    "max_lessons": (MinutesPerDay, "most"),
    "min_daily": (MinutesPerDay, "least"),
    "min_lessons": (MinutesPerDay, "least"),
    "max_weekly_lessons": (WeeklyLoad, "most"),
    "min_weekly_lessons": (WeeklyLoad, "least"),
    "stretch": (LongestStretch, "most"),
    "daily_gaps": (GapsPerDay, "most"),
    "weekly_gaps": (GapsPerWeek, "most"),
}


class _CostFields(TypedDict):
    weight: int | None
    per: int | None
    squared: bool


def _situation(text: str) -> Sense:
    if sense := meaning_of(text, _SITUATIONS):
        return sense
    raise CellError(
        tr(
            "{text} is not: não pode, prefere não, só pode (cannot, prefers not, only)",
            text=quoted(text),
        )
    )


class Wishes:
    """Gathers rows of availability and limits. With `in_school`, a bare number counts lessons."""

    def __init__(self, draft: ProblemDraft, in_school: bool) -> None:
        self._draft = draft
        self._in_school = in_school
        self._periods = merged(draft.hours.bells.periods)
        self._rules: list[Rule] = []
        # Several rows of "only" add up to what is open.
        self._open: dict[
            tuple[Subject, int | None, int | None, bool], tuple[Source, list[Interval]]
        ] = {}

    def rules(self) -> list[Rule]:
        rules = list(self._rules)
        for (subject, weight, per, squared), (source, intervals) in self._open.items():
            edges = pairwise([(0, 0), *merged(intervals), (self._draft.days * DAY, 0)])
            closed = [(before[1], after[0]) for before, after in edges if before[1] < after[0]]
            rules.append(
                Unavailable(subject, closed, weight=weight, per=per, squared=squared, source=source)
            )
        return rules

    def read(self, row: Row) -> None:
        said = [*self._senses(row), *self._remarks(row)]
        limits = [field for field in (*_DAYS, *_LENGTHS, "early") if row.text(field)]
        for subject in subjects_in(row, self._draft) if said or limits else ():
            for sense, field, times in said:
                self._availability(
                    row.with_cells({field: row.cell(field).with_text(times)}), subject, sense, field
                )
            if row.get("early", amounts.yes_or_no):
                self._rules.append(
                    EarlyStart(subject, **_cost(row, self._period(subject)), source=row.source)
                )
            self._rules += (
                self._limit(row, subject, field) for field in limits if field != "early"
            )

    def _remarks(self, row: Row) -> Iterator[tuple[Sense, str, str]]:
        """Yields the remarks that are about availability, and warns of the others."""
        for sense, times in clauses(row.text("remark"), None):
            with suppress(CellError):
                if sense and times and self._draft.hours.windows(times):
                    yield sense, "remark", times
                    continue
            cause = tr(
                "this remark is not read: {text}. One that is: Não pode sexta de manhã",
                text=quoted(times or row.text("remark")),
            )
            row.cell("remark").warn(cause)

    def _senses(self, row: Row) -> Iterator[tuple[Sense, str, str]]:
        """For each thing that the row says: its sense, its field and the text of its times."""
        when = "times", row.typed("times")
        timed = [field for field in ("times", "day", "start") if field in row.cells]
        if "kind" in row.cells:
            if not any(map(row.text, (*timed, "shift"))):
                raise row.error("times", tr("this cell needs a value"))
            yield row.required("kind", _situation), *when
            return
        answered = False
        for sense in _SITUATIONS:
            text = row.text(sense)
            if timed and says("sim|s|x|yes|y", text):
                answered = True
                yield sense, *when
            elif timed and says("nao|n|no", text):
                answered = True
                if sense == "can":
                    yield "cannot", *when
            elif text and not says(_ALWAYS if sense == "can" else _NO_RESTRICTION, text):
                yield from ((said or sense, sense, times) for said, times in clauses(text, sense))
        if any(map(row.text, timed)) and not answered:
            titled = next(filter(None, (sense_in(each.text) for each in row.captions)), None)
            if titled not in ("cannot", "avoid"):
                cause = tr(
                    "are these the times that one can, or cannot? "
                    "Add a column Situação, with não pode or só pode"
                )
                raise row.cell(timed[0])._replace(row=0).error(cause)
            yield titled, *when

    def _availability(self, row: Row, subject: Subject, sense: Sense, field: str) -> None:
        draft, hours = self._draft, self._draft.hours_of(subject)
        if (shift := shift_key(row.text("shift"))) in SHIFTS and field == "times":
            hours = hours.counting_in([shift])
        windows = _windows(row, hours, field, shift)
        intervals = hours.bells.intervals(windows, range(1, draft.days + 1))
        intervals = [interval for interval in intervals if interval[0] < draft.days * DAY]
        cost = _cost(row, 1, 1 if sense == "avoid" else None)
        if sense == "cannot" and cost["weight"] is not None and field == "times":
            raise row.error(
                "weight", tr("what cannot be has no weight; clear it, or write prefere não")
            )
        if sense == "can" and any(window.end is None for window in windows):
            raise row.error(field, tr("say when the open time ends too, as in seg 8h-10h"))
        if self._periods and not any(touches(*each, self._periods) for each in intervals):
            row.cell(field).warn(tr("no period falls in these times"))
        warn_if_ambiguous(hours, row, subject)
        if sense == "avoid":
            self._rules.append(Preference(subject, intervals, **cost, source=row.source))
        elif sense == "cannot":
            self._rules.append(Unavailable(subject, intervals, source=row.source))
        else:
            soft = (
                (cost["weight"], cost["per"], cost["squared"])
                if field == "times"
                else (None, None, False)
            )
            self._open.setdefault((subject, *soft), (row.source, []))[1].extend(intervals)

    def _limit(self, row: Row, subject: Subject, field: str) -> Rule:
        if field in _DAYS:
            days: dict[str, Any] = {_DAYS[field]: row.required(field, amounts.whole)}
            return DaysPerWeek(subject, **days, **_cost(row, 1), source=row.source)
        text, (rule, bound) = row.text(field), _LENGTHS[field]
        lessons = amounts.in_lessons(text)
        is_titled = (
            re.search(amounts.LESSON_UNIT, plain(row.cell(field).title)) and "gaps" not in field
        )
        bare = amounts.number(text)
        if bare is not None and (
            field.endswith("lessons") or (bare < 10 and (self._in_school or is_titled))
        ):
            lessons = bare
        cost = _cost(row, self._period(subject), in_minutes=lessons is None)
        if rule is WeeklyLoad:
            return self._weekly_load(row, subject, field, lessons, cost)
        if lessons is None:
            return rule(
                subject, **{bound: row.required(field, amounts.minutes)}, **cost, source=row.source
            )
        bells = self._draft.hours.bells
        if not bells.all:
            raise row.error(
                field, tr("periods can be counted only where a sheet gives their hours")
            )
        lengths = self._lengths(subject)
        minutes = lessons * (max(lengths) if bound == "most" else min(lengths))
        if lessons * (max(lengths) - min(lengths)) >= min(lengths):
            row.cell(field).warn(
                tr("periods differ in length, so this is read as {n} minutes", n=minutes)
            )
        if rule is LongestStretch:
            minutes += max(0, lessons - 1) * bells.changeover
        if rule is MinutesPerDay and bells.changeover:
            # The changeover within a double is no teaching.
            week = [[each for each in self._periods if day_of(each[0]) == d] for d in bells.days]
            rule = partial(MinutesWithin, windows=week)
        return rule(subject, **{bound: minutes}, **cost, source=row.source)

    def _weekly_load(
        self, row: Row, subject: Subject, field: str, lessons: int | None, cost: _CostFields
    ) -> Rule:
        if subject.kind != "prof":
            raise row.error(field, tr("only a teacher has a weekly load"))
        bound = _LENGTHS[field][1]
        if lessons is None:
            limit: dict[str, Any] = {bound: row.required(field, amounts.minutes)}
            return WeeklyLoad(subject, **limit, **cost, source=row.source)
        own = (each for section in self._draft.members[subject] for each in section.lessons)
        lengths = {each.minutes // (2 if DOUBLE in each.tags else 1) for each in own} or {1}
        if not self._in_school and self._periods:
            lengths = set(self._lengths(subject))
        limit = {bound: lessons * (max(lengths) if bound == "most" else min(lengths))}
        if len(lengths) > 1:
            row.cell(field).warn(
                tr("periods differ in length, so this is read as {n} minutes", n=limit[bound])
            )
        return WeeklyLoad(subject, **limit, **cost, source=row.source)

    def _lengths(self, subject: Subject) -> Sequence[int]:
        starts, bells = self._draft.starts_of(subject), self._draft.hours.bells
        return [b - a for a, b in bells.periods if a in starts] or [bells.usual_length() or 1]

    def _period(self, subject: Subject) -> int:
        return max(self._lengths(subject))


def warn_if_ambiguous(hours: SchoolHours, row: Row, subject: Subject) -> None:
    if hours.was_ambiguous:
        cause = tr(
            "{subject} has lessons in several shifts, "
            "so a period's number is read in each; name the shift",
            subject=subject,
        )
        row.anchor.grid.warnings.add(row.anchor.grid.place, cause)


def _windows(row: Row, hours: SchoolHours, field: str, shift: str) -> list[DaySpan]:
    if field == "times" and not row.text(field):
        text = "-".join(filter(None, (row.text("start"), row.text("end"))))
        text = text or (row.text("shift") if shift in SHIFTS else "")
        row = row.with_cells({field: row.cell("start").with_text(text)})
    return windows_in(row, hours, field) or []


def _cost(row: Row, unit: int, weight: int | None = None, in_minutes: bool = False) -> _CostFields:
    """The row's weight and unit. `Cada` is `sim`, `1 aula`, or a number in the limit's unit."""
    given, text = row.get("weight", amounts.whole), row.text("per")
    if given is not None:
        weight = given
    squared = bool(row.get("squared", amounts.yes_or_no))
    per = None
    if says("sim|yes|x|aula|lesson|janela|dia", text) or (squared and not text):
        per = unit
    elif text and not says("nao|no", text):
        lessons = amounts.in_lessons(text)
        is_length = in_minutes and unit > 1 and lessons is None and text != "1"
        per = (
            row.required("per", amounts.minutes)
            if is_length
            else unit * row.required("per", amounts.lesson_count)
        )
    if per == 0:
        raise row.error("per", tr("this must be 1 or more"))
    if per and weight is None:
        raise row.error("weight", tr("Cada and Quadrático need a Peso"))
    return {"weight": weight, "per": per, "squared": squared}
