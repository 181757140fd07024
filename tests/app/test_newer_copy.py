"""A newer copy of the user's file keeps the timetable, and all that was done in the app."""

from io import BytesIO
from itertools import pairwise

import pytest
from app_client import app_in
from conftest import workbook

import horarios_sat as h
from horarios_sat.editing.copies.merging import merged
from horarios_sat.editing.edit import Edit
from horarios_sat.editing.lesson_counts import with_lesson_count
from horarios_sat.editing.names.references import Named
from horarios_sat.editing.names.removal import removed
from horarios_sat.editing.names.renaming import renamed
from horarios_sat.formats.hor.document import Document

SHEET = """Turma,Disciplina,Professor,Aulas,Não pode
6º A,Arte,Ana,2,seg
6º A,História,Rui,3,
6º A,Inglês,Lia,2,
7º A,Arte,Ana,2,seg
7º A,História,Rui,3,
7º A,Inglês,Lia,2,
"""
NEWER = SHEET.replace("7º A,História,Rui,3", "7º A,História,Rui,4")


@pytest.fixture
def app(tmp_path):
    with app_in(tmp_path) as app:
        assert app.give("escola.csv", SHEET) == "solved"
        lesson = app.work.step.timetable.sections["Arte 6º A"][0]
        app.act("pin", turma=lesson.section, start=lesson.start, duration=lesson.duration)
        app.act("block", prof="Lia", start=h.at(5, 20), end=h.at(5, 21))
        yield app


def counts(app):
    return {each.name: each.most_lessons for each in app.work.original.sections}


@pytest.mark.parametrize("name", ["escola.csv", "escola (1).csv"])
def test_the_timetable_pins_and_blocks_stay_and_the_repair_waits(app, name):
    before, step = app.lessons, app.work.step
    app.give(name, NEWER)
    assert (app.lessons, len(app.work.step.left_out)) == (before, 1)
    assert "Changed: História 7º A." in app.side and not app.work.is_optimal
    app.act("accept")
    assert before < app.lessons and not app.work.needs_repair
    assert ({*app.work.step.pins}, {*app.work.step.blocks}) == ({*step.pins}, {*step.blocks})


def test_one_undo_takes_back_an_edit_whose_repair_is_on_offer(app):
    before = app.saved
    app.give("escola.csv", NEWER)
    assert app.state.proposal
    app.act("undo")
    assert (app.saved, app.state.proposal) == (before, None)


