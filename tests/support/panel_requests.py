"""Sends requests to the app's panels, with no server and no search."""

from horarios_sat.app.history import History
from horarios_sat.app.opened_file import OpenedFile
from horarios_sat.app.panels import PANELS
from horarios_sat.app.work import Work


def work_on(text, folder):
    """The school of this text, with the timetable that it ends in, if it has one."""
    file = OpenedFile("escola.hor", text.encode())
    work = Work(History(folder, file))
    if file.timetable:
        work.resume_saved(file.timetable)
    return work


def view(work, panel, **query):
    return PANELS[panel].view(work, query)


def send(work, panel, edit, **fields):
    """Raises `InputError` if the edit is refused."""
    return PANELS[panel].edits[edit](work, fields)
