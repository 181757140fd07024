"""Timetables out: the list, the workbook, the calendar and the page."""

import os
import re
import subprocess
import sys
from datetime import datetime, timezone
from pathlib import Path
from zoneinfo import ZoneInfo

import icalendar
import openpyxl
import pytest
from conftest import EXAMPLES, load, save

import horarios_sat as h
from horarios_sat.model.time import DAY, clock, day_of
from horarios_sat.publish.wall_clock import WallClock

SCRIPT = "<script>document.title=1</script>"
HOSTILE = f"""dias:5 '@sala':sala()
'=1+1':turma(prof:'{SCRIPT}' aulas:[aula(dur:50 hor:[1#8#0 1#9#0] vezes:2)])
'a;b,c':turma(prof:Zé aulas:[aula(dur:100 hor:3#23#30)] salas:nil)
'-g':grupo(['=1+1' 'a;b,c']) emOrdem(['=1+1']) pref(prof:Zé indesejados:[3#0#24] peso:2)"""


@pytest.fixture
def export(cli, system_zone):
    system_zone("Europe/Lisbon")
    assert cli(save("p.hor", HOSTILE), "p.sol").status == 0

    def run(output, *options):
        assert cli("export", "p.hor", "p.sol", output, *options) == (0, "", "")
        return output

    return run


@pytest.mark.parametrize("language", ["pt", "en"])
@pytest.mark.parametrize("output", ["list.csv", "list.xlsx"])
def test_the_list_reads_back_as_the_same_timetable(cli, export, output, language):
    export(output, "--lang", language)
    assert cli("diff", "p.sol", output) == (0, "", "")
    assert cli("check", "p.hor", output).out.endswith("valid; falhas: 2\n")


def test_an_edited_list_serves_check_and_near(cli, export):
    save("edited.csv", load(export("list.csv", "--lang", "pt")).replace("09:00,09:50", "8h,8h50"))
    assert "two lessons at once" in cli("check", "p.hor", "edited.csv").out
    assert "1 lesson moved" in cli("p.hor", "--near", "edited.csv").err


def test_an_export_replaces_an_export_but_never_a_problem(cli, export):
    export(export("list.xlsx"))
    cli("init", "plano.xlsx")
    assert "holds a problem" in cli("export", "p.hor", "p.sol", "plano.xlsx").err


def test_the_list_can_be_piped_in(cli, export):
    assert cli("check", "p.hor", stdin=Path(export("list.csv")).read_bytes()).status == 0


def test_names_are_never_formulas(export):
    assert "\n'=1+1," in load(export("list.csv"))
    cells = [
        c for sheet in openpyxl.load_workbook(export("list.xlsx")) for row in sheet for c in row
    ]
    assert "=1+1" in [cell.value for cell in cells]
    assert all(cell.data_type != "f" for cell in cells)


def events(export, *options):
    name = export("c.ics", "--from", "2027-03-02", "--until", "2027-06-30", *options)
    return icalendar.Calendar.from_ical(Path(name).read_bytes()).walk("VEVENT")


def test_calendar_events(export):
    found = events(export, "--timezone", "America/Sao_Paulo")
    assert [str(event["summary"]) for event in found] == ["=1+1", "=1+1", "a;b,c"]
    # The term begins on a Tuesday, so Monday's lessons begin in the week after.
    assert [event.start.isoformat() for event in found[1:]] == [
        "2027-03-08T09:00:00-03:00",
        "2027-03-03T23:30:00-03:00",
    ]
    assert found[0]["rrule"]["until"] == [datetime(2027, 7, 1, 2, 59, 59, tzinfo=timezone.utc)]
    assert "BEGIN:VTIMEZONE" in load("c.ics")


TERM = ("--from", "2027-03-02", "--until", "2027-06-30")


@pytest.mark.parametrize("zone", ["Europe/Lisbon", "Etc/UTC"])
def test_a_calendar_is_in_the_systems_zone_by_default(export, system_zone, zone):
    system_zone(zone)
    found = [each.start for each in events(export)]
    assert found[0] == datetime(2027, 3, 8, 8, tzinfo=ZoneInfo(zone))
    assert all(each.tzinfo for each in found)


