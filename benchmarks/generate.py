"""Seeded problems: universities with mixed lesson lengths, and schools with no free period.

python -m benchmarks.generate university|campus|school SIZE SEED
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


def school(classes: int, seed: int) -> str:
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
    for subject, times in enumerate(subjects):
        room = 0
        for group in rng.sample(range(classes), classes):
            if room < times:
                teacher, room = f"p{len(loads)}", rng.randint(12, 20)
            room -= times
            loads[teacher] = loads.get(teacher, 0) + times
            spread = "dist:dist(min:1)" if times < 4 and rng.random() < 0.7 else ""
            lessons = f"aula(dur:50 hor:h vezes:{times})"
            lines.append(f"c{group}s{subject}:turma(prof:{teacher} aulas:[{lessons}] {spread})")
    for group in range(classes):
        lines.append(f"grupo([{' '.join(f'c{group}s{each}' for each in range(len(subjects)))}])")
    for teacher, load in loads.items():
        lines += preferences(rng, teacher, periods, 3)
        if load <= 16 and rng.random() < 0.5:
            lines.append(f"restrProf(prof:{teacher} impossiveis:[{rng.choice(DAYS)}#7#12])")
    return "\n".join(lines) + "\n"


if __name__ == "__main__":
    family, size, chosen_seed = sys.argv[1:]
    make = {"university": university, "campus": campus, "school": school}[family]
    print(make(int(size), int(chosen_seed)), end="")
