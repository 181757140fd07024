"""Counts, sums, charges and partial formulas, against brute force."""

import math
from itertools import product
from random import Random

import brute
import brute_rules
import drawn
import pytest
from conftest import run_to_the_end

import horarios_sat as h
from horarios_sat.encoding import charges
from horarios_sat.encoding import formula as formulas
from horarios_sat.encoding.cuts import CutFinder, failed_counts
from horarios_sat.encoding.encoder import Encoding
from horarios_sat.encoding.flow import Flow
from horarios_sat.formulation.formulation import Formulation
from horarios_sat.formulation.structure import Structure
from horarios_sat.network.cost import Cost
from horarios_sat.network.network import CaseId, Network
from horarios_sat.search.control import Control
from horarios_sat.search.cores import CoreLoop
from horarios_sat.search.oracle import Oracle


def test_no_counting_cut_excludes_a_timetable():
    units, cuts_seen = set(), 0
    for seed, problem in drawn.problems_with_many_wishes(900):
        structure, sections = Structure(problem), range(len(problem.sections))
        valid = [lessons for lessons, _ in brute.valid_timetables(problem)]
        if found := next(failed_counts(structure, sections, lambda: None, thorough=True), None):
            assert not valid, seed
            units.add(found[0].unit)
        counter, violated = CutFinder(structure, sections, lambda: None), set()
        while (cuts := counter.cuts(violated)) and cuts != [()]:
            for cut, lessons in product(cuts, valid):
                assert any(
                    brute_rules.violations(problem, problem.rules[c.rule], lessons) for c in cut
                ), seed
            violated |= {cut[-1] for cut in cuts}
            cuts_seen += len(cuts) * bool(valid)
    assert cuts_seen > 50
    assert units >= {"minute", "period", "most load", "least load"}


def test_classes_with_no_free_period_need_a_professor_each():
    starts = [h.at(1, 8), h.at(1, 9)]
    teachers = {"a": ["ana", "bia"], "b": ["ana", "caio"]}
    sections = [
        h.Section(g + t, [t], [h.Lesson(60, starts)]) for g in teachers for t in teachers[g]
    ]
    groups = [h.Group(g, [g + t for t in teachers[g]]) for g in teachers]
    rules = [h.Preference(h.Subject.professor(t), [(480, 540)]) for t in ("bia", "caio")]
    counter = CutFinder(Structure(h.Problem(1, sections, groups, rules)), range(4), lambda: None)
    # At 8:00 Ana can take only one of the classes, so Bia or Caio must be there.
    assert counter.cuts([]) == [(CaseId(0), CaseId(1))]


def test_repaired_flow_equals_the_minimum_cut():
    for seed in range(200):
        rng = Random(seed)
        demands = [rng.randint(1, 4) for _ in range(3)]
        lanes = [(rng.randrange(3), rng.randint(1, 3)) for _ in range(6)]
        bins = [rng.randint(0, 3) for _ in range(5)]
        flow = Flow(demands, lanes, bins)
        for _ in range(4):
            reach = [rng.getrandbits(5) & rng.getrandbits(5) for _ in lanes]
            for lane, mask in enumerate(reach):
                flow.connect(lane, mask)
            smallest_cut = min(
                sum(size for index, size in enumerate(bins) if paid >> index & 1)
                + sum(
                    min(
                        demand,
                        sum(
                            c
                            for (j, c), r in zip(lanes, reach, strict=True)
                            if j == job and r & ~paid
                        ),
                    )
                    for job, demand in enumerate(demands)
                )
                for paid in range(32)
            )
            assert bool(flow.stuck_jobs()) == (smallest_cut < sum(demands)), seed
            assert flow.shortfall() == sum(demands) - smallest_cut, seed


