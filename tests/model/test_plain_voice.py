"""The app's plain voice has no record words, in either language, and changes no file."""

import re
from dataclasses import replace
from itertools import islice
from pathlib import Path
from random import Random
from string import Formatter

import brute
import drawn
import pytest
from babel.messages.extract import extract_from_dir
from babel.messages.pofile import read_po
from conftest import ROOT

import horarios_sat as h
from horarios_sat.analysis.descriptions import describe
from horarios_sat.analysis.moves import Mover
from horarios_sat.analysis.outcomes import MoveChecker
from horarios_sat.model.contractions import contracted
from horarios_sat.model.language import (
    LANGUAGES,
    LOCALE_FOLDER,
    PLAIN_DOMAIN,
    plain_catalogue,
    speaking,
    speaking_plainly,
)
from horarios_sat.problem.identification import identify
from horarios_sat.reports.sentences import change_text, explanation_lines, price_lines, unmet_text
from horarios_sat.rules.registry import all_rules
from horarios_sat.rules.weekly import breaches_of

# Records' words that are no words of either language, and then those that are Portuguese.
JARGON = r"prof|falhas|excesso|hor|seg|qua|qui|sex|dur|dist|predios?|divisao|periodo|quadratico"
PORTUGUESE = (
    r"turmas?|grupos?|peso|salas?|aulas?|disciplinas?|etiqueta|carga|cada|vezes|semanas|dias|ter"
    r"|papel|vale|soma|turno|professors?"
)
CAMEL_CASE = r"(?!iCal|aSc)[a-z]+[A-Z]\w+"
RECORD_WORDS = {
    "en": re.compile(rf"\b({JARGON}|{PORTUGUESE}|{CAMEL_CASE})\b|[a-z]\.\.[a-z]|--[a-z]"),
    "pt": re.compile(rf"\b({JARGON}|{CAMEL_CASE})\b|[a-z]\.\.[a-z]|--[a-z]"),
}
# The app never shows these: they are about a command's flags, or a call of the library.
NOT_IN_THE_APP = re.compile(r"^(cli|dumps|search)/|^api")
ABOUT_A_FLAG = re.compile(r"^--")
# Whoever wrote a .hor by hand is shown how its records are spelt.
SHOWS_SYNTAX = re.compile(r"\(\.\.\.\)|\d#\d|dias:5|\.hor\b")


@pytest.fixture(params=LANGUAGES)
def language(request):
    with speaking(request.param), speaking_plainly():
        yield request.param


@pytest.fixture(scope="module")
def messages():
    """Each message, or pair of singular and plural, with the file that it is in."""
    keywords = {"tr": None, "marked": None, "plural": (1, 2), "forms": (1, 2)}
    found = extract_from_dir(ROOT / "horarios_sat", keywords=keywords)
    return [(Path(file).as_posix(), message) for file, _, message, _, _ in found]


def reworded(language, message):
    if isinstance(message, str):
        return [plain_catalogue(language).gettext(message)]
    return [plain_catalogue(language).ngettext(*message, n) for n in (1, 2)]


def places(text):
    return {name for _, name, _, _ in Formatter().parse(text) if name}


def with_record_words(language, texts):
    return sorted({text for text in texts if RECORD_WORDS[language].search(text)})


def test_each_rewording_is_of_a_message_and_is_compiled(language, messages):
    known = {message for _, message in messages}
    with Path(LOCALE_FOLDER, language, "LC_MESSAGES", f"{PLAIN_DOMAIN}.po").open("rb") as file:
        rewordings = [each for each in read_po(file) if each.id]
    assert [each.id for each in rewordings if each.id not in known] == []
    for each in rewordings:
        texts = list(each.string) if each.pluralizable else [each.string]
        assert reworded(language, each.id) == texts, "run make messages"
        assert places("".join(texts)) <= places("".join(each.id))


def test_no_message_that_the_app_can_show_has_a_record_word(language, messages):
    texts = [
        re.sub(r"\{.*?\}", "…", text)
        for file, message in messages
        for text in reworded(language, message)
        if not (NOT_IN_THE_APP.match(file) or ABOUT_A_FLAG.match(text) or SHOWS_SYNTAX.search(text))
    ]
    assert with_record_words(language, texts) == []


def sentences_about(problem, timetable):
    verdict = h.check(problem, timetable)
    for each in (*problem.sections, *problem.groups, *problem.rules):
        yield describe(each, problem)
    yield from (fault.message for fault in verdict.faults)
    yield from (unmet_text(problem, each) for each in verdict.solution.violations)
    mover = Mover(problem, verdict.solution)
    for lesson in verdict.solution.lessons[:1]:
        for start in mover.starts(lesson):
            outcome = MoveChecker(mover).outcome(mover.move(lesson, start))
            yield from outcome.obstacles
            yield from (change_text(problem, each) for each in outcome.changes)


def broken_timetable(kind, is_soft):
    """A problem with a rule of this kind, and a timetable that breaks that rule."""
    for seed in range(200):
        problem = drawn.random_problem(Random(seed), [kind], soft=is_soft, most_timetables=100)
        problem = replace(problem, rules=[each for each in problem.rules if type(each) is kind])
        for lessons in islice(brute.timetables(problem), 0, None, 7):
            agenda, _ = identify(problem, timetable := h.Solution.of(lessons))
            if any(any(breaches_of(rule, agenda)) for rule in problem.rules):
                return problem, timetable
    raise AssertionError(f"no timetable breaks {kind.keyword}")


