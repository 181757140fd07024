"""Days and bells: the school's name, its days, its weeks and its shifts."""

import re
from collections.abc import Sequence
from itertools import pairwise

from horarios_sat.app.panels.panel import Panel, Reply, RequestFields
from horarios_sat.app.panels.time_grid import day_labels
from horarios_sat.app.work import Work
from horarios_sat.editing.edit import Edit
from horarios_sat.editing.refusals import RefusedField, one_line, time_of_day, whole_number
from horarios_sat.editing.times import days_and_weeks, shifts
from horarios_sat.editing.times.days_and_weeks import DayOrWeek, days_in_use
from horarios_sat.editing.times.shifts import NO_SHIFT, BellPattern, ShiftPeriod, shifts_of
from horarios_sat.formats.hor.spelling import quoted
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import marked, spoken, tr
from horarios_sat.model.names import listed
from horarios_sat.model.time import DAY, DAY_NAMES, clock
from horarios_sat.publish.labels import Labels
from horarios_sat.school.bells import LONGEST_CHANGEOVER

_MOST_PERIODS = 48
_FIRST_PATTERN = BellPattern(7 * 60, 50, 5, [3], 20)
_WORDS = {
    "title": marked("Days and bells"),
    "lead": marked("When bells change, lessons, pins and availability follow their periods."),
    "schoolName": marked("Name of the school"),
    "days": marked("Days"),
    "day": marked("Day"),
    "addDay": marked("Add a day"),
    "nameDays": marked("Give the days other names"),
    "useWeekdays": marked("Use the days of the week"),
    "weeks": marked("Weeks"),
    "week": marked("Week"),
    "oneWeek": marked("Every week is the same"),
    "twoWeeks": marked("Two weeks alternate, A and B"),
    "moreWeeks": marked("More weeks"),
    "addWeek": marked("Add a week"),
    "remove": marked("Remove"),
    "periods": marked("Periods"),
    "period": marked("Period"),
    "shiftName": marked("Name of the shift"),
    "starts": marked("Starts"),
    "ends": marked("Ends"),
    "addPeriod": marked("Add a period"),
    "remake": marked("Set all the periods at once"),
    "apply": marked("Apply"),
    "addShift": marked("Add a shift"),
    "removeShift": marked("Remove the shift"),
    "start": marked("First period starts at"),
    "length": marked("Minutes in a period"),
    "count": marked("Number of periods"),
    "recessAfter": marked("Recess after period"),
    "recess": marked("Minutes of recess"),
    "changeover": marked("Minutes between the others"),
    "next": marked("Next: classes"),
}


def _view(work: Work, _: RequestFields) -> Reply:
    project, problem = work.project, work.original
    names, all_shifts = problem.time_names, shifts_of(project)
    has_weekdays = problem.days <= len(DAY_NAMES) and not names.days
    weekdays = range(1, len(DAY_NAMES) + 1) if has_weekdays else ()
    return {
        "words": {key: tr(message) for key, message in _WORDS.items()},
        "name": project.problem.school_name or "",
        "weekdays": list(map(Labels(spoken()).day, weekdays)),
        "days": day_labels(project),
        "daysInUse": days_in_use(project),
        "weeks": [names.week(week) for week in range(1, problem.weeks + 1)],
        "shifts": [_shift_view(work, name, periods) for name, periods in all_shifts.items()],
        "newShift": _new_shift_view(all_shifts),
        "note": _note(work, bool(all_shifts)),
    }


def _shift_view(work: Work, name: str, periods: Sequence[ShiftPeriod]) -> Reply:
    pauses = [0, *(later.start - earlier.end for earlier, later in pairwise(periods))]
    rows = []
    for period, pause in zip(periods, pauses, strict=True):
        is_recess = pause > LONGEST_CHANGEOVER or (pause > 0 and period.is_after_recess)
        row = {
            "key": period.key,
            "name": period.name,
            "start": clock(period.start),
            "end": clock(period.end),
            "days": period.days or list(range(1, work.original.days + 1)),
            "recess": tr("Recess, {n} minutes", n=pause) if is_recess else "",
        }
        rows.append(row)
    recess_after = [index for index, row in enumerate(rows) if row["recess"]]
    pattern = BellPattern(
        periods[0].start,
        periods[0].end - periods[0].start,
        len(periods),
        recess_after,
        pauses[recess_after[0]] if recess_after else 0,
        max(pause for index, pause in enumerate(pauses) if index not in recess_after),
    )
    return {"name": name, "periods": rows, "pattern": _pattern_view(pattern)}


def _pattern_view(pattern: BellPattern) -> Reply:
    return {
        "start": clock(pattern.start),
        "length": pattern.length,
        "count": pattern.period_count,
        "recessAfter": ", ".join(map(str, pattern.recess_after)),
        "recess": pattern.recess,
        "changeover": pattern.changeover,
    }


def _new_shift_view(known: dict[str, list[ShiftPeriod]]) -> Reply:
    """Suggests the first part of the day that has no periods yet."""
    end = max((each.end for periods in known.values() for each in periods), default=0)
    parts = [(tr("morning"), 7 * 60), (tr("afternoon"), 13 * 60), (tr("night"), 19 * 60)]
    name, start = next((each for each in parts if each[1] >= end), ("", 7 * 60))
    return {"name": name, **_pattern_view(_FIRST_PATTERN._replace(start=start))}


