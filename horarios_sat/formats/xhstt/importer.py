"""An instance as a problem whose `falhas` is its objective value."""

from collections.abc import Iterator, Sequence
from xml.etree.ElementTree import Element

from horarios_sat.formats.xhstt.archive import Archive
from horarios_sat.formats.xhstt.constraints import Translator
from horarios_sat.formats.xhstt.entities import Entities
from horarios_sat.formats.xhstt.instance import Instance
from horarios_sat.formats.xhstt.roles import ROOM_LIKE
from horarios_sat.model.time import clock
from horarios_sat.problem.problem import Problem
from horarios_sat.rules.base import Rule


class XhsttImport:
    """The imported `problem`, and what maps its lessons to and from the instance's events."""

    def __init__(self, archive: Archive, element: Element) -> None:
        self.instance = instance = Instance(archive, element)
        self.entities = entities = Entities(instance)
        rules = list(Translator(instance, entities).rules())
        notes = list(self._notes(rules))
        self.problem = Problem(
            entities.days, entities.sections, entities.groups, rules, entities.rooms, notes=notes
        )

    def _notes(self, rules: Sequence[Rule]) -> Iterator[str]:
        times, entities = self.instance.times, self.entities
        credit = " ".join((self.instance.element.findtext("MetaData/Contributor") or "").split())
        yield f"The XHSTT instance {self.instance.id}." + (
            f" Its contributor: {credit}" if credit else ""
        )
        days = (f"{number} is '{name}'" for number, name in enumerate(times.day_names, 1) if name)
        if named := ", ".join(days):
            yield f"Its days: {named}."
        yield f"Each time lasts {times.period} minutes, from {clock(times.opening)}."
        if any(
            shape.timed and shape.lesson.worth
            for p in entities.pieces.values()
            for shape in p.shapes
        ):
            yield "An aula whose vale is less than its dur goes on into the next day."
        if entities.days > len(times.days):
            yield f"Days after {len(times.days)} are not real: a lesson there has no time."
        if any(len(pieces.names) > 1 for pieces in entities.pieces.values()):
            yield "An event whose pieces may overlap has a turma for each."
        if any(ROOM_LIKE.search(each.kind) for each in entities.choices.professors):
            yield "Some rooms are profs here, since only rules on profs can say what binds them."
        if not all(rule.subjects for rule in rules):
            yield "A rule with aulas:nil stands for a deviation that no timetable changes."
