"""The app without a browser: whom it answers, and what a failing search leaves."""

import json
import os
import signal
import socket
import subprocess
import sys
import time
from contextlib import closing
from functools import partial
from http.client import HTTPConnection
from urllib.error import HTTPError
from urllib.parse import urlencode, urlsplit
from urllib.request import urlopen

import pytest
from conftest import EXAMPLES, pigeonhole

from benchmarks.browser import running_app
from horarios_sat.app import actions, opening, screen, tasks
from horarios_sat.app.state import AppState
from horarios_sat.app.store import WorkStore
from horarios_sat.model import sizes
from horarios_sat.model.errors import InputError
from horarios_sat.problem.adjustments import Pin


def test_only_its_own_page_is_answered(tmp_path):
    with running_app(tmp_path) as address:
        url = urlsplit(address)

        def ask(path, body=None, **headers):
            with closing(HTTPConnection(url.netloc)) as connection:
                connection.request("POST" if body else "GET", path, body, headers)
                return connection.getresponse()

        assert url.hostname == "127.0.0.1"
        assert "default-src 'none'" in ask(url.path).getheader("Content-Security-Policy")
        assert (
            ask(f"{url.path}act", b'{"action": "undo"}', Origin=f"http://{url.netloc}").status
            == 204
        )
        refused = [
            ask("/"),
            ask(f"{url.path[:-2]}/screen"),
            ask(url.path, Host=f"example.org:{url.port}"),
            ask(f"{url.path}act", b"{}", Origin="http://example.org"),
            ask(f"{url.path}act", b"{}", Origin="null"),
        ]
        assert [each.status for each in refused] == [403] * 5
        assert ask(f"{url.path}../pyproject.toml").status == 404
        assert ask(f"{url.path}act", b"[").status == 400
        assert ask(f"{url.path}open?name=a", bytes(sizes.MAX_FILE_BYTES + 1)).status == 413


@pytest.fixture
def app(monkeypatch, tmp_path):
    monkeypatch.setenv("HORARIOS_SAT_WORK", str(tmp_path))
    with closing(AppState(WorkStore())) as app:
        yield app


def settled(app, name="", data=b""):
    if name:
        with app.changing("error"):
            opening.open_file(app, name, data)
    while app.running_task:
        time.sleep(0.02)
    return app.state


def crash(*_):
    os._exit(9)


def exhaust(*_):
    raise MemoryError


@pytest.mark.parametrize("failure", [crash, exhaust])
def test_a_search_that_dies_leaves_the_last_timetable(app, monkeypatch, failure):
    assert settled(app, "p.hor", (EXAMPLES / "primeiro.hor").read_bytes()) == "solved"
    before = app.work.step
    with monkeypatch.context() as patch:
        patch.setattr(tasks, "solve", partial(failure))
        actions.act(app, {"action": "solve"})
    assert (settled(app), app.work.step) == ("error", before)
    assert "crashed, or ran out of memory" in app.notice.lines[0]
    actions.act(app, {"action": "solve"})
    assert settled(app) == "solved"


def test_what_cannot_be_made_to_fit_says_why_and_changes_nothing(app):
    settled(app, "p.hor", (EXAMPLES / "primeiro.hor").read_bytes())
    actions.act(
        app, {"action": "move", "turma": "fisica", "start": 480, "duration": 100, "to": 1920}
    )
    dropped = app.work.step
    actions.act(app, {"action": "fit"})
    assert (settled(app), app.proposal, app.work.step) == ("solved", None, dropped)
    assert "prof bia cannot have lessons on ter" in shown(app)["parts"]["side"]


def test_a_proof_does_not_outlast_the_pin_that_it_rested_on(app):
    text = (
        b"dias:2 t:turma(prof:a aulas:aula(dur:9 hor:1..2#8#0)) pref(prof:a indesejados:[1#0#24])"
    )
    settled(app, "p.hor", text)
    work = app.work
    work.move(Pin("t", 1920, 9), 480)
    work.toggle_pin(Pin("t", 480, 9))
    actions.act(app, {"action": "solve"})
    assert (settled(app), work.is_optimal) == ("solved", True)
    work.toggle_pin(Pin("t", 480, 9))
    assert not work.is_optimal


