"""The published page and the app in Firefox, which lays tables out unlike Chromium."""

from pathlib import Path

import icalendar
import pytest
from browsers import FIREFOX_ZONE, firefox_session
from conftest import save
from marionette_driver import By, Wait

import horarios_sat as h
from benchmarks.browser import running_app

SHOWN_IN_MASTER = ":not([hidden]) > .master .lesson"

# In the master grid, Arte has one line and shares its row with Música, which has two.
SCHOOL = """dias:2
Arte:turma(aulas:aula(dur:50 hor:[1#8#0 2#8#0]))
Física:turma(prof:Ana aulas:aula(dur:100 hor:1#9#0))
Música:turma(prof:Igor aulas:[aula(dur:50 hor:1#8#0) aula(dur:50 hor:2#8#0)])
a:grupo([Arte Física]) b:grupo([Música]) pref(grupo:a indesejados:[2#0#24])"""


@pytest.fixture(scope="module")
def downloads(tmp_path_factory):
    return tmp_path_factory.mktemp("downloads")


@pytest.fixture(scope="module")
def firefox(tmp_path_factory, downloads):
    with firefox_session(tmp_path_factory.mktemp("firefox"), downloads) as browser:
        yield browser


def find(firefox, selector):
    return firefox.find_element(By.CSS_SELECTOR, selector)


def heights(firefox, selector):
    script = "return [...document.querySelectorAll(arguments[0])].map(each => each.offsetHeight)"
    return firefox.execute_script(script, [selector])


def assert_weeks_are_to_scale(firefox):
    short = heights(firefox, ".day .lesson[title^=Arte]")[0]
    long = heights(firefox, ".day .lesson[title^=Física]")[0]
    # A lesson is drawn 2 pixels short of its length.
    assert short > 50 and long + 2 == pytest.approx(2 * (short + 2), abs=1)


def assert_lessons_fill_the_master_grid(firefox):
    find(firefox, "#tab-master").click()
    find(firefox, ".master .lesson")
    lessons = heights(firefox, SHOWN_IN_MASTER)
    rows = firefox.execute_script(
        f"""return [...document.querySelectorAll("{SHOWN_IN_MASTER}")]
            .map(each => each.closest("tr").offsetHeight)"""
    )
    assert len(lessons) == 4 and min(lessons) > 20
    assert lessons == pytest.approx(rows, abs=2)
    # A day's name is written upwards, on one line.
    assert find(firefox, "th.weekday span").rect["width"] < 20


def test_the_published_page_has_grids_of_real_heights(cli, firefox):
    cli(save("p.hor", SCHOOL), "p.sol")
    cli("export", "p.hor", "p.sol", "p.html")
    firefox.navigate(Path("p.html").resolve().as_uri())
    assert_weeks_are_to_scale(firefox)
    assert_lessons_fill_the_master_grid(firefox)


def test_the_app_opens_a_file_moves_a_lesson_and_downloads(cli, firefox, downloads):
    def downloaded(ending):
        find(firefox, f"[data-ending={ending}]").click()
        path = downloads / f"p-timetable.{ending}"
        Wait(firefox, timeout=30).until(lambda _: path.exists() and path.stat().st_size)
        return path

    with running_app("work") as address:
        firefox.navigate(address)
        find(firefox, "input[type=file]").send_keys(str(Path(save("p.hor", SCHOOL)).resolve()))
        find(firefox, "[data-state=solved] .lesson[data-turma=Arte][data-dia='1']")
        assert_weeks_are_to_scale(firefox)

        mouse = firefox.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        lesson = find(firefox, ".lesson[data-turma=Arte]")
        mouse.pointer_move(0, 0, origin=lesson).pointer_down().perform()
        slot = find(firefox, f".slot[data-to='{h.at(2, 8)}']")
        mouse = firefox.actions.sequence("pointer", "mouse", {"pointerType": "mouse"})
        mouse.pointer_move(0, 0, origin=slot).pointer_up().perform()
        find(firefox, ".lesson[data-turma=Arte][data-dia='2']")
        assert_lessons_fill_the_master_grid(firefox)

        find(firefox, "#download").click()
        (moved,) = h.read_solution(downloaded("sol")).sections["Arte"]
        assert moved.start == h.at(2, 8)
        firefox.execute_script(
            """document.querySelector("[name=from]").value = "2027-03-01";
            document.querySelector("[name=until]").value = "2027-07-02";"""
        )
        events = icalendar.Calendar.from_ical(downloaded("ics").read_bytes()).events
        assert [str(each.start.tzinfo) for each in events] == [FIREFOX_ZONE] * 4
        firefox.navigate("about:blank")
