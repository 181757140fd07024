"""A school is entered from nothing and lives through a term, in the page alone."""

import calendar
from collections import Counter
from datetime import date

import pytest
from browsers import ChromiumUser, FirefoxUser, firefox_session
from conftest import load

import horarios_sat as h
from benchmarks.browser import running_app

CLASSES = ["6A", "6B", "7A", "7B", "8A", "8B"]
# Each subject's lessons a week, and its teachers for the first three classes and for the others.
SUBJECTS = {
    "Maths": (4, "Ana", "Bia"),
    "Reading": (4, "Caio", "Davi"),
    "Science": (3, "Eva", "Gil"),
    "History": (2, "Hugo", "Iara"),
    "Art": (1, "<b>Lia</b>", "=Rui"),
}
PASTE = """text => {
  const event = new ClipboardEvent("paste", { clipboardData: new DataTransfer(), bubbles: true });
  event.clipboardData.setData("text/plain", text);
  document.activeElement.dispatchEvent(event);
}"""
FRIDAY = 5


@pytest.fixture(params=["chromium", "firefox"])
def user(request, cli, tmp_path_factory):
    if request.param == "chromium":
        yield ChromiumUser(request.getfixturevalue("page"))
        return
    folder, downloads = map(tmp_path_factory.mktemp, ("firefox", "downloads"))
    with firefox_session(folder, downloads) as firefox:
        yield FirefoxUser(firefox, downloads)


class Coordinator:
    """Does in the page what a term calls for, and looks at the school through the saved file."""

    def __init__(self, user):
        self.user = user
        self.pin = None

    def table(self, place):
        """It goes by way of the timetable, so that the table opens afresh."""
        self.user.click("#place-timetable")
        self.user.wait("#panel:empty")
        self.user.click(f"#place-{place}")
        self.user.wait(f"[data-table={place}][aria-busy=false]")

    def cell(self, place, row, column):
        self.table(place)
        self.user.click("#table-filter")
        self.user.type(row)
        self.user.click(f"[data-name='{row}'] [data-column={column}]")

    def add_lessons(self, text, last_row):
        self.table("lessons")
        self.user.click("#table-filter")
        self.user.type("no such row")
        self.user.click("[data-new] [data-column]")
        self.user.type(text)
        self.user.wait(f"[aria-busy=false] [data-name='{last_row}']")

    def answer(self, button, text):
        self.user.click(button)
        self.user.wait("dialog[open] [name=answer]:focus")
        self.user.type(f"{text}\n")
        self.user.wait("#cell:focus")

    def accept_any_repair(self):
        """Gives the lessons that changed their time, once the timetable is whole and valid."""
        self.user.wait("body:not(:has([aria-busy=true]))[data-state=solved]")
        if self.user.texts("#proposal"):
            self.user.click("[data-action=accept]")
            self.user.wait("[data-state=solved] #side:not(:has(#proposal))")
        before = self.times
        self.save()
        assert self.verdict.faults == () == self.verdict.solution.left_out
        assert self.pin in self.times and "fixa(" in self.text
        return before - self.times

    def save(self):
        self.path = self.user.download("#save")
        self.text = load(self.path)
        self.problem = h.parse_problem(self.text)
        self.verdict = h.check(self.problem, h.parse_solution(self.text))
        self.sections = self.verdict.solution.sections
        self.times = {each[:2] for each in self.verdict.solution.lessons}
        assert self.user.texts("#cost") == [str(self.verdict.cost)]

    def days_of(self, teacher):
        names = self.problem.sections_of(h.Subject.professor(teacher))
        return Counter(lesson.day for name in names for lesson in self.sections[name])


def enter_the_school(user, school):
    user.click("#new-school")
    user.click("#panel input")
    user.run("() => document.activeElement.select()")
    user.type("Escola Aurora\n")
    school.table("classes")
    user.click("[data-new] [data-column]")
    user.type("".join(f"{name}\n" for name in CLASSES))
    user.wait("[aria-busy=false] [data-name='8B']")
    school.table("lessons")
    user.click("[data-new] [data-column]")
    rows = [
        f"{name}\t{subject}\t{teachers[index > 2]}\t{count}"
        for index, name in enumerate(CLASSES)
        for subject, (count, *teachers) in SUBJECTS.items()
    ]
    user.type(f"{rows[0]}\n")
    user.run(PASTE, "\r\n".join(rows[1:]))
    user.wait("[aria-busy=false] [data-name^=Art]")
    user.click("#run:enabled")
    user.wait("[data-state=solved] .lesson")
    user.click(".lesson[data-turma='Science 6A'] .pin")
    user.wait("[data-pinned]")
    pinned = (
        "() => { const it = document.querySelector('[data-pinned]'); return +it.dataset.start }"
    )
    school.pin = "Science 6A", user.run(pinned)
    school.save()
    assert (len(school.problem.groups), len(school.problem.professors)) == (6, 10)
    assert len(school.times) == 6 * 14
    pages = user.printed()
    assert len(pages) == 6
    for name, text in zip(CLASSES, pages, strict=True):
        assert all(each in text for each in (name, "Escola Aurora", date.today().isoformat()))
    assert "<b>Lia</b>" in pages[0]


