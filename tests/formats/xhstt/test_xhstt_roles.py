"""What XHSTT's open roles become, and how solutions that fill them are read and written."""

import re
from xml.etree import ElementTree

import pytest
from conftest import save
from xhstt_files import archive, constraint, event, fields, instance, refs, role, solution_group
from xhstt_model import Model, Piece

import horarios_sat as h

RESOURCES = {"ana": "Teacher", "bia": "Teacher", "lab": "Room", "gym": "Room", "6a": "Class"}
ALL = refs("EventGroup", ["all"])
CLASS = role("class", "6a")
TEACHER, ROOM = role("teacher", kind="Teacher"), role("room", kind="Room")


def school(events, *constraints, solution=None):
    """One day of three times. Everything needs a time, and nothing may clash."""
    usual = [constraint("AssignTime", ALL), constraint("AvoidClashes", refs("Resource", RESOURCES))]
    events = {name: event(name, *own) for name, own in events.items()}
    xml = instance({"d1": range(3)}, RESOURCES, events, [*usual, *constraints])
    return save("p.xml", archive(xml, solution_group("s", solution) if solution else ""))


def assign(name, **cost):
    return constraint("AssignResource", ALL, fields(Role=name), **cost)


def prefer(name, *resources, events=ALL, **cost):
    own = fields(Role=name), refs("Resource", resources)
    return constraint("PreferResources", events, *own, **cost)


def keep(name, **cost):
    return constraint("AvoidSplitAssignments", ALL, fields(Role=name), **cost)


def at_most(workload, **cost):
    bounds = fields(Minimum=0, Maximum=workload)
    return constraint("LimitWorkload", refs("Resource", ["ana"]), bounds, **cost)


def test_rooms_stay_rooms_until_a_choice_of_them_has_a_cost(cli):
    events = {"e": (1, ROOM, role("spare", kind="Room"))}
    problem = h.read_problem(school(events, assign("room"), prefer("room", "gym")))
    (lesson,) = problem.sections[0].lessons
    assert (lesson.rooms, lesson.other_rooms) == (("gym",), (("lab", "gym", None),))
    assert not problem.rules
    problem = h.read_problem(school(events, assign("room"), prefer("room", "gym", weight=2)))
    assert problem.sections[0].lessons[0].professor_choices == (
        h.Choice(("lab", "gym"), "room"),
        h.Choice(("lab", "gym", None)),
    )
    assert not problem.rooms


def test_a_role_that_may_not_be_split_is_chosen_once_for_its_turma(cli):
    problem = h.read_problem(school({"e": (2, TEACHER)}, assign("teacher"), keep("teacher")))
    (section,) = problem.sections
    assert (section.professor_choices, problem.rules) == ((h.Choice(("ana", "bia")),), ())


def test_an_event_that_a_link_keeps_from_overlapping_is_one_turma(cli):
    events = {"e": (2, CLASS), "f": (2, TEACHER)}
    assert len(h.read_problem(school(events)).sections) == 3
    assert len(h.read_problem(school(events, constraint("LinkEvents", ALL))).sections) == 2


@pytest.mark.parametrize(("pieces", "cost"), [(1, 0), (2, 1), (3, 4)])
def test_sevenths_of_a_workload_are_added_exactly_and_then_rounded_up(cli, pieces, cost):
    # Each piece is 5/7 of a workload, and they may lack a time.
    events = {"e": event("e", 7, CLASS, role("teacher", kind="Teacher", workload=5))}
    xml = instance(
        {"d1": range(3)}, RESOURCES, events, [at_most(1, weight=1, function="Quadratic")]
    )
    cut = {"e": [(1, None, [("teacher", "ana")])] * pieces}
    save("p.xml", archive(xml, solution_group("s", cut)))
    assert cli("check", "p.xml", "p.xml").out.endswith(f"valid; falhas: {cost}\n")


def test_workloads_that_cannot_be_added_exactly_are_refused(cli):
    heavy = role("teacher", kind="Teacher", workload=10**14)
    status, _, err = cli("import", school({"e": (1, heavy)}, at_most(1)))
    assert status == 2
    assert re.match(r"p\.xml:\d+: the workloads up to event 'e' are too large", err)


@pytest.mark.parametrize(
    ("kind", "one", "other"), [("Room", "lab", "gym"), ("Teacher", "ana", "bia")]
)
def test_resources_in_each_others_roles_are_not_put_right(cli, kind, one, other):
    events = {"e": (1, role("a", kind=kind), role("b", kind=kind))}
    swapped = {"e": [(1, 0, [("a", other), ("b", one)])]}
    school(events, prefer("a", one), prefer("b", other), solution=swapped)
    status, out, _ = cli("check", "p.xml", "p.xml")
    assert status == 1
    assert f"{other} (as 'a')" in out


@pytest.mark.parametrize(
    ("name", "one", "other"), [("room", "lab", "gym"), ("teacher", "ana", "bia")]
)
def test_an_empty_domain_is_explained_and_its_event_left_without_a_time(cli, name, one, other):
    only_e = refs("Event", ["e"])
    contrary = [prefer(name, each, events=only_e) for each in (one, other)]
    school({"e": (2, CLASS, TEACHER, ROOM), "f": (1, TEACHER, ROOM)}, assign(name), *contrary)
    with open("p.xml", encoding="utf-8") as file:
        lines = [n for n, line in enumerate(file, 1) if "<PreferResourcesConstraint" in line]
    explanation = cli("explain", "p.xml").out
    assert all(re.search(rf"\b{line}\b", explanation) for line in lines)
    cli("-q", "--partial", "p.xml", "p.sol")
    assert cli("export", "p.xml", "p.sol", "out.xml").status == 0
    root = ElementTree.parse("out.xml")
    cut = Model(root.find(".//Instance")).read(root.find(".//Solution"))
    assert cut["e"] == [Piece(1, None)] * 2
    assert cut["f"][0].start is not None
    assert name in dict(cut["f"][0].filled)


@pytest.mark.parametrize(
    ("filled", "message"),
    [
        ([("teachr", "ana")], "'teachr', which its event lacks; did you mean 'teacher'?"),
        ([("teacher", "ana"), ("teacher", "ana")], "names the role 'teacher' twice"),
        ([("teacher", "eva")], "<Resource> names the unknown id 'eva'"),
        ([("teacher", "lab")], "gives 'lab' the role 'teacher', which is for the type 'Teacher'"),
        ([("aide", "ana")], "gives 'ana' the role 'aide', which is preassigned to another"),
    ],
)
def test_what_is_no_solution_at_all(cli, filled, message):
    school({"e": (1, TEACHER, role("aide", "bia"))}, solution={"e": [(1, 0, filled)]})
    status, _, err = cli("check", "p.xml", "p.xml")
    assert status == 2
    assert re.match(r"p\.xml:\d+", err)
    assert message in err


@pytest.mark.parametrize(
    ("roles", "message"),
    [
        ([TEACHER, role("teacher", "ana")], "event 'e' has the role 'teacher' twice"),
        ([role(None, kind="Room")], "<Resource> needs a Reference, or else a <Role> to fill"),
        ([role("r", kind="Rom")], "<ResourceType> names the unknown id 'Rom'"),
    ],
)
def test_bad_roles(cli, roles, message):
    status, _, err = cli("import", school({"e": (1, *roles)}))
    assert status == 2
    assert re.match(r"p\.xml:\d+", err)
    assert message in err
