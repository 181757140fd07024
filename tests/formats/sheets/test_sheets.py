"""Spreadsheets in: what people type, how they save it, and the template."""

import re
import zipfile
from datetime import datetime, time, timedelta
from pathlib import Path

import openpyxl
import pytest
from conftest import ROOT, save, workbook

import horarios_sat as h
from horarios_sat.formats.sheets.meaning.bell_rows import usual_bells
from horarios_sat.formats.sheets.meaning.bells import SheetBells
from horarios_sat.formats.sheets.meaning.hours import SchoolHours
from horarios_sat.formats.sheets.meaning.sigaa import Codes
from horarios_sat.formats.sheets.text.words import CellError
from horarios_sat.school.bells import WEEKDAYS

HOURS = SchoolHours(SheetBells(usual_bells("morning", 6, WEEKDAYS)), Codes("unb"), by_shift=False)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("seg 8h-12h", [(1, 480, 720)]),
        ("Sexta-feira", [(5, 0, 1440)]),
        ("Mon 08:00–09:40", [(1, 480, 580)]),
        ("24M12", [(1, 480, 590), (3, 480, 590)]),
        ("seg a qua, das 8 às 9h30", [(day, 480, 570) for day in (1, 2, 3)]),
        ("seg..ter 8h", [(1, 480, None), (2, 480, None)]),
        ("ter e qui de manhã", [(2, 0, 720), (4, 0, 720)]),
        ("sáb.; 2ª 7h30-9h10 14h-16h", [(6, 0, 1440), (1, 450, 550), (1, 840, 960)]),
        ("Tue 11am to 1:30 PM, Wed 8:00:00", [(2, 660, 810), (3, 480, None)]),
        ("Mon 2-4pm", [(1, 840, 960)]),
        ("seg até as 10h", [(1, 0, 600)]),
        ("seg até ter antes das 9h30", [(1, 0, 570), (2, 0, 570)]),
        ("seg das 8h até as 10h", [(1, 480, 600)]),
        ("qua a partir das 10h; Fri after 2pm", [(3, 600, 1440), (5, 840, 1440)]),
        ("19h-24h", [(None, 1140, 1440)]),
        ("dom-ter", [(day, 0, 1440) for day in (7, 1, 2)]),
        ("2ª e 4ª", [(1, 0, 1440), (3, 0, 1440)]),
        ("seg a 4ª", [(day, 0, 1440) for day in (1, 2, 3)]),
        ("2ª a 3ª feira 7h", [(1, 420, None), (2, 420, None)]),
        ("quarta 5ª e 6ª", [(3, 640, 690), (3, 690, 740)]),
        ("Quarta-feira: 1ª e 2ª aulas", [(3, 420, 470), (3, 470, 520)]),
        ("4ª, 1ª aula", [(3, 420, 470)]),
        ("2ª feira 2º ao 3º tempo", [(1, 470, 520), (1, 520, 570)]),
        ("sex (última aula); ter na segunda aula", [(5, 690, 740), (2, 470, 520)]),
        ("seg, duas primeiras aulas", [(1, 420, 470), (1, 470, 520)]),
        ("ter até a 2ª aula", [(2, 420, 470), (2, 470, 520)]),
        ("ter a partir da 5ª aula", [(2, 640, 690), (2, 690, 740)]),
        ("ter depois da 5ª aula", [(2, 690, 740)]),
        ("ter antes da 2ª aula", [(2, 420, 470)]),
        ("Mon periods 1-2", [(1, 420, 470), (1, 470, 520)]),
        ("Fri 2nd period", [(5, 470, 520)]),
        ("MWF 9:00-9:50", [(day, 540, 590) for day in (1, 3, 5)]),
        ("TTH | 2:00 PM - 3:50 PM", [(2, 840, 950), (4, 840, 950)]),
        ("TR 12:30-1:45", [(2, 750, 825), (4, 750, 825)]),
        ("MTh 1:00-1:50", [(1, 780, 830), (4, 780, 830)]),
    ],
)
def test_times_as_people_type_them(text, expected):
    assert HOURS.windows(text) == expected


