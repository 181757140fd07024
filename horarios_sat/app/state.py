"""All that the page shows: the open file, the task that is running, and what it has reported."""

import threading
import time
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from typing import Literal, NamedTuple

from horarios_sat.analysis.diff import diff
from horarios_sat.app import tasks
from horarios_sat.app.diagnosis import Diagnosis
from horarios_sat.app.opened_file import OpenedFile
from horarios_sat.app.plot import PlotPoint
from horarios_sat.app.proposals import Proposal, Proposals
from horarios_sat.app.snapshots import Snapshot
from horarios_sat.app.store import WorkStore
from horarios_sat.app.work import Work, with_pins
from horarios_sat.app.workers import Worker
from horarios_sat.model.errors import InputError, messages_of
from horarios_sat.model.language import tr
from horarios_sat.model.names import counted
from horarios_sat.problem.solution import Solution
from horarios_sat.reports.sentences import difference_lines

PageState = Literal["empty", "solving", "solved", "impossible", "error"]
TaskKind = Literal["solve", "fit", "improve", "price"]
MessageHandler = Callable[[tasks.WorkerMessage], None]


class Offer(NamedTuple):
    """A button under a notice. `label` is its text, and `take` is what it does."""

    label: str
    take: Callable[[], object]


class Notice(NamedTuple):
    """A message in the page's side panel. Its `kind` gives its heading and its colour."""

    kind: Literal["error", "refused", "price", "mended", "newer", "alike", "moved"]
    lines: Sequence[str]
    offer: Offer | None = None


class ReadingProgress(NamedTuple):
    text: str
    stage: int
    stages: int


class AppState:
    """Read it under `lock`, and change it only within `changing`."""

    def __init__(self, store: WorkStore) -> None:
        self.store = store
        self.lock = threading.RLock()
        # One request at a time may change the state. This is not `lock`, because a request waits
        # for the running task to stop, and that task's last messages need `lock`.
        self.request_lock = threading.RLock()
        self.work: Work | None = None
        # This alone may be read without the lock, which is held while a file is being read.
        self.reading: ReadingProgress | None = None
        self.running_task: TaskKind | None = None
        self.notice: Notice | None = None
        self.diagnosis: Diagnosis | None = None
        # Whether the proposal was searched for by itself, after an edit.
        self.is_proposal_unasked = False
        # Whether the diagnosis is only of a change by hand that could not be made to fit.
        self.is_drop_refused = False
        self.proposals = Proposals()
        self.trace: list[PlotPoint] = []
        self._worker: Worker | None = None
        self._spare_worker: Worker | None = Worker()
        self._is_closed = False
        # Each solve of a file has a new seed, so that solving again can find something new.
        self._seed = 0
        # These are about the running task.
        self._near: Solution | None = None
        self._before = Solution({})
        self._began = 0.0
        self._has_taken_a_step = False

    @property
    def state(self) -> PageState:
        if self.running_task:
            return "solving"
        if self.notice and self.notice.kind == "error":
            return "error"
        if self.diagnosis and not self.is_drop_refused:
            return "impossible"
        return "solved" if self.work and self.work.step.lessons else "empty"

    @property
    def opened(self) -> Work:
        if self.work is None:
            raise InputError(tr("Open a file first."))
        return self.work

    @property
    def is_proposing(self) -> bool:
        return self.running_task in ("fit", "improve")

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
            self.stop(at_once=self.is_proposing)
            with self.lock:
                self.notice = self.diagnosis = None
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

    def switch_to(self, file: OpenedFile) -> Work:
        """Opens the file's stored work, or begins it."""
        self.work = Work(self.store.open(file))
        self._seed = 0
        self.forget_search()
        return self.work

    def follow_edit(self) -> None:
        """Starts the search for the least repair, if the timetable needs one."""
        self.forget_search()
        if self.opened.needs_repair:
            self.fit(may_leave_out=True)
            self.is_proposal_unasked = True

    def solve(self, near: Solution | None = None) -> None:
        """Starts a search for the cheapest timetable, or for the one nearest to `near`."""
        self.trace, self._near, self.is_drop_refused = [], near, False
        self._before = self.opened.step.timetable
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
        self.is_drop_refused = not is_partial
        task = partial(tasks.fit, step.project.adjusted, step.timetable, is_partial)
        self._run("fit", task, partial(self._on_fit_message, step))

    def improve(self) -> None:
        """Starts a search for a cheaper timetable that is worth the lessons which it moves."""
        work = self.opened
        if not work.can_be_improved:
            raise InputError(tr("There is nothing to improve."))
        task = partial(tasks.improve, work.problem, work.step.timetable)
        self._run("improve", task, partial(self._on_fit_message, work.step))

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

    def forget_search(self) -> None:
        self.proposals.clear()
        self.trace = []

    def _run(self, kind: TaskKind, task: tasks.WorkerTask, on_message: MessageHandler) -> None:
        spare, self._spare_worker = self._spare_worker, None
        self._worker = spare if spare and spare.is_alive else Worker()
        self.running_task, self.is_proposal_unasked = kind, False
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
                    case tasks.PriceReport(lines, lessons):
                        step = self.opened.step.with_timetable(Solution.of(lessons))
                        offer = Offer(tr("Show that timetable"), partial(self.proposals.add, step))
                        self.notice = Notice("price", lines, offer if lessons else None)
                    case tasks.Impossible(diagnosis):
                        self.diagnosis = diagnosis
                    case _:
                        on_message(message)
            except Exception as error:
                self.notice = Notice("error", messages_of(error))

    def _end_task(self) -> None:
        was_solving = self.running_task == "solve"
        if self.running_task == "improve" and not (self.proposal or self.notice):
            self.notice = Notice("refused", [tr("No gain was found that is worth its moves.")])
        self.running_task = self._worker = None
        lessons = self.opened.step.lessons
        if not (self.notice or self.diagnosis or lessons):
            self.notice = Notice("error", [tr("Stopped before any timetable was found.")])
        if was_solving and self._before.lessons and self._has_taken_a_step and not self.notice:
            self.notice = self._account_of_moves()
        if was_solving and self.trace:
            self.trace.append(self.trace[-1]._replace(seconds=time.monotonic() - self._began))
        self._spare_worker = None if self._is_closed else Worker()

    def _account_of_moves(self) -> Notice:
        changes = diff(self._before, self.opened.step.timetable)
        if self._near:
            return Notice(
                "mended", list(difference_lines(changes, self.opened.original.time_names))
            )
        line = tr(
            "{moved} of {lessons} moved. Undo puts them back.",
            moved=len(changes.moved),
            lessons=counted(len(self._before.lessons), "lesson"),
        )
        return Notice("moved", [line])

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
        if not isinstance(message, tasks.Found):
            return
        # Where no more fits, the least repair is to change nothing, and is not offered.
        if not step.left_out or self.opened.is_mended_by(message):
            self.proposals.add(step.with_timetable(message.timetable), message.is_proven)
