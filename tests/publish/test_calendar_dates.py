"""The dates of a calendar's events, found by expanding their rules as a calendar program does."""

from pathlib import Path

import icalendar
import pytest
from conftest import load, save
from dateutil.rrule import rrulestr

SPRING = ("--from", "2027-03-01", "--until", "2027-04-30")


def starts_of(event):
    rule = rrulestr(event["rrule"].to_ical().decode(), dtstart=event.start)
    skipped = [each.dt for each in event["exdate"].dts] if "exdate" in event else []
    assert set(skipped) <= set(rule)
    return [each for each in rule if each not in skipped]


def days_of(event):
    return " ".join(f"{each.day}/{each.month}" for each in starts_of(event))


def problem(settings, weeks="", day=1):
    return f"{settings} t:turma(prof:ana {weeks} aulas:aula(dur:50 hor:{day}#8#0))"


@pytest.fixture
def events(cli, system_zone):
    """Exports the problem's timetable over the last calendar, in a zone that has summer time."""
    system_zone("Europe/Lisbon")

    def export(text, *options):
        assert cli(save("p.hor", text), "p.sol").status == 0
        assert cli("export", "p.hor", "p.sol", "c.ics", *options).status == 0
        return icalendar.Calendar.from_ical(Path("c.ics").read_bytes()).events

    return export


@pytest.mark.parametrize(
    ("settings", "weeks", "first", "interval", "days"),
    [
        ("dias:5 semanas:2", "[1]", "2027-03-01", 2, "1/3 15/3 29/3 12/4 26/4"),
        ("dias:5 semanas:2", "[2]", "2027-03-03", 2, "8/3 22/3 5/4 19/4"),
        ("dias:5 semanas:2", "[1]", "2027-03-03", 2, "15/3 29/3 12/4 26/4"),
        ("dias:1 semanas:4", "[1 3]", "2027-03-01", 2, "1/3 15/3 29/3 12/4 26/4"),
        ("dias:5 semanas:3", "[1 3]", "2027-03-01", 1, "1/3 15/3 22/3 5/4 12/4 26/4"),
        ("dias:5 semanas:16", "1..4", "2027-03-01", 1, "1/3 8/3 15/3 22/3"),
        ("dias:10 semanas:2", "[2]", "2027-03-01", 4, "15/3 12/4"),
        ("dias:[Sun Mon] semanas:2", "[1]", "2027-03-07", 2, "7/3 21/3 4/4 18/4"),
        ("dias:[Sun Mon] semanas:2", "[2]", "2027-03-08", 2, "14/3 28/3 11/4 25/4"),
        ("dias:5 semanas:4 inicio:'2027-03-08'", "[1 3]", "2027-03-01", 2, "8/3 22/3"),
        ("dias:5 semanas:4 inicio:'2027-03-08'", "1..4", "2027-03-20", 1, "22/3 29/3"),
        ("dias:5 semanas:3 inicio:'2027-03-10'", "1..3", "2027-03-01", 1, "15/3 22/3"),
        ("dias:[x y] semanas:2 inicio:'2027-03-10'", "1..2", "2027-03-01", 1, "10/3 17/3"),
    ],
)
def test_events_fall_in_their_weeks(events, settings, weeks, first, interval, days):
    text = problem(settings, f"semanas:{weeks}")
    (event,) = events(text, "--from", first, "--until", "2027-04-30")
    assert (days_of(event), event["rrule"].get("interval", [1])) == (days, [interval])
    assert {each.hour for each in starts_of(event)} == {8}


def test_weeks_that_have_dates_need_no_term(events):
    text = """dias:5 semanas:18 inicio:'2027-03-01' s1:sala() s2:sala()
    c0:turma(prof:ana semanas:1..9 aulas:aula(dur:50 hor:qua#8:00) salas:[s1] outrasSalas:[s2])
    c1:turma(prof:umDe(ana) semanas:10..18 aulas:aula(dur:50 hor:qua#8:00))"""
    early, late = events(text, "--prof", "ana")
    assert days_of(early) == "3/3 10/3 17/3 24/3 31/3 7/4 14/4 21/4 28/4"
    assert days_of(late) == "5/5 12/5 19/5 26/5 2/6 9/6 16/6 23/6 30/6"
    assert (early["location"], late["description"]) == ("s1, s2", "ana")


