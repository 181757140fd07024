"""FET files: a small one of our own, and FET's examples where they are installed."""

import os
import shutil
from pathlib import Path

import pytest
from conftest import SHARED, load, save

import horarios_sat as h
from benchmarks import against_fet
from benchmarks.measure import checked_cost
from horarios_sat.formats.fet.importer import FetImport

FET_EXAMPLES = Path(os.environ.get("FET_EXAMPLES", "/usr/share/doc/fet-data/examples"))
needs_fet = pytest.mark.skipif(not shutil.which("fet-cl"), reason="fet-cl is not installed")


def tag(name, *children, **fields):
    values = (
        (key, each)
        for key, value in fields.items()
        for each in (value if isinstance(value, list) else [value])
    )
    return f"<{name}>{''.join(f'<{k}>{v}</{k}>' for k, v in values)}{''.join(children)}</{name}>\n"


def rule(kind, *children, weight=100, **fields):
    return tag(f"Constraint{kind}", *children, Weight_Percentage=weight, **fields)


def activity(number, family, teachers, students, **fields):
    total = 3 if family else 1
    basics = {
        "Teacher": teachers,
        "Subject": "Maths",
        "Students": students,
        "Duration": 1,
        "Total_Duration": total,
    }
    return tag("Activity", **basics, Id=number, Activity_Group_Id=family, **fields)


def school(*times, spaces=(), mode="Official", real=(["R1"], ["R2"])):
    def named(kind, *names):
        return [tag(kind, Name=name) for name in names]

    groups = tag("Group", *named("Subgroup", "1a1", "1a2"), Name="1a"), tag("Group", Name="1b")
    sets = [
        tag("Set_of_Real_Rooms", Number_of_Real_Rooms=len(each), Real_Room=each) for each in real
    ]
    virtual = tag(
        "Room", *sets, Name="Both", Capacity=99, Virtual="true", Number_of_Sets_of_Real_Rooms=2
    )
    body = [
        f"<Mode>{mode}</Mode>",
        tag("Days_List", *named("Day", "Mo", "Tu"), Number_of_Days=2),
        tag("Hours_List", *named("Hour", "7:30", "8:15", "9:00", "9:45"), Number_of_Hours=4),
        tag("Subjects_List", *named("Subject", "Maths")),
        tag("Teachers_List", *named("Teacher", "Ana", "ana")),
        tag("Students_List", tag("Year", *groups, Name="1", Number_of_Students=40)),
        tag(
            "Activities_List",
            *(activity(number, 1, "Ana", "1a") for number in (1, 2, 3)),
            activity(4, 0, ["Ana", "ana"], "1"),
            activity(5, 0, "ana", "1b", Active="false"),
        ),
        tag(
            "Rooms_List",
            tag("Room", Name="R1", Capacity=30),
            *(tag("Room", Name=f"R{n}", Capacity=50) for n in (2, 3, 4)),
            virtual,
        ),
        tag("Time_Constraints_List", rule("BasicCompulsoryTime"), *times),
        tag("Space_Constraints_List", rule("BasicCompulsorySpace"), *spaces),
    ]
    return f'<?xml version="1.0" encoding="UTF-8"?>\n<fet version="6.8.5">{"".join(body)}</fet>'


def min_days(weight, adjacent):
    ids = {"Number_of_Activities": 3, "Activity_Id": [1, 2, 3], "MinDays": 1}
    return rule("MinDaysBetweenActivities", weight=weight, Consecutive_If_Same_Day=adjacent, **ids)


FULL = school(
    min_days(95, "true"),
    rule("StudentsMaxGapsPerWeek", Max_Gaps=0),
    rule("TeachersMaxGapsPerWeek", Max_Gaps=0, Active="false"),
    spaces=[
        rule(
            "ActivityPreferredRooms",
            Activity_Id=4,
            Number_of_Preferred_Rooms=2,
            Preferred_Room=["R1", "R2"],
        ),
        rule(
            "ActivityPreferredRooms",
            Activity_Id=1,
            Number_of_Preferred_Rooms=2,
            Preferred_Room=["R1", "Both"],
        ),
        rule("ActivityPreferredRoom", Activity_Id=2, Room="Both", Permanently_Locked="false"),
    ],
)