def _note(work: Work, has_periods: bool) -> str:
    """What to know about lessons that have their own times, instead of a number of periods."""
    lists = (each.field("aulas") for each in work.project.document.of("turma"))
    if not any(item.keyword for value in lists if value for item in value.items):
        return ""
    if has_periods:
        return tr(
            "Some lessons have their own list of times. Those that start with a period follow it, "
            "but they do not take up a new period."
        )
    lessons = {lesson for each in work.original.sections for lesson in each.lessons}
    starts = sorted({start % DAY for each in lessons for start in each.starts})
    lengths = sorted({each.duration for each in lessons})
    return tr(
        "There are no periods yet: each lesson has its own list of times. They start at {starts}, "
        "and last {lengths} minutes. Add a shift to count new lessons in periods.",
        starts=listed(map(clock, starts), last="or"),
        lengths=listed(lengths, last="or"),
    )


def _name(work: Work, fields: RequestFields) -> None:
    name = one_line(fields["name"])
    work.apply(Edit(work.project.document.with_setting("nome", quoted(name) if name else None)))


def _weekdays(work: Work, fields: RequestFields) -> None:
    days = {whole_number("days", each, 1, len(DAY_NAMES)) for each in fields["days"]}
    work.apply(days_and_weeks.with_weekdays(work.project, days))


def _entries(fields: RequestFields) -> list[DayOrWeek]:
    return [DayOrWeek(each.get("was"), one_line(each.get("name", ""))) for each in fields["list"]]


def _pattern(fields: RequestFields) -> BellPattern:
    start = time_of_day("start", fields["start"])
    length = whole_number("length", fields["length"], 1, DAY)
    count = whole_number("count", fields["count"], 1, _MOST_PERIODS)
    typed = filter(None, re.split(r"[ ,;]", str(fields.get("recessAfter", ""))))
    after = [whole_number("recessAfter", each, 1, _MOST_PERIODS) for each in typed]
    recess = whole_number("recess", fields.get("recess") or 0, 0, DAY)
    changeover = whole_number("changeover", fields.get("changeover") or 0, 0, LONGEST_CHANGEOVER)
    return BellPattern(start, length, count, after, recess, changeover)


def _shift(work: Work, fields: RequestFields) -> str:
    """The shift that the request names, if the school still has it and any period that it names."""
    periods = shifts_of(work.project).get(fields["shift"], [])
    if not periods or fields.get("key") not in (None, *(each.key for each in periods)):
        raise InputError(tr("That was changed meanwhile."))
    return str(fields["shift"])


def _periods(work: Work, fields: RequestFields) -> list[ShiftPeriod]:
    return shifts_of(work.project)[_shift(work, fields)]


def _period(work: Work, fields: RequestFields) -> None:
    """Changes those of a period's name, start, end and days that the request has."""
    periods, shift = _periods(work, fields), fields["shift"]
    (old,) = (each for each in periods if each.key == fields["key"])
    new = old._replace(
        name=one_line(fields.get("name", old.name)),
        start=time_of_day("start", fields.get("start", clock(old.start))),
        end=time_of_day("end", fields.get("end", clock(old.end))),
        days=sorted(map(int, fields["days"])) if "days" in fields else old.days,
    )
    if new.end <= new.start:
        raise InputError(tr("A period must end after it starts."))
    if new.days == []:
        raise InputError(tr("Keep at least one day."))
    if shift == NO_SHIFT and not new.name:
        raise RefusedField("name", tr("Enter a name."))
    work.apply(shifts.with_periods(work.project, shift, [new if e is old else e for e in periods]))


def _add_period(work: Work, fields: RequestFields) -> None:
    periods = _periods(work, fields)
    last = max(periods, key=lambda each: each.end)
    pause = last.start - periods[-2].end if len(periods) > 1 else 0
    start = last.end + (pause if 0 < pause <= LONGEST_CHANGEOVER else 0)
    name = shifts.ordinal(len(periods) + 1, like=last.name)
    new = ShiftPeriod(name, start, start + last.end - last.start)
    shifts.refuse_past_midnight([new])
    periods.append(new._replace(days=last.days))
    work.apply(shifts.with_periods(work.project, fields["shift"], periods))


def _remove_period(work: Work, fields: RequestFields) -> None:
    kept = [each for each in _periods(work, fields) if each.key != fields["key"]]
    work.apply(shifts.with_periods(work.project, fields["shift"], kept))


def _rename_shift(work: Work, fields: RequestFields) -> None:
    shift, name = _shift(work, fields), one_line(fields["name"])
    work.apply(Edit(shifts.renamed_shift(work.project, shift, name)))


def _add_shift(work: Work, fields: RequestFields) -> None:
    project, name = work.project, one_line(fields["name"])
    work.apply(shifts.added_shift(project, name, _pattern(fields), days_in_use(project)))


def _remake_shift(work: Work, fields: RequestFields) -> None:
    work.apply(shifts.remade_shift(work.project, _shift(work, fields), _pattern(fields)))


def _remove_shift(work: Work, fields: RequestFields) -> None:
    work.apply(shifts.with_periods(work.project, _shift(work, fields), []))


def _days(work: Work, fields: RequestFields) -> None:
    work.apply(days_and_weeks.with_days(work.project, _entries(fields)))


def _weeks(work: Work, fields: RequestFields) -> None:
    work.apply(days_and_weeks.with_weeks(work.project, _entries(fields)))


BELLS = Panel(
    _view,
    {
        "name": _name,
        "weekdays": _weekdays,
        "days": _days,
        "weeks": _weeks,
        "add_shift": _add_shift,
        "remake_shift": _remake_shift,
        "rename_shift": _rename_shift,
        "remove_shift": _remove_shift,
        "period": _period,
        "add_period": _add_period,
        "remove_period": _remove_period,
    },
)