@pytest.mark.parametrize("unary_limit", [0, 10**6], ids=["adders", "sums"])
@pytest.mark.parametrize("spelt_out", [False, True])
def test_sums_admit_exactly_the_assignments_within_their_bound(monkeypatch, unary_limit, spelt_out):
    monkeypatch.setattr(formulas, "_LARGEST_UNARY_SUM", unary_limit)
    monkeypatch.setattr(formulas, "_NARROW_SUM", 0)
    for seed in range(150):
        rng = Random(seed)
        formula = formulas.Formula()
        *variables, guard = formula.new_range(7)
        pool = [*variables, *(-each for each in variables), 1, -1]
        literals = rng.choice([variables, rng.choices(pool, k=rng.randint(0, 12))])
        terms = [(each, rng.choice([1] if seed % 2 else [1, 2, 5, 3_000_001])) for each in literals]
        bound = rng.choice([1, sum(w for _, w in terms if rng.random() < 0.5) - rng.randint(0, 1)])
        unless = rng.choice([guard, formulas.FALSE])
        formula.weighted_at_most(terms, bound, unless)
        if spelt_out:
            formula = formula.as_clauses()
        oracle = Oracle(formula, Control())
        for signs in product((1, -1), repeat=7):
            true = [1, *(sign * each for sign, each in zip(signs, range(2, 9), strict=True))]
            allowed = unless in true or sum(w for each, w in terms if each in true) <= bound
            assert oracle.solve(true, 10**6) == allowed, seed


def test_interchangeable_rooms_are_counted():
    starts = [h.at(1, 8), h.at(1, 9)]
    rooms = [h.Room(f"r{n}") for n in range(20)]
    sections = [h.Section(f"t{n}", [], [h.Lesson(60, starts)]) for n in range(41)]
    structure = Structure(h.Problem(1, sections, rooms=rooms))
    assert len(set(structure.pool_of.values())) == 1
    assert h.Solver(structure.problem).optimal_solution(time_limit=60) is None
    best = h.Solver(h.Problem(1, sections[1:], rooms=rooms)).optimal_solution()
    assert len({(lesson.start, lesson.room) for lesson in best.lessons}) == 40


def least_cost(encoding, given=()):
    oracle = Oracle(encoding.formula, Control())
    for literal in given:
        oracle.add_clause([literal])
    loop = CoreLoop(oracle)
    for literal, weight in encoding.penalties.items():
        loop.penalise(literal, weight)
    solved = run_to_the_end(loop, oracle)
    return loop.bound if solved else math.inf


@pytest.mark.parametrize("rungs", [1, 512], ids=["binary", "unary"])
def test_the_cheapest_charges_are_the_cost_of_the_amount(monkeypatch, rungs):
    monkeypatch.setattr(charges, "_MOST_RUNGS", rungs)
    for seed in range(300):
        rng, network = Random(seed), Network()
        inputs = network.inputs(4)
        pool = [*inputs, *(-each for each in inputs), 1, -1]
        cost = Cost(rng.randint(1, 3), rng.choice([1, 2, 3, 6]), rng.random() < 0.5)
        case, stated = network.case((0, 0), cost), []
        for _ in range(rng.randint(1, 2)):
            literals, sizes = (
                rng.choices(pool, k=rng.randint(0, 5)),
                rng.choice([[1], [2, 4], [1, 3]]),
            )
            weights = rng.choices(sizes, k=len(literals))
            stated.append((literals, rng.randint(-2, 5), weights, rng.choice([1, 1, *pool])))
            case.at_most(*stated[-1])
        encoding = Encoding(network)
        for signs in product((1, -1), repeat=4):
            true = [1, *(sign * each for sign, each in zip(signs, inputs, strict=True))]
            amount = sum(
                max(0, sum(w for x, w in zip(literals, weights, strict=True) if x in true) - bound)
                for literals, bound, weights, when in stated
                if when in true
            )
            assert least_cost(encoding, true) == cost.of(amount), (seed, true)


def test_leaving_sections_out_never_raises_the_cost():
    chains = [h.SameDay, h.SameTimeOfDay, h.SameStart, h.InOrder]
    for seed in range(600):
        rng = Random(seed)
        problem = drawn.random_problem(rng, drawn.RULES if seed % 2 else chains, most_timetables=60)
        if (best := brute.optimum(problem)) is not None:
            some = rng.sample(range(len(problem.sections)), (len(problem.sections) + 1) // 2)
            assert least_cost(Encoding(Formulation(Structure(problem), some).network)) <= best, seed