@pytest.mark.parametrize(
    "text",
    ["sgunda", "seg 12h-8h", "sex-seg", "seg 8h75", "2M9", "830", "8h-", "seg 9ª aula", "MWF"],
)
def test_times_that_make_no_sense_are_refused(text):
    with pytest.raises(CellError):
        HOURS.windows(text)


def test_all_four_starters_are_one_problem(cli):
    names = [f"{language}.{ending}" for language in ("pt", "en") for ending in ("hor", "xlsx")]
    for name in names:
        assert cli("init", name, "--lang", name[:2]).status == 0
    first, *others = map(h.read_problem, names)
    for problem in others:
        assert not problem.warnings
        assert (problem.sections, problem.groups, problem.rooms) == (
            first.sections,
            first.groups,
            first.rooms,
        )
        assert set(problem.rules) == set(first.rules)
    assert cli(stdin=cli("import", "pt.xlsx").out).out.endswith("% status: optimal\n")


CSV = """turma,professor,grupo,aulas,duração,horários
Cálculo,Ana,A,2,100,"seg, qua 8h-12h"
Física,João,A,1,50,sex 8h
"""


@pytest.mark.parametrize(
    "data",
    [
        CSV.replace(",", ";").replace("seg;", "seg,").encode("cp1252"),
        ("sep=\t\n" + CSV.replace(",", "\t")).encode("utf-16"),
        ("Plano, 2027\n,,,\n" + CSV.replace("\n", "\r\n,,,,,\r\n")).encode("utf-8-sig"),
        CSV.replace(",", " , ").replace("turma", "TURMA").replace("João , A", "João,a").encode(),
        CSV.replace(
            "turma,professor,grupo,aulas,duração,horários",
            "Section,Teacher,Cohort,Lessons,Duration (min),When",
        ).encode(),
        (CSV.replace(",2,", ",2E+00,") + "Total,,,3,150,\n").encode(),
        CSV.replace("100", "1h40").replace(",1,", ",1.0,").encode(),
    ],
)
def test_a_csv_as_saved_reads_as_a_clean_one(cli, data):
    Path("saved.CSV").write_bytes(data)
    problem = h.read_problem("saved.CSV")
    assert problem == h.read_problem(save("clean.csv", CSV))
    assert problem.sections[0].lessons[1].starts == tuple(
        h.at(d, 8, m) for d in (1, 3) for m in (0, 100)
    )


def test_merged_cells_time_cells_and_changeovers(cli):
    book = workbook(
        turmas=[
            ["Escola"],
            [],
            ["Turma", "Prof", "Aulas", "Duração"],
            ["a", "Ana", 1, timedelta(minutes=100)],
            [7, None, 2.0],
        ],
        PERIODOS=[["Dia", "Início", "Fim"], ["seg", time(8), time(8, 50)], ["seg", "9h", "9h50"]],
        Disponibilidade=[
            ["Quem", "Situação", "Quando"],
            ["ana", "só pode", "seg 8h-9h"],
            ["ana", "só pode", "seg 9h-10h"],
        ],
    )
    book["turmas"].merge_cells("B4:B5")
    book.save("p.xlsx")
    problem = h.read_problem("p.xlsx")
    assert problem.sections == (
        h.Section("a", ["Ana"], [h.Lesson(110, [480], ())]),
        h.Section("7", ["Ana"], [h.Lesson(50, [480, 540], ())] * 2),
    )
    assert problem.rules == (h.Unavailable(h.Subject.professor("Ana"), [(0, 480), (600, 1440)]),)


