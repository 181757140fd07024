"""The panels of versions and of cover, and printing from the app."""

import html
import json
import re
from contextlib import closing
from datetime import date

import pytest
from conftest import save
from playwright.sync_api import expect

import horarios_sat as h
from benchmarks.browser import running_app
from horarios_sat.app.downloads import download
from horarios_sat.app.opened_file import OpenedFile
from horarios_sat.app.panels import PANELS
from horarios_sat.app.store import WorkStore
from horarios_sat.app.unmet import unmet_preferences
from horarios_sat.app.work import Work
from horarios_sat.editing.edit import Edit
from horarios_sat.editing.names.references import Named
from horarios_sat.editing.names.renaming import renamed
from horarios_sat.editing.times.shifts import BellPattern, remade_shift
from horarios_sat.editing.versions import versions_in
from horarios_sat.formats.hor.document import Document
from horarios_sat.model.errors import InputError
from horarios_sat.problem.adjustments import Pin
from horarios_sat.publish.school_days import next_school_day

SCHOOL = """nome:'Escola Sol' dias:2 Gil:prof() Lab:sala() Sala:sala()
1ª:periodo(7:00#7:50 turno:m) 2ª:periodo(7:50#8:40 turno:m) 3ª:periodo(8:40#9:30 turno:m)
mat:turma(disciplina:Mat prof:Ana aulas:2 geminadas:1 salas:nil)
art:turma(disciplina:Arte prof:Eva aulas:1 salas:Lab)
geo:turma(disciplina:Mat prof:Rui aulas:1 salas:nil)
his:turma(disciplina:Hist prof:'<img src=x>' aulas:1 salas:nil)
'6A':grupo([mat art]) '7A':grupo([geo his])
"""
TIMETABLE = """solucao(turmas:turmas(mat:aula(dia:1 hor:7#0 dur:100) geo:aula(dia:2 hor:7#0 dur:50)
art:aula(dia:1 hor:8#40 dur:50 sala:Lab) his:aula(dia:1 hor:7#0 dur:50)))"""
DOUBLE = Pin("mat", h.at(1, 7), 100)


@pytest.fixture
def work(monkeypatch, tmp_path):
    monkeypatch.setenv("HORARIOS_SAT_WORK", str(tmp_path / "work"))
    file = OpenedFile("p.hor", (SCHOOL + TIMETABLE).encode())
    with closing(WorkStore()) as store:
        work = Work(store.open(file))
        work.resume_saved(file.timetable)
        yield work


def edit(work, what, version=None, **fields):
    key = version and work.project.document.named("solucao", version).key
    return PANELS["versions"].edits[what](work, {"key": key, **fields})


def rewrite(work, old, new):
    work.apply(Edit(Document.parse(work.project.document.text.replace(old, new, 1))))


def text_of(markup):
    return " ".join(html.unescape(re.sub("<[^>]*>", " ", markup)).split())


def changes(work, **query):
    markup = PANELS["versions"].view(work, query)["html"]
    sheets = re.findall(r'(?s)data-reader="(.*?)".*?<ul class="changes">(.*?)</ul>', markup)
    return {name: text_of(lines) for name, lines in sheets}


def test_versions_are_saved_renamed_published_and_read_by_every_command(cli, work):
    first = work.step.lessons
    edit(work, "publish", name=" Março ")
    work.move(DOUBLE, h.at(2, 7))
    edit(work, "publish")
    edit(work, "rename", f"Timetable of {date.today()}", name="O'Neil <b>")
    for name in ("MARÇO", " "):
        with pytest.raises(InputError):
            edit(work, "rename", "O'Neil <b>", name=name)
    edit(work, "mark", "Março")
    versions = versions_in(work.project.document)
    assert [(each.name, "publicada" in each.text) for each in versions] == [
        ("Março", True),
        ("O'Neil <b>", False),
    ]
    save("all.hor", download(work, "hor", {})[1].decode())
    assert set(h.read_solution("all.hor", ids=["Março"]).lessons) == set(first)
    assert set(h.read_solution("all.hor").lessons) == set(work.step.lessons)
    assert cli("check", "all.hor", "all.hor", "--id", "Março").status == 0
    edit(work, "delete", "Março")
    assert len(versions_in(work.project.document)) == 1


