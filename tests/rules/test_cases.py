"""A case says by name whether it is a day, a window, a chain or the whole week."""

import pytest

import horarios_sat as h
from horarios_sat.formulation.formulation import Formulation
from horarios_sat.formulation.plans import plan_of, violated_cases
from horarios_sat.formulation.structure import Structure
from horarios_sat.network.network import CaseId
from horarios_sat.problem.identification import identify

PROBLEM = """dias:2
a:turma(prof:ana aulas:[aula(dur:60 hor:1#8:00) aula(dur:60 hor:2#8:00)])
b:turma(prof:rui aulas:[aula(dur:60 hor:1#8:00) aula(dur:60 hor:2#9:00)])
"""


@pytest.mark.parametrize(
    ("rule", "case"),
    [
        ("diasSemana(prof:ana max:1 peso:1)", CaseId(0)),
        ("aulasEm(prof:ana em:[1#9#12 2#8#12] max:0 peso:1)", CaseId(0, day=2)),
        ("aulasEm(prof:ana em:faixas(2#8#9 2#9#12) max:0 peso:1)", CaseId(0, window=1)),
        ("cargaEm(prof:rui em:faixas(2#8#9 2#9#12) max:0 peso:1)", CaseId(0, window=2)),
        ("aulasEm(prof:ana em:1..2#8#12 total:true max:0 peso:1)", CaseId(0)),
        ("mesmoInicio([a b] peso:1)", CaseId(0, chain=2)),
    ],
)
def test_the_check_and_the_network_name_the_same_case(rule, case):
    problem = h.parse_problem(PROBLEM + rule)
    best, structure = h.Solver(problem).optimal_solution(), Structure(problem)
    plan = plan_of(structure, identify(problem, best)[0].sections)
    assert violated_cases(structure, plan, [0]) == {case: 1}
    assert Formulation(structure, [0, 1]).network.soft[case].limits
    assert [each.day for each in best.violations] == [case.day or None]
