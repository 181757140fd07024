"""Lists of lessons with weeks, half lessons, parts of classes, choices of teacher and meetings."""

import openpyxl
import pytest
from conftest import save
from school_layouts import BELLS, DAYS, read

import horarios_sat as h
from horarios_sat.model.placement import LeftOut

pytestmark = pytest.mark.usefixtures("cli")

HEADER = ["Turma", "Disciplina", "Professor", "Aulas"]
EITHER_WEEK = ((1,), (2,))


def school(*rows, extra=()):
    """A class with two lessons of Maths, and these rows."""
    return read(a=[[*HEADER, *extra], ["8A", "Maths", "Eva", 2], *rows], b=BELLS)


def weeks_of(problem, name):
    section = problem.section(name)
    return [tuple(problem.weeks_for(section, each)) for each in section.lessons]


def divisions(problem):
    return list(problem.divisions.parts.get("8A", {}).values())


@pytest.mark.parametrize(
    ("art", "music", "count", "weeks"),
    [
        ("A", "semana B", 2, [((1,),), ((2,),)]),
        (1, "2ª", 2, [((1,),), ((2,),)]),
        ("ímpar", "even weeks", 2, [((1,),), ((2,),)]),
        ("Quinzenal II", "todas", 2, [((2,),), (None,)]),
        ("quinzenal", "A e B", 2, [EITHER_WEEK, (None,)]),
        ("1 a 4", "par", 4, [(None,), ((2, 4),)]),
        ("1-2, 5", "3..4", 5, [((1, 2, 5),), ((3, 4),)]),
        ("all", "A/B", 1, [(None,), (None,)]),
    ],
)
def test_a_column_of_weeks(art, music, count, weeks):
    problem = school(["8A", "Art", "Ana", 1, art], ["8A", "Music", "Rui", 1, music], extra=["Week"])
    assert weeks_of(problem, "Art 8A") + weeks_of(problem, "Music 8A") == weeks
    assert (problem.weeks, problem.warnings) == (count, ())


def test_the_weeks_of_a_school_year_are_not_read():
    problem = school(["8A", "Art", "Ana", 1, 40], extra=["Semanas"])
    assert problem.weeks == 1 and "the column of weeks is not read" in problem.warnings[0]


@pytest.mark.parametrize(
    ("count", "week", "weeks"),
    [
        (0.5, "", [EITHER_WEEK]),
        ("1.5E+00", "", [(None,), EITHER_WEEK]),
        ("½", "B", [((2,),)]),
        ("1,5", "", [(None,), EITHER_WEEK]),
        ("1 1/2", "A", [(None,), ((1,),)]),
        ("1 quinzenal", "", [EITHER_WEEK]),
    ],
)
def test_half_a_lesson_is_one_a_fortnight(count, week, weeks):
    problem = school(["8A", "Art", "Ana", count, week], extra=["Semana"])
    assert weeks_of(problem, "Art 8A") == weeks


def test_in_a_full_week_fortnightly_lessons_and_halves_share_periods():
    lessons = [
        ["8A", "Maths", "Eva", 1],
        ["8A", "Art", "Ana", 0.5],
        ["8A", "Music", "Rui", 0.5],
        ["8A (G1)", "French", "Ana", 1],
        ["8A (G2)", "German", "Rui", 1],
    ]
    bells = [["Dias", "Início", "Fim"], *(["seg", *hours] for hours in BELLS[1:4])]
    best = h.Solver(read(a=[HEADER, *lessons], b=bells)).optimal_solution()
    art, french, german, _, music = best.lessons
    assert (art.start, french.start, best.cost) == (music.start, german.start, 0)
    assert {art.weeks, music.weeks} == set(EITHER_WEEK)


@pytest.mark.parametrize("week", ["B", "quinzenal"])
def test_a_load_that_skips_weeks_has_its_doubles(week):
    bells = [BELLS[0], ["7:00", "7:50"], ["7:50", "8:35"]]
    problem = read(a=[[*HEADER, "Semana"], ["8A", "Art", "Ana", "2+1", week]], b=bells)
    assert sorted(e.duration > 50 for e in h.Solver(problem).optimal_solution().lessons) == [0, 1]


def test_a_half_lesson_beside_a_load_keeps_its_teacher():
    bells = [BELLS[0], ["7:00", "7:50"], ["7:50", "8:35"]]
    problem = read(a=[HEADER, ["8A", "Art", "Ana ou Rui", 1.5]], b=bells)
    assert [each.week_choices for each in problem.sections] == [(), EITHER_WEEK]
    assert [each.keyword for each in problem.rules if not each.weight] == ["mesmoProf"]


@pytest.mark.parametrize(
    "names",
    [
        ["8A (grupo 1)", "8A (group 2)"],
        ["8A - G1", "8A/G2"],
        ["8A (meninas)", "8A boys"],
        ["8A (1)", "8A (2)"],
        ["8A/1", "8A.2"],
        ["8A (Francês)", "8A - Alemão"],
    ],
)
def test_parts_in_the_name_of_a_class(names):
    problem = school(*([name, "Lab", "Ana", 3] for name in names))
    assert (divisions(problem), problem.warnings) == ([names], ())
    assert [len(each.lessons) for each in problem.sections] == [2, 3, 3]


