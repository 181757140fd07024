"""The least change that stops one rule from applying."""

import pytest

from horarios_sat.editing.waivers import waived, waives_others
from horarios_sat.formats.hor.document import Document
from horarios_sat.formats.hor.project import Project

SCHOOL = """dias:2 h = [1..2#[8:00 9:00]]
a:turma(prof:Ana aulas:aula(dur:50 hor:h vezes:2)) b:turma(prof:Rui aulas:aula(dur:50 hor:h))
"""
LESSON = "aulas:aula(dur:50 hor:h vezes:2)"


@pytest.mark.parametrize(
    ("before", "after", "others"),
    [
        ("diasSemana(prof:[ANA Rui] max:1)", "diasSemana(prof:[Rui] max:1)", False),
        ("diasSemana(prof:Ana turma:b max:1)", "diasSemana(turma:b max:1)", False),
        ("comeca(turma:a#1..2 hor:h)", "comeca(turma:a#2 hor:h)", False),
        ("diasSemana(prof:Ana max:1)", "diasSemana(prof:Ana max:1 desligada:true)", False),
        ("diasSemana(prof:todos max:1)", "diasSemana(prof:todos max:1 desligada:true)", True),
        ("semChoque([a b])", "semChoque([a b] desligada:true)", False),
        (f"c:turma({LESSON} exclMut:[a b])", f"c:turma({LESSON} exclMut:[b])", False),
        (f"c:turma({LESSON} dist:dist(min:1))", f"c:turma({LESSON})", False),
        ("fixa(a hor:1..2#8:00)", "fixa(turma:a hor:ter#8:00 dur:50)", False),
        ("bloqueio(prof:Ana em:1#8#9)", "", False),
    ],
)
def test_only_what_must_gives_way(before, after, others):
    project = Project(Document.parse(SCHOOL + before))
    rule = project.adjusted.rules[0]
    assert waived(project, rule).document.text.removeprefix(SCHOOL).strip() == after
    assert waives_others(project, rule) is others


def test_a_recess_has_no_statement_to_waive():
    text = "dias:1 periodo(7#8 turno:m) periodo(9#10 turno:m) a:turma(aulas:2)"
    project = Project(Document.parse(f"{text} janelasDia(turma:a max:0)"))
    assert waived(project, project.problem.rules[-1]) is None
