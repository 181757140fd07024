"""The CP-SAT peer, for the original rules: python -m benchmarks.cpsat PROBLEM WORKERS SECONDS

It has our reader, our 0/1 variables with identical lessons merged, our list of undominated
groups, and native at-most-one constraints.
"""

import gc
import sys
from itertools import combinations

from ortools.sat.python import cp_model

from benchmarks.peer import announce, conclude
from horarios_sat import DaysApart, DifferentTimes, Preference, read_problem
from horarios_sat.formulation.kinds import Booking
from horarios_sat.formulation.plans import placements
from horarios_sat.formulation.structure import Structure
from horarios_sat.model.time import DAY, touches
from horarios_sat.network.spans import maximal_overlaps


def grouped(pairs):
    groups = {}
    for key, value in pairs:
        groups.setdefault(key, []).append(value)
    return groups


def build(structure):
    model = cp_model.CpModel()
    choices = {
        kind: {start: model.new_bool_var("") for start in kind.starts} for kind in structure.kinds
    }

    def options(kinds):
        return [(s, s + kind.duration, x) for kind in kinds for s, x in choices[kind].items()]

    for kind, starts in choices.items():
        model.add(cp_model.LinearExpr.sum(list(starts.values())) == kind.count)
    for clique in structure.cliques:
        members = options(kind for section in clique for kind in structure.kinds_of[section])
        by_span = grouped(((start, end), x) for start, end, x in members)
        for spans in maximal_overlaps(frozenset(by_span)):
            if len(running := [x for span in spans for x in by_span[span]]) > 1:
                model.add_at_most_one(running)
    penalties = []
    for index in structure.scopes:
        rule = structure.problem.rules[index]
        own = options(dict.fromkeys(k for each in rule.subjects for k in structure.kinds_for(each)))
        if isinstance(rule, Preference):
            violated = model.new_bool_var("")
            penalties.append(rule.weight * violated)
            unwanted = [~x for start, end, x in own if touches(start, end, rule.intervals)]
            model.add_bool_and(unwanted).only_enforce_if(~violated)
        elif isinstance(rule, DaysApart) and rule.weight is None:
            add_distance(model, rule, grouped((start // DAY, x) for start, _, x in own))
        elif isinstance(rule, DifferentTimes) and rule.weight is None:
            for same_time in grouped((start % DAY, x) for start, _, x in own).values():
                model.add_at_most_one(same_time)
        else:
            sys.exit(f"the CP-SAT model has no {rule.keyword}")
    model.minimize(sum(penalties))
    return model, choices


def add_distance(model, rule, days):
    for first in days if rule.least else ():
        model.add_at_most_one(x for day in days if 0 <= day - first < rule.least for x in days[day])
    far = [
        pair
        for pair in combinations(sorted(days), 2)
        if rule.most is not None and pair[1] - pair[0] > rule.most
    ]
    used = {day: model.new_bool_var("") for pair in far for day in pair}
    for day, variable in used.items():
        model.add_bool_and([~x for x in days[day]]).only_enforce_if(~variable)
    for first, second in far:
        model.add_at_most_one(used[first], used[second])


class Announcer(cp_model.CpSolverSolutionCallback):
    def on_solution_callback(self):
        announce(round(self.objective_value))


def main(path, workers, seconds):
    gc.disable()
    structure = Structure(read_problem(path))
    if structure.pool_of:
        sys.exit("the CP-SAT model has no rooms")
    model, choices = build(structure)
    solver = cp_model.CpSolver()
    solver.parameters.num_workers = int(workers)
    solver.parameters.max_time_in_seconds = float(seconds)
    status = solver.solve(model, Announcer())
    lessons = None
    if status in (cp_model.OPTIMAL, cp_model.FEASIBLE):
        bookings = [
            Booking(k, s, None) for k in choices for s, x in choices[k].items() if solver.value(x)
        ]
        lessons = placements(
            structure, grouped((booking.kind.section, booking) for booking in bookings)
        )
    proven = status in (cp_model.OPTIMAL, cp_model.INFEASIBLE)
    conclude(lessons, proven, max(0, round(solver.best_objective_bound)))


if __name__ == "__main__":
    main(*sys.argv[1:])
