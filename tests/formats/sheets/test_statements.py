"""A spreadsheet as statements, and with its bad rows left out."""

from random import Random

import pytest
from conftest import load, save, workbook
from school_layouts import BELLS, lesson_layouts, school

import horarios_sat as h
from horarios_sat.formats.hor import short_form
from horarios_sat.formats.hor.short_form import is_the_same
from horarios_sat.formats.reading import Reader
from horarios_sat.model.time import clock
from horarios_sat.publish.school_starter import school_workbook
from horarios_sat.publish.starter import starter_workbook

HEADER = "Turma,Disciplina,Professor,Aulas"
OFFERING = "turma,professor,horario,local,cod_disciplina,cod_depto\n"


def statements(name):
    """The file's statements, once they are seen to read as the same problem."""
    reader = Reader(None, False, ())
    problem, text = reader.problem(name), reader.statements()
    assert is_the_same(h.parse_problem(text), problem)
    return text


def lenient(text):
    reader = Reader(None, False, (), skip_bad_rows=True)
    return reader.problem_in(text.encode(), "p.csv"), reader


def random_school(random):
    """With shifts, uneven periods, short recesses, doubles, halves, parts, weeks and choices."""

    def sometimes(value, chance=0.12):
        return value if random.random() < chance else ""

    bells, changeover = [["Aula", "Início", "Fim", "Turno", "Dias"]], random.choice([0, 5])
    for shift, start in (("Manhã", 420), ("Tarde", 740)):
        for number in range(1, 5):
            end = start + (sometimes(45) or 50)
            days = sometimes("seg-qui") if number == 4 else ""
            bells.append([f"{number}ª", clock(start), clock(end), shift, days])
            start = end + changeover
            if number == 2:
                bells.append(["Recreio", clock(start), clock(start + 5), shift, ""])
                start += 5
    others = ["Geminadas", "Turno", "Horários", "Duração", "Subgrupo", "Semana"]
    rows = [[*HEADER.split(","), *others]]
    for name in ("6º A", "6º B"):
        shift = random.choice(["Manhã", "Tarde", "Integral"])
        for subject in ("Português", "Arte", "Inglês", "Alemão"):
            count, length = random.randint(1, 6), sometimes(100)
            teacher = random.choice(["Ana", "O'Neil", "todos", "Ana ou Rui"])
            doubles = "" if length else random.randint(0, count // 2)
            part = {"Inglês": "G1", "Alemão": "G2"}.get(subject, "")
            lessons = [count + (sometimes(0.5) or 0), doubles, sometimes("Manhã") or shift]
            when = [sometimes("seg-qua"), length, part, sometimes("quinzenal")]
            rows.append([name, subject, teacher, *lessons, *when])
    return workbook(Aulas=rows, Sinais=bells)


@pytest.mark.parametrize("seed", range(12))
def test_any_school_keeps_its_bells_and_its_aims_for_everyone(cli, seed):
    random_school(Random(seed)).save("p.xlsx")
    text = statements("p.xlsx")
    assert "turno:manhã" in text
    assert text.count(":todos ") + text.count(":todas ") == 4
    assert "janelasEm" not in text


def test_every_layout_counts_its_lessons(cli):
    for sheets in lesson_layouts(*school(0)):
        workbook(**sheets, Sinais=BELLS).save("p.xlsx")
        assert "aula(" not in statements("p.xlsx")


@pytest.mark.parametrize("starter", [school_workbook, starter_workbook])
def test_the_starters_have_bells_named_in_their_own_language(cli, starter):
    for language, shift in (("pt", "manhã"), ("en", "morning")):
        with open("p.xlsx", "wb") as file:
            file.write(starter(language))
        assert f"turno:{shift})" in statements("p.xlsx")


def test_import_writes_the_short_form_and_spells_out_a_hor(cli):
    save("p.csv", f"{HEADER},Geminadas,Não pode\n6º A,Arte,Ana,4,1,sexta\n")
    cli("import", "p.csv", "p.hor")
    assert {
        "'Arte 6º A':turma(disciplina:Arte prof:Ana aulas:4 geminadas:1 salas:nil)",
        "'6º A':grupo(['Arte 6º A'] turno:manhã)",
        "restrProf(prof:Ana impossiveis:[sex#0:00#24:00])",
        "vagasNoFim(grupo:todos peso:20)",
    } <= set(load("p.hor").splitlines())
    assert statements("p.hor") == load("p.hor")
    cli("import", "p.hor", "q.hor")
    assert "janelasEm(" in load("q.hor")


@pytest.mark.parametrize(
    ("header", "new", "old"),
    [
        (f"{HEADER},Sala,Não pode\n", "7º A,Arte,Bia,2,Lab,sexta\n", "6º A,Arte,Ana,1.5,,sexta\n"),
        (OFFERING, "1,Bia,35T23,S1,FIS01,7\n", "1,Ana,24M12,,MAT01,5\n2,Ana,35M12,,MAT01,5\n"),
    ],
)
def test_a_new_row_changes_no_other_statement(cli, header, new, old):
    save("old.csv", header + old)
    save("new.csv", header + new + old)
    assert set(statements("old.csv").splitlines()) < set(statements("new.csv").splitlines())


def test_an_aim_leaves_out_whom_it_would_give_other_rules_than_the_sheet_does(cli):
    save("p.csv", f"{HEADER}\n6º A,Arte,Ana,2\n-,Reunião,Ana,3\n-,Reunião,Bia,3\n")
    assert "espalhadas(turma:'Arte 6º A' peso:5)" in statements("p.csv")


def test_a_short_form_that_would_be_misread_is_given_up(cli, monkeypatch):
    monkeypatch.setattr(short_form._ShortWriter, "_count", lambda *_: ["aulas:1"])
    save("p.csv", f"{HEADER},Sala\n6º A,Arte,Ana,2,Lab\n")
    assert "vezes:2" in statements("p.csv")


def test_an_offering_gives_departments(cli):
    save("p.csv", OFFERING + "1,Ana,24M12,S1,MAT01,518.0\n1,Bia,35T23,S1,FIS01,\n")
    sections = h.parse_problem(statements("p.csv")).sections
    assert [each.department for each in sections] == ["518", None]


@pytest.mark.parametrize(
    ("header", "good", "bad"),
    [
        (f"{HEADER}\n", "6º A,Arte,Ana,2\n", "7º A,Arte,Bia,duas\n"),
        (f"{HEADER}\n", "6º A,Arte,Ana,2\n", "7º A,Arte,Bia,2,more\n"),
        (f"{HEADER},Semana\n", "6º A,Arte,Ana,2,\n", "7º A,Arte,Bia,2,às vezes\n"),
        (f"{HEADER},Não pode\n", "6º A,Arte,Ana,2,sexta\n", "7º A,Arte,Bia,2,#REF!\n"),
        (f"{HEADER},Alunos\n", "6º A,Arte,Ana,2,30\n", "7º A,Arte,Bia,2,muitos\n"),
        ("Turma,Professor,Aulas,Duração,Horários\n", "A,Ana,2,50,seg 8h-12h\n", "B,Bia,x,50,\n"),
        (OFFERING, "1,Ana,24M12,S1,MAT01,5\n", "1,Bia,talvez,S2,FIS01,7\n"),
    ],
)
def test_a_bad_row_is_left_out_whole_with_its_usual_message(cli, header, good, bad):
    save("p.csv", header + good + bad)
    with pytest.raises(h.InputError) as refusal:
        h.read_problem("p.csv")
    problem, reader = lenient(header + good + bad)
    assert reader.skipped == list(refusal.value.messages)
    alone, _ = lenient(header + good)
    assert (problem, problem.warnings) == (alone, alone.warnings)
    with pytest.raises(h.InputError, match="row 2"):
        lenient(header + bad)


def test_all_bad_rows_are_told_and_the_timetable_is_without_them():
    text = OFFERING + "".join(f"{n},P{n},{'24M12' if n % 2 else '?!'},,MAT01,\n" for n in range(80))
    problem, reader = lenient(text)
    assert (len(problem.sections), len(reader.skipped)) == (40, 40)
    assert not h.check(problem, reader.solution_in(text.encode(), "p.csv")).faults
