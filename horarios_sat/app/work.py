"""One open school: its history, and the steps that can be taken with it."""

from collections.abc import Sequence
from contextlib import suppress
from functools import cached_property, lru_cache

from horarios_sat.analysis.moves import Move, Mover
from horarios_sat.analysis.outcomes import MoveChecker, Outcome
from horarios_sat.app.history import History
from horarios_sat.app.opened_file import OpenedFile
from horarios_sat.app.snapshots import Snapshot
from horarios_sat.app.tasks import Found, minutes_of
from horarios_sat.editing.carry_over import carried_over
from horarios_sat.editing.edit import Edit
from horarios_sat.editing.pins import with_adjustments
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import Language, spoken, tr
from horarios_sat.model.names import listed
from horarios_sat.model.placement import LeftOut, Placement
from horarios_sat.model.time import DAY
from horarios_sat.problem.adjustments import BlockedTime, Pin, pin_rule
from horarios_sat.problem.check import check
from horarios_sat.problem.problem import Problem
from horarios_sat.problem.solution import Solution
from horarios_sat.problem.surprises import warn_of_surprises
from horarios_sat.publish.labels import Labels
from horarios_sat.publish.publication import Publication


class CheckedTimetable:
    """A timetable with its faults and cost, under the problem with its pins and blocks."""

    def __init__(self, problem: Problem, timetable: Solution, title: str) -> None:
        self.publication = Publication(problem, timetable, Labels(spoken()), title, None)
        self.verdict = self.publication.verdict

    @cached_property
    def mover(self) -> Mover:
        return Mover(self.publication.problem, self.verdict.solution)

    @cached_property
    def move_checker(self) -> MoveChecker:
        return MoveChecker(self.mover)

    @cached_property
    def faulty(self) -> set[Placement]:
        """The lessons that break a hard rule."""
        return {lesson for fault in self.verdict.faults for lesson in fault.lessons}

    def lesson(self, pin: Pin) -> Placement:
        """The lesson that a request names by its pin, whose weeks may be left unsaid."""
        found = list(filter(pin.holds, self.verdict.solution.sections.get(pin.section, ())))
        if not found:
            raise InputError(tr("That lesson has moved meanwhile."))
        return min(found, key=lambda each: each.weeks != pin.weeks)


