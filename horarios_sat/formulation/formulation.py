"""Builds the network that places some sections, alone or around others that are fixed."""

from collections import Counter
from collections.abc import Callable, Iterable, Sequence
from functools import cached_property
from itertools import chain, pairwise

from horarios_sat.formulation.clashes import Clashes
from horarios_sat.formulation.competition import contested_sets
from horarios_sat.formulation.kinds import NO_START, Booking, Kind, Pick, Plan, Requirement, Takes
from horarios_sat.formulation.probe import Probe, add_rule
from horarios_sat.formulation.size import estimate
from horarios_sat.formulation.structure import Structure
from horarios_sat.model.parts import Subject
from horarios_sat.model.time import Interval, merged, touches
from horarios_sat.network.gates import TRUE
from horarios_sat.network.limits import Limit
from horarios_sat.network.network import Network
from horarios_sat.network.spans import Span, Timeline, countable, limit_overlap
from horarios_sat.rules.batch import Batch
from horarios_sat.rules.draft import (
    Draft,
    literals_of,
    new_options,
    on_each_day,
)


class Formulation:
    """The network for some free `sections`, and the way between its models and plans.

    There is an input for each kind of lesson and start. Where a requirement of the kind has several
    candidates, such as pools of rooms, there is one more for each candidate at that start. In a
    partial timetable, there is one for each lesson that may be left out.

    Sections that are neither free nor `fixed` are left out, with the rules that need them. So with
    nothing fixed, the network is a relaxation: whatever it rules out is impossible. `checkpoint` is
    called now and then, so that a long build can be stopped.
    """

    def __init__(
        self,
        structure: Structure,
        sections: Iterable[int],
        fixed: Plan | None = None,
        checkpoint: Callable[[], None] = lambda: None,
        probe: Probe | None = None,
    ) -> None:
        self.structure = structure
        self.sections = dict.fromkeys(sections)
        self.network = Network()
        self.free: dict[Kind, Batch] = {}
        self.takes: dict[Kind, list[Takes]] = {}
        # The inputs that choose rooms, and all the others.
        self.room_inputs: list[int] = []
        self.time_inputs: list[int] = []
        # The positions, among the hard limits, of those that only place each lesson.
        self.placing: list[range] = []
        self._fixed = fixed or {}
        self._fixed_batches: dict[Kind, Batch] = {}
        self._checkpoint = checkpoint
        self._running: dict[Kind, Sequence[Span]] = {}
        draft = Draft(structure.problem, self.network, self._batches_of)
        clashes = Clashes(structure, draft, self.free, self._batches, checkpoint)

        if not fixed:
            self.network.expect(estimate(structure, self.sections))
        cliques = sorted(
            {each for section in self.sections for each in structure.cliques_of[section]}
        )
        taken = {clique: self._taken(clique) for clique in cliques} if fixed else {}
        for section in self.sections:
            checkpoint()
            blocked = merged(s for c in structure.cliques_of[section] for s in taken.get(c, ()))
            for kind in structure.kinds_of[section]:
                self._declare(kind, blocked)
        limits = self.network.hard.limits
        for kind in self.free:
            checkpoint()
            self._running[kind] = clashes.running([self.free[kind]])
            first = len(limits)
            self._place(kind)
            self._choose(kind)
            self.placing.append(range(first, len(limits)))
        for section in self.sections:
            if structure.problem.sections[section].is_split:
                first = len(limits)
                self._fill_load(section, clashes)
                least, most = structure.problem.sections[section].load_range
                if least == most:
                    self.placing.append(range(first, len(limits)))
            self._tie(section)
        for clique in cliques:
            checkpoint()
            clashes.keep_apart(structure.cliques[clique])
        for divisions in structure.divided:
            checkpoint()
            clashes.keep_divisions_apart(divisions)
        clashes.share_pools()
        self._add_rules(draft, probe or Probe(structure))

    def _add_rules(self, draft: Draft, probe: Probe) -> None:
        """Adds the rules on the free sections. One that lacks some lessons must be monotone."""
        structure, network = self.structure, self.network
        for index in structure.rules_on(self.sections):
            self._checkpoint()
            scope, rule = structure.scopes[index], structure.problem.rules[index]
            if all(section in self.sections or section in self._fixed for section in scope):
                add_rule(draft, index, rule, rule.cost)
            elif probe.is_monotone(index):
                # Its hints may count on the lessons that are left out, so they are dropped.
                hints, network.hints = network.hints, {}
                add_rule(draft, index, rule, rule.cost)
                network.hints = hints

    def _batches_of(self, subject: Subject) -> list[Batch]:
        return self._batches(self.structure.kinds_for(subject))

    def _batches(self, kinds: Iterable[Kind]) -> list[Batch]:
        return [
            self.free.get(kind) or self._fixed_batch(kind)
            for kind in kinds
            if kind in self.free or kind.section in self._fixed
        ]

    def _fixed_batch(self, kind: Kind) -> Batch:
        if kind not in self._fixed_batches:
            own = (e for e in self._fixed[kind.section] if e.kind is kind and e.start != NO_START)
            options: list[Span] = []
            takes: list[dict[Pick, list[Span]]] = [{} for _ in kind.requirements]
            for _, start, picks in sorted(own, key=lambda each: each.start):
                options.append((TRUE, start, start + kind.duration))
                for take, pick in zip(takes, picks, strict=True):
                    take.setdefault(pick, []).append(options[-1])
            # Every candidate is listed, so that a rule sees the same choices as if it were free.
            for take, requirement in zip(takes, kind.requirements, strict=True):
                if requirement.what != "room":
                    take.update((each, []) for each in requirement.candidates if each not in take)
            absent = self._fixed[kind.section].count(Booking(kind, NO_START))
            self._fixed_batches[kind] = kind.batch(options, takes, [TRUE] * absent)
        return self._fixed_batches[kind]

    def _taken(self, clique: int) -> list[Interval]:
        """The times at which the clique's fixed sections have lessons in every week."""
        return [
            (start, start + kind.duration)
            for section in self.structure.cliques[clique]
            if section not in self.sections
            for kind, start, _ in self._fixed.get(section, ())
            if kind.runs_always and start != NO_START
        ]

    def _declare(self, kind: Kind, blocked: Sequence[Interval]) -> None:
        """Makes an input for each of the kind's starts that avoids the `blocked` times."""
        starts, duration = kind.starts, kind.duration
        if blocked:
            starts = [start for start in starts if not touches(start, start + duration, blocked)]
        options = new_options(self.network, starts, duration)
        left_out = self.network.inputs(kind.most) if self.structure.may_leave_out else ()
        self.time_inputs += (*literals_of(options), *left_out)
        self.free[kind] = kind.batch(options, (), left_out)

    def _place(self, kind: Kind) -> None:
        """Requires the kind to have its number of lessons."""
        network, batch = self.network, self.free[kind]
        if kind.count:
            lessons = [*countable(network, batch.options), *batch.left_out]
            network.hard.between(lessons, kind.count, kind.count)
        # The lessons that are left out are the first ones, which removes their symmetry.
        for earlier, later in pairwise(batch.left_out):
            network.hard.never([-earlier, later])
        if kind.count > 1 and kind.section in self.structure.once_a_day:
            # Counting days is far easier for a SAT solver than counting starts.
            days = [network.any_of(literals_of(day)) for day in on_each_day(batch.options).values()]
            network.hint().between([*days, *batch.left_out], kind.count, kind.count)

    def _fill_load(self, section: int, clashes: Clashes) -> None:
        """Requires a split section's lessons to add up to its load."""
        network, batches = self.network, self._batches(self.structure.kinds_of[section])
        spans = clashes.running(batches)
        terms = [
            (x, each.lesson.minutes) for each in batches for x in countable(network, each.options)
        ]
        if len(spans) == len(terms) and not any(each.lesson.worth for each in batches):
            # Count busy periods instead. They mostly weigh the same, which is far easier for SAT.
            terms = [(each.busy, each.length) for each in Timeline(network, spans).segments]
        terms += [(x, each.lesson.minutes) for each in batches for x in each.left_out]
        least, most = self.structure.problem.sections[section].load_range
        network.hard.between([x for x, _ in terms], least, most, [size for _, size in terms])

    def _choose(self, kind: Kind) -> None:
        """Requires each of the kind's lessons to take one candidate of each requirement."""
        batch, self.takes[kind] = self.free[kind], []
        if kind.requirements:
            self.takes[kind] = [self._take(each, batch.options) for each in kind.requirements]
            # The batch is filled in where it is, since spans have already been made for it.
            whole = kind.batch(batch.options, self.takes[kind])
            batch.in_weeks, batch.with_professors = whole.in_weeks, whole.with_professors
            batch.in_rooms, batch.in_other_rooms = whole.in_rooms, whole.in_other_rooms

    def _take(self, requirement: Requirement, options: Sequence[Span]) -> Takes:
        if len(requirement.candidates) == 1:
            return {requirement.candidates[0]: options}
        inputs = self.room_inputs if requirement.what == "room" else self.time_inputs
        take: dict[Pick, list[Span]] = {each: [] for each in requirement.candidates}
        for literal, start, end in options:
            candidates = requirement.open_candidates(start, end)
            choices = list(self.network.inputs(len(candidates)))
            inputs += choices
            self.network.hard.between([-literal, *choices], 1, 1)
            for candidate, choice in zip(candidates, choices, strict=True):
                take[candidate].append((choice, start, end))
        return take

    def _tie(self, section: int) -> None:
        """Requires all the section's lessons to take the same, where it is chosen for them all."""
        network, kinds = self.network, self.structure.kinds_of[section]
        # By slot and candidate, for each kind: whether one of its lessons takes that.
        taken: dict[int, dict[Pick, list[int]]] = {}
        for kind in kinds:
            for slot, (requirement, take) in enumerate(
                zip(kind.requirements, self.takes[kind], strict=True)
            ):
                for pick, options in take.items() if requirement.is_tied else ():
                    literal = network.any_of(literals_of(options))
                    taken.setdefault(slot, {}).setdefault(pick, []).append(literal)
        for by_candidate in taken.values():
            chosen = [network.any_of(literals) for literals in by_candidate.values()]
            network.hard.at_most(chosen, 1)
            if all(kind.count and self.free[kind].is_sure for kind in kinds):
                network.hint().at_least(chosen, 1)

    def costless_room_limits(self) -> list[Limit]:
        """Limits on how many lessons run at once, if all keep to rooms that cost them nothing.

        The limits mention only starts. A room costs something if using it violates a case outright,
        as a room that is too small does.
        """
        limits = (limit for case in self.network.soft.values() for limit in case.limits)
        costly = {each for limit in limits if limit.bound == 0 for each in limit.literals}
        demands = [
            (kind, [pool for pool, own in take.items() if not costly.issuperset(literals_of(own))])
            for kind, takes in self.takes.items()
            for requirement, take in zip(kind.requirements, takes, strict=True)
            if requirement.what == "room" and kind.runs_always
        ]
        counts = Network()
        for shared, kinds in contested_sets(demands):
            self._checkpoint()
            spans = [span for kind in kinds for span in self._running[kind]]
            limit_overlap(counts, counts.hard, spans, sum(len(pool.names) for pool in shared))
        return counts.hard.limits

    def plan(self, model: Sequence[int], has_rooms: bool = True) -> Plan:
        """The free sections' bookings in a model, which lists every variable with its sign.

        Unless the model `has_rooms`, each lesson gets the first pools that are open.
        """
        bookings: dict[int, list[Booking]] = {section: [] for section in self.sections}
        for kind, batch in self.free.items():
            picks: dict[int, list[Pick]] = {a: [] for x, a, _ in batch.options if model[x - 1] > 0}
            for requirement, take in zip(kind.requirements, self.takes[kind], strict=True):
                if requirement.what == "room" and not has_rooms:
                    for start, own in picks.items():
                        own.append(requirement.open_candidates(start, start + kind.duration)[0])
                    continue
                for pick, options in take.items():
                    for literal, start, _ in options:
                        if model[literal - 1] > 0:
                            picks[start].append(pick)
            placed = bookings[kind.section]
            placed += (Booking(kind, start, tuple(own)) for start, own in picks.items())
            placed += (Booking(kind, NO_START) for each in batch.left_out if model[each - 1] > 0)
        return {section: tuple(placed) for section, placed in bookings.items()}

    def time_literals(self, plan: Plan) -> list[int]:
        """Every input that chooses no room: positive if the plan has it true, and else negated."""
        true = set(self.literals(chain(*plan.values()), with_starts=True))
        return [each if each in true else -each for each in self.time_inputs]

    def literals(self, bookings: Iterable[Booking], with_starts: bool = False) -> list[int]:
        """The inputs that put lessons in these bookings. A pick's input implies its start's."""
        found: list[int] = []
        left_out: Counter[Kind] = Counter()
        for kind, start, picks in bookings:
            if start == NO_START:
                found.append(self.free[kind].left_out[left_out[kind]])
                left_out[kind] += 1
                continue
            starts, takes = self._literals_of[kind]
            if with_starts or not picks:
                found.append(starts[start])
            found += (take[pick][start] for take, pick in zip(takes, picks, strict=True))
        return found

    @cached_property
    def _literals_of(self) -> dict[Kind, tuple[dict[int, int], list[dict[Pick, dict[int, int]]]]]:
        """For each kind, the literals by start: of its options, and of each candidate's."""

        def by_start(options: Sequence[Span]) -> dict[int, int]:
            return {start: literal for literal, start, _ in options}

        return {
            kind: (
                by_start(batch.options),
                [{pick: by_start(own) for pick, own in each.items()} for each in self.takes[kind]],
            )
            for kind, batch in self.free.items()
        }
