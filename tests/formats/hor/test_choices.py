"""Weeks, parts and choices in records: how they are written, and what nonsense is told."""

import json

import pytest
from conftest import SHARED, load, save

import horarios_sat as h

ONE = "aulas:aula(dur:50 hor:1#8:00)"


@pytest.mark.parametrize(
    ("text", "weeks", "choices"),
    [
        ("2", (2,), ()),
        ("[3 1]", (1, 3), ()),
        ("2..4", (2, 3, 4), ()),
        ("[a c..D]", (1, 3, 4), ()),
        ("umDe(1 b)", None, ((1,), (2,))),
        ("UMDE([1 3], 2..3 [3 1])", None, ((1, 3), (2, 3))),
    ],
)
def test_weeks_by_number_name_range_and_choice(text, weeks, choices):
    problem = h.parse_problem(f"dias:1 semanas:[A B C D] t:turma(semanas:{text} {ONE})")
    assert (problem.sections[0].weeks, problem.sections[0].week_choices) == (weeks, choices)
    assert h.parse_problem(h.format_problem(problem)) == problem


def test_a_list_of_professors_may_hold_choices():
    problem = h.parse_problem(
        "dias:1 t:turma(prof:[Ana umDe(rui BIA) umDe([bia eva] nil papel:aide vale:0)] "
        "aulas:aula(dur:50 hor:1#8:00 prof:ivo))"
    )
    (section,) = problem.sections
    assert section.professors == ("Ana",)
    assert section.choices_for(section.lessons[0]) == (
        h.Choice(("rui", "BIA")),
        h.Choice(("BIA", "eva", None), "aide", 0),
        h.Choice(("ivo",)),
    )


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (f"t:turma(semanas:3 {ONE})", "week 3 is beyond semanas:2"),
        (f"t:turma(semanas:0 {ONE})", "a week must be at least 1"),
        (f"t:turma(semanas:C {ONE})", "no week is called 'C'; use A or B"),
        (f"t:turma(semanas:[] {ONE})", "semanas is empty"),
        (f"t:turma(semanas:2..1 {ONE})", "runs backwards"),
        (f"t:turma(semanas:umDe() {ONE})", "nothing to choose from"),
        (f"t:turma(semanas:[1 umDe(1 2)] {ONE})", "only for a whole turma or aula"),
        (f"t:turma(prof:umDe() {ONE})", "nothing to choose from"),
        (f"t:turma(prof:umDe(nil) {ONE})", "nothing to choose from"),
        (f"t:turma(prof:umDe(a papl:x) {ONE})", "did you mean 'papel'"),
        (f"r:sala() t:turma(salas:[umDe(r)] {ONE})", "use outrasSalas"),
        (f"t:turma(outrasSalas:umDe(lab) {ONE})", "no sala is called 'lab'"),
        ("t:turma(carga:50 aulas:aula(dur:50 hor:1#8:00 semanas:1))", "put semanas on the turma"),
        ("p:grupo(nil parteDe:c divisao:d)", "no grupo is called 'c'"),
        ("p:grupo(nil divisao:d)", "a divisao needs parteDe"),
        ("c:grupo(nil) p:grupo(nil parteDe:c)", "add divisao"),
        ("p:grupo(nil parteDe:q divisao:d) q:grupo(nil parteDe:p divisao:d)", "a part of itself"),
        (f"t:turma(prof:a {ONE}) quer(prof:a disciplinas:x)", "no disciplina or turma is called"),
        (f"t:turma(prof:a {ONE}) mesmoProf([t] papel:x)", "no umDe has papel 'x'"),
        (f"t:turma(prof:a {ONE}) almoco(prof:a em:1#11#14 dur:0)", "dur must be at least 1"),
        (f"t:turma(prof:a {ONE}) pref(prof:a indesejados:1#8#9 semanas:9)", "week 9 is beyond"),
        ("semanas:54", "can be at most 53"),
        ("semanas:3", "already set to 2"),
        ("inicio:'1 March'", "a date is written"),
    ],
)
def test_nonsense_gets_its_place_and_cause(text, cause):
    with pytest.raises(h.InputError) as refusal:
        h.parse_problem(f"dias:1 semanas:[A B]\n{text}", "p.hor")
    assert refusal.value.messages[0].startswith("p.hor:2")
    assert cause in refusal.value.messages[0]