def test_edits_and_renames_made_in_the_app_outlast_the_newer_copy(app):
    work = app.work
    work.apply(renamed(work.project, Named("prof", "Ana"), "Ana Lima"))
    work.apply(renamed(work.project, Named("grupo", "7º A"), "7º B"))
    work.apply(with_lesson_count(work.project, "Inglês 6º A", 1))
    work.apply(with_lesson_count(work.project, "História 7º B", 1))
    work.apply(removed(work.project, Named("turma", "Inglês 7º B")))
    work.apply(Edit(work.project.document.adding("diasSemana(prof:Rui max:4)")))
    app.give("escola.csv", NEWER.replace("seg", "sex").replace("6º A,História,Rui,3,\n", ""))
    assert counts(app) == {"Arte 6º A": 2, "Inglês 6º A": 1, "Arte 7º B": 2, "História 7º B": 4}
    closed = work.original.closed_times(h.Subject.professor("Ana Lima"))
    assert {start // 1440 + 1 for start, _ in closed} == {5}
    assert "diasSemana(prof:Rui max:4)" in app.saved
    assert "overruled what you had changed here: História 7º B." in app.side


def test_the_next_day_the_newer_copy_finds_its_work_and_can_be_kept_apart(app, tmp_path):
    app.give("other.hor", "dias:1 t:turma(aulas:aula(dur:9 hor:1#8#0))")
    app.give("escola.csv", NEWER)
    assert len(app.work.step.pins) == 1
    app.act("offer")
    assert (len(app.work.step.pins), counts(app)["História 7º A"]) == (0, 4)
    app.give("escola.csv", SHEET)
    assert (len(app.work.step.pins), counts(app)["História 7º A"]) == (1, 3)


def test_a_new_wish_moves_nothing_until_an_improvement_is_accepted(app):
    before, lesson = app.lessons, app.work.step.timetable.sections["Inglês 7º A"][0]
    wish = f"pref(prof:Lia indesejados:{lesson.day}#0#24 peso:50)"
    app.work.apply(Edit(app.work.project.document.adding(wish)))
    (unmet,) = app.work.checked.verdict.solution.violations
    app.act("price", rule=app.work.problem.rules.index(unmet.rule))
    app.act("offer")
    assert "-50: Lia" in app.side.partition('id="effects"')[2]
    app.act("improve")
    assert (app.lessons, app.work.checked.verdict.cost) == (before, 50)
    app.act("accept")
    assert (app.work.checked.verdict.cost, 0 < len(before - app.lessons) <= 4) == (0, True)


def test_a_like_file_of_another_name_opens_by_itself_until_the_user_says_otherwise(app):
    before = app.lessons
    app.give("outra.csv", NEWER)
    assert (app.work.name, len(app.work.step.pins)) == ("outra.csv", 0)
    app.act("offer")
    assert (app.lessons, len(app.work.step.pins), counts(app)["História 7º A"]) == (before, 1, 4)


def test_a_saved_school_takes_a_spreadsheet_and_loses_nothing(app):
    document = app.work.project.document
    app.work.apply(Edit(document.adding("Judô:turma(prof:Ivo aulas:1)")))
    app.give("escola-2027-03-01.hor", app.saved)
    app.give("escola.csv", NEWER.replace("Lia,2", "Lia,1"))
    assert (counts(app)["Judô"], counts(app)["História 7º A"]) == (1, 4)
    assert "Kept, though they are not in the file: Judô." in app.side


def test_lessons_pins_and_blocks_follow_bells_that_the_newer_copy_moves(app):
    def book(*hours):
        data = BytesIO()
        lessons = [line.split(",")[:4] for line in SHEET.replace("º A", "º C").splitlines()]
        workbook(Aulas=lessons, Horários=[("Início", "Fim"), *pairwise(hours)]).save(data)
        return data.getvalue()

    app.give("sinos.xlsx", book("7:00", "7:50", "8:40"))
    before = app.lessons
    section, start, duration, *_ = min(before)
    app.act("pin", turma=section, start=start, duration=duration)
    app.act("block", prof="Lia", start=h.at(1, 7), end=h.at(1, 7, 50))
    app.give("sinos.xlsx", book("7:30", "8:20", "9:10"))
    assert app.lessons == {each._replace(start=each.start + 30) for each in before}
    assert [each.start for each in app.work.step.pins] == [start + 30]
    assert list(app.work.step.blocks) == [("Lia", h.at(1, 7, 30), h.at(1, 8, 20))]


def test_a_program_that_opens_another_problem_under_one_name_gets_it_solved_afresh(app):
    text = "dias:1 t:turma(aulas:aula(dur:9 hor:1#8#0))"
    app.give("p.hor", text, by_hand=False)
    app.give("p.hor", text.replace("8#0", "9#0"), by_hand=False)
    assert [each.start for each in app.lessons] == [540]


def test_times_keep_their_meaning_when_the_writer_numbers_them_otherwise():
    older = Document.parse("dias:2\nhorarios1 = [1#8:00]\na:turma(aulas:aula(dur:9 hor:horarios1))")
    edited = older.adding("b:turma(aulas:aula(dur:9 hor:horarios1))")
    newer = Document.parse(older.text.replace("1#8:00", "2#8:00"))
    problem = h.parse_problem(merged(older, edited, newer).document.text)
    assert [each.lessons[0].starts for each in problem.sections] == [(1920,), (480,)]
