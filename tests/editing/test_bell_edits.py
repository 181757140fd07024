"""When bells, days or weeks change, all that was said about them follows."""

from contextlib import suppress
from random import Random

import pytest
from conftest import EXAMPLES, load
from panel_requests import send, view, work_on
from random_setup_edits import bell_edit

from horarios_sat.editing.new_school import BEGINNINGS
from horarios_sat.formats.hor.document import Document
from horarios_sat.formats.hor.project import Project, timetable_of
from horarios_sat.model.errors import InputError
from horarios_sat.model.parts import Subject
from horarios_sat.model.time import at

LESSONS = """turmas:turmas(mat:[aula(dia:1 hor:7:00 dur:100) aula(dia:3 hor:9:50 dur:50)]
    arte:[aula(dia:5 hor:8:40 dur:50 semanas:[2])] coro:[aula(dia:2 hor:7:50 dur:50)])"""
SCHOOL = f"""dias:5
semanas:[A B]
1ª:periodo(7:00#7:50 turno:manhã)
2ª:periodo(7:50#8:40 turno:manhã)  % before the bus
3ª:periodo(8:40#9:30 turno:manhã)
4ª:periodo(9:50#10:40 turno:manhã)
cedo = [seg..sex#7:00#7:50]
mat:turma(prof:Ana aulas:3 geminadas:1)
arte:turma(prof:Rui aulas:1 semanas:B)
coro:turma(prof:Rui aulas:aula(dur:50 hor:seg..sex#[7:50 8:40]))
6A:grupo([mat arte coro] turno:manhã)
restr(prof:Rui impossiveis:[cedo qua#0#24])
pref(prof:Ana indesejados:qui#8:40#9:30 semanas:A)
cargaDia(prof:Ana max:150)
bloqueio(prof:Ana em:[sex#9:50#10:40])
fixa(turma:mat hor:qua#9:50 dur:50)
Março:solucao({LESSONS})
solucao({LESSONS})
"""
LATER = {"start": "7:30", "length": 45, "count": 4, "recessAfter": "2", "recess": 15}


@pytest.fixture
def work(tmp_path):
    return work_on(SCHOOL, tmp_path)


def times(lessons):
    return sorted((each.start, each.duration) for each in lessons)


def text(work):
    return work.project.document.text


def listing(*entries):
    return [{"was": was, "name": name} for was, name in entries]


@pytest.mark.parametrize(("key", "periods"), [("school", 25), ("department", 20)])
def test_a_new_school_has_bells_and_aims(key, periods, tmp_path):
    work = work_on(BEGINNINGS[key](), tmp_path)
    assert len(work.project.contents.bells.periods) == periods
    assert view(work, "bells")["shifts"][0]["pattern"]["recess"] == 20


def test_everything_follows_its_period(work):
    send(work, "bells", "remake_shift", shift="manhã", **LATER)
    expected = [(at(1, 7, 30), 90), (at(2, 8, 15), 45), (at(3, 10), 45), (at(5, 9, 15), 45)]
    assert times(work.step.lessons) == expected
    assert times(timetable_of(work.project.document.of("solucao")[0]).lessons) == expected
    assert not work.checked.verdict.faults
    for kept in (
        "2ª:periodo(8:15#9:00 turno:manhã)  % before the bus",
        "cedo = [seg..sex#7:30#8:15]",
        "aula(dur:45 hor:seg..sex#[8:15 9:15])",
        "impossiveis:[cedo qua#0#24]",
        "indesejados:qui#9:15#10:00",
        "max:135",
        "em:[sex#10:00#10:45]",
        "hor:qua#10:00 dur:45",
    ):
        assert kept in text(work)


def test_the_lessons_of_a_removed_period_are_left_out(work):
    last = view(work, "bells")["shifts"][0]["periods"][-1]
    send(work, "bells", "remove_period", shift="manhã", key=last["key"])
    assert (len(work.step.lessons), len(work.step.left_out)) == (3, 1)
    assert not work.step.pins and not work.step.blocks
    assert "1 pin went with its time." in work.remarks


def test_a_time_follows_its_own_shift_where_shifts_overlap(tmp_path):
    work = work_on(
        """dias:1 periodo(7#8 turno:a) periodo(8#9 turno:[a b]) periodo(7:30#8 turno:b)
        cedo = seg#7:30#8 x:turma(prof:Ana aulas:1 turno:a) y:turma(prof:Rui aulas:1 turno:b)
        restr(prof:Ana impossiveis:seg#8#9) restr(prof:Rui impossiveis:cedo)""",
        tmp_path,
    )
    send(work, "bells", "remake_shift", shift="a", start="10", length=60, count=2)
    closed = [work.problem.closed_times(Subject.professor(name)) for name in ("Ana", "Rui")]
    assert closed == [((at(1, 11), at(1, 12)),), ((at(1, 7, 30), at(1, 8)),)]
    assert [len(each["periods"]) for each in view(work, "bells")["shifts"]] == [2, 2]


def test_days_come_and_go(work):
    send(work, "bells", "weekdays", days=[1, 2, 4, 5, 6])
    assert view(work, "bells")["daysInUse"] == [1, 2, 4, 5, 6]
    assert "cedo = [[seg ter qui sex sab]#7:00#7:50]" in text(work)
    assert [each.section for each in work.step.left_out] == ["mat"]
    send(work, "bells", "days", list=listing((2, "Azul"), (5, "O'Neil")))
    assert times(work.step.lessons) == [(at(1, 7, 50), 50), (at(2, 8, 40), 50)]
    assert "em:[2#9:50#10:40]" in text(work)


def test_weeks_are_renamed_and_removed(work):
    with pytest.raises(InputError, match="First change the weeks of arte"):
        send(work, "bells", "weeks", list=listing((1, "A")))
    send(work, "bells", "weeks", list=listing((2, "Par"), (None, "A")))
    assert "semanas:Par" in text(work) and "pref(" not in text(work)
    assert work.step.timetable.sections["arte"][0].weeks == (1,)
    send(work, "bells", "weeks", list=listing((1, "Par")))
    assert "semanas" not in text(work) and len(work.step.lessons) == 4


def test_a_shift_in_use_is_renamed_but_not_removed(work):
    send(work, "bells", "rename_shift", shift="manhã", name="todos")
    assert text(work).count("turno:'todos'") == 5
    with pytest.raises(InputError, match="another shift to 6A"):
        send(work, "bells", "remove_shift", shift="todos")


@pytest.mark.parametrize(("field", "bad"), [("start", "7:75"), ("length", "0"), ("count", 40)])
def test_a_bad_entry_is_refused_at_its_field(work, field, bad):
    with pytest.raises(InputError) as refusal:
        send(work, "bells", "remake_shift", shift="manhã", **{**LATER, field: bad})
    assert refusal.value.field == field


def test_a_file_without_periods_says_when_its_lessons_are(tmp_path):
    work = work_on(load(EXAMPLES / "departamento.hor"), tmp_path)
    assert "8:00, 10:00, 13:00, 14:00 or 16:00" in view(work, "bells")["note"]
    sections = work.original.sections
    send(work, "bells", "add_shift", name="manhã", **LATER)
    assert work.original.sections == sections


@pytest.mark.parametrize("seed", range(4))
def test_random_edits_keep_every_lesson_and_read_back(work, seed):
    random = Random(seed)
    for _ in range(15):
        with suppress(InputError):
            send(work, **bell_edit(random, work))
        assert Project(Document.parse(text(work))).adjusted == work.problem
        held = {each.section for each in (*work.step.lessons, *work.step.left_out)}
        assert held == {"mat", "arte", "coro"} or not work.step.lessons
