"""Where a lesson that was picked up could go, and what each place would break or cost."""

from horarios_sat.analysis.moves import Move
from horarios_sat.analysis.outcomes import Outcome
from horarios_sat.app.work import Work
from horarios_sat.model.language import tr
from horarios_sat.model.names import listed
from horarios_sat.model.time import DAY, day_of
from horarios_sat.model.time_names import TimeNames
from horarios_sat.problem.adjustments import Pin

_FAULTS_IN_A_SLOT = 3


def slots(work: Work, lesson: Pin) -> list[dict[str, object]]:
    """Each time that the lesson could be moved to, with what the move would break or cost."""
    names, cost = work.problem.time_names, work.checked.verdict.cost
    return [_slot(move, outcome, cost, names) for move, outcome in work.outcomes(lesson)]


def _slot(move: Move, outcome: Outcome, cost_now: int, names: TimeNames) -> dict[str, object]:
    change = 0 if outcome.cost is None else outcome.cost - cost_now
    if outcome.faults:
        kind, sign, lines = "blocked", "✕", list(outcome.faults[:_FAULTS_IN_A_SLOT])
    elif change:
        kind = "costs" if change > 0 else "free"
        sign, lines = f"{change:+}", [tr("Costs {change:+}.", change=change)]
    else:
        kind, sign, lines = "free", "✓", [tr("Free.")]
    # A move lists the picked lesson first, and then those that swap with it.
    moved, swapped = move.new[0], move.old[1:]
    if swapped:
        lines.append(tr("Swaps with {others}.", others=listed(each.section for each in swapped)))
    return {
        "start": moved.start,
        "day": day_of(moved.start),
        "minute": moved.start % DAY,
        "length": moved.duration,
        "kind": kind,
        "sign": sign,
        "lines": [moved.place(names), *lines],
    }
