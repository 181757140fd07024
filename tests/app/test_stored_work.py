"""Stored work: its format, its lock, and its recovery from damage."""

import json
import shutil
from contextlib import closing
from typing import NamedTuple
from urllib.request import urlopen

import pytest
from conftest import ROOT
from filelock import FileLock

import horarios_sat as h
from benchmarks.browser import running_app
from horarios_sat.app.downloads import download
from horarios_sat.app.opened_file import OpenedFile
from horarios_sat.app.store import WorkStore
from horarios_sat.app.work import Work
from horarios_sat.editing.pins import with_adjustments
from horarios_sat.formats import sheets
from horarios_sat.formats.hor.project import Project
from horarios_sat.problem.adjustments import BlockedTime, Pin

(RELEASED,) = (ROOT / "tests" / "released" / "format2" / "work").iterdir()
NAME, DATA = "primeiro.hor", (RELEASED / "original").read_bytes()
FILE = OpenedFile(NAME, DATA)
PIN = Pin("fisica", 480, 100)


class Step(NamedTuple):
    """What a stored step must bring back."""

    lessons: tuple = ()
    pins: tuple = ()
    blocks: tuple = ()
    bound: int = 0
    dropped: Pin | None = None


STEPS = [
    Step((h.Placement("fisica", n, 100, "A"),), (PIN,), (BlockedTime("bia", 0, n),), 1, PIN)
    for n in (480, 600, 1320)
]


def current(history):
    step = history.step
    return Step(step.lessons, tuple(step.pins), tuple(step.blocks), step.bound, step.dropped)


def take(history, step):
    project = Project(with_adjustments(FILE.project, [*step.pins, *step.blocks]))
    changes = {"lessons": step.lessons, "bound": step.bound, "dropped": step.dropped}
    history.take(history.step._replace(project=project, **changes))


@pytest.fixture
def store(monkeypatch, tmp_path):
    monkeypatch.setenv("HORARIOS_SAT_WORK", str(tmp_path))
    with closing(WorkStore()) as store:
        yield store


def reopened(store, file=FILE):
    return store.open(file)


@pytest.fixture
def folder(store):
    """It has the three `STEPS` in 1.json to 3.json, after an empty one. The last is current."""
    history = reopened(store)
    for step in STEPS:
        take(history, step)
    assert history.recoveries == []
    return history.folder


@pytest.fixture
def released(store):
    return shutil.copytree(RELEASED, store.folder / RELEASED.name)


def all_steps(history):
    while history.can_undo:
        history.undo()
    steps = [current(history)]
    while history.can_redo:
        history.redo()
        steps.append(current(history))
    return [each for each in steps if each.lessons]


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def edit(path, **changes):
    path.write_text(json.dumps(json.loads(path.read_text()) | changes))


def set_aside(folder):
    return [path.read_bytes() for path in sorted(folder.glob("damaged/*"))]


def test_every_step_comes_back_and_a_new_one_ends_redo(store, folder):
    history = reopened(store)
    assert (all_steps(history), history.recoveries) == (STEPS, [])
    history.undo()
    history.undo()
    take(history, STEPS[2])
    assert all_steps(reopened(store)) == [STEPS[0], STEPS[2]]
    assert len(list(folder.glob("[0-9]*.json"))) == 3


def test_a_field_that_is_new_or_absent_breaks_nothing(store, folder):
    lesson = {"colour": [1], "duration": 100, "start": 480, "section": "fisica"}
    (folder / "3.json").write_text(json.dumps({"note": "new", "lessons": [lesson]}))
    history = reopened(store)
    assert (current(history), history.recoveries) == (Step((h.Placement("fisica", 480, 100),)), [])


@pytest.mark.parametrize("file", ["work.json", "3.json", "3.json without an index"])
def test_a_newer_format_is_refused_and_left_alone(store, folder, file):
    edit(folder / file.split()[0], format=4)
    if "without" in file:
        (folder / "work.json").write_text("?")
    before = contents(folder)
    with pytest.raises(h.InputError, match="newer version of horarios-sat, in format 4"):
        reopened(store)
    assert contents(folder) == before


def test_the_released_folder_migrates_whole(store, released):
    stored = [json.loads((RELEASED / f"{n}.json").read_text()) for n in range(5)]
    without_bounds = [
        Step(
            tuple(sorted(h.Placement(*each) for each in lessons)),
            tuple(Pin(*each) for each in pins),
            tuple(BlockedTime(*each) for each in blocks),
            dropped=dropped and Pin(*dropped),
        )
        for lessons, pins, blocks, _, dropped in stored
    ]
    history = store.open(OpenedFile(*store.file(RELEASED.name)))
    assert current(history) == without_bounds[3]
    assert json.loads((released / "work.json").read_text())["format"] == 3
    history.amend(history.step)
    assert all_steps(reopened(store)) == without_bounds
    assert history.recoveries == []


def test_the_released_calendar_is_still_updated(store, released):
    def identities(calendar):
        return {line for line in calendar.splitlines() if line.startswith(b"UID")}

    work = Work(reopened(store))
    kept = (RELEASED / "0.ics").read_bytes()
    assert (released / "0.ics").read_bytes() == kept
    _, calendar = download(work, "ics", {"from": "2027-03-01", "until": "2027-03-12"})
    assert identities(calendar) == identities(kept) != set()


def test_a_bound_counts_only_for_the_problem_that_it_was_proven_of(store, folder):
    assert reopened(store).step.bound == 1
    edit(folder / "3.json", bound_of="another")
    assert current(reopened(store)) == STEPS[2]._replace(bound=0)