@pytest.mark.skipif(sys.platform == "win32", reason="Windows does not take its zone from TZ")
@pytest.mark.parametrize(
    ("zone", "start"), [("Asia/Tokyo", "DTSTART;TZID=Asia/Tokyo:"), ("Mars/Olympus", "DTSTART:")]
)
def test_the_real_system_is_asked_for_its_zone(export, zone, start):
    command = [sys.executable, "-m", "horarios_sat", "export", "p.hor", "p.sol", "c.ics", *TERM]
    done = subprocess.run(command, env=os.environ | {"TZ": zone}, capture_output=True, text=True)
    assert f"{start}20270308T080000\n" in load("c.ics")
    assert ("time zone cannot be found" in done.stderr) == (zone == "Mars/Olympus")


def test_a_calendar_without_zones_is_updated_by_one_with_them(cli, export, system_zone):
    system_zone(None)
    assert "time zone cannot be found" in cli("export", "p.hor", "p.sol", "c.ics", *TERM).err
    before = icalendar.Calendar.from_ical(Path("c.ics").read_bytes()).events
    assert [each.start.tzinfo for each in before] == [None] * 3
    system_zone("America/Manaus")
    expected = [(e["uid"], e.start.replace(tzinfo=ZoneInfo("America/Manaus")), 1) for e in before]
    for _ in range(2):
        assert [(e["uid"], e.start, e["sequence"]) for e in events(export)] == expected


def test_an_unknown_zone_is_refused_with_a_hint(cli, export):
    outcome = cli("export", "p.hor", "p.sol", "c.ics", *TERM, "--timezone", "America/Sao Paulo")
    assert outcome.status == 2 and "America/Sao_Paulo" in outcome.err


def test_uids_are_unique_and_survive_a_replan(cli, export):
    before = [event["uid"] for event in events(export)]
    cli(save("p.hor", HOSTILE.replace("[1#8#0 1#9#0]", "[4#8#0 2#9#0]")), "p.sol")
    assert len(set(before)) == 3
    assert [event["uid"] for event in events(export)] == before
    assert [event["uid"] for event in events(export, "--prof", "ZÉ")] == before[2:]


def test_a_calendar_exported_again_changes_only_what_moved(cli):
    def exported(days):
        text = f"dias:5 t:turma(aulas:[{' '.join(f'aula(dur:50 hor:{d}#8#0)' for d in days)}])"
        cli(save("p.hor", text), "p.sol")
        cli("export", "p.hor", "p.sol", "c.ics", "--from", "01/03/2027", "--until", "02/07/2027")
        found = icalendar.Calendar.from_ical(Path("c.ics").read_bytes()).events
        return {e["uid"]: (e.start.day, e["sequence"], e.get("status")) for e in found}

    monday, wednesday, thursday = exported([1, 3, 4])
    # As the first release wrote it.
    save("c.ics", load("c.ics").replace("SEQUENCE:0\n", ""))
    moved = {monday: (5, 1, None), wednesday: (3, 0, None), thursday: (4, 0, None)}
    assert exported([3, 4, 5]) == exported([3, 4, 5]) == moved
    assert exported([4, 5]) == exported([4, 5]) == moved | {wednesday: (3, 1, "CANCELLED")}
    assert exported([2, 4, 5]) == moved | {wednesday: (2, 2, None)}


@pytest.mark.parametrize("separator", [",", ";"])
def test_no_cell_is_a_formula_at_either_separator(cli, separator):
    names = ["a;=1+1", "b,@x", 'c;"-1', "d;'+2"]
    sections = [h.Section(name, (), [h.Lesson(50, [480], ())]) for name in names]
    cli(save("p.hor", h.format_problem(h.Problem(1, sections))), "p.sol")
    cli("export", "p.hor", "p.sol", "l.csv", "--separator", separator)
    assert load("l.csv").startswith(f"\ufeffSection{separator}")
    assert not re.search(r'(?m)(^|[,;])"*[=+@-]', load("l.csv"))
    assert cli("diff", "p.sol", "l.csv") == (0, "", "")


WISHES = """dias:2 a:turma(prof:ana aulas:aula(dur:50 hor:1..2#8#0)) g:grupo([a b])
b:turma(prof:igor aulas:aula(dur:50 hor:1#9#0)) pref(prof:[ana igor] indesejados:[1#0#24])"""