def test_changes_are_told_to_each_teacher_and_class(work):
    edit(work, "publish", name="Março")
    assert changes(work) == {}
    work.move(DOUBLE, h.at(2, 7))
    rewrite(work, "prof:Eva aulas:1 salas:Lab", "prof:Rui aulas:1 salas:Sala")
    double = "1ª + 2ª periods (07:00–08:40)"
    moved = f"(2 lessons) Moves from Monday, {double} to Tuesday, {double}."
    third = "Monday, 3ª period (08:40–09:30)"
    assert changes(work) == {
        "Ana": f"Mat · 6A {moved}",
        "Eva": f"Arte · 6A {third}: goes to Rui.",
        "Rui": f"Arte · 6A {third}: taken over from Eva · Sala.",
        "6A": f"Mat {moved} Arte {third}: with Rui instead of Eva; in Sala instead of Lab.",
    }
    assert list(changes(work, whose="prof:Eva", layout="compact")) == ["Eva"]
    assert "No change: <img src=x>, 7A." in text_of(PANELS["versions"].view(work, {})["html"])


@pytest.mark.parametrize(
    ("start", "length", "told"),
    [
        (430, 50, "the periods of 07:00–09:30 are 10 minutes later, 07:10–09:40."),
        (370, 50, "the periods of 07:00–09:30 are 50 minutes earlier, 06:10–08:40."),
        (420, 45, "07:00–07:45, 07:45–08:30 and 08:30–09:15 instead of 07:00–07:50, "),
    ],
)
def test_everyone_is_told_of_new_bells_until_they_are_put_back(work, start, length, told):
    edit(work, "publish", name="Março")
    for pattern in (BellPattern(480, 50, 3), BellPattern(start, length, 3)):
        work.apply(remade_shift(work.project, "m", pattern))
    work.apply(renamed(work.project, Named("prof", "Ana"), "Bia"))
    page = text_of(PANELS["versions"].view(work, {})["html"])
    assert page.count(f"The bells changed: {told}") == len(changes(work)) + 1 == 7
    assert "No change" not in page
    work.apply(remade_shift(work.project, "m", BellPattern(420, 50, 3)))
    assert changes(work) == {}


def test_a_new_name_is_no_change(work):
    edit(work, "publish", name="Março")
    for kind, name in (("prof", "Ana"), ("grupo", "6A"), ("sala", "Lab"), ("disciplina", "Mat")):
        work.apply(renamed(work.project, Named(kind, name), f"{name} nova"))
        assert changes(work) == {}


def test_a_restored_version_says_what_could_not_come_back_and_is_one_step(work):
    edit(work, "save", name="Março")
    work.move(DOUBLE, h.at(2, 7))
    work.toggle_pin(DOUBLE._replace(start=h.at(2, 7)))
    rewrite(work, "prof:Rui aulas:1", "prof:Rui aulas:2")
    rewrite(work, "[geo his]", "[geo]")
    rewrite(work, SCHOOL.splitlines()[5], "")
    before = work.step
    reply = edit(work, "restore", "Março")
    assert "Accept the repair" in reply["lines"][1]
    told = "\n".join(reply["details"])
    assert "Hist · 7A — No longer on Monday, 1ª" in told and "no time yet: geo" in told
    assert any(map(DOUBLE.holds, work.step.lessons)) and not work.step.pins
    work.history.undo()
    assert (work.step.lessons, [*work.step.pins]) == (before.lessons, [*before.pins])


def test_an_aim_is_told_by_the_free_periods_that_break_it(work):
    rewrite(work, "prof:Rui aulas:1", "prof:Rui aulas:3")
    rewrite(work, "Gil:prof()", "Gil:prof() vagasNoFim(grupo:'7A' peso:20)")
    told = text_of(unmet_preferences(work.checked.publication, work.project))
    assert "7A has 2 free periods before 8:40 (wanted: none)" in told


def test_a_timetable_with_a_clash_is_not_published_by_accident(work):
    rewrite(work, "prof:'<img src=x>'", "prof:Ana")
    with pytest.raises(InputError, match="Mend it first"):
        edit(work, "publish")


def test_versions_written_by_hand_need_no_more_than_a_timetable(work):
    by_hand = f"Antes:{TIMETABLE.replace('dia:2', 'dia:1')} Torta:{TIMETABLE[:-1]} data:ontem)"
    rewrite(work, "Gil:prof()", f"Gil:prof() {by_hand}")
    assert list(changes(work)) == ["Rui", "7A"]
    assert "cannot be read: a version's date" in text_of(PANELS["versions"].view(work, {})["html"])