def test_a_class_may_be_divided_in_several_ways():
    parts = ["grupo 1", "G2", "G1", "girls", "boys", "inglês 1", "inglês 2", "artes: coral"]
    problem = school(*([f"8A ({each})", f"S{n}", "Ana", 1] for n, each in enumerate(parts)))
    assert list(map(len, divisions(problem))) == [2, 2, 2, 1]
    assert problem.groups[1].sections == ("S0 8A (grupo 1)", "S2 8A (G1)")
    aimed_at = {s.name for rule in problem.rules for s in rule.subjects if s.kind == "grupo"}
    assert aimed_at == {"8A"}


@pytest.mark.parametrize("title", ["Subgrupo", "Grupo", "Divisão"])
def test_a_column_of_parts(title):
    problem = school(["8A", "Lab", "Ana", 1, "G1"], ["8A", "Lab", "Ana", 1, "G2"], extra=[title])
    assert divisions(problem) == [["8A (G1)", "8A (G2)"]]
    assert [each.name for each in problem.sections] == ["Maths 8A", "Lab 8A", "Lab 8A (G2)"]


@pytest.mark.parametrize("name", ["1º Ano (manhã)", "9B (bilíngue)", "Infantil - Grupo 4"])
def test_other_names_stay_classes(name):
    problem = school([name, "Art", "Ana", 1])
    assert [(each.name, each.part_of) for each in problem.groups] == [("8A", ()), (name, ())]


def test_a_part_of_a_class_with_no_lessons_is_doubted():
    (warning,) = school(["8B (grupo 1)", "Art", "Ana", 1]).warnings
    assert "class '8B' has parts, but no lessons of its own" in warning


@pytest.mark.parametrize(
    ("text", "sure", "choices"),
    [
        ("Ana or Rui", [], ["Ana Rui"]),
        ("Ana, Bia ou Rui", [], ["Ana Bia Rui"]),
        ("Bia; Ana (20h) ou Rui (20h)", ["Bia"], ["Ana Rui"]),
        ("Bia e (Ana ou Rui)", ["Bia"], ["Ana Rui"]),
        ("Ana ou Rui, Bia ou Eva", [], ["Ana Rui", "Bia Eva"]),
        ("Li Ou", ["Li Ou"], []),
    ],
)
def test_a_choice_of_teachers(text, sure, choices):
    section = school(["8A", "Art", text, 1]).section("Art 8A")
    assert list(section.professors) == sure
    assert [" ".join(each.candidates) for each in section.professor_choices] == choices


def test_weekly_loads_decide_who_is_chosen():
    lessons = [HEADER, ["8A", "Art", "Ana ou Rui", 3], ["8B", "Art", "Ana ou Rui", 2]]
    loads = [["Professor", "Carga mínima", "Máximo de aulas por semana"], ["Ana", 1, 2]]
    best = h.Solver(read(a=lessons, b=BELLS, c=loads)).optimal_solution()
    assert [each.professors for each in best.lessons] == [("Rui",)] * 3 + [("Ana",)] * 2


@pytest.mark.parametrize(("mark", "who"), [("-", "Eva; Ana"), ("n/a", "todos"), ("", "Eva, Ana")])
def test_a_meeting_has_no_class(mark, who):
    problem = school([mark, "Reunião", who, 1], ["8A", "Art", "Ana", 1], ["8A", "PE", "Ana", 1])
    assert problem.section("Reunião").professors == ("Eva", "Ana")
    assert [each.sections for each in problem.groups] == [("Maths 8A", "Art 8A", "PE 8A")]


def test_a_matrix_has_parts_halves_and_choices():
    rows = [
        ["Disciplina", "8A", "8A (grupo 1)", "8A (grupo 2)"],
        ["Maths", "Ana, Eva ou Rui (3)"],
        ["French", "", "Bia (1,5)", "Eva - ½"],
    ]
    problem = read(a=rows)
    assert divisions(problem) == [rows[0][2:]]
    assert problem.section("Maths 8A").candidates == ["Ana", "Eva", "Rui"]
    assert weeks_of(problem, "French 8A (grupo 1)") == [(None,), EITHER_WEEK]


def test_the_template_has_weeks_and_choices():
    text = "Turma;Professor;Grupo;Aulas;Duração;Semana\nX;Ana ou Rui;G;1,5;100;\nY;Ana;G;1;50;B"
    problem = h.read_problem(save("t.csv", text))
    assert weeks_of(problem, "X") + weeks_of(problem, "Y") == [(None,), EITHER_WEEK, ((2,),)]
    assert problem.professors == ("Ana", "Rui")