def test_errors_name_the_sheet_row_and_column(cli):
    rows = [["Turma", "Aulas", "Duração"], ["a", "duas", 50], ["b", 1, 2], ["c", "=1+1", 50]]
    workbook(Turmas=rows).save("p.xlsx")
    status, _, err = cli("p.xlsx")
    assert status == 2
    assert "p.xlsx, sheet Turmas, row 2, column B (Aulas): 'duas' is not a whole number" in err
    assert "row 3, column C (Duração): is '2' hours or minutes?" in err
    assert "row 4, column B (Aulas): the cell shows #UNCALCULATED!" in err


def test_names_that_may_be_one_or_two_are_a_warning(cli):
    rows = "turma,prof,grupo,horário\na,Ana,1º ano,2M1\nb,Ana e Bia,1° ano,3M1\n"
    err = cli(save("p.csv", rows)).err
    assert "'1º ano' and '1° ano' count as two" in err
    assert "'Ana e Bia' counts as one" in err


def test_what_is_not_read_is_a_warning(cli):
    workbook(
        Turmas=[["Turma", "Profesor", "Horário"], ["a", "Ana", "2M12"]], Limitess=[["x"]]
    ).save("p.xlsx")
    err = cli("p.xlsx").err
    assert "did you mean 'Professor'?" in err
    assert "did you mean 'Limites'?" in err


