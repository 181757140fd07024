"""Seeded problems: universities with mixed lesson lengths, and schools with no free period.

python -m benchmarks.generate university|campus|school|rich-school|department SIZE SEED
"""

import sys
from collections.abc import Iterable
from random import Random

DAYS = range(1, 6)
WEIGHTS = (1, 2, 3, 5, 8, 10)
UNIVERSITY_STARTS = {
    50: "8:00 8:50 10:00 10:50 14:00 14:50 16:00 16:50",
    100: "8:00 10:00 14:00 16:00",
    150: "7:30 9:10 13:30 15:10",
    200: "8:00 14:00",
}
# Lesson lengths, the rules among them, and how common the shape is.
SHAPES = (
    ((100, 100), "dist:dist(min:2 max:3)", 3),
    ((100, 100), "dist:dist(min:2 max:2)", 3),
    ((100, 100, 100), "dist:dist(min:1)", 4),
    ((100, 100, 50), "dist:dist(min:1)", 2),
    ((100, 50), "dist:dist(min:1)", 1),
    ((150, 150), "dist:dist(min:1)", 1),
    ((200,), "", 2),
)


def preferences(
    rng: Random, professor: str, periods: list[tuple[str, str]], most: int
) -> list[str]:
    half = len(periods) // 2
    lines = []
    for _ in range(rng.randint(1, most)):
        day, (start, end) = rng.choice(DAYS), rng.choice([periods[0], periods[-1]])
        times = rng.choice(
            [
                f"{day}#{periods[0][0]}#{periods[-1][1]}",
                f"{day}#{periods[0][0]}#{periods[half - 1][1]}",
                f"{day}#{periods[half][0]}#{periods[-1][1]}",
                f"1..5#{start}#{end}",
            ]
        )
        lines.append(f"pref(prof:{professor} indesejados:[{times}] peso:{rng.choice(WEIGHTS)})")
    return lines


