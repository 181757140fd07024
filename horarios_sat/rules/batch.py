"""A section's identical lessons as the rules see them, and what of them a professor or week has."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, replace

from horarios_sat.model.parts import Lesson, Section
from horarios_sat.model.weeks import Weeks, share_a_week
from horarios_sat.network.gates import FALSE, TRUE
from horarios_sat.network.network import Network
from horarios_sat.network.spans import Span, by_extent


@dataclass(eq=False, slots=True)
class Batch:
    """Identical lessons share their `options`.

    An option is a start, with the literal that is true when one of the lessons takes it. There are
    `count` lessons, except that a shape of a split section has a `count` of 0 and up to `most`.

    The mappings repeat the options for each candidate: each set of weeks, each set of
    interchangeable rooms, where `()` stands for no room, and each professor of each choice. In a
    partial timetable, `left_out` has a literal for each lesson that may get no start.

    A batch `is_conditional` if it has only those of the lessons for which a certain professor or
    week is chosen. Only its `options` say so, and `taking` applies that to a candidate's options.
    """

    section: Section
    lesson: Lesson
    count: int
    most: int
    options: Sequence[Span]
    in_weeks: Mapping[Weeks, Sequence[Span]]
    in_rooms: Mapping[tuple[str, ...], Sequence[Span]]
    in_other_rooms: Sequence[Mapping[tuple[str, ...], Sequence[Span]]] = ()
    with_professors: Sequence[Mapping[str | None, Sequence[Span]]] = ()
    left_out: Sequence[int] = ()
    is_conditional: bool = False

    @property
    def is_sure(self) -> bool:
        """Whether it has all its lessons, whatever is chosen."""
        return not (self.is_conditional or self.left_out)

    def presence(self, network: Network) -> int:
        """A literal that is true when it has a lesson."""
        if self.count and self.is_sure:
            return TRUE
        if self.count == 1 and not self.is_conditional:
            return -self.left_out[0]
        return network.any_of(literal for literal, _, _ in self.options)

    def taking(self, network: Network, options: Sequence[Span]) -> Sequence[Span]:
        """Some candidate's options, each true only if this batch has that lesson."""
        if not self.is_conditional:
            return options
        own = {start: literal for literal, start, _ in self.options}
        both = ((network.all_of([x, own.get(a, FALSE)]), a, b) for x, a, b in options)
        return [option for option in both if option[0] != FALSE]

    def taught_by(self, network: Network, professor: str) -> "Batch | None":
        """The lessons that the professor teaches, or `None` if they can have none of them."""
        if professor in self.section.professors:
            return self
        ways = [each[professor] for each in self.with_professors if professor in each]
        return self._only(network, ways)

    def during(self, network: Network, weeks: Weeks) -> "Batch | None":
        """The lessons that run in any of the weeks, or `None` if none of them can."""
        ways = [options for own, options in self.in_weeks.items() if share_a_week(own, weeks)]
        return self if len(ways) == len(self.in_weeks) else self._only(network, ways)

    def _only(self, network: Network, ways: Sequence[Sequence[Span]]) -> "Batch | None":
        if not ways:
            return None
        options = self.taking(network, either(network, ways))
        return replace(self, options=options, is_conditional=True)


def either(network: Network, ways: Sequence[Sequence[Span]]) -> Sequence[Span]:
    """One option for each start, which is true when that of any of the ways is."""
    if len(ways) == 1:
        return ways[0]
    literals_at = by_extent(option for options in ways for option in options)
    return [(network.any_of(literals_at[extent]), *extent) for extent in sorted(literals_at)]


def least_minutes(batches: Iterable[Batch]) -> int:
    """The least time that the lessons take. A split section counts only with all its shapes."""
    sure = [batch for batch in batches if batch.is_sure]
    counted = sum([batch.count * batch.lesson.duration for batch in sure])
    split = {batch.section.name: batch.section for batch in sure if not batch.count}
    if not split:
        return counted
    shapes = Counter(batch.section.name for batch in sure if not batch.count)
    loads = (
        each.least_minutes for name, each in split.items() if shapes[name] == len(each.lessons)
    )
    return counted + sum(loads)