@pytest.mark.parametrize(
    ("row", "error"),
    [
        (["8A", "Art", "Ana", 1, "C"], r"E \(Semana\): there is no week 'C', since no row has"),
        (["8A", "Art", "Ana", 1, "1-60"], r"E \(Semana\): there is no week 60"),
        (["8A", "Art", "Ana", 1, "verde"], r"E \(Semana\): 'verde' is not a week"),
        (["8A", "Art", "Ana", 0.25], r"D \(Aulas\): '0.25' is not a whole number of lessons"),
        (["(grupo 1)", "Art", "Ana", 1], r"A \(Turma\): '\(grupo 1\)' is a part of no class"),
        (["-", "Art", "Ana", 1, "", 2], r"F \(Subgrupo\): '2' is a part of no class"),
        (["8A", "Art", "Ana ou", 1], r"C \(Professor\): 'Ana ou' is a choice that lacks a name"),
        (["-", "Reunião", "-", 1], r"C \(Professor\): a meeting with no class needs its teachers"),
    ],
)
def test_nonsense_gets_its_place_and_cause(row, error):
    with pytest.raises(h.InputError, match=f"row 3, column {error}"):
        school(row, extra=["Semana", "Subgrupo"])


PLAN = """dias:2 semanas:[azul verde rosa]
a:sala() b:sala()
x:turma(prof:[eva umDe(ana rui)] semanas:[1 3] aulas:[aula(dur:50 hor:[seg#8:00 ter#8:00])])
y:turma(prof:eva aulas:[aula(dur:50 hor:[seg#9:00] salas:[a] outrasSalas:[b])
                        aula(dur:60 hor:[seg#9:00] salas:nil)])
"""


@pytest.mark.parametrize("ending", ["csv", "xlsx"])
def test_our_list_keeps_weeks_choices_rooms_and_what_is_left_out(cli, ending):
    lessons = [
        h.Placement("x", 480, 50, "a", weeks=[1, 3], professors=["rui"]),
        h.Placement("y", 540, 50, "a", other_rooms=["b"]),
    ]
    timetable = h.Solution.of(lessons, [LeftOut("y", 60)])
    save("p.sol", h.format_solution(h.check(h.parse_problem(PLAN), timetable).solution))
    cli("export", save("p.hor", PLAN), "p.sol", f"list.{ending}")
    assert h.read_solution(f"list.{ending}", problem="p.hor") == timetable
    assert "warning" not in cli("check", "p.hor", f"list.{ending}").err


def test_a_lesson_that_is_moved_in_an_exported_grid_keeps_its_week_and_teacher(cli):
    save("s.csv", "Turma,Disciplina,Professor,Aulas,Semana\n8A,Art,Ana ou Rui,1,B")
    lesson = h.Placement("Art 8A", 420, 50, weeks=[2], professors=["Rui"])
    verdict = h.check(h.read_problem("s.csv"), h.Solution.of([lesson]))
    cli("export", "s.csv", save("s.sol", h.format_solution(verdict.solution)), "t.xlsx")
    book = openpyxl.load_workbook("t.xlsx")
    sheet = book.worksheets[0]
    sheet["B4"], sheet["B3"] = sheet["B3"].value, None
    book.save("t.xlsx")
    assert h.read_solution("t.xlsx", problem="s.csv").lessons == [lesson._replace(start=470)]


def grid(title, *mondays):
    rows = zip(BELLS[1:], mondays, strict=False)
    return [[title], ["Horário", *DAYS], *(["-".join(hours), text] for hours, text in rows)]


def test_a_grid_made_by_hand_has_weeks_parts_and_choices():
    lessons = [
        [*HEADER, "Semana"],
        ["8A", "Maths", "Ana ou Rui", 1],
        ["8A", "Art", "Eva", 0.5],
        ["8A", "Music", "Eva", 1, "A"],
        ["8A - G1", "Lab", "Bia", 1],
        ["8A - G2", "Lab", "Bia", 1],
    ]
    cells = ["Maths (Rui)", "Art (Eva) / Music (Eva)", "Lab (grupo 2)", "Lab (grupo 1)"]
    problem = read(a=lessons, b=BELLS, c=grid("8A", *cells))
    verdict = h.check(problem, h.read_solution("p.xlsx"))
    art, first, second, maths, music = verdict.solution.lessons
    assert (art.weeks, music.weeks, maths.professors) == ((2,), (1,), ("Rui",))
    assert (first.start, second.start, verdict.faults) == (590, 540, ())


def test_a_grid_for_each_week_is_one_timetable():
    weeks = {"A": "Art (Eva)", "B": "Music (Rui)"}
    problem = read(**{w: grid(f"8A - Semana {w}", "Maths (Ana)", own) for w, own in weeks.items()})
    verdict = h.check(problem, h.read_solution("p.xlsx"))
    found = [(each.section, each.weeks) for each in verdict.solution.lessons]
    assert found == [("Art 8A", (1,)), ("Maths 8A", None), ("Music 8A", (2,))]
    assert not verdict.faults
