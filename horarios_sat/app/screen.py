"""The app's state as pieces of HTML, which the page's script puts in their places."""

from functools import partial

from horarios_sat.analysis.cost_changes import cost_changes
from horarios_sat.analysis.diff import Difference, diff
from horarios_sat.app import ways_out
from horarios_sat.app.checked import CheckedTimetable
from horarios_sat.app.downloads import endings_of
from horarios_sat.app.grids import live_grids, tabs_of
from horarios_sat.app.places import PLACES, TIMETABLE, place_of
from horarios_sat.app.plot import plot_of
from horarios_sat.app.rendering import render
from horarios_sat.app.slots import reasons_for
from horarios_sat.app.snapshots import Snapshot
from horarios_sat.app.state import AppState
from horarios_sat.app.store import StoredWork
from horarios_sat.app.tray import tray_of
from horarios_sat.app.unmet import unmet_preferences
from horarios_sat.app.views import ViewChoice
from horarios_sat.app.work import Work
from horarios_sat.model.language import spoken, tr
from horarios_sat.model.subjects import subjects_of


def shell(app: AppState) -> str:
    return render("shell.html", state="solving" if app.reading else app.state)


def screen(
    app: AppState, choice: ViewChoice, shown: str, shown_work: str | None = None
) -> dict[str, object]:
    """The page's parts, by the ids of their elements, and what its next requests should name.

    `shown` and `shown_work` are the `shown` and `work` of the last screen that the page got. The
    grids are left out if it has them already, and it is warned if it was showing another file.
    """
    work, proposal = app.work, app.proposal
    step = checked = moves = None
    if work:
        step = proposal.step if proposal else work.step
        checked = work.checked_at(step) if step.lessons else None
        if checked and proposal:
            moves = _moves(work.checked, checked)
    place = choice.place if work and choice.place in PLACES else TIMETABLE
    context: dict[str, object] = {
        "app": app,
        "work": work,
        "step": step,
        "checked": checked,
        "moves": moves,
    }
    context["effects"] = _effects(checked, moves) if checked and moves else ()
    parts = {
        "bar": render("bar.html", **context),
        "side": render("side.html", **context, **_side_context(app, checked, choice), place=place),
        "departments": render("departments.html", checked=checked, chosen=choice.department),
        "menu": render("menu.html", work=work, places=PLACES, chosen=place),
    }
    work_key = work.key if work else ""
    grids_key = str(hash((work_key, _revision(step), choice, proposal is None)))
    if grids_key != shown:
        if place != TIMETABLE:
            parts |= {"tabs": "", "views": ""}
        elif work and step and checked:
            parts |= _main_parts(work, step, checked, moves, choice)
        else:
            parts |= {"tabs": "", "views": render("start.html", work=work)}
        endings = endings_of(work) if work else ()
        parts["files"] = render("files.html", work=work, endings=endings, subjects_of=subjects_of)
    warning = ""
    if work and shown_work not in (None, work_key):
        warning = tr("{name} was opened in another tab, so it is shown here too.", name=work.name)
    app.proposals.mark_served()
    return {
        "state": app.state,
        "language": spoken(),
        "shown": grids_key,
        "parts": parts,
        "work": work_key,
        "proposal": proposal.key if proposal else "",
        "warning": warning,
        "place": place,
        "panel": PLACES[place].panel,
        "revision": _revision(work.step if work else None),
    }


def _moves(old: CheckedTimetable, new: CheckedTimetable) -> Difference:
    """A lesson that goes to a period of another length has moved too, as the user sees it."""
    changes = diff(old.verdict.solution, new.verdict.solution)
    moved, added, removed = list(changes.moved), list(changes.added), []
    for lesson in changes.removed:
        if other := next((each for each in added if each.section == lesson.section), None):
            added.remove(other)
            moved.append((lesson, other))
        else:
            removed.append(lesson)
    return changes._replace(moved=moved, added=added, removed=removed)


def _effects(checked: CheckedTimetable, moves: Difference) -> list[str]:
    """What a proposal makes worse and better."""
    return list(reasons_for(checked.publication.problem, cost_changes(moves.won, moves.lost)))


def _side_context(
    app: AppState, checked: CheckedTimetable | None, choice: ViewChoice
) -> dict[str, object]:
    context: dict[str, object] = {
        "plot": plot_of(app.trace),
        "recent": _others(app),
        "place_of": place_of,
        "tray": (),
        "faults": (),
    }
    if checked:
        is_shown = partial(checked.is_in, choice.department)
        context["tray"] = [each for each in tray_of(checked.publication) if is_shown(each.section)]
        # The department's own faults come first.
        faults = checked.verdict.faults
        context["faults"] = sorted(faults, key=lambda each: not any(map(is_shown, each.sections)))
    if app.work and app.diagnosis:
        context["can_take_way_out"] = ways_out.can_be_taken(app.work.project, app.diagnosis.way_out)
        context["waiver_word"] = partial(ways_out.waiver_word, app.work.project)
    return context


def _revision(step: Snapshot | None) -> str:
    """It changes whenever the school or its timetable does."""
    if step is None:
        return ""
    # A lesson's hash leaves out its weeks, professors and other rooms.
    chosen = tuple((each.weeks, each.professors, each.other_rooms) for each in step.lessons)
    keys = tuple(step.project.document.by_key)
    return str(
        hash((step.project.document.text, keys, step.lessons, chosen, step.left_out, spoken()))
    )


def _others(app: AppState) -> list[tuple[str, StoredWork]]:
    """All stored work but the open one, with its keys."""
    open_key = app.work.key if app.work else None
    return [(key, each) for key, each in app.store.recent.items() if key != open_key]


def _main_parts(
    work: Work,
    step: Snapshot,
    checked: CheckedTimetable,
    moves: Difference | None,
    choice: ViewChoice,
) -> dict[str, str]:
    """The tabs, and the content of the chosen one."""
    tabs = tabs_of(checked.publication)
    if choice.view not in tabs:
        choice = choice._replace(view=next(iter(tabs)))
    if choice.view == "violations":
        content = unmet_preferences(checked.publication, step.project)
    else:
        content = live_grids(work, step, checked, moves, choice)
    return {"tabs": render("tabs.html", tabs=tabs, view=choice.view), "views": content}
