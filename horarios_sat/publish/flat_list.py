"""The flat list of lessons, which is all of a CSV file and the last sheet of a workbook."""

import csv
import io

from horarios_sat.formats.sheets.cells.delimited import guarded
from horarios_sat.formats.sheets.meaning.lesson_list import can_be_read_back, weeks_text
from horarios_sat.formats.sheets.tables.columns import LESSON_LIST
from horarios_sat.model.placement import LeftOut, Placement
from horarios_sat.model.time import DAY
from horarios_sat.publish.publication import Publication, two_digit_clock

_ONLY_IF_FILLED = (
    "weeks",
    "course",
    "chosen",
    "other_rooms",
    "double",
    "number",
    "duration",
    "left_out",
)


def flat_list(publication: Publication) -> list[list[str]]:
    """A header, and then a row for each lesson, or two for a double. Those left out are last."""
    names = publication.problem.time_names
    by_name = not names.clock and can_be_read_back(names, publication.lessons)
    rows = []
    for lesson in publication.lessons:
        halves = publication.halves(lesson)
        rows += [_row(publication, half, by_name, is_double=len(halves) > 1) for half in halves]
    only, left_out = publication.only, publication.verdict.solution.left_out
    shown = publication.problem.sections_of(only) if only else None
    rows += [_left_out_row(publication, e) for e in left_out if shown is None or e.section in shown]
    absent = [field for field in _ONLY_IF_FILLED if not any(row.get(field) for row in rows)]
    absent += ["start", "end"] if by_name else ["periods"]
    fields = [field for field in LESSON_LIST.fields if field not in absent]
    header = [LESSON_LIST.label(field, publication.labels.language) for field in fields]
    return [header, *([row.get(field, "") for field in fields] for row in rows)]


def _row(
    publication: Publication, lesson: Placement, by_name: bool, is_double: bool
) -> dict[str, str]:
    """If `by_name`, the list gives days and periods by the problem's own names for them."""
    names = publication.problem.time_names
    periods = names.periods_of(lesson.start, lesson.end)
    return {
        "section": lesson.section,
        "day": publication.day(lesson.day) if by_name else publication.labels.day(lesson.day),
        "periods": " + ".join(each.name for each in periods),
        "start": two_digit_clock(lesson.start),
        "end": two_digit_clock(lesson.end),
        "weeks": weeks_text(lesson.weeks or (), names),
        "course": publication.problem.section(lesson.section).course or "",
        "professors": "; ".join(publication.agenda.professors(lesson)),
        # Without its problem, a reader could not tell these from the section's own professors.
        "chosen": "; ".join(filter(None, lesson.professors)),
        "groups": "; ".join(publication.groups(lesson)),
        "room": lesson.room or "",
        "other_rooms": "; ".join(filter(None, lesson.other_rooms)),
        "double": publication.labels["yes"] if is_double else "",
        "number": str(lesson.number or ""),
        # Two clock times cannot tell the length of a lesson that lasts more than a day.
        "duration": f"{lesson.duration} min" if lesson.duration > DAY else "",
    }


def _left_out_row(publication: Publication, lesson: LeftOut) -> dict[str, str]:
    section = publication.problem.section(lesson.section)
    groups = (each.name for each in publication.problem.groups if section.name in each.sections)
    return {
        "section": section.name,
        "course": section.course or "",
        "professors": "; ".join(section.professors),
        "groups": "; ".join(groups),
        "number": str(lesson.number or ""),
        "left_out": f"{lesson.duration} min",
    }


def format_csv(publication: Publication, separator: str) -> bytes:
    """The file begins with a byte-order mark, without which Excel misreads accents."""
    text = io.StringIO()
    csv.writer(text, delimiter=separator).writerows(
        map(guarded, row) for row in flat_list(publication)
    )
    return text.getvalue().encode("utf-8-sig")
