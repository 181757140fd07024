"""The repairs that "make it fit" has found, and which of them the user has seen."""

from itertools import count
from typing import NamedTuple

from horarios_sat.app.snapshots import Snapshot
from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr


class Proposal(NamedTuple):
    """A repair that waits to be accepted. No other in this run of the app has its `key`."""

    key: str
    step: Snapshot
    is_fewest: bool


class Proposals:
    """All of one search's repairs are kept, since Accept may arrive after a newer one was found."""

    def __init__(self) -> None:
        self.latest: Proposal | None = None
        self._last_served: Proposal | None = None
        self._by_key: dict[str, Proposal] = {}
        self._numbers = count(1)

    def add(self, step: Snapshot, is_fewest: bool = False) -> None:
        self.latest = Proposal(str(next(self._numbers)), step, is_fewest)
        self._by_key[self.latest.key] = self.latest

    def clear(self) -> None:
        self.latest = self._last_served = None
        self._by_key.clear()

    def mark_served(self) -> None:
        """Notes that the latest repair is being sent to a page."""
        self._last_served = self.latest

    def named(self, key: str) -> Proposal:
        if key not in self._by_key:
            raise InputError(tr("Nothing was done, because that repair is no longer on offer."))
        return self._by_key[key]

    def to_accept(self, key: str | None, is_searching: bool) -> Proposal | None:
        """The repair that an Accept means: the one that it names, or else the last one served.

        A client that never asks for the screen gets the final repair, once the search has ended.
        """
        if key is not None:
            return self.named(key)
        if self._last_served is None and is_searching:
            raise InputError(tr("Nothing was done, because no repair has been shown yet."))
        return self._last_served or self.latest