@pytest.mark.parametrize(
    ("section", "cause"),
    [
        (h.Section("t", [], [], weeks=[3]), "week 3 is beyond"),
        (h.Section("t", [], [], weeks=[1], week_choices=[[2]]), "give only one"),
        (h.Section("t", [], [], professor_choices=[[]]), "no candidate"),
        (h.Section("t", [], [h.Lesson(5, [], other_rooms=[["lab"]])]), "no sala is called"),
    ],
)
def test_the_library_refuses_nonsense_too(section, cause):
    with pytest.raises(h.InputError, match=cause):
        h.Problem(1, [section], weeks=2)


SCHOOL = """dias:2 semanas:[A B] a:sala() b:sala()
t:turma(prof:umDe(ana rui) semanas:umDe(A B) salas:a outrasSalas:b aulas:aula(dur:50 hor:1..2#8:00 vezes:2))
restr(prof:ana impossiveis:1#0#24) restr(turma:t impossiveis:1#0#24 semanas:A)
cargaDia(prof:rui max:0 peso:2)
"""  # noqa: E501
LESSON = "hor:8#0 dur:50 sala:a outrasSalas:[b] prof:[rui] semanas:[2])"


def test_a_solution_says_what_was_chosen(cli):
    assert cli(save("p.hor", SCHOOL), "p.sol").status == 0
    assert f"t:[aula(dia:1 {LESSON} aula(dia:2 {LESSON}]" in load("p.sol")
    assert "violada(regra:cargaDia prof:rui dia:1 semanas:[2] " in load("p.sol")
    assert h.format_solution(h.read_solution("p.sol")) == load("p.sol").split("%")[0]
    lesson = json.loads(cli("p.hor", "--format", "json").out)["turmas"]["t"][0]
    assert (lesson["prof"], lesson["semanas"], lesson["outrasSalas"]) == (["rui"], [2], ["b"])


@pytest.mark.parametrize(
    ("old", "new", "fault", "change"),
    [
        ("prof:[rui]", "prof:[ana]", "the same professors in all its lessons", "with ana"),
        (
            "prof:[rui]",
            "prof:[eva]",
            "should name these professors, each once: (ana or rui)",
            "eva",
        ),
        (" prof:[rui]", "", "should name these professors", "in a and b\n"),
        ("semanas:[2]", "semanas:[1]", "the same weeks in all its lessons", "week 1"),
        (" semanas:[2]", "", "should run in week A or week B", "8:50 in a"),
        (" outrasSalas:[b]", "", "should take these salas, each once: a and b", "in a with"),
    ],
)
def test_check_and_diff_see_a_changed_choice(cli, old, new, fault, change):
    cli(save("p.hor", SCHOOL), "p.sol")
    save("edited.sol", load("p.sol").replace(old, new, 1))
    checked, compared = cli("check", "p.hor", "edited.sol"), cli("diff", "p.sol", "edited.sol")
    assert (checked.status, compared.status) == (1, 1)
    assert fault in checked.out
    assert change in compared.out.split("->")[1]


def test_a_timetable_from_before_the_weeks_still_fits():
    problem = h.parse_problem(f"dias:1 semanas:2 t:turma(semanas:2 {ONE})")
    verdict = h.check(problem, h.Solution.of([h.Placement("t", 480, 50)]))
    assert (verdict.faults, verdict.solution.lessons[0].weeks) == ((), (2,))


def test_a_placement_still_unpacks_as_five_fields():
    lesson = h.Placement("t", 480, 50, weeks=[2], professors=["rui"])
    assert tuple(lesson) == lesson == ("t", 480, 50, None, None)
    assert lesson != h.Placement("t", 480, 50)
    assert (lesson._replace(start=0).weeks, lesson._replace(weeks=None).professors) == (
        (2,),
        ("rui",),
    )


@pytest.mark.skipif(not (SHARED / "cases" / "schools").is_dir(), reason="no outside cases")
@pytest.mark.parametrize(
    ("name", "cost", "tighter"),
    [
        ("choice", 2, ("umDe(ana rui)", "umDe(ana)")),
        ("divisions", 0, (" 10:00]", "]")),
        ("lunch", 0, ("9..15", "9..14")),
        ("weeks", 3, ("umDe(1 2)", "1")),
    ],
)
def test_reference_cases(name, cost, tighter):
    text = load(SHARED / "cases" / "schools" / f"{name}.hor")
    assert h.Solver(h.parse_problem(text)).optimal_solution().cost == cost
    assert h.explain(h.parse_problem(text.replace(*tighter))).status == "infeasible"
