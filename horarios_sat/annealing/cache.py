"""Where the compiled kernel is kept."""

import hashlib
import os
import sys
from contextlib import suppress
from functools import cache
from importlib.util import find_spec
from pathlib import Path

from platformdirs import user_cache_path

_PACKAGE = Path(__file__).parent


@cache
def cache_folder() -> Path | None:
    """numba notices changes only in the file of the entry point, so the name covers the rest."""
    chosen = os.environ.get("NUMBA_CACHE_DIR")
    usual = [_PACKAGE / "__pycache__", user_cache_path("horarios-sat", appauthor=False)]
    for parent in [Path(chosen).absolute(), *usual] if chosen else usual:
        with suppress(OSError):
            folder = parent / f"kernel-{_fingerprint()}"
            folder.mkdir(parents=True, exist_ok=True)
            # Not a `tempfile`, which on Windows retries for hours where it may not write.
            (folder / "writable").write_bytes(b"")
            return folder
    return None


def is_compiled(folder: Path) -> bool:
    return any(folder.rglob("*.nbc"))


def _fingerprint() -> str:
    numba = find_spec("numba")
    installed = numba and numba.origin and os.stat(numba.origin).st_mtime
    checked = os.environ.get("NUMBA_BOUNDSCHECK")
    digest = hashlib.sha256(ascii((sys.version, _PACKAGE, installed, checked)).encode())
    for source in sorted(_PACKAGE.glob("*.py")):
        digest.update(source.read_bytes())
    digest.update(str((_PACKAGE / "kernel.py").stat().st_mtime).encode())
    return digest.hexdigest()[:16]
