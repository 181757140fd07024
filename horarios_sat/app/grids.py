"""The tabs of the timetable, and the grids that each of them shows."""

import math
from collections.abc import Sequence

from horarios_sat.analysis.diff import Difference
from horarios_sat.app import views
from horarios_sat.app.checked import CheckedTimetable
from horarios_sat.app.rendering import render
from horarios_sat.app.snapshots import Snapshot
from horarios_sat.app.views import ViewChoice
from horarios_sat.app.work import Work
from horarios_sat.model.language import marked, tr
from horarios_sat.problem.adjustments import is_pinned
from horarios_sat.publish.drawing import drawing, marks_of
from horarios_sat.publish.master import MASTER_GRIDS, master_pages, master_weeks
from horarios_sat.publish.publication import Publication

# As the menu calls them, whatever the kind of school.
_TAB_LABELS = {
    "grupo": marked("Classes"),
    "turma": marked("Subjects"),
    "prof": marked("Teachers"),
    "sala": marked("Rooms"),
}
_MASTER_GRIDS_ON_A_PAGE = 2
# In place of a page's number, for printing.
_ALL_PAGES = -1


def tabs_of(publication: Publication) -> dict[str, str]:
    kinds = views.kinds_of(publication.problem)
    tabs: dict[str, str] = {kind: tr(_TAB_LABELS[kind]) for kind in kinds}
    for label, kind in MASTER_GRIDS.items():
        if master_weeks(publication, kind):
            tabs[label] = publication.labels[label]
    tabs["violations"] = publication.labels["violations"]
    return tabs


def live_grids(
    work: Work,
    step: Snapshot,
    checked: CheckedTimetable,
    moves: Difference | None,
    choice: ViewChoice,
) -> str:
    """One page of the weeks of a kind of subject or, if the view is no kind, of master grids."""
    publication = checked.publication
    kind = next((each for each in views.kinds_of(work.problem) if each == choice.view), None)
    grids: Sequence[object]
    if kind:
        weeks, size = views.weeks_matching(publication, kind, choice.query), views.GRIDS_ON_A_PAGE
        grids = [
            week
            for week in weeks
            if any(checked.is_in(choice.department, each.section) for each in week.lessons)
            or not (week.lessons or choice.department)
        ]
    else:
        grids, size = master_pages(publication, choice.view), _MASTER_GRIDS_ON_A_PAGE
    if choice.page == _ALL_PAGES:
        size = max(1, len(grids))
    pages = math.ceil(len(grids) / size)
    page = max(0, min(choice.page, pages - 1))
    return render(
        "grids.html",
        publication=publication,
        kind=kind,
        grids=grids[page * size : (page + 1) * size],
        page=page,
        pages=pages,
        all_pages=_ALL_PAGES,
        is_pinned=lambda lesson: is_pinned(lesson, step.pins),
        faulty=checked.faulty,
        moved=set() if moves is None else {new for _, new in moves.moved},
        marks=marks_of(publication, publication.verdict.solution.violations),
        drawing=lambda publication, week: drawing(
            publication, week, views.movable_hours(publication, week.subject)
        ),
        periods_of=lambda week, day: views.periods_of(publication, work.original, step, week, day),
    )