@pytest.mark.parametrize("is_soft", [False, True])
def test_nothing_said_of_any_rule_has_a_record_word(is_soft):
    cases = [broken_timetable(kind, is_soft) for kind in all_rules().values()]
    for language in LANGUAGES:
        with speaking(language), speaking_plainly():
            texts = [text for case in cases for text in sentences_about(*case)]
        assert with_record_words(language, texts) == []


def test_an_explanation_has_no_record_word(language):
    problem = h.read_problem(ROOT / "examples" / "impossivel.hor")
    lines = [line.split(".hor:")[-1] for line in explanation_lines(problem, h.explain(problem))]
    assert len(lines) > 3
    assert with_record_words(language, lines) == []


SCHOOL = """dias:2
a:periodo(7:00#7:50 turno:m) b:periodo(7:50#8:40 turno:m) c:periodo(8:40#9:30 turno:m)
d:periodo(9:30#10:20 turno:m) e:periodo(10:20#11:10 turno:m)
'Arte 6A':turma(disciplina:Arte prof:Marcos aulas:1 salas:nil)
'Arte 7B':turma(disciplina:Arte prof:Marcos aulas:1 salas:nil)
'6A':grupo(['Arte 6A']) '7B':grupo(['Arte 7B'])
poucasJanelas(prof:todos max:0 peso:1)
restr(prof:Marcos impossiveis:[ter#7:00#8:40])"""
TIMETABLE = h.Solution.of([h.Placement("Arte 6A", 420, 50), h.Placement("Arte 7B", 620, 50)])


@speaking_plainly()
def test_a_preference_is_told_as_what_happened_and_a_move_as_what_would():
    problem = h.parse_problem(SCHOOL)
    solution = h.check(problem, TIMETABLE).solution
    assert [unmet_text(problem, each) for each in solution.violations] == [
        "Marcos has 3 gaps in the week (wanted: none). Cost 9."
    ]
    mover, lesson = Mover(problem, solution), solution.lessons[0]

    def told(start):
        outcome = MoveChecker(mover).outcome(mover.move(lesson, start))
        return [*outcome.obstacles, *(change_text(problem, each) for each in outcome.changes)]

    assert told(470) == ["-5: Marcos would have 2 gaps in the week instead of 3."]
    assert told(570) == ["-9: Marcos would no longer have 3 gaps in the week (wanted: none)."]
    assert told(620) == ["Marcos already teaches Arte 7B then"]
    assert told(h.at(2, 7)) == ["Marcos is not available then"]


@speaking_plainly()
def test_a_price_says_what_is_wanted_and_what_would_change():
    problem = h.parse_problem(SCHOOL)
    wish, total, change = price_lines(problem, h.price_violations(problem, TIMETABLE), 9)
    assert wish.startswith("Wanted: Marcos has no gaps")
    assert "from 9 to 0" in total
    assert change.strip() == "-9: Marcos would no longer have 3 gaps in the week (wanted: none)."


@speaking_plainly()
def test_a_gain_names_the_lesson_that_leaves_an_unwanted_time():
    problem = h.parse_problem(
        f"{SCHOOL} pref(prof:Marcos indesejados:[seg#7:00#12:00] peso:30 cada:1)"
    )
    solution = h.check(problem, TIMETABLE).solution
    mover = Mover(problem, solution)
    outcome = MoveChecker(mover).outcome(mover.move(solution.lessons[0], h.at(2, 9, 30)))
    assert change_text(problem, outcome.changes[0]) == (
        "-30: Marcos would no longer have Arte 6A on Monday 7:00-7:50 (wanted: no lessons then)."
    )


def test_days_are_named_in_full_only_in_the_plain_voice():
    closed = h.Unavailable(h.Subject.group("6A"), [(h.at(1, 0), h.at(3, 24))])
    assert closed.describe() == "grupo 6A cannot have lessons on seg..qua"
    with speaking_plainly():
        assert closed.describe() == "class 6A cannot have lessons on Monday to Wednesday"


@pytest.mark.parametrize(
    ("template", "value", "expected"),
    [
        ("em {x}", "sexta 7:00", "na {x}"),
        ("em {x}", "sábado", "no {x}"),
        ("em {x}", "segunda a quarta", "de {x}"),
        ("em {x}", "Laboratório", "em {x}"),
        ("de {x}", "turma 6º A", "da {x}"),
        ("troca de {x}", "sala", "troca de {x}"),
        ("de {x}", "Ana", "de {x}"),
    ],
)
def test_a_portuguese_preposition_fits_the_word_after_it(template, value, expected):
    assert contracted(template, {"x": value}) == expected


@pytest.mark.parametrize(
    "file", ["examples/quinzena.hor", "tests/formats/sheets/files/escola.xlsx"]
)
def test_the_voice_does_not_change_a_written_problem(language, file):
    plainly = h.format_problem(h.read_problem(ROOT / file))
    with speaking_plainly(False):
        assert h.format_problem(h.read_problem(ROOT / file)) == plainly
