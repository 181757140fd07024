"""All stored work: a folder for each file that was opened, and the lock on the open one."""

import os
import tempfile
import warnings
from contextlib import ExitStack, suppress
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from filelock import FileLock, Timeout
from platformdirs import user_data_path

from horarios_sat.app.folder import INDEX, ORIGINAL, DamagedFile, WorkFolder, key_of, unwritable
from horarios_sat.app.history import History
from horarios_sat.app.opened_file import OpenedFile
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr


class StoredWork(NamedTuple):
    """`name` is that of the file that it began with, and `title` that of the school."""

    name: str
    title: str
    changed: datetime


class WorkStore:
    """`recent` has all stored work by its key, the latest first, as of the last `refresh`."""

    def __init__(self) -> None:
        self.folder = _writable_folder()
        self.recent: dict[str, StoredWork] = {}
        self._locked_key: str | None = None
        self._held_lock = ExitStack()
        self.refresh()

    def refresh(self) -> None:
        found = []
        for path in self.folder.glob("*/"):
            folder = WorkFolder(path)
            with suppress(OSError):
                if (path / INDEX).exists():
                    found.append(((path / INDEX).stat().st_mtime_ns, folder))
                elif folder.step_numbers():
                    found.append((path.stat().st_mtime_ns, folder))
        found.sort(key=lambda each: each[0], reverse=True)
        recent = {}
        for changed, folder in found:
            # Work whose name is lost is listed by its key, so that opening it can say what to do.
            name = next(folder.stored_names(), folder.path.name)
            when = datetime.fromtimestamp(changed / 10**9)
            recent[folder.path.name] = StoredWork(name, folder.stored_title() or name, when)
        self.recent = recent

    def open(self, file: OpenedFile) -> History:
        """The file's history, locked against other apps until another is opened or we close."""
        key = key_of(file.name, file.data)
        with ExitStack() as new_lock:
            if key != self._locked_key:
                self._lock(key, file.name, new_lock)
            try:
                (self.folder / key).mkdir(exist_ok=True)
            except OSError as error:
                raise unwritable(self.folder / key, error) from None
            history = History(self.folder / key, file)
            if key != self._locked_key:
                self.close()
                self._locked_key, self._held_lock = key, new_lock.pop_all()
        self.refresh()
        return history

    def close(self) -> None:
        self._held_lock.close()
        self._locked_key = None

    def file(self, key: str) -> tuple[str, bytes]:
        """The name and the stored copy of a recent file."""
        self.refresh()
        if key not in self.recent:
            raise InputError(tr("that work is no longer kept"))
        folder = WorkFolder(self.folder / key)
        # A newer format is refused here, since it may keep its copy in some other way.
        with suppress(DamagedFile):
            folder.load(INDEX)
        with suppress(DamagedFile):
            data = folder.read(ORIGINAL)
            for name in folder.stored_names():
                if key_of(name, data) == key:
                    return name, data
        raise InputError(
            tr(
                "{name}: the app's copy of this file, or of its name, is damaged or missing. Open "
                "the file itself, and the steps kept in {folder} will come back.",
                name=self.recent[key].name,
                folder=folder.path,
            )
        )

    def _lock(self, key: str, name: str, holder: ExitStack) -> None:
        """The system releases the lock when the process ends, however it ends."""
        lock = FileLock(self.folder / f"{key}.lock", thread_local=False)
        try:
            holder.enter_context(lock.acquire(blocking=False))
        except Timeout:
            raise InputError(
                tr(
                    "{name} is open in another running app. Go on there, or end that app and open "
                    "the file again, so that neither overwrites the other's steps.",
                    name=name,
                )
            ) from None
        except (NotImplementedError, OSError):
            # Some network drives have no locks, and work must still be possible there.
            cause = tr(
                "{folder} cannot be locked, so open each file in only one app at a time",
                folder=self.folder,
            )
            warnings.warn(cause, RuntimeWarning, stacklevel=1)


def _writable_folder() -> Path:
    usual = user_data_path("horarios-sat", appauthor=False) / "app"
    folder = Path(os.environ.get("HORARIOS_SAT_WORK") or usual).absolute()
    try:
        folder.mkdir(mode=0o700, parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except OSError:
        cause = tr(
            "{folder} cannot be written, so work lasts only until the app ends", folder=folder
        )
        warnings.warn(cause, RuntimeWarning, stacklevel=1)
        return Path(tempfile.mkdtemp(prefix="horarios-sat-"))
    return folder
