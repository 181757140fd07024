"""The steps taken with one file, each saved at once, and their recovery when files are damaged."""

from collections.abc import Sequence
from contextlib import suppress
from pathlib import Path

from horarios_sat.app import snapshots
from horarios_sat.app.folder import INDEX, ORIGINAL, DamagedFile, StepIndex, WorkFolder, step_file
from horarios_sat.app.opened_file import OpenedFile
from horarios_sat.app.snapshots import FileCopy, Snapshot, StoredStep
from horarios_sat.editing.pins import Adjustment, with_adjustments
from horarios_sat.formats.files import write_file
from horarios_sat.formats.hor.document import Document
from horarios_sat.formats.hor.project import Project
from horarios_sat.model.language import tr
from horarios_sat.model.time import DAY
from horarios_sat.problem.check import check

# So many of the latest projects stay in memory, since reading a large one takes seconds.
_PROJECTS_REMEMBERED = 8


class History:
    """The current `step`, with Undo and Redo. Whoever makes one must hold the folder's lock.

    A new step goes into new files before the index names it, so a kill at any moment leaves the
    stored work whole. `recoveries` collects sentences about damage that was found and got round.
    """

    step: Snapshot

    def __init__(self, folder: Path, original: OpenedFile) -> None:
        self.folder = folder
        self.original = original
        self.recoveries: list[str] = []
        self._files = WorkFolder(folder)
        # By the checksums of their documents.
        self._projects: dict[str, Project] = {}
        # The index comes first, so that a newer format is refused before anything is written.
        self._index = self._recovered_index()
        self._keep_original(original.data)
        self._first_step = Snapshot(original.project, self.keep_copy(original))
        self._resume()

    def keep_copy(self, file: OpenedFile) -> FileCopy:
        return FileCopy(file.name, self._files.keep(file.data), self._keep_document(file.project))

    def kept(self, checksum: str) -> bytes | None:
        """The data or the statements of a `FileCopy`, or `None` if they have been lost."""
        with suppress(DamagedFile):
            return self._files.kept(checksum)
        return None

    @property
    def can_undo(self) -> bool:
        return bool(self._earlier)

    @property
    def can_redo(self) -> bool:
        return bool(self._later)

    def take(self, step: Snapshot) -> None:
        """Adds a step, and forgets those that were undone.

        A first timetable takes the place of the step that had none.
        """
        is_first = not self.step.lessons and step.project is self.step.project
        kept = self._earlier if is_first else [*self._earlier, self._index.at]
        forgotten = set(self._index.steps) - set(kept)
        self._append(kept, step)
        for number in forgotten:
            with suppress(OSError):
                (self.folder / step_file(number)).unlink()

    def amend(self, step: Snapshot) -> None:
        """Replaces the current step. What was undone can still be redone."""
        self._save_step(self._index.at, step)
        self.step = step

    def undo(self) -> None:
        self._go_to_first_good(self._earlier[::-1])

    def redo(self) -> None:
        self._go_to_first_good(self._later)

    @property
    def _earlier(self) -> Sequence[int]:
        steps, at = self._index
        return steps[: steps.index(at)]

    @property
    def _later(self) -> Sequence[int]:
        steps, at = self._index
        return steps[steps.index(at) + 1 :]

    def _recovered_index(self) -> StepIndex:
        """The stored index or, failing that, one of all the step files. A new folder has none."""
        with suppress(DamagedFile):
            return self._files.index()
        numbers = self._files.step_numbers()
        for number in numbers:
            # This refuses the steps of a newer version, whose index we must leave alone.
            with suppress(DamagedFile):
                self._files.load(step_file(number))
        if numbers or (self.folder / INDEX).exists():
            self.recoveries.append(self._files.set_aside(INDEX))
            self.recoveries.append(tr("The list of steps was rebuilt from their files."))
        return StepIndex(numbers, max(numbers, default=0))

    def _keep_original(self, data: bytes) -> None:
        with suppress(DamagedFile):
            if self._files.read(ORIGINAL) == data:
                return
        if self._index.steps or (self.folder / ORIGINAL).exists():
            self.recoveries.append(self._files.set_aside(ORIGINAL))
            self.recoveries.append(tr("A new copy of your file was stored."))
        write_file(self.folder / ORIGINAL, data)

    def _resume(self) -> None:
        """Goes to the current step or, if that is damaged, to the nearest good one."""
        steps, at = self._index
        if steps and self._go_to_first_good([at, *self._earlier[::-1], *self._later]):
            if self._index.at != at:
                self.recoveries.append(tr("The last good step is shown instead."))
            return
        if steps:
            self.recoveries.append(tr("No good step was left, so the work starts afresh."))
        self._append([], self._first_step)

    def _go_to_first_good(self, numbers: Sequence[int]) -> bool:
        """Tells whether any of these steps was good. The damaged ones before it are set aside."""
        steps = list(self._index.steps)
        for number in numbers:
            try:
                step = self._read_step(number)
            except DamagedFile:
                self.recoveries.append(self._files.set_aside(step_file(number)))
                steps.remove(number)
            else:
                self._go_to(StepIndex(steps, number), step)
                return True
        if self._index.at in steps:
            self._go_to(StepIndex(steps, self._index.at), self.step)
        return False

    def _read_step(self, number: int) -> Snapshot:
        content = self._files.load(step_file(number))
        try:
            stored = snapshots.from_json(content)
        except (KeyError, TypeError, ValueError):
            raise DamagedFile from None
        timetable = stored.timetable
        if stored.document and stored.file:
            step = Snapshot(self._project(stored.document), stored.file)
        else:
            step = self._first_step._replace(project=self._migrated_project(stored))
            timetable = check(step.project.problem, self.original.restated(timetable)).solution
        sections = {each.name for each in step.project.problem.sections}
        if not sections >= {*timetable.sections, *(each.section for each in timetable.left_out)}:
            raise DamagedFile
        step = step.with_timetable(timetable)
        if stored.dropped and stored.dropped.section in sections:
            step = step._replace(dropped=stored.dropped)
        # A bound is void without its pins, or if this version reads the school as another problem.
        has_its_pins = {*stored.pins, *stored.blocks} <= {*step.pins, *step.blocks}
        if stored.bound and has_its_pins and stored.bound_of == step.project.fingerprint:
            step = step._replace(bound=stored.bound)
        return step

    def _migrated_project(self, stored: StoredStep) -> Project:
        """Leaves out pins and blocks that do not fit, as when another version read other names."""
        project = self.original.project
        problem, week_end = project.problem, project.problem.days * DAY
        sections = {each.name for each in problem.sections}
        fitting: list[Adjustment] = [
            *(pin for pin in stored.pins if pin.section in sections and pin.start < week_end),
            *(b for b in stored.blocks if b.professor in problem.professors and b.end <= week_end),
        ]
        if len(fitting) < len(stored.pins) + len(stored.blocks):
            self.recoveries.append(tr("Pins and blocks that do not fit the file were left out."))
        return Project(with_adjustments(project, fitting)) if fitting else project

    def _project(self, checksum: str) -> Project:
        if checksum not in self._projects:
            text = self._files.kept(checksum).decode()
            self._remember(checksum, Project(Document.parse(text)))
        return self._projects[checksum]

    def _keep_document(self, project: Project) -> str:
        known = (checksum for checksum, each in self._projects.items() if each is project)
        checksum = next(known, None) or self._files.keep(project.document.text.encode())
        self._remember(checksum, project)
        return checksum

    def _remember(self, checksum: str, project: Project) -> None:
        self._projects.pop(checksum, None)
        self._projects[checksum] = project
        if len(self._projects) > _PROJECTS_REMEMBERED:
            del self._projects[next(iter(self._projects))]

    def _append(self, steps: Sequence[int], step: Snapshot) -> None:
        number = max([*self._files.step_numbers(), *self._index.steps], default=-1) + 1
        self._save_step(number, step)
        self._go_to(StepIndex([*steps, number], number), step)

    def _save_step(self, number: int, step: Snapshot) -> None:
        content = snapshots.to_json(step, self._keep_document(step.project))
        self._files.save(step_file(number), self.original.name, content)

    def _go_to(self, index: StepIndex, step: Snapshot) -> None:
        self._files.save(INDEX, self.original.name, {**index._asdict(), "title": step.name})
        self._index, self.step = index, step
