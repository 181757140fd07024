"""Names as the record format writes them."""

import re
from collections.abc import Iterable, Sequence

from horarios_sat.model.names import keyword_key
from horarios_sat.model.parts import Subject
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import DAY_NAMES
from horarios_sat.model.weeks import week_ranges


def quoted(name: str) -> str:
    if re.fullmatch(r"\w+", name) and keyword_key(name) not in ("nil", "todos", "todas"):
        return name
    return "'" + name.replace("\\", "\\\\").replace("'", "\\'") + "'"


def reference(subject: Subject) -> str:
    return quoted(subject.name) + (f"#{subject.number}" if subject.number else "")


def name_or_nil(name: str | None) -> str:
    return "nil" if name is None else quoted(name)


def name_list(names: Iterable[str | None]) -> str:
    return f"[{' '.join(map(name_or_nil, names))}]"


def day_word(day: int, problem: ProblemData) -> str:
    is_a_week = problem.days <= len(DAY_NAMES) and not problem.time_names.days
    return DAY_NAMES[day - 1] if is_a_week else str(day)


def week_numbers(weeks: Sequence[int]) -> str:
    """Each week by its number, as a solution has them."""
    return f"[{' '.join(map(str, weeks))}]"


def week_words(weeks: Sequence[int], names: Sequence[str]) -> str:
    """The weeks as a person would write them: in ranges, and by name if they have names."""

    def word(week: int) -> str:
        has_a_word = names and not names[week - 1].isdigit()
        return quoted(names[week - 1]) if has_a_word else str(week)

    words: list[str] = []
    for first, last in week_ranges(weeks):
        is_a_range = last - first > 1 and not names
        words += [f"{first}..{last}"] if is_a_range else map(word, range(first, last + 1))
    return words[0] if len(words) == 1 else f"[{' '.join(words)}]"
