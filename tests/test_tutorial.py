"""The first lesson is read from its pages, and must go as they say."""

import re
import shlex

import pytest
from conftest import ROOT, load, save
from manual_pages import CODE, SHEET, rows_of, save_sheets

import horarios_sat as h


def commands_of(page, name):
    """Gives each command of the first lesson, once the files are as the page has them by then."""
    sheets, records = {}, []
    for title, table, kind, code in re.findall(f"{SHEET}|{CODE}", load(ROOT / "docs" / page)):
        if table:
            sheets[title] = rows_of(table)
            save_sheets(sheets, f"{name}.xlsx")
        elif kind == "hor":
            # The first block is the school. Each later one is the end of its file.
            records = [*records[:1], code]
            save(f"{name}.hor", "".join(records))
        else:
            yield from map(shlex.split, re.findall(r"(?m)^horarios-sat (.*)", code))


@pytest.mark.parametrize(
    ("page", "name", "cost_is"),
    [("tutorial.md", "school", "the cost is"), ("primeira-aula.md", "escola", "o custo é")],
)
def test_the_first_lesson_goes_as_it_says(cli, page, name, cost_is):
    steps, costs = [], []
    for words in commands_of(page, name):
        if words == ["app"]:
            # The app has tests of its own.
            continue
        step = words[0]
        if step.startswith(name):
            step = "near" if "--near" in words else "solve"
        steps.append(step)
        status, out, err = cli(*words)
        assert (status, "warning" in err) == (1 if step == "explain" else 0, False), words
        if step == "solve":
            solution = h.read_solution(words[1])
            assert solution.proven
            costs.append(solution.cost)
        elif step == "explain":
            assert ("Bruno" in out, "Ana" in out) == (True, False)
        elif step == "near":
            moved = h.diff(h.read_solution(words[-1]), h.read_solution(words[1])).moved
            assert 0 < len(moved) <= 4
        elif step == "export":
            assert "Bruno" in load(words[-1])
    assert steps == ["solve", "show", "explain", "near", "export"] * 2
    said = re.findall(rf"{cost_is} (\d+)", load(ROOT / "docs" / page))
    assert costs == [20, 20] == list(map(int, said))
