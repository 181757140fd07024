"""What each panel provides."""

from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

from horarios_sat.app.work import Work

RequestFields = Mapping[str, Any]
Reply = Mapping[str, object]


class Panel(NamedTuple):
    """`view` gives what the panel's script draws. Each of `edits` takes at most one step.

    An edit may return something for the script. It refuses a bad entry by raising `InputError`.
    """

    view: Callable[[Work, RequestFields], Reply]
    edits: Mapping[str, Callable[[Work, RequestFields], Reply | None]]
