"""The manual's examples are run, and must give what it says."""

import os
import re
import shlex
import shutil
import subprocess
import sys
from contextlib import closing
from itertools import islice, takewhile
from pathlib import Path
from typing import get_args

import pytest
from conftest import EXAMPLES, ROOT, load, save

import horarios_sat as h
from horarios_sat.search.parameters import StageName

PAGES = sorted([*ROOT.glob("*.md"), *ROOT.glob("docs/*.md")])


def blocks(page, language):
    return re.findall(rf"(?ms)^```{language}\n(.*?)^```", load(page))


@pytest.fixture(autouse=True)
def beside_the_examples(cli):
    shutil.copytree(EXAMPLES, "examples")


@pytest.mark.skipif(os.name != "posix", reason="the examples are for a POSIX shell")
@pytest.mark.parametrize("page", ["README.md", "docs/questions.md"])
def test_transcripts_are_real(page):
    steps = re.findall(
        r"(?m)^\$ (.*)\n((?:[^$].*\n|\n(?!\$))*)", "".join(blocks(ROOT / page, "console"))
    )
    assert steps
    path = f"{Path(sys.executable).parent}{os.pathsep}{os.environ['PATH']}"
    for command, shown in steps:
        printed = subprocess.run(
            f"exec 2>&1 </dev/null; {command}",
            shell=True,
            capture_output=True,
            encoding="utf-8",
            env=os.environ | {"PATH": path},
        )
        assert printed.stdout == shown


@pytest.mark.parametrize("page", ["README.md", "LEIAME.md"])
def test_the_quick_start_works(cli, page):
    commands = re.findall(
        r"(?m)(?:^|`)horarios-sat ([^#`\n]*(?:plano|escola)\.xlsx[^#`\n]*)", load(ROOT / page)
    )
    assert len(commands) >= 3
    for command in commands:
        assert cli(*shlex.split(command)).status == 0, command
    assert 'class="lesson"' in load("horario.html")


def test_sample_files_solve(cli):
    for sample in blocks(ROOT / "docs/format.md", "hor"):
        assert cli(save("p.hor", sample))[::2] == (0, "")
    for page in ("spreadsheets.md", "schools.md"):
        status, _, err = cli(save("p.csv", blocks(ROOT / "docs" / page, "csv")[0]))
        assert (status, "warning" in err) == (0, False)


def test_the_library_page_runs_and_names_everything_public(capsys):
    for code in blocks(ROOT / "docs/library.md", "python"):
        exec(code, {})
    assert capsys.readouterr().out.startswith("8 optimal 8\n")
    words = set(re.findall(r"\w+", load(ROOT / "docs/library.md")))
    assert set(h.__all__) <= words


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links_lead_somewhere(page):
    for target, anchor in re.findall(r"\]\((?!https:)([^)#]+)#?([^)]*)\)", load(page)):
        assert (page.parent / target).exists()
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", load(page.parent / target).lower())
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings]


def test_the_tree_and_the_worked_example_are_as_the_manual_has_them():
    page, package = ROOT / "docs/how-it-works.md", ROOT / "horarios_sat"
    assert blocks(page, "python") == [load(package / "rules/same_room.py")]
    listed = re.findall(r"(?m)^\| `(\w+)(?:/|\.py)` \|", load(page).split("\n## ")[0])
    layers = re.search(r"layers = \[(.*?)\]", load(ROOT / "pyproject.toml"), re.DOTALL)[1]
    assert ["__main__", *listed] == re.findall(r"\w+", layers)


@pytest.mark.skipif(sys.platform != "linux", reason="SAT's budgets and ties may differ elsewhere")
def test_the_manual_has_every_stage_and_a_real_trace():
    page = ROOT / "docs/how-it-works.md"
    assert set(re.findall(r"(?m)^\| \d \| `([\w-]+)`", load(page))) == set(get_args(StageName))
    shown = re.findall(r" s  ([\w-]+) .* (\d+)\n", blocks(page, "console")[0])
    # The annealer works in floating point, so from its first gain on, machines may differ.
    shown = list(takewhile(lambda line: line[0] != "annealing", shown))
    with closing(h.Solver(h.read_problem("examples/escola.hor"))) as solver:
        events = list(islice(solver.run(), len(shown)))
    assert [(event.stage, str(event.value)) for event in events] == shown != []


def test_a_new_rule_is_just_its_file(tmp_path):
    for folder in ("horarios_sat", "grammar"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    rule = load(ROOT / "horarios_sat/rules/same_room.py").replace("mesmaSala", "salaUnica")
    save("horarios_sat/rules/one_room.py", rule.replace("SameRoom", "OneRoom"))
    lessons = "aula(dur:9 hor:1#8#0 salas:a) aula(dur:9 hor:1#9#0 salas:b)"
    save("p.hor", f"dias:1 a:sala() b:sala() t:turma(aulas:[{lessons}]) salaUnica([t] peso:7)")

    def run(*words):
        return subprocess.check_output(
            [sys.executable, *words], stdin=subprocess.DEVNULL, text=True
        )

    assert "regra:salaUnica turma:t" in run("-m", "horarios_sat", "p.hor")
    assert "salaUnica(turma:t peso:7)" in run("-m", "horarios_sat", "import", "p.hor")
    for helper in ("brute.py", "brute_lessons.py", "brute_rules.py", "drawn.py"):
        shutil.copy(ROOT / "tests" / "support" / helper, tmp_path)
    assert "OneRoom" in run("-c", "import drawn; print(drawn.RULES)")
