"""XHSTT archives, against the format's rules stated afresh and the published solutions."""

import gzip
import os
import re
from collections import Counter
from pathlib import Path
from random import Random
from xml.etree import ElementTree

import pytest
from conftest import SHARED, load, save
from xhstt_model import Model, archive, fields, refs, solution_group, tag

import horarios_sat as h
from horarios_sat.formats.reading import Reader
from horarios_sat.formats.xhstt.archive import Archive
from horarios_sat.formats.xhstt.importer import XhsttImport
from horarios_sat.formats.xhstt.solutions import read_xhstt_solution

SEEDS = int(os.environ.get("SEEDS", 30)) // 3


def exported_cut(path):
    cut = {}
    for piece in ElementTree.parse(path).findall("SolutionGroups/*")[-1].iter("Event"):
        time = piece.find("Time")
        start = None if time is None else int(time.get("Reference")[1:])
        cut.setdefault(piece.get("Reference"), []).append((int(piece.findtext("Duration")), start))
    return cut


@pytest.mark.parametrize("kind", Model.KINDS)
def test_costs_and_optima_are_the_formats(cli, kind):
    outcomes = set()
    for seed in range(SEEDS):
        rng = Random(f"{kind}{seed}")
        model = Model(rng, [kind, *rng.sample(Model.KINDS, rng.randint(0, 2))])
        cuts = model.solutions()
        sample = rng.sample(cuts, min(len(cuts), 60))
        groups = "".join(map(solution_group, range(len(sample)), sample))
        save("p.xml", archive(model.xml(), groups))
        document = Archive(Path("p.xml").read_bytes(), "p.xml")
        imported = XhsttImport(document, document.instance(()))
        for number, cut in enumerate(sample):
            element = document.solution("tiny", [str(number)])
            verdict = h.check(imported.problem, read_xhstt_solution(imported, document, element))
            assert (None if verdict.faults else verdict.cost) == model.cost(cut), (seed, cut)
            outcomes.add(model.cost(cut))
        best = min((cost for cost in map(model.cost, cuts) if cost is not None), default=None)
        solved = cli("-q", "-", "p.sol", stdin=cli("import", "p.xml").out)
        assert solved.status == (1 if best is None else 0), seed
        if best is not None:
            assert cli("export", "p.xml", "p.sol", f"{seed}.xml") == (0, "", "")
            assert (
                h.read_solution("p.sol").cost == model.cost(exported_cut(f"{seed}.xml")) == best
            ), seed
    assert len(outcomes) > 2


