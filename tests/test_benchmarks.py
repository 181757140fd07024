"""The benchmarks' own tools, without which their figures would mean nothing."""

from conftest import EXAMPLES

import horarios_sat as h
from benchmarks import generate
from benchmarks.shuffle import shuffled


def test_shuffling_changes_the_text_and_not_the_optimum():
    for problem in (
        h.read_problem(EXAMPLES / "departamento.hor"),
        h.parse_problem(generate.campus(8, 1)),
    ):
        others = [h.parse_problem(shuffled(problem, seed)) for seed in (1, 2)]
        assert len({h.format_problem(each) for each in (problem, *others)}) == 3
        assert len({h.Solver(each).optimal_solution().cost for each in (problem, *others)}) == 1
