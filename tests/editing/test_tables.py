"""The tables' edits, as the panel makes them."""

import re
from random import Random

import pytest
from conftest import EXAMPLES, load
from table_edits import random_table_edit
from test_names_everywhere import SCHOOL as EVERY_KIND_OF_REFERENCE

from horarios_sat.app.panels import PANELS
from horarios_sat.editing.carry_over import carried_over
from horarios_sat.editing.names.references import references_in
from horarios_sat.editing.tables.entries import TABLES
from horarios_sat.formats.hor.document import Document
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.errors import InputError
from horarios_sat.model.placement import Placement
from horarios_sat.problem.solution import Solution

SCHOOL = """\
dias:2
periodo(7:00#7:50 turno:manhã) periodo(7:50#8:40 turno:manhã) periodo(8:40#9:30 turno:manhã)
Ana:prof() Rui:prof() 'Bia + Eva':prof()
'Arte 6A':turma(disciplina:Arte prof:Ana aulas:2 salas:nil) % stays
'Coro 6A + 6B':turma(disciplina:Coro prof:Rui aulas:1 salas:nil)
6A:grupo(['Arte 6A' 'Coro 6A + 6B'] turno:manhã)
6B:grupo(['Coro 6A + 6B'])
restr(prof:Ana impossiveis:ter#0#24)
pref(grupo:[6A 6B] indesejados:seg#7#8 peso:1)
semChoque(['Arte 6A' 'Coro 6A + 6B'])
vagasNoFim(grupo:todos peso:20)
"""


class School:
    """Stands for the app's work, without its history."""

    def __init__(self, text=SCHOOL):
        self.project = Project(Document.parse(text))

    @property
    def original(self):
        return self.project.problem

    @property
    def text(self):
        return self.project.document.text

    def apply(self, edit):
        self.project, self.restated = Project(edit.document), edit.restated

    def edit(self, edit, place, **fields):
        return PANELS["tables"].edits[edit](self, {"place": place, **fields})

    def enter(self, row, place="lessons", **cells):
        return self.edit("enter", place, cells=[[row, *each] for each in cells.items()])

    def view(self, place):
        return PANELS["tables"].view(self, {"place": place})

    def column(self, place, key):
        return {row["name"]: row["cells"].get(key, "") for row in self.view(place)["rows"]}


@pytest.mark.parametrize(
    ("column", "typed", "written", "shown"),
    [
        ("teacher", "ana+rui", "prof:[Ana Rui]", "Ana + Rui"),
        ("teacher", "Ana ou Rui", "prof:umDe(Ana Rui)", "Ana or Rui"),
        ("teacher", "Bia + Eva or Ana", "prof:umDe('Bia + Eva' Ana)", "Bia + Eva or Ana"),
        ("teacher", "Ana, Rui", "prof:[Ana Rui]", "Ana + Rui"),
        ("teacher", "Silva, Zé", "prof:'Silva, Zé'", "Silva, Zé"),
        ("teacher", "todos", "prof:[Ana Rui 'Bia + Eva']", "all"),
        ("room", "Lab or Lab 2", "salas:[Lab 'Lab 2']", "Lab or Lab 2"),
        ("room", "Lab + Gym", "salas:[Lab] outrasSalas:Gym", "Lab + Gym"),
        ("weeks", "b", "semanas:[A B]", "B"),
        ("weeks", "A or B", "semanas:umDe(A B)", "A or B"),
        ("weeks", "A, C", "semanas:[A B C]", "A, C"),
        ("lessons", "4,0", "aulas:4", "4"),
        ("doubles", "1", "geminadas:1", "1"),
        ("length", "100", "aulas:[aula(dur:100 hor:[[seg ter]#[7:00 7:50]] vezes:2)]", "100"),
    ],
)
def test_a_cell_is_written_in_its_statement_and_reads_back(column, typed, written, shown):
    school = School()
    school.enter("Arte 6A", **{column: typed})
    assert written in school.text
    assert ") % stays" in school.text
    assert school.column("lessons", column)["Arte 6A"] == shown


def test_lessons_that_differ_are_shown_and_typed_one_by_one():
    school = School(EVERY_KIND_OF_REFERENCE)
    assert school.column("lessons", "room")["mat"] == "gym / any / any"
    school.enter("qui", room="lab / lab / no room", teacher="eva / eva / rui")
    lessons = "vezes:2 prof:eva salas:[lab]) aula(dur:50 hor:h prof:rui salas:nil)])"
    assert f"qui:turma(aulas:[aula(dur:50 hor:h {lessons}" in school.text
    assert "Did you mean +" in school.enter("qui", teacher="eva / rui")["refusal"]