def test_a_hand_made_timetable_is_mended_in_the_open(app):
    rows = "Turma,Dia,Aula,Disciplina,Professor\n6A,seg,1,Arte,Ana\n6B,seg,1,Arte,Ana"
    assert settled(app, "h.csv", rows.encode()) == "solved"
    assert (app.notice.kind, len(app.notice.lines), app.work.checked.faulty) == (
        "mended",
        1,
        set(),
    )
    actions.act(app, {"action": "undo"})
    assert len(app.work.checked.faulty) == 2


def test_a_pinned_lesson_is_not_swapped_away(app):
    settled(app, "p.hor", (EXAMPLES / "primeiro.hor").read_bytes())
    app.work.toggle_pin(Pin("fisica", 480, 100))
    app.work.move(Pin("calculo", 600, 100), 480)
    assert {each[:2] for each in app.work.checked.faulty} == {("fisica", 480), ("calculo", 480)}
    actions.act(app, {"action": "fit"})
    settled(app)
    assert "fisica has a lesson pinned on seg 8:00" in shown(app)["parts"]["side"]


def test_a_timetable_opens_on_its_problem_and_each_file_keeps_its_work(app):
    text = pigeonhole(2).encode()
    settled(app, "p.hor", text)
    listed = b"Turma,Dia,Hora,Fim\nt0,seg,1:00,1:30\nt1,seg,1:00,1:30"
    assert settled(app, "h.csv", listed) == "solved"
    settled(app, "other.hor", text)
    settled(app, "p.hor", text)
    assert len(app.work.checked.verdict.faults) == 1
    assert [each.name for each in app.store.recent.values()] == ["p.hor", "other.hor"]


PHYSICS = {"turma": "fisica", "start": 480, "duration": 100}


def shown(app):
    with app.lock:
        return screen.screen(app, screen.ViewChoice(), "")


def test_redo_survives_a_solve_that_gains_nothing_but_a_bound(app):
    settled(app, "p.hor", (EXAMPLES / "primeiro.hor").read_bytes())
    app.work.history.amend(app.work.step._replace(bound=0))
    for action in ("pin", "undo", "solve"):
        actions.act(app, {"action": action, **PHYSICS})
    assert (settled(app), app.work.step.bound) == ("solved", 1)
    actions.act(app, {"action": "redo"})
    assert list(app.work.step.pins) == [Pin("fisica", 480, 100)]


def fit_that_gains_as_it_stops(problem, timetable, is_partial, stop):
    yield tasks.Found(timetable.lessons[:3], 0, False)
    while not stop():
        time.sleep(0.01)
    yield tasks.Found(timetable.lessons[:2], 0, True)


@pytest.fixture
def fitting(app, monkeypatch):
    """A search that has proposed 3 lessons, and will propose 2 when it is stopped."""
    settled(app, "p.hor", (EXAMPLES / "primeiro.hor").read_bytes())
    monkeypatch.setattr(tasks, "fit", fit_that_gains_as_it_stops)
    actions.act(app, {"action": "fit"})
    while not app.proposal:
        time.sleep(0.01)
    return app


def test_accept_applies_the_repair_that_it_names_and_only_once(fitting):
    seen = shown(fitting)["proposal"]
    actions.act(fitting, {"action": "stop"})
    assert shown(fitting)["proposal"] != seen
    actions.act(fitting, {"action": "accept", "proposal": seen})
    for action in ("accept", "undo"):
        with pytest.raises(InputError, match="no longer on offer"):
            actions.act(fitting, {"action": action, "proposal": seen})
    assert len(fitting.work.step.lessons) == 3


def test_an_accept_that_names_no_repair_applies_the_last_one_served(fitting):
    with pytest.raises(InputError, match="no repair has been shown"):
        actions.act(fitting, {"action": "accept"})
    with pytest.raises(InputError, match="another tab"):
        actions.act(fitting, {"action": "stop", "work": "another"})
    assert shown(fitting)["state"] == "solving"
    actions.act(fitting, {"action": "accept"})
    assert len(fitting.work.step.lessons) == 3


