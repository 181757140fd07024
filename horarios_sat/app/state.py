"""All that the page shows: the open file, the task that is running, and what it has reported."""

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from datetime import datetime
from functools import partial
from typing import Literal, NamedTuple

from horarios_sat.analysis.diff import diff
from horarios_sat.app import tasks
from horarios_sat.app.opened_file import OpenedFile
from horarios_sat.app.plot import PlotPoint
from horarios_sat.app.proposals import Proposal, Proposals
from horarios_sat.app.snapshots import Snapshot
from horarios_sat.app.store import WorkStore
from horarios_sat.app.work import Work, with_pins
from horarios_sat.app.workers import Worker
from horarios_sat.model.errors import InputError, messages_of
from horarios_sat.model.language import tr
from horarios_sat.problem.solution import Solution
from horarios_sat.reports.sentences import difference_lines

PageState = Literal["empty", "solving", "solved", "impossible", "error"]
TaskKind = Literal["solve", "fit", "price"]
MessageHandler = Callable[[tasks.WorkerMessage], None]


class Notice(NamedTuple):
    """A message in the page's side panel. Its `kind` gives its heading and its colour."""

    kind: Literal["error", "impossible", "refused", "price", "mended"]
    lines: Sequence[str]


class AppState:
    """Read it under `lock`, and change it only within `changing`."""

    def __init__(self, store: WorkStore) -> None:
        self.store = store
        self.lock = threading.RLock()
        # One request at a time may change the state. This is not `lock`, because a request waits
        # for the running task to stop, and that task's last messages need `lock`.
        self.request_lock = threading.RLock()
        self.work: Work | None = None
        self.running_task: TaskKind | None = None
        self.notice: Notice | None = None
        self.proposals = Proposals()
        self.trace: list[PlotPoint] = []
        self._worker: Worker | None = None
        self._spare_worker: Worker | None = Worker()
        self._is_closed = False
        # Each solve of a file has a new seed, so that solving again can find something new.
        self._seed = 0
        # These are about the running task.
        self._near: Solution | None = None
        self._began = 0.0
        self._has_taken_a_step = False

    @property
    def state(self) -> PageState:
        if self.running_task:
            return "solving"
        if self.notice and self.notice.kind in ("error", "impossible"):
            return "error" if self.notice.kind == "error" else "impossible"
        return "solved" if self.work and self.work.step.lessons else "empty"

    @property
    def opened(self) -> Work:
        if self.work is None:
            raise InputError(tr("Open a file first."))
        return self.work

    @property
    def proposal(self) -> Proposal | None:
        return self.proposals.latest

    def require_current(self, work: str | None, proposal: str | None = None) -> None:
        """Refuses a request that means another file than the open one, or a repair that is gone.

        A request that leaves either out means whichever is current.
        """
        if self.work and work not in (None, self.work.key):
            raise InputError(
                tr(
                    "Nothing was done, because {name} was opened in another tab meanwhile.",
                    name=self.work.name,
                )
            )
        if proposal:
            self.proposals.named(proposal)

    @contextmanager
    def changing(self, failure: Literal["error", "refused"] = "refused") -> Iterator[None]:
        """Stops the running task first. An exception within the block becomes the notice."""
        with self.request_lock:
            # A repair that nobody has seen will not be wanted, so it is not waited for.
            self.stop(at_once=self.running_task == "fit")
            with self.lock:
                self.notice = None
                if self.work:
                    self.work.remarks.clear()
                    self.work.history.recoveries.clear()
                try:
                    yield
                except Exception as error:
                    kind = failure if isinstance(error, InputError) else "error"
                    self.notice = Notice(kind, messages_of(error))

    def stop(self, at_once: bool = False) -> None:
        """Stops the running task. The best timetable that it has found is kept."""
        if worker := self._worker:
            worker.stop(at_once)

    def close(self) -> None:
        self._is_closed = True
        self.stop()
        if self._spare_worker:
            self._spare_worker.stop()
        self.store.close()

    def open(self, name: str, data: bytes, meant_work: str | None = None) -> None:
        """Opens a problem with its stored steps, or a timetable for the problem that is open.

        `meant_work` is the key of the file that the sender of a timetable takes to be open.
        """
        try:
            file = OpenedFile(name, data)
        except InputError as refusal:
            try:
                reader = self.opened.file.reader
                reader.expect_solutions_of(self.opened.original)
                timetable = reader.solution_in(data, name)
            except InputError:
                raise refusal from None
            self.require_current(meant_work)
            self.opened.adopt(timetable, name)
            self._forget_search()
            return
        self._begin(file)

    def resume(self, key: str) -> None:
        """Opens the stored work that has this key."""
        self._begin(OpenedFile(*self.store.file(key)))

    def begin_new(self, text: str) -> None:
        """Opens these statements as new work, however like some stored work they are."""
        self._begin(OpenedFile(f"{datetime.now():%Y-%m-%d-%H%M%S-%f}.hor", text.encode()))

    def _begin(self, file: OpenedFile) -> None:
        self.work = work = Work(self.store.open(file))
        self._seed = 0
        self._forget_search()
        is_begun = work.step.lessons or work.history.can_undo
        if is_begun or not any(each.lessons for each in work.original.sections):
            return
        if file.timetable is None:
            self.solve()
        elif file.imported is None:
            work.resume_saved(file.timetable)
        else:
            work.adopt(file.timetable, file.name)
            if work.checked.verdict.faults:
                self.solve(file.timetable)

    def follow_edit(self) -> None:
        """Starts the search for the least repair, if the timetable needs one."""
        self._forget_search()
        if self.opened.needs_repair:
            self.fit(may_leave_out=True)

    def solve(self, near: Solution | None = None) -> None:
        """Starts a search for the cheapest timetable, or for the one nearest to `near`."""
        self.trace, self._near = [], near
        is_partial = bool(self.opened.step.left_out)
        task = partial(tasks.solve, self.opened.problem, self._seed, near, is_partial)
        self._run("solve", task, self._on_solve_message)
        self._seed += 1

    def fit(self, may_leave_out: bool = False) -> None:
        """Pins any lesson that was dropped, and starts a search for the fewest other moves."""
        step = self.opened.step
        if step.dropped and step.dropped not in step.pins:
            step = with_pins(step, [step.dropped])
        is_partial = may_leave_out or bool(step.left_out)
        task = partial(tasks.fit, step.project.adjusted, step.timetable, is_partial)
        self._run("fit", task, partial(self._on_fit_message, step))

    def price(self, rule: int) -> None:
        """Starts a search for what it would cost to meet the violated rule with that index."""
        work, verdict = self.opened, self.opened.checked.verdict
        if not any(each.rule is work.problem.rules[rule] for each in verdict.solution.violations):
            raise InputError(tr("No preference is violated."))
        if verdict.faults:
            raise InputError(tr("the timetable breaks hard rules, so it has no prices"))
        if verdict.solution.left_out:
            raise InputError(tr("the timetable is partial, so it has no prices"))
        task = partial(tasks.price, work.problem, work.step.timetable, rule)
        self._run("price", task, lambda _: None)

    def _forget_search(self) -> None:
        self.proposals.clear()
        self.trace = []

    def _run(self, kind: TaskKind, task: tasks.WorkerTask, on_message: MessageHandler) -> None:
        spare, self._spare_worker = self._spare_worker, None
        self._worker = spare if spare and spare.is_alive else Worker()
        self.running_task = kind
        self.proposals.clear()
        self._began, self._has_taken_a_step = time.monotonic(), False
        self._worker.run(task, partial(self._receive, on_message))

    def _receive(self, on_message: MessageHandler, message: tasks.WorkerMessage | None) -> None:
        """Handles the messages that any task may send, and passes on timetables and bounds."""
        with self.lock:
            try:
                match message:
                    case None:
                        self._end_task()
                    case tasks.Failure(cause):
                        self.notice = Notice("error", cause.splitlines())
                    case tasks.PriceReport(lines):
                        self.notice = Notice("price", lines)
                    case tasks.Impossible(lines) if self.running_task == "fit":
                        self.notice = Notice("refused", [tr("It cannot be made to fit."), *lines])
                    case tasks.Impossible(lines):
                        self.notice = Notice("impossible", lines or [tr("No timetable exists.")])
                    case _:
                        on_message(message)
            except Exception as error:
                self.notice = Notice("error", messages_of(error))

    def _end_task(self) -> None:
        was_solving = self.running_task == "solve"
        self.running_task = self._worker = None
        lessons = self.opened.step.lessons
        if not (self.notice or lessons):
            self.notice = Notice("error", [tr("Stopped before any timetable was found.")])
        if was_solving and self._near and self._has_taken_a_step and not self.notice:
            changes = diff(self._near, Solution.of(lessons))
            lines = difference_lines(changes, self.opened.original.time_names)
            self.notice = Notice("mended", list(lines))
        if was_solving and self.trace:
            self.trace.append(self.trace[-1]._replace(seconds=time.monotonic() - self._began))
        self._spare_worker = None if self._is_closed else Worker()

    def _on_solve_message(self, message: tasks.WorkerMessage) -> None:
        """A whole search is one step to undo, and is none unless it betters the timetable."""
        work, step = self.opened, self.opened.step
        cost = self.trace[-1].cost if self.trace else None
        if isinstance(message, tasks.Bound) and message.cost > step.bound:
            work.history.amend(step._replace(bound=message.cost))
        elif isinstance(message, tasks.Found):
            cost = message.cost
            found = step.with_timetable(message.timetable)
            if self._has_taken_a_step:
                work.history.amend(found)
            elif work.is_bettered_by(message):
                work.history.take(found)
                self._has_taken_a_step = True
        self.trace.append(PlotPoint(time.monotonic() - self._began, cost, work.step.bound))

    def _on_fit_message(self, step: Snapshot, message: tasks.WorkerMessage) -> None:
        if isinstance(message, tasks.Found):
            self.proposals.add(step.with_timetable(message.timetable), message.is_proven)
