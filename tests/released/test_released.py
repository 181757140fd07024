"""Programs and files made for a release keep working. `released/` is as that release wrote it."""

import json

import pytest
import surface
from conftest import ROOT, load, save

import horarios_sat as h
from horarios_sat.problem.proof import fingerprint

RELEASED = ROOT / "tests" / "released"
FORMAT_1 = RELEASED / "format1"
FORMAT_2 = RELEASED / "format2"
every_release = pytest.mark.parametrize("release", [FORMAT_1, FORMAT_2], ids=lambda p: p.name)


@every_release
def test_names_and_arguments_stay_and_new_arguments_are_optional(release):
    today = surface.library()
    for name, old in json.loads(load(release / "surface.json")).items():
        if not name.startswith("horarios-sat "):
            new = today[name]
            assert (new is None) == (old is None), name
            positional = [each for each in old or () if each[1] != "KEYWORD_ONLY"]
            assert (new or [])[: len(positional)] == positional, name
            assert all(each in new for each in old or ()), name
            assert all(each[2] is not None for each in new or () if each not in old), name


@every_release
def test_commands_and_flags_stay(release):
    for name, old in json.loads(load(release / "surface.json")).items():
        if name.startswith("horarios-sat "):
            assert set(old) <= set(surface.flags(name.split()[1])), name


def keys(value, path=""):
    if isinstance(value, list):
        return {key for each in value for key in keys(each, path)}
    if isinstance(value, dict):
        return {key for name, each in value.items() for key in keys(each, f"{path}{name}.")} | {
            path + name for name in value
        }
    return set()


ONE = "dias:2 t:turma(prof:ana aulas:aula(dur:50 hor:1..2#8:00))\n"
WISH = "pref(prof:ana indesejados:[1#0#24])"
SQUARED_WISH = "pref(prof:ana indesejados:[1#0#24] peso:2 cada:1 quadratico:true)"
MONDAY = "solucao(turmas:turmas(t:[aula(dia:1 hor:8#0 dur:50)]))"
CHANGES = "moved.from.turma moved.to.hor added removed won lost old_falhas new_falhas"


@pytest.mark.parametrize(
    ("problem", "words", "expected"),
    [
        (ONE, "p.hor", "turmas.t.turma turmas.t.dia turmas.t.hor turmas.t.dur violadas falhas"),
        (ONE, "p.hor", "status lower_bound"),
        (ONE + WISH, "p.hor --near p.sol --move-cost 0", "changes.moved.to.dia changes.won"),
        (ONE + WISH, "diff p.sol new.sol", CHANGES),
        (ONE.replace("50", "60"), "check p.hor p.sol", "valid faults.text faults.file faults.line"),
        (
            ONE + "restr(prof:ana impossiveis:[1..2#0#24])",
            "explain p.hor",
            "status smallest conflict.shortage conflict.minimal conflict.statements.kind "
            "conflict.statements.name conflict.statements.text way_out.line",
        ),
        (
            ONE + WISH,
            "explain p.hor p.sol",
            "falhas prices.rule.text prices.peso prices.exact prices.conflict prices.falhas "
            "prices.lost prices.won.regra prices.won.prof prices.won.aulas prices.won.peso",
        ),
        (ONE + SQUARED_WISH, "check p.hor p.sol", "violadas.excesso"),
        (ONE + SQUARED_WISH, "explain p.hor p.sol", "prices.cada prices.quadratico"),
    ],
)
def test_json_keys_stay(cli, problem, words, expected):
    save("p.sol", MONDAY)
    cli(save("p.hor", problem), "new.sol")
    assert set(expected.split()) <= keys(json.loads(cli(*words.split(), "--format", "json").out))


@every_release
@pytest.mark.parametrize("name", ["todas.sol", "todas.csv", "todas.xlsx"])
def test_stored_timetables_are_judged_as_they_were(cli, release, name):
    judged = cli("check", release / "todas.hor", release / name, "--format", "json")
    assert judged == (0, load(release / "todas.json"), "")


@every_release
def test_a_stored_solution_is_written_again_to_the_byte(release):
    stored = load(release / "todas.sol")
    solution = h.parse_solution(stored)
    judged = h.check(h.read_problem(release / "todas.hor"), solution).solution
    assert h.format_solution(solution) == h.format_solution(judged) == stored.split("%")[0]


@pytest.mark.parametrize(
    "name",
    [
        "format1/todas.hor",
        "format1/plano.hor",
        "format1/plano.xlsx",
        "format2/todas.hor",
        "format2/escola.hor",
        "format2/escola.xlsx",
    ],
)
def test_stored_problems_keep_their_optimum(name):
    best = h.Solver(h.read_problem(RELEASED / name)).optimal_solution()
    assert best.cost == h.read_solution((RELEASED / name).with_suffix(".sol")).cost


@pytest.mark.parametrize("book", [FORMAT_1 / "plano.xlsx", FORMAT_2 / "escola.xlsx"])
def test_a_stored_workbook_is_the_same_problem(cli, book):
    problem = h.read_problem(book)
    assert h.format_problem(problem) == load(book.with_suffix(".hor"))
    assert fingerprint(h.parse_problem(cli("import", book).out)) == fingerprint(problem)
