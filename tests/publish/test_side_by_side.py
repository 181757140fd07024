"""Weeks, parts, chosen professors, several rooms and left-out lessons in grids and pages."""

import re
from pathlib import Path

import openpyxl
import pytest
from conftest import load, save

SCHOOL = """dias:2 semanas:[A '<B>'] h = [seg..ter#[8:00 9:00 10:00]] lab:sala() anexo:sala()
mat:turma(prof:umDe(ana rui) aulas:aula(dur:50 hor:h vezes:2) salas:[lab] outrasSalas:[anexo])
fra:turma(prof:bia aulas:aula(dur:50 hor:h) salas:nil)
ale:turma(prof:eva aulas:aula(dur:50 hor:h) salas:nil)
arte:turma(prof:ivo semanas:[1] aulas:aula(dur:50 hor:h) salas:nil)
som:turma(prof:ivo semanas:[2] aulas:aula(dur:50 hor:h) salas:nil)
geo:turma(prof:bia semanas:[1] aulas:aula(dur:50 hor:h) salas:nil)
conselho:turma(prof:[bia eva] aulas:aula(dur:50 hor:h) salas:nil)
'8A':grupo([mat arte som]) '8B':grupo([geo])
'8A (1)':grupo([fra] parteDe:'8A' divisao:lingua) '8A (2)':grupo([ale] parteDe:'8A' divisao:lingua)
"""
SECOND_MATHS = "aula(dia:2 hor:8#0 dur:50 sala:lab outrasSalas:[anexo] prof:[rui])"
WHOLE = f"""solucao(turmas:turmas(
mat:[aula(dia:1 hor:8#0 dur:50 sala:lab outrasSalas:[anexo] prof:[rui]) {SECOND_MATHS}]
fra:[aula(dia:1 hor:9#0 dur:50)] ale:[aula(dia:1 hor:9#0 dur:50)]
arte:[aula(dia:1 hor:10#0 dur:50 semanas:[1])] som:[aula(dia:1 hor:10#0 dur:50 semanas:[2])]
geo:[aula(dia:2 hor:9#0 dur:50 semanas:[1])] conselho:[aula(dia:2 hor:10#0 dur:50)]))"""
PARTIAL = WHOLE.replace(SECOND_MATHS, "")[:-1] + " fora:[aula(turma:mat dur:50)])"
# German is now during the whole class's maths.
CLASHING = WHOLE.replace("ale:[aula(dia:1 hor:9", "ale:[aula(dia:1 hor:8")
LEFT_OUT = "mat (1 lesson of 50 minutes)"


@pytest.fixture
def run(cli):
    def command(name, solution, *words):
        outcome = cli(name, save("p.hor", SCHOOL), save("p.sol", solution), *words)
        assert outcome.status == 0
        return outcome

    return command


def test_a_text_grid_tells_weeks_and_parts_from_a_clash(run):
    shown = run("show", WHOLE, "--by", "grupo").out
    assert re.findall("(?m)^grupo (.*)", shown) == ["8A", "8B"]
    assert "fra [8A (1)] | ale [8A (2)]" in shown
    assert "arte [week A] | som [week <B>]" in shown
    assert "mat (lab, anexo)" in shown and "conselho" not in shown
    assert "mat (lab, anexo) + ale [8A (2)]" in run("show", CLASHING, "--by", "grupo").out
    part = run("show", WHOLE, "--by", "grupo", "--only", "8A (1)").out
    assert "mat" in part and "fra" in part and "ale" not in part


def test_a_text_grid_has_the_professor_who_was_chosen(run):
    assert run("show", WHOLE, "--only", "rui").out.count("mat") == 2
    assert "no lessons" in run("show", WHOLE, "--only", "ana").out
    assert "rui (lab, anexo)" in run("show", WHOLE, "--by", "turma").out
    assert "mat (lab)" in run("show", WHOLE, "--by", "sala", "--only", "anexo").out


def test_a_text_grid_lists_what_is_left_out(run):
    assert run("show", PARTIAL, "--by", "sala").out.endswith(f"left out\n- {LEFT_OUT}\n")
    assert LEFT_OUT in run("show", PARTIAL, "--only", "rui").out
    assert LEFT_OUT not in run("show", PARTIAL, "--only", "ana").out