def test_only_the_true_optimum_is_badged_and_pupils_see_no_wishes(cli):
    save("old.csv", "Turma,Dia,Início,Fim\na,seg,8h,8h50\nb,seg,9h,9h50")
    for options, badge in (((), "Proven optimal"), (("--near", "old.csv"), "not proven optimal")):
        cli(save("p.hor", WISHES), "p.sol", *options)
        cli("export", "p.hor", "p.sol", "p.html")
        assert badge in load("p.html")
    assert not re.search("unwanted|violat|Cost|class=.status", load("p.html"))
    cli("export", "p.hor", "p.sol", "p.html", "--costs")
    assert "unwanted" in load("p.html") and "Cost: <b>2" in load("p.html")
    cli("export", "p.hor", "p.sol", "p.html", "--costs", "--grupo", "g")
    assert "unwanted" not in load("p.html")


@pytest.mark.parametrize(
    ("edited", "old", "new", "badge"),
    [
        ("p.hor", "[ana igor]", "ana", "Proven optimal"),
        ("p.hor", "hor:1#9#0", "hor:1..2#9#0", "Valid, not proven optimal"),
        ("p.sol", "dia:2 hor:8", "dia:1 hor:8", "Valid, not proven optimal"),
        ("p.sol", "% proof", "% a comment", "Valid, not proven optimal"),
        ("p.sol", "dia:1 hor:9", "dia:2 hor:9", "Breaks hard rules"),
    ],
)
def test_after_an_edit_only_a_valid_cost_of_0_is_badged(cli, edited, old, new, badge):
    cli(save("p.hor", WISHES), "p.sol")
    save(edited, load(edited).replace(old, new))
    cli("export", "p.hor", "p.sol", "p.html")
    assert badge in load("p.html")


def test_the_command_does_not_offer_what_solve_and_import_write(cli, export):
    for name in ("other.sol", "other.hor"):
        assert "the name must end in" in cli("export", "p.hor", "p.sol", name).err


@pytest.fixture
def school(cli):
    cli("init", "p.xlsx", "--school")
    cli("p.xlsx", "p.sol")
    cli("export", "p.xlsx", "p.sol", "out.xlsx")
    return openpyxl.load_workbook("out.xlsx")


def test_a_school_is_exported_by_the_period_and_reads_back(cli, school):
    assert school.sheetnames == [
        "Classes",
        "Teachers",
        "Rooms",
        "Master grid",
        "Master by teacher",
        "Lessons",
    ]
    assert school["Classes"]["A3"].value == "1ª\n07:00–07:50"
    assert [cell.value for cell in school["Master grid"][2] if cell.value] == [
        "6º A",
        "7º A",
        "8º A",
        "9º A",
    ]
    assert school["Lessons"].max_row == 1 + 100
    for keywords in (school.properties.keywords, ""):
        school.properties.keywords = keywords
        school.save("out.xlsx")
        assert cli("diff", "p.sol", "out.xlsx") == (0, "", "")


@pytest.mark.parametrize("is_sealed", [True, False])
@pytest.mark.parametrize(
    ("sheet", "first", "second"),
    [("Classes", "B3:B7", "D3:D7"), ("Master grid", "C3:C7", "C13:C17")],
)
def test_days_swapped_in_a_grid_are_read_back(cli, school, sheet, first, second, is_sealed):
    for (one,), (other,) in zip(school[sheet][first], school[sheet][second], strict=True):
        one.value, other.value = other.value, one.value
    school.properties.keywords *= is_sealed
    school.save("out.xlsx")
    shift = {1: 2 * DAY, 3: -2 * DAY}
    assert set(h.read_solution("out.xlsx").lessons) == {
        each._replace(start=each.start + shift.get(each.day, 0) * each.section.endswith("6º A"))
        for each in h.read_solution("p.sol").lessons
    }


@pytest.mark.parametrize("sheet", ["Teachers", "Master by teacher"])
def test_a_lesson_moved_in_a_teachers_grid_is_read_back(cli, school, sheet):
    column = [row[0] for row in school[sheet]["C3:C7"]]
    column += [row[0] for row in school[sheet]["D3:D7"]] if sheet == "Teachers" else []
    column += [row[0] for row in school[sheet]["C8:C27"]] if sheet != "Teachers" else []
    lesson = next(each for each in column if each.value)
    other = next(each for each in column if each.value != lesson.value)
    lesson.value, other.value = other.value, lesson.value
    school.save("out.xlsx")
    assert h.diff(h.read_solution("p.sol"), h.read_solution("out.xlsx"))


def test_edits_that_cannot_be_followed_name_their_place(cli, school):
    school["Classes"]["B3"] = "Xadrez"
    school.save("out.xlsx")
    assert (
        "sheet Classes, row 3, column B: 'Xadrez' is not" in cli("check", "p.xlsx", "out.xlsx").err
    )
    school["Lessons"]["B2"] = "Saturday"
    school.save("out.xlsx")
    assert "sheet Classes: warning: this sheet differs" in cli("check", "p.xlsx", "out.xlsx").err


