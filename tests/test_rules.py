"""Each rule, hard and soft: the checker, the clauses and the solver against brute force."""

from random import Random

import brute
import pytest

import horarios_sat as h
from horarios_sat.encoding.encoder import Encoding
from horarios_sat.rules.registry import RULES
from horarios_sat.search.control import Control
from horarios_sat.search.oracle import Oracle
from horarios_sat.wiring.layout import Layout
from horarios_sat.wiring.plans import plan_of
from horarios_sat.wiring.wiring import Wiring


def test_every_record_has_a_brute_force_meaning():
    assert set(RULES.values()) == set(brute.RULES)


def clause_cost(problem, wiring, encoding, oracle, lessons):
    """The least weight of excuses with which the clauses admit exactly this timetable."""
    by_section = {
        s.name: [each for each in lessons if each.section == s.name] for s in problem.sections
    }
    slots = [slot for each in plan_of(wiring.layout, by_section).values() for slot in each]
    try:
        placed = wiring.literals(slots)
    except KeyError:
        return None
    if len(set(placed)) < len(placed) or not oracle.solve(placed, 10**6):
        return None
    forced = [
        c for c, literal in encoding.excuses.items() if not oracle.solve([*placed, -literal], 10**6)
    ]
    others = [-literal for case, literal in encoding.excuses.items() if case not in forced]
    assert oracle.solve(placed + others, 10**6)
    return sum(map(wiring.layout.weight, forced))


@pytest.mark.parametrize("soft", [0, 1], ids=["hard", "soft"])
@pytest.mark.parametrize("kind", brute.RULES, ids=lambda kind: kind.keyword)
def test_checker_and_clauses_judge_every_timetable_as_brute_force_does(kind, soft):
    outcomes = set()
    for seed in range(60):
        problem = brute.random_problem(Random(seed), [kind], soft, (1, 2), most_timetables=150)
        wiring = Wiring(Layout(problem), range(len(problem.sections)))
        encoding = Encoding(wiring.network)
        oracle = Oracle(encoding.formula, Control())
        for lessons in brute.timetables(problem):
            expected = brute.cost(problem, lessons)
            verdict = h.check(problem, h.Solution.of(lessons))
            assert (None if verdict.faults else verdict.cost) == expected, (seed, lessons)
            outcomes.add(bool(brute.violations(problem, problem.rules[0], lessons)))
            # The clauses count rooms, and so cannot see two lessons given the same one of a pool.
            if not any("sala" in f.message and "at once" in f.message for f in verdict.faults):
                assert clause_cost(problem, wiring, encoding, oracle, lessons) == expected, (
                    seed,
                    lessons,
                )
    assert outcomes == {True, False}


@pytest.mark.parametrize("batch", range(8))
def test_solver_finds_the_brute_force_optimum(batch):
    for seed in range(batch * 100, batch * 100 + 100):
        problem = brute.random_problem(Random(seed), soft=0.75, rules=(1, 7))
        best = h.Solver(problem).optimal_solution()
        assert (best and best.cost) == brute.optimum(problem), seed
        if best:
            verdict = h.check(problem, h.parse_solution(h.format_solution(best)))
            assert (verdict.faults, verdict.cost) == ((), best.cost), seed


def test_written_problems_read_back_with_the_same_meaning():
    for seed in range(300):
        problem = brute.random_problem(Random(seed), rules=(2, 6), most_timetables=60)
        again = h.parse_problem(h.format_problem(problem))
        assert brute.valid_timetables(again) == brute.valid_timetables(problem), seed
