"""Every rule and aim has a form, which writes its record and reads it back."""

import re
from contextlib import suppress
from random import Random

import pytest
from conftest import EXAMPLES, load
from panel_requests import send, view, work_on
from random_setup_edits import filled_form, rule_edit

from horarios_sat.app.places import place_of
from horarios_sat.editing.forms.rule_forms import RuleForms
from horarios_sat.formats.hor.document import Document
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import speaking_plainly
from horarios_sat.rules.registry import all_rules
from horarios_sat.school.aims import all_aims

SCHOOL = """dias:3 semanas:[A B]
periodo(7:00#7:50 turno:m) periodo(7:50#8:40 turno:m) periodo(9:00#9:50 turno:m)
cedo = [seg..qua#7:00#7:50]
lab:sala() 'nil':sala()
mat:turma(prof:umDe(Ana Rui papel:titular) aulas:2 etiquetas:prova)
'todos':turma(prof:Rui aulas:2)
'<b>':turma(prof:'O\\'Neil' aulas:2)
6A:grupo([mat 'todos' '<b>'])
"""
OFFERED = [*all_rules(), *all_aims()]


@pytest.fixture(autouse=True)
def plainly():
    with speaking_plainly():
        yield


def as_in_a_form(value):
    if hasattr(value, "number"):
        return [value.name, value.number]
    return [as_in_a_form(each) for each in value] if isinstance(value, tuple | list) else value


def rows(work, **query):
    return view(work, "rules", **query)["rows"]


def change(work, row, **values):
    form = {**row["form"], "values": {**row["form"]["values"], **values}}
    send(work, "rules", "change", key=row["key"], inner=row["inner"], form=form)
    return work.project.document.text.removeprefix(SCHOOL)


@pytest.mark.parametrize("keyword", OFFERED)
def test_a_filled_form_gives_its_rule_and_reads_back(keyword, tmp_path):
    work, random = work_on(SCHOOL, tmp_path), Random(keyword)
    forms = view(work, "rules", part="forms")
    form = filled_form(random, forms, keyword)
    if keyword == "salasJuntas":
        form["values"]["aulas"] = [["mat", 1], ["<b>", 2]]
    if keyword == "abreDia" or keyword == "fechaDia":
        del form["values"]["etiqueta"]
    key = send(work, "rules", "add", form=form)["key"]
    assert RuleForms(work.project).read(work.project.document.by_key[key].value) == form
    (row,) = rows(work, entry=str(key))
    assert not re.search(r"\b(turma|grupo|prof|peso|seg|None)\b", row["sentence"])
    assert all(each["label"] != each["word"] for each in forms["forms"][keyword]["fields"])
    if keyword in all_rules():
        rule = next(each for each in work.original.rules if each.source)
        assert (rule.keyword, rule.weight) == (keyword, form["values"].get("peso"))
        for word, (attribute, kind) in rule.record.items():
            if word in form["values"] and kind != "rules":
                held, given = as_in_a_form(getattr(rule, attribute)), form["values"][word]
                assert held == given or sorted(held) == sorted(given)


def test_only_the_changed_fields_are_rewritten(tmp_path):
    work = work_on(
        SCHOOL + "ALMOÇO(prof:[ana,  Rui] em:cedo /* short */ dur:20 peso:2 cada:5)", tmp_path
    )
    (row,) = rows(work)
    later = [*row["form"]["values"]["em"], [600, 660]]
    assert change(work, row, em=later, dur="30", peso="") == (
        "ALMOÇO(prof:[ana,  Rui] em:[cedo seg#10:00#11:00] /* short */ dur:30)"
    )


def test_rules_within_a_sum_are_edited_in_place(tmp_path):
    work = work_on(SCHOOL + "soma([porDia([mat]  max:1) semIsoladas(prof:Rui)] peso:2)", tmp_path)
    (row,) = rows(work)
    first, _ = row["form"]["values"]["regras"]
    first["values"]["max"] = "2"
    new = {"keyword": "diasSemana", "values": {"prof": "all"}}
    with pytest.raises(InputError) as refusal:
        change(work, row, regras=[first, new])
    assert refusal.value.field == "regras.1.max"
    new["values"]["max"] = 2
    assert change(work, row, regras=[first, new]) == (
        "soma([porDia([mat]  max:2) diasSemana(prof:todos max:2)] peso:2)"
    )


@pytest.mark.parametrize(
    ("keyword", "values", "field"),
    [
        ("diasSemana", {"max": 2}, "who"),
        ("diasSemana", {"prof": [["Zé", None]], "max": 2}, "prof"),
        ("diasSemana", {"prof": "all", "max": "two"}, "max"),
        ("diasSemana", {"prof": "all", "min": 3, "max": 2}, "max"),
        ("restr", {"prof": "all", "impossiveis": []}, "impossiveis"),
        ("emOrdem", {"aulas": [["mat", 3]]}, "aulas"),
        ("salasJuntas", {"aulas": [["mat", 1]], "se": ["lab"], "entao": ["lab"]}, "aulas"),
    ],
)
def test_a_bad_entry_is_refused_at_its_field(keyword, values, field, tmp_path):
    work = work_on(SCHOOL, tmp_path)
    with pytest.raises(InputError) as refusal:
        send(work, "rules", "add", form={"keyword": keyword, "values": values})
    assert (refusal.value.field, work.project.document.text) == (field, SCHOOL)


def test_a_rule_that_is_off_keeps_its_sentence_and_its_place(tmp_path):
    work = work_on(SCHOOL + "restr(prof:[Ana Rui] impossiveis:ter#0#24)", tmp_path)
    (row,) = rows(work, filter="availability")
    assert row["sentence"] == "Each of Ana and Rui cannot have lessons on Tuesday."
    send(work, "rules", "switch", key=row["key"], isOn=False)
    assert [(each["sentence"], each["isOn"]) for each in rows(work)] == [(row["sentence"], False)]
    assert not work.original.rules
    assert place_of(work.project.document.by_key[row["key"]]) == "rules"


def test_rules_inside_a_turma_are_listed_changed_and_removed(tmp_path):
    work = work_on(load(EXAMPLES / "departamento.hor"), tmp_path)
    apart, _ = rows(work, search="logica")
    assert "dist:dist(min:3 peso:4) horVaria:true" in change(work, apart, min=3, peso=4)
    for row in rows(work):
        send(work, "rules", "remove", key=row["key"], inner=row["inner"])
    assert {each.keyword for each in work.original.rules} == {"restr", "pref"}


def test_each_rule_shows_what_it_costs(tmp_path):
    text = """dias:2 a:turma(prof:Ana aulas:aula(dur:50 hor:1#[8:00 9:00] vezes:2))
    porDia([a] max:1 peso:7) porDia([a] max:2) dist([a] min:1)
    solucao(turmas:turmas(a:[aula(dia:1 hor:8:00 dur:50) aula(dia:1 hor:9:00 dur:50)]))"""
    work = work_on(text, tmp_path)
    assert [each["outcome"]["text"] for each in rows(work)] == ["Costs 7", "Met", "Broken"]
    assert len(rows(work, filter="unmet")) == 2


@pytest.mark.parametrize("seed", range(3))
def test_random_edits_read_back(seed, tmp_path):
    work, random = work_on(SCHOOL, tmp_path), Random(seed)
    for _ in range(15):
        with suppress(InputError):
            send(work, **rule_edit(random, work))
    assert rows(work)
    assert Project(Document.parse(work.project.document.text)).problem == work.original
