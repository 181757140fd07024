"""A judged timetable, arranged as the weekly grids that every export shows."""

import colorsys
import zlib
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from horarios_sat.analysis.check import check
from horarios_sat.formats.publish.labels import Labels
from horarios_sat.model.agenda import Agenda
from horarios_sat.model.names import name_key
from horarios_sat.model.problem import Problem, Subject, SubjectKind
from horarios_sat.model.solution import Placement, Solution
from horarios_sat.model.subjects import subjects_of
from horarios_sat.model.time import DAY, clock

_HUES = 24


class Week(NamedTuple):
    subject: Subject
    lessons: Sequence[Placement]


class Poster:
    """With `only`, it holds just that subject's lessons."""

    def __init__(
        self,
        problem: Problem,
        timetable: Solution,
        labels: Labels,
        title: str,
        only: Subject | None,
    ) -> None:
        self.problem = problem
        self.labels = labels
        self.title = title or labels["title"]
        self.verdict = verdict = check(problem, timetable)
        self.agenda = Agenda(problem, verdict.solution.sections)
        self._only = only
        self.lessons = self.agenda.of(only) if only else verdict.solution.lessons
        self.days = range(1, max([problem.days, *(lesson.day for lesson in self.lessons)]) + 1)
        # The file's word holds only while nobody has changed what the timetable costs.
        proven = verdict.cost == 0 or (timetable.proven and timetable.cost == verdict.cost)
        self.status = "faulty" if verdict.faults else "optimal" if proven else "valid"
        self._groups: dict[str, list[str]] = {}
        for group in problem.groups:
            for section in group.sections:
                self._groups.setdefault(section, []).append(group.name)

    def professors(self, lesson: Placement) -> Sequence[str]:
        return self.problem.section(lesson.section).professors

    def groups(self, lesson: Placement) -> Sequence[str]:
        return self._groups.get(lesson.section, ())

    def details(self, lesson: Placement, kind: SubjectKind) -> list[str]:
        """What a grid of this kind does not already say in its title."""
        groups = self.groups(lesson)
        others = groups if kind == "prof" and len(groups) <= 3 else ()
        people = others if kind == "prof" else self.professors(lesson)
        return list(filter(None, [", ".join(people), lesson.room if kind != "sala" else None]))

    def views(self) -> Iterator[tuple[SubjectKind, list[Week]]]:
        kinds: list[SubjectKind] = ["grupo", "prof", "sala"]
        if not self.problem.groups:
            kinds = ["prof", "turma", "sala"]
        for kind in [self._only.kind] if self._only else kinds:
            subjects = [self._only] if self._only else subjects_of(self.problem, kind)
            weeks = [Week(each, self.agenda.of(each)) for each in subjects if self.agenda.of(each)]
            if weeks:
                yield kind, weeks


def two_digit_clock(moment: int) -> str:
    return clock(moment % DAY).zfill(5)


def colours(section: str) -> tuple[str, str]:
    """A pale fill and a strong edge, as RRGGBB. They depend on the name alone, so they last."""
    shade, hue = divmod(zlib.crc32(name_key(section).encode()) % (2 * _HUES), _HUES)

    def rgb(lightness: float, saturation: float) -> str:
        channels = colorsys.hls_to_rgb(hue / _HUES, lightness, saturation)
        return "".join(f"{round(255 * channel):02X}" for channel in channels)

    return rgb(0.92 - 0.07 * shade, 0.7), rgb(0.42, 0.55)
