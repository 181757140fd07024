"""Edits of a school's shifts and their periods."""

import re
from collections.abc import Iterator, Sequence
from itertools import pairwise, product
from typing import NamedTuple

from horarios_sat.editing.edit import Edit
from horarios_sat.editing.refusals import RefusedField
from horarios_sat.editing.times.retiming import retimed
from horarios_sat.editing.times.time_changes import BellChange, MovedPeriod
from horarios_sat.editing.written_times import WrittenTimes
from horarios_sat.formats.hor.document import Document, Statement
from horarios_sat.formats.hor.project import Project
from horarios_sat.formats.hor.spelling import quoted
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import marked, spoken, tr
from horarios_sat.model.names import Spellings, listed, name_key
from horarios_sat.model.time import DAY, Interval, at, clock
from horarios_sat.school.bells import LONGEST_CHANGEOVER, part_of_day

# Stands for the shift of the periods that name none.
NO_SHIFT = ""
_PARTS = {"morning": marked("morning"), "afternoon": marked("afternoon"), "night": marked("night")}


class ShiftPeriod(NamedTuple):
    """`days` is `None` for all of them. `key` is that of its statement, if it has one yet."""

    name: str
    start: int
    end: int
    days: Sequence[int] | None = None
    is_after_recess: bool = False
    key: int | None = None

    def on(self, day: int) -> Interval | None:
        is_on = self.days is None or day in self.days
        return (at(day, 0, self.start), at(day, 0, self.end)) if is_on else None


class BellPattern(NamedTuple):
    """Periods of one length, with a recess after some and a changeover after the others."""

    start: int
    length: int
    period_count: int
    recess_after: Sequence[int] = ()
    recess: int = 0
    changeover: int = 0

    def periods(self) -> Iterator[ShiftPeriod]:
        start, is_short = self.start, 0 < self.recess <= LONGEST_CHANGEOVER
        for number in range(1, self.period_count + 1):
            needs_saying = is_short and number - 1 in self.recess_after
            yield ShiftPeriod(ordinal(number), start, start + self.length, None, needs_saying)
            start += self.length + (self.recess if number in self.recess_after else self.changeover)


def ordinal(number: int, like: str = "") -> str:
    """The name of a period, in the style of another if that is such as `1ª` or `2º tempo`."""
    if style := re.fullmatch(r"\d+([ªº°].*)", like):
        return f"{number}{style[1]}"
    if spoken() == "pt":
        return f"{number}ª"
    last_digit = 0 if 10 < number % 100 < 14 else number % 10
    return f"{number}{ {1: 'st', 2: 'nd', 3: 'rd'}.get(last_digit, 'th') }"


def period_record(period: ShiftPeriod, shift: str, days: str | None = None) -> str:
    fields = [f"{clock(period.start)}#{clock(period.end)}"]
    fields += [f"turno:{quoted(shift)}"] if shift else []
    fields += [f"dias:{days}"] if days else []
    fields += ["aposIntervalo:true"] if period.is_after_recess and shift else []
    return f"{quoted(period.name) + ':' if period.name else ''}periodo({' '.join(fields)})"


def shifts_of(project: Project) -> dict[str, list[ShiftPeriod]]:
    """Each shift's periods in the order of the day, with the earliest shift first."""
    times, spelt = WrittenTimes.of(project), Spellings()
    shifts: dict[str, list[ShiftPeriod]] = {}
    for statement in project.document.of("periodo"):
        hours, days = statement.field("hor", or_bare=True), statement.field("dias")
        recess = statement.field("aposIntervalo")
        assert hours is not None
        period = ShiftPeriod(
            statement.name or "",
            *times.hours(hours),
            times.days(days) if days else None,
            bool(recess and recess.is_word("true")),
            statement.key,
        )
        for shift in _shifts_named(statement) or [NO_SHIFT]:
            shifts.setdefault(spelt(shift), []).append(period)
    for periods in shifts.values():
        periods.sort(key=lambda each: (each.start, each.end))
    return dict(sorted(shifts.items(), key=lambda each: each[1][0].start))


