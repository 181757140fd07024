"""Which stages work on a part, in which order, and with what shares of the cores."""

from collections.abc import Iterator

from horarios_sat.search.part import Part, Stage, Task, after_turns
from horarios_sat.wiring.layout import Plan

# From this many lessons on, a component is first tried with small formulas.
LARGE = 2000
# The turns that SAT has to itself, to find a timetable and then to prove one.
SAT_ALONE_TO_FIND = 6
SAT_ALONE_TO_PROVE = 6
# Spelling out its clauses holds the GIL for longer than the annealer mostly needs.
_TURNS_BEFORE_CADICAL = 30


def schedule(part: Part, start: Plan, cores: int) -> Iterator[list[Task]]:
    """Each list runs side by side, until all its stages have ended or the part is settled."""
    from horarios_sat.search.anneal import Annealer
    from horarios_sat.search.improve import improve
    from horarios_sat.search.local import solve_locally
    from horarios_sat.search.times_only import bound_by_times
    from horarios_sat.search.whole import Whole

    if part.layout.lessons_in(part.sections) >= LARGE or not start.keys().isdisjoint(part.sections):
        yield [Task(solve_locally(part, start))]
    whole = Whole(part)
    annealer = Annealer(part, whole.wiring)
    # Without a limit of time, the result must not depend on the number of cores.
    chains = range(1 if part.deadline is None else cores)
    if part.best is None:
        yield [Task(whole.first())]
    if part.best is None:
        from horarios_sat.search.first import Race

        race = Race(part, whole)
        tasks = [
            Task(race.by_minicard(), 2, patience=2),
            Task(after_turns(1, race.by_counting()), 2),
            Task(after_turns(_TURNS_BEFORE_CADICAL, race.by_cadical()), 1, patience=5),
        ]
        tasks += [
            Task(after_turns(SAT_ALONE_TO_FIND, annealer.first(number)), 1 if number else 6)
            for number in chains
        ]
        yield [task._replace(stage=_until_found(part, task.stage)) for task in tasks]
    late = [Task(bound_by_times(part, whole.wiring, annealer), 8, patience=12)]
    late += [Task(annealer.improve(number), 1 if number else 8) for number in chains]
    yield [
        Task(whole.prove(), 2, patience=1),
        Task(after_turns(3, improve(part, whole)), 1, patience=1),
        *(task._replace(stage=after_turns(SAT_ALONE_TO_PROVE, task.stage)) for task in late),
    ]


def _until_found(part: Part, stage: Stage) -> Stage:
    while part.best is None and (news := next(stage, None)) is not None:
        yield news
