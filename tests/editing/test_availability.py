"""Painting changes the painted cells of one subject, and nothing else."""

from random import Random

import pytest
from conftest import EXAMPLES, load
from panel_requests import send, view, work_on
from random_setup_edits import paint_edit

from horarios_sat.model.parts import Subject
from horarios_sat.model.time import at, touches
from horarios_sat.rules.times import Unavailable

SCHOOL = """dias:3 semanas:[A B C]
periodo(7:00#7:50 turno:m) periodo(7:55#8:45 turno:m) periodo(9:10#10:00 turno:m)
cedo = [seg..qua#7#8]
lab:sala() 'todos':sala() Bia:prof()
mat:turma(prof:Ana aulas:2) arte:turma(prof:[Rui 'O\\'Neil'] aulas:1)
6A:grupo([mat arte])
restrProf(prof:[ana Rui] grupo:6A impossiveis:[cedo ter#9:30#12])  % the bus
restr(prof:todos impossiveis:qua#9#10 semanas:[A B])
restr(sala:lab impossiveis:seg#0#24 peso:7)
pref(prof:Ana indesejados:[seg..ter#0#24] peso:5)
pref(prof:[Ana Bia] sala:['todos'] indesejados:cedo peso:2 cada:1 semanas:C)
restr(prof:Ana impossiveis:qua#0#24 desligada:true)
bloqueio(prof:[Ana Rui] em:[ter#7:55#10:00])
"""


def holding(work, subject, cell, week):
    """The weights of the rules that hold then, with `None` for a hard one."""
    return {
        rule.weight
        for rule in work.problem.rules
        if isinstance(rule, Unavailable) and rule.subject == subject
        if touches(*cell, rule.intervals) and week in (rule.weeks or [week])
    }


def everything(work):
    subjects = [Subject.professor(name) for name in work.project.contents.professors]
    subjects += [Subject.group("6A"), Subject.room("lab"), Subject.room("todos")]
    return {
        (subject, cell, week): holding(work, subject, cell, week)
        for subject in subjects
        for cell in work.project.contents.bells.periods
        for week in (1, 2, 3)
    }


def paint(work, name, willingness, *intervals):
    fields = {"kind": "prof", "name": name, "willingness": willingness, "intervals": intervals}
    send(work, "availability", "paint", **fields)
    return work.project.document.text


@pytest.mark.parametrize("seed", range(8))
def test_a_stroke_changes_only_its_own_cells(seed, tmp_path):
    work, random = work_on(SCHOOL, tmp_path), Random(seed)
    for _ in range(10):
        request, before = paint_edit(random, work), everything(work)
        send(work, **request)
        for (subject, cell, week), weights in everything(work).items():
            is_painted = (
                subject[:2] == (request["kind"], request["name"])
                and touches(*cell, sorted(request["intervals"]))
                and request["week"] in (0, week)
            )
            if not is_painted:
                assert weights == before[subject, cell, week]
            elif request["willingness"] == "rather_not":
                assert weights and None not in weights
            else:
                assert weights == {"can": set(), "cannot": {None}}[request["willingness"]]


def test_a_hand_written_statement_is_edited_in_place(tmp_path):
    text = load(EXAMPLES / "departamento.hor")
    work = work_on(text, tmp_path)
    added = paint(work, "Helena", "cannot", (at(5, 0), at(5, 24)))
    expected = text.replace(
        "Helena impossiveis:[qui#14#18", "Helena impossiveis:[qui#14#18 sex#0:00#24:00"
    )
    assert added == expected.replace("pref(prof:Helena indesejados:[sex#0#24] peso:3)\n", "")


def test_freeing_two_periods_frees_the_pause_between_them(tmp_path):
    work = work_on(SCHOOL, tmp_path)
    paint(work, "Rui", "can", (at(1, 7), at(1, 7, 50)), (at(1, 7, 55), at(1, 8, 45)))
    assert not holding(work, Subject.professor("Rui"), (at(1, 7), at(1, 8, 45)), 1)
    assert "restrProf(prof:[ana] grupo:6A impossiveis:[cedo ter#9:30#12])  % the bus" in (
        work.project.document.text
    )


def test_a_link_shows_whom_its_statement_is_about(tmp_path):
    work = work_on(SCHOOL, tmp_path)
    key = work.project.document.of("restrProf")[0].key
    shown = view(work, "availability", kind="sala", entry=str(key))["subject"]
    notes = [shown["cells"][f"{at(day, 9, 10)},{at(day, 10)}"]["note"] for day in (1, 2, 3)]
    assert (shown["name"], notes) == ("Ana", ["", "", "weeks A/B"])
    assert shown["cells"][f"{at(1, 7, 55)},{at(1, 8, 45)}"]["note"] == "in part"
    assert shown["load"] == "2 lessons for 2 open periods"


def test_without_periods_the_rows_are_the_hours_of_the_lessons(tmp_path):
    work = work_on(load(EXAMPLES / "departamento.hor"), tmp_path)
    rows = view(work, "availability", name="Otávio")["subject"]["grid"]["rows"]
    assert [each["hours"] for each in rows] == ["8:00–9:40", "10:00–11:40"]
