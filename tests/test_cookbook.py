"""The cookbook is read from its pages, and must do what they say.

Each wish is stated again here as a plain predicate, which uses none of the product's rules.
"""

import random
import re
from collections import Counter
from itertools import islice, pairwise
from typing import NamedTuple

import pytest
from conftest import ROOT, load
from manual_pages import CODE, SHEET, rows_of, save_sheets

import horarios_sat as h

MON, TUE, WED, THU, FRI = DAYS = range(1, 6)
BELLS = [(7, 30), (8, 20), (9, 10), (10, 20), (11, 10), (13, 30), (14, 20)]
PERIODS = range(1, 8)
FIRST, BEFORE_RECESS, AFTER_RECESS, BEFORE_LUNCH, AFTER_LUNCH, LAST = 1, 3, 4, 5, 6, 7
CLASSES = ["6A", "7A"]


class Recipe(NamedTuple):
    """A part of a page: each sheet's rows, as dictionaries by column, and the record."""

    sheets: dict
    record: str


def recipe_in(text):
    sheets = {title: rows_of(table) for title, table in re.findall(SHEET, text)}
    return Recipe(sheets, "".join(code for kind, code in re.findall(CODE, text) if kind == "hor"))


def cookbook(page):
    """The school at the top of a page, and the text of each recipe by its title."""
    school, *parts = re.split(r"(?m)^### ", load(ROOT / "docs" / page))
    return recipe_in(school), dict(part.split("\n", 1) for part in parts)


SCHOOL, TEXTS = cookbook("cookbook.md")
RECIPES = {title: recipe_in(text) for title, text in TEXTS.items()}
COURSES = {f"{row['Disciplina']} {row['Turma']}": row for row in SCHOOL.sheets["Aulas"]}
TEACHERS = sorted({row["Professor"] for row in COURSES.values()})


def with_record(school, record):
    """The school's text and the record, which replaces any definition of the same name."""
    for name in re.findall(r"(?m)^('.*?'|\w+):\w+\(", record):
        school = re.sub(rf"(?m)^{re.escape(name)}:.*\n", "", school)
    return school + record


def with_rows(school, added):
    """The school's sheets and the rows, which replace any of the same class and subject."""
    sheets = {title: school.get(title, []) + added.get(title, []) for title in school | added}
    latest = {(row["Turma"], row["Disciplina"]): row for row in sheets["Aulas"]}
    return sheets | {"Aulas": list(latest.values())}


def school_with(recipe, form, folder):
    if form == "record":
        return h.parse_problem(with_record(SCHOOL.record, recipe.record))
    sheets = with_rows(SCHOOL.sheets, recipe.sheets)
    return h.read_problem(save_sheets(sheets, folder / "escola.xlsx"))


class Cell(NamedTuple):
    """One period of a lesson. `labels` are its course, room, class and teacher."""

    day: int
    period: int
    labels: set
    weeks: tuple


class Week:
    """A timetable, period by period. `who` is any label: a course, room, class or teacher."""

    def __init__(self, solution):
        self.cells = []
        for lesson in solution.lessons:
            row = COURSES.get(lesson.section, {})
            # The workbook calls the choir "Coral 6A + 7A", and the text file "Coral".
            course = lesson.section if row else lesson.section.split()[0]
            teachers = lesson.professors or [row.get("Professor")]
            labels = {course, lesson.room, row.get("Turma"), *teachers}
            for period, bell in enumerate(BELLS, 1):
                if lesson.start <= h.at(lesson.day, *bell) < lesson.end:
                    self.cells.append(Cell(lesson.day, period, labels, lesson.weeks or ()))

    def times(self, *who):
        return sorted(cell[:2] for cell in self.cells if cell.labels.intersection(who))

    def weeks(self, who):
        """The weeks of each of the lessons, where none stands for all."""
        return sorted(cell.weeks for cell in self.cells if who in cell.labels)

    def days(self, *who):
        return [day for day, _ in self.times(*who)]

    def periods(self, *who):
        return [period for _, period in self.times(*who)]

    def on(self, day, who):
        return [period for own, period in self.times(who) if own == day]

    def working_days(self, *people):
        """The periods of each person on each day that has any."""
        return [periods for who in people for day in DAYS if (periods := self.on(day, who))]

    def gaps(self, who):
        return sum(day[-1] - day[0] + 1 - len(day) for day in self.working_days(who))

    def back_to_back(self, who):
        """The times of the lessons that another follows at once, with no recess or lunch."""
        return [
            (day, period)
            for day, period in self.times(who)
            if period not in (BEFORE_RECESS, BEFORE_LUNCH) and period + 1 in self.on(day, who)
        ]