def test_cover_is_kept_for_each_date(work):
    def sheet(day, **query):
        markup = PANELS["cover"].view(Work(work.history), {"date": day, **query})["html"]
        return text_of(markup.partition('id="cover-sheet"')[2])

    (work.history.folder / "cover.json").write_text("{damaged")
    sheet("2027-03-01", absent='["Ana"]')
    sheet("2027-03-01", picks='{"420 mat": "Gil"}')
    assert "Ana Gil" in sheet("2027-03-01")
    assert not sheet("2027-03-08")
    assert not sheet("2027-03-01", present='["Ana"]')


def test_a_time_closed_to_all_is_closed_to_one_who_teaches_nothing(work):
    rewrite(work, "Gil:prof()", "Gil:prof() restr(prof:todos impossiveis:[1#7:00#7:50])")
    markup = PANELS["cover"].view(work, {"date": "2027-03-01", "absent": '["Ana"]'})["html"]
    assert re.findall(r'name="(\d+) mat" value="Gil"', markup) == ["470"]


def test_nobody_covers_two_lessons_at_once(work):
    picks = {"420 mat": "Gil", "420 his": "Gil", "470 mat": "Gil", "520 art": "Ana"}
    query = {"absent": json.dumps(["Ana", "<img src=x>"]), "picks": json.dumps(picks)}
    markup = PANELS["cover"].view(work, query | {"date": "2027-02-27"})["html"]
    sheet = text_of(markup[markup.index("<h2><span>Cover sheet") :])
    assert "Escola Sol Monday, 2027-03-01" in sheet
    assert re.findall(r"(\w+) · \w+ (?:Ana|<img src=x>) Gil", sheet) == ["Hist", "Mat"]
    assert "Rui Teaches Mat No lessons that day Eva Knows class 6A In school" in text_of(markup)


@pytest.mark.parametrize(
    ("settings", "asked", "expected"),
    [
        ("dias:5", 3, (3, 3, 1)),
        ("dias:5", 6, (8, 1, 1)),
        ("dias:[Dom Seg Ter]", 7, (7, 1, 1)),
        ("dias:5 semanas:4 inicio:'2027-03-01'", 16, (16, 2, 3)),
    ],
)
def test_a_date_in_march_gives_its_day_and_week(settings, asked, expected):
    problem = h.parse_problem(f"{settings} t:turma(aulas:aula(dur:50 hor:1#8#0))")
    found = next_school_day(problem, date(2027, 3, asked), range(1, problem.days + 1))
    assert (found.date.day, found.day, found.week) == expected


def test_a_term_in_the_page(cli, page):
    many = "".join(f"x{n}:turma(prof:p{n} aulas:1 salas:nil)\n" for n in range(30))
    placed = "".join(f"x{n}:aula(dia:2 hor:7#0 dur:50) " for n in range(30))
    save("p.hor", SCHOOL + many + TIMETABLE.replace("mat:", f"{placed}mat:"))
    with running_app("work", "p.hor") as address:
        page.goto(address)
        page.click("#place-versions")
        page.fill("#version-name", "Março")
        page.click("#publish")
        expect(page.locator("#version-list")).to_contain_text("Published")
        page.click("#place-timetable")
        page.get_by_role("button", name="Arte, Eva, Lab, 3ª, 08:40–09:30, Monday").click()
        page.click(f".slot[data-to='{h.at(2, 7)}']")
        page.click("#tab-prof")
        expect(page.locator(".week")).to_have_count(30)
        page.evaluate(
            "() => { print = () => (document.title = document.querySelectorAll('.week').length) }"
        )
        page.click("#print")
        expect(page).to_have_title("34")
        page.click("#place-versions")
        expect(page.locator("[data-reader] h2 span")).to_have_text(["Eva", "6A"])
        assert page.pdf(prefer_css_page_size=True).count(b"/Type /Page\n") == 2
        page.click("[data-edit=restore]")
        expect(page.locator("[data-reader]")).to_have_count(0)
        expect(page.locator("#version-reply")).to_contain_text("current timetable again")
        page.click("#place-cover")
        page.select_option("#cover-day", "1")
        page.get_by_role("checkbox", name="Ana").check()
        page.get_by_role("radio", name="Rui Teaches Mat").first.check()
        expect(page.locator("#cover-sheet tbody b")).to_have_text(["Rui", ""])
        assert page.locator("img").count() == 0
        page.goto("about:blank")
