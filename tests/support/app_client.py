"""The app in this process, driven as its page drives it."""

import time
from contextlib import closing, contextmanager

import pytest

from horarios_sat.app import actions, opening, screen
from horarios_sat.app.downloads import download
from horarios_sat.app.state import AppState
from horarios_sat.app.store import WorkStore
from horarios_sat.model.language import speaking_plainly


class AppClient:
    def __init__(self, state):
        self.state = state

    @property
    def work(self):
        return self.state.work

    @property
    def lessons(self):
        return set(self.work.step.lessons)

    @property
    def side(self):
        with self.state.lock:
            return screen.screen(self.state, screen.ViewChoice(), "")["parts"]["side"]

    @property
    def saved(self):
        return download(self.work, "hor", {})[1].decode()

    def give(self, name, content, by_hand=True):
        with self.state.changing("error"):
            data = content if isinstance(content, bytes) else content.encode()
            opening.open_file(self.state, name, data, by_hand=by_hand)
        return self.settled()

    def act(self, action, **fields):
        actions.act(self.state, {"action": action, **fields})
        return self.settled()

    def settled(self):
        while self.state.running_task:
            time.sleep(0.01)
        return self.state.state


@contextmanager
def app_in(folder):
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("HORARIOS_SAT_WORK", str(folder))
        store = WorkStore()
    with speaking_plainly(), closing(AppState(store)) as state:
        yield AppClient(state)