def school(name="tiny"):
    """Two days of two times. Ana teaches a lesson of two times, and would rather not at t0."""

    def constraint(kind, required, applies, *own):
        head = fields(Name=kind, Required=required, Weight=5, CostFunction="Linear")
        return tag(f"{kind}Constraint", head, tag("AppliesTo", applies), *own, Id=kind)

    days = (tag("Day", fields(Name=each), Id=each) for each in ("Mo", "Tu"))
    times = (tag("Time", tag("Day", Reference=["Mo", "Tu"][n // 2]), Id=f"t{n}") for n in range(4))
    types = tag("ResourceTypes", tag("ResourceType", fields(Name="Teacher"), Id="T"))
    ana = tag("Resource", fields(Name="Ana"), tag("ResourceType", Reference="T"), Id="ana")
    teacher = tag("Resources", tag("Resource", fields(Role="teacher"), Reference="ana"))
    whole = fields(MinimumDuration=1, MaximumDuration=2, MinimumAmount=1, MaximumAmount=1)
    return tag(
        "Instance",
        tag("Times", tag("TimeGroups", *days), *times),
        tag("Resources", types, ana),
        tag("Events", tag("Event", fields(Name="Maths", Duration=2), teacher, Id="e")),
        tag(
            "Constraints",
            constraint("AssignTime", "true", refs("Event", "e")),
            constraint("SplitEvents", "true", refs("Event", "e"), whole),
            constraint("AvoidClashes", "true", refs("Resource", ["ana"])),
            constraint(
                "AvoidUnavailableTimes",
                "false",
                refs("Resource", ["ana"]),
                refs("Time", ["t0", "t3"]),
            ),
        ),
        Id=name,
    )


EARLY, OVERNIGHT = {"e": [(2, 0)]}, {"e": [(2, 1)]}


def test_a_lesson_may_run_past_the_end_of_a_day_and_every_command_copes(cli):
    assert cli(save("p.xml", archive(school())), "p.sol").status == 0
    assert h.read_solution("p.sol").lessons == [h.Placement("Maths", h.at(1, 9), 24 * 60)]
    for _ in range(2):
        assert cli("export", "p.xml", "p.sol", "out.xml") == (0, "", "")
    assert exported_cut("out.xml") == OVERNIGHT
    assert cli("diff", "p.sol", "out.xml") == (0, "", "")
    assert "Maths" in cli("show", "out.xml", "out.xml").out
    assert cli("export", "p.xml", "out.xml", "p.html").status == 0
    save("early.xml", archive("", solution_group("early", EARLY)))
    assert "takes falhas from 5 to 0" in cli("explain", "p.xml", "early.xml").out
    assert h.read_solution("early.xml", problem="p.xml").lessons[0].start == h.at(1, 8)
    assert "holds a problem" in cli("export", "out.xml", "p.sol", "p.xml").err


def test_the_last_instance_and_solution_are_taken_unless_named(cli):
    groups = [("x", OVERNIGHT, "one"), ("y", EARLY, "one"), ("z", OVERNIGHT, "two")]
    save(
        "p.xml", archive(school("one") + school("two"), "".join(solution_group(*g) for g in groups))
    )

    def judged(*ids):
        outcome = cli("check", "p.xml", "p.xml", *(word for each in ids for word in ("--id", each)))
        return (outcome.out + outcome.err).splitlines()[-1]

    assert [judged(), judged("one"), judged("y"), judged("one", "x")] == [
        f"valid; falhas: {cost}" for cost in (0, 5, 5, 0)
    ]
    assert judged("two", "x").endswith("solution group 'x' has no solution of 'two'")
    assert (
        judged("oen")
        == "--id: no XHSTT instance or solution group is called 'oen'; did you mean 'one'?"
    )
    assert cli("p.xml", "--id", "three").status == 2


@pytest.mark.parametrize("saved", [gzip.compress, lambda data: data.decode().encode("utf-16")])
def test_an_archive_as_saved_reads_as_a_clean_one(cli, saved):
    assert cli("import", stdin=saved(archive(school()).encode())) == cli(
        "import", stdin=archive(school())
    )


def test_a_declared_encoding_is_honoured(cli):
    text = '<?xml version="1.0" encoding="GBK"?>' + archive(school()).replace("Maths", "数学")
    assert "数学:turma(" in cli("import", stdin=text.encode("gbk")).out


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        (
            '<Resource Reference="ana"><Role>',
            "<Resource><Role>",
            "<Resource> lacks <ResourceType>",
        ),
        ('Reference="t3"', 'Reference="t9"', "<Time> names the unknown id 't9'"),
        ('Id="t3"', 'Id="t2"', "<Time> 't2' is defined twice"),
        ("Linear", "SumSquares", "must be Linear, Quadratic or Step, not 'SumSquares'"),
        ("AvoidClashesC", "AvoidClashC", "did you mean 'AvoidClashesConstraint'?"),
        ("<MinimumAmount>", "<AllowZero/><MinimumAmount>", "<AllowZero> does not belong in"),
        ("<Weight>5", "<Weight>-5", "has '-5' for a whole number"),
        ("<Duration>2", "<Duration>999999999", "event 'e' cannot last 999999999 times"),
        ("<High", '<!DOCTYPE a [<!ENTITY b "c">]><High', "XML entities are not allowed"),
        ("<Instances>", "<Instances>" + "<a>" * 99, "nested more than 50 deep"),
        ("</Instances>", "", "not well-formed XML"),
        ("HighSchool", "", "not an XHSTT archive or a FET file"),
    ],
    ids=lambda value: value[:20],
)
def test_bad_archives(cli, old, new, message):
    status, _, err = cli(save("p.xml", archive(school()).replace(old, new)))
    assert status == 2
    assert re.match(r"p\.xml:\d+", err)
    assert message in err


@pytest.mark.parametrize(
    ("pieces", "message"),
    [([(2, 3)], "runs past the last time"), ([(2, 0), (1, 2)], "last more than its 2")],
)
def test_what_is_no_solution_at_all(cli, pieces, message):
    save("p.xml", archive(school(), solution_group("s", {"e": pieces})))
    assert message in cli("check", "p.xml", "p.xml").err


@pytest.mark.parametrize(
    ("data", "message"),
    [(b" " * 51 * 10**6, "unzips to more"), (b"<a/>" * 5 * 10**6, "XML tags")],
    ids=["bomb", "tags"],
)
def test_oversized_archives(cli, data, message):
    Path("p.xml.gz").write_bytes(gzip.compress(data, 1))
    assert message in cli("p.xml.gz").err


@pytest.mark.skipif(not (SHARED / "xhstt").is_dir(), reason="no XHSTT files")
def test_published_solutions_cost_what_the_reference_evaluator_says():
    table = [line.split("\t") for line in load(SHARED / "xhstt" / "best.tsv").splitlines()[1:]]
    assert len(table) == 17
    for name, *_, needs_assignment, _, published in table:
        if needs_assignment == "no":
            reader = Reader(None, False, ())
            problem = reader.problem(SHARED / "xhstt" / name)
            document, costs = reader.xhstt.instance.archive, []
            for element in document.root.iter("Solution"):
                verdict = h.check(problem, read_xhstt_solution(reader.xhstt, document, element))
                costs.append(None if verdict.faults else f"0/{verdict.cost}")
            assert costs == [each if each[0] == "0" else None for each in published.split()], name
            again = h.parse_problem(h.format_problem(problem))
            assert (again.sections, again.groups) == (problem.sections, problem.groups), name
            assert Counter(again.rules) == Counter(problem.rules), name
