"""What changed between two timetables."""

from collections import Counter
from collections.abc import Callable, Hashable, Sequence
from typing import NamedTuple

from horarios_sat.model.names import name_key
from horarios_sat.model.placement import Placement
from horarios_sat.problem.solution import Solution, Violation


class Difference(NamedTuple):
    """`won` is violated only in the old timetable, and `lost` only in the new.

    A case whose cost has changed is in both, with its old cost and its new.
    """

    moved: Sequence[tuple[Placement, Placement]]
    added: Sequence[Placement]
    removed: Sequence[Placement]
    won: Sequence[Violation]
    lost: Sequence[Violation]
    old_cost: int | None
    new_cost: int | None

    def __bool__(self) -> bool:
        known = self.old_cost is not None and self.new_cost is not None
        changes = (self.moved, self.added, self.removed, self.won, self.lost)
        return any(changes) or (known and self.old_cost != self.new_cost)


def diff(old: Solution, new: Solution) -> Difference:
    """Lessons of one section and length are interchangeable, so swapping two is no change."""
    sides: dict[tuple[str, int], tuple[list[Placement], list[Placement]]] = {}
    for side, solution in enumerate((old, new)):
        for lesson in solution.lessons:
            before_and_after = sides.setdefault(
                (name_key(lesson.section), lesson.duration), ([], [])
            )
            before_and_after[side].append(lesson)
    moved: list[tuple[Placement, Placement]] = []
    added: list[Placement] = []
    removed: list[Placement] = []
    for key in sorted(sides):
        before, after = sides[key]
        _pair_off(before, after, _whole_place)
        moved += _pair_off(before, after, lambda lesson: (lesson.start, lesson.weeks))
        moved += _pair_off(before, after, lambda lesson: lesson.start)
        moved += zip(before, after, strict=False)
        removed += before[len(after) :]
        added += after[len(before) :]
    judged = old.cost is not None and new.cost is not None
    won, lost = (_only_in(old, new), _only_in(new, old)) if judged else ([], [])
    return Difference(moved, added, removed, won, lost, old.cost, new.cost)


def _whole_place(lesson: Placement) -> object:
    rooms, professors = lesson.rooms, filter(None, lesson.professors)
    return lesson.start, lesson.weeks, {*map(name_key, rooms)}, {*map(name_key, professors)}


def _pair_off(
    before: list[Placement], after: list[Placement], key: Callable[[Placement], object]
) -> list[tuple[Placement, Placement]]:
    """Takes out of both lists the lessons that have the same key."""
    pairs = []
    for lesson in list(before):
        for other in after:
            if lesson.start == other.start and key(lesson) == key(other):
                pairs.append((lesson, other))
                before.remove(lesson)
                after.remove(other)
                break
    return pairs


def _only_in(one: Solution, other: Solution) -> list[Violation]:
    """The violations of one timetable that have no counterpart in the other."""
    by_rule = all(each.rule for each in (*one.violations, *other.violations))

    def identity(each: Violation) -> Hashable:
        # A solution file does not say which of two like rules is meant.
        if by_rule:
            return each.rule, each.weight, each.day, each.weeks
        who = each.subject._replace(name=name_key(each.subject.name)) if each.subject else None
        return each.keyword, who, each.weight, each.day, each.weeks

    unmatched = Counter(map(identity, other.violations))
    found = []
    # Violations that both have, with the very same lessons, are matched first.
    for violation in sorted(one.violations, key=lambda each: each not in other.violations):
        unmatched[identity(violation)] -= 1
        if unmatched[identity(violation)] < 0:
            found.append(violation)
    return found