def all_different(items):
    return len(set(items)) == len(items)


def nobody_hurries_between_buildings(week):
    in_annexe = {
        (who, cell.day, cell.period): "Verde" in cell.labels
        for cell in week.cells
        for who in cell.labels
    }
    return all(
        in_annexe[who, day, period] == in_annexe[who, day, period + 1]
        for who in TEACHERS
        for day, period in week.back_to_back(who)
    )


# Whether a timetable grants the wish, for the recipes that keep the school's lessons as they are.
RULES = {
    "A day off": lambda w: FRI not in w.days("Ana"),
    "A free day, whichever it is": lambda w: len(set(w.days("Bruno"))) <= 4,
    "Only at certain times": lambda w: all(
        day in (TUE, THU) and period <= BEFORE_LUNCH for day, period in w.times("Carla")
    ),
    "No first periods": lambda w: FIRST not in w.periods("Davi"),
    "At most two afternoons": lambda w: (
        sum(day[-1] >= AFTER_LUNCH for day in w.working_days("Ana")) <= 2
    ),
    "Rest after a late day": lambda w: (
        not any(
            LAST in w.on(day, who) and FIRST in w.on(day + 1, who)
            for who in TEACHERS
            for day in DAYS
        )
    ),
    "No gaps for a teacher": lambda w: w.gaps("Bruno") == 0,
    "A limit on lessons a day": lambda w: all(len(day) <= 3 for day in w.working_days(*TEACHERS)),
    "No trip for one lesson": lambda w: all(len(day) >= 2 for day in w.working_days("Ana")),
    # Only before recess are there three periods in a row.
    "A pause after two lessons": lambda w: all(
        day[:3] != [1, 2, 3] for day in w.working_days(*TEACHERS)
    ),
    "Time for lunch": lambda w: (
        not any(BEFORE_LUNCH in day and AFTER_LUNCH in day for day in w.working_days("Bruno"))
    ),
    "First periods shared out": lambda w: all(w.periods(who).count(FIRST) <= 2 for who in TEACHERS),
    "No free periods for pupils": lambda w: all(
        day == list(PERIODS[: len(day)]) for day in w.working_days(*CLASSES)
    ),
    "Days of even length": lambda w: all(1 <= len(w.on(day, "6A")) <= 4 for day in DAYS),
    "An assembly": lambda w: (MON, FIRST) not in w.times(*CLASSES),
    "At most two a day": lambda w: max(Counter(w.days("Matemática 6A")).values()) <= 2,
    "Not on consecutive days": lambda w: all(
        later - day >= 2 for day, later in pairwise(w.days("Ed. Física 6A"))
    ),
    "No PE right after lunch": lambda w: (
        AFTER_LUNCH not in w.periods("Ed. Física 6A", "Ed. Física 7A")
    ),
    "A fixed lesson": lambda w: w.times("Arte 6A") == [(TUE, AFTER_RECESS), (THU, AFTER_RECESS)],
    "Not always at the same time": lambda w: all_different(w.periods("Matemática 7A")),
    "Always at the same time": lambda w: len(set(w.periods("Ciências 7A"))) == 1,
    "Two subjects on different days": lambda w: all_different(w.days("Arte 6A", "Ed. Física 6A")),
    "One lesson before another": lambda w: all(
        ours < theirs
        for ours, theirs in zip(w.times("Ciências 6A"), w.times("Ciências 7A"), strict=True)
    ),
    "Last in the day": lambda w: all(
        period == w.on(day, "7A")[-1] for day, period in w.times("Ed. Física 7A")
    ),
    "Two teachers together": lambda w: all_different(w.times("Arte 6A", "Ana")),
    "Classes in parallel": lambda w: w.times("Ciências 6A") == w.times("Ciências 7A"),
    "Never at the same time": lambda w: all_different(
        w.times("Arte 6A", "Ciências 6A", "Ciências 7A")
    ),
    "A room that is closed": lambda w: not {MON, TUE} & set(w.days("Quadra")),
    "Travel between buildings": nobody_hurries_between_buildings,
}
# The same, for the recipes that add lessons or change their lengths or rooms.
NEW_LESSONS = {
    "A double lesson": lambda w: (
        len(w.times("Português 7A")) == 4 and w.back_to_back("Português 7A")
    ),
    "A double before recess": lambda w: (
        w.periods("Arte 6A") == [2, BEFORE_RECESS] and len(set(w.days("Arte 6A"))) == 1
    ),
    "Two classes together": lambda w: (
        len(w.times("Coral")) == 1
        and all(all_different(w.times("Coral", who)) for who in ("6A", "7A", "Davi"))
    ),
    "A staff meeting": lambda w: (
        w.times("Reunião") in ([(WED, AFTER_LUNCH)], [(WED, LAST)])
        and all(all_different(w.times("Reunião", who)) for who in ("Ana", "Bruno", "Carla"))
    ),
    "Alternate weeks": lambda w: (
        (w.weeks("Arte"), w.weeks("Música")) == ([(1,)], [(2,)])
        and all(all_different(w.times(each, "7A")) for each in ("Arte", "Música"))
    ),
    "Once a fortnight": lambda w: w.weeks("Arte 6A") in ([(), (1,)], [(), (2,)]),
    "A class in halves": lambda w: all(
        len(w.times(each)) == 2 and all_different(w.times(each, "7A"))
        for each in ("Francês", "Alemão")
    ),
    "A laboratory": lambda w: (
        w.times("Lab") == w.times("Ciências 6A", "Ciências 7A") and all_different(w.times("Lab"))
    ),
}
# This recipe allows more than the plain school does, and so has a test of its own.
CHOICE = "Either of two teachers"
# What a timetable should be charged, for the recipes that are preferences.
PRICES = {
    "A preference": lambda w: 3 * sum(period >= AFTER_LUNCH for period in w.periods("Eva")),
    "Gaps shared fairly": lambda w: sum(2 * w.gaps(who) ** 2 for who in TEACHERS),
}


