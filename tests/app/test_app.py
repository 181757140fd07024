"""The app, in Chromium, as a coordinator uses it."""

from contextlib import closing
from pathlib import Path

import pytest
from conftest import EXAMPLES, load, pigeonhole, save
from playwright.sync_api import expect

import horarios_sat as h
from benchmarks.browser import running_app

CLASHING = ".slot[title*='already']:not([title*='not available'], [title*='outside the'])"


@pytest.fixture
def app(cli, page):
    page.set_default_timeout(90_000)
    with running_app("work") as address:
        page.goto(address)
        yield page
        page.goto("about:blank")


def give(page, path, state="solved"):
    page.set_input_files("input[type=file]", path)
    page.wait_for_selector(f"body[data-state={state}]")


def lessons(page):
    script = "all => all.map(each => [each.dataset.turma, each.dataset.start, each.dataset.dia])"
    return sorted(map(tuple, page.locator(".lesson").evaluate_all(script)))


def changing(page, act):
    """Gives the lessons, once the action has drawn the grids again."""
    grid = page.wait_for_selector(".week")
    act()
    page.wait_for_function("grid => !grid.isConnected", arg=grid)
    return lessons(page)


def downloaded(page, ending):
    with page.expect_download() as download:
        page.click(f"[data-ending={ending}]")
    download.value.save_as(download.value.suggested_filename)
    return download.value.suggested_filename


@pytest.fixture
def school(cli, app):
    cli("init", "escola.xlsx", "--school")
    give(app, "escola.xlsx")
    return app


def test_a_school_is_opened_solved_and_seen_from_every_side(school):
    assert "4 classes, 8 teachers, 1 room and 100 lessons" in school.inner_text("#understood")
    assert school.locator(".plot .cost").count() == 1
    everything = lessons(school)
    assert len(everything) == 88
    assert changing(school, lambda: school.click("#tab-prof")) == everything
    assert len(changing(school, lambda: school.click("#tab-sala"))) == 4
    assert len(changing(school, lambda: school.click("#tab-master"))) == 100
    changing(school, lambda: school.click("#tab-grupo"))
    assert school.pdf(prefer_css_page_size=True).count(b"/Type /Page\n") == 4
    assert len(changing(school, lambda: school.fill("[type=search]", "7º a"))) == 22


def test_a_clash_is_made_to_fit_and_all_is_undone_from_the_keyboard(cli, school):
    press, first = school.keyboard.press, lessons(school)
    school.locator(".lesson[data-turma='Ciências 6º A']").first.focus()
    press("Enter")
    school.wait_for_selector(".slot:focus")
    assert school.locator(".slot").count() == 25
    press(
        "ArrowRight" if school.locator(".day:last-child .slot:focus").count() == 0 else "ArrowLeft"
    )
    assert school.inner_text("#slot h2") in school.get_attribute(".slot:focus", "title")
    target = school.locator(CLASHING).first
    kept = ("Ciências 6º A", target.get_attribute("data-to"))
    target.focus()
    clashing = changing(school, lambda: press("Enter"))
    assert "two lessons at once" in school.inner_text("#faults")
    assert school.locator("[data-faulty]").count() >= 2
    school.press("[data-action=fit]", "Enter")
    school.wait_for_selector("[data-state=solved] #proposal")
    assert school.locator("[data-moved]").count() == school.locator("#moves li").count() > 0
    fitted = changing(school, lambda: school.press("[data-action=accept]", "Enter"))
    assert (kept in [each[:2] for each in fitted], school.locator("#faults").count()) == (True, 0)
    assert [changing(school, lambda: press("Control+z")) for _ in "ab"] == [clashing, first]
    assert [changing(school, lambda: press("Control+y")) for _ in "ab"] == [clashing, fitted]


def test_undo_straight_after_reject_undoes_the_drop(school):
    first = lessons(school)
    school.locator(".lesson[data-turma='Ciências 6º A']").first.press("Enter")
    changing(school, lambda: school.locator(CLASHING).first.press("Enter"))
    school.press("[data-action=fit]", "Enter")
    school.wait_for_selector("[data-state=solved] #proposal")
    school.evaluate("for (const id of ['reject', 'undo']) document.getElementById(id).click()")
    expect(school.locator("#faults, #proposal")).to_have_count(0)
    assert lessons(school) == first


def test_a_drag_costs_what_its_slot_said(school):
    school.locator(".lesson[data-turma='Ciências 9º A']").first.hover()
    school.mouse.down()
    slot = school.locator(".slot[data-kind=costs]").first
    cost = int(school.inner_text("#cost")) + int(slot.get_attribute("data-sign"))
    slot.hover()
    changing(school, school.mouse.up)
    assert int(school.inner_text("#cost")) == cost


