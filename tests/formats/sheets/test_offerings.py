"""Registrars' offerings: every true clash, and no false one."""

import re
from datetime import date

import pytest
from conftest import SHARED, load, save

import horarios_sat as h

OFFERING = """turma,professor,horario,local,cod_disciplina
1,Ana,24M12 (01/03/2027 - 30/06/2027),A definir,MAT1
01,Bia,24M12,A DEFINIR,MAT1
1,Bia,4M23,S1,FIS1
2,A definir,3T12  3N1,A definir,FIS1
3,A definir,3T12,,FIS1
4,Caio,,S1,FIS1
"""


def test_an_offering_is_checked_and_repaired_with_the_fewest_moves(cli):
    status, out, err = cli("check", save("o.csv", OFFERING), "o.csv", "--periods", "unb")
    assert (status, out.splitlines()[-1]) == (1, "1 fault; falhas: 0")
    assert (
        "prof Bia has two lessons at once: MAT1-1 (qua 8:00-9:50) and FIS1-1 (qua 8:55-10:55 in S1)"
        in out
    )
    assert err.count("warning") == 1
    assert "1 row without a time" in err
    assert "1 lesson moved" in cli("o.csv", "new.sol", "--near", "o.csv").err
    assert all(e.start % 1440 < 13 * 60 for e in h.read_solution("new.sol").sections["MAT1-1"])


def test_periods_come_from_a_university_or_a_file(cli):
    save("o.csv", "turma,horario,cod_disciplina\n1,2M12,X\n")
    save("mine.csv", "Código;Início;Fim\nM1;6h;6h45\nM2;6h45;7h30\n")
    placed = [
        h.read_solution("o.csv", periods=each).lessons[0][1:3] for each in ("ufrn", "mine.csv")
    ]
    assert placed == [(420, 100), (360, 90)]


@pytest.mark.skipif(not (SHARED / "sheets").is_dir(), reason="no real offering")
def test_a_real_offering_has_only_clashes(cli):
    path = SHARED / "sheets" / "oferta-unb-2023-1.csv"
    problem = h.read_problem(path)
    faults = h.check(problem, h.read_solution(path)).faults
    assert len(problem.sections) > len(load(path).splitlines()) * 0.8
    assert faults
    assert all(re.search("two lessons at once|overlap", fault.message) for fault in faults)


def faults(text, **options):
    path = save("o.csv", text)
    problem = h.read_problem(path, periods="unb", **options)
    return [each.message for each in h.check(problem, h.read_solution(path, **options)).faults]


@pytest.mark.parametrize(
    "text",
    [
        "Código,Nome,Turma,Docente,Horário,Local\n"
        "MAT01,A,01,ANA (60h) e BIA (30h),24T23,S1\nFIS01,B,01,BIA (60h),4T23,Remoto\n"
        "FIS02,B,01,A DEFINIR DOCENTE,4T23,Remoto",
        "Código,Docente,Horário,Local\nMAT01 - A\n01,BIA (60h),24T23 (01/03/2027 - 02/07/2027),S1\n"
        "FIS01 - B\n01,BIA (30h),4T23,EAD\n2 turmas encontrada(s)",
        "Turma,Docente(s),Horário\nMAT01 - A\n01,BIA (60h),24T23\nFIS01 - B\n01,BIA (30h),4T23",
        "id,subject_code,number,schedule,teacher_id\n1,MAT01,1,24T23,7\n2,FIS01,1,4T23,7.0",
        "Código,Turma,Professor,Dia,Início,Fim\n"
        "MAT01,1,Bia,Segunda,14:00,15:50\nMAT01,1,Bia,Quarta,14:00,15:50\nFIS01,1,Bia,4ª,14h,15h50",
        "Course,Section,Instructor,Days,Start,End,Room\n"
        "MAT01,1,Bia,MW,2:00PM,3:50PM,TBA\nFIS01,1,Bia,W,2:00,3:50,TBA\nFIS02,1,Bia,TR,2pm,4pm,",
        "Course,Course Section,Instructors,Meeting Patterns\n"
        'MAT01 - A,MAT01-1 - A,Bia,"M | 2:00 PM - 3:50 PM\n\nW | 2:00 PM - 3:50 PM"\n'
        "FIS01 - B,FIS01-1 - B,Bia,W | 2:00 PM - 3:50 PM | 01/16/2027 - 05/04/2027",
        'Section Name,Days,Meeting Time,Faculty\nMAT01-1,"M\nW",2:00PM - 3:50PM,Bia\n'
        "FIS01-1,W,2:00PM - 3:50PM,Bia\nFIS02-1,,,Bia",
    ],
)
def test_every_layout_has_the_one_clash(cli, text):
    (fault,) = faults(text)
    assert re.search(r"FIS01-1 \(qua 14:00-15:50.*\) and MAT01-1 \(qua 14:00-15:50", fault)


@pytest.mark.parametrize(
    "terms", [("2026.2", "2027.1"), ("2027 Spring", "2027 Fall"), ("26/FA", "27/SP")]
)
def test_terms_never_clash_and_the_last_is_read(cli, terms):
    rows = [f"{n},2M12,X{n}0,Ana,{terms[n > 1]}" for n in (3, 1, 2)]
    text = "\n".join(["turma,horario,cod_disciplina,professor,periodo", *rows])
    assert (len(faults(text)), faults(text, term=terms[0])) == (1, [])
    assert f"and not {terms[0]}; --term chooses" in cli("import", "o.csv").err
    assert cli("import", "o.csv", "--term", "1999").status == 2


