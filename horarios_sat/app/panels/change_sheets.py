"""The sheets that tell each teacher and each class what changed, beside their new week."""

from collections.abc import Collection, Sequence
from typing import NamedTuple

from horarios_sat.analysis.meetings import ClassMeeting, meetings_of
from horarios_sat.analysis.week_changes import ChangedWeek, changed_weeks
from horarios_sat.app.work import Work
from horarios_sat.formats.hor.versions import Version, bell_hours
from horarios_sat.model.language import tr
from horarios_sat.model.parts import Subject
from horarios_sat.model.time import Interval, touches
from horarios_sat.publish.bell_changes import bell_change_text, differing_periods
from horarios_sat.publish.meeting_words import ChangeText, MeetingWords
from horarios_sat.publish.publication import Publication


class SheetLesson(NamedTuple):
    name: str
    details: str
    is_changed: bool


class SheetRow(NamedTuple):
    """One period of a week, with the lessons of each day."""

    heading: Sequence[str]
    days: Sequence[Sequence[SheetLesson]]


class ChangeSheet(NamedTuple):
    name: str
    changes: Sequence[ChangeText]
    rows: Sequence[SheetRow]


class ChangeSheets(NamedTuple):
    """A sheet for each of the chosen `readers` whose week changed, and the names of the others.

    `readers` has a label for each value that `whose` may have. `bells` says how they changed.
    """

    caption: str
    subtitle: str
    bells: str
    days: Sequence[str]
    changed: Sequence[ChangeSheet]
    unchanged: Sequence[str]
    readers: dict[str, str]
    whose: str


def change_sheets(
    work: Work, old: Version, new: Version, whose: str, is_current: bool
) -> ChangeSheets:
    """`whose` is `prof`, `grupo`, one of them with `:NAME` after it, or empty for everyone.

    `is_current` says that the new one is the timetable being worked on, rather than a saved one.
    """
    problem, publication = work.original, work.checked.publication
    before, after = (meetings_of(problem, each.timetable, each.teaching) for each in (old, new))
    # A part's lessons are on its class's sheet.
    weeks = [
        each
        for each in changed_weeks(before, after)
        if each.subject.kind == "prof" or not problem.divisions.wholes_of(each.subject.name)
    ]
    readers = {"": tr("Everyone"), "prof": tr("All teachers"), "grupo": tr("All classes")}
    readers |= {_key(each.subject): each.subject.name for each in weeks}
    whose = whose if whose in readers else ""
    weeks = [each for each in weeks if whose in ("", each.subject.kind, _key(each.subject))]
    days = [*publication.days, *sorted({each.day for each in after} - {*publication.days})]
    words = MeetingWords(publication)
    subtitle = tr("Changes since {old}", old=old.name)
    if not is_current:
        subtitle = tr("Changes from {old} to {new}", old=old.name, new=new.name)
    today = bell_hours(work.project)
    old_bells, new_bells = old.bells or today, new.bells or today
    bells = bell_change_text(old_bells, new_bells)
    if old_bells != today or new_bells != today:
        caution = tr("All times here are by the present bells.")
        bells = f"{bells} {caution}".lstrip()
    moved = differing_periods(new_bells, old_bells)

    def is_changed(week: ChangedWeek) -> bool:
        return bool(week.changes) or any(touches(*each.hours, moved) for each in week.meetings)

    return ChangeSheets(
        publication.caption if is_current else publication.dateline,
        subtitle,
        bells,
        list(map(publication.day, days)),
        [_sheet(publication, words, each, days) for each in weeks if is_changed(each)],
        [each.subject.name for each in weeks if not is_changed(each)],
        readers,
        whose,
    )


def _key(subject: Subject) -> str:
    return f"{subject.kind}:{subject.name}"


def _sheet(
    publication: Publication, words: MeetingWords, week: ChangedWeek, days: Sequence[int]
) -> ChangeSheet:
    reader, changed = week.subject, {each for change in week.changes for each in change.after}
    cells: dict[tuple[Interval, int], list[SheetLesson]] = {}
    for each in week.meetings:
        lesson = SheetLesson(each.title, words.details(each, reader), each in changed)
        cells.setdefault((each.hours, each.day), []).append(lesson)
    rows = [
        SheetRow(publication.period(*hours), [cells.get((hours, day), ()) for day in days])
        for hours in _hours(publication, week.meetings)
    ]
    return ChangeSheet(reader.name, [words.change(each, reader) for each in week.changes], rows)


def _hours(publication: Publication, meetings: Collection[ClassMeeting]) -> list[Interval]:
    """The times of the meetings, and the school's periods that lie between them."""
    hours = {each.hours for each in meetings}
    if not hours:
        return []
    (first, _), (last, _) = min(hours), max(hours)
    periods = publication.problem.time_names.periods
    return sorted(hours | {(each.start, each.end) for each in periods if first < each.start < last})
