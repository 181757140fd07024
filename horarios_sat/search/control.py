"""How the search's threads are held, released and ended from outside."""

import threading
import time
from collections import deque
from collections.abc import Callable, Iterable
from typing import TypeVar

Step = TypeVar("Step")


class Cancelled(Exception):
    """Unwinds a search that nobody will ask about again."""


class Control:
    """The search calls `checkpoint` often, and waits there while it is held.

    Holding changes nothing in what the search does, so a paused run ends like any other.
    """

    def __init__(self) -> None:
        self._released = threading.Event()
        self._released.set()
        self._cancelled = False
        self._lock = threading.Lock()
        self._interrupts: list[Callable[[], None]] = []

    def checkpoint(self) -> None:
        if not self._released.is_set():
            self._released.wait()
        if self._cancelled:
            raise Cancelled

    def hold(self) -> None:
        with self._lock:
            if not self._cancelled:
                self._released.clear()

    def release(self) -> None:
        self._released.set()

    def cancel(self) -> None:
        with self._lock:
            self._cancelled = True
            self._released.set()
            for interrupt in self._interrupts:
                interrupt()

    def on_cancel(self, interrupt: Callable[[], None]) -> None:
        with self._lock:
            self._interrupts.append(interrupt)

    def forget(self, interrupt: Callable[[], None]) -> None:
        with self._lock:
            self._interrupts.remove(interrupt)


def after(seconds: float | None) -> Callable[[], bool]:
    """Tells whether so many seconds have passed; with `None`, they never have."""
    deadline = None if seconds is None else time.monotonic() + seconds
    return lambda: deadline is not None and time.monotonic() >= deadline


def last_before(
    stop: Callable[[], bool], steps: Callable[[Control], Iterable[Step]]
) -> Step | None:
    """Runs the steps in a thread until they end or `stop` is true, and gives the last one."""
    if stop():
        return None
    control = Control()
    latest: deque[Step] = deque(maxlen=1)
    failures: list[BaseException] = []

    def run() -> None:
        try:
            for step in steps(control):
                latest.append(step)
        except Cancelled:
            pass
        except BaseException as failure:
            failures.append(failure)

    thread = threading.Thread(target=run, daemon=True)
    thread.start()
    try:
        while thread.is_alive() and not stop():
            thread.join(0.05)
    finally:
        control.cancel()
        thread.join(0.1)
    if failures:
        raise failures[0]
    return latest[-1] if latest else None