def test_a_file_that_another_app_has_open_is_refused_and_the_open_one_stays(app):
    rows = b"Turma,Dia,Aula,Disciplina,Professor\n6A,seg,1,Arte,Ana"
    settled(app, "one.csv", rows)
    with closing(AppState(WorkStore())) as second:
        settled(second, "two.csv", rows)
        assert settled(second, "one.csv", rows) == "error"
        assert "one.csv is open in another running app" in shown(second)["parts"]["side"]
        assert (second.work.name, second.work.history.can_undo) == ("two.csv", False)


def test_a_recovery_is_shown_until_the_next_action(app):
    data = (EXAMPLES / "primeiro.hor").read_bytes()
    settled(app, "p.hor", data)
    actions.act(app, {"action": "pin", **PHYSICS})
    folder = app.work.history.folder
    (folder / f"{json.loads((folder / 'work.json').read_text())['at']}.json").write_text("{")
    assert (settled(app, "p.hor", data), list(app.work.step.pins)) == ("solved", [])
    assert "The last good step is shown" in shown(app)["parts"]["side"]
    actions.act(app, {"action": "dismiss"})
    assert "damaged" not in shown(app)["parts"]["side"]


def test_a_poll_does_not_read_the_list_of_recent_files(app, monkeypatch):
    for name in ("one.csv", "two.csv"):
        settled(app, name, b"Turma,Dia,Aula,Disciplina,Professor\n6A,seg,1,Arte,Ana")
    monkeypatch.setattr(app.store, "folder", None)
    assert "one.csv" in shown(app)["parts"]["side"]


def test_stale_requests_are_refused_on_every_route(tmp_path):
    with running_app(tmp_path) as address:

        def ask(route, body=None, **query):
            with urlopen(f"{address}{route}?{urlencode(query)}", body) as response:
                return response.read()

        rows = b"Turma,Dia,Aula,Disciplina,Professor\n6A,seg,1,Arte,Ana"
        ask("open", rows, name="old.csv")
        old = json.loads(ask("screen"))["work"]
        ask("open", rows, name="new.csv", work=old)
        timetable = ask("download", ending="sol")
        for route, body in (
            ("slots", None),
            ("download", None),
            ("act", json.dumps({"action": "pin", "work": old, **PHYSICS}).encode()),
        ):
            with pytest.raises(HTTPError, match="409") as refusal:
                ask(route, body, work=old, ending="sol", **PHYSICS)
            with refusal.value as response:
                assert b"new.csv was opened in another tab" in response.read()
        ask("open", timetable, name="t.sol", work=old)
        now = json.loads(ask("screen", work=old))
        assert "new.csv was opened in another tab" in now["warning"]
        assert "Nothing was done" in now["parts"]["side"]
        assert ask("download", ending="sol", work=now["work"]) == timetable


@pytest.mark.parametrize("by", ["the browser", "Ctrl-C"])
def test_an_upload_that_is_broken_off_leaves_no_traceback(tmp_path, by):
    if by == "Ctrl-C" and os.name != "posix":
        pytest.skip("needs POSIX signals")
    with subprocess.Popen(
        [sys.executable, "-m", "horarios_sat", "app", "--no-browser"],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
        env=os.environ | {"HORARIOS_SAT_WORK": str(tmp_path)},
    ) as process:
        try:
            address = process.stdout.readline().strip()
            url = urlsplit(address)
            urlopen(address).close()
            with socket.create_connection((url.hostname, url.port)) as connection:
                head = f"POST {url.path}open?name=p.hor HTTP/1.1\r\nHost: {url.netloc}\r\n"
                connection.sendall(f"{head}Content-Length: 999\r\n\r\ndias:1".encode())
                time.sleep(0.2)
                if by == "Ctrl-C":
                    process.send_signal(signal.SIGINT)
                    assert process.wait(30) == 0
            if by == "the browser":
                time.sleep(0.2)
                with urlopen(f"{address}screen") as response:
                    assert json.load(response)["state"] == "empty"
        finally:
            process.kill()
        assert "Traceback" not in process.stderr.read()
