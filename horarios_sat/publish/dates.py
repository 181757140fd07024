"""Dates and holidays, as people type them."""

import re
from datetime import date

from horarios_sat.model.errors import InputError
from horarios_sat.model.language import tr

# The years in which a calendar may begin and end.
CALENDAR_YEARS = range(1970, 2201)

# A first and a last day, both included.
DateRange = tuple[date, date]


def parse_date(text: str) -> date:
    try:
        if day_first := re.fullmatch(r"([0-9]{1,2})[/.]([0-9]{1,2})[/.]([0-9]{4})", text):
            day, month, year = map(int, day_first.groups())
            parsed = date(year, month, day)
        else:
            parsed = date.fromisoformat(text)
    except ValueError:
        raise InputError(
            tr("'{text}' is not a date written YYYY-MM-DD or DD/MM/YYYY", text=text)
        ) from None
    if parsed.year not in CALENDAR_YEARS:
        raise InputError(tr("the year of '{text}' is not from 1970 to 2200", text=text))
    return parsed


def parse_holidays(text: str) -> list[DateRange]:
    """Reads dates and ranges of them, such as `2027-04-21, 2027-07-05..2027-07-16`."""
    holidays = []
    for item in filter(None, map(str.strip, re.split("[,;]", text))):
        ends = [each.strip() for each in item.split("..")]
        if len(ends) > 2 or not all(ends):
            raise InputError(tr("'{text}' is not a range of dates written FIRST..LAST", text=item))
        first, last = parse_date(ends[0]), parse_date(ends[-1])
        if first > last:
            raise InputError(tr("the range '{text}' ends before it begins", text=item))
        holidays.append((first, last))
    return holidays
