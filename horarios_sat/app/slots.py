"""Where a lesson that was picked up could go, and what each place would break or cost."""

from collections.abc import Iterator, Sequence

from horarios_sat.analysis.cost_changes import CostChange
from horarios_sat.analysis.moves import Move
from horarios_sat.analysis.outcomes import Outcome
from horarios_sat.app.work import Work
from horarios_sat.model.language import tr
from horarios_sat.model.names import as_sentence, listed
from horarios_sat.model.placement import LeftOut
from horarios_sat.model.time import DAY, day_of
from horarios_sat.problem.adjustments import Pin
from horarios_sat.problem.problem import Problem
from horarios_sat.reports.sentences import change_text

_REASONS_IN_A_SLOT = 3


def slots(work: Work, lesson: Pin | LeftOut) -> list[dict[str, object]]:
    """Each time that the lesson could be moved to, with what the move would break or cost."""
    cost = work.checked.verdict.cost
    return [_slot(work.problem, move, outcome, cost) for move, outcome in work.outcomes(lesson)]


def _slot(problem: Problem, move: Move, outcome: Outcome, cost_now: int) -> dict[str, object]:
    change = 0 if outcome.cost is None else outcome.cost - cost_now
    if outcome.faults:
        kind, sign = "blocked", "✕"
        lines = list(map(as_sentence, outcome.obstacles[:_REASONS_IN_A_SLOT]))
    elif change:
        kind, sign = "costs" if change > 0 else "free", f"{change:+}"
        lines = [_total(change), *reasons_for(problem, outcome.changes)]
    else:
        kind, sign, lines = "free", "✓", [tr("Free.")]
    moved, swapped = move.new[0], [problem.section(each.section) for each in move.others]
    if swapped:
        others = dict.fromkeys(each.course or each.name for each in swapped)
        lines.append(tr("Swaps with {others}.", others=listed(others)))
    place = moved.place(problem.time_names)
    return {
        "start": moved.start,
        "day": day_of(moved.start),
        "minute": moved.start % DAY,
        "length": moved.duration,
        "kind": kind,
        "sign": sign,
        "lines": [place[:1].upper() + place[1:], *lines],
    }


def _total(change: int) -> str:
    if change > 0:
        return tr("Costs {amount:,} more.", amount=change)
    return tr("Costs {amount:,} less.", amount=-change)


def reasons_for(problem: Problem, changes: Sequence[CostChange]) -> Iterator[str]:
    """The largest changes, and then the sum of the rest, so that the lines add up to the total."""
    shown = _REASONS_IN_A_SLOT + (len(changes) == _REASONS_IN_A_SLOT + 1)
    yield from (change_text(problem, each) for each in changes[:shown])
    if rest := changes[shown:]:
        amount = sum(each.amount for each in rest)
        yield tr("{amount:+}: the sum of {n} other preferences.", amount=amount, n=len(rest))