def test_a_page_has_weeks_and_parts_side_by_side(run, page):
    def tags_are_side_by_side():
        boxes = [each.bounding_box() for each in page.locator(".lesson:visible:has(.tag)").all()]
        return all(
            left["y"] == right["y"] and left["x"] + left["width"] <= right["x"]
            for left, right in (boxes[:2], boxes[2:4])
        )

    run("export", WHOLE, "p.html")
    page.goto(Path("p.html").resolve().as_uri())
    assert "Lessons a week: 6–7" in page.inner_text(".facts")
    assert page.locator("#view-grupo h2 span").all_inner_texts() == ["8A", "8B"]
    tags = ["1", "2", "week A", "week <B>", "week A"]
    assert page.locator(".tag:visible").all_inner_texts() == tags
    assert "rui · lab, anexo" in page.locator(".lesson").first.inner_text()
    assert (page.locator(".clash").count(), tags_are_side_by_side()) == (0, True)
    assert page.locator("#view-prof .lesson", has_text="conselho").count() == 2
    assert page.locator("#view-grupo .lesson", has_text="conselho").count() == 0
    page.set_viewport_size({"width": 360, "height": 700})
    assert tags_are_side_by_side()
    assert page.evaluate("document.documentElement.scrollWidth") == 360
    page.get_by_role("tab", name="Master grid").click()
    assert tags_are_side_by_side()


def test_a_page_still_marks_a_true_clash(run):
    run("export", CLASHING, "p.html")
    assert re.findall(r'class="lesson clash[^>]*title="(\w+)', load("p.html")) == ["mat", "ale"]


def test_a_supervisors_lessons_do_not_clash(cli):
    sections = "".join(f"{name}:turma(prof:ana aulas:aula(dur:50 hor:1#8#0)) " for name in "ab")
    cli(save("p.hor", f"dias:1 supervisores:[ana] {sections}"), "p.sol")
    assert "a | b" in cli("show", "p.hor", "p.sol").out


def test_the_parts_of_a_crowded_class_get_grids_of_their_own(cli):
    parts = "".join(
        f"t{n}:turma(aulas:aula(dur:50 hor:1#8#0)) p{n}:grupo([t{n}] parteDe:c divisao:d)\n"
        for n in range(4)
    )
    cli(save("p.hor", f"dias:1 c:grupo(nil) {parts}"), "p.sol")
    cli("export", "p.hor", "p.sol", "p.html")
    assert re.findall(r"<h2><span>(\w+)", load("p.html")) == ["c", "p0", "p1", "p2", "p3"]


def test_a_partial_page_says_what_is_left_out_and_is_never_optimal(run):
    run("export", WHOLE, "p.html")
    assert "Proven optimal" in load("p.html")
    assert LEFT_OUT in run("export", PARTIAL, "p.html").err
    assert "Partial: some lessons" in load("p.html") and "Proven" not in load("p.html")
    # At the top, and under the grids of 8A, of rui, of all the classes and of all the teachers.
    assert load("p.html").count(LEFT_OUT) == 5
    run("export", PARTIAL, "p.html", "--prof", "bia")
    assert LEFT_OUT not in load("p.html")


def test_a_workbook_gives_weeks_and_parts_columns_of_their_own(cli, run):
    run("export", PARTIAL, "p.xlsx")
    book = openpyxl.load_workbook("p.xlsx")
    rows = list(book["Cohorts"].values)
    assert [row[1:3] for row in rows[1:5]] == [
        ("Monday", None),
        ("mat\nrui\nlab, anexo", None),
        ("fra\n8A (1)\nbia", "ale\n8A (2)\neva"),
        ("arte\nweek A\nivo", "som\nweek <B>\nivo"),
    ]
    assert {"B2:C2", "B3:C3"} <= set(map(str, book["Cohorts"].merged_cells.ranges))
    assert rows[5][0] == f"Lessons left out: {LEFT_OUT}"
    assert book["Lessons left out"]["A2"].value == LEFT_OUT
    assert next(book["Master grid"].iter_rows(min_row=2, values_only=True))[2:] == (
        "8A",
        None,
        "8B",
    )
    # Merged cells must not make the grids seem edited.
    assert "warning" not in cli("check", "p.hor", "p.xlsx").err


def test_other_programs_files_refuse_what_they_cannot_say(cli):
    save("p.hor", SCHOOL)
    assert (
        "lessons of mat are left out" in cli("export", "p.hor", save("p.sol", PARTIAL), "p.out").err
    )
    save("p.hor", "dias:1 semanas:2 r:sala() t:turma(semanas:[1] aulas:aula(dur:60 hor:1#8#0))")
    cli("p.hor", "p.sol")
    assert "cannot say weeks" in cli("export", "p.hor", "p.sol", "p.out").err
    assert not Path("p.out").exists()
