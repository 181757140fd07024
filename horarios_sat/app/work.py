"""One open school: its history, and the steps that can be taken with it."""

from collections.abc import Sequence
from contextlib import suppress
from functools import lru_cache

from horarios_sat.analysis.moves import Move
from horarios_sat.analysis.outcomes import Outcome
from horarios_sat.app.checked import CheckedTimetable
from horarios_sat.app.folder import checksum_of
from horarios_sat.app.history import History
from horarios_sat.app.opened_file import OpenedFile
from horarios_sat.app.snapshots import Snapshot
from horarios_sat.app.tasks import Found, minutes_of
from horarios_sat.editing.carry_over import carried_over
from horarios_sat.editing.copies.newer_copy import renames_after, updated
from horarios_sat.editing.edit import Edit
from horarios_sat.editing.pins import with_adjustments
from horarios_sat.formats.hor.document import Document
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


class Work:
    """`original` is the school's own problem, and `problem` is that with the pins and blocks.

    `remarks` are sentences on what the last step had to do besides what was asked.
    """

    def __init__(self, history: History) -> None:
        self.history = history
        # Requests name the work by this.
        self.key = history.folder.name
        self.remarks: list[str] = []
        self._files = {(checksum_of(history.original.data), spoken()): history.original}
        # Two are cached: the current step's and a proposal's.
        self._checked = lru_cache(maxsize=2)(self._check)

    @property
    def step(self) -> Snapshot:
        return self.history.step

    @property
    def name(self) -> str:
        return self.step.name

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
        copy = self.step.file
        if (key := (copy.data, spoken())) not in self._files:
            self._files[key] = self.history.original
            if data := self.history.kept(copy.data):
                with suppress(InputError):
                    self._files[key] = OpenedFile(copy.name, data)
        return self._files[key]

    @property
    def understood(self) -> Sequence[str]:
        """What was read from a spreadsheet or another program's file, while that still holds."""
        return self.file.imported.summary if self.file.imported and self.is_as_read else ()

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
    def has_lessons(self) -> bool:
        return any(each.lessons for each in self.original.sections)

    @property
    def needs_repair(self) -> bool:
        return bool(self.step.lessons and self.checked.publication.flaw)

    @property
    def can_be_improved(self) -> bool:
        return bool(self.step.lessons) and not (self.needs_repair or self.is_optimal)

    def is_bettered_by(self, found: Found) -> bool:
        """Whether the valid timetable that was found leaves less out, or else costs less."""
        if not self.step.lessons or self.checked.verdict.faults:
            return True
        current = minutes_of(self.step.left_out), self.checked.verdict.cost
        return (minutes_of(found.left_out), found.cost) < current

    def is_mended_by(self, found: Found) -> bool:
        """Whether the valid timetable that was found ends some fault, or leaves less out."""
        is_fuller = minutes_of(found.left_out) < minutes_of(self.step.left_out)
        return is_fuller or bool(self.checked.verdict.faults)

    def checked_at(self, step: Snapshot) -> CheckedTimetable:
        return self._checked(step.project, step.lessons, step.left_out, step.title, spoken())

    def apply(self, edit: Edit) -> None:
        """Takes the edited school as a step. Raises `InputError` if it is not a valid one."""
        if edit.document.text != self.project.document.text:
            step = self._edited(edit)
            renames = renames_after(step.file.renames, self.project, step.project)
            self.history.take(step._replace(file=step.file._replace(renames=renames)))

    def update_from(self, file: OpenedFile) -> Sequence[str]:
        """Takes a newer copy of the user's file as a step, and says what that changed."""
        renames = self.step.file.renames
        edit = updated(self.project, self._older_copy_of(file), file.project, renames)
        step = self._edited(edit._replace(remarks=()))
        copy = self.history.keep_copy(file)._replace(renames=renames)
        self._files[copy.data, spoken()] = file
        self.history.take(step._replace(file=copy))
        return edit.remarks

    def _older_copy_of(self, file: OpenedFile) -> Project | None:
        """A saved school is no older copy of a spreadsheet, since it has the app's edits too."""
        text = self.history.kept(self.step.file.statements)
        if text is None or self.file.reader.format != file.reader.format:
            return None
        return Project(Document.parse(text.decode()))

    def _edited(self, edit: Edit) -> Snapshot:
        old, project = self.step, Project(edit.document)
        self.remarks += edit.remarks
        step = old._replace(project=project, bound=0, dropped=None)
        if old.lessons:
            timetable = edit.applied_to(old.timetable)
            carried = carried_over(timetable, project.problem, step.pins, old.project.problem)
            step = self._with_held_pins(step.with_timetable(carried), timetable)
        if old.bound and old.project.adjusted == step.project.adjusted:
            step = step._replace(bound=old.bound)
        return step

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
        step = self.step.with_timetable(carried_over(timetable, self.original, self.step.pins))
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

    def outcomes(self, named: Pin | LeftOut) -> list[tuple[Move, Outcome]]:
        """Each move that the lesson could make, with the faults or the cost after it."""
        checked = self.checked
        mover, lesson = checked.mover, checked.lesson(named)
        moves = [mover.move(lesson, start, self.step.pins) for start in mover.starts(lesson)]
        own_pins = [pin_rule(self.original, each) for each in self._pins_of(lesson)]
        return [(each, checked.move_checker.outcome(each, own_pins)) for each in moves]

    def move(self, named: Pin | LeftOut, start: int) -> None:
        """Moves the lesson to `start`. If it is pinned, its pin moves too."""
        step, checked = self.step, self.checked
        lesson, timetable = checked.lesson(named), checked.verdict.solution
        if start not in checked.mover.starts(lesson):
            raise InputError(tr("No lesson starts then."))
        move = checked.mover.move(lesson, start, step.pins)
        if move.new == move.old:
            return
        dropped = Pin.of(move.new[0])
        if own_pins := self._pins_of(lesson):
            step = with_pins(step, [dropped], own_pins)
        moved = Solution.of(move.applied(timetable.lessons), move.then_left_out(timetable.left_out))
        self.history.take(step.with_timetable(moved)._replace(dropped=dropped))

    def toggle_pin(self, named: Pin) -> None:
        lesson = self.checked.placed(named)
        own_pins = self._pins_of(lesson)
        self.history.take(with_pins(self.step, [] if own_pins else [Pin.of(lesson)], own_pins))

    def _pins_of(self, lesson: Placement | LeftOut) -> list[Pin]:
        return [
            each for each in self.step.pins if isinstance(lesson, Placement) and each.holds(lesson)
        ]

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
