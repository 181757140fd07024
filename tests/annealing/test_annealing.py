"""The annealer's moves against a full evaluation, and its walks against brute force."""

from dataclasses import replace
from itertools import islice
from random import Random

import brute
import drawn
import pytest

import horarios_sat as h
from horarios_sat.annealing import walks
from horarios_sat.annealing.chain import FlatProblem, MarkovChain, PenaltyGrowth, Weighting
from horarios_sat.annealing.limit_costs import hard_limits
from horarios_sat.annealing.state import MoveMix
from horarios_sat.formulation.formulation import Formulation
from horarios_sat.formulation.plans import left_out_of, placements
from horarios_sat.formulation.scatter import scattered
from horarios_sat.formulation.structure import Structure
from horarios_sat.rules.omissions import Omissions

NOTHING = MoveMix(focus_hard=0, focus_soft=0, pool_move=0, single=0, swap=0, kempe_rooms=0, split=0)
SOFT = PenaltyGrowth(1, 0.1)
WEIGHTING = Weighting(PenaltyGrowth(2, 0.1), SOFT, SOFT, valid_share=0.5)
MOVES = {
    "one lesson": NOTHING._replace(single=1),
    "swaps": NOTHING._replace(swap=1),
    "Kempe chains": NOTHING,
    "Kempe chains through rooms": NOTHING._replace(kempe_rooms=1),
    "pools": NOTHING._replace(pool_move=1),
    "splits": NOTHING._replace(split=1),
    "focused": MoveMix(0.5, 0.5, 0.2, 0.3, 0.3, 0.5, 0.5),
}


def formulated(problem):
    return Formulation(Structure(problem), range(len(problem.sections)))


def starts(count, most_timetables, some_partial=False):
    for seed in range(count):
        rng = Random(seed)
        problem = drawn.random_problem(rng, rules=(1, 6), most_timetables=most_timetables)
        if some_partial and seed % 4 == 0:
            sections = [h.Subject.section(each.name) for each in problem.sections]
            problem = replace(problem, rules=[*problem.rules, Omissions(sections, weight=1, per=9)])
        formulation = formulated(problem)
        plan = scattered(formulation.structure, formulation.sections, rng)
        if plan and any(plan.values()):
            yield seed, problem, formulation, plan


def evaluate(formulation, plan):
    """The hard limits that the plan breaks, and its cost, with nothing kept from before."""
    true = {1, *formulation.literals(sum(plan.values(), ()), with_starts=True)}

    def is_true(literal):
        return (abs(literal) in true) == (literal > 0)

    for inputs, gate in formulation.network.gates.items():
        if any(map(is_true, inputs)):
            true.add(gate)
    broken = sum(each.limit.excess(is_true) > 0 for each in hard_limits(formulation))
    cases = formulation.network.soft.values()
    return broken, sum(c.cost.of(sum(each.excess(is_true) for each in c.limits)) for c in cases)


@pytest.mark.parametrize("mix", MOVES.values(), ids=MOVES)
def test_each_move_keeps_the_score_of_a_full_evaluation(mix):
    changes = valid = 0
    for seed, problem, formulation, plan in starts(500, 10**9, some_partial=True):
        chain = MarkovChain(FlatProblem(formulation, True, lambda: None), seed, 20_000)
        chain.start(plan, mix, WEIGHTING)
        for work in [1] * 20 + [300] * 8 + [500_000]:
            chain.run(work, temperature=2, goal=-1)
            changes, plan = changes + (chain.plan() != plan), chain.plan()
            assert chain.score == evaluate(formulation, plan), seed
        assert chain.best_score == evaluate(formulation, chain.best_plan()), seed
        best = formulation.structure, chain.best_plan()
        verdict = h.check(problem, h.Solution.of(placements(*best), left_out_of(*best)))
        assert bool(verdict.faults) == bool(chain.best_score[0]), seed
        assert verdict.faults or verdict.cost == chain.best_score[1], seed
        valid += not verdict.faults
    assert changes > 200
    assert valid > 80


def test_walks_reach_the_optimum_of_tiny_problems():
    reached = []
    for seed, problem, formulation, plan in starts(300, most_timetables=500):
        optimum = brute.optimum(problem)
        chain = MarkovChain(FlatProblem(formulation, False, lambda: None), seed, 20_000)
        list(islice(walks.find_valid(chain, plan), 10))
        assert (chain.best_score[0] == 0) == (optimum is not None), seed
        if optimum is not None:
            flat = FlatProblem(formulation, True, lambda: None)
            chain, plan = MarkovChain(flat, seed, 20_000), chain.best_plan()
            temperatures = walks.TemperatureRange(3 * flat.heaviest, flat.lightest / 5)
            list(walks.cool(chain, flat, plan, temperatures, 10**6, float("inf"), lambda: 0))
            assert chain.best_score >= (0, optimum), seed
            reached.append(chain.best_score == (0, optimum))
    assert sum(reached) > max(80, 0.97 * len(reached))