def test_a_workbook_that_unpacks_without_end_is_refused(cli):
    with zipfile.ZipFile("p.xlsx", "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for number in range(201):
            archive.writestr(f"{number}.xml", b" " * 10**6)
    assert "unpacks to more" in cli("p.xlsx").err


@pytest.mark.parametrize("encoding", ["utf-8", "utf-16-le", "utf-16-be"])
@pytest.mark.parametrize("part", ["xl/workbook.xml", "content.xml"])
def test_a_workbook_that_declares_entities_is_refused(cli, part, encoding):
    with zipfile.ZipFile("p.xlsx", "w") as archive:
        archive.writestr(part, '<!DOCTYPE a [<!ENTITY b "c">]><a>&b;</a>'.encode(encoding))
    assert f"p.xlsx, {part}: XML entities are not allowed" in cli("p.xlsx").err


def test_a_workbook_that_merges_cells_without_end_is_refused(cli):
    read()
    merges = b'<mergeCell ref="A9:J2000"/>' * 300
    rewrite(b"</sheetData>", b"</sheetData><mergeCells>" + merges + b"</mergeCells>")
    assert "more than the limit" in cli("p.xlsx").err


BELLS = [["Período", "Início", "Fim"], ["1ª", "7:00", "7:50"], ["2ª", "7:50", "8:40"]]
BELLS += [["Recreio", "8:40", "8:50"], ["3ª", "8:50", "9:40"]]
HEADER = ["Turma", "Professor", "Grupo", "Aulas"]
ROWS = [
    ["Arte A", "Igor", "6º A", 2],
    ["Inglês A", "Igor", "6º A", 1],
    ["Arte B", "Ana Souza", "6º B", 2],
]


def read(rows=ROWS, header=HEADER, bells=BELLS, **sheets):
    workbook(Turmas=[header, *rows], Períodos=bells, **sheets).save("p.xlsx")
    return h.read_problem("p.xlsx")


def rewrite(old, new, member="xl/worksheets/sheet2.xml"):
    with zipfile.ZipFile("p.xlsx") as archive:
        members = {name: archive.read(name) for name in archive.namelist()}
    with zipfile.ZipFile("p.xlsx", "w", zipfile.ZIP_DEFLATED) as archive:
        for name, data in members.items():
            archive.writestr(name, re.sub(old, new, data) if member in (name, None) else data)


def times(lesson, day=1):
    return [(s % 1440, s % 1440 + lesson.duration) for s in lesson.starts if s // 1440 == day - 1]


def test_no_lesson_or_double_runs_through_a_recess_however_short(cli):
    problem = read([["a", "Ana", "g", 3, 1]], [*HEADER, "Geminadas"])
    single, double = problem.sections[0].lessons
    assert (times(single), times(double)) == ([(420, 470), (470, 520), (530, 580)], [(420, 520)])
    assert not problem.warnings


def test_a_lesson_lasts_as_long_as_its_period(cli):
    bells = [["Início", "Fim"], ["7:00", "7:50"], ["7:50", "8:40"], ["19:00", "19:45"]]
    problem = read(
        [["a", "Ana", "", 2, "noite"], ["b", "Bia", "", 15, ""]], [*HEADER, "Horários"], bells
    )
    best = h.Solver(problem).optimal_solution()
    assert [each.duration for each in best.sections["a"]] == [45, 45]
    assert [each.duration for each in best.sections["b"]] == [50, 50, 45] * 5


def test_days_shifts_and_limits_in_lessons(cli):
    bells = [["Turno", "Início", "Fim"], ["Manhã", "11:30", "12:20"], ["Tarde", "13:00", "13:45"]]
    problem = read(
        [["a", "Ana", "g", 1, "Vespertino", "ter"], ["b", "Bia", "h", 1, "manhã", ""]],
        [*HEADER, "Turno", "Dia"],
        bells,
        Limites=[["Quem", "Máximo por dia", "Peso", "Quadrático"], ["Ana", "3 aulas", 2, "sim"]],
        Disponibilidade=[["Quem", "Situação", "Quando"], ["Bia", "não pode", "sex de tarde"]],
    )
    assert problem.sections[0].lessons == (h.Lesson(45, [h.at(2, 13)], ()),)
    assert problem.rules == (
        h.Unavailable(h.Subject.professor("Bia"), [(h.at(5, 13), h.at(5, 13, 45))]),
        h.MinutesPerDay(h.Subject.professor("Ana"), most=135, weight=2, per=45, squared=True),
    )


def test_a_row_of_the_template_is_no_header_of_a_matrix(cli):
    rows = [["6A", "", 2, 50, 30], ["6B", "Bia", 1, 50, 30]]
    problem = read(rows, ["Disciplina", "Professor", "Aulas", "Duração", "Alunos"])
    assert ([each.name for each in problem.sections], problem.groups) == (["6A", "6B"], ())


def test_a_column_that_format_1_passed_over_never_refuses_the_workbook(cli):
    for column in ("Turno", "Dia", "Geminadas", "Máximo por dia"):
        problem = read([[*row, "a combinar"] for row in ROWS], [*HEADER, column])
        assert problem == read()
        assert f"({column})" in problem.warnings[0]


@pytest.mark.parametrize("name", ["Ana Souza (60h)", "Ana Souza_x000D_", "ANA  SOUZA\n"])
def test_what_clings_to_a_name_is_dropped(cli, name):
    assert read([*ROWS, ["x", name, "6º B", 1]]).professors == ("Igor", "Ana Souza")


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        (["x", "Igro", "6º A", 1], "row 5, column B (Professor): warning: prof 'Igor' and 'Igro'"),
        (["x", "Prof. Igor", "6º A", 1], "'Igor' and 'Prof. Igor'"),
        (["x", "Iggor", "6º A", 1], "'Igor' and 'Iggor'"),
        (["x", "Igor", "6A", 1], "'6º A' and '6A'"),
        (["x", "Igor", "", 1], "turma 'x' has no grupo"),
        (["x", "Igor", datetime(2027, 1, 6), 1], "column C (Grupo): warning: this cell is a date"),
        (["Total 6º A", "", "", 5], None),
        (["x", "Iago", "7º A", 1], None),
    ],
)
def test_a_doubtful_row_is_a_warning(cli, row, expected):
    warnings = read([*ROWS, row]).warnings
    assert [expected in each for each in warnings] == [True] * bool(expected)


