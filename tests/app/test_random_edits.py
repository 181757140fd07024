"""Random edits, held to Undo, the saved file and the command line; and kills at any moment."""

import json
import os
import re
import threading
import time
from http.client import HTTPException
from random import Random
from urllib.request import urlopen

import pytest
from app_client import app_in
from conftest import EXAMPLES, load, save
from random_setup_edits import bell_edit, paint_edit, rule_edit
from table_edits import random_table_edit

import horarios_sat as h
from benchmarks.browser import running_app
from horarios_sat.app import actions, screen
from horarios_sat.app.state import AppState
from horarios_sat.model.language import speaking_plainly

FILES = ["minha-escola.hor", "primeiro.hor", "quinzena.hor", "atribuicao.hor"]


@pytest.fixture(scope="module")
def solved():
    """Each example with a timetable at its end."""
    texts = {name: load(EXAMPLES / name) for name in FILES}
    return {
        name: text + h.format_solution(h.Solver(h.parse_problem(text)).next_solution())
        for name, text in texts.items()
    }


def by_hand(random, work):
    """A move, a pin or a block, as the grids ask for them."""
    lesson = random.choice([*work.step.lessons, *work.step.left_out * 5])
    fields = {"turma": lesson.section, "duration": lesson.duration}
    moved = {"action": "move", **fields, "to": random.choice(work.checked.mover.starts(lesson))}
    if isinstance(lesson, h.LeftOut):
        return moved
    place = {"start": lesson.start, "weeks": ",".join(map(str, lesson.weeks or ()))}
    blocks = (
        {"action": "block", "prof": name, "start": lesson.start, "end": lesson.end}
        for name in work.original.professors[:1]
    )
    return random.choice([moved | place, {"action": "pin", **fields, **place}, *blocks])


def of_versions(random, work):
    keys = [each.key for each in work.project.document.of("solucao")]
    if keys and random.random() < 0.6:
        edit = random.choice(["restore", "restore", "mark", "delete"])
        return {"panel": "versions", "edit": edit, "key": random.choice(keys)}
    return {"panel": "versions", "edit": "save", "name": f"<b>{random.randrange(99)}"}


def of_tables(random, work):
    return random_table_edit(random, work.project)


def cost_on_the_page(app):
    bar = screen.screen(app.state, screen.ViewChoice(), "")["parts"]["bar"]
    found = re.search(r'id="cost">(\d+)', bar)
    return found and int(found[1])


@pytest.mark.parametrize("seed", range(int(os.environ.get("SEEDS", 8))))
def test_the_saved_file_and_undo_agree_with_the_page(cli, monkeypatch, solved, seed):
    # Repairs are tested elsewhere. Without them, timetables with faults are saved too.
    monkeypatch.setattr(AppState, "fit", lambda *_, **__: None)
    monkeypatch.setattr(AppState, "solve", lambda *_: None)
    monkeypatch.setattr("horarios_sat.app.state.Worker", lambda: None)
    random, name = Random(seed), FILES[seed % len(FILES)]
    with app_in("work") as app, app_in("elsewhere") as elsewhere:
        app.give(name, solved[name])
        states = [app.saved]
        for _ in range(14):
            kinds = (
                [of_tables] * 3
                + [bell_edit, paint_edit, rule_edit]
                + [by_hand, by_hand, of_versions] * bool(app.lessons)
            )
            request, before = random.choice(kinds)(random, app.work), app.work.step
            if "action" in request:
                app.act(**request)
                assert app.state.state != "error", app.state.notice
            elif refusal := actions.edit(app.state, request).get("refusal"):
                assert app.work.step is before and "internal fault" not in refusal
            if app.work.step is before:
                continue
            states.append(app.saved)
            elsewhere.give(f"{len(states)}.hor", states[-1])
            assert elsewhere.saved == states[-1]
            assert cost_on_the_page(elsewhere) == cost_on_the_page(app)
            if app.lessons:
                path = save("saved.hor", states[-1])
                with speaking_plainly(False):
                    verdict = json.loads(cli("check", path, path, "--format", "json").out)
                assert verdict["falhas"] == cost_on_the_page(app)
                assert len(verdict["faults"]) == len(app.work.checked.verdict.faults)
    with app_in("work") as restarted:
        restarted.give(name, solved[name])
        for state in reversed(states):
            assert restarted.saved == state
            restarted.act("undo")


def test_a_kill_at_any_moment_loses_no_finished_step(tmp_path, solved):
    path, random = save(tmp_path / "p.hor", solved["minha-escola.hor"]), Random(0)
    finished = []

    def add_teachers(address):
        while True:
            cells = [[0, "name", name := f"Teacher {len(finished)}-{random.random()}"]]
            request = {"panel": "tables", "edit": "enter", "place": "teachers", "cells": cells}
            try:
                with urlopen(f"{address}edit", json.dumps(request).encode()) as reply:
                    assert "refusal" not in json.load(reply)
            except (OSError, HTTPException, ValueError):
                return
            finished.append(name)

    for _ in range(4):
        with running_app(tmp_path / "work", path) as address:
            with urlopen(f"{address}download?ending=hor") as reply:
                text = reply.read().decode()
            assert all(name in text for name in finished) and h.parse_solution(text).lessons
            assert not list(tmp_path.glob("work/*/damaged"))
            typist = threading.Thread(target=add_teachers, args=[address])
            typist.start()
            time.sleep(random.uniform(0.2, 0.4))
        typist.join()
    assert len(finished) > 3
