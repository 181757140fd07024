"""The actions that the page can ask for, each with the fields of its request."""

from collections.abc import Callable
from functools import partial

from horarios_sat.app.panels import PANELS
from horarios_sat.app.panels.panel import Reply, RequestFields
from horarios_sat.app.proposals import Proposal
from horarios_sat.app.state import AppState
from horarios_sat.editing.new_school import BEGINNINGS
from horarios_sat.editing.refusals import RefusedField
from horarios_sat.model.errors import messages_of
from horarios_sat.model.language import spoken, switch_to, tr
from horarios_sat.problem.adjustments import BlockedTime, Pin


def optional(fields: RequestFields, name: str) -> str | None:
    return None if fields.get(name) is None else str(fields[name])


def require_current(app: AppState, fields: RequestFields) -> None:
    """Raises `InputError` if the request names a file or a proposal that is not current."""
    app.require_current(optional(fields, "work"), optional(fields, "proposal"))


def lesson_in(fields: RequestFields) -> Pin:
    """`weeks`, such as "1,3", tells apart lessons of a section that share a start."""
    weeks = tuple(map(int, str(fields["weeks"]).split(","))) if fields.get("weeks") else None
    return Pin(str(fields["turma"]), int(fields["start"]), int(fields["duration"]), weeks)


def _example(app: AppState, fields: RequestFields) -> None:
    from horarios_sat.publish.school_starter import school_workbook
    from horarios_sat.publish.starter import starter_workbook

    if fields["key"] == "school":
        app.open(tr("school.xlsx"), school_workbook(spoken()))
    else:
        app.open(tr("college.xlsx"), starter_workbook(spoken()))


def _other_language(app: AppState, _: RequestFields) -> None:
    switch_to("en" if spoken() == "pt" else "pt")


def _block(app: AppState, fields: RequestFields) -> None:
    app.opened.toggle_block(
        BlockedTime(str(fields["prof"]), int(fields["start"]), int(fields["end"]))
    )


def _undo(app: AppState, _: RequestFields) -> None:
    """While a proposal is shown, Undo only rejects it."""
    if app.proposal is None:
        app.opened.history.undo()


def _accept(proposal: Proposal | None, app: AppState, _: RequestFields) -> None:
    if proposal:
        app.opened.history.take(proposal.step)


_ACTIONS: dict[str, Callable[[AppState, RequestFields], None]] = {
    "example": _example,
    "new": lambda app, fields: app.begin_new(BEGINNINGS[fields["key"]]()),
    "recent": lambda app, fields: app.resume(str(fields["key"])),
    "language": _other_language,
    "solve": lambda app, _: app.solve(),
    "move": lambda app, fields: app.opened.move(lesson_in(fields), int(fields["to"])),
    "pin": lambda app, fields: app.opened.toggle_pin(lesson_in(fields)),
    "block": _block,
    "fit": lambda app, _: app.fit(),
    "price": lambda app, fields: app.price(int(fields["rule"])),
    "undo": _undo,
    "redo": lambda app, _: app.opened.history.redo(),
    "dismiss": lambda app, _: None,
}
# These mean the same whichever file is open, so they are never stale.
_FOR_ANY_FILE = ("example", "new", "recent", "language")


def act(app: AppState, fields: RequestFields) -> None:
    """Any action stops the running task, and any but Stop also ends a proposal.

    An unknown action raises `KeyError`, and a stale one `InputError`. Neither changes anything.
    """
    name = fields["action"]
    with app.request_lock:
        if name not in _FOR_ANY_FILE:
            with app.lock:
                require_current(app, fields)
        if name == "stop":
            app.stop()
            return
        action = (
            partial(_accept, _meant_proposal(app, fields)) if name == "accept" else _ACTIONS[name]
        )
        with app.changing():
            if name not in ("price", "dismiss"):
                # The plot is of a search for the timetable that is about to change.
                app.trace = []
            try:
                action(app, fields)
            finally:
                app.proposals.clear()


def edit(app: AppState, fields: RequestFields) -> Reply:
    """Makes one of a panel's edits, and starts the repair that the timetable may then need.

    A bad entry changes nothing, and its cause is the reply's `refusal`.
    """
    change = PANELS[fields["panel"]].edits[fields["edit"]]
    with app.request_lock:
        with app.lock:
            app.require_current(optional(fields, "work"))
            work = app.opened
        was_repairing = app.running_task == "fit"
        with app.changing():
            before = work.step
            try:
                reply = change(work, fields) or {}
            except Exception as error:
                field = error.field if isinstance(error, RefusedField) else None
                reply = {"refusal": "\n".join(messages_of(error)), "field": field}
            if was_repairing or work.step is not before:
                app.follow_edit()
    return reply


def _meant_proposal(app: AppState, fields: RequestFields) -> Proposal | None:
    """This is settled before the search is stopped, since a search sends its best as it stops."""
    with app.lock:
        return app.proposals.to_accept(optional(fields, "proposal"), app.running_task == "fit")