def is_granted(title, solution):
    week = Week(solution)
    if title in PRICES:
        return PRICES[title](week) == 0
    return bool((RULES | NEW_LESSONS)[title](week))


def drawn_timetable(seed):
    """The school's lessons at random times, with no clash of a class, teacher or room."""
    chance, busy, lessons = random.Random(seed), set(), []
    for name, row in COURSES.items():
        needs = [row["Turma"], row["Professor"], row["Local"]]
        free = [
            (day, bell)
            for day in DAYS
            for bell in BELLS
            if not any((who, day, bell) in busy for who in needs)
        ]
        for day, bell in chance.sample(free, int(row["Aulas"])):
            busy.update((who, day, bell) for who in needs)
            lessons.append(h.Placement(name, h.at(day, *bell), 50, row["Local"]))
    return h.Solution.of(lessons)


@pytest.fixture(scope="module")
def timetables():
    return [drawn_timetable(seed) for seed in range(100)]


@pytest.fixture(scope="module")
def plain_school(tmp_path_factory):
    folder = tmp_path_factory.mktemp("school")
    return {form: school_with(Recipe({}, ""), form, folder) for form in ("record", "row")}


FORMS = [(title, "record") for title in RECIPES]
FORMS += [(title, "row") for title, recipe in RECIPES.items() if recipe.sheets]


@pytest.mark.parametrize(("title", "form"), [each for each in FORMS if each[0] != CHOICE])
def test_a_recipe_grants_its_wish_and_is_needed(title, form, plain_school, timetables, tmp_path):
    problem = school_with(RECIPES[title], form, tmp_path)
    assert not problem.warnings
    solver = h.Solver(problem, jobs=1)
    # A must holds in every timetable, so the first will do. A preference needs the best.
    found = solver.optimal_solution() if title in PRICES else solver.next_solution()
    solver.close()
    assert is_granted(title, found)

    breaking = list(islice((each for each in timetables if not is_granted(title, each)), 3))
    assert breaking
    for timetable in breaking:
        without, verdict = h.check(plain_school[form], timetable), h.check(problem, timetable)
        assert not without.faults
        if title in PRICES:
            assert not verdict.faults
            assert verdict.cost - without.cost == PRICES[title](Week(timetable))
        else:
            assert verdict.faults

    # Nor does a rule ask for more than the wish.
    if title in RULES:
        for timetable in islice((each for each in timetables if is_granted(title, each)), 15):
            assert not h.check(problem, timetable).faults