def university(cohorts: int, seed: int) -> str:
    """Six turmas a cohort and two a professor, drawn at random, which makes one component."""
    rng = Random(seed)
    professors, teaching = _staff(rng, cohorts)
    lines = ["dias:5", *(f"h{n} = [1..5#[{each}]]" for n, each in UNIVERSITY_STARTS.items())]
    for index, professor in enumerate(teaching):
        lessons = _lessons(rng, {length: f"h{length}" for length in UNIVERSITY_STARTS})
        # Students who repeat a course tie it to one of the cohort before.
        repeated = (index // 6 * 6 - rng.randint(1, 6)) % len(teaching)
        lines.append(_section(rng, index, professor, lessons, [f"t{repeated}"]))
    lines += _cohorts(cohorts)
    periods = [("8:00", "9:40"), ("10:00", "11:40"), ("14:00", "15:40"), ("16:00", "17:40")]
    for professor in professors:
        lines += preferences(rng, professor, periods, 4)
        if rng.random() < 0.25:
            lines.append(f"restrProf(prof:{professor} impossiveis:[{rng.choice(DAYS)}#13#19])")
    return "\n".join(lines) + "\n"


def campus(cohorts: int, seed: int) -> str:
    """A harder university: clashes fall unevenly, and more professors lose half a day."""
    rng = Random(seed)
    professors, teaching = _staff(rng, cohorts)
    clashes: list[set[str]] = [set() for _ in teaching]
    for first in [*range(0, len(teaching), 6)] * 6:
        clashes[first + rng.randrange(6)].add(f"t{(first - rng.randint(1, 6)) % len(teaching)}")
    starts = {}
    for length, own in UNIVERSITY_STARTS.items():
        listed = (f"{day}#{each.replace(':', '#')}" for day in DAYS for each in own.split())
        starts[length] = f"[{' '.join(listed)}]"
    lines = ["dias:5"]
    for index, professor in enumerate(teaching):
        lines.append(_section(rng, index, professor, _lessons(rng, starts), clashes[index]))
    lines += _cohorts(cohorts)
    periods = [("8:00", "9:40"), ("10:00", "14:00"), ("14:00", "15:40"), ("16:00", "17:40")]
    for professor in professors:
        lines += preferences(rng, professor, periods, 4)
        if rng.random() < 0.4:
            half = rng.choice(["7#13", "13#19"])
            lines.append(f"restrProf(prof:{professor} impossiveis:[{rng.choice(DAYS)}#{half}])")
    return "\n".join(lines) + "\n"


def _staff(rng: Random, cohorts: int) -> tuple[list[str], list[str]]:
    """The professors, and that of each turma."""
    professors = [f"p{number}" for number in range(3 * cohorts)]
    return professors, rng.sample(professors * 2, 6 * cohorts)


def _lessons(rng: Random, starts: dict[int, str]) -> str:
    lengths, rules, _ = rng.choices(SHAPES, [shape[2] for shape in SHAPES])[0]
    lessons = " ".join(f"aula(dur:{length} hor:{starts[length]})" for length in lengths)
    return f"aulas:[{lessons}] {rules}"


def _section(rng: Random, index: int, professor: str, lessons: str, clashes: Iterable[str]) -> str:
    rules = f"exclMut:[{' '.join(sorted(clashes))}]" + " horVaria:true" * (rng.random() < 0.27)
    return f"t{index}:turma(prof:{professor} {lessons} {rules})"


def _cohorts(count: int) -> list[str]:
    return [f"grupo([{' '.join(f't{6 * n + each}' for each in range(6))}])" for n in range(count)]


def school(classes: int, seed: int, is_rich: bool = False) -> str:
    """Each class fills its 25 periods. A teacher has one subject, for up to 20 periods."""
    rng = Random(seed)
    periods = [
        ("7:30", "8:20"),
        ("8:20", "9:10"),
        ("9:10", "10:00"),
        ("10:20", "11:10"),
        ("11:10", "12:00"),
    ]
    lines = ["dias:5", f"h = [1..5#[{' '.join(start for start, _ in periods)}]]"]
    loads: dict[str, int] = {}
    subjects = (4, 4, 3, 3, 2, 2, 2, 2, 2, 1)
    # By class and subject: its teacher, and its rule on days.
    taught: dict[tuple[int, int], tuple[str, str]] = {}
    for subject, times in enumerate(subjects):
        room = 0
        for group in rng.sample(range(classes), classes):
            if room < times:
                teacher, room = f"p{len(loads)}", rng.randint(12, 20)
            room -= times
            loads[teacher] = loads.get(teacher, 0) + times
            taught[group, subject] = (
                teacher,
                "dist:dist(min:1)" if times < 4 and rng.random() < 0.7 else "",
            )
    if is_rich:
        lines += _rich_classes(taught, subjects, Random(seed))
    else:
        for (group, subject), (teacher, spread) in taught.items():
            lines.append(_turma(f"c{group}s{subject}", teacher, subjects[subject], spread))
        for group in range(classes):
            lines.append(
                f"grupo([{' '.join(f'c{group}s{each}' for each in range(len(subjects)))}])"
            )
    for teacher, load in loads.items():
        lines += preferences(rng, teacher, periods, 3)
        if load <= 16 and rng.random() < 0.5:
            lines.append(f"restrProf(prof:{teacher} impossiveis:[{rng.choice(DAYS)}#7#12])")
    return "\n".join(lines) + "\n"


def rich_school(classes: int, seed: int) -> str:
    """The same school with two weeks, three divisions a class, and a fifth of its teachers open."""
    return school(classes, seed, is_rich=True)


def _turma(name: str, teacher: str, times: int, fields: str) -> str:
    return f"{name}:turma(prof:{teacher} aulas:[aula(dur:50 hor:h vezes:{times})] {fields})"


def _rich_classes(
    taught: dict[tuple[int, int], tuple[str, str]], subjects: tuple[int, ...], rng: Random
) -> list[str]:
    """Three subjects are taken in halves, and the last alternates with another, week by week.

    The other half, or the other week, has a twin of the teacher. So every class stays full.
    """
    lines, divided, alternating = ["semanas:2"], (6, 7, 8), len(subjects) - 1
    own: dict[int, list[str]] = {}
    for (group, subject), (teacher, fields) in taught.items():
        name, twin = f"c{group}s{subject}", f"{teacher}b"
        colleagues = sorted(
            {each for (_, s), (each, _) in taught.items() if s == subject} - {teacher}
        )
        if colleagues and rng.random() < 0.2:
            teacher = (
                f"umDe({' '.join([teacher, *rng.sample(colleagues, min(2, len(colleagues)))])})"
            )
        fields += " semanas:umDe(1 2)" * (subject == alternating)
        lines.append(_turma(name, teacher, subjects[subject], fields))
        if subject in (*divided, alternating):
            lines.append(_turma(f"{name}b", twin, subjects[subject], fields))
        if subject in divided:
            whole = f"parteDe:c{group} divisao:d{subject}"
            lines += [f"{each}_half:grupo([{each}] {whole})" for each in (name, f"{name}b")]
        else:
            own.setdefault(group, []).extend(
                [name, f"{name}b"] if subject == alternating else [name]
            )
    return lines + [f"c{group}:grupo([{' '.join(names)}])" for group, names in sorted(own.items())]


def department(professors: int, seed: int) -> str:
    """Two turmas for each professor, each with three candidates, who have loads and wishes."""
    rng = Random(seed)
    names, teaching = _staff(rng, professors // 3)
    lines = ["dias:5", f"h = [1..5#[{UNIVERSITY_STARTS[100]}]]"]
    for index, able in enumerate(teaching):
        candidates = sorted({able, *rng.sample(names, 2)})
        lines.append(
            f"t{index}:turma(prof:umDe({' '.join(candidates)}) disciplina:d{index // 2} "
            "aulas:aula(dur:100 hor:h vezes:2) dist:dist(min:2 max:3))"
        )
        wish, who = rng.choice(["quer", "evita"]), rng.choice(candidates)
        lines.append(f"{wish}(prof:{who} disciplinas:d{index // 2} peso:{rng.choice(WEIGHTS)})")
    lines += [*_cohorts(professors // 3), "cargaSemana(prof:todos min:200 max:600)"]
    periods = [("8:00", "9:40"), ("10:00", "11:40"), ("14:00", "15:40"), ("16:00", "17:40")]
    for name in names:
        lines += preferences(rng, name, periods, 4)
    return "\n".join([*lines, "maxDisciplinas(prof:todos max:2 peso:3)"]) + "\n"


FAMILIES = {
    "university": university,
    "campus": campus,
    "school": school,
    "rich-school": rich_school,
    "department": department,
}

if __name__ == "__main__":
    family, size, chosen_seed = sys.argv[1:]
    print(FAMILIES[family](int(size), int(chosen_seed)), end="")