def _shifts_named(statement: Statement) -> list[str]:
    value = statement.field("turno")
    return [each.name or "" for each in value.items] if value else []


def remade_shift(project: Project, shift: str, pattern: BellPattern) -> Edit:
    """Each day's third period stays its third, with its name and its days."""
    old, new = shifts_of(project)[shift], list(pattern.periods())
    refuse_past_midnight(new)
    every_day = range(1, project.problem.days + 1)
    days = [day for day in every_day if any(each.on(day) for each in old)]
    new = [e._replace(name=ordinal(n, old[0].name), days=days) for n, e in enumerate(new, 1)]
    if all(earlier.end <= later.start for earlier, later in pairwise(old)):
        for index, was in enumerate(old[: len(new)]):
            new[index] = new[index]._replace(name=was.name, days=was.days, key=was.key)
        return with_periods(project, shift, new)
    moves = []
    for day in days:
        hours = filter(None, (each.on(day) for each in old))
        for index, interval in enumerate(hours):
            moves.append(MovedPeriod(shift, interval, new[index].on(day) if new[index:] else None))
    return _followed(project, shift, _with_records(project, shift, new), moves)


def with_periods(project: Project, shift: str, periods: Sequence[ShiftPeriod]) -> Edit:
    """These become the shift's periods. Each that has a `key` is the old one of that key."""
    new = {each.key: each for each in periods}
    moves = [
        MovedPeriod(shift, interval, new[old.key].on(day) if old.key in new else None)
        for old in shifts_of(project)[shift]
        for day in range(1, project.problem.days + 1)
        if (interval := old.on(day))
    ]
    if not periods and (users := _users_of(project.document, shift)):
        names = listed(each.name or tr("a class") for each in users)
        raise InputError(tr("First give another shift to {names}.", names=names))
    return _followed(project, shift, _with_records(project, shift, periods), moves)


def with_bells_of(project: Project, other: Project) -> Edit:
    """Takes another project's periods. Each day's third period of a shift stays its third."""
    old, new = shifts_of(project), shifts_of(other)
    moves = []
    for shift, day in product(old, range(1, project.problem.days + 1)):
        after = filter(None, (each.on(day) for each in new.get(shift, ())))
        for interval in filter(None, (each.on(day) for each in old[shift])):
            moves.append(MovedPeriod(shift, interval, next(after, None)))
    texts = (each.text for each in other.document.of("periodo"))
    document = project.document.without(*project.document.of("periodo")).adding(*texts)
    return retimed(project, document, BellChange(moves), WrittenTimes.of(project))


def _followed(project: Project, shift: str, document: Document, moves: list[MovedPeriod]) -> Edit:
    shifts = shifts_of(project)
    # Beside the periods of shifts, those that have none are only names.
    are_names = shift == NO_SHIFT and len(shifts) > 1
    # A school that gives up its bells still has the lessons that have their own times.
    if are_names or not document.of("periodo") or all(each.new == each.old for each in moves):
        return Edit(document)
    unmoved = [
        MovedPeriod(other, interval, interval)
        for other in shifts.keys() - {shift, NO_SHIFT}
        for period in shifts[other]
        for interval in filter(None, map(period.on, range(1, project.problem.days + 1)))
    ]
    return retimed(project, document, BellChange([*unmoved, *moves]), WrittenTimes.of(project))


def _with_records(project: Project, shift: str, periods: Sequence[ShiftPeriod]) -> Document:
    document, spelling = project.document, WrittenTimes.of(project).spelling
    old = {each.key: each for each in shifts_of(project).get(shift, ())}

    def days_of(period: ShiftPeriod) -> str | None:
        days = period.days
        return spelling.days(days) if days and len(days) < project.problem.days else None

    last = None
    for period in periods:
        statement = document.by_key.get(period.key or 0)
        if statement and period == old[period.key]:
            del old[period.key]
        elif statement and len(_shifts_named(statement)) < 2:
            statement = _as_period(statement, old.pop(period.key), period, days_of(period))
            document = document.replacing(statement)
        else:
            known = document.by_key
            document = document.adding(period_record(period, shift, days_of(period)), after=last)
            statement = next(each for each in document.of("periodo") if each.key not in known)
        last = statement
    for key in old:
        document = _without_period(document, document.by_key[key or 0], shift)
    return document