@pytest.mark.parametrize(
    ("zone", "written"),
    [
        ("Europe/Lisbon", "EXDATE;TZID=Europe/Lisbon:20270301T080000,"),
        ("UTC", "EXDATE:20270301T080000Z,"),
        (None, "EXDATE:20270301T080000,"),
    ],
)
def test_holidays_are_left_out_even_on_the_first_day(events, system_zone, zone, written):
    system_zone(zone)
    holidays = ("--holidays", "01/03/2027,2027-03-09", "--holidays", "22.03.2027..2027-04-05")
    (event,) = events(problem("dias:5"), *SPRING, *holidays)
    assert days_of(event) == "8/3 15/3 12/4 19/4 26/4"
    assert written in load("c.ics")


@pytest.mark.parametrize(
    ("holidays", "cause"),
    [
        ("easter", "'easter' is not a date"),
        ("2027-02-30", "'2027-02-30' is not a date"),
        ("2027-04-05..", "is not a range of dates"),
        ("2027-04-05..2027-04-01", "ends before it begins"),
        ("2027-04-05..9999-01-01", "is not from 1970 to 2200"),
    ],
)
def test_nonsense_for_holidays_is_refused(cli, holidays, cause):
    status, _, err = cli("export", "p.hor", "p.sol", "c.ics", *SPRING, "--holidays", holidays)
    assert status == 2 and "--holidays" in err and cause in err


def test_an_event_keeps_its_uid_when_its_weeks_or_holidays_change(events):
    versions = [
        events(problem("dias:5 semanas:2", weeks), *SPRING, "--holidays", holidays)[0]
        for weeks, holidays in [
            ("", "2027-03-09"),
            ("", "2027-03-08"),
            ("", "2027-03-08"),
            ("semanas:[2]", "2027-03-08"),
            ("semanas:[2]", "2027-03-09"),
        ]
    ]
    assert len({each["uid"] for each in versions}) == 1
    assert [each["sequence"] for each in versions] == [0, 1, 1, 2, 3]


def test_of_two_lessons_at_one_time_the_one_that_stays_keeps_its_uid(events):
    text = """dias:5 semanas:2
    t:turma(aulas:[aula(dur:50 hor:{}#8#0 semanas:[1]) aula(dur:50 hor:1#8#0 semanas:[2])])"""
    _, second = events(text.format(1), *SPRING)
    stayed, moved = events(text.format(3), *SPRING)
    assert (stayed["uid"], stayed["sequence"], moved["sequence"]) == (second["uid"], 0, 1)


def test_a_section_that_changes_hands_is_cancelled_for_its_old_professor(events):
    text = """dias:1 t:turma(prof:umDe(ana rui) aulas:aula(dur:50 hor:1#8#0))
    restr(prof:{} impossiveis:[1#0#24])"""
    (had,) = events(text.format("rui"), *SPRING, "--prof", "ana")
    (lost,) = events(text.format("ana"), *SPRING, "--prof", "ana")
    assert (lost["uid"], lost["status"], lost["sequence"]) == (had["uid"], "CANCELLED", 1)


def test_professors_who_share_a_section_share_no_uid(events):
    text = "dias:2 t:turma(aulas:[aula(dur:50 hor:1#8#0 prof:ana) aula(dur:50 hor:2#8#0 prof:rui)])"
    (anas,), (ruis,) = (events(text, *SPRING, "--prof", name) for name in ("ana", "rui"))
    assert (anas.start.day, ruis.start.day) == (1, 2) and anas["uid"] != ruis["uid"]


def test_a_class_loses_the_events_of_a_part_that_is_gone(events):
    text = """dias:2 t:turma(aulas:aula(dur:50 hor:1#8#0)) u:turma(aulas:aula(dur:50 hor:2#8#0))
    c:grupo([t]) half:grupo({} parteDe:c divisao:d)"""
    events(text.format("[u]"), *SPRING, "--grupo", "c")
    found = events(text.format("nil"), *SPRING, "--grupo", "c")
    assert {each["summary"]: each.get("status") for each in found} == {"t": None, "u": "CANCELLED"}
