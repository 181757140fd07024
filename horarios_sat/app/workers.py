"""Running a task in another process, so that a crash or a lack of memory does not end the app.

The app writes the pickled task to the worker's standard input, and closes that to ask for a stop.
The worker writes pickled messages to its standard output, and `None` after the last one.
"""

import gc
import io
import os
import pickle
import signal
import subprocess
import sys
import threading
import time
from collections.abc import Callable
from contextlib import suppress

from horarios_sat.app.standard_input import PolledInput
from horarios_sat.app.tasks import Failure, WorkerMessage, WorkerTask
from horarios_sat.model.errors import messages_of
from horarios_sat.model.language import is_plain, speaking, speaking_plainly, spoken, tr

_SERVE = f"from {__name__} import serve; serve()"
# The seconds that a task has to send its best timetable once it is asked to stop.
_GRACE = 1.5


class Worker:
    """Runs one task. The process starts ahead of the task, so that its imports are done by then."""

    def __init__(self) -> None:
        self._process = subprocess.Popen(
            [sys.executable, "-c", _SERVE],
            stdin=subprocess.PIPE,
            stdout=subprocess.PIPE,
            # In the user's own folder, a file could shadow one of Python's modules.
            cwd=os.path.dirname(sys.executable),
            env={**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        )
        self._ended = threading.Event()
        self._is_running = self._is_stopped = False
        self._is_sent = threading.Event()

    @property
    def is_alive(self) -> bool:
        return self._process.poll() is None

    def run(self, task: WorkerTask, on_message: Callable[[WorkerMessage | None], None]) -> None:
        """`on_message` is called from another thread, and last of all with `None`."""
        self._is_running = True
        threading.Thread(target=self._relay, args=(task, on_message), daemon=True).start()

    def stop(self, at_once: bool = False) -> None:
        """Returns once the task's last message has been handled.

        Unless it is stopped `at_once`, the task has a moment to send the best that it has found.
        """
        self._is_stopped = True
        if self._is_running and not at_once and self._is_sent.wait(_GRACE):
            self._close_input()
            self._ended.wait(2 * _GRACE)
        self._process.kill()
        if self._is_running:
            self._ended.wait()
        else:
            self._process.communicate()

    def _close_input(self) -> None:
        with suppress(OSError):
            if self._process.stdin:
                self._process.stdin.close()

    def _relay(self, task: WorkerTask, on_message: Callable[[WorkerMessage | None], None]) -> None:
        process = self._process
        assert process.stdin and process.stdout
        try:
            process.stdin.write(pickle.dumps((spoken(), is_plain(), task)))
            process.stdin.flush()
            self._is_sent.set()
            while (message := pickle.load(process.stdout)) is not None:
                on_message(message)
        except (EOFError, OSError, pickle.UnpicklingError):
            if not self._is_stopped:
                on_message(_crash())
        finally:
            process.kill()
            process.wait()
            self._close_input()
            process.stdout.close()
            try:
                on_message(None)
            finally:
                self._ended.set()


def serve() -> None:
    """The main function of the worker's process."""
    from horarios_sat.annealing.loading import LOADER

    signal.signal(signal.SIGINT, signal.SIG_IGN)
    # A search allocates much and frees little, and its threads must take turns quickly.
    gc.set_threshold(1_000_000, 50, 100)
    sys.setswitchinterval(0.0005)
    # This starts loading the annealer in another thread, while we wait for the task.
    LOADER.wait(0)
    try:
        language, plain, task = pickle.load(io.BufferedReader(PolledInput()))
        stopped = threading.Event()
        threading.Thread(target=_watch_for_stop, args=(stopped,), daemon=True).start()
        with speaking(language), speaking_plainly(plain):
            _perform(task, stopped.is_set)
        _send(None)
    finally:
        os._exit(0)


def _perform(task: WorkerTask, stop: Callable[[], bool]) -> None:
    try:
        for message in task(stop):
            _send(message)
    except MemoryError:
        _send(_crash())
    except Exception as error:
        _send(Failure("\n".join(messages_of(error))))


def _crash() -> Failure:
    return Failure(tr("The search crashed, or ran out of memory."))


def _send(message: WorkerMessage | None) -> None:
    pickle.dump(message, sys.stdout.buffer)
    sys.stdout.buffer.flush()


def _watch_for_stop(stopped: threading.Event) -> None:
    """The input ends when the app asks for a stop, and also when the app is killed."""
    PolledInput().readall()
    stopped.set()
    time.sleep(_GRACE)
    os._exit(0)
