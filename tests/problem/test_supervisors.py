"""Professors who may have several lessons at once."""

import pytest

import horarios_sat as h
from horarios_sat.problem.proof import fingerprint

LABS = """dias:1
a:turma(prof:ana aulas:aula(dur:60 hor:1#8:00))
b:turma(prof:umDe(ana) aulas:aula(dur:60 hor:1#8:00))
c:turma(prof:[umDe(ana) umDe(ana rui)] aulas:aula(dur:60 hor:1#8:00))
comProf(turma:c profs:ana peso:100)
"""


def optimum(text):
    best = h.Solver(h.parse_problem(text)).optimal_solution()
    return best and best.cost


@pytest.mark.parametrize(
    ("more", "cost"),
    [
        ("", 0),
        ("aoMesmoTempo(prof:ana max:1 peso:1 cada:60)", 3),
        ("aoMesmoTempo(prof:ana max:3)", 100),
        ("aoMesmoTempo(prof:ana max:2)", None),
        ("cargaSemana(prof:ana max:0 peso:1 cada:60)", 4),
        ("cargaDia(prof:ana max:0 peso:1 cada:60)", 1),
    ],
)
def test_duties_add_up_but_busy_time_counts_once(more, cost):
    assert optimum(f"{LABS} supervisores:ana {more}") == cost


def test_others_still_cannot_overlap():
    assert optimum(f"{LABS} supervisores:rui") is None


def test_the_lessons_of_one_turma_still_cannot_overlap():
    problem = h.parse_problem(
        "dias:1 supervisores:ana a:turma(prof:ana aulas:aula(dur:60 hor:1#[8:00 8:30] vezes:2))"
    )
    lessons = [h.Placement("a", h.at(1, 8, minute), 60) for minute in (0, 30)]
    (fault,) = h.check(problem, h.Solution.of(lessons)).faults
    assert fault.message.startswith("turma a has two lessons at once")


def test_supervisors_are_written_and_fingerprinted():
    problem = h.parse_problem(f"{LABS} supervisores:ANA")
    assert h.parse_problem(h.format_problem(problem)).supervisors == ("ana",)
    assert fingerprint(problem) != fingerprint(h.parse_problem(LABS))


def test_a_supervisor_is_no_candidate_in_their_own_turma():
    section = "d:turma(prof:[ana umDe(ana rui)] aulas:aula(dur:60 hor:1#9:00))"
    with pytest.raises(h.InputError, match=r"turma d: supervisor ana .* write umDe\(ana\)"):
        h.parse_problem(f"{LABS} supervisores:ana {section}")
