"""Bells, counted lessons, aims, declarations, and rules that are switched off."""

import subprocess
import sys
from collections import Counter
from random import Random

import pytest
from conftest import EXAMPLES, ROOT, load

import horarios_sat as h
from horarios_sat.formats.hor.document import Document
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.time import clock
from horarios_sat.problem.proof import fingerprint
from horarios_sat.school.aims import all_aims

BELLS = """dias:2
periodo(7#8 turno:cedo) periodo(8#9 turno:cedo) periodo(9:20#10:20 turno:cedo dias:seg)
periodo(8:30#9:30 turno:outro) periodo(14#15 turno:tarde)
"""
AIMS = "maxPorDia(turma:todos max:{most}) espalhadas(turma:todos) vagasNoFim(grupo:todos)"


def contents(text):
    return Project(Document.parse(text)).contents


def random_bells(random, days=3):
    """Their records, and the periods of one day."""
    start, changeover, periods = 7 * 60, random.choice([0, 0, 5]), []
    for number in range(4):
        periods.append((start, start + random.choice([50, 50, 50, 45])))
        start = periods[-1][1] + (20 if number == 1 else changeover)
    records = " ".join(f"periodo({clock(a)}#{clock(b)} turno:m)" for a, b in periods)
    return f"dias:{days} {records} ", periods


def taken(lessons, periods):
    """For each lesson, the day and the number of each of its periods."""
    return [
        [
            (each.day, number)
            for number, (a, b) in enumerate(periods)
            if each.start <= h.at(each.day, 0, a) and h.at(each.day, 0, b) <= each.end
        ]
        for each in lessons
    ]


