"""Re-planning with the fewest moves, against brute force."""

from dataclasses import replace
from random import Random

import brute
import drawn
import pytest

import horarios_sat as h

ANY_WEEKS = (0,)


def moves(old, new):
    def keeps(lesson, was):
        return (
            lesson[:3] == was[:3]
            and was.room in (None, lesson.room)
            and was.weeks in (ANY_WEEKS, lesson.weeks)
            and {*was.other_rooms} <= {None, *lesson.other_rooms}
            and {*was.professors} <= {None, *lesson.professors}
        )

    return sum(not any(keeps(lesson, was) for lesson in new) for was in old)


def distinct(lessons):
    return list({(*each[:3], each.weeks): each for each in lessons}.values())


@pytest.mark.parametrize("move_cost", [None, 0, 2])
def test_replanning_is_optimal(move_cost):
    def score(old, lessons, cost):
        new_starts = moves([h.Placement(*each[:3], weeks=ANY_WEEKS) for each in old], lessons)
        if move_cost is None:
            return moves(old, lessons), cost, new_starts
        return cost + move_cost * moves(old, lessons), move_cost and new_starts

    moved = 0
    for seed in range(250):
        rng = Random(seed)
        problem = drawn.random_problem(rng, soft=0.8, rules=(2, 6), most_timetables=300)
        # Any timetable will do as the old one, with lessons missing and a turma that is gone.
        old = [e for e in rng.choice([*brute.timetables(problem)] or [()]) if rng.random() < 0.9]
        old = distinct(old)
        near = h.Solution.of([*old, h.Placement("gone", 480, 60)])
        best = h.Solver(problem, near=near, move_cost=move_cost).optimal_solution()
        scores = [score(old, *each) for each in brute.valid_timetables(problem)]
        assert (best and score(old, best.lessons, best.cost)) == min(scores, default=None), seed
        if best:
            assert h.check(problem, best).cost == best.cost
            moved += moves(old, best.lessons)
    assert moved > 15


def test_lessons_whose_room_has_closed_keep_their_times():
    sections = "".join(f"t{n}:turma(aulas:aula(dur:50 hor:1..2#8..11#0)) " for n in range(4))
    problem = h.parse_problem(
        f"dias:2 a:sala() b:sala() {sections} restr(sala:a impossiveis:1..2#0#24)"
    )
    old = [h.Placement(f"t{n}", h.at(2, 11 - n), 50, "a") for n in range(4)]
    solver = h.Solver(problem, near=h.Solution.of(old))
    assert solver.optimal_solution().lessons == [each._replace(room="b") for each in old]
    assert (solver.lower_bound, solver.upper_bound) == (0, 0)


def test_kept_lessons_stay_or_the_problem_is_infeasible():
    for seed in range(200):
        rng = Random(seed)
        problem = drawn.random_problem(rng, soft=0.8, most_timetables=300)
        old = rng.choice([*brute.timetables(problem)] or [()])
        pinned = distinct(each for each in old if each.section == "t0")
        if problem.sections[0].is_split or len(pinned) == len(problem.sections[0].lessons):
            best = h.Solver(problem, near=h.Solution.of(old), keep=["T0"]).optimal_solution()
            possible = any(
                not moves(pinned, lessons) for lessons, _ in brute.valid_timetables(problem)
            )
            assert (best is not None) == possible, seed
            assert best is None or not moves(pinned, best.lessons)


def replanned(problem, old):
    solver = h.Solver(
        h.parse_problem(problem), near=h.parse_solution(f"solucao(turmas:turmas({old}))")
    )
    solver.optimal_solution()
    return solver.result


def test_a_violation_of_a_professor_with_no_lessons_stays():
    problem = (
        "dias:2 t:turma(aulas:aula(dur:60 hor:1..2#8#0)) diasEm(prof:bia em:1#7#12 min:1 peso:5)"
    )
    best = replanned(problem, "t:[aula(dia:2 hor:8#0 dur:60)]").best
    assert (best.cost, best.lessons[0].day) == (5, 2)


def test_a_broken_hard_rule_about_no_lesson_leaves_no_timetable():
    problem = "dias:2 t:turma(aulas:aula(dur:60 hor:1..2#8#0)) diasEm(prof:bia em:1#7#12 min:1)"
    assert replanned(problem, "t:[aula(dia:2 hor:8#0 dur:60)]").best is None


def test_no_lesson_is_added_for_nothing():
    for seed in range(200):
        rng = Random(seed)
        shape = h.Lesson(50, [h.at(1, hour) for hour in range(8, 13)])
        problem = drawn.random_problem(rng, soft=1, most_timetables=20)
        sections = [*problem.sections, h.Section("free", [], [shape], load=(50, 250))]
        problem = replace(problem, sections=sections, changeover=0)
        old = h.Solution.of([h.Placement("free", rng.choice(shape.starts), 50)])
        best = h.Solver(problem, near=old).optimal_solution()
        if best and not any(rule.keyword == "intervalo" for rule in problem.rules):
            assert len(best.sections["free"]) == 1, seed


def test_a_tiny_problem_with_a_wide_sum_is_proven_by_enumeration():
    problem = """dias:1 folga:5
        a:turma(prof:ana aulas:[aula(dur:30 hor:1#[0:00 8:55 11:40]) aula(dur:105 hor:1#[0:00 8:00])])
        b:turma(carga:105..205 aulas:[aula(dur:30 vale:50 hor:1#[8:00 9:50])
            aula(dur:105 hor:1#[0:00 8:00 9:50 10:45 11:40])])
        soma([porDia([a b] max:2) janelasSemana(turma:todos max:160)] peso:3 cada:25 quadratico:true)
    """  # noqa: E501
    old = """a:[aula(dia:1 hor:0#0 dur:30) aula(dia:1 hor:8#0 dur:105)]
        b:[aula(dia:1 hor:0#0 dur:105) aula(dia:1 hor:8#0 dur:30)]"""
    result = replanned(problem, old)
    assert (result.status, result.events[-1].stage) == ("optimal", "enumeration")
    assert (result.events[-1].moves, result.events[-1].value) == (0, result.best.cost)
