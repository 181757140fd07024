"""The lessons that have no place yet, as the page lists them to be dragged into a grid."""

from collections import Counter
from typing import NamedTuple

from horarios_sat.model.parts import Subject
from horarios_sat.publish.publication import Publication


class TrayItem(NamedTuple):
    """Some lessons that are alike. `owners` have the grids into which they can be dropped."""

    section: str
    duration: int
    copies: int
    details: str
    colours: tuple[str, str]
    owners: list[Subject]


def tray_of(publication: Publication) -> list[TrayItem]:
    problem, items = publication.problem, []
    alike = Counter((e.section, e.duration) for e in publication.verdict.solution.left_out)
    groups: dict[str, list[Subject]] = {}
    for group in problem.groups if alike else ():
        for name in problem.divisions.sections_within(group.name):
            groups.setdefault(name, []).append(Subject.group(group.name))
    for (name, duration), copies in alike.items():
        staff = problem.section(name).staff
        owners = [*groups.get(name, ()), *map(Subject.professor, staff), Subject.section(name)]
        details = " · ".join([*staff[:3], problem.time_names.length(duration)])
        items.append(TrayItem(name, duration, copies, details, publication.colours[name], owners))
    return items
