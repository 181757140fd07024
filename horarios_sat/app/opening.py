"""What a file that is given to the app becomes: a school, a newer copy of one, or a timetable."""

import threading
from contextlib import suppress
from datetime import datetime
from functools import partial

from horarios_sat.app.folder import checksum_of, key_of
from horarios_sat.app.opened_file import READING_STAGES, OpenedFile, holds_a_school
from horarios_sat.app.state import AppState, Notice, Offer, ReadingProgress
from horarios_sat.app.work import Work
from horarios_sat.formats.reading import Reader
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr
from horarios_sat.model.names import name_key


def open_file(
    app: AppState, name: str, data: bytes, meant_work: str | None = None, by_hand: bool = False
) -> None:
    """`meant_work` is the key of the work that the sender of a timetable takes to be open.

    A file that a person opened `by_hand` may have rows that cannot be read, and is more readily
    taken as a newer copy. The page then says so, which a program would not notice.
    """
    try:
        file = _read(app, name, data)
    except InputError as refusal:
        _open_timetable(app, name, data, meant_work, refusal)
        return
    if file.skipped and not by_hand:
        raise InputError(*file.skipped)
    older = (
        None if key_of(name, data) in app.store.recent else _work_on_a_like_file(app, file, by_hand)
    )
    if older and _are_names_alike(older.step.file.name, name):
        _update(
            app,
            older,
            file,
            Offer(tr("Open it as a separate school instead"), partial(_part, app, file)),
        )
        return
    # If a newer copy was taken since, the user is going back to this one.
    _update(app, open_apart(app, file), file)
    if older:
        doubt = tr(
            "It has most of the lessons of {name}, but was opened by itself.", name=older.name
        )
        label = tr("Update {name} from it, and keep that timetable", name=older.name)
        app.notice = Notice("alike", [doubt], Offer(label, partial(_join, app, older.key, file)))


def _part(app: AppState, file: OpenedFile) -> None:
    app.forget_search()
    app.opened.history.undo()
    open_apart(app, file)


def _join(app: AppState, key: str, file: OpenedFile) -> None:
    _update(app, resume(app, key), file)


def _are_names_alike(one: str, other: str) -> bool:
    """As escola.xlsx is like "escola (1).xlsx", and escola_v1.ods like escola_v2.ods."""
    stems = (filter(str.isalpha, name_key(each.rpartition(".")[0])) for each in (one, other))
    shorter, longer = sorted(map("".join, stems), key=len)
    return longer.startswith(shorter)


def open_in_background(app: AppState, name: str, data: bytes | None) -> None:
    """Opens the file, or without one the latest work. Requests wait for it, but for `progress`."""
    has_the_lock = threading.Event()

    def open_it() -> None:
        with app.changing("error"):
            has_the_lock.set()
            if data is not None:
                open_file(app, name, data, by_hand=True)
            elif latest := next(iter(app.store.recent), None):
                resume(app, latest)

    threading.Thread(target=open_it, daemon=True).start()
    has_the_lock.wait()


def resume(app: AppState, key: str) -> Work:
    """Opens the stored work that has this key."""
    return open_apart(app, _read(app, *app.store.file(key)))


def begin_new(app: AppState, text: str) -> None:
    """Opens these statements as new work, however like some stored work they are."""
    open_apart(app, OpenedFile(f"{datetime.now():%Y-%m-%d-%H%M%S-%f}.hor", text.encode()))


def open_apart(app: AppState, file: OpenedFile) -> Work:
    """Opens the file's own work. If that is new, it gets the file's timetable or a search."""
    work = app.switch_to(file)
    if work.step.lessons or work.history.can_undo or not work.has_lessons:
        return work
    if file.timetable is None:
        app.solve()
    elif file.imported is None:
        work.resume_saved(file.timetable)
    else:
        work.adopt(file.timetable, file.name)
        if work.checked.verdict.faults:
            app.solve(file.timetable)
    return work


def _read(app: AppState, name: str, data: bytes) -> OpenedFile:
    def on_stage(stage: str) -> None:
        number = READING_STAGES.index(stage) + 1
        app.reading = ReadingProgress(tr(stage, name=name), number, len(READING_STAGES) + 1)

    try:
        return OpenedFile(name, data, on_stage)
    finally:
        app.reading = None


def _open_timetable(
    app: AppState, name: str, data: bytes, meant_work: str | None, refusal: InputError
) -> None:
    """Raises the `refusal` of the file as a school, if it is no timetable either."""
    reader = app.work.file.reader if app.work else Reader(None, False, ())
    if app.work:
        reader.expect_solutions_of(app.work.original)
    try:
        timetable = reader.solution_in(data, name)
    except InputError:
        raise refusal from None
    if holds_a_school(data, name):
        raise refusal
    if app.work is None:
        raise InputError(
            tr("{name} holds only a timetable, without the school that it is for.", name=name),
            tr(
                "First open the school: its spreadsheet, the file that Save made, or one under "
                "Earlier work. Then drop this file on the page again."
            ),
        )
    app.require_current(meant_work)
    app.work.adopt(timetable, name)
    app.forget_search()


def _work_on_a_like_file(app: AppState, file: OpenedFile, by_hand: bool) -> Work | None:
    """The open work if the file may be a newer copy of its own, or else work of that name."""
    is_a_sheet = file.reader.format == "sheet"
    if not (is_a_sheet or (by_hand and file.timetable is None)):
        return None
    if work := app.work:
        is_renamed = by_hand and is_a_sheet and work.step.file.data != checksum_of(file.data)
        if (work.step.file.name == file.name or is_renamed) and _is_same_school(work, file):
            return work
    key = next((key for key, each in app.store.recent.items() if each.name == file.name), None)
    if key and not (work and work.key == key):
        with suppress(InputError):
            work = app.switch_to(_read(app, *app.store.file(key)))
            return work if _is_same_school(work, file) else None
    return None


def _is_same_school(work: Work, file: OpenedFile) -> bool:
    """Whether the two have most of their sections in common."""
    projects = (work.project, work.file.project, file.project)
    now, earlier, newer = ({name_key(s.name) for s in each.problem.sections} for each in projects)
    return any(2 * len(own & newer) > max(len(own), len(newer)) for own in (now, earlier))


def _update(app: AppState, work: Work, file: OpenedFile, offer: Offer | None = None) -> None:
    if work.step.file.data == checksum_of(file.data):
        return
    app.notice = Notice("newer", work.update_from(file), offer)
    if work.step.lessons:
        app.follow_edit()
    else:
        app.solve()
