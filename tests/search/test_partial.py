"""As much as fits: against brute force, and as a coordinator meets it."""

import json
from collections import Counter
from dataclasses import replace
from random import Random

import brute
import drawn
import pytest
from conftest import load, save

import horarios_sat as h
from benchmarks import generate
from horarios_sat.search import partial
from horarios_sat.search.control import Control


def score(solution):
    return solution and (sum(each.duration for each in solution.left_out), solution.cost)


def crowded(seed):
    """Most of these have no whole timetable."""
    rng = Random(seed)
    if seed % 4:
        return drawn.random_problem(rng, soft=0.5, rules=(2, 6), most_timetables=300, partial=True)
    school = drawn.crowded_school(rng) if seed % 8 else drawn.crowded_fortnight(rng)
    sections = [replace(each, lessons=each.lessons[:1]) for each in school.sections]
    closed = h.Break([(h.at(1, 8), h.at(1, 9)), (h.at(school.days, 11), h.at(school.days, 12))])
    return replace(school, sections=sections, rules=[*school.rules, closed])


@pytest.mark.parametrize("batch", range(2))
def test_the_fewest_minutes_are_left_out_and_then_the_cost_is_least(batch):
    statuses = Counter()
    for seed in range(batch * 100, batch * 100 + 100):
        problem = crowded(seed)
        solver = h.Solver(problem, partial=True)
        best, expected = solver.optimal_solution(), brute.partial_optimum(problem)
        assert score(best) == expected, seed
        statuses[solver.status] += 1
        if best:
            verdict = h.check(problem, h.parse_solution(h.format_solution(best)))
            assert (verdict.faults, score(verdict.solution)) == ((), expected), seed
            reasons = h.why_left_out(problem, best)
            assert len(reasons) == len(best.left_out), seed
            assert not any("though it fits" in each for each in reasons), seed
            hints = list(partial._known_omissions(problem, Control()))
            assert partial._least_minutes_out(hints) <= expected[0], seed
    assert statuses["partial"] > 30
    assert min(statuses["optimal"], statuses["infeasible"]) > 0


FULL = """dias:2
h = [1..2#[8:00 9:00]]
mat:turma(prof:ana aulas:aula(dur:50 hor:h vezes:3))
arte:turma(prof:rui aulas:aula(dur:55 hor:h vezes:2))
g:grupo([mat arte])
pref(prof:rui indesejados:[1#0#24])
"""


def test_a_reason_counts_only_the_lessons_that_do_not_fit():
    problem = h.parse_problem(
        "dias:2 mat:turma(aulas:aula(dur:50 hor:1#[8:00 9:00] vezes:3))"
        " arte:turma(aulas:aula(dur:50 hor:2#[8:00 9:00])) grupo([mat arte])"
    )
    best = h.Solver(problem, partial=True).optimal_solution()
    reason = "turma mat needs 150 minutes, but its lessons can use only 100"
    assert h.why_left_out(problem, best) == [reason]


def test_a_partial_timetable_is_written_checked_and_planned_from(cli):
    refused = cli(save("p.hor", FULL))
    assert (refused.status, refused.out) == (1, "nil\n% status: infeasible\n")
    assert "--partial" in refused.err
    solved = cli("p.hor", "p.sol", "--partial")
    assert solved.status == 1
    assert "left out: 1 lesson of 50 minutes of turma mat, because grupo g (line 5)" in solved.err
    assert "  fora:[aula(turma:mat dur:50)]\n" in load("p.sol")
    assert load("p.sol").endswith("\n% status: partial\n")
    proof = h.read_solution("p.sol").proof
    assert proof.partial
    assert not proof.shows_optimal(h.read_problem("p.hor"), 0)

    checked = cli("check", "p.hor", "p.sol")
    assert checked.status == 1
    assert checked.out.endswith("partial, with 1 lesson left out; falhas: 0\n")
    record = json.loads(cli("p.hor", "--partial", "--format", "json").out)
    assert (record["status"], record["fora"]) == ("partial", [{"turma": "mat", "dur": 50}])

    again = cli("p.hor", "--partial", "--near", "p.sol")
    assert "0 lessons moved, 0 added, 0 removed" in again.err
    roomier = save("roomier.hor", FULL.replace("9:00]", "9:00 10:00]"))
    mended = cli(roomier, "--partial", "--near", "p.sol")
    assert (mended.status, mended.out.splitlines()[-1]) == (0, "% status: optimal")
    assert "0 lessons moved, 1 added, 0 removed" in mended.err


def test_a_lesson_that_is_missing_without_a_word_is_still_a_fault():
    problem = h.parse_problem(FULL)
    best = h.Solver(problem, partial=True).optimal_solution()
    (fault,) = h.check(problem, replace(best, left_out=[h.LeftOut("arte", 55)])).faults
    assert fault.message == "turma mat lacks a lesson of 50 minutes"


def test_without_a_count_the_reason_is_what_blocks_each_start():
    problem = h.parse_problem(
        """dias:1 a:turma(prof:ana aulas:aula(dur:60 hor:1#8:00))
        b:turma(prof:rui aulas:aula(dur:60 hor:1#9:00)) semChoqueEntre(estas:b aquelas:c)
        c:turma(prof:ana aulas:aula(dur:50 hor:1#[8:00 9:00]))"""
    )
    best = h.Solver(problem, partial=True).optimal_solution()
    assert h.why_left_out(problem, best) == [
        "none of 2 starts is free: at 1, prof ana has another lesson; "
        "at 1, no lesson of turma b overlaps one of turma c"
    ]


def test_a_school_with_lessons_too_many_loses_just_those():
    text = generate.school(6, 1).replace("vezes:1", "vezes:3", 2)
    problem = h.parse_problem(text)
    problem = replace(problem, rules=[rule for rule in problem.rules if rule.weight is None])
    best = h.Solver(problem, partial=True).optimal_solution(time_limit=120)
    assert (len(best.left_out), best.proven) == (4, True)
