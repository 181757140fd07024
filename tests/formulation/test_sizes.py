"""Small files that ask for much are solved or refused, in memory that follows their size."""

import subprocess
import sys
from itertools import product
from random import Random

import brute
import drawn
import pytest
from conftest import save

import horarios_sat as h
from benchmarks import generate
from benchmarks.rich_school import over_a_year
from horarios_sat.formulation.formulation import Formulation
from horarios_sat.formulation.structure import Structure
from horarios_sat.model import sizes
from horarios_sat.search.parameters import Tuning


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
    assert "falhas:1500\n" in done.stdout and done.stdout.endswith("% status: optimal\n")


def test_bundled_components_keep_the_optimum():
    one_bundle = h.Parameters(tuning=Tuning(most_components=1))
    for seed in range(100):
        problem = drawn.random_problem(Random(seed))
        best = h.Solver(problem, one_bundle).optimal_solution()
        assert (best and best.cost) == brute.optimum(problem), seed


EVERY_MINUTE = "dias:%d a:turma(aulas:aula(dur:%d hor:1..%d#0..22#0..59 vezes:5))\n"


def network_size(text):
    problem = h.parse_problem(text)
    return Formulation(Structure(problem), range(len(problem.sections))).network.size


@pytest.mark.parametrize("rest", ["r:sala() s:sala(capacidade:9)", "janelasDia(turma:a max:600)"])
def test_rooms_and_gaps_do_not_grow_with_the_length_of_a_lesson(rest):
    short, long = (network_size(EVERY_MINUTE % (2, dur, 2) + rest) for dur in (50, 500))
    assert long < 1.5 * short


@pytest.mark.parametrize("weight", ["", "peso:1", "peso:1 cada:1", "peso:1 quadratico:true"])
def test_gaps_counted_by_the_minute_are_solved(weight):
    done = solve_within_memory(EVERY_MINUTE % (2, 7, 2) + f"janelasDia(turma:a max:600 {weight})")
    assert done.stdout.endswith("falhas:0\n)\n% status: optimal\n")


def test_gaps_are_not_counted_over_weeks_of_minutes(cli):
    status, _, err = cli(stdin=EVERY_MINUTE % (20, 7, 20) + "janelasDia(turma:a max:600)")
    assert status == 2
    assert "2: janelasDia makes the problem too large to solve: the limit is 20,000" in err


@pytest.mark.parametrize("command", ["solve", "cnf", "explain"])
@pytest.mark.parametrize(
    ("rest", "culprit"),
    [
        (
            "".join(f"r{n}:sala() restr(sala:r{n} impossiveis:1#{n}#24)" for n in range(20)),
            "1: turma a",
        ),
        ("geminadas([a])", "2: geminadas"),
    ],
    ids=["estimated", "counted"],
)
def test_what_is_too_large_is_refused_by_name(cli, monkeypatch, command, rest, culprit):
    monkeypatch.setattr(sizes, "MAX_NETWORK", 500_000)
    status, out, err = cli(command, save("p.hor", EVERY_MINUTE % (2, 50, 2) + rest))
    assert (status, out) == (2, "")
    assert err.startswith(f"p.hor:{culprit} makes the problem too large")


def test_the_network_follows_the_distinct_weeks_and_not_their_number():
    text = generate.rich_school(4, 1) + "janelasDia(prof:todos max:0 peso:1 cada:50)"
    assert network_size(over_a_year(text)) <= 1.1 * network_size(text)


def test_the_network_follows_the_parts_and_not_their_combinations():
    def divided(divisions):
        lines = ["dias:5 folga:10 c:grupo(nil) janelasDia(grupo:c max:0 peso:1)"]
        for division, part in product(range(divisions), range(4)):
            name = f"t{division}_{part}"
            lines.append(f"{name}:turma(aulas:aula(dur:50 hor:1..5#8..12#0 vezes:2))")
            lines.append(f"grupo([{name}] parteDe:c divisao:d{division})")
        return "\n".join(lines)

    assert network_size(divided(10)) <= 2.1 * network_size(divided(5))
    assert h.Solver(h.parse_problem(divided(10))).optimal_solution(time_limit=60).cost == 0
