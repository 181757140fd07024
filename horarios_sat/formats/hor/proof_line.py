"""The comment above a solution's status that says what was proven, and of which problem."""

import re

from horarios_sat.problem.proof import Objective, Proof

_CLAIMS: dict[Objective, str] = {
    "cost": "is the least",
    "moves_then_cost": "is the least among the timetables with the fewest moves",
    "moves_plus_cost": "plus the cost of the moves is the least",
}
_PINNED = ", given the pins and blocks"
_PARTIAL = ", with the fewest minutes left out"
_LINE = (
    rf"% proof: falhas ([0-9]{{1,80}}) ({'|'.join(_CLAIMS.values())})({_PARTIAL})?({_PINNED})?"
    r"; problem (\w+)\s+% status: [^\n]*\s*\Z"
)


def format_proof(proof: Proof | None) -> str:
    """The line, or nothing where there is no proof or a cost of 0 speaks for itself."""
    if proof is None or (proof.objective == "cost" and proof.cost == 0 and not proof.partial):
        return ""
    claim = _CLAIMS[proof.objective] + (_PARTIAL if proof.partial else "")
    claim += _PINNED if proof.pinned else ""
    return f"% proof: falhas {proof.cost} {claim}; problem {proof.problem}\n"


def last_proof(text: str) -> Proof | None:
    """The proof that a file gives for its last solution."""
    found = re.search(_LINE, text)
    if found is None:
        return None
    cost, claim, partial, pinned, problem = found.groups()
    objective = next(each for each in _CLAIMS if _CLAIMS[each] == claim)
    return Proof(objective, int(cost), problem, bool(pinned), bool(partial))
