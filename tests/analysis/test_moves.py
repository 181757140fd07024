"""A slot's colour and cost are what `check` says after that move, and pins hold."""

from dataclasses import replace
from itertools import islice
from random import Random

import brute
import drawn

import horarios_sat as h
from horarios_sat.analysis.moves import Mover
from horarios_sat.analysis.outcomes import MoveChecker
from horarios_sat.model.placement import LeftOut
from horarios_sat.problem.adjustments import BlockedTime, Pin, adjusted


def judged_timetables(seeds):
    for seed in range(seeds):
        random = Random(seed)
        problem = drawn.random_problem(random, rules=(2, 6))
        problem = replace(problem, scale=random.choice([1, 1, 7]))
        valid = [lessons for lessons, _ in islice(brute.valid_timetables(problem), 20)]
        for lessons in [*valid[-1:], *islice(brute.timetables(problem), 1)]:
            yield seed, problem, h.check(problem, h.Solution.of(lessons))


def test_every_move_has_the_faults_and_the_cost_that_check_finds():
    seen = set()
    for seed, problem, before in judged_timetables(600):
        mover = Mover(problem, before.solution)
        move_checker = MoveChecker(mover)
        for lesson in before.solution.lessons:
            for start in mover.starts(lesson):
                move = mover.move(lesson, start)
                outcome = move_checker.outcome(move)
                after = h.check(problem, h.Solution.of(move.applied(before.solution.lessons)))
                assert outcome.cost == (None if outcome.faults else after.cost), seed
                assert bool(outcome.obstacles) == bool(outcome.faults), seed
                if not outcome.faults:
                    assert sum(e.amount for e in outcome.changes) == after.cost - before.cost, seed
                if before.faults:
                    assert after.faults or not outcome.faults, seed
                else:
                    assert set(outcome.faults) == {each.message for each in after.faults}, seed
                    seen.add((bool(outcome.faults), after.cost > before.cost, len(move.new) > 1))
    assert len(seen) == 8


def test_a_move_in_a_partial_timetable_is_judged_as_check_does():
    valid = 0
    for seed, problem, whole in judged_timetables(100):
        if len(whole.solution.lessons) < 2:
            continue
        gone, *kept = whole.solution.lessons
        left_out = [LeftOut(gone.section, gone.duration, gone.number)]
        before = h.check(problem, h.Solution.of(kept, left_out))
        mover = Mover(problem, before.solution)
        lesson = before.solution.lessons[0]
        for start in () if before.faults else mover.starts(lesson):
            move = mover.move(lesson, start)
            after = h.check(problem, h.Solution.of(move.applied(before.solution.lessons), left_out))
            assert MoveChecker(mover).outcome(move).cost == (
                None if after.faults else after.cost
            ), seed
            valid += not after.faults
    assert valid > 50


SIDE_BY_SIDE = """dias:1 semanas:[A B] h = [seg#[8:00 9:00 10:00 11:00]]
lab:sala() s1:sala() s2:sala() s3:sala()
mat:turma(aulas:aula(dur:50 hor:h) salas:nil)
fra:turma(prof:umDe(ana rui) aulas:aula(dur:50 hor:h) salas:[lab] outrasSalas:[umDe(s1 s2)])
ale:turma(aulas:aula(dur:50 hor:h) salas:[s1])
arte:turma(semanas:[A] aulas:aula(dur:50 hor:h) salas:[s2 s3])
musica:turma(semanas:[B] aulas:aula(dur:50 hor:h) salas:[s2 s3])
g:grupo([mat arte musica]) f:grupo([fra] parteDe:g divisao:x) a:grupo([ale] parteDe:g divisao:x)"""


def test_a_move_swaps_only_with_what_cannot_run_beside_it():
    fra = h.Placement("fra", 480, 50, "lab", professors=["rui"], other_rooms=["s1"])
    ale, mat = h.Placement("ale", 540, 50, "s1"), h.Placement("mat", 480, 50)
    arte = h.Placement("arte", 600, 50, "s2", weeks=[1])
    musica = h.Placement("musica", 660, 50, "s2", weeks=[2])
    problem = h.parse_problem(SIDE_BY_SIDE)
    mover = Mover(problem, h.Solution.of([fra, ale, arte, musica]))
    assert mover.move(fra, 540).new == [fra._replace(start=540, other_rooms=["s2"])]
    assert mover.move(arte, 660).new == [arte._replace(start=660)]
    assert mover.move(fra, 600).new == [fra._replace(start=600), arte._replace(start=480)]
    assert len(mover.move(fra, 600, [Pin.of(arte)]).new) == 1
    mover = Mover(problem, h.Solution.of([mat, ale, fra._replace(start=540, other_rooms=["s2"])]))
    assert [each[:2] for each in mover.move(mat, 540).new[1:]] == [("ale", 480), ("fra", 480)]


def test_a_supervisor_may_be_given_two_lessons_at_once():
    sections = [h.Section(name, "ana", [h.Lesson(60, [480, 540])]) for name in "ab"]
    lessons = [h.Placement("a", 480, 60), h.Placement("b", 540, 60)]
    mover = Mover(h.Problem(1, sections, supervisors=["ana"]), h.Solution.of(lessons))
    move = mover.move(lessons[0], 540)
    assert (len(move.new), MoveChecker(mover).outcome(move)[:2]) == (1, ((), 0))


def test_a_double_swaps_with_two_singles_and_slides_past_one():
    starts = [h.at(day, hour) for day in (1, 2) for hour in (8, 9, 10)]
    sections = [h.Section(n, (), [h.Lesson(120 if n == "a" else 60, starts)]) for n in "abcd"]
    problem = h.Problem(2, sections, [h.Group("g", list("abcd"))])
    placed = zip("abcd", (starts[0], *starts[2:5]), (120, 60, 60, 60), strict=True)
    mover = Mover(problem, h.Solution.of(h.Placement(*each) for each in placed))
    double = mover.timetable.lessons[0]
    assert [each[:2] for each in mover.move(double, starts[3]).new[1:]] == [("c", 480), ("d", 540)]
    assert [each[:2] for each in mover.move(double, starts[1]).new[1:]] == [("b", 480)]


def obeys(problem, lessons, pin):
    """In each of the pin's weeks there is a lesson at its time, which could have had just those."""
    section = problem.section(pin.section)
    covered = {
        week
        for each in lessons
        if each[:3] == pin[:3]
        and pin.weeks in problem.weeks_for(section, section.lessons[each.number - 1])
        for week in each.weeks or range(1, problem.weeks + 1)
    }
    return covered.issuperset(pin.weeks or range(1, problem.weeks + 1))


def test_pins_and_blocks_keep_exactly_the_timetables_that_obey_them():
    for seed, problem, verdict in judged_timetables(150):
        random, lessons = Random(seed), verdict.solution.lessons
        if not (lessons and problem.professors):
            continue
        pin, start = Pin.of(random.choice(lessons)), random.choice(lessons).start
        block = BlockedTime(problem.professors[0], start, start + 1)
        closed = h.Unavailable(h.Subject.professor(block.professor), [block[1:]])
        costs = [
            problem.rounded(cost)
            for each, cost in brute.valid_timetables(
                replace(problem, rules=[*problem.rules, closed])
            )
            if obeys(problem, each, pin)
        ]
        saved = h.parse_problem(h.format_problem(adjusted(problem, {pin: None}, {block: None})))
        best = h.Solver(saved).optimal_solution()
        assert (best and best.cost) == min(costs, default=None), seed
