"""The panel of versions: saving, publishing and restoring them, and what changed between two."""

from collections.abc import Sequence
from datetime import date, datetime
from typing import NamedTuple

from horarios_sat.analysis.meetings import ClassMeeting, meetings_of
from horarios_sat.analysis.week_changes import changes_between
from horarios_sat.app.panels.change_sheets import change_sheets
from horarios_sat.app.panels.panel import Panel, Reply, RequestFields
from horarios_sat.app.rendering import render
from horarios_sat.app.work import Work
from horarios_sat.editing import versions as editing
from horarios_sat.editing.edit import Edit
from horarios_sat.formats.hor.document import Statement
from horarios_sat.formats.hor.versions import Version, read_version, teaching_of
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import marked, plural, spoken, tr
from horarios_sat.publish.labels import Labels
from horarios_sat.publish.meeting_words import MeetingWords

# In place of a version's key.
_CURRENT = "current"
_MOST_LOSSES_TOLD = 20
_WORDS = {
    "versions": marked("Versions"),
    "about": marked(
        "A version keeps the timetable as it is now, in the school's own file. Publish the one "
        "that you hand out, and you will see what each teacher and class must be told later."
    ),
    "no_timetable": marked("There is no timetable yet."),
    "flawed": marked("The current timetable is not ready. {flaw}."),
    "name": marked("Name of the version"),
    "rename": marked("Type here to rename it"),
    "save": marked("Save a version"),
    "publish": marked("Publish this timetable"),
    "published": marked("Published"),
    "mark": marked("Mark as published"),
    "restore": marked("Restore"),
    "about_restoring": marked(
        "Restore brings back only the lessons' times and rooms. Teachers, classes, lessons and "
        "rules stay as they are now."
    ),
    "losses": marked("What is not as it was"),
    "delete": marked("Delete"),
    "unreadable": marked("This version cannot be read: {cause}"),
    "changes": marked("What changed"),
    "old": marked("Since"),
    "new": marked("Compared with"),
    "whose": marked("For"),
    "layout": marked("Layout"),
    "pages": marked("A page each"),
    "compact": marked("One compact list"),
    "unrecorded": marked("{name} does not say who taught what, so today's teachers are assumed."),
    "new_week": marked("The new week, with its changes marked"),
    "same": marked("Nothing changed."),
    "only_bells": marked("The lessons stay in the same periods."),
    "unchanged": marked("No change: {names}."),
    "no_lessons": marked("No lessons any more."),
}


class ListedVersion(NamedTuple):
    """A version that was written wrongly by hand has a `mistake`, and can only be deleted."""

    key: str
    version: Version | None
    name: str
    mistake: str = ""


def _listed(statement: Statement) -> ListedVersion:
    key, name = str(statement.key), statement.name or ""
    try:
        return ListedVersion(key, read_version(statement), name)
    except InputError as error:
        return ListedVersion(key, None, name, error.messages[0])


def _view(work: Work, query: RequestFields) -> Reply:
    """`old` and `new` are the keys of those to compare. See `change_sheets` for `whose`."""
    document = work.project.document
    rows = list(map(_listed, reversed(editing.versions_in(document))))
    choices = {each.key: each.version for each in rows if each.version}
    published = [key for key, each in choices.items() if each.is_published]
    old = next((key for key in (query.get("old"), *published, *choices) if key in choices), None)
    if work.step.lessons:
        choices = {_CURRENT: _current(work, tr("Current timetable")), **choices}
        old = _CURRENT if old and query.get("old") == _CURRENT else old
    new = next((key for key in (query.get("new"), *choices) if key in choices), None)
    sheets = None
    if old and new:
        whose = query.get("whose", "")
        sheets = change_sheets(work, choices[old], choices[new], whose, new == _CURRENT)
    html = render(
        "versions.html",
        _WORDS,
        work=work,
        rows=rows,
        suggestion=editing.unused_name(document, _dated_name()),
        choices=choices,
        names=[(key, each.name) for key, each in choices.items()],
        old=old,
        new=new,
        sheets=sheets,
        layout="compact" if query.get("layout") == "compact" else "pages",
    )
    return {"html": html}


def _dated_name() -> str:
    return tr("Timetable of {date}", date=Labels(spoken()).date(date.today()))


def _current(work: Work, name: str) -> Version:
    timetable = work.checked.verdict.solution
    return Version(name, timetable, teaching_of(work.original), datetime.now())


def _chosen(work: Work, fields: RequestFields) -> Statement:
    for each in editing.versions_in(work.project.document):
        if str(each.key) == str(fields["key"]):
            return each
    raise InputError(tr("That version is no longer there."))


def _save(work: Work, fields: RequestFields, is_published: bool = False) -> None:
    """Without a `name`, it is called after today's date."""
    if not work.step.lessons:
        raise InputError(tr("There is no timetable yet."))
    document = work.project.document
    name = str(fields.get("name", "")).strip() or editing.unused_name(document, _dated_name())
    version = _current(work, name)._replace(is_published=is_published)
    work.apply(Edit(editing.with_version(document, version)))


def _publish(work: Work, fields: RequestFields) -> None:
    # After an edit, the grids show a repair that is not the timetable until it is accepted.
    if work.step.lessons and work.checked.verdict.faults:
        raise InputError(
            tr(
                "This timetable breaks a rule that must hold. Mend it first, or accept the repair "
                "on offer. To publish it anyway, save it and then mark it as published."
            )
        )
    _save(work, fields, is_published=True)


def _mark(work: Work, fields: RequestFields) -> None:
    work.apply(Edit(editing.with_published(work.project.document, _chosen(work, fields))))


def _rename(work: Work, fields: RequestFields) -> None:
    document, name = work.project.document, str(fields["name"])
    work.apply(Edit(editing.with_version_renamed(document, _chosen(work, fields), name)))


def _delete(work: Work, fields: RequestFields) -> Reply:
    statement = _chosen(work, fields)
    work.apply(Edit(work.project.document.without(statement)))
    return {"lines": [tr("{name} was deleted. Undo brings it back.", name=statement.name)]}


def _restore(work: Work, fields: RequestFields) -> Reply:
    version = read_version(_chosen(work, fields))
    work.restore(version.timetable)
    then = meetings_of(work.original, version.timetable, version.teaching)
    details = _losses(work, then)
    if left_out := work.checked.publication.left_out(None):
        details.append(tr("These have no time yet: {lessons}.", lessons="; ".join(left_out)))
    if not (details or work.checked.publication.flaw):
        return {"lines": [tr("{name} is the current timetable again.", name=version.name)]}
    outcome = tr(
        "The lessons are back at their times in {name}, as far as the school still has them.",
        name=version.name,
    )
    if not work.checked.publication.flaw:
        return {"lines": [outcome], "details": details}
    advice = tr(
        "They do not all fit the school as it is now. Accept the repair when it is offered beside "
        "the timetable, or undo."
    )
    return {"lines": [outcome, advice], "details": details}


def _losses(work: Work, then: Sequence[ClassMeeting]) -> list[str]:
    words = MeetingWords(work.checked.publication)
    changes = changes_between(then, meetings_of(work.original, work.step.timetable))
    lines = [" — ".join(words.change(each)) for each in changes[:_MOST_LOSSES_TOLD]]
    if more := len(changes) - len(lines):
        lines.append(plural("And {n} more change.", "And {n} more changes.", more))
    return lines


VERSIONS = Panel(
    _view,
    {
        "save": _save,
        "publish": _publish,
        "mark": _mark,
        "rename": _rename,
        "delete": _delete,
        "restore": _restore,
    },
)
