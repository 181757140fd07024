"""Whether PySAT's budgets work here.

It parses a budget as a C long into 64 bits. A long has only 32 on Windows, so the rest may be junk.
"""

from collections.abc import Callable
from functools import cache
from itertools import combinations
from typing import Any

_HOLES = 4


@cache
def honours_budgets(solver_class: Callable[[], Any]) -> bool:
    """A tiny budget must stop a small pigeonhole proof, and lifting it must let the proof end."""
    pigeons = [range(n * _HOLES + 1, (n + 1) * _HOLES + 1) for n in range(_HOLES + 1)]
    clauses = [list(holes) for holes in pigeons]
    clauses += [[-a, -b] for pair in combinations(pigeons, 2) for a, b in zip(*pair, strict=True)]
    with solver_class() as solver:
        solver.append_formula(clauses)
        solver.conf_budget(1)
        stopped = solver.solve_limited() is None
        solver.conf_budget(-1)
        return stopped and solver.solve_limited() is False
