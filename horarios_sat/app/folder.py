"""The folder in which the work on one file is stored.

original     a copy of the file
work.json    the index: the file's name, the numbers of the steps in order, and the current one
N.json       step number N
kept/        the documents and the user's files that steps refer to, each named by its checksum
N.ics        a calendar that was downloaded, so that the next one can update its events
cover.json   the absent teachers of each date, and who covers for them
damaged/     files that could not be understood, which are never deleted
"""

import gzip
import hashlib
import json
import re
import zlib
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import count
from pathlib import Path
from typing import Any, NamedTuple

from horarios_sat.formats.files import cause_of, read_bytes, write_file
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr

FORMAT = 3
INDEX = "work.json"
ORIGINAL = "original"
# An index that claims more steps than this is damaged.
_MOST_STEPS = 1_000_000


class DamagedFile(Exception):
    """A stored file is missing, or does not hold what it should."""


class StepIndex(NamedTuple):
    """The numbers of the steps that Undo and Redo go through, and of the one that is shown."""

    steps: Sequence[int]
    at: int


def key_of(name: str, data: bytes) -> str:
    """The name of a file's folder. It changes with the file's name or content."""
    return checksum_of(repr(name).encode() + data)


def checksum_of(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()[:24]


def _kept_file(checksum: str) -> str:
    if not re.fullmatch("[0-9a-f]+", checksum):
        raise DamagedFile
    return f"kept/{checksum}.gz"


def step_file(number: int) -> str:
    return f"{number}.json"


class WorkFolder:
    def __init__(self, path: Path) -> None:
        self.path = path

    def read(self, file: str) -> bytes:
        """A file that cannot be read just now raises `InputError`, since it may well be whole."""
        if not (self.path / file).is_file():
            raise DamagedFile
        return read_bytes(self.path / file)

    def load(self, file: str) -> Any:
        """A JSON file's content. It raises `InputError` if a newer version wrote the file."""
        data = self.read(file)
        try:
            stored = json.loads(data)
        except (ValueError, RecursionError):
            raise DamagedFile from None
        version = stored.get("format") if isinstance(stored, dict) else None
        if isinstance(version, int) and version > FORMAT:
            raise InputError(
                tr(
                    "{folder}: this work was saved by a newer version of horarios-sat, in format "
                    "{format}. Upgrade to open it. Nothing was changed.",
                    folder=self.path,
                    format=version,
                )
            )
        return stored

    def save(self, file: str, name: str, content: dict[str, object]) -> None:
        """Each file has the format and the user's file's name, in case the index is lost."""
        stored = {"format": FORMAT, "name": name, **content}
        write_file(self.path / file, json.dumps(stored, separators=(",", ":")).encode())

    def keep(self, data: bytes) -> str:
        """Stores the data unless it is there already, and returns the checksum that names it."""
        checksum = checksum_of(data)
        with suppress(DamagedFile):
            self.kept(checksum)
            return checksum
        path = self.path / _kept_file(checksum)
        try:
            path.parent.mkdir(exist_ok=True)
        except OSError as error:
            raise unwritable(path, error) from None
        write_file(path, gzip.compress(data, compresslevel=1))
        return checksum

    def kept(self, checksum: str) -> bytes:
        try:
            data = gzip.decompress(self.read(_kept_file(checksum)))
        except (OSError, EOFError, zlib.error):
            raise DamagedFile from None
        if checksum_of(data) != checksum:
            raise DamagedFile
        return data

    def index(self) -> StepIndex:
        match self.load(INDEX):
            case {"format": 1, "at": int(at), "last": int(last)} if last < _MOST_STEPS:
                # Format 1 numbered the steps from 0 to `last`.
                steps = list(range(last + 1))
            case {"format": 2 | 3, "at": int(at), "steps": list(steps)}:
                pass
            case _:
                raise DamagedFile
        if not all(isinstance(number, int) for number in steps):
            raise DamagedFile
        if at not in steps or len(set(steps)) < len(steps):
            raise DamagedFile
        return StepIndex(steps, at)

    def step_numbers(self) -> list[int]:
        """The numbers of all the step files, whether or not the index lists them."""
        stems = (path.stem for path in self.path.glob("*.json"))
        return sorted(int(stem) for stem in stems if stem.isdecimal())

    def stored_title(self) -> str | None:
        with suppress(OSError, ValueError, RecursionError):
            match json.loads((self.path / INDEX).read_bytes()):
                case {"title": str(title)}:
                    return title
        return None

    def stored_names(self) -> Iterator[str]:
        """The name of the user's file as the index has it, and then as each step has it."""

        def name_in(file: str) -> Iterator[str]:
            with suppress(OSError, ValueError, RecursionError):
                match json.loads((self.path / file).read_bytes()):
                    case {"name": str(name)}:
                        yield name

        yield from name_in(INDEX)
        for number in reversed(self.step_numbers()):
            yield from name_in(step_file(number))

    def set_aside(self, file: str) -> str:
        """Moves a damaged file into `damaged`, and returns a sentence that says so."""
        path = self.path / file
        if not path.exists():
            return tr("{path} is missing.", path=path)
        places = (self.path / "damaged" / f"{n}-{file}" for n in count(1))
        place = next(each for each in places if not each.exists())
        try:
            place.parent.mkdir(exist_ok=True)
            path.rename(place)
        except OSError as error:
            raise unwritable(place, error) from None
        return tr("{file} was damaged, and is kept as {path}.", file=file, path=place)


def unwritable(path: Path, error: OSError) -> InputError:
    return InputError(tr("{path}: cannot be written: {cause}", path=path, cause=cause_of(error)))
