"""A school that is impossible, a file with a bad row, and a file that is no school."""

import pytest
from app_client import app_in
from conftest import EXAMPLES, load, save

import horarios_sat as h
from benchmarks.browser import running_app
from horarios_sat.app import screen
from horarios_sat.app.views import ViewChoice

OVERFULL = """dias:1 h = [seg#[8:00 9:00 10:00]]
arte:turma(prof:ana aulas:aula(dur:50 hor:h vezes:2))
mat:turma(prof:rui aulas:aula(dur:50 hor:h vezes:2))
g:grupo([arte mat])"""
BUSY = """dias:1 arte:turma(prof:ana aulas:aula(dur:50 hor:seg#[8:00 9:00] vezes:2))
judo:turma(prof:rui aulas:aula(dur:50 hor:seg#10:00))
restr(prof:[ana rui] impossiveis:seg#8#9)"""


@pytest.fixture
def app(tmp_path):
    with app_in(tmp_path) as app:
        yield app


def test_as_much_as_fits_is_shown_and_the_way_out_is_a_button(app):
    assert (app.give("p.hor", OVERFULL), len(app.lessons)) == ("impossible", 3)
    key = app.work.project.document.named("grupo", "g").key
    assert f'data-place="classes" data-entry="{key}"' in app.side
    app.act("way_out")
    assert (app.act("accept"), len(app.lessons), app.work.step.left_out) == ("solved", 3, ())
    assert sum(len(each.lessons) for each in h.parse_problem(app.saved).sections) == 3
    while app.work.step.lessons and not app.work.is_as_read:
        app.act("undo")
    assert (len(app.lessons), len(app.work.step.left_out)) == (3, 1)


def test_the_way_out_opens_only_one_closed_day_if_that_is_enough(app):
    art = "arte:turma(prof:ana aulas:aula(dur:50 hor:seg..qui#8:00 vezes:2))"
    app.give("p.hor", f"dias:4 {art} restr(prof:ana impossiveis:ter..qui#8#9)")
    app.act("way_out")
    assert (app.act("accept"), len(app.lessons)) == ("solved", 2)
    assert [len(each.intervals) for each in h.parse_problem(app.saved).rules] == [2]


@pytest.mark.parametrize(
    "lessons", ["aulas:4 geminadas:1", "aulas:aula(dur:100 hor:seg#7:00 vezes:2)"]
)
def test_a_way_out_counts_a_double_as_the_school_does(app, lessons):
    bells = "a:periodo(7:00#7:50) b:periodo(7:50#8:40) c:periodo(8:40#9:30)"
    assert app.give("p.hor", f"dias:1 {bells} t:turma(disciplina:Arte {lessons})") == "impossible"
    app.act("way_out")
    assert (app.act("accept"), app.work.needs_repair) == ("solved", False)


def test_giving_up_one_reason_leaves_the_rule_for_the_others(app):
    assert app.give("p.hor", BUSY) == "impossible"
    app.act("waive", reason=1)
    app.act("accept")
    assert (len(app.lessons), app.work.checked.publication.flaw) == (3, None)
    assert [rule.subject.name for rule in h.parse_problem(app.saved).rules] == ["rui"]


@pytest.mark.parametrize(
    ("name", "text", "cause"),
    [
        ("e.csv", "Turma,Disciplina,Professor,Aulas\n6A,Arte,Ana,duas\n6A,Judô,Rui,1", "row 2"),
        (
            "e.hor",
            BUSY.replace("dur:50 hor:seg#[", "dur:x hor:seg#[") + " grupo([arte judo])",
            ":1:",
        ),
    ],
)
def test_a_bad_row_is_named_and_the_rest_is_shown(app, name, text, cause):
    assert (app.give(name, text, by_hand=False), app.work) == ("error", None)
    assert (app.give(name, text), len(app.lessons)) == ("solved", 1)
    assert cause in app.side.partition('id="skipped"')[2]
    assert h.check(h.parse_problem(app.saved), h.parse_solution(app.saved)).faults == ()


def test_a_campus_is_filtered_to_a_department(app):
    line = "{0}:turma(prof:p{0} aulas:aula(dur:50 hor:seg#8:00 vezes:{1}))"
    app.give("p.hor", " ".join(["dias:1", line.format("MAT101", 1), line.format("FIS101", 2)]))
    for department, shown, hidden in (("MAT", "MAT101", "FIS101"), ("FIS", "FIS101", "MAT101")):
        parts = screen.screen(app.state, ViewChoice(department=department), "")["parts"]
        assert shown in parts["views"] and hidden not in parts["views"]
        assert ("unplaced" in parts["side"]) == (department == "FIS")


def test_a_timetable_alone_says_what_to_open_first(cli, app):
    cli(EXAMPLES / "primeiro.hor", "p.sol")
    for ending in ("xlsx", "csv"):
        cli("export", EXAMPLES / "primeiro.hor", "p.sol", f"p.{ending}")
    for name in ("p.sol", "p.xlsx", "p.csv"):
        with open(name, "rb") as file:
            assert app.give(name, file.read()) == "error"
        assert "First open the school" in app.side
    app.give("broken.hor", "dias:0\n" + load("p.sol"))
    assert "must be at least 1" in app.side


def test_a_lesson_is_dragged_from_the_tray_and_takes_the_place_of_another(cli, page):
    with running_app("work") as address:
        page.goto(address)
        page.set_input_files("input[type=file]", save("p.hor", OVERFULL))
        waiting = page.wait_for_selector("[data-state=impossible] .unplaced")
        name = waiting.get_attribute("data-turma")
        start = page.get_attribute(f".lesson:not([data-turma={name}])", "data-start")
        waiting.hover()
        page.mouse.down()
        page.hover(f".slot[data-to='{start}'][data-kind=free]")
        page.mouse.up()
        page.wait_for_selector(f".lesson[data-turma={name}][data-start='{start}']")
        assert page.get_attribute(".unplaced", "data-turma") != name
        assert page.locator("#faults").count() == 0
        page.goto("about:blank")