def _as_period(
    statement: Statement, old: ShiftPeriod, new: ShiftPeriod, days: str | None
) -> Statement:
    if (new.start, new.end) != (old.start, old.end):
        hours = f"{clock(new.start)}#{clock(new.end)}"
        statement = statement.with_field("hor", hours, or_bare=True)
    if new.days != old.days:
        statement = statement.with_field("dias", days)
    if new.is_after_recess != old.is_after_recess and statement.field("turno"):
        statement = statement.with_field("aposIntervalo", "true" if new.is_after_recess else None)
    if new.name == old.name:
        return statement
    return statement.with_name(new.name) if new.name else statement.with_text(statement.value.text)


def _without_period(document: Document, statement: Statement, shift: str) -> Document:
    """A period that other shifts share is left to them."""
    value = statement.field("turno")
    if value is None or len(value.items) < 2:
        return document.without(statement)
    own = (each for each in value.items if name_key(each.name or "") == name_key(shift))
    return document.replacing(statement.spliced(*(each.removal() for each in own)))


def added_shift(project: Project, name: str, pattern: BellPattern, days: Sequence[int]) -> Edit:
    """The classes of a school that had one shift stay in it."""
    periods = [each._replace(days=days) for each in pattern.periods()]
    refuse_past_midnight(periods)
    project = with_named_shift(project)
    _refuse_bad_name(project, name)
    document, shifts = _with_records(project, name, periods), list(shifts_of(project))
    classes = [e for e in document.of("grupo") if not (e.field("turno") or e.field("divisao"))]
    if len(shifts) != 1 or not classes:
        return Edit(document)
    document = document.replacing(*(e.with_field("turno", quoted(shifts[0])) for e in classes))
    remark = tr("The classes stay in the shift {name}. Change that under Classes.", name=shifts[0])
    return Edit(document, remarks=[remark])


def with_named_shift(project: Project) -> Project:
    """Where no period has a shift, they get one, which is called after its part of the day."""
    shifts = shifts_of(project)
    if list(shifts) != [NO_SHIFT]:
        return project
    name = tr(_PARTS[part_of_day(shifts[NO_SHIFT][0].start)])
    return Project(renamed_shift(project, NO_SHIFT, name))


def renamed_shift(project: Project, shift: str, name: str) -> Document:
    if name_key(name) != name_key(shift) or not name:
        _refuse_bad_name(project, name)
    document, edited = project.document, []
    for statement in (*document.of("periodo"), *_users_of(document, shift)):
        if value := statement.field("turno"):
            own = [each for each in value.items if name_key(each.name or "") == name_key(shift)]
            edited.append(statement.spliced(*(each.replacement(quoted(name)) for each in own)))
        elif shift == NO_SHIFT:
            edited.append(statement.with_field("turno", quoted(name)))
    return document.replacing(*edited)


def _users_of(document: Document, shift: str) -> list[Statement]:
    statements = (*document.of("grupo"), *document.of("turma"))
    return [e for e in statements if name_key(shift) in map(name_key, _shifts_named(e))]


def _refuse_bad_name(project: Project, name: str) -> None:
    if not name:
        raise RefusedField("name", tr("Enter a name."))
    if name_key(name) in map(name_key, shifts_of(project)):
        raise RefusedField("name", tr("There is already a shift called {name}.", name=name))


def refuse_past_midnight(periods: Sequence[ShiftPeriod]) -> None:
    if periods[-1].end > DAY:
        raise RefusedField("count", tr("These periods would run past midnight."))