@pytest.mark.parametrize("form", ["record", "row"])
def test_either_teacher_may_take_the_class_but_all_of_it(form, timetables, tmp_path):
    problem = school_with(RECIPES[CHOICE], form, tmp_path)
    timetable = next(e for e in timetables if all_different(Week(e).times("Carla", "Fábio")))

    def faults(*teachers):
        others = [each for each in timetable.lessons if each.section != "Ciências 7A"]
        science = zip(timetable.sections["Ciências 7A"], teachers, strict=True)
        taught = [each._replace(professors=[name]) for each, name in science]
        return h.check(problem, h.Solution.of(others + taught)).faults

    assert faults("Carla", "Carla", "Carla") == faults("Fábio", "Fábio", "Fábio") == ()
    assert faults("Carla", "Fábio", "Carla")
    assert faults("Ana", "Ana", "Ana")


@pytest.mark.parametrize(("name", "cost"), [("atribuicao.hor", 10), ("quinzena.hor", 0)])
def test_the_examples_that_the_recipes_point_to_are_solved(name, cost):
    problem = h.read_problem(ROOT / "examples" / name)
    assert not problem.warnings
    assert h.Solver(problem).optimal_solution().cost == cost


@pytest.mark.parametrize("title", [title for title in RECIPES if not RECIPES[title].sheets])
def test_what_no_row_says_can_be_added_to_the_imported_workbook(title, plain_school, timetables):
    imported = h.format_problem(plain_school["row"])
    if title == "Travel between buildings":
        # This recipe tells the reader to give the rooms their buildings.
        imported = with_record(imported, "".join(re.findall(r".*:sala\(.*\n", SCHOOL.record)))
    problem = h.parse_problem(imported + RECIPES[title].record)
    breaking = next(each for each in timetables if not is_granted(title, each))
    assert h.check(problem, breaking).faults


def weighted(recipe):
    """The recipe with a weight on each rule's record and on each row of Limites."""
    rows = [row | {"Peso": "7"} for row in recipe.sheets.get("Limites", [])]
    return Recipe({"Limites": rows}, recipe.record.replace(")\n", " peso:7)\n"))


@pytest.mark.parametrize(
    ("title", "form"),
    [
        (title, form)
        for title, form in FORMS
        if title in RULES and ":turma(" not in RECIPES[title].record
        if form == "record" or "Limites" in RECIPES[title].sheets
    ],
)
def test_a_weight_makes_a_preference_of_a_must(title, form, plain_school, timetables, tmp_path):
    breaking = next(each for each in timetables if not is_granted(title, each))
    verdict = h.check(school_with(weighted(RECIPES[title]), form, tmp_path), breaking)
    assert not verdict.faults
    assert verdict.cost >= h.check(plain_school[form], breaking).cost + 7


def test_every_recipe_has_a_wish_a_record_and_a_predicate():
    assert sorted(RECIPES) == sorted([*RULES, *NEW_LESSONS, *PRICES, CHOICE])
    for title, text in TEXTS.items():
        assert text.startswith("\n> ")
        assert RECIPES[title].record
        assert bool(RECIPES[title].sheets) != ("The workbook cannot say this." in text)


def test_the_portuguese_cookbook_has_the_same_school_and_recipes():
    school, texts = cookbook("receitas.md")
    assert school == SCHOOL
    assert [recipe_in(text) for text in texts.values()] == list(RECIPES.values())


@pytest.mark.parametrize("page", ["cookbook.md", "receitas.md"])
def test_the_contents_list_every_recipe(page):
    listed = re.findall(r"(?m)^  - \[(.*)\]\(#(.*)\)", load(ROOT / "docs" / page))
    assert listed == [
        (title, re.sub(r"[^\w -]", "", title.lower()).replace(" ", "-"))
        for title in cookbook(page)[1]
    ]


@pytest.mark.parametrize("page", ["cookbook.md", "receitas.md"])
def test_the_records_quoted_in_passing_can_be_solved(page):
    records = re.findall(r"`(\w+\(.*?\))`", load(ROOT / "docs" / page))
    assert records
    assert h.Solver(h.parse_problem(SCHOOL.record + "\n".join(records)), jobs=1).next_solution()
