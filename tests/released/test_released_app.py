"""The app's routes, actions and work folder, as the release of format 2 had them."""

import json
import shutil
import time
from urllib.error import HTTPError
from urllib.request import urlopen

import pytest
from conftest import ROOT, load

import horarios_sat as h
from benchmarks.browser import running_app

FORMAT_2 = ROOT / "tests" / "released" / "format2"
(STORED_WORK,) = (FORMAT_2 / "work").iterdir()
PROBLEM = (STORED_WORK / "original").read_bytes()
MONDAY_PHYSICS = {"turma": "fisica", "start": 480, "duration": 100}


class Client:
    """A program that sends only the fields that the release knew."""

    def __init__(self, address):
        self.address = address

    def get(self, route):
        with urlopen(self.address + route) as response:
            return response.read().decode(errors="replace")

    def post(self, route, body):
        with urlopen(self.address + route, body) as response:
            assert response.status == 204
        while (screen := json.loads(self.get("screen")))["state"] == "solving":
            time.sleep(0.05)
        return screen

    def act(self, action, **fields):
        return self.post("act", json.dumps({"action": action, **fields}).encode())

    def starts(self, section):
        timetable = h.parse_solution(self.get("download?ending=sol"))
        return [lesson.start for lesson in timetable.sections[section]]


def test_routes_stay(tmp_path):
    with running_app(tmp_path) as address:
        app = Client(address)
        assert 'data-state="empty"' in app.get("")
        screen = app.post("open?name=primeiro.hor", PROBLEM)
        assert {"state", "language", "shown", "parts"} <= set(screen)
        assert {"bar", "side", "tabs", "views", "files"} <= set(screen["parts"])
        assert screen["state"] == "solved"
        assert 'data-turma="fisica" data-dia="1"' in screen["parts"]["views"]
        teachers = json.loads(app.get("screen?view=prof&query=bia&page=0&shown="))["parts"]["views"]
        assert 'data-turma="fisica"' in teachers and 'data-turma="calculo"' not in teachers
        slot, *_ = json.loads(app.get("slots?turma=fisica&start=480&duration=100"))
        assert {"start", "day", "minute", "length", "kind", "sign", "lines"} <= set(slot)
        for ending in ("html", "xlsx", "csv", "sol", "hor", "ics&from=2027-03-01&until=2027-03-12"):
            assert app.get(f"download?ending={ending}")
        assert "fisica" not in app.get("download?ending=csv&only=prof:ana")
        assert "Term 2" in app.get("download?ending=html&title=Term%202")
        with pytest.raises(HTTPError, match="400"):
            app.act("unknown")


def test_actions_stay(tmp_path):
    with running_app(tmp_path) as address:
        app = Client(address)
        app.post("open?name=primeiro.hor", PROBLEM)
        assert "8:00-10:00" in app.act("price", rule=4)["parts"]["side"]
        for action in ("dismiss", "solve", "stop"):
            assert app.act(action)["state"] == "solved"
        app.act("move", **MONDAY_PHYSICS, to=1920)
        assert 1920 in app.starts("fisica")
        app.act("undo")
        assert 1920 not in app.starts("fisica")
        app.act("redo")
        assert 1920 in app.starts("fisica")
        app.act("undo")
        app.act("block", prof="bia", start=480, end=600)
        app.act("fit")
        assert 480 in app.starts("fisica")
        app.act("accept")
        assert 480 not in app.starts("fisica")
        before = app.get("download?ending=hor")
        app.act("pin", **MONDAY_PHYSICS | {"start": 600})
        assert app.get("download?ending=hor") != before
        assert app.act("language")["language"] == "pt"
        assert app.act("example", key="college")["state"] == "solved"


def test_a_stored_work_folder_opens_whole(tmp_path):
    shutil.copytree(STORED_WORK, tmp_path / STORED_WORK.name)
    with running_app(tmp_path) as address:
        app = Client(address)
        assert app.act("recent", key=STORED_WORK.name)["state"] == "solved"
        stored = h.read_solution(FORMAT_2 / "adjusted.sol")
        assert h.parse_solution(app.get("download?ending=sol")) == stored
        saved = app.get("download?ending=hor")
        assert h.format_problem(h.parse_problem(saved)) == load(FORMAT_2 / "adjusted.hor")
        assert h.parse_solution(saved) == stored
        app.act("redo")
        assert app.starts("calculo") == [1920, 3480]
        for _ in range(4):
            app.act("undo")
        assert app.starts("calculo") == [600, 3480]
        assert app.get("download?ending=hor").startswith(PROBLEM.decode() + "\nsolucao(")
