import re

import pytest

from horarios_sat.editing.lesson_counts import with_lesson_count
from horarios_sat.editing.names.references import Named, statements_naming
from horarios_sat.editing.names.removal import removed
from horarios_sat.editing.names.renaming import renamed
from horarios_sat.formats.hor.document import Document
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.errors import InputError
from horarios_sat.model.parts import Subject
from horarios_sat.model.placement import Placement

SCHOOL = """\
dias:5 semanas:[A B]
supervisores:[ana]
periodo(8:00#8:50 turno:cedo) periodo(8:50#9:40 turno:cedo)
h = [seg..sex#[8:00 8:50]]
lab:sala() lab2:sala(copiaDe:lab) gym:sala()
'Arte 6A':turma(disciplina:Arte prof:ana aulas:4 geminadas:2 salas:[lab lab2]) % kept
mat:turma(prof:[bia umDe(ANA rui papel:aux)] exclMut:['Arte 6A' fis] semanas:A
          aulas:[aula(dur:100 hor:h salas:gym) aula(dur:50 hor:h vezes:2)])
fis:turma(prof:rui carga:100 aulas:aula(dur:50 hor:h))
qui:turma(prof:eva aulas:aula(dur:50 hor:h vezes:3))
6A:grupo(['Arte 6A' mat] turno:cedo)
metade:grupo([fis] parteDe:6A divisao:d)
grupo([mat qui])
soma([cargaDia(prof:ana max:100) cargaDia(grupo:6A max:100)] peso:1)
mesmoDia([mat qui])
porDia([mat#2..3 qui#3] max:1)
mesmoProf([mat] papel:aux)
evita(prof:eva disciplinas:[Arte fis] peso:1)
pref(prof:ana indesejados:sex#0#24 peso:1 desligada:true)
poucasJanelas(prof:todos peso:1)
fixa('Arte 6A' hor:seg#8:00 dur:100)
bloqueio(prof:[ana rui] em:ter#8#9)
v1:solucao(turmas:turmas('Arte 6A':[aula(dia:1 hor:8#0 dur:100 sala:lab prof:[ana])])
  quem:turmas('Arte 6A':turma(disciplina:Arte prof:[ana] grupo:[6A])))
"""


def school(text=SCHOOL):
    return Project(Document.parse(text))


def text_after(edit):
    return Project(edit.document).document.text


@pytest.mark.parametrize(
    ("kind", "old"),
    [("prof", "ana"), ("sala", "gym"), ("turma", "fis"), ("turma", "mat"), ("turno", "cedo")],
)
def test_a_name_changes_everywhere_and_nothing_else_does(kind, old):
    text = text_after(renamed(school(), Named(kind, old), "O'Neil  <b>"))
    assert text == re.sub(rf"(?i)\b{old}\b", lambda _: r"'O\'Neil <b>'", SCHOOL)


def test_an_automatic_name_follows_its_class_into_pins_and_timetables():
    edit = renamed(school(), Subject.group("6a"), "7B")
    named = SCHOOL.replace("6A", "7B").replace("grupo([mat qui])", "grupo1:grupo([mat qui])")
    assert text_after(edit) == named
    assert edit.restated(Placement("Arte 6A", 480, 100)).section == "Arte 7B"


def test_a_name_in_use_is_refused_but_a_change_of_case_is_not():
    with pytest.raises(InputError, match="already in use"):
        renamed(school(), Subject.professor("ana"), "RUI")
    assert "prof:Rui" in text_after(renamed(school(), Subject.professor("rui"), "Rui"))


def test_a_teacher_called_todos_does_not_capture_the_rules_about_everyone():
    text = text_after(renamed(school(), Subject.professor("eva"), "todos"))
    assert "poucasJanelas(prof:todas" in text
    assert "evita(prof:'todos'" in text


def test_a_removed_teachers_lessons_stay():
    after = Project(removed(school(), Subject.professor("ana")).document)
    assert after.problem.section("Arte 6A").professors == ()
    assert [each.keyword for each in statements_naming(after, Named("prof", "ana"))] == ["solucao"]
    assert "soma([cargaDia(grupo:6A max:100)] peso:1)" in after.document.text
    assert "bloqueio(prof:[rui]" in after.document.text


def test_a_removed_class_takes_its_parts_and_its_own_lessons():
    after = Project(removed(school(), Subject.group("6A")).document)
    assert [each.name for each in after.problem.sections] == ["mat", "qui"]
    assert [each.name for each in after.problem.groups] == ["grupo1"]
    assert not after.contents.pins
    assert "Arte" in after.contents.courses


def test_rules_that_lose_their_meaning_go():
    text = text_after(removed(school(), Subject.section("mat")))
    assert "mesmoDia" not in text
    assert "mesmoProf" not in text
    assert "porDia([qui#3] max:1)" in text


@pytest.mark.parametrize(
    ("name", "count", "wanted"),
    [
        ("Arte 6A", 3, "aulas:3 geminadas:1"),
        ("fis", 3, "carga:150"),
        ("mat", 4, "aula(dur:50 hor:h vezes:3)])"),
        ("mat", 2, "porDia([mat#2..2 qui#3]"),
        ("mat", 1, "porDia([qui#3]"),
    ],
)
def test_the_number_of_lessons_changes_in_each_form(name, count, wanted):
    project = school(SCHOOL.replace("mesmoDia([mat qui])", ""))
    assert wanted in text_after(with_lesson_count(project, name, count))
