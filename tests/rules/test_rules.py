"""Each rule, hard and soft: the checker, the clauses and the solver against brute force."""

import os
from dataclasses import replace
from random import Random

import brute
import brute_rules
import drawn
import pytest
from conftest import ROOT, load

import horarios_sat as h
from horarios_sat.encoding.encoder import Encoding
from horarios_sat.formulation.formulation import Formulation
from horarios_sat.formulation.kinds import NO_START
from horarios_sat.formulation.plans import plan_of
from horarios_sat.formulation.structure import Structure
from horarios_sat.network import spans
from horarios_sat.network.gates import TRUE
from horarios_sat.rules.omissions import Omissions
from horarios_sat.rules.registry import all_rules
from horarios_sat.search.control import Control
from horarios_sat.search.oracle import Oracle

# Set it higher for a longer hunt.
SEEDS = int(os.environ.get("SEEDS", 20))


def test_every_record_is_in_the_manual():
    manual = load(ROOT / "docs/format.md")
    assert [keyword for keyword in all_rules() if f"`{keyword}" not in manual] == []


def inputs_for(formulation, lessons):
    """Every input's value in this timetable; `None` if the network has no way to say it."""
    structure, placed = formulation.structure, brute.placed(lessons)
    by_section = {name: [e for e in placed if e.section == name] for name in structure.position}
    bookings = sum(plan_of(structure, by_section, brute.left_out(lessons)).values(), ())
    starts = [booking[:2] for booking in bookings if booking.start != NO_START]
    try:
        true = set(formulation.literals(bookings, with_starts=True))
    except KeyError:
        return None
    inputs = [*formulation.time_inputs, *formulation.room_inputs]
    if len(set(starts)) < len(starts):
        return None
    return [each if each in true else -each for each in inputs]


def network_cost(network, inputs):
    true = {TRUE, *inputs}
    for literals, gate in network.gates.items():
        true.add(-gate if true.isdisjoint(literals) else gate)

    def amount(case):
        return sum(limit.excess(true.__contains__) for limit in case.limits)

    if amount(network.hard):
        return None
    assert not any(amount(hint) and not any(map(amount, c)) for c, hint in network.hints.items())
    return sum(case.cost.of(amount(case)) for case in network.soft.values())


def clause_cost(encoding, oracle, inputs):
    """The least weight of penalties with which the clauses admit exactly these inputs."""
    if not oracle.solve(inputs, 10**6):
        return None
    # Each penalty is spared if it can be. Digits of a number go dearest first, to make it least.
    spared, total, model = [], 0, set(oracle.model())
    for literal, weight in sorted(encoding.penalties.items(), key=lambda each: -each[1]):
        if -literal in model or oracle.solve([*inputs, *spared, -literal], 10**6):
            spared.append(-literal)
            model = model if -literal in model else set(oracle.model())
        else:
            total += weight
    return total


def assert_all_judges_agree(problem, seed, partial=False):
    """Gives whether the first rule was seen kept, and broken."""
    allowance = [Omissions([h.Subject.section(problem.sections[0].name)], None)] * partial
    searched = replace(problem, rules=[*problem.rules, *allowance])
    formulation = Formulation(Structure(searched), range(len(problem.sections)))
    encoding = Encoding(formulation.network)
    oracle, outcomes = Oracle(encoding.formula, Control()), set()
    for lessons in brute.timetables(problem, partial):
        placed, where = brute.placed(lessons), (seed, lessons)
        expected = brute.cost(problem, placed)
        verdict = h.check(problem, h.Solution.of(placed, brute.left_out(lessons)))
        assert (None if verdict.faults else verdict.cost) == expected, where
        outcomes.add(bool(brute_rules.violations(problem, problem.rules[0], placed)))
        # The network counts rooms, and so cannot see that one of a pool is taken twice.
        if not any("sala" in f.message and "once" in f.message for f in verdict.faults):
            inputs = inputs_for(formulation, lessons)
            if inputs is None:
                assert expected is None, where
            else:
                assert network_cost(formulation.network, inputs) == expected, where
                assert clause_cost(encoding, oracle, inputs) == expected, where
    return outcomes


@pytest.mark.parametrize("cost", ["hard", *drawn.COSTS])
@pytest.mark.parametrize("kind", drawn.RULES, ids=lambda kind: kind.keyword)
def test_check_network_and_clauses_judge_every_timetable_as_brute_force_does(kind, cost):
    outcomes = set()
    for seed in range(10 * SEEDS):
        rng, costs = Random(f"{cost}{seed}"), drawn.COSTS.get(cost)
        problem = drawn.random_problem(rng, [kind], bool(costs), (1, 2), 100, costs)
        outcomes |= assert_all_judges_agree(problem, seed)
        # A rule that is seldom broken gets more seeds, until it has been both kept and broken.
        if seed + 1 >= SEEDS and len(outcomes) == 2:
            break
    assert outcomes == {True, False}


@pytest.mark.parametrize("kind", drawn.RULES, ids=lambda kind: kind.keyword)
def test_all_judges_agree_on_timetables_that_leave_lessons_out(kind):
    for seed in range(SEEDS // 2):
        problem = drawn.random_problem(Random(seed), [kind], 0.7, (1, 2), 100, partial=True)
        assert_all_judges_agree(problem, seed, partial=True)


@pytest.mark.parametrize("draw", [drawn.crowded_fortnight, drawn.busy_department])
def test_all_judges_agree_where_the_hints_bite(draw):
    for seed in range(SEEDS):
        assert_all_judges_agree(draw(Random(seed)), seed)


def test_crowded_starts_take_gates_that_mean_the_same(monkeypatch):
    monkeypatch.setattr(spans, "_CROWD", 1)
    for seed in range(4 * SEEDS):
        assert_all_judges_agree(drawn.random_problem(Random(seed), most_timetables=100), seed)


@pytest.mark.parametrize("batch", range(8))
def test_solver_finds_the_brute_force_optimum(batch):
    for seed in range(batch * 100, batch * 100 + 100):
        problem = drawn.random_problem(Random(seed), soft=0.75, rules=(1, 7))
        best = h.Solver(problem).optimal_solution()
        assert (best and best.cost) == brute.optimum(problem), seed
        if best:
            verdict = h.check(problem, h.parse_solution(h.format_solution(best)))
            assert (verdict.faults, verdict.cost) == ((), best.cost), seed


def test_written_problems_read_back_with_the_same_meaning():
    for seed in range(300):
        problem = drawn.random_problem(Random(seed), rules=(2, 6), most_timetables=60)
        again = h.parse_problem(h.format_problem(problem))
        assert brute.valid_timetables(again) == brute.valid_timetables(problem), seed
