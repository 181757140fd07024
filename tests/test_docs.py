"""The manual's examples are run, and must give what it says."""

import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import pytest
from conftest import EXAMPLES, ROOT, load, save

import horarios_sat as h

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
    commands = re.findall(r"(?m)(?:^|`)horarios-sat ([^#`\n]*plano[^#`\n]*)", load(ROOT / page))
    assert len(commands) >= 3
    for command in commands:
        assert cli(*command.split()).status == 0, command
    assert "Cálculo I" in load("horario.html")


def test_sample_files_solve(cli):
    for sample in blocks(ROOT / "docs/format.md", "hor"):
        assert cli(save("p.hor", sample))[::2] == (0, "")
    assert cli(save("p.csv", blocks(ROOT / "docs/spreadsheets.md", "csv")[0])).status == 0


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
