"""The panel of cover for absent teachers. It changes nothing in the school."""

import json
from collections.abc import Iterator, Mapping, Sequence
from datetime import date
from typing import NamedTuple

from horarios_sat.analysis.cover import Substitute, Vacancy, vacancies
from horarios_sat.analysis.meetings import ClassMeeting, meetings_of
from horarios_sat.app.panels.kept_cover import DayCover, keep_cover, kept_cover
from horarios_sat.app.panels.panel import Panel, Reply, RequestFields
from horarios_sat.app.rendering import render
from horarios_sat.app.work import Work
from horarios_sat.model.language import marked, plural, tr
from horarios_sat.model.names import keyword_key
from horarios_sat.publish.dates import parse_date
from horarios_sat.publish.meeting_words import MeetingWords, all_named
from horarios_sat.publish.school_days import next_school_day

_WORDS = {
    "cover": marked("Cover"),
    "about": marked("Choose who is absent, and see who is free. The timetable does not change."),
    "no_timetable": marked("There is no timetable yet."),
    "flawed": marked("The current timetable is not ready. {flaw}."),
    "date": marked("Date"),
    "day": marked("Day"),
    "week": marked("Week"),
    "absent": marked("Absent"),
    "no_lessons": marked("No lesson needs cover on this day."),
    "nobody_free": marked("Nobody is free then."),
    "nobody": marked("Nobody yet"),
    "others": marked("Others who are free ({n})"),
    "present": marked("Also in this lesson: {names}"),
    "elsewhere": marked("Covers another lesson then"),
    "sheet": marked("Cover sheet"),
    "time": marked("Time"),
    "lesson": marked("Lesson"),
    "room": marked("Room"),
    "substitute": marked("Covered by"),
    "print": marked("Print the cover sheet"),
}


class CoverOffer(NamedTuple):
    """Someone who is free for a lesson, unless they were picked for another at that time."""

    name: str
    reasons: str
    that_day: str
    is_taken: bool


class CoverLine(NamedTuple):
    """A lesson to cover, in words. The page names it by its `key`."""

    key: str
    hours: str
    lesson: str
    rooms: str
    absent: str
    present: str
    offers: Sequence[CoverOffer]
    picked: str


def _view(work: Work, query: RequestFields) -> Reply:
    """Without a `day` or a `week`, it is that of the `date`. See `_chosen_cover` for the rest."""
    if not work.step.lessons:
        return {"html": render("cover.html", _WORDS, publication=None)}
    problem, publication = work.original, work.checked.publication
    asked = parse_date(query["date"]) if query.get("date") else date.today()
    days = [day for day in publication.days if str(day) == query.get("day")] or publication.days
    week = next((n for n in range(1, problem.weeks + 1) if str(n) == query.get("week")), None)
    when = next_school_day(problem, asked, days, week)
    teachers = sorted(work.project.contents.professors, key=keyword_key)
    cover = _chosen_cover(work, when.date, query)
    absent = set(teachers).intersection(cover.absent)
    meetings = meetings_of(problem, work.checked.verdict.solution)
    found = vacancies(work.project, meetings, absent, when.day, when.week)
    picks = _possible_picks(found, cover.picks)
    words = MeetingWords(publication)
    html = render(
        "cover.html",
        _WORDS,
        publication=publication,
        when=when,
        teachers=teachers,
        absent=absent,
        lines=[_line(words, each, absent, picks) for each in found],
    )
    return {"html": html}


def _chosen_cover(work: Work, day: date, query: RequestFields) -> DayCover:
    """Adds the query's choices to those kept for the date. They are no step to undo.

    `absent` and `present` are lists of names, and `picks` has names by lessons' keys, all in JSON.
    """
    kept = kept_cover(work, day)
    absent = {*kept.absent, *map(str, json.loads(query.get("absent", "[]")))}
    absent.difference_update(json.loads(query.get("present", "[]")))
    cover = DayCover(absent, {**kept.picks, **dict(json.loads(query.get("picks", "{}")))})
    if cover != kept:
        keep_cover(work, day, cover)
    return cover


def _key(meeting: ClassMeeting) -> str:
    return f"{meeting.start} {meeting.section}"


def _possible_picks(found: Sequence[Vacancy], wanted: Mapping[str, str]) -> dict[ClassMeeting, str]:
    """A pick is dropped if the teacher is no longer free, or would be in two places at once."""
    picks: dict[ClassMeeting, str] = {}
    for meeting, substitutes in found:
        name = wanted.get(_key(meeting), "")
        if any(each.name == name for each in substitutes) and not _is_taken(name, meeting, picks):
            picks[meeting] = name
    return picks


def _is_taken(name: str, meeting: ClassMeeting, picks: Mapping[ClassMeeting, str]) -> bool:
    others = (other for other, picked in picks.items() if picked == name and other is not meeting)
    return any(other.start < meeting.end and meeting.start < other.end for other in others)


def _line(
    words: MeetingWords, vacancy: Vacancy, absent: set[str], picks: Mapping[ClassMeeting, str]
) -> CoverLine:
    meeting = vacancy.meeting
    offers = [
        CoverOffer(
            each.name,
            " · ".join(_reasons(words, each, meeting)),
            _day_of(words, each),
            _is_taken(each.name, meeting, picks),
        )
        for each in vacancy.substitutes
    ]
    return CoverLine(
        _key(meeting),
        words.hours(meeting.start, meeting.end),
        words.lesson(meeting),
        all_named(meeting.rooms),
        all_named(meeting.professors & absent),
        all_named(meeting.professors - absent),
        offers,
        picks.get(meeting, ""),
    )


def _reasons(words: MeetingWords, substitute: Substitute, meeting: ClassMeeting) -> Iterator[str]:
    if substitute.knows_course:
        yield tr("Teaches {subject}", subject=meeting.title)
    if substitute.groups:
        classes = words.classes(substitute.groups)
        yield plural(
            "Knows class {names}", "Knows classes {names}", len(classes), names=all_named(classes)
        )


def _day_of(words: MeetingWords, substitute: Substitute) -> str:
    if not substitute.that_day:
        return tr("No lessons that day")
    return tr("In school that day: {lessons}", lessons=words.day(substitute.that_day))


COVER = Panel(_view, {})