@pytest.mark.parametrize("pin", [PIN._replace(section="physics"), PIN._replace(start=14000)])
def test_an_old_step_leaves_out_pins_and_blocks_that_do_not_fit_with_a_message(store, folder, pin):
    blocks = [BlockedTime("bia", 0, 14000)._asdict(), BlockedTime("bia", 0, 9)._asdict()]
    pins = [{"section": pin.section, "start": pin.start, "duration": 100}]
    (folder / "3.json").write_text(json.dumps({"lessons": [], "pins": pins, "blocks": blocks}))
    history = reopened(store)
    assert current(history) == Step(blocks=(BlockedTime("bia", 0, 9),))
    assert "left out" in history.recoveries[0]


def test_a_step_whose_document_is_damaged_gives_way_to_the_one_before(store, folder):
    document = json.loads((folder / "3.json").read_text())["document"]
    (folder / "kept" / f"{document}.gz").write_bytes(b"?")
    history = reopened(store)
    assert (current(history), "3.json was damaged" in history.recoveries[0]) == (STEPS[1], True)


DAMAGE = [
    b"",
    b"\0\xff\0",
    b'{"lessons": [{"sec',
    b"null",
    b"[1, 2, 3, 4, 5]",
    b"{}",
    b"[" * 100_000,
    b'{"lessons": [{"section": "fisica", "start": "8", "duration": 1}]}',
    b'{"lessons": [{"section": "fisica"}]}',
    b'{"lessons": [{"section": "fisica", "start": 999999999, "duration": 1}]}',
    b'{"lessons": [], "blocks": [{"professor": "bia", "start": 5, "end": 1}]}',
    b'{"format": 2, "steps": [1], "at": 2}',
    b'{"format": 1, "at": 0, "last": 99999999999}',
    None,
]


def damage(path, data):
    if data is None:
        path.unlink()
    else:
        path.write_bytes(data)
    return [] if data is None else [data]


@pytest.mark.parametrize("data", DAMAGE, ids=range(len(DAMAGE)))
@pytest.mark.parametrize("file", ["3.json", "work.json", "original"])
def test_a_damaged_file_is_kept_aside_and_the_good_steps_stay(store, folder, file, data):
    kept = damage(folder / file, data)
    history = reopened(store)
    good = STEPS[:2] if file == "3.json" else STEPS
    assert (current(history), all_steps(history), set_aside(folder)) == (good[-1], good, kept)
    assert file in history.recoveries[0]
    assert reopened(store).recoveries == []
    assert store.file(folder.name) == (NAME, DATA)


def test_undo_passes_over_a_damaged_step_and_stays_if_none_is_left(store, folder):
    history = reopened(store)
    damage(folder / "2.json", b"2")
    history.undo()
    assert (current(history), "2.json was damaged" in history.recoveries[0]) == (STEPS[0], True)
    damage(folder / "3.json", b"3")
    history.redo()
    assert (current(history), history.can_redo, set_aside(folder)) == (
        STEPS[0],
        False,
        [b"2", b"3"],
    )


def test_with_no_good_step_the_work_starts_afresh_and_says_so(store, folder):
    for number in range(4):
        damage(folder / f"{number}.json", b"?")
    history = reopened(store)
    assert (all_steps(history), set_aside(folder)) == ([], [b"?"] * 4)
    assert "starts afresh" in history.recoveries[-1]


def test_work_without_an_index_is_still_a_recent_file(store, folder):
    damage(folder / "work.json", None)
    assert store.file(folder.name) == (NAME, DATA)


@pytest.mark.parametrize("file", ["original", "work.json"])
def test_recent_work_that_cannot_be_opened_says_how_to_get_it_back(store, released, file):
    damage(released / file, b"?")
    with pytest.raises(h.InputError, match="Open the file itself"):
        store.file(released.name)
    assert len(all_steps(reopened(store))) == 5


def test_a_file_is_locked_only_while_it_is_open(store, folder):
    with closing(WorkStore()) as second:
        before = contents(folder)
        with pytest.raises(h.InputError, match="open in another running app"):
            reopened(second)
        assert contents(folder) == before
        store.open(OpenedFile("other.hor", DATA))
        assert current(reopened(second)) == STEPS[2]


def test_a_killed_app_leaves_no_lock(store, released):
    with running_app(store.folder) as address:
        urlopen(address).close()
        with pytest.raises(h.InputError, match="open in another running app"):
            reopened(store)
    assert current(reopened(store)).pins == (PIN,)


def test_a_drive_without_locks_gets_a_warning(store, monkeypatch):
    def refuse(*_, **__):
        raise NotImplementedError

    monkeypatch.setattr(FileLock, "acquire", refuse)
    with pytest.warns(RuntimeWarning, match="cannot be locked"):
        assert current(reopened(store)) == Step()


def test_a_damaged_calendar_is_kept_aside_and_the_next_download_works(store, released):
    work = Work(reopened(store))
    dates = {"from": "2027-03-01", "until": "2027-03-12"}
    damage(released / "0.ics", b"?")
    with pytest.raises(h.InputError, match="Download it again"):
        download(work, "ics", dates)
    assert b"VEVENT" in download(work, "ics", dates)[1]
    assert set_aside(released) == [b"?"]


def test_a_sheet_with_its_own_timetable_is_parsed_once(monkeypatch):
    calls, read_book = [], sheets.read_book
    monkeypatch.setattr(sheets, "read_book", lambda *a: calls.append(a) or read_book(*a))
    rows = b"Turma,Dia,Aula,Disciplina,Professor\n6A,seg,1,Arte,Ana"
    assert (len(OpenedFile("h.csv", rows).timetable.lessons), len(calls)) == (1, 1)
