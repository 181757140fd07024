"""Editing a `.hor` in place, and files that hold pins, blocks and timetables."""

from random import Random

import pytest
from conftest import EXAMPLES, ROOT, load, save

import horarios_sat as h
from horarios_sat.formats.hor.document import Document
from horarios_sat.formats.hor.project import BadStatements, Project

BY_HAND = """% Our plan
DIAS : 2   % two days
h = [ 1..2#[8:00, 9:00] ]

/* sciences ) */
'Fís ica)':Turma( prof : “Ana [b” % the new one
\taulas:[aula(dur:50 hor:h)] )  mat:turma(aulas:aula(dur:50 hor:1#(8#30))) % shares a line
grupo([mat])
% the end"""
FILES = sorted([*EXAMPLES.glob("*.hor"), *(ROOT / "tests" / "released").glob("*/*.hor")])


@pytest.mark.parametrize("path", FILES, ids=lambda each: each.name)
def test_a_document_has_the_text_and_the_problem_of_its_file(path):
    document = Document.parse(load(path))
    assert (document.text, Project(document).problem) == (load(path), h.read_problem(path))


def test_an_edit_changes_only_its_own_characters():
    document = Document.parse(BY_HAND)
    physics, maths = document.of("turma")
    (group,) = document.of("grupo")
    listed = group.field("turmas", or_bare=True)
    for edited, old, new in (
        (document.with_setting("dias", "3"), "DIAS : 2", "DIAS : 3"),
        (document.replacing(physics.with_field("prof", "rui")), "“Ana [b”", "rui"),
        (document.replacing(physics.with_name("a b")), "'Fís ica)'", "'a b'"),
        (document.replacing(maths.with_field("alunos", "9")), "30)))", "30)) alunos:9)"),
        (document.replacing(group.spliced(listed.item_addition("x"))), "[mat]", "[mat x]"),
        (document.replacing(group.spliced(listed.items[0].removal())), "[mat]", "[]"),
        (document.without(group), "grupo([mat])\n", ""),
        (document.without(maths), "  mat:turma(aulas:aula(dur:50 hor:1#(8#30)))", ""),
        (document.adding("b:grupo(nil)"), "% the end", "b:grupo(nil)\n% the end"),
    ):
        assert edited.text == BY_HAND.replace(old, new)


@pytest.mark.parametrize("seed", range(20))
def test_an_edited_document_reads_back_as_the_same_statements(seed):
    random, document = Random(seed), Document.parse(BY_HAND)
    for _ in range(12):
        chosen = random.choice(document.statements)
        if random.random() < 0.3 and len(document.statements) > 1:
            document = document.without(chosen)
        elif chosen.value.keyword and random.random() < 0.7:
            word, text = random.choice(["prof", "x"]), random.choice([None, "a", "['%' b]"])
            edited = chosen.with_field(word, text)
            assert getattr(edited.field(word), "text", None) == text
            document = document.replacing(edited)
        else:
            after = random.choice([None, chosen])
            document = document.adding("n:turma() % new", "folga:1", after=after)
        again = Document.parse(document.text)
        assert [e.text for e in again.statements] == [e.text for e in document.statements]
        assert all(each in document.text for each in ("% Our plan", "sciences", "% the end"))


def test_a_mistake_and_a_source_name_their_statements():
    document = Document.parse(BY_HAND)
    project = Project(document)
    assert project.statement_at(project.problem.section("mat").source).name == "mat"
    bad = document.adding("b:grupo([mat nothing])")
    with pytest.raises(BadStatements, match="no turma is called 'nothing'") as refusal:
        Project(bad)
    assert [each.key for each in refusal.value.mistakes] == [bad.named("grupo", "B").key]


def test_a_problem_with_its_solution_serves_as_either(cli):
    solved = cli(EXAMPLES / "primeiro.hor").out
    save("all.hor", load(EXAMPLES / "primeiro.hor") + solved)
    assert cli("all.hor").out == solved
    assert cli("check", "all.hor", "all.hor").out.endswith("valid; falhas: 1\n")
    assert h.read_solution("all.hor").proof == h.parse_solution(solved).proof


def test_a_named_timetable_is_read_by_its_id(cli):
    def timetable(day):
        return f"solucao(turmas:turmas(t:aula(dia:{day} hor:8#0 dur:9)))\n"

    problem = "dias:3 t:turma(aulas:aula(dur:9 hor:1..3#8#0))\n"
    save("p.hor", f"{problem}'Março':{timetable(1)}Abril:{timetable(2)}{timetable(3)}")
    days = [h.read_solution("p.hor", ids=ids).lessons[0].day for ids in (["março"], ["Abril"], [])]
    assert days == [1, 2, 3]
    assert "seg 8:00-8:09 -> qua" in cli("diff", "p.hor", "p.hor", "--id", "Março").out
    assert "ter 8:00-8:09 -> seg" in cli("diff", "p.hor", "p.hor", "--id=Abril", "--id=Março").out
    assert "did you mean 'Abril'" in cli("check", "p.hor", "p.hor", "--id", "Abri").err


def test_pins_and_blocks_are_hard_rules():
    problem = "dias:2 t:turma(prof:a aulas:aula(dur:9 hor:1..2#[8:00 9:00]))\n"

    def start(more):
        best = h.Solver(h.parse_problem(problem + more)).optimal_solution()
        return best and best.lessons[0].start

    assert start("fixa(turma:t hor:ter#9:00)") == h.at(2, 9)
    assert start("bloqueio(prof:a em:[seg#0#24 ter#9#10])") == h.at(2, 8)
    assert start("fixa(t hor:ter#9:00) bloqueio(prof:a em:ter#9#10)") is None
    with pytest.raises(h.InputError, match="no lesson of this turma can start then"):
        start("fixa(turma:t hor:ter#7:00)")
