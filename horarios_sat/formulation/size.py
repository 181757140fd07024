"""Refusing a problem whose network would not fit in memory, if possible before building it."""

from collections.abc import Collection, Iterator
from contextlib import contextmanager

from horarios_sat.formulation.kinds import Kind
from horarios_sat.formulation.structure import Structure
from horarios_sat.model.errors import InputError, located
from horarios_sat.model.language import tr
from horarios_sat.model.parts import Section, Subject
from horarios_sat.network.gates import GATE_SIZE, INPUT_SIZE, SizeLimitExceeded
from horarios_sat.network.spans import is_crowded
from horarios_sat.rules.base import Rule


class TooLarge(InputError):
    """The problem reads and can be checked, but is too large to search."""

    def __init__(self, culprit: Section | Rule, limit: SizeLimitExceeded) -> None:
        what = Subject.section(culprit.name) if isinstance(culprit, Section) else culprit.called
        cause = tr(
            "{what} makes the problem too large to solve: the limit is {limit}",
            what=what,
            limit=limit,
        )
        super().__init__(
            located(culprit.source, tr("{cause}. Give lessons fewer starts or rooms", cause=cause))
        )


def estimate(structure: Structure, sections: Collection[int]) -> int:
    """A low estimate of the size of the sections' network, which is also counted as it is built."""
    return sum(size for size, _ in _estimates(structure, sections))


def _estimates(
    structure: Structure, sections: Collection[int]
) -> Iterator[tuple[int, Section | Rule]]:
    """Each section and rule, with the size that it adds."""
    problem, starts = structure.problem, {}
    for section in sections:
        kinds = structure.kinds_of[section]
        starts[section] = sum(len(kind.starts) for kind in kinds)
        size = starts[section] * len(structure.cliques_of[section]) + sum(map(_own_size, kinds))
        yield size, problem.sections[section]
    for rule in structure.rules_on(sections):
        if problem.surveys[rule].needs_network:
            yield sum(starts.get(each, 0) for each in structure.scopes[rule]), problem.rules[rule]


def _own_size(kind: Kind) -> int:
    """The size of a kind's options for all its candidates, and the gates of crowded starts."""
    copies = 1 + sum(len(each.candidates) for each in kind.requirements if len(each.candidates) > 1)
    gates = 2 * GATE_SIZE if is_crowded(kind.starts, kind.duration) else 0
    return len(kind.starts) * copies * (INPUT_SIZE + 2 + gates)


@contextmanager
def refusing_too_large(structure: Structure) -> Iterator[None]:
    """Turns a size limit that is exceeded into an error that names the largest section or rule."""
    try:
        yield
    except SizeLimitExceeded as limit:
        _, culprit = max(
            _estimates(structure, range(len(structure.kinds_of))), key=lambda each: each[0]
        )
        raise TooLarge(culprit, limit) from None
