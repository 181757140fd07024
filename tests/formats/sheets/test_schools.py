"""A school's own tables: random schools, written in every layout, read as the same school."""

from collections import Counter
from itertools import product
from random import Random

import pytest
from conftest import save
from school_layouts import (
    BELLS,
    DAYS,
    LESSONS,
    SLOTS,
    STARTS,
    TEACHERS,
    lesson_layouts,
    mark_layouts,
    read,
    school,
    taught_in,
    timetable_layouts,
)

import horarios_sat as h


@pytest.mark.parametrize("seed", range(8))
def test_every_layout_of_lessons_is_the_same_school(cli, seed):
    classes, taught = school(seed)
    for number, sheets in enumerate(lesson_layouts(classes, taught)):
        problem = read(**sheets, Sinais=BELLS)
        assert (taught_in(problem), problem.warnings) == (taught, ()), number


@pytest.mark.parametrize("seed", range(5))
def test_every_layout_of_availability_closes_the_same_periods(cli, seed):
    random = Random(seed)
    busy = {(t, *slot) for t in TEACHERS for slot in SLOTS if random.random() < 0.3}
    for number, sheets in enumerate(mark_layouts(busy)):
        problem = read(a=LESSONS, Sinais=BELLS, **sheets)
        closed = {
            (t, d, p)
            for t, (d, p) in product(TEACHERS, SLOTS)
            for a, b in problem.closed_times(h.Subject.professor(t))
            if a < h.at(d + 1, 0, STARTS[p] + 50) and h.at(d + 1, 0, STARTS[p]) < b
        }
        assert (closed, problem.warnings) == (busy, ()), number


