"""Meetings, and the changes to them, in a coordinator's words."""

import re
from collections.abc import Collection, Iterable, Iterator, Sequence
from typing import NamedTuple

from horarios_sat.analysis.meetings import ClassMeeting
from horarios_sat.analysis.week_changes import WeekChange
from horarios_sat.model.language import marked, plural, tr
from horarios_sat.model.names import counted, keyword_key, listed
from horarios_sat.model.parts import Subject
from horarios_sat.publish.publication import Publication, two_digit_clock

_ENDS_IN_AN_ORDINAL = re.compile(r"\d(st|nd|rd|th|ª)$")


class ChangeText(NamedTuple):
    """The `lesson` that changed, and what became of it."""

    lesson: str
    sentence: str


def all_named(names: Iterable[str]) -> str:
    ordered = sorted(names, key=keyword_key)
    return listed(ordered, most=len(ordered))


class MeetingWords:
    """The publication gives the names of today's days, periods and weeks."""

    def __init__(self, publication: Publication) -> None:
        self._publication = publication
        self._names = publication.problem.time_names
        self._wholes = {each.name: each.part_of for each in publication.problem.groups}

    def hours(self, start: int, end: int) -> str:
        """Such as "2nd period (07:50–08:40)". After a day's name, a bare "2nd" reads as a date."""
        first, *rest = self._publication.period(start, end)
        if _ENDS_IN_AN_ORDINAL.search(first):
            count = len(self._names.periods_of(start, end))
            first = plural("{ordinal} period", "{ordinal} periods", count, ordinal=first)
        return f"{first} ({rest[0]})" if rest else first

    def classes(self, groups: Collection[str]) -> list[str]:
        """The groups, without the classes that are among them only for a part's sake."""
        wholes = {whole for each in groups for whole in self._wholes.get(each, ())}
        return sorted((each for each in groups if each not in wholes), key=keyword_key)

    def lesson(self, meeting: ClassMeeting, reader: Subject | None = None) -> str:
        return " · ".join(filter(None, (meeting.title, self._unsaid_classes(meeting, reader))))

    def day(self, meetings: Iterable[ClassMeeting]) -> str:
        """Someone's lessons in short, such as "07:00 (6º A), 08:40 (7º B)"."""
        texts = []
        for each in meetings:
            hours = self._publication.hours(each.start, each.end)
            when = two_digit_clock(each.start) if self._names.clock else hours
            texts.append(f"{when} ({listed(self.classes(each.groups), most=2) or each.title})")
        return ", ".join(texts)

    def details(self, meeting: ClassMeeting, reader: Subject) -> str:
        """What a cell of the reader's week says under the lesson's title."""
        others = meeting.professors - ({reader.name} if reader.kind == "prof" else set())
        weeks = self._names.some_weeks(meeting.weeks) if meeting.weeks else ""
        classes = self._unsaid_classes(meeting, reader)
        return " · ".join(filter(None, (classes, weeks, *map(all_named, (others, meeting.rooms)))))

    def change(self, change: WeekChange, reader: Subject | None = None) -> ChangeText:
        lesson = self.lesson(change.periods[0], reader)
        if len(change.periods) > 1:
            lesson = f"{lesson} ({counted(len(change.periods), 'lesson')})"
        when, others = self._when(change.periods), all_named(change.others)
        if change.before and change.after:
            opening = when
            if change.before[0].start != change.after[0].start:
                new_time = self._when(change.after)
                opening = tr("Moves from {old} to {new}", old=when, new=new_time)
            elif change.before[-1].end != change.after[-1].end:
                new_time = self._when(change.after)
                opening = tr("Was {old}, and is now {new}", old=when, new=new_time)
            differences = "; ".join(self._differences(change.before[0], change.after[0]))
            sentence = f"{opening}: {differences}" if differences else opening
        elif change.before and others:
            sentence = tr("{when}: goes to {names}", when=when, names=others)
        elif change.before:
            sentence = tr("No longer on {when}", when=when)
        elif others:
            sentence = tr("{when}: taken over from {names}", when=when, names=others)
        else:
            sentence = tr("New on {when}", when=when)
        if not change.before and (rooms := all_named(change.after[0].rooms)):
            sentence = f"{sentence} · {rooms}"
        return ChangeText(lesson, f"{sentence}.")

    def _unsaid_classes(self, meeting: ClassMeeting, reader: Subject | None) -> str:
        """Its classes, unless its title names them or they are the reader."""
        classes = self.classes(meeting.groups)
        if reader and reader.kind == "grupo" and reader.name in classes:
            return ""
        return listed((each for each in classes if f" {each} " not in f" {meeting.title} "), most=3)

    def _when(self, periods: Sequence[ClassMeeting]) -> str:
        first, last = periods[0], periods[-1]
        text = f"{self._publication.day(first.day)}, {self.hours(first.start, last.end)}"
        return f"{text}, {self._names.some_weeks(first.weeks)}" if first.weeks else text

    def _differences(self, old: ClassMeeting, new: ClassMeeting) -> Iterator[str]:
        if old.title != new.title:
            yield tr("{new} instead of {old}", new=new.title, old=old.title)
        if old.professors != new.professors:
            yield _replaced(marked("with {names}"), old.professors, new.professors)
        if old.groups != new.groups:
            yield _replaced(marked("for {names}"), *map(self.classes, (old.groups, new.groups)))
        if old.rooms != new.rooms:
            yield _replaced(marked("in {names}"), old.rooms, new.rooms)
        if old.weeks != new.weeks:
            yield tr("now {what}", what=self._names.some_weeks(new.weeks))


def _replaced(phrase: str, old: Collection[str], new: Collection[str]) -> str:
    """Such as "with Rui instead of Ana", where the phrase is "with {names}"."""
    if not new:
        return tr("no longer {what}", what=tr(phrase, names=all_named(old)))
    now = tr(phrase, names=all_named(new))
    if not old:
        return tr("now {what}", what=now)
    return tr("{new} instead of {old}", new=now, old=all_named(old))
