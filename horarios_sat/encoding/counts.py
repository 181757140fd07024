"""Counting arguments that every timetable must satisfy, stated as flow problems.

A SAT solver takes exponential time to see that 20 lessons do not fit in 19 periods, and a maximum
flow sees it at once. `flow.py` explains jobs, lanes and bins.
"""

from bisect import bisect_left
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from functools import cache
from itertools import accumulate, pairwise
from typing import Literal, NamedTuple

from horarios_sat.formulation.competition import contested_sets, demands_of
from horarios_sat.formulation.kinds import Kind
from horarios_sat.formulation.structure import Structure
from horarios_sat.model.parts import Section
from horarios_sat.model.time import DAY, Interval, merged
from horarios_sat.network.network import CaseId
from horarios_sat.rules.batch import least_minutes

# Lessons that fill less than this share of their time are easy for a SAT solver, and get no count.
_TIGHT = 0.6
# A count's memory grows with the square of the number of intervals that its lessons could occupy.
_MOST_EXTENTS = 5000


class Lane(NamedTuple):
    """One route for a job's demand, which can carry up to `capacity` of it.

    `uses` gives, for each kind of lesson and each start, the mask of the bins that it would occupy.
    `unless_kept` has further bins, which it can use only while a soft case is violated.
    """

    job: int
    capacity: int
    uses: dict[Kind, dict[int, int]]
    unless_kept: Sequence[tuple[CaseId, int]] = ()


class Count(NamedTuple):
    """One counting argument: jobs with `demands` must fit in bins with the capacities `bins`.

    `unit` says what is counted, and `sections` are all that the argument relies on. The other
    fields serve to explain a failure: the `rooms` or `professors` that are shared, the `moment` at
    which professors are counted, the `shortest` lesson among those counted in periods, and the
    `weeks` that are counted, if not just any.
    """

    unit: Literal["minute", "period", "professor", "most load", "least load"]
    demands: list[int]
    lanes: list[Lane]
    bins: list[int]
    sections: Sequence[int]
    rooms: Sequence[str] = ()
    professors: Sequence[str] = ()
    moment: int = 0
    shortest: int = 0
    weeks: Sequence[int] = ()
    # How many weeks' minutes are added up.
    weeks_added: int = 1
    # The most demand that one lesson makes for each of its minutes, or each of its periods.
    greatest_share: int = 1


class _Contest(NamedTuple):
    """Lessons that compete for time, of which so many `places` can run at once.

    `shares` says how many places each kind's lessons take.
    """

    shares: Mapping[Kind, int]
    places: int
    weeks: Sequence[int] = ()
    weeks_added: int = 1


def all_counts(
    structure: Structure,
    sections: Iterable[int],
    surely_free: Callable[[Kind], Sequence[int]] | None,
) -> Iterator[Count]:
    """The counts of the sections' cliques, shared resources and full groups.

    `surely_free` gives the starts that a kind can use even if every preference is kept. With it,
    counts that have plenty of time to spare are left out.
    """
    sections = list(sections)
    indices = sorted({index for section in sections for index in structure.cliques_of[section]})
    cliques = [
        [kind for section in structure.cliques[index] for kind in structure.kinds_of[section]]
        for index in indices
    ]

    @cache
    def time_for(kind: Kind) -> int:
        return kind.minutes_covered(surely_free(kind)) if surely_free else 0

    def share(kind: Kind) -> float:
        """The kind's minutes. A split section's load is spread evenly over its shapes."""
        section = structure.problem.sections[kind.section]
        return kind.count * kind.duration or section.least_minutes / len(section.lessons)

    def is_tight(contest: _Contest) -> bool:
        ordered = sorted(contest.shares, key=time_for)
        loads = accumulate(share(kind) * contest.shares[kind] for kind in ordered)
        pairs = zip(ordered, loads, strict=True)
        return any(load > time_for(kind) * contest.places * _TIGHT for kind, load in pairs)

    def counts(kinds: list[Kind], places: int) -> Iterator[Count]:
        for contest in filter(is_tight, _contests(structure, kinds, places)):
            yield from _time_counts(structure, contest)

    for kinds in cliques:
        yield from counts(kinds, 1)
    own_kinds = (kind for each in sections for kind in structure.kinds_of[each])
    for pools, kinds in contested_sets(demands_of(structure, own_kinds)):
        names = sorted(name for pool in pools for name in pool.names)
        are_professors = any(pool.is_professor for pool in pools)
        for count in counts(kinds, len(names)):
            yield (
                count._replace(professors=names) if are_professors else count._replace(rooms=names)
            )
    yield from _staff_counts(structure, [[k for k in each if k.runs_always] for each in cliques])


def _contests(structure: Structure, kinds: list[Kind], places: int) -> Iterator[_Contest]:
    """The contest among the kinds in each of the busiest weeks, and in all the weeks together.

    A lesson whose weeks are still to be chosen is in no one week's, and so needs the last.
    """
    shares, all_weeks = Counter(kinds), structure.problem.weeks
    if all(kind.runs_always for kind in kinds):
        yield _Contest(shares, places)
        return
    seen: set[frozenset[Kind]] = set()
    for weeks in structure.busiest_weeks(shares):
        sure = {kind: n for kind, n in shares.items() if kind.surely_runs_in(weeks[0])}
        if frozenset(sure) not in seen:
            seen.add(frozenset(sure))
            yield _Contest(sure, places, () if all(kind.runs_always for kind in sure) else weeks)
    if any(len(kind.weeks) > 1 for kind in kinds):
        in_all = {kind: n * kind.fewest_weeks(all_weeks) for kind, n in shares.items()}
        yield _Contest(in_all, places * all_weeks, weeks_added=all_weeks)