def test_sentences_beside_the_lessons_are_availability(cli):
    remarks = [
        "Não pode na sexta; prefere não às segundas",
        "Só terça se der",
        "Só ter. e qui.",
    ]
    rows = [[*row, text] for row, text in zip(LESSONS, ["Obs.", *remarks], strict=False)]
    problem = read(a=rows, b=BELLS)
    ana, _, claudia = map(h.Subject.professor, TEACHERS[:3])
    assert problem.closed_times(ana) == ((h.at(5, 0), h.at(6, 0)),)
    assert h.Preference(ana, [(0, 1440)]) in problem.rules
    assert [start // 1440 for start, _ in problem.closed_times(claudia)] == [0, 2, 4]
    assert ["not read: 'terça se der'" in each for each in problem.warnings] == [True]


def test_other_hours_in_a_matrix_are_no_class_and_one_oclock_is_after_lunch(cli):
    matrix = [["Staff", "Subject", "7A", "7B", "HTPC", "Load"], ["Ana", "Art", 1, 1, 2, 4]]
    bells = [
        ["Session", "From", "To"],
        ["P1", "11:20", "12:20"],
        ["Lunch", "12:20", "1:10"],
        ["P2", "1:10", "2:10"],
    ]
    problem = read(a=matrix, b=bells)
    assert [each.name for each in problem.groups] == ["7A", "7B"]
    assert problem.sections[0].lessons[0].starts[:2] == (680, 790)
    assert ["column E: warning: this column is not read" in w for w in problem.warnings] == [True]


def test_marks_without_a_legend_are_refused(cli):
    with pytest.raises(h.InputError, match="row 2, column B: does 'X' mean"):
        read(a=LESSONS, Disponibilidade=[["Professor", *DAYS], ["Ana", "X"]])


@pytest.mark.parametrize("seed", range(5))
def test_every_layout_of_a_timetable_is_the_same_one(cli, seed):
    classes, taught = school(seed)
    placed = {}
    for name in classes:
        own = [(s, t) for (c, s), (t, n) in taught.items() if c == name for _ in range(n)]
        slots = Random(seed).sample(SLOTS, len(own))
        placed |= {(name, *slot): lesson for slot, lesson in zip(slots, own, strict=True)}
    expected = {(f"{s} {c}", h.at(d + 1, 0, STARTS[p]), 50) for (c, d, p), (s, _) in placed.items()}
    for number, sheets in enumerate(timetable_layouts(classes, placed)):
        problem = read(**sheets)
        assert (taught_in(problem), problem.warnings) == (taught, ()), number
        assert {each[:3] for each in h.read_solution("p.xlsx").lessons} == expected, number


def test_a_hand_made_grid_is_matched_to_the_problem_and_its_doubles(cli):
    save(
        "p.csv",
        "Turma,Disciplina,Professor,Aulas,Geminadas,Local\n6º A,Educação Física,Ana,3,1,Quadra",
    )
    save("h.csv", "6A\nAula,Seg,Ter\n1ª,Ed. Fís.,\n2ª,EF,Ana\n")
    lessons = h.read_solution("h.csv", problem="p.csv").lessons
    assert [each[1:4] for each in lessons] == [(420, 100, "Quadra"), (1440 + 470, 50, "Quadra")]
    assert cli("check", "p.csv", "h.csv").status == 0


@pytest.mark.parametrize(
    "bells",
    [
        [
            ["Período", "Horário", "De", "Até"],
            ["Matutino", "1ª", "7h", "7h50"],
            ["", "Lanche", "7h50", "8h"],
            ["", "2ª", "8h", "8h50"],
            ["Noturno", "1ª", "19h", "19h45"],
        ],
        [
            ["Aula", "Manhã", "Noite"],
            [1, "7:00-7:50", "19:00-19:45"],
            ["Recreio", "7:50-8:00"],
            [2, "8:00-8:50"],
        ],
        [
            ["Manhã"],
            ["Aula", "Horário"],
            [1, "7h00 às 7h50"],
            ["Intervalo"],
            [2, "8h00 às 8h50"],
            [],
            ["Noite"],
            ["Aula", "Horário"],
            [1, "19h às 19h45"],
        ],
    ],
)
def test_each_class_has_the_bells_of_its_shift(cli, bells):
    lessons = [LESSONS[0], ["6º A", "Arte", "Ana", 1], ["EJA 1", "Arte", "Ana", 1]]
    problem = read(a=lessons, b=bells, c=[["Turma", "Turno"], ["6A", "Manhã"], ["EJA 1", "N"]])
    morning, night = (each.lessons[0] for each in problem.sections)
    assert (morning.duration, morning.starts[:3]) == (50, (420, 480, 1440 + 420))
    assert (night.duration, night.starts[:2]) == (45, (1140, 1440 + 1140))
    assert (problem.changeover, problem.warnings) == (0, ())


def test_a_row_of_shifts_above_a_matrix_is_of_the_classes_under_it(cli):
    rows = [["Disciplina", "Professor(a)", "Manhã", "", "Tarde"], ["", "", "6A", "6B", "7A"]]
    problem = read(a=[*rows, ["Arte", "Ana", 1, 1, 1]])
    assert [each.lessons[0].starts[0] for each in problem.sections] == [420, 420, 780]


@pytest.mark.parametrize("cell", ["6º ABC", "6º A/B/C", "6ºA; 6º B; 6C"])
def test_ways_to_write_three_classes(cli, cell):
    header = ["Turmas", "Disciplina", "Professor", "Nº aulas por turma"]
    problem = read(a=[header, ["6º A, B e C", "Arte", "Ana", 1], [cell, "Inglês", "Bia", 1]])
    assert ([len(each.sections) for each in problem.groups], problem.warnings) == ([2] * 3, ())


def test_classes_in_one_cell_each_have_their_own_lessons_unless_joined(cli):
    rows = "Turmas,Disciplina,Professor,Aulas por turma\n"
    rows += '"6º A, B e C",Arte,Ana,1\n6º A + 6º B,Coral,Bia,1'
    problem = h.read_problem(save("p.csv", rows))
    assert {g.name: g.sections for g in problem.groups} == {
        "6º A": ("Arte 6º A", "Coral 6º A + 6º B"),
        "6º B": ("Arte 6º B", "Coral 6º A + 6º B"),
        "6º C": ("Arte 6º C",),
    }
    assert not problem.warnings
    assert "each gets" in h.read_problem(save("p.csv", rows.replace(" por turma", ""))).warnings[0]


@pytest.mark.parametrize("language", ["pt", "en"])
def test_the_starter_gets_a_timetable_that_a_school_would_post(cli, language):
    cli("init", "p.xlsx", "--school", "--lang", language)
    status, _, err = cli("p.xlsx", "p.sol")
    assert (status, "warning" in err) == (0, False)
    assert "4 classes, 8 professors, 1 sala and 100 lessons" in err
    periods = Counter()
    for each in h.read_solution("p.sol").lessons:
        periods[each.section, each.day] += each.duration // 50
    assert (sum(periods.values()), max(periods.values())) == (100, 2)
    assert (
        h.parse_problem(cli("import", "p.xlsx").out).sections == h.read_problem("p.xlsx").sections
    )


def test_free_periods_come_last_and_days_are_even(cli):
    lessons = [LESSONS[0], *([*row[:3], 3] for row in LESSONS[1:])]
    starts = {each.start for each in h.Solver(read(a=lessons, b=BELLS)).optimal_solution().lessons}
    assert Counter(start % 1440 for start in starts) == {420: 5, 470: 5, 540: 2}


def test_settings_change_drop_and_harden_the_aims(cli):
    settings = [
        ["Ajuste", "Máximo", "Peso"],
        ["Aulas da disciplina por dia", 1, "obrigatório"],
        ["Disciplina em dias diferentes", "", 7],
        ["Janelas dos professores", "", 0],
        ["Aulas vagas das turmas", "", "não"],
    ]
    rules = read(a=LESSONS[:2], b=settings).rules
    art = [h.Subject.section("Português 6º A")]
    assert rules == (h.LessonsPerDay(art, 1), h.LessonsPerDay(art, 1, weight=7, per=1))


def test_a_shortage_is_counted_in_lessons_and_periods(cli):
    read(a=[LESSONS[0], ["6º A", "Arte", "Ana", 11], ["6º B", "Arte", "Ana", 11]], b=BELLS)
    assert "prof Ana tem 22 aulas, mas só há 20 períodos" in cli("p.xlsx", "--lang", "pt").err


def test_a_double_may_hold_a_changeover(cli):
    lessons = [["Turma", "Disciplina", "Professor", "Aulas"], ["6A", "Arte", "Ana", "2+1"]]
    problem = read(a=lessons, b=[["Início", "Fim"], ["7:00", "7:50"], ["7:55", "8:45"]])
    best = h.Solver(problem).optimal_solution()
    assert (sorted(each.duration for each in best.lessons), best.cost) == ([50, 105], 0)
