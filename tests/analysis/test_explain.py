"""Conflicts, the way out, prices and re-planning, against brute force."""

import json
from collections import Counter
from dataclasses import replace
from itertools import combinations
from random import Random

import brute
import brute_rules
import drawn
import pytest
from conftest import workbook

import horarios_sat as h
from horarios_sat.analysis.premises import Premises
from horarios_sat.rules.base import LessonSet

ORIGINAL_RULES = (h.Unavailable, h.NoOverlap, h.DaysApart, h.DifferentTimes)


def infeasible_problems(kinds, count):
    rng = Random(1)
    while count:
        problem = drawn.random_problem(rng, kinds, soft=0.1, rules=(2, 5), most_timetables=200)
        # Most random problems fail for want of starts; those that rules make fail say more.
        bare = replace(problem, rules=[])
        if brute.optimum(problem) is None and (count % 4 == 0 or brute.optimum(bare) is not None):
            count -= 1
            yield problem


def without(problem, deleted):
    """The problem as it is once a user has deleted these premises and what names them."""
    gone = {id(each) for each in deleted}
    sections = [each for each in problem.sections if id(each) not in gone]
    names = {each.name for each in sections}
    groups = [
        replace(g, sections=[n for n in g.sections if n in names])
        for g in problem.groups
        if id(g) not in gone
    ]
    kept = {group.name for group in groups}
    groups = [g if kept.issuperset(g.part_of) else h.Group(g.name, g.sections) for g in groups]
    divided = {name for group in problem.groups for name in group.part_of}
    groups = [g for g in groups if g.sections or g.part_of or g.name in divided]
    present = {("turma", name) for name in names} | {("grupo", group.name) for group in groups}
    present |= {
        ("prof", name) for each in sections for name in (*each.professors, *each.candidates)
    }
    present.add(("prof", "idle"))
    rules = []
    for rule in problem.rules:
        left = [s for s in rule.subjects if s.kind in ("sala", "todos") or s[:2] in present]
        if id(rule) not in gone and len(left) == len(rule.subjects):
            rules.append(rule)
        elif id(rule) not in gone and left and isinstance(rule, LessonSet):
            rules.append(replace(rule, lessons=left))
    return replace(problem, sections=sections, groups=groups, rules=rules)


def test_conflicts_of_the_original_rules_are_minimal_to_the_letter():
    for problem in infeasible_problems(ORIGINAL_RULES, 80):
        conflict = h.explain(problem).conflict
        assert conflict.minimal
        assert brute.optimum(h.parse_problem(h.format_problem(conflict.problem))) is None
        for premise in conflict.statements:
            assert brute.optimum(without(conflict.problem, [premise])) is not None


def test_conflicts_are_minimal_when_a_rule_goes_with_its_context():
    for problem in infeasible_problems(drawn.RULES, 120):
        core = h.explain(problem).conflict.problem
        assert brute.optimum(core) is None
        premises = Premises(core)
        everything = set(range(len(premises.all)))
        for index in everything:
            assert brute.optimum(premises.only(everything - {index})[0]) is not None


def test_the_way_out_works_and_no_smaller_one_does():
    for problem in infeasible_problems(drawn.RULES, 100):
        way_out = h.explain(problem).way_out
        assert brute.optimum(without(problem, way_out)) is not None
        assert not any(isinstance(each, h.Group) for each in way_out)
        rules = [rule for rule in problem.rules if rule.weight is None]
        drastic = any(isinstance(each, h.Section) for each in way_out)
        for size in range(len(rules) + 1 if drastic else len(way_out)):
            for fewer in combinations(rules, size):
                assert brute.optimum(without(problem, fewer)) is None


def test_prices_are_exact():
    outcomes = Counter()
    for seed in range(250):
        problem = drawn.random_problem(Random(seed), soft=0.9, rules=(3, 7), most_timetables=200)
        valid = brute.valid_timetables(problem)
        if not valid:
            continue
        lessons, cost = Random(seed).choice(valid)
        prices = h.price_violations(problem, h.Solution.of(lessons))
        violated = [
            rule for rule in problem.rules if brute_rules.violations(problem, rule, lessons)
        ]
        assert {id(price.rule) for price in prices} == set(map(id, violated))
        for price in prices:
            costs = [
                total
                for other, total in valid
                if not brute_rules.violations(problem, price.rule, other)
            ]
            assert price.exact
            assert (price.solution and price.solution.cost) == min(costs, default=None), seed
            assert (price.conflict is None) == bool(costs)
            if costs:
                change = sum(v.weight for v in price.lost) - sum(v.weight for v in price.won)
                assert change == min(costs) - cost
            outcomes[bool(costs)] += 1
    assert min(outcomes[True], outcomes[False]) > 20


def overfull_school(seed):
    rng = Random(seed)
    school = drawn.crowded_school(rng)
    first, *others = school.sections
    longer = replace(first, lessons=[*first.lessons, *first.lessons[:1] * 2])
    return replace(school, sections=[longer, *others])


def test_sections_of_the_way_out_can_stay_with_fewer_lessons():
    reduced = 0
    for problem in [*infeasible_problems(drawn.RULES, 60), *map(overfull_school, range(40))]:
        found = h.explain(problem)
        staying = [problem.section(name) for name in found.reductions]
        rest = without(problem, [each for each in found.way_out if each not in staying])
        sections = [found.reductions.get(each.name, each) for each in rest.sections]
        assert brute.optimum(replace(rest, sections=sections)) is not None
        reduced += len(staying)
    assert reduced > 10


