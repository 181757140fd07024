"""Dividing a class."""

import horarios_sat as h
from horarios_sat.editing.classes import divided
from horarios_sat.formats.hor.document import Document
from horarios_sat.formats.hor.project import Project

SCHOOL = """dias:1
a:periodo(7:00#8:00 turno:m) b:periodo(8:00#9:00 turno:m) c:periodo(9:00#10:00 turno:m)
mat:turma(aulas:1) fra:turma(aulas:1) ale:turma(aulas:1)
8A:grupo([mat]) vagasNoFim(grupo:todos peso:20)"""


def test_a_gap_in_the_day_of_one_half_has_a_cost():
    text = divided(Project(Document.parse(SCHOOL)), "8A").document.text
    for part, section in (("(1)", "fra"), ("(2)", "ale")):
        text = text.replace(f"{part}':grupo(", f"{part}':grupo([{section}] ")

    def cost(**hours):
        lessons = (h.Placement(name, h.at(1, hour), 60) for name, hour in hours.items())
        return h.check(h.parse_problem(text), h.Solution.of(lessons)).cost

    assert cost(mat=7, fra=8, ale=8) == 0 < cost(mat=7, fra=8, ale=9)