def test_a_school_prints_one_grid_to_a_page(cli, school, page):
    cli("export", "p.xlsx", "p.sol", "p.html")
    page.goto(Path("p.html").resolve().as_uri())
    fills = page.locator("#view-grupo .lesson", has_text="Arte").evaluate_all(
        "all => all.map(each => getComputedStyle(each).backgroundColor)"
    )
    assert (len(fills), len(set(fills))) == (8, 1)
    for view, pages in (("Classes", 4), ("Master grid", 1)):
        page.get_by_role("tab", name=view).click()
        assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True))) == pages


def test_lessons_fill_their_cells_of_the_master_grid(cli, school, page):
    cli("export", "p.xlsx", "p.sol", "p.html")
    page.goto(Path("p.html").resolve().as_uri())
    page.get_by_role("tab", name="Master grid").click()
    # One lesson is cut to a line, so that it is shorter than its row.
    page.locator(".master .lesson span").first.evaluate("line => line.remove()")
    pairs = page.locator("#view-master .lesson").evaluate_all(
        "all => all.map(each => [each.offsetHeight, each.closest('tr').offsetHeight])"
    )
    assert all(lesson > 20 and row - 2 <= lesson <= row < 50 for lesson, row in pairs)


def test_labels_follow_the_locale(monkeypatch, export):
    monkeypatch.setenv("LC_ALL", "pt_BR.UTF-8")
    assert "Ótimo comprovado" in load(export("p.html"))


def test_the_page_switches_views_searches_and_prints(cli, page):
    cli(EXAMPLES / "departamento.hor", "d.sol")
    cli("export", EXAMPLES / "departamento.hor", "d.sol", "d.html", "--lang", "en")
    page.goto(Path("d.html").resolve().as_uri())
    titles = page.locator(".week:visible h2 span").all_inner_texts
    assert titles() == ["bcc1", "bcc3", "bcc5", "bcc7"]
    assert len(re.findall(rb"/Type\s*/Page\b", page.pdf(prefer_css_page_size=True))) == 4
    heights = {
        box.bounding_box()["height"] + 2
        for box in page.locator(".week").first.locator(".lesson").all()
    }
    assert max(heights) == pytest.approx(2 * min(heights), abs=1)
    page.get_by_role("tab", name="Cohorts").press("ArrowRight")
    assert len(titles()) == 8
    page.get_by_role("searchbox").fill("OTAVIO")
    assert titles() == ["Otávio"]
    page.get_by_role("tab", name="Cohorts").click()
    assert titles() == ["bcc1", "bcc3"]
    page.set_viewport_size({"width": 360, "height": 700})
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.get_by_role("searchbox").fill("zzz")
    assert page.get_by_text("Nothing found.").is_visible()


def test_names_stay_text_in_the_page(export, page):
    page.goto(Path(export("p.html", "--title", "<b>x", "--costs")).resolve().as_uri())
    assert page.title() == "<b>x"
    assert SCRIPT in page.locator(".lesson").first.inner_text()
    assert page.locator(".violated:visible").count() == 0
    page.get_by_role("tab", name="Professors").click()
    assert page.locator(".violated:visible").count() == 1


@pytest.mark.parametrize(
    ("days", "periods", "expected"),
    [
        ("Quarta-feira|Sábado", "7h|7h50", (6, "7:50", "8:40")),
        ("Sun|Mon", "11:30-12:15|1:00-1:45", (8, "13:00", "13:45")),
        ("Luni|Marti", "1st (08.00)|2nd (09.10)", (2, "9:10", "10:20")),
        ("Mon am|Mon pm", "1|2", (2, "9:00", "10:00")),
        ("A|B", "9:00|lunch", (2, "9:00", "10:00")),
    ],
)
def test_a_calendar_takes_true_times_only_from_names_that_give_them(days, periods, expected):
    named = [h.Period(name, 60 * n, 60 * n + 60) for n, name in enumerate(periods.split("|"), 8)]
    wall = WallClock(h.TimeNames(days.split("|"), named, clock=False))
    start, end = wall.interval(h.Placement("t", h.at(2, 9), 60))
    assert (day_of(start), clock(start % DAY), clock(end % DAY)) == expected