@pytest.mark.parametrize("header", ["Subj,Crse,Sec", "Subject,Course,Section"])
def test_a_registrar_with_subjects_further_meetings_and_a_column_of_dates(cli, header):
    rows = [
        f"{header},Days,Time,Instructor,Date (MM/DD)",
        "MATH,101,01,M,09:00 am-09:50 am,Ann (P),01/12-03/06",
        ",,,F,09:00 am-09:50 am,Ann (P),01/12-03/06",
        "ENGL,101,01,M,09:00 am-09:50 am,Ann,03/09-05/01",
        "HIST,101,01,F,09:00 am-09:50 am,Ann,01/12-05/01",
    ]
    (fault,) = faults("\n".join(rows))
    assert (
        "HIST 101-1 (sex 9:00-9:50, weeks 1..16) and MATH 101-1 (sex 9:00-9:50, weeks 1..8" in fault
    )


@pytest.mark.parametrize("saved", ["2027,1", "2.027,1", "2,027.10", "2.0271E+03"])
def test_a_term_that_was_saved_as_a_number(cli, saved):
    text = f"turma;horario;código;docente;periodo\n1;2M1;A;Ana;2026.2\n1;2M1;B;Ana;{saved}"
    assert faults(text, term="2027.1") == []


def test_semesters_of_a_curriculum_are_no_terms(cli):
    assert faults("turma,horario,código,professor,período\n1,2M1,A,Ana,1\n1,2M1,B,Ana,3")


def test_sections_clash_only_where_their_dates_meet(cli):
    dates = ["01/03/2027 - 30/04/2027", "01/05/2027 - 30/06/2027", "20/06/2027 - 10/07/2027"]
    for count, clashes in ((2, 0), (3, 4)):
        rows = [f"1,24M12 ({each}),C{n},Ana,S1" for n, each in enumerate(dates[:count])]
        found = faults("\n".join(["turma,horario,cod_disciplina,professor,local", *rows]))
        assert len(found) == clashes
        assert all("C1-1" in each and "C2-1" in each and "C0" not in each for each in found)


def dated(*times):
    rows = [f"1,{each},C{n},Ana,S{n}" for n, each in enumerate(times)]
    path = save("o.csv", "\n".join(["turma,horario,cod_disciplina,professor,local", *rows]))
    weeks = [each.weeks for each in h.read_solution(path).lessons]
    return h.read_problem(path, periods="unb"), weeks


def test_a_lesson_has_the_weeks_in_which_its_weekday_is_within_its_dates(cli):
    problem, weeks = dated(
        "246M12 (03/03/2027 - 17/03/2027)", "2M12 (16/03/2027 - 29/03/2027)", "3M1"
    )
    assert (problem.weeks, problem.time_names.first_date) == (5, date(2027, 3, 1))
    assert weeks == [(2, 3), (1, 2, 3), (1, 2), (4, 5), None]
    assert (problem.professors, problem.warnings) == (("Ana",), ())
    assert not h.check(problem, h.read_solution("o.csv")).faults


@pytest.mark.parametrize(
    ("dates", "weeks", "cause"),
    [
        ("08/03/2027 - 30/04/2072", tuple(range(2, 54)), "at most 53 weeks"),
        ("02/03/2027 - 04/03/2027", (1,), "no seg falls within these dates"),
        ("31/02/2027 - 04/03/2027", None, "'31/02/2027 - 04/03/2027' is no range of dates"),
        ("05/04/2027 - 04/03/2027", None, "is no range of dates"),
    ],
)
def test_impossible_dates_get_a_warning(cli, dates, weeks, cause):
    problem, found = dated("3M1 (01/03/2027 - 30/04/2027)", f"2M1 ({dates})")
    (warning,) = problem.warnings
    assert warning.startswith("o.csv:3: warning") and cause in warning
    assert found[1] == weeks


def test_dates_without_a_year_take_that_of_the_term(cli):
    text = "Course,Section,Days,Time,Dates,Term\nMAT01,1,M,9:00 am-9:50 am,12/14-01/22,"
    problem = h.read_problem(save("o.csv", text + "Winter 2026"))
    assert (problem.weeks, problem.time_names.first_date) == (6, date(2026, 12, 14))
    assert h.read_problem(save("o.csv", text)).time_names.first_date is None


def test_one_course_under_two_codes_moves_as_one(cli):
    rows = [
        "Course,Section,Instructor,Days,Start,End,Room",
        "ART101,1,Ann,M,9:00,10:15,K1",
        "HIS101,1,Ann,M,9:00,10:15,K1",
        "BIO101,1,Ann,M,9:00,10:15,K2",
    ]
    status, _, err = cli(
        save("o.csv", "\n".join(rows)), "n.sol", "--near", "o.csv", "--keep", "BIO101-1"
    )
    assert status == 0 and "ART101-1 = HIS101-1" in err
    art, biology, history = (each.start for each in h.read_solution("n.sol").lessons)
    assert art == history != biology == 540