def test_pins_and_blocks_are_solved_again_and_kept(cli, school):
    original = Path("escola.xlsx").read_bytes()
    changing(school, lambda: school.click("#tab-prof"))
    pinned, blocked = (school.locator(f"[data-turma='Arte {c}º A']").first for c in (6, 9))
    starts = [int(each.get_attribute("data-start")) for each in (pinned, blocked)]
    changing(school, lambda: pinned.press("p"))
    changing(school, lambda: school.locator(".cell[data-prof=Irene][data-start='420']").press("b"))
    changing(school, lambda: blocked.press("b"))
    assert "(required: no lessons then)" in school.inner_text("#faults")
    changing(school, lambda: school.press(".cell[data-prof=Irene][data-start='420']", "Enter"))
    changing(school, lambda: school.click("[data-action=solve]"))
    school.wait_for_selector("[data-state=solved] .status.optimal")
    school.click("#download")
    school.fill("[name=from]", "2027-03-01")
    school.fill("[name=until]", "2027-07-02")
    files = {end: downloaded(school, end) for end in ("hor", "sol", "xlsx", "csv", "html", "ics")}
    solution = h.read_solution(files["sol"])
    assert starts[0] in [each.start for each in solution.sections["Arte 6º A"]]
    assert starts[1] not in [each.start for each in solution.sections["Arte 9º A"]]
    again = cli(files["hor"]).out
    assert f"falhas:{solution.cost}\n" in again and again.endswith("% status: optimal\n")
    for ending in ("sol", "xlsx", "csv"):
        assert cli("check", files["hor"], files[ending]).status == 0
    assert "Arte 6º A" in load(files["html"])
    assert "Arte 6º A" in load(files["ics"])
    assert Path("escola.xlsx").read_bytes() == original


def test_neither_a_reload_nor_a_restart_loses_work(cli, page):
    with running_app("work", EXAMPLES / "escola.hor") as address:
        page.goto(address)
        page.wait_for_selector("[data-state=solved] .lesson", timeout=90_000)
        before = changing(page, lambda: page.locator(".lesson").first.press("p"))
        page.reload()
        page.wait_for_selector("[data-pinned]")
    with running_app("work") as address:
        page.goto(address)
        page.wait_for_selector("[data-state=solved] [data-pinned]")
        assert changing(page, lambda: page.click("#undo")) == before
        assert page.locator("[data-pinned]").count() == 0


def test_a_lost_wish_shows_whose_it_is_and_its_price(app):
    give(app, EXAMPLES / "primeiro.hor")
    app.click("#tab-violations")
    assert app.locator(".tallies tr", has_text="bia").inner_text().split() == ["bia", "1", "1"]
    app.click("[data-action=price]")
    assert "would go from 1 to 3 (+2)" in app.inner_text("#notice")


def test_a_bad_file_and_an_impossible_one_get_their_causes_and_the_page_goes_on(app):
    assert app.get_attribute("body", "data-state") == "empty"
    give(app, save("bad.csv", "Turma,Disciplina,Aulas\n6A,Arte,duas"), "error")
    assert "bad.csv, row 2, column C (Aulas): 'duas'" in app.inner_text("#notice")
    give(app, EXAMPLES / "impossivel.hor", "impossible")
    assert "These cannot all hold" in app.inner_text("#notice")
    assert "The way out" in app.inner_text("#notice")
    give(app, save("ok.csv", "Turma,Disciplina,Professor,Aulas\n6A,Arte,Igor,1\n6B,Arte,Igro,1"))
    assert "row 3, column C (Professor): warning" in app.inner_text("#warnings")
    assert len(lessons(app)) == 2


def test_stop_keeps_the_best(app):
    app.set_input_files("input[type=file]", save("endless.hor", pigeonhole()))
    app.wait_for_selector("[data-state=solving] .lesson")
    app.get_by_role("button", name="Stop").dispatch_event("click")
    app.wait_for_selector("[data-state=solved]")
    assert (len(lessons(app)), app.inner_text(".status")) == (14, "Valid, not proven optimal")


def test_names_stay_text_in_either_language(app):
    name = '<img src=x onerror="alert(1)">'
    section = h.Section(name, [name], [h.Lesson(50, [480, 540])] * 2)
    wish = h.Preference(h.Subject.professor(name), [(0, 500)])
    give(
        app,
        save("p.hor", h.format_problem(h.Problem(1, [section], [h.Group(name, [name])], [wish]))),
    )
    assert [each[0] for each in lessons(app)] == [name] * 2
    app.locator(".lesson").first.click()
    assert name in app.get_attribute(".slot[data-to='540']", "title")
    app.click("#language")
    app.get_by_role("tab", name="Preferências não atendidas").click()
    assert name in app.inner_text(".report li")
    assert app.locator("img").count() == 0


def test_a_tab_that_shows_another_file_changes_nothing_and_catches_up(app):
    other_file = save("other.hor", pigeonhole(2))
    # This tab is the stale one, since the fixture's may log no refused request.
    with closing(app.context.browser.new_page()) as stale:
        stale.goto(app.url)
        for attempt in (
            lambda: stale.locator(".lesson").first.press("p"),
            lambda: stale.locator(".lesson").first.press("Enter"),
            lambda: (stale.click("#download"), stale.click("[data-ending=sol]")),
        ):
            give(stale, EXAMPLES / "primeiro.hor")
            assert stale.is_hidden("#warning")
            app.reload()
            app.wait_for_selector("h1:text-is('primeiro.hor')")
            give(app, other_file)
            attempt()
            stale.wait_for_selector("#warning:has-text('other.hor was opened in another tab')")
            assert stale.inner_text("h1") == "other.hor"
            assert stale.locator("[data-pinned], .slot, dialog[open]").count() == 0
    assert app.is_hidden("#warning")


def test_a_download_names_the_time_zone_of_the_browser(app):
    give(app, EXAMPLES / "primeiro.hor")
    with closing(app.context.browser.new_page(timezone_id="America/Manaus")) as page:
        page.goto(app.url)
        page.click("#download")
        page.fill("[name=from]", "2027-03-01")
        page.fill("[name=until]", "2027-03-12")
        assert "TZID=America/Manaus" in load(downloaded(page, "ics"))


def test_an_example_needs_no_file(app):
    app.click("[data-key=college]")
    app.wait_for_selector("[data-state=solved] [data-turma='Cálculo I']")
    assert len(lessons(app)) == 13
