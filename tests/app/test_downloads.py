"""The app's downloads: which are offered, what they claim, and the calendar's time zone."""

import json
import re
import time
from urllib.parse import urlencode
from urllib.request import urlopen

import icalendar
import pytest
from conftest import load, save

import horarios_sat as h
from benchmarks.browser import running_app

SYSTEM_ZONE = "America/Recife"
MONDAY, TUESDAY = h.at(1, 8), h.at(2, 8)
# The best timetable has the lesson on Tuesday, and costs 1. On Monday it costs 3.
TWO_DAYS = """dias:2 t:turma(prof:ana aulas:aula(dur:60 hor:1..2#8#0))
pref(prof:ana indesejados:[1#0#24] peso:3) pref(prof:ana indesejados:[2#0#24])"""


class App:
    def __init__(self, address):
        self.address = address

    def post(self, route, text):
        urlopen(self.address + route, text.encode()).close()
        while json.loads(self.get("screen"))["state"] == "solving":
            time.sleep(0.02)

    def get(self, route):
        with urlopen(self.address + route) as response:
            return response.read().decode()

    def act(self, action, **fields):
        self.post("act", json.dumps({"action": action, **fields}))

    def download(self, ending, **fields):
        return self.get("download?" + urlencode({"ending": ending, **fields}))

    def events(self, **fields):
        text = self.download("ics", **{"from": "2027-03-01", "until": "2027-07-02"}, **fields)
        return icalendar.Calendar.from_ical(text).events


@pytest.fixture(scope="module")
def app(tmp_path_factory):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("TZ", SYSTEM_ZONE)
        with running_app(tmp_path_factory.mktemp("work")) as address:
            patch.undo()
            yield App(address)


def test_a_proof_without_pins_is_plainly_optimal(app):
    app.post("open?name=free.hor", TWO_DAYS)
    text = app.download("sol")
    assert text.endswith("% status: optimal\n")
    assert h.parse_solution(text).proof.shows_optimal(h.parse_problem(TWO_DAYS), 1)
    assert "Proven optimal" in app.download("html")


def test_a_page_has_costs_only_if_asked(app):
    app.post("open?name=costs.hor", TWO_DAYS)
    assert "unwanted" not in app.download("html")
    assert "unwanted" in app.download("html", costs="1")


def test_a_proof_is_of_the_problem_that_a_command_reads_from_the_spreadsheet(app, cli):
    rows = "Turma,Disciplina,Professor,Aulas,Não pode\n6A,Arte,Ana,2,ter-sex"
    app.post("open?name=proof.csv", rows)
    timetable = h.parse_solution(app.download("sol"))
    assert timetable.cost > 0
    assert timetable.proof.shows_optimal(h.read_problem(save("p.csv", rows)), timetable.cost)


def test_a_proof_that_rests_on_a_pin_says_so(app, cli):
    app.post("open?name=pinned.hor", TWO_DAYS)
    app.act("move", turma="t", start=TUESDAY, duration=60, to=MONDAY)
    app.act("pin", turma="t", start=MONDAY, duration=60)
    app.act("solve")
    text = app.download("sol")
    assert "% proof: falhas 3 is the least, given the pins and blocks" in text
    assert text.endswith("% status: stopped, lower bound 0\n")
    assert "Valid, not proven optimal" in app.download("html")
    # Nor does the command take that proof for one of the file.
    cli("export", save("p.hor", TWO_DAYS), save("p.sol", text), "p.html")
    assert "Valid, not proven optimal" in load("p.html")


def test_a_cost_that_only_a_block_took_to_0_is_not_optimal(app):
    gap = """dias:1 a:turma(prof:ana aulas:aula(dur:60 hor:1#8#0))
    b:turma(prof:ana aulas:aula(dur:60 hor:[1#9#0 1#10#0])) janelasDia(prof:ana max:0 peso:1)"""
    app.post("open?name=gap.hor", gap)
    app.act("move", turma="b", start=h.at(1, 9), duration=60, to=h.at(1, 10))
    app.act("block", prof="ana", start=h.at(1, 9), end=h.at(1, 10))
    text = app.download("sol")
    timetable = h.parse_solution(text)
    assert (timetable.cost, h.check(h.parse_problem(gap), timetable).cost > 0) == (0, True)
    assert text.endswith("% status: stopped, lower bound 0\n")
    assert "Valid, not proven optimal" in app.download("html")


def test_a_problem_without_a_timetable_is_only_offered_as_text(app):
    app.post("open?name=none.hor", "dias:1 t:turma(aulas:aula(dur:60 hor:nil))")
    offered = json.loads(app.get("screen"))["parts"]["files"]
    assert re.findall(r'data-ending="(\w+)"', offered) == ["hor"]
    assert h.parse_problem(app.download("hor")).sections[0].name == "t"


def test_a_calendar_is_in_the_browsers_zone_or_else_the_systems(app):
    app.post("open?name=zones.hor", TWO_DAYS)
    (first,) = app.events(timezone="Europe/Lisbon")
    assert (str(first.start.tzinfo), first.start.hour) == ("Europe/Lisbon", 8)
    unknown = ("", "Mars/Olympus", "America", "../UTC", "zone.tab", "__init__/x", "a\0")
    for fields in ({}, *({"timezone": name} for name in unknown)):
        (event,) = app.events(**fields)
        assert (str(event.start.tzinfo), event.start.hour) == (SYSTEM_ZONE, 8)
        assert (event["uid"], event["sequence"]) == (first["uid"], 1)
