"""Groups that are divided into parts, such as a class whose halves take different languages.

A group may be divided in several ways, and a part may be divided again. Nothing here lists the
combinations of parts that a student may be in, of which one real class has over a million.
"""

from collections.abc import Callable, Iterable, Sequence

from horarios_sat.model.names import name_key
from horarios_sat.model.parts import Group

# In place of a division's number, for a section that can meet with no other of the group.
WHOLE_GROUP = 0


class Divisions:
    """How a problem's groups are divided. Groups and sections are known here by their names."""

    def __init__(self, groups: Iterable[Group]) -> None:
        self._groups = {group.name: group for group in groups}
        # For each divided group, the parts of each of its divisions.
        self.parts: dict[str, dict[str, list[str]]] = {}
        for group in self._groups.values():
            for whole in self.wholes_of(group.name):
                divisions = self.parts.setdefault(whole, {})
                divisions.setdefault(name_key(group.division or ""), []).append(group.name)
        self._division_of: dict[str, dict[str, int]] = {}

    def wholes_of(self, name: str) -> Sequence[str]:
        """The groups that this one is directly a part of."""
        group = self._groups.get(name)
        return group.part_of if group and group.division is not None else ()

    def parts_of(self, name: str) -> Sequence[str]:
        return [part for parts in self.parts.get(name, {}).values() for part in parts]

    def above(self, name: str) -> Sequence[str]:
        """The groups that this one is a part of, directly or not."""
        return _reached(name, self.wholes_of)

    def below(self, name: str) -> Sequence[str]:
        """The group's parts, their parts, and so on."""
        return _reached(name, self.parts_of)

    def family(self, name: str) -> Sequence[str]:
        """The groups that are below this one, and those above it."""
        return [*self.below(name), *self.above(name)]

    def sections_within(self, name: str) -> Sequence[str]:
        """The sections of the group and of all the parts below it."""
        return self._sections([name, *self.below(name)])

    def sections_attended(self, name: str) -> Sequence[str]:
        """Those within the group, and those that it attends as a part of others."""
        return self._sections([name, *self.family(name)])

    def division_of(self, name: str) -> dict[str, int]:
        """For each section within the group, its division's number, from 1, or `WHOLE_GROUP`.

        Two sections may meet at once, as far as this group goes, if they are of one division. A
        section that is in two divisions meets with neither, just as if it were the whole group's.
        """
        if name not in self._division_of:
            numbers = dict.fromkeys(self._groups[name].sections, WHOLE_GROUP)
            for number, parts in enumerate(self.parts.get(name, {}).values(), 1):
                for section in (each for part in parts for each in self.sections_within(part)):
                    if numbers.setdefault(section, number) != number:
                        numbers[section] = WHOLE_GROUP
            self._division_of[name] = numbers
        return self._division_of[name]

    def may_meet_at_once(self, name: str, one: str, other: str) -> bool:
        """Whether the group lets two sections overlap. One of its parts may still forbid that."""
        numbers = self.division_of(name)
        return numbers[one] == numbers[other] != WHOLE_GROUP

    def _sections(self, names: Iterable[str]) -> Sequence[str]:
        return tuple({each: None for name in names for each in self._groups[name].sections})


def _reached(start: str, neighbours: Callable[[str], Sequence[str]]) -> list[str]:
    """Everything that is some steps from the start. That includes the start only on a circle."""
    found = list(dict.fromkeys(neighbours(start)))
    seen = set(found)
    for name in found:
        new = [each for each in dict.fromkeys(neighbours(name)) if each not in seen]
        seen.update(new)
        found += new
    return found