def test_what_is_hidden_or_struck_through_is_read_with_a_warning(cli):
    book = workbook(Turmas=[HEADER, *ROWS], Períodos=BELLS)
    book["Períodos"].sheet_state = "hidden"
    book["Turmas"].row_dimensions[3].hidden = True
    book["Turmas"].column_dimensions["B"].hidden = True
    book["Turmas"]["A4"].font = openpyxl.styles.Font(strike=True)
    book.save("p.xlsx")
    problem = h.read_problem("p.xlsx")
    assert problem == read()
    for words in ("sheet is hidden", "row 3 (Inglês A)", "other: column B", "struck through"):
        assert words in "".join(problem.warnings)


def test_formulas_that_were_not_calculated(cli):
    workbook(Turmas=[HEADER, ["a", "Ana", "g", "=1+3"]], Períodos=BELLS).save("p.xlsx")
    rewrite(rb"<v ?/>|<v></v>", b"<v>0</v>")
    assert "the formula =1+3 was saved with the value 0" in cli("p.xlsx").err
    workbook(Turmas=[HEADER, ["a", '="Ana"', "g", 1]], Períodos=BELLS).save("p.xlsx")
    rewrite(rb'<c r="B2">(<f>.*?</f>).*?</c>', rb'<c r="B2" t="str">\1</c>')
    assert "column B (Professor): the cell shows #UNCALCULATED!" in cli("p.xlsx").err


def test_strict_workbooks_and_endless_formatting_read_as_plain_ones(cli):
    plain = read()
    rewrite(
        rb"http://schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006/",
        rb"http://purl.oclc.org/ooxml/\1/",
        None,
    )
    rows = b"".join(b'<row r="%d"><c r="A%d" s="0"/></row>' % (n, n) for n in range(9, 200_000))
    rewrite(b"</sheetData>", rows + b"</sheetData>")
    assert h.read_problem("p.xlsx") == plain


@pytest.mark.parametrize("ending", ["xls", "ods"])
def test_other_formats_read_as_xlsx_does(ending):
    """LibreOffice saved them from the .xlsx, which has merged cells, times and a hidden row."""
    original, saved = (
        h.read_problem(ROOT / f"tests/formats/sheets/files/escola.{e}") for e in ("xlsx", ending)
    )
    assert (saved, saved.time_names) == (original, original.time_names)
    assert ["hidden rows" in each for each in saved.warnings] == [True]


@pytest.mark.parametrize(
    ("name", "data", "message"),
    [
        ("p.xls", b"<html><table>", "a web page"),
        ("p.xls", b"\xd0\xcf\x11\xe0" + bytes(600), "damaged"),
        ("p.ods", b"text", "damaged"),
        ("p.csv", b"Turma,Disciplina,Professor,Aulas\n", "no lesson is listed"),
        ("p.csv", b"a,b\n1,2\n", "no table of lessons"),
    ],
)
def test_what_is_no_workbook_is_refused(cli, name, data, message):
    Path(name).write_bytes(data)
    status, _, err = cli(name)
    assert (status, message in err) == (2, True)


def test_an_ods_that_repeats_a_cell_without_end_is_refused(cli):
    cell = '<table:table-cell office:value-type="float" table:number-columns-repeated="9999"/>'
    row = f'<table:table-row table:number-rows-repeated="99999">{cell}</table:table-row>'
    with zipfile.ZipFile("p.ods", "w") as archive:
        archive.writestr("content.xml", f"<table:table>{row}</table:table>")
    assert "more than the limit" in cli("p.ods").err


def test_a_lone_room_and_a_pile_up_are_warnings(cli):
    rows = [
        ["Arte", "Ana", "g", 8, "", "seg-ter; qua 7h-8h40"],
        ["Jogo", "Bia", "g", 1, "Quadra", "qui 7h"],
    ]
    read(rows, [*HEADER, "Sala", "Horários"], Salas=[["Sala"], ["Quadra"]])
    err = cli("p.xlsx").err
    assert "these lessons go to Quadra too" in err
    assert "turma Arte has 3 lessons on seg; a column Máximo por dia" in err