SCHOOL = [
    ["Turma", "Disciplina", "Professor", "Aulas", "Geminadas"],
    ["6A", "Português", "Sônia", 5, 1],
    ["6A", "Física", "Denise", 3],
    ["6B", "Física", "Denise", 3],
    ["6C", "Física", "Denise", 3],
]
BELLS = [["Aula", "Início", "Fim"], ["1ª", "7:00", "7:50"], ["2ª", "7:50", "8:40"]]


def test_an_overloaded_class_is_told_to_drop_a_lesson_in_its_own_units(cli):
    workbook(Aulas=[*SCHOOL, ["6A", "Arte", "Zeca", 3]], Horários=BELLS).save("p.xlsx")
    conflict, way_out = cli("explain", "p.xlsx").out.split("The way out")
    assert "has 11 lessons, but only 10 periods" in conflict
    assert "turma Português 6A has 5 lessons (as 2+1+1+1) with Sônia" in conflict
    assert way_out.endswith("Português 6A 1 lesson fewer, which leaves 4 lessons (as 2+1+1)\n")
    (change,) = json.loads(cli("explain", "p.xlsx", "--format", "json").out)["way_out"]
    assert (change["kind"], change["fewer_minutes"]) == ("turma", 50)


def test_a_shortage_says_how_many_of_the_lessons_are_in_the_conflict(cli):
    blocked = [["Professor", "Não pode"], ["Denise", "qua a sex"]]
    workbook(Aulas=SCHOOL, Horários=BELLS, Professores=blocked).save("p.xlsx")
    shortage = "prof Denise has 9 lessons, and only 4 periods for the 6 of them in this conflict"
    assert shortage in cli("explain", "p.xlsx").out


@pytest.mark.parametrize("subject", ["prof:bia", "grupo:g"])
def test_a_rule_on_someone_with_no_lessons_can_be_the_conflict(subject):
    lines = [
        "dias:1 t:turma(aulas:aula(dur:50 hor:1#8#0)) g:grupo(nil)",
        f"diasEm({subject} em:1#7#12 min:1)",
    ]
    found = h.explain(h.parse_problem("\n".join(lines)))
    assert (found.status, [each.source.line for each in found.way_out]) == ("infeasible", [2])


def test_an_overload_is_said_as_a_count():
    problem = h.parse_problem(
        "dias:5\n"
        + "".join(
            f"t{n}:turma(prof:p{n} aulas:[aula(dur:50 hor:1..5#8..11#0 vezes:7)])\n"
            for n in range(3)
        )
        + "other:turma(prof:p0 aulas:[aula(dur:50 hor:[1#14#0])])\nbcc1:grupo([t0 t1 t2])"
    )
    explanation = h.explain(problem)
    conflict = explanation.conflict
    assert (
        conflict.shortage
        == "grupo bcc1 (line 6) needs 1,050 minutes, but its lessons can use only 1,000"
    )
    assert [each.name for each in conflict.statements] == ["t0", "t1", "t2", "bcc1"]
    assert explanation.way_out == [problem.section("t2")]
    assert len(explanation.reductions["t2"].lessons) == 6


def test_long_lessons_are_counted_against_long_periods():
    # A morning of three periods holds one double lesson, though three hold nine periods.
    problem = h.parse_problem("dias:3 t:turma(aulas:[aula(dur:120 hor:1..3#[8 9]#0 vezes:4)])")
    assert (
        "needs 4 periods of 120 minutes, but its lessons can use only 3"
        in h.explain(problem).conflict.shortage
    )


def turmas(count, fields, lessons="dur:100 hor:1..2#[8 10]#0"):
    return " ".join(f"t{n}:turma({fields} aulas:aula({lessons}))" for n in range(count))


@pytest.mark.parametrize(
    ("text", "shortage"),
    [
        (turmas(5, "prof:ana semanas:2"), "in week 2, prof ana needs 500 minutes"),
        (turmas(9, "prof:ana semanas:umDe(1 2)"), "over the 2 weeks, prof ana needs 900 minutes"),
        (turmas(9, "prof:umDe(ana rui)"), "the teaching of ana and rui needs 900 minutes"),
        (
            turmas(5, "prof:umDe(ana rui)") + " cargaSemana(prof:todos max:250)",
            "ana and rui have 500 minutes to teach between them, but their weekly loads allow",
        ),
        (
            turmas(3, "prof:umDe(ana rui)") + " cargaSemana(prof:todos min:150)",
            "the least weekly loads of ana and rui take 400 minutes, but they can get only 300",
        ),
        (
            turmas(5, "") + " c:grupo([t0]) grupo([t1 t2] parteDe:c divisao:x)"
            " grupo([t3 t4] parteDe:c divisao:y)",
            "grupo c (line 1) needs 500 minutes",
        ),
    ],
)
def test_shortages_of_weeks_candidates_and_parts_are_said_as_counts(text, shortage):
    assert h.explain(h.parse_problem(f"dias:2 semanas:2 {text}")).conflict.shortage.startswith(
        shortage
    )