def staff_and_classes_change(user, school):
    school.cell("teachers", "Hugo", "name")
    school.answer("#table-replace", "Olga")
    assert school.accept_any_repair() == set()
    assert "Hugo" not in school.problem.professors and school.days_of("Olga").total() == 6

    school.cell("classes", "6A", "name")
    school.answer("#table-copy", "6C")
    assert school.accept_any_repair() == set()
    assert len(school.problem.sections_of(h.Subject.group("6C"))) == len(SUBJECTS)

    school.cell("lessons", "History 8A", "lessons")
    user.type("3\n")
    assert school.accept_any_repair() == set()
    assert len(school.sections["History 8A"]) == 3


def a_teacher_loses_fridays(user, school):
    user.click("#place-versions")
    user.click("#version-name")
    user.type("March")
    user.click("#publish")
    user.wait("#version-list .status")
    teacher = max(("Bia", "Davi", "Gil"), key=lambda each: school.days_of(each)[FRIDAY])
    lost = school.days_of(teacher)[FRIDAY]
    user.click("#place-availability")
    user.click(".availability [type=search]")
    user.type(teacher)
    user.wait(".availability li:only-child")
    user.type("\n")
    user.wait_for_text(".availability h3", teacher)
    user.click(f".paint-grid [data-row='-1'][data-column='{FRIDAY - 1}']")
    user.wait("#proposal")
    moved = school.accept_any_repair()
    assert 0 < lost <= len(moved) <= 2 * lost and school.days_of(teacher)[FRIDAY] == 0
    user.click("#place-versions")
    user.wait(f"[data-reader='{teacher}']")
    affected = {name for section, _ in moved for name in school.problem.section(section).professors}
    told = set(user.texts("[data-reader] h2 span"))
    assert told & set(school.problem.professors) == affected
    assert len(user.printed()) >= len(told)


def meetings_weeks_and_parts_come(user, school):
    school.add_lessons("\tPlanning\tAna + Bia + Eva\t1\n", "Planning")
    school.accept_any_repair()
    assert school.problem.section("Planning").professors == ("Ana", "Bia", "Eva")

    school.cell("lessons", "Art 7B", "weeks")
    user.type("A\n")
    school.add_lessons("7B\tMusic\tZeca\t1\t\t\tB\n", "Music 7B")
    assert school.accept_any_repair() == set()
    assert [school.sections[each][0].weeks for each in ("Art 7B", "Music 7B")] == [(1,), (2,)]

    school.cell("classes", "8B", "name")
    user.click("#table-divide")
    user.wait("[aria-busy=false] [data-name='8B (2)']")
    school.add_lessons("8B (1)\tFrench\tVera\t2\n8B (2)\tGerman\tUrs\t2\n", "German 8B (2)")
    school.accept_any_repair()
    assert [each.part_of for each in school.problem.groups if each.division] == [("8B",)] * 2


def cover_is_found_and_versions_are_compared(user, school):
    day, lessons = school.days_of("Ana").most_common(1)[0]
    user.click("#place-cover")
    user.choose("#cover-day", calendar.day_name[day - 1])
    user.click("#absent [value=Ana]")
    user.click(".vacancy .offer input")
    user.wait("#cover-sheet tbody b:not(:empty)")
    substitute, *others = user.texts("#cover-sheet tbody b")
    assert (1 + len(others), substitute in school.problem.professors) == (lessons, True)
    assert substitute in user.printed()[0]

    user.click("#place-versions")
    user.click("#version-name")
    user.type("April")
    user.click("#save-version")
    user.choose("#new", "April")
    assert user.texts("#old [selected], #new [selected]") == ["March", "April"]
    assert {"Zeca", "Vera", "8B"} <= set(user.texts("[data-reader] h2 span"))
    school.save()


def test_a_school_is_entered_and_lives_through_a_term(user):
    school = Coordinator(user)
    with running_app("work") as address:
        user.go(address)
        enter_the_school(user, school)
        staff_and_classes_change(user, school)
        a_teacher_loses_fridays(user, school)
        meetings_weeks_and_parts_come(user, school)
        cover_is_found_and_versions_are_compared(user, school)
        user.go("about:blank")
    with running_app("empty") as address:
        user.go(address)
        user.give(school.path)
        user.wait("[data-state=solved] [data-pinned]")
        assert load(user.download("#save")) == school.text
        user.go("about:blank")
