"""What has been proven of a timetable, and of which problem."""

import zlib
from dataclasses import dataclass, fields
from functools import cache
from typing import Any, Literal

from horarios_sat.model.parts import Lesson
from horarios_sat.problem.problem import Problem
from horarios_sat.rules.base import Rule

# What was minimised: the cost; the moves from an old timetable and then the cost; or their sum.
Objective = Literal["cost", "moves_then_cost", "moves_plus_cost"]


@dataclass(frozen=True)
class Proof:
    """No timetable is better by the `objective` than this one, whose cost is `cost`.

    `problem` is a fingerprint of the problem that was solved. If `pinned`, the search also held
    some lessons in place or some times free, so the problem itself may have a better timetable.
    If `partial`, no timetable leaves out fewer minutes, and the claim is of those that are as full.
    """

    objective: Objective
    cost: int
    problem: str
    pinned: bool = False
    partial: bool = False

    def shows_optimal(self, problem: Problem, cost: int) -> bool:
        """Whether it proves that no timetable of this very problem costs less than `cost`."""
        is_unconditional = self.objective == "cost" and not (self.pinned or self.partial)
        return is_unconditional and self.cost == cost and self.problem == fingerprint(problem)


def fingerprint(problem: Problem) -> str:
    """The same for equal problems, whatever their files' format, comments and order."""

    # Many lessons share their long lists of starts, so each list is summed only once.
    @cache
    def of_tuple(values: tuple[object, ...]) -> int:
        if values and isinstance(values[0], Lesson | Rule):
            return _checksum(list(map(of_record, values)))
        return _checksum(values)

    def of_record(record: Any) -> int:
        # Defaults are left out, so that a field added in a later release changes no fingerprint.
        stated = [
            (name, of_tuple(value) if isinstance(value, tuple) else value)
            for name, default in _defaults(record.__class__)
            if (value := getattr(record, name)) != default
        ]
        return _checksum((getattr(record, "keyword", ""), stated))

    records = [*problem.sections, *problem.groups, *problem.rules, *problem.rooms]
    settings: tuple[object, ...] = (problem.days, problem.changeover, problem.scale)
    if problem.weeks > 1:
        settings += (problem.weeks,)
    settings += tuple(sorted(problem.supervisors))
    return f"{_checksum((settings, sorted(map(of_record, records)))):08x}"


@cache
def _defaults(record_type: type) -> list[tuple[str, object]]:
    """The fields that equality compares, each with its default."""
    return [(field.name, field.default) for field in fields(record_type) if field.compare]


def _checksum(value: object) -> int:
    return zlib.crc32(ascii(value).encode())
