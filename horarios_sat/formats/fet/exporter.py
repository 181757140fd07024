"""The original FET file, with every activity locked where a timetable has it."""

from collections.abc import Iterable
from xml.etree.ElementTree import Element, SubElement, indent

from horarios_sat.formats.fet.importer import FetImport
from horarios_sat.model.errors import InputError
from horarios_sat.problem.check import check, identify
from horarios_sat.problem.solution import Solution


def export_fet(imported: FetImport, timetable: Solution) -> bytes:
    if faults := check(imported.problem, timetable).faults:
        cause = "the timetable breaks hard rules, and FET would search for ever with it locked"
        raise InputError(cause, *map(str, faults[:5]))
    school, root = imported.school, imported.document.root
    agenda, _ = identify(imported.problem, timetable)
    fet_room = {ours: theirs for theirs, copies in school.room_names.items() for ours in copies}
    for activity in school.activities:
        (lesson,) = agenda.of(school.lesson(activity))
        day, hour = school.week.names_of(lesson.start)
        fields = [("Preferred_Day", day), ("Preferred_Hour", hour)]
        _lock(root, "Time", "StartingTime", activity, fields)
        if lesson.room:
            fields = [("Room", fet_room[lesson.room])]
            held = (
                agenda.sections[name][0].room for name in imported.room_holders.get(activity, ())
            )
            if real := [("Real_Room", fet_room[room]) for room in held if room]:
                fields += [("Number_of_Real_Rooms", str(len(real))), *real]
            _lock(root, "Space", "Room", activity, fields)
    return imported.document.serialised()


def _lock(
    root: Element, family: str, what: str, activity: int, fields: Iterable[tuple[str, str]]
) -> None:
    constraints = root.find(f"{family}_Constraints_List")
    if constraints is None:
        constraints = SubElement(root, f"{family}_Constraints_List")
    lock = SubElement(constraints, f"ConstraintActivityPreferred{what}")
    opening = [("Weight_Percentage", "100"), ("Activity_Id", str(activity))]
    for tag, text in [*opening, *fields, ("Permanently_Locked", "false"), ("Active", "true")]:
        SubElement(lock, tag).text = text
    indent(lock, "\t")
    lock.tail = "\n"
