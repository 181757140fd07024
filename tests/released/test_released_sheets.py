"""Timetables that format 2's release wrote, for spreadsheets that are now read otherwise."""

import json
import pickle
import shutil
from urllib.request import urlopen

import pytest
from conftest import ROOT

import horarios_sat as h
from benchmarks.browser import running_app

STORED = ROOT / "tests" / "released" / "format2-sheets"
AUGUST_AND_SEPTEMBER, FROM_OCTOBER = tuple(range(1, 10)), tuple(range(10, 21))
DATED = {
    "GEO1-1": [("B2", None), ("B2", AUGUST_AND_SEPTEMBER)],
    "GEO2-1": [("B2", FROM_OCTOBER)],
    "GEO3-1": [("B3", AUGUST_AND_SEPTEMBER)],
    "GEO4-1": [("B3", FROM_OCTOBER)],
}


def checked(problem, timetable):
    # The app's workers get their problem by pickle.
    read = pickle.loads(pickle.dumps(h.read_problem(STORED / problem)))
    return h.check(read, h.read_solution(STORED / timetable, problem=STORED / problem))


def dated_in(solution):
    return {name: [(e.room, e.weeks) for e in solution.sections[name]] for name in DATED}


@pytest.mark.parametrize(("name", "faults"), [("oferta-lista.csv", 0), ("oferta.sol", 1)])
def test_invented_teachers_and_rooms_become_weeks(name, faults):
    verdict = checked("oferta.csv", name)
    assert (dated_in(verdict.solution), len(verdict.solution.lessons)) == (DATED, 7)
    # The stored repair had pulled the two codes of one course apart.
    assert [set(each.sections) for each in verdict.faults] == [{"ART1-1", "HIS1-1"}] * faults


def test_a_list_with_an_invented_teacher_draws_no_warning(cli):
    assert "taught by" not in cli("check", STORED / "oferta.csv", STORED / "oferta-lista.csv").err


@pytest.mark.parametrize("name", ["escola.sol", "escola-lista.csv"])
def test_a_school_gets_its_weeks_and_teachers(name):
    verdict = checked("escola.csv", name)
    sections = verdict.solution.sections
    assert [each.professors for each in sections["Geografia 7º B"]] == [("Lia",)] * 2
    assert (sections["Teatro 7º B"][0].weeks, len(verdict.solution.lessons)) == ((1,), 6)
    # The half was then a class of its own, and so this clash went unseen.
    (fault,) = verdict.faults
    assert set(fault.sections) == {"Robótica 7º B (grupo 1)", "Teatro 7º B"}


def test_the_apps_stored_offering_opens_whole(tmp_path):
    (folder,) = (STORED / "work").iterdir()
    shutil.copytree(folder, tmp_path / folder.name)
    with running_app(tmp_path) as address:
        request = json.dumps({"action": "recent", "key": folder.name}).encode()
        urlopen(address + "act", request).close()
        with urlopen(address + "download?ending=sol") as response:
            solution = h.parse_solution(response.read().decode())
    assert (dated_in(solution), len(solution.lessons)) == (DATED, 7)
