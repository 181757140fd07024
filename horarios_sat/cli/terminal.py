"""Every way to stop a run, and the live line that shows how it goes."""

import errno
import os
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from horarios_sat.search.control import after


class Stop:
    """True, when called, once the time is up or a stop was asked for."""

    def __init__(self, time_limit: float | None) -> None:
        self.began = time.monotonic()
        self._expired = after(time_limit)
        self._asked = False

    def __call__(self) -> bool:
        return self._asked or self._expired()

    def ask(self, *_: object) -> None:
        self._asked = True


@contextmanager
def stopping(time_limit: float | None, listen: bool) -> Iterator[Stop]:
    """Catches Ctrl-C and SIGTERM and, if `listen`, the line `sair` on standard input."""
    stop = Stop(time_limit)
    names = [name for name in ("SIGINT", "SIGTERM", "SIGBREAK") if hasattr(signal, name)]
    previous = {name: signal.signal(getattr(signal, name), stop.ask) for name in names}
    if listen:
        if background_read := getattr(signal, "SIGTTIN", None):
            # In the background of a terminal, a read then fails and does not suspend us.
            signal.signal(background_read, signal.SIG_IGN)
        threading.Thread(target=_listen, args=[stop], daemon=True).start()
    try:
        yield stop
    finally:
        for name, handler in previous.items():
            signal.signal(getattr(signal, name), handler)


def _listen(stop: Stop) -> None:
    pending = b""
    while True:
        try:
            typed = os.read(0, 4096)
        except OSError as error:
            if error.errno not in (errno.EIO, errno.EAGAIN):
                return
            time.sleep(0.2)
            continue
        *lines, pending = (pending[-100:] + (typed or b"\n")).split(b"\n")
        if any(line.strip().lower() == b"sair" for line in lines):
            stop.ask()
            return
        if not typed:
            return
        # An endless stream on standard input must not take a core from the search.
        time.sleep(0.01)


class LiveLine:
    """One line on standard error, rewritten in place, and only on a terminal."""

    def __init__(self, wanted: bool) -> None:
        self._shown = 0
        self._wanted = wanted and sys.stderr is not None and sys.stderr.isatty()

    def show(self, text: str) -> None:
        if self._wanted and _in_foreground():
            with suppress(OSError):
                sys.stderr.write(f"\r{text:{self._shown}}" + ("" if text else "\r"))
                sys.stderr.flush()
            self._shown = len(text)

    def clear(self) -> None:
        if self._shown:
            self.show("")


def _in_foreground() -> bool:
    if sys.platform == "win32":
        return True
    try:
        return os.tcgetpgrp(2) == os.getpgrp()
    except OSError:
        return True
