"""XHSTT costs and optima, against the format's rules stated afresh and the published solutions."""

import math
import os
from collections import Counter
from itertools import product
from pathlib import Path
from random import Random
from xml.etree import ElementTree

import pytest
from conftest import SHARED, load, save
from xhstt_files import KINDS, ON_ROLES, RandomInstance, archive, solution_group
from xhstt_model import Model

import horarios_sat as h
from horarios_sat.formats.reading import Reader
from horarios_sat.formats.xhstt.archive import Archive
from horarios_sat.formats.xhstt.importer import XhsttImport
from horarios_sat.formats.xhstt.solutions import read_xhstt_solution

SEEDS = int(os.environ.get("SEEDS", 30)) // 3
MOST_CUTS = 2500
FOLDER = SHARED / "xhstt"
needs_files = pytest.mark.skipif(not (FOLDER / "assignment").is_dir(), reason="no XHSTT files")


def verdicts(imported, document):
    for element in document.root.iter("Solution"):
        yield h.check(imported.problem, read_xhstt_solution(imported, document, element))


def costs(imported, document):
    return [None if each.faults else each.cost for each in verdicts(imported, document)]


def assert_reads_back(problem):
    again = h.parse_problem(h.format_problem(problem))
    for part in ("sections", "groups", "rooms", "supervisors"):
        assert getattr(again, part) == getattr(problem, part)
    assert Counter(again.rules) == Counter(problem.rules)
    assert not again.warnings


def small_instance(rng, kind, open_roles):
    """An instance, its model and all its solutions."""
    others = [*KINDS, *ON_ROLES, "PreferResources", "SplitEvents"] if open_roles else KINDS
    while True:
        kinds = [kind, *rng.sample(others, rng.randint(0, 2 + open_roles))]
        xml = RandomInstance(rng, kinds, open_roles).xml()
        model = Model(ElementTree.fromstring(xml))
        ways = list(map(model.cuts_of, model.events))
        if math.prod(map(len, ways)) <= MOST_CUTS:
            return xml, model, [dict(zip(model.events, e, strict=True)) for e in product(*ways)]


@pytest.mark.parametrize(
    ("kind", "open_roles"), [*((e, False) for e in KINDS), *((e, True) for e in ON_ROLES)]
)
def test_costs_and_optima_are_the_formats(cli, kind, open_roles):
    outcomes = set()
    for seed in range(SEEDS):
        rng = Random(f"{kind}{seed}")
        xml, model, cuts = small_instance(rng, kind, open_roles)
        judged = [(cut, model.cost(cut)) for cut in rng.sample(cuts, len(cuts))]
        valid = [(cut, cost) for cut, cost in judged if cost is not None]
        sample = valid[:30] + [(cut, cost) for cut, cost in judged if cost is None][:30]
        groups = (solution_group(number, cut) for number, (cut, _) in enumerate(sample))
        save("p.xml", archive(xml, "".join(groups)))
        document = Archive(Path("p.xml").read_bytes(), "p.xml")
        imported = XhsttImport(document, document.instance(()))
        for (cut, expected), cost in zip(sample, costs(imported, document), strict=True):
            assert cost == expected, (seed, cut)
            outcomes.add(cost)
        solved = cli("-q", "-", "p.sol", stdin=cli("import", "p.xml").out)
        assert solved.status == (0 if valid else 1), (seed, solved.err)
        if valid:
            assert cli("export", "p.xml", "p.sol", f"{seed}.xml") == (0, "", "")
            exported = model.read(ElementTree.parse(f"{seed}.xml").findall(".//Solution")[-1])
            best = min(cost for _, cost in valid)
            assert h.read_solution("p.sol").cost == model.cost(exported) == best, seed
    assert len(outcomes) > 2


def reference_values(folder):
    """The infeasibility and objective values of each file's solutions, by KHE."""
    head, *rows = (line.split("\t") for line in load(folder / "best.tsv").splitlines())
    kept = {row[0]: row[head.index("solutions")].split() for row in rows}
    return {name: [tuple(map(int, e.split("/"))) for e in own] for name, own in kept.items()}


def read(path):
    reader = Reader(None, False, ())
    reader.problem(path)
    return reader.xhstt, reader.xhstt.instance.archive


@needs_files
def test_published_solutions_cost_what_the_reference_evaluator_says():
    table = reference_values(FOLDER)
    assert len(table) == 17
    for name, published in table.items():
        imported, document = read(FOLDER / name)
        assert costs(imported, document) == [None if a else b for a, b in published], name
        assert_reads_back(imported.problem)


# The values that the collection's description gives for some of each file's solutions.
DESCRIBED = {
    "AU-BG-98": [(1, 386), (0, 334), (0, 128)],
    "AU-SA-96": [(0, 24), (0, 0)],
    "ArtificialSudoku4x4": [],
    "DK-FG-12": [(0, 3310), (0, 1263)],
    "DK-HG-12": [(12, 3124), (12, 2330)],
    "ES-SS-08": [],
    "NL-KP-03": [(0, 617), (0, 199)],
    "NL-KP-09": [(0, 5095), (0, 1620)],
    "UK-SP-06": [],
}


@needs_files
@pytest.mark.parametrize("name", DESCRIBED)
def test_published_solutions_with_open_roles(name):
    imported, document = read(FOLDER / "assignment" / f"{name}.xml.gz")
    model = Model(imported.instance.element)
    values = [model.values(model.read(each)) for each in document.root.iter("Solution")]
    assert set(DESCRIBED[name]) <= set(values)
    assert reference_values(FOLDER / "assignment").get(f"{name}.xml.gz", values) == values
    assert costs(imported, document) == [None if hard else soft for hard, soft in values]
    # No room has a soft cost, so none needs to be a professor.
    assert bool(imported.problem.candidates) == name.startswith("AU")
