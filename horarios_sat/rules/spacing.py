"""How near to each other lessons of one day are."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import ClassVar

from horarios_sat.model.agenda import Agenda, overlapping_pairs
from horarios_sat.model.language import marked, tr
from horarios_sat.model.parts import EVERYONE, Subject
from horarios_sat.model.placement import Placement, in_time_order
from horarios_sat.model.problem_data import ProblemData
from horarios_sat.model.time import day_of
from horarios_sat.model.time_names import PLAIN, TimeNames
from horarios_sat.network.spans import by_extent
from horarios_sat.rules.adjacency import followers_of, follows
from horarios_sat.rules.base import (
    Breach,
    LessonSet,
    Record,
    Selection,
    outside,
    range_flaws,
    range_record,
    tag_flaws,
)
from horarios_sat.rules.batch import Batch
from horarios_sat.rules.cases import WHOLE_WEEK, on_day
from horarios_sat.rules.draft import Cases, Draft
from horarios_sat.rules.form_words import FormWords


@dataclass(frozen=True)
class MinutesApart(Selection):
    """From the end of a lesson to the start of a later one that day are `least` to `most` minutes.

    With `then`, the later one must have that tag instead. A day's amount is the minutes too few or
    too many, over all pairs. Two lessons that start together are one pair. If either could be the
    earlier, the shorter one is.
    """

    least: int = 0
    most: int | None = None
    then: str | None = None

    keyword = "distNoDia"
    label = marked("time between a day's lessons")
    form = FormWords(
        "spread",
        marked("Limit the time between a day's lessons"),
        marked("Measured from the end of each lesson to the start of each later one."),
        {"depois": marked("Only to later lessons with the tag")},
    )
    record: ClassVar[Record] = {
        **Selection.record,
        **range_record("minutes"),
        "depois": ("then", "tag"),
    }

    def flaws(self, problem: ProblemData) -> Iterable[str]:
        return [*super().flaws(problem), *range_flaws(self.least, self.most), *tag_flaws(self.then)]

    def describe(self, names: TimeNames = PLAIN) -> str:
        time = names.lengths(self.least, self.most)
        if self.then is None:
            return tr(
                "any two lessons of {who} on one day are {time} apart", who=self.who, time=time
            )
        return tr(
            "after a lesson of {who}, one with etiqueta {then} waits {time} that day",
            who=self.who,
            then=self.then,
            time=time,
        )

    def _followers(self, problem: ProblemData) -> Sequence[Subject]:
        """The lessons that can be the later one of a pair."""
        return problem.tagged(self.lessons, self.then or self.tag)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        chosen, followers = self.chosen(agenda.problem), self._followers(agenda.problem)
        may_lead = set(map(id, agenda.of(*chosen)))
        may_follow = set(map(id, agenda.of(*followers)))
        for day, lessons in agenda.by_day(*chosen, *followers).items():
            total, wrong = 0, dict[Placement, None]()
            ordered = sorted(lessons, key=lambda each: (each.start, each.duration))
            for one, other in combinations(ordered, 2):
                if id(one) in may_lead and id(other) in may_follow:
                    pause = other.start - one.end
                elif one.start == other.start and id(other) in may_lead and id(one) in may_follow:
                    pause = one.start - other.end
                else:
                    continue
                if amount := outside(pause, self.least, self.most):
                    total += amount
                    wrong.update(dict.fromkeys((one, other)))
            if total:
                yield Breach(on_day(day), total, in_time_order(wrong))

    def limit(self, draft: Draft, case: Cases) -> None:
        network, chosen = draft.network, self.chosen(draft.problem)
        followers = draft.options_by_day(*self._followers(draft.problem))
        for day, options in draft.options_by_day(*chosen).items():
            today, later = case(on_day(day)), by_extent(followers.get(day, ()))
            if not today.graded:
                later = {extent: [network.any_of(own)] for extent, own in later.items()}
            for (start, end), own in by_extent(options).items():
                network.spend(len(later))
                literals: list[int] = []
                amounts: list[int] = []
                for (other_start, other_end), others in later.items():
                    is_longer_tie = not self.then and other_start == start and other_end > end
                    is_later = other_start > start or is_longer_tie
                    if is_later and (amount := outside(other_start - end, self.least, self.most)):
                        literals += others
                        amounts += [amount] * len(others)
                today.pairs_between(own, literals, amounts)
                if not self.then:
                    today.pairs_among(own, len(own), self.least + end - start)
        if self.then and not (self.owner and draft.problem.is_exclusive(self.owner)):
            self._limit_tagged_ties(draft, case)

    def _limit_tagged_ties(self, draft: Draft, case: Cases) -> None:
        """Adds the pairs in which a chosen lesson starts together with one that has `then`."""
        leaders = draft.batches(*self.chosen(draft.problem))
        followers = draft.batches(*self._followers(draft.problem))
        starting_at: dict[int, list[tuple[Batch, int]]] = {}
        for batch in followers:
            for literal, start, _ in batch.options:
                starting_at.setdefault(start, []).append((batch, literal))
        # Two lessons that both have both tags are paired once, with the shorter as the earlier.
        paired: set[Batch] = set()
        for batch in sorted(leaders, key=lambda each: each.lesson.duration):
            has_both_tags = batch in followers
            if has_both_tags:
                paired.add(batch)
            for literal, start, end in batch.options:
                tied = starting_at.get(start, ())
                draft.network.spend(len(tied))
                others = [x for other, x in tied if not (has_both_tags and other in paired)]
                amounts = [self.least + end - start] * len(others)
                case(on_day(day_of(start))).pairs_between([literal], others, amounts)


class InOneBlock(LessonSet):
    """The lessons run one right after another, in any order.

    A lesson that is not right after another one starts a block. The amount is the number of blocks
    beyond the first, plus the number of pairs that overlap.
    """

    keyword = "emBloco"
    label = marked("not in one block")
    form = FormWords(
        "links",
        marked("In one block, in any order"),
        marked("The lessons come one right after another."),
    )

    def describe(self, names: TimeNames = PLAIN) -> str:
        return tr("the lessons of {who} are back to back, in any order", who=self.who)

    def check(self, agenda: Agenda) -> Iterator[Breach]:
        lessons, problem = agenda.of(*self.lessons), agenda.problem
        heads = sum(not any(follows(a, b, problem) for a in lessons) for b in lessons)
        if amount := max(heads - 1, 0) + len(list(overlapping_pairs(lessons))):
            yield Breach(WHOLE_WEEK, amount, lessons)

    def limit(self, draft: Draft, case: Cases) -> None:
        network, breaks = draft.network, draft.closed_times(EVERYONE)
        draft.keep_apart(case(WHOLE_WEEK), *self.lessons)
        literals_at = by_extent(draft.options(*self.lessons))
        extents = sorted(literals_at)
        starts = [start for start, _ in extents]
        leaders: list[list[int]] = [[] for _ in extents]
        for extent in extents:
            for other in followers_of(draft, breaks, extent, starts):
                leaders[other] += literals_at[extent]
        heads = [
            network.all_of([literal, -network.any_of(before)])
            for extent, before in zip(extents, leaders, strict=True)
            for literal in literals_at[extent]
        ]
        case(WHOLE_WEEK).at_most(heads, 1)
        days = list(draft.days_worked(*self.lessons).values())
        network.hint(case(WHOLE_WEEK)).at_most(days, 1)
