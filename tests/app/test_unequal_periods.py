"""What the app says of a school whose periods are not all of one length."""

import pytest
from app_client import app_in

import horarios_sat as h
from horarios_sat.app.panels.rule_fields import forms_view

BELLS = "a:periodo(7:10#7:50 turno:m) b:periodo(7:50#8:40 turno:m) c:periodo(8:40#9:40 turno:m)\n"
ART = "arte:turma(disciplina:Arte prof:Rui aulas:{} salas:nil) g:grupo([arte] turno:m)\n"


@pytest.fixture
def app(tmp_path):
    with app_in(tmp_path) as app:
        yield app


def test_a_form_says_why_it_takes_minutes(app):
    app.give("p.hor", f"dias:1 {BELLS}{ART.format(1)}")
    assert "from 40 to 60 minutes" in forms_view(app.work.project)["unequalPeriods"]


def test_a_shortage_never_miscounts_the_lessons(app):
    lessons = "".join(
        f"t{n}:turma(disciplina:Arte prof:Rui aulas:5 salas:nil) g{n}:grupo([t{n}] turno:m)\n"
        for n in range(2)
    )
    app.give("p.hor", f"dias:2 {BELLS}{lessons}")
    assert "Rui needs 400 minutes, but has room for only 300" in app.side


def test_a_move_to_a_longer_period_is_one_line(app):
    timetable = "solucao(turmas:turmas(arte:[aula(dia:1 hor:7#10 dur:40)]))"
    closed = "restr(prof:Rui impossiveis:[seg#7:00#8:40])\n"
    app.give("p.hor", f"dias:1 {BELLS}{ART.format(1)}{closed}{timetable}")
    app.act("fit")
    assert "7:10-7:50 → Monday 8:40-9:40" in app.side
    assert "loses its place" not in app.side


def test_free_time_in_an_early_period_is_told_as_free_time():
    timetable = "solucao(turmas:turmas(arte:[aula(dia:1 hor:8#40 dur:60)]))"
    full = "cargaEm(grupo:g em:[[seg#7:10#8:40]] min:90 total:true peso:1)\n"
    problem = h.parse_problem(f"dias:1 {BELLS}{ART.format(1)}{full}")
    (violation,) = h.check(problem, h.parse_solution(timetable)).solution.violations
    assert violation.rule.account(violation.breach, problem).has == "90 free minutes"