def test_a_row_is_entered_cell_by_cell_and_its_name_follows():
    school, row = School(), 0
    for cell in ({"classes": "7A"}, {"subject": "Latim"}, {"teacher": "Anna"}, {"lessons": "3"}):
        reply = school.enter(row, **cell)
        ((_, row),) = reply["names"]
        if "teacher" in cell:
            assert reply["notes"][0]["duplicate"]["kept"] == "Ana"
    assert "'Latim 7A':turma(disciplina:Latim prof:Anna aulas:3 salas:nil)" in school.text
    assert "7A:grupo(['Latim 7A'])" in school.text


def test_a_row_keeps_its_placed_lessons_under_another_class_subject_and_teacher():
    school = School()
    school.enter("Arte 6A", classes="6B", subject="Dança", teacher="Rui")
    placed = [Placement("Arte 6A", start, 50) for start in (420, 470)]
    after = carried_over(Solution.of(map(school.restated, placed)), school.original)
    assert [each.start for each in after.sections["Dança 6B"]] == [420, 470]


@pytest.mark.parametrize(
    ("column", "typed", "cause"),
    [
        ("lessons", "two", "not a whole number"),
        ("doubles", "2", "2 doubles take 4 lessons"),
        ("weeks", "1-8", "no week “8”"),
        ("shift", "noite", "Use manhã"),
        ("classes", "6A or 6B", "no choice"),
        ("name", "coro 6a + 6b", "already in use"),
    ],
)
def test_a_bad_cell_of_a_paste_is_named_and_nothing_changes(column, typed, cause):
    school = School()
    cells = [[0, "subject", "Latim"], ["Arte 6A", "teacher", "Rui"], ["Arte 6A", column, typed]]
    reply = school.edit("enter", "lessons", cells=cells)
    assert cause in reply["refusal"]
    assert (reply["cell"], school.text) == (["Arte 6A", column], SCHOOL)


def test_a_cell_that_only_breaks_a_rule_is_named_too():
    school = School(EVERY_KIND_OF_REFERENCE)
    cells = [["fis", "students", "9"], ["qui", "lessons", "4"], ["qui", "students", "9"]]
    assert school.edit("enter", "lessons", cells=cells)["cell"] == ["qui", "lessons"]


def test_the_first_room_of_a_school_is_not_forced_on_every_lesson():
    school = School(SCHOOL.replace(" salas:nil", ""))
    school.enter("Arte 6A", room="Lab")
    assert school.column("lessons", "room") == {"Arte 6A": "Lab", "Coro 6A + 6B": ""}


def test_a_departments_new_row_copies_a_lesson_and_takes_any_room():
    school = School("dias:1 r:sala() a:turma(aulas:aula(dur:90 hor:1#[8:00 10:00]))")
    school.enter(0, name="b", lessons="2")
    assert "b:turma(aulas:[aula(dur:90 hor:1#[8:00 10:00] vezes:2)])" in school.text
    assert school.column("lessons", "room")["b"] == "any"


def test_totals_count_the_busiest_week_parts_once_and_choices_as_a_range():
    school = School()
    school.edit("divide", "classes", row="6A")
    school.enter(0, classes="6A (1)", teacher="Ana", lessons="2", weeks="A")
    school.enter(0, classes="6A (2)", teacher="Rui or Ana", lessons="2")
    assert school.column("classes", "load")["6A"] == "5 of 6"
    loads = school.column("teachers", "load")
    assert (loads["Ana"], loads["Rui"]) == ("4–6 of 3: too many", "1–3 of 6")
    assert school.view("lessons")["loads"]["prof Ana"]["warning"].startswith("Ana has 4 lessons")


def test_a_copy_of_a_class_has_its_parts_lessons_and_own_rules():
    school = School()
    school.edit("divide", "classes", row="6A")
    school.enter(0, classes="6A (1)", subject="Latim", lessons="1")
    school.edit("copy", "classes", row="6A", answer="6C")
    assert "6C:grupo(['Arte 6C' 'Coro 6A + 6B'] turno:manhã)" in school.text
    assert "'6C (1)':grupo(['Latim 6C (1)'] parteDe:6C divisao:halves)" in school.text
    assert "pref(grupo:[6C] indesejados" in school.text
    assert school.column("lessons", "teacher")["Arte 6C"] == "Ana"


def test_a_joint_lesson_outlives_one_of_its_classes():
    school = School()
    school.edit("remove", "classes", rows=["6A"])
    assert school.column("lessons", "classes") == {"Coro 6B": "6B"}


