"""Everyone who is named, and the names that may be one under two spellings."""

import re
from collections import Counter
from collections.abc import Container, Iterator

from horarios_sat.formats.sheets.cells.grid import Cell
from horarios_sat.formats.sheets.tables.rows import Row
from horarios_sat.formats.sheets.text.names import (
    loose_key,
    split_choices,
    split_names,
    without_hours,
)
from horarios_sat.formats.sheets.text.words import NOBODY, plain, says
from horarios_sat.model.language import tr
from horarios_sat.model.names import Spellings, listed, term
from horarios_sat.model.parts import Choice, Section, SubjectKind

# In a shorter name, one other letter is often another person.
_LONG_NAME = 12


class Roster:
    """The names of one kind."""

    def __init__(self, kind: SubjectKind) -> None:
        self.kind = kind
        self._spell = Spellings()
        self._first: dict[str, Cell] = {}
        self._uses: Counter[str] = Counter()
        self._loose: dict[str, list[str]] = {}

    def __iter__(self) -> Iterator[str]:
        return iter(self._first)

    def __len__(self) -> int:
        return len(self._first)

    def add(self, text: str, cell: Cell) -> str:
        name = self._spell(text)
        if name not in self._first:
            self._first[name] = cell
            self._loose.setdefault(loose_key(name), []).append(name)
        self._uses[name] += 1
        return name

    def staff(self, row: Row, separators: str) -> tuple[list[str], list[Choice]]:
        """Adds the row's teachers, and returns those who are sure and the choices among others."""
        cell = row.cell("professors")
        items = [
            tuple(dict.fromkeys(self.add(name, cell) for name in names))
            for names in teachers_in(row, separators)
        ]
        sure = [names[0] for names in items if len(names) == 1]
        choices = [names for names in items if len(names) > 1]
        if any(set(names) <= set(sure) for names in choices):
            raise cell.error(tr("all who could be chosen teach these lessons already"))
        return sure, list(map(Choice, choices))

    def exactly(self, text: str) -> str | None:
        return self._spell.find(text)

    def find(self, text: str) -> str | None:
        """The known name, also without its accents or title if that leaves only one."""
        alike = self._loose.get(loose_key(text) or "?", ())
        return self.exactly(text) or (alike[0] if len(alike) == 1 else None)

    def warn_of_spellings(self) -> None:
        """One person under two spellings would be given two lessons at once."""
        for first, *others in self._loose.values():
            for name in others:
                # 1º A and 1ª A are of different stages.
                differ = {"º", "ª"} <= set(first + name) and min(
                    self._uses[first], self._uses[name]
                ) > 1
                if not differ and loose_key(name):
                    self._doubt(first, name)

    def warn_of_typos(self, parts_of_classes: Container[str]) -> None:
        for name, cell in self._first.items():
            parts = re.split(r" e | and |\s*[/&+]\s*", name)
            if len(parts) > 1 and any(map(self.exactly, parts)) and name not in parts_of_classes:
                cause = tr(
                    "{kind} '{name}' counts as one; separate names with ;",
                    kind=term(self.kind),
                    name=name,
                )
                cell.warn(cause)
        holders: dict[str, str] = {}
        for name in sorted(self, key=lambda each: -self._uses[each]):
            key = loose_key(name)
            for typo_key in _typo_keys(key, plain(name)) if key.isalpha() else ():
                other = holders.setdefault(typo_key, name)
                if loose_key(other) != key and self._uses[name] == 1:
                    self._doubt(other, name)

    def _doubt(self, first: str, second: str) -> None:
        self._first[second].warn(
            tr(
                "{kind} '{first}' and '{second}' count as two; are they one?",
                kind=term(self.kind),
                first=first,
                second=second,
            )
        )


def _typo_keys(key: str, name: str) -> Iterator[str]:
    """Keys that two names share if they differ by swapped, doubled or, if long, wrong letters."""
    if not 3 <= len(key) <= 60 or re.search(r" [ivx]+$", name):
        return
    yield re.sub(r"(.)\1", r"\1", key)
    for index in range(len(key) - 1):
        yield f"{key[:index]}[{''.join(sorted(key[index : index + 2]))}]{key[index + 2 :]}"
    if len(key) >= _LONG_NAME:
        yield f"-{name}"
        # A word's last letter tells Paula from Paulo, and an initial one person from another.
        for letter in re.finditer(r"\w(?=\w)", name):
            yield f"-{name[: letter.start()]}{name[letter.end() :]}"


def wrong_teacher(section: Section, written: str) -> str:
    """The warning for a timetable that names a teacher other than the problem's."""
    chosen = [listed(section.candidates, last="or")] if section.candidates else []
    return tr(
        "{section} is taught by {right}, not by {wrong}",
        section=section.name,
        right=listed([*section.professors, *chosen]),
        wrong=written,
    )


def teachers_in(row: Row, separators: str) -> list[list[str]]:
    """For each of the row's teachers, the one name, or the names to choose from."""
    items = row.get("professors", lambda text: split_choices(without_hours(text), separators))
    return [names for names in items or () if not says(NOBODY, names[0])]


def professors_in(row: Row, separators: str) -> list[str]:
    names = split_names(without_hours(row.text("professors")), separators)
    return [name for name in names if not says(NOBODY, name)]
