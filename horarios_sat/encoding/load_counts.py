"""Counting arguments on who teaches what: the work to be shared, against the weekly loads allowed.

A SAT solver is as slow to see that 21 sections do not fit 10 professors who take two each, as that
20 lessons do not fit 19 periods.
"""

from collections.abc import Iterable, Iterator, Sequence
from math import gcd
from typing import NamedTuple

from horarios_sat.encoding.counts import Count, Lane
from horarios_sat.formulation.kinds import NO_START, Kind
from horarios_sat.formulation.structure import Structure
from horarios_sat.model.parts import Choice, Subject
from horarios_sat.network.cost import ceiling_division
from horarios_sat.network.network import CaseId


class _Teaching(NamedTuple):
    """Teaching that goes to one of the `candidates`, in `pieces` of `least` to `most` minutes.

    The least is 0 unless it surely runs in every week, and someone must take it.
    """

    kind: Kind
    candidates: Sequence[str | None]
    pieces: int
    least: int
    most: int


class _LoadRule(NamedTuple):
    """A professor's weekly minutes. `case` is `None` if the rule is hard."""

    professor: str
    least: int
    most: int | None
    case: CaseId | None


def load_counts(structure: Structure, sections: Iterable[int]) -> Iterator[Count]:
    """The counts of the candidates for these sections, on all the work that they may get."""
    problem = structure.problem
    if not problem.candidates:
        return
    rules = [
        _LoadRule(name, least, most, CaseId(index, *key) if problem.rules[index].weight else None)
        for index in structure.rules_on(list(sections))
        for key, name, least, most in problem.surveys[index].weekly_loads
        if name in problem.candidates
    ]
    names = {n for each in rules for n in problem.sections_of(Subject.professor(each.professor))}
    positions = sorted(map(structure.position.__getitem__, names))
    work = [each for section in positions for each in _work_in(structure, section)]
    if any(each.most is not None for each in rules):
        yield _too_much_work(work, rules)._replace(sections=positions)
    if any(each.least for each in rules):
        yield _too_little_work(work, rules)._replace(sections=positions)


def _work_in(structure: Structure, position: int) -> Iterator[_Teaching]:
    section, kinds = structure.problem.sections[position], structure.kinds_of[position]
    if not kinds:
        return
    for choice in (*(Choice([each]) for each in section.professors), *section.professor_choices):
        least, most = section.load_range
        if choice.worth is not None:
            least, most = (
                choice.worth * sum(k.count for k in kinds),
                choice.worth * section.most_lessons,
            )
        is_sure = all(choice.candidates) and all(kind.runs_always for kind in kinds)
        yield _Teaching(kinds[0], choice.candidates, 1, least if is_sure else 0, most)
    for kind in kinds:
        for choice in kind.lesson.professor_choices:
            minutes = kind.lesson.minutes if choice.worth is None else choice.worth
            is_sure = all(choice.candidates) and kind.runs_always and kind.count > 0
            yield _Teaching(kind, choice.candidates, kind.most, minutes if is_sure else 0, minutes)


def _too_much_work(work: Sequence[_Teaching], rules: Sequence[_LoadRule]) -> Count:
    """The jobs are the work. Each professor has a bin for what each of their rules allows."""
    work = [each for each in work if each.least]
    total = sum(each.pieces * each.least for each in work)
    bins: list[int] = []
    always: dict[str | None, int] = {}
    unless_kept: dict[str | None, list[tuple[CaseId, int]]] = {}
    for name in dict.fromkeys(name for each in work for name in each.candidates):
        own = [(e.most, e.case) for e in rules if e.professor == name and e.most is not None]
        hard = min((most for most, case in own if case is None), default=total)
        soft = min(((most, case) for most, case in own if case and most < hard), default=None)
        # Work comes in whole pieces, so what is left over below their common size is of no use.
        size = gcd(*(each.least for each in work if name in each.candidates))
        usable = (soft[0] if soft else hard) // size * size
        always[name], unless_kept[name] = 1 << len(bins), []
        bins.append(usable)
        if soft:
            unless_kept[name].append((soft[1], 1 << len(bins)))
            bins.append(hard // size * size - usable)
    lanes = [
        Lane(
            job,
            each.pieces * each.least,
            {each.kind: {NO_START: sum(always[name] for name in each.candidates)}},
            [extra for name in each.candidates for extra in unless_kept[name]],
        )
        for job, each in enumerate(work)
    ]
    demands = [lane.capacity for lane in lanes]
    return Count("most load", demands, lanes, bins, (), professors=list(filter(None, always)))


def _too_little_work(work: Sequence[_Teaching], rules: Sequence[_LoadRule]) -> Count:
    """The jobs are the professors' least loads, and the bins are the work.

    A professor whose rule is soft can also draw on a bin of their own, while it is violated.
    """
    bins = [each.pieces * each.most for each in work]
    # One rule for each professor: the highest of the hard ones, or else of the soft ones.
    in_order = sorted(rules, key=lambda each: (each.case is None, each.least))
    chosen = {each.professor: each for each in in_order if each.least}
    lanes: list[Lane] = []
    for name, rule in chosen.items():
        own = {index: each for index, each in enumerate(work) if name in each.candidates}
        is_whole = all(each.least == each.most for each in own.values())
        size = (gcd(*(each.most for each in own.values())) if is_whole else 0) or 1
        demand = ceiling_division(rule.least, size) * size
        uses: dict[Kind, dict[int, int]] = {}
        for index, each in own.items():
            uses.setdefault(each.kind, {NO_START: 0})[NO_START] |= 1 << index
        lanes.append(
            Lane(len(lanes), demand, uses, [(rule.case, 1 << len(bins))] if rule.case else ())
        )
        bins += [demand] if rule.case else []
    demands = [lane.capacity for lane in lanes]
    return Count("least load", demands, lanes, bins, (), professors=list(chosen))