def test_a_successor_gets_the_lessons_but_not_the_rules():
    school = School()
    school.enter("Coro 6A + 6B", teacher="Ana + Rui")
    school.edit("replace", "teachers", row="Ana", answer="rui")
    assert set(school.column("lessons", "teacher").values()) == {"Rui"}
    assert "restr(prof:Ana" in school.text


def test_a_teacher_who_is_replaced_may_leave_with_their_rules():
    school = School()
    school.edit("replace", "teachers", row="Ana", answer="Olga", option=True)
    assert "Ana" not in school.text
    assert school.column("lessons", "teacher")["Arte 6A"] == "Olga"


def test_spaces_dots_and_ordinals_make_no_new_name_unless_they_part_digits():
    school = School()
    typed = ["8A", "8 A", "8º A", "6.a", "1.12", "11.2"]
    school.edit("enter", "lessons", cells=[[i, "classes", e] for i, e in enumerate(typed)])
    assert list(school.column("classes", "name")) == ["6A", "6B", "8A", "1.12", "11.2"]


@pytest.mark.parametrize(
    ("column", "kept", "stray"),
    [
        ("room", "Science Lab", "Lab"),
        ("teacher", "Grace Hill", "Mrs Hill"),
        ("classes", "8A", "8-A"),
        ("subject", "Latim", "Latin"),
    ],
)
def test_a_near_miss_within_a_paste_is_asked_about_and_leaves_nothing_behind(column, kept, stray):
    school = School()
    reply = school.edit("enter", "lessons", cells=[[0, column, kept], [1, column, stray]])
    school.edit("merge", "lessons", **reply["notes"][0]["duplicate"])
    assert list(school.column("lessons", column).values())[2:] == [kept, kept]
    assert stray not in school.text.replace(kept, "")


def test_a_row_that_is_given_anothers_name_can_be_merged_with_it():
    school = School()
    school.enter("Coro 6A + 6B", teacher="Ana + Rui")
    for place, stray, typed in (("teachers", "Ana", "rui"), ("classes", "6A", "6B")):
        school.edit("merge", place, **school.enter(stray, place, name=typed)["duplicate"])
    assert school.column("lessons", "teacher") == {"Arte 6B": "Rui", "Coro 6B": "Rui"}
    assert set(school.column("lessons", "classes").values()) == {"6B"}
    assert "restr(prof:Rui" in school.text and "pref(grupo:[6B]" in school.text
    assert school.restated(Placement("Arte 6A", 420, 50)).section == "Arte 6B"


def words_of(text):
    return sorted(set(re.split(r" \+ | or |, ", text.replace('"', "").lower())))


def check_cells_read_back(school, request, reply):
    table, names = TABLES[request["place"]](school.project), dict(reply["names"])
    for row, column, typed in request["cells"]:
        if typed and column not in ("weeks", "length", "lessons", "doubles"):
            shown = table.cells(names[row])[column] or names[row]
            assert words_of(shown) == words_of(typed) or shown == "all", (request, shown)


def check_others_keep_their_text(before, after):
    """Only a definition, or a statement that names something that went, may change."""

    def defined(project):
        named = (e.named for s in project.document.statements for e in references_in(s))
        return {each.key for each in named}

    gone = {each.name for each in defined(before) - defined(after)} | {"todos"}
    for old in before.document.statements:
        is_definition = old.keyword in ("turma", "grupo", "sala", "semanas", "prof", "disciplina")
        references = references_in(old)
        if not (is_definition or any(e.numbers or e.named.key.name in gone for e in references)):
            new = after.document.by_key.get(old.key)
            assert (new and new.text) == old.text


@pytest.mark.parametrize("name", ["short form", "references", "departamento", "quinzena"])
def test_random_edits_are_made_or_refused_and_touch_nothing_else(name, seed=0):
    texts = {"short form": SCHOOL, "references": EVERY_KIND_OF_REFERENCE}
    school, random = School(texts.get(name) or load(EXAMPLES / f"{name}.hor")), Random(seed)
    made = 0
    for _ in range(80):
        before, request = school.project, random_table_edit(random, school.project)
        try:
            reply = school.edit(**request) or {}
        except InputError as error:
            assert request["edit"] in ("copy", "replace"), (request, error)
            continue
        if "refusal" in reply:
            assert school.project is before
            continue
        made += 1
        assert school.view(request["place"])["columns"]
        assert Project(Document.parse(school.text)).problem == school.original
        if request["edit"] == "enter":
            check_cells_read_back(school, request, reply)
        if request["edit"] == "enter" and all(each[1] != "name" for each in request["cells"]):
            check_others_keep_their_text(before, school.project)
    assert made > 30
