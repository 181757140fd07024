"""One incremental SAT solver, with work measured in conflicts so that runs repeat exactly."""

import threading
from collections.abc import Callable, Sequence

from horarios_sat.encoding.formula import Formula
from horarios_sat.search.budgets import honours_budgets
from horarios_sat.search.control import Control

# The work of a stage's turn, in propagations: about a tenth of a second.
TURN = 1_000_000
_CONFLICTS_A_SECOND = 20_000


class Oracle:
    """MiniCard is MiniSat with native cardinality constraints, and releases the GIL.

    Glucose looks at its budget only on restarts, which it can put off for seconds.
    """

    def __init__(self, formula: Formula, control: Control) -> None:
        from pysat.solvers import Minicard

        self.top = formula.top
        self._control = control
        self._overhead = 0
        self._budgets_work = honours_budgets(Minicard)
        self._solver = Minicard()
        # The solver knows only variables that it has seen, and a model must list them all.
        self.add_clause([self.top, -self.top])
        self.extend(formula)

    def extend(self, formula: Formula) -> None:
        add_clause, add_limit = self._solver.add_clause, self._solver.add_atmost
        for first in range(0, len(formula.clauses), 20_000):
            self._control.checkpoint()
            for clause in formula.clauses[first : first + 20_000]:
                add_clause(clause)
        for literals, bound in formula.limits:
            add_limit(literals, bound)

    def add_clause(self, clause: Sequence[int]) -> None:
        self._solver.add_clause(clause)

    def prefer(self, literals: Sequence[int]) -> None:
        """The next descent tries these first."""
        self._solver.set_phases(literals)

    def solve(self, assumptions: Sequence[int], conflicts: int) -> bool | None:
        """`None` if the conflicts run out first."""
        return self._run(assumptions, self._solver.conf_budget, conflicts, _CONFLICTS_A_SECOND)

    def take_turn(self, assumptions: Sequence[int], work: int = 2 * TURN) -> bool | None:
        """`None` if so many propagations are not enough."""
        return self._run(assumptions, self._solver.prop_budget, work, 10 * TURN)

    def _run(
        self, assumptions: Sequence[int], set_budget: Callable[[int], None], budget: int, rate: int
    ) -> bool | None:
        """Where budgets fail, the call gets the time that its budget takes at the usual `rate`."""
        self._overhead += 1000 + 10 * len(assumptions)
        timer = None
        if self._budgets_work:
            set_budget(budget)
        else:
            seconds = min(0.05 + budget / rate, threading.TIMEOUT_MAX)
            timer = threading.Timer(seconds, self._solver.interrupt)
            timer.start()
        self._control.on_cancel(self._solver.interrupt)
        try:
            self._control.checkpoint()
            answer: bool | None = self._solver.solve_limited(assumptions, expect_interrupt=True)
        finally:
            self._control.forget(self._solver.interrupt)
            if timer:
                timer.cancel()
                timer.join()
                self._solver.clear_interrupt()
            else:
                # This turns off both budgets.
                self._solver.conf_budget(-1)
        self._control.checkpoint()
        return answer

    def model(self) -> list[int]:
        return self._solver.get_model() or []

    def core(self) -> list[int]:
        return self._solver.get_core() or []

    def shrink(self, core: list[int], conflicts: int) -> list[int]:
        """Drops each literal, first to last, that a quick call shows the core does not need."""
        for literal in list(core) if len(core) > 1 else ():
            rest = [other for other in core if other != literal]
            if len(rest) < len(core) and self.solve(rest, conflicts) is False:
                needed = set(self.core())
                core = [other for other in rest if other in needed]
        return core

    @property
    def work(self) -> int:
        """Propagations so far, which follow time more closely than conflicts do."""
        return int(self._solver.accum_stats()["propagations"]) + self._overhead
