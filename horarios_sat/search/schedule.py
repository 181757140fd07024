"""Which stages work on a component, in which order, and with what shares of the cores."""

from collections.abc import Iterator

from horarios_sat.formulation.kinds import Plan
from horarios_sat.model.errors import InternalError
from horarios_sat.search.component import Component, Finding, Stage
from horarios_sat.search.parameters import StageName
from horarios_sat.search.stages import first_timetable
from horarios_sat.search.stages.annealing import Annealer
from horarios_sat.search.stages.core_guided import core_guided
from horarios_sat.search.stages.enumeration import enumeration
from horarios_sat.search.stages.lns import lns
from horarios_sat.search.stages.local_repair import local_repair
from horarios_sat.search.stages.times_bound import times_bound
from horarios_sat.search.stages.whole_formula import WholeFormula
from horarios_sat.search.turns import Task

# From this size of network on, writing its clauses takes longer than loading the annealer.
_HEAVY_NETWORK = 900_000
# Up to this many lessons, counting takes less time than a turn of the stages that it could spare.
_QUICKLY_COUNTED = 200


def schedule(component: Component, old_plan: Plan, cores: int) -> Iterator[list[Task]]:
    """Lists of tasks. Each list runs side by side, until its stages have all ended.

    The engine leaves the schedule as soon as the component is settled.
    """
    for tasks in _phases(component, old_plan, cores):
        yield [task for task in tasks if task.name not in component.tuning.without]
    raise InternalError("every stage that is switched on has ended")


def _phases(component: Component, old_plan: Plan, cores: int) -> Iterator[list[Task]]:
    tuning = component.tuning
    is_replan = not old_plan.keys().isdisjoint(component.sections)
    if is_replan or component.lessons >= tuning.large_component:
        yield [Task("local-repair", local_repair(component, old_plan))]
    whole = WholeFormula(component)
    yield [Task("formulation", whole.formulate())]
    annealer = Annealer(component, whole.formulation)
    # Without a deadline, the result must not depend on the number of cores.
    chains = range(1 if component.deadline is None else cores)
    sat_alone = tuning.turns_of_sat_alone

    def annealing(name: StageName, stage: Stage, chain: int) -> Task:
        share = 8 if chain == 0 else 1
        return Task(name, _after(sat_alone, stage), share, has_own_core=chain == 0)

    is_heavy = whole.formulation.network.size >= _HEAVY_NETWORK
    if component.best is None and is_heavy and component.deadline is not None:
        yield [Task("head-start", annealer.head_start())]
    if component.best is None:
        yield [Task("quick-sat", first_timetable.quick_sat(whole))]
    counting = first_timetable.counting(component)
    if component.best is None and component.lessons <= _QUICKLY_COUNTED:
        yield [Task("counting", counting)]
    if component.best is None:
        tasks = [
            Task("long-sat", first_timetable.long_sat(component, whole), share=2, patience=2),
            Task("counting", _after(1, counting), share=2),
            *(annealing("first-annealing", annealer.first_timetable(n), n) for n in chains),
        ]
        for task in tasks:
            task.stage = _until_timetable(component, task.stage)
        yield tasks
    # The hitting sets take their turns within those of core-guided MaxSAT, if that is on.
    prover: StageName = "hitting-sets" if "core-guided" in tuning.without else "core-guided"
    by_times = times_bound(component, whole.formulation, annealer)
    yield [
        Task(prover, core_guided(component, whole), share=2, patience=1),
        Task("enumeration", _after(1, enumeration(component, whole)), share=2, patience=2),
        Task("lns", _after(3, lns(component, whole)), patience=1),
        Task("times-bound", _after(sat_alone, by_times), share=8, patience=12),
        *(annealing("annealing", annealer.improve(n), n) for n in chains),
    ]


def _after(turns: int, stage: Stage) -> Stage:
    """Lets some turns pass, in which an easy problem ends without paying for the stage's set-up."""
    yield from [Finding()] * turns
    yield from stage


def _until_timetable(component: Component, stage: Stage) -> Stage:
    while component.best is None and (finding := next(stage, None)) is not None:
        yield finding
