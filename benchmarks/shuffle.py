"""The same problem under other names and in another order, to show that nothing leans on them."""

import re
from dataclasses import replace
from random import Random

from horarios_sat import format_problem

# Names with a digit, which no word of the format has.
_PLAIN = re.compile(r"[A-Za-z][\w-]*\d[\w-]*")


def shuffled(problem, seed):
    """As the text of a `.hor` file."""
    rng = Random(seed)

    def mixed(items):
        return rng.sample(list(items), len(items))

    groups = [replace(group, sections=mixed(group.sections)) for group in problem.groups]
    problem = replace(
        problem,
        sections=mixed(problem.sections),
        groups=mixed(groups),
        rules=mixed(problem.rules),
        rooms=mixed(problem.rooms),
        notes=(),
    )
    text = format_problem(problem)
    parts = (*problem.sections, *problem.groups, *problem.rooms)
    names = sorted(filter(_PLAIN.fullmatch, {*(each.name for each in parts), *problem.professors}))
    renamed = {name: f"n_{number}" for number, name in enumerate(mixed(names))}
    return re.sub(r"[\w-]+", lambda word: renamed.get(word[0], word[0]), text)
