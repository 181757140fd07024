"""Workloads, which are fractions of any size, as the whole minutes of a weekly load."""

import math
from collections.abc import Mapping

from horarios_sat.formats.xhstt.instance import Instance, Resource, XhsttEvent, XhsttRole
from horarios_sat.formats.xhstt.pieces import Pieces
from horarios_sat.formats.xhstt.roles import RoleChoices
from horarios_sat.model import sizes
from horarios_sat.model.language import tr


class Workloads:
    """A unit of workload is the minutes of a period, or a multiple that makes each share whole."""

    def __init__(
        self, instance: Instance, pieces: Mapping[XhsttEvent, Pieces], choices: RoleChoices
    ) -> None:
        self._period = instance.times.period
        self._choices = choices
        limited = {
            resource
            for resource in choices.professors
            if any(each.kind == "LimitWorkload" for each in resource.constraints)
        }
        self._roles = {
            r: None for r, own in choices.candidates.items() if limited.intersection(own)
        }
        self._units: dict[str, int] = {}
        totals: dict[str, int] = {}
        for role in self._roles:
            duration, lengths = role.event.duration, pieces[role.event].lengths
            share = role.workload * math.gcd(*lengths[:2])
            unit = math.lcm(self.unit(role), duration // math.gcd(duration, share))
            self._units[role.type] = unit
            totals[role.type] = totals.get(role.type, 0) + role.workload
            if unit * totals[role.type] > sizes.MAX_NUMBER:
                cause = tr(
                    "the workloads up to event '{id}' are too large, or too finely divided, to be"
                    " added exactly",
                    id=role.event.element.get("Id"),
                )
                raise instance.archive.error(role.event.element, cause)

    def unit(self, thing: Resource | XhsttRole) -> int:
        """The minutes that stand for a workload of 1, for resources of its type."""
        return self._units.get(thing.type, self._period)

    def worth(self, role: XhsttRole, length: int) -> int | None:
        """What a piece of that length counts for, or `None` if its own minutes will do."""
        minutes = role.workload * self.unit(role) * length // role.event.duration
        return minutes if role in self._roles and minutes != length * self._period else None

    def fixed(self, resource: Resource) -> tuple[int, int]:
        """What a professor has outside any choice: its workload, and the minutes of its lessons."""
        roles = [
            role
            for event in resource.events
            for role in event.roles
            if role.resource is resource and role not in self._choices.candidates
        ]
        duration = sum(role.event.duration for role in roles)
        return sum(role.workload for role in roles), duration * self._period
