"""A class timetabler that proves its timetable is the best, or says why there is none."""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.1.0"

if TYPE_CHECKING:
    from horarios_sat.api import *  # noqa: F403
    from horarios_sat.api import __all__ as __all__
else:
    # Loaded on first use, so that a command imports only what it needs: a tenth of a short run.
    def __getattr__(name: str) -> object:
        api = import_module("horarios_sat.api")
        globals().update({each: getattr(api, each) for each in ("__all__", *api.__all__)})
        if name not in globals():
            raise AttributeError(f"module 'horarios_sat' has no attribute '{name}'")
        return globals()[name]

    def __dir__() -> list[str]:
        return sorted({*__getattr__("__all__"), *globals()})
