"""Writes a problem as DIMACS CNF or WCNF, and turns a model of either into a timetable.

Every dump of a problem begins with the same variables and clauses, so one decoder serves all.
"""

import zlib
from collections import Counter
from collections.abc import Iterable, Iterator
from functools import cached_property

from horarios_sat.encoding.cuts import CutFinder
from horarios_sat.encoding.encoder import Encoding
from horarios_sat.formulation.formulation import Formulation
from horarios_sat.formulation.kinds import Pick, Requirement, first_name, names_in
from horarios_sat.formulation.plans import placements
from horarios_sat.formulation.size import refusing_too_large
from horarios_sat.formulation.structure import Structure
from horarios_sat.model.errors import InputError, located
from horarios_sat.model.language import speaking, tr
from horarios_sat.model.placement import Placement
from horarios_sat.model.time_names import PLAIN
from horarios_sat.network.network import CaseId
from horarios_sat.problem.problem import Problem
from horarios_sat.rules.weekly import sentence_of
from horarios_sat.search.control import Control
from horarios_sat.search.cores import HittingSet

_CHECKSUM_BITS = 32
# The search for counting cuts ends after so many rounds, or at a SAT call with so many conflicts.
_MOST_CUT_ROUNDS = 200
_MOST_CONFLICTS = 10_000
# MaxSAT solvers keep weights and their sums in signed 64-bit integers.
_LARGEST_WEIGHT = 2**63 - 1


class Dump:
    """A problem's clauses. `cnf` and `wcnf` add to them, so each `Dump` serves for one call."""

    def __init__(self, problem: Problem) -> None:
        self._structure = Structure(problem)
        with refusing_too_large(self._structure):
            self._formulation = Formulation(self._structure, range(len(problem.sections)))
            self._encoding = Encoding(self._formulation.network)
            self._formula = formula = self._encoding.formula.as_clauses()
        # Unit clauses spell a checksum, by which `decode` detects a model of another problem.
        checksum = zlib.crc32(repr((self._comments, formula.clauses)).encode())
        for bit, variable in enumerate(formula.new_range(_CHECKSUM_BITS)):
            is_set = (checksum >> bit) & 1
            formula.add([variable if is_set else -variable])

        # How many variables all the dumps of this problem share.
        self.variables = formula.top

    @cached_property
    @speaking("en")
    def _comments(self) -> list[str]:
        """What each variable means. The checksum covers these, so they are always in English."""
        problem = self._structure.problem
        lines = ["c horarios-sat; variable 1 is true"]
        for kind, batch in self._formulation.free.items():
            numbers = ",".join(map(str, kind.numbers))
            lesson = (
                f"turma {problem.sections[kind.section].name} aula {numbers} dur {kind.duration}"
            )
            lines += [
                f"c var {each} {lesson} at {PLAIN.moment(start)}"
                for each, start, _ in batch.options
            ]
            for requirement, take in zip(
                kind.requirements, self._formulation.takes[kind], strict=True
            ):
                for pick, choices in take.items() if len(take) > 1 else ():
                    what = _pick_text(requirement, pick)
                    lines += [
                        f"c var {c} {lesson} at {PLAIN.moment(at)} {what}" for c, at, _ in choices
                    ]
        for case, charges in self._encoding.charges.items():
            sentence = sentence_of(problem.rules[case.rule], PLAIN)
            lines += [
                f"c var {c.literal} violates, for peso {c.weight}: {sentence}" for c in charges
            ]
        return lines

    def _add_cuts(self) -> None:
        """Adds counting cuts: implied clauses that a solver would take very long to learn.

        Each round takes the cheapest violations that satisfy the cuts so far, and looks for counts
        that fail even with those allowed.
        """
        control = Control()
        finder = CutFinder(self._structure, self._formulation.sections, control.checkpoint)
        hitting_set: HittingSet[CaseId] = HittingSet(control)
        for _ in range(_MOST_CUT_ROUNDS):
            violations = hitting_set.cheapest(_MOST_CONFLICTS)
            if violations is None or not (cuts := finder.cuts(violations)):
                return
            for cut in cuts:
                self._formula.add(self._encoding.clause_for(cut))
                hitting_set.add((case, self._structure.weight(case)) for case in cut)

    def cnf(self, max_cost: int | None) -> str:
        """A formula that is satisfiable exactly if some timetable costs at most `max_cost`."""
        formula = self._formula
        self._add_cuts()
        if max_cost is not None:
            with refusing_too_large(self._structure):
                most = self._structure.problem.most_weight(max_cost)
                formula.weighted_at_most(self._encoding.penalties.items(), most)
                formula = formula.as_clauses()
        header = f"p cnf {formula.top} {len(formula.clauses)}"
        return "\n".join([*self._comments, header, *_lines("", formula.clauses), ""])

    def wcnf(self, legacy: bool) -> str:
        """A MaxSAT formula whose optimum is the least cost. `legacy` is the `p wcnf` dialect."""
        formula, penalties = self._formula, self._encoding.penalties.items()
        total = sum(weight for _, weight in penalties)
        # The legacy dialect marks a hard clause by a weight above the sum of the soft ones.
        top_weight = total + 1
        most = _LARGEST_WEIGHT - 1 if legacy else _LARGEST_WEIGHT
        if total > most:
            raise self._too_heavy(total, most)
        self._add_cuts()
        header = f"p wcnf {formula.top} {len(formula.clauses) + len(penalties)} {top_weight}"
        hard = _lines(f"{top_weight} " if legacy else "h ", formula.clauses)
        soft = [f"{weight} {-literal} 0" for literal, weight in penalties]
        preamble = [*self._comments, header] if legacy else self._comments
        return "\n".join([*preamble, *hard, *soft, ""])

    def _too_heavy(self, total: int, most: int) -> InputError:
        """The error for weights that a solver's sums would overflow. It names the heaviest rule."""
        weight_of_rule: Counter[int] = Counter()
        for case, charges in self._encoding.charges.items():
            weight_of_rule[case.rule] += sum(charge.weight for charge in charges)
        [(heaviest, _)] = weight_of_rule.most_common(1)
        rule = self._structure.problem.rules[heaviest]
        cause = tr(
            "the weights of all possible violations add up to {total}, and MaxSAT solvers hold at "
            "most {most}. This {rule} adds the most; use a smaller peso",
            total=total,
            most=most,
            rule=rule.keyword,
        )
        return InputError(located(rule.source, cause))

    def decode(self, true: set[int], name: str) -> list[Placement]:
        """The timetable in which just these variables are true. `name` is that of their file."""
        for clause in self._formula.clauses:
            if not any((abs(literal) in true) == (literal > 0) for literal in clause):
                raise InputError(
                    tr("{name}: this is not a whole model of this problem's formula", name=name)
                )
        model = [1 if variable in true else -1 for variable in range(1, self._formula.top + 1)]
        return placements(self._structure, self._formulation.plan(model))


def _pick_text(requirement: Requirement, pick: Pick) -> str:
    if requirement.what == "room":
        return f"in {' or '.join(names_in(pick)) or 'no sala'}"
    if requirement.what == "professor":
        return f"with {first_name(pick) or 'no prof'}"
    return f"in {PLAIN.some_weeks(pick)}" if isinstance(pick, tuple) else "in every week"


def _lines(prefix: str, clauses: Iterable[list[int]]) -> Iterator[str]:
    return (f"{prefix}{' '.join(map(str, clause))} 0" for clause in clauses)
