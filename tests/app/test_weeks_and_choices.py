"""The app with weeks, chosen professors, several rooms and partial timetables."""

import re
import time
from contextlib import closing

import pytest
from conftest import save

import horarios_sat as h
from benchmarks.browser import running_app
from horarios_sat.app import actions, opening, screen
from horarios_sat.app.downloads import download
from horarios_sat.app.state import AppState
from horarios_sat.app.store import WorkStore
from horarios_sat.model.errors import InputError
from horarios_sat.problem.adjustments import Pin

PROBLEM = """dias:1 semanas:[A B] h = [seg#[8:00 9:00 10:00]] lab:sala() anexo:sala()
arte:turma(prof:ivo salas:nil aulas:[aula(dur:50 hor:h semanas:[A]) aula(dur:50 hor:h semanas:[B])])
mat:turma(prof:umDe(ana rui) aulas:aula(dur:50 hor:h) salas:[lab] outrasSalas:[anexo])
g:grupo([arte mat])"""
ART_A, ART_B = (h.Placement("arte", 480, 50, weeks=[week]) for week in (1, 2))
MATHS = h.Placement("mat", 540, 50, "lab", professors=["rui"], other_rooms=["anexo"])
WHOLE = h.format_solution(h.Solution.of([ART_A, ART_B, MATHS]))
PARTIAL = """solucao(fora:[aula(turma:mat dur:50)] turmas:turmas(
arte:[aula(dia:1 hor:8#0 dur:50 semanas:[1]) aula(dia:1 hor:8#0 dur:50 semanas:[2])]))"""
ART_IN_B = {"turma": "arte", "start": 480, "duration": 50, "weeks": "2"}


@pytest.fixture
def app(monkeypatch, tmp_path):
    monkeypatch.setenv("HORARIOS_SAT_WORK", str(tmp_path))
    with closing(AppState(WorkStore())) as app:
        give(app, "p.hor", PROBLEM)
        give(app, "p.sol", WHOLE)
        yield app


def give(app, name, text):
    with app.changing("error"):
        opening.open_file(app, name, text.encode())


def act(app, action, **fields):
    actions.act(app, {"action": action, **fields})
    while app.running_task:
        time.sleep(0.02)
    return set(app.work.step.lessons)


def shown(app, view=""):
    return screen.screen(app, screen.ViewChoice(view), "")


def test_edits_undo_and_stored_work_keep_weeks_professors_and_rooms(app):
    act(app, "pin", **ART_IN_B)
    swapped = {ART_A, ART_B._replace(start=540), MATHS._replace(start=480)}
    assert act(app, "move", **ART_IN_B, to=540) == swapped
    assert list(app.work.step.pins) == [Pin("arte", 540, 50, (2,))]
    assert "semanas:B" in download(app.work, "hor", {})[1].decode().partition("fixa")[2]
    before = download(app.work, "hor", {})
    give(app, "p.hor", PROBLEM)
    assert download(app.work, "hor", {}) == before
    act(app, "fit")
    assert act(app, "accept") in (
        {ART_A, ART_B._replace(start=540), MATHS._replace(start=600)},
        *({ART_A._replace(start=start), *swapped} - {ART_A} for start in (540, 600)),
    )
    act(app, "undo")
    assert act(app, "undo") == {ART_A, ART_B, MATHS}


def test_the_grids_follow_a_change_of_professor_alone(app):
    before = shown(app, "prof")
    assert re.findall(r"<h2><span>(\w+)", before["parts"]["views"]) == ["ivo", "rui", "ana"]
    give(app, "p.sol", WHOLE.replace("rui", "ana"))
    assert shown(app, "prof")["shown"] != before["shown"]


def test_a_partial_timetable_is_listed_kept_and_never_optimal(app):
    give(app, "p.sol", PARTIAL)
    act(app, "move", **ART_IN_B, to=600)
    give(app, "p.hor", PROBLEM)
    parts = shown(app)["parts"]
    assert 'class="unplaced" data-turma="mat"' in parts["side"] and "faults" not in parts["side"]
    assert "Partial" in parts["bar"] and "optimal" not in parts["bar"]
    text = download(app.work, "sol", {})[1].decode()
    assert "fora:[aula(turma:mat dur:50)]" in text and text.endswith("% status: partial\n")
    assert len(act(app, "solve")) == 3
    assert (app.work.step.left_out, app.work.is_optimal) == ((), True)


def test_a_partial_timetable_of_an_impossible_problem_is_repaired(app):
    give(
        app,
        "full.hor",
        """dias:1 h = [seg#[8:00 9:00]]
    a:turma(prof:ana aulas:aula(dur:50 hor:h vezes:2))
    b:turma(prof:ana aulas:aula(dur:60 hor:h))""",
    )
    give(
        app,
        "full.sol",
        """solucao(fora:[aula(turma:a dur:50)]
    turmas:turmas(a:[aula(dia:1 hor:8#0 dur:50)] b:[aula(dia:1 hor:9#0 dur:60)]))""",
    )
    act(app, "pin", turma="b", start=540, duration=60)
    act(app, "move", turma="b", start=540, duration=60, to=480)
    before = act(app, "solve")
    assert (app.state, before) == (
        "impossible",
        {("a", 540, 50, None, None), ("b", 480, 60, None, None)},
    )
    act(app, "pin", turma="b", start=480, duration=60)
    act(app, "block", prof="ana", start=480, end=540)
    act(app, "fit")
    assert act(app, "accept") == {("b", 540, 60, None, None)}
    assert [each[:2] for each in app.work.step.left_out] == [("a", 50)] * 2


def test_a_calendar_takes_holidays(app):
    term = {"from": "2027-03-01", "until": "2027-03-31", "timezone": "America/Recife"}
    _, data = download(app.work, "ics", term | {"holidays": "08/03/2027, 2027-04-01..2027-04-09"})
    assert re.findall(rb"EXDATE.*:(\w+)", data) == [b"20270308T080000", b"20270308T090000"]
    with pytest.raises(InputError, match="Holidays: 'soon' is not a date"):
        download(app.work, "ics", term | {"holidays": "soon"})


def test_one_of_two_lessons_at_one_time_is_pinned_and_moved_in_the_browser(cli, page):
    with running_app("work") as address:
        page.goto(address)
        for name, text in (("p.hor", PROBLEM), ("p.sol", WHOLE)):
            page.set_input_files("input[type=file]", save(name, text))
            page.wait_for_selector("body[data-state=solved]")
        page.press(".lesson[data-weeks='2']", "p")
        page.press(".lesson[data-pinned]", "Enter")
        page.press(".slot[data-to='600'][data-kind=free]", "Enter")
        page.wait_for_selector(".lesson[data-weeks='2'][data-start='600'][data-pinned]:focus")
        assert page.locator(".lesson[data-weeks='1'][data-start='480']").count() == 1
        assert page.locator("[data-pinned], .clash, [data-faulty]").count() == 1
        page.goto("about:blank")