def test_import(cli):
    problem = h.read_problem(save("s.fet", FULL))
    assert problem.professors == ("Ana", "ana (2)")
    assert problem.groups == (h.Group("1a", ["Maths 1a", "Maths 1"]), h.Group("1b", ["Maths 1"]))
    assert problem.section("Maths 1").lessons[0].starts[:2] == (h.at(1, 7, 30), h.at(1, 8, 15))
    best = h.Solver(problem).optimal_solution()
    # Three lessons in two days must share one, and only R2 seats the year's 40 students.
    assert (best.cost, best.sections["Maths 1"][0].room) == (95, "R2")
    assert "falhas:95" in cli(stdin=cli("import", "s.fet").out).out


def test_a_weightless_min_days_still_allows_only_two_a_day(cli):
    problem = h.read_problem(save("s.fet", school(min_days(0, "false"))))
    assert problem.rules == (h.LessonsPerDay([h.Subject.section("Maths 1a")], 2),)


def test_nothing_is_dropped_silently(cli):
    odd = [
        rule("ActivityEndsStudentsDay", weight=weight, Activity_Id=1) for weight in (100, 100, 50)
    ]
    refused = cli(save("s.fet", school(*odd, mode="Terms")))
    assert refused.status == 2
    assert "ActivityEndsStudentsDay (2), the mode Terms (1)" in refused.err
    skipped = cli("s.fet", "--skip-unsupported")
    assert skipped.status == 0
    assert "unsupported soft constraints are left out: ActivityEndsStudentsDay (1)" in skipped.err


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (
            FULL.replace("<fet", '<!DOCTYPE fet [<!ENTITY a "b">]><fet'),
            "s.fet:2: XML entities are not allowed",
        ),
        (FULL[:500], "not well-formed XML"),
        (FULL.replace("6.8.5", "7.0.0"), "version '7.0.0' is not supported"),
        (FULL.replace("<Duration>1", "<Duration>one"), "has 'one' for a whole number"),
        (FULL.replace("<Room>Both", "<Room>R9"), "names the unknown room 'R9'"),
    ],
    ids=lambda value: value[-20:],
)
def test_bad_files(cli, text, message):
    status, _, err = cli(save("s.fet", text))
    assert status == 2
    assert message in err


@needs_fet
def test_fet_accepts_the_export_and_it_locks_our_timetable(cli):
    cli(save("s.fet", FULL), "s.sol")
    assert cli("export", "s.fet", "s.sol", "out.fet").status == 0
    assert against_fet.run_fet("out.fet", 60)[1] is not None
    assert cli("out.fet").out == load("s.sol")


@needs_fet
def test_a_virtual_room_holds_as_many_activities_as_its_real_rooms_allow(cli):
    together = rule("ActivitiesSameStartingTime", Number_of_Activities=2, Activity_Id=[1, 5])
    text = school(
        together,
        spaces=[rule("ActivityPreferredRoom", Activity_Id=n, Room="Both") for n in (1, 5)],
        real=[["R1", "R2"], ["R3", "R4"]],
    )
    assert cli(save("s.fet", text.replace("<Active>false", "<Active>true")), "s.sol").status == 0
    cli("export", "s.fet", "s.sol", "out.fet")
    assert against_fet.run_fet("out.fet", 60)[1] is not None


def targets():
    listing = SHARED / "fet-targets.tsv"
    if not (listing.exists() and FET_EXAMPLES.is_dir()):
        pytest.skip("FET's examples, or the list of those within our rules, are absent")
    rows = [line.split("\t") for line in load(listing).splitlines()[1:]]
    return [(FET_EXAMPLES / name, seconds) for name, _, seconds in rows]


def test_every_target_imports_whole():
    assert all(h.read_problem(path).sections for path, _ in targets())


@needs_fet
def test_we_and_fet_accept_each_other_on_its_quick_examples():
    for path in [path for path, seconds in targets() if seconds == "0.1"]:
        imported = FetImport(path.read_bytes(), path.name, skip_unsupported=False)
        theirs = list(against_fet.fet_lessons(imported, against_fet.run_fet(path, 60)[1]))
        solver = h.Solver(imported.problem)
        assert against_fet.fet_accepts(imported, solver.next_solution()), path.name
        assert solver.lower_bound <= checked_cost(imported.problem, theirs, "FET")
