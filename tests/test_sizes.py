"""Small files that ask for much are solved or refused, in memory that follows their size."""

import subprocess
import sys
from random import Random

import brute
import pytest

import horarios_sat as h
from horarios_sat.search import engine


def solve_within_memory(text):
    resource = pytest.importorskip("resource")
    if sys.platform != "linux":
        pytest.skip("only Linux holds a process to its address space")

    def cap():
        resource.setrlimit(resource.RLIMIT_AS, (4 * 10**9, 4 * 10**9))

    command = [sys.executable, "-m", "horarios_sat"]
    return subprocess.run(command, input=text, capture_output=True, text=True, preexec_fn=cap)


def test_thousands_of_independent_sections():
    section = "t{0}:turma(aulas:aula(dur:50 hor:1..2#8#0)) pref(turma:t{0} indesejados:1..2#8#9)\n"
    done = solve_within_memory("dias:2\n" + "".join(map(section.format, range(1500))))
    assert done.stdout.endswith("falhas:1500\n)\n% status: optimal\n")


def test_bundled_components_keep_the_optimum(monkeypatch):
    monkeypatch.setattr(engine, "_MOST_PARTS", 1)
    for seed in range(100):
        problem = brute.random_problem(Random(seed))
        best = h.Solver(problem).optimal_solution()
        assert (best and best.cost) == brute.optimum(problem), seed
