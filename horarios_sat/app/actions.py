"""The actions that the page can ask for, each with the fields of its request."""

from collections.abc import Callable
from functools import partial

from horarios_sat.app import opening, ways_out
from horarios_sat.app.diagnosis import Concession
from horarios_sat.app.panels import PANELS
from horarios_sat.app.panels.panel import Reply, RequestFields
from horarios_sat.app.state import AppState
from horarios_sat.editing.new_school import BEGINNINGS
from horarios_sat.editing.refusals import RefusedField
from horarios_sat.model.errors import InputError, messages_of
from horarios_sat.model.language import spoken, switch_to, tr
from horarios_sat.model.placement import LeftOut
from horarios_sat.problem.adjustments import BlockedTime, Pin


def optional(fields: RequestFields, name: str) -> str | None:
    return None if fields.get(name) is None else str(fields[name])


def require_current(app: AppState, fields: RequestFields) -> None:
    """Raises `InputError` if the request names a file or a proposal that is not current."""
    app.require_current(optional(fields, "work"), optional(fields, "proposal"))


def lesson_in(fields: RequestFields) -> Pin | LeftOut:
    """One with no `start` is left out."""
    if fields.get("start") in (None, ""):
        return LeftOut(str(fields["turma"]), int(fields["duration"]))
    return _pin_in(fields)


def _pin_in(fields: RequestFields) -> Pin:
    """`weeks`, such as "1,3", tells apart lessons of a section that share a start."""
    weeks = tuple(map(int, str(fields["weeks"]).split(","))) if fields.get("weeks") else None
    return Pin(str(fields["turma"]), int(fields["start"]), int(fields["duration"]), weeks)


def _example(app: AppState, fields: RequestFields) -> None:
    from horarios_sat.publish.school_starter import school_workbook
    from horarios_sat.publish.starter import starter_workbook

    if fields["key"] == "school":
        opening.open_file(app, tr("school.xlsx"), school_workbook(spoken()))
    else:
        opening.open_file(app, tr("college.xlsx"), starter_workbook(spoken()))


def _other_language(app: AppState, _: RequestFields) -> None:
    switch_to("en" if spoken() == "pt" else "pt")


def _block(app: AppState, fields: RequestFields) -> None:
    app.opened.toggle_block(
        BlockedTime(str(fields["prof"]), int(fields["start"]), int(fields["end"]))
    )


def _undo(app: AppState, _: RequestFields) -> None:
    """While a proposal that the user asked for is shown, Undo only rejects it."""
    if app.proposal is None or app.is_proposal_unasked:
        app.opened.history.undo()


def _accept(app: AppState, fields: RequestFields) -> Callable[[], None]:
    """The repair is chosen before the search is stopped, since that sends its best as it stops."""
    proposal = app.proposals.to_accept(optional(fields, "proposal"), app.is_proposing)
    diagnosis = app.diagnosis

    def accept() -> None:
        if proposal:
            app.opened.history.take(proposal.step)
            # It still tells why some lessons are left out.
            app.diagnosis = diagnosis if proposal.step.left_out else None

    return accept


def _give_up(app: AppState, fields: RequestFields) -> Callable[[], None]:
    """Takes the diagnosis's way out or, given its `reason`, gives up that one rule."""
    if app.diagnosis is None:
        raise InputError(tr("Nothing was done, because that is no longer on offer."))
    concessions = app.diagnosis.way_out
    if "reason" in fields:
        concessions = [Concession(*app.diagnosis.reasons[int(fields["reason"])])]

    def give_up() -> None:
        work = app.opened
        work.apply(ways_out.conceding(work.project, concessions))
        if work.step.lessons:
            app.follow_edit()
        else:
            app.solve()

    return give_up


def _take_offer(app: AppState, _: RequestFields) -> Callable[[], object]:
    if not (app.notice and app.notice.offer):
        raise InputError(tr("Nothing was done, because that is no longer on offer."))
    return app.notice.offer.take


# These answer something on the side panel, which any action clears. So each first looks at that,
# and returns what is to be done.
_ANSWERS = {"accept": _accept, "way_out": _give_up, "waive": _give_up, "offer": _take_offer}
_ACTIONS: dict[str, Callable[[AppState, RequestFields], object]] = {
    "example": _example,
    "new": lambda app, fields: opening.begin_new(app, BEGINNINGS[fields["key"]]()),
    "recent": lambda app, fields: opening.resume(app, str(fields["key"])),
    "language": _other_language,
    "solve": lambda app, _: app.solve(),
    "move": lambda app, fields: app.opened.move(lesson_in(fields), int(fields["to"])),
    "pin": lambda app, fields: app.opened.toggle_pin(_pin_in(fields)),
    "block": _block,
    "fit": lambda app, _: app.fit(),
    "improve": lambda app, _: app.improve(),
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
        with app.lock:
            if name in _ANSWERS:
                action: Callable[[], object] = _ANSWERS[name](app, fields)
            else:
                action = partial(_ACTIONS[name], app, fields)
        with app.changing():
            if name not in ("price", "dismiss"):
                # The plot is of a search for the timetable that is about to change.
                app.trace = []
            try:
                action()
            finally:
                if name != "offer":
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