@pytest.mark.parametrize("seed", range(20))
def test_counted_lessons_take_so_many_periods_with_so_many_doubles(seed):
    random = Random(seed)
    bells, periods = random_bells(random)
    count = random.randint(0, 9)
    doubles = random.randint(0, count // 2)
    problem = h.parse_problem(f"{bells} a:turma(aulas:{count} geminadas:{doubles})")
    lessons = taken(h.Solver(problem).optimal_solution().lessons, periods)
    assert Counter(map(len, lessons)) == Counter({1: count - 2 * doubles, 2: doubles})
    assert all([number for _, number in each] != [1, 2] for each in lessons)


@pytest.mark.parametrize("seed", range(20))
def test_hard_aims_hold_in_the_timetable(seed):
    random = Random(seed)
    bells, periods = random_bells(random)
    counts = {name: random.randint(2, 3) for name in "abc"}
    sections = " ".join(f"{name}:turma(prof:p aulas:{n})" for name, n in counts.items())
    problem = h.parse_problem(f"{bells} {sections} g:grupo([a b c]) {AIMS.format(most=1)}")
    lessons = h.Solver(problem).optimal_solution().lessons
    assert max(Counter((each.section, each.day) for each in lessons).values()) == 1
    used = {period for each in taken(lessons, periods) for period in each}
    a_day = Counter(day for day, _ in used)
    assert used == {(day, number) for day in (1, 2, 3) for number in range(a_day[day])}
    assert max(a_day.values()) - min(a_day.values()) <= 1


@pytest.mark.parametrize("seed", range(10))
def test_lessons_that_are_spelt_out_get_the_aims_of_counted_ones(seed):
    random = Random(seed)
    singles, doubles = random.randint(1, 4), random.randint(1, 2)
    school = "dias:3 " + " ".join(f"periodo({n}#{n + 1} turno:m)" for n in range(7, 11))
    school += f" g:grupo([a]) poucasJanelas(prof:todos peso:1) {AIMS.format(most=2)} a:turma(prof:p"
    counted = f"aulas:{singles + 2 * doubles} geminadas:{doubles}"
    spelt = f"""aulas:[aula(dur:60 hor:1..3#7..10#0 vezes:{singles})
        aula(dur:120 hor:1..3#7..9#0 vezes:{doubles})]"""
    assert h.parse_problem(f"{school} {counted})").rules == (
        h.parse_problem(f"{school} {spelt})").rules
    )


def test_a_section_is_in_its_own_shift_or_its_groups_or_all():
    read = contents(
        BELLS
        + """own:turma(aulas:1 turno:Tarde prof:p) part:turma(aulas:1 prof:p) any:turma(aulas:1)
        joint:turma(aulas:1) narrow:turma(aulas:1 em:seg#8#11)
        g:grupo([own joint narrow] turno:cedo)
        half:grupo([part] parteDe:g divisao:d) full:grupo([joint] turno:[cedo tarde])
        empty:grupo(turno:tarde)"""
    )
    starts = {each.name: len(each.lessons[0].starts) for each in read.problem.sections}
    assert starts == {"own": 2, "part": 5, "any": 9, "joint": 5, "narrow": 2}
    assert read.bells_of(h.Subject.professor("p")).shifts == ("cedo", "tarde")
    assert read.bells_of(h.Subject.group("empty")).shifts == ("tarde",)
    assert read.roll.loads_of(h.Subject.group("g")) == [4]


def test_bells_give_the_changeover_and_the_breaks_and_plain_periods_do_not():
    hours = ["7#7:50", "7:55#8:45", "9:05#9:55"]
    rest = " a:turma(prof:p aulas:2) janelasDia(prof:p max:0)"
    plain = h.parse_problem("dias:1 " + " ".join(f"p:periodo({e})" for e in hours) + rest)
    text = "dias:1 " + " ".join(f"p:periodo({e} turno:m)" for e in hours) + rest
    belled = h.parse_problem(text)
    assert (plain.changeover, plain.rules[1:]) == (0, ())
    assert (belled.changeover, belled.rules[1:]) == (5, (h.Break([(525, 545)]),))
    assert (plain.sections, plain.time_names) == (belled.sections, belled.time_names)
    assert h.parse_problem(f"{text} folga:0").changeover == 0


@pytest.mark.parametrize("bells", ["dias:2 ", BELLS])
@pytest.mark.parametrize("rest", ["", "g:grupo() p:prof()", "a:turma(prof:p aulas:0) g:grupo([a])"])
def test_aims_ask_nothing_where_there_are_no_lessons(bells, rest):
    aims = " ".join(f"{word}({aim.kinds[0]}:todos)" for word, aim in all_aims().items())
    assert contents(f"{bells} {rest} {aims}").problem.rules == ()


def test_without_periods_a_gap_is_counted_in_lessons():
    problem = h.parse_problem(
        """dias:1 a:turma(prof:p aulas:[aula(dur:60 hor:1#8#0) aula(dur:60 hor:1#11#0)])
        g:grupo([a]) poucasJanelas(prof:todos peso:1) vagasNoFim(grupo:g peso:10)"""
    )
    assert h.Solver(problem).optimal_solution().cost == 2 * 2 + 2 * 10


def test_an_aim_is_the_source_of_its_rules_and_takes_names():
    project = Project(Document.parse(load(EXAMPLES / "minha-escola.hor")))
    keywords = {project.statement_at(rule.source).keyword for rule in project.problem.rules}
    assert keywords == {"restrprof", *map(str.lower, all_aims())}
    text = BELLS + "a:turma(aulas:2) b:turma(aulas:2) c:turma(aulas:2) espalhadas(turma:[a c])"
    assert [rule.subjects[0].name for rule in h.parse_problem(text).rules] == ["a", "c"]


def test_declared_names_need_no_lessons_and_are_not_in_todos():
    read = contents(
        BELLS
        + """Rui:prof() a:turma(prof:[ana Eva] disciplina:arte aulas:1) Ana:prof() Arte:disciplina()
        Latim:disciplina() restrProf(prof:rui impossiveis:1#7#8) diasSemana(prof:todos max:1)"""
    )
    assert (read.professors, read.courses) == (("Rui", "Ana", "Eva"), ("Arte", "Latim"))
    assert [rule.subject.name for rule in read.problem.rules] == ["Rui", "Ana", "Eva"]
    assert not read.problem.warnings


def test_what_is_switched_off_and_a_department_change_nothing():
    text = BELLS + "a:turma(aulas:2 {}) {}"
    off = "restrProf(prof:nobody desligada:true) espalhadas(turma:gone desligada:true)"
    problem = h.parse_problem(
        text.format("departamento:Exatas dist:dist(min:1 desligada:true)", off)
    )
    assert fingerprint(problem) == fingerprint(h.parse_problem(text.format("", "")))
    assert h.parse_problem(h.format_problem(problem)).sections[0].department == "Exatas"
    assert h.parse_problem(text.format("", "espalhadas(turma:a desligada:false)")).rules


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("periodo(7:30#8:30 turno:cedo)", "overlaps another period"),
        ("periodo(16#17)", "needs a name"),
        ("x:periodo(16#17 dias:seg)", "needs a turno"),
        ("g:grupo(turno:cdo)", "did you mean 'cedo'"),
        ("a:turma(aulas:3 geminadas:2)", "2 doubles take 4"),
        ("a:turma(aulas:2 geminadas:1 turno:tarde)", "in a row"),
        ("a:turma(aulas:1 em:1#20#21)", "no period falls"),
        ("a:turma(aulas:-1)", "cannot be negative"),
        ("a:turma(aulas:2 carga:100)", "drop carga"),
        ("a:turma(aulas:nil geminadas:1)", "goes with a number"),
        ("a:turma(aulas:1) grupo([a] turno:cedo) grupo([a] turno:tarde)", "no period in common"),
        ("p:prof() P:prof()", "defined twice"),
        ("espalhadas(peso:1)", "whom it is about"),
        ("espalhada(turma:todos)", "did you mean 'espalhadas'"),
        ("diasSemana(prof:p mx:1 desligada:true)", "has no field 'mx'"),
    ],
)
def test_mistakes_are_told(text, cause):
    with pytest.raises(h.InputError, match=cause):
        h.parse_problem(BELLS + text)


def test_a_file_without_these_records_does_not_load_their_modules():
    code = "import sys, horarios_sat as h; h.read_problem('examples/escola.hor')\n"
    code += "sys.exit('horarios_sat.school' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", code], cwd=ROOT).returncode == 0
