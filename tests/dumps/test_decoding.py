"""A dump's models are the problem's timetables, with all that was chosen."""

from random import Random

import brute
import drawn
from pysat.examples.rc2 import RC2
from pysat.formula import WCNF

import horarios_sat as h
from horarios_sat.dumps.dimacs import Dump


def test_the_optimum_of_a_dump_decodes_to_an_optimal_timetable():
    chosen = 0
    for seed in range(100):
        problem = drawn.random_problem(Random(seed), soft=0.9, most_timetables=100)
        with RC2(WCNF(from_string=Dump(problem).wcnf(legacy=True))) as solver:
            model, cost = solver.compute(), solver.cost
        assert (model and cost) == brute.optimum(problem), seed
        if model:
            lessons = Dump(problem).decode({each for each in model if each > 0}, "model")
            verdict = h.check(problem, h.Solution.of(lessons))
            assert (verdict.faults, verdict.cost) == ((), cost), seed
            chosen += any(each.weeks or each.professors for each in lessons)
    assert chosen > 10