def _minutes(kinds: Iterable[Kind]) -> int:
    """The least time that the kinds' lessons take."""
    return least_minutes([kind.batch() for kind in kinds])


def _extents(kinds: Iterable[Kind]) -> list[Interval]:
    """Every interval that a lesson of these kinds could occupy."""
    return sorted({(start, start + kind.duration) for kind in kinds for start in kind.starts})


def _time_counts(structure: Structure, contest: _Contest) -> Iterator[Count]:
    """Lessons that exclude each other, or share resources, must fit in the time they can use."""
    kinds = list(contest.shares)
    if sum(kind.most for kind in kinds) < 2:
        return
    extents = _extents(kinds)
    if len(extents) > _MOST_EXTENTS:
        return
    pieces = list(pairwise(sorted({moment for extent in extents for moment in extent})))
    yield _fit(structure, contest, kinds, "minute", [(start, end - start) for start, end in pieces])
    # Counting minutes overlooks scraps of time that are too short to use. So for each length, pick
    # the fewest moments such that any lesson that long covers one, and count those moments too.
    for shortest in sorted({kind.duration for kind in kinds}):
        long = [kind for kind in kinds if kind.duration >= shortest]
        extents = _extents(long)
        staggered = any(later[0] < earlier[1] for earlier, later in pairwise(extents))
        if (staggered or len(long) < len(kinds)) and sum(kind.count for kind in long) > 1:
            moments: list[int] = []
            for start, end in sorted(extents, key=lambda extent: extent[1]):
                if not moments or moments[-1] < start:
                    moments.append(end - 1)
            bins = [(moment, 1) for moment in moments]
            yield _fit(structure, contest, long, "period", bins)._replace(shortest=shortest)


def _fit(
    structure: Structure,
    contest: _Contest,
    kinds: list[Kind],
    unit: Literal["minute", "period"],
    bins: list[tuple[int, int]],
) -> Count:
    """The count that says that these lessons fit in `bins`, each given as a moment and a size."""
    moments = [moment for moment, _ in bins]
    # Each kind is a job, except that a split section, or one that meets once a day, is one job.
    jobs: dict[Kind | int, list[Kind]] = {}
    for kind in kinds:
        together = kind.section in structure.once_a_day or not kind.count
        jobs.setdefault(kind.section if together else kind, []).append(kind)
    demands: list[int] = []
    lanes: list[Lane] = []
    for job, (key, members) in enumerate(jobs.items()):
        once_a_day = key in structure.once_a_day
        by_day: dict[int, dict[Kind, dict[int, int]]] = {}
        sizes = {}
        for kind in members:
            fewest = len(bins) + 1
            for start in kind.starts:
                first = bisect_left(moments, start)
                last = bisect_left(moments, start + kind.duration)
                day = start // DAY if once_a_day else 0
                by_day.setdefault(day, {}).setdefault(kind, {})[start] = (1 << last) - (1 << first)
                fewest = min(fewest, last - first)
            if unit == "minute":
                sizes[kind] = kind.duration
            else:
                sizes[kind] = fewest if kind.starts else 1
        periods = sum(kind.count * size for kind, size in sizes.items())
        share = min(contest.shares[kind] for kind in members)
        demands.append(share * (_minutes(members) if unit == "minute" else periods))
        for uses in by_day.values():
            # A section that meets once a day has a lane for each day, which carries one lesson.
            capacity = share * max(sizes[kind] for kind in uses) if once_a_day else demands[job]
            lanes.append(Lane(job, capacity, uses))
    capacities = [size * contest.places for _, size in bins]
    sections = sorted({kind.section for kind in kinds})
    return Count(
        unit,
        demands,
        lanes,
        capacities,
        sections,
        weeks=contest.weeks,
        weeks_added=contest.weeks_added,
        greatest_share=max(contest.shares.values()),
    )


def _staff_counts(structure: Structure, cliques: list[list[Kind]]) -> Iterator[Count]:
    """Counts for groups that have no free period, which each need a professor at every moment.

    There is one count for each moment. Its jobs are the groups, and its bins are the professors.
    """
    sections = structure.problem.sections
    full: list[list[Kind]] = []
    used: set[int] = set()
    for kinds in cliques:
        members = {kind.section for kind in kinds}
        taught_by_several = len({_staff(structure, sections[member]) for member in members}) > 1
        if taught_by_several and not members & used:
            time = sum(end - start for start, end in merged(_extents(kinds)))
            if time == _minutes(kinds):
                full.append(kinds)
                used |= members
    if len(full) < 2:
        return
    staff: dict[str | int, int] = {}
    for moment in sorted({start for kinds in full for kind in kinds for start in kind.starts}):
        lanes: list[Lane] = []
        for kinds in full:
            uses = {}
            for kind in kinds:
                first = bisect_left(kind.starts, moment - kind.duration + 1)
                if starts := kind.starts[first : bisect_left(kind.starts, moment + 1)]:
                    people: Sequence[str | int] = _staff(structure, kind.owner) or [kind.section]
                    mask = sum(1 << staff.setdefault(each, len(staff)) for each in people)
                    uses[kind] = dict.fromkeys(starts, mask)
            if uses:
                lanes.append(Lane(len(lanes), 1, uses))
        yield Count(
            "professor", [1] * len(lanes), lanes, [1] * len(staff), sorted(used), moment=moment
        )


def _staff(structure: Structure, section: Section) -> Sequence[str]:
    """Some professors, of whom the section is sure to need one for itself."""
    own, shared = structure.problem.exclusive_professors(section), structure.problem.supervisors
    choices = [
        each.candidates
        for each in section.professor_choices
        if all(name and name not in shared for name in each.candidates)
    ]
    if own or not choices:
        return tuple(own[:1])
    return tuple(filter(None, choices[0]))
