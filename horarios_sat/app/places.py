"""The places that the page's menu leads to, and where in them each statement is edited."""

from typing import NamedTuple

from horarios_sat.editing.rule_records import is_about_all
from horarios_sat.formats.hor.document import Statement
from horarios_sat.formats.hor.rule_reader import is_switched_off
from horarios_sat.model.language import marked


class MenuPlace(NamedTuple):
    """`panel` draws it. The timetable has none, since the screen itself holds its grids."""

    label: str
    panel: str | None


TIMETABLE = "timetable"
# In the order in which a new school is entered.
PLACES = {
    "bells": MenuPlace(marked("Days and bells"), "bells"),
    "classes": MenuPlace(marked("Classes"), "tables"),
    "teachers": MenuPlace(marked("Teachers"), "tables"),
    "rooms": MenuPlace(marked("Rooms"), "tables"),
    "subjects": MenuPlace(marked("Subjects"), "tables"),
    "lessons": MenuPlace(marked("Lessons"), "tables"),
    "availability": MenuPlace(marked("Availability"), "availability"),
    "rules": MenuPlace(marked("Rules"), "rules"),
    TIMETABLE: MenuPlace(marked("Timetable"), None),
    "versions": MenuPlace(marked("Versions"), "versions"),
    "cover": MenuPlace(marked("Cover"), "cover"),
}
_PLACE_BY_KEYWORD = {
    **dict.fromkeys(("nome", "dias", "semanas", "periodo"), "bells"),
    "grupo": "classes",
    "prof": "teachers",
    "sala": "rooms",
    "disciplina": "subjects",
    "turma": "lessons",
    "fixa": TIMETABLE,
}


def is_painted(statement: Statement) -> bool:
    """Whether it is the availability of some teachers, classes or rooms, and is switched on."""
    if statement.keyword not in ("restr", "restrprof", "pref"):
        return statement.keyword == "bloqueio"
    record = statement.value
    return not (record.field("turma") or is_about_all(record) or is_switched_off(record.node))


def place_of(statement: Statement) -> str:
    if is_painted(statement):
        return "availability"
    return _PLACE_BY_KEYWORD.get(statement.keyword, "rules")
