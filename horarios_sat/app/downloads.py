"""The open work as a file: any export, the solution, or the whole school."""

import zlib
from collections.abc import Mapping
from datetime import date
from pathlib import Path

from horarios_sat.app.folder import WorkFolder
from horarios_sat.app.work import Work
from horarios_sat.editing.copies.saving import saved_text
from horarios_sat.formats.files import read_bytes, write_file
from horarios_sat.formats.hor.solution_writer import format_solution, format_status
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import is_plain, speaking_plainly, spoken, tr
from horarios_sat.model.parts import Subject
from horarios_sat.model.subjects import subject_named
from horarios_sat.problem.proof import Proof, fingerprint
from horarios_sat.problem.solution import Status
from horarios_sat.publish.dates import DateRange, parse_date, parse_holidays
from horarios_sat.publish.exports import EXPORTS, CalendarOptions, ExportOptions, ExportSource
from horarios_sat.publish.recurrence import dated_span
from horarios_sat.publish.time_zones import find_zone, system_zone


def endings_of(work: Work) -> list[str]:
    """The kinds of file that can be downloaded now, without their dots."""
    # Another program's file can hold only a timetable of the problem that it has itself.
    source_format = work.file.reader.format
    if source_format in ("fet", "xhstt") and not work.is_as_read:
        source_format = "records"
    exports = EXPORTS.items() if work.step.lessons else ()
    return ["hor", *(ending[1:] for ending, each in exports if each.applies(source_format))]


def download(work: Work, ending: str, query: Mapping[str, str]) -> tuple[str, bytes]:
    """The file's name, which is never that of the user's own file, and its content."""
    if ending not in endings_of(work):
        raise InputError(tr("There is no timetable yet."))
    if ending == "hor":
        return f"{work.title}-{date.today()}.hor", _saved_school(work)
    options = ExportOptions(
        title=query.get("title") or work.title,
        only=_only(work, query),
        separator=";" if spoken() == "pt" else ",",
        calendar=_calendar_options(work, query) if ending == "ics" else None,
        with_costs=query.get("costs") == "1",
    )
    source = _source(work, ending)
    # Programs read every file but the page, so those are written just as a command writes them.
    with speaking_plainly(is_plain() and ending == "html"):
        data = EXPORTS[f".{ending}"].make(source, options)
    if ending == "ics":
        write_file(_kept_calendar(work, query), data)
    word = tr("timetable")
    return f"{work.title}-{word}.{ending}", data


def _saved_school(work: Work) -> bytes:
    """In this file the pins and blocks are part of the problem, so its proof is a plain one."""
    timetable = ""
    if work.step.lessons:
        solution, proof = work.checked.verdict.solution, None
        status: Status = "partial" if solution.left_out else "stopped"
        if work.is_optimal:
            status, proof = "optimal", Proof("cost", solution.cost or 0, fingerprint(work.problem))
        timetable = format_solution(solution) + format_status(status, work.step.bound, proof)
    text = saved_text(work.project.document, timetable)
    has_windows_line_ends = work.file.reader.format == "records" and b"\r\n" in work.file.data
    return (text.replace("\n", "\r\n") if has_windows_line_ends else text).encode()


def _source(work: Work, ending: str) -> ExportSource:
    step = work.step
    is_adjusted = bool(step.pins or step.blocks)
    # A proof must name the problem as a command reads it from the user's file.
    imported = work.file.imported if ending == "sol" and work.is_as_read else None
    problem, proof = imported or work.original, None
    if step.lessons and work.is_optimal:
        proof = Proof("cost", work.checked.verdict.cost, fingerprint(problem), is_adjusted)
    return ExportSource(
        work.name,
        work.file.reader,
        problem,
        step.timetable,
        proof,
        adjusted=work.problem if is_adjusted else None,
        # A bound that rests on pins or blocks says nothing of the user's own problem.
        lower_bound=0 if is_adjusted else step.bound,
    )


def _only(work: Work, query: Mapping[str, str]) -> Subject | None:
    """The page sends `prof:NAME` or `grupo:NAME`, or nothing for everyone's lessons."""
    kind, _, name = query.get("only", "").partition(":")
    if not name:
        return None
    return subject_named(work.original, "prof" if kind == "prof" else "grupo", name)


def _calendar_options(work: Work, query: Mapping[str, str]) -> CalendarOptions:
    from horarios_sat.publish.revisions import events_in

    first, last = _term(work, query)
    try:
        holidays = parse_holidays(query.get("holidays", ""))
    except InputError as error:
        raise InputError(tr("Holidays: {cause}", cause=error)) from None
    zone = find_zone(query.get("timezone", "")) or system_zone()
    kept = _kept_calendar(work, query)
    if not kept.exists():
        return CalendarOptions(first, last, zone, [], holidays)
    data = read_bytes(kept)
    try:
        return CalendarOptions(first, last, zone, events_in(data, kept.name), holidays)
    except InputError:
        advice = tr("Download it again. It will not update a calendar that you imported before.")
        raise InputError(WorkFolder(kept.parent).set_aside(kept.name), advice) from None


def _term(work: Work, query: Mapping[str, str]) -> DateRange:
    """Where the weeks have dates, those stand in for a day that is not given."""
    first, last = dated_span(work.original) or (None, None)
    first = parse_date(query["from"]) if query.get("from") else first
    last = parse_date(query["until"]) if query.get("until") else last
    if not (first and last):
        raise InputError(tr("A calendar needs its first and last days."))
    if first > last:
        raise InputError(tr("no lesson falls from {first} to {last}", first=first, last=last))
    return first, last


def _kept_calendar(work: Work, query: Mapping[str, str]) -> Path:
    """Where each person's last calendar is kept, so that the next one updates its events."""
    return work.history.folder / f"{zlib.crc32(query.get('only', '').encode())}.ics"