class Work:
    """`original` is the school's own problem, and `problem` is that with the pins and blocks.

    `remarks` are sentences on what the last step had to do besides what was asked.
    """

    def __init__(self, history: History) -> None:
        self.history = history
        # Requests name the work by this.
        self.key = history.folder.name
        self.remarks: list[str] = []
        self._files = {(history.keep_copy(history.original), spoken()): history.original}
        # Two are cached: the current step's and a proposal's.
        self._checked = lru_cache(maxsize=2)(self._check)

    @property
    def step(self) -> Snapshot:
        return self.history.step

    @property
    def name(self) -> str:
        """The school's name, or else that of the user's file."""
        return self.project.contents.name or self.step.file.name

    @property
    def title(self) -> str:
        return self.step.title

    @property
    def project(self) -> Project:
        return self.step.project

    @property
    def original(self) -> Problem:
        return self.project.problem

    @property
    def problem(self) -> Problem:
        return self.project.adjusted

    @property
    def file(self) -> OpenedFile:
        """The latest copy of the user's file, with its messages in today's language."""
        key = copy, _ = self.step.file, spoken()
        if key not in self._files:
            self._files[key] = self.history.original
            if data := self.history.kept(copy.data):
                with suppress(InputError):
                    self._files[key] = OpenedFile(copy.name, data)
        return self._files[key]

    @property
    def understood(self) -> Sequence[str]:
        """A summary of what was read from a spreadsheet or another program's file."""
        return self.file.imported.summary if self.file.imported else ()

    @property
    def warnings(self) -> Sequence[str]:
        of_the_file = self.file.imported.warnings if self.file.imported else ()
        return [*of_the_file, *warn_of_surprises(self.original).warnings]

    @property
    def is_as_read(self) -> bool:
        """Whether the problem is still that of the user's file."""
        return (
            self.original is self.file.project.problem or self.original == self.file.project.problem
        )

    @property
    def checked(self) -> CheckedTimetable:
        return self.checked_at(self.step)

    @property
    def is_optimal(self) -> bool:
        return not self.checked.publication.flaw and self.checked.verdict.cost <= self.step.bound

    @property
    def needs_repair(self) -> bool:
        return bool(self.step.lessons and self.checked.publication.flaw)

    def is_bettered_by(self, found: Found) -> bool:
        """Whether the valid timetable that was found leaves less out, or else costs less."""
        if not self.step.lessons or self.checked.verdict.faults:
            return True
        current = minutes_of(self.step.left_out), self.checked.verdict.cost
        return (minutes_of(found.left_out), found.cost) < current

    def checked_at(self, step: Snapshot) -> CheckedTimetable:
        return self._checked(step.project, step.lessons, step.left_out, step.title, spoken())

    def apply(self, edit: Edit, file: OpenedFile | None = None) -> None:
        """Takes the edited school as a step. Raises `InputError` if it is not a valid one.

        `file` is the newer copy of the user's file that the edit came from, if it did.
        """
        old = self.step
        if edit.document.text == old.project.document.text and file is None:
            return
        project = Project(edit.document)
        self.remarks += edit.remarks
        step = old._replace(project=project, bound=0, dropped=None)
        if old.lessons:
            timetable = Solution.of(filter(None, map(edit.restated, old.lessons)), old.left_out)
            carried = carried_over(timetable, project.problem, step.pins, old.project.problem)
            step = self._with_held_pins(step.with_timetable(carried), timetable)
        if _has_same_timetables(old, step):
            step = step._replace(bound=old.bound)
        if file:
            step = step._replace(file=self.history.keep_copy(file))
            self._files[step.file, spoken()] = file
        self.history.take(step)

    def adopt(self, timetable: Solution, name: str) -> None:
        """Makes it the current timetable, without unknown lessons and the pins that it breaks."""
        known = check(self.original, self.file.restated(timetable)).solution
        if not known.lessons:
            cause = tr("{file}: none of its lessons is of {problem}", file=name, problem=self.name)
            raise InputError(cause)
        step = self.step.with_timetable(known)._replace(bound=0)
        self.history.take(self._with_held_pins(step, None))

    def restore(self, timetable: Solution) -> None:
        """Makes a timetable of the school as it once was the current one, as far as it fits."""
        carried = carried_over(timetable, self.original, self.step.pins)
        if not carried.lessons:
            raise InputError(tr("None of its lessons is still in the school."))
        step = self._with_held_pins(self.step.with_timetable(carried), None)
        # Without a pin, a cheaper timetable may exist.
        self.history.take(step if step.project is self.project else step._replace(bound=0))

    def resume_saved(self, timetable: Solution) -> None:
        """Takes up the timetable that the file was saved with, and any proof that it has."""
        step = self.step.with_timetable(check(self.original, timetable).solution)
        if step.lessons and (proof := timetable.proof):
            is_proven = proof.shows_optimal(self.problem, self.checked_at(step).verdict.cost)
            step = step._replace(bound=proof.cost if is_proven else 0)
        self.history.take(step)

    def _with_held_pins(self, step: Snapshot, before: Solution | None) -> Snapshot:
        """A pin follows a lesson that changed its length or weeks, and goes with one that left.

        A pin that held no lesson `before` stays, since it says where one is wanted.
        """
        sections = step.timetable.sections
        loose = [
            pin
            for pin in step.pins
            if not any(map(pin.holds, sections.get(pin.section, ())))
            and (before is None or any(map(pin.holds, before.sections.get(pin.section, ()))))
        ]
        if not loose:
            return step
        starts = {(pin.section, pin.start) for pin in loose}
        added = [Pin.of(each) for each in step.lessons if (each.section, each.start) in starts]
        if lost := starts - {(pin.section, pin.start) for pin in added}:
            names = listed(sorted({section for section, _ in lost}))
            self.remarks.append(tr("Pins of {names} went with their lessons.", names=names))
        return step._replace(project=Project(with_adjustments(step.project, added, loose)))

    def outcomes(self, pin: Pin) -> list[tuple[Move, Outcome]]:
        """Each move that the lesson at `pin` could make, with the faults or the cost after it."""
        checked = self.checked
        mover, lesson = checked.mover, checked.lesson(pin)
        moves = [mover.move(lesson, start, self.step.pins) for start in mover.starts(lesson)]
        own_pins = [pin_rule(self.original, each) for each in self.step.pins if each.holds(lesson)]
        return [(each, checked.move_checker.outcome(each, own_pins)) for each in moves]

    def move(self, pin: Pin, start: int) -> None:
        """Moves the lesson that is at `pin` to `start`. If it is pinned, its pin moves too."""
        step, checked = self.step, self.checked
        lesson = checked.lesson(pin)
        if start not in checked.mover.starts(lesson):
            raise InputError(tr("No lesson starts then."))
        move = checked.mover.move(lesson, start, step.pins)
        dropped = Pin.of(move.new[0])
        if dropped == Pin.of(lesson):
            return
        if own_pins := [each for each in step.pins if each.holds(lesson)]:
            step = with_pins(step, [dropped], own_pins)
        moved = Solution.of(move.applied(checked.verdict.solution.lessons), step.left_out)
        self.history.take(step.with_timetable(moved)._replace(dropped=dropped))

    def toggle_pin(self, pin: Pin) -> None:
        lesson = self.checked.lesson(pin)
        own_pins = [each for each in self.step.pins if each.holds(lesson)]
        self.history.take(with_pins(self.step, [] if own_pins else [Pin.of(lesson)], own_pins))

    def toggle_block(self, block: BlockedTime) -> None:
        is_known = block.professor in self.original.professors
        if not (is_known and 0 <= block.start < block.end <= self.original.days * DAY):
            raise InputError(tr("That is no time of a professor's."))
        added, removed = ([], [block]) if block in self.step.blocks else ([block], [])
        project = Project(with_adjustments(self.project, added, removed))
        # A blocked time does not count as a gap, so even a new block voids the bound.
        self.history.take(self.step._replace(project=project, bound=0, dropped=None))

    @staticmethod
    def _check(
        project: Project,
        lessons: Sequence[Placement],
        left_out: Sequence[LeftOut],
        title: str,
        _: Language,
    ) -> CheckedTimetable:
        return CheckedTimetable(project.adjusted, Solution.of(lessons, left_out), title)


def with_pins(step: Snapshot, added: Sequence[Pin], removed: Sequence[Pin] = ()) -> Snapshot:
    """A new pin can only raise the least cost, so the bound still holds. Unpinning voids it."""
    project = Project(with_adjustments(step.project, added, removed))
    return step._replace(project=project, bound=0 if removed else step.bound)


def _has_same_timetables(old: Snapshot, new: Snapshot) -> bool:
    """Whether the same timetables are valid in both, at the same costs."""
    return bool(old.bound) and old.project.adjusted == new.project.adjusted
