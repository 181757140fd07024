"""Each stage against brute force, with the others switched off so that it has to do the work."""

import math
from collections import Counter
from dataclasses import replace
from itertools import islice
from random import Random
from typing import get_args

import brute
import drawn
import pytest

import horarios_sat as h
from benchmarks import generate
from horarios_sat.formulation.formulation import Formulation
from horarios_sat.formulation.structure import Structure
from horarios_sat.search.control import Control
from horarios_sat.search.engine import rounds
from horarios_sat.search.parameters import StageName, Tuning

STAGES = set(get_args(StageName))
# Short turns and no waiting, so that tiny problems reach every stage.
EAGER = Tuning(turns_of_sat_alone=0, sat_turn=20_000, annealing_turn=100_000)


def only(*stages, **tuning):
    return replace(EAGER, without=STAGES - {"formulation", *stages}, **tuning)


def standings(problem, tuning, most=None, **parameters):
    return list(islice(rounds(problem, Control(), h.Parameters(tuning=tuning, **parameters)), most))


def assert_sound(problem, found, seed):
    """No bound passes the optimum, and the last timetable is valid at the cost claimed."""
    optimum, last = brute.optimum(problem), found[-1]
    if optimum is None:
        assert not any(each.has_timetable for each in found), seed
        return
    assert all(each.bound <= optimum for each in found), seed
    assert not last.is_settled or (last.has_timetable and last.cost == optimum), seed
    if last.has_timetable:
        verdict = h.check(problem, h.Solution.of(last.lessons()))
        assert (verdict.faults, verdict.cost) == ((), last.cost), seed


def sound_runs(tuning, most):
    """Each drawn problem's seed and last standing, once its run has been held to brute force."""
    for seed, problem in drawn.problems_with_many_wishes(200):
        found = standings(problem, tuning, most)
        assert_sound(problem, found, seed)
        yield seed, found[-1]


SMALL_BLOCKS = {"large_component": 0, "block_lessons": 1, "least_growth": 1}
PROVERS = {
    "core-guided": only("quick-sat", "core-guided"),
    "enumeration": only("enumeration"),
    "local-repair": only("local-repair", "quick-sat", "core-guided", **SMALL_BLOCKS),
    "long-sat": only("long-sat", "core-guided"),
}


@pytest.mark.parametrize("stage", PROVERS)
def test_each_route_to_a_proof_ends_at_the_optimum(stage):
    gains = Counter()
    for seed, last in sound_runs(PROVERS[stage], 300):
        assert last.is_settled, seed
        gains.update(event.stage for event in last.events)
    assert gains[stage] > 50


def test_hitting_sets_alone_give_true_bounds_and_mostly_a_proof():
    proven = 0
    for _, last in sound_runs(only("quick-sat", "hitting-sets"), 30):
        proven += last.is_settled and last.cost > 0
    assert proven > 50


def test_counting_alone_refutes_only_what_is_infeasible():
    refuted = 0
    for _, last in sound_runs(only("counting", "long-sat", "core-guided"), 300):
        refuted += any(event.stage == "counting" for event in last.events)
    assert refuted > 10


def test_the_bound_from_times_is_the_optimum_unless_rooms_cost():
    tuning, proven = only("quick-sat", "times-bound", "room-assignment", "annealing"), 0
    for seed in range(300):
        problem = drawn.random_problem(Random(seed), soft=0.9, rules=(3, 8))
        chooses_rooms = Formulation(Structure(problem), range(len(problem.sections))).room_inputs
        found = standings(problem, tuning, 20 if chooses_rooms else 1000)
        assert_sound(problem, found, seed)
        last = found[-1]
        assert last.is_settled or chooses_rooms, seed
        proven += last.is_settled and last.cost > 0
    assert proven > 75


def test_the_bound_from_times_does_not_see_a_cost_in_rooms():
    problem = h.parse_problem(
        """dias:1 a:sala() b:sala() c:sala() d:sala() mesmaSala([t] peso:7)
        t:turma(aulas:[aula(dur:9 hor:1#8#0 salas:[a b]) aula(dur:9 hor:1#9#0 salas:[c d])])"""
    )
    tuning = only("quick-sat", "times-bound", "room-assignment", "annealing")
    last = standings(problem, tuning, 20)[-1]
    assert (last.cost, last.bound, last.is_settled) == (7, 0, False)


def test_neighbourhoods_alone_bring_the_cost_down():
    improved = 0
    for _, last in sound_runs(only("quick-sat", "long-sat", "lns"), 30):
        improved += any(event.stage == "lns" for event in last.events)
    assert improved > 10
    school = standings(h.parse_problem(generate.school(8, 1)), only("quick-sat", "lns"), 100)
    first = next(each.cost for each in school if each.has_timetable)
    assert school[-1].cost < first / 2


@pytest.mark.parametrize("jobs", [1, 3])
def test_stages_that_run_freely_end_at_the_optimum(jobs):
    tuning = replace(EAGER, seconds_in_lock_step=0)
    parameters = h.Parameters(jobs=jobs, time_allowed=math.inf, tuning=tuning)
    for seed, problem in drawn.problems_with_many_wishes(100):
        best = h.Solver(problem, parameters).optimal_solution()
        assert (best and best.cost) == brute.optimum(problem), seed


def test_the_annealer_alone_finds_a_first_timetable():
    problem = h.parse_problem(generate.school(8, 1))
    parameters = h.Parameters(tuning=only("first-annealing", "annealing"))
    assert not h.check(problem, h.Solver(problem, parameters).next_solution(120)).faults


def test_without_a_limit_the_annealer_gives_one_result_on_any_cores():
    problem = h.parse_problem(generate.school(8, 1))

    def trace(jobs, seed):
        found = standings(problem, only("quick-sat", "annealing"), 150, jobs=jobs, seed=seed)
        return [each.cost for each in found], found[-1].lessons()

    alone = trace(1, 0)
    assert len(set(alone[0])) > 2
    assert alone == trace(4, 0) != trace(1, 1)


def test_weights_that_all_differ_are_brought_down():
    """Each teacher dislikes all starts but their own, by a different and huge weight."""
    rng, size = Random(0), 12
    lines = ["dias:1 g:grupo([" + " ".join(f"t{n}" for n in range(size)) + "])"]
    for n in range(size):
        lines.append(f"t{n}:turma(prof:p{n} aulas:aula(dur:60 hor:1#1..{size}#0))")
        lines += [
            f"pref(prof:p{n} indesejados:[1#{hour}#{hour + 1}] peso:{rng.randint(1, 5_000_000)})"
            for hour in range(1, size + 1)
            if hour != n + 1
        ]
    lines.append("pref(prof:p0 indesejados:[1#0#24] peso:7)")
    found = standings(h.parse_problem("\n".join(lines)), only("quick-sat", "annealing"), 300)
    assert found[-1].cost == 7


def test_the_annealer_replans_too():
    problem = h.parse_problem(generate.school(4, 1))
    problem = replace(problem, rules=[rule for rule in problem.rules if rule.weight is None])
    old = h.Solver(problem).optimal_solution()
    parameters = h.Parameters(seed=1, tuning=only("first-annealing", "annealing"))
    near = h.Solver(problem, parameters, near=old)
    assert near.next_solution(time_limit=120).lessons != old.lessons
    assert near.optimal_solution(time_limit=120).lessons == old.lessons
