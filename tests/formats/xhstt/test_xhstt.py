"""Reading and writing XHSTT archives, and what is wrong with some."""

import gzip
import re
from pathlib import Path
from xml.etree import ElementTree

import pytest
from conftest import save
from xhstt_files import archive, constraint, fields, refs, solution_group, tag

import horarios_sat as h


def exported_cut(path):
    cut = {}
    for piece in ElementTree.parse(path).findall("SolutionGroups/*")[-1].iter("Event"):
        time = piece.find("Time")
        start = None if time is None else int(time.get("Reference")[1:])
        cut.setdefault(piece.get("Reference"), []).append((int(piece.findtext("Duration")), start))
    return cut


def school(name="tiny"):
    """Two days of two times. Ana teaches a lesson of two times, and would rather not at t0."""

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
            constraint("AssignTime", refs("Event", "e")),
            constraint("SplitEvents", refs("Event", "e"), whole),
            constraint("AvoidClashes", refs("Resource", ["ana"])),
            constraint(
                "AvoidUnavailableTimes",
                refs("Resource", ["ana"]),
                refs("Time", ["t0", "t3"]),
                weight=5,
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
